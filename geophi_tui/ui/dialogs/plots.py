"""Plots on the whole screen: to look at, and to pick a failure point on."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content

from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.plots.figure import Figure, points
from geophi_tui.report.blocks import Account, Text
from geophi_tui.text.errors import InputError
from geophi_tui.text.units import Kind
from geophi_tui.ui.dialogs.base import Dialog
from geophi_tui.ui.widgets.blocks import BlocksView, Reading
from geophi_tui.ui.widgets.plot import PlotView
from geophi_tui.ui.workspace import Workspace


class PlotDialog(Dialog):
    AUTO_FOCUS = ""
    DEFAULT_CLASSES = "-full"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "close", "Back", key_display="Esc")]

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "")
        self.caption, self.plot = BlocksView(workspace, "caption"), PlotView(workspace, "figure")
        self.plot.whole = True

    def content(self) -> ComposeResult:
        yield from (self.caption, self.plot)

    def set_title(self, title: str) -> None:
        self.heading = title
        self.box.border_title = Content(self.workspace.charset(title))


class FullPlot(PlotDialog):
    """An account's plots, from the `figure` at `index`. `turned` is given each index shown."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("right,v,f8,space", "turn(1)", "Other plots", key_display="←→"),
        Binding("left", "turn(-1)"),
        Binding("down,j", "scroll(1)", "Scroll", key_display="↑↓"),
        Binding("up,k", "scroll(-1)"),
        Binding("pagedown", "scroll(15)"),
        Binding("pageup", "scroll(-15)"),
        Binding("s", "save", "Save"),
        Binding("enter,p,f7,q", "close"),
    ]

    def __init__(
        self,
        workspace: Workspace,
        account: Account,
        index: int,
        figure: Figure,
        turned: Callable[[int], object] = lambda index: None,
        save: Callable[[], object] | None = None,
    ) -> None:
        super().__init__(workspace)
        self.account, self._turned, self._save = account, turned, save
        headline = [block for block in account.on_screen if isinstance(block, Text)][:1]
        self.caption.reading = Reading([Text(account.title, "dim"), *headline])
        self._show_plot(index, figure)

    def _show_plot(self, index: int, figure: Figure) -> None:
        self.index, self.plot.figure = index, figure
        count = len(self.account.plots)
        self.set_title(f"{figure.title}  {index + 1}/{count}" if count > 1 else figure.title)
        self._turned(index)

    def action_turn(self, step: int) -> None:
        index = (self.index + step) % len(self.account.plots)
        build = self.account.plots[index].build
        self.workspace.wait_for("The plot", lambda _: build(), partial(self._show_plot, index))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        possible = {
            "save": self._save is not None,
            "turn": len(self.account.plots) > 1,
            "scroll": bool(self.plot.figure and self.plot.figure.logs),
        }
        return possible.get(action, True)

    def action_scroll(self, rows: int) -> None:
        self.plot.scroll_relative(y=rows, animate=False, immediate=True)

    def action_save(self) -> None:
        if self._save:
            self.workspace.attempt(self._save)


class CurvePicker(PlotDialog):
    """A cursor on one specimen's curve. `pick` is given the specimen's number and the reading's."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("right", "step(1)", "Move", key_display="←→"),
        Binding("left", "step(-1)"),
        Binding("pagedown", "jump(0.04)", "Jump", key_display="PgUp PgDn"),
        Binding("pageup", "jump(-0.04)"),
        Binding("home", "jump(-1)"),
        Binding("end", "jump(1)"),
        Binding("up", "specimen(1)", "Specimen", key_display="↑↓"),
        Binding("down", "specimen(-1)"),
        Binding("enter", "pick(True)", "Pick", key_display="Enter"),
        Binding("delete,backspace", "pick(False)", "Unpick", key_display="Del"),
    ]

    def __init__(
        self,
        workspace: Workspace,
        result: ShearResult,
        row: int,
        pick: Callable[[int, int | None], object],
    ) -> None:
        from geophi_tui.plots.curves import plots_of_readings

        super().__init__(workspace)
        self.result, self._pick = result, pick
        self.curves = [(s, s.curve) for s in result.specimens if s.curve]
        if not self.curves:
            raise InputError(
                "This test has no curve to pick on. Press ctrl+r to type a specimen's readings"
            )
        self.figure = plots_of_readings(result, workspace.display)[0].build()
        self.shown = next((n for n, (s, _) in enumerate(self.curves) if s.number > row), 0)

    def on_mount(self) -> None:
        self.action_specimen(0)

    def action_specimen(self, step: int) -> None:
        self.shown = (self.shown + step) % len(self.curves)
        specimen = self.curves[self.shown][0]
        self.index = int(specimen.failure.point.position) if specimen.failure else 0
        self.set_title(f"Pick failure: {self.result.record.id} specimen {specimen.number}")
        self.action_step(0)

    def action_jump(self, share: float) -> None:
        count = max(2, int(abs(share) * len(self.curves[self.shown][1].stress)))
        self.action_step(count if share > 0 else -count)

    def action_step(self, step: int) -> None:
        curve, display = self.curves[self.shown][1], self.workspace.display
        self.index = max(0, min(len(curve.stress) - 1, self.index + step))
        kind, scale = self.result.apparatus.travel_kind, self.result.apparatus.travel_scale
        x, y = curve.travel[self.index] * scale, curve.stress[self.index]
        point = (x / display.factor(kind), y / display.factor(Kind.STRESS))
        cursor = points("cursor", [point], "█", 4)
        self.plot.figure = replace(self.figure, series=[*self.figure.series, cursor])
        reading = curve.columns.rows[self.index] + 1
        words = f"Reading {reading}: {display.stress(y)} at {display.quantity(x, kind, 1)}"
        self.caption.reading = Reading([Text(words, "key")])

    def action_pick(self, at_cursor: bool) -> None:
        specimen, curve = self.curves[self.shown]
        reading = int(curve.columns.rows[self.index]) + 1 if at_cursor else None
        self.submit(lambda: self._pick(specimen.number, reading))
