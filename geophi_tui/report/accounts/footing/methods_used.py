"""Which methods a footing's result rests on."""

from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.mechanics.bearing.methods import METHODS
from geophi_tui.mechanics.bearing.problem import MethodName
from geophi_tui.report.accounts import methods
from geophi_tui.report.blocks import MethodNote


def bearing_method(name: MethodName) -> MethodNote:
    method = METHODS[name]
    summary = "The general equation on the effective area, with this method's factors."
    return MethodNote(f"Bearing by {method.name}", summary, method.source)


def methods_of(result: FootingResult) -> list[MethodNote]:
    used, assessment = [bearing_method(result.record.method)], result.assessment
    if assessment is None:
        return used
    design, by_is8009 = assessment.design, result.record.by_is8009
    applies = {
        methods.LAYERS: design.layers,
        methods.CHECKS: design.loaded,
        methods.DESIGN: design.approach,
        methods.SETTLEMENT: assessment.settles,
        methods.BURLAND: not by_is8009 and any(s.sand for s in design.profile.strata),
        methods.IS8009: assessment.settles and by_is8009,
    }
    used += [method for method, holds in applies.items() if holds]
    return used + ([methods.GROUND, methods.SPT, methods.DOUBTS] if design.layers else [])
