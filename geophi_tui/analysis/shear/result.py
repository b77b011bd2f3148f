"""A shear test's envelopes and undrained strength."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from geophi_tui.analysis.diagnostics import Amount, Findings, Note, Part, Stress, note_from_import
from geophi_tui.analysis.shear.envelopes import (
    Points,
    compare_with_reported,
    fit_points,
    stray_su,
    su_differs_widely,
    why_envelope_is_poor,
    why_su_is_poor,
)
from geophi_tui.analysis.shear.fixes import Fix, looks_swapped
from geophi_tui.analysis.shear.planes import Plane, analyse_plane
from geophi_tui.analysis.shear.specimen import SpecimenResult, analyse_specimen, warn_unused
from geophi_tui.mechanics.envelope import (
    Envelope,
    Strength,
    fit_envelope,
    stresses_on_plane,
)
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.mechanics.planes import Logarithm, coulomb_plane, unconfined_strength
from geophi_tui.mechanics.statistics import mean
from geophi_tui.project.fields import fields_of
from geophi_tui.project.records import ShearTest
from geophi_tui.project.records.apparatus import Apparatus
from geophi_tui.project.records.shear import UNDRAINED
from geophi_tui.text.display import first_few
from geophi_tui.text.units import Kind

FLAT_DEG = 5.0


class SoilFacts(NamedTuple):
    """All that a test reads of its soil, so that no other edit of the soil works it out again."""

    specific_gravity: float | None
    uniformity: float | None


@dataclass(eq=False)
class ShearResult(Findings):
    """`used` are the specimens that count: none if any input is impossible.

    `doubts` are the warnings that bear on the strength that a footing would take.
    """

    record: ShearTest
    specimens: list[SpecimenResult] = field(default_factory=list)
    used: list[SpecimenResult] = field(default_factory=list)
    effective: Envelope | None = None
    total: Envelope | None = None
    residual: Envelope | None = None
    su_kpa: float | None = None
    plane: Plane | None = None
    from_plane: Strength | None = None
    doubts: list[Note] = field(default_factory=list)
    laboratory_took_no_c: bool = False

    @property
    def apparatus(self) -> Apparatus:
        return self.record.apparatus

    @property
    def undrained(self) -> bool:
        return self.record.type in UNDRAINED

    @property
    def effective_points(self) -> Points:
        pairs = () if self.undrained else ((s.effective, s.strength) for s in self.used)
        return [(x, y) for x, y in pairs if x is not None and y is not None]

    @property
    def total_points(self) -> Points:
        pairs = ((s.total, s.strength) for s in self.used)
        return [(x, y) for x, y in pairs if x is not None and y is not None]

    @property
    def su_values(self) -> list[float]:
        return [s.strength / 2 for s in self.used if s.strength] if self.undrained else []

    @property
    def stray_specimen(self) -> SpecimenResult | None:
        """The one undrained specimen whose su is far from that of others which agree."""
        index = stray_su(self.su_values)
        return None if index is None else [s for s in self.used if s.strength][index]

    @property
    def poorly_determined(self) -> str:
        """Why the main result is not to be shown as a good one; blank if it may be."""
        if self.undrained:
            return why_su_is_poor(self.su_values)
        main = self.effective or self.total
        return why_envelope_is_poor(main) if main else ""

    @property
    def rough(self) -> bool:
        """Whether even its digits would mislead. Two specimens well apart keep theirs."""
        main = self.effective or self.total
        pair = not self.undrained and main is not None and main.n == 2
        warned = any(note.code == "poorly_determined" for note in self.warnings)
        return bool(self.poorly_determined) and (warned or not pair)

    @property
    def fixes(self) -> list[Fix]:
        """The fixes for faults in its specimens' readings."""
        return [
            replace(
                fault.fix,
                specimen=specimen.number - 1,
                words=f"Specimen {specimen.number}: {fault.fix.words}",
                problem=f"Specimen {specimen.number}: {fault.message}",
            )
            for specimen in self.specimens
            for fault in specimen.faults
            if fault.fix and not specimen.record.excluded
        ]

    @property
    def reported_only(self) -> bool:
        """Whether the reported values are all there is to go on."""
        unused = any(s.strength is not None for s in self.specimens)
        return not self.errors and not self.used and not unused

    @property
    def predicted_plane_deg(self) -> float | None:
        if self.effective is None or self.apparatus.has_fixed_plane:
            return None
        return coulomb_plane(self.effective.phi_deg)

    def on_plane(self, specimen: SpecimenResult) -> tuple[float, float] | None:
        """Normal and shear stress on the measured plane, or else the predicted one."""
        angle = specimen.record.plane_deg or self.record.plane_deg or self.predicted_plane_deg
        sigma3 = specimen.total if specimen.effective is None else specimen.effective
        if self.apparatus.has_fixed_plane or not angle or sigma3 is None or not specimen.strength:
            return None
        return stresses_on_plane(sigma3, specimen.strength, angle)


