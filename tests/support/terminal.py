"""A program in a real pseudo-terminal, with its screen kept by a terminal emulator."""

import os
import re
import select
import signal
import sys
import time
from pathlib import Path

import pexpect
import pyte

GEOPHI = [sys.executable, "-m", "geophi_tui"]
ROOT = Path(__file__).parents[2]

ENTER, ESCAPE, DOWN, UP = "\r", "\x1b", "\x1b[B", "\x1b[A"
SAVE, QUIT, UNDO, COPY, PALETTE = "\x13", "\x11", "\x1a", "\x03", "\x10"

# The emulator prints keyboard-protocol and mode requests as if they were text.
_REQUESTS = re.compile(rb"\x1b\[(?:[<>]\d*u|\?\d+\$p)")


class Terminal:
    def __init__(self, command, *, size=(80, 24), env=None, cwd=None, preexec=None):
        variables = {**os.environ, "TERM": "xterm-256color", "LANG": "C.UTF-8"}
        for name in ("COLUMNS", "LINES", "NO_COLOR", "LC_ALL", "LC_CTYPE"):
            variables.pop(name, None)
        variables |= {"PYTHONPATH": str(ROOT), **(env or {})}
        self.screen = pyte.Screen(*size)
        self._stream = pyte.ByteStream(self.screen)
        self.output, self._shown = b"", 0
        self.started = self.last_byte = time.perf_counter()
        self.process = pexpect.spawn(
            command[0],
            [str(word) for word in command[1:]],
            dimensions=size[::-1],
            env=variables,
            cwd=cwd,
            preexec_fn=preexec,
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self.process.isalive():
            self.kill(signal.SIGKILL)
        self.process.close(force=True)

    def read(self, seconds):
        """Whether anything came within this time."""
        if not select.select([self.process.child_fd], [], [], seconds)[0]:
            return False
        try:
            data = os.read(self.process.child_fd, 1 << 16)
        except OSError:
            return False
        self.output += data
        self.last_byte = time.perf_counter()
        return bool(data)

    @property
    def text(self):
        fresh = re.sub(rb"\x1b(\[[^a-zA-Z]*)?$", b"", self.output[self._shown :])
        self._shown += len(fresh)
        self._stream.feed(_REQUESTS.sub(b"", fresh))
        return "\n".join(self.screen.display)

    def expect(self, wanted, seconds=30):
        """Wait for text on the screen, and return when its last byte came, from the start."""
        deadline = time.monotonic() + seconds
        while wanted not in self.text:
            assert time.monotonic() < deadline, f"no {wanted!r} on the screen:\n{self.text}"
            self.read(0.05)
            while self.read(0):
                pass
        return self.last_byte - self.started

    def send(self, keys):
        os.write(self.process.child_fd, keys if isinstance(keys, bytes) else keys.encode())

    def settle(self, quiet=0.3):
        while self.read(quiet):
            pass

    def timed(self, keys, quiet=0.15):
        """Seconds from sending keys to the last byte that answers them, and how many bytes."""
        before, start = len(self.output), time.perf_counter()
        self.send(keys)
        self.read(10)
        self.settle(quiet)
        return self.last_byte - start, len(self.output) - before

    def kill(self, number):
        os.kill(self.process.pid, number)

    def ended(self, seconds=15, *, reading=True):
        """The exit status, or minus the signal that ended it."""
        deadline = time.monotonic() + seconds
        while self.process.isalive():
            assert time.monotonic() < deadline, "the process is still running"
            if not (reading and self.read(0.02)):
                time.sleep(0.02)
        if reading:
            self.settle(0.05)
        status = self.process.exitstatus
        return -self.process.signalstatus if status is None else status

    def hang_up(self):
        """Close the terminal's end, as a dropped connection does, and send nothing else."""
        spare = os.open(os.devnull, os.O_RDONLY)
        os.dup2(spare, self.process.child_fd)
        os.close(spare)

    def resize(self, width, height):
        self.screen.resize(height, width)
        self.process.setwinsize(height, width)

    def peak_megabytes(self):
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return (
            int((re.search(r"VmHWM:\s*(\d+)", status) or re.search(r"VmRSS:\s*(\d+)", status))[1])
            / 1024
        )
