"""An SPT as logs write it: `17`, `N=17`, `5/7/10`, `>50`, `50 for 190mm` or `WOH`."""

import re
from typing import NamedTuple

from geophi_tui.text.errors import InputError

DRIVE_MM = 300
USUAL_REFUSAL = 50

LEAST_REFUSAL = 20
"""A short drive with fewer blows is taken as a low N. As a refusal it would drop out of a mean."""

_MOST_IN_ONE_COUNT = 300
_MILLIMETRES = {"mm": 1, "cm": 10, "m": 1000, "in": 25.4, '"': 25.4, "ft": 304.8, "'": 304.8}
_UNIT = r"""mm|cm|m\b|in|"|ft|'"""
_OWN_WEIGHT = re.compile(r"\b(?:w\.?o?\.?[hr]|[hr]w|sw|self[ -]?weight|sank)\b\.?")
_REFUSAL_WORD = re.compile(r"(?<![a-z])(?:refusal|refused|ref|r|hb|bouncing)\b\.?")
# A star on a low count may mean any footnote.
_REFUSAL_SIGN = re.compile(r">|(\+|([2-9]|\d\d)\d\s*\*)\W*$")
_STATED = re.compile(r"\bn[c*]?\s*(?:=|(?=>))\s*(>?)\s*(\d+(?:\.\d+)?)(?![\d.]*\s*(?:/|for|bl))")
_TOTAL_FIRST = re.compile(r"(>?)(\d+)\s*\((?=[^)]*[,/ -])")
_SHORT_DRIVE = re.compile(
    rf"(\d+)\s*(?:blows?|bls?)?\s*(?:/|for|in)\s*(\d*\.?\d+)\s*({_UNIT})?[a-z]*\W*$"
)
_COUNTS = re.compile(r"\d+(?:[\s,;/+–-]+\d+)*")


class Blows(NamedTuple):
    """An SPT's result. The N of a refusal is a lower bound, or None if there is no count."""

    n: float | None
    refusal: bool = False


def blows_in(text: str, place: str = "") -> Blows:
    words = text.lower().replace("''", '"').replace("”", '"').replace("≥", ">").strip()
    blows = _stated(words) or _counted(re.sub(r"^(spt\s*)?n\s*=?", "", words))
    if blows is None:
        cause = f"'{text}' is not an N, three counts such as 5/7/10, or a refusal"
        raise InputError(f"{place}: {cause}" if place else cause)
    return blows


def _stated(words: str) -> Blows | None:
    """Read an N that is given beside its counts, as in `N=50 (4,5/12,14,15,9 for 40mm)`."""
    found = _STATED.search(words) or _TOTAL_FIRST.match(words)
    if found is None:
        return None
    n, rest = float(found[2]), words[: found.start()] + words[found.end() :]
    short = _SHORT_DRIVE.search(rest)
    stopped = short and short[3] and _penetration_mm(short) < DRIVE_MM and n >= LEAST_REFUSAL
    return Blows(n, bool(found[1] or stopped or "+" in rest[:1] or _REFUSAL_WORD.search(rest)))


def _penetration_mm(short: re.Match[str]) -> float:
    return float(short[2]) * _MILLIMETRES[short[3] or "mm"]


def _counted(words: str) -> Blows | None:
    refusal = bool(_REFUSAL_WORD.search(words) or _REFUSAL_SIGN.search(words))
    if re.fullmatch(r"<\s*1", words):
        return Blows(0)
    if _OWN_WEIGHT.match(words) and not re.search(r"[,/ -]+\w+[,/ -]+\d", words):
        return Blows(0)
    words = re.sub(r"\(\d+\)$", "", _REFUSAL_WORD.sub("", _OWN_WEIGHT.sub("0", words)))
    words = words.replace(">", "").strip(" +*()/,").rstrip("-")
    if re.fullmatch(r"\d+\.\d+", words):
        return Blows(float(words), refusal)
    if not words:
        return Blows(None, True) if refusal else None
    short = _SHORT_DRIVE.search(words)
    if short and not _ends_a_list(words, short):
        return _short_drive(words[: short.start()], short)
    counts = _counts_in(words)
    if counts is None:
        return None
    is_whole = refusal or len(counts) in (1, 3, 4, 6)
    return Blows(_after_seating(counts), refusal) if is_whole else None


def _ends_a_list(words: str, short: re.Match[str]) -> bool:
    """Tell the `7/10` of `5/7/10`, which is two counts, from the `50/4` of `12-30-50/4`."""
    return not short[3] and words[: short.start()].rstrip().endswith("/") and "for" not in words


def _counts_in(words: str) -> list[int] | None:
    counts = [int(count) for count in re.findall(r"\d{1,9}", words)]
    # A spreadsheet turns 5/7/10 into a date, whose year gives it away.
    possible = len(counts) == 1 or max(counts, default=0) <= _MOST_IN_ONE_COUNT
    return counts if _COUNTS.fullmatch(words) and possible else None


def _after_seating(counts: list[int]) -> int:
    """Sum the test drive: two counts of 150 mm after one, or four of 75 mm after two."""
    if len(counts) > 4:
        return sum(counts[2:])
    return sum(counts[1:3]) if len(counts) > 1 else counts[0]


def _short_drive(before: str, short: re.Match[str]) -> Blows | None:
    """Read a count that was cut short, with any counts that come `before` it."""
    if before.count("/") == 1:
        # A single slash divides the seating drive from the test, as in 6,9/12,15,23 for 50mm.
        counts = _counts_in(before.partition("/")[2] + short[1])
        n = sum(counts or ())
    else:
        counts = _counts_in(before + short[1])
        n = _after_seating(counts or [0])
    if counts is None:
        return None
    penetration = _penetration_mm(short)
    if n < LEAST_REFUSAL:
        return Blows(round(n * min(1, DRIVE_MM / max(penetration, 1)), 1))
    if n < USUAL_REFUSAL:
        whole_in_cm = not short[3] and penetration == DRIVE_MM / 10
        return Blows(n, penetration < DRIVE_MM and not whole_in_cm)
    return Blows(n, penetration != DRIVE_MM)
