"""Telling the user how far slow work has come."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")

NamedProgress = Callable[[str, float], None]
"""Progress callback, given what is being worked on and the fraction that is done, from 0 to 1.

It may raise an exception, to cancel the work.
"""


def unwatched(name: str, share: float) -> None:
    """Ignore progress. This is the default callback."""


def reporting(items: Sequence[T], progress: NamedProgress, name: Callable[[T], str]) -> Iterator[T]:
    """Give each item in turn, after reporting its name and how many went before it."""
    for done, item in enumerate(items):
        progress(name(item), done / len(items))
        yield item
