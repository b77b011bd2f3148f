"""A document as Markdown, with plots in text."""

import html
import re
from collections.abc import Callable, Iterable

from geophi_tui.plots.terminal import as_text
from geophi_tui.report.blocks import Heading, Pairs, Table, Text, WorkedLines
from geophi_tui.report.formats.pieces import data_url
from geophi_tui.report.layout import (
    Beside,
    Document,
    Letterhead,
    OnePage,
    PaperBlock,
    Picture,
    Together,
)
from geophi_tui.text.charset import Charset, visible


def _escaped(text: str) -> str:
    text = re.sub(r"[\\`*_\[\]|#~$]|:(?=//)|(?<=www)\.|@", r"\\\g<0>", visible(text.strip()))
    text = html.escape(text, quote=False)
    # At the start of a paragraph these would begin a list or a rule.
    return re.sub(r"^(\d+(?=[.)](?: |$))|(?=[-+=](?:[-+= ]|$)))", r"\g<0>\\", text)


def _table(table: Table) -> str:
    named = zip(table.labels, table.columns, strict=True)
    head = [f"{label} ({column.unit})" if column.unit else label for label, column in named]
    lines = [list(map(_escaped, row)) for row in (head, *table.rows)]
    lines.insert(1, [":--" if column.left else "--:" for column in table.columns])
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _fenced(text: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}text\n{text}{fence}"


def _paragraph(text: Text) -> str:
    words = _escaped(text.on_paper)
    if text.style in ("warning", "error"):
        return f"> {words}"
    return f"**{words}**" if text.style in ("key", "passes", "partial", "fails") else words


def _letterhead(head: Letterhead) -> str:
    lines = [f"# {_escaped(head.name)}", _escaped(head.address)]
    if logo := head.logo:
        lines.append(f"![Logo]({data_url(logo.kind, logo.data)})")
    return "\n\n".join(filter(None, lines))


def _block(block: PaperBlock) -> str:
    match block:
        case Heading():
            return f"{'#' * block.level} {_escaped(block.in_full)}"
        case Text():
            return _paragraph(block)
        case Pairs(rows):
            return "\n".join(f"- {_escaped(name)}: {_escaped(value)}" for name, value in rows)
        case Table() if block.rows:
            return _table(block)
        case WorkedLines(are_given=True):
            return _escaped(block.paragraphs[0])
        case WorkedLines():
            return _fenced("".join(f"{visible(line)}\n" for line in block.paragraphs))
        case Picture(figure):
            height = max((2 * len(log.layers) + len(log.spts) for log in figure.logs), default=0)
            return _fenced(as_text(figure, 100, max(22, height + 4), Charset()))
        case Beside(columns):
            return _blocks(each for column in columns for each in column)
        case Together(blocks) | OnePage(blocks):
            return _blocks(blocks)
        case Letterhead():
            return _letterhead(block)
    return ""


def _blocks(blocks: Iterable[PaperBlock]) -> str:
    return "\n\n".join(filter(None, map(_block, blocks)))


def as_markdown(document: Document, progress: Callable[[float], object]) -> str:
    parts = []
    for done, block in enumerate(document.blocks):
        progress(done / len(document.blocks))
        parts.append(_block(block))
    return "\n\n".join(filter(None, parts)) + "\n"
