"""What only paper has: pictures, columns, pages, a title, signatures, and the whole document."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from geophi_tui.plots.figure import Figure
from geophi_tui.project.logo import Logo
from geophi_tui.project.records import Settings
from geophi_tui.report.blocks import Block, Heading, Pairs, Table, Text, WorkedLines, word_columns
from geophi_tui.version import __version__

TEXT_WIDTH_MM = 178.0
"""The width of an A4 page between its margins."""
LINE_MM = 4.0
_LETTERS_IN_A_LINE, _LETTERS_ACROSS_A_TABLE = 110, 180


@dataclass(frozen=True)
class Picture:
    """A figure, drawn at this size. A `bare` one has no title or legend."""

    figure: Figure
    width_mm: float
    height_mm: float
    bare: bool = False


@dataclass(frozen=True)
class Beside:
    """Columns of blocks, which share the page's width in the proportions of `widths`."""

    columns: Sequence[Sequence["PaperBlock"]]
    widths: Sequence[float]


@dataclass(frozen=True)
class Together:
    """Blocks that start on a page where they all fit, unless they would fit on none."""

    blocks: Sequence["PaperBlock"]


@dataclass(frozen=True)
class OnePage:
    """A page of its own, which is scaled down until it fits."""

    blocks: Sequence["PaperBlock"]


@dataclass(frozen=True)
class NewPage:
    """What follows starts a page."""


@dataclass(frozen=True)
class Letterhead:
    name: str
    address: str = ""
    logo: Logo | None = None


PaperBlock = Block | Picture | Beside | Together | OnePage | NewPage | Letterhead


@dataclass(frozen=True)
class Document:
    """A whole document. The foot of each page has the `job`, the `title` and the page's number.

    If each page `stands_alone`, as a certificate does, it is page 1 of 1 and may be enlarged.
    """

    title: str
    job: str
    blocks: Sequence[PaperBlock]
    stands_alone: bool = False


def lines_in(blocks: Iterable[PaperBlock]) -> float:
    return sum(map(_lines_in, blocks))


def _lines_in(block: PaperBlock) -> float:
    match block:
        case Pairs(rows, abreast):
            return sum(1 + len(value) // _LETTERS_IN_A_LINE for _, value in rows) / abreast
        case Table(_, rows, to_fill_in=True):
            return 1 + 2 * len(rows)
        case Table(columns, rows):
            letters = max(1, _LETTERS_ACROSS_A_TABLE // max(len(columns), 1))
            return 1 + sum(1 + max(map(len, row), default=0) // letters for row in rows)
        case Text(text) | Heading(text):
            return 1.2 + len(text) // _LETTERS_IN_A_LINE
        case Picture(_, _, height_mm):
            return height_mm / LINE_MM
        case Letterhead():
            return 5
        case WorkedLines(rows):
            return 1 + len(rows) / 2
        case Beside(columns):
            return max(map(lines_in, columns))
        case Together(blocks):
            return lines_in(blocks)
    return 1


def in_a_row(figures: Sequence[Figure], height_mm: float) -> Beside:
    width = TEXT_WIDTH_MM / len(figures)
    return Beside([[Picture(each, width, height_mm)] for each in figures], [width] * len(figures))


def two_abreast(block: Block) -> Block:
    if isinstance(block, Pairs) and all(len(name + value) < 60 for name, value in block.rows):
        return replace(block, abreast=2)
    return block


def in_small_type(blocks: Iterable[Block]) -> list[Block]:
    return [replace(each, small=True) if isinstance(each, Table) else each for each in blocks]


def job_of(settings: Settings) -> str:
    return ", ".join(filter(None, (f"Job {settings.job}" if settings.job else "", settings.name)))


def title_block(kind: str, settings: Settings, file_name: str) -> Iterator[Block]:
    """Yield the title and the job's details. With no project name, the `kind` is the title."""
    yield Heading(settings.name or kind, 1)
    facts = {
        "Document": kind if settings.name else "",
        "Job": settings.job,
        "Client": settings.client,
        "Laboratory": settings.laboratory,
        "Made": f"{date.today()}, by geophi {__version__}",
        "Project file": file_name,
    }
    yield Pairs([pair for pair in facts.items() if pair[1]], abreast=2)
    yield from (Text(line) for line in settings.notes.splitlines() if line.strip())


def signatures(*roles: str) -> Table:
    columns = word_columns("Sign-off", "Name", "Signature", "Date")
    return Table(columns, [[role, "", "", ""] for role in roles], to_fill_in=True)
