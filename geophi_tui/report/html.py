"""Blocks as one self-contained HTML page for A4."""

import base64
from collections.abc import Iterable
from itertools import chain
from pathlib import Path

from geophi_tui.plots.figure import Figure
from geophi_tui.plots.picture import as_picture, require_extra
from geophi_tui.report.blocks import Block
from geophi_tui.text.charset import visible


def _picture(figure: Figure) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(as_picture(figure, "svg")).decode()


def as_html(blocks: Iterable[Block]) -> str:
    require_extra("An HTML report", "matplotlib", "jinja2")
    import jinja2

    environment = jinja2.Environment(
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: visible(value) if isinstance(value, str) else value,
    )
    template = environment.from_string(Path(__file__).with_name("report.html").read_text("utf-8"))
    remaining = iter(blocks)
    title = next(remaining)
    named = ((type(block).__name__, block) for block in chain([title], remaining))
    return template.render(title=title, blocks=named, picture=_picture)
