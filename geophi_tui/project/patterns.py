"""Footings that are like another: what they leave as it comes, they take from that one."""

from collections.abc import Callable

from msgspec.structs import replace

from geophi_tui.project.fields import given
from geophi_tui.project.records import Footing
from geophi_tui.text.errors import InputError

OWN = (
    *("id", "like", "notes", "vertical_kn", "permanent_kn", "variable_kn"),
    *("horizontal_b_kn", "horizontal_l_kn", "moment_b_knm", "moment_l_knm"),
)
"""Never taken from another footing; nor are its actions."""

_GROUND = ("borehole", "strength_from", "soil", "c_kpa", "phi_deg", "su_kpa")


def resolved(
    footing: Footing, find: Callable[[str], Footing | None], seen: tuple[str, ...] = ()
) -> Footing:
    """With a ground or a shape of its own, it takes none of the other's ground, or its length."""
    if not footing.like:
        return footing
    if footing.like in (*seen, footing.id):
        raise InputError(f"{footing.id} is like itself, by way of {footing.like}")
    if (pattern := find(footing.like)) is None:
        raise InputError(f"Broken link: no footing is called '{footing.like}'")
    pattern = resolved(pattern, find, (*seen, footing.id))
    kept = {*OWN, *(spec.key for spec in given(footing))}
    kept |= set(_GROUND) if kept & set(_GROUND) else set()
    kept |= {"length_m"} if "shape" in kept and footing.shape != "rectangle" else set()
    taken = {
        spec.key: getattr(pattern, spec.key) for spec in given(pattern) if spec.key not in kept
    }
    return replace(
        footing, partial_factors=footing.partial_factors or pattern.partial_factors, **taken
    )
