"""The sheets of an xlsx, xls or ods file, as they look to someone who opens it."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from geophi_tui.exchange.tables.cells import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    CellRow,
    Cells,
    CellValue,
    is_number,
    too_large,
)
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import plain

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet
    from python_calamine import CalamineSheet

MAX_UNPACKED_BYTES = 1_000_000_000

# Error cells, formulas with no stored value, and hidden rows or columns.
_SPECIAL = re.compile(
    rb't="e"|(?:</f>|<f[^>]*/>)\s*(?:</c>|<v\s*/>|<v></v>)|hidden="(?:1|true)"|<\w+:worksheet'
)
_MERGED = re.compile(rb'(mergeCell ref=")([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})"')
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d{1,7})"[^>/]*>')
_MOST_MERGED_ROWS = 10_000
_PER_CENT = re.compile(rb'numFmtId="(?:9|10)"|formatCode="[^"]*%')
_UNSEEN = "in xls and ods files, geophi cannot see error cells, hidden rows or per-cent formats"

CellRange = tuple[tuple[int, int], tuple[int, int]]


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def from_workbook(data: bytes, name: str) -> list[Cells]:
    """Read every sheet. calamine is far faster, so openpyxl reads only what it would mistake."""
    try:
        is_xlsx, needs_care = _inspect(data, name) if data.startswith(b"PK") else (False, False)
        if needs_care:
            return _by_openpyxl(data, name)
        sheets = _by_calamine(data, name)
        if is_xlsx:
            return sheets
        return [replace(sheet, hides_errors=True, notes=(_UNSEEN,)) for sheet in sheets]
    except (InputError, KeyboardInterrupt):
        raise
    # A damaged file can make the library panic, which is not an Exception.
    except BaseException as error:
        raise InputError(f"{name}: is not a workbook that can be read ({error})") from error


def _inspect(data: bytes, name: str) -> tuple[bool, bool]:
    """Return whether a zip file is an xlsx, and whether it needs openpyxl."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(item.file_size for item in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(f"{name}: is too large; it unpacks to more than 1 GB")
        names = archive.namelist()
        sheets = [n for n in names if n.startswith("xl/worksheets/") and n.endswith(".xml")]
        per_cent = "xl/styles.xml" in names and _PER_CENT.search(archive.read("xl/styles.xml"))
        return bool(sheets), bool(per_cent) or any(_needs_openpyxl(archive.read(n)) for n in sheets)


def _needs_openpyxl(sheet: bytes) -> bool:
    """Find special cells, or one so far out that calamine's full rectangle would fill memory."""
    corner = re.search(rb'dimension ref="\w+:([A-Z]+)(\d+)"', sheet[:4096])
    if corner and _column_number(corner[1]) * int(corner[2]) > MAX_CELLS:
        return True
    return bool(_SPECIAL.search(sheet))


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**n for n, letter in enumerate(reversed(letters)))


