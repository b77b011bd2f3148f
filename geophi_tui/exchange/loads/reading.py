"""Reading a table of loads as footings. A pattern footing gives their shape, depth and ground."""

import re
from collections import Counter
from dataclasses import replace

from msgspec import structs

from geophi_tui.exchange.batch import Batch, Progress, with_doubts
from geophi_tui.exchange.loads import columns
from geophi_tui.exchange.loads.axes import names_axes, use_schedule_keys
from geophi_tui.exchange.loads.columns import FURTHER, LOADS, OVERRIDES, VERTICALS, ColumnCases
from geophi_tui.exchange.loads.factored import refuse_factored
from geophi_tui.exchange.loads.pattern import pattern_for
from geophi_tui.exchange.loads.reactions import read_reactions
from geophi_tui.exchange.loads.schedule import read_schedule
from geophi_tui.exchange.tables.keyed import KeyedTable
from geophi_tui.exchange.tables.keyed_units import settle_numbers
from geophi_tui.project.records import Doubt, Footing
from geophi_tui.text.errors import InputError

_ONE_CASE = re.compile(r"(?i)\b(dead|dl|live|ll|imposed|wind|seismic)\b")
_MENTIONS_LOAD = re.compile(
    r"(?i)\d\s*(kn|knm|t|kips?|tonnes?)\b|"
    r"\b(uplift|tension|plus|exclud\w+|not includ\w+|per (floor|storey|story))\b"
)
_CASE_KEYS = ("id_and_case", "case", "case_type", "storey")


def read_loads(table: KeyedTable, progress: Progress) -> Batch:
    batch, table.progress = Batch(table.cells.name), progress
    table.check_choices(batch)
    columns.refuse_summaries(table)
    refuse_factored(table, batch)
    cases = columns.split_by_case(table)
    columns.ask_about_unknown_loads(table)
    table.require("a vertical load", *VERTICALS, "fy", "fz")
    by_case = _holds_reactions(table, cases)
    if not (by_case and names_axes(table)):
        use_schedule_keys(table, cases)
    table.check_once(*(key for key in (*LOADS, *OVERRIDES) if key not in FURTHER), apart=cases)
    _warn_of_one_case(table, cases, batch)
    pattern = pattern_for(table, batch)
    _fit_to_pattern(table, pattern, batch)
    measured = table.all_of(*LOADS) + table.all_of("width_m", "length_m", "depth_m")
    settle_numbers(table, measured, batch)
    naming = ("id", "borehole", "notes", *(_CASE_KEYS if by_case else ()))
    table.name_unused([*measured, *map(table.column, naming), *table.all_of("step")], batch)
    if by_case:
        read_reactions(table, cases, pattern.id, batch)
    elif table.options.cases or table.options.up or table.options.down:
        cause = "has no load cases and no axes, so there are none to choose"
        raise InputError(f"{table.cells.title}: {cause}")
    else:
        read_schedule(table, cases, pattern.id, batch)
    batch.footings = [structs.replace(footing, like=pattern.id) for footing in batch.footings]
    _warn_of_repeats(batch.footings)
    _warn_of_notes(table, batch)
    return batch


def _holds_reactions(table: KeyedTable, cases: ColumnCases) -> bool:
    """Tell rows of cases, or forces along axes, from a schedule with kinds of load side by side."""
    if table.has("permanent_kn", "variable_kn", *FURTHER):
        return False
    if cases:
        return names_axes(table) and all(column in cases for column in table.all_of(*LOADS))
    return table.has("case", "id_and_case") or names_axes(table) or _is_signed(table)


def _warn_of_one_case(table: KeyedTable, cases: ColumnCases, batch: Batch) -> None:
    """Warn if a title such as `Dead load` shows that the loads are not the whole load."""
    if cases or table.has("case", "id_and_case", "permanent_kn"):
        return
    titles = [table.cells.sheet, *(" ".join(row.words) for row in table.titles)]
    named = {word.lower() for title in titles for word in _ONE_CASE.findall(title)}
    if named and not (named & {"dead", "dl"} and named & {"live", "ll", "imposed"}):
        message = f"the title speaks of {' and '.join(sorted(named))} load"
        batch.doubt("cases_missing", f"{message}, but the loads are taken as the whole load")


def _is_signed(table: KeyedTable) -> bool:
    """Tell whether any whole load is negative, so that the downward sign has to be found."""
    vertical = table.column("vertical_kn")
    negative = vertical is not None and any(text[0] in "-−" for text in table.texts(vertical))
    return negative or table.options.down is not None


def _fit_to_pattern(table: KeyedTable, pattern: Footing, batch: Batch) -> None:
    if table.has("length_m") and pattern.shape != "rectangle":
        raise InputError(f"{table.cells.title}: gives lengths, and {pattern.id} is not a rectangle")
    if not pattern.footing_unit_weight_kn_m3:
        batch.decisions.append(
            f"{pattern.id} does not add the weight of footing and fill, so these footings do not"
        )
    if pattern.shape == "strip":
        batch.assume(f"{pattern.id} is a strip, so each load is taken as a load per unit length")
    for key in LOADS:
        table.fields[key] = replace(table.fields[key], kind=pattern.kind_of(table.fields[key].kind))
    # These become actions, which may lift as well as press.
    table.fields["vertical_kn"] = replace(table.fields["vertical_kn"], low=table.fields["fz"].low)


def _warn_of_notes(table: KeyedTable, batch: Batch) -> None:
    """Put a note about a load on the footing that its row names, or else on them all."""
    names = {footing.id for footing in batch.footings}
    text_columns = [c for c in table.all_of("", "notes") if not table.holds_numbers(c)]
    for row in table.rows:
        name = row.text(table.column("id")) if len(row.words) > 1 else ""
        notes = row.words if len(row.words) == 1 else map(row.text, text_columns)
        for note in filter(_MENTIONS_LOAD.search, notes):
            doubt = Doubt("remark_in_file", f"A note is not counted in the loads: '{note[:80]}'")
            batch.footings = [
                with_doubts(footing, doubt) if name == footing.id or name not in names else footing
                for footing in batch.footings
            ]


def _warn_of_repeats(footings: list[Footing]) -> None:
    counts = Counter(footing.id for footing in footings)
    for index, footing in enumerate(footings):
        if counts[footing.id] > 1:
            message = (
                f"{footing.id} has {counts[footing.id]} rows, and each is made a footing. If they "
                "are loads on one column, give the file a column Case"
            )
            footings[index] = with_doubts(footing, Doubt("repeated_support", message))
