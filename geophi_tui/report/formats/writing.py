"""Writing a document in the format that a file's name asks for."""

from collections.abc import Callable
from pathlib import Path

from geophi_tui.report.formats.html import as_html
from geophi_tui.report.formats.markdown import as_markdown
from geophi_tui.report.formats.pdf import as_pdf
from geophi_tui.report.layout import Document
from geophi_tui.text.errors import InputError

SUFFIXES = (".pdf", ".html", ".htm", ".md")


def check_suffix(output: Path) -> None:
    if output.suffix.lower() not in SUFFIXES:
        raise InputError(f"{output.name}: it is written as .pdf, .html or .md")


def render(
    document: Document,
    output: Path,
    progress: Callable[[float], object],
    warn: Callable[[str], object],
) -> bytes:
    check_suffix(output)
    if output.suffix.lower() == ".pdf":
        return as_pdf(document, progress, warn)
    write = as_markdown if output.suffix.lower() == ".md" else as_html
    return write(document, progress).encode()
