"""A table with a cursor: what the record list and the grid have in common."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import zip_longest
from typing import ClassVar

from rich.cells import cell_len
from textual import events
from textual.binding import Binding, BindingType
from textual.geometry import Region, Size
from textual.message import Message

from geophi_tui.text.wrapping import Line, pad, shortened
from geophi_tui.ui.table_models.fitting import ColumnWidths, fit_form_row, fit_table
from geophi_tui.ui.table_models.model import Cell, TableModel
from geophi_tui.ui.widgets.lines import TO_THE_END, LinesView
from geophi_tui.ui.workspace import Workspace


class TableView(LinesView):
    """A table's pane. `source` gives the model afresh after any edit. Only what shows is read."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "move(-1)"),
        Binding("down", "move(1)"),
        Binding("shift+up", "move(-1, True)"),
        Binding("shift+down", "move(1, True)"),
        Binding("pageup", "turn(-1)"),
        Binding("pagedown", "turn(1)"),
        Binding("home,ctrl+home", f"move(-{TO_THE_END})"),
        Binding("end,ctrl+end", f"move({TO_THE_END})"),
        Binding("ctrl+a", "select_all"),
    ]

    @dataclass
    class Clicked(Message):
        """A table was clicked, perhaps on the `heading` of a column."""

        view: "TableView"
        heading: int | None = None
        twice: bool = False

    def __init__(self, workspace: Workspace, id: str, source: Callable[[], TableModel]) -> None:
        super().__init__(workspace, id)
        self.source = source
        self.row = self.column = self.left = self._cursor_width = 0
        self._page: list[Line] = []
        self._passed_top: int | None = None

    @property
    def model(self) -> TableModel:
        """The model, with the cursor brought inside it."""
        model = self.source()
        self.row = max(0, min(self.row, model.rows - 1))
        self.column = max(0, min(self.column, len(model.heads) - 1))
        return model

    def cell_style(self, row: int, column: int) -> str:
        raise NotImplementedError

    def action_move(self, step: int, extend: bool = False) -> None:
        raise NotImplementedError

    def point_at(self, row: int, column: int, extend: bool) -> None:
        raise NotImplementedError

    def action_turn(self, pages: int) -> None:
        self.action_move(pages * max(1, self._rows_in_view(self.model) - 1))

    def _rows_in_view(self, model: TableModel) -> int:
        return max(1, self.size.height - model.head_rows)

    def pass_through(self, row: int) -> None:
        """Note where the cursor has been between frames, so as to scroll as if it had been seen."""
        self._passed_top = self._top_for(row)

    def _top_for(self, row: int, above: int = 0) -> int:
        """Return the top row after the least scroll that shows this one, and any rows `above`."""
        top = self.scroll_offset.y if self._passed_top is None else self._passed_top
        return max(min(top, row - above), row - self._rows_in_view(self.source()) + 1)

    def reveal(self) -> None:
        """Scroll to the cursor, and draw afresh."""
        model = self.model
        self.virtual_size = Size(0, model.rows + model.head_rows)
        if self.size.height:
            top = self._top_for(self.row, 1 if self.row and model.banner(self.row - 1) else 0)
            if top != self.scroll_offset.y:
                self.scroll_to(y=top, animate=False, force=True, immediate=True)
        self._passed_top = None
        self.draw()

    def on_resize(self) -> None:
        self.reveal()

    def on_show(self) -> None:
        self.reveal()

    def _visible_rows(self, model: TableModel) -> range:
        top = self.scroll_offset.y
        return range(top, min(model.rows, top + self._rows_in_view(model)))

    def _fit(self, model: TableModel, row: int) -> ColumnWidths:
        """Fit a row's columns to the pane. All but the first scroll to the cursor."""
        charset, room = self.workspace.charset, max(20, self.size.width - 2)
        if not model.headed:
            return fit_form_row(model, row, self.typed_width(row), room, charset)
        if model.rows > self._rows_in_view(model):
            room -= 1  # The scroll bar would hide the arrow that says there are more columns.
        self.left = max(1, min(self.left, self.column))
        while True:
            fit = fit_table(model, self._visible_rows(model), self.left, room, charset)
            if self.column <= max(fit.widths, default=0):
                return fit
            self.left += 1

    def typed_width(self, row: int) -> int:
        """Return the width of any entry in progress in a row."""
        return 0

    @property
    def cut_text(self) -> str:
        """The whole text of the cursor's cell, if there is no room for all of it."""
        model = self.model
        if not (self.size.width and model.rows) or model.banner(self.row):
            return ""
        text = self.workspace.charset(model.cell(self.row, self.column).text)
        return text if cell_len(text) > self._cursor_width else ""

    def cursor_region(self) -> Region:
        """Return where the cursor's cell is on the screen."""
        model, area = self.model, self.content_region
        fit = self._fit(model, self.row)
        x = 1 + fit.start_of(self.column)
        y = model.head_rows + self.row - self.scroll_offset.y
        return Region(area.x + x, area.y + y, fit.widths.get(self.column, 6), 1)

    def on_click(self, event: events.Click) -> None:
        if (offset := event.get_content_offset(self)) is None:
            self.post_message(self.Clicked(self))
            return
        model = self.model
        row = offset.y - model.head_rows + self.scroll_offset.y
        column = self._fit(model, 0).column_at(offset.x - 1) if model.headed else 0
        if offset.y < model.head_rows:
            self.post_message(self.Clicked(self, heading=column))
            return
        self.point_at(row, column, event.shift or event.ctrl)
        self.post_message(self.Clicked(self, twice=event.chain > 1))

    def watch_scroll_y(self, old_value: float, new_value: float) -> None:
        super().watch_scroll_y(old_value, new_value)
        self.draw()

    def draw(self) -> None:
        """Redraw only the lines that changed."""
        if not self.size.height:
            return
        before, self._page = self._page, self._lay_out()
        for y, (old, new) in enumerate(zip_longest(before, self._page)):
            if old != new:
                self.refresh(Region(0, y, self.size.width, 1))

    def _lay_out(self) -> list[Line]:
        model, charset = self.model, self.workspace.charset
        fit = self._fit(model, 0) if model.headed else ColumnWidths({})
        page = self._headings(model, fit)
        for row in self._visible_rows(model):
            if banner := model.banner(row):
                style = "cursor" if self.frame.active and row == self.row else banner.style
                page.append([(" ", ""), (charset(banner.text), style)])
                continue
            fit = fit if model.headed else self._fit(model, row)
            if row == self.row:
                self._cursor_width = fit.widths.get(self.column, 0)
            cells = {n: model.cell(row, n) for n in fit.widths}
            cells = {n: Cell(c.text, self.cell_style(row, n) or c.style) for n, c in cells.items()}
            page.append(self._line_of(model, cells, fit, self.margin(row), row))
        return page

    def _headings(self, model: TableModel, fit: ColumnWidths) -> list[Line]:
        """Lay out the labels and units, with arrows where there are more columns."""
        labels = {n: Cell(model.heads[n].label, "bold") for n in fit.widths}
        units = {n: Cell(model.heads[n].unit, "dim") for n in fit.widths}
        top = self._line_of(model, labels, fit, "‹" if self.left > 1 else " ")
        if max(fit.widths, default=0) < len(model.heads) - 1:
            top[-1] = (self.workspace.charset("›"), "heading")
        return [top, self._line_of(model, units, fit, " ")][: model.head_rows]

    def _line_of(
        self, model: TableModel, cells: dict[int, Cell], fit: ColumnWidths, mark: str, row: int = -1
    ) -> Line:
        charset = self.workspace.charset
        line = [(charset(mark), "dim")]
        for column, (text, style) in cells.items():
            head, width = model.heads[column], fit.widths[column]
            text = shortened(text, width, charset, keep_end=head.keep_end)
            joins = style in ("cursor", "chosen") and self.cell_style(row, column + 1) == style
            gap = (" " * fit.gap, style if joins else "")
            line += [(pad(text, width, left=head.left), style), gap]
        return line

    def margin(self, row: int) -> str:
        return "▸" if self.frame.active and row == self.row else " "

    def line(self, y: int) -> Line:
        return self._page[y] if y < len(self._page) else []
