"""The Footings screen: geometry, ground, load and method."""

from dataclasses import replace

from geophi_tui.analysis.engine import Analysis
from geophi_tui.project.records import Footing
from geophi_tui.project.records.footing import FOOTING_AND_FILL_KN_M3
from geophi_tui.text.display import percent
from geophi_tui.text.units import Kind
from geophi_tui.ui.screens.advice import Advice
from geophi_tui.ui.screens.base import RecordScreen
from geophi_tui.ui.table_models.footings import ActionsTable, FactorTable, details_of_footing
from geophi_tui.ui.table_models.forms import Form
from geophi_tui.ui.table_models.model import Cell, Head
from geophi_tui.ui.table_models.tables import RecordTable
from geophi_tui.ui.widgets.bars import Tab
from geophi_tui.ui.widgets.to_settle import ToSettleList


class FootingsScreen(RecordScreen[Footing]):
    tab, kind = Tab("footings", "Footings", "4", "F5"), "footing"
    findings = staticmethod(Analysis.footing)
    advise = staticmethod(Advice.on_footing)
    opens_on_working = has_things_to_settle = True
    list_hints = ("actions", "holes", "size", "methods", "table", "output", "plot", "annex")
    when_empty = (
        "No footings yet.\n\n"
        "Paste a schedule of columns, or the reactions from an analysis\n"
        "program, to get a footing under each. On Tests, Soils or\n"
        "Ground, f adds a footing that stands on that record.\n\n"
        "n  adds a footing\n"
        "i  imports a schedule or reactions"
    )

    @property
    def records(self) -> tuple[Footing, ...]:
        return self.workspace.project.footing

    def list_heads(self) -> list[Head]:
        unit = self.workspace.display.unit
        return [
            Head("Total load", unit(Kind.FORCE)),
            Head("Width", unit(Kind.LENGTH), 5),
            Head("Used", "%", 4),
            Head("Verdict", width=7, left=True),
            Head("Governs", width=10, left=True),
            Head("Bearing in", width=5, left=True),
            Head("Allowable", unit(Kind.STRESS), 9),
            Head("Shape", width=9, left=True),
        ]

    def list_cells(self, analysis: Analysis, record: Footing) -> list[Cell]:
        from geophi_tui.report.accounts.footing.verdicts import listed_verdict

        result, display = analysis.footing(record), analysis.display
        record = result.record
        assessment, shape = result.assessment, Cell(record.shape, "dim")
        # A strip's load is per unit length, so it has its own unit.
        in_units = display.quantity if record.shape == "strip" else display.number
        load = used = governs = ""
        if assessment is None:
            verdict = listed_verdict(result) if result.verdict or result.is_pattern else Cell()
            if result.verdict:
                load = in_units(result.load_without_width, record.load_kind, -1)
            if load and record.footing_unit_weight_kn_m3:
                load = f">{load}"
            return [Cell(load), Cell(), Cell(), Cell(*verdict), Cell(), Cell(), Cell(), shape]
        if check := assessment.governing:
            load, governs = in_units(assessment.load, record.load_kind, -1), check.name
            used = ("~" if result.estimates else "") + percent(check.utilisation)
        allowable = None if assessment.design.approach else assessment.allowable_net_kpa
        return [
            Cell(load),
            Cell(display.number(assessment.width, Kind.LENGTH)),
            Cell(used),
            Cell(*listed_verdict(result)),
            Cell(governs, "dim"),
            Cell(assessment.governing_layer or "", "dim"),
            Cell(display.number(allowable, Kind.STRESS)),
            shape,
        ]

    def hints(self) -> tuple[str, ...]:
        usual = super().hints()
        if self.records and self.state.pane == "list" and self.panes.contents.things_to_settle:
            return ("to_settle", *usual)
        return usual

    def on_to_settle_list_stepped(self, event: ToSettleList.Stepped) -> None:
        """Move the highlight. A single step wraps round at either end."""
        count, thing = len(self.account.to_settle), self.state.thing + event.step
        thing = thing % count if abs(event.step) == 1 else max(0, min(thing, count - 1))
        self.state = replace(self.state, thing=thing)

    async def on_option_list_option_selected(self, event: ToSettleList.OptionSelected) -> None:
        """Act on a click as on Enter, if what was clicked on is still the result."""
        if self.panes.results.answer.state.account is self.account_task.known:
            self.state = replace(self.state.entering("to_settle"), thing=event.option_index)
            await self.app.run_action("run('settle')")

    @property
    def has_table(self) -> bool:
        return self.state.other_table is not None

    def build_table(self) -> RecordTable:
        table = ActionsTable if self.state.other_table == "actions" else FactorTable
        return table(self.workspace, self.selected)

    def build_form(self) -> Form:
        # The form never waits for the sizing.
        known = self.account_task.known is not None
        result = self.workspace.analysis.footing(self.record) if known else None
        return details_of_footing(self.workspace, self.selected, result)

    def new(self, strength_from: str = "", borehole: str = "") -> None:
        footing = Footing(
            self.next_name("F1"),
            strength_from=strength_from,
            borehole=borehole,
            footing_unit_weight_kn_m3=FOOTING_AND_FILL_KN_M3,
        )
        self.add(footing, "shape")
