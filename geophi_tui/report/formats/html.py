"""Blocks as one self-contained HTML page for A4."""

import base64
from collections.abc import Iterable
from pathlib import Path

from geophi_tui.plots.figure import Figure
from geophi_tui.plots.picture import as_picture, require_extra
from geophi_tui.report.blocks import Block
from geophi_tui.report.formats.pieces import pieces_of, title_of


def _picture(figure: Figure) -> str:
    return (
        "data:image/svg+xml;base64,"
        + base64.b64encode(as_picture(figure, "svg", for_paper=True)).decode()
    )


def as_html(blocks: Iterable[Block]) -> str:
    require_extra("HTML", "matplotlib", "jinja2")
    import jinja2

    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    template = environment.from_string(Path(__file__).with_name("paper.html").read_text("utf-8"))
    pieces = pieces_of(blocks, _picture)
    return template.render(title=title_of(pieces), pieces=pieces)
