"""An import's question, as the flags that would answer it."""

import shlex
from collections.abc import Iterator

from geophi_tui.exchange.questions import Blank, Question

_MOST_LISTED = 3
_PLACEHOLDERS = {"column": "QUANTITY", "case": "KIND", "set": "VALUE", "like": "FOOTING"}


def flag_for(blank: Blank, answer: str) -> str:
    """Write the flag that fills in a blank, as it would be typed at a shell."""
    value = f"{blank.name}={answer}" if blank.name else answer
    return f"--{blank.flag} {shlex.quote(value)}"


def _placeholder(blank: Blank) -> str:
    return _PLACEHOLDERS.get(blank.flag, "NAME")


def _is_listed(blank: Blank) -> bool:
    """Tell whether each choice is written out as a flag, and not listed under a placeholder."""
    explained = any(blank.choices.values()) or blank.flag == "type"
    return explained or 0 < len(blank.choices) <= _MOST_LISTED


def _with_unit(question: Question, blank: Blank, choice: str) -> str:
    takes_one = choice not in blank.choices or question.units_of(choice)
    return f"{choice}:UNIT" if blank.wants_unit and takes_one else choice


def _ways(question: Question, blank: Blank) -> dict[str, str]:
    """Return the flags that could fill in a blank, each with a hint on when it is right."""
    hint = "" if blank.flag == "case" else blank.seen
    choices = blank.choices if _is_listed(blank) else {_placeholder(blank): hint}
    return {flag_for(blank, _with_unit(question, blank, c)): why for c, why in choices.items()}


def _legend(question: Question) -> Iterator[str]:
    for blank in question.blanks:
        if blank.choices and not _is_listed(blank):
            name = blank.name if blank.flag == "set" else _placeholder(blank)
            yield f"{name} is one of {', '.join(blank.choices)}"
        if blank.wants_unit and _is_listed(blank):
            for choice in filter(question.units_of, blank.choices):
                kind = question.quantities[choice].kind
                yield f"A UNIT of {kind} is one of {', '.join(question.units_of(choice))}"


def _table_as_read(question: Question) -> Iterator[str]:
    for number, title, examples, holds, unit in question.columns[:40]:
        known = f"{holds}:{unit}" if holds and unit else holds
        shown = ", ".join(example[:16] for example in examples)
        yield f"  {number:2}  {title or '(no heading)':30}  {shown:28}  {known or '?'}"
    for blank in (*question.settled, *question.blanks):
        if blank.flag == "case":
            yield f"  {blank.name:34}  {blank.seen:28}  {blank.taken or '?'}"
    if question.reading:
        yield f"  {question.reading}"


def _flags_to_add(question: Question) -> Iterator[str]:
    """Give each choice a line, or put all the flags on one where there is nothing to choose."""
    ways = [_ways(question, blank) for blank in question.blanks]
    if question.any_one:
        ways = [{flag: hint for group in ways for flag, hint in group.items()}]
    if all(len(group) == 1 and not any(group.values()) for group in ways):
        ways = [{" ".join(flag for group in ways for flag in group): ""}]
    for number, group in enumerate(ways):
        first, *others = (f"{flag}  ({hint})" if hint else flag for flag, hint in group.items())
        yield f"And: {first}" if number else f"Add: {first}"
        yield from (f" or: {way}" for way in others)


def advice(question: Question) -> list[str]:
    """Show the table as it was read, and then the flags to add."""
    return [*_table_as_read(question), *_flags_to_add(question), *dict.fromkeys(_legend(question))]
