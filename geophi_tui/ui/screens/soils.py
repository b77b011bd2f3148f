"""The Soils screen: properties, and the tests that each soil pools."""

from geophi_tui.project.display import fixed
from geophi_tui.project.records import Soil
from geophi_tui.project.units import Kind
from geophi_tui.ui.screens.base import Screen


class SoilsScreen(Screen):
    name, kind = "Soils", "soil"
    empty = (
        "No soils yet.\n\n"
        "n  adds a soil\n\n"
        "A soil pools tests into one strength, and gives footings their unit weights and stiffness."
    )

    result_rows = 6

    @property
    def caption(self) -> str:
        return f"φ' °, su {self.workspace.display.unit(Kind.STRESS)}"

    def gist(self, record: Soil) -> str:
        result = self.workspace.analysis.soil(record)
        if result.errors:
            return ""
        pool = result.pool
        if record.phi_deg:
            return fixed(record.phi_deg, 1)
        if apparatus := result.preferred_envelope:
            return fixed(pool.envelopes[apparatus].mean.phi_deg, 1)
        su = record.su_kpa or (pool.su.mean_kpa if pool.su else None)
        return f"su {self.workspace.display.number(su, Kind.STRESS, -1)}" if su else ""

    def new(self) -> None:
        self.add(Soil(self.next_name("Soil 1")), "id")
