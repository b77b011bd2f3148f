"""Blocks as plain data for a template. Text is only ever a value in it, never markup."""

import base64
import io
import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import chain, groupby
from typing import Any

from geophi_tui.plots.picture import PaperPictures
from geophi_tui.project.logo import Logo
from geophi_tui.report.blocks import Heading, Pairs, Table, Text, WorkedLine, WorkedLines
from geophi_tui.report.layout import (
    Beside,
    Document,
    Letterhead,
    OnePage,
    PaperBlock,
    Picture,
    Together,
    lines_in,
)
from geophi_tui.text.charset import visible
from geophi_tui.text.errors import InputError

Piece = dict[str, Any]

_RUN = re.compile(
    r"_\{(?P<sub>[^}]*)\}|\^\{(?P<sup>[^}]*)\}"
    r"|(?P<plain>[A-Za-z]{3,}|ln|[\W\d_])|(?P<letter>.)"
)
_LONGEST_IN_FOOTER = 60
_SURELY_SHORT_LINES = 30
_LETTERS_IN_A_HALF = 72
_LOGO_PIXELS = (900, 300)
_LEAST_ROWS_TO_HALVE, _WIDEST_TO_HALVE = 9, 66


def data_of(document: Document, progress: Callable[[float], object]) -> Piece:
    pieces, pictures = [], PaperPictures()
    for done, block in enumerate(document.blocks):
        progress(done / len(document.blocks))
        pieces += _pieces([block], pictures)
    title, job = _for_footer(document.title), _for_footer(document.job)
    return {"title": title, "job": job, "pieces": pieces, "stands_alone": document.stands_alone}


def _for_footer(text: str) -> str:
    text = visible(text)
    return text if len(text) <= _LONGEST_IN_FOOTER else text[: _LONGEST_IN_FOOTER - 1] + "…"


def _pieces(blocks: Iterable[PaperBlock], pictures: PaperPictures) -> list[Piece]:
    """Convert blocks, less any that are empty. A narrow table is set beside its formulas."""
    pieces: list[Piece] = []
    for block in blocks:
        if isinstance(block, Table | Pairs) and not block.rows:
            continue
        piece = {"short": _is_short(block)} | _piece(block, pictures)
        is_small = isinstance(block, Table) and block.of_symbols and _is_narrow(block)
        if is_small and piece["kind"] == "table" and pieces and pieces[-1]["kind"] == "equations":
            formulas = pieces.pop()
            piece = _halves([formulas | {"columns": [list(chain(*formulas["columns"]))]}], [piece])
        pieces.append(piece)
    return pieces


def _is_short(block: PaperBlock) -> bool:
    return lines_in([block]) <= _SURELY_SHORT_LINES


def _piece(block: PaperBlock, pictures: PaperPictures) -> Piece:
    match block:
        case Heading(text, level, aside):
            words = {"text": visible(text), "aside": visible(aside)}
            return {"kind": "heading", "level": level, **words}
        case Text():
            return {"kind": "text", "text": visible(block.on_paper), "style": block.style}
        case Pairs(rows, abreast):
            return {"kind": "pairs", "rows": _visible(rows), "abreast": abreast}
        case Table():
            is_long = (block.of_symbols or block.small) and len(block.rows) >= _LEAST_ROWS_TO_HALVE
            return _halved(block) if is_long and _is_narrow(block) else _table(block)
        case WorkedLines(rows, are_given=True):
            return {"kind": "givens", "each": list(map(_line, rows))}
        case WorkedLines(rows):
            columns = [list(map(_line, column)) for column in _in_columns(rows)]
            heads_a_table = any(not row.result for row in rows)
            return {"kind": "equations", "columns": columns, "sticky": heads_a_table}
    return _piece_of_layout(block, pictures)


def _piece_of_layout(block: PaperBlock, pictures: PaperPictures) -> Piece:
    match block:
        case Picture(figure, width, height, bare):
            svg = pictures.draw(figure, width, height, bare).decode()
            return {"kind": "picture", "title": visible(figure.title), "svg": svg}
        case Beside(columns, widths):
            pieces = [_pieces(column, pictures) for column in columns]
            return {"kind": "beside", "columns": pieces, "widths": widths}
        case Together(blocks):
            return {"kind": "together", "pieces": _pieces(blocks, pictures)}
        case OnePage(blocks):
            return {"kind": "page", "pieces": _pieces(blocks, pictures), "lines": lines_in(blocks)}
        case Letterhead(name, address, logo):
            words = {"name": visible(name), "address": visible(address)}
            return {"kind": "letterhead", **words, "logo": _logo(logo) if logo else ""}
    return {"kind": "break"}


