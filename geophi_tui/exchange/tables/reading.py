"""Records from a table: which kind of table it is, and correlation samples."""

import re
from collections import Counter
from itertools import pairwise
from statistics import median

from geophi_tui.exchange.batch import Batch, Options, Progress, fingerprint
from geophi_tui.exchange.tables.cells import as_text, is_number
from geophi_tui.exchange.tables.layout import Layout, UnclearError
from geophi_tui.exchange.tables.logs import TRAVELS, read_readings
from geophi_tui.exchange.tables.points import STRENGTHS, read_points
from geophi_tui.exchange.tables.rows import fields_in, require, series_of
from geophi_tui.exchange.tables.values import Values, check_columns, read_values, unclear
from geophi_tui.exchange.tables.vocabulary import is_unexplained_stress
from geophi_tui.project.errors import InputError
from geophi_tui.project.records import Sample


def read_table(layout: Layout, options: Options, progress: Progress) -> Batch:
    batch = Batch(layout.cells.name)
    if not layout.recognised:
        what = "its headings are not known" if layout.heading else "it has no headings"
        numbers = [column.index + 1 for column in layout.columns if column.examples]
        raise unclear(layout, what, " ".join(f"--column {n}=QUANTITY:UNIT" for n in numbers[:8]))
    check_columns(layout)
    rows = read_values(layout, options, batch, progress)
    if not rows:
        raise InputError(f"{layout.cells.title}: has no rows of data")
    if layout.has("sbc"):
        used = _samples(layout, rows, batch)
    else:
        logged = _holds_readings(layout, rows)
        _check_left_over(layout, options, batch, every_stress=not logged and not options.columns)
        used = (read_readings if logged else read_points)(layout, rows, options, batch)
    for column in layout.columns:
        if column.examples and column.quantity not in (*used, "specimen"):
            batch.skipped.append(f"{column.name}, which is not used")
    return batch


def _check_left_over(layout: Layout, options: Options, batch: Batch, *, every_stress: bool) -> None:
    """Ask about what would be passed over and could be a pore pressure: without it, c is wrong."""
    for column in layout.columns:
        if column.quantity or column.chosen or not column.examples:
            continue
        named = re.search(r"pore|pwp|back", column.title, re.IGNORECASE)
        watery = named and not layout.has("pore", "excess_pore") and is_number(column.examples[0])
        stress = is_unexplained_stress(column.header)
        if (every_stress and stress) or (watery and (stress or not column.header.unit)):
            flags = f"--column {column.index + 1}=QUANTITY, or --column {column.index + 1}=skip"
            raise unclear(layout, f"{column.name} is a stress that is not known", flags)
    known = layout.has("back", "pore", "excess_pore") or "back_kpa" in options.settings
    if layout.has("cell") and not known and options.type != "uu":
        above = (" ".join(map(as_text, row)) for _, row in layout.above)
        for text in (*above, *batch.skipped):
            if stated := re.search(r"back.?pressure\D{0,12}[1-9]\d*", text, re.IGNORECASE):
                message = f"{layout.cells.title}: a note says '{stated[0]}'; give back_kpa"
                raise UnclearError(message, "--set back_kpa=VALUE, 0 if the cell pressures omit it")


def _holds_readings(layout: Layout, rows: list[Values]) -> bool:
    """Readings creep along under a steady confinement; failure points step from one to the next."""
    confining = series_of(rows, "cell", "normal", "consolidation")
    steps = [abs(b - a) for a, b in pairwise(confining)]
    steady = not steps or median(steps) <= 0.02 * max(map(abs, confining))
    if all(column.at_failure for column in layout.columns if column.quantity in TRAVELS):
        named = layout.has("test", "location", "depth", "specimen", "plane", "phi")
        if steady and len(rows) > 12 and not named:
            # So long a run at one pressure is a log that lacks its strain, not so many specimens.
            require(layout, "displacement or axial strain", "displacement")
        return False
    if not layout.has(*STRENGTHS):
        return True
    travel = [abs(value) for value in series_of(rows, *TRAVELS)]
    if not steady or len(travel) < 2:
        return False
    advancing = sum(b >= a for a, b in pairwise(travel)) >= 0.9 * (len(travel) - 1)
    names = {row.cells.get(q) for row in rows for q in ("test", "specimen", "depth")} - {None}
    begun_early = travel[0] <= 0.25 * max(travel) and len(travel) > 3
    alike = len(names) <= max(2, len(rows) / 2)
    creeping = alike and ((advancing and (begun_early or len(travel) > 6)) or len(travel) > 30)
    return travel[0] <= 0.02 * max(travel) or creeping


def _samples(layout: Layout, rows: list[Values], batch: Batch) -> tuple[str, ...]:
    require(layout, "friction angle", "phi")
    seen: Counter[str] = Counter()
    for number, row in enumerate(rows, 1):
        name = row.cells.get("test") or row.cells.get("specimen") or ""
        if "phi" not in row.cells or "sbc" not in row.cells:
            batch.skipped.append(f"line {row.line}: no φ or no SBC")
            continue
        values = fields_in(layout, row, ("phi", "sbc", "use"))
        content = fingerprint(name, row.cells["phi"], row.cells["sbc"])
        seen[content] += 1
        values |= {"source": batch.source, "source_key": fingerprint(content, seen[content])}
        batch.samples.append(Sample(name or str(number), **values))
    return ("test", "phi", "sbc", "use")
