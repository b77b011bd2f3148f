"""A project's tests and boreholes as AGS4."""

import re
from datetime import date

from geophi_tui.analysis.engine import Analysis
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.analysis.shear.specimen import SpecimenResult
from geophi_tui.analysis.shear.specimen_state import plan_area_mm2
from geophi_tui.exchange.ags.remarks import FIT_REMARK, NAME_REMARK, WARNED_REMARK
from geophi_tui.exchange.ags.shear_rows import SAMPLE_KEYS
from geophi_tui.exchange.ags.writing_ground import add_ground
from geophi_tui.exchange.ags.writing_groups import AgsExport, AgsValues, has_heading
from geophi_tui.exchange.ags.writing_keys import ExportKeys, as_ascii
from geophi_tui.exchange.tables.vocabulary import test_type_named
from geophi_tui.project.records import Project, ShearTest
from geophi_tui.project.records.shear import TEST_TYPES
from geophi_tui.text.display import Display
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import plain
from geophi_tui.version import __version__

TRANSMISSION = {
    "PROJ_ID": "Project ID",
    "TRAN_PROD": "Producer",
    "TRAN_RECV": "Recipient",
    "TRAN_STAT": "Status",
}


def transmission_defaults(project: Project, file_stem: str) -> dict[str, str]:
    known = project.project.ags or {}
    defaults = (project.project.name or file_stem, f"geophi {__version__}", "Not stated", "Draft")
    return {key: known.get(key) or value for key, value in zip(TRANSMISSION, defaults, strict=True)}


def lacking_keys(project: Project) -> list[int]:
    """List, by index, the tests with no location or depth to be filed under."""
    return [
        index
        for index, test in enumerate(project.test)
        if not (test.ags or {}).get("LOCA_ID") and (not test.location or test.depth_m is None)
    ]


def export_ags(analysis: Analysis, transmission: dict[str, str]) -> AgsExport:
    project, export = analysis.project, AgsExport()
    if missing := [project.test[index].id for index in lacking_keys(project)]:
        raise InputError(
            f"AGS files each test under its location and depth (LOCA_ID, SAMP_TOP); type both "
            f"for {', '.join(missing[:10])}{' and others' if len(missing) > 10 else ''}"
        )
    _add_transmission(export, project, transmission)
    add_ground(export, project)
    for result in analysis.tests():
        if result.errors and not result.used:
            export.leave_out(result.record.id, result.errors[0].shown(Display()))
        else:
            _add_test(export, result, project.project.ags or {})
    if not export.rows["LOCA"]:
        raise InputError("there are no tests or boreholes to write as AGS")
    return export


def _add_transmission(export: AgsExport, project: Project, details: dict[str, str]) -> None:
    if blank := [label for key, label in TRANSMISSION.items() if not details[key].strip()]:
        raise InputError(f"AGS needs: {', '.join(blank)}")
    name = (project.project.ags or {}).get("PROJ_NAME") or project.project.name
    export.add("PROJ", {"_ID": details["PROJ_ID"]}, {"_NAME": name})
    values = {key.removeprefix("TRAN"): value for key, value in details.items()}
    values |= {"_DATE": date.today().isoformat(), "_AGS": "4.1.1", "_DLIM": "|", "_RCON": "+"}
    export.add("TRAN", {"_ISNO": "1"}, values)


def _type_code(test: ShearTest) -> str:
    """Return the laboratory's own code if it still names the test's type, or else ours."""
    code = (test.ags or {}).get("TYPE", "")
    if re.fullmatch(r"\w+", code, re.ASCII) and test_type_named(code) == test.type:
        return code
    return "UNC" if test.type == "ucs" else test.type.upper()


def _remark(result: ShearResult) -> str:
    test = result.record
    parts = [f"{NAME_REMARK} {test.id}"]
    if result.effective or result.residual:
        parts.append(f"results refitted from the specimens; {FIT_REMARK} {test.fit}")
    if test.reported_c_kpa is not None:
        parts.append(f"reported c {test.reported_c_kpa:g} kPa")
    if test.reported_phi_deg is not None:
        parts.append(f"reported phi {test.reported_phi_deg:g} deg")
    details = {
        "sample": "" if test.ags else test.sample,
        "tested by": test.tested_by,
        "tested on": test.tested_on,
        "excluded specimens not listed:": sum(specimen.excluded for specimen in test.specimen),
    }
    parts += [f"{label} {value}" for label, value in details.items() if value]
    parts += [note.message for note in result.errors + result.warnings]
    # The readings are not exported, so their warning has to be.
    if concern := next((note for s in result.used if s.curve for note in s.concerns), None):
        parts.append(f"{WARNED_REMARK} {concern.message}")
    return "; ".join(parts)


def _add_test(export: AgsExport, result: ShearResult, meanings: dict[str, str]) -> None:
    test, keys = result.record, ExportKeys(result.record)
    export.remarks += [f"{test.id}: {remark}" for remark in keys.remarks]
    _add_sample(export, keys, meanings)
    parent, child = ("TRIG", "TRIT") if result.undrained else result.apparatus.ags_groups
    general = {**_general(result), **_define_codes(export, test, parent)}
    export.add(parent, keys.cells(), general, test.id)
    for specimen, number in zip(result.used, _stage_numbers(export, result, keys), strict=True):
        cells = keys.cells(specimen.record.ags)
        export.add(parent, cells, general, test.id)
        values = _state(specimen, test) | _stresses(specimen, test)
        if specimen.record.failure_mode and has_heading(child, "_MODE"):
            values["_MODE"] = mode = specimen.record.failure_mode.capitalize()
            export.define(f"{child}_MODE", mode, mode)
        export.add(child, cells | {"_TESN": number}, values, test.id)
    if result.undrained and not result.used and test.reported_su_kpa:
        export.add(child, keys.cells() | {"_TESN": "1"}, {"_CU": test.reported_su_kpa}, test.id)
    if left := len(test.specimen) - len(result.used):
        export.remarks.append(f"{test.id}: excluded or incomplete specimens left out: {left}")


