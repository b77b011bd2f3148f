"""The groups and rows of an AGS4 or AGS3 file. Groups that are not asked for are never parsed."""

import csv
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest

_GROUP = re.compile(
    r'\n[ \t]*"?(?:GROUP"?[ ]*([,;\t])[ ]*"?|\*\*\??)([A-Z][A-Z0-9]{2,7})\b', re.IGNORECASE
)
_AGS4_LINE = re.compile(r'\s*"?(DATA|HEADING|UNIT|TYPE)"?[ ]*[,;\t]', re.IGNORECASE)
_HEADING_LINE = re.compile(r'\n\s*"?(?:HEADING"?[ ]*[,;\t]|\*\??[A-Z]{3,4}_)', re.IGNORECASE)


@dataclass(frozen=True)
class AgsRow:
    """One data row. AGS3's HOLE_ID is LOCA_ID here, and headings have lost any `?`.

    `fault` says why a row is broken; its cells are then unreliable. `clashes` are the headings
    that it has twice, with different values.
    """

    group: str
    line: int
    cells: dict[str, str]
    units: dict[str, str]
    fault: str = ""
    clashes: frozenset[str] = frozenset()

    @property
    def place(self) -> str:
        return f"line {self.line}, group {self.group}"

    def get(self, heading: str) -> str:
        """Return a cell's text. A heading such as `_CELL` takes the group's name in front."""
        return self.cells.get(self.group + heading if heading[0] == "_" else heading, "")


def is_ags(text: str) -> bool:
    start = "\n" + text[:20_000]
    return bool(_GROUP.search(start) and _HEADING_LINE.search(start))


class AgsFile:
    def __init__(self, text: str) -> None:
        self._text = "\n" + text
        self._starts = list(_GROUP.finditer(self._text))
        self.groups = {match[2].upper() for match in self._starts}

    def rows(self, wanted: Collection[str]) -> Iterator[AgsRow]:
        line, counted = 0, 0
        for start, following in zip_longest(self._starts, self._starts[1:]):
            if (group := start[2].upper()) not in wanted:
                continue
            line += self._text.count("\n", counted, start.start() + 1)
            counted = start.start() + 1
            body = self._text[counted : following.start() if following else None].split("\n")
            lines = [(line + n, text) for n, text in enumerate(body) if n and text.strip(' ,;\t"')]
            yield from _ags4_rows(group, lines, start[1]) if start[1] else _ags3_rows(group, lines)


def _ags4_rows(group: str, lines: list[tuple[int, str]], delimiter: str) -> Iterator[AgsRow]:
    joined: list[tuple[int, str]] = []
    for number, text in lines:
        if _AGS4_LINE.match(text):
            joined.append((number, text))
        elif joined and _has_open_quote(joined[-1][1]):
            joined[-1] = (joined[-1][0], f"{joined[-1][1]} {text}")
        elif re.search(r"\d\W*" + delimiter + r"\W*\d", text) or text.count(delimiter) > 3:
            cells = _cells(text, delimiter, 0)
            yield _row(group, number, cells, [], {}, "a row must start with DATA")
    headings: list[str] = []
    units: dict[str, str] = {}
    fault = ""
    for number, text in joined:
        kind, *cells = _cells(text, delimiter, len(headings) + 1)
        if kind.upper() == "HEADING":
            headings = _headings(cells)
        elif kind.upper() == "UNIT":
            units = dict(zip(headings, cells, strict=False))
            fault = "" if _fit(cells, headings) else "the units do not match the headings"
        elif kind.upper() != "TYPE":
            yield _row(group, number, cells, headings, units, fault)


def _ags3_rows(group: str, lines: list[tuple[int, str]]) -> list[AgsRow]:
    headings: list[str] = []
    units: dict[str, str] = {}
    rows: list[AgsRow] = []
    remaining = iter(lines)
    for number, text in remaining:
        if text.lstrip(' "').startswith("*") and not rows:
            headings = _headings(headings + _cells(text, ",", 0))
            continue
        cells = _ags3_cells(text, remaining, len(headings))
        if len(cells) == 1 and len(headings) > 1 and not text.lstrip().startswith('"'):
            continue  # A note between groups.
        row = _row(group, number, cells, headings, units)
        if cells[0].upper() == "<UNITS>" and not row.fault:
            units = row.cells | {headings[0]: ""}
        elif cells[0].upper() == "<CONT>":
            _continue_last(rows, row)
        else:
            rows.append(row)
    return rows


def _ags3_cells(text: str, remaining: Iterator[tuple[int, str]], expected: int) -> list[str]:
    """Split a row, taking more lines while it is short and ends in a comma or an open quote."""
    while len(cells := _cells(text, ",", expected)) < expected:
        carries_on = text.rstrip().endswith(",") or _has_open_quote(text)
        if not carries_on or (more := next(remaining, None)) is None:
            break
        text += f" {more[1]}" if _has_open_quote(text) else more[1]
    return cells


def _continue_last(rows: list[AgsRow], continuation: AgsRow) -> None:
    if not rows:
        rows.append(replace(continuation, fault="<CONT> has no row to continue"))
    elif continuation.fault or rows[-1].fault:
        fault = f"its continuation at line {continuation.line} is broken"
        rows[-1] = replace(rows[-1], fault=fault)
    else:
        for heading in list(continuation.cells)[1:]:
            rows[-1].cells[heading] += continuation.cells[heading]


def _has_open_quote(text: str) -> bool:
    return text.count('"') % 2 == 1


def _fit(cells: list[str], headings: list[str]) -> bool:
    return 0 < len(headings) <= len(cells) and not any(cells[len(headings) :])


def _headings(cells: list[str]) -> list[str]:
    headings = [cell.lstrip("*?").upper().replace("HOLE_ID", "LOCA_ID") for cell in cells]
    while headings and not headings[-1]:
        headings.pop()
    return headings


def _row(
    group: str,
    line: int,
    cells: list[str],
    headings: list[str],
    units: dict[str, str],
    fault: str = "",
) -> AgsRow:
    if not headings:
        fault = fault or "a row comes before the headings"
        return AgsRow(group, line, {"": "".join(cells)}, units, fault)
    if not _fit(cells, headings):
        fault = f"the row has {len(cells)} fields, but there are {len(headings)} headings"
    values, clashes = dict(zip(headings, cells, strict=False)), set()
    if len(values) < len(headings) and not fault:
        for heading, cell in zip(headings, cells, strict=False):
            values[heading] = values[heading] or cell
            if cell not in ("", values[heading]):
                clashes.add(heading)
    return AgsRow(group, line, values, units, fault, frozenset(clashes))


def _cells(text: str, delimiter: str, expected: int) -> list[str]:
    """Split a line as CSV, or at each "," if a stray quote, as in 4" core, spoils that."""
    text = text.strip(" ")
    try:
        cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        cells = []
    if len(cells) != expected and text.startswith('"') and text.endswith('"'):
        split = text[1:-1].split(f'"{delimiter}"')
        cells = split if len(split) == expected else cells
    return [cell.strip() for cell in cells] or [text]
