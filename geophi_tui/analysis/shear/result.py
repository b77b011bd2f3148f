"""A shear test's envelopes and undrained strength."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from geophi_tui.analysis.diagnostics import Amount, Findings, Note, Stress, note_from_import
from geophi_tui.analysis.shear.envelopes import (
    Points,
    Role,
    compare_with_reported,
    fit_points,
    stray_su,
    su_differs_widely,
    why_envelope_is_poor,
    why_su_is_poor,
)
from geophi_tui.analysis.shear.fixes import Fix, looks_swapped
from geophi_tui.analysis.shear.planes import PhiSource, Plane, analyse_plane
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
    """All that a test reads of its soil. Other edits of the soil leave its result cached."""

    specific_gravity: float | None
    uniformity: float | None


@dataclass(eq=False)
class ShearResult(Findings):
    """A test's strengths. `used` are the specimens that count, and none if it has an error.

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
    def included(self) -> list[SpecimenResult]:
        return [specimen for specimen in self.specimens if not specimen.record.excluded]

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
        """The reason that the main result is poorly determined, or blank if it is not."""
        if self.undrained:
            return why_su_is_poor(self.su_values)
        main = self.effective or self.total
        return why_envelope_is_poor(main) if main else ""

    @property
    def rough(self) -> bool:
        """Whether it is so poor that its digits would mislead. A test of two well-spread specimens
        is not.
        """
        main = self.effective or self.total
        is_pair = not self.undrained and main is not None and main.n == 2
        warned = any(note.code == "poorly_determined" for note in self.warnings)
        return bool(self.poorly_determined) and (warned or not is_pair)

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
            for specimen in self.included
            for fault in specimen.faults
            if fault.fix
        ]

    @property
    def reported_only(self) -> bool:
        """Whether the reported values are all there is to go on."""
        has_strength = any(s.strength is not None for s in self.specimens)
        return not (self.errors or self.used or has_strength)

    @property
    def predicted_plane_deg(self) -> float | None:
        if self.effective is None or self.apparatus.has_fixed_plane:
            return None
        return coulomb_plane(self.effective.phi_deg)

    def on_plane(self, specimen: SpecimenResult) -> tuple[float, float] | None:
        """Return the normal and shear stress on the measured plane, or else the predicted one."""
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
    included = result.included
    result.warnings += _merge_notes({s.number: s.warnings for s in included})
    result.errors += _merge_notes({s.number: s.errors for s in included})
    if result.errors:
        return result
    _check_inputs(result, soil)
    result.used = [s for s in included if s.strength is not None or s.residual]
    if result.undrained:
        _add_su(result)
        result.doubts = result.concerns
    else:
        _add_envelopes(result)
    if not test.apparatus.has_fixed_plane:
        _add_plane(result, soil.uniformity if soil else None, logarithm)
    if end_of_hole_m is not None:
        _warn_below_hole(result, end_of_hole_m)
    return result


def _warn_below_hole(result: ShearResult, end_m: float) -> None:
    test = result.record
    ends = (f"{test.location} ends at ", Amount(end_m, Kind.LENGTH), ", above this test")
    if test.soil:
        result.note("outside_layers", *ends)
    else:
        result.warn("outside_layers", *ends, ", so no layer uses it")


def _merge_notes(notes_by_specimen: dict[int, list[Note]]) -> Iterator[Note]:
    """Yield each different note once, led by the numbers of the specimens that have it."""
    numbers: dict[Note, list[int]] = defaultdict(list)
    for number, notes in notes_by_specimen.items():
        for note in notes:
            numbers[note].append(number)
    for note, which in numbers.items():
        place = f"Specimen{'s' if len(which) > 1 else ''} {first_few(which, 8)}: "
        yield note._replace(parts=(place, *note.parts))


def _check_inputs(result: ShearResult, soil: SoilFacts | None) -> None:
    test = result.record
    warn_unused(test, test.type, result)
    if test.soil and soil is None:
        result.warn("broken_link", f"There is no soil called '{test.soil}'")
    _warn_of_unused_settings(test, result)
    _check_specimens(result)
    if looks_swapped(test):
        result.warn(
            "pore_swapped",
            "The back and pore pressures look exchanged: the one at failure is a round figure, and "
            "the one at the start is not",
        )
    result.warnings += map(note_from_import, test.doubt)


def _warn_of_unused_settings(test: ShearTest, findings: Findings) -> None:
    has_loads = any(
        s.readings or ((s.load_n or s.ring_div) and s.shortening_mm is not None)
        for s in test.specimen
    )
    for_corrections = (has_loads, "there are readings, or a load and shortening")
    conditions = {
        "failure_strain_pct": (test.failure == "strain", "the criterion is a stated strain"),
        "membrane_modulus_kpa": (test.membrane_thickness_mm, "the thickness is given"),
        "filter_load_kn_m": (test.filter_cover_pct, "the strips' cover is given"),
        "membrane_thickness_mm": for_corrections,
        "filter_cover_pct": for_corrections,
    }
    for key, (is_met, condition) in conditions.items():
        if not is_met and getattr(test, key) is not None:
            # Each but the first is a correction that the user asked for and did not get.
            report = findings.note if key == "failure_strain_pct" else findings.warn
            label = fields_of(ShearTest)[key].label
            report("unused_input", f"{label} is used only when {condition}")


