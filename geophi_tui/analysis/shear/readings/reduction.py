"""From a specimen's raw readings to its stress-strain curve."""

from dataclasses import dataclass, field

import numpy as np

from geophi_tui.analysis.diagnostics import Findings
from geophi_tui.analysis.shear.corrections import Box, box_of, correct_cylinder
from geophi_tui.analysis.shear.readings.columns import Columns, sign_of
from geophi_tui.analysis.shear.specimen_state import size_of
from geophi_tui.mechanics import curves
from geophi_tui.mechanics.arrays import Array
from geophi_tui.mechanics.errors import CalculationError, Needs, missing_input
from geophi_tui.project.records import ShearTest, Specimen


@dataclass(eq=False)
class Curve:
    """One specimen through shear, with compression and contraction positive.

    Cylinder: `travel` is axial strain, `stress` the deviator, `volume` volumetric strain, and
    `cell` the cell pressure. Shear box: horizontal displacement in mm, shear stress, settlement in
    mm, and `effective` is the normal stress. `corrections` are kPa added to load over initial area.
    """

    columns: Columns
    travel: Array
    stress: Array
    volume: Array | None = None
    cell: Array | None = None
    effective: Array | None = None
    excess_pore: Array | None = None
    back: float = 0.0
    load: Array | None = None
    area: Array | None = None
    corrections: dict[str, Array] = field(default_factory=dict)
    conventions: list[str] = field(default_factory=list)


def reduce_readings(specimen: Specimen, test: ShearTest, findings: Findings) -> Curve:
    columns = Columns(specimen, test)
    reduce = _box if test.apparatus.has_rigid_walls else _cylinder
    curve = reduce(columns, specimen, test, findings)
    if curves.is_cyclic(curve.travel, curve.stress):
        raise CalculationError("cyclic", "this is a cyclic test; only monotonic shear is reduced")
    if curve.stress.max() <= 0:
        raise CalculationError("incomplete", "the readings never show a load")
    if count := len(columns.incomplete):
        more = f" and {count - 1} more have" if count > 1 else " has"
        report = findings.warn if count > 0.1 * len(columns.rows) else findings.note
        report("left_out", f"reading {columns.incomplete[0] + 1}{more} a blank; left out")
    for label in columns.unused_zeros:
        findings.warn("unused_input", f"{label} is not used: the readings have no such column")
    return curve


def _required_sizes(specimen: Specimen, test: ShearTest, *keys: str) -> list[float]:
    sizes = {key: size_of(specimen, test, key) for key in keys}
    if missing := [key for key, size in sizes.items() if size is None]:
        raise missing_input("needs the specimen size", *missing)
    return [size for size in sizes.values() if size is not None]


def _no_column(what: str) -> CalculationError:
    return CalculationError("missing_input", f"the readings have no column of {what}")


def _cylinder(columns: Columns, specimen: Specimen, test: ShearTest, findings: Findings) -> Curve:
    from_load = "deviator_kpa" not in columns and "sigma1_kpa" not in columns
    load = columns.load() if from_load else None
    if from_load and load is None:
        raise _no_column("load, proving ring or deviator stress")
    strain = _axial_strain(columns, specimen, test, from_load)
    cell = columns.or_constant("cell_kpa", 0.0 if test.type == "ucs" else specimen.cell_kpa)
    stress = _given_deviator(columns, cell) if load is None else load
    strain_sign, load_sign = _signs(strain, stress, columns, test)
    # Adding 0.0 turns -0.0 into 0.0.
    curve = Curve(columns, strain_sign * strain + 0.0, load_sign * stress + 0.0, cell=cell)
    if strain_sign < 0 or load_sign < 0 or columns.tension_positive:
        _report_negative_compression(curve, strain_sign, test, findings)
    if curve.travel.max() >= 1:
        raise CalculationError("bad_readings", "the axial strain passes 100 %; check unit and zero")
    if curve.travel.max() < 0.005:
        findings.warn("small_strain", "the strain stays under 0.5 %; is it a fraction, not %?")
    curve.volume = _volume_strain(curve, specimen, test, strain_sign, findings)
    _correct_deviator(curve, specimen, test, from_load, findings)
    _add_confinement(curve, specimen, test, findings)
    return curve


