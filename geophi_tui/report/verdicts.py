"""A footing's verdict in words, the same wherever it is shown."""

from geophi_tui.analysis.diagnostics import Note
from geophi_tui.analysis.footing.assessment import Assessment, Check
from geophi_tui.analysis.footing.cautions import FAILURES
from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.report.blocks import Text
from geophi_tui.text.display import NONE

TERMS = {"long_term": "long term", "short_term": "short term", None: ""}
_SAID_BY_THE_VERDICT = {code for code, _ in FAILURES.values()}
_REMEDIES = {
    "settlement": "For settlement, give its soil E, Cc or mv.",
    "layers": "For the layers, give each a strength, on a hole that is deep enough.",
    "short_term": "For the short term, give su, or set its soil's kind to sand, gravel or rock.",
    "long_term": "For the long term, give c' and φ' too.",
    "own_weight": "For its own weight, give the unit weight of footing and fill.",
}


def percent(utilisation: float) -> str:
    """A failure never rounds to 100."""
    share = 100 * utilisation
    return f"{max(share, 100.1):.1f}" if 100 + 1e-7 < share < 100.5 else f"{share:.0f}"


def usage(check: Check | None) -> str:
    if check is None:
        return NONE
    return "no resistance" if check.unresisted else f"{percent(check.utilisation)} %"


def check_name(check: Check, assessment: Assessment) -> str:
    """With its term, where there is more than one."""
    both = check.term and len(assessment.design.problems) > 1
    return f"{TERMS[check.term].replace(' ', '-')} {check.name}" if both else check.name


def other_warnings(result: FootingResult) -> list[Note]:
    return [note for note in result.warnings if note.code not in _SAID_BY_THE_VERDICT]


def remedies(result: FootingResult) -> list[str]:
    return [_REMEDIES[name] for name in result.unchecked]


def standing(result: FootingResult) -> str:
    """The style of the verdict: only "passes" is green."""
    if result.verdict == "fails":
        return "fails"
    return "passes" if result.verdict and not (result.unchecked or result.concerns) else "partial"


def listed_verdict(result: FootingResult) -> tuple[str, str]:
    """One word for a list, with its style."""
    style = standing(result)
    if result.is_pattern:
        return "pattern", "dim"
    partial = "no load" if not result.verdict else "partial" if result.unchecked else "caution"
    return {"passes": "passes", "fails": "FAILS", "partial": partial}[style], style


def verdict_of(result: FootingResult) -> Text:
    if result.is_pattern:
        return Text("A pattern for other footings, with no load of its own", "dim")
    assessment = result.assessment
    governing = assessment.governing if assessment else None
    if assessment is None or governing is None:
        words = "No verdict without a load" if assessment else "No verdict"
        words = "FAILS at every width" if result.verdict else words
    elif result.verdict == "fails":
        others = [c for c in assessment.checks.values() if c.fails and c is not governing]
        failures = (f"{check_name(c, assessment)} ({usage(c)})" for c in (governing, *others))
        words = f"FAILS in {', '.join(failures)}"
    else:
        words = f"PASSES at {usage(governing)} ({check_name(governing, assessment)})"
        if count := len(result.concerns):
            words += f", with {count} warning{'s' if count > 1 else ''}"
    if result.unchecked:
        words += f"; not checked: {', '.join(result.unchecked).replace('_', ' ')}"
    return Text(words, standing(result))
