"""The log of unexpected errors."""

import platform
import time
import traceback

from geophi_tui.project.storage.disk import state_folder
from geophi_tui.version import __version__


def log_crash(error: BaseException, reassurance: str) -> tuple[str, str]:
    """Append the traceback to the log, and return the two lines that the user sees."""
    path = state_folder() / "errors.log"
    stamp = f"{time.strftime('%Y-%m-%d %H:%M:%S')} geophi {__version__} {platform.platform()}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8", errors="replace") as log:
            log.write(f"{stamp}\n{''.join(traceback.format_exception(error))}\n")
        details = f"The details are in {path}"
    except OSError:
        details = f"The log could not be written; the error was {type(error).__name__}."
    return f"geophi stopped on an unexpected error. {reassurance}", details
