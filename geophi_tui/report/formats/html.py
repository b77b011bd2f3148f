"""A document as one self-contained HTML page for A4."""

from collections.abc import Callable
from pathlib import Path

from geophi_tui.plots.picture import require_extra
from geophi_tui.report.formats.pieces import data_of, data_url
from geophi_tui.report.layout import Document
from geophi_tui.text.charset import visible


def _css_string(text: str) -> str:
    """Escape every character but letters and digits, so that none can end the string."""
    return "".join(c if c.isalnum() else f"\\{ord(c):06x}" for c in visible(text))


def as_html(document: Document, progress: Callable[[float], object]) -> str:
    require_extra("HTML", "matplotlib", "jinja2")
    import jinja2

    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    environment.filters["address"] = lambda svg: data_url("svg+xml", svg.encode())
    environment.filters["css_string"] = _css_string
    template = environment.from_string(Path(__file__).with_name("paper.html").read_text("utf-8"))
    return template.render(data_of(document, progress))
