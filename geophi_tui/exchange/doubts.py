"""Leaving what an import is unsure of on the records that it makes."""

from typing import TypeVar

from msgspec.structs import replace

from geophi_tui.project.records import Borehole, Doubt, Footing, ShearTest

Imported = TypeVar("Imported", Borehole, Footing, ShearTest)


def with_doubts(record: Imported, *doubts: Doubt) -> Imported:
    """Add doubts after those that the record has. Each is kept once."""
    return replace(record, doubt=tuple(dict.fromkeys((*record.doubt, *doubts))))
