"""Figures of the failure-plane study."""

from functools import partial

from geophi_tui.analysis.shear.planes import PlaneSeries
from geophi_tui.plots.figure import INK, Figure, Plot, Series, points


def _against_content(series: PlaneSeries) -> Figure:
    rows = [(row.test.series_pct, row) for row in series.planes if row.test.series_pct is not None]
    rows.sort(key=lambda item: item[0])
    drawn = []
    for label, angles, mark, colour in (
        ("Hazen", [(x, row.phi_hazen_deg) for x, row in rows], "+", 2),
        ("Mohr", [(x, row.phi_mohr_deg) for x, row in rows], "○", 1),
        ("plane", [(x, row.phi_plane_deg) for x, row in rows], "●", 0),
    ):
        dots = points(label, [(x, phi) for x, phi in angles if phi is not None], mark, colour)
        drawn += [Series("", dots.x, dots.y, "dotted", colour=colour), dots]
    return Figure(
        f"Both angles: {series.name}",
        "content (%)",
        "φ (°)",
        drawn,
        from_zero=(False, False),
        empty="Give each test its series content to plot this.",
    )


def _against_each_other(series: PlaneSeries) -> Figure:
    pairs = [(r.phi_mohr_deg, r.phi_plane_deg) for r in series.planes if r.phi_mohr_deg is not None]
    equal = Series("equal", [-90, 90], [-90, 90], "dashed", "=", INK, guide=True)
    return Figure(
        "φ plane against φ Mohr",
        "φ Mohr circles (°)",
        "φ plane (°)",
        [equal, points("tests", pairs, "●")],
        from_zero=(False, False),
        empty="No test has both a plane angle and a φ yet.",
    )


def plots_of_series(series: PlaneSeries) -> list[Plot]:
    plots = [Plot("angles", partial(_against_each_other, series))]
    if series.name and any(row.test.series_pct is not None for row in series.planes):
        plots.insert(0, Plot("content", partial(_against_content, series)))
    return plots
