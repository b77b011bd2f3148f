"""The pattern that imported footings inherit from, and adding them to a project."""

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


def pattern_for(table: KeyedTable, batch: Batch) -> Footing:
    """Return the footing that is named, or a new one with the shape, depth and hole given."""
    options, project = table.options, table.options.project
    footings = {footing.id: footing for footing in project.footing}
    if like := options.like or options.selected:
        if like not in footings:
            raise InputError(f"no footing is called '{like}'{suggestion(like, footings)}")
        return resolved(footings[like], footings.get)
    if footings and "shape" not in options.settings:
        patterns = one_of(*(footing.like or footing.id for footing in project.footing))
        cause = "which footing gives their shape, depth and ground?"
        raise _ask(table, cause, [Blank("like", choices=patterns)])
    pattern = _new_pattern(table)
    if footings.get(pattern.id, pattern) != pattern:
        pattern = replace(pattern, id=edits.marked_name(pattern.id, footings))
    if not project.borehole:
        batch.decisions.append(f"there is no borehole, so choose a soil for {pattern.id}")
    batch.pattern = pattern
    return pattern


def _new_pattern(table: KeyedTable) -> Footing:
    settings, holes = table.options.settings, [hole.id for hole in table.options.project.borehole]
    blanks = [Blank("set", "shape", one_of("square", "circle", "strip")), Blank("set", "depth_m")]
    if holes and not table.has("borehole"):
        blanks.append(Blank("set", "borehole", one_of(*holes)))
    if lacking := [blank for blank in blanks if blank.name not in settings]:
        raise _ask(table, "give the shape and the depth of their footings", lacking)
    if (hole := settings.get("borehole", "")) not in ("", *holes):
        raise InputError(f"no borehole is called '{hole}'{suggestion(hole, holes)}")
    values = {key: settings[key] for key in PATTERN_FIELDS if key in settings}
    return Footing("Pattern", footing_unit_weight_kn_m3=FOOTING_AND_FILL_KN_M3, **values)


def _ask(table: KeyedTable, request: str, blanks: list[Blank]) -> UnclearError:
    cause = f"these are column loads; {request}"
    return UnclearError(Question(table.cells.title, cause, blanks, kind="loads"))


def _as_imported(footing: Footing) -> Footing:
    """Leave out what may differ between two imports of one row."""
    return replace(footing, doubt=(), action=tuple(replace(a, group="") for a in footing.action))


def _marked_as_older(project: Project, name: str, source: str) -> Project:
    index, footing = next(pair for pair in enumerate(project.footing) if pair[1].id == name)
    message = f"{source} gave other loads for a footing of this name, so these may be out of date"
    marked = with_doubts(footing, Doubt("repeated_support", message))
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
        _report(outcome, batch, new)


def _report(outcome: Outcome, batch: Batch, new: list[Footing]) -> None:
    outcome.added["footing"] += len(new)
    outcome.point_to("footing", new[0].id)
    outcome.review = outcome.review or batch.review
    outcome.decisions += [Message(batch.source, d.message) for d in batch.doubts if d.warns]
    message = f"loads are taken as unfactored. The footing {new[0].like} gives them all their shape"
    if any(footing.depth_m is not None or footing.borehole for footing in new):
        message += ", and any depth or ground that the table does not give"
    else:
        message += ", depth and ground"
    outcome.decisions.append(Message(batch.source, message))
