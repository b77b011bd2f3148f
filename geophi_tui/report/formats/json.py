"""Results as plain data for programs: SI, unrounded, and None for what does not apply."""

import math
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from geophi_tui.analysis.correlation.quantities import axes_of
from geophi_tui.analysis.diagnostics import Findings
from geophi_tui.analysis.engine import Analysis
from geophi_tui.analysis.ground.boreholes import BoreholeResult
from geophi_tui.analysis.ground.layers import GroundLayer
from geophi_tui.analysis.ground.soils import SoilResult
from geophi_tui.analysis.shear.planes import Plane, PlaneSeries
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.analysis.shear.specimen import SpecimenResult
from geophi_tui.mechanics.envelope import Envelope, Strength
from geophi_tui.project.records import Project
from geophi_tui.text.display import Display
from geophi_tui.text.progress import NamedProgress, reporting, unwatched

if TYPE_CHECKING:
    from geophi_tui.analysis.correlation.result import CorrelationResult
    from geophi_tui.analysis.footing.assessment import Assessment, Check
    from geophi_tui.analysis.footing.result import FootingResult, MethodResult

JSON_FORMAT = 1
Data = dict[str, Any]

_PRESSURES = ("q_ult_gross_kpa", "q_ult_net_kpa", "q_safe_gross_kpa", "q_safe_net_kpa")


def calculate(project: Project) -> Data:
    """Every result of a project, as `geophi calc --json` prints it."""
    return results_of(Analysis(project))


def results_of(analysis: Analysis, progress: NamedProgress = unwatched) -> Data:
    project, study = analysis.project, analysis.planes()
    footings = reporting(project.footing, progress, lambda footing: footing.id)
    data = {
        "format": JSON_FORMAT,
        "tests": [_test(result) for result in analysis.tests()],
        "planes": {
            "hazen_log": project.project.hazen_log,
            "overall": _series(study.overall),
            "series": [_series(series) for series in study.series.values()],
        },
        "soils": [_soil(analysis.soil(soil)) for soil in project.soil],
        "boreholes": [_borehole(analysis.borehole(hole)) for hole in project.borehole],
        "footings": [_footing(analysis.footing(footing)) for footing in footings],
        "correlations": [_correlation(analysis.correlation(c)) for c in project.correlation],
    }
    cleaned: Data = _finite(data)
    return cleaned


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    if value is None or isinstance(value, str | int):
        return value
    return float(value) if math.isfinite(value) else None


def _take(source: object, *names: str) -> Data:
    """Attributes under their own names; all None where there is no source."""
    return {name: None if source is None else getattr(source, name) for name in names}


def _notes(findings: Findings) -> Data:
    return {
        "warnings": [_take(note, "code", "message", "level") for note in findings.warnings],
        "errors": [{"code": note.code, "message": note.message} for note in findings.errors],
    }


def _strength(strength: Strength | None) -> Data | None:
    return _take(strength, "c_kpa", "phi_deg") if strength else None


def _envelope(envelope: Envelope | None) -> Data | None:
    names = ("n", "through_origin", "phi_ci95_deg", "c_ci95_kpa", "stress_range_kpa")
    return _take(envelope, "c_kpa", "phi_deg", *names) if envelope else None


def _plane(plane: Plane | None) -> Data | None:
    names = ("plane_deg", "phi_mohr_deg", "phi_plane_deg", "difference_deg", "phi_hazen_deg")
    more = ("hazen_error_deg", "coulomb_deg", "roscoe_deg", "arthur_deg")
    return _take(plane, *names, *more) if plane else None


def _specimen(specimen: SpecimenResult, test: ShearResult) -> Data:
    box, failure = test.apparatus.has_fixed_plane, specimen.failure
    q, effective = (None, None) if box else (specimen.strength, specimen.effective)
    on_plane = test.on_plane(specimen) or (None, None)
    return {
        "number": specimen.number,
        "excluded": specimen.record.excluded,
        "deviator_kpa": q,
        "sigma3_kpa": specimen.total,
        "sigma1_kpa": None if specimen.total is None or q is None else specimen.total + q,
        "sigma3_effective_kpa": effective,
        "sigma1_effective_kpa": None if effective is None or q is None else effective + q,
        "skempton_af": specimen.af if test.record.type != "cd" else None,
        "plane_normal_kpa": on_plane[0],
        "plane_shear_kpa": on_plane[1],
        "normal_kpa": specimen.effective if box else None,
        "shear_kpa": specimen.strength if box else None,
        "residual_kpa": specimen.residual and specimen.residual[1],
        "axial_strain_pct": None if box or specimen.travel is None else 100 * specimen.travel,
        "displacement_mm": specimen.travel if box else None,
        "failure": failure and failure.code,
        **_take(failure, "e50_kpa", "dilation_deg"),
        **asdict(specimen.state),
        "failure_mode": specimen.record.failure_mode,
        "corrections_kpa": specimen.corrections,
    }


