"""Choosing what an answer shows, in the rows that it has."""

from collections.abc import Callable, Sequence
from math import inf

from geophi_tui.report.blocks import Account, Bars, ScreenBlock, Text
from geophi_tui.text.display import counted

_ESSENTIAL = ("passes", "partial", "fails", "key", "warning")
_OF_UNUSED_INPUT = ("unused_input", "outside_layers", "incomplete", "left_out")
"""The notes that say an input has no effect. All others are one key away."""


class Room:
    """The rows of an answer. Bars, advice and findings may fill `most`; details only `rows`."""

    def __init__(
        self, height_of: Callable[[Sequence[ScreenBlock]], int], rows: int, most: int
    ) -> None:
        self.height_of, self.rows, self.most, self.used = height_of, rows, most, 0

    def take(self, block: ScreenBlock, limit: float) -> bool:
        """Use the rows that a block needs, or return false if they would pass the limit."""
        used = self.used + self.height_of([block])
        if used <= limit:
            self.used = used
        return used <= limit


def choose(account: Account, advice: str, key: str, room: Room) -> list[ScreenBlock]:
    """Choose and order the blocks that fit. `key` is the key that shows everything.

    The headline, the worst finding, a count of the others and advice on an error always show.
    """
    errors, rest = account.findings.errors, account.on_screen[1:]
    kept = [*account.on_screen[:1], *_styled(rest, _ESSENTIAL)]
    problems = account.problems(max(room.most, 1))
    room.used = room.height_of([*kept, *problems[:1]])
    if len(errors) + len(account.findings.concerns) > 1:
        room.used += 1  # For the count of the findings that do not fit.
    kept += [block for block in rest if isinstance(block, Bars) and room.take(block, room.most)]
    tail = _fit_advice(advice, inf if errors else room.most, room)
    problems = _fit_problems(account, problems, key, room)
    tail += _fit_notes(account, room)
    kept += [block for block in rest if block not in kept and room.take(block, room.rows)]
    kept = [block for block in account.on_screen if block in kept]
    dim = _styled(kept[1:], ["dim"])
    kept = [block for block in kept if block not in dim]
    return [*problems, *kept, *tail, *dim] if errors else [*kept, *problems, *tail, *dim]


def _styled(blocks: Sequence[ScreenBlock], styles: Sequence[str]) -> list[ScreenBlock]:
    return [block for block in blocks if isinstance(block, Text) and block.style in styles]


def _fit_advice(advice: str, limit: float, room: Room) -> list[Text]:
    text = Text(advice, "advice")
    return [text] if advice and room.take(text, limit) else []


def _fit_problems(account: Account, problems: list[Text], key: str, room: Room) -> list[Text]:
    """Return the problems that fit, and a line that counts the others."""
    errors = len(account.findings.errors)
    count, shown = errors + len(account.findings.concerns), problems[:1]
    for problem in problems[1:]:
        # The last problem may have the row that was kept for the count.
        freed = 1 if len(shown) + 1 == count else 0
        if not room.take(problem, room.most + freed):
            break
        shown.append(problem)
        room.used -= freed
    if len(shown) < count:
        noun = "more problem" if len(shown) < errors else "more warning"
        words = f"{counted(count - len(shown), noun)}: press {key}"
        shown.append(Text(words, "warning", "warning"))
    return shown


def _fit_notes(account: Account, room: Room) -> list[Text]:
    unused = [note for note in account.findings.notes if note.code in _OF_UNUSED_INPUT]
    notes = [Text(note.shown(account.display), "dim", "note") for note in unused[:3]]
    return [note for note in notes if room.take(note, room.rows)]
