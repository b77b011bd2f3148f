"""The rows at the top and bottom of a screen: tabs, the message, and the keys."""

from collections.abc import Sequence
from typing import NamedTuple

from textual.content import Content
from textual.screen import Screen
from textual.style import Style
from textual.widgets import Footer, Static

from geophi_tui.project.fields import Field
from geophi_tui.ui.widgets.grid import CellEditor
from geophi_tui.ui.widgets.lines import shortened
from geophi_tui.ui.workspace import Workspace

_LONGEST_MESSAGE = 320


class Tab(NamedTuple):
    """`key` leads to it from a list, and `typing_key` from a grid too."""

    mode: str
    title: str
    key: str
    typing_key: str


class TabBar(Static):
    def show(self, workspace: Workspace, tabs: Sequence[Tab], typing: bool) -> None:
        parts, roomy = [], self.app.size.width >= 100
        for tab in tabs:
            label = Content(f" {tab.typing_key if typing else tab.key} {tab.title}{' ' * roomy}")
            here = tab.mode == self.app.current_mode
            click = Style.from_meta({"tab": tab.mode})
            parts.append(
                label.stylize("bold reverse $primary" if here else "$muted").stylize(click)
            )
        session = workspace.session
        room = max(6, self.app.size.width - sum(part.cell_length for part in parts))
        brand = " geophi  " if len(session.title) + 12 <= room else " "
        name = shortened(session.title, room - len(brand) - 3, workspace.charset)
        title = Content.assemble((brand, "$muted"), (name + " *" * session.dirty, "bold"))
        content = Content.assemble(title.pad_right(room - title.cell_length), *parts)
        if not (isinstance(self.content, Content) and content.is_same(self.content)):
            self.update(content, layout=False)


class StatusLine(Static):
    """The last message or, failing one, help with the cell under the cursor."""

    _shown = ("", "")

    def show(self, workspace: Workspace, spec: Field | None) -> None:
        session, text, style = workspace.session, workspace.message, workspace.message_style
        width = max(20, (self.size.width or self.app.size.width) - 2)
        if session.unprotected and style != "error":
            text = f"Edits are not on disk ({session.unprotected}). Save now, elsewhere if need be."
            style = "error"
        elif not text and session.read_only:
            text, style = f"Read-only: {session.read_only}", "warning"
        elif not text and spec:
            keys = (
                " Space lists."
                if spec.names or spec.link
                else " Type y or n." * (spec.base is bool)
            )
            text = shortened(f"{spec.label}: {spec.help}", width - len(keys), workspace.charset)
            text, style = text + keys, "muted"
        if len(text) > _LONGEST_MESSAGE:
            text = f"{text[:140]} … {text[-140:]}"
        shown = (workspace.charset(text), style)
        if shown != self._shown:
            wraps = max(len(shown[0]), len(self._shown[0])) > width - 10
            self._shown = shown
            self.update(Content.styled(shown[0], f"${style or 'foreground'}"), layout=wraps)


class KeyFooter(Footer):
    """It is rebuilt only when its keys have changed, and not at every move of the focus."""

    _listed: object = None

    def __init__(self) -> None:
        super().__init__(compact=True, show_command_palette=False)

    def bindings_changed(self, screen: Screen[object]) -> None:
        if isinstance(screen.focused, CellEditor) and not screen.focused.offered:
            return
        listed = [each.binding for each in screen.active_bindings.values() if each.binding.show]
        if listed != self._listed and self.app.app_focus and screen is self.screen:
            self._listed = listed
            super().bindings_changed(screen)
