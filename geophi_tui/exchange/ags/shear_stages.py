"""One stage row of an AGS file as a specimen."""

import re
from typing import Any

from geophi_tui.exchange.ags.shear_rows import SPECIMEN_KEYS, ShearRows
from geophi_tui.exchange.ags.syntax import AgsRow
from geophi_tui.project.fields import fields_of
from geophi_tui.project.records import Specimen
from geophi_tui.project.records.shear import TestType
from geophi_tui.text.numbers import plain
from geophi_tui.text.units import Kind

_FIELDS = fields_of(Specimen)
DETAILS: dict[str, tuple[str, ...]] = {
    "water_content_pct": ("_IMC", "_MCI", "_IWC", "_MC"),
    "bulk_density_mg_m3": ("_BDEN",),
    "dry_density_mg_m3": ("_DDEN",),
}


def specimen_of(entry: ShearRows, row: AgsRow, test_type: TestType) -> Specimen | None:
    keys = {"TESN": row.get("_TESN")}
    if test_type == "shear_box" or entry.parts:
        keys |= {heading: row.get(heading) for heading in SPECIMEN_KEYS}
    sizes: dict[str, tuple[str, ...]] = {"height_mm": ("_HGT",)}
    if test_type == "shear_box":
        stresses = _box(entry, row, keys)
    else:
        stresses = _triaxial(entry, row, test_type, keys)
        sizes = {"diameter_mm": ("_SDIA", "_DIA"), "height_mm": ("_LEN", "_SLEN")}
    if not any(stresses.values()):
        return None
    others = {
        key: entry.detail(row, _FIELDS[key], *names) for key, names in (sizes | DETAILS).items()
    }
    values: dict[str, Any] = stresses | others
    return Specimen(ags={key: value for key, value in keys.items() if value}, **values)


def _box(entry: ShearRows, row: AgsRow, keys: dict[str, str]) -> dict[str, float | None]:
    """SHBT_PVST and SHBT_RVST are the normal stress at the peak and at the residual."""
    applied = entry.number(row, "_NORM")

    def acting(heading: str) -> float | None:
        stress = entry.optional(row, heading, Kind.STRESS)
        if stress and applied and not 0.5 <= stress / applied <= 2:
            entry.doubt("normal_differs", f"SHBT{heading} is far from SHBT_NORM; SHBT_NORM is used")
            return None
        return stress or None

    normal, residual = acting("_PVST") or applied, entry.optional(row, "_RES", Kind.STRESS) or None
    if applied is not None and normal != applied:
        keys["NORM"] = plain(applied)
    at_residual = acting("_RVST") if residual else None
    return {
        "normal_kpa": normal,
        "shear_kpa": entry.number(row, "_PEAK") or None,
        "residual_kpa": residual,
        "residual_normal_kpa": None if at_residual == normal else at_residual,
    }


def _consolidation(
    entry: ShearRows, row: AgsRow, known: bool, keys: dict[str, str]
) -> float | None:
    """σ3' before shear. After anisotropic consolidation TRET_CONP is a mean or vertical stress."""
    stated, radial = entry.number(row, "_CONP"), entry.number(row, "_CRP")
    vertical = entry.optional(row, "_CVP", Kind.STRESS)
    anisotropic = re.match("C(A|K[0O])", entry.text("_TYPE").upper()) or vertical not in (
        None,
        stated,
    )
    if radial is None and not anisotropic:
        return stated
    if radial not in (None, stated) or vertical not in (None, stated):
        keys |= {
            name: plain(v) for name, v in (("CONP", stated), ("CVP", vertical)) if v is not None
        }
    if radial is None and stated is not None and not known:
        entry.doubt("anisotropic", "Consolidation was anisotropic, and TRET_CONP is taken as σ3'")
        return stated
    return radial


def _triaxial(
    entry: ShearRows, row: AgsRow, test_type: TestType, keys: dict[str, str]
) -> dict[str, float | None]:
    deviator = entry.number(row, "_UCS" if row.group == "LUCT" else "_DEVF") or None
    if deviator is None and (su := entry.number(row, "_CU")):
        deviator = 2 * su
        entry.remark(f"with no {row.group}_DEVF, the deviator stress is twice {row.group}_CU")
    cell, pore = entry.number(row, "_CELL"), entry.number(row, "_PWPF")
    if test_type == "ucs":
        return {"deviator_kpa": deviator, "cell_kpa": cell or None}
    start = entry.number(row, "_PWPI")
    back = entry.number(row, "_BACK") if start is None else start
    consolidation = _consolidation(entry, row, cell is not None and back is not None, keys)
    if consolidation is not None and cell is None:
        cell = consolidation + (back or 0)
        entry.remark("no cell pressure is given, so CONP plus any back pressure is used")
    elif consolidation is not None and cell is not None:
        implied = float(plain(cell - consolidation))
        settles = back is None or (test_type == "cd" and pore is None)
        if back is not None and abs(implied - back) > max(10, 0.25 * consolidation):
            used = "CONP is" if settles else "CELL and PWPF are"
            entry.doubt(
                "pressures_disagree",
                f"CONP is not the cell pressure minus the back pressure; {used} used",
            )
        back = implied if settles else back
    if test_type == "cd" and cell is not None and back is None and pore is None:
        entry.doubt(
            "cell_as_effective",
            "No back or pore pressure is given, so the cell pressure is taken as effective",
        )
    return {"cell_kpa": cell, "back_kpa": back, "pore_kpa": pore, "deviator_kpa": deviator}
