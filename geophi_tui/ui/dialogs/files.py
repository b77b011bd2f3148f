"""Choosing a file: type part of a name or a path, or move in the list below it."""

import glob
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import ClassVar, NamedTuple

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.widgets import Static

from geophi_tui.text.errors import InputError, reason
from geophi_tui.text.wrapping import shortened
from geophi_tui.ui.dialogs.choosing import Item, ListDialog, tick_box
from geophi_tui.ui.table_models.model import natural_key
from geophi_tui.ui.widgets.inputs import LineInput
from geophi_tui.ui.workspace import Workspace

_MOST_LISTED = 500


class _Entry(NamedTuple):
    path: Path
    is_folder: bool = False
    is_recent: bool = False


class FilePicker(ListDialog):
    """Picks a file, or `many` by ticks or a pattern. With a `suggestion`, names one to write."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("tab", "complete", "Complete", key_display="Tab"),
        Binding("space", "mark", "Tick", key_display="Space", priority=True),
    ]

    def __init__(
        self,
        workspace: Workspace,
        title: str,
        folder: Path,
        done: Callable[[list[Path]], object],
        *,
        suffixes: tuple[str, ...] = (),
        suggestion: str = "",
        recent: Sequence[Path] = (),
        many: bool = False,
    ) -> None:
        super().__init__(workspace, title)
        self.folder, self._done, self.suggestion = folder, done, suggestion
        self.suffixes, self.recent, self.many = suffixes, recent, many
        self.marked: list[Path] = []
        self.entries: list[_Entry] = []
        self._input = LineInput(suggestion, placeholder="Part of a name, or a path")
        self._where, self.options.can_focus = Static(id="folder"), False

    def content(self) -> ComposeResult:
        yield from (self._where, self._input, self.options)

    def on_mount(self) -> None:
        self._list()

    def on_input_changed(self) -> None:
        self._list()

    def on_option_list_option_highlighted(self) -> None:
        # Once the user has moved into the list, Space ticks a file.
        self._input.types_space = not self.many or self.options.highlighted is None
        self.refresh_bindings()

    @property
    def _text(self) -> str:
        return self._input.value.strip()

    @property
    def _path(self) -> Path:
        return self.folder / os.path.expanduser(self._text)

    def _list(self) -> None:
        """List the folder that is typed, narrowed to the names that hold what follows it."""
        if self._text in ("", self.suggestion):
            recent = [_Entry(path, is_recent=True) for path in self.recent]
            parent = _Entry(self.folder / "..", is_folder=True)
            self.entries = [*recent, *self._scan(self.folder), parent]
        elif self._text.endswith(("/", os.sep)):
            self.entries = self._scan(self._path)
        else:
            self.entries = self._scan(self._path.parent, self._path.name.lower())
        self._input.types_space = True
        self._show(None)

    def _scan(self, folder: Path, typed: str = "") -> list[_Entry]:
        try:
            with os.scandir(folder) as entries:
                found = [(not os.path.isdir(entry), entry.name) for entry in entries]
        except OSError:
            return []
        found.sort(key=lambda e: (not e[1].lower().startswith(typed), e[0], natural_key(e[1])))
        return [
            _Entry(folder / name, is_folder=not is_file)
            for is_file, name in found
            if typed in name.lower()
            and (typed.startswith(".") or not name.startswith("."))
            and (not is_file or not self.suffixes or name.lower().endswith(self.suffixes))
        ][:_MOST_LISTED]

    def _item(self, entry: _Entry) -> Item:
        path = entry.path
        name = f"{path.name}/" if entry.is_folder else path.name
        if self.many:
            name = f"{'   ' if entry.is_folder else tick_box(path in self.marked)} {name}"
        return Item(name, detail=f"recent, in {path.parent.name}" if entry.is_recent else "")

    @property
    def is_unfinished(self) -> bool:
        return bool(self.marked) or self._text not in ("", self.suggestion)

    def _show(self, cursor: int | None) -> None:
        self.show_items(list(map(self._item, self.entries)), cursor)
        folder = shortened(str(self.folder), 62, self.workspace.charset, keep_end=True)
        self._where.update(Content(f"In {folder}"))

    def _enter(self, folder: Path) -> None:
        self.folder = Path(os.path.normpath(folder))
        if self._text != self.suggestion:
            self._input.start_from("")
        self._list()

    def action_complete(self) -> None:
        if self.entries:
            path = self.entries[self.options.highlighted or 0].path
            self._enter(path if os.path.isdir(path) else path.parent)
            if not os.path.isdir(path):
                self._input.start_from(path.name)

    def action_mark(self) -> None:
        cursor = self.options.highlighted or 0
        path, is_folder, _ = self.entries[cursor]
        if not is_folder:
            (self.marked.remove if path in self.marked else self.marked.append)(path)
        self._show(cursor)

    def _chosen(self) -> list[Path]:
        if self.marked:
            return self.marked
        if self.options.highlighted is not None:
            return [self.entries[self.options.highlighted].path]
        if not self._text:
            raise InputError("Type a name, or choose one with the arrow keys")
        if self.suggestion or os.path.exists(self._path):
            return [self._path]
        pattern = os.path.expanduser(self._text)
        if self.many and (matches := glob.glob(pattern, root_dir=self.folder)):
            return [self.folder / match for match in sorted(matches, key=natural_key)]
        if len(self.entries) == 1:
            return [self.entries[0].path]
        cause = "More than one file matches" if self.entries else "There is no file"
        raise InputError(f"{cause} '{self._text}'. Type more of its name, or use the arrow keys")

    def _hand_over(self, paths: list[Path]) -> None:
        try:
            self._done(paths)
        except OSError as error:
            raise InputError(f"{paths[0]}: {reason(error)}") from error

    def action_choose(self) -> None:
        self.workspace.attempt(self._choose)

    def _choose(self) -> None:
        paths = self._chosen()
        if os.path.isdir(paths[0]):
            self._enter(paths[0])
        else:
            self.submit(lambda: self._hand_over(paths))
