"""A test's specimens and details."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from geophi_tui.project import edits
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.records import Project, ShearTest, Specimen
from geophi_tui.project.records.shear import TestType
from geophi_tui.project.standards import strain_limit_pct, written_out
from geophi_tui.text.errors import InputError
from geophi_tui.text.units import Kind
from geophi_tui.ui.table_models import misplaced
from geophi_tui.ui.table_models.forms import Form, form_rows_of, grouped
from geophi_tui.ui.table_models.model import Change
from geophi_tui.ui.table_models.tables import Derived, RecordTable
from geophi_tui.ui.workspace import SheetChoice, Workspace

if TYPE_CHECKING:
    from geophi_tui.report.accounts.corrections import SpecimenMeasure

# The inputs that Enter walks, then those that Tab reaches before the worked-out columns.
COLUMNS = {
    "cd": (("cell_kpa", "deviator_kpa"), ("plane_deg", "back_kpa", "pore_kpa")),
    "cu": (("cell_kpa", "back_kpa", "pore_kpa", "deviator_kpa"), ("plane_deg",)),
    "uu": (("cell_kpa", "deviator_kpa"), ("plane_deg",)),
    "ucs": (("deviator_kpa",), ("plane_deg",)),
    "shear_box": (("normal_kpa", "shear_kpa"), ("residual_kpa",)),
}
SHEET = {
    "Load at failure": ("load_n", "shortening_mm"),
    "Ring reading at failure": ("ring_div", "shortening_mm"),
    "Mass": ("mass_g",),
    "Water content": ("water_content_pct",),
    "Tin weights": ("tin_g", "tin_wet_g", "tin_dry_g"),
    "Consolidation": ("consolidation_mm", "consolidation_cm3"),
    "Mode of failure": ("failure_mode",),
}
"""What else a sheet may give. The first two stand in place of the stress."""
_BOX_TRAVEL: dict[str, Any] = {
    "label": "Displacement",
    "help": "At failure. It changes τ only if Area correction is yes.",
}
_RIG = ("dial_mm_per_div", "ring_n_per_div")
_LATER = (
    "excluded",
    "bulk_density_mg_m3",
    "dry_density_mg_m3",
    "residual_normal_kpa",
    "diameter_mm",
    "height_mm",
    "side_mm",
    "notes",
)
_STRESSES = (
    *(key for key, spec in fields_of(Specimen).items() if spec.only and spec.short),
    *("load_n", "ring_div", "shortening_mm"),
)
_FROM_READINGS = {"deviator_kpa": "strength", "shear_kpa": "strength", "pore_kpa": "pore"}
_GROUPS = {
    "Sample": ("id", "location", "depth_m", "type", "soil", "condition", "description", "sample"),
    "Strength": ("fit", "reported_c_kpa", "reported_phi_deg", "reported_su_kpa", "plane_deg"),
    "Specimens": ("diameter_mm", "height_mm", "side_mm", "specific_gravity"),
    "Testing": ("standard", "tested_by", "tested_on", "rate_mm_min", "rig"),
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


LOADS = tuple(SHEET)[:2]


def in_use(test: ShearTest, choices: Mapping[TestType, SheetChoice]) -> list[str]:
    """List the parts of `SHEET` that a test holds, and those chosen for its type.

    A load that was chosen on another test is left out once this one has strengths of its own.
    """
    choice = choices.get(test.type, SheetChoice())
    held = {
        name
        for name, keys in SHEET.items()
        if any(getattr(s, keys[0]) is not None for s in test.specimen)
    }
    chosen = choice.parts
    if choice.test != test.id and (_has_stresses(test) or _has_readings(test) or held & {*LOADS}):
        chosen = chosen.difference(LOADS)
    return [name for name in SHEET if name in held or name in chosen]


def _has_stresses(test: ShearTest) -> bool:
    return any(s.deviator_kpa or s.shear_kpa for s in test.specimen)


def _has_readings(test: ShearTest) -> bool:
    return any(s.readings for s in test.specimen)


def columns_of(
    test: ShearTest, choices: Mapping[TestType, SheetChoice]
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Return the inputs that Enter always walks, and the optional ones."""
    main, optional = COLUMNS[test.type]
    extra = [
        key
        for name in in_use(test, choices)
        for key in SHEET[name]
        if fields_of(Specimen)[key].applies_to(test.type)
    ]
    if ("load_n" in extra or "ring_div" in extra) and not _has_stresses(test):
        main, optional = main[:-1], (main[-1], *optional)
    return tuple(dict.fromkeys([*main, *extra])), optional


