"""One footing on every borehole, the worst first."""

from collections.abc import Sequence

from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.report.accounts.footing.verdicts import listed_verdict, usage
from geophi_tui.report.blocks import Block, Column, Pairs, Table, Text
from geophi_tui.text.display import NONE, Display
from geophi_tui.text.units import Kind


def _badness(result: FootingResult) -> tuple[bool, float, float]:
    """Rank those that fail first, then the widest, then the fullest or weakest."""
    if (here := result.assessment) is None:
        return True, 1e9, 0
    used = here.governing.utilisation if here.governing else -(here.allowable_net_kpa or 0)
    return result.verdict == "fails", here.width, used


def _row(result: FootingResult, display: Display) -> list[str]:
    here = result.assessment
    water = result.ground.water_depth_m if result.ground else None
    width, figure, governs = NONE, NONE, "no width passes"
    if here:
        width, check = display.number(here.width, Kind.LENGTH), here.governing
        figure = usage(check) if check else display.stress(here.allowable_net_kpa)
        figure = f"~{figure}" if result.estimates else figure
        governs = check.name if check else ""
    return [
        result.record.borehole,
        "deep" if water is None else display.number(water, Kind.LENGTH),
        width,
        figure,
        listed_verdict(result)[0],
        governs,
        str(len(result.to_settle) or ""),
        (here.governing_layer or "") if here else "",
    ]


def comparison(results: Sequence[FootingResult], display: Display) -> list[Block]:
    answered = [result for result in results if result.assessment or result.verdict]
    rows = [_row(result, display) for result in sorted(answered, key=_badness, reverse=True)]
    unit = display.unit(Kind.LENGTH)
    columns = [Column("Hole", left=True), Column("water", unit), Column("B", unit), Column("used")]
    columns += [Column("verdict", left=True), Column("governs", left=True), Column("to", "settle")]
    blocks: list[Block] = [Table([*columns, Column("bearing", "layer", left=True)], rows)]
    if any(result.estimates for result in answered):
        blocks.append(Text("~ marks a figure that rests on estimates.", "dim"))
    if lost := [result for result in results if result.errors and not result.verdict]:
        count = f"{len(lost)} of {len(results)} holes"
        blocks.append(Text(f"No result on {count}, which may be worse:", "warning"))
        causes = ([result.errors[0], *(t.note for t in result.to_settle)] for result in lost)
        texts = (". ".join(note.shown(display) for note in notes) for notes in causes)
        blocks.append(
            Pairs([(r.record.borehole, text) for r, text in zip(lost, texts, strict=True)])
        )
    return blocks
