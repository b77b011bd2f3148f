"""The cells of one row of a bore log: its depths, SPT, strength and water."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from geophi_tui.exchange.batch import Batch, is_gap_marker
from geophi_tui.exchange.ground.blows import Blows, blows_in
from geophi_tui.exchange.ground.log_columns import COUNTING, DEPTHS, DESCRIBING
from geophi_tui.exchange.questions import UnclearError
from geophi_tui.exchange.tables.keyed import KeyedColumn, KeyedRow, KeyedTable
from geophi_tui.project.descriptions import is_made_ground
from geophi_tui.project.hazards import is_a_warning
from geophi_tui.project.records import Doubt
from geophi_tui.project.records.base import ASSUMED
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import parse_quantity, plain
from geophi_tui.text.units import Kind, find_unit, stored_unit

_RANGE = re.compile(r"([\d.,]+) *([a-z]*?) *(?:-|–|—|to) *([\d.,]+) *([a-z]*)")
_ABOVE_GROUND = Doubt(ASSUMED, "Water that stands above the ground is taken at the surface")
_FEET_AND_INCHES = re.compile(r"""(\d+(?:\.\d+)?) *['’′] *-? *(?:(\d+(?:\.\d+)?) *(?:["”″]|''))?""")
_DRY = re.compile(r"(?i)dry|nil|none|no|n\.?e\.?|n/e|not (encountered|met|found|observed)\w*|>.*")
_DITTO = re.compile(r"(?i)\W*(do|ditto|same|(same )?as above)\W*|[\"”〃']+")
_END = re.compile(
    r"\W*(end of (bore|hole|boring|pit|log)|e\.?o\.?[hb]\b|(bore\s?hole|boring) terminated)",
    re.IGNORECASE,
)
_LEADING_TO_A_LEVEL = (
    r"[\s:=@.-]|level|table|depth|str[ui][ck][ke]|seepage|encountered|met|observed|found|was|is|"
    r"at|of|\ba\b|approx|about"
)
WATER_LEVEL = re.compile(
    r"(?<!no )(?<!no ground)(?<!no ground )(?:\b(?:ground)?water|\bgw[lt]\b|\bseepage)"
    rf"(?:{_LEADING_TO_A_LEVEL}|\((?P<first>m|ft)\))*"
    r"(?P<depth>\d{1,3}(?:[.,]\d+)?)(?![\d.,]*\s*%|[\d/])\s*(?P<unit>m\b|ft|feet)?",
    re.IGNORECASE,
)


@dataclass
class LogRow:
    """What one row of a log gives. Depths are in metres."""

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
    def is_end_of_hole(self) -> bool:
        return bool(_END.match(self.description))

    @property
    def words(self) -> tuple[str, str, str]:
        return self.description, self.soil, self.symbol

    @property
    def is_described(self) -> bool:
        return any(self.words)


@dataclass
class HoleRows:
    """A hole so far. Water is for design only if it is in the column of water depths."""

    rows: list[LogRow] = field(default_factory=list)
    design_water: set[float] = field(default_factory=set)
    seen_water: set[float] = field(default_factory=set)
    end_m: float | None = None
    doubts: list[Doubt] = field(default_factory=list)


@dataclass
class RowReader:
    """Reads one row into its hole. An unreadable SPT, strength or water level is left out."""

    row: KeyedRow
    table: KeyedTable
    hole: HoleRows
    batch: Batch

    def add_to_hole(self) -> None:
        row, table, hole = self.row, self.table, self.hole
        description, soil, symbol = (row.text(table.column(key)) for key in DESCRIBING)
        if _DITTO.fullmatch(description) and hole.rows:
            description = hole.rows[-1].description
        if (description or soil) and (remarks := self._hazard_remarks()):
            description = " ".join([description or soil, *remarks])
        depths, thickness = self._depths(), self._length("thickness_m")
        spt, su = self._blows_and_energy(), self._strength()
        hole.rows.append(LogRow(row.place, *depths, thickness, description, soil, symbol, *spt, su))
        hole.end_m = self._length("end_m") or hole.end_m
        hole.design_water |= self._water(table.column("water_depth_m"))
        for column in table.all_of("struck_m"):
            hole.seen_water |= self._water(column)
        hole.seen_water |= water_in(row.words, table)

    def _hazard_remarks(self) -> list[str]:
        remarks = map(self.row.text, self.table.all_of(""))
        return [f"({text})" for text in remarks if is_made_ground(text) or is_a_warning(text)]

    def _depths(self) -> tuple[float | None, float | None, float | None]:
        """Return the top, the base and a test's depth. One cell may give both ends, as 0-1.5."""
        (top, end), base = self._ends("top_m"), self._length("base_m")
        depth, below = self._ends("depth_m")
        if below is not None and base is None and top is None:
            return depth, below, None
        return top, end if base is None else base, depth

    def _ends(self, key: str) -> tuple[float | None, float | None]:
        column = self.table.column(key)
        found = _RANGE.fullmatch(self.row.text(column).lower())
        if found is None:
            return self._length(key), None
        unit = found[4] or found[2]
        top, base = (self.table.value(self.row, column, end + unit) for end in found.group(1, 3))
        return top, base

    def _length(self, key: str) -> float | None:
        column = self.table.column(key)
        text = self.row.text(column)
        return None if is_gap_marker(text) else self.table.value(self.row, column, _as_length(text))

    def _strength(self) -> float | None:
        """Return the lesser of su and half the unconfined strength, of those that are given."""
        found = []
        for key, share in (("su", 1), ("qu", 0.5)):
            column = self.table.column(key)
            try:
                if (text := self.row.text(column)) and not is_gap_marker(text):
                    found.append(share * self.table.value(self.row, column))
            except InputError as error:
                self._leave_out("strength", error)
        return min(found, default=None)

    def _water(self, column: KeyedColumn | None) -> set[float]:
        text = self.row.text(column)
        if not text or is_gap_marker(text) or _DRY.fullmatch(text):
            return set()
        if re.match(r"(?i)\+|artesian|flooded", text):
            self.hole.doubts.append(_ABOVE_GROUND)
            return {0.0}
        try:
            return {self.table.value(self.row, column, _as_length(text))}
        except InputError as error:
            self._leave_out("water depth", error)
            return set()

    def _blows_and_energy(self) -> tuple[Blows | None, float | None]:
        row, table = self.row, self.table
        energy = table.value(row, table.column("energy_pct"))
        try:
            raw, n60 = self._blows("n") or self._increments(), self._blows("n60")
        except InputError as error:
            # The name of another kind of sample, such as UDS, stands where no SPT was made.
            was_made = any(re.search(r"\d|#", row.text(c)) for c in table.all_of(*COUNTING))
            self._leave_out("SPT", error, warn=was_made)
            return None, None
        if raw is None:
            raw, energy = n60, None
        elif energy is None and n60 and raw.n and n60.n and raw.n / 2 <= n60.n < raw.n:
            energy = round(60 * n60.n / raw.n, 1)
        if table.value(row, table.column("refusal")):
            raw = Blows(raw.n if raw else None, True)
        return raw, energy

    def _blows(self, key: str) -> Blows | None:
        column = self.table.column(key)
        text = self.row.text(column)
        if column is None or not text or is_gap_marker(text) or text == "999":
            return None
        if re.fullmatch(r"[-+]?\d*[.,]?\d+\.?", text):
            return Blows(self.table.value(self.row, column))
        return blows_in(text, f"{self.row.place}, {column.title or column.name}")

    def _increments(self) -> Blows | None:
        counts = " ".join(filter(None, map(self.row.text, self.table.all_of("count"))))
        return blows_in(counts, self.row.place) if counts else None

    def _leave_out(self, what: str, error: InputError, warn: bool = True) -> None:
        """List a cell as skipped, unless its error is a question for the user."""
        if isinstance(error, UnclearError):
            raise error
        self.batch.skipped.append(str(error))
        if warn:
            cell = f"The {what} in line {self.row.line} of {self.batch.source}"
            self.hole.doubts.append(Doubt("row_missing", f"{cell} cannot be read, and is left out"))


def _as_length(text: str) -> str:
    """Spell `GL` and `3'6"` as lengths that can be parsed."""
    if re.fullmatch(r"(?i)(at )?(e?g\.?l\.?|ground level|surface)", text):
        return "0"
    if found := _FEET_AND_INCHES.fullmatch(text):
        return f"{plain(12 * float(found[1]) + float(found[2] or 0))} in"
    return text


def water_in(texts: Iterable[str], table: KeyedTable) -> set[float]:
    """Find levels such as `Water table: 2.5`, in metres. The default unit is the depths'."""
    return {_water_depth(found, table) for text in texts for found in WATER_LEVEL.finditer(text)}


def _water_depth(found: re.Match[str], table: KeyedTable) -> float:
    usual = next((c.unit for c in table.all_of(*DEPTHS) if c.unit), stored_unit(Kind.LENGTH))
    unit = find_unit(found["unit"] or found["first"] or "", Kind.LENGTH) or usual
    return parse_quantity(found["depth"].replace(",", "."), Kind.LENGTH, unit)
