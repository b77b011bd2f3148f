"""A result, its working or a page of help, laid out for the width that it has."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from textual.binding import Binding, BindingType
from textual.geometry import Size
from textual.reactive import var

from geophi_tui.ui.widgets.lines import Line, LinesView
from geophi_tui.ui.workspace import Workspace

if TYPE_CHECKING:
    from geophi_tui.report.blocks import ScreenBlock

_WIDEST = 110


@dataclass(frozen=True, eq=False)
class Reading:
    """Blocks to read. Unless it is `whole`, a long table is laid out only as far as is seen."""

    blocks: Sequence["ScreenBlock"] = ()
    whole: bool = True


NOTHING = Reading()
NOT_KNOWN = Reading()
"""This very one stands for a result that is still being worked out."""


class BlocksView(LinesView):
    reading = var(NOTHING, init=False)

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up,k", "scroll_up", show=False),
        Binding("down,j", "scroll_down", show=False),
        Binding("pageup", "page_up", show=False),
        Binding("pagedown,space", "page_down", show=False),
        Binding("home", "scroll_home", show=False),
        Binding("end", "scroll_end", show=False),
    ]

    def __init__(self, workspace: Workspace, id: str, *, gaps: bool = True) -> None:
        super().__init__(workspace, id)
        self.gaps, self._scrolled = gaps, False
        self._laid_out: tuple[object, list[Line]] = (None, [])

    def lay_out(
        self, blocks: Sequence["ScreenBlock"], width: int, most: int | None = None
    ) -> list[Line]:
        if not blocks:
            return []
        from geophi_tui.report.text import lines_of

        width = max(16, min(_WIDEST, width - 2))
        return lines_of(blocks, width, self.workspace.charset, gaps=self.gaps, most=most)

    def lines(self, width: int) -> list[Line]:
        reading, charset = self.reading, self.workspace.charset
        if reading is NOT_KNOWN:
            return [[(charset("Working it out…"), "dim")]]
        most = None if reading.whole or self._scrolled else self.app.size.height
        if self._laid_out[0] != (inputs := (reading, width, most, charset)):
            self._laid_out = (inputs, self.lay_out(reading.blocks, width, most))
        return self._laid_out[1]

    def watch_reading(self) -> None:
        self._scrolled = False
        self.on_resize()
        self.refresh()

    def on_resize(self) -> None:
        if self.size.width:
            self.virtual_size = Size(0, len(self.lines(self.size.width)))

    def on_mouse_scroll_down(self) -> None:
        self._scrolled = True
        self.on_resize()

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return len(self.lines(width))

    def line(self, y: int) -> Line:
        lines, row = self.lines(self.size.width), y + self.scroll_offset.y
        return [(" ", ""), *lines[row]] if row < len(lines) else []
