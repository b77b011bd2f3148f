"""Finding the headings of a log or a table of loads, under any titles and over any units."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from geophi_tui.exchange.tables.cells import CellRow, as_text, count_numbers, filled, is_number
from geophi_tui.exchange.tables.heading_rows import headings_above_numbers
from geophi_tui.project.fields import Field
from geophi_tui.text.units import Kind, is_unit

_SEARCHED_ROWS = 2000
_ROWS_PAST_THE_BEST = 60
_NO_UNIT = ("", "-", "text", "unitless", "yes/no")
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")

TextRow = list[str]


def name_and_unit(title: str) -> tuple[str, str]:
    title = " ".join(unicodedata.normalize("NFKC", title[:200]).split())
    bracketed = (
        (f"{title[: found.start()]} {title[found.end() :]}".strip(), found[1])
        for found in reversed(list(_BRACKETS.finditer(title)))
    )
    trailing = ((title[: gap.start()], title[gap.end() :]) for gap in re.finditer("[ _,/]+", title))
    for name, rest in (*bracketed, *trailing):
        unit = rest.strip().removeprefix("in ")
        is_a_symbol = unit.upper() == "N" and not _is_force(name)
        if is_unit(unit) and unit.lower() != "o" and not is_a_symbol:
            return name, "" if unit == "-" else unit
    return title, ""


def _is_force(name: str) -> bool:
    """Recognise a heading after which N means newtons, and not a count or an axial load."""
    return bool(re.fullmatch(r"(?i)(f|r|force)[ _-]?[xyz123]", name))


def squeeze(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


class Meaning(NamedTuple):
    """A heading's key. Of two columns with one key, that of the lower `rank` is likelier."""

    key: str
    rank: int


@dataclass(frozen=True)
class Vocabulary:
    """The headings of one kind of table, and the `fields` that the user may give to a column.

    `words` pair a key with a pattern for its heading, in small letters and with no spaces. The
    first pattern that matches wins.
    """

    words: Sequence[tuple[str, str]]
    fields: Mapping[str, Field]

    @cached_property
    def _patterns(self) -> list[re.Pattern[str]]:
        return [re.compile(pattern) for _, pattern in self.words]

    def _look_up(self, name: str) -> Meaning | None:
        ranks = (n for n, pattern in enumerate(self._patterns) if name and pattern.fullmatch(name))
        return next((Meaning(self.words[rank][0], rank) for rank in ranks), None)

    def meaning_of(self, name: str) -> Meaning | None:
        """Look a name up, passing over words in brackets unless they could be a unit or datum."""
        if meaning := self._look_up(squeeze(name)):
            return meaning
        bare = self._look_up(squeeze(_BRACKETS.sub("", name))) if _BRACKETS.search(name) else None
        spec = self.fields.get(bare.key) if bare else None
        return None if spec and spec.kind is not Kind.NUMBER else bare


class ColumnHeading(NamedTuple):
    """One column's heading. `over` is the word that stands above it, or above its group."""

    title: str
    unit: str
    meaning: Meaning | None
    over: str


class HeadingBlock(NamedTuple):
    """The headings, whose main row is at `start`. The data begins at `end`."""

    columns: list[ColumnHeading]
    start: int
    end: int


def _texts(row: CellRow) -> list[str]:
    return [as_text(cell).strip() for cell in row]


def _score(row: CellRow, vocabulary: Vocabulary) -> int:
    """Count the keys that a row names. A title, as `Borehole:, BH1, Depth, 12`, names none."""
    cells = filled(row)
    if len(cells) < 2 or 2 * count_numbers(cells) >= len(cells):
        return 0
    texts, keys = _texts(cells), set()
    for text, following in zip(texts, [*texts[1:], ""], strict=True):
        meaning = vocabulary.meaning_of(name_and_unit(text)[0])
        is_label = text.endswith(":") and not following.endswith(":") and following != ""
        if meaning and not is_label and not (is_number(following) and meaning.key != "n"):
            keys.add(meaning.key)
    return len(keys)


def _starts_with_digits(row: CellRow) -> bool:
    return any(re.match(r"[-+±>.]?\d", text) for text in _texts(row))


def _bare_unit(text: str) -> str | None:
    """Return the unit that a cell holds alone, "" where it says there is none, or else None."""
    text = text.strip("()[] ")
    if text.lower() in _NO_UNIT or not re.search(r"[\w%]", text):
        return ""
    return text if is_unit(text) else None


