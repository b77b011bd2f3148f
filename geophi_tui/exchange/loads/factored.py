"""The guard against factored loads, which a footing would factor again."""

import re
from collections.abc import Sequence

from geophi_tui.exchange.batch import Batch
from geophi_tui.exchange.loads.case_names import NEVER_FACTORED, says_unfactored
from geophi_tui.exchange.loads.columns import FORCES, LOADS, VERTICALS
from geophi_tui.exchange.questions import SKIP
from geophi_tui.exchange.tables.keyed import KeyedColumn, KeyedTable
from geophi_tui.text.errors import InputError

_WORDS = r"\b(uls|ultimate|factored|design (load|action|force|value)s?|[nvm] ?,?ed)\b"
_IN_TITLE = re.compile(_WORDS, re.I)
_IN_HEADING = re.compile(rf"{_WORDS}|\b(design|[nmvh] ?,?e?d|[pmv]u)\b", re.I)


def _said(pattern: re.Pattern[str], text: str) -> str:
    found = pattern.search(NEVER_FACTORED.sub("", text.replace("_", " ")))
    return found[0] if found else ""


def as_factored(place: str, words: str) -> InputError:
    return InputError(
        f"{place}: '{words}' suggests factored loads; geophi needs unfactored loads. "
        "Give the service loads or, if these are service loads, change that name"
    )


def refuse_factored(table: KeyedTable, batch: Batch) -> None:
    """Leave out factored columns that stand beside unfactored ones, and refuse any others."""
    factored = {
        column: words
        for column in table.all_of("", *LOADS)
        if (words := _factored_words(column, table))
    }
    others = [column for column in table.all_of(*VERTICALS, *FORCES) if column not in factored]
    stated = any(says_unfactored(f"{column.over} {column.title}") for column in others)
    for column, words in factored.items():
        if column.chosen or not (stated or _are_the_parts(others, table)):
            raise as_factored(f"{table.cells.title}, {column.name}", words)
        column.key = SKIP
        batch.decisions.append(f"{column.name}: it is factored, so it is left out")
    if not stated:
        _check_titles(table, batch, {column.over for column in factored})
        _check_remarks(table, batch)


def _factored_words(column: KeyedColumn, table: KeyedTable) -> str:
    """Return the words that mark a column of numbers as factored, if any do."""
    if says_unfactored(column.title) or not table.holds_numbers(column):
        return ""
    return _said(_IN_HEADING, column.title) or _said(_IN_TITLE, column.over)


def _are_the_parts(others: Sequence[KeyedColumn], table: KeyedTable) -> bool:
    return table.column("permanent_kn") in others and table.column("variable_kn") in others


def _check_titles(table: KeyedTable, batch: Batch, over_those_left_out: set[str]) -> None:
    """A title that speaks of both kinds of load leaves it to the columns or the cases."""
    titles = {
        row.place: " ".join(row.words)
        for row in table.titles
        if not over_those_left_out & set(row.words)
    }
    titles[table.cells.title] = table.cells.sheet
    of_both = any(map(says_unfactored, titles.values()))
    for place, title in titles.items():
        words = _said(_IN_TITLE, title)
        if words and not of_both:
            raise as_factored(place, words)
        if words and not table.has("case", SKIP):
            _doubt(batch, f"the title says '{words}'")


def _check_remarks(table: KeyedTable, batch: Batch) -> None:
    remarks = [row.words[0] for row in table.rows if len(row.words) == 1]
    for column in table.all_of("", "notes"):
        remarks += table.texts(column)
    if words := next(filter(None, (_said(_IN_TITLE, remark) for remark in remarks)), ""):
        _doubt(batch, f"a note in the file says '{words}'")


def _doubt(batch: Batch, cause: str) -> None:
    batch.doubt("maybe_factored", f"{cause}, but the loads are taken as unfactored")
