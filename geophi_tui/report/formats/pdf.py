"""A document as a PDF for A4, set by Typst. It reaches the template as data, so text stays text."""

import json
import unicodedata
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from geophi_tui.plots.picture import require_extra
from geophi_tui.report.formats.pieces import data_of
from geophi_tui.report.layout import Document
from geophi_tui.text.display import first_few


def _without_glyphs(text: str, paths: Iterable[str]) -> list[str]:
    from matplotlib.ft2font import FT2Font

    wanted = {c for c in set(text) if not c.isascii() and unicodedata.category(c)[0] not in "CZ"}
    for path in paths:
        if not wanted:
            break
        with suppress(OSError, RuntimeError):
            font = FT2Font(path)
            wanted = {character for character in wanted if not font.get_char_index(ord(character))}
    return sorted(wanted)


def as_pdf(
    document: Document, progress: Callable[[float], object], warn: Callable[[str], object]
) -> bytes:
    require_extra("A PDF", "matplotlib", "typst", extra="pdf")
    import matplotlib
    import typst

    folder = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
    fonts: Any = typst.Fonts(font_paths=[str(folder)])
    data = data_of(document, progress) | {"missing": ""}
    paths = [
        str(folder / "DejaVuSans.ttf"),
        *(f.path for f in fonts.fonts() if f.path and "LastResort" not in f.path),
    ]
    if missing := _without_glyphs(json.dumps(data, ensure_ascii=False), paths):
        codes = first_few([f"U+{ord(character):04X}" for character in missing], 4)
        advice = "install one that does, or write HTML"
        data["missing"] = f"No font here has {codes}, which may not print properly; {advice}"
        warn(data["missing"])
    template = Path(__file__).with_name("paper.typ").read_bytes()
    return typst.compile(
        template, font_paths=fonts, sys_inputs={"paper": json.dumps(data)}, pdf_tags=False
    )