def _test(result: ShearResult) -> Data:
    test = result.record
    reported = ("c_kpa", "phi_deg", "su_kpa", "residual_c_kpa", "residual_phi_deg")
    return {
        **_take(test, "id", "type", "depth_m", "condition"),
        **{name: getattr(test, name) or None for name in ("location", "soil", "source")},
        **{name: getattr(test, name) or None for name in ("standard", "tested_by", "description")},
        "tested_on": test.tested_on and test.tested_on.isoformat(),
        "su_kpa": result.su_kpa,
        "reported": {name: getattr(test, f"reported_{name}") for name in reported},
        **{name: _envelope(getattr(result, name)) for name in ("effective", "total", "residual")},
        "plane": _plane(result.plane),
        "predicted_plane_deg": result.predicted_plane_deg,
        "from_plane": _strength(result.from_plane),
        "specimens": [_specimen(specimen, result) for specimen in result.specimens],
        **_notes(result),
    }


def _series(series: PlaneSeries) -> Data:
    return {
        "name": series.name or None,
        "tests": [plane.test.id for plane in series.planes],
        **_take(series, "n", "hazen_n"),
        **{
            f"{n}_difference_deg": getattr(series, f"{n}_deg")
            for n in ("mean", "min", "max", "rms")
        },
        "hazen": {name: asdict(fit) for name, fit in series.hazen.items()} or None,
    }


def _soil(result: SoilResult) -> Data:
    pooled = {
        name: {
            "mean": _envelope(each.mean),
            "characteristic": _strength(each.characteristic),
            "samples": result.pool.evidence[name].samples,
        }
        for name, each in result.pool.envelopes.items()
    }
    return {
        **_take(result.record, "id", "kind"),
        "typed": _take(result.record, "c_kpa", "phi_deg", "su_kpa"),
        **asdict(result.index),
        **_take(result, "unit_weight_kn_m3", "mv_m2_mn"),
        "left_out": [test.record.id for test in result.pool.left_out],
        "tests": [test.record.id for test in result.pool.tests],
        "triaxial": pooled.get("triaxial"),
        "shear_box": pooled.get("shear_box"),
        "su": result.pool.su and asdict(result.pool.su),
        **_notes(result),
    }


def _borehole(result: BoreholeResult) -> Data:
    hole = result.record
    return {
        **_take(hole, "id", "water_depth_m", "struck_m", "standpipe_m", "highest_water_m"),
        "layers": [
            {
                "top_m": top if x.top_m is None else x.top_m,
                "base_m": x.base_m,
                "soil": x.soil or None,
                "description": x.description,
            }
            for top, _, x in hole.spans
        ],
        "spt": [_take(test, "depth_m", "n", "refusal", "energy_pct") for test in hole.spt],
        **_notes(result),
    }


def _settlement(assessment: "Assessment | None") -> Data | None:
    from geophi_tui.analysis.footing.doubts.layer_warnings import layers_without_stiffness

    if assessment is None or assessment.settlement is None:
        return None
    settles, design = assessment.settlement, assessment.design
    model, pressure = settles.model, settles.pressure_kpa
    return {
        "method": design.footing.settlement_method or "burland_burbidge",
        "net_pressure_kpa": pressure,
        **{f"{route}_mm": part and 1000 * part for route, part in model.routes(pressure).items()},
        "left_out": [layer.name for layer in layers_without_stiffness(assessment)],
        "total_mm": settles.total_mm,
        "limit_mm": design.footing.settlement_limit_mm,
        "q_limit_net_kpa": settles.limit_net_kpa,
    }


def _case(check: "Check") -> Data:
    loads = check.loads
    return {
        **_take(check, "utilisation", "effect", "resistance", "term", "case"),
        "combination": check.combination or None,
        "vertical_kn": loads.total,
        "effective_vertical_kn": loads.effective,
        "horizontal_kn": loads.horizontal,
        "moment_b_knm": loads.moment_b,
        "moment_l_knm": loads.moment_l,
        "eccentricity_b_m": loads.eccentricity_b if loads.effective > 0 else None,
        "eccentricity_l_m": loads.eccentricity_l if loads.effective > 0 else None,
    }


