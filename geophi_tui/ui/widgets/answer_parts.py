"""Choosing what an answer shows, in the rows that it has."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from geophi_tui.report.blocks import Account, Bars, ScreenBlock, Text
from geophi_tui.text.display import counted

_ESSENTIAL = ("passes", "partial", "fails", "key", "warning")
_OF_UNUSED_INPUT = ("unused_input", "outside_layers", "incomplete", "left_out")
"""Other notes are one key away. These say that something which was typed has no effect."""


class Chosen(NamedTuple):
    blocks: list[ScreenBlock]
    rows: int


def choose(
    account: Account,
    advice: str,
    key: str,
    height_of: Callable[[Sequence[ScreenBlock]], int],
    rows: int,
    most: int,
) -> Chosen:
    """The headline and the worst finding always show, and so does a count of any others.

    Bars, advice and further findings may fill `most` rows; the details only what is left of `rows`.
    `key` shows everything.
    """
    kept, rest = list(account.on_screen[:1]), account.on_screen[1:]
    problems = account.problems(max(most, 1))
    count = len(account.findings.errors) + len(account.findings.concerns)
    tail: list[ScreenBlock] = [Text(advice, "advice")] if advice else []
    kept += [block for block in rest if isinstance(block, Text) and block.style in _ESSENTIAL]
    shown: list[ScreenBlock] = list(problems[:1])
    # One row is set aside for the count of the findings that do not fit.
    used = height_of([*kept, *shown]) + (count > 1)

    def fits(blocks: Sequence[ScreenBlock], limit: int) -> bool:
        nonlocal used
        if used + (size := height_of(blocks)) > limit:
            return False
        used += size
        return True

    kept += [block for block in rest if isinstance(block, Bars) and fits([block], most)]
    if account.findings.errors:
        used += height_of(tail)
    elif not fits(tail, most):
        tail = []
    for problem in problems[1:]:
        is_last = len(shown) + 1 == count
        if not fits([problem], most + is_last):
            break
        shown.append(problem)
        used -= is_last
    if len(shown) < count:
        noun = "problem" if len(shown) < len(account.findings.errors) else "warning"
        words = f"{counted(count - len(shown), f'more {noun}')}: press {key}"
        shown.append(Text(words, "warning", "warning"))
    unused = [note for note in account.findings.notes if note.code in _OF_UNUSED_INPUT]
    notes = [Text(note.shown(account.display), "dim", "note") for note in unused[:3]]
    tail += [note for note in notes if fits([note], rows)]
    kept += [block for block in rest if block not in kept and fits([block], rows)]
    result = [block for block in account.on_screen if block in kept]
    lesser = [block for block in result[1:] if isinstance(block, Text) and block.style == "dim"]
    result = [block for block in result if block not in lesser]
    first = [*shown, *result] if account.findings.errors else [*result, *shown]
    return Chosen([*first, *tail, *lesser], used)
