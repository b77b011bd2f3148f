"""Sums typed in a cell, such as `90-35` or `2*9.81 kPa`. They are parsed, never run as Python."""

import math
import re

from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import parse_number, plain, split_number

_TOKEN = re.compile(r"\s*(?:([-+*/()])|([\d.,]+(?:[eE][-+]?\d+)?))")
_SIGNS = str.maketrans("×÷−–", "*/--")
_LONGEST = 200


class _Expression:
    """A recursive-descent parser, which uses up its tokens as it works out their value."""

    def __init__(self, tokens: list[str]) -> None:
        self.tokens = tokens

    def _take(self, *signs: str) -> str:
        return self.tokens.pop(0) if self.tokens and self.tokens[0] in signs else ""

    def total(self) -> float:
        value = self._product()
        while sign := self._take("+", "-"):
            value += self._product() if sign == "+" else -self._product()
        return value

    def _product(self) -> float:
        value = self._factor()
        while sign := self._take("*", "/"):
            value = value * self._factor() if sign == "*" else value / self._factor()
        return value

    def _factor(self) -> float:
        if sign := self._take("+", "-"):
            return self._factor() if sign == "+" else -self._factor()
        if self._take("("):
            value = self.total()
            if not self._take(")"):
                raise InputError("a bracket is not closed")
            return value
        if not self.tokens or self.tokens[0] in "*/)":
            raise InputError("a number is missing")
        return parse_number(self.tokens.pop(0))[0]


def worked_out(text: str) -> str | None:
    """Return a sum's answer with any unit that followed it, or None if the text is not a sum."""
    rest, tokens = text.strip().removeprefix("=").translate(_SIGNS), []
    while match := _TOKEN.match(rest):
        tokens.append(match[1] or match[2])
        rest = rest[match.end() :]
    plain_number = split_number(text) and not set(tokens[1:]) & set("+-*/()")
    if plain_number or not tokens or len(text) > _LONGEST:
        return None
    try:
        value = _Expression(tokens).total()
        if tokens:
            raise InputError(f"'{tokens[0]}' is out of place")
        if not math.isfinite(value):
            raise InputError("it is too large")
    except ZeroDivisionError:
        raise InputError(f"'{text}' divides by zero") from None
    except InputError as error:
        raise InputError(f"'{text}' cannot be worked out: {error}") from error
    return f"{plain(value)} {rest.strip()}".strip()
