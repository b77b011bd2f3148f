"""What the records have in common."""

from functools import partial
from typing import Annotated

import msgspec

from geophi_tui.project.fields import Field, fields_of
from geophi_tui.text.units import Kind


class Record(msgspec.Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """A table of the project file. A field annotated with a `Field` can be typed."""

    def fields(self) -> dict[str, Field]:
        return fields_of(self.__class__)


ASSUMED = "assumed"


class Doubt(Record, frozen=True):
    """Something that an import could not be sure of. It warns until the user clears it.

    One with the code `ASSUMED` only records how the file was read, and is a note.
    """

    code: str
    message: str

    @property
    def warns(self) -> bool:
        return self.code != ASSUMED


stress = partial(Field, kind=Kind.STRESS, low=0, high=1e6)
strength = partial(Field, kind=Kind.STRESS, low=0.001, high=1e6)
length = partial(Field, kind=Kind.LENGTH, low=0, high=1000)
size = partial(Field, kind=Kind.SIZE, low=1, high=5000)
force = partial(Field, kind=Kind.FORCE, low=0, high=1e8)
angle = partial(Field, kind=Kind.ANGLE, low=0, high=89.9)
percent = partial(Field, kind=Kind.PERCENT, low=0, high=100)
density = partial(Field, kind=Kind.DENSITY, low=0.05, high=4)
unit_weight = partial(Field, kind=Kind.UNIT_WEIGHT, low=5, high=40)

Number = float | None
Id = Annotated[str, Field("Name", "What this record is called. Renaming keeps its links.")]
Notes = Annotated[str, Field("Notes", "Free text, printed in reports.")]
SourceName = Annotated[str, Field("Source file", "The file that this was imported from.")]
SaturatedWeight = Annotated[
    Number,
    unit_weight("Saturated weight", "Unit weight below the water table.", low=9.9),
]
VoidRatio = Annotated[
    Number,
    Field(
        "Void ratio",
        "In-situ void ratio e0. IS 6403's auto mode is general shear to 0.55, local from 0.75.",
        low=0.01,
        high=30,
    ),
]
