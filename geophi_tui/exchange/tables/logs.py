"""A table of raw readings as one specimen."""

from collections import Counter
from itertools import pairwise
from pathlib import PurePath

from geophi_tui.exchange.batch import Batch, Options, fingerprint
from geophi_tui.exchange.tables.layout import Layout
from geophi_tui.exchange.tables.rows import fields_in, half_deviator, is_steady, series_of, type_of
from geophi_tui.exchange.tables.values import Values, unclear
from geophi_tui.exchange.tables.vocabulary import FIELDS, is_plain_p
from geophi_tui.project.errors import InputError
from geophi_tui.project.readings import COLUMNS, Readings, format_row
from geophi_tui.project.records import ShearTest, Specimen
from geophi_tui.project.records.shear import TestType

TRAVELS = ("axial_strain", "displacement", "dial")
_OF_TEST = ("location", "soil", "depth")


def read_readings(
    layout: Layout, rows: list[Values], options: Options, batch: Batch
) -> tuple[str, ...]:
    """Fill `batch.logged`, and return the quantities that were used."""
    test_type = type_of(layout, rows[0], options)
    _check_one_specimen(layout, rows)
    _check_q(layout, rows)
    _settle_p(layout, rows, test_type, batch)
    _settle_effective(layout, rows, options, batch)
    counts = Counter(quantity for row in rows for quantity in row.cells)
    once = (
        "back",
        "diameter",
        "height",
        "plane",
        *(q for q in ("cell", "normal") if counts[q] == 1),
    )
    logged = [q for q in counts if FIELDS[q].key in COLUMNS and q not in once]
    logged.sort(key=lambda quantity: list(COLUMNS).index(FIELDS[quantity].key))
    lines = (format_row(map(row.cells.get, logged)) for row in rows)
    keys = tuple(FIELDS[quantity].key for quantity in logged)
    text = Readings(keys, tuple(line for line in lines if line.strip(","))).text
    first = Values(rows[0].line, {q: series_of(rows, q)[0] for q in counts if q not in logged})
    values = fields_in(layout, first, once)
    specimen = Specimen(readings=text, source=batch.source, source_key=fingerprint(text), **values)
    names = {row.cells["test"] for row in rows if "test" in row.cells}
    name = names.pop() if len(names) == 1 else PurePath(batch.source).stem
    batch.logged = ShearTest(
        name, test_type, specimen=(specimen,), **fields_in(layout, first, _OF_TEST)
    )
    return ("test", "type", *logged, *once, *_OF_TEST)


def _check_one_specimen(layout: Layout, rows: list[Values]) -> None:
    travel = [abs(value) for value in series_of(rows, *TRAVELS)]
    confining, far = series_of(rows, "cell", "normal") or [0], max(travel, default=0) / 2
    stepped = max(confining) - min(confining) > 0.1 * abs(max(confining))
    near = 0.1 if stepped else 0.001
    restarts = any(b < near * a and a > far for a, b in pairwise(travel[:-1]))
    labels = ({row.cells[q] for row in rows if q in row.cells} for q in ("test", "specimen"))
    if restarts or any(1 < len(names) < len(rows) for names in labels):
        cause = "holds several specimens, or a cyclic test; give one file a specimen"
        raise InputError(f"{layout.cells.title}: {cause}")


def _less_q(rows: list[Values], quantity: str, share: float) -> list[float]:
    """A stress less a share of q, in the rows that have both."""
    pairs = (row.cells for row in rows if quantity in row.cells and "deviator" in row.cells)
    return [cells[quantity] - share * cells["deviator"] for cells in pairs]


def _check_q(layout: Layout, rows: list[Values]) -> None:
    """σ1 - q and p - q/3 stay put under a steady cell pressure, unless q is only half."""
    for quantity, whole, half in (("sigma1", 1, 2), ("mean_effective", 1 / 3, 1)):
        if not is_steady(_less_q(rows, quantity, whole)) and is_steady(
            _less_q(rows, quantity, half)
        ):
            raise half_deviator(layout)
    peak = max((row.cells for row in rows), key=lambda cells: abs(cells.get("deviator", 0)))
    for quantity, half in (("sigma1_effective", 2), ("mean_effective", 1)):
        if peak.get("deviator") and {quantity, "sigma3_effective"} <= peak.keys():
            share = (peak[quantity] - peak["sigma3_effective"]) / peak["deviator"]
            if abs(share - half) <= 0.02:
                raise half_deviator(layout)


def _rename(layout: Layout, rows: list[Values], old: str, new: str, added: float = 0) -> None:
    if column := layout.column(old):
        column.quantity = new
    for row in rows:
        if old in row.cells:
            row.cells[new] = row.cells.pop(old) + added


def _settle_p(layout: Layout, rows: list[Values], test_type: TestType, batch: Batch) -> None:
    """A plain p is total if, less q/3, it stays put while the pore pressure moves."""
    column = layout.column("mean_effective")
    if column is None or column.chosen or not is_plain_p(column.header):
        return
    if layout.has("cell") and layout.has("pore", "excess_pore"):
        return  # Those two give σ3', and p is not needed.
    if test_type == "cd" and any(series_of(rows, "pore", "back")[:1]):
        flags = f"--column {column.index + 1}=mean_effective, or =mean_total"
        raise unclear(layout, f"{column.name} could be total or effective", flags)
    if test_type != "cd" and is_steady(_less_q(rows, "mean_effective", 1 / 3)):
        _rename(layout, rows, "mean_effective", "mean_total")
    batch.remarks.append(f"p is read as {FIELDS[column.quantity or ''].label.lower()}")


def _settle_effective(layout: Layout, rows: list[Values], options: Options, batch: Batch) -> None:
    """An effective confining stress that stays put while the pore pressure moves is the first."""
    if layout.has("sigma1_effective") and not layout.has("deviator", "sigma1"):
        for row in rows:
            if {"sigma1_effective", "sigma3_effective"} <= row.cells.keys():
                row.cells["sigma1_effective"] -= row.cells["sigma3_effective"]
            else:
                row.cells.pop("sigma1_effective", None)
        _rename(layout, rows, "sigma1_effective", "deviator")
    if layout.has("consolidation") and not layout.has("cell", "sigma3_effective"):
        _rename(layout, rows, "consolidation", "sigma3_effective")
    effective, pore = series_of(rows, "sigma3_effective"), series_of(rows, "pore", "excess_pore")
    moves = effective and pore and max(pore) - min(pore) > 0.1 * abs(effective[0])
    if moves and is_steady(effective):
        batch.remarks.append(
            "σ3' does not follow the pore pressure, so it is taken as the initial one"
        )
        start = series_of(rows, "back", "pore") or [0.0]
        if layout.has("cell"):
            _rename(layout, rows, "sigma3_effective", "consolidation")
        else:
            _rename(
                layout, rows, "sigma3_effective", "cell", options.settings.get("back_kpa", start[0])
            )
