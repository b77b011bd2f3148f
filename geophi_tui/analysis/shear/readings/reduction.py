"""From a specimen's raw readings to its stress-strain curve."""

from dataclasses import dataclass, field

import numpy as np

from geophi_tui.analysis.diagnostics import Findings
from geophi_tui.analysis.shear.readings.columns import Columns, sign_of
from geophi_tui.analysis.shear.specimen_state import size_of
from geophi_tui.mechanics import curves
from geophi_tui.mechanics.arrays import Array
from geophi_tui.mechanics.errors import CalculationError, Needs, missing_input
from geophi_tui.project.records import ShearTest, Specimen
from geophi_tui.project.records.shear import FILTER_LOAD_KN_M, MEMBRANE_MODULUS_KPA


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
    reduce = _box if test.type == "shear_box" else _cylinder
    curve = reduce(columns, specimen, test, findings)
    if curves.is_cyclic(curve.travel, curve.stress):
        raise CalculationError("cyclic", "this is a cyclic test; only monotonic shear is reduced")
    if curve.stress.max() <= 0:
        raise CalculationError("incomplete", "the readings never show a load")
    if count := len(columns.incomplete):
        more = f" and {count - 1} more have" if count > 1 else " has"
        say = findings.warn if count > 0.1 * len(columns.rows) else findings.note
        say("left_out", f"reading {columns.incomplete[0] + 1}{more} a blank; left out")
    for label in columns.idle_zeros:
        findings.warn("unused_input", f"{label} is not used: the readings have no such column")
    return curve


def _need(specimen: Specimen, test: ShearTest, *keys: str) -> list[float]:
    sizes = {key: size_of(specimen, test, key) for key in keys}
    if missing := [key for key, size in sizes.items() if size is None]:
        raise missing_input("needs the specimen size", *missing)
    return [size for size in sizes.values() if size is not None]


def _missing(what: str) -> CalculationError:
    return CalculationError("missing_input", f"the readings have no column of {what}")


def _cylinder(columns: Columns, specimen: Specimen, test: ShearTest, findings: Findings) -> Curve:
    from_load = "deviator_kpa" not in columns and "sigma1_kpa" not in columns
    load = columns.load() if from_load else None
    if from_load and load is None:
        raise _missing("load, proving ring or deviator stress")
    percent = columns.get("axial_strain_pct")
    if percent is not None:
        strain = percent / 100
    elif (displacement := columns.displacement()) is not None:
        keys = ("height_mm", "diameter_mm") if from_load else ("height_mm",)
        strain = displacement / _need(specimen, test, *keys)[0]
    else:
        raise _missing("displacement or axial strain")
    cell = columns.or_constant("cell_kpa", 0.0 if test.type == "ucs" else specimen.cell_kpa)
    stress = _given_deviator(columns, cell) if load is None else load

    shortening, loading = _signs(strain, stress, columns, test)
    curve = Curve(columns, shortening * strain + 0.0, loading * stress + 0.0, cell=cell)
    if shortening < 0 or loading < 0 or columns.tension_positive:
        curve.conventions.append("compression is negative in the readings")
        if test.compression_sign == "auto":
            # Only the sign of the volume, which follows that of shortening, can be misread.
            volume = "volume_change_cm3" in columns or "volume_strain_pct" in columns
            guessed = volume and shortening < 0 and test.contraction_sign == "auto"
            say = findings.warn if guessed else findings.note
            say("sign", "compression was read as negative; set Compression sign to confirm")
    if curve.travel.max() >= 1:
        raise CalculationError("bad_readings", "the axial strain passes 100 %; check unit and zero")
    if curve.travel.max() < 0.005:
        findings.warn("small_strain", "the strain stays under 0.5 %; is it a fraction, not %?")
    curve.volume = _volume_strain(curve, specimen, test, shortening, findings)
    if load is not None:
        _correct(curve, _need(specimen, test, "diameter_mm")[0], test, findings)
    elif test.membrane_thickness_mm or test.filter_cover_pct or test.area_correction:
        findings.warn("unused_input", "its deviator stress is used as given, with no corrections")
    _confinement(curve, specimen, test, findings)
    return curve


def _given_deviator(columns: Columns, cell: Array | None) -> Array:
    if (deviator := columns.get("deviator_kpa")) is not None:
        return deviator
    sigma1 = columns.get("sigma1_kpa")
    if sigma1 is None or cell is None:
        raise missing_input(
            "the readings have no column of cell pressure, which σ1 needs", "cell_kpa"
        )
    return sigma1 - cell


def _signs(strain: Array, stress: Array, columns: Columns, test: ShearTest) -> tuple[int, int]:
    """A negative load under a positive cell pressure is extension, unless the user says not."""
    shortening, loading = sign_of(strain), sign_of(stress)
    if curves.is_cyclic(strain, stress) or test.compression_sign == "negative":
        return shortening, loading
    stresses_flipped = columns.tension_positive and "deviator_kpa" in columns
    if test.compression_sign == "positive":
        extension = shortening < 0 or loading < 0
    elif columns.tension_positive and shortening > 0:
        extension = loading < 0 or stresses_flipped
    else:
        extension = loading < 0 and not columns.tension_positive and test.type != "ucs"
    if extension:
        raise CalculationError(
            "extension",
            "this is an extension test, and only compression is reduced; if the readings count "
            "compression as negative, set Compression sign to negative",
            Needs(("compression_sign",)),
        )
    return shortening, loading


def _contraction(test: ShearTest, shortening: int) -> int:
    return {"auto": shortening, "positive": 1, "negative": -1}[test.contraction_sign]


