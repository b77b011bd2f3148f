"""Everything that is to be settled about some footings, as one numbered list with no repeats."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from geophi_tui.analysis.diagnostics import Note, worded
from geophi_tui.analysis.footing.doubts.model import ThingToSettle
from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.report.accounts.footing.verdicts import other_warnings, way_to_check
from geophi_tui.report.blocks import Pairs
from geophi_tui.text.display import Display, first_few, joined_with_and

# Each of these is one point for all footings, although its message quotes a footing's figures.
_QUOTE_THE_FOOTING = ("no_width", "high_pressure", "outside_kern")


class ListedFooting(NamedTuple):
    """A footing's result. A cell of a table has a `size`, such as "2 m wide at 1.5 m"."""

    result: FootingResult
    size: str = ""


class _Point(NamedTuple):
    """One footing's point. Those with equal keys are merged, and a lower `rank` comes first."""

    key: tuple[str, ...]
    rank: tuple[int, float]
    words: str
    footing: ListedFooting
    thing: ThingToSettle | None = None


def _key_of(note: Note) -> tuple[str, ...]:
    return (note.code,) if note.code in _QUOTE_THE_FOOTING else (note.code, note.message)


def _point_of_doubt(thing: ThingToSettle, listed: ListedFooting, display: Display) -> _Point:
    note, used, footing = thing.note, thing.utilisation, listed.result.record
    # A soil has different SPTs in each hole, and the doubts of a table are about other sizes.
    place = (footing.borehole, footing.id if listed.size else "")
    key = (*place, thing.subject, note.message if used is None else note.code)
    return _Point(key, (1, -(used or 0)), note.shown(display), listed, thing)


def _points(listed: ListedFooting, display: Display) -> Iterator[_Point]:
    result, size = listed
    for note in result.errors:
        heaviest_first = -(result.load_without_width or 0)
        yield _Point(_key_of(note), (0, heaviest_first), note.shown(display), listed)
    yield from (_point_of_doubt(thing, listed, display) for thing in result.to_settle)
    for note in other_warnings(result):
        # A table keeps within the pressure limit by itself.
        if note.level == "warning" and not (size and note.code == "high_pressure"):
            yield _Point(_key_of(note), (2, 0), note.shown(display), listed)
    for gap in result.gaps:
        where = f" ({worded(gap.where, display)})" if gap.where else ""
        words = f"Not checked: {gap.name.replace('_', ' ')}{where}. {way_to_check(gap)}"
        yield _Point((words,), (3, 0), words, listed)


class OpenPoints:
    """The list: errors, then doubts from the worst down, then warnings and unmade checks."""

    def __init__(self, footings: Sequence[ListedFooting], display: Display) -> None:
        self._display = display
        self._names = list(dict.fromkeys(each.result.record.id for each in footings))
        alike: dict[tuple[str, ...], list[_Point]] = defaultdict(list)
        points = (point for each in footings for point in _points(each, display))
        for point in sorted(points, key=lambda point: point.rank):
            alike[point.key].append(point)
        self._groups = list(alike.values())
        self._numbers: dict[FootingResult, set[int]] = defaultdict(set)
        for number, group in enumerate(self._groups, 1):
            for point in group:
                self._numbers[point.footing.result].add(number)

    def __len__(self) -> int:
        return len(self._groups)

    def numbers_of(self, results: Iterable[FootingResult]) -> list[int]:
        return sorted({number for result in results for number in self._numbers[result]})

    def numbering(self, results: Iterable[FootingResult]) -> str:
        """Write, for example, "1, 3–5"."""
        runs: list[list[int]] = []
        for number in self.numbers_of(results):
            if runs and runs[-1][-1] == number - 1:
                runs[-1].append(number)
            else:
                runs.append([number])
        each = (f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs)
        return ", ".join(each)

    def citation(self, results: Sequence[FootingResult]) -> str:
        """Write, for example, "items 1, 3–5". It is blank if there are none."""
        count = len(self.numbers_of(results))
        return f"{'item' if count == 1 else 'items'} {self.numbering(results)}" if count else ""

    def as_list(self) -> Pairs:
        return Pairs([(str(n), self._in_words(group)) for n, group in enumerate(self._groups, 1)])

    def _in_words(self, group: Sequence[_Point]) -> str:
        """Give the worst of some points, and say whose figure it is if the others differ."""
        worst, named = group[0], {point.footing.result.record.id for point in group}
        result, size = worst.footing
        words = worst.words.removesuffix(".")
        if (size and worst.thing) or any(point.words != worst.words for point in group):
            words += f" ({size or result.record.id})"
        if worst.thing and result.record.loaded:
            words += f". {worded(worst.thing.what_would_do, self._display)}".rstrip(". ")
        return f"{self._whose(named)}{words}."

    def _whose(self, named: set[str]) -> str:
        if len(self._names) == 1:
            return ""
        if len(named) == len(self._names):
            return "All: "
        names = [name for name in self._names if name in named]
        return f"{joined_with_and(names) if len(names) < 5 else first_few(names, 4)}: "