def _axial_strain(columns: Columns, specimen: Specimen, test: ShearTest, from_load: bool) -> Array:
    if (percent := columns.get("axial_strain_pct")) is not None:
        return percent / 100
    if (displacement := columns.displacement()) is None:
        raise _no_column("displacement or axial strain")
    # A load will need the diameter, so one error asks for both sizes.
    keys = ("height_mm", "diameter_mm") if from_load else ("height_mm",)
    return displacement / _required_sizes(specimen, test, *keys)[0]


def _report_negative_compression(
    curve: Curve, strain_sign: int, test: ShearTest, findings: Findings
) -> None:
    curve.conventions.append("compression is negative in the readings")
    if test.compression_sign == "auto":
        # Only the sign of the volume, which follows that of the strain, can be misread.
        guessed = curve.columns.has_volume and strain_sign < 0 and test.contraction_sign == "auto"
        report = findings.warn if guessed else findings.note
        report("sign", "compression was read as negative; set Compression sign to confirm")


def _given_deviator(columns: Columns, cell: Array | None) -> Array:
    if (deviator := columns.get("deviator_kpa")) is not None:
        return deviator
    sigma1 = columns.get("sigma1_kpa")
    if sigma1 is None or cell is None:
        message = "the readings have no column of cell pressure, which σ1 needs"
        raise missing_input(message, "cell_kpa")
    return sigma1 - cell


def _signs(strain: Array, stress: Array, columns: Columns, test: ShearTest) -> tuple[int, int]:
    """Return the signs of the strain and the load, or raise if the test is in extension.

    A negative load under a positive cell pressure is extension, unless the user says otherwise.
    """
    strain_sign, load_sign = sign_of(strain), sign_of(stress)
    if curves.is_cyclic(strain, stress) or test.compression_sign == "negative":
        return strain_sign, load_sign
    stresses_flipped = columns.tension_positive and "deviator_kpa" in columns
    if test.compression_sign == "positive":
        extension = strain_sign < 0 or load_sign < 0
    elif columns.tension_positive and strain_sign > 0:
        extension = load_sign < 0 or stresses_flipped
    else:
        extension = load_sign < 0 and not columns.tension_positive and test.type != "ucs"
    if extension:
        raise CalculationError(
            "extension",
            "this is an extension test, and only compression is reduced; if the readings count "
            "compression as negative, set Compression sign to negative",
            Needs(("compression_sign",)),
        )
    return strain_sign, load_sign


def _contraction_sign(test: ShearTest, strain_sign: int) -> int:
    return {"auto": strain_sign, "positive": 1, "negative": -1}[test.contraction_sign]


def _volume_strain(
    curve: Curve, specimen: Specimen, test: ShearTest, strain_sign: int, findings: Findings
) -> Array | None:
    if (percent := curve.columns.get("volume_strain_pct")) is not None:
        volume = percent / 100
    elif (change := curve.columns.get("volume_change_cm3")) is not None:
        diameter, height = _required_sizes(specimen, test, "diameter_mm", "height_mm")
        volume = 1000 * change / (curves.circle_area(diameter) * height)
    else:
        return None
    sign = _contraction_sign(test, strain_sign)
    volume = sign * volume + 0.0
    curve.conventions.append(f"loss of volume is {'positive' if sign > 0 else 'negative'}")
    if np.abs(volume).max() >= 0.5:
        raise CalculationError("bad_readings", "the volume changes by half; check unit and zero")
    moved = volume[np.abs(volume) > 2e-4]
    if test.contraction_sign == "auto" and len(moved) and moved[0] < 0:
        findings.warn("sign", "it swells from the start, which is rare; check Contraction sign")
    return volume


def _correct_deviator(
    curve: Curve, specimen: Specimen, test: ShearTest, from_load: bool, findings: Findings
) -> None:
    """Turn the load, which `curve.stress` holds until now, into a corrected deviator stress."""
    if from_load:
        (diameter,) = _required_sizes(specimen, test, "diameter_mm")
        curve.load, initial = curve.stress, curves.circle_area(diameter)
        curve.area, curve.corrections = correct_cylinder(
            curve.load, initial, diameter, curve.travel, curve.volume, test, findings
        )
        curve.stress = curves.stress_kpa(curve.load, initial) + sum(curve.corrections.values())
    elif test.membrane_thickness_mm or test.filter_cover_pct or test.area_correction:
        findings.warn("unused_input", "its deviator stress is used as given, with no corrections")


