"""Plots and working at full screen, help, and the command palette."""

import re
from functools import partial

from geophi_tui.project.charset import Charset
from geophi_tui.project.errors import InputError
from geophi_tui.project.fields import Field
from geophi_tui.project.numbers import plain
from geophi_tui.report.blocks import Block, Heading, Pairs, Text
from geophi_tui.report.text import lines_of
from geophi_tui.ui import panes
from geophi_tui.ui.actions import ACTIONS, Action, key_name
from geophi_tui.ui.widgets.dialogs import Dialog, Item, Pager, Picker
from geophi_tui.ui.widgets.lines import Line
from geophi_tui.ui.workspace import Workspace

GRID_KEYS = (
    ("Type", "Replace the cell. 12,5 and a unit, as in 2 kg/cm2, are understood"),
    ("Enter", "Commit, and go to the next input that the job needs"),
    ("Tab, arrows", "Commit, and go to any other cell"),
    ("ctrl+e", "Edit the text that is in the cell"),
    ("Space", "List the choices, where a cell has some"),
    ("Del", "Clear the cell"),
    ("Esc", "Abandon the entry; again, go back"),
    ("Paste", "Fill cells from the cursor on, or by their headings"),
)


def show_pager(workspace: Workspace, title: str, blocks: list[Block], *, full: bool = True) -> None:
    workspace.open(Pager(title, partial(lines_of, blocks, charset=workspace.charset), full=full))


def next_view(workspace: Workspace) -> None:
    screen, account = workspace.screen, workspace.screen.account
    screen.plot, screen.scroll.top = panes.current_plot(screen), 0
    screen.view = (panes.current_view(screen) + 1) % (len(account.plots) + len(account.pages))
    if workspace.focus == "working" and screen.view < len(account.plots):
        workspace.focus = "list"


def page(workspace: Workspace, start: str) -> None:
    """Show the page whose title starts so; asked again, go back to the working."""
    screen, account = workspace.screen, workspace.screen.account
    found = [n for n, page in enumerate(account.pages) if page.title.startswith(start)]
    if not found:
        raise InputError("The footing has no result yet")
    view = len(account.plots) + found[0]
    screen.view, screen.scroll.top = None if screen.view == view else view, 0


class FullPlot(Dialog):
    full = True
    keys = "←→ Other plots  s Save  Esc Back"

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._turn(0)

    def _turn(self, step: int) -> None:
        screen = self.workspace.screen
        plots = screen.account.plots
        index = (panes.current_plot(screen) + step) % len(plots)
        screen.view = index if panes.current_view(screen) < len(plots) else screen.view
        screen.plot, self.figure = index, plots[index].build()
        self.title = (
            f"{screen.label(screen.record)}: {self.figure.title} ({index + 1}/{len(plots)})"
        )

    def press(self, key: str, character: str) -> None:
        if key in ("left", "right", "v", "f8", "space"):
            self._turn(-1 if key == "left" else 1)
        elif key == "s":
            self.workspace.run("save_plot")
        else:
            self.closed = key in ("escape", "enter", "p", "f7", "q")

    def lines(self, width: int, height: int, charset: Charset) -> list[Line]:
        from geophi_tui.plots.terminal import render

        keyed = [b for b in self.workspace.screen.account.summary if isinstance(b, Text)]
        result = [[(" ", ""), *line] for line in lines_of(keyed[:1], width - 2, charset)]
        return render(self.figure, width, height - len(result), charset) + result


def full_plot(workspace: Workspace) -> None:
    workspace.open(FullPlot(workspace))


def full_working(workspace: Workspace) -> None:
    account = workspace.screen.account
    show_pager(
        workspace, account.title, account.summary + account.notes + panes.working_blocks(account)
    )


def _field_help(workspace: Workspace, spec: Field) -> list[Block]:
    unit, facts = spec.unit(workspace.display.system), []
    if spec.numeric and spec.high < 1e5:
        low, high = (plain(limit / unit.factor, 4) for limit in (spec.low, spec.high))
        facts.append(f"From {low} to {high} {unit.symbol}".strip() + ".")
    elif spec.numeric and unit.symbol:
        facts.append(f"In {unit.symbol}, unless another unit follows the number.")
    if spec.names:
        facts.append(f"One of {', '.join(spec.names.values())}; its first letters will do.")
    if spec.blank:
        facts.append(f"Blank means {spec.blank}.")
    return [Heading(spec.label), Text(" ".join([spec.help, *facts]))]


def keys_of(action: Action) -> str:
    return ", ".join(key_name(key) for key in action.keys)


def show_help(workspace: Workspace) -> None:
    screen, grid = workspace.screen, workspace.grid
    blocks = _field_help(workspace, grid.field) if grid and grid.field else []
    if screen.records:
        sentences = re.split(r"(?<=\.) ", " ".join(screen.account.method))
        blocks += [Heading("How this result is worked out"), *map(Text, sentences)]
    actions = [a for a in ACTIONS.values() if a.keys and a.available(workspace)]
    actions.sort(key=lambda action: not action.screens)
    blocks += [
        Heading("In a table or form"),
        Pairs(GRID_KEYS),
        Heading(f"On the {screen.name} screen"),
        Text("Letters and digits act from the list; the other keys act anywhere.", "dim"),
        Pairs([(keys_of(action), action.title) for action in actions]),
        Text("In the list, ! marks a record with a warning and E one with an error.", "dim"),
        Text("A value in brackets applies while its cell is blank.", "dim"),
    ]
    show_pager(workspace, "Help", blocks)


def palette(workspace: Workspace) -> None:
    def perform(action: Action) -> None:
        if workspace.grid:
            workspace.grid.commit()
        if not action.available(workspace):
            workspace.show(action.screens[0])
        action.perform(workspace)

    actions = sorted(ACTIONS.values(), key=lambda action: not action.available(workspace))
    items = [
        Item(a.title, partial(perform, a), keys_of(a) if a.available(workspace) else a.screens[0])
        for a in actions
        if a.name != "palette"
    ]
    workspace.open(Picker("Commands", items))
