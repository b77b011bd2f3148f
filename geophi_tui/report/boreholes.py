"""The account of a borehole: its log in words, and to scale."""

from functools import partial

from geophi_tui.analysis.engine import Analysis
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.plots.boreholes import Stressed, log_of
from geophi_tui.plots.figure import Figure, Plot
from geophi_tui.project.records import Borehole, Spt
from geophi_tui.report import methods
from geophi_tui.report.blocks import Account, Block, Page, Pairs, Text, inputs_of, table_of
from geophi_tui.report.ground_values import layer_values
from geophi_tui.text.display import Display, first_few
from geophi_tui.text.units import Kind

_MOST_FOOTINGS = 4


def blow_count(test: Spt) -> str:
    return "no N" if test.n is None else f"{'≥' * test.refusal}{test.n:g}"


def _tests(analysis: Analysis, hole: Borehole) -> list[tuple[float, ShearResult]]:
    tests = (test for test in analysis.project.test if test.location == hole.id)
    return [(test.depth_m, analysis.test(test)) for test in tests if test.depth_m is not None]


def _footings(analysis: Analysis, hole: Borehole) -> list[Stressed]:
    """The first few that stand on it."""
    named = {footing.id for footing in analysis.project.footing if footing.borehole == hole.id}
    found = []
    for footing in analysis.project.footing:
        if footing.id in named or (footing.like in named and not footing.borehole):
            if here := analysis.footing(footing).assessment:
                found.append(Stressed(footing.id, here.problem.depth_m, here.stressed_to_m))
            if len(found) == _MOST_FOOTINGS:
                break
    return found


def _strength(result: ShearResult, display: Display) -> str:
    if result.su_kpa is not None:
        return f", su {display.stress(result.su_kpa)}"
    line = result.effective
    return f", c' {display.stress(line.c_kpa)}, φ' {display.angle(line.phi_deg)}" if line else ""


def log_in_words(analysis: Analysis, hole: Borehole, display: Display) -> list[Block]:
    at = partial(display.number, kind=Kind.LENGTH)
    rows = [
        (
            top,
            0,
            f"{at(top)}–{at(base)}",
            ": ".join(filter(None, (layer.soil or "No soil", layer.description))),
        )
        for top, base, layer in hole.spans
    ]
    events = [
        (t.depth_m, f"N {blow_count(t)} {'■' * round(min(max(t.n or 0, 0), 60) / 4)}")
        for t in hole.spt
    ]
    events += [(hole.water_depth_m, "▽ water, for design"), (hole.struck_m, "water struck")]
    events += [(hole.standpipe_m, "highest water in the standpipe")]
    events += [(z, f"test {r.record.id}{_strength(r, display)}") for z, r in _tests(analysis, hole)]
    events += [
        (f.top_m, f"footing {f.name}, stressing the ground to {display.length(f.base_m)}")
        for f in _footings(analysis, hole)
    ]
    rows += [(z, 1, f"  {at(z)}", text) for z, text in events if z is not None]
    return [Pairs([(label, text) for _, _, label, text in sorted(rows, key=lambda row: row[:2])])]


def _figure(analysis: Analysis, hole: Borehole, display: Display) -> Figure:
    return log_of(hole, [z for z, _ in _tests(analysis, hole)], _footings(analysis, hole), display)


def account_of_borehole(analysis: Analysis, hole: Borehole, display: Display) -> Account:
    result = analysis.borehole(hole)
    soils = [layer.soil or "no soil" for layer in hole.layer]
    order = [name for n, name in enumerate(soils) if soils[n - 1 : n] != [name]]
    water = "not seen"
    if hole.water_depth_m is not None:
        water = f"at {display.length(hole.water_depth_m)}"
    elif hole.highest_water_m is not None:
        water = f"{hole.how_water_was_seen} at {display.length(hole.highest_water_m)}"
    summary: list[Block] = [Text("No layers yet.", "dim")]
    if order:
        text = (
            f"{first_few(order, 6).replace(', ', ' / ')}; to "
            f"{display.length(result.depth_m)}; water {water}"
        )
        summary = [Text(text, "key")]
    pages = [
        Page(
            f"Log, depths in {display.unit(Kind.LENGTH)}",
            partial(log_in_words, analysis, hole, display),
        )
    ]
    if hole.layer and (ground := analysis.ground(hole)):
        pages.append(Page("Design values", lambda: [layer_values(ground, display)]))
    pages += [Page("Laboratory results", lambda: [table_of(hole.lab, display)])] * bool(hole.lab)
    return Account(
        title=hole.id,
        summary=summary,
        findings=result,
        display=display,
        inputs=lambda: [inputs_of(hole, display)],
        pages=pages,
        plots=[Plot("log", partial(_figure, analysis, hole, display))],
        method=methods.GROUND + methods.SPT,
    )