class TestForm(Form):
    """It writes out a standard's name, and keeps a rig's constants."""

    def apply(self, project: Project, row: int, spec: Field, value: Any) -> Project:
        place, preferences = self.entries[row].place, self.workspace.preferences
        if place[0] != "test":
            return super().apply(project, row, spec, value)
        test: ShearTest = edits.get(project, place)
        value = written_out(value, test.type) if spec.key == "standard" else value
        project = super().apply(project, row, spec, value)
        if spec.key == "rig" and (known := preferences.rigs.get(value)):
            blank = {
                key: v for key, v in known.items() if key in _RIG and getattr(test, key) is None
            }
            for key, constant in blank.items():
                project = edits.put(project, (*place, key), constant)
            if blank:
                self.remarks.append(
                    f"The constants of {value} are filled in. Check its calibration."
                )
        elif spec.key in ("rig", *_RIG) and (test := edits.get(project, place)).rig:
            preferences.rigs[test.rig] = {k: v for k in _RIG if (v := getattr(test, k))}
            preferences.store()
        return project


class SpecimenTable(RecordTable):
    noun = "Specimen"

    def __init__(self, workspace: Workspace, index: int) -> None:
        from geophi_tui.report.accounts.shear import specimen_measures, state_measures

        test = workspace.project.test[index]
        self.result, display = workspace.analysis.test(test), workspace.display
        main, optional = columns_of(test, workspace.sheet_choices)
        specs = fields_of(Specimen)
        if test.type == "shear_box":
            specs = specs | {"shortening_mm": replace(specs["shortening_mm"], **_BOX_TRAVEL)}
        strays = [
            key
            for key in _STRESSES
            if key not in main + optional + _LATER
            and any(getattr(specimen, key) is not None for specimen in test.specimen)
        ]
        derived = [
            Derived(m.label, display.unit(m.kind), partial(self._measure, m))
            for m in [*specimen_measures(self.result), *state_measures()[1:] * ("mass_g" in main)]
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
            workspace, f"{test.id}, specimens", ("test", index, "specimen"), columns, main
        )

    def _measure(self, measure: "SpecimenMeasure", row: int) -> str:
        return measure.text(self.result.specimens[row], self.workspace.display)

    def blank(self, project: Project) -> Specimen:
        return Specimen()

    @property
    def _skipped(self) -> Field:
        return fields_of(Specimen)[misplaced.skipped_key(self.result.record)]

    def skipped_after(self, row: int, column: int) -> str:
        is_next = row == 0 and self.field(row, column + 1) is self._skipped
        return self.heads[column + 1].label if is_next and not self.is_in_use(self._skipped) else ""

    def rival_cell(self, change: Change) -> tuple[int, int] | None:
        row, column, text = change
        starts_second_specimen = self.count == 1 and (row, column) == (1, 1) and text.strip()
        test, skipped = self.result.record, self._skipped
        if not starts_second_specimen or self.is_in_use(skipped):
            return None
        rival = (0, self.column_of(skipped))
        try:
            here, there = self.parsed(change, None)[1], self.parsed((*rival, text), None)[1]
        except InputError:
            return None  # Only one of the two cells can take it, so there is nothing to ask.
        is_likely = misplaced.could_end_the_row(test.specimen[0], skipped.key, there)
        return rival if is_likely and not misplaced.is_usual_next_stress(test, here) else None

    def flag(self, row: int) -> str:
        specimen = self.result.specimens[row]
        if specimen.record.excluded:
            return "×"
        is_stray = specimen is self.result.stray_specimen
        return "!" if specimen.errors or specimen.concerns or is_stray else ""

    def otherwise(self, row: int, spec: Field) -> str:
        specimen, test = self.result.specimens[row], self.result.record
        if spec.kind is Kind.SIZE and spec.key in fields_of(ShearTest):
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
        from_load = specimen.record.load_n or specimen.record.ring_div
        is_strength = _FROM_READINGS.get(spec.key) == "strength"
        known = value is not None and (specimen.failure or (from_load and is_strength))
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
    logged = any(s.readings or s.load_n or s.ring_div for s in test.specimen)

    def relevant(spec: Field) -> bool:
        unused = spec.key == "source" or (spec.key in _FOR_READINGS and not logged)
        return not unused and spec.key != "doubt" and spec.applies_to(test.type)

    limit = "none" if test.type == "shear_box" else f"{strain_limit_pct(test):g}"
    entries = [
        replace(entry, otherwise=limit) if entry.spec.key == "strain_limit_pct" else entry
        for entry in form_rows_of(test, ("test", index), relevant)
    ]
    return TestForm(workspace, test.id, grouped(workspace, entries, _GROUPS))
