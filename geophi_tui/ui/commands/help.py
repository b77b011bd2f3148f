"""Help with the cell, the result and the keys."""

import re
from collections.abc import Sequence

from geophi_tui.project.fields import Field
from geophi_tui.report.blocks import Block, Heading, MethodNote, Pairs, Text
from geophi_tui.text.numbers import plain
from geophi_tui.ui.dialogs.pager import Pager
from geophi_tui.ui.screens.base import AnyScreen
from geophi_tui.ui.workspace import Workspace

_GRID_KEYS = (
    ("Type", "Replace the cell. 12,5 and a unit, as in 2 kg/cm2, are understood"),
    ("Sums", "90-35, 120/800 and 2*9.81 kPa are worked out"),
    ("Enter", "Keep the entry, and go to the next column that is in use"),
    ("Tab, arrows", "Keep the entry, and go to any other cell"),
    ("ctrl+e", "Edit the text that is in the cell"),
    ("Space", "List the choices, where a cell has some"),
    ("shift+arrows", "Select cells: to copy, clear, delete, exclude, or fill down with ctrl+d"),
    ("Del", "Clear the cell"),
    ("Esc", "Drop the entry; press it again to go back"),
    ("Paste", "Fill cells from the cursor on, or by their headings"),
)
_SIGNS = (
    ("!", "The record or row has a warning"),
    ("E", "The record has an error"),
    ("›", "There are more columns. In the list, z shows them"),
    ("caution", "The footing passes, but has a warning or something to settle"),
    ("partial", "The footing passes the checks that were made, but one was left out"),
    ("…", "The result is still being worked out"),
    ("(12)", "This value is used while the cell is blank"),
    ("~12", "This value is rough, or rests on an estimate"),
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


def _in_words(method: MethodNote) -> list[str]:
    if method.details:
        return re.split(r"(?<=\.) ", " ".join(method.details))
    source = f" Source: {method.source}." if method.source else ""
    return [f"{method.subject}: {method.summary}{source}"]


def show_help(screen: AnyScreen, keys: Sequence[tuple[str, str]]) -> None:
    workspace, grid = screen.workspace, screen.grid
    blocks = _field_help(workspace, grid.field) if grid and grid.field else []
    typing: list[Block] = [Heading("In a table or form"), Pairs(_GRID_KEYS)]
    of_screen: list[Block] = [
        Heading(f"On the {screen.tab.title} screen"),
        Text("Letter and digit keys work in the list. The other keys work anywhere.", "dim"),
        Pairs([*keys, ("Space, shift+↑↓", "Mark records in the list; ctrl+a marks them all")]),
        Heading("Signs"),
        Pairs(_SIGNS),
    ]
    blocks += typing + of_screen if grid else of_screen + typing
    if screen.records:
        account = screen.account
        paragraphs = (words for method in account.method for words in _in_words(method))
        blocks += [Heading("How this result is worked out"), *map(Text, paragraphs)]
        blocks += account.equations()
    screen.open(Pager(workspace, "Help: the keys, then the formulas", blocks))