def _check_specimens(result: ShearResult) -> None:
    test = result.record
    typed = [s.record for s in result.included if s.strength and not s.curve]
    if test.type != "uu" and len({s.back_kpa is None for s in typed}) > 1:
        message = "Only some specimens have a back pressure; a blank one is taken as 0"
        result.warn("no_back", message)
    reported = (test.reported_phi_deg, test.reported_su_kpa, test.reported_c_kpa, test.plane_deg)
    if test.specimen and not result.included:
        result.warn("incomplete", "Every specimen is excluded")
    elif not test.specimen and all(value is None for value in reported):
        result.warn("incomplete", "No specimens yet")


def _add_envelopes(result: ShearResult) -> None:
    test, apparatus = result.record, result.apparatus.name
    name = result.apparatus.envelope_name
    points = result.effective_points
    if len(set(points)) < len(points):
        result.warn(
            "repeated_specimen", "Some specimens have the very same stresses; are they repeats?"
        )
    result.effective = fit_points(name, points, apparatus, test.fit, result, "main")
    if result.effective:
        reported = (test.reported_c_kpa, test.reported_phi_deg)
        result.laboratory_took_no_c = compare_with_reported("", result.effective, *reported, result)
    result.doubts = result.concerns
    if result.laboratory_took_no_c:
        # That is another fit of the same points, and casts no doubt on them.
        result.doubts = [note for note in result.doubts if note.code != "differs_from_reported"]
    if test.type == "cu":
        role: Role = "aside" if points else "main"
        result.total = fit_points("total", result.total_points, apparatus, test.fit, result, role)
    residuals = [s.residual for s in result.used if s.residual]
    result.residual = fit_points("residual", residuals, apparatus, test.fit, result)
    if result.residual:
        reported = (test.reported_residual_c_kpa, test.reported_residual_phi_deg)
        compare_with_reported("Residual ", result.residual, *reported, result)


def _add_su(result: ShearResult) -> None:
    test, points = result.record, result.total_points
    if not result.su_values:
        return
    result.su_kpa = mean(result.su_values)
    if len(points) > 1 and test.type == "uu":
        # Repeats at one cell pressure are usual, and su does not depend on this envelope.
        with suppress(CalculationError):
            stresses, strengths = zip(*points, strict=True)
            result.total = fit_envelope(stresses, strengths, "triaxial", test.fit, may_fall=True)
    _check_su_scatter(result)
    reported_su = test.reported_su_kpa
    if not test.reported_phi_deg:
        reported_su = reported_su or test.reported_c_kpa
    elif result.total:
        compare_with_reported("", result.total, test.reported_c_kpa, test.reported_phi_deg, result)
    if reported_su and abs(result.su_kpa - reported_su) > max(1, 0.1 * reported_su):
        report = result.note if 0.75 * reported_su < result.su_kpa < reported_su else result.warn
        parts = "su ", Stress(result.su_kpa), " differs from the reported ", Stress(reported_su)
        report("differs_from_reported", *parts)


def _check_su_scatter(result: ShearResult) -> None:
    scattered = su_differs_widely(result.su_values)
    if stray := result.stray_specimen:
        others = [s.strength / 2 for s in result.used if s.strength and s is not stray]
        gives = (f"Specimen {stray.number} gives su ", Stress((stray.strength or 0) / 2))
        against = (", and the others ", Stress(min(others)), " to ", Stress(max(others)))
        result.warn("poor_fit", *gives, *against, ". Check it against the sheet")
    if result.total and abs(result.total.phi_deg) > FLAT_DEG:
        report = result.warn if scattered else result.note
        report(
            "not_flat",
            f"The total envelope is far from flat (φ {result.total.phi_deg:.1f}°), so su depends "
            "on the cell pressure. Check each deviator stress; or the soil may be unsaturated or "
            "fissured. The least su is ",
            Stress(min(result.su_values)),
        )
    elif scattered and not stray:
        result.warn("poor_fit", "The specimens' su values differ by more than half")


def _add_plane(result: ShearResult, uniformity: float | None, logarithm: Logarithm) -> None:
    test = result.record
    phi = None
    source: PhiSource | None = None
    if result.effective:
        phi, source = result.effective.phi_deg, "effective"
    elif result.total and not result.errors:
        phi, source = result.total.phi_deg, "total"
    elif result.reported_only and test.reported_phi_deg is not None:
        phi, source = test.reported_phi_deg, "reported"
    result.plane = analyse_plane(test, result.included, phi, source, uniformity, logarithm, result)
    # Of the plane's warnings, only this one speaks against the strength.
    result.doubts += [note for note in result.warnings if note.code == "phi_above_plane"]
    if test.type == "ucs" and result.plane and result.su_kpa and result.plane.plane_deg > 45:
        result.from_plane = unconfined_strength(2 * result.su_kpa, result.plane.plane_deg)
