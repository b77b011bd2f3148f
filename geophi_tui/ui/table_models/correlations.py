"""A correlation's samples, and the equations that it is compared with."""

from dataclasses import replace

from geophi_tui.project import edits
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.records import Equation, Project, Sample
from geophi_tui.text.units import Kind
from geophi_tui.ui.table_models.tables import Derived, RecordTable, derived_columns, keys_held
from geophi_tui.ui.workspace import Workspace


class SampleTable(RecordTable):
    noun, filled_in = "Sample", ("use", "test")

    def __init__(self, workspace: Workspace, index: int) -> None:
        from geophi_tui.analysis.correlation.quantities import axes_of
        from geophi_tui.report.accounts.correlations import fitted_measure, influence_measure

        correlation, specs = workspace.project.correlation[index], dict(fields_of(Sample))
        self.result = workspace.analysis.correlation(correlation)
        standing_out = (*self.result.flagged, *self.result.outliers, *self.result.outside_band)
        self.flagged = {point.row for point in standing_out}
        measures = [fitted_measure(self.result, fit) for fit in self.result.fits[:1]]
        measures += [influence_measure(fit, f"Cook's D, {fit.name}") for fit in self.result.fits]
        derived = derived_columns(measures, self.result.points.get, workspace.display)
        self.keys = ("x", "y") if correlation.labelled else ("phi_deg", "sbc_kpa")
        if correlation.labelled:
            for key, axis in zip(self.keys, axes_of(correlation, workspace.display), strict=True):
                specs[key] = replace(specs[key], label=axis.label, short=axis.label[:12])
        # A value typed under the other pair of keys keeps its column, so that it can be cleared.
        held = keys_held(correlation.sample, ("phi_deg", "sbc_kpa", "x", "y"))
        typed = [specs[key] for key in dict.fromkeys(("id", *self.keys, "use", *held))]
        columns: list[Field | Derived] = [*typed, *derived, specs["test"], specs["notes"]]
        title, place = f"{correlation.id}, samples", ("correlation", index, "sample")
        super().__init__(workspace, title, place, columns, self.keys)

    def is_in_use(self, spec: Field) -> bool:
        """Skip the name while every sample is numbered, or named after its test."""
        if spec.key == "id":
            return not all(sample.test or sample.id.isdigit() for sample in self.records())
        return super().is_in_use(spec)

    def blank(self, project: Project) -> Sample:
        """Copy the use from above, so that a run of check samples is marked only once."""
        samples = edits.get(project, self.place)
        name = edits.next_name(str(len(samples) + 1), {sample.id for sample in samples})
        return Sample(name, use="verify" if samples and samples[-1].use == "verify" else "fit")

    def flag(self, row: int) -> str:
        if self.record(row).use == "excluded":
            return "×"
        return "!" if row in self.flagged or row not in self.result.points else ""

    def otherwise(self, row: int, spec: Field) -> str:
        point = self.result.points.get(row)
        if point is None or spec.key not in self.keys:
            return ""
        value = point.x if spec.key == self.keys[0] else point.y
        return self.workspace.display.number(value, spec.kind)

    def exclude(self, rows: range) -> None:
        project, places = self.workspace.project, self.places(rows)
        were_excluded = all(edits.get(project, place).use == "excluded" for place in places)
        for place in places:
            project = edits.put(project, (*place, "use"), "fit" if were_excluded else "excluded")
        name = self.name_rows(rows).replace("Sample", "sample", 1)
        label = f"return {name} to the fit" if were_excluded else f"exclude {name}"
        self.workspace.commit(project, label, announce=True)


class EquationTable(RecordTable):
    noun = "Equation"

    def __init__(self, workspace: Workspace, index: int) -> None:
        specs = fields_of(Equation)
        title = f"{workspace.project.correlation[index].id}, other equations"
        place = ("correlation", index, "equation")
        super().__init__(workspace, title, place, list(specs.values()), list(specs)[:3])

    def blank(self, project: Project) -> Equation:
        name = edits.next_name("E1", edits.names_beside(project, self.place))
        return Equation(name, unit=self.workspace.display.unit(Kind.STRESS).replace("²", "2"))