def _add_confinement(curve: Curve, specimen: Specimen, test: ShearTest, findings: Findings) -> None:
    """Fill in the cell pressure, the pore pressure and σ3' from whichever were logged."""
    if curve.cell is None and (mean := curve.columns.get("mean_total_kpa")) is not None:
        curve.cell = mean - curve.stress / 3
    pore, curve.back = _pore_and_back(curve.columns, specimen.back_kpa)
    curve.effective = _effective_sigma3(curve, pore, specimen, test)
    if pore is not None:
        curve.excess_pore = pore - curve.back
        if curve.cell is None and curve.effective is not None:
            curve.cell = curve.effective + pore
    elif specimen.pore_kpa is not None:
        findings.warn("single_pore", "the one pore pressure typed stands for every reading")
    if curve.cell is None and curve.effective is None and test.type != "uu":
        raise missing_input("needs the cell pressure", "cell_kpa")


def _pore_and_back(columns: Columns, back: float | None) -> tuple[Array | None, float]:
    if (pore := columns.get("pore_kpa")) is not None:
        back = float(pore[0]) if back is None else back
        if abs(pore[0]) < 0.2 * back:
            raise CalculationError(
                "bad_readings",
                f"the pore pressure starts at {pore[0]:g} kPa, far below the back pressure; "
                "excess pore pressure belongs in the column Excess pore pressure",
            )
    elif (excess := columns.get("excess_pore_kpa")) is not None:
        pore = excess + (back or 0.0)
    return pore, back or 0.0


def _effective_sigma3(
    curve: Curve, pore: Array | None, specimen: Specimen, test: ShearTest
) -> Array | None:
    if (given := curve.columns.get("sigma3_effective_kpa")) is not None:
        return given
    if curve.cell is not None and pore is not None:
        return curve.cell - pore
    if (mean := curve.columns.get("mean_effective_kpa")) is not None:
        return mean - curve.stress / 3
    if curve.cell is None:
        return None
    if specimen.pore_kpa is not None:
        return curve.cell - specimen.pore_kpa
    return curve.cell - curve.back if test.type == "cd" else None


def _box(columns: Columns, specimen: Specimen, test: ShearTest, findings: Findings) -> Curve:
    travel = columns.displacement()
    if travel is None:
        raise _no_column("horizontal displacement")
    normal = columns.or_constant("normal_kpa", specimen.normal_kpa)
    if normal is None:
        raise missing_input("needs the normal stress", "normal_kpa")
    shear = columns.get("shear_kpa")
    given = columns.load() if shear is None else shear
    if given is None:
        raise _no_column("shear force, proving ring or shear stress")
    curve = Curve(columns, sign_of(travel) * travel + 0.0, sign_of(given) * given + 0.0)
    curve.effective = normal
    if (vertical := columns.get("vertical_mm")) is not None:
        sign = _contraction_sign(test, -1 if test.compression_sign == "negative" else 1)
        curve.volume = sign * vertical + 0.0
        curve.conventions.append(f"settlement is {'positive' if sign > 0 else 'negative'}")
    if shear is None:
        _correct_shear(curve, normal, box_of(specimen, test), test)
    elif test.area_correction:
        findings.warn("unused_input", "its shear stress is used as given, with no correction")
    return curve


def _correct_shear(curve: Curve, normal: Array, box: Box, test: ShearTest) -> None:
    """Turn the load, which `curve.stress` holds until now, into a corrected shear stress."""
    initial = box.width**2 if box.is_square else curves.circle_area(box.width)
    curve.load, curve.area = curve.stress, np.full(len(normal), initial)
    curve.stress = curves.stress_kpa(curve.load, initial)
    if test.area_correction:
        if np.abs(curve.travel).max() >= box.width:
            raise CalculationError("bad_readings", "the displacement is more than the box is wide")
        curve.area = box.contact_area(np.abs(curve.travel))
        curve.corrections["area"] = curves.stress_kpa(curve.load, curve.area) - curve.stress
        curve.stress = curve.stress + curve.corrections["area"]
        curve.effective = normal * initial / curve.area
