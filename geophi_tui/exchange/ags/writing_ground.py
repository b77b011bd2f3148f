"""A project's boreholes as AGS4: strata, SPTs, water and index results."""

from geophi_tui.exchange.ags import remarks
from geophi_tui.exchange.ags.index_tests import INDEX_HEADINGS
from geophi_tui.exchange.ags.shear_rows import SAMPLE_KEYS
from geophi_tui.exchange.ags.writing_groups import AgsExport, AgsValues
from geophi_tui.exchange.ags.writing_keys import as_ascii
from geophi_tui.project.fields import filled_fields
from geophi_tui.project.records import Borehole, LabResult, Project, Soil
from geophi_tui.text.display import first_few
from geophi_tui.text.numbers import plain

_HoleKey = dict[str, str]


def add_ground(export: AgsExport, project: Project) -> None:
    soils = {soil.id: soil for soil in project.soil}
    for hole in project.borehole:
        if hole.id.strip() and not export.has("LOCA", {"_ID": as_ascii(hole.id)}):
            _add_hole(export, hole, soils)
        else:
            cause = "its name is blank, or another hole has the same name"
            export.leave_out(f"The borehole '{hole.id}'", cause)
    logged = {layer.soil for hole in project.borehole for layer in hole.layer}
    typed = [s.id for s in project.soil if {f.key for f in filled_fields(s)} - {"id", "kind"}]
    if typed := [name for name in typed if name in logged]:
        names = first_few(typed, 6)
        export.remarks.append(f"the values typed on soils have no place in AGS: {names}")


def _add_hole(export: AgsExport, hole: Borehole, soils: dict[str, Soil]) -> None:
    key = {"LOCA_ID": as_ascii(hole.id)}
    export.add_location(hole.id, {"_FDEP": hole.end_m, "_REM": remarks.hole_remark(hole)})
    _add_layers(export, key, hole, soils)
    _add_spts(export, key, hole)
    _add_water(export, key, hole)
    for number, result in enumerate(hole.lab, 1):
        if result.depth_m is None:
            export.leave_out(f"Laboratory result {number} of {hole.id}", "it has no depth")
        else:
            _add_result(export, key, number, result)


def _add_layers(export: AgsExport, key: _HoleKey, hole: Borehole, soils: dict[str, Soil]) -> None:
    codes = {name: f"S{number}" for number, name in enumerate(soils, 1)}
    for number, (top, base, layer) in enumerate(hole.spans, 1):
        depths = {"_TOP": top if layer.top_m is None else layer.top_m, "_BASE": base}
        if layer.base_m is None or export.has("GEOL", key | depths):
            export.leave_out(f"Layer {number} of {hole.id}", "it has no base of its own")
            continue
        soil = soils.get(layer.soil)
        values = {
            "_DESC": layer.description,
            "_GEOL": codes.get(layer.soil),
            "_REM": remarks.soil_remark(layer.soil, soil.kind if soil else None),
        }
        export.add("GEOL", key | depths, values)
        if soil:
            export.define("GEOL_GEOL", codes[soil.id], soil.id)


def _add_spts(export: AgsExport, key: _HoleKey, hole: Borehole) -> None:
    """Add the SPTs, keeping the lower N of two at one depth. A refusal has blows but no N."""
    numbered = enumerate(hole.spt, 1)
    for number, test in sorted(numbered, key=lambda pair: (pair[1].depth_m or 0, pair[1].n or 0)):
        place = key | {"_TOP": test.depth_m}
        if test.depth_m is None or export.has("ISPT", place):
            export.leave_out(f"SPT {number} of {hole.id}", "it has no depth of its own")
            continue
        count = "" if test.n is None else plain(test.n)
        values: dict[str, str | float | None] = {"_MAIN": test.n, "_ERAT": test.energy_pct}
        if test.refusal:
            values["_REP"] = f">{count} (refusal)" if count else "Refusal"
        elif count:
            values |= {"_NVAL": test.n, "_REP": f"N={count}"}
        export.add("ISPT", place, values)


def _add_water(export: AgsExport, key: _HoleKey, hole: Borehole) -> None:
    if hole.struck_m is not None:
        export.add("WSTG", key | {"_DPTH": hole.struck_m}, {"_REM": remarks.HIGHEST_STRIKE})
    if hole.standpipe_m is not None:
        reading: AgsValues = {
            "_RDNG": hole.standpipe_m,
            "_UNIT": "m",
            "_REM": "The highest reading",
        }
        export.add("MONG", key | {"_ID": "1"}, {})
        export.add("MOND", key | {"MONG_ID": "1", "_TYPE": "WDEP"}, reading)
        export.define("MOND_TYPE", "WDEP", "Depth to water")


def _add_result(export: AgsExport, key: _HoleKey, number: int, result: LabResult) -> None:
    """Add a result as a sample of its own, since the laboratory's references are not kept."""
    depth = f"{result.depth_m:.2f}"
    if result.depth_m is not None and float(depth) != result.depth_m:
        depth = plain(result.depth_m)
    sample = (
        dict.fromkeys(SAMPLE_KEYS, "") | key | {"SAMP_TOP": depth, "SAMP_REF": f"index {number}"}
    )
    specimen = sample | {"SPEC_REF": "1", "SPEC_DPTH": depth}
    export.add("SAMP", sample, {})
    for group, headings in INDEX_HEADINGS.items():
        values = {heading: getattr(result, name) for name, heading in headings.items()}
        if any(value is not None for value in values.values()):
            export.add(group, specimen, values)
    if result.mv_m2_mn is not None:
        export.add("CONG", specimen, {})
        increment = {"_INCF": result.mv_stress_kpa, "_INMV": result.mv_m2_mn}
        export.add("CONS", specimen | {"_INCN": "1"}, increment)
