"""Turning through a record's plots and pages, and giving one the whole screen."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from geophi_tui.text.errors import InputError
from geophi_tui.ui.commands.outputs import save_plot
from geophi_tui.ui.dialogs.pager import Pager
from geophi_tui.ui.screens.base import AnyScreen
from geophi_tui.ui.widgets.results import whole_working

if TYPE_CHECKING:
    from geophi_tui.plots.figure import Figure


def _turn_to(screen: AnyScreen, view: int | None) -> None:
    """Show a view, and move the focus off any pane that it replaces."""
    account = screen.account
    state = replace(screen.state, view=view, last_plot=screen.plot_index(account))
    to_a_plot = view is not None and view < len(account.plots)
    leaves = state.pane == "to_settle" or (state.pane == "working" and to_a_plot)
    screen.state = state.entering("list") if leaves else state
    screen.panes.results.rewind()


def next_view(screen: AnyScreen) -> None:
    """Turn to the next view, or to the first page if that has been out of sight."""
    account = screen.account
    view = screen.view_index(account)
    unseen = screen.state.view is None and not screen.panes.layout_for(account).with_working
    if not (unseen and view >= len(account.plots)):
        view = (view + 1) % (len(account.plots) + len(account.pages))
    _turn_to(screen, view)


def page(screen: AnyScreen, name: str) -> None:
    """Show the page of this name; asked again, go back to the working."""
    account = screen.account
    found = [n for n, page in enumerate(account.pages) if page.name == name]
    if not found:
        if screen.workspace.analysis.footing(screen.record).is_pattern:
            raise InputError("This has no size or load of its own. Press e to give it one")
        raise InputError("This footing has no result. Press e to mend what its answer names")
    view = len(account.plots) + found[0]
    _turn_to(screen, None if screen.state.view == view else view)


def full_plot(screen: AnyScreen) -> None:
    from geophi_tui.ui.dialogs.plots import FullPlot

    workspace, account = screen.workspace, screen.account
    first = screen.plot_index(account)

    def on_turning(index: int) -> None:
        on_a_plot = screen.view_index(account) < len(account.plots)
        view = index if on_a_plot else screen.state.view
        screen.state = replace(screen.state, view=view, last_plot=index)

    def show(figure: "Figure") -> None:
        screen.open(
            FullPlot(workspace, account, first, figure, on_turning, partial(save_plot, screen))
        )

    workspace.wait_for("The plot", lambda _: account.plots[first].build(), show)


def full_working(screen: AnyScreen) -> None:
    workspace, account = screen.workspace, screen.account
    workspace.wait_for(
        "The working",
        partial(whole_working, account),
        lambda blocks: screen.open(Pager(workspace, account.title, blocks)),
    )
