"""The sentence under an answer that names the key which mends an error or warning."""

from collections.abc import Sequence

from geophi_tui.analysis.diagnostics import Findings, Note
from geophi_tui.analysis.engine import Analysis
from geophi_tui.project.fields import fields_of
from geophi_tui.project.records import Borehole, Correlation, Footing, ShearTest, Soil, Specimen
from geophi_tui.ui.screens.state import Pane, ViewState

_GRIDS: list[Pane] = ["table", "form"]
_READING_ERRORS = ("bad_readings", "cyclic", "extension")
_CRITERION_ERRORS = ("beyond_limit", "no_ratio", "not_reached")


class Advice:
    """Advice on each kind of record, with the keys to press from where the user is."""

    def __init__(self, analysis: Analysis, state: ViewState) -> None:
        self._analysis, self._state = analysis, state

    def _press(self, key: str, purpose: str, *, not_in: Sequence[Pane] = ()) -> str:
        """Advise a key of the list, unless the user is already in a pane that it leads to."""
        if self._state.pane in not_in:
            return ""
        if self._state.pane != "list":
            key = f"Esc{'' if self._state.specimen is None else ' twice'}, then {key},"
        return f"Press {key} to {purpose}."

    def _in_details(self, purpose: str) -> str:
        if self._state.pane == "table":
            return f"Press ctrl+t to {purpose}."
        return self._press("e", purpose, not_in=["form"])

    def _in_table(self, purpose: str) -> str:
        return self._press("Enter", purpose, not_in=["table"])

    def on_test(self, test: ShearTest, findings: Findings) -> str:
        result = self._analysis.test(test)
        doubted = any(doubt.warns for doubt in test.doubt)
        if result.fixes or doubted or _warns(findings, "pore_swapped"):
            return self._press("m", "see how to mend it")
        if findings.errors:
            return self._on_error_of_test(findings.errors[0])
        if not (test.specimen or result.reported_only):
            return self._in_table("type its specimens")
        if _warns(findings, "outside_layers"):
            return self._in_details("check its Depth")
        if result.stray_specimen:
            return self._in_table(f"check specimen {result.stray_specimen.number}")
        return ""

    def _on_error_of_test(self, error: Note) -> str:
        keys, fields = error.needs.keys, fields_of(ShearTest)
        if keys and fields.keys() >= set(keys):
            joiner = " or " if error.needs.any_one else " and "
            names = joiner.join(fields[key].label for key in keys)
            return self._in_details(f"fill in {names}") or f"Fill in {names} in this form."
        if keys and keys[0] in fields_of(Specimen):
            return self._in_table(f"fill in {fields_of(Specimen)[keys[0]].label}")
        if error.code == "bad_pick":
            return "Press F10 to pick the failure point again."
        if error.code in _CRITERION_ERRORS:
            return self._press("c", "choose another failure criterion")
        if error.code in _READING_ERRORS and self._state.specimen is None:
            return "Press ctrl+r on the specimen's row to see its readings."
        return self._press("Enter", "edit its specimens, or e for its details", not_in=_GRIDS)

    def on_planes(self, series: str | None, findings: Findings) -> str:
        if findings.concerns:
            return self._in_table("check the angle")
        compared = self._analysis.planes().named(series)
        if not compared.n:
            return self._in_table("type each test's plane angle and φ")
        return self._in_details("type a Uniformity") if series and not compared.hazen else ""

    def on_soil(self, soil: Soil, findings: Findings) -> str:
        if findings.errors or _warns(findings, "too_stiff"):
            return self._press("Enter", "edit its values", not_in=["form"])
        has_strength = self._analysis.soil(soil).pool.evidence or soil.phi_deg or soil.su_kpa
        if has_strength and not findings.concerns:
            return ""
        if not self._analysis.project.test:
            return self._press("Enter", "type its design values", not_in=["form"])
        return self._press("t", "choose its tests, or Enter to type values", not_in=["form"])

    def on_borehole(self, hole: Borehole, findings: Findings) -> str:
        if findings.errors:
            return self._press("Enter", "edit its layers, or s for its SPTs", not_in=_GRIDS)
        if any(doubt.warns for doubt in hole.doubt):
            return self._press("m", "clear this once you have checked it")
        if not hole.layer:
            return self._in_table("type its layers")
        if _warns(findings, "spt_above_log"):
            return self._press("s", "check its SPTs", not_in=_GRIDS)
        if not hole.water_levels:
            return self._in_details("see its details, with the Water depth")
        return ""

    def on_footing(self, footing: Footing, findings: Findings) -> str:
        result = self._analysis.footing(footing)
        if not findings.errors:
            is_table = result.is_pattern and footing.has_table
            return self._press("t", "read it, change it or write it") if is_table else ""
        if result.to_settle:
            return self._press("g", "see what would settle it", not_in=["to_settle"])
        return self._on_error_of_footing(findings.errors[0].code, result.record)

    def _on_error_of_footing(self, code: str, footing: Footing) -> str:
        if code == "source_error":
            return self._to_source(footing)
        if code == "no_strength" and self._analysis.find(Soil, footing.strength_from):
            return "Press F4 for Soils, to choose its tests or type its design values."
        if code == "below_hole":
            return "Press ctrl+g for Ground, to log the hole deeper, or make Depth D less."
        is_bare = not (footing.width_m or footing.loaded or footing.has_table)
        if code == "incomplete" and is_bare and self._state.pane == "list":
            return "Press e to fill in its details, or t for a table of allowable pressure."
        if code == "no_width":
            return self._in_details("change its depth, its loads or its ground")
        return self._in_details("fill in or correct its details")

    def _to_source(self, footing: Footing) -> str:
        analysis = self._analysis
        hole = analysis.find(Borehole, footing.borehole)
        if hole and analysis.borehole(hole).errors:
            return f"Press ctrl+g for Ground, to mend {hole.id}."
        test = analysis.find(ShearTest, footing.strength_from)
        if test and analysis.test(test).errors:
            return f"Press F2 for Tests, to mend {test.id}."
        return "Press F4 for Soils, to mend the soil."

    def on_correlation(self, correlation: Correlation, findings: Findings) -> str:
        if findings.errors and "unit_weight_kn_m3" in findings.errors[0].needs.keys:
            return self._in_details("type a Unit weight")
        if findings.errors:
            return self._press("Enter", "edit its samples, or e for its details", not_in=_GRIDS)
        if _warns(findings, "influential", "outlier"):
            return self._press("x", "see the samples to check", not_in=["table"])
        if not self._analysis.correlation(correlation).fits:
            return self._in_table("type more samples")
        return ""


def _warns(findings: Findings, *codes: str) -> bool:
    return any(note.code in codes for note in findings.concerns)
