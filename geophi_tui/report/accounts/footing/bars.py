"""A footing's checks as bars, the fullest first, each with what decides it."""

from geophi_tui.analysis.footing.assessment import Assessment, Check
from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.report.accounts.footing.verdicts import term_of, usage, verdict_style
from geophi_tui.report.blocks import Bar, Bars
from geophi_tui.text.display import NONE, Display
from geophi_tui.text.units import Kind


def _of_limit(check: Check, kind: Kind, display: Display) -> str:
    """Write, for example, "24 of 25 mm"."""
    return f"{display.figure(check.effect, kind)} of {display.brief(check.resistance, kind)}"


def _settlement(check: Check, assessment: Assessment, display: Display) -> str:
    words, settlement = _of_limit(check, Kind.SIZE, display), assessment.settlement
    if assessment.design.footing.by_is8009:
        words += " by IS 8009"
    if settlement is None or assessment.design.layers is None:
        return words
    model = settlement.model
    by_soil: dict[str, float] = {}
    for stratum, share in zip(model.strata, model.shares(settlement.pressure_kpa), strict=True):
        by_soil[stratum.name] = by_soil.get(stratum.name, 0) + 1000 * sum(share)
    settling = {soil: mm for soil, mm in by_soil.items() if mm > 0}
    if not settling:
        return words
    most = max(settling, key=settling.__getitem__)
    amount = "all" if len(settling) == 1 else display.brief(round(settling[most], 1), Kind.SIZE)
    return f"{words}, {amount} in {most}"


def _mechanism(assessment: Assessment) -> str:
    if (worst := assessment.governing_mechanism) is None:
        return ""
    way = {"founding": "in", "punching": "punching into"}.get(worst.kind, "load spread to")
    return f"{way} {worst.stratum.name}"


def _detail(check: Check, result: FootingResult, assessment: Assessment, display: Display) -> str:
    if check.unresisted:
        return usage(check)
    if check.name == "settlement":
        return _settlement(check, assessment, display)
    if check.name == "overturning":
        offset, limit = display.length(check.effect), display.length(check.resistance)
        return f"{offset} off centre; limit {limit}" if check.resistance else ""
    words = _of_limit(check, result.record.load_kind, display)
    if check.name == "bearing":
        words = _mechanism(assessment) or words
    return ", ".join(filter(None, (words, term_of(check, result))))


def bars_of(result: FootingResult, assessment: Assessment, display: Display) -> Bars:
    """Return a bar for each check. A bar is green only if the whole verdict is."""
    passing = "dim" if result.verdict == "fails" else verdict_style(result)
    checks = sorted(assessment.checks.values(), key=lambda check: -check.utilisation)
    rows = [
        Bar(
            check.name,
            check.utilisation,
            NONE if check.unresisted else usage(check),
            ("FAILS: " if check.fails else "") + _detail(check, result, assessment, display),
            "fails" if check.fails else passing,
        )
        for check in checks
    ]
    if checks and "settlement" not in assessment.checks:
        rows.append(Bar("settlement", 0, NONE, "not checked", "partial"))
    return Bars(rows)
