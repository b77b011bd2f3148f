"""Doubts left by the import of a footing's loads or of its borehole."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Final

from msgspec import structs

from geophi_tui.analysis.diagnostics import Note, note_from_import
from geophi_tui.analysis.footing.design import Design
from geophi_tui.analysis.footing.doubts.model import (
    Target,
    ThingToSettle,
    UntriedDoubt,
    Weakness,
)
from geophi_tui.project.records import Borehole, Footing
from geophi_tui.project.records.footing import WIND_GROUP

_ONE_WAY_WIND: Final = "wind_one_way"
"""The one doubt of an import that can be tried, by turning the wind round."""


def things_to_settle(footing: Footing, hole: Borehole | None) -> Iterator[ThingToSettle]:
    """Raise the doubts that have no low value to try. Each stands until the user clears it."""
    for row, doubt in enumerate(footing.doubt):
        if doubt.warns and doubt.code != _ONE_WAY_WIND:
            target = Target("footing", footing.id, "doubt", row=row)
            yield ThingToSettle("the loads", note_from_import(doubt), None, target)
    if hole is None:
        return
    for row, doubt in enumerate(hole.doubt):
        if doubt.warns:
            note = note_from_import(doubt)._replace(parts=(f"{hole.id}: {doubt.message}",))
            yield ThingToSettle(hole.id, note, None, Target("borehole", hole.id, "doubt", row=row))


def doubt_wind(design: Design) -> Iterator[UntriedDoubt]:
    """Try each wind from the other side, if the file gave it in one direction alone."""
    footing = design.footing
    for row, doubt in enumerate(footing.doubt):
        if doubt.code == _ONE_WAY_WIND:
            actions = tuple(a.reversed() if a.group == WIND_GROUP else a for a in footing.action)
            lowered = replace(design, footing=structs.replace(footing, action=actions))
            reason = Note(_ONE_WAY_WIND, (doubt.message,))
            target = Target("footing", footing.id, "doubt", row=row)
            weakness = Weakness(reason, ("the wind reversed",), "anything", target)
            yield UntriedDoubt("the loads", [weakness], lowered)
