"""The app, as a real process in a 120x40 pseudo-terminal."""

import itertools
import shutil
import sys
import time
from functools import partial

from tests.benchmarks.measure import Figure, medians, ratio, saved
from tests.support import made_up
from tests.support.terminal import DOWN, ENTER, GEOPHI, ROOT, UP, Terminal

SIZE = (120, 40)
ESCAPE, F2 = "\x1b", "\x1bOQ"
F3, F4, F5 = "\x1bOR", "\x1bOS", "\x1b[15~"
MINIMAL = """
from textual.app import App
from textual.widgets import Static
class Minimal(App):
    def compose(self):
        yield Static("Minimal")
Minimal().run()
"""


def _first_frame(command, listed, complete):
    """Seconds until the records are listed, until all is drawn, and the peak megabytes."""
    with Terminal(command, size=SIZE) as terminal:
        first, whole = terminal.expect(listed), terminal.expect(complete)
        terminal.settle()
        return first, whole, terminal.peak_megabytes()


def _opening(path, listed="T2", complete="Mohr circles"):
    return partial(_first_frame, [*GEOPHI, path], listed, complete)


def start(folder):
    site = shutil.copy(ROOT / "projects" / "site.toml", folder)
    minimal, example, large, small, logged = medians(
        partial(_first_frame, [sys.executable, "-c", MINIMAL], "Minimal", "Minimal"),
        _opening(site, "BH1-4.5"),
        _opening(saved(made_up.many_tests(10_000), folder / "large.toml")),
        _opening(saved(made_up.many_tests(10), folder / "small.toml")),
        _opening(saved(made_up.logged_tests(100, 2000), folder / "logged.toml")),
        rounds=15,
    )
    yield ratio("Records listed: example / minimal Textual app", example[0], minimal[0], 1.7)
    yield ratio("First result and plot: example / minimal app", example[1], minimal[0], 2.2)
    yield ratio("Records listed: 10,000 specimens / minimal app", large[0], minimal[0], 4)
    yield ratio("Records listed: 100 x 2,000 readings / small project", logged[0], small[0], 2)
    yield Figure("Memory, MB: example", example[2], 90)
    yield Figure("Memory, MB: 100 x 2,000 readings", logged[2], 200)


def _ready(path, keys, shown="Mohr circles"):
    terminal = Terminal([*GEOPHI, path], size=SIZE)
    terminal.expect(shown)
    terminal.send(keys)
    terminal.settle(1)
    return terminal


def typing(folder):
    sizes, digits = [], itertools.cycle("56789")

    def commit(terminal, typed):
        sizes.extend(terminal.timed(character, 0.08)[1] for character in typed + next(digits))
        seconds, _ = terminal.timed(DOWN, 0.25)
        terminal.timed(UP, 0.2)
        return (seconds,)

    paths = [saved(made_up.many_tests(n), folder / f"typing-{n}.toml") for n in (10, 10_000)]
    cells = {
        "a specimen": (ENTER, "35"),
        "a soil": (F4 + ENTER + DOWN, "18."),
        "a linked footing": (F5 + ENTER + DOWN * 3, "2."),
        "a plane angle": (F3 + ENTER, "5"),
    }
    with _ready(paths[0], "") as small, _ready(paths[1], "") as large:
        for name, (keys, typed) in cells.items():
            for terminal in (small, large):
                # The large soil is pooled in the background, and must be drawn before any typing.
                terminal.timed(keys, 3)
            commits = (partial(commit, terminal, typed) for terminal in (small, large))
            (few,), (many,) = medians(*commits, rounds=15)
            yield ratio(f"Committing {name}: 10,000 specimens / 10", many, few, 1.5)
        yield Figure("Bytes for a typed character, at most", max(sizes), 500)
        small.timed(F2, 1)
        moves = [small.timed(key, 0.5)[1] for key in ("\t", "\x14", "\x14", "\t")]
        yield Figure("Bytes for a change of focus, at most", max(moves), 6000)
        dialogs = [small.timed(key, 0.5)[1] for opener in "nuo:" for key in (opener, ESCAPE)]
        yield Figure("Bytes to open or close a dialog, at most", max(dialogs), 6000)
        before = len(small.output)
        time.sleep(3)
        small.settle()
        yield Figure("Bytes in 3 s while idle", len(small.output) - before, 0)


def layers(folder):
    digits = itertools.cycle("56789")

    def commit(terminal):
        """Until the footings that follow from it have been drawn."""
        terminal.timed(f"{F4}{ENTER}{DOWN}18.{next(digits)}", 0.5)
        return (terminal.timed(DOWN + F5, 1.5)[0],)

    paths = [saved(made_up.many_footings(n), folder / f"pads-{n}.toml") for n in (10, 200)]
    with _ready(paths[0], "", "S1") as few, _ready(paths[1], "", "S1") as many:
        (ten,), (more,) = medians(partial(commit, few), partial(commit, many), rounds=5)
        yield ratio("Committing a soil under 200 sized footings / 10", more, ten, 3)


def curves(folder):
    def redraw(terminal):
        terminal.timed("\x1b[D", 0.05)
        seconds, _ = terminal.timed("\x1b[C")
        assert "Stress against strain" in terminal.text
        return (seconds,)

    paths = [saved(made_up.logged_tests(1, n), folder / f"curve-{n}.toml") for n in (500, 50_000)]
    with _ready(paths[0], "vvvp") as short, _ready(paths[1], "vvvp") as long:
        (few,), (many,) = medians(partial(redraw, short), partial(redraw, long), rounds=15)
        yield ratio("Redrawing a curve: 50,000 readings / 500", many, few, 2)