def analyse_test(
    test: ShearTest,
    soil: SoilFacts | None,
    logarithm: Logarithm,
    unique: bool,
    end_of_hole_m: float | None = None,
) -> ShearResult:
    """Work out a test. `end_of_hole_m` is given only if the test lies below the end of its hole."""
    result = ShearResult(test)
    result.check_name(test.id, unique)
    numbered = list(enumerate(test.specimen, 1))
    if not result.check(test):
        result.specimens = [SpecimenResult(*item) for item in numbered]
        return result
    gravity = test.specific_gravity or (soil.specific_gravity if soil else None)
    result.specimens = [analyse_specimen(*item, test, gravity) for item in numbered]
    _gather(result)
    if result.errors:
        return result
    _check_inputs(result, soil)
    if looks_swapped(test):
        result.warn(
            "pore_swapped",
            "The back and pore pressures look exchanged: the one at failure is a round figure, and "
            "the one at the start is not",
        )
    result.warnings += map(note_from_import, test.doubt)
    result.used = [
        s
        for s in result.specimens
        if not s.record.excluded and (s.strength is not None or s.residual)
    ]
    if result.undrained:
        _undrained(result)
        result.doubts = result.concerns
    else:
        _drained(result)
    _plane(result, soil, logarithm)
    if end_of_hole_m is not None:
        _below_its_hole(result, end_of_hole_m)
    return result


def _below_its_hole(result: ShearResult, end_m: float) -> None:
    test = result.record
    ends = (f"{test.location} ends at ", Amount(end_m, Kind.LENGTH), ", above this test")
    if test.soil:
        result.note("outside_layers", *ends)
    else:
        result.warn("outside_layers", *ends, ", so no layer uses it")


def _gather(result: ShearResult) -> None:
    """Raise the specimens' findings to the test, saying once what several share."""
    for kind in ("warnings", "errors"):
        numbers: dict[Note, list[str]] = defaultdict(list)
        for specimen in result.specimens:
            for note in () if specimen.record.excluded else getattr(specimen, kind):
                numbers[note].append(str(specimen.number))
        for note, which in numbers.items():
            place = f"Specimen{'s' if len(which) > 1 else ''} {first_few(which, 8)}: "
            getattr(result, kind).append(note._replace(parts=(place, *note.parts)))


def _check_inputs(result: ShearResult, soil: SoilFacts | None) -> None:
    test = result.record
    warn_unused(test, test.type, result)
    if test.soil and soil is None:
        result.warn("broken_link", f"There is no soil called '{test.soil}'")
    loaded = any((s.load_n or s.ring_div) and s.shortening_mm is not None for s in test.specimen)
    uncorrected = (
        not (loaded or _has_readings(test)),
        "there are readings, or a load and shortening",
    )
    idle = {
        "failure_strain_pct": (test.failure != "strain", "the criterion is a stated strain"),
        "membrane_modulus_kpa": (not test.membrane_thickness_mm, "the thickness is given"),
        "filter_load_kn_m": (not test.filter_cover_pct, "the strips' cover is given"),
        "membrane_thickness_mm": uncorrected,
        "filter_cover_pct": uncorrected,
    }
    for key, (unused, condition) in idle.items():
        if unused and getattr(test, key) is not None:
            label = fields_of(ShearTest)[key].label
            # Each but the first is a correction that the user asked for and did not get.
            say = result.note if key == "failure_strain_pct" else result.warn
            say("unused_input", f"{label} is used only when {condition}")
    typed = [s.record for s in result.specimens if s.strength and not s.curve]
    if test.type != "uu" and len({s.back_kpa is None for s in typed if not s.excluded}) > 1:
        result.warn(
            "no_back", "Only some specimens have a back pressure; a blank one is taken as 0"
        )
    if test.specimen and all(specimen.excluded for specimen in test.specimen):
        result.warn("incomplete", "Every specimen is excluded")
    reported = (test.reported_phi_deg, test.reported_su_kpa, test.reported_c_kpa, test.plane_deg)
    if not test.specimen and all(value is None for value in reported):
        result.warn("incomplete", "No specimens yet")