def _with_merges_clipped(data: bytes) -> bytes:
    """Clip merged ranges: openpyxl makes each of their cells, and whole columns hold millions."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(copy, "w") as new:
        for name in dict.fromkeys(old.namelist()):
            part = old.read(name)
            new.writestr(name, _clip_merges(part) if name.startswith("xl/worksheets/") else part)
    return copy.getvalue()


def _clip_merges(sheet: bytes) -> bytes:
    filled = _FILLED_CELL.findall(sheet) if _MERGED.search(sheet) else []
    if not filled:
        return sheet
    last_column = max((letters for letters, _ in filled), key=_column_number)
    last_row = max(int(row) for _, row in filled)

    def clipped(found: re.Match[bytes]) -> bytes:
        left, top, right, bottom = found[2], int(found[3]), found[4], int(found[5])
        right = max(left, min(right, last_column, key=_column_number), key=_column_number)
        bottom = max(top, min(bottom, last_row, top + _MOST_MERGED_ROWS))
        return b'%s%s%d:%s%d"' % (found[1], left, top, right, bottom)

    return _MERGED.sub(clipped, sheet)


def _cell(value: object) -> CellValue:
    number = isinstance(value, int | float) and not isinstance(value, bool)
    return float(str(value)) if number else str(value).strip()


def _spread_merged(rows: dict[int, CellRow], merged: Iterable[CellRange]) -> None:
    """Copy merged text across its columns, as for a heading over two. A number stays in its own."""
    for (first_row, column), (last_row, last_column) in merged:
        if column < len(top := rows.get(first_row + 1, [])):
            reach = min(len(top), (column if is_number(top[column]) else last_column) + 1)
            for line in range(first_row + 1, min(last_row + 1, first_row + _MOST_MERGED_ROWS) + 1):
                if line in rows:
                    rows[line][column:reach] = [top[column]] * (reach - column)


def _by_calamine(data: bytes, name: str) -> list[Cells]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return [
        replace(
            _calamine_sheet(book.get_sheet_by_name(sheet.name), name),
            sheet_hidden=sheet.visible != SheetVisibleEnum.Visible,
        )
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


def _calamine_sheet(sheet: "CalamineSheet", name: str) -> Cells:
    if sheet.start is None:
        return Cells(name, [], sheet=sheet.name)
    height, width = sheet.height, sheet.width
    if height > MAX_ROWS or width > MAX_COLUMNS or height * width > MAX_CELLS:
        raise too_large(name)
    top, left = sheet.start
    rows = {n: [*[""] * left, *map(_cell, row)] for n, row in enumerate(sheet.to_python(), top + 1)}
    _spread_merged(rows, sheet.merged_cell_ranges or ())
    return Cells(name, list(rows.items()), sheet=sheet.name)


def _by_openpyxl(data: bytes, name: str) -> list[Cells]:
    from openpyxl import load_workbook

    data = _with_merges_clipped(data)
    with warnings.catch_warnings(action="ignore"):
        values = load_workbook(io.BytesIO(data), data_only=True)
        formulas = load_workbook(io.BytesIO(data))
    pairs = zip(values.worksheets, formulas.worksheets, strict=True)
    return [_openpyxl_sheet(*pair, name) for pair in pairs]


def _openpyxl_rows(sheet: "Worksheet", formulas: "Worksheet", name: str) -> dict[int, CellRow]:
    filled: dict[tuple[int, int], CellValue] = {}
    # Every public way through a sheet makes each cell of its rectangle, however far that reaches.
    for (row, column), cell in vars(sheet)["_cells"].items():
        if cell.value is not None:
            filled[row, column] = value = _cell(cell.value)
            if not isinstance(value, str) and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
                filled[row, column] = f"{plain(100 * value)} %"
        elif cell.data_type == "n" and (formula := formulas.cell(row, column)).data_type == "f":
            filled[row, column] = f"{formula.value} (a formula with no stored value)"
    width, lines = max((c for _, c in filled), default=0), sorted({row for row, _ in filled})
    if width > MAX_COLUMNS or width * len(lines) > MAX_CELLS:
        raise too_large(name)
    return {row: [filled.get((row, c), "") for c in range(1, width + 1)] for row in lines}


def _openpyxl_sheet(sheet: "Worksheet", formulas: "Worksheet", name: str) -> Cells:
    rows, ranges = _openpyxl_rows(sheet, formulas, name), sheet.merged_cells.ranges
    merged = (((r.min_row - 1, r.min_col - 1), (r.max_row - 1, r.max_col - 1)) for r in ranges)
    _spread_merged(rows, merged)
    letters = [letter for letter, column in sheet.column_dimensions.items() if column.hidden]
    return Cells(
        name,
        list(rows.items()),
        sheet=sheet.title,
        hidden=frozenset(n for n, row in sheet.row_dimensions.items() if row.hidden),
        sheet_hidden=sheet.sheet_state != "visible",
        notes=tuple(f"column {c}: it is hidden, and is read like the others" for c in letters),
    )
