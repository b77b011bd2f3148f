"""Comparing the friction angle from the failure plane with that from Mohr circles."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from geophi_tui.analysis.diagnostics import Findings
from geophi_tui.analysis.shear.specimen import SpecimenResult
from geophi_tui.mechanics import planes
from geophi_tui.mechanics.planes import Logarithm
from geophi_tui.mechanics.statistics import mean, root_mean_square
from geophi_tui.project.records import ShearTest, Specimen

FAR_ABOVE_PLANE_DEG = 5
"""Typing σ1 as the deviator stress adds more than this to any φ' up to 35°."""

PhiSource = Literal["effective", "total", "reported"]


@dataclass
class Plane:
    """One test's plane. `phi_hazen_deg` is φ + 3 log U, which the plane is expected to give."""

    test: ShearTest
    plane_deg: float
    phi_plane_deg: float
    phi_mohr_deg: float | None
    uniformity: float | None
    difference_deg: float | None = None
    phi_hazen_deg: float | None = None
    hazen_error_deg: float | None = None
    coulomb_deg: float | None = None
    roscoe_deg: float | None = None
    arthur_deg: float | None = None


def analyse_plane(
    test: ShearTest,
    included: Sequence[SpecimenResult],
    phi: float | None,
    source: PhiSource | None,
    uniformity: float | None,
    logarithm: Logarithm,
    findings: Findings,
) -> Plane | None:
    if (angle := _plane_angle(test, included, findings)) is None:
        return None
    if source == "total":
        findings.note("total_phi", "The plane follows effective stress, but φ here is total")
    phi_plane = planes.friction_angle_from_plane(angle)
    if uniformity is not None and not 1 <= uniformity <= 1e5:
        uniformity = None  # The soil itself reports this error.
    plane = Plane(test, angle, phi_plane, phi, uniformity)
    if phi is None:
        return plane
    if source == "effective" and 0 < phi_plane < phi - FAR_ABOVE_PLANE_DEG:
        findings.warn(
            "phi_above_plane",
            f"φ' is {phi - phi_plane:.1f}° above the φ of the failure plane; "
            "is each deviator stress σ1 - σ3, and not σ1?",
        )
    plane.difference_deg, plane.coulomb_deg = phi_plane - phi, planes.coulomb_plane(phi)
    if uniformity:
        hazen = phi + planes.HAZEN_MULTIPLIER * planes.log_uniformity(uniformity, logarithm)
        plane.phi_hazen_deg, plane.hazen_error_deg = hazen, phi_plane - hazen
    failures = [s.failure for s in included if s.failure]
    if dilations := [f.dilation_deg for f in failures if f.dilation_deg is not None]:
        plane.roscoe_deg = planes.roscoe_plane(mean(dilations))
        plane.arthur_deg = planes.arthur_plane(phi, mean(dilations))
    return plane


def _plane_angle(
    test: ShearTest, specimens: Sequence[SpecimenResult], findings: Findings
) -> float | None:
    """Check every angle. Return the test's own, or else the mean of its specimens'."""
    if test.plane_deg is not None:
        sized = next((s.record for s in specimens if s.record.diameter_mm), Specimen())
        _check_angle("The", test.plane_deg, sized, test, findings)
    angles = []
    for s in specimens:
        if s.record.plane_deg is not None:
            _check_angle(f"Specimen {s.number}: the", s.record.plane_deg, s.record, test, findings)
            angles.append(s.record.plane_deg)
    if test.plane_deg and angles:
        findings.note("two_planes", "The test's plane angle is compared, not its specimens' mean")
    return test.plane_deg or (mean(angles) if angles else None)


def _check_angle(lead: str, angle: float, s: Specimen, test: ShearTest, findings: Findings) -> None:
    diameter, height = s.diameter_mm or test.diameter_mm, s.height_mm or test.height_mm
    plane = f"{lead} plane at {angle:g}°"
    if angle <= 45:
        findings.warn("plane_too_flat", f"{plane} gives φ ≤ 0; is it measured from the horizontal?")
    elif diameter and height and angle > (limit := planes.steepest_free_plane(diameter, height)):
        message = f"{plane} is steeper than {limit:.1f}° and meets the platens"
        findings.warn("plane_hits_platens", message)


@dataclass(frozen=True)
class HazenFit:
    """The RMS error left by 3 log U, and the multiplier that fits best, for one logarithm."""

    rms_deg: float
    multiplier: float | None
    fitted_rms_deg: float | None


@dataclass(frozen=True)
class PlaneSeries:
    """Statistics of a series. `hazen` and `uncorrected_rms_deg` cover the tests that have a U."""

    name: str
    planes: tuple[Plane, ...]
    n: int
    mean_deg: float | None
    min_deg: float | None
    max_deg: float | None
    rms_deg: float | None
    hazen_n: int
    uncorrected_rms_deg: float | None
    hazen: dict[Logarithm, HazenFit]


@dataclass(frozen=True)
class PlaneStudy:
    series: dict[str, PlaneSeries]
    overall: PlaneSeries

    def named(self, name: str | None) -> PlaneSeries:
        """Return a series, which may have no planes yet, or with None all tests together."""
        return self.overall if name is None else self.series.get(name) or _summarise(name, ())


def study_planes(rows: Sequence[Plane]) -> PlaneStudy:
    groups: dict[str, list[Plane]] = defaultdict(list)
    for row in rows:
        groups[row.test.series].append(row)
    return PlaneStudy(
        {name: _summarise(name, group) for name, group in groups.items()}, _summarise("", rows)
    )


def _summarise(name: str, rows: Sequence[Plane]) -> PlaneSeries:
    compared = [(r.uniformity, r.difference_deg) for r in rows if r.difference_deg is not None]
    pairs = [(uniformity, gap) for uniformity, gap in compared if uniformity]
    differences = [gap for _, gap in compared]
    logarithms: tuple[Logarithm, ...] = ("log10", "ln") if pairs else ()
    return PlaneSeries(
        name=name,
        planes=tuple(rows),
        n=len(differences),
        mean_deg=mean(differences) if differences else None,
        min_deg=min(differences, default=None),
        max_deg=max(differences, default=None),
        rms_deg=root_mean_square(differences) if differences else None,
        hazen_n=len(pairs),
        uncorrected_rms_deg=root_mean_square([gap for _, gap in pairs]) if pairs else None,
        hazen={logarithm: _hazen_fit(pairs, logarithm) for logarithm in logarithms},
    )


def _hazen_fit(pairs: Sequence[tuple[float, float]], logarithm: Logarithm) -> HazenFit:
    logs = [planes.log_uniformity(uniformity, logarithm) for uniformity, _ in pairs]
    gaps = [gap for _, gap in pairs]

    def error(k: float) -> float:
        return root_mean_square([gap - k * log for gap, log in zip(gaps, logs, strict=True)])

    best = planes.best_multiplier(logs, gaps)
    return HazenFit(error(planes.HAZEN_MULTIPLIER), best, None if best is None else error(best))
