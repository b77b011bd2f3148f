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
    """`key` leads to it from a list, and `typing_key` from a grid too."""

    mode: str
    title: str
    key: str
    typing_key: str


class TabsState(NamedTuple):
    """`dirty` is whether the project has unsaved edits, and `width` is that of the terminal."""

    title: str = ""
    dirty: bool = False
    typing: bool = False
    width: int = 0
    charset: Charset = Charset()


class TabBar(Static):
    state = var(TabsState(), init=False)

    def __init__(self, tabs: Sequence[Tab], own: Tab) -> None:
        super().__init__()
        self._tabs, self._own = tabs, own

    def watch_state(self, state: TabsState) -> None:
        parts = []
        for tab in self._tabs:
            words = f" {tab.typing_key if state.typing else tab.key} {tab.title} "
            label = Content(words if state.width >= 100 or tab == self._own else words.rstrip())
            label = label.stylize("bold reverse $primary" if tab == self._own else "$muted")
            parts.append(label.stylize(Style.from_meta({"tab": tab.mode})))
        room = max(6, state.width - sum(part.cell_length for part in parts))
        brand = " geophi  " if len(state.title) + 12 <= room else " "
        star = " *" if state.dirty else ""
        name = shortened(state.title, room - len(brand + star), state.charset)
        title = Content.assemble((brand, "$muted"), (name + star, "bold"))
        self.update(
            Content.assemble(title.pad_right(room - title.cell_length), *parts), layout=False
        )


class StatusLine(Static):
    """The last message or, failing one, the whole text of the cursor's cell, or help with it."""

    state = var(("", ""), init=False)
    """The text, and the name of its colour."""

    def show(
        self, workspace: Workspace, spec: Field | None, cut_text: str = "", skipped: str = ""
    ) -> None:
        """`skipped` is the next column, if Enter would pass over it."""
        session, text, style = workspace.session, workspace.message, workspace.message_style
        width = max(20, (self.size.width or self.app.size.width) - 2)
        if session.unprotected and style != "error":
            text = f"Edits are not on disk ({session.unprotected}). Save now, elsewhere if need be."
            style = "error"
        elif not text and session.read_only:
            text, style = f"Read-only: {session.read_only}", "warning"
        elif not text and cut_text:
            text = cut_text
        elif not text and spec:
            keys = (
                " Space: choices."
                if spec.names or spec.link
                else " Type y or n." * (spec.base is bool)
            )
            if skipped and not keys:
                keys = workspace.charset(f" Enter skips {skipped}; Tab goes there.")
            text = workspace.charset(f"{spec.label}: {spec.help}")
            if cell_len(text + keys) > width:
                keys += " F1: more."
                text = shortened(text, width - len(keys), workspace.charset)
            text, style = text + keys, "muted"
        if len(text) > _LONGEST_MESSAGE:
            text = f"{text[:140]} … {text[-140:]}"
        self.state = (workspace.charset(text), style)

    def watch_state(self, old: tuple[str, str], new: tuple[str, str]) -> None:
        text, style = new
        may_wrap = max(len(text), len(old[0])) > (self.size.width or self.app.size.width) - 12
        self.update(Content.styled(text, f"${style or 'foreground'}"), layout=may_wrap)
