"""The spreadsheet-like grid that every list, form and table is drawn and typed in."""

from collections.abc import Callable
from typing import Literal

from rich.cells import cell_len

from geophi_tui.project.charset import Charset
from geophi_tui.project.errors import InputError
from geophi_tui.project.fields import Field
from geophi_tui.ui.widgets.editor import Editor
from geophi_tui.ui.widgets.lines import Line, fit, shortened
from geophi_tui.ui.widgets.sheet import Cell, Sheet

NOT_TYPED = "This cell is worked out, not typed; Esc abandons the entry"

Outcome = Literal["done", "unused", "choose", "past_end"]


def moved(position: int, key: str, count: int, page: int) -> int | None:
    """Where a key takes a cursor among `count` rows; None if it is not a key that moves."""
    steps = {"up": -1, "down": 1, "pageup": -page, "pagedown": page}
    steps |= dict.fromkeys(("home", "ctrl+home"), -count) | dict.fromkeys(
        ("end", "ctrl+end"), count
    )
    return max(0, min(count - 1, position + steps[key])) if key in steps else None


class Grid:
    """A cursor on a sheet. `source` gives the sheet afresh, since every edit may change it."""

    def __init__(self, source: Callable[[], Sheet]) -> None:
        self.source = source
        self.row = self.column = self.top = self.left = 0
        self.page = 10
        self.editor: Editor | None = None

    @property
    def sheet(self) -> Sheet:
        """The sheet, with the cursor brought inside it."""
        sheet = self.source()
        self.row = max(0, min(self.row, sheet.rows - 1))
        if (stops := self._stops(sheet)) and self.column not in stops and not sheet.headed:
            self.column = stops[0]
        self.column = max(0, min(self.column, len(sheet.heads) - 1))
        return sheet

    @property
    def field(self) -> Field | None:
        sheet = self.sheet
        return sheet.field(self.row, self.column) if sheet.rows else None

    @staticmethod
    def _stops(sheet: Sheet, *, main: bool = False) -> list[int]:
        return [n for n, head in enumerate(sheet.heads) if (head.main if main else head.editable)]

    def go(self, row: int = 0) -> None:
        """To the first input of a row."""
        self.row, self.editor, self.left = row, None, 0
        self.column = next(iter(self._stops(self.source(), main=True)), 0)

    def commit(self) -> None:
        """Write what has been typed. If it is refused, the text stays for correcting."""
        if self.editor is not None:
            sheet = self.sheet
            if self.field is None:
                raise InputError(NOT_TYPED)
            if not self.editor.in_place or self.editor.text != sheet.text(self.row, self.column):
                sheet.write([(self.row, self.column, self.editor.text)])
            self.editor = None

    def press(self, key: str, character: str) -> Outcome:
        if self.editor and self.editor.press(key, character):
            return "done"
        if self.editor and key == "escape":
            self.editor = None
            return "done"
        if key in ("enter", "tab", "shift+tab", "left", "right") or moved(0, key, 1, 1) is not None:
            self.commit()
            return self._move(key)
        if not character and key not in ("backspace", "delete", "ctrl+e"):
            return "unused"
        sheet, spec = self.sheet, self.field
        if spec is None:
            self.editor = Editor(character) if character else None
            raise InputError(NOT_TYPED)
        if key == "delete":
            sheet.write([(self.row, self.column, "")])
        elif character == " " and (spec.names or spec.link or spec.base is bool):
            return "choose"
        elif character.strip():
            self.editor = Editor(character)
        else:
            self.editor = Editor(sheet.text(self.row, self.column), in_place=True)
            self.editor.press(key, "")
        return "done"

    def _move(self, key: str) -> Outcome:
        sheet = self.sheet
        if key == "enter" and not sheet.heads[self.column].main and self.row < sheet.rows - 2:
            # Filling in an optional column afterwards must not run on into the next row's inputs.
            self.row += 1
        elif key in ("enter", "tab", "shift+tab"):
            return self._walk(sheet, -1 if key == "shift+tab" else 1, main=key == "enter")
        elif sheet.headed and key in ("left", "right", "home", "end"):
            first, last = next(iter(self._stops(sheet)), 0), len(sheet.heads) - 1
            column = {"left": self.column - 1, "right": self.column + 1, "home": first, "end": last}
            self.column = max(first, min(last, column[key]))
        else:
            target = moved(self.row, key, sheet.rows, self.page)
            self.row = self.row if target is None else target
        return "done"

    def _walk(self, sheet: Sheet, step: int, *, main: bool) -> Outcome:
        """To the next cell that takes input: along the row, then to the next row."""
        columns = self._stops(sheet, main=main)[::step]
        for row in range(self.row, sheet.rows if step > 0 else -1, step):
            for column in columns:
                ahead = row != self.row or (column - self.column) * step > 0
                if ahead and sheet.field(row, column):
                    self.row, self.column = row, column
                    return "done"
        if step > 0 and sheet.grows:
            self.go(self.row)
        return "past_end" if step > 0 and not sheet.grows else "done"

    def _widths(self, sheet: Sheet, rows: range, width: int, charset: Charset) -> list[int]:
        widths = []
        for column, head in enumerate(sheet.heads):
            size = max(head.width, cell_len(charset(head.label)), cell_len(charset(head.unit)))
            if not (head.left or head.stretch):
                # A number is never cut short: its column grows.
                size = max(size, *(len(sheet.cell(row, column).text) for row in rows), 0)
                size += width > 70 and column > 0
            widths.append(min(size, max(4, width // 2)))
        spare = width - 1 - sum(size + 1 for size in widths)
        for column, head in enumerate(sheet.heads):
            if head.stretch:
                widths[column] = max(head.width, widths[column] + spare)
        return widths

    def _visible_columns(self, widths: list[int], width: int) -> list[int]:
        """The first column stays put, and the others scroll to keep the cursor in view."""
        self.left = max(1, min(self.left, self.column))
        while True:
            columns, used = [0], widths[0] + 1
            for column in range(self.left, len(widths)):
                used += widths[column] + 1
                if used >= width and len(columns) > 1:
                    break
                columns.append(column)
            if self.column <= columns[-1]:
                return columns
            self.left += 1

    def lines(self, width: int, height: int, charset: Charset, *, focused: bool) -> list[Line]:
        sheet = self.sheet
        head_rows = sheet.headed + (sheet.headed and any(head.unit for head in sheet.heads))
        self.page = max(1, height - head_rows)
        self.top = max(0, min(self.top, self.row, sheet.rows - self.page), self.row - self.page + 1)
        rows = range(self.top, min(sheet.rows, self.top + self.page))
        widths = self._widths(sheet, rows, width, charset)
        columns = self._visible_columns(widths, width)

        def cell(column: int, content: Cell) -> Line:
            text, size = shortened(content.text, widths[column], charset), widths[column]
            gap = " " * (size - cell_len(text))
            return [(text + gap if sheet.heads[column].left else gap + text, content.style)]

        def joined(cells: list[Line], edges: str = "  ") -> Line:
            runs = [run for each in cells for run in ((" ", ""), *each)][1:]
            start, end = ((charset(edge), "dim") for edge in edges)
            return [*fit([start, *runs], width - 1), end]

        edges = ("‹" if self.left > 1 else " ") + ("›" if columns[-1] < len(widths) - 1 else " ")
        lines = []
        for attribute, style in (("label", "bold"), ("unit", "dim"))[:head_rows]:
            heads = [cell(n, Cell(getattr(sheet.heads[n], attribute), style)) for n in columns]
            lines.append(joined(heads, edges if attribute == "label" else "  "))
        for row in rows:
            cells = []
            for column in columns:
                content = sheet.cell(row, column)
                here = focused and (row, column) == (self.row, self.column)
                if here and self.editor:
                    cells.append(self.editor.line(widths[column], charset))
                else:
                    cells.append(
                        cell(column, content._replace(style="cursor") if here else content)
                    )
            more = "↑" if row == rows[0] > 0 else "↓" if row == rows[-1] < sheet.rows - 1 else " "
            lines.append(joined(cells, ("▸" if focused and row == self.row else " ") + more))
        return lines
