"""One specimen's stresses at failure, typed or reduced from its readings."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from msgspec.structs import replace

from geophi_tui.analysis.diagnostics import Findings, Stress, note_of
from geophi_tui.analysis.shear.fixes import Fault
from geophi_tui.analysis.shear.specimen_state import (
    Loading,
    State,
    as_sheared,
    plan_area_mm2,
    span_mm,
    state_of,
)
from geophi_tui.mechanics.envelope import skempton_a
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.project.fields import fields_of
from geophi_tui.project.records import ShearTest, Specimen
from geophi_tui.project.records.shear import TEST_TYPES, UNDRAINED

if TYPE_CHECKING:
    from geophi_tui.analysis.shear.readings.failure_point import Failure
    from geophi_tui.analysis.shear.readings.reduction import Curve

_STRESSES = ("cell_kpa", "deviator_kpa", "normal_kpa", "shear_kpa")
_NOT_COMPRESSION = ("cyclic", "extension", "incomplete", "missing_input")
SQUAT_HEIGHT_RATIO = 1.75


@dataclass(eq=False)
class SpecimenResult(Findings):
    """One specimen at failure. `strength` is the deviator or peak shear stress, in kPa.

    `total` and `effective` are σ3. In a shear box `effective` is the normal stress, and `residual`
    a (normal, shear) pair. `area_mm2` is the area at the start of shear.
    """

    number: int
    record: Specimen
    strength: float | None = None
    total: float | None = None
    effective: float | None = None
    residual: tuple[float, float] | None = None
    back: float = 0.0
    pore: float | None = None
    curve: Curve | None = None
    failure: Failure | None = None
    faults: list[Fault] = field(default_factory=list)
    state: State = field(default_factory=State)
    typed_travel: float | None = None
    typed_loading: Loading | None = None
    after_consolidation: Specimen | None = None
    area_mm2: float | None = None

    @property
    def af(self) -> float | None:
        if self.pore is None or not self.strength:
            return None
        return skempton_a(self.pore, self.back, self.strength)

    @property
    def travel(self) -> float | None:
        """Axial strain as a fraction, or a shear box's displacement in mm, at failure."""
        if self.curve and self.failure:
            return self.failure.point.of(self.curve.travel)
        return self.typed_travel

    @property
    def loading(self) -> Loading | None:
        """The load at failure, or None if the stress was given and not worked out from a load."""
        if not (self.curve and self.failure):
            return self.typed_loading
        if self.curve.load is None or self.area_mm2 is None:
            return None
        at = self.failure.point.of
        corrections = {name: at(kpa) for name, kpa in self.curve.corrections.items()}
        return Loading(at(self.curve.load), self.area_mm2, corrections)

    @property
    def corrections(self) -> dict[str, float]:
        return self.loading.corrections if self.loading else {}


def warn_unused(record: Specimen | ShearTest, test_type: str, findings: Findings) -> None:
    """Report the values that are left over from another type of test."""
    for key, spec in fields_of(type(record)).items():
        if spec.only and test_type not in spec.only and getattr(record, key) is not None:
            # A stress left over suggests that the type of test is wrong.
            report = findings.warn if key in _STRESSES else findings.note
            report("unused_input", f"{spec.label} is not used in {TEST_TYPES[test_type]}")


def analyse_specimen(
    number: int, specimen: Specimen, test: ShearTest, gravity: float | None = None
) -> SpecimenResult:
    result = SpecimenResult(number, specimen)
    if not result.check(specimen):
        return result
    warn_unused(specimen, test.type, result)
    result.state = state_of(specimen, test, gravity, result)
    try:
        sheared = as_sheared(specimen, test, result)
        result.after_consolidation = None if sheared is specimen else sheared
        result.area_mm2 = plan_area_mm2(sheared, test)
        if "\n" in specimen.readings.strip():
            _from_readings(result, sheared, test)
        else:
            _from_typed(result, _with_stress_of_load(result, sheared, test), test)
    except CalculationError as error:
        result.errors.append(note_of(error))
    if result.strength is not None and not test.apparatus.has_rigid_walls:
        _check_confinement(result)
        _check_pore_pressure(result, test)
        _check_shape(result, test)
    if result.residual and result.strength and result.residual[1] > result.strength:
        result.warn("residual_above_peak", "the residual shear is above the peak")
    return result


def _with_stress_of_load(result: SpecimenResult, s: Specimen, test: ShearTest) -> Specimen:
    if s.load_n is None and s.ring_div is None:
        span = span_mm(s, test) if test.apparatus.measures_strain else 1
        result.typed_travel = s.shortening_mm / span if s.shortening_mm and span else None
        return s
    from geophi_tui.analysis.shear.peak_load import peak_of

    result.typed_loading, result.typed_travel, normal_factor = peak_of(s, test, result)
    normal = s.normal_kpa and normal_factor * s.normal_kpa
    stress = {test.apparatus.strength_key: result.typed_loading.stress_kpa}
    return replace(s, normal_kpa=normal, **stress)


def _from_typed(result: SpecimenResult, s: Specimen, test: ShearTest) -> None:
    result.residual = _typed_residual(s, test, s.normal_kpa)
    if not _has_stresses(result, s, test):
        return
    if test.apparatus.has_fixed_plane:
        result.strength, result.effective = s.shear_kpa, s.normal_kpa
        return
    result.strength = s.deviator_kpa
    if test.type == "ucs":
        result.total = 0.0
    elif s.cell_kpa is not None:
        result.back, result.pore = s.back_kpa or 0.0, s.pore_kpa
        result.total = s.cell_kpa - result.back
        if s.pore_kpa is not None:
            result.effective = s.cell_kpa - s.pore_kpa
        elif test.type == "cd":
            result.effective = result.total


