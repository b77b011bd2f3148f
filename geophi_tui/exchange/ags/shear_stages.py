"""One stage row of an AGS file as a specimen."""

import re
from typing import Any

from geophi_tui.exchange.ags.shear_rows import SPECIMEN_KEYS, ShearRows
from geophi_tui.exchange.ags.syntax import AgsRow
from geophi_tui.project.fields import fields_of
from geophi_tui.project.records import Specimen
from geophi_tui.project.records.apparatus import apparatus_of
from geophi_tui.project.records.shear import TestType
from geophi_tui.text.numbers import plain

_FIELDS = fields_of(Specimen)
_BOX_SIZES = {"height_mm": ("_HGT",)}
_CYLINDER_SIZES = {"diameter_mm": ("_SDIA", "_DIA"), "height_mm": ("_LEN", "_SLEN")}
STATE_HEADINGS = {
    "water_content_pct": ("_IMC", "_MCI", "_IWC", "_MC"),
    "bulk_density_mg_m3": ("_BDEN",),
    "dry_density_mg_m3": ("_DDEN",),
}


def specimen_of(entry: ShearRows, row: AgsRow, test_type: TestType) -> Specimen | None:
    """Read a specimen, or None if it has no stresses. `keys` gathers what only an export needs."""
    keys = {"TESN": row.get("_TESN")}
    on_a_plane = apparatus_of(test_type).has_fixed_plane
    if on_a_plane or entry.joined_from:
        keys |= {heading: row.get(heading) for heading in SPECIMEN_KEYS}
    if on_a_plane:
        values = _plane_stresses(entry, row, keys)
    else:
        values = _principal_stresses(entry, row, test_type, keys)
    if not any(values.values()):
        return None
    sizes = _BOX_SIZES if on_a_plane else _CYLINDER_SIZES
    for key, headings in (sizes | STATE_HEADINGS).items():
        values[key] = entry.detail(row, _FIELDS[key], *headings)
    return Specimen(ags={key: value for key, value in keys.items() if value}, **values)


def _plane_stresses(entry: ShearRows, row: AgsRow, keys: dict[str, str]) -> dict[str, Any]:
    """Read a shear box stage. PVST and RVST are the normal stress at the peak and residual."""
    applied = entry.number(row, "_NORM")

    def acting(heading: str) -> float | None:
        stress = entry.optional(row, heading)
        if stress and applied and not 0.5 <= stress / applied <= 2:
            entry.doubt("normal_differs", f"SHBT{heading} is far from SHBT_NORM; SHBT_NORM is used")
            return None
        return stress or None

    normal, residual = acting("_PVST") or applied, entry.optional(row, "_RES") or None
    if applied is not None and normal != applied:
        keys["NORM"] = plain(applied)
    at_residual = acting("_RVST") if residual else None
    return {
        "normal_kpa": normal,
        "shear_kpa": entry.number(row, "_PEAK") or None,
        "residual_kpa": residual,
        "residual_normal_kpa": None if at_residual == normal else at_residual,
    }


def _principal_stresses(
    entry: ShearRows, row: AgsRow, test_type: TestType, keys: dict[str, str]
) -> dict[str, Any]:
    deviator = _deviator(entry, row)
    cell, pore = entry.number(row, "_CELL"), entry.number(row, "_PWPF")
    if test_type == "ucs":
        return {"deviator_kpa": deviator, "cell_kpa": cell or None}
    if (back := entry.number(row, "_PWPI")) is None:
        back = entry.number(row, "_BACK")
    consolidation = _consolidation(entry, row, keys, needed=cell is None or back is None)
    drained_with_no_pore = test_type == "cd" and pore is None
    if consolidation is not None and cell is None:
        cell = consolidation + (back or 0)
        entry.remark("no cell pressure is given, so CONP plus any back pressure is used")
    elif consolidation is not None and cell is not None:
        back = _back_pressure(entry, cell, back, consolidation, drained_with_no_pore)
    if drained_with_no_pore and cell is not None and back is None:
        message = "No back or pore pressure is given, so the cell pressure is taken as effective"
        entry.doubt("cell_as_effective", message)
    return {"cell_kpa": cell, "back_kpa": back, "pore_kpa": pore, "deviator_kpa": deviator}


def _back_pressure(
    entry: ShearRows, cell: float, stated: float | None, consolidation: float, prefer_implied: bool
) -> float:
    implied = float(plain(cell - consolidation))
    if stated is not None and abs(implied - stated) > max(10, 0.25 * consolidation):
        used = "CONP is" if prefer_implied else "CELL and PWPF are"
        message = f"CONP is not the cell pressure minus the back pressure; {used} used"
        entry.doubt("pressures_disagree", message)
    return implied if stated is None or prefer_implied else stated


def _deviator(entry: ShearRows, row: AgsRow) -> float | None:
    deviator = entry.number(row, "_UCS" if row.group == "LUCT" else "_DEVF") or None
    if deviator is None and (su := entry.number(row, "_CU")):
        entry.remark(f"with no {row.group}_DEVF, the deviator stress is twice {row.group}_CU")
        return 2 * su
    return deviator


def _consolidation(
    entry: ShearRows, row: AgsRow, keys: dict[str, str], needed: bool
) -> float | None:
    """Return σ3' before shear. If it was anisotropic, TRET_CONP is a mean or vertical stress."""
    stated, radial = entry.number(row, "_CONP"), entry.number(row, "_CRP")
    vertical = entry.optional(row, "_CVP")
    unequal = radial not in (None, stated) or vertical not in (None, stated)
    if unequal:
        keys |= {k: plain(v) for k, v in (("CONP", stated), ("CVP", vertical)) if v is not None}
    if radial is not None:
        return radial
    if not (unequal or re.match("C(A|K[0O])", entry.general("_TYPE").upper())):
        return stated
    if stated is None or not needed:
        return None
    entry.doubt("anisotropic", "Consolidation was anisotropic, and TRET_CONP is taken as σ3'")
    return stated
