"""Choosing any number of items."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import OptionList

from geophi_tui.ui.dialogs.choosing import Item, ListDialog, matching, prompts_of, tick_box
from geophi_tui.ui.widgets.inputs import LineInput
from geophi_tui.ui.workspace import Workspace


class _Search(LineInput):
    def check_consume_key(self, key: str, character: str | None) -> bool:
        return key != "space" and super().check_consume_key(key, character)


class Checklist(ListDialog):
    """The items are handed back by label. With none marked, a search takes all that it finds."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("space", "mark", "Tick", key_display="Space", priority=True),
        Binding("ctrl+a", "mark_all", "Tick all", key_display="^A"),
        Binding("enter", "choose", "Done", key_display="Enter", priority=True),
    ]

    def __init__(
        self,
        workspace: Workspace,
        title: str,
        items: Sequence[Item],
        marked: set[str],
        done: Callable[[list[str]], object],
    ) -> None:
        super().__init__(workspace, title)
        self.items, self.found, self.marked, self._done = items, list(items), set(marked), done
        self._marked_at_first = frozenset(marked)
        self._search = _Search(placeholder="Type to narrow")

    def content(self) -> ComposeResult:
        self.options = OptionList(compact=True)
        self.options.can_focus = False
        self._list(0)
        yield from (self._search, self.options)

    def _list(self, cursor: int | None) -> None:
        rows = (
            Item(f"{tick_box(item.label in self.marked)} {item.label}", detail=item.detail)
            for item in self.found
        )
        self.options.set_options(prompts_of(list(rows), self.workspace.charset))
        self.options.highlighted = cursor if self.found else None

    @property
    def is_unfinished(self) -> bool:
        return self.marked != self._marked_at_first

    def on_input_changed(self, event: LineInput.Changed) -> None:
        self.found = matching(self.items, event.value)
        self._list(0)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        """A click ticks a line, and does not close the list."""
        event.prevent_default()
        self.action_mark()

    def action_mark(self) -> None:
        if (cursor := self.options.highlighted) is not None:
            self.marked ^= {self.found[cursor].label}
            self._list(cursor)

    def action_mark_all(self) -> None:
        labels = {item.label for item in self.found}
        self.marked = self.marked - labels if labels <= self.marked else self.marked | labels
        self._list(self.options.highlighted)

    def action_choose(self) -> None:
        marked = self.marked or {item.label for item in self.found if self._search.value}
        self.submit(partial(self._done, [i.label for i in self.items if i.label in marked]))
