"""The columns of one log that is drawn as text: its soils, N, strengths and footings."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeVar

from rich.cells import cell_len

from geophi_tui.plots.log_rows import End, FootingMark, LogItem
from geophi_tui.plots.logs import FULL_N, Log, LoggedLayer, LoggedSpt, LoggedValue, LoggedWater
from geophi_tui.project.records.soil import SoilKind
from geophi_tui.text.bars import bar
from geophi_tui.text.charset import Charset
from geophi_tui.text.numbers import plain
from geophi_tui.text.wrapping import Line, pad, shortened, wrap

T = TypeVar("T")


class _Hatch(NamedTuple):
    pattern: str
    ascii_pattern: str
    style: str


_HATCHES: dict[SoilKind | None, _Hatch] = {
    "fill": _Hatch("░░░░", "xxxx", "dim"),
    "clay": _Hatch("▒▒▒▒", "====", "series1"),
    "silt": _Hatch("~~~~", "~~~~", "series3"),
    "sand": _Hatch("····", "....", "series4 bold"),
    "gravel": _Hatch("o°o°", "oooo", "series4"),
    "peat": _Hatch("ψψψψ", "vvvv", "series3"),
    "rock": _Hatch("▓▓▓▓", "####", "dim"),
    "void": _Hatch("(  )", "(  )", "bold"),
    None: _Hatch("????", "????", "dim"),
}
_SCALES = {11: "0   25   50", 6: "0   50", 0: ""}
"""The heading of the bars of N, at each width that they may have."""
_BEFORE_WORDS = len("▽░░░░ ")
_GAP, _LEAST_NAME, _LEAST_WORDS, _AMPLE_WORDS = 2, 8, 15, 32
SOIL, _END = "Soil and description", "End of hole"


def water_mark(water: LoggedWater) -> str:
    return "▽" if water.in_use else "+"


def _only(kind: type[T], items: Sequence[LogItem]) -> list[T]:
    return [item for item in items if isinstance(item, kind)]


def _values(items: Sequence[LogItem]) -> str:
    """Return the first strength in a row, with a count of any others."""
    words = [value.words for value in _only(LoggedValue, items)]
    return f"{words[0]} +{len(words) - 1}" if len(words) > 1 else "".join(words)


def _blows(items: Sequence[LogItem]) -> str:
    """Return one N, or the least and the greatest of those that share a row."""
    spts = sorted(_only(LoggedSpt, items), key=lambda spt: (spt.refusal, spt.n or 0))
    return "–".join(dict.fromkeys(spt.words for spt in spts[:1] + spts[-1:]))


class LogColumns:
    """Lays out a log in `width` cells. `rows` holds what lies in each of its rows.

    Where there is no room for a column, its width is 0.
    """

    def __init__(
        self, log: Log, rows: Sequence[Sequence[LogItem]], width: int, charset: Charset
    ) -> None:
        self._log, self._charset = log, charset
        self._spare = width - _BEFORE_WORDS
        names = self._widest(f"{layer.soil}:" for layer in log.layers)
        least = max(_LEAST_WORDS, min(names, _AMPLE_WORDS))
        self._n = self._take(self._widest(map(_blows, rows), "N"), 0)
        footings = [self._widest(self._footing_labels(n)) for n in range(len(log.footings))]
        first = footings[:1] if log.is_of_a_footing else []
        self._footings = [self._take(size, _LEAST_NAME) for size in first]
        self._values = self._take(self._widest(map(_values, rows), log.values_title), least)
        self._bar = 0
        if self._n:
            self._bar = self._take(11, _AMPLE_WORDS) or self._take(6, least)
        self._footings += [
            self._take(size, _AMPLE_WORDS) for size in footings[len(self._footings) :]
        ]
        longest = self._widest((layer.words for layer in log.layers), SOIL)
        self._words = max(4, min(self._spare, max(longest, _AMPLE_WORDS)))

    @property
    def count_of_footings(self) -> int:
        """How many of the footings have a column, counting from the first."""
        return [*self._footings, 0].index(0)

    def _widest(self, texts: Iterable[str], heading: str = "") -> int:
        """Return the width of a column, which is 0 if it has nothing under its heading."""
        widest = max((cell_len(self._charset(text)) for text in texts), default=0)
        return max(widest, cell_len(self._charset(heading))) if widest else 0

    def _take(self, width: int, least_words: int) -> int:
        """Set aside a column and its gap, unless too few cells are left for the soils' words."""
        if not width or self._spare - width - _GAP < least_words:
            return 0
        self._spare -= width + _GAP
        return width

    def _footing_labels(self, number: int) -> tuple[str, str]:
        name, depth, loads_to = self._log.footings[number]
        unit = self._log.unit
        drawn, foot = (f"[{name}]", "|") if self._charset.ascii else (f"┌ {name} ┐", "└")
        return f"{drawn} {plain(depth, 3)} {unit}", f"{foot} to {plain(loads_to, 3)} {unit}"

    def words_of(self, layer: LoggedLayer, most: int | None = None) -> list[Line]:
        """Wrap a layer's words, in `most` lines at the most. Its soil's name is in bold."""
        lines = wrap(self._charset(layer.words), self._words)
        if most is not None and len(lines) > most:
            rest = " ".join(lines[most - 1 :])
            lines[most - 1 :] = [shortened(rest, self._words, self._charset)]
        named, styled = len(self._charset(layer.soil)), []
        for line in lines:
            line = pad(line, self._words)
            styled.append([(line[:named], "bold"), (line[named:], "")])
            named = max(0, named - len(line.rstrip()) - 1)
        return styled

    def heading(self, title: str) -> Line:
        title = "Soil" if title == SOIL and len(SOIL) > self._words else title
        title = pad(shortened(title, self._words, self._charset), self._words)
        line = [(" " * _BEFORE_WORDS + title, "bold")]
        line += self._cell("N", self._n, "bold", left=False)
        line += self._cell(_SCALES[self._bar], self._bar, "dim")
        return line + self._cell(self._log.values_title, self._values, "bold")

    def _cell(self, text: str, width: int, style: str = "", left: bool = True) -> Line:
        return [(" " * _GAP + pad(self._charset(text), width, left=left), style)] if width else []

    def line(
        self, items: Sequence[LogItem], layer: LoggedLayer | None, words: Line, loaded: set[int]
    ) -> Line:
        """Draw one row of a `layer`. `loaded` are the footings whose load reaches the row."""
        water = sorted(_only(LoggedWater, items), key=lambda each: not each.in_use)
        line = [(self._charset(water_mark(water[0])) if water else " ", "series0 bold")]
        if layer:
            hatch = _HATCHES[layer.kind]
            line += [(hatch.ascii_pattern if self._charset.ascii else hatch.pattern, hatch.style)]
        else:
            line += [(self._charset("────") if _only(End, items) else "    ", "dim")]
        line += [(" ", ""), *(words or self._words_of_no_layer(items))]
        least = min((spt.n for spt in _only(LoggedSpt, items) if spt.n is not None), default=0)
        line += self._cell(_blows(items), self._n, left=False)
        line += self._cell(bar(least / FULL_N, self._bar, self._charset), self._bar, "series0")
        line += self._cell(_values(items), self._values)
        for number, width in enumerate(self._footings):
            line += self._cell(self._footing(number, items, number in loaded), width, "heading")
        return line

    def _words_of_no_layer(self, items: Sequence[LogItem]) -> Line:
        log, words = self._log, ""
        if _only(End, items):
            words = _END if len(_END) <= self._words else "End"
            words = words if log.layers else "No layers"
            if log.goes_on_to:
                words = f"On to {plain(log.goes_on_to, 4)} {log.unit}"
        return [(pad(shortened(words, self._words, self._charset), self._words), "dim")]

    def _footing(self, number: int, items: Sequence[LogItem], is_loaded: bool) -> str:
        base, end = self._footing_labels(number)
        marks = [mark.is_base for mark in _only(FootingMark, items) if mark.footing == number]
        if marks:
            return base if any(marks) else end
        return "┆" if is_loaded else ""
