"""The rows at the top and bottom of a screen: the tabs and the message."""

from collections.abc import Sequence
from typing import NamedTuple

from rich.cells import cell_len
from textual.content import Content
from textual.reactive import var
from textual.style import Style
from textual.widgets import Static

from geophi_tui.project.fields import Field
from geophi_tui.text.charset import Charset
from geophi_tui.text.wrapping import shortened
from geophi_tui.ui.workspace import Workspace

_LONGEST_MESSAGE = 320


class Tab(NamedTuple):
    """A screen's tab. `key` leads to it from a list, and `typing_key` from a grid too."""

    mode: str
    title: str
    key: str
    typing_key: str


class TabsState(NamedTuple):
    """What the top row shows. `width` is the terminal's."""

    title: str = ""
    dirty: bool = False
    typing: bool = False
    width: int = 0
    charset: Charset = Charset()


class TabBar(Static):
    state = var(TabsState(), init=False)

    def __init__(self, tabs: Sequence[Tab], current: Tab) -> None:
        super().__init__()
        self._tabs, self._current = tabs, current

    def watch_state(self, state: TabsState) -> None:
        labels = []
        for tab in self._tabs:
            words = f" {tab.typing_key if state.typing else tab.key} {tab.title} "
            label = Content(words if state.width >= 100 or tab == self._current else words.rstrip())
            label = label.stylize("bold reverse $primary" if tab == self._current else "$muted")
            labels.append(label.stylize(Style.from_meta({"tab": tab.mode})))
        room = max(6, state.width - sum(part.cell_length for part in labels))
        brand = " geophi  " if len(state.title) + 12 <= room else " "
        star = " *" if state.dirty else ""
        name = shortened(state.title, room - len(brand + star), state.charset)
        title = Content.assemble((brand, "$muted"), (name + star, "bold"))
        title = title.pad_right(room - title.cell_length)
        self.update(Content.assemble(title, *labels), layout=False)


class StatusLine(Static):
    """The last message, or else the whole text of the cursor's cell, or help with its field."""

    state = var(("", ""), init=False)
    """The text, and the name of its colour."""

    def show(
        self, workspace: Workspace, spec: Field | None, cut_text: str = "", skipped: str = ""
    ) -> None:
        """Choose the text. `skipped` names the next column, if Enter would pass over it."""
        session, text, style = workspace.session, workspace.message, workspace.message_style
        charset = workspace.charset
        if session.unprotected and style != "error":
            text = f"Edits are not on disk ({session.unprotected}). Save now, elsewhere if need be."
            style = "error"
        elif not text and session.read_only:
            text, style = f"Read-only: {session.read_only}", "warning"
        elif not text and cut_text:
            text = cut_text
        elif not text and spec:
            text, style = _field_help(spec, skipped, max(20, self._width - 2), charset), "muted"
        if len(text) > _LONGEST_MESSAGE:
            text = f"{text[:140]} … {text[-140:]}"
        self.state = (charset(text), style)

    @property
    def _width(self) -> int:
        return self.size.width or self.app.size.width

    def watch_state(self, old: tuple[str, str], new: tuple[str, str]) -> None:
        text, style = new
        may_wrap = max(len(text), len(old[0])) > self._width - 12
        self.update(Content.styled(text, f"${style or 'foreground'}"), layout=may_wrap)


def _field_help(spec: Field, skipped: str, width: int, charset: Charset) -> str:
    text, keys = charset(f"{spec.label}: {spec.help}"), ""
    if spec.names or spec.link:
        keys = " Space: choices."
    elif spec.base is bool:
        keys = " Type y or n."
    elif skipped:
        keys = charset(f" Enter skips {skipped}; Tab goes there.")
    if cell_len(text + keys) > width:
        keys += " F1: more."
        text = shortened(text, width - len(keys), charset)
    return text + keys
