"""The one list of the screens, in the order of their tabs."""

from geophi_tui.project.records import records_of
from geophi_tui.ui.screens.base import AnyScreen
from geophi_tui.ui.screens.correlate import CorrelateScreen
from geophi_tui.ui.screens.footings import FootingsScreen
from geophi_tui.ui.screens.ground import GroundScreen
from geophi_tui.ui.screens.planes import PlanesScreen
from geophi_tui.ui.screens.soils import SoilsScreen
from geophi_tui.ui.screens.tests import TestsScreen
from geophi_tui.ui.workspace import Workspace

SCREENS: tuple[type[AnyScreen], ...] = (
    TestsScreen,
    PlanesScreen,
    SoilsScreen,
    FootingsScreen,
    CorrelateScreen,
    GroundScreen,
)


def opening_screen(workspace: Workspace) -> type[AnyScreen]:
    """Return the screen that the user left the project on, or else the first with records."""
    left = [each for each in SCREENS if each.tab.mode == workspace.opening_view.screen]
    filled = [s for s in SCREENS if s.kind != "planes" and records_of(workspace.project, s.kind)]
    return [*left, *filled, *SCREENS][0]
