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
    """The tried doubts. `notes` are those that do not matter, and further reasons for the rest."""

    to_settle: list[ThingToSettle] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)


def on_layers(assessment: Assessment, ground: LayeredGround) -> Judgement:
    doubts = [
        *about_soils.doubt_layers(assessment, ground),
        *about_site.doubt_water(assessment, ground),
        *about_site.doubt_hole_end(assessment, ground),
        *about_site.doubt_typed_thickness(assessment.design),
        *about_site.doubt_mean_n(assessment),
        *about_site.doubt_depth_factors(assessment),
        *about_imports.doubt_wind(assessment.design),
    ]
    return _judge(assessment, doubts)


def without_a_width(nearest: Assessment, ground: LayeredGround) -> Judgement:
    """Judge a footing that no width passes. Only better soil values could change that."""
    return _judge(nearest, list(about_soils.doubt_layers(nearest, ground)))


def on_one_soil(assessment: Assessment, layer: GroundLayer) -> Judgement:
    doubts = [
        *about_soils.doubt_one_soil(assessment.design, layer),
        *about_site.doubt_depth_factors(assessment),
        *about_imports.doubt_wind(assessment.design),
    ]
    return _judge(assessment, doubts)


def _judge(assessment: Assessment, doubts: Sequence[UntriedDoubt]) -> Judgement:
    if not doubts:
        return Judgement()
    judgement, retrial = Judgement(), Retrial(assessment)
    trials = trials_of([doubt.lowered for doubt in doubts], assessment.width)
    for doubt, trial in zip(doubts, trials, strict=True):
        worsened = _typos_first(retrial.worsened(trial), doubt, retrial)
        _record(doubt, worsened, retrial, judgement)
    judgement.to_settle.sort(key=lambda thing: thing.utilisation or 0.0, reverse=True)
    return judgement


def _typos_first(worsened: list[CheckUse], doubt: UntriedDoubt, retrial: Retrial) -> list[CheckUse]:
    """Move to the front any check that fails because of a suspected typing error."""
    mattering = filter(retrial.matters, worsened)
    first = [use for use in mattering if _causes(use, doubt.weaknesses)[0].suggests_a_typo]
    return first + [use for use in worsened if use not in first]


def _record(
    doubt: UntriedDoubt, worsened: list[CheckUse], retrial: Retrial, judgement: Judgement
) -> None:
    weaknesses = doubt.weaknesses
    mattering = list(filter(retrial.matters, worsened))
    worst = worsened[0] if worsened else None
    lead = _causes(worst, weaknesses)[0] if worst else weaknesses[0]
    note = Note(lead.reason.code, (*lead.reason.parts, ". With ", *_outcome(lead, worst, retrial)))
    if mattering:
        advise = partial(_advice, retrial, doubt, mattering)
        thing = ThingToSettle(doubt.subject, note, mattering[0].utilisation, lead.target, advise)
        judgement.to_settle.append(thing)
    elif lead.reason.code != "fails_on_nearby":
        judgement.notes.append(note._replace(level="note"))
    judgement.notes += _further_reasons(lead, weaknesses, matters=bool(mattering))
    listed: dict[WhenListed, Sequence[Weakness]] = {
        "always": weaknesses,
        "if worse": [each for use in worsened for each in _causes(use, weaknesses)],
        "if it matters": [each for use in mattering for each in _causes(use, weaknesses)],
    }
    judgement.gaps += [each.gap for each in weaknesses if each.gap and each in listed[each.listed]]


def _causes(use: CheckUse, weaknesses: Sequence[Weakness]) -> Sequence[Weakness]:
    """Pick the weaknesses that affect a check's term or, with none, any weakness of strength."""
    wanted = "settlement" if use.check == "settlement" else use.term
    direct = [each for each in weaknesses if each.affects == wanted]
    return direct or [each for each in weaknesses if each.affects != "settlement"] or weaknesses


def _outcome(weakness: Weakness, use: CheckUse | None, retrial: Retrial) -> tuple[Part, ...]:
    """Say what was tried and what came of it, as in "su 10 kPa, bearing would be 130 %"."""
    if use is None:
        words = "no check would be worse"
    elif use.utilisation >= NO_RESISTANCE:
        words = f"it would fail outright in {use.check}"
    else:
        load = "" if retrial.assessment.design.loaded else " at the allowable pressure"
        words = f"{use.check} would be {percent(use.utilisation)} %{load}"
    return *weakness.tried, f", {words}"


def _further_reasons(lead: Weakness, weaknesses: Iterable[Weakness], matters: bool) -> list[Note]:
    """List one reason of each other kind. Plain estimates are shown in the table of the ground."""
    skipped = {lead.reason.code, "estimated", "correlated"}
    if not matters:
        skipped.add("fails_on_nearby")
    notes: dict[str, Note] = {}
    for reason in (each.reason for each in weaknesses if each.reason.code not in skipped):
        notes.setdefault(reason.code, Note(reason.code, reason.parts, "note"))
    return list(notes.values())


def _advice(
    retrial: Retrial, doubt: UntriedDoubt, mattering: Sequence[CheckUse]
) -> tuple[Part, ...]:
    """Give the width and the value that would do, and then the soil's other values that matter."""
    leads = [_causes(use, doubt.weaknesses)[0] for use in mattering]
    sentences = [retrial.width_that_would_do(doubt.lowered)]
    if search := leads[0].search:
        sentences.append(retrial.value_that_would_do(search, mattering[0].check))
    named = [leads[0]]
    for lead, use in zip(leads, mattering, strict=True):
        if lead not in named:
            named.append(lead)
            sentences.append(("Also, with ", *_outcome(lead, use, retrial), "."))
    parts: list[Part] = []
    for sentence in filter(None, sentences):
        parts += [" ", *sentence] if parts else sentence
    return tuple(parts)
