"""How the app answers keys: against the last release, and while a key is held down."""

import itertools
import re
import shutil
import statistics
import time
from functools import partial

from tests.benchmarks.measure import Figure, medians, ratio, release, saved, speed_up
from tests.support import made_up
from tests.support.terminal import DOWN, ENTER, GEOPHI, ROOT, SAVE, UP, Terminal

SIZE = (120, 40)
REPEATS_A_SECOND = 30
END_OF_FRAME = re.compile(rb"\x1b\[0m\x1b\[\d+;\d+H")


def _started(home, path, shown):
    terminal = Terminal([*GEOPHI, path], size=SIZE, cwd=home, env={"PYTHONPATH": str(home)})
    terminal.expect(shown)
    terminal.settle(1)
    return terminal


def _tour(terminal):
    """Mean seconds for a change of screen, over all six."""
    return statistics.mean(terminal.timed(key, 0.5)[0] for key in "234561")


def _commit(terminal):
    seconds = []
    for digit in "56789":
        terminal.timed(f"42{digit}", 0.2)
        seconds.append(terminal.timed(DOWN, 0.25)[0])
        terminal.timed(UP, 0.15)
    return statistics.median(seconds)


def _typed_ahead(terminal):
    """Seconds until 200 keys, which fill 50 cells of a new test, have been taken and drawn."""
    terminal.timed("\x0e1", 0.5)
    keys = "".join(f"{100 + 10 * n}{ENTER}{230 + 21 * n}{ENTER}" for n in range(25))
    seconds, _ = terminal.timed(keys, 1)
    assert len(keys) == 200 and " 734 " in terminal.text
    return seconds


def _session(home, example, copies):
    path = shutil.copy(example, next(copies))
    with _started(home, path, "Mohr circles") as terminal:
        first, again = _tour(terminal), _tour(terminal)
        terminal.timed(ENTER, 0.5)
        figures = first, again, _commit(terminal), _typed_ahead(terminal)
        terminal.timed(SAVE)
        return figures


def against_release(folder):
    """Both versions work on the example site of 1.1.0, in a fresh process for each round."""
    old = release(folder, "1.1.0")
    copies = (folder / f"site-{n}.toml" for n in itertools.count())
    sessions = (partial(_session, home, old / "projects/site.toml", copies) for home in (old, ROOT))
    targets = {
        "A change of screen, first visit": 1.7,
        "A change of screen, later visits": 1.7,
        "A commit": 1.5,
        "200 keys typed ahead": 3,
    }
    for name, before, now in zip(targets, *medians(*sessions, rounds=5), strict=True):
        yield speed_up(f"{name}: times as fast as 1.1.0", before, now, targets[name])


def _hold_down(terminal, count, last):
    """Seconds from the first repeat until the last record's result is drawn; frames a second."""
    start, before = time.perf_counter(), len(terminal.output)
    for repeat in range(1, count + 1):
        terminal.send(DOWN)
        while (left := start + repeat / REPEATS_A_SECOND - time.perf_counter()) > 0:
            terminal.read(left)
    terminal.settle(1)
    assert last in terminal.text
    seconds = terminal.last_byte - start
    return seconds, len(END_OF_FRAME.findall(terminal.output[before:])) / seconds


def held_down(folder):
    """Each round is a fresh process, so that every record is met for the first time."""

    def hold(project, first, last):
        path = saved(project, folder / f"held-{next(rounds)}.toml")
        with _started(ROOT, path, first) as terminal:
            terminal.timed("4" if project.borehole else "1", 1)
            return _hold_down(terminal, 199, last)

    rounds = itertools.count()
    pads, tests = medians(
        partial(hold, made_up.many_footings(200), "S1", "C199: "),
        partial(hold, made_up.many_tests(600), "T1", "T200, CU"),
        rounds=3,
    )
    yield ratio("Down held over 200 sized pads / 200 tests", pads[0], tests[0], 1.5)
    detail = f"{tests[1]:.0f} over the tests"
    yield Figure("Frames a second meanwhile, over the pads", pads[1], 8, detail, at_least=True)
