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
        pool = self.workspace.analysis.soil(record).pool
        for pooled in pool.envelopes.values():
            return fixed(pooled.mean.phi_deg, 1)
        return (
            f"su {self.workspace.display.number(pool.su.mean_kpa, Kind.STRESS, -1)}"
            if pool.su
            else ""
        )

    def new(self) -> None:
        self.add(Soil(self.next_name("Soil 1")), "id")
