"""One footing on every borehole, the worst first."""

from collections.abc import Sequence

from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.report.accounts.footing.verdicts import listed_verdict, usage
from geophi_tui.report.blocks import Block, Column, Pairs, Table, Text, word_columns
from geophi_tui.text.display import NONE, Display
from geophi_tui.text.units import Kind


def _badness(result: FootingResult) -> tuple[bool, float, float]:
    """Rank those that fail first, then the widest, then the fullest or weakest."""
    if (assessment := result.assessment) is None:
        return True, 1e9, 0
    check = assessment.governing
    used = check.utilisation if check else -(assessment.allowable_net_kpa or 0)
    return result.verdict == "fails", assessment.width, used


def _row(result: FootingResult, display: Display) -> list[str]:
    level = result.ground.water_depth_m if result.ground else None
    water = "deep" if level is None else display.number(level, Kind.LENGTH)
    width, figure, governs, layer = NONE, NONE, "no width passes", ""
    if assessment := result.assessment:
        width, check = display.number(assessment.width, Kind.LENGTH), assessment.governing
        figure = usage(check) if check else display.stress(assessment.allowable_net_kpa)
        figure = f"~{figure}" if result.estimates else figure
        governs, layer = check.name if check else "", assessment.governing_layer or ""
    verdict, to_settle = listed_verdict(result)[0], str(len(result.to_settle) or "")
    return [result.record.borehole, water, width, figure, verdict, governs, to_settle, layer]


def _why_no_result(result: FootingResult, display: Display) -> tuple[str, str]:
    notes = [result.errors[0], *(thing.note for thing in result.to_settle)]
    return result.record.borehole, ". ".join(note.shown(display) for note in notes)


def comparison(results: Sequence[FootingResult], display: Display) -> list[Block]:
    answered = [result for result in results if result.assessment or result.verdict]
    rows = [_row(result, display) for result in sorted(answered, key=_badness, reverse=True)]
    unit = display.unit(Kind.LENGTH)
    columns = [Column("Hole", left=True), Column("water", unit), Column("B", unit), Column("used")]
    columns += [*word_columns("verdict", "governs"), Column("to", "settle")]
    blocks: list[Block] = [Table([*columns, Column("bearing", "layer", left=True)], rows)]
    if any(result.estimates for result in answered):
        blocks.append(Text("~ marks a figure that rests on estimates.", "dim"))
    if causes := [_why_no_result(r, display) for r in results if r.errors and not r.verdict]:
        count = f"{len(causes)} of {len(results)} holes"
        blocks += [Text(f"No result on {count}, which may be worse:", "warning"), Pairs(causes)]
    return blocks
