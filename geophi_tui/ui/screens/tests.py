"""The Tests screen: specimens at failure, and their raw readings."""

from functools import partial

from geophi_tui.analysis.engine import Analysis
from geophi_tui.project.fields import fields_of
from geophi_tui.project.records import ShearTest, Specimen
from geophi_tui.project.records.shear import TEST_TYPES, TestType
from geophi_tui.text.display import fixed
from geophi_tui.text.units import Kind
from geophi_tui.ui.dialogs.choosing import Item, Menu
from geophi_tui.ui.dialogs.units import units_menu
from geophi_tui.ui.screens.advice import Advice
from geophi_tui.ui.screens.base import RecordScreen
from geophi_tui.ui.table_models.forms import Form
from geophi_tui.ui.table_models.model import Cell, Head
from geophi_tui.ui.table_models.readings import ReadingsTable, readings_form
from geophi_tui.ui.table_models.shear import COLUMNS, SpecimenTable, details_of_test
from geophi_tui.ui.table_models.tables import RecordTable
from geophi_tui.ui.widgets.bars import Tab

_SHORT_TYPES = {"shear_box": "box"}


class TestsScreen(RecordScreen[ShearTest]):
    tab, kind = Tab("tests", "Tests", "1", "F2"), "test"
    findings = staticmethod(Analysis.test)
    advise = staticmethod(Advice.on_test)
    names_differ_at_end = x_excludes = True
    k_moves_up = False
    list_hints = (
        "certificate",
        "details",
        "import",
        "readings",
        "footing",
        "plot",
        "output",
        "flagged",
        "units",
    )
    table_hints = ("readings", "sheet", "new", "exclude", "certificate", "delete")
    when_empty = (
        "No tests yet.\n\n"
        "A shear test gives c and φ. Type its sheet, or paste it.\n\n"
        "n  adds a test\n"
        "i  imports an AGS file, a table or readings\n"
        "u  sets the units"
    )

    @property
    def records(self) -> tuple[ShearTest, ...]:
        return self.workspace.project.test

    def hints(self) -> tuple[str, ...]:
        if self.state.specimen is not None and self.grid:
            return ("back", "next_specimen", "next_pane", "pick", "delete", "undo")
        return super().hints()

    def follow_edit(self) -> None:
        specimens = self.record.specimen if self.selected < len(self.records) else ()
        row = self.state.specimen
        if row is not None and (row >= len(specimens) or not specimens[row].readings.strip()):
            self.state = self.state.on_main_table()
        super().follow_edit()

    def list_heads(self) -> list[Head]:
        unit = self.workspace.display.unit(Kind.STRESS)
        return [
            Head("Type", width=4, left=True),
            *(Head("c'", unit, 4), Head("φ'", "°", 4), Head("su", unit, 3), Head("Lab φ", "°", 5)),
            *(Head("Soil", width=4, left=True), Head("Location", width=8, left=True)),
            Head("Depth", self.workspace.display.unit(Kind.LENGTH), 5),
        ]

    def list_cells(self, analysis: Analysis, record: ShearTest) -> list[Cell]:
        # A ~ marks a value that the specimens fix only roughly.
        result, display = analysis.test(record), analysis.display
        about, extra = ("~", -1) if result.rough else ("", 0)
        strength = [Cell(), Cell(), Cell()]
        if result.su_kpa is not None:
            strength[2] = Cell(about + display.number(result.su_kpa, Kind.STRESS, -1))
        elif line := result.effective:
            strength[0] = Cell(about + display.number(line.c_kpa, Kind.STRESS, extra))
            strength[1] = Cell(about + fixed(line.phi_deg, 1 + extra))
        elif result.reported_only and record.reported_phi_deg is not None:
            strength[1] = Cell(fixed(record.reported_phi_deg, 1), "dim")
        lab = "" if record.reported_phi_deg is None else fixed(record.reported_phi_deg, 1)
        depth = "" if record.depth_m is None else display.number(record.depth_m, Kind.LENGTH)
        kind = _SHORT_TYPES.get(record.type, record.type.upper())
        facts = (lab, record.soil, record.location, depth)
        return [Cell(kind, "dim"), *strength, *(Cell(text, "dim") for text in facts)]

    def build_table(self) -> RecordTable:
        if self.state.specimen is None:
            return SpecimenTable(self.workspace, self.selected)
        return ReadingsTable(self.workspace, self.selected, self.state.specimen)

    def build_form(self) -> Form:
        if self.state.specimen is None:
            return details_of_test(self.workspace, self.selected)
        return readings_form(self.workspace, self.selected, self.state.specimen)

    def new(self) -> None:
        unit = self.workspace.display.unit(Kind.STRESS)
        items = [
            Item(
                name,
                partial(self._add, kind),
                ", ".join(fields_of(Specimen)[key].short for key in COLUMNS[kind][0]),
                str(number),
            )
            for number, (kind, name) in enumerate(TEST_TYPES.items(), 1)
        ]
        items.append(Item(f"Change units, now {unit}", self._change_units, keys="u"))
        last = list(TEST_TYPES).index(self.record.type) if self.records else 0
        self.open(Menu(self.workspace, "New test", items, cursor=last))

    def _change_units(self) -> None:
        self.open(units_menu(self.workspace, then=self.new))

    def _add(self, kind: TestType) -> None:
        self.add(ShearTest(self.next_name("T1"), kind))
