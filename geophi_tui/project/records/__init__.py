"""The records of a project. Each is frozen: an edit makes a new one and shares the rest.

Start with `project.py`, which lists the kinds of record. Each kind's file declares its fields.
"""

from geophi_tui.project.records.base import Doubt, Record
from geophi_tui.project.records.borehole import Borehole, LabResult, Layer, Spt
from geophi_tui.project.records.correlation import Correlation, Equation, Sample
from geophi_tui.project.records.footing import Action, FactorOverride, Footing
from geophi_tui.project.records.project import (
    FORMAT,
    RECORD_KINDS,
    NamedRecord,
    Project,
    RecordKind,
    Settings,
    View,
    records_of,
)
from geophi_tui.project.records.shear import ShearTest, Specimen
from geophi_tui.project.records.soil import Soil

__all__ = [
    "FORMAT",
    "RECORD_KINDS",
    "Action",
    "Borehole",
    "Correlation",
    "Doubt",
    "Equation",
    "FactorOverride",
    "Footing",
    "LabResult",
    "Layer",
    "NamedRecord",
    "Project",
    "Record",
    "RecordKind",
    "Sample",
    "Settings",
    "ShearTest",
    "Soil",
    "Specimen",
    "Spt",
    "View",
    "records_of",
]
