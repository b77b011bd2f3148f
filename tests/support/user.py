"""The app without a terminal: the same keys in, the same frames out."""

import queue

from geophi_tui.ui import frame, keyboard
from geophi_tui.ui.launch import start
from geophi_tui.ui.widgets.dialogs import Busy

CU_TEST = (
    "n 2 425 enter 402 enter 412 enter 37 enter 450 enter 404 enter 420 enter 79 enter "
    "500 enter 406 enter 391 enter 219 enter"
)
CD_TEST = "n 1 70 enter 130 enter 160 enter 223.5 enter"

_NAMED = {
    *("enter", "escape", "tab", "space", "backspace", "delete", "home", "end"),
    *("up", "down", "left", "right", "pageup", "pagedown"),
    *(f"f{number}" for number in range(1, 13)),
}


def keys_of(script):
    """Words that name keys are pressed; any other word is typed."""
    for word in script.split():
        if word in _NAMED or word.startswith(("ctrl+", "shift+", "alt+")):
            yield word
        else:
            yield from word


class User:
    def __init__(self, path=None, *, example=None, size=(80, 24), ascii_only=False):
        self.workspace = start(path, example, ascii_only)
        self.workspace.host, self.workspace.ready = self, True
        self.size, self.clipboard, self.left = size, None, False
        self._waiting = queue.Queue()
        self.workspace.attempt(self.workspace.first_task)

    def copy_to_clipboard(self, text):
        self.clipboard = text

    def leave(self):
        self.left = True

    def soon(self, work):
        self._waiting.put(work)

    def key(self, key):
        character = " " if key == "space" else key if len(key) == 1 else ""
        keyboard.press(self.workspace, key, character)

    def finish_job(self):
        self.workspace.attempt(self._waiting.get(timeout=120))

    def press(self, script):
        for key in keys_of(script):
            self.key(key)
            while isinstance(self.workspace.dialog, Busy):
                self.finish_job()
        return self.screen

    def paste(self, text):
        keyboard.paste(self.workspace, text)
        return self.press("")

    @property
    def screen(self):
        page = frame.draw(self.workspace, *self.size)
        return "\n".join("".join(text for text, _ in line) for line in page)

    @property
    def project(self):
        return self.workspace.project
