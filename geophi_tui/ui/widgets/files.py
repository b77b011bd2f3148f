"""The file picker."""

import glob
import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from geophi_tui.project.charset import Charset
from geophi_tui.project.errors import InputError, reason
from geophi_tui.ui.widgets.dialogs import Dialog, Item, item_lines
from geophi_tui.ui.widgets.editor import Editor
from geophi_tui.ui.widgets.grid import moved
from geophi_tui.ui.widgets.lines import Line, shortened

_ROWS = 12


def _natural(name: str) -> str:
    """A sort key that puts 50 before 100."""
    return re.sub(r"\d+", lambda number: number[0].zfill(12), name.lower())


class FilePicker(Dialog):
    """Type a name or a path, or move into the list below it.

    With a `suggestion` it names a file to write, and typing replaces the suggestion. With `many`,
    Space marks files and a pattern such as *.csv takes several.
    """

    def __init__(
        self,
        title: str,
        folder: Path,
        done: Callable[[list[Path]], object],
        *,
        suffixes: tuple[str, ...] = (),
        suggestion: str = "",
        recent: Sequence[Path] = (),
        many: bool = False,
    ) -> None:
        self.title, self.folder, self.done = title, folder.absolute(), done
        self.suffixes, self.recent, self.many, self.saving = (
            suffixes,
            recent,
            many,
            bool(suggestion),
        )
        self.editor, self.suggested = Editor(suggestion, in_place=True), bool(suggestion)
        self.cursor = -1
        self.marked: list[Path] = []
        self.keys = f"↑↓ Browse  Tab Complete  {'Space Mark  ' * many}Enter Choose  Esc Cancel"
        self._list()

    @property
    def typed(self) -> Path:
        return self.folder / os.path.expanduser(self.editor.text.strip().replace("\0", ""))

    def _list(self) -> None:
        """The folder that is typed, narrowed to the names that hold what follows it."""
        text = "" if self.suggested else self.editor.text.strip()
        whole = not text or text.endswith(("/", os.sep))
        folder = self.folder if not text else self.typed if whole else self.typed.parent
        part = "" if whole else self.typed.name.lower()
        try:
            with os.scandir(folder) as entries:
                found = [(not os.path.isdir(entry), entry.name) for entry in entries]
        except OSError:
            found = []
        found.sort(key=lambda e: (not e[1].lower().startswith(part), e[0], _natural(e[1])))
        self.entries = [(path, "recent") for path in self.recent if not text]
        self.entries += [
            (folder / name, "" if is_file else "folder")
            for is_file, name in found
            if part in name.lower()
            and (part.startswith(".") or not name.startswith("."))
            and (not is_file or not self.suffixes or name.lower().endswith(self.suffixes))
        ]
        if not text:
            self.entries.append((self.folder / "..", "folder"))
        self.cursor = -1

    def _enter(self, folder: Path) -> None:
        self.folder = Path(os.path.normpath(folder))
        if not self.suggested:
            self.editor = Editor(in_place=True)
        self._list()

    def press(self, key: str, character: str) -> None:
        if key in ("up", "down", "pageup", "pagedown"):
            self.cursor = (moved(self.cursor + 1, key, len(self.entries) + 1, _ROWS) or 0) - 1
        elif key == "enter":
            self._choose()
        elif key == "tab" and self.entries:
            path = self.entries[max(0, self.cursor)][0]
            self._enter(path if os.path.isdir(path) else path.parent)
            if not os.path.isdir(path):
                self.editor, self.suggested = Editor(path.name, in_place=True), False
                self._list()
        elif character == " " and self.many and self.cursor >= 0:
            path, kind = self.entries[self.cursor]
            if kind != "folder":
                (self.marked.remove if path in self.marked else self.marked.append)(path)
            self.cursor = min(self.cursor + 1, len(self.entries) - 1)
        elif character:
            self.paste(character)
        elif self.editor.press(key, ""):
            self.suggested = False
            self._list()
        else:
            super().press(key, character)

    def paste(self, text: str) -> None:
        if self.suggested:
            self.editor, self.suggested = Editor(in_place=True), False
        self.editor.insert(text.strip("\r\n"))
        self._list()

    def _chosen(self) -> list[Path]:
        if self.marked:
            return self.marked
        if self.cursor >= 0:
            return [self.entries[self.cursor][0]]
        if not self.editor.text.strip():
            raise InputError("Type a name, or choose one with the arrow keys")
        if self.saving or os.path.exists(self.typed):
            return [self.typed]
        pattern = os.path.expanduser(self.editor.text.strip())
        if self.many and (matches := glob.glob(pattern, root_dir=self.folder)):
            return [self.folder / match for match in sorted(matches, key=_natural)]
        if len(self.entries) == 1:
            return [self.entries[0][0]]
        cause = "More than one file matches" if self.entries else "There is no file"
        raise InputError(f"{cause} '{self.editor.text}'")

    def _choose(self) -> None:
        paths = self._chosen()
        if os.path.isdir(paths[0]):
            self._enter(paths[0])
            return
        try:
            self.done(paths)
        except OSError as error:
            raise InputError(f"{paths[0]}: {reason(error)}") from error
        self.closed = True

    def lines(self, width: int, height: int, charset: Charset) -> list[Line]:
        items = [
            Item(
                path.name + "/" * (kind == "folder"),
                detail=f"recent, in {path.parent.name}" * (kind == "recent"),
            )
            for path, kind in self.entries
        ]
        marks = ["x " if path in self.marked else "  " for path, _ in self.entries]
        room = max(1, min(_ROWS, height - 2))
        rows = item_lines(items, self.cursor, width, room, charset, marks)
        place = shortened(str(self.folder), width - 7, charset, keep_end=True)
        name = self.editor.line(width - 7, charset, "cursor" if self.suggested else "editing")
        return [[(" In   ", "dim"), (place, "")], [(" Name ", "dim"), *name], *rows, *[[]] * room][
            : room + 2
        ]
