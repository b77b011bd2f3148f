"""The Tests screen: specimens at failure, and their raw readings."""

from dataclasses import replace
from functools import partial
from typing import Any

from geophi_tui.project import edits
from geophi_tui.project.display import fixed
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.records import Project, ShearTest, Specimen
from geophi_tui.project.records.shear import TEST_TYPES, TestType
from geophi_tui.project.units import Kind
from geophi_tui.ui.screens.base import Screen
from geophi_tui.ui.screens.readings import ReadingsTable, readings_form
from geophi_tui.ui.sheets import Derived, Form, Table, entries_of
from geophi_tui.ui.widgets.dialogs import Item, Menu

# The inputs that Enter walks, then those that Tab reaches before the worked-out columns.
_COLUMNS = {
    "cd": (("cell_kpa", "deviator_kpa"), ("plane_deg", "back_kpa", "pore_kpa")),
    "cu": (("cell_kpa", "back_kpa", "pore_kpa", "deviator_kpa"), ("plane_deg",)),
    "uu": (("cell_kpa", "deviator_kpa"), ("plane_deg",)),
    "ucs": (("deviator_kpa",), ("plane_deg",)),
    "shear_box": (("normal_kpa", "shear_kpa"), ("residual_kpa",)),
}
_LATER = ("excluded", "diameter_mm", "height_mm", "side_mm", "notes")
_STRESSES = tuple(key for key, spec in fields_of(Specimen).items() if spec.only and spec.short)
_FROM_READINGS = {"deviator_kpa": "strength", "shear_kpa": "strength", "pore_kpa": "pore"}
_FIRST_FOR_READINGS = "failure"


class SpecimenTable(Table):
    noun = "Specimen"

    def __init__(self, screen: "TestsScreen") -> None:
        from geophi_tui.report.shear import specimen_measures, title_of

        workspace, test = screen.workspace, screen.record
        self.result, display = workspace.analysis.test(test), workspace.display
        main, optional = _COLUMNS[test.type]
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
            workspace, title_of(test, display), (*screen.place, "specimen"), columns, main
        )

    def _measure(self, measure: Any, row: int) -> str:
        return str(measure.text(self.result.specimens[row], self.workspace.display))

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

    def exclude(self, row: int) -> None:
        place, excluded = self._existing(row), self.record(row).excluded
        project = edits.put(self.workspace.project, (*place, "excluded"), not excluded)
        verb = "include" if excluded else "exclude"
        self.workspace.commit(project, f"{verb} specimen {row + 1}", announce=True)


class TestsScreen(Screen):
    """In its readings mode, `mode` is the specimen's index."""

    name, kind = "Tests", "test"
    empty = (
        "No tests yet.\n\n"
        "n  adds a test\n"
        "i  imports an AGS file, a table or readings\n"
        "u  sets the units"
    )

    @property
    def specimen(self) -> int | None:
        return int(self.mode) if self.mode else None

    def settle(self) -> None:
        super().settle()
        specimens = self.record.specimen if self.records else ()
        row = self.specimen
        if row is not None and (row >= len(specimens) or not specimens[row].readings.strip()):
            self.mode = ""

    @property
    def caption(self) -> str:
        return f"φ' °, su {self.workspace.display.unit(Kind.STRESS)}"

    def gist(self, record: ShearTest) -> str:
        result, kind = self.workspace.analysis.test(record), record.type.removeprefix("shear_")
        about = "~" if result.rough else ""
        if result.su_kpa is not None:
            return f"{kind} {about}{self.workspace.display.number(result.su_kpa, Kind.STRESS, -1)}"
        if result.effective:
            beside = self.workspace.wide and record.reported_phi_deg is not None
            lab = f"lab {fixed(record.reported_phi_deg, 1)}  " if beside else ""
            return f"{lab}{kind} {about}{fixed(result.effective.phi_deg, 0 if about else 1)}"
        reported = result.reported_only and record.reported_phi_deg is not None
        return f"{kind} {fixed(record.reported_phi_deg, 1)}" if reported else f"{kind} –"

    def build_table(self) -> Table:
        return SpecimenTable(self) if self.specimen is None else ReadingsTable(self, self.specimen)

    def build_form(self) -> Form:
        test = self.record
        if self.specimen is not None:
            return readings_form(self, self.specimen)
        keys = list(test.fields())
        logged = any(specimen.readings for specimen in test.specimen)

        def relevant(spec: Field) -> bool:
            for_readings = keys.index(spec.key) >= keys.index(_FIRST_FOR_READINGS)
            wanted = spec.key == "notes" or (spec.key != "source" and (logged or not for_readings))
            return wanted and spec.applies_to(test.type)

        entries = entries_of(test, self.place, relevant)
        entries.sort(key=lambda entry: entry.spec.key not in ("id", "location", "depth_m"))
        limit = "none" if test.type == "shear_box" else "15"
        entries = [
            replace(e, otherwise=limit) if e.spec.key == "strain_limit_pct" else e for e in entries
        ]
        return Form(self.workspace, test.id, entries)

    def new(self) -> None:
        unit = self.workspace.display.unit(Kind.STRESS)
        items = [
            Item(
                name,
                partial(self._add, kind),
                ", ".join(fields_of(Specimen)[key].short for key in _COLUMNS[kind][0]),
                str(number),
            )
            for number, (kind, name) in enumerate(TEST_TYPES.items(), 1)
        ]
        items.append(Item(f"Change units, now {unit}", self._units_first, keys="u"))
        last = list(TEST_TYPES).index(self.record.type) if self.records else 0
        self.workspace.open(Menu("New test", items, cursor=last))

    def _units_first(self) -> None:
        self.new()
        self.workspace.run("units")

    def _add(self, kind: TestType) -> None:
        self.add(ShearTest(self.next_name("T1"), kind))
