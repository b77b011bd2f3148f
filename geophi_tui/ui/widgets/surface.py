"""The one Textual widget: it shows a page of lines, and sends only the cells that changed."""

from itertools import takewhile
from typing import ClassVar

from rich.segment import Segment
from rich.style import Style
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from geophi_tui.ui.widgets.lines import Line, width_of


class Surface(Widget):
    ALLOW_SELECT = False
    COMPONENT_CLASSES: ClassVar[set[str]] = {
        *("dim", "rule", "bold", "heading", "key", "warning", "error"),
        *("passes", "partial", "fails"),
        *("cursor", "editing", "caret", "bar"),
        *(f"series{number}" for number in range(6)),
    }

    def __init__(self, page: list[Line], light: bool) -> None:
        super().__init__(classes="light" if light else None)
        self.page = page
        self._known_styles: dict[str, Style] = {}

    def show(self, page: list[Line]) -> None:
        before, self.page = self.page, page
        if len(before) != len(page) or width_of(before[0]) != width_of(page[0]):
            self.refresh()
            return
        changed = [
            _difference(old, new, row)
            for row, (old, new) in enumerate(zip(before, page, strict=True))
            if old != new
        ]
        if changed:
            self.refresh(*changed)

    def notify_style_update(self) -> None:
        super().notify_style_update()
        self._known_styles = {}

    def _style(self, names: str) -> Style:
        if names not in self._known_styles:
            parts = (self.get_component_rich_style(name, partial=True) for name in names.split())
            self._known_styles[names] = Style.combine([self.rich_style, *parts])
        return self._known_styles[names]

    def render_line(self, y: int) -> Strip:
        line = self.page[y] if y < len(self.page) else []
        strip = Strip([Segment(text, self._style(names)) for text, names in line if text])
        return strip.simplify().adjust_cell_length(self.size.width, self._style(""))


def _difference(old: Line, new: Line, row: int) -> Region:
    """The stretch of a row between the runs that its two versions begin and end with."""

    def shared(first: Line, second: Line) -> int:
        pairs = takewhile(lambda pair: pair[0] == pair[1], zip(first, second, strict=False))
        return width_of([run for run, _ in pairs])

    start = shared(old, new)
    return Region(start, row, max(1, width_of(new) - start - shared(old[::-1], new[::-1])), 1)
