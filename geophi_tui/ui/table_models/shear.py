"""A test's specimens and details."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from geophi_tui.project import edits
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.records import Project, ShearTest, Specimen
from geophi_tui.project.records.shear import TestType
from geophi_tui.project.standards import strain_limit_pct, written_out
from geophi_tui.project.storage.preferences import Preferences
from geophi_tui.text.errors import InputError
from geophi_tui.text.units import Kind
from geophi_tui.ui.table_models import misplaced
from geophi_tui.ui.table_models.forms import Form, form_rows_of, grouped
from geophi_tui.ui.table_models.model import Change
from geophi_tui.ui.table_models.tables import RecordTable, derived_columns, keys_held
from geophi_tui.ui.workspace import SheetChoice, Workspace

# The inputs that Enter walks, then those that Tab reaches before the worked-out columns.
COLUMNS = {
    "cd": (("cell_kpa", "deviator_kpa"), ("plane_deg", "back_kpa", "pore_kpa")),
    "cu": (("cell_kpa", "back_kpa", "pore_kpa", "deviator_kpa"), ("plane_deg",)),
    "uu": (("cell_kpa", "deviator_kpa"), ("plane_deg",)),
    "ucs": (("deviator_kpa",), ("plane_deg",)),
    "shear_box": (("normal_kpa", "shear_kpa"), ("residual_kpa",)),
}
EXTRAS = {
    "Load at failure": ("load_n", "shortening_mm"),
    "Ring reading at failure": ("ring_div", "shortening_mm"),
    "Mass": ("mass_g",),
    "Water content": ("water_content_pct",),
    "Tin weights": ("tin_g", "tin_wet_g", "tin_dry_g"),
    "Consolidation": ("consolidation_mm", "consolidation_cm3"),
    "Mode of failure": ("failure_mode",),
}
"""What else a paper sheet may give. The first two stand in place of the stress."""
_LOADS = set(list(EXTRAS)[:2])
_DISPLACEMENT = replace(
    fields_of(Specimen)["shortening_mm"],
    label="Displacement",
    help="At failure. It changes τ only if Area correction is yes.",
)
RIG_CONSTANTS = ("dial_mm_per_div", "ring_n_per_div")
_SIZES = ("diameter_mm", "height_mm", "side_mm")
_DENSITIES = ("bulk_density_mg_m3", "dry_density_mg_m3")
_LATER = ("excluded", *_DENSITIES, "residual_normal_kpa", *_SIZES, "notes")
_STRESSES = (
    *(key for key, spec in fields_of(Specimen).items() if spec.only and spec.short),
    *("load_n", "ring_div", "shortening_mm"),
)
_GROUPS = {
    "Sample": ("id", "location", "depth_m", "type", "soil", "condition", "description", "sample"),
    "Strength": ("fit", "reported_c_kpa", "reported_phi_deg", "reported_su_kpa", "plane_deg"),
    "Specimens": (*_SIZES, "specific_gravity"),
    "Testing": ("standard", "tested_by", "tested_on", "rate_mm_min", "rig"),
    "Readings": ("failure", "failure_strain_pct", "strain_limit_pct", *RIG_CONSTANTS),
}
_FOR_READINGS = (
    *_GROUPS["Readings"],
    *("area_correction", "membrane_thickness_mm", "membrane_modulus_kpa", "filter_cover_pct"),
    *("filter_load_kn_m", "compression_sign", "contraction_sign"),
)


def extras_in_use(test: ShearTest, choices: Mapping[TestType, SheetChoice]) -> list[str]:
    """List the `EXTRAS` that a test holds, and those chosen for its type.

    A load that was chosen on another test is left out once this one has strengths of its own.
    """
    choice = choices.get(test.type, SheetChoice())
    held = {name for name, keys in EXTRAS.items() if keys_held(test.specimen, keys[:1])}
    chosen = choice.parts
    has_strengths = _has_stresses(test) or any(s.readings for s in test.specimen) or held & _LOADS
    if has_strengths and choice.test != test.id:
        chosen = chosen - _LOADS
    return [name for name in EXTRAS if name in held or name in chosen]


def _has_stresses(test: ShearTest) -> bool:
    return any(s.deviator_kpa or s.shear_kpa for s in test.specimen)


def columns_of(
    test: ShearTest, choices: Mapping[TestType, SheetChoice]
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Return the inputs that Enter always walks, and the optional ones."""
    main, optional = COLUMNS[test.type]
    extra = [
        key
        for name in extras_in_use(test, choices)
        for key in EXTRAS[name]
        if fields_of(Specimen)[key].applies_to(test.type)
    ]
    if ("load_n" in extra or "ring_div" in extra) and not _has_stresses(test):
        main, optional = main[:-1], (main[-1], *optional)
    return tuple(dict.fromkeys([*main, *extra])), optional


