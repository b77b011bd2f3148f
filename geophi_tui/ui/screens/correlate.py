"""The Correlate screen: samples of phi and SBC, and other people's equations."""

from functools import partial

from geophi_tui.analysis.engine import Analysis
from geophi_tui.project.fields import Field
from geophi_tui.project.records import Correlation
from geophi_tui.text.display import fixed
from geophi_tui.ui.screens.advice import Advice
from geophi_tui.ui.screens.base import RecordScreen
from geophi_tui.ui.screens.state import Pane
from geophi_tui.ui.table_models.correlations import EquationTable, SampleTable
from geophi_tui.ui.table_models.forms import Form, form_rows_of, grouped
from geophi_tui.ui.table_models.model import Cell, Head
from geophi_tui.ui.table_models.tables import RecordTable
from geophi_tui.ui.widgets.bars import Tab

_GROUPS = {
    "Correlation": ("id", "x_label", "y_label", "estimate_phi_deg", "estimate_x", "verify_pct"),
    "Reference footing": (
        *("shape", "width_m", "depth_m", "method", "safety_factor", "water_depth_m"),
        *("unit_weight_kn_m3", "from_boreholes"),
    ),
}


class CorrelateScreen(RecordScreen[Correlation]):
    tab, kind = Tab("correlate", "Correlate", "5", "F6"), "correlation"
    findings = staticmethod(Analysis.correlation)
    advise = staticmethod(Advice.on_correlation)
    has_short_form = x_excludes = True
    list_hints = (
        "estimate",
        "exclude",
        "samples",
        "draw",
        "copy_equation",
        "equations",
        "plot",
        "split",
    )
    table_hints = ("exclude", "delete")
    when_empty = (
        "No correlations yet.\n\n"
        "A correlation fits safe bearing capacity (SBC) to φ, or any\n"
        "quantity to another. You can paste two columns with headings.\n\n"
        "n  adds one, to type φ and SBC into\n"
        "t  makes one from your tests\n"
        "g  makes one from any two quantities of your tests\n"
        "i  imports a table of samples"
    )

    @property
    def records(self) -> tuple[Correlation, ...]:
        return self.workspace.project.correlation

    def list_heads(self) -> list[Head]:
        return [Head("Samples", width=7), Head("Kumar's r on", "check samples")]

    def list_cells(self, analysis: Analysis, record: Correlation) -> list[Cell]:
        fits = analysis.correlation(record).fits
        r = fits[0].r_verify if fits else None
        return [Cell(str(len(record.sample)), "dim"), Cell("" if r is None else fixed(r, 3))]

    def enter(self, pane: Pane, field: str = "") -> None:
        # The table of samples needs the fit, which may rest on a footing for every sample.
        enter = partial(super().enter, pane, field)
        if pane == "table" and self.records and self.state.other_table is None:
            self.once_known(enter)
        else:
            enter()

    def build_table(self) -> RecordTable:
        table = EquationTable if self.state.other_table else SampleTable
        return table(self.workspace, self.selected)

    def build_form(self) -> Form:
        record = self.record

        def relevant(spec: Field) -> bool:
            if spec.key in _GROUPS["Reference footing"]:
                return record.has_sbc
            return spec.key != ("estimate_phi_deg" if record.labelled else "estimate_x")

        entries = grouped(self.workspace, form_rows_of(record, self.place, relevant), _GROUPS)
        return Form(self.workspace, record.id, entries)

    def new(self) -> None:
        self.add(Correlation(self.next_name("C1")))
