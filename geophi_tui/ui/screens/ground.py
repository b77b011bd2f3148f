"""The Ground screen: boreholes and trial pits."""

from geophi_tui.analysis.engine import Analysis
from geophi_tui.project.records import Borehole
from geophi_tui.text.units import Kind
from geophi_tui.ui.screens.advice import Advice
from geophi_tui.ui.screens.base import RecordScreen
from geophi_tui.ui.table_models.boreholes import LabTable, LayerTable, SptTable
from geophi_tui.ui.table_models.forms import Form, form_rows_of
from geophi_tui.ui.table_models.model import Cell, Head
from geophi_tui.ui.table_models.tables import RecordTable
from geophi_tui.ui.widgets.bars import Tab


class GroundScreen(RecordScreen[Borehole]):
    tab, kind = Tab("ground", "Ground", "6", "^G"), "borehole"
    findings = staticmethod(Analysis.borehole)
    advise = staticmethod(Advice.on_borehole)
    draws_wide = True
    list_hints = ("footing", "spts", "lab", "beside", "struck", "view", "details", "import")
    table_hints = ("spts", "delete")
    when_empty = (
        "No boreholes yet.\n\n"
        "Type a bore log, or paste its cells.\n\n"
        "n  adds a borehole or trial pit\n"
        "i  imports an AGS file, or a table of layers or SPTs"
    )

    @property
    def records(self) -> tuple[Borehole, ...]:
        return self.workspace.project.borehole

    def search_texts(self, record: Borehole) -> list[str]:
        return [text for layer in record.layer for text in (layer.soil, layer.description)]

    def list_heads(self) -> list[Head]:
        unit = self.workspace.display.unit(Kind.LENGTH)
        counts = (Head("SPTs", width=4), Head("Layers", width=6))
        return [Head("Depth", unit, 5), Head("Water", unit, 5), *counts, Head("Water seen", unit)]

    def list_cells(self, analysis: Analysis, record: Borehole) -> list[Cell]:
        depths = (record.end_m, record.water_depth_m, record.highest_water_m)
        end, water, struck = (
            "" if z is None else analysis.display.number(z, Kind.LENGTH) for z in depths
        )
        in_use = Cell(f"({struck})", "dim") if struck and not water else Cell(water)
        counts = (Cell(str(len(rows) or ""), "dim") for rows in (record.spt, record.layer))
        return [Cell(end), in_use, *counts, Cell(struck, "dim")]

    def build_table(self) -> RecordTable:
        tables = {"spt": SptTable, "lab": LabTable}
        return tables.get(self.state.other_table or "", LayerTable)(self.workspace, self.selected)

    def build_form(self) -> Form:
        entries = form_rows_of(self.record, self.place, lambda spec: spec.key != "source")
        entries.sort(key=lambda entry: entry.spec.key == "notes")
        return Form(self.workspace, self.record.id, entries)

    def new(self) -> None:
        self.add(Borehole(self.next_name("BH1")))
