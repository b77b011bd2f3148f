"""The rows of a bore log, hole by hole, with the water that its columns and notes give."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PurePath

from geophi_tui.exchange.batch import Batch, is_gap_marker
from geophi_tui.exchange.ground.blows import Blows, blows_in
from geophi_tui.exchange.ground.log_columns import COUNTING, DEPTHS, DESCRIBING
from geophi_tui.exchange.questions import Blank, Question, UnclearError
from geophi_tui.exchange.tables.cells import Cell, as_text, is_number
from geophi_tui.exchange.tables.keyed import Keyed, KeyedColumn, KeyedRow
from geophi_tui.project.descriptions import is_made_ground
from geophi_tui.project.hazards import is_a_warning
from geophi_tui.project.records import Doubt
from geophi_tui.project.records.base import ASSUMED
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import parse_quantity, plain
from geophi_tui.text.units import Kind, find_unit, stored_unit

_RANGE = re.compile(r"([\d.,]+) *([a-z]*?) *(?:-|–|—|to) *([\d.,]+) *([a-z]*)")
_CAPTION = re.compile(
    r"(?i)\b(?:bore\s?hole|boring|drill\s?hole|trial pit|test pit|hole)(?: log| record)?"
    r"(?: (?:no|number|id|name)\b\.?)?[\s:=#-]*((?:[a-z]{1,4}[ -]?)?\d[\w/.-]*)"
    r"|^((?:bh|dh|tp|ws|b)[ -]?\d[\w/.-]*)$"
)
_LEADING_TO_A_LEVEL = (
    r"[\s:=@.-]|level|table|depth|str[ui][ck][ke]|seepage|encountered|met|observed|found|was|is|"
    r"at|of|\ba\b|approx|about"
)
_WATER = re.compile(
    r"(?<!no )(?<!no ground)(?<!no ground )(?:\b(?:ground)?water|\bgw[lt]\b|\bseepage)"
    rf"(?:{_LEADING_TO_A_LEVEL}|\((?P<first>m|ft)\))*"
    r"(?P<depth>\d{1,3}(?:[.,]\d+)?)(?![\d.,]*\s*%|[\d/])\s*(?P<unit>m\b|ft|feet)?",
    re.IGNORECASE,
)
_ABOVE_GROUND = Doubt(ASSUMED, "Water that stands above the ground is taken at the surface")
_FEET_AND_INCHES = re.compile(r"""(\d+(?:\.\d+)?) *['’′] *-? *(?:(\d+(?:\.\d+)?) *(?:["”″]|''))?""")
_DRY = re.compile(r"(?i)dry|nil|none|no|n\.?e\.?|n/e|not (encountered|met|found|observed)\w*|>.*")
_DITTO = re.compile(r"(?i)\W*(do|ditto|same|(same )?as above)\W*|[\"”〃']+")
_END = re.compile(
    r"\W*(end of (bore|hole|boring|pit|log)|e\.?o\.?[hb]\b|(bore\s?hole|boring) terminated)",
    re.IGNORECASE,
)


@dataclass
class LogRow:
    """Depths are in metres."""

    place: str
    top: float | None
    base: float | None
    depth: float | None
    thickness: float | None
    description: str
    soil: str
    symbol: str
    blows: Blows | None
    energy_pct: float | None
    su_kpa: float | None

    @property
    def ends(self) -> bool:
        """Whether it only says that the hole ends here."""
        return bool(_END.match(self.description))

    @property
    def words(self) -> tuple[str, str, str]:
        return self.description, self.soil, self.symbol


@dataclass
class HoleRows:
    """`levels` are from the column of design water depths, and `seen` from anywhere else."""

    rows: list[LogRow] = field(default_factory=list)
    levels: set[float] = field(default_factory=set)
    seen: set[float] = field(default_factory=set)
    end_m: float | None = None
    doubts: list[Doubt] = field(default_factory=list)


def rows_by_hole(table: Keyed, batch: Batch) -> dict[str, HoleRows]:
    """A row that names no hole is of the one above, or of the last caption."""
    holes: dict[str, HoleRows] = {}
    name = table.options.hole or _last_caption(table.titles)
    waiting = _water_in(table.titles, table)
    for row in table.shown_rows(batch):
        row = _with_description_whole(row, table)
        table.check_width(row)
        named = row.text(table.column("hole"))
        if re.fullmatch(r"(?i)totals?:?|sum", named):
            batch.skipped.append(f"{row.place}: a total, not a borehole")
            continue
        if _is_a_note(row, table):
            name = _last_caption([row]) or (named if " " not in named else "") or name
            batch.remarks.append(f"line {row.line}: not data: {' '.join(row.words)[:60]}")
            (holes[name].seen if name in holes else waiting).update(_water_in([row], table))
            continue
        if table.has("hole") and not (named or name):
            raise InputError(f"{row.place}: no borehole is named")
        name = named or name or _name_of_the_one_hole(table, batch)
        hole = holes.setdefault(name, HoleRows(seen=set(waiting)))
        # The water over a table with a column of holes is of them all; under a caption, of one.
        waiting = waiting if table.has("hole") else set()
        _add_row(hole, row, table, batch)
    return holes


def _last_caption(rows: Sequence[KeyedRow]) -> str:
    found = [match for row in rows if (match := _CAPTION.search(" ".join(row.words)))]
    return (found[-1][1] or found[-1][2]).rstrip(".") if found else ""


def _name_of_the_one_hole(table: Keyed, batch: Batch) -> str:
    cells = table.cells
    if cells.pasted:
        raise UnclearError(Question(cells.title, "it does not name its borehole", [Blank("hole")]))
    plain_sheet = re.fullmatch(
        r"(?i)(sheet|hoja|tabelle|feuil)\d*|data|logs?|spts?|layers|strata|", cells.sheet
    )
    name = PurePath(cells.name).stem if plain_sheet else cells.sheet
    batch.decisions.append(
        f"no borehole is named, so it is called {name}; --hole gives another name"
    )
    return name


def _is_a_note(row: KeyedRow, table: Keyed) -> bool:
    """Tell words that stand alone in their row, or a label with its value, from a row of data."""
    first = row.words[0]
    if len(row.words) == 1 and not is_number(first):
        return True
    labelled = (
        first.endswith(":")
        or _WATER.match(" ".join(row.words))
        or _CAPTION.fullmatch(" ".join(row.words))
    )
    return bool(labelled) and len(row.words) <= 4 and first != row.text(table.column("description"))


def _water_in(rows: Sequence[KeyedRow], table: Keyed) -> set[float]:
    """Read `Water table: 2.5 m` and the like. With no unit, it is in that of the depths."""
    usual = next((c.unit for c in table.all_of(*DEPTHS) if c.unit), stored_unit(Kind.LENGTH))
    levels = set()
    for row in rows:
        for found in _WATER.finditer(" ".join(row.words)):
            unit = find_unit(found["unit"] or found["first"] or "?", Kind.LENGTH) or usual
            levels.add(parse_quantity(found["depth"].replace(",", "."), Kind.LENGTH, unit))
    return levels


def _with_description_whole(row: KeyedRow, table: Keyed) -> KeyedRow:
    """Join a description again that was split at commas which had no quotes around them."""
    column, extra = table.column("description"), len(row.cells) - len(table.columns)
    if column is None or extra <= 0 or table.cells.delimiter != ",":
        return row
    start, end = column.index, column.index + extra + 1
    pieces = [as_text(cell) for cell in row.cells[start:end]]
    if not all(re.search(r"[^\W\d]", piece) and not is_number(piece) for piece in pieces):
        return row
    cells: list[Cell] = [*row.cells[:start], ", ".join(pieces), *row.cells[end:]]
    return row._replace(cells=cells)


def _add_row(hole: HoleRows, row: KeyedRow, table: Keyed, batch: Batch) -> None:
    description, soil, symbol = (row.text(table.column(key)) for key in DESCRIBING)
    if _DITTO.fullmatch(description) and hole.rows:
        description = hole.rows[-1].description
    top, base, depth = _depths(row, table)
    thickness = _length(row, table.column("thickness_m"), table)
    blows, energy = _count(row, table, hole, batch)
    su = _strength(row, table, hole, batch)
    if description or soil:
        description = _with_remarks(description, soil, row, table)
    hole.rows.append(
        LogRow(row.place, top, base, depth, thickness, description, soil, symbol, blows, energy, su)
    )
    hole.end_m = _length(row, table.column("end_m"), table) or hole.end_m
    hole.levels |= _level(row, table.column("water_depth_m"), table, hole, batch)
    for column in table.all_of("struck_m"):
        hole.seen |= _level(row, column, table, hole, batch)
    for cell in row.cells:
        hole.seen |= _water_in([row._replace(cells=[cell])], table)


def _with_remarks(description: str, soil: str, row: KeyedRow, table: Keyed) -> str:
    """Add to a description what the columns that are not read say of fill or of weak ground."""
    remarks = (row.text(column) for column in table.all_of(""))
    telling = [text for text in remarks if is_made_ground(text) or is_a_warning(text)]
    return (
        " ".join([description or soil, *(f"({text})" for text in telling)])
        if telling
        else description
    )


def _strength(row: KeyedRow, table: Keyed, hole: HoleRows, batch: Batch) -> float | None:
    """Return the lesser of su and half the unconfined strength, as far as the row gives them."""
    found = []
    for key, share in (("su", 1), ("qu", 0.5)):
        column = table.column(key)
        try:
            if row.text(column) and not is_gap_marker(row.text(column)):
                found.append(share * table.value(row, column))
        except UnclearError:
            raise
        except InputError as error:
            _leave_out("strength", error, row, hole, batch)
    return min(found, default=None)


def _level(
    row: KeyedRow, column: KeyedColumn | None, table: Keyed, hole: HoleRows, batch: Batch
) -> set[float]:
    """Return the water depth in a cell, if any. One that cannot be read costs only itself."""
    text = row.text(column)
    if not text or is_gap_marker(text) or _DRY.fullmatch(text):
        return set()
    if re.match(r"(?i)\+|artesian|flooded", text):
        hole.doubts.append(_ABOVE_GROUND)
        return {0.0}
    try:
        return {table.value(row, column, _as_a_length(text))}
    except UnclearError:
        raise
    except InputError as error:
        _leave_out("water depth", error, row, hole, batch)
        return set()


def _leave_out(what: str, error: InputError, row: KeyedRow, hole: HoleRows, batch: Batch) -> None:
    batch.skipped.append(str(error))
    said = f"The {what} in line {row.line} of {batch.source} cannot be read, and is left out"
    hole.doubts.append(Doubt("row_missing", said))


def _depths(row: KeyedRow, table: Keyed) -> tuple[float | None, float | None, float | None]:
    """Return the top, the base and the depth of a test. One cell may give both ends, as 0-1.5."""
    top, end = _ends(row, table.column("top_m"), table)
    base = _length(row, table.column("base_m"), table)
    depth, below = _ends(row, table.column("depth_m"), table)
    if below is not None and base is None and top is None:
        return depth, below, None
    return top, end if base is None else base, depth


def _ends(
    row: KeyedRow, column: KeyedColumn | None, table: Keyed
) -> tuple[float | None, float | None]:
    found = _RANGE.fullmatch(row.text(column).lower())
    if found is None:
        return _length(row, column, table), None
    unit = found[4] or found[2]
    return table.value(row, column, found[1] + unit), table.value(row, column, found[3] + unit)


def _as_a_length(text: str) -> str:
    """Spell `GL` and `3'6"` as lengths that can be parsed."""
    if re.fullmatch(r"(?i)(at )?(e?g\.?l\.?|ground level|surface)", text):
        return "0"
    if found := _FEET_AND_INCHES.fullmatch(text):
        return f"{plain(12 * float(found[1]) + float(found[2] or 0))} in"
    return text


def _length(row: KeyedRow, column: KeyedColumn | None, table: Keyed) -> float | None:
    text = row.text(column)
    return None if is_gap_marker(text) else table.value(row, column, _as_a_length(text))


def _count(
    row: KeyedRow, table: Keyed, hole: HoleRows, batch: Batch
) -> tuple[Blows | None, float | None]:
    """Return a row's SPT and its energy. A count that cannot be read costs only itself."""
    energy = table.value(row, table.column("energy_pct"))
    try:
        raw = _blows(row, table.column("n"), table) or _increments(row, table)
        n60 = _blows(row, table.column("n60"), table)
    except UnclearError:
        raise
    except InputError as error:
        # The name of another kind of sample, such as UDS, stands where no SPT was made.
        if any(re.search(r"\d|#", row.text(column)) for column in table.all_of(*COUNTING)):
            _leave_out("SPT", error, row, hole, batch)
        else:
            batch.skipped.append(str(error))
        return None, None
    if raw is None:
        raw, energy = n60, None
    elif energy is None and n60 and raw.n and n60.n and raw.n / 2 <= n60.n < raw.n:
        energy = round(60 * n60.n / raw.n, 1)
    if table.value(row, table.column("refusal")):
        raw = Blows(raw.n if raw else None, True)
    return raw, energy


def _blows(row: KeyedRow, column: KeyedColumn | None, table: Keyed) -> Blows | None:
    text = row.text(column)
    if column is None or not text or is_gap_marker(text) or text == "999":
        return None
    if re.fullmatch(r"[-+]?\d*[.,]?\d+\.?", text):
        return Blows(table.value(row, column))
    try:
        return blows_in(text)
    except InputError as error:
        raise InputError(f"{row.place}, {column.title or column.name}: {error}") from error


def _increments(row: KeyedRow, table: Keyed) -> Blows | None:
    counts = [text for column in table.all_of("count") if (text := row.text(column))]
    if not counts:
        return None
    try:
        return blows_in(" ".join(counts))
    except InputError as error:
        raise InputError(f"{row.place}: {error}") from error