class TestForm(Form):
    """A form that writes out a standard's name, and remembers each rig's constants."""

    def apply(self, project: Project, row: int, spec: Field, value: Any) -> Project:
        place, preferences = self.form_rows[row].place, self.workspace.preferences
        if place[0] != "test":
            return super().apply(project, row, spec, value)
        test: ShearTest = edits.get(project, place)
        value = written_out(value, test.type) if spec.key == "standard" else value
        project = super().apply(project, row, spec, value)
        if spec.key == "rig" and (known := preferences.rigs.get(value)):
            blank = [key for key in RIG_CONSTANTS if key in known and getattr(test, key) is None]
            for key in blank:
                project = edits.put(project, (*place, key), known[key])
            if blank:
                remark = f"The constants of {value} are filled in. Check its calibration."
                self.remarks.append(remark)
        elif spec.key in ("rig", *RIG_CONSTANTS):
            _remember_rig(preferences, edits.get(project, place))
        return project


def _remember_rig(preferences: Preferences, test: ShearTest) -> None:
    if test.rig:
        preferences.rigs[test.rig] = {k: v for k in RIG_CONSTANTS if (v := getattr(test, k))}
        preferences.store()


class SpecimenTable(RecordTable):
    noun = "Specimen"

    def __init__(self, workspace: Workspace, index: int) -> None:
        from geophi_tui.report.accounts.shear import specimen_measures, state_measures

        test = workspace.project.test[index]
        self.result, display = workspace.analysis.test(test), workspace.display
        main, optional = columns_of(test, workspace.sheet_choices)
        specs = fields_of(Specimen)
        if not test.apparatus.measures_strain:
            specs = specs | {"shortening_mm": _DISPLACEMENT}
        # A value typed under another type of test keeps its column, so that it can be cleared.
        strays = [key for key in keys_held(test.specimen, _STRESSES) if key not in _LATER]
        typed = [specs[key] for key in dict.fromkeys((*main, *optional, *strays))]
        measures = [*specimen_measures(self.result)]
        if "mass_g" in main:
            measures += state_measures()[1:]
        derived = derived_columns(measures, lambda row: self.result.specimens[row], display)
        later = [
            specs[key]
            for key in _LATER
            if specs[key].applies_to(test.type) or any(getattr(s, key) for s in test.specimen)
        ]
        title, place = f"{test.id}, specimens", ("test", index, "specimen")
        super().__init__(workspace, title, place, [*typed, *derived, *later], main)

    def blank(self, project: Project) -> Specimen:
        return Specimen()

    @property
    def _skipped(self) -> Field:
        return fields_of(Specimen)[self.result.apparatus.likely_extra_key]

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
            as_stress, as_skipped = self.parse(change, None)[1], self.parse((*rival, text), None)[1]
        except InputError:
            return None  # Only one of the two cells can take it, so there is nothing to ask.
        is_likely = misplaced.could_end_the_row(test.specimen[0], skipped.key, as_skipped)
        return rival if is_likely and not misplaced.is_usual_next_stress(test, as_stress) else None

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
        stresses = {"deviator_kpa": specimen.strength, "shear_kpa": specimen.strength}
        if specimen.failure:  # Readings give the other stresses too.
            stresses |= {
                "cell_kpa": None if specimen.total is None else specimen.total + specimen.back,
                "back_kpa": specimen.back or None,
                "pore_kpa": specimen.pore,
                "normal_kpa": specimen.effective,
                "residual_kpa": specimen.residual[1] if specimen.residual else None,
            }
        elif not (specimen.record.load_n or specimen.record.ring_div):
            return ""
        value = stresses.get(spec.key)
        return "" if value is None else self.workspace.display.number(value, Kind.STRESS)

    def exclude(self, rows: range) -> None:
        project, places = self.workspace.project, self.places(rows)
        were_excluded = all(edits.get(project, place).excluded for place in places)
        for place in places:
            project = edits.put(project, (*place, "excluded"), not were_excluded)
        label = f"{'include' if were_excluded else 'exclude'} {self.name_rows(rows).lower()}"
        self.workspace.commit(project, label, announce=True)


def details_of_test(workspace: Workspace, index: int) -> Form:
    test = workspace.project.test[index]
    logged = any(s.readings or s.load_n or s.ring_div for s in test.specimen)

    def relevant(spec: Field) -> bool:
        unused = spec.key == "source" or (spec.key in _FOR_READINGS and not logged)
        return not unused and spec.key != "doubt" and spec.applies_to(test.type)

    limit = f"{strain_limit_pct(test):g}" if test.apparatus.measures_strain else "none"
    rows = [
        replace(row, otherwise=limit) if row.spec.key == "strain_limit_pct" else row
        for row in form_rows_of(test, ("test", index), relevant)
    ]
    return TestForm(workspace, test.id, grouped(workspace, rows, _GROUPS))
