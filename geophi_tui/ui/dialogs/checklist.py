"""Choosing any number of items."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import SelectionList

from geophi_tui.ui.dialogs.choosing import Item, ListDialog, matching
from geophi_tui.ui.widgets.inputs import LineInput
from geophi_tui.ui.workspace import Workspace


class _Search(LineInput):
    def check_consume_key(self, key: str, character: str | None) -> bool:
        return key != "space" and super().check_consume_key(key, character)


class Checklist(ListDialog):
    """The items are handed back by label. With none marked, a search takes all that it finds."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("space", "mark", "Mark", key_display="Space", priority=True),
        Binding("ctrl+a", "mark_all", "All listed"),
        Binding("enter", "choose", "Done", key_display="Enter", priority=True),
    ]
    options: SelectionList[str]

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
        self._search = _Search(placeholder="Type to narrow")

    def content(self) -> ComposeResult:
        self.options = SelectionList[str](compact=True)
        self.options.can_focus = False
        self._list(0)
        yield from (self._search, self.options)

    def _list(self, cursor: int | None) -> None:
        """A word repeats each mark, since the box shows it by colour alone."""
        charset = self.workspace.charset
        rows = (
            (
                Item(f"{'yes' if on else 'no ':3} {i.label}", detail=i.detail).prompt(charset),
                f"{n}",
                on,
            )
            for n, i in enumerate(self.found)
            for on in [i.label in self.marked]
        )
        self.options.clear_options().add_options(rows)
        self.options.highlighted = cursor if self.found else None

    def on_input_changed(self, event: LineInput.Changed) -> None:
        self.found = matching(self.items, event.value)
        self._list(0)

    def on_selection_list_selection_toggled(
        self, event: SelectionList.SelectionToggled[str]
    ) -> None:
        self.marked ^= {self.found[event.selection_index].label}
        self._list(event.selection_index)

    def action_mark(self) -> None:
        if (cursor := self.options.highlighted) is not None:
            self.marked ^= {self.found[cursor].label}
            self._list(min(cursor + 1, len(self.found) - 1))

    def action_mark_all(self) -> None:
        labels = {item.label for item in self.found}
        self.marked = self.marked - labels if labels <= self.marked else self.marked | labels
        self._list(self.options.highlighted)

    def action_choose(self) -> None:
        marked = self.marked or {item.label for item in self.found if self._search.value}
        self.submit(partial(self._done, [i.label for i in self.items if i.label in marked]))
