"""Drive an installed `geophi`, away from the checkout: `python -m tests.support.installed PATH`."""

import subprocess
import sys
import tempfile

from tests.support.terminal import ENTER, QUIT, SAVE, Terminal

STEPS = {
    "pilani": [("", "0.5005 φ"), ("x\r", "0.8148 φ")],
    "thessaloniki": [("", "mean 3.8°"), ("\x1b[B", "mean 2.8°")],
    "site": [("n2425\r402\r412\r37\r450\r404\r420\r79\r500\r406\r391\r219\r", "φ' 28.8°")],
}


def main(geophi):
    with tempfile.TemporaryDirectory() as folder:
        env = {"PYTHONPATH": "", "GEOPHI_HOME": folder}
        for example, steps in STEPS.items():
            with Terminal([geophi, "--example", example], env=env, cwd=folder) as terminal:
                terminal.expect("Quit")
                for keys, shown in [*steps, (SAVE + ENTER, "Saved")]:
                    terminal.send(keys)
                    terminal.expect(shown)
                terminal.send(QUIT)
                assert terminal.ended() == 0
        subprocess.run([geophi, "report", "site.toml", "-o", "site.md"], cwd=folder, check=True)


main(sys.argv[1])
