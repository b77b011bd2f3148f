"""Choosing: from a few items by their keys, from many by typing, or one line of text."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

from rich.cells import cell_len
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.widgets import OptionList

from geophi_tui.text.charset import Charset
from geophi_tui.text.wrapping import pad
from geophi_tui.ui.dialogs.base import Dialog
from geophi_tui.ui.widgets.inputs import LineInput
from geophi_tui.ui.workspace import Workspace

_FURTHEST_DETAIL = 26
_HOW_TO_CHOOSE = "Choose a line with the arrow keys and Enter, or press Esc."


@dataclass(frozen=True)
class Item:
    """A choice. In a menu, any character in `keys` chooses it, and the first is shown."""

    label: str
    choose: Callable[[], object] = lambda: None
    detail: str = ""
    keys: str = ""


def _in_columns(items: Sequence[Item], charset: Charset) -> list[Content]:
    """Set items out in columns: any keys, the labels, and their details."""
    keyed = any(item.keys for item in items)
    lengths = (cell_len(charset(item.label)) for item in items if item.detail)
    column = min(max(lengths, default=0), _FURTHEST_DETAIL)

    def prompt(item: Item) -> Content:
        key, label = f"{item.keys[:1]:1}  " if keyed else "", charset(item.label)
        if not item.detail:
            return Content.assemble((key, "bold"), label)
        detail = (f"  {charset(item.detail)}", "not bold italic")
        return Content.assemble((key, "bold"), pad(label, column), detail)

    return list(map(prompt, items))


def tick_box(ticked: bool) -> str:
    """Return a mark that can be read with no colour."""
    return "[x]" if ticked else "[ ]"


def _matching(items: Sequence[Item], typed: str) -> list[Item]:
    typed = typed.lower()
    found = [i for i in items if all(w in f"{i.label} {i.detail}".lower() for w in typed.split())]
    return sorted(
        found, key=lambda i: (i.label.lower() != typed, not i.label.lower().startswith(typed))
    )


class ListDialog(Dialog):
    """A dialog whose keys move in a list, wherever the focus is."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "choose", "Choose", key_display="Enter", priority=True),
        Binding("up", "in_list('cursor_up')"),
        Binding("down", "in_list('cursor_down')"),
        Binding("pageup", "in_list('page_up')"),
        Binding("pagedown", "in_list('page_down')"),
    ]

    def __init__(self, workspace: Workspace, title: str, text: str = "") -> None:
        super().__init__(workspace, title, text)
        self.options = OptionList(compact=True)

    def show_items(self, items: Sequence[Item], cursor: int | None) -> None:
        self.options.set_options(_in_columns(items, self.workspace.charset))
        self.options.highlighted = cursor

    def _take(self, item: Item) -> None:
        self.action_close()
        self.workspace.attempt(item.choose)

    async def action_in_list(self, action: str) -> None:
        await self.options.run_action(action)

    def action_choose(self) -> None:
        raise NotImplementedError

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.action_choose()


class Menu(ListDialog):
    def __init__(
        self,
        workspace: Workspace,
        title: str,
        items: Sequence[Item],
        text: str = "",
        cursor: int = 0,
    ) -> None:
        super().__init__(workspace, title, text)
        self.items, self._cursor = items, cursor

    def content(self) -> ComposeResult:
        self.show_items(self.items, self._cursor)
        yield self.options

    def action_choose(self) -> None:
        if self.options.highlighted is None:
            self.workspace.say(f"Nothing is chosen. {_HOW_TO_CHOOSE}", "warning")
        else:
            self._take(self.items[self.options.highlighted])

    async def on_key(self, event: events.Key) -> None:
        if not (event.is_printable and event.character):
            return
        typed = event.character.lower()
        if keyed := [item for item in self.items if typed in item.keys]:
            event.stop()
            self._take(keyed[0])
        elif typed in "jk" and any(item.keys for item in self.items):
            await self.action_in_list("cursor_down" if typed == "j" else "cursor_up")
        else:
            # Someone who has not seen the menu is typing on, so the next Enter must not choose.
            self.options.highlighted = None
            self.workspace.say(f"'{event.character}' was not used. {_HOW_TO_CHOOSE}", "warning")


class Picker(ListDialog):
    """A long list that typing narrows."""

    def __init__(
        self, workspace: Workspace, title: str, items: Sequence[Item], cursor: int = 0
    ) -> None:
        super().__init__(workspace, title)
        self.items, self.found, self._cursor = items, list(items), cursor
        self.search, self.options.can_focus = LineInput(placeholder="Type to narrow"), False

    def content(self) -> ComposeResult:
        self.show_items(self.found, self._cursor)
        yield from (self.search, self.options)

    def on_input_changed(self, event: LineInput.Changed) -> None:
        self.found = _matching(self.items, event.value)
        self.show_items(self.found, 0)

    def action_choose(self) -> None:
        if self.found:
            self._take(self.found[self.options.highlighted or 0])
        else:
            self.workspace.say("Nothing matches. Backspace shortens what you typed.", "warning")


class Prompt(Dialog):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "done", "Done", key_display="Enter")]

    def __init__(
        self, workspace: Workspace, title: str, text: str, done: Callable[[str], object]
    ) -> None:
        super().__init__(workspace, title, text)
        self._done, self._input = done, LineInput()

    def content(self) -> ComposeResult:
        yield self._input

    @property
    def is_unfinished(self) -> bool:
        return bool(self._input.value)

    def action_done(self) -> None:
        self.submit(partial(self._done, self._input.value.strip()))
