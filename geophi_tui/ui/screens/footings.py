"""The Footings screen: geometry, ground, load and method."""

from dataclasses import replace
from typing import Any

from geophi_tui.project import edits
from geophi_tui.project.edits import Place
from geophi_tui.project.errors import InputError
from geophi_tui.project.fields import Field, fields_of, given
from geophi_tui.project.numbers import plain
from geophi_tui.project.records import Action, FactorOverride, Footing, Project
from geophi_tui.project.records.footing import FOOTING_AND_FILL_KN_M3
from geophi_tui.project.units import Kind
from geophi_tui.ui.screens.base import Screen
from geophi_tui.ui.sheets import Entry, Form, Table, entries_of
from geophi_tui.ui.widgets.sheet import Cell

_RIVAL_LOADS = {"vertical_kn": ("permanent_kn",), "permanent_kn": ("vertical_kn",)}
_ORDER = list(fields_of(Footing))
_BESIDE = {
    **dict.fromkeys(("moment_b_knm", "moment_l_knm", "load_height_m"), "horizontal_l_kn"),
    **dict.fromkeys(("base_friction_deg", "sliding_safety_factor"), "safety_on"),
}


class FactorTable(Table):
    """A row for each EN 1997 combination, whether or not it is overridden."""

    grows = False

    def __init__(self, screen: "FootingsScreen") -> None:
        from geophi_tui.mechanics.bearing.eurocode import RECOMMENDED

        self.recommended, self.names = RECOMMENDED, list(RECOMMENDED)
        columns = [spec for spec in fields_of(FactorOverride).values() if spec.numeric]
        title, place = f"{screen.record.id}, partial factors", (*screen.place, "partial_factors")
        keys = [spec.key for spec in columns]
        super().__init__(screen.workspace, title, place, columns, keys, len(RECOMMENDED))

    def _find(self, project: Project, row: int) -> Place | None:
        names = [override.id for override in edits.get(project, self.place)]
        return (*self.place, names.index(self.names[row])) if self.names[row] in names else None

    def place_of(self, row: int) -> Place | None:
        return self._find(self.workspace.project, row) if row < self.count else None

    def row_name(self, row: int) -> str:
        return self.names[row] if row < self.count else "Past the last row"

    def cell(self, row: int, column: int) -> Cell:
        return super().cell(row, column) if column else Cell(self.names[row], "bold")

    def otherwise(self, row: int, spec: Field) -> str:
        return plain(getattr(self.recommended[self.names[row]], spec.key))

    def apply(self, project: Project, row: int, spec: Field, value: Any) -> Project:
        name: Any = self.names[row]
        if (place := self._find(project, row)) is None:
            override = FactorOverride(name, **{spec.key: value})
            return project if value is None else edits.append(project, self.place, [override])
        project = edits.set_field(project, place, spec.key, value)
        return project if given(edits.get(project, place)) else edits.delete(project, place)

    def duplicate(self, row: int) -> None:
        raise InputError("There is one row for each combination")


class ActionsTable(Table):
    noun = "Action"

    def __init__(self, screen: "FootingsScreen") -> None:
        footing: Footing = screen.record
        fields = footing.action_fields()
        unused = footing.shape == "strip" and not any(a.moment_l_knm for a in footing.action)
        columns = [s for key, s in fields.items() if not (unused and key == "moment_l_knm")]
        main = [spec.key for spec in columns if spec.key != "notes"]
        place = (*screen.place, "action")
        super().__init__(screen.workspace, f"{footing.id}, actions", place, columns, main)

    def blank(self, project: Project) -> Action:
        return Action(edits.next_name("A1", edits.names_beside(project, self.place)))


class FootingForm(Form):
    """A load typed one way takes the place of one typed the other way."""

    def apply(self, project: Project, row: int, spec: Field, value: Any) -> Project:
        place = self.entries[row].place
        for key in _RIVAL_LOADS.get(spec.key, ()) if value is not None else ():
            if edits.get(project, (*place, key)) is not None:
                project = edits.put(project, (*place, key), None)
                self.workspace.say(f"The {spec.label.lower()} replaces the load typed before.")
        return super().apply(project, row, spec, value)


class FootingsScreen(Screen):
    name, kind = "Footings", "footing"
    empty = (
        "No footings yet.\n\n"
        "n  adds a footing\n\n"
        "Or press f on a test or a soil, for a footing that follows its strength."
    )
    opens_on_working = True
    result_rows = 7

    @property
    def caption(self) -> str:
        return f"used, or net {self.workspace.display.unit(Kind.STRESS)}"

    def gist(self, record: Footing) -> str:
        from geophi_tui.report.verdicts import percent

        assessment = self.workspace.analysis.footing(record).assessment
        if assessment is None:
            return ""
        if check := assessment.governing:
            return "FAILS" if check.fails else f"{percent(check.utilisation)} %"
        return self.workspace.display.number(assessment.allowable_net_kpa, Kind.STRESS)

    def build_table(self) -> Table | None:
        if self.mode == "actions":
            return ActionsTable(self)
        return FactorTable(self) if self.mode else None

    def build_form(self) -> Form:
        footing: Footing = self.record
        linked, annex_d = bool(footing.strength_from), footing.method == "en1997"
        wanted = {
            "vertical_kn": not annex_d,
            "permanent_kn": annex_d,
            "moment_l_knm": footing.shape != "strip",
            "length_m": footing.shape == "rectangle",
            "eccentricity_l_m": footing.shape != "strip",
            "strength_basis": linked,
            "strength_use": linked and self.workspace.analysis.find("soil", footing.strength_from),
            **dict.fromkeys(("c_kpa", "phi_deg", "su_kpa"), not linked),
            "design_approach": annex_d,
            "sliding_safety_factor": not annex_d,
            "shear_mode": footing.method in ("is6403", "terzaghi"),
            "void_ratio": footing.method == "is6403",
            "depth_factors": footing.method not in ("terzaghi", "en1997"),
        }
        entries = entries_of(footing, self.place, lambda spec: bool(wanted.get(spec.key, True)))
        entries.sort(key=lambda entry: _ORDER.index(_BESIDE.get(entry.spec.key, entry.spec.key)))
        return FootingForm(self.workspace, footing.id, list(map(self._with_default, entries)))

    def _with_default(self, entry: Entry) -> Entry:
        footing, spec = self.record, entry.spec
        result = self.workspace.analysis.footing(footing)
        system = self.workspace.display.system
        defaults = {
            "width_m": f"least: {spec.show(result.least_width_m, system)}"
            if result.least_width_m
            else "blank sizes it",
            "soil": result.soil.id if result.soil else "",
            "shear_mode": "auto" if footing.method == "is6403" else "general",
            "depth_factors": "yes",
            "design_approach": "DA1"
            if footing.loaded and not footing.vertical_kn
            else "needs permanent load",
        }
        if spec.numeric and (value := getattr(result.soil, spec.key, None)) is not None:
            return replace(entry, otherwise=f"soil: {spec.show(value, system)}")
        return replace(entry, otherwise=defaults.get(spec.key, ""))

    def new(self, strength_from: str = "") -> None:
        footing = Footing(
            self.next_name("F1"),
            strength_from=strength_from,
            footing_unit_weight_kn_m3=FOOTING_AND_FILL_KN_M3,
        )
        self.add(footing, "shape")
