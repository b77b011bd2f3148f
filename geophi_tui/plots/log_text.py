"""One log, or several side by side, as lines of text."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rich.cells import cell_len

from geophi_tui.plots import log_rows
from geophi_tui.plots.log_columns import SOIL, LogColumns, water_mark
from geophi_tui.plots.log_rows import DrawnRow, End, FootingMark
from geophi_tui.plots.logs import Log, LoggedLayer
from geophi_tui.text.charset import Charset
from geophi_tui.text.display import counted
from geophi_tui.text.wrapping import Line, pad, shortened

_MOST_ROWS = 2000
_USUAL_MARGIN = 8


def logs_as_text(
    logs: Sequence[Log], width: int, height: int, charset: Charset, *, whole: bool
) -> list[Line]:
    """Fill `height` lines. A log that is drawn `whole` takes more lines if it needs them."""
    logs = [_with_footings_that_fit(log, width // len(logs), charset) for log in logs]
    rows, room, footnote = log_rows.rows_of(logs), height - 1, _legend(logs)
    if not whole and len(rows) > room:
        rows, footnote = _fit_rows(rows, room - 1)
    if not footnote or (not whole and len(rows) >= room):
        return _lines(logs, rows, width, room, charset, whole)
    lines = _lines(logs, rows, width, room - 1, charset, whole)
    return [*lines, [(f" {shortened(footnote, width - 1, charset)}", "dim")]]


def _lines(
    logs: Sequence[Log], rows: list[DrawnRow], width: int, room: int, charset: Charset, whole: bool
) -> list[Line]:
    depths = _depths(rows)
    margin = max(map(len, [*depths, logs[0].unit])) + 1
    # A rule between the logs keeps each one's N apart from the next one's soils.
    rule = charset(" │") if len(logs) > 1 else ""
    share = (width - margin - 1) // len(logs) - 1 - len(rule)
    layouts = [
        LogColumns(log, [row.items_of(number) for row in rows], share, charset)
        for number, log in enumerate(logs)
    ]
    _share_out_rows(logs, layouts, rows, _MOST_ROWS if whole else room)
    log_rows.bring_to_scale(rows, room)
    lines = [[(logs[0].unit.rjust(margin), "dim")], *_margin(rows, depths, margin)]
    for number, (log, columns) in enumerate(zip(logs, layouts, strict=True)):
        heading = columns.heading(log.name if len(logs) > 1 else SOIL)
        for line, spans in zip(lines, [heading, *_body(number, columns, rows)], strict=True):
            used = sum(cell_len(text) for text, _ in spans)
            line += [(" ", ""), *spans, (" " * (share - used), ""), (rule, "rule")]
    return lines


def _with_footings_that_fit(log: Log, width: int, charset: Charset) -> Log:
    """Drop the footings that have no room for a column, so that they take up no rows."""
    if not log.footings:
        return log
    rows = [row.items_of(0) for row in log_rows.rows_of([log])]
    count = LogColumns(log, rows, width - _USUAL_MARGIN, charset).count_of_footings
    return replace(log, footings=log.footings[:count])


def _fit_rows(rows: list[DrawnRow], most: int) -> tuple[list[DrawnRow], str]:
    """Return at most so many rows, with a sentence that says what had to go."""
    rows = log_rows.squeeze(rows, most)
    hidden = sum(isinstance(t, LoggedLayer) for row in rows[most:] for _, t in row.items)
    if hidden:
        return rows[:most], f"{counted(hidden, 'more layer')} below. The full plot shows all."
    return rows[:most], "Some depths share a row. The full plot shows each."


def _legend(logs: Sequence[Log]) -> str:
    marks = [f"{water_mark(level)} {level.words}" for log in logs for level in log.water]
    if any(spt.refusal for log in logs for spt in log.spts):
        marks.append("> refusal")
    return "   ".join(dict.fromkeys(marks))


def _depths(rows: Sequence[DrawnRow]) -> list[str]:
    """Write each row's depth, with two decimals only if a layer or a test needs them."""
    logged = (r for r in rows if not all(isinstance(t, FootingMark) for _, t in r.items))
    decimals = 1 if all(round(row.depth, 1) == row.depth for row in logged) else 2
    depths = [f"{row.depth:.{decimals}f}" for row in rows]
    return [
        "" if depth == above and not row.is_boundary() else depth
        for row, depth, above in zip(rows, depths, ["", *depths], strict=False)
    ]


def _margin(rows: Sequence[DrawnRow], depths: Sequence[str], width: int) -> Iterator[Line]:
    for row, depth in zip(rows, depths, strict=True):
        yield [(pad(depth, width, left=False), "bold" if row.is_boundary() else "dim")]
        yield from ([(" " * width, "")] for _ in range(row.blanks))


def _share_out_rows(
    logs: Sequence[Log], columns: Sequence[LogColumns], rows: Sequence[DrawnRow], most: int
) -> None:
    wanted = [
        (span, len(columns[number].words_of(layer)))
        for number, log in enumerate(logs)
        for span, layer in zip(log_rows.spans_of(rows, number), log.layers, strict=False)
    ]
    log_rows.make_room_for_words(rows, wanted, most)


def _body(number: int, columns: LogColumns, rows: Sequence[DrawnRow]) -> Iterator[Line]:
    """Draw one log's part of every line."""
    spans = {span.start: span for span in log_rows.spans_of(rows, number)}
    layer: LoggedLayer | None = None
    words: list[Line] = []
    loaded: set[int] = set()
    for index, row in enumerate(rows):
        items = row.items_of(number)
        for item in items:
            if isinstance(item, LoggedLayer):
                height = log_rows.line_count(rows, spans.get(index, range(index, len(rows))))
                layer, words = item, columns.words_of(item, height)
            elif isinstance(item, End):
                layer, words = None, []
            elif isinstance(item, FootingMark):
                loaded ^= {item.footing}
        for on_line in [items, *[[]] * row.blanks]:
            yield columns.line(on_line, layer, words.pop(0) if words else [], loaded)