def _visible(rows: Iterable[Sequence[str]]) -> list[list[str]]:
    return [list(map(visible, row)) for row in rows]


def _runs(formula: str) -> list[tuple[str, str]]:
    """Split a formula into runs, each with its type: sub, sup, letter (in italics) or plain."""
    runs = []
    for kind, matches in groupby(_RUN.finditer(formula), lambda match: str(match.lastgroup)):
        runs.append((kind, "".join(match[kind] for match in matches).replace("'", "′")))
    return runs


def _line(line: WorkedLine) -> Piece:
    figure = line.result.partition(" ")[0]
    sides = dict.fromkeys((line.symbols, line.numbers))
    return {
        "name": _runs(line.name),
        "sides": [_runs(side) for side in sides if side not in ("", figure)],
        "result": line.result,
        "meaning": visible(line.meaning),
    }


def _in_columns(rows: Sequence[WorkedLine]) -> list[Sequence[WorkedLine]]:
    """Divide lines into two even columns, unless a single column would be no taller."""

    def height(some: Sequence[WorkedLine], letters: int) -> int:
        return sum(math.ceil(len(row.text) / letters) for row in some)

    def taller_column(cut: int) -> int:
        return max(height(rows[:cut], _LETTERS_IN_A_HALF), height(rows[cut:], _LETTERS_IN_A_HALF))

    cut = min(range(len(rows), 0, -1), key=taller_column)
    if taller_column(cut) >= height(rows, 2 * _LETTERS_IN_A_HALF):
        return [rows]
    return [rows[:cut], rows[cut:]]


def _table(table: Table) -> Piece:
    columns = [
        {
            "label": _runs(c.label) if table.of_symbols else [("plain", visible(c.label))],
            "unit": visible(c.unit),
            "left": c.left,
            "key": number == table.key_column,
        }
        for number, c in enumerate(table.columns)
    ]
    return {
        "kind": "table",
        "columns": columns,
        "rows": _visible(table.rows),
        "styles": list(table.row_styles) or [""] * len(table.rows),
        "blank": table.to_fill_in,
        "small": table.small or table.of_symbols or len(columns) > 10,
    }


def _is_narrow(table: Table) -> bool:
    """Tell whether a table in small type fits in half the width of a page."""
    heads = ([c.unit for c in table.columns], table.labels)
    letters = sum(max(map(len, column)) + 2 for column in zip(*heads, *table.rows, strict=True))
    return letters <= _WIDEST_TO_HALVE


def _halved(table: Table) -> Piece:
    """Set a table as two halves, side by side. A first column of names is carried over."""
    middle = (len(table.rows) + 1) // 2
    names = [row[0] for row in table.rows[: middle + 1] if row[0]]
    second = [[*names[-1:], *table.rows[middle][1:]], *table.rows[middle + 1 :]]
    halves = (
        replace(table, rows=table.rows[:middle], row_styles=table.row_styles[:middle]),
        replace(table, rows=second, row_styles=table.row_styles[middle:]),
    )
    return _halves(*([_table(half) | {"short": _is_short(half)}] for half in halves))


def _halves(*columns: list[Piece]) -> Piece:
    short = all(piece["short"] for column in columns for piece in column)
    return {"kind": "beside", "columns": columns, "widths": [1, 1], "short": short}


def data_url(kind: str, image: bytes) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(image).decode()}"


def _logo(logo: Logo) -> str:
    """Return a logo as SVG, which both templates can place, around a PNG of a modest size."""
    from PIL import Image

    output = io.BytesIO()
    try:
        with Image.open(io.BytesIO(logo.data)) as image:
            small = image.convert("RGBA")
    except (OSError, SyntaxError, Image.DecompressionBombError) as error:
        raise InputError(f"the logo, {logo.name}, is damaged and cannot be drawn") from error
    small.thumbnail(_LOGO_PIXELS)
    small.save(output, "png")
    size = f'width="{small.width}" height="{small.height}"'
    source = data_url("png", output.getvalue())
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}><image {size} href="{source}"/></svg>'
