"""A figure, drawn to the size that it has."""

from typing import TYPE_CHECKING

from textual.geometry import Size
from textual.reactive import var

from geophi_tui.text.wrapping import Line
from geophi_tui.ui.widgets.lines import LinesView

if TYPE_CHECKING:
    from geophi_tui.plots.figure import Figure


class PlotView(LinesView):
    """A figure's pane. A log is fitted to its height or, if shown `whole`, scrolled."""

    can_focus = False
    whole = False
    figure: "var[Figure | None]" = var(None, init=False)

    def watch_figure(self) -> None:
        if self.whole:
            self.scroll_home(animate=False, immediate=True)
        self.on_resize()
        self.refresh()

    def on_resize(self) -> None:
        if self.whole and self.size.area:
            self.virtual_size = Size(0, len(self._lines()))

    def _lines(self) -> list[Line]:
        if self.figure is None:
            return []
        from geophi_tui.plots.terminal import render

        return render(self.figure, *self.size, self.workspace.charset, self.whole)

    def line(self, y: int) -> Line:
        lines, row = self._lines(), y + self.scroll_offset.y
        return lines[row] if row < len(lines) else []
