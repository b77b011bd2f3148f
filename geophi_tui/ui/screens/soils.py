"""The Soils screen: properties, and the tests that each soil pools."""

from geophi_tui.analysis.engine import Analysis
from geophi_tui.project.records import Soil
from geophi_tui.text.display import fixed
from geophi_tui.text.units import Kind
from geophi_tui.ui.screens.advice import Advice
from geophi_tui.ui.screens.base import RecordScreen
from geophi_tui.ui.table_models.forms import Form, form_rows_of, grouped
from geophi_tui.ui.table_models.model import Cell, Head
from geophi_tui.ui.widgets.bars import Tab

_GROUPS = {
    "Soil": ("id", "unit_weight_kn_m3", "saturated_unit_weight_kn_m3", "kind"),
    "Design strength, typed": ("c_kpa", "phi_deg", "su_kpa", "spt_n"),
    "Stiffness": (
        *("youngs_modulus_kpa", "poisson_ratio", "mv_m2_mn", "compression_index", "swelling_index"),
        *("void_ratio", "preconsolidation_kpa", "ocr"),
    ),
    "Index": ("liquid_limit_pct", "plastic_limit_pct", "water_content_pct"),
}


class SoilsScreen(RecordScreen[Soil]):
    tab, kind = Tab("soils", "Soils", "3", "F4"), "soil"
    findings = staticmethod(Analysis.soil)
    advise = staticmethod(Advice.on_soil)
    has_table = False
    list_hints = ("pool", "footing", "merge", "split_soil", "view")
    when_empty = (
        "No soils yet.\n\n"
        "A soil pools its tests into one strength, and gives footings\n"
        "their unit weights and stiffness.\n\n"
        "n  adds a soil\n"
        "6  goes to Ground, where each layer that you log adds its soil"
    )

    @property
    def records(self) -> tuple[Soil, ...]:
        return self.workspace.project.soil

    def search_texts(self, record: Soil) -> list[str]:
        layers = (layer for hole in self.workspace.project.borehole for layer in hole.layer)
        return [layer.description for layer in layers if layer.soil == record.id]

    def list_heads(self) -> list[Head]:
        unit = self.workspace.display.unit(Kind.STRESS)
        strengths = [Head("c'", unit, 4), Head("φ'", "°", 4), Head("su", unit, 3)]
        counts = [Head("Tests", width=5), Head("Layers", width=6)]
        return [*strengths, *counts, Head("Kind", width=6, left=True)]

    def list_cells(self, analysis: Analysis, record: Soil) -> list[Cell]:
        result = analysis.soil(record)
        strengths = ("", "", "") if result.errors else self._strengths(analysis, record)
        tests = sum(test.soil == record.id for test in analysis.project.test)
        facts = (str(tests), str(len(result.logged.layers)), record.kind or "")
        return [*map(Cell, strengths), *(Cell(text, "dim") for text in facts)]

    def _strengths(self, analysis: Analysis, record: Soil) -> tuple[str, str, str]:
        """Give c', φ' and su as typed, or else the tests' means. ~ marks a correlation."""
        from geophi_tui.analysis.ground.boreholes import correlated_phi

        result, display = analysis.soil(record), analysis.display
        c, phi, pool = record.c_kpa, record.phi_deg, result.pool
        if phi is None and (apparatus := result.preferred_envelope):
            c, phi = pool.envelopes[apparatus].mean.c_kpa, pool.envelopes[apparatus].mean.phi_deg
        angle = "" if phi is None else fixed(phi, 1)
        if phi is None and result.granular and (blows := result.logged.blows):
            angle = "~" + fixed(correlated_phi([blow.normalised() for blow in blows]), 0)
        su = record.su_kpa or (pool.su.mean_kpa if pool.su else None)
        cohesion = "" if c is None else display.number(c, Kind.STRESS)
        return cohesion, angle, display.number(su, Kind.STRESS, -1) if su else ""

    def build_form(self) -> Form:
        entries = grouped(self.workspace, form_rows_of(self.record, self.place), _GROUPS)
        return Form(self.workspace, self.record.id, entries)

    def new(self) -> None:
        self.add(Soil(self.next_name("Soil 1")), "id")
