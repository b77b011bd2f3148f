"""A result, its working or a page of help, laid out for the width that it has."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar

from textual.binding import Binding, BindingType
from textual.geometry import Size

from geophi_tui.ui.widgets.lines import Line, LinesView
from geophi_tui.ui.workspace import Workspace

if TYPE_CHECKING:
    from geophi_tui.report.blocks import Block

_WIDEST = 110


class BlocksView(LinesView):
    """Until it is `whole`, no more of a long table is laid out than can be seen."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up,k", "scroll_up", show=False),
        Binding("down,j", "scroll_down", show=False),
        Binding("pageup", "page_up", show=False),
        Binding("pagedown,space", "page_down", show=False),
        Binding("home", "scroll_home", show=False),
        Binding("end", "scroll_end", show=False),
    ]

    def __init__(
        self, workspace: Workspace, id: str, *, gaps: bool = True, whole: bool = True
    ) -> None:
        super().__init__(workspace, id)
        self.blocks: Sequence[Block] = ()
        self.gaps, self.whole = gaps, whole
        self._laid_out: tuple[object, list[Line]] = (None, [])

    def lay_out(self, blocks: Sequence["Block"], width: int, most: int | None = None) -> list[Line]:
        if not blocks:
            return []
        from geophi_tui.report.text import lines_of

        width = max(16, min(_WIDEST, width - 2))
        return lines_of(blocks, width, self.workspace.charset, gaps=self.gaps, most=most)

    def lines(self, width: int) -> list[Line]:
        state = (width, None if self.whole else self.app.size.height, self.workspace.charset)
        if self._laid_out[0] != state:
            self._laid_out = (state, self.lay_out(self.blocks, width, state[1]))
        return self._laid_out[1]

    def show(self, blocks: Sequence["Block"]) -> None:
        if blocks is not self.blocks:
            before, self.blocks, self._laid_out = self._laid_out[1], blocks, (None, [])
            self.on_resize()
            if before != self._laid_out[1]:
                self.refresh()

    def on_resize(self) -> None:
        if self.size.width:
            self.virtual_size = Size(0, len(self.lines(self.size.width)))

    def on_mouse_scroll_down(self) -> None:
        self.whole = True
        self.on_resize()

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return len(self.lines(width))

    def line(self, y: int) -> Line:
        lines, row = self.lines(self.size.width), y + self.scroll_offset.y
        return [(" ", ""), *lines[row]] if row < len(lines) else []
