"""Which plots a test has."""

from functools import partial

from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.plots.figure import Plot
from geophi_tui.plots.shear import failure_points, mohr_circles
from geophi_tui.text.display import Display


def plots_of_test(result: ShearResult, display: Display) -> list[Plot]:
    effective = Plot("mohr", partial(mohr_circles, result, display, effective=True))
    total = Plot("mohr-total", partial(mohr_circles, result, display, effective=False))
    fitted = partial(failure_points, result, display)
    if result.apparatus.has_fixed_plane:
        plots = [Plot("envelope", fitted)]
    elif result.undrained or (result.total and not result.effective_points):
        plots = [total]
    elif result.record.type == "cu":
        plots = [effective, total, Plot("s-t", fitted)]
    else:
        plots = [effective, Plot("s-t", fitted)]
    if any(specimen.curve for specimen in result.specimens):
        from geophi_tui.plots.curves import plots_of_readings

        plots += plots_of_readings(result, display)
    return plots
