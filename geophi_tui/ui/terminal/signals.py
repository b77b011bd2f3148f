"""What keeps a dropped link, a signal or a stray byte from hanging or ending the app badly.

Every edit is already in the journal, so on a signal or a hang-up there is nothing to save. The
process only has to end, and that is done from threads, since a stalled link blocks the event loop.
"""

import codecs
import os
import select
import signal
import sys
import threading
from contextlib import suppress
from functools import partial

# Mouse, keyboard protocol, bracketed paste and reports off; wrap and cursor on; main screen.
_RESET = b"\x1b[?1000l\x1b[?1003l\x1b[?1015l\x1b[?1006l"
_RESET += b"\x1b[<u\x1b[?2004l\x1b[?1004l\x1b[?2048l\x1b[?7h\x1b[0m\x1b[?25h\x1b[?1049l"


def install() -> None:
    if sys.platform == "win32":
        return
    import termios

    _accept_any_byte()
    endings = {signal.SIGHUP, signal.SIGTERM, signal.SIGINT}
    signal.pthread_sigmask(signal.SIG_BLOCK, endings)
    settings = termios.tcgetattr(0)

    def restore_terminal() -> None:
        with suppress(OSError, termios.error):
            termios.tcsetattr(0, termios.TCSANOW, settings)
            os.write(2, _RESET)

    def end_on_signal() -> None:
        number = signal.sigwait(endings)
        restoring = threading.Thread(target=restore_terminal, daemon=True)
        restoring.start()
        restoring.join(0.5)
        os._exit(128 + number)

    def end_on_hang_up() -> None:
        watcher = select.poll()
        watcher.register(0, select.POLLHUP)
        # macOS cannot poll a terminal and says POLLNVAL; there, SIGHUP does the job.
        if not watcher.poll()[0][1] & select.POLLNVAL:
            os._exit(128 + signal.SIGHUP)

    for watch in (end_on_signal, end_on_hang_up):
        threading.Thread(target=watch, daemon=True).start()


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


def _accept_any_byte() -> None:
    """Patch Textual's input thread, which dies on a byte that is not UTF-8."""
    from textual.drivers import linux_driver

    def lenient(encoding: str) -> object:
        return partial(codecs.getincrementaldecoder(encoding), "geophi")

    codecs.register_error("geophi", _as_windows_1252)
    vars(linux_driver)["getincrementaldecoder"] = lenient
