"""A footing's form, actions and partial factors."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from geophi_tui.project import edits
from geophi_tui.project.edits import Place
from geophi_tui.project.fields import Field, fields_of, filled_fields
from geophi_tui.project.patterns import DEFAULTS, typed_keys
from geophi_tui.project.records import Action, FactorOverride, Footing, Project, Soil
from geophi_tui.project.records.footing import MAX_PRESSURE_KPA, MIN_WIDTH_M
from geophi_tui.text.display import Display
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import DecimalMark, plain
from geophi_tui.text.units import Kind
from geophi_tui.ui.table_models.forms import Form, FormRow, form_rows_of, grouped
from geophi_tui.ui.table_models.model import Cell, Change
from geophi_tui.ui.table_models.tables import RecordTable
from geophi_tui.ui.workspace import Workspace

if TYPE_CHECKING:
    from geophi_tui.analysis.footing.result import FootingResult

_RIVAL_LOADS = {"vertical_kn": "permanent_kn", "permanent_kn": "vertical_kn"}
_FROM_THE_HOLE = {
    "water_depth_m": "the hole's",
    "unit_weight_kn_m3": "each soil's",
    "saturated_unit_weight_kn_m3": "each soil's",
}
_GROUPS = {
    "Footing": ("id", "method", "shape", "width_m", "length_m", "depth_m"),
    "Ground": (
        "borehole",
        *("strength_from", "strength_basis", "strength_use", "c_kpa", "phi_deg", "su_kpa", "soil"),
        *("unit_weight_kn_m3", "water_depth_m", "saturated_unit_weight_kn_m3"),
    ),
    "Loads": (
        *("vertical_kn", "permanent_kn", "variable_kn", "footing_unit_weight_kn_m3"),
        *("horizontal_b_kn", "horizontal_l_kn", "moment_b_knm", "moment_l_knm", "load_height_m"),
    ),
    "Checks": ("safety_factor", "design_approach", "settlement_limit_mm", "like"),
}
_TABLE_KEYS = (
    *("table_depths_m", "table_widths_m", "shape", "length_m", "method", "safety_factor"),
    *("settlement_method", "settlement_limit_mm", "rigid", "table_holes"),
)


class FactorTable(RecordTable):
    """A row for each EN 1997 combination, whether or not it is overridden."""

    grows = False

    def __init__(self, workspace: Workspace, index: int) -> None:
        from geophi_tui.mechanics.bearing.eurocode import RECOMMENDED

        self.recommended, self.names = RECOMMENDED, list(RECOMMENDED)
        columns = [spec for spec in fields_of(FactorOverride).values() if spec.numeric]
        title = f"{workspace.project.footing[index].id}, partial factors"
        place = ("footing", index, "partial_factors")
        keys = [spec.key for spec in columns]
        super().__init__(workspace, title, place, columns, keys, len(RECOMMENDED))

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
        return project if filled_fields(edits.get(project, place)) else edits.delete(project, place)

    def duplicate(self, row: int) -> None:
        raise InputError("There is one row for each combination")

    def sort(self, column: int) -> None:
        raise InputError("The combinations keep their order")


class ActionsTable(RecordTable):
    noun = "Action"

    def __init__(self, workspace: Workspace, index: int) -> None:
        footing = workspace.analysis.with_pattern(workspace.project.footing[index])
        fields = footing.action_fields()
        unused = footing.shape == "strip" and not any(a.moment_l_knm for a in footing.action)
        columns = [s for key, s in fields.items() if not (unused and key == "moment_l_knm")]
        main = [spec.key for spec in columns if spec.key != "notes"]
        place = ("footing", index, "action")
        super().__init__(workspace, f"{footing.id}, actions", place, columns, main)

    def blank(self, project: Project) -> Action:
        return Action(edits.next_name("A1", edits.names_beside(project, self.place)))


class FootingForm(Form):
    """A form in which a load typed one way replaces one typed the other way."""

    def parse(self, change: Change, decimal: DecimalMark | None) -> tuple[Field, Any]:
        spec, value = super().parse(change, decimal)
        return spec, value if change[2].strip() or spec.key not in DEFAULTS else None

    def apply(self, project: Project, row: int, spec: Field, value: Any) -> Project:
        place = self.form_rows[row].place
        rival = _RIVAL_LOADS.get(spec.key)
        if rival and value is not None and edits.get(project, (*place, rival)) is not None:
            project = edits.put(project, (*place, rival), None)
            self.remarks.append(f"The {spec.label.lower()} replaces the load typed before.")
        return super().apply(project, row, spec, value)


def details_of_footing(workspace: Workspace, index: int, result: "FootingResult | None") -> Form:
    """Build a footing's form. The `result`, once known, explains some of its blanks."""
    own = workspace.project.footing[index]
    footing = workspace.analysis.with_pattern(own)
    layered = bool(footing.borehole)
    linked, annex_d = bool(footing.strength_from), footing.method == "en1997"
    wanted = {
        "vertical_kn": not (annex_d or footing.permanent_kn),
        "permanent_kn": annex_d,
        "moment_l_knm": footing.shape != "strip",
        "length_m": footing.shape == "rectangle",
        "eccentricity_l_m": footing.shape != "strip",
        "borehole": workspace.project.borehole,
        **dict.fromkeys(("strength_from", "soil"), not layered),
        "strength_basis": linked or layered,
        "strength_use": linked and workspace.analysis.find(Soil, footing.strength_from),
        **dict.fromkeys(("c_kpa", "phi_deg", "su_kpa"), not (linked or layered)),
        "design_approach": annex_d,
        "sliding_safety_factor": not annex_d,
        "shear_mode": footing.method in ("is6403", "terzaghi"),
        "void_ratio": footing.method == "is6403",
        "depth_factors": footing.method not in ("terzaghi", "en1997"),
    }
    rows = form_rows_of(footing, ("footing", index), lambda spec: wanted.get(spec.key, True))
    rows = [_with_default(workspace.display, own, footing, result, row) for row in rows]
    return FootingForm(workspace, footing.id, grouped(workspace, rows, _GROUPS))


