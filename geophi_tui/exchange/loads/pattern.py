"""The footing that imported ones are like, and adding them to a project."""

from msgspec.structs import replace

from geophi_tui.exchange.batch import Batch, with_doubts
from geophi_tui.exchange.questions import PATTERN_FIELDS, Blank, Question, UnclearError, one_of
from geophi_tui.exchange.summary import Message, Outcome, why_renamed
from geophi_tui.exchange.tables.keyed import KeyedTable
from geophi_tui.project import edits
from geophi_tui.project.patterns import resolved
from geophi_tui.project.records import Doubt, Footing, Project
from geophi_tui.project.records.footing import FOOTING_AND_FILL_KN_M3
from geophi_tui.text.errors import InputError, suggestion

_NEW_PATTERN = "Pattern"
_SHAPES = ("square", "circle", "strip")


def pattern_for(table: KeyedTable, batch: Batch) -> Footing:
    """Return the footing that is named, or a new one with the shape, depth and hole given."""
    options, project = table.options, table.options.project
    footings = {footing.id: footing for footing in project.footing}
    if like := options.like or options.selected:
        if like not in footings:
            raise InputError(f"no footing is called '{like}'{suggestion(like, footings)}")
        return resolved(footings[like], footings.get)
    if footings and "shape" not in options.settings:
        patterns = dict.fromkeys(footing.like or footing.id for footing in project.footing)
        cause = "these are column loads; which footing gives their shape, depth and ground?"
        raise UnclearError(
            Question(
                table.cells.title, cause, [Blank("like", choices=one_of(*patterns))], kind="loads"
            )
        )
    holes = [hole.id for hole in project.borehole]
    blanks = [Blank("set", "shape", one_of(*_SHAPES)), Blank("set", "depth_m")]
    blanks += (
        [Blank("set", "borehole", one_of(*holes))] if holes and not table.has("borehole") else []
    )
    if lacking := [blank for blank in blanks if blank.name not in options.settings]:
        cause = "these are column loads; give the shape and the depth of their footings"
        raise UnclearError(Question(table.cells.title, cause, lacking, kind="loads"))
    values = {key: options.settings[key] for key in PATTERN_FIELDS if key in options.settings}
    if values.get("borehole", "") not in ("", *holes):
        raise InputError(
            f"no borehole is called '{values['borehole']}'{suggestion(values['borehole'], holes)}"
        )
    batch.pattern = Footing(
        _NEW_PATTERN, footing_unit_weight_kn_m3=FOOTING_AND_FILL_KN_M3, **values
    )
    if footings.get(_NEW_PATTERN, batch.pattern) != batch.pattern:
        batch.pattern = replace(batch.pattern, id=edits.marked_name(_NEW_PATTERN, footings))
    if not holes:
        batch.decisions.append(f"there is no borehole, so choose a soil for {batch.pattern.id}")
    return batch.pattern


def _as_imported(footing: Footing) -> Footing:
    """Leave out what may differ between two imports of one row."""
    return replace(footing, doubt=(), action=tuple(replace(a, group="") for a in footing.action))


def _marked_as_older(project: Project, name: str, source: str) -> Project:
    index, footing = next(pair for pair in enumerate(project.footing) if pair[1].id == name)
    said = f"{source} gave other loads for a footing of this name, so these may be out of date"
    marked = with_doubts(footing, Doubt("repeated_support", said))
    return edits.put(project, ("footing", index), marked)


def add_footings(outcome: Outcome, batch: Batch) -> None:
    footings = {footing.id: footing for footing in outcome.project.footing}
    before, new = dict(footings), []
    if batch.pattern and batch.pattern.id not in footings:
        footings[batch.pattern.id] = batch.pattern
        outcome.project = edits.append(outcome.project, ("footing",), [batch.pattern])
    for footing in batch.footings:
        if footing.id in before and _as_imported(before[footing.id]) == _as_imported(footing):
            outcome.skipped.append(Message(batch.source, f"{footing.id}: already imported"))
            continue
        name = edits.marked_name(footing.id, footings)
        if name != footing.id:
            outcome.decisions.append(Message(batch.source, why_renamed(name, "footing")))
        if footing.id in before and before[footing.id].like:
            outcome.project = _marked_as_older(outcome.project, footing.id, batch.source)
        footings[name] = with_doubts(replace(footing, id=name), *batch.doubts)
        new.append(footings[name])
        outcome.decisions += [Message(batch.source, f"{name}: {d.message}") for d in footing.doubt]
    outcome.project = edits.append(outcome.project, ("footing",), new)
    if new:
        outcome.added["footing"] += len(new)
        outcome.first = outcome.first or ("footing", new[0].id)
        outcome.review = outcome.review or batch.review
        outcome.decisions += [Message(batch.source, d.message) for d in batch.doubts if d.warns]
        said = f"loads are taken as unfactored. {_what_the_pattern_gives(new)}"
        outcome.decisions.append(Message(batch.source, said))


def _what_the_pattern_gives(footings: list[Footing]) -> str:
    gives = f"The footing {footings[0].like} gives them all their shape"
    if any(footing.depth_m is not None or footing.borehole for footing in footings):
        return f"{gives}, and any depth or ground that the table does not give"
    return f"{gives}, depth and ground"
