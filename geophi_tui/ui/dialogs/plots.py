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

    def entitle(self, title: str) -> None:
        self.heading = title
        self.box.border_title = Content(self.workspace.charset(title))


class FullPlot(PlotDialog):
    """It opens on the `figure` of the plot at `index`. `turned` is told which plot is shown."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("right,v,f8,space", "turn(1)", "Other plots", key_display="←→"),
        Binding("left", "turn(-1)", show=False),
        Binding("down,j", "scroll(1)", "Scroll", key_display="↑↓"),
        Binding("up,k", "scroll(-1)", show=False),
        Binding("pagedown", "scroll(15)", show=False),
        Binding("pageup", "scroll(-15)", show=False),
        Binding("s", "save", "Save"),
        Binding("enter,p,f7,q", "close", show=False),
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
        self.entitle(f"{figure.title}  {index + 1}/{count}" if count > 1 else figure.title)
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
        Binding("left", "step(-1)", show=False),
        Binding("pagedown", "jump(0.04)", "Jump", key_display="PgUp PgDn"),
        Binding("pageup", "jump(-0.04)", show=False),
        Binding("home", "jump(-1)", show=False),
        Binding("end", "jump(1)", show=False),
        Binding("up", "other(1)", "Specimen", key_display="↑↓"),
        Binding("down", "other(-1)", show=False),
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
        self.which = next((n for n, (s, _) in enumerate(self.curves) if s.number > row), 0)

    def on_mount(self) -> None:
        self.action_other(0)

    def action_other(self, step: int) -> None:
        self.which = (self.which + step) % len(self.curves)
        specimen = self.curves[self.which][0]
        self.index = int(specimen.failure.point.position) if specimen.failure else 0
        self.entitle(f"Pick failure: {self.result.record.id} specimen {specimen.number}")
        self.action_step(0)

    def action_jump(self, share: float) -> None:
        count = max(2, int(abs(share) * len(self.curves[self.which][1].stress)))
        self.action_step(count if share > 0 else -count)

    def action_step(self, step: int) -> None:
        curve, display = self.curves[self.which][1], self.workspace.display
        self.index = max(0, min(len(curve.stress) - 1, self.index + step))
        box = self.result.apparatus.has_fixed_plane
        kind = Kind.SIZE if box else Kind.PERCENT
        x, y = curve.travel[self.index] * (1 if box else 100), curve.stress[self.index]
        cursor = points(
            "cursor", [(x / display.factor(kind), y / display.factor(Kind.STRESS))], "█", 4
        )
        self.plot.figure = replace(self.figure, series=[*self.figure.series, cursor])
        reading = curve.columns.rows[self.index] + 1
        words = f"Reading {reading}: {display.stress(y)} at {display.quantity(x, kind, 1)}"
        self.caption.reading = Reading([Text(words, "key")])

    def action_pick(self, here: bool) -> None:
        specimen, curve = self.curves[self.which]
        reading = int(curve.columns.rows[self.index]) + 1 if here else None
        self.submit(lambda: self._pick(specimen.number, reading))
