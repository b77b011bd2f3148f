"""`python -m geophi_tui` is the `geophi` command."""

from geophi_tui.cli import main

main(prog_name="geophi")
