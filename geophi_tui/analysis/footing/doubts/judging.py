"""Trying each doubt, and raising those that would change the verdict, worst first."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial

from geophi_tui.analysis.diagnostics import Note, Part
from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.footing.doubts import about_imports, about_site, about_soils
from geophi_tui.analysis.footing.doubts.batch_solving import trials_of
from geophi_tui.analysis.footing.doubts.model import (
    Gap,
    ThingToSettle,
    UntriedDoubt,
    Weakness,
    WhenListed,
)
from geophi_tui.analysis.footing.doubts.retrial import CheckUse, Retrial
from geophi_tui.analysis.ground.layers import GroundLayer, LayeredGround
from geophi_tui.mechanics.bearing.stability import NO_RESISTANCE
from geophi_tui.text.display import percent


@dataclass
class Judgement:
    """`notes` are the doubts that do not matter, and the further reasons for those that do."""

    to_settle: list[ThingToSettle] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)


def on_layers(here: Assessment, ground: LayeredGround) -> Judgement:
    questions = [
        *about_soils.of_layers(here, ground),
        *about_site.of_water(here, ground),
        *about_site.of_hole_end(here, ground),
        *about_site.of_typed_thickness(here),
        *about_site.of_mean_n(here),
        *about_site.of_depth_factors(here),
        *about_imports.of_wind(here),
    ]
    return _judge(here, questions)


def without_a_width(nearest: Assessment, ground: LayeredGround) -> Judgement:
    """Where no width passes, only better values of the soils could change that."""
    return _judge(nearest, list(about_soils.of_layers(nearest, ground)))


def on_one_soil(here: Assessment, layer: GroundLayer) -> Judgement:
    questions = [
        *about_soils.of_one_soil(here, layer),
        *about_site.of_depth_factors(here),
        *about_imports.of_wind(here),
    ]
    return _judge(here, questions)


def _judge(here: Assessment, questions: Sequence[UntriedDoubt]) -> Judgement:
    judgement = Judgement()
    if not questions:
        return judgement
    retrial = Retrial(here)
    trials = trials_of([question.lowered for question in questions], here.width)
    for question, trial in zip(questions, trials, strict=True):
        worsened = _in_naming_order(retrial.worsened(trial), question, retrial)
        _weigh(question, worsened, retrial, judgement)
    judgement.to_settle.sort(key=lambda thing: thing.utilisation or 0.0, reverse=True)
    return judgement


def _in_naming_order(
    worsened: list[CheckUse], question: UntriedDoubt, retrial: Retrial
) -> list[CheckUse]:
    """Move to the front any check that a likely slip would fail. The rest stay worst first."""
    telling = filter(retrial.matters, worsened)
    first = [use for use in telling if _behind(use, question.weaknesses)[0].suggests_a_slip]
    return first + [use for use in worsened if use not in first]


def _weigh(
    question: UntriedDoubt, worsened: list[CheckUse], retrial: Retrial, judgement: Judgement
) -> None:
    weaknesses = question.weaknesses
    telling = list(filter(retrial.matters, worsened))
    worst = worsened[0] if worsened else None
    lead = _behind(worst, weaknesses)[0] if worst else weaknesses[0]
    note = _note(lead, worst, retrial)
    if telling:
        advise = partial(_advice, retrial, question, telling)
        thing = ThingToSettle(question.subject, note, telling[0].utilisation, lead.target, advise)
        judgement.to_settle.append(thing)
    elif lead.reason.code != "fails_on_nearby":
        judgement.notes.append(note._replace(level="note"))
    judgement.notes += _further_reasons(lead, weaknesses, failing=bool(telling))
    listed: dict[WhenListed, Sequence[Weakness]] = {
        "always": weaknesses,
        "if worse": [each for use in worsened for each in _behind(use, weaknesses)],
        "if it matters": [each for use in telling for each in _behind(use, weaknesses)],
    }
    judgement.gaps += [each.gap for each in weaknesses if each.gap and each in listed[each.listed]]


def _note(weakness: Weakness, use: CheckUse | None, retrial: Retrial) -> Note:
    reason, outcome = weakness.reason, _outcome(use, retrial.here.design.loaded)
    return Note(reason.code, (*reason.parts, ". With ", *weakness.tried, f", {outcome}"))


def _behind(use: CheckUse, weaknesses: Sequence[Weakness]) -> Sequence[Weakness]:
    """Pick the weaknesses that bear on a check. One kind of strength may serve both terms."""
    wanted = "settlement" if use.check == "settlement" else use.term
    direct = [each for each in weaknesses if each.affects == wanted]
    return direct or [each for each in weaknesses if each.affects != "settlement"] or weaknesses


def _outcome(use: CheckUse | None, loaded: bool) -> str:
    if use is None:
        return "no check would be worse"
    if use.utilisation >= NO_RESISTANCE:
        return f"it would fail outright in {use.check}"
    words = f"{use.check} would be {percent(use.utilisation)} %"
    return words if loaded else f"{words} at the allowable pressure"


def _further_reasons(lead: Weakness, weaknesses: Iterable[Weakness], failing: bool) -> list[Note]:
    """Keep one reason of each other kind. The plain estimates are in the table of the ground."""
    said = {lead.reason.code, "estimated", "correlated", *(() if failing else ["fails_on_nearby"])}
    notes = []
    for weakness in weaknesses:
        if weakness.reason.code not in said:
            said.add(weakness.reason.code)
            notes.append(Note(weakness.reason.code, weakness.reason.parts, "note"))
    return notes


def _advice(
    retrial: Retrial, question: UntriedDoubt, telling: Sequence[CheckUse]
) -> tuple[Part, ...]:
    """Give the width and the value that would do, and then the soil's other values that matter."""
    leads = [_behind(use, question.weaknesses)[0] for use in telling]
    sentences = [retrial.width_that_would_do(question.lowered)]
    if search := leads[0].search:
        sentences.append(retrial.value_that_would_do(search, telling[0].check))
    named = [leads[0]]
    for lead, use in zip(leads, telling, strict=True):
        if lead not in named:
            named.append(lead)
            also = ("Also, with ", *lead.tried, f", {_outcome(use, retrial.here.design.loaded)}.")
            sentences.append(also)
    parts: list[Part] = []
    for sentence in filter(None, sentences):
        parts += [" ", *sentence] if parts else sentence
    return tuple(parts)
