"""A column schedule: a footing for each row, with its loads, and otherwise like one that exists."""

import re
from dataclasses import replace

from geophi_tui.exchange.batch import Batch, Options
from geophi_tui.exchange.summary import Message, Outcome
from geophi_tui.exchange.tables.cells import Cells, as_text
from geophi_tui.exchange.tables.keyed import SKIP, keyed
from geophi_tui.project import edits
from geophi_tui.project.patterns import resolved
from geophi_tui.project.records import Action, Footing, Project
from geophi_tui.text.errors import InputError, suggestion

_LOAD = r"(axial|vertical|column|total|service|working|sls|unfactored)*(load|force)?"
_WORDS = {
    "id": r"(column|col|footing|pad|foundation|base)?(id|mark|ref|reference|name|no)?|grid(ref)?",
    "permanent_kn": r"(dead|permanent)(load)?|n?gk?|dl|permanent(load)?gk|dead(load)?gk",
    "variable_kn": r"(live|variable|imposed)(load)?(qk)?|n?qk?|ll",
    "vertical_kn": rf"{_LOAD}(n|p|v|fz|nk)?(sls)?",
    "moment_b_knm": r"m(oment)?(b|x|xx|1)?",
    "moment_l_knm": r"m(oment)?(l|y|yy|2)",
    "horizontal_b_kn": r"(h|horizontal|shear|lateral)(load|force)?(b|x)?|[fv]x",
    "horizontal_l_kn": r"(h|horizontal|shear|lateral)(load|force)?(l|y)|[fv]y",
    "wind": r"wind(load)?|wk",
    "snow": r"snow(load)?|sk",
    "borehole": r"borehole|bh|hole",
    "width_m": r"width|b",
    "length_m": r"length|l",
    "depth_m": r"(founding)?depth|d",
    "notes": r"notes?|remarks?|comments?",
    SKIP: r"x|y|easting|northing|level",
}
_PATTERNS = {key: f"(?=.)({pattern})" for key, pattern in _WORDS.items()}
_FACTORED = re.compile(r"\b(uls|ultimate|factored|design)\b|\b[nmvh]_?,?e?d\b", re.IGNORECASE)
_ACTIONS = ("wind", "snow")


def is_schedule(cells: Cells) -> bool:
    """Whether a table is plainly one, and so of no use without a footing to be like."""
    table = keyed(cells, _PATTERNS, Options())
    named = table and re.match(r"col|foot|pad|mark", table.titles[0], re.IGNORECASE)
    return bool(table and named and table.has("id") and table.has("permanent_kn", "vertical_kn"))


def read_schedule(cells: Cells, options: Options, pattern: Footing) -> Batch:
    table, batch = keyed(cells, _PATTERNS, options), Batch(cells.name)
    for line, row in cells.rows[: len(cells.rows) - len(table.body) if table else 3]:
        if not options.columns and (found := _FACTORED.search(" ".join(map(as_text, row)))):
            raise InputError(
                f"{cells.place(line)}: '{found[0]}' suggests factored loads; a footing "
                "takes them unfactored"
            )
    if table is None or not table.has("permanent_kn", "vertical_kn"):
        raise InputError(
            f"{cells.title}: a schedule needs headings, such as Column, and Load (kN) or Gk and Qk"
        )
    specs = {key: spec for key, spec in pattern.fields().items() if key in _WORDS}
    specs |= {key: replace(pattern.action_fields()["vertical_kn"], label=key) for key in _ACTIONS}
    for key, side in (("moment_b_knm", "width B"), ("moment_l_knm", "length L")):
        if table.has(key):
            batch.decisions.append(
                f"{table.titles[table.keys.index(key)]}: taken to move the load along the {side}"
            )
    if not pattern.footing_unit_weight_kn_m3:
        batch.decisions.append(
            f"{pattern.id} adds no weight of footing and fill, so neither will these"
        )
    if pattern.shape == "strip":
        batch.decisions.append(f"{pattern.id} is a strip, so each load is taken as per unit run")
    if table.has("length_m") and pattern.shape != "rectangle":
        raise InputError(f"{cells.title}: gives lengths, and {pattern.id} is not a rectangle")
    for place, values in table.rows(specs, options, batch):
        name = values.pop("id", "")
        if re.fullmatch(r"(grand |sub)?totals?:?|sum", name, re.IGNORECASE):
            batch.skipped.append(f"{place}: a total, not a column")
            continue
        if table.has("id") and not name:
            raise InputError(f"{place}: the column has no name")
        if not (values.get("vertical_kn") or values.get("permanent_kn")):
            raise InputError(f"{place}: {name or 'the column'} has no vertical or permanent load")
        if "vertical_kn" in values and "permanent_kn" in values:
            parts = values["permanent_kn"] + values.get("variable_kn", 0)
            if abs(values.pop("vertical_kn") - parts) > 0.01 * parts:
                raise InputError(
                    f"{place}: the load is not the sum of its permanent and variable parts"
                )
        actions = [
            Action(k.capitalize(), vertical_kn=v) for k in _ACTIONS if (v := values.pop(k, None))
        ]
        if table.has("variable_kn") and "variable_kn" not in values:
            batch.decisions.append(f"{place}: no variable load is given, so it has none")
        name = name or f"{pattern.id}-{len(batch.footings) + 1}"
        batch.footings.append(Footing(name, like=pattern.id, action=tuple(actions), **values))
    return batch


def pattern_named(project: Project, name: str) -> Footing:
    footings = {footing.id: footing for footing in project.footing}
    if name not in footings:
        raise InputError(f"no footing is called '{name}'{suggestion(name, footings)}")
    return resolved(footings[name], footings.get)


def add_footings(outcome: Outcome, batch: Batch) -> None:
    footings = {footing.id: footing for footing in outcome.project.footing}
    new = []
    for footing in batch.footings:
        if footings.get(footing.id) == footing:
            outcome.skipped.append(Message(batch.source, f"{footing.id}: already imported"))
            continue
        name = edits.marked_name(footing.id, footings)
        if name != footing.id:
            outcome.decisions.append(
                Message(batch.source, f"{name}: numbered, since another footing has its name")
            )
        footings[name] = edits.put(footing, ("id",), name)
        new.append(footings[name])
    outcome.project = edits.append(outcome.project, ("footing",), new)
    if new:
        outcome.added["footing"] += len(new)
        outcome.first = outcome.first or ("footing", new[0].id)
        text = f"loads are taken as unfactored; all else, but no load, follows {new[0].like}"
        outcome.decisions.append(Message(batch.source, text))
