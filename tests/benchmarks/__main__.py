"""Run the benchmarks, print each figure against its target, and exit with 1 if any is missed."""

import compileall
import os
import platform
import sys
import tempfile
from pathlib import Path

from tests.benchmarks import app, batch, keys
from tests.support.terminal import ROOT

BENCHMARKS = {
    "start": app.start,
    "typing": app.typing,
    "keys": keys.against_release,
    "held": keys.held_down,
    "layers": app.layers,
    "curves": app.curves,
    "calc": batch.calc,
    "schedule": batch.schedule,
    "import": batch.importing,
    "report": batch.reports,
    "paper": batch.paper,
    "sweep": batch.sweep,
}


def main(names):
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"no benchmark {', '.join(unknown)}; there are {', '.join(BENCHMARKS)}")
    # An installed copy has its bytecode, and so do the programs that it is compared with.
    compileall.compile_dir(ROOT / "geophi_tui", quiet=1)
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        os.environ["GEOPHI_HOME"] = folder
        for name in names or BENCHMARKS:
            for figure in BENCHMARKS[name](Path(folder)):
                print(figure, flush=True)
                missed |= not figure.met
    sys.exit(missed)


main(sys.argv[1:])
