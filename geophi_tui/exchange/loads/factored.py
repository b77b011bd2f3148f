"""The guard against factored loads, which a footing would factor again."""

import re

from geophi_tui.exchange.batch import Batch
from geophi_tui.exchange.loads.case_names import NEVER_FACTORED, says_unfactored
from geophi_tui.exchange.loads.columns import FORCES, LOADS, VERTICALS
from geophi_tui.exchange.questions import SKIP
from geophi_tui.exchange.tables.keyed import KeyedColumn, KeyedTable
from geophi_tui.text.errors import InputError

_WORDS = r"\b(uls|ultimate|factored|design (load|action|force|value)s?|[nvm] ?,?ed)\b"
_IN_TITLE = re.compile(_WORDS, re.I)
_IN_HEADING = re.compile(rf"{_WORDS}|\b(design|[nmvh] ?,?e?d|[pmv]u)\b", re.I)


def _find(pattern: re.Pattern[str], text: str) -> str:
    found = pattern.search(NEVER_FACTORED.sub("", text.replace("_", " ")))
    return found[0] if found else ""


def factored_error(place: str, words: str) -> InputError:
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
    has_parts = table.column("permanent_kn") in others and table.column("variable_kn") in others
    for column, words in factored.items():
        if column.chosen or not (stated or has_parts):
            raise factored_error(f"{table.cells.title}, {column.name}", words)
        column.key = SKIP
        batch.decisions.append(f"{column.name}: it is factored, so it is left out")
    if not stated:
        _check_titles(table, batch, {column.over for column in factored})
        _check_remarks(table, batch)


def _factored_words(column: KeyedColumn, table: KeyedTable) -> str:
    if says_unfactored(column.title) or not table.holds_numbers(column):
        return ""
    return _find(_IN_HEADING, column.title) or _find(_IN_TITLE, column.over)


def _check_titles(table: KeyedTable, batch: Batch, dropped_headings: set[str]) -> None:
    """Refuse a title of factored loads, unless the titles mention unfactored ones too."""
    titles = {
        row.place: " ".join(row.words)
        for row in table.titles
        if not dropped_headings & set(row.words)
    }
    titles[table.cells.title] = table.cells.sheet
    mixed = any(map(says_unfactored, titles.values()))
    for place, title in titles.items():
        words = _find(_IN_TITLE, title)
        if words and not mixed:
            raise factored_error(place, words)
        if words and not table.has("case", SKIP):
            _doubt(batch, f"the title says '{words}'")


def _check_remarks(table: KeyedTable, batch: Batch) -> None:
    remarks = [row.words[0] for row in table.rows if len(row.words) == 1]
    for column in table.all_of("", "notes"):
        remarks += table.texts(column)
    if words := next(filter(None, (_find(_IN_TITLE, remark) for remark in remarks)), ""):
        _doubt(batch, f"a note in the file says '{words}'")


def _doubt(batch: Batch, cause: str) -> None:
    batch.doubt("maybe_factored", f"{cause}, but the loads are taken as unfactored")