def _volume_strain(
    curve: Curve, specimen: Specimen, test: ShearTest, shortening: int, findings: Findings
) -> Array | None:
    if (percent := curve.columns.get("volume_strain_pct")) is not None:
        volume = percent / 100
    elif (change := curve.columns.get("volume_change_cm3")) is not None:
        diameter, height = _need(specimen, test, "diameter_mm", "height_mm")
        volume = 1000 * change / (curves.circle_area(diameter) * height)
    else:
        return None
    sign = _contraction(test, shortening)
    volume = sign * volume + 0.0
    curve.conventions.append(f"loss of volume is {'positive' if sign > 0 else 'negative'}")
    if np.abs(volume).max() >= 0.5:
        raise CalculationError("bad_readings", "the volume changes by half; check unit and zero")
    moved = volume[np.abs(volume) > 2e-4]
    if test.contraction_sign == "auto" and len(moved) and moved[0] < 0:
        findings.warn("sign", "it swells from the start, which is rare; check Contraction sign")
    return volume


def _correct(curve: Curve, diameter: float, test: ShearTest, findings: Findings) -> None:
    """Turn the curve's load into deviator stress."""
    curve.load, initial = curve.stress, curves.circle_area(diameter)
    curve.stress = curves.stress_kpa(curve.load, initial)
    curve.area = np.full(len(curve.load), initial)
    if test.area_correction is not False:
        if curve.volume is None and test.type == "cd":
            findings.note("no_volume", "the area is corrected as if the volume did not change")
        volume = 0.0 if curve.volume is None else curve.volume
        curve.area = curves.corrected_area(initial, curve.travel, volume)
        curve.corrections["area"] = curves.stress_kpa(curve.load, curve.area) - curve.stress
    if test.membrane_thickness_mm:
        modulus = test.membrane_modulus_kpa or MEMBRANE_MODULUS_KPA
        curve.corrections["membrane"] = -curves.membrane_correction(
            modulus, test.membrane_thickness_mm, diameter, curve.travel
        )
    if test.filter_cover_pct:
        strip_load = FILTER_LOAD_KN_M if test.filter_load_kn_m is None else test.filter_load_kn_m
        curve.corrections["filter"] = -curves.filter_strip_correction(
            strip_load, test.filter_cover_pct / 100, diameter, curve.travel
        )
    curve.stress = curve.stress + sum(curve.corrections.values())


def _confinement(curve: Curve, specimen: Specimen, test: ShearTest, findings: Findings) -> None:
    """Fill in the cell pressure, the pore pressure and sigma3' from whichever were logged."""
    columns, back = curve.columns, specimen.back_kpa
    if curve.cell is None and (mean := columns.get("mean_total_kpa")) is not None:
        curve.cell = mean - curve.stress / 3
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
    elif specimen.pore_kpa is not None:
        if curve.cell is not None:
            curve.effective = curve.cell - specimen.pore_kpa
        findings.warn("single_pore", "the one pore pressure typed stands for every reading")
    curve.back = back or 0.0
    if pore is not None:
        curve.excess_pore = pore - curve.back
    if (given := columns.get("sigma3_effective_kpa")) is not None:
        curve.effective = given
    elif curve.cell is not None and pore is not None:
        curve.effective = curve.cell - pore
    elif (mean := columns.get("mean_effective_kpa")) is not None:
        curve.effective = mean - curve.stress / 3
    elif curve.cell is not None and curve.effective is None and test.type == "cd":
        curve.effective = curve.cell - curve.back
    if curve.cell is None and curve.effective is not None and pore is not None:
        curve.cell = curve.effective + pore
    if curve.cell is None and curve.effective is None and test.type != "uu":
        raise missing_input("needs the cell pressure", "cell_kpa")


def _box(columns: Columns, specimen: Specimen, test: ShearTest, findings: Findings) -> Curve:
    travel = columns.displacement()
    if travel is None:
        raise _missing("horizontal displacement")
    normal = columns.or_constant("normal_kpa", specimen.normal_kpa)
    if normal is None:
        raise missing_input("needs the normal stress", "normal_kpa")
    shear = columns.get("shear_kpa")
    given = columns.load() if shear is None else shear
    if given is None:
        raise _missing("shear force, proving ring or shear stress")
    curve = Curve(columns, sign_of(travel) * travel + 0.0, sign_of(given) * given + 0.0)
    curve.effective = normal
    if (vertical := columns.get("vertical_mm")) is not None:
        sign = _contraction(test, -1 if test.compression_sign == "negative" else 1)
        curve.volume = sign * vertical + 0.0
        curve.conventions.append(f"settlement is {'positive' if sign > 0 else 'negative'}")
    if shear is not None:
        if test.area_correction:
            findings.warn("unused_input", "its shear stress is used as given, with no correction")
        return curve

    side, diameter = size_of(specimen, test, "side_mm"), size_of(specimen, test, "diameter_mm")
    span = side or diameter
    if span is None or (side and diameter):
        raise missing_input("needs one box size", "side_mm", "diameter_mm", any_one=True)
    initial = span**2 if side else curves.circle_area(span)
    curve.load, curve.area = curve.stress, np.full(len(travel), initial)
    curve.stress = curves.stress_kpa(curve.load, initial)
    if test.area_correction:
        if np.abs(curve.travel).max() >= span:
            raise CalculationError("bad_readings", "the displacement is more than the box is wide")
        contact = curves.square_contact_area if side else curves.round_contact_area
        curve.area = contact(span, np.abs(curve.travel))
        curve.corrections["area"] = curves.stress_kpa(curve.load, curve.area) - curve.stress
        curve.stress = curve.stress + curve.corrections["area"]
        curve.effective = normal * initial / curve.area
    return curve
