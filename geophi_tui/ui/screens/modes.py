"""The screens, in the order of their tabs."""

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
    """Where the user left the project; failing that, the first screen with anything on it."""
    left = [kind for kind in SCREENS if kind.tab.mode == workspace.opening_view.screen]
    filled = [kind for kind in SCREENS if getattr(workspace.project, kind.kind, ())]
    return [*left, *filled, *SCREENS][0]
