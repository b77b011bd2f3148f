"""Blocks as lines of styled text, fitted to a width."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from rich.cells import cell_len

from geophi_tui.report.blocks import Bars, Heading, Pairs, ScreenBlock, Table, Text, WorkedLines
from geophi_tui.report.formats.text_tables import table_lines
from geophi_tui.text.bars import bar
from geophi_tui.text.charset import Charset
from geophi_tui.text.wrapping import Line, pad, wrap

_BAR_WIDTH, _LEAST_BESIDE_A_BAR = 10, 20


def lines_of(
    blocks: Iterable[ScreenBlock],
    width: int,
    charset: Charset,
    *,
    gaps: bool = True,
    most: int | None = None,
) -> list[Line]:
    """Lay out blocks, up to about `most` lines. `gaps` sets off tables, lists and headings."""
    lines: list[Line] = []
    previous: ScreenBlock | None = None
    for block in blocks:
        if most is not None and len(lines) > most:
            break
        if most is not None and isinstance(block, Table):
            block = replace(block, rows=block.rows[:most])
        rendered = list(_block(block, width, charset))
        if not rendered:
            continue
        continues_prose = type(previous) is type(block) and isinstance(block, Text | WorkedLines)
        if gaps and previous and not continues_prose and not isinstance(previous, Heading):
            lines.append([])
        lines += rendered
        previous = block
    return lines


def _block(block: ScreenBlock, width: int, charset: Charset) -> Iterator[Line]:
    match block:
        case Heading(text, level):
            yield from _wrapped(charset(block.in_full), width, "heading")
            if level < 3:
                yield [(("=" if level == 1 else "-") * min(width, cell_len(charset(text))), "dim")]
        case Text():
            yield from _text(block, width, charset)
        case Bars():
            yield from _bars(block, width, charset)
        case Pairs():
            yield from _pairs(block, width, charset)
        case Table():
            yield from table_lines(block, width, charset)
        case WorkedLines():
            for paragraph in block.paragraphs:
                yield from _wrapped(charset(paragraph), width, "dim" if block.are_given else "", 4)


def _wrapped(text: str, width: int, style: str, indent: int = 0) -> list[Line]:
    return [[(line, style)] for line in wrap(text, width, indent)]


def _pairs(pairs: Pairs, width: int, charset: Charset) -> Iterator[Line]:
    rows = [(charset(label), charset(value)) for label, value in pairs.rows]
    side = min(max((cell_len(label) for label, _ in rows), default=0), width // 2) + 2
    for label, value in rows:
        if cell_len(label) > side - 2:
            yield from _wrapped(label, width, "dim")
            label = ""
        for number, line in enumerate(wrap(value, width - side)):
            yield [(pad("" if number else label, side), "dim"), (line, "")]


def _text(text: Text, width: int, charset: Charset) -> Iterator[Line]:
    """Wrap a paragraph. An uncoloured error or warning still has its mark in colour."""
    indent = 2 if text.style in ("warning", "error") or text.level in ("warning", "error") else 0
    first, *rest = wrap(charset(text.on_screen), width, indent)
    if text.level and not text.style:
        mark, space, words = first.partition(" ")
        yield [(mark, f"{text.level} bold"), (space + words, "")]
    else:
        yield [(first, text.style)]
    yield from ([(line, text.style)] for line in rest)


def _bars(bars: Bars, width: int, charset: Charset) -> Iterator[Line]:
    """Draw bars, with their words beside them or, in a narrow pane, under them."""
    names = max((len(row.name) for row in bars.rows), default=0) + 1
    figures = max((len(row.figure) for row in bars.rows), default=0) + 1
    length = min(_BAR_WIDTH, width - names - figures)
    beside = width - names - length - figures - 2
    for row in bars.rows:
        filled = bar(row.share, length, charset)
        line = [(pad(row.name, names), ""), (filled, row.style)]
        line += [(("." if charset.ascii else "·") * (length - len(filled)), "rule")]
        line += [(pad(charset(row.figure), figures, left=False), "bold")]
        if beside >= _LEAST_BESIDE_A_BAR:
            first, *rest = wrap(charset(row.detail), beside)
            yield [*line, (f"  {first}", "")]
            yield from ([(" " * (width - beside) + words, "")] for words in rest)
        else:
            yield line
            yield from ([(f"  {words}", "dim")] for words in wrap(charset(row.detail), width - 2))


def as_text(blocks: Iterable[ScreenBlock], width: int, charset: Charset) -> str:
    lines = lines_of(blocks, width, charset)
    return "".join("".join(text for text, _ in line).rstrip() + "\n" for line in lines)
