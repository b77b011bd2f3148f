"""A result, its working or a page of help, laid out for the width that it has."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

from textual.binding import Binding, BindingType
from textual.geometry import Size
from textual.reactive import var

from geophi_tui.text.wrapping import Line
from geophi_tui.ui.widgets.lines import TO_THE_END, LinesView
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
"""Stands for a result that is still being worked out. Compare it with `is`."""


class BlocksView(LinesView):
    gaps = True
    reading = var(NOTHING, init=False)

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up,k", "scroll_rows(-1)"),
        Binding("down,j", "scroll_rows(1)"),
        Binding("pageup", "scroll_rows(0, -1)"),
        Binding("pagedown,space", "scroll_rows(0, 1)"),
        Binding("home", f"scroll_rows(-{TO_THE_END})"),
        Binding("end", f"scroll_rows({TO_THE_END})"),
    ]

    def __init__(self, workspace: Workspace, id: str) -> None:
        super().__init__(workspace, id)
        self._scrolled = False
        self._early_scrolls: list[tuple[int, int]] = []
        self._laid_out: tuple[object, list[Line]] = (None, [])

    def lay_out(
        self, blocks: Sequence["ScreenBlock"], width: int, most: int | None = None
    ) -> list[Line]:
        if not blocks:
            return []
        from geophi_tui.report.formats.text import lines_of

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
            early, self._early_scrolls = self._early_scrolls, []
            for rows, pages in early:
                self.action_scroll_rows(rows, pages)

    def action_scroll_rows(self, rows: int, pages: int = 0) -> None:
        """Scroll now or, if the text has not been laid out, as soon as it has."""
        if self.virtual_size.height:
            rows += pages * self.size.height
            self.scroll_relative(y=rows, animate=False, force=True, immediate=True)
        else:
            self._early_scrolls.append((rows, pages))

    def on_mouse_scroll_down(self) -> None:
        self._scrolled = True
        self.on_resize()

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return len(self.lines(width))

    def line(self, y: int) -> Line:
        lines, row = self.lines(self.size.width), y + self.scroll_offset.y
        return [(" ", ""), *lines[row]] if row < len(lines) else []
