"""A figure, drawn to the size that it has."""

from typing import TYPE_CHECKING

from textual.reactive import var

from geophi_tui.ui.widgets.lines import Line, LinesView

if TYPE_CHECKING:
    from geophi_tui.plots.figure import Figure


class PlotView(LinesView):
    can_focus = False
    figure: "var[Figure | None]" = var(None, init=False)

    def watch_figure(self) -> None:
        self.refresh()

    def line(self, y: int) -> Line:
        if self.figure is None:
            return []
        from geophi_tui.plots.terminal import render

        lines = render(self.figure, *self.size, self.workspace.charset)
        return lines[y] if y < len(lines) else []