def _is_of_units(row: CellRow) -> bool:
    """Recognise a row that is mostly known units. Any other in it can then be asked about."""
    texts = [text for text in _texts(row) if text]
    known = [text for text in texts if _bare_unit(text) is not None]
    return not _starts_with_digits(row) and 2 * len(known) >= len(texts)


def _continues(row: CellRow, vocabulary: Vocabulary) -> bool:
    """Tell a second row of headings, as `From, To` under `Depth`, from the first row of data."""
    unknown: CellRow = [t for t in _texts(row) if not vocabulary.meaning_of(name_and_unit(t)[0])]
    is_data = any(map(is_number, row)) or _starts_with_digits(unknown)
    return len(row) - len(unknown) >= 2 and not is_data


def _best_row(rows: Sequence[CellRow], vocabulary: Vocabulary) -> int | None:
    """Find the row that names most keys. Of equals, take the last before the data begins."""
    best, most, data_since = None, 2, False
    for number, row in enumerate(islice(rows, _SEARCHED_ROWS)):
        score = _score(row, vocabulary)
        if score > most or (score == most and not data_since):
            best, most, data_since = number, score, False
        elif best is not None and _starts_with_digits(row):
            data_since = True
        if data_since and number > (best or 0) + _ROWS_PAST_THE_BEST:
            break
    return best


def find_headings(rows: Sequence[CellRow], vocabulary: Vocabulary) -> HeadingBlock:
    """Find the headings among rows that are not blank, or take the words above the numbers."""
    main = _best_row(rows, vocabulary)
    if main is None:
        main, end = headings_above_numbers(list(rows[:200]))
        if main == end:
            width = max(map(len, rows[end : end + 20]), default=0)
            return HeadingBlock([ColumnHeading("", "", None, "")] * width, end, end)
    end, words, units = main + 1, [_texts(rows[main])], []
    for row in rows[end : main + 4]:
        if _is_of_units(row):
            units.append(_texts(row))
        elif _continues(row, vocabulary):
            words.append(_texts(row))
        else:
            break
        end += 1
    upper = _texts(rows[main - 1]) if main and _stands_over(rows[main - 1], rows[main]) else []
    width = max(map(len, [*words, upper]))
    columns = [_heading(index, upper, words, units, vocabulary) for index in range(width)]
    return HeadingBlock(columns, main, end)


def _stands_over(upper: CellRow, main: CellRow) -> bool:
    """Tell the upper of two rows of headings from a title, which starts at the left edge."""
    texts = _texts(upper)
    if any(map(is_number, upper)) or any(text.endswith(":") for text in texts):
        return False
    starts_further_in = not texts[0] and bool(_texts(main)[0])
    fills_a_gap = any(text and not below for text, below in zip(texts, _texts(main), strict=False))
    as_wide = len(set(texts) - {""}) > 1 and (fills_a_gap or len(texts) == len(main))
    return starts_further_in or as_wide


def _heading(
    index: int, upper: TextRow, words: list[TextRow], units: list[TextRow], vocabulary: Vocabulary
) -> ColumnHeading:
    """Read one column of the rows of `words` and `units`. The cell above may change its meaning."""
    texts, above = list(dict.fromkeys(_down(words, index))), "".join(_down([upper], index))
    names = [name_and_unit(text)[0] for text in texts]
    whole, over = " ".join(names), _spanning(upper, index)
    tries = [f"{name_and_unit(above)[0]} {whole}", whole, *reversed(names)]
    meaning = next(filter(None, map(vocabulary.meaning_of, tries)), None)
    found = [name_and_unit(text)[1] for text in texts]
    found += [text if (bare := _bare_unit(text)) is None else bare for text in _down(units, index)]
    found.append(name_and_unit(over)[1])
    if len(words) > 1:
        # A heading that spans several columns, as `Depth (m)` does, gives its unit to them all.
        found.append(name_and_unit(_spanning(words[0], index))[1])
    return ColumnHeading(" ".join(texts) or above, next(filter(None, found), ""), meaning, over)


def _down(rows: list[TextRow], index: int) -> list[str]:
    return [row[index] for row in rows if index < len(row) and row[index]]


def _spanning(row: TextRow, index: int) -> str:
    """Return the text in a column or, if that is blank, the nearest to its left."""
    return next(filter(None, reversed(row[: index + 1])), "")