def _verdict(result: "FootingResult") -> Data:
    from geophi_tui.analysis.footing.limit_states import CHECKS
    from geophi_tui.report.accounts.footing.verdicts import verdict_of

    assessment = result.assessment
    checks = assessment.checks if assessment else {}
    governing = assessment.governing if assessment else None
    return {
        **_take(result, "verdict", "unchecked"),
        "verdict_text": verdict_of(result).text,
        "checks": {name: checks[name].utilisation if name in checks else None for name in CHECKS},
        "governing_check": governing and governing.name,
        "governing_utilisation": governing and governing.utilisation,
        "governing_layer": assessment.governing_layer if assessment else None,
        "governing_term": result.governing_term,
        "cases": {name: _case(check) for name, check in checks.items()},
        "own_weight_kn": assessment.own_weight if assessment else None,
        "uplift_kn": assessment.uplift if assessment else None,
    }


def _by_method(method: "MethodResult") -> Data:
    other = method.assessment
    governing = other.governing if other else None
    return {
        **_take(other.capacity if other else None, *_PRESSURES),
        "remark": method.remark or None,
        "governing_check": governing and governing.name,
        "governing_utilisation": governing and governing.utilisation,
    }


def _layer(layer: GroundLayer) -> Data:
    return {
        "soil": layer.soil.record.id if layer.soil else None,
        **_take(layer, "top_m", "base_m", "kind"),
        "values": {key: _take(value, "value", "basis") for key, value in layer.values.items()},
    }


def _footing(result: "FootingResult") -> Data:
    assessment = result.assessment
    capacity = assessment.capacity if assessment else None
    base = ("overburden_kpa", "effective_width_m", "effective_length_m", "effective_area_m2")
    sources = ("source", "drained_source", "undrained_source")
    design = {
        name: {
            "utilisation": check.utilisation,
            "q_design_gross_kpa": result.design_gross_kpa(name),
            "resistance_kn": check.resistance,
            "vertical_kn": check.effect,
            "remark": (assessment and assessment.working_of(check).remark) or None,
        }
        for name, check in result.combinations.items()
    }
    return {
        **_take(result.record, "id", "method", "shape"),
        **{name: getattr(result.record, name) or None for name in ("borehole", "like")},
        "depth_m": result.record.depth_m,
        **_verdict(result),
        "width_m": assessment.width if assessment else None,
        **_take(capacity, *_PRESSURES, "safe_load_kn", *base, "general_share"),
        "q_allowable_net_kpa": assessment.allowable_net_kpa if assessment else None,
        **_take(result, "governs", "utilisation", "utilisation_basis", "least_width_m"),
        "vertical_kn": assessment.load if assessment else None,
        "assumptions": result.assumptions,
        "strength": result.strength
        and _take(result.strength, "c_kpa", "phi_deg", "su_kpa", *sources),
        "factors": dict(capacity.factors) if capacity else None,
        "terms_kpa": dict(capacity.terms_kpa) if capacity else None,
        "methods": {name: _by_method(each) for name, each in result.methods.items()} or None,
        "design": design or None,
        "settlement": _settlement(assessment),
        "net_pressure_kpa": assessment.net_pressure_kpa if assessment and result.verdict else None,
        "ground": [_layer(layer) for layer in result.layers],
        "water": result.ground and _take(result.ground.water, "value", "basis"),
        "on_estimates": bool(result.estimates),
        "to_settle": [
            _take(thing.note, "code", "message") | _take(thing, "subject", "utilisation")
            for thing in result.to_settle
        ],
        **_notes(result),
    }


def _correlation(result: "CorrelationResult") -> Data:
    """The keys that name φ or kPa are null in a correlation with labels."""
    labelled = result.record.labelled
    x, y = axes_of(result.record, Display())

    def both(**pairs: tuple[str, Any]) -> Data:
        named = {old: None if labelled else value for old, value in pairs.values()}
        return named | {new: value for new, (_, value) in pairs.items()}

    return {
        "id": result.record.id,
        "x_label": x.label,
        "y_label": y.label,
        "fits": [
            {
                **_take(fit.curve, "degree", "coefficients", "n", "r_fit"),
                "r_verify": fit.r_verify,
                "influential": [point.sample.id for point in fit.influential],
                **both(
                    loo_rmse=("loo_rmse_kpa", fit.curve.loo_rmse),
                    x_range=("phi_range_deg", fit.curve.x_range),
                    turning_point=("turning_point_deg", fit.curve.turning_point),
                ),
                "estimate": (at := fit.estimate)
                and both(
                    x=("phi_deg", at.x),
                    y=("sbc_kpa", at.y),
                    lower=("lower_kpa", at.lower),
                    upper=("upper_kpa", at.upper),
                ),
            }
            for fit in result.fits
        ],
        "equations": [
            {"id": scored.equation.id, **_take(scored, "r_verify", "r_fit")}
            for scored in result.equations
        ],
        "samples": [
            {
                **_take(point.sample, "id", "use"),
                **both(x=("phi_deg", point.x), y=("sbc_kpa", point.y)),
            }
            for point in result.points.values()
        ],
        **_notes(result),
    }
