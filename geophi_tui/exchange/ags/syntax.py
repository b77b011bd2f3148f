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

    `fault` says why a row is broken; its cells then mean little. `clashes` are the headings that
    it has twice, with different values.
    """

    group: str
    line: int
    cells: dict[str, str]
    units: dict[str, str]
    fault: str = ""
    clashes: frozenset[str] = frozenset()

    def get(self, heading: str) -> str:
        """By full heading, or by what follows the group's own name, as `_CELL`."""
        return self.cells.get(self.group + heading if heading[0] == "_" else heading, "")


def is_ags(text: str) -> bool:
    start = "\n" + text[:20_000]
    return bool(_GROUP.search(start) and _HEADING_LINE.search(start))


class AgsFile:
    def __init__(self, text: str, name: str) -> None:
        self.name = name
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
            yield from self._ags4(group, lines, start[1]) if start[1] else self._ags3(group, lines)

    def _ags4(self, group: str, lines: list[tuple[int, str]], delimiter: str) -> Iterator[AgsRow]:
        records: list[tuple[int, str]] = []
        for number, text in lines:
            if _AGS4_LINE.match(text):
                records.append((number, text))
            elif records and records[-1][1].count('"') % 2:
                records[-1] = (records[-1][0], f"{records[-1][1]} {text}")
            elif re.search(r"\d\W*" + delimiter + r"\W*\d", text) or text.count(delimiter) > 3:
                yield _row(
                    group, number, _cells(text, delimiter, 0), [], {}, "a row must start with DATA"
                )
        headings: list[str] = []
        units: dict[str, str] = {}
        fault = ""
        for number, text in records:
            kind, *cells = _cells(text, delimiter, len(headings) + 1)
            if kind.upper() == "HEADING":
                headings = _headings(cells)
            elif kind.upper() == "UNIT":
                units = dict(zip(headings, cells, strict=False))
                fault = (
                    _row(group, number, cells, headings, {}).fault
                    and "the units do not match the headings"
                )
            elif kind.upper() != "TYPE":
                yield _row(group, number, cells, headings, units, fault)

    def _ags3(self, group: str, lines: list[tuple[int, str]]) -> list[AgsRow]:
        headings: list[str] = []
        units: dict[str, str] = {}
        rows: list[AgsRow] = []
        remaining = iter(lines)
        for number, text in remaining:
            if text.lstrip(' "').startswith("*") and not rows:
                headings = _headings(headings + _cells(text, ",", 0))
                continue
            # A row that is short carries on: after a comma, or inside a broken remark.
            while len(cells := _cells(text, ",", len(headings))) < len(headings) and (
                text.rstrip().endswith(",") or text.count('"') % 2
            ):
                if (more := next(remaining, None)) is None:
                    break
                text += (" " if text.count('"') % 2 else "") + more[1]
            if len(cells) == 1 and len(headings) > 1 and not text.lstrip().startswith('"'):
                continue  # A note between groups.
            row = _row(group, number, cells, headings, units)
            if cells[0].upper() == "<UNITS>" and not row.fault:
                units = row.cells | {headings[0]: ""}
            elif cells[0].upper() != "<CONT>":
                rows.append(row)
            elif rows and not (row.fault or rows[-1].fault):
                for heading in list(row.cells)[1:]:
                    rows[-1].cells[heading] += row.cells[heading]
            elif rows:
                rows[-1] = replace(rows[-1], fault=f"its continuation at line {number} is broken")
            else:
                rows.append(replace(row, fault="<CONT> has no row to continue"))
        return rows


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
        return AgsRow(
            group, line, {"": "".join(cells)}, units, fault or "a row comes before the headings"
        )
    if len(cells) < len(headings) or any(cells[len(headings) :]):
        fault = f"the row has {len(cells)} fields, but there are {len(headings)} headings"
    values, clashes = dict(zip(headings, cells, strict=False)), set()
    if len(values) < len(headings) and not fault:
        for heading, cell in zip(headings, cells, strict=False):
            values[heading] = values[heading] or cell
            clashes |= {heading} if cell not in ("", values[heading]) else set()
    return AgsRow(group, line, values, units, fault, frozenset(clashes))


def _cells(text: str, delimiter: str, expected: int) -> list[str]:
    """A stray quote, as in 4" core, misleads a CSV reader; splitting at "," then does better."""
    text = text.strip(" ")
    try:
        cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        cells = []
    if len(cells) != expected and text.startswith('"') and text.endswith('"'):
        split = text[1:-1].split(f'"{delimiter}"')
        cells = split if len(split) == expected else cells
    return [cell.strip() for cell in cells] or [text]
