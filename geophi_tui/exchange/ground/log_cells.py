"""Reading the cells of one row of a bore log: its depths, its SPT, its strength and its water."""

import re
from dataclasses import dataclass, field

from geophi_tui.exchange.batch import Batch, is_gap_marker
from geophi_tui.exchange.ground.blows import Blows, blows_in
from geophi_tui.exchange.ground.log_columns import COUNTING, DESCRIBING
from geophi_tui.exchange.ground.log_water import water_in
from geophi_tui.exchange.questions import UnclearError
from geophi_tui.exchange.tables.keyed import KeyedColumn, KeyedRow, KeyedTable
from geophi_tui.project.descriptions import is_made_ground
from geophi_tui.project.hazards import is_a_warning
from geophi_tui.project.records import Doubt
from geophi_tui.project.records.base import ASSUMED
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import plain

_RANGE = re.compile(r"([\d.,]+) *([a-z]*?) *(?:-|–|—|to) *([\d.,]+) *([a-z]*)")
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


def add_row(hole: HoleRows, row: KeyedRow, table: KeyedTable, batch: Batch) -> None:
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
    hole.seen |= water_in(row.words, table)


def _with_remarks(description: str, soil: str, row: KeyedRow, table: KeyedTable) -> str:
    """Add to a description what the columns that are not read say of fill or of weak ground."""
    remarks = (row.text(column) for column in table.all_of(""))
    telling = [text for text in remarks if is_made_ground(text) or is_a_warning(text)]
    return (
        " ".join([description or soil, *(f"({text})" for text in telling)])
        if telling
        else description
    )


def _strength(row: KeyedRow, table: KeyedTable, hole: HoleRows, batch: Batch) -> float | None:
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
    row: KeyedRow, column: KeyedColumn | None, table: KeyedTable, hole: HoleRows, batch: Batch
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


def _depths(row: KeyedRow, table: KeyedTable) -> tuple[float | None, float | None, float | None]:
    """Return the top, the base and the depth of a test. One cell may give both ends, as 0-1.5."""
    top, end = _ends(row, table.column("top_m"), table)
    base = _length(row, table.column("base_m"), table)
    depth, below = _ends(row, table.column("depth_m"), table)
    if below is not None and base is None and top is None:
        return depth, below, None
    return top, end if base is None else base, depth


def _ends(
    row: KeyedRow, column: KeyedColumn | None, table: KeyedTable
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


def _length(row: KeyedRow, column: KeyedColumn | None, table: KeyedTable) -> float | None:
    text = row.text(column)
    return None if is_gap_marker(text) else table.value(row, column, _as_a_length(text))


def _count(
    row: KeyedRow, table: KeyedTable, hole: HoleRows, batch: Batch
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


def _blows(row: KeyedRow, column: KeyedColumn | None, table: KeyedTable) -> Blows | None:
    text = row.text(column)
    if column is None or not text or is_gap_marker(text) or text == "999":
        return None
    if re.fullmatch(r"[-+]?\d*[.,]?\d+\.?", text):
        return Blows(table.value(row, column))
    try:
        return blows_in(text)
    except InputError as error:
        raise InputError(f"{row.place}, {column.title or column.name}: {error}") from error


def _increments(row: KeyedRow, table: KeyedTable) -> Blows | None:
    counts = [text for column in table.all_of("count") if (text := row.text(column))]
    if not counts:
        return None
    try:
        return blows_in(" ".join(counts))
    except InputError as error:
        raise InputError(f"{row.place}: {error}") from error
