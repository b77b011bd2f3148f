"""The account of a borehole: its log in words, and to scale."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

from geophi_tui.analysis.engine import Analysis
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.plots.boreholes import StressedZone, figure_of, log_of
from geophi_tui.plots.figure import Figure, Plot
from geophi_tui.plots.logs import Log
from geophi_tui.project.records import Borehole, Spt
from geophi_tui.report.accounts import methods
from geophi_tui.report.accounts.ground_values import layer_values, span_of
from geophi_tui.report.blocks import Account, Block, Page, Pairs, Text, inputs_of, table_of
from geophi_tui.text.display import Display, counted
from geophi_tui.text.units import Kind

if TYPE_CHECKING:
    from geophi_tui.analysis.footing.result import FootingResult

LENGTH = Kind.LENGTH
_MOST_FOOTINGS = 4


def _blow_count(test: Spt) -> str:
    if test.n is None:
        return "no N"
    return f">{test.n:g}" if test.refusal else f"{test.n:g}"


def _tests(analysis: Analysis, hole: Borehole) -> list[tuple[float, ShearResult]]:
    tests = (test for test in analysis.project.test if test.location == hole.id)
    return [(test.depth_m, analysis.test(test)) for test in tests if test.depth_m is not None]


def stressed_by(results: Iterable["FootingResult"], hole: Borehole) -> list[StressedZone]:
    """Return the depths that are stressed by the first few footings that stand on a hole."""
    found = (
        StressedZone(result.record.id, assessment.problem.depth_m, assessment.stressed_to_m)
        for result in results
        if result.record.borehole == hole.id and (assessment := result.assessment)
    )
    return list(islice(found, _MOST_FOOTINGS))


def _footings(analysis: Analysis, hole: Borehole) -> list[StressedZone]:
    footings = analysis.project.footing
    on_it = (each for each in footings if analysis.with_pattern(each).borehole == hole.id)
    return stressed_by(map(analysis.footing, on_it), hole)


def _strength(result: ShearResult, display: Display) -> str:
    if result.su_kpa is not None:
        return f", su {display.stress(result.su_kpa)}"
    fit = result.effective
    return f", c' {display.stress(fit.c_kpa)}, φ' {display.angle(fit.phi_deg)}" if fit else ""


def _log_in_words(analysis: Analysis, hole: Borehole) -> list[Block]:
    """List the layers and all that is in them by depth. At equal depths, the layer comes first."""
    display, rows = analysis.display, []
    for top, base, layer in hole.spans:
        words = ": ".join(filter(None, (layer.soil or "No soil", layer.description)))
        rows.append((top, span_of(top, base, display), words))
    events = [(test.depth_m, f"SPT, N {_blow_count(test)}") for test in hole.spt]
    events += [(hole.water_depth_m, "▽ water, for design"), (hole.struck_m, "water struck")]
    events += [(hole.standpipe_m, "highest water in the standpipe")]
    events += [(z, f"test {r.record.id}{_strength(r, display)}") for z, r in _tests(analysis, hole)]
    events += [
        (f.top_m, f"footing {f.name}, loading the ground to {display.length(f.base_m)}")
        for f in _footings(analysis, hole)
    ]
    rows += [(z, f"  {display.number(z, LENGTH)}", what) for z, what in events if z is not None]
    return [Pairs([(label, text) for _, label, text in sorted(rows, key=lambda row: row[0])])]


def _strength_in_brief(result: ShearResult, display: Display) -> str:
    """Give a test's own result or, where it has no specimens, the one that was reported."""
    record, reported = result.record, result.reported_only
    if su := result.su_kpa or (record.reported_su_kpa if reported else None):
        return f"su {display.stress(su, -1)}"
    phi = record.reported_phi_deg if reported else None
    phi = result.effective.phi_deg if result.effective else phi
    return "test" if phi is None else f"φ' {display.angle(phi, -1)}"


def log_with_tests(
    analysis: Analysis, hole: Borehole, footings: Sequence[StressedZone] = ()
) -> Log:
    display = analysis.display
    kinds = {soil.id: soil.kind for soil in analysis.project.soil}
    tests = [(depth, _strength_in_brief(test, display)) for depth, test in _tests(analysis, hole)]
    return log_of(hole, kinds, display, tests, "Tests", footings)


def _figure(analysis: Analysis, hole: Borehole) -> Figure:
    return figure_of(log_with_tests(analysis, hole, _footings(analysis, hole)))


def _headline(hole: Borehole, display: Display) -> Text:
    if not hole.layer:
        return Text("No layers yet.", "dim")
    end = max(base for _, base, _ in hole.spans)
    water = "No water level is given."
    if hole.water_depth_m is not None:
        water = f"Water at {display.length(hole.water_depth_m)} for design"
        water += ", which is below the end of the hole." if hole.water_depth_m > end else "."
    elif hole.highest_water_m is not None:
        water = f"Water was {hole.how_water_was_seen} at {display.length(hole.highest_water_m)}."
    return Text(f"{counted(len(hole.layer), 'layer')} to {display.length(end)}. {water}", "key")


def account_of_borehole(analysis: Analysis, hole: Borehole) -> Account:
    display, pages = analysis.display, []
    if hole.layer and (ground := analysis.ground(hole)):
        pages.append(Page("Design values", lambda: [layer_values(ground, display)]))
    title = f"Everything by depth, in {display.unit(LENGTH)}"
    pages.append(Page(title, partial(_log_in_words, analysis, hole), "log"))
    if hole.lab:
        pages.append(Page("Laboratory results", lambda: [table_of(hole.lab, display)]))
    return Account(
        title=hole.id,
        summary=[_headline(hole, display)],
        findings=analysis.borehole(hole),
        display=display,
        inputs=lambda: [inputs_of(hole, display)],
        pages=pages,
        plots=[Plot("log", partial(_figure, analysis, hole))],
        method=[methods.GROUND, methods.SPT],
    )
