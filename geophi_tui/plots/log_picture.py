"""One log, or several side by side, drawn to scale for paper."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from geophi_tui.plots.boreholes import down_to, from_depth
from geophi_tui.plots.drawing import BLUE, GREY, LINE_MM, Drawing, Scale, spread, wrap_to
from geophi_tui.plots.logs import FULL_N, Log, LoggedLayer, LoggedSpt
from geophi_tui.text.numbers import plain

_HEAD_MM, _FOOT_MM, _SCALE_MM = 6.5, 4.5, 8.0
_TALLEST_MM, _MOST_HALVINGS = 230.0, 4
_MM_PER_DEPTH = {"m": 2.6, "ft": 0.8}
_NARROW_MM = 60.0
_RULE = "#b0b0b0"
_BOLD = 0.85
"""Bold letters are wider, so they are given this share of a width."""


class _Columns(NamedTuple):
    """Where each part of one log starts. A narrow log has only its soils' names, and no bars."""

    strip: float
    words: float
    words_end: float
    blows: float
    values: float
    footings: float
    is_narrow: bool


def _columns(log: Log, left: float, width: float) -> _Columns:
    right, is_narrow = left + width, width < _NARROW_MM
    if is_narrow:
        blows = right - (7 if log.spts else 1)
        return _Columns(left + 3, left + 10, blows - 1.5, blows, right, right, is_narrow)
    footings = right - 13 * len(log.footings)
    values = footings - (22 if log.values else 0)
    blows = values - (min(28, width / 4) if log.spts else 0)
    words_end = blows - (8 if log.spts else 1.5)  # The depths of the SPTs need room.
    return _Columns(left + 3.5, left + 16, words_end, blows, values, footings, is_narrow)


def _label(layer: LoggedLayer, columns: _Columns) -> list[str]:
    span = f"{plain(layer.top, 4)}–{plain(layer.base, 4)}"
    words = (layer.soil or "No soil") if columns.is_narrow else f"{span}  {layer.words}"
    return wrap_to(words, columns.words_end - columns.words)


def _span(logs: Sequence[Log]) -> tuple[float, float]:
    first = min(log.layers[0].top for log in logs if log.layers)
    depths = [layer.base for log in logs for layer in log.layers]
    for log in logs:
        depths += [test.depth for test in log.spts] + [value.depth for value in log.values]
        depths += [footing.depth for footing in log.footings]
    return first, max(*depths, first + 0.1)


def _each_log(logs: Sequence[Log], width: float) -> Iterator[tuple[Log, _Columns]]:
    each = (width - _SCALE_MM) / len(logs)
    for number, log in enumerate(logs):
        yield log, _columns(log, _SCALE_MM + number * each, each)


def height_of(logs: Sequence[Log], width: float) -> float:
    """Return the height in millimetres at which every label of these logs has room."""
    first, last = _span(logs)
    needs = [16.0, min((last - first) * _MM_PER_DEPTH[logs[0].unit], 110)]
    for log, columns in _each_log(logs, width):
        needs.append(sum(LINE_MM * len(_label(layer, columns)) + 1.6 for layer in log.layers))
        needs.append(1.25 * LINE_MM * max(len(log.spts), len(log.values)))
    return _HEAD_MM + max(needs) + _FOOT_MM


