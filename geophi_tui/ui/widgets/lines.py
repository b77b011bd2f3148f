"""The base of widgets that draw lines of styled text. Users' text meets no markup parser."""

from typing import NamedTuple

from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style
from textual.content import Content
from textual.geometry import Region
from textual.reactive import var
from textual.scroll_view import ScrollView
from textual.strip import Strip

from geophi_tui.text.charset import Charset
from geophi_tui.text.wrapping import Line
from geophi_tui.ui.themes import style_of
from geophi_tui.ui.workspace import Workspace

# A step longer than any table, which takes the cursor to its end.
TO_THE_END = 10**9
_BESIDE_A_TITLE = 4


class Frame(NamedTuple):
    """What a pane's border says. It is `active` while keys go to the pane."""

    title: str = ""
    aside: str = ""
    active: bool = False
    aside_is_a_hint: bool = True

    def content(self, charset: Charset, room: int = 0) -> Content:
        """Return the title and those hints, two spaces apart, that fit in the `room`."""
        title, hints = charset(self.title), charset(self.aside).split("  ")
        if room and self.aside_is_a_hint:
            while hints and cell_len("  ".join([title, *hints])) > room:
                hints.pop()
        aside = "".join(f"  {hint}" for hint in hints if hint)
        return Content.assemble(title, (aside, "not bold $muted"))


class LinesView(ScrollView, inherit_bindings=False):
    frame = var(Frame(), init=False)

    def __init__(self, workspace: Workspace, id: str) -> None:
        super().__init__(id=id)
        self.workspace = workspace
        self._base, self._width = Style(), 0
        self._spelled_for = workspace.charset

    def line(self, y: int) -> Line:
        raise NotImplementedError

    def render_lines(self, crop: Region) -> list[Strip]:
        self._base, self._width = self.rich_style, self.scrollable_content_region.width
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        base, theme = self._base, self.app.theme
        runs = [Segment(text, style_of(theme, names, base)) for text, names in self.line(y) if text]
        return Strip(Segment.adjust_line_length(runs, self._width, base), self._width)

    def watch_frame(self, frame: Frame) -> None:
        self._spelled_for = self.workspace.charset
        room = self.outer_size.width - _BESIDE_A_TITLE - self.styles.gutter.width
        self.border_title = frame.content(self._spelled_for, max(0, room))
        self.set_class(frame.active, "-active")

    def on_resize(self) -> None:
        if self.frame.aside:
            self.watch_frame(self.frame)

    def notify_style_update(self) -> None:
        """Spell the title again, since a change to or from ASCII restyles every widget."""
        super().notify_style_update()
        if self.frame.title and self._spelled_for is not self.workspace.charset:
            self.watch_frame(self.frame)