def _add_sample(export: AgsExport, keys: ExportKeys, meanings: dict[str, str]) -> None:
    cells = keys.cells()
    export.add_location(keys.location, {})
    export.add("SAMP", {heading: cells[heading] for heading in SAMPLE_KEYS}, {})
    for code in filter(None, cells["SAMP_TYPE"].split("+")):
        meaning = meanings.get(f"SAMP_TYPE {code}") or f"Sample type {code} of the source file"
        export.define("SAMP_TYPE", code, meaning)


def _define_codes(export: AgsExport, test: ShearTest, group: str) -> AgsValues:
    codes = {}
    if test.condition:
        codes["_COND"] = test.condition.upper()
        export.define(f"{group}_COND", codes["_COND"], test.condition.capitalize())
    if has_heading(group, "_TYPE"):
        codes["_TYPE"] = _type_code(test)
        export.define(f"{group}_TYPE", codes["_TYPE"], TEST_TYPES[test.type])
    return codes


def _stage_numbers(export: AgsExport, result: ShearResult, keys: ExportKeys) -> list[str]:
    """Keep the imported numbers, unless two stages would have the same keys."""
    numbers = [as_ascii((s.record.ags or {}).get("TESN", str(s.number))) for s in result.used]
    specimens = [tuple(keys.cells(s.record.ags).values()) for s in result.used]
    if len(set(zip(specimens, numbers, strict=True))) == len(numbers):
        return numbers
    export.remarks.append(f"{result.record.id}: its stage numbers repeat, so they are renumbered")
    return [str(specimen.number) for specimen in result.used]


def _general(result: ShearResult) -> AgsValues:
    test, peak, residual = result.record, result.effective, result.residual
    c, phi = (peak.c_kpa, peak.phi_deg) if peak else (test.reported_c_kpa, test.reported_phi_deg)
    return {
        **dict.fromkeys(("_COH", "_PCOH"), c),
        "_PHI": phi,
        "_RCOH": residual.c_kpa if residual else test.reported_residual_c_kpa,
        "_RPHI": residual.phi_deg if residual else test.reported_residual_phi_deg,
        "_FCR": ", ".join({s.failure.criterion: None for s in result.used if s.failure}),
        "_REM": _remark(result),
        "SPEC_DESC": test.description,
        "_METH": test.standard,
    }


def _imported(keys: dict[str, str], name: str) -> float | None:
    """Return a stress that was kept from the import only to be exported."""
    return float(keys[name]) if re.fullmatch(r"\d+\.?\d*", keys.get(name, "")) else None


def _state(specimen: SpecimenResult, test: ShearTest) -> dict[str, str | float | None]:
    """Return a stage's size, state and rate, under every group's headings."""
    record, state, rate = specimen.record, specimen.state, test.rate_mm_min
    height, area = record.height_mm or test.height_mm, plan_area_mm2(record, test)
    volume = area and height and area * height
    return {
        "_SDIA": record.diameter_mm or test.diameter_mm,
        **dict.fromkeys(("_HGT", "_LEN", "_SLEN"), height),
        **dict.fromkeys(("_IMC", "_MCI"), state.water_content_pct),
        "_BDEN": state.bulk_density_mg_m3,
        "_DDEN": state.dry_density_mg_m3,
        "_IVR": state.void_ratio,
        "_SATR": state.saturation_pct,
        "_PDEN": test.specific_gravity and plain(test.specific_gravity),
        "_DISP": rate and plain(rate),
        "_RATE": rate and height and plain(100 * rate / height, 6),
        "_STRR": rate and height and plain(6000 * rate / height, 6),
        "_VERT": record.consolidation_mm and height and 100 * record.consolidation_mm / height,
        "_VOLM": record.consolidation_cm3 and volume and 1e5 * record.consolidation_cm3 / volume,
    }


def _stresses(specimen: SpecimenResult, test: ShearTest) -> dict[str, float | None]:
    imported = specimen.record.ags or {}
    if test.apparatus.has_fixed_plane:
        at_residual, residual = specimen.residual or (None, None)
        at_peak = at_residual if specimen.effective is None else specimen.effective
        return {
            "_NORM": _imported(imported, "NORM") or specimen.record.normal_kpa or at_peak,
            "_PVST": at_peak,
            "_RVST": at_residual,
            "_PEAK": specimen.strength,
            "_PDIS": specimen.travel,
            "_RES": residual,
        }
    total, pore = specimen.total, specimen.pore
    cell = None if total is None else total + specimen.back
    if specimen.effective is not None and (pore is None or cell is None):
        # Readings of q and p' alone give sigma3', which has to survive as CELL - PWPF.
        cell = specimen.effective + specimen.back if cell is None else cell
        pore = cell - specimen.effective
    return {
        "_CONP": _imported(imported, "CONP") or total,
        "_CVP": _imported(imported, "CVP"),
        "_CRP": total,
        "_CELL": total if test.type == "uu" else cell,
        "_PWPI": specimen.back,
        "_PWPF": pore,
        "_STRN": None if specimen.travel is None else 100 * specimen.travel,
        "_DEVF": specimen.strength,
        "_CU": specimen.strength and specimen.strength / 2,
    }
