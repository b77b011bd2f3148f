"""Choosing any number of items."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.widgets import OptionList

from geophi_tui.ui.dialogs.choosing import Item, Picker, tick_box
from geophi_tui.ui.workspace import Workspace


class Checklist(Picker):
    """A list to tick. `done` is given the ticked labels, or else all that a search finds."""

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
        super().__init__(workspace, title, items)
        self.marked, self._marked_at_first, self._done = set(marked), frozenset(marked), done
        self.search.types_space = False

    def show_items(self, items: Sequence[Item], cursor: int | None) -> None:
        ticked = [
            Item(f"{tick_box(item.label in self.marked)} {item.label}", detail=item.detail)
            for item in items
        ]
        super().show_items(ticked, cursor)

    @property
    def is_unfinished(self) -> bool:
        return self.marked != self._marked_at_first

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        """Tick the line that was clicked, and stay open."""
        event.prevent_default()
        self.action_mark()

    def action_mark(self) -> None:
        if (cursor := self.options.highlighted) is not None:
            self.marked ^= {self.found[cursor].label}
            self.show_items(self.found, cursor)

    def action_mark_all(self) -> None:
        labels = {item.label for item in self.found}
        self.marked = self.marked - labels if labels <= self.marked else self.marked | labels
        self.show_items(self.found, self.options.highlighted)

    def action_choose(self) -> None:
        marked = self.marked or {item.label for item in self.found if self.search.value}
        self.submit(partial(self._done, [i.label for i in self.items if i.label in marked]))
