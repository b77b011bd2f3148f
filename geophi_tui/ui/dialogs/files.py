"""Choosing a file: type part of a name or a path, or move in the list below it."""

import glob
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.widgets import OptionList, Static

from geophi_tui.text.errors import InputError, reason
from geophi_tui.text.wrapping import shortened
from geophi_tui.ui.dialogs.choosing import Item, ListDialog, prompts_of, tick_box
from geophi_tui.ui.table_models.model import natural_key
from geophi_tui.ui.widgets.inputs import LineInput
from geophi_tui.ui.workspace import Workspace

_MOST_LISTED = 500


class _Name(LineInput):
    """Once the user has moved into the list, Space marks a file."""

    marking = False

    def check_consume_key(self, key: str, character: str | None) -> bool:
        return not (self.marking and key == "space") and super().check_consume_key(key, character)


class FilePicker(ListDialog):
    """With a `suggestion` it names a file to write. With `many`, a pattern takes several."""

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
        self.entries: list[tuple[Path, str]] = []
        self._typed, self._where = (
            _Name(suggestion, placeholder="Part of a name, or a path"),
            Static(id="folder"),
        )

    def content(self) -> ComposeResult:
        self.options = OptionList(compact=True)
        self.options.can_focus = False
        yield from (self._where, self._typed, self.options)

    def on_mount(self) -> None:
        self._list()

    def on_input_changed(self) -> None:
        self._list()

    def on_option_list_option_highlighted(self) -> None:
        self._typed.marking = self.many and self.options.highlighted is not None
        self.refresh_bindings()

    @property
    def _text(self) -> str:
        return self._typed.value.strip()

    @property
    def _path(self) -> Path:
        return self.folder / os.path.expanduser(self._text)

    def _list(self) -> None:
        """The folder that is typed, narrowed to the names that hold what follows it."""
        text = "" if self._text == self.suggestion else self._text
        whole = not text or text.endswith(("/", os.sep))
        folder = self.folder if not text else self._path if whole else self._path.parent
        part = "" if whole else self._path.name.lower()
        try:
            with os.scandir(folder) as entries:
                found = [(not os.path.isdir(entry), entry.name) for entry in entries]
        except OSError:
            found = []
        found.sort(key=lambda e: (not e[1].lower().startswith(part), e[0], natural_key(e[1])))
        self.entries = [(path, "recent") for path in self.recent if not text]
        self.entries += [
            (folder / name, "" if is_file else "folder")
            for is_file, name in found
            if part in name.lower()
            and (part.startswith(".") or not name.startswith("."))
            and (not is_file or not self.suffixes or name.lower().endswith(self.suffixes))
        ][:_MOST_LISTED]
        self.entries += [(self.folder / "..", "folder")] * (not text)
        self._typed.marking = False
        self._show(None)

    def _label(self, path: Path, kind: str) -> str:
        name = f"{path.name}/" if kind == "folder" else path.name
        if not self.many:
            return name
        return f"    {name}" if kind == "folder" else f"{tick_box(path in self.marked)} {name}"

    @property
    def is_unfinished(self) -> bool:
        return bool(self.marked) or self._text not in ("", self.suggestion)

    def _show(self, cursor: int | None) -> None:
        charset = self.workspace.charset
        items = (
            Item(
                self._label(path, kind),
                detail=f"recent, in {path.parent.name}" * (kind == "recent"),
            )
            for path, kind in self.entries
        )
        self.options.set_options(prompts_of(list(items), charset)).highlighted = cursor
        self._where.update(Content(f"In {shortened(str(self.folder), 62, charset, keep_end=True)}"))

    def _enter(self, folder: Path) -> None:
        self.folder = Path(os.path.normpath(folder))
        if self._text != self.suggestion:
            self._typed.start_from("")
        self._list()

    def action_complete(self) -> None:
        if self.entries:
            path = self.entries[self.options.highlighted or 0][0]
            self._enter(path if os.path.isdir(path) else path.parent)
            if not os.path.isdir(path):
                self._typed.start_from(path.name)

    def action_mark(self) -> None:
        cursor = self.options.highlighted or 0
        path, kind = self.entries[cursor]
        if kind != "folder":
            (self.marked.remove if path in self.marked else self.marked.append)(path)
        self._show(cursor)

    def _chosen(self) -> list[Path]:
        if self.marked:
            return self.marked
        if self.options.highlighted is not None:
            return [self.entries[self.options.highlighted][0]]
        if not self._text:
            raise InputError("Type a name, or choose one with the arrow keys")
        if self.suggestion or os.path.exists(self._path):
            return [self._path]
        if self.many and (
            matches := glob.glob(os.path.expanduser(self._text), root_dir=self.folder)
        ):
            return [self.folder / match for match in sorted(matches, key=natural_key)]
        if len(self.entries) == 1:
            return [self.entries[0][0]]
        cause = "More than one file matches" if self.entries else "There is no file"
        raise InputError(f"{cause} '{self._text}'. Type more of its name, or use the arrow keys")

    def _take(self, paths: list[Path]) -> None:
        try:
            self._done(paths)
        except OSError as error:
            raise InputError(f"{paths[0]}: {reason(error)}") from error

    def action_choose(self) -> None:
        def choose() -> None:
            paths = self._chosen()
            if os.path.isdir(paths[0]):
                self._enter(paths[0])
            else:
                self.submit(lambda: self._take(paths))

        self.workspace.attempt(choose)
