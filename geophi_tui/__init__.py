"""geophi: soil shear tests to c, phi and footing sizes.

The names in `__all__` are the public API, described in docs/command-line.md. Everything else in the
package is internal and may change. To read the code, start with docs/architecture.md, and then with
`project/`, where the records are.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from geophi_tui.version import __version__ as __version__

if TYPE_CHECKING:
    from geophi_tui.mechanics.bearing.api import bearing_capacity
    from geophi_tui.mechanics.bearing.capacity import BearingCapacity
    from geophi_tui.mechanics.correlation import PolynomialFit, fit_polynomial, kumar_r
    from geophi_tui.mechanics.envelope import Envelope, shear_box_envelope, triaxial_envelope
    from geophi_tui.mechanics.errors import CalculationError
    from geophi_tui.mechanics.planes import friction_angle_from_plane
    from geophi_tui.project.records import Project
    from geophi_tui.project.storage.python_api import load_project, save_project
    from geophi_tui.report.formats.json import calculate
    from geophi_tui.text.errors import InputError

__all__ = [
    "BearingCapacity",
    "CalculationError",
    "Envelope",
    "InputError",
    "PolynomialFit",
    "Project",
    "bearing_capacity",
    "calculate",
    "fit_polynomial",
    "friction_angle_from_plane",
    "kumar_r",
    "load_project",
    "save_project",
    "shear_box_envelope",
    "triaxial_envelope",
]

# Imported on first use, so that the app starts without numpy.
_HOMES = {
    "mechanics.bearing.capacity": ("BearingCapacity",),
    "mechanics.bearing.api": ("bearing_capacity",),
    "mechanics.correlation": ("PolynomialFit", "fit_polynomial", "kumar_r"),
    "mechanics.envelope": ("Envelope", "shear_box_envelope", "triaxial_envelope"),
    "mechanics.errors": ("CalculationError",),
    "mechanics.planes": ("friction_angle_from_plane",),
    "text.errors": ("InputError",),
    "project.records": ("Project",),
    "project.storage.python_api": ("load_project", "save_project"),
    "report.formats.json": ("calculate",),
}


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
