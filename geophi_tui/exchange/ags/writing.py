"""A project's tests and boreholes as AGS4."""

import re
from collections.abc import Mapping
from datetime import date

from geophi_tui.analysis.engine import Analysis
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.analysis.shear.specimen import SpecimenResult
from geophi_tui.analysis.shear.specimen_state import plan_area_mm2
from geophi_tui.exchange.ags.reading import FIT_REMARK, WARNED_REMARK
from geophi_tui.exchange.ags.shear_rows import NAME_REMARK, SAMPLE_KEYS
from geophi_tui.exchange.ags.writing_ground import add_ground
from geophi_tui.exchange.ags.writing_groups import AgsExport, AgsValues
from geophi_tui.exchange.ags.writing_keys import Keys, as_ascii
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
    """The tests, by index, with no location or no depth to be filed under."""
    return [
        index
        for index, test in enumerate(project.test)
        if not (test.ags or {}).get("LOCA_ID") and (not test.location or test.depth_m is None)
    ]


def export_ags(analysis: Analysis, transmission: Mapping[str, str]) -> AgsExport:
    project, export = analysis.project, AgsExport()
    if missing := [project.test[index].id for index in lacking_keys(project)]:
        raise InputError(
            f"AGS files each test under its location and depth (LOCA_ID, SAMP_TOP); type both "
            f"for {', '.join(missing[:10])}{' and others' if len(missing) > 10 else ''}"
        )
    if blank := [TRANSMISSION[key] for key in TRANSMISSION if not transmission[key].strip()]:
        raise InputError(f"AGS needs: {', '.join(blank)}")
    known = project.project.ags or {}
    name = known.get("PROJ_NAME") or project.project.name
    export.add("PROJ", {"_ID": transmission["PROJ_ID"]}, {"_NAME": name})
    sent: AgsValues = {key[4:]: value for key, value in transmission.items() if key != "PROJ_ID"}
    fixed = {"_DATE": date.today().isoformat(), "_AGS": "4.1.1", "_DLIM": "|", "_RCON": "+"}
    export.add("TRAN", {"_ISNO": "1"}, {**sent, **fixed})
    add_ground(export, project)
    for result in analysis.tests():
        if result.errors and not result.used:
            export.remarks.append(
                f"{result.record.id} is left out: {result.errors[0].shown(Display())}"
            )
            export.incomplete = True
        else:
            _add_test(export, result, known)
    if not export.rows["LOCA"]:
        raise InputError("there are no tests or boreholes to write as AGS")
    return export


def _type_code(test: ShearTest) -> str:
    """The laboratory's own code, while it still names the test's type."""
    code = (test.ags or {}).get("TYPE", "")
    if re.fullmatch(r"\w+", code, re.ASCII) and test_type_named(code) == test.type:
        return code
    return "UNC" if test.type == "ucs" else test.type.upper()


def _remark(result: ShearResult) -> str:
    test = result.record
    parts = [f"{NAME_REMARK} {test.id}"]
    if result.effective or result.residual:
        parts.append(f"results refitted from the specimens; {FIT_REMARK} {test.fit}")
    reported = (("c", test.reported_c_kpa, "kPa"), ("phi", test.reported_phi_deg, "deg"))
    parts += [
        f"reported {name} {value:g} {unit}" for name, value, unit in reported if value is not None
    ]
    parts += [f"sample {test.sample}"] * bool(test.sample and not test.ags)
    parts += [f"tested by {test.tested_by}"] * bool(test.tested_by)
    parts += [f"tested on {test.tested_on}"] * bool(test.tested_on)
    if excluded := sum(specimen.excluded for specimen in test.specimen):
        parts.append(f"excluded specimens not listed: {excluded}")
    parts += [note.message for note in result.errors + result.warnings]
    lost = [note.message for s in result.used if s.curve for note in s.concerns]
    return "; ".join(parts + [f"{WARNED_REMARK} {lost[0]}" for _ in lost[:1]])


