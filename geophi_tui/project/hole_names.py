"""Telling which borehole a name stands for, however it is spelled."""

import re
from collections import Counter
from collections.abc import Collection


def _spelling(name: str) -> tuple[str, ...]:
    """Give `DH 4`, `dh-04` and `DH4` one spelling, and keep `BH1-1` apart from `BH11`."""
    parts = re.findall(r"\d+|[^\W\d_]", name.casefold())
    return tuple(part.lstrip("0") for part in parts)


def matching(names: Collection[str], holes: Collection[str]) -> dict[str, str]:
    """Pair each name with the hole that it spells, unless two could be meant."""
    spelled = {_spelling(hole): hole for hole in holes}
    counts = Counter(map(_spelling, holes)) + Counter(map(_spelling, names))
    return {
        name: name if name in holes else spelled[_spelling(name)]
        for name in names
        if name in holes or (_spelling(name) in spelled and counts[_spelling(name)] == 2)
    }
