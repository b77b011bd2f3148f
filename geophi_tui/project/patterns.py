"""Footings that are like another. Blank fields are inherited from the pattern footing."""

from collections.abc import Callable, Collection

from msgspec.structs import replace

from geophi_tui.project.fields import fields_of, filled_fields
from geophi_tui.project.records import Footing
from geophi_tui.project.records.footing import TABLE_KEYS
from geophi_tui.text.errors import InputError

OWN = (
    *("id", "like", "notes", "vertical_kn", "permanent_kn", "variable_kn"),
    *("horizontal_b_kn", "horizontal_l_kn", "moment_b_knm", "moment_l_knm"),
    *TABLE_KEYS,
)
"""The keys that are never inherited. Actions are not inherited either."""

GROUND_KEYS = ("borehole", "strength_from", "soil", "c_kpa", "phi_deg", "su_kpa")


DEFAULTS = {
    key: spec.default
    for key, spec in fields_of(Footing).items()
    if key not in OWN and spec.default not in (None, "")
}
"""The keys that stand for a value even when they are blank, each with that value."""


def typed_keys(footing: Footing) -> set[str]:
    """Return the keys that are not blank, even if they hold their defaults."""
    return {*footing.typed_defaults, *(spec.key for spec in filled_fields(footing))}


def with_typed(footing: Footing, keys: Collection[str]) -> Footing:
    """Mark keys as typed, so that they are not inherited even while they hold their defaults."""
    typed = (k for k, default in DEFAULTS.items() if k in keys and getattr(footing, k) == default)
    return replace(footing, typed_defaults=tuple(typed))


def holder_of_ground(footing: Footing, find: Callable[[str], Footing | None]) -> Footing:
    """Return the footing, or the pattern that it takes its ground from. Its links must be sound."""
    pattern = find(footing.like) if footing.like else None
    if pattern is None or typed_keys(footing) & set(GROUND_KEYS):
        return footing
    return holder_of_ground(pattern, find)


def resolved(
    footing: Footing, find: Callable[[str], Footing | None], seen: tuple[str, ...] = ()
) -> Footing:
    """Return a footing with its blank fields filled in from its pattern.

    One that gives any ground inherits none, and one that gives a shape other than a rectangle
    inherits no length. `seen` names the footings on the way here, to catch a circle of links.
    """
    if not footing.like:
        return footing
    if footing.like in (*seen, footing.id):
        raise InputError(f"{footing.id} is like itself, by way of {footing.like}")
    if (pattern := find(footing.like)) is None:
        raise InputError(f"Broken link: no footing is called '{footing.like}'")
    pattern = resolved(pattern, find, (*seen, footing.id))
    kept = {*OWN, *typed_keys(footing)}
    if kept.intersection(GROUND_KEYS):
        kept.update(GROUND_KEYS)
    if "shape" in kept and footing.shape != "rectangle":
        kept.add("length_m")
    taken = {
        spec.key: getattr(pattern, spec.key)
        for spec in filled_fields(pattern)
        if spec.key not in kept
    }
    return replace(
        footing, partial_factors=footing.partial_factors or pattern.partial_factors, **taken
    )