def _typed_residual(
    s: Specimen, test: ShearTest, normal: float | None
) -> tuple[float, float] | None:
    if not test.apparatus.gives_residual or normal is None or s.residual_kpa is None:
        return None
    return s.residual_normal_kpa or normal, s.residual_kpa


def _has_stresses(result: SpecimenResult, s: Specimen, test: ShearTest) -> bool:
    """Report any stress that is missing, unless the specimen only records a plane angle."""
    confining, strength = test.apparatus.confining_key, test.apparatus.strength_key
    needed = [strength] if test.type in UNDRAINED else [confining, strength]
    missing = [key for key in needed if getattr(s, key) is None]
    if missing and (s.plane_deg is None or missing != needed):
        names = " or ".join(fields_of(Specimen)[key].label.lower() for key in missing)
        report = result.note if result.residual else result.warn
        report("incomplete", f"no {names}, so it is left out")
    return not missing


def _from_readings(result: SpecimenResult, specimen: Specimen, test: ShearTest) -> None:
    # These bring numpy, which a project of typed failure points never has to wait for.
    from geophi_tui.analysis.shear.readings.failure_point import find_failure, find_spike
    from geophi_tui.analysis.shear.readings.gauge_warnings import faults_of_gauges
    from geophi_tui.analysis.shear.readings.reduction import reduce_readings

    try:
        result.faults = faults_of_gauges(specimen, test)
        if specimen.later_stage:
            result.faults = [f for f in result.faults if f.code not in ("not_zeroed", "slack")]
        result.curve = curve = reduce_readings(specimen, test, result)
        result.failure = failure = find_failure(curve, specimen, test, result)
    except CalculationError as error:
        notes = result.warnings if error.code == "incomplete" else result.errors
        notes.append(note_of(error))
        if error.code in _NOT_COMPRESSION:
            result.faults = []
        _warn_of_faults(result)
        return
    if spike := find_spike(curve, failure, specimen, test):
        result.faults.append(spike)
    _warn_of_faults(result)
    _read_stresses(result, curve, failure, test)
    _warn_of_replaced_values(result, curve, failure)


def _read_stresses(result: SpecimenResult, curve: Curve, failure: Failure, test: ShearTest) -> None:
    at = failure.point.of
    result.strength, result.back = at(curve.stress), curve.back
    result.total = None if curve.cell is None else at(curve.cell) - curve.back
    result.effective = None if curve.effective is None else at(curve.effective)
    result.pore = result.record.pore_kpa
    if curve.excess_pore is not None:
        result.pore = at(curve.excess_pore) + curve.back
    if failure.residual and curve.effective is not None:
        result.residual = (failure.residual.of(curve.effective), failure.residual.of(curve.stress))
    elif result.record.residual_kpa:
        result.residual = _typed_residual(result.record, test, result.effective)


def _warn_of_replaced_values(result: SpecimenResult, curve: Curve, failure: Failure) -> None:
    replaced = ["deviator_kpa", "shear_kpa", "load_n", "ring_div", "shortening_mm"]
    if failure.residual is not None:
        replaced.append("residual_kpa")
    if curve.excess_pore is not None:
        replaced.append("pore_kpa")
    replaced += [key for key in ("cell_kpa", "normal_kpa") if key in curve.columns]
    for key in replaced:
        if getattr(result.record, key) is not None:
            label = fields_of(Specimen)[key].label.lower()
            result.warn("unused_input", f"the readings give the {label}; the typed one is not used")


def _warn_of_faults(result: SpecimenResult) -> None:
    for fault in result.faults:
        result.warn(fault.code, fault.message)


def _check_shape(result: SpecimenResult, test: ShearTest) -> None:
    height = result.record.height_mm or test.height_mm
    diameter = result.record.diameter_mm or test.diameter_mm
    if height and diameter and height < SQUAT_HEIGHT_RATIO * diameter:
        report = result.warn if height < 1.5 * diameter else result.note
        ratio = f"{height / diameter:.1f} diameters high"
        report("squat_specimen", f"only {ratio}, so the platens may add to its strength")


def _check_confinement(result: SpecimenResult) -> None:
    if result.effective is not None and result.effective <= 0:
        fact = ("the effective stress σ3' is zero or negative (", Stress(result.effective, 1))
        result.warn("effective_stress_not_positive", *fact, "); check the cell and pore pressures")
    elif result.total is not None and result.total < 0:
        result.warn("back_above_cell", "the back pressure is above the cell pressure")


def _check_pore_pressure(result: SpecimenResult, test: ShearTest) -> None:
    if test.type == "cd" and result.pore is not None and result.total is not None:
        excess = result.pore - result.back
        if result.back and abs(excess) > max(5, 0.1 * result.total):
            moved = f"a drained test, yet the pore pressure {'rose' if excess > 0 else 'fell'} by "
            result.warn("not_drained", moved, Stress(abs(excess), -1))
    if test.type == "cu" and result.back >= 50 and (result.pore or result.back) < result.back / 2:
        message = "the pore pressure is under half the back pressure; is it an excess?"
        result.warn("pore_low", message)
    if test.type == "cu" and result.effective is None:
        result.warn("no_pore", "no pore pressure, so it is left out of the effective envelope")