def form_of_table(workspace: Workspace, index: int) -> Form:
    """Build the form of a table of allowable pressure."""
    from geophi_tui.analysis.footing.pressure_table import usual_sizes

    own = workspace.project.footing[index]
    footing, display = workspace.analysis.with_pattern(own), workspace.display
    wanted = {
        "length_m": footing.shape == "rectangle" or own.length_m,
        "table_holes": len(workspace.project.borehole) > 1 or own.table_holes != "own",
    }
    rows = []
    for spec in (footing.fields()[key] for key in _TABLE_KEYS if wanted.get(key, True)):
        row = _with_default(display, own, footing, None, FormRow(("footing", index), spec))
        if spec.base is tuple:
            row = replace(row, otherwise=spec.show(usual_sizes(display), display.system))
        rows.append(row)
    return FootingForm(workspace, footing.id, rows)


def _with_default(
    display: Display, own: Footing, footing: Footing, result: "FootingResult | None", row: FormRow
) -> FormRow:
    """Say what applies while a row is blank. `footing` is `own` with what it inherits."""
    spec = row.spec
    value = getattr(footing, spec.key)
    follows = own.like and spec.key in DEFAULTS and spec.key not in typed_keys(own)
    if follows or value != getattr(own, spec.key):
        otherwise = f"{own.like}: {spec.show(value, display.system)}"
        return replace(row, otherwise=otherwise, inherited=True, in_use=value != spec.default)
    if own.like and spec.key in own.typed_defaults:
        return replace(row, in_use=True)
    if footing.borehole and spec.key in _FROM_THE_HOLE:
        return replace(row, otherwise=_FROM_THE_HOLE[spec.key])
    of_soil = getattr(result.soil, spec.key, None) if result and spec.numeric else None
    if of_soil is not None:
        return replace(row, otherwise=f"soil: {spec.show(of_soil, display.system)}")
    return replace(row, otherwise=_defaults(display, footing, result).get(spec.key, ""))


def _defaults(display: Display, footing: Footing, result: "FootingResult | None") -> dict[str, str]:
    soil, least = (result.soil, result.least_width_m) if result else (None, None)
    width = footing.fields()["width_m"]
    return {
        "width_m": f"least: {width.show(least, display.system)}" if least else "blank sizes it",
        "soil": soil.id if soil else "",
        "shear_mode": "auto" if footing.method == "is6403" else "general",
        "depth_factors": "yes",
        "max_pressure_kpa": display.figure(MAX_PRESSURE_KPA, Kind.STRESS),
        "min_width_m": display.figure(MIN_WIDTH_M, Kind.LENGTH) if footing.borehole else "",
        "design_approach": "DA1" if footing.approach("en1997") else "needs permanent load",
    }