def _has_readings(test: ShearTest) -> bool:
    return any(specimen.readings for specimen in test.specimen)


def _drained(result: ShearResult) -> None:
    test, apparatus = result.record, result.apparatus.name
    name = result.apparatus.envelope_name
    points = result.effective_points
    if len(set(points)) < len(points):
        result.warn(
            "repeated_specimen", "Some specimens have the very same stresses; are they repeats?"
        )
    result.effective = fit_points(name, points, apparatus, test.fit, result, essential=True)
    if result.effective:
        reported = (test.reported_c_kpa, test.reported_phi_deg)
        result.laboratory_took_no_c = compare_with_reported("", result.effective, *reported, result)
    result.doubts = result.concerns
    if result.laboratory_took_no_c:
        # That is another fit of the same points, and casts no doubt on them.
        result.doubts = [note for note in result.doubts if note.code != "differs_from_reported"]
    if test.type == "cu":
        total = result.total_points
        result.total = fit_points(
            "total", total, apparatus, test.fit, result, essential=not points, aside=bool(points)
        )
    residuals = [s.residual for s in result.used if s.residual]
    result.residual = fit_points("residual", residuals, apparatus, test.fit, result)
    if result.residual:
        reported = (test.reported_residual_c_kpa, test.reported_residual_phi_deg)
        compare_with_reported("Residual ", result.residual, *reported, result)


def _undrained(result: ShearResult) -> None:
    test, points = result.record, result.total_points
    if not result.su_values:
        return
    result.su_kpa = mean(result.su_values)
    if len(points) > 1 and test.type == "uu":
        # Repeats at one cell pressure are usual, and su does not depend on this envelope.
        with suppress(CalculationError):
            stresses, strengths = zip(*points, strict=True)
            result.total = fit_envelope(stresses, strengths, "triaxial", test.fit, may_fall=True)
    least = min(result.su_values)
    scattered = su_differs_widely(result.su_values)
    if stray := result.stray_specimen:
        result.warn("poor_fit", *_about_stray(stray, result.used))
    if result.total and abs(result.total.phi_deg) > FLAT_DEG:
        (result.warn if scattered else result.note)(
            "not_flat",
            f"The total envelope is far from flat (φ {result.total.phi_deg:.1f}°), so su depends "
            "on the cell pressure. Check each deviator stress; or the soil may be unsaturated or "
            "fissured. The least su is ",
            Stress(least),
        )
    elif scattered and not stray:
        result.warn("poor_fit", "The specimens' su values differ by more than half")
    reported_su = test.reported_su_kpa
    if test.reported_phi_deg and result.total:
        compare_with_reported("", result.total, test.reported_c_kpa, test.reported_phi_deg, result)
    elif not test.reported_phi_deg:
        reported_su = reported_su or test.reported_c_kpa
    if reported_su and abs(result.su_kpa - reported_su) > max(1, 0.1 * reported_su):
        slightly_lower = 0.75 * reported_su < result.su_kpa < reported_su
        (result.note if slightly_lower else result.warn)(
            "differs_from_reported",
            *("su ", Stress(result.su_kpa), " differs from the reported ", Stress(reported_su)),
        )


def _about_stray(stray: SpecimenResult, used: list[SpecimenResult]) -> tuple[Part, ...]:
    others = [s.strength / 2 for s in used if s.strength and s is not stray]
    return (
        *(f"Specimen {stray.number} gives su ", Stress((stray.strength or 0) / 2)),
        *(", and the others ", Stress(min(others)), " to ", Stress(max(others))),
        ". Check it against the sheet",
    )


def _plane(result: ShearResult, soil: SoilFacts | None, logarithm: Logarithm) -> None:
    test = result.record
    if test.type == "shear_box":
        return
    phi, source = None, ""
    if result.effective:
        phi, source = result.effective.phi_deg, "effective"
    elif result.total and not result.errors:
        phi, source = result.total.phi_deg, "total"
    elif result.reported_only and test.reported_phi_deg is not None:
        phi, source = test.reported_phi_deg, "reported"
    uniformity = soil.uniformity if soil else None
    result.plane = analyse_plane(test, result.specimens, phi, source, uniformity, logarithm, result)
    # Of the plane's warnings, only this one speaks against the strength.
    result.doubts += [note for note in result.warnings if note.code == "phi_above_plane"]
    if test.type == "ucs" and result.plane and result.su_kpa and result.plane.plane_deg > 45:
        result.from_plane = unconfined_strength(2 * result.su_kpa, result.plane.plane_deg)
