"""Each result as data for programs: in SI, unrounded, and None for what does not apply."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from geophi_tui.analysis.correlation.quantities import axes_of
from geophi_tui.analysis.diagnostics import Findings
from geophi_tui.analysis.engine import Analysis
from geophi_tui.analysis.ground.layers import GroundLayer
from geophi_tui.analysis.shear.planes import PlaneSeries
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.analysis.shear.specimen import SpecimenResult
from geophi_tui.project.records import Borehole, Correlation, Footing, ShearTest, Soil
from geophi_tui.text.display import Display

if TYPE_CHECKING:
    from geophi_tui.analysis.correlation.result import FittedCurve
    from geophi_tui.analysis.footing.assessment import Assessment, Check
    from geophi_tui.analysis.footing.result import FootingResult, MethodResult

Data = dict[str, Any]

_PRESSURES = ("q_ult_gross_kpa", "q_ult_net_kpa", "q_safe_gross_kpa", "q_safe_net_kpa")
_STRENGTH = ("c_kpa", "phi_deg")
_ENVELOPE = (*_STRENGTH, "n", "through_origin", "phi_ci95_deg", "c_ci95_kpa", "stress_range_kpa")
_PLANE = (
    *("plane_deg", "phi_mohr_deg", "phi_plane_deg", "difference_deg", "phi_hazen_deg"),
    *("hazen_error_deg", "coulomb_deg", "roscoe_deg", "arthur_deg"),
)


def _take(source: object, *names: str) -> Data:
    """Return some attributes by name. They are all None if the source is None."""
    return {name: None if source is None else getattr(source, name) for name in names}


def _object(source: object, *names: str) -> Data | None:
    """Return a nested JSON object, which is null if there is no source."""
    return None if source is None else _take(source, *names)


def _optional(record: object, *names: str) -> Data:
    return {name: text or None for name, text in _take(record, *names).items()}


def _notes(findings: Findings) -> Data:
    return {
        "warnings": [_take(note, "code", "message", "level") for note in findings.warnings],
        "errors": [_take(note, "code", "message") for note in findings.errors],
    }


def _sigma1(sigma3: float | None, deviator: float | None) -> float | None:
    return None if sigma3 is None or deviator is None else sigma3 + deviator


def _specimen(specimen: SpecimenResult, test: ShearResult) -> Data:
    deviator = sigma3 = normal = shear = strain = displacement = None
    if test.apparatus.has_fixed_plane:
        shear, normal = specimen.strength, specimen.effective
    else:
        deviator, sigma3 = specimen.strength, specimen.effective
    if not test.apparatus.measures_strain:
        displacement = specimen.travel
    elif specimen.travel is not None:
        strain = 100 * specimen.travel
    plane_normal, plane_shear = test.on_plane(specimen) or (None, None)
    return {
        "number": specimen.number,
        "excluded": specimen.record.excluded,
        "deviator_kpa": deviator,
        "sigma3_kpa": specimen.total,
        "sigma1_kpa": _sigma1(specimen.total, deviator),
        "sigma3_effective_kpa": sigma3,
        "sigma1_effective_kpa": _sigma1(sigma3, deviator),
        "skempton_af": specimen.af if test.record.type != "cd" else None,
        "plane_normal_kpa": plane_normal,
        "plane_shear_kpa": plane_shear,
        "normal_kpa": normal,
        "shear_kpa": shear,
        "residual_kpa": specimen.residual and specimen.residual[1],
        "axial_strain_pct": strain,
        "displacement_mm": displacement,
        "failure": specimen.failure and specimen.failure.code,
        **_take(specimen.failure, "e50_kpa", "dilation_deg"),
        **asdict(specimen.state),
        "failure_mode": specimen.record.failure_mode,
        "corrections_kpa": specimen.corrections,
    }


def of_test(analysis: Analysis, test: ShearTest) -> Data:
    result = analysis.test(test)
    reported = (*_STRENGTH, "su_kpa", "residual_c_kpa", "residual_phi_deg")
    return {
        **_take(test, "id", "type", "depth_m", "condition"),
        **_optional(test, "location", "soil", "source", "standard", "tested_by", "description"),
        "tested_on": test.tested_on and test.tested_on.isoformat(),
        "su_kpa": result.su_kpa,
        "reported": {name: getattr(test, f"reported_{name}") for name in reported},
        "effective": _object(result.effective, *_ENVELOPE),
        "total": _object(result.total, *_ENVELOPE),
        "residual": _object(result.residual, *_ENVELOPE),
        "plane": _object(result.plane, *_PLANE),
        "predicted_plane_deg": result.predicted_plane_deg,
        "from_plane": _object(result.from_plane, *_STRENGTH),
        "specimens": [_specimen(specimen, result) for specimen in result.specimens],
        **_notes(result),
    }


def _series(series: PlaneSeries) -> Data:
    return {
        "name": series.name or None,
        "tests": [plane.test.id for plane in series.planes],
        **_take(series, "n", "hazen_n"),
        "mean_difference_deg": series.mean_deg,
        "min_difference_deg": series.min_deg,
        "max_difference_deg": series.max_deg,
        "rms_difference_deg": series.rms_deg,
        "hazen": {name: asdict(fit) for name, fit in series.hazen.items()} or None,
    }


def of_planes(analysis: Analysis, _: None) -> Data:
    study = analysis.planes()
    return {
        "hazen_log": analysis.project.project.hazen_log,
        "overall": _series(study.overall),
        "series": [_series(series) for series in study.series.values()],
    }


def of_soil(analysis: Analysis, soil: Soil) -> Data:
    result = analysis.soil(soil)
    pooled = {
        name: {
            "mean": _object(each.mean, *_ENVELOPE),
            "characteristic": _object(each.characteristic, *_STRENGTH),
            "samples": result.pool.evidence[name].samples,
        }
        for name, each in result.pool.envelopes.items()
    }
    return {
        **_take(soil, "id", "kind"),
        "typed": _take(soil, *_STRENGTH, "su_kpa"),
        **asdict(result.index),
        **_take(result, "unit_weight_kn_m3", "mv_m2_mn"),
        "left_out": [test.record.id for test in result.pool.left_out],
        "tests": [test.record.id for test in result.pool.tests],
        "triaxial": pooled.get("triaxial"),
        "shear_box": pooled.get("shear_box"),
        "su": result.pool.su and asdict(result.pool.su),
        **_notes(result),
    }


def of_borehole(analysis: Analysis, hole: Borehole) -> Data:
    return {
        **_take(hole, "id", "water_depth_m", "struck_m", "standpipe_m", "highest_water_m"),
        "layers": [
            {
                "top_m": top if layer.top_m is None else layer.top_m,
                "base_m": layer.base_m,
                "soil": layer.soil or None,
                "description": layer.description,
            }
            for top, _, layer in hole.spans
        ],
        "spt": [_take(test, "depth_m", "n", "refusal", "energy_pct") for test in hole.spt],
        **_notes(analysis.borehole(hole)),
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
        **{f"{route}_mm": m and 1000 * m for route, m in model.routes(pressure).items()},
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


def _governing(assessment: "Assessment | None") -> Data:
    check = assessment.governing if assessment else None
    return {
        "governing_check": check and check.name,
        "governing_utilisation": check and check.utilisation,
    }


def _verdict(result: "FootingResult") -> Data:
    from geophi_tui.analysis.footing.limit_states import CHECKS
    from geophi_tui.report.accounts.footing.verdicts import verdict_of

    assessment = result.assessment
    checks = assessment.checks if assessment else {}
    return {
        **_take(result, "verdict", "unchecked"),
        "verdict_text": verdict_of(result, Display()).text,
        "checks": {name: checks[name].utilisation if name in checks else None for name in CHECKS},
        **_governing(assessment),
        "governing_layer": assessment.governing_layer if assessment else None,
        "governing_term": result.governing_term,
        "cases": {name: _case(check) for name, check in checks.items()},
        "own_weight_kn": assessment.own_weight if assessment else None,
        "uplift_kn": assessment.uplift if assessment else None,
    }


def _by_method(method: "MethodResult") -> Data:
    pressures = _take(method.assessment and method.assessment.capacity, *_PRESSURES)
    return pressures | {"remark": method.remark or None} | _governing(method.assessment)


def _layer(layer: GroundLayer) -> Data:
    return {
        "soil": layer.soil.record.id if layer.soil else None,
        **_take(layer, "top_m", "base_m", "kind"),
        "values": {key: _take(value, "value", "basis") for key, value in layer.values.items()},
    }


def _combinations(result: "FootingResult") -> Data:
    assessment = result.assessment
    return {
        name: {
            "utilisation": check.utilisation,
            "q_design_gross_kpa": result.design_gross_kpa(name),
            "resistance_kn": check.resistance,
            "vertical_kn": check.effect,
            "remark": (assessment and assessment.working_of(check).remark) or None,
        }
        for name, check in result.combinations.items()
    }


def _ground(result: "FootingResult") -> Data:
    return {
        "ground": [_layer(layer) for layer in result.layers],
        "water": result.ground and _take(result.ground.water, "value", "basis"),
        "on_estimates": bool(result.estimates),
        "to_settle": [
            _take(thing.note, "code", "message") | _take(thing, "subject", "utilisation")
            for thing in result.to_settle
        ],
    }


def of_footing(analysis: Analysis, footing: Footing) -> Data:
    result = analysis.footing(footing)
    assessment = result.assessment
    capacity = assessment.capacity if assessment else None
    base = ("overburden_kpa", "effective_width_m", "effective_length_m", "effective_area_m2")
    sources = ("source", "drained_source", "undrained_source")
    return {
        **_take(result.record, "id", "method", "shape"),
        **_optional(result.record, "borehole", "like"),
        "depth_m": result.record.depth_m,
        **_verdict(result),
        "width_m": assessment.width if assessment else None,
        **_take(capacity, *_PRESSURES, "safe_load_kn", *base, "general_share"),
        "q_allowable_net_kpa": assessment.allowable_net_kpa if assessment else None,
        **_take(result, "governs", "utilisation", "utilisation_basis", "least_width_m"),
        "vertical_kn": assessment.load if assessment else None,
        "assumptions": result.assumptions,
        "strength": _object(result.strength, *_STRENGTH, "su_kpa", *sources),
        "factors": dict(capacity.factors) if capacity else None,
        "terms_kpa": dict(capacity.terms_kpa) if capacity else None,
        "methods": {name: _by_method(each) for name, each in result.methods.items()} or None,
        "design": _combinations(result) or None,
        "settlement": _settlement(assessment),
        "net_pressure_kpa": assessment.net_pressure_kpa if assessment and result.verdict else None,
        **_ground(result),
        **_notes(result),
    }


def _twice(labelled: bool, **values: tuple[str, object]) -> Data:
    """Give each value under the key that is paired with it, and then under its own name.

    The paired keys name φ or kPa, so they are null in a correlation with labels of its own.
    """
    in_sbc_terms = {key: None if labelled else value for key, value in values.values()}
    return in_sbc_terms | {name: value for name, (_, value) in values.items()}


def _fit(fit: "FittedCurve", labelled: bool) -> Data:
    estimate = fit.estimate and _twice(
        labelled,
        x=("phi_deg", fit.estimate.x),
        y=("sbc_kpa", fit.estimate.y),
        lower=("lower_kpa", fit.estimate.lower),
        upper=("upper_kpa", fit.estimate.upper),
    )
    return {
        **_take(fit.curve, "degree", "coefficients", "n", "r_fit"),
        "r_verify": fit.r_verify,
        "influential": [point.sample.id for point in fit.influential],
        **_twice(
            labelled,
            loo_rmse=("loo_rmse_kpa", fit.curve.loo_rmse),
            x_range=("phi_range_deg", fit.curve.x_range),
            turning_point=("turning_point_deg", fit.curve.turning_point),
        ),
        "estimate": estimate,
    }


def of_correlation(analysis: Analysis, correlation: Correlation) -> Data:
    result, labelled = analysis.correlation(correlation), correlation.labelled
    x, y = axes_of(correlation, Display())
    return {
        "id": correlation.id,
        "x_label": x.label,
        "y_label": y.label,
        "fits": [_fit(fit, labelled) for fit in result.fits],
        "equations": [
            {"id": scored.equation.id, **_take(scored, "r_verify", "r_fit")}
            for scored in result.equations
        ],
        "samples": [
            _take(point.sample, "id", "use")
            | _twice(labelled, x=("phi_deg", point.x), y=("sbc_kpa", point.y))
            for point in result.points.values()
        ],
        **_notes(result),
    }
