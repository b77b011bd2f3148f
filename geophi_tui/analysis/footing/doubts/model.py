"""The types that carry a doubt, from before it is tried until it is a thing to settle."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from geophi_tui.analysis.diagnostics import Note, Part
from geophi_tui.analysis.footing.design import Design

Unchecked = Literal["settlement", "short_term", "long_term", "own_weight", "layers"]
WhenListed = Literal["always", "if worse", "if it matters"]
Affects = Literal["short_term", "long_term", "settlement", "anything"]

LOG_DEEPER = "Add the layers that lie below, from a deeper hole."


class Gap(NamedTuple):
    """Something that the verdict leaves unchecked, and the soil or depths concerned."""

    name: Unchecked
    where: tuple[Part, ...] = ()
    is_below_hole: bool = False


class Target(NamedTuple):
    """The field that settles a doubt, and the value to suggest there.

    The key "layer" stands for a borehole's table of layers, and "doubt" for what an import left
    on the record, each at the `row` that is given. The `hint` says what to do there.
    """

    table: Literal["soil", "borehole", "footing"]
    record: str
    key: str
    suggestion: float | None = None
    row: int = 0
    hint: str = ""


class Search(NamedTuple):
    """How to find the value that would do. `values` run from the worst to the best."""

    what: str
    values: Sequence[float]
    design_with: Callable[[float], Design]
    worded: Callable[[float], tuple[Part, ...]]


class Weakness(NamedTuple):
    """One reason for doubt. `tried` completes "With …, bearing would be".

    Its `gap` is `listed` as unchecked always, if the doubt makes a check worse, or if it matters.
    One that `suggests_a_typo` is named before the other doubts about its soil.
    """

    reason: Note
    tried: tuple[Part, ...]
    affects: Affects
    target: Target
    search: Search | None = None
    gap: Gap | None = None
    suggests_a_typo: bool = False
    listed: WhenListed = "if it matters"


class UntriedDoubt(NamedTuple):
    """All that is in doubt about one soil, hole or footing, and the design with its low values.

    The weaknesses come in the order in which they should be named.
    """

    subject: str
    weaknesses: Sequence[Weakness]
    lowered: Design


@dataclass(eq=False)
class ThingToSettle:
    """A doubt that matters. `note` gives the reason and the `utilisation` with the low value."""

    subject: str
    note: Note
    utilisation: float | None
    target: Target
    advise: Callable[[], tuple[Part, ...]] = tuple

    @cached_property
    def what_would_do(self) -> tuple[Part, ...]:
        """The value or the width that would pass. The search is slow, so it runs on demand."""
        return self.advise()