def _add_test(export: AgsExport, result: ShearResult, known: Mapping[str, str]) -> None:
    test = result.record
    filing = Keys(test)
    keys: AgsValues = {**filing.of(None)}
    export.remarks += [f"{test.id}: {remark}" for remark in filing.remarks]
    export.add("names", {"_ID": keys["LOCA_ID"]}, {}, filing.location)
    export.add("LOCA", {"_ID": keys["LOCA_ID"]}, {})
    sample = {heading: keys[heading] for heading in SAMPLE_KEYS}
    export.add("SAMP", sample, {})
    for code in filter(None, str(keys["SAMP_TYPE"]).split("+")):
        meaning = known.get(f"SAMP_TYPE {code}") or f"Sample type {code} of the source file"
        export.add("ABBR", {"_HDNG": "SAMP_TYPE", "_CODE": code}, {"_DESC": meaning})
    box = result.apparatus.has_fixed_plane
    parent, child = (
        ("SHBG", "SHBT") if box else ("TRIG", "TRIT") if result.undrained else ("TREG", "TRET")
    )
    general = _general(result)
    if test.condition:
        general["_COND"] = code = test.condition.upper()
        export.add("ABBR", {"_HDNG": f"{parent}_COND", "_CODE": code}, {"_DESC": code.capitalize()})
    if not box:
        general["_TYPE"] = code = _type_code(test)
        export.add(
            "ABBR", {"_HDNG": f"{parent}_TYPE", "_CODE": code}, {"_DESC": TEST_TYPES[test.type]}
        )
    export.add(parent, keys, general, test.id)
    stages: list[tuple[AgsValues, SpecimenResult]] = [
        ({**filing.of(s.record.ags)}, s) for s in result.used
    ]
    numbers = [as_ascii((s.record.ags or {}).get("TESN", str(s.number))) for _, s in stages]
    if len({(*own.values(), n) for (own, _), n in zip(stages, numbers, strict=True)}) < len(stages):
        numbers = [str(specimen.number) for _, specimen in stages]
        export.remarks.append(f"{test.id}: its stage numbers repeat, so they are renumbered")
    for (own, specimen), number in zip(stages, numbers, strict=True):
        export.add(parent, own, general, test.id)
        if (mode := specimen.record.failure_mode) and not box:
            export.add(
                "ABBR",
                {"_HDNG": f"{child}_MODE", "_CODE": mode.capitalize()},
                {"_DESC": mode.capitalize()},
            )
        export.add(child, own | {"_TESN": number}, _stage(specimen, test), test.id)
    if result.undrained and not stages and test.reported_su_kpa:
        export.add(child, keys | {"_TESN": "1"}, {"_CU": test.reported_su_kpa}, test.id)
    if left := len(test.specimen) - len(stages):
        export.remarks.append(f"{test.id}: excluded or incomplete specimens left out: {left}")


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


def _imported(keys: Mapping[str, str], name: str) -> float | None:
    """A stress that is carried through, though no result rests on it."""
    return float(keys[name]) if re.fullmatch(r"\d+\.?\d*", keys.get(name, "")) else None


def _stage(specimen: SpecimenResult, test: ShearTest) -> AgsValues:
    record, imported = specimen.record, specimen.record.ags or {}
    height, rate = record.height_mm or test.height_mm, test.rate_mm_min
    area = plan_area_mm2(record, test)
    state: AgsValues = {
        **dict.fromkeys(("_IMC", "_MCI"), specimen.state.water_content_pct),
        "_BDEN": specimen.state.bulk_density_mg_m3,
        "_DDEN": specimen.state.dry_density_mg_m3,
        "_IVR": specimen.state.void_ratio,
        "_SATR": specimen.state.saturation_pct,
        "_PDEN": test.specific_gravity and plain(test.specific_gravity),
        "_MODE": record.failure_mode and record.failure_mode.capitalize(),
        "_DISP": rate and plain(rate),
        "_RATE": rate and height and plain(100 * rate / height, 6),
        "_STRR": rate and height and plain(6000 * rate / height, 6),
        "_VERT": record.consolidation_mm and height and 100 * record.consolidation_mm / height,
        "_VOLM": record.consolidation_cm3
        and area
        and height
        and 1e5 * record.consolidation_cm3 / (area * height),
    }
    if test.type == "shear_box":
        at_residual, residual = specimen.residual or (None, None)
        at_peak = at_residual if specimen.effective is None else specimen.effective
        return state | {
            "_NORM": _imported(imported, "NORM") or record.normal_kpa or at_peak,
            "_PVST": at_peak,
            "_RVST": at_residual,
            "_PEAK": specimen.strength,
            "_PDIS": specimen.travel,
            "_RES": residual,
            "_HGT": height,
        }
    total, pore = specimen.total, specimen.pore
    cell = None if total is None else total + specimen.back
    if specimen.effective is not None and (pore is None or cell is None):
        # Readings of q and p' alone give sigma3', which has to survive as CELL - PWPF.
        cell = specimen.effective + specimen.back if cell is None else cell
        pore = cell - specimen.effective
    return state | {
        "_SDIA": specimen.record.diameter_mm or test.diameter_mm,
        **dict.fromkeys(("_LEN", "_SLEN"), height),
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
