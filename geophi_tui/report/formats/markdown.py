"""Blocks as Markdown, with plots in text."""

import re
from collections.abc import Iterable, Sequence

from geophi_tui.plots.terminal import as_text
from geophi_tui.report.blocks import Block, Equation, Heading, OnePage, Pairs, Table, Text
from geophi_tui.text.charset import Charset, visible

_ENTITIES = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}


def _escaped(text: str) -> str:
    text = re.sub(r"[\\`*_\[\]|#~$]|:(?=//)|(?<=www)\.|@", r"\\\g<0>", visible(text.strip()))
    text = re.sub("[<>&]", lambda match: _ENTITIES[match[0]], text)
    # At the start of a paragraph these would begin a list or a rule.
    return re.sub(r"^(\d+(?=[.)](?: |$))|(?=[-+=](?:[-+= ]|$)))", r"\g<0>\\", text)


def _table(head: Sequence[str], left: Sequence[bool], rows: Iterable[Sequence[str]]) -> str:
    lines = [list(map(_escaped, head)), [":--" if flag else "--:" for flag in left]]
    lines += [list(map(_escaped, row)) for row in rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _block(block: Block) -> str:
    if isinstance(block, OnePage):
        return as_markdown(block.blocks)
    if isinstance(block, Equation):
        return f"    {block.text}"
    if isinstance(block, Heading):
        return f"{'#' * block.level} {_escaped(block.text)}"
    if isinstance(block, Text):
        text = _escaped(block.on_paper)
        if block.style in ("warning", "error"):
            return f"> {text}"
        main = block.style in ("key", "passes", "partial", "fails")
        return f"**{text}**" if main else text
    if isinstance(block, Pairs):
        return "\n".join(f"- {_escaped(name)}: {_escaped(value)}" for name, value in block.rows)
    if isinstance(block, Table):
        head = [f"{c.label} ({c.unit})" if c.unit else c.label for c in block.columns]
        return _table(head, [c.left for c in block.columns], block.rows) if block.rows else ""
    plot = as_text(block, 84, 22, Charset())
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", plot))])
    return f"{fence}text\n{plot}{fence}"


def as_markdown(blocks: Iterable[Block]) -> str:
    return "\n\n".join(filter(None, map(_block, blocks))) + "\n"
