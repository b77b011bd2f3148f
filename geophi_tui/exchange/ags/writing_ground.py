"""A project's boreholes as AGS4: strata, SPTs, water and index results."""

from collections.abc import Mapping

from geophi_tui.exchange.ags import remarks
from geophi_tui.exchange.ags.writing_groups import AgsExport, AgsValues
from geophi_tui.exchange.ags.writing_keys import as_ascii
from geophi_tui.project.fields import given
from geophi_tui.project.records import Borehole, LabResult, Project, Soil
from geophi_tui.text.display import first_few
from geophi_tui.text.numbers import plain

_INDEX_TESTS = {
    "LLPL": {"_LL": "liquid_limit_pct", "_PL": "plastic_limit_pct"},
    "LNMC": {"_MC": "water_content_pct"},
    "LDEN": {"_BDEN": "bulk_density_mg_m3"},
}


def add_ground(export: AgsExport, project: Project) -> None:
    soils = {soil.id: soil for soil in project.soil}
    for hole in project.borehole:
        if not hole.id.strip() or export.has("LOCA", {"_ID": as_ascii(hole.id)}):
            _leave_out(
                export,
                f"The borehole '{hole.id}'",
                "its name is blank, or another hole has the same name",
            )
            continue
        key: AgsValues = {"LOCA_ID": as_ascii(hole.id)}
        depth = hole.end_m
        export.add("names", {"_ID": key["LOCA_ID"]}, {}, hole.id)
        export.add("LOCA", {"_ID": key["LOCA_ID"]}, {"_FDEP": depth, "_REM": remarks.of_hole(hole)})
        _add_layers(export, key, hole, soils)
        _add_spts(export, key, hole)
        _add_water(export, key, hole)
        for number, result in enumerate(hole.lab, 1):
            if result.depth_m is None:
                _leave_out(export, f"Laboratory result {number} of {hole.id}", "it has no depth")
            else:
                _add_result(export, key, number, result)
    logged = {layer.soil for hole in project.borehole for layer in hole.layer}
    typed = [
        s.id for s in project.soil if s.id in logged and {f.key for f in given(s)} - {"id", "kind"}
    ]
    if typed:
        named = first_few(typed, 6)
        export.remarks.append(f"the values typed on soils have no place in AGS: {named}")


def _leave_out(export: AgsExport, what: str, cause: str) -> None:
    export.remarks.append(f"{what} is left out: {cause}")
    export.incomplete = True


def _add_layers(
    export: AgsExport, key: AgsValues, hole: Borehole, soils: Mapping[str, Soil]
) -> None:
    codes = {name: f"S{number}" for number, name in enumerate(soils, 1)}
    for number, (top, base, layer) in enumerate(hole.spans, 1):
        depths: AgsValues = {"_TOP": top if layer.top_m is None else layer.top_m, "_BASE": base}
        if layer.base_m is None or export.has("GEOL", key | depths):
            _leave_out(export, f"Layer {number} of {hole.id}", "it has no base of its own")
            continue
        soil = soils.get(layer.soil)
        values: AgsValues = {
            "_DESC": layer.description,
            "_GEOL": codes.get(layer.soil),
            "_REM": remarks.of_soil(layer.soil, soil.kind if soil else None),
        }
        export.add("GEOL", key | depths, values)
        if soil:
            export.add("ABBR", {"_HDNG": "GEOL_GEOL", "_CODE": codes[soil.id]}, {"_DESC": soil.id})


def _add_spts(export: AgsExport, key: AgsValues, hole: Borehole) -> None:
    """A refusal has no N in AGS, only its blows. Of two tests at one depth the lower is kept."""
    numbered = sorted(
        enumerate(hole.spt, 1), key=lambda pair: (pair[1].depth_m or 0, pair[1].n or 0)
    )
    for number, test in numbered:
        place = key | {"_TOP": test.depth_m}
        if test.depth_m is None or export.has("ISPT", place):
            _leave_out(export, f"SPT {number} of {hole.id}", "it has no depth of its own")
            continue
        count = "" if test.n is None else plain(test.n)
        values: AgsValues = {"_MAIN": test.n, "_ERAT": test.energy_pct}
        if test.refusal:
            values["_REP"] = f">{count} (refusal)" if count else "Refusal"
        elif count:
            values |= {"_NVAL": test.n, "_REP": f"N={count}"}
        export.add("ISPT", place, values)


def _add_water(export: AgsExport, key: AgsValues, hole: Borehole) -> None:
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
        export.add("ABBR", {"_HDNG": "MOND_TYPE", "_CODE": "WDEP"}, {"_DESC": "Depth to water"})


def _add_result(export: AgsExport, key: AgsValues, number: int, result: LabResult) -> None:
    """Each result has a sample of its own, since the laboratory's references are not kept."""
    depth = f"{result.depth_m:.2f}"
    if result.depth_m is not None and float(depth) != result.depth_m:
        depth = plain(result.depth_m)
    sample = key | {
        "SAMP_TOP": depth,
        "SAMP_REF": f"index {number}",
        "SAMP_TYPE": "",
        "SAMP_ID": "",
    }
    specimen = sample | {"SPEC_REF": "1", "SPEC_DPTH": depth}
    export.add("SAMP", sample, {})
    for group, headings in _INDEX_TESTS.items():
        values: AgsValues = {heading: getattr(result, name) for heading, name in headings.items()}
        if any(value is not None for value in values.values()):
            export.add(group, specimen, values)
    if result.mv_m2_mn is not None:
        export.add("CONG", specimen, {})
        increment: AgsValues = {"_INCF": result.mv_stress_kpa, "_INMV": result.mv_m2_mn}
        export.add("CONS", specimen | {"_INCN": "1"}, increment)
