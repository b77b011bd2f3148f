"""The Correlate screen: samples of phi and SBC, and other people's equations."""

from functools import partial
from typing import Any

from geophi_tui.project import edits
from geophi_tui.project.display import fixed
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.records import Correlation, Equation, Project, Sample
from geophi_tui.project.units import Kind
from geophi_tui.ui.screens.base import Screen
from geophi_tui.ui.sheets import Derived, Table


class SampleTable(Table):
    noun = "Sample"

    def __init__(self, screen: "CorrelateScreen") -> None:
        from geophi_tui.report.blocks import Measure
        from geophi_tui.report.correlations import fit_measures

        workspace, specs = screen.workspace, fields_of(Sample)
        self.result = workspace.analysis.correlation(screen.record)
        self.flagged = {point.row for point in self.result.flagged}
        measures = [fit_measures(fit)[0] for fit in self.result.fits[:1]]
        measures.append(Measure("Cook", Kind.NUMBER, self._greatest_influence, -1))
        derived = [
            Derived(m.label, workspace.display.unit(m.kind), partial(self._measure, m))
            for m in measures
        ]
        typed = [specs[key] for key in ("id", "phi_deg", "sbc_kpa", "use")]
        columns: list[Field | Derived] = [*typed, *derived, specs["test"], specs["notes"]]
        title, place = f"{screen.record.id}, samples", (*screen.place, "sample")
        super().__init__(workspace, title, place, columns, ("phi_deg", "sbc_kpa"))

    def _greatest_influence(self, point: Any) -> float | None:
        return max(
            filter(None, (fit.cooks.get(point.row) for fit in self.result.fits)), default=None
        )

    def _measure(self, measure: Any, row: int) -> str:
        point = self.result.points.get(row)
        return measure.text(point, self.workspace.display) if point else ""

    def blank(self, project: Project) -> Sample:
        """It has the use of the sample above, so a run of verify samples is marked only once."""
        samples = edits.get(project, self.place)
        name = edits.next_name(str(len(samples) + 1), {sample.id for sample in samples})
        return Sample(name, use="verify" if samples and samples[-1].use == "verify" else "fit")

    def flag(self, row: int) -> str:
        if self.record(row).use == "excluded":
            return "×"
        return "!" if row in self.flagged or row not in self.result.points else ""

    def otherwise(self, row: int, spec: Field) -> str:
        point = self.result.points.get(row)
        if point is None or spec.key not in ("phi_deg", "sbc_kpa"):
            return ""
        return self.workspace.display.number(getattr(point, spec.key), spec.kind)

    def exclude(self, row: int) -> None:
        place, sample = self._existing(row), self.record(row)
        back = sample.use == "excluded"
        project = edits.put(self.workspace.project, (*place, "use"), "fit" if back else "excluded")
        label = f"return sample {sample.id} to the fit" if back else f"exclude sample {sample.id}"
        self.workspace.commit(project, label, announce=True)


class EquationTable(Table):
    noun = "Equation"

    def __init__(self, screen: "CorrelateScreen") -> None:
        specs = fields_of(Equation)
        title, place = f"{screen.record.id}, other equations", (*screen.place, "equation")
        super().__init__(screen.workspace, title, place, list(specs.values()), list(specs)[:3])

    def blank(self, project: Project) -> Equation:
        name = edits.next_name("E1", edits.names_beside(project, self.place))
        return Equation(name, unit=self.workspace.display.unit(Kind.STRESS).replace("²", "2"))


class CorrelateScreen(Screen):
    name, kind = "Correlate", "correlation"
    empty = (
        "No correlations yet.\n\n"
        "n  adds one, to type φ and SBC into\n"
        "t  makes one from your tests\n"
        "i  imports a table of samples"
    )

    result_rows = 10

    @property
    def caption(self) -> str:
        return "r verify, linear"

    def gist(self, record: Correlation) -> str:
        fits = self.workspace.analysis.correlation(record).fits
        return fixed(fits[0].r_verify, 3) if fits else ""

    def build_table(self) -> Table:
        return EquationTable(self) if self.mode else SampleTable(self)

    def new(self) -> None:
        self.add(Correlation(self.next_name("C1")))
