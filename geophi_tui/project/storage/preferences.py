"""What is remembered between runs: the look, and recent files with the place in each."""

from contextlib import suppress
from pathlib import Path
from typing import Literal

import msgspec

from geophi_tui.project.records import View
from geophi_tui.project.storage.disk import state_folder, write_atomically

RECENT_FILES = 9


class Preferences(msgspec.Struct):
    theme: Literal["dark", "light"] = "dark"
    ascii: bool = False
    mouse: bool = True
    rigs: dict[str, dict[str, float]] = {}
    recent: dict[str, tuple[View, View]] = {}

    @classmethod
    def load(cls) -> "Preferences":
        """Return the stored preferences, or the defaults if none can be read."""
        try:
            return msgspec.json.decode((state_folder() / "preferences.json").read_bytes(), type=cls)
        except (OSError, ValueError, msgspec.DecodeError):
            return cls()

    def store(self) -> None:
        """Write the preferences. A failure is ignored, since it loses no work."""
        with suppress(OSError, UnicodeError):
            state_folder().mkdir(parents=True, exist_ok=True)
            write_atomically(state_folder() / "preferences.json", msgspec.json.encode(self))

    def remember(self, path: Path, view: View, in_file: View) -> None:
        key = str(path.absolute())
        others = [item for item in Preferences.load().recent.items() if item[0] != key]
        self.recent = dict([(key, (view, in_file)), *others][:RECENT_FILES])
        self.store()

    def view_of(self, path: Path, in_file: View) -> View | None:
        """Return where the user last left a file, unless it has been saved elsewhere since."""
        view, known = self.recent.get(str(path.absolute()), (None, None))
        return view if known == in_file else None
