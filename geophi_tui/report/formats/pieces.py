"""Blocks as plain data for a template. Text is only ever a value in it, never markup."""

import re
from collections.abc import Callable, Iterable
from itertools import groupby
from typing import Any

from geophi_tui.plots.figure import Figure
from geophi_tui.report.blocks import Block, Equation, Heading, OnePage, Pairs, Table, Text
from geophi_tui.text.charset import visible

Piece = dict[str, Any]

_RUN = re.compile(
    r"_\{(?P<sub>[^}]*)\}|\^\{(?P<sup>[^}]*)\}|(?P<word>[A-Za-z]{3,})|(?P<letter>[^\W\d_])|(?P<plain>.)"
)


def _runs(formula: str) -> list[tuple[str, str]]:
    """Each run with how it is set: sub, sup, letter (in italics) or plain."""
    runs = [
        (str(m.lastgroup).replace("word", "plain"), m[str(m.lastgroup)])
        for m in _RUN.finditer(formula)
    ]
    return [
        (how, "".join(text for _, text in group))
        for how, group in groupby(runs, lambda run: run[0])
    ]


def _piece(block: Block, picture: Callable[[Figure], str]) -> Piece:
    match block:
        case Heading(text, level):
            return {"kind": "heading", "text": visible(text), "level": level}
        case Text():
            return {"kind": "text", "text": visible(block.on_paper), "style": block.style}
        case Pairs(rows, abreast):
            return {
                "kind": "pairs",
                "rows": [list(map(visible, row)) for row in rows],
                "abreast": abreast,
            }
        case Table(columns, cells, _, to_fill_in):
            heads = [
                {"label": visible(c.label), "unit": visible(c.unit), "left": c.left}
                for c in columns
            ]
            return {
                "kind": "table",
                "columns": heads,
                "rows": [list(map(visible, row)) for row in cells],
                "blank": to_fill_in,
            }
        case Equation(name, symbols, numbers, result, source):
            sides = [
                _runs(side)
                for side in dict.fromkeys((symbols, numbers))
                if side and side != result.partition(" ")[0]
            ]
            return {
                "kind": "equation",
                "name": _runs(name),
                "sides": sides,
                "result": result,
                "source": source,
            }
        case OnePage(blocks):
            return {"kind": "page", "pieces": pieces_of(blocks, picture)}
    return {"kind": "figure", "title": visible(block.title), "picture": picture(block)}


def pieces_of(blocks: Iterable[Block], picture: Callable[[Figure], str]) -> list[Piece]:
    """Empty tables are dropped, and runs of figures or equations are gathered."""
    pieces = (_piece(block, picture) for block in blocks if getattr(block, "rows", True))
    gathered: list[Piece] = []
    for kind, run in groupby(pieces, lambda piece: piece["kind"]):
        each = list(run)
        gathered += [{"kind": f"{kind}s", "each": each}] if kind in ("figure", "equation") else each
    return gathered


def title_of(pieces: list[Piece]) -> str:
    return str(pieces[0]["pieces"][0]["text"] if pieces[0]["kind"] == "page" else pieces[0]["text"])
