"""A plain table with one row of headings, whose columns are the fields of a record."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from geophi_tui.exchange.batch import Batch, Options, is_placeholder
from geophi_tui.exchange.tables.cells import Cell, Cells, as_text, is_number
from geophi_tui.exchange.tables.values import decimal_mark
from geophi_tui.project.fields import Field
from geophi_tui.text.errors import InputError
from geophi_tui.text.units import Unit, is_unit, unit_named

SKIP = "skip"
_TITLE_ROWS = 12


def parted(title: str) -> tuple[str, str]:
    """A heading's name, in small letters and digits, and its unit."""
    found = re.fullmatch(r"(.*?)\s*[(\[](.*)[)\]]\s*", title) or re.fullmatch(
        r"(.*)[ _,]+(\S+)", title
    )
    name, unit = found.groups() if found and is_unit(found[2]) and found[2] != "N" else (title, "")
    return re.sub(r"[\W_]", "", name.lower()), unit


@dataclass(frozen=True)
class Keyed:
    """`keys` gives each column's key, or "" where its heading is not known."""

    cells: Cells
    titles: list[str]
    units: list[str]
    keys: list[str]
    body: list[tuple[int, list[Cell]]]

    def has(self, *keys: str) -> bool:
        return any(key in self.keys for key in keys)

    def rows(
        self, specs: Mapping[str, Field], options: Options, batch: Batch
    ) -> Iterator[tuple[str, dict[str, Any]]]:
        """Each row's place and values. Numbers under a heading that is not known are refused."""
        units = {
            n: self._unit(n, specs[key], options, batch)
            for n, key in enumerate(self.keys)
            if key in specs
        }
        for n in range(max(len(row) for _, row in self.body)):
            title = self.titles[n] if n < len(self.titles) else ""
            filled = [
                row[n]
                for _, row in self.body
                if n < len(row) and not is_placeholder(as_text(row[n]))
            ]
            if n in units or not filled:
                continue
            if self.keys[n : n + 1] != [SKIP] and any(map(is_number, filled)):
                raise InputError(
                    f"{self.cells.title}: column {n + 1}, '{title}', is not known. "
                    "Rename or remove it, or "
                    f"add --column {n + 1}=KEY, where KEY is {', '.join(specs)} or {SKIP}"
                )
            batch.skipped.append(f"column {title or n + 1}: not used")
        texts = [
            row[n]
            for _, row in self.body
            for n in units
            if n < len(row) and specs[self.keys[n]].numeric
        ]
        mark = options.decimal or decimal_mark(
            [t for t in texts if isinstance(t, str)], self.cells.delimiter
        )
        for line, row in self.body:
            place, values = self.cells.place(line), {}
            if line in self.cells.hidden:
                batch.decisions.append(f"{place}: hidden, so it is left out")
                continue
            for n, unit in units.items():
                cell, spec = row[n] if n < len(row) else "", specs[self.keys[n]]
                try:
                    if not is_placeholder(as_text(cell)):
                        values[self.keys[n]] = spec.parse(
                            as_text(cell), unit, mark if isinstance(cell, str) else "."
                        )
                except InputError as error:
                    raise InputError(f"{place}, {self.titles[n]}: {error}") from error
            if values:
                yield place, values

    def _unit(self, column: int, spec: Field, options: Options, batch: Batch) -> Unit | None:
        if self.keys.count(key := self.keys[column]) > 1:
            raise InputError(
                f"{self.cells.title}: two columns give the {spec.label.lower()} ({key})"
            )
        shown = spec.unit(options.system)
        if not (spec.numeric and shown.symbol):
            return None
        if self.units[column]:
            try:
                return unit_named(self.units[column], spec.kind)
            except InputError as error:
                raise InputError(f"{self.cells.title}, {self.titles[column]}: {error}") from error
        batch.decisions.append(
            f"{self.titles[column]}: no unit is given, so it is read in {shown.symbol}"
        )
        return shown


def keyed(cells: Cells, words: Mapping[str, str], options: Options) -> Keyed | None:
    """`words` gives each key the pattern of its headings. None if no row has two of them."""
    chosen = {name.lower(): choice.partition(":") for name, choice in options.columns.items()}
    for index, (_, row) in enumerate(cells.rows[:_TITLE_ROWS]):
        titles = [as_text(cell).strip() for cell in row]
        names, units = map(list, zip(*map(parted, titles), strict=True)) if titles else ([], [])
        keys = [next((k for k, p in words.items() if re.fullmatch(p, name)), "") for name in names]
        if sum(map(bool, keys)) + len(chosen) < 2 or sum(map(is_number, row)) > len(row) / 2:
            continue
        body = [pair for pair in cells.rows[index + 1 :] if any(map(as_text, pair[1]))]
        under = [as_text(cell).strip("()[] ") for cell in body[0][1]] if body else []
        if any(under) and all(not text or is_unit(text) for text in under):
            units = [unit or (under[n] if n < len(under) else "") for n, unit in enumerate(units)]
            body = body[1:]
        for n, title in enumerate(titles):
            if choice := chosen.get(str(n + 1)) or chosen.get(title.lower()):
                keys[n], units[n] = choice[0], choice[2] or units[n]
        return Keyed(cells, titles, units, keys, body) if body else None
    return None
