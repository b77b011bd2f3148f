"""Sharing out the rows of a log that is drawn as text.

Every layer starts a row, however thin it is, and so does everything else that has a depth. Rows
that are left over bring the log nearer to scale. Logs that stand side by side share their rows.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from geophi_tui.plots.logs import Log, LoggedLayer, LoggedSpt, LoggedValue, LoggedWater


class End(NamedTuple):
    """The bottom of a log."""


class FootingMark(NamedTuple):
    """The base of one of a log's footings, or else the depth to which it loads the ground."""

    footing: int
    is_base: bool


LogItem = LoggedLayer | End | LoggedSpt | LoggedValue | LoggedWater | FootingMark


@dataclass
class DrawnRow:
    """The `items` at one depth, each with its log's number, and the blank lines below them."""

    depth: float
    items: list[tuple[int, LogItem]] = field(default_factory=list)
    blanks: int = 0

    def items_of(self, log: int) -> list[LogItem]:
        return [item for number, item in self.items if number == log]

    @property
    def is_only_water(self) -> bool:
        return all(isinstance(item, LoggedWater) for _, item in self.items)

    def is_boundary(self, log: int | None = None) -> bool:
        """Tell whether a layer starts or ends here, in one log or in any."""
        items = (item for number, item in self.items if log in (None, number))
        return any(isinstance(item, LoggedLayer | End) for item in items)


def _items_in(log: Log) -> Iterator[tuple[float, str, LogItem]]:
    """Yield each item with its depth and the column that it is drawn in."""
    yield from ((layer.top, "soil", layer) for layer in log.layers)
    yield log.layers[-1].base if log.layers else 0.0, "soil", End()
    yield from ((each.depth, "N", each) for each in log.spts)
    yield from ((each.depth, "values", each) for each in log.values)
    yield from ((each.depth, "water", each) for each in log.water)
    for number, footing in enumerate(log.footings):
        yield footing.depth, f"footing {number}", FootingMark(number, is_base=True)
        yield footing.loads_to, f"footing {number}", FootingMark(number, is_base=False)


def rows_of(logs: Sequence[Log]) -> list[DrawnRow]:
    """Make a row for each depth, and another where two items of one column share a depth."""
    rows: dict[tuple[float, int], DrawnRow] = {}
    for number, log in enumerate(logs):
        taken = Counter[tuple[float, str]]()
        for exact, column, item in _items_in(log):
            depth = round(exact, 2)
            row = rows.setdefault((depth, taken[depth, column]), DrawnRow(depth))
            row.items.append((number, item))
            taken[depth, column] += 1
    return [rows[key] for key in sorted(rows)]


def squeeze(rows: Sequence[DrawnRow], most: int) -> list[DrawnRow]:
    """Join the closest rows within a layer, until there are few enough or each layer has one."""
    left = [DrawnRow(row.depth, list(row.items)) for row in rows]
    while len(left) > most:
        costs = {
            index: (_clash(upper, lower), lower.depth - upper.depth)
            for index, (upper, lower) in enumerate(pairwise(left))
            if not lower.is_boundary()
        }
        if not costs:
            break
        index = min(costs, key=costs.__getitem__)
        left[index].items += left.pop(index + 1).items
    return left


def _clash(upper: DrawnRow, lower: DrawnRow) -> bool:
    """Tell whether two rows have items that would have to share a column."""
    return bool({type(t) for _, t in upper.items} & {type(t) for _, t in lower.items})


def _add_blank_row(rows: Sequence[DrawnRow], among: range) -> None:
    """Add a blank row where a row stands for the most ground."""
    index = max(among, key=lambda n: (rows[n + 1].depth - rows[n].depth) / (rows[n].blanks + 1))
    rows[index].blanks += 1


def spans_of(rows: Sequence[DrawnRow], log: int) -> list[range]:
    """List the rows of each layer of a log."""
    tops = [index for index, row in enumerate(rows) if row.is_boundary(log)]
    return [range(top, base) for top, base in pairwise(tops)]


def line_count(rows: Sequence[DrawnRow], span: range | None = None) -> int:
    return sum(1 + rows[index].blanks for index in span or range(len(rows)))


def make_room_for_words(
    rows: Sequence[DrawnRow], wanted: Sequence[tuple[range, int]], most: int
) -> None:
    """Give each layer's rows the height that is `wanted`, a row at a time, up to `most` in all."""
    for _ in range(most - line_count(rows)):
        heights = {span: line_count(rows, span) for span, _ in wanted}
        short = [span for span, height in wanted if heights[span] < height]
        if not short:
            return
        _add_blank_row(rows, min(short, key=heights.__getitem__))


def bring_to_scale(rows: Sequence[DrawnRow], height: int) -> None:
    """Share out the spare rows. Water that lies below all else is given none, however deep."""
    last = max((index for index, row in enumerate(rows) if not row.is_only_water), default=0)
    for _ in range(height - line_count(rows) if last else 0):
        _add_blank_row(rows, range(last))
