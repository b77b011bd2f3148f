"""The one parser of numbers with units, for the grid, the importers and the command line."""

import math
import re
from typing import Literal

from geophi_tui.text.errors import InputError
from geophi_tui.text.units import Kind, Unit, unit_named

DecimalMark = Literal[".", ","]

_SPACES = " \u00a0\u202f\u2009'’"
_PLAIN = re.compile(r"[+-]?[0-9]+(?:\.[0-9]*)?")
_NUMBER = re.compile(
    rf"([+-]?)\s*((?:[0-9.,]|(?<=[0-9])[{_SPACES}](?=[0-9]))+)([eE][+-]?[0-9]+)?\s*(.*)", re.DOTALL
)
_COULD_BE_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_SIGNS = str.maketrans("−–－０１２３４５６７８９．", "---0123456789.")


class AmbiguousNumberError(InputError):
    """A number such as `1,234`, in which the comma could mark decimals or thousands."""


def split_number(text: str) -> tuple[str, str, str, str] | None:
    """Split text into sign, digits, exponent and the rest. Return None if no number starts it."""
    match = _NUMBER.fullmatch(text.strip().translate(_SIGNS))
    if not match or not any(character.isdigit() for character in match[2]):
        return None
    return match[1], match[2], match[3] or "", match[4]


def decimal_evidence(text: str) -> DecimalMark | None:
    """Return the decimal mark that this text must have been written with, if only one fits."""
    parts = split_number(text)
    if parts is None or (_COULD_BE_THOUSANDS.fullmatch(parts[1]) and not parts[2]):
        return None
    marks: tuple[DecimalMark, ...] = (".", ",")
    readable = [mark for mark in marks if _digits(parts[1], mark)]
    if len(readable) == 2 and parts[2] and ("," in parts[1] or "." in parts[1]):
        return "," if "," in parts[1] else "."
    return readable[0] if len(readable) == 1 else None


def _digits(text: str, decimal: str) -> str | None:
    """Rewrite digits as Python writes them, or return None if this decimal mark does not fit."""
    whole, _, fraction = text.partition(decimal)
    groups = re.split(f"[.,{_SPACES}]", whole)
    if len(groups) > 1:
        # Groups of two before the last are lakhs and crores, as in 1,23,456.
        sizes = "".join(str(min(len(group), 9)) for group in groups)
        if not re.fullmatch("[123]3+|[12]2+3", sizes) or groups[0].startswith("0"):
            return None
    return f"{''.join(groups)}.{fraction}" if not fraction or fraction.isdigit() else None


def parse_number(text: str, decimal: DecimalMark | None = None) -> tuple[float, str]:
    """Return the number that starts some text, and the text after it.

    Without `decimal`, `12,5` and `1.234` have decimals and `1,234` is refused as ambiguous.
    """
    if decimal != "," and len(text) < 40 and _PLAIN.fullmatch(text):
        return float(text), ""
    parts = split_number(text)
    if parts is None:
        raise InputError(f"'{text}' is not a number")
    sign, body, exponent, rest = parts
    mark = decimal or decimal_evidence(text)
    if mark is None and "," in body and _COULD_BE_THOUSANDS.fullmatch(body):
        raise AmbiguousNumberError(
            f"'{body}' could be {body.replace(',', '')} or {body.replace(',', '.')}"
        )
    digits = _digits(body, mark or ".")
    if digits is None:
        written = f" with '{decimal}' as the decimal mark" if decimal else ""
        raise InputError(f"'{text}' is not a number{written}")
    value = float(sign + digits + exponent)
    if not math.isfinite(value):
        raise InputError(f"'{text}' is too large")
    return value, rest


def parse_quantity(text: str, kind: Kind, unit: Unit, decimal: DecimalMark | None = None) -> float:
    """Return a typed value in its stored unit. `unit` applies unless the text has its own."""
    value, rest = parse_number(text, decimal)
    if rest:
        if not re.fullmatch(r"[^\W\d_][^\d]*(-?[23])?|[°%]", rest):
            raise InputError(f"'{text}' is not a number")
        unit = unit_named(rest, kind)
    return scaled(value, unit)


def scaled(value: float, unit: Unit) -> float:
    """Convert a value to the stored unit, to 15 digits, so that 0.07 MPa is exactly 70 kPa."""
    return value + 0.0 if unit.factor == 1 else float(f"{value * unit.factor:.15g}") + 0.0


def plain(value: float, digits: int = 12) -> str:
    """Write a number to so many significant digits, with no trailing zeros or needless exponent."""
    return f"{float(f'{value:.{digits}g}') + 0.0:.15g}"


def as_typed(value: float, unit: Unit) -> str:
    """Write a stored value as it was typed or, if it was typed in another unit, to five digits."""
    text = plain(value / unit.factor, 13)
    typed = len(text.replace(".", "").strip("-0")) <= 10 or unit.factor == 1
    return text if typed else plain(value / unit.factor, 5)
