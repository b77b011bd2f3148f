"""Turning through a record's plots and pages, and giving one the whole screen."""

from collections.abc import Callable
from functools import partial

from geophi_tui.text.errors import InputError
from geophi_tui.ui.dialogs.pager import Pager
from geophi_tui.ui.screens.base import AnyScreen
from geophi_tui.ui.widgets.results import working_blocks


def _turn_to(screen: AnyScreen, view: int | None) -> None:
    screen.last_plot, screen.view = screen.current_plot, view
    if screen.pane == "to_settle":
        screen.pane = "list"
    screen.panes.results.working.scroll_home(animate=False)


def next_view(screen: AnyScreen) -> None:
    account = screen.account
    _turn_to(screen, (screen.current_view + 1) % (len(account.plots) + len(account.pages)))
    if screen.pane == "working" and screen.current_view < len(account.plots):
        screen.pane = "list"


def page(screen: AnyScreen, name: str) -> None:
    """Show the page of this name; asked again, go back to the working."""
    account = screen.account
    found = [n for n, page in enumerate(account.pages) if page.name == name]
    if not found:
        raise InputError("The footing has no result yet")
    view = len(account.plots) + found[0]
    _turn_to(screen, None if screen.view == view else view)


def full_plot(screen: AnyScreen, save: Callable[[AnyScreen], object]) -> None:
    from geophi_tui.ui.dialogs.plots import FullPlot

    def turned(index: int) -> None:
        screen.last_plot = index
        if screen.current_view < len(screen.account.plots):
            screen.view = index

    account, index = screen.account, screen.current_plot
    screen.open(FullPlot(screen.workspace, account, index, turned, partial(save, screen)))


def full_working(screen: AnyScreen) -> None:
    account = screen.account
    blocks = account.summary + account.notes + working_blocks(account)
    screen.open(Pager(screen.workspace, account.title, blocks))
