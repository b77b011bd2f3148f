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


Thing = LoggedLayer | End | LoggedSpt | LoggedValue | LoggedWater | FootingMark


@dataclass
class DrawnRow:
    """`things` are what lies at its depth, each after its log's number. `below` are blank rows."""

    depth: float
    things: list[tuple[int, Thing]] = field(default_factory=list)
    below: int = 0

    def of(self, log: int) -> list[Thing]:
        return [thing for number, thing in self.things if number == log]

    @property
    def is_only_water(self) -> bool:
        return all(isinstance(thing, LoggedWater) for _, thing in self.things)

    def is_boundary(self, log: int | None = None) -> bool:
        """Tell whether a layer starts or ends here, in one log or in any."""
        things = (thing for number, thing in self.things if log in (None, number))
        return any(isinstance(thing, LoggedLayer | End) for thing in things)


def _things_in(log: Log) -> Iterator[tuple[float, str, Thing]]:
    """Give each thing after its depth and the column that it is drawn in."""
    yield from ((layer.top, "soil", layer) for layer in log.layers)
    yield log.layers[-1].base if log.layers else 0.0, "soil", End()
    yield from ((each.depth, "N", each) for each in log.spts)
    yield from ((each.depth, "values", each) for each in log.values)
    yield from ((each.depth, "water", each) for each in log.water)
    for number, footing in enumerate(log.footings):
        yield footing.depth, f"footing {number}", FootingMark(number, is_base=True)
        yield footing.loads_to, f"footing {number}", FootingMark(number, is_base=False)


def rows_of(logs: Sequence[Log]) -> list[DrawnRow]:
    """Make a row for each depth, and another where two things of one column share a depth."""
    rows: dict[tuple[float, int], DrawnRow] = {}
    for number, log in enumerate(logs):
        taken = Counter[tuple[float, str]]()
        for exact, column, thing in _things_in(log):
            depth = round(exact, 2)
            rows.setdefault((depth, taken[depth, column]), DrawnRow(depth)).things.append(
                (number, thing)
            )
            taken[depth, column] += 1
    return [rows[key] for key in sorted(rows)]


def squeezed(rows: Sequence[DrawnRow], most: int) -> list[DrawnRow]:
    """Join the closest rows within a layer, until there are few enough or each layer has one."""
    left = [DrawnRow(row.depth, list(row.things)) for row in rows]
    while len(left) > most:
        costs = {
            index: (_clash(upper, lower), lower.depth - upper.depth)
            for index, (upper, lower) in enumerate(pairwise(left))
            if not lower.is_boundary()
        }
        if not costs:
            break
        index = min(costs, key=costs.__getitem__)
        left[index].things += left.pop(index + 1).things
    return left


def _clash(upper: DrawnRow, lower: DrawnRow) -> bool:
    """Tell whether two rows have things that would have to share a column."""
    return bool({type(t) for _, t in upper.things} & {type(t) for _, t in lower.things})


def _add_blank_row(rows: Sequence[DrawnRow], among: range) -> None:
    """Add a blank row where a row stands for the most ground."""
    index = max(among, key=lambda n: (rows[n + 1].depth - rows[n].depth) / (rows[n].below + 1))
    rows[index].below += 1


def spans_of(rows: Sequence[DrawnRow], log: int) -> list[range]:
    """List the rows of each layer of a log."""
    tops = [index for index, row in enumerate(rows) if row.is_boundary(log)]
    return [range(top, base) for top, base in pairwise(tops)]


def height_of(rows: Sequence[DrawnRow], span: range | None = None) -> int:
    return sum(1 + rows[index].below for index in span or range(len(rows)))


def make_room_for_words(
    rows: Sequence[DrawnRow], wanted: Sequence[tuple[range, int]], most: int
) -> None:
    """Give each layer's rows the height that is `wanted`, a row at a time, up to `most` in all."""
    for _ in range(most - height_of(rows)):
        heights = {span: height_of(rows, span) for span, _ in wanted}
        short = [span for span, height in wanted if heights[span] < height]
        if not short:
            return
        _add_blank_row(rows, min(short, key=heights.__getitem__))


def bring_to_scale(rows: Sequence[DrawnRow], height: int) -> None:
    """Share out the spare rows. Water that lies below all else is given none, however deep."""
    last = max((index for index, row in enumerate(rows) if not row.is_only_water), default=0)
    for _ in range(height - height_of(rows) if last else 0):
        _add_blank_row(rows, range(last))
