"""Looking over a screen for whatever is cut off, out of sight or not meant for people."""

import re

from rich.cells import cell_len
from textual.widgets import OptionList, Static

from geophi_tui.project import records
from geophi_tui.project.fields import fields_of
from geophi_tui.project.readings import COLUMNS
from geophi_tui.report.blocks import Table
from geophi_tui.report.formats.text_tables import table_lines
from geophi_tui.ui.widgets.answer import Answer
from geophi_tui.ui.widgets.blocks import BlocksView
from geophi_tui.ui.widgets.lines import LinesView
from geophi_tui.ui.widgets.plot import PlotView
from geophi_tui.ui.widgets.table_view import TableView

_KINDS = [getattr(records, name) for name in records.__all__]
_FIELDS = [fields_of(kind) for kind in _KINDS if hasattr(kind, "__struct_fields__")]
_CHOICES = [name for fields in _FIELDS for spec in fields.values() for name in spec.names]
FILE_KEYS = {key for keys in (*_FIELDS, COLUMNS, _CHOICES) for key in keys if "_" in key}
LEAST_PLOT_ROWS = 10


def faults_on(screen, lines):
    """List what is wrong with a screen, which is drawn as these lines of text."""
    text = "\n".join(lines)
    faults = [f"the key {key} is shown" for key in FILE_KEYS & set(re.findall(r"\w+", text))]
    faults += [f"{figure} has too many figures" for figure in re.findall(r"\d\.\d{8,}", text)]
    faults += _of_footer(screen, lines[-1])
    for pane in screen.query("LinesView, OptionList, #text, #notice, #box"):
        if pane.region.area and pane.visible:
            name = pane.id or type(pane).__name__
            faults += [f"{name}: {fault}" for fault in _of_pane(pane, lines)]
    return faults


def _of_footer(screen, line):
    keys = [f"{key.key_display} {key.description}" for key in screen.query("FooterKey")]
    if not keys or line.strip().split("  ") != keys:
        yield f"the footer does not show {keys} clear of each other"


def _of_pane(pane, lines):
    area, whole = pane.content_region, pane.region
    if whole.bottom >= len(lines) or whole.right > cell_len(lines[0]):
        yield "it runs off the screen"
    # Textual lays the palette's list over the screen, outside its unseen container.
    if pane.parent.visible and not pane.parent.region.contains_region(whole):
        yield "it runs out of its container"
    if pane.border_title and "…" in lines[whole.y][whole.x : whole.right]:
        yield "its title is cut"
    shown = [line[area.x : area.right] for line in lines[area.y : area.bottom]]
    if isinstance(pane, TableView):
        yield from _of_sheet(pane, shown)
    elif isinstance(pane, LinesView):
        yield from _of_lines(pane, shown)
    elif isinstance(pane, OptionList) and pane.option_count and not shown:
        yield "its choices are out of sight"
    elif isinstance(pane, Static):
        words = str(pane.content).split()
        if " ".join(shown).split() != words:
            yield "some of its words are out of sight"


def _of_sheet(view, shown):
    """A cell may be cut only in a row that is full, and a column left out only if it cannot fit."""
    sheet, charset, top = view.model, view.workspace.charset, view.scroll_offset.y
    width = view.size.width - 1
    rows = dict(enumerate(shown[sheet.head_rows :], top))
    rows = {row: line[:width] for row, line in rows.items() if row < sheet.rows}
    if sheet.rows and len(rows) < min(sheet.rows, 3):
        yield "fewer than three rows are in sight"
    if sheet.headed and sheet.heads and shown:
        is_whole = all(charset(head.label) in shown[0] for head in sheet.heads[view.left :])
        if not is_whole and charset("›") not in shown[0]:
            yield "no arrow says that there are more columns"
    spare = width - max((len(line[:width].rstrip(" ›")) for line in shown), default=0)
    columns = [0, *range(view.left if sheet.headed else 1, len(sheet.heads))]
    for row, line in rows.items():
        if banner := sheet.banner(row):
            if charset(banner.text) not in line:
                yield f"the heading '{banner.text}' is cut"
            continue
        for column in columns:
            head, text = sheet.heads[column], charset(sheet.cell(row, column).text)
            if text in line:
                continue
            if not sheet.headed:
                if column != 1 or sheet.field(row, 1).numeric or len(line.rstrip()) < width - 1:
                    yield f"'{text}' is cut or out of sight"
                continue
            cells = [sheet.cell(each, column).text for each in rows] + [head.label, head.unit]
            needed = max(head.width, *(cell_len(charset(cell)) for cell in cells))
            was_drawn = charset(head.label) in shown[0] and charset("…") in line
            if needed + 1 < spare or (was_drawn and not head.stretch and needed < width - 17):
                yield f"'{text}' is cut or out of sight, with {spare} cells to spare"
            break


def _of_lines(view, shown):
    width = view.scrollable_content_region.width
    for y in range(len(shown)):
        text = "".join(run for run, _ in view.line(y)).rstrip()
        if cell_len(text) > width:
            yield f"'{text}' is cut"
    if isinstance(view, Answer) and len(view.lines(view.size.width)) > len(shown):
        yield "its last lines are out of sight"
    if isinstance(view, BlocksView):
        for table in (block for block in view.reading.blocks if isinstance(block, Table)):
            if [] in table_lines(table, min(110, view.size.width - 2), view.workspace.charset):
                yield f"the table of {table.columns[-1].label} is set in two parts"
    if isinstance(view, PlotView) and view.figure and not view.figure.blank:
        yield from _of_plot(view, shown)


def _of_plot(view, shown):
    # While a log is typed in a small terminal, it gives up rows to its own warnings.
    answer = view.screen.query("Answer")
    gives_way = view.figure.logs and answer and answer.first().size.height > 1
    if len(shown) < (LEAST_PLOT_ROWS - 2 if gives_way else LEAST_PLOT_ROWS):
        yield f"it has only {len(shown)} rows"
    words = " ".join(shown)
    for log in () if view.whole or "more layer" in words else view.figure.logs:
        for layer in log.layers:
            if view.workspace.charset(layer.words).split()[0].rstrip(":") not in words:
                yield f"the layer {layer.words} has no row"
