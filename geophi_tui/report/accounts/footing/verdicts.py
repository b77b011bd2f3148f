"""A footing's verdict in words, the same wherever it is shown."""

from geophi_tui.analysis.diagnostics import Note, worded
from geophi_tui.analysis.footing.assessment import Check
from geophi_tui.analysis.footing.doubts.footing_warnings import FAILURES
from geophi_tui.analysis.footing.doubts.model import Gap
from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.report.blocks import Text
from geophi_tui.text.display import NONE, Display, counted, first_few, percent

TERMS = {"long_term": "long term", "short_term": "short term", None: ""}
_CODES_IN_VERDICT = {code for code, _ in FAILURES.values()}
_WAYS_TO_CHECK = {
    "settlement": "To check settlement, give each soil a modulus, Cc or mv.",
    "layers": "To check the layers, give each a strength.",
    "short_term": "To check the short term, give su. Sand, gravel and rock need only their Kind.",
    "long_term": "To check the long term, give c' and φ' too.",
    "own_weight": "To add its own weight, give Footing + fill a unit weight.",
}


def usage(check: Check | None) -> str:
    if check is None:
        return NONE
    return "no resistance" if check.unresisted else f"{percent(check.utilisation)} %"


def term_of(check: Check, result: FootingResult) -> str:
    """Name a check's term, if there are two and that one is not listed as unchecked."""
    assert result.assessment
    has_two_terms = len(result.assessment.design.problems) > 1
    return TERMS[check.term] if has_two_terms and check.term not in result.unchecked else ""


def check_name(check: Check, result: FootingResult) -> str:
    return f"{term_of(check, result).replace(' ', '-')} {check.name}".lstrip()


def other_warnings(result: FootingResult) -> list[Note]:
    """List the findings that are neither failed checks nor things to settle."""
    to_settle = {thing.note for thing in result.to_settle}
    others = (note for note in result.warnings if note not in to_settle)
    return [note for note in others if note.code not in _CODES_IN_VERDICT]


def way_to_check(gap: Gap) -> str:
    if gap.is_below_hole:
        return "To check the ground below the hole, log it deeper."
    return _WAYS_TO_CHECK[gap.name]


def ways_to_pass(result: FootingResult) -> list[str]:
    return list(dict.fromkeys(map(way_to_check, result.gaps)))


def _gaps_in_words(result: FootingResult, display: Display) -> str:
    """Name what is unchecked, as in "layers (Peat), long term (Soft clay), own weight"."""
    left_out = {gap.where for gap in result.gaps if gap.name == "layers"}
    places: dict[str, list[str]] = {}
    for name, where, _ in result.gaps:
        if name == "layers" or where not in left_out:
            places.setdefault(name.replace("_", " "), []).append(worded(where, display))
    return ", ".join(
        f"{name} ({first_few(listed, 3)})" if all(listed) else name
        for name, listed in places.items()
    )


def _provisos(result: FootingResult, display: Display) -> str:
    """Word what a verdict rests on and what it leaves open."""
    words = " on estimates" if result.verdict and result.estimates else ""
    if result.to_settle:
        words += f", {counted(len(result.to_settle), 'thing')} to settle"
    warnings = [note for note in other_warnings(result) if note.level == "warning"]
    if warnings and result.verdict == "passes":
        words += f", with {counted(len(warnings), 'warning')}"
    if result.gaps:
        words += f"; not checked: {_gaps_in_words(result, display)}"
    return words


def verdict_style(result: FootingResult) -> str:
    """Return the style of the verdict. Only "passes" is green."""
    if result.verdict == "fails":
        return "fails"
    return "passes" if result.verdict and not (result.unchecked or result.concerns) else "partial"


def listed_verdict(result: FootingResult) -> tuple[str, str]:
    """Return the verdict in a word or two, for a list, with its style."""
    if result.is_pattern:
        return "table" if result.record.has_table else "pattern", "dim"
    style = verdict_style(result)
    if style != "partial":
        return "FAILS" if style == "fails" else "passes", style
    if not result.verdict:
        return "no load", style
    return "partial" if result.unchecked else "caution", style


def _outcome(result: FootingResult) -> str:
    assessment = result.assessment
    if assessment is None or (governing := assessment.governing) is None:
        if result.verdict:
            return "FAILS at every width"
        return "No verdict without a load" if assessment else "No verdict"
    if result.verdict != "fails":
        return f"PASSES at {usage(governing)} ({check_name(governing, result)})"
    others = [c for c in assessment.checks.values() if c.fails and c is not governing]
    failures = (f"{check_name(c, result)} ({usage(c)})" for c in (governing, *others))
    return f"FAILS in {', '.join(failures)}"


def verdict_of(result: FootingResult, display: Display) -> Text:
    if result.is_pattern and result.record.has_table:
        return Text("A table of allowable pressure, with no size or load of its own", "dim")
    if result.is_pattern:
        return Text("A pattern for other footings, with no load of its own", "dim")
    return Text(_outcome(result) + _provisos(result, display), verdict_style(result))
