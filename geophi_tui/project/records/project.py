"""The project: all the records, its settings, and where the user was."""

from typing import Annotated, Literal, get_args

from geophi_tui.project.fields import Field
from geophi_tui.project.records.base import Notes, Record
from geophi_tui.project.records.borehole import Borehole
from geophi_tui.project.records.correlation import Correlation
from geophi_tui.project.records.footing import Footing
from geophi_tui.project.records.shear import ShearTest
from geophi_tui.project.records.soil import Soil
from geophi_tui.text.units import System

FORMAT = 3

RecordKind = Literal["soil", "test", "borehole", "footing", "correlation"]
"""The name of a list of records, both in the file and on a `Project`."""
NamedRecord = Soil | ShearTest | Borehole | Footing | Correlation
RECORD_KINDS: dict[RecordKind, type[NamedRecord]] = dict(
    zip(get_args(RecordKind), get_args(NamedRecord), strict=True)
)


class Settings(Record, frozen=True):
    name: Annotated[str, Field("Project name", "The title of reports.")] = ""
    units: Annotated[
        System,
        Field(
            "Units",
            "What is shown and typed. The file and the results do not change.",
            names={
                "si": "SI (kPa)",
                "tonne": "tonne (t/m²)",
                "kgf": "kgf (kg/cm²)",
                "us": "US (psf)",
            },
        ),
    ] = "si"
    hazen_log: Annotated[
        Literal["log10", "ln"],
        Field(
            "Hazen logarithm",
            "In φ + 3 log U. The paper does not state the base.",
            names={"log10": "log10", "ln": "ln"},
        ),
    ] = "log10"
    notes: Notes = ""
    ags: dict[str, str] | None = None
    client: Annotated[str, Field("Client", "For certificates and reports.")] = ""
    job: Annotated[str, Field("Job", "Its number or reference.")] = ""
    laboratory: Annotated[
        str, Field("Laboratory", "For its address and logo, see ctrl+p, Project.")
    ] = ""
    laboratory_address: Annotated[
        str, Field("Lab address", "Printed under the laboratory's name.")
    ] = ""
    laboratory_logo: Annotated[
        str, Field("Lab logo", "A PNG or JPEG file, named from the project's folder: logo.png")
    ] = ""


class View(Record, frozen=True):
    screen: str = ""
    record: str = ""


class Project(Record, frozen=True):
    """Everything in a project file. Its attributes are the file's tables and keys."""

    format: int
    project: Settings = Settings()
    view: View = View()
    soil: tuple[Soil, ...] = ()
    test: tuple[ShearTest, ...] = ()
    footing: tuple[Footing, ...] = ()
    correlation: tuple[Correlation, ...] = ()
    borehole: tuple[Borehole, ...] = ()


def records_of(project: Project, kind: RecordKind) -> tuple[NamedRecord, ...]:
    """Return all of a project's records of one kind."""
    records: tuple[NamedRecord, ...] = getattr(project, kind)
    return records
