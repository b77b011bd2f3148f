"""A test's specimens and details."""

from dataclasses import replace
from functools import partial

from geophi_tui.project import edits
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.records import Project, Specimen
from geophi_tui.report.blocks import Measure
from geophi_tui.text.units import Kind
from geophi_tui.ui.sheets.forms import Form, entries_of, grouped
from geophi_tui.ui.sheets.tables import Derived, Table
from geophi_tui.ui.workspace import Workspace

# The inputs that Enter walks, then those that Tab reaches before the worked-out columns.
COLUMNS = {
    "cd": (("cell_kpa", "deviator_kpa"), ("plane_deg", "back_kpa", "pore_kpa")),
    "cu": (("cell_kpa", "back_kpa", "pore_kpa", "deviator_kpa"), ("plane_deg",)),
    "uu": (("cell_kpa", "deviator_kpa"), ("plane_deg",)),
    "ucs": (("deviator_kpa",), ("plane_deg",)),
    "shear_box": (("normal_kpa", "shear_kpa"), ("residual_kpa",)),
}
_LATER = ("excluded", "diameter_mm", "height_mm", "side_mm", "notes")
_STRESSES = tuple(key for key, spec in fields_of(Specimen).items() if spec.only and spec.short)
_FROM_READINGS = {"deviator_kpa": "strength", "shear_kpa": "strength", "pore_kpa": "pore"}
_GROUPS = {
    "Sample": ("id", "location", "depth_m", "type", "soil", "condition", "description"),
    "Strength": ("fit", "reported_c_kpa", "reported_phi_deg", "reported_su_kpa", "plane_deg"),
    "Specimens": ("diameter_mm", "height_mm", "side_mm"),
    "Readings": (
        *("failure", "failure_strain_pct", "strain_limit_pct"),
        *("dial_mm_per_div", "ring_n_per_div"),
    ),
}
_FOR_READINGS = (
    *_GROUPS["Readings"],
    *("area_correction", "membrane_thickness_mm", "membrane_modulus_kpa", "filter_cover_pct"),
    *("filter_load_kn_m", "compression_sign", "contraction_sign"),
)


class SpecimenTable(Table):
    noun = "Specimen"

    def __init__(self, workspace: Workspace, index: int) -> None:
        from geophi_tui.report.shear import specimen_measures, title_of

        test = workspace.project.test[index]
        self.result, display = workspace.analysis.test(test), workspace.display
        main, optional = COLUMNS[test.type]
        specs = fields_of(Specimen)
        strays = [
            key
            for key in _STRESSES
            if key not in main + optional + _LATER
            and any(getattr(specimen, key) is not None for specimen in test.specimen)
        ]
        derived = [
            Derived(m.label, display.unit(m.kind), partial(self._measure, m))
            for m in specimen_measures(self.result)
        ]
        later = [
            specs[key]
            for key in _LATER
            if specs[key].applies_to(test.type) or any(getattr(s, key) for s in test.specimen)
        ]
        columns: list[Field | Derived] = [
            *(specs[key] for key in (*main, *optional, *strays)),
            *derived,
            *later,
        ]
        super().__init__(
            workspace, title_of(test, display), ("test", index, "specimen"), columns, main
        )

    def _measure(self, measure: Measure, row: int) -> str:
        return measure.text(self.result.specimens[row], self.workspace.display)

    def blank(self, project: Project) -> Specimen:
        return Specimen()

    def flag(self, row: int) -> str:
        specimen = self.result.specimens[row]
        return (
            "×" if specimen.record.excluded else "!" if specimen.errors or specimen.concerns else ""
        )

    def otherwise(self, row: int, spec: Field) -> str:
        specimen, test = self.result.specimens[row], self.result.record
        if spec.kind is Kind.SIZE:
            return spec.show(getattr(test, spec.key), self.system)
        value = getattr(specimen, _FROM_READINGS.get(spec.key, ""), None)
        if spec.key == "cell_kpa" and specimen.total is not None:
            value = specimen.total + specimen.back
        elif spec.key == "back_kpa":
            value = specimen.back or None
        elif spec.key == "normal_kpa":
            value = specimen.effective
        elif spec.key == "residual_kpa" and specimen.residual:
            value = specimen.residual[1]
        known = specimen.failure and value is not None
        return self.workspace.display.number(value, Kind.STRESS) if known else ""

    def exclude(self, rows: range) -> None:
        project, places = self.workspace.project, self.places(rows)
        back = all(edits.get(project, place).excluded for place in places)
        for place in places:
            project = edits.put(project, (*place, "excluded"), not back)
        label = f"{'include' if back else 'exclude'} {self.named(rows).lower()}"
        self.workspace.commit(project, label, announce=True)


def details_of_test(workspace: Workspace, index: int) -> Form:
    test = workspace.project.test[index]
    logged = any(specimen.readings for specimen in test.specimen)

    def relevant(spec: Field) -> bool:
        unused = spec.key == "source" or (spec.key in _FOR_READINGS and not logged)
        return not unused and spec.key != "doubt" and spec.applies_to(test.type)

    limit = "none" if test.type == "shear_box" else "15"
    entries = [
        replace(entry, otherwise=limit) if entry.spec.key == "strain_limit_pct" else entry
        for entry in entries_of(test, ("test", index), relevant)
    ]
    return Form(workspace, test.id, grouped(workspace, entries, _GROUPS))
