"""What is known of a soil: each property's count and range, and where it was logged."""

from collections.abc import Sequence

from geophi_tui.analysis.ground.pooling import su_of
from geophi_tui.analysis.ground.soils import SoilResult
from geophi_tui.mechanics.statistics import mean
from geophi_tui.report.accounts.ground_values import span_of
from geophi_tui.report.blocks import Block, Column, Pairs, Table, Text
from geophi_tui.text.display import Display
from geophi_tui.text.units import Kind


def design_properties(result: SoilResult, display: Display) -> list[tuple[str, str]]:
    record, rows = result.record, []
    if weight := result.unit_weight_kn_m3:
        origin = "typed" if record.unit_weight_kn_m3 else "tested, mean"
        rows.append(("Unit weight", f"{display.quantity(weight, Kind.UNIT_WEIGHT)} ({origin})"))
    if result.mv_m2_mn and not record.compression_index:
        origin = "typed" if record.mv_m2_mn else "tested, mean"
        rows.append(("mv", f"{result.mv_m2_mn:.3g} m²/MN ({origin})"))
    return rows


def _row(name: str, kind: Kind, extra: int, values: Sequence[float], display: Display) -> list[str]:
    figures = (display.number(pick(values), kind, extra) for pick in (min, mean, max))
    return [", ".join(filter(None, (name, display.unit(kind)))), str(len(values)), *figures]


def evidence(result: SoilResult, display: Display) -> list[Block]:
    logged, tests = result.logged, result.pool.tests
    properties = [
        ("N, as measured", Kind.NUMBER, -3, [b.n for b in logged.blows if not b.refusal]),
        ("N, refusals", Kind.NUMBER, -3, [b.n for b in logged.blows if b.refusal]),
        ("φ' correlated", Kind.ANGLE, 0, [b.phi_deg for b in logged.blows if result.granular]),
        ("φ' tested", Kind.ANGLE, 0, [t.effective.phi_deg for t in tests if t.effective]),
        ("su tested", Kind.STRESS, 0, [su for t in tests if (su := su_of(t))]),
        ("Liquid limit", Kind.PERCENT, -1, logged.values("liquid_limit_pct")),
        ("Plastic limit", Kind.PERCENT, -1, logged.values("plastic_limit_pct")),
        ("Water content", Kind.PERCENT, -1, result.measured("water_content_pct")),
        ("Bulk density", Kind.DENSITY, 0, result.measured("bulk_density_mg_m3")),
        ("Void ratio", Kind.NUMBER, 0, result.measured("void_ratio")),
        ("mv, m²/MN", Kind.NUMBER, 0, logged.values("mv_m2_mn")),
    ]
    rows = [_row(*each, display) for each in properties if each[-1]]
    if not rows:
        return [Text("No test or SPT gives a value for this soil.", "dim")]
    columns = [Column("Evidence", left=True), *map(Column, ("count", "least", "mean", "most"))]
    return [Table(columns, rows)]


def layers(result: SoilResult, display: Display) -> list[Block]:
    logged = result.logged.layers
    rows = [(f"{hole} {span_of(top, base, display)}", text) for hole, top, base, text in logged]
    return [Pairs(rows)]