def in_parts(log: Log, width: float, halvings: int = _MOST_HALVINGS) -> list[Log]:
    """Divide a log that is too long for one page."""
    if height_of([log], width) <= _TALLEST_MM or not halvings:
        return [log]
    middle = log.layers[len(log.layers) // 2]
    depth = middle.top if len(log.layers) > 3 else (log.layers[0].top + log.layers[-1].base) / 2
    halves = (down_to(log, depth), from_depth(log, depth))
    return [part for half in halves if half.layers for part in in_parts(half, width, halvings - 1)]


def draw_logs(drawing: Drawing, logs: Sequence[Log]) -> None:
    first, last = _span(logs)
    foot = drawing.height - _FOOT_MM
    scale = Scale(first, _HEAD_MM, foot, (foot - _HEAD_MM) / (last - first))
    drawing.text(_SCALE_MM - 2.3, 1, logs[0].unit, GREY, ha="right")
    drawing.depths(_SCALE_MM - 1, scale, last)
    for log, columns in _each_log(logs, drawing.width):
        _draw_layers(drawing, log, columns, scale)
        _draw_spts(drawing, log, columns, scale)
        for water in log.water:
            if water.depth <= last:
                drawing.water(columns.strip - 1.7, scale.y(water.depth), water.in_use)
        if columns.is_narrow:
            name = wrap_to(log.name, _BOLD * (columns.blows - columns.strip))
            for row, words in enumerate(name[:2]):
                drawing.text(columns.strip, 0.6 + row * LINE_MM, words, weight="bold")
            continue
        _draw_values(drawing, log, columns, scale)
        _draw_footings(drawing, log, columns, scale)
        for words in wrap_to(log.name, _BOLD * (columns.words_end - columns.strip))[:1]:
            drawing.text(columns.strip, 1, words, weight="bold")
        drawing.text(columns.strip, foot + 1.2, _caption(log), GREY)


def _caption(log: Log) -> str:
    levels = [
        f"{'▼' if w.in_use else '▽'} {plain(w.depth, 4)} {log.unit}, {w.words}" for w in log.water
    ]
    ends = [f"The hole goes on to {plain(log.goes_on_to, 4)} {log.unit}"] if log.goes_on_to else []
    return ".   ".join(levels + ends)


def _draw_layers(drawing: Drawing, log: Log, columns: _Columns, scale: Scale) -> None:
    """Draw the layers. A label at its layer's top has a rule, and a moved one a leader."""
    labels = [_label(layer, columns) for layer in log.layers]
    tops = [scale.y(layer.top) for layer in log.layers]
    places = spread(tops, [LINE_MM * len(lines) + 0.8 for lines in labels], scale.top, scale.foot)
    edge = columns.words - (2 if columns.is_narrow else 3.5)
    for layer, lines, top, place in zip(log.layers, labels, tops, places, strict=True):
        drawing.layer(layer, columns.strip, edge, scale)
        if abs(place - top) < 0.3:
            drawing.line([edge, columns.words_end], [top, top], _RULE)
        else:
            middle = scale.y((layer.top + layer.base) / 2)
            drawing.line([edge, columns.words - 0.4], [middle, place + LINE_MM / 2], _RULE)
        for row, words in enumerate(lines):
            drawing.text(columns.words, place + 0.4 + row * LINE_MM, words)


def _blows(tests: Sequence[LoggedSpt]) -> tuple[str, list[str]]:
    """Return the heading and each test's label. The hammer's energy goes in one or the other."""
    energies = {test.energy_pct for test in tests}
    if len(energies) > 1:
        each = (f" at {test.energy_pct:g} %" if test.energy_pct else "" for test in tests)
        return "SPT N", [test.words + energy for test, energy in zip(tests, each, strict=True)]
    energy = energies.pop()
    return f"SPT N, at {energy:g} %" if energy else "SPT N", [test.words for test in tests]


def _label_tops(depths: Sequence[float], scale: Scale) -> list[float]:
    wanted = [scale.y(depth) - LINE_MM / 2 for depth in depths]
    return spread(wanted, [LINE_MM] * len(depths), scale.top - 1, scale.foot + 1.3)


def _draw_spts(drawing: Drawing, log: Log, columns: _Columns, scale: Scale) -> None:
    if not log.spts:
        return
    tests = sorted(log.spts, key=lambda test: test.depth)
    places = _label_tops([test.depth for test in tests], scale)
    heading, labels = ("N", [test.words for test in tests]) if columns.is_narrow else _blows(tests)
    left, longest = columns.blows, max(map(len, labels))
    full_bar = 0 if columns.is_narrow else max(columns.values - left - 3 - 1.35 * longest, 3)
    drawing.text(left, 3.3 if columns.is_narrow else 1, heading, GREY)
    if full_bar:
        drawing.line([left, left], [scale.top, scale.foot], _RULE)
        drawing.text(left - 1.5, 1, log.unit, GREY, ha="right")
    for test, label, place in zip(tests, labels, places, strict=True):
        end = left + full_bar * min(1, max(test.n or 0, 0) / FULL_N)
        if full_bar:
            drawing.line([left, end], [scale.y(test.depth)] * 2, BLUE, lw=3)
            drawing.text(left - 0.8, place, plain(test.depth, 4), GREY, ha="right")
        drawing.text(end + (0.7 if full_bar else 0), place, label)


def _draw_values(drawing: Drawing, log: Log, columns: _Columns, scale: Scale) -> None:
    if not log.values:
        return
    values, left = sorted(log.values), columns.values
    places = _label_tops([value.depth for value in values], scale)
    drawing.text(left, 1, log.values_title, GREY)
    for value, place in zip(values, places, strict=True):
        drawing.line([left, left + 1.8], [scale.y(value.depth), place + LINE_MM / 2], GREY)
        drawing.text(left + 2.3, place, value.words)


def _draw_footings(drawing: Drawing, log: Log, columns: _Columns, scale: Scale) -> None:
    """Draw each footing over a dotted line that runs as deep as it loads the ground."""
    for number, (name, depth, loads_to) in enumerate(log.footings):
        x, base = columns.footings + 13 * number + 6.5, scale.y(depth)
        for row, words in enumerate(wrap_to(name, 12.5)[:2]):
            drawing.text(x, row * LINE_MM - 0.2, words, ha="center")
        drawing.footing(x, 0.7, 3, (min(scale.top, base - 1.5), base - 1, base))
        drawing.line([x, x], [base, min(scale.y(loads_to), scale.foot)], GREY, ls=":", lw=0.8)
