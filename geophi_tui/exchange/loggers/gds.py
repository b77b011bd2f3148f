"""GDSLAB triaxial logs: the size from the header, and the readings of the shear stage."""

import re
from collections import defaultdict
from dataclasses import replace
from pathlib import PurePath

from geophi_tui.exchange.batch import Batch, Progress, fingerprint, with_progress
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.tables.cells import CellRow, Cells, NumberedRow, as_text, from_text
from geophi_tui.exchange.tables.vocabulary import split_heading
from geophi_tui.project.readings import COLUMNS, Readings, format_row
from geophi_tui.project.records import ShearTest, Specimen
from geophi_tui.project.records.shear import CONFINED, TestType
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import DecimalMark, parse_quantity
from geophi_tui.text.units import Kind, Unit, stored_unit, unit_named

_LOGGED = {
    "axial_strain_pct": "Axial Strain",
    "deviator_kpa": "Deviator Stress",
    "pore_kpa": "Pore Pressure",
    "cell_kpa": "Radial Pressure",
    "volume_change_cm3": "Volume Change",
}
_OWN_UNITS = {"axial_strain_pct": "%", "volume_change_cm3": "mm3"}
_STEADY_CM3 = 0.05

Stage = dict[str, list[float]]


def is_gds(text: str) -> bool:
    return bool(re.search(r'(?im)^"?Stage Number"?[,;\t]\s*"?Time since', text[:50_000]))


def read_gds(text: str, name: str, options: Options, progress: Progress) -> Batch:
    batch, cells = Batch(name), from_text(text, name)
    rows = [(line, row) for line, row in cells.rows if any(row)]
    starts = (n for n, (_, row) in enumerate(rows[:-1]) if str(row[0]).lower() == "stage number")
    if (start := next(starts, None)) is None:
        raise InputError(f"{name}: is a GDSLAB log with no readings")
    sample = (cell for _, row in rows[start + 1 :: len(rows) // 200 + 1] for cell in row)
    decimal = options.decimal or cells.decimal_mark(sample)
    stages = _stages(replace(cells, rows=rows[start:]), decimal, batch, progress)
    stage = _shear_stage(stages, batch)
    volume = stage.pop("volume_change_cm3", [0.0])
    drains = max(volume) - min(volume) > _STEADY_CM3
    test_type = _test_type(options.type, drains, batch)
    if drains:
        # The log counts a loss of volume as negative, from before consolidation.
        stage["volume_change_cm3"] = [round(volume[0] - value, 9) for value in volume]
    if origin := stage["axial_strain_pct"][0]:
        stage["axial_strain_pct"] = [round(each - origin, 9) for each in stage["axial_strain_pct"]]
        batch.remarks.append(f"strain is counted from the start of shear, {origin:g} % in the log")
    batch.readings_test = _test(rows[:start], stage, test_type, decimal, batch)
    return batch


def _test_type(chosen: TestType | None, drains: bool, batch: Batch) -> TestType:
    if chosen is None:
        chosen = "cd" if drains else "cu"
        batch.assume(f"it is read as {chosen.upper()}, judging from the volume change during shear")
    elif chosen not in CONFINED:
        raise InputError(f"{batch.source}: is a triaxial log, not {chosen}")
    return chosen


def _test(
    above: list[NumberedRow],
    stage: Stage,
    test_type: TestType,
    decimal: DecimalMark | None,
    batch: Batch,
) -> ShearTest:
    header = {str(r[0]).rstrip(":").lower(): str(r[1]) for _, r in above if len(r) > 1}
    readings = Readings(tuple(stage), tuple(map(format_row, zip(*stage.values(), strict=True))))
    specimen = Specimen(
        diameter_mm=_header_number(header, "initial diameter", Kind.SIZE, decimal, batch),
        height_mm=_header_number(header, "initial height", Kind.SIZE, decimal, batch),
        readings=(text := readings.text),
        source=batch.source,
        source_key=fingerprint(text),
    )
    depth = _header_number(header, "depth", Kind.LENGTH, decimal, batch)
    hole = header.get("borehole", "")
    name = f"{hole}-{depth:.2f}" if hole and depth is not None else PurePath(batch.source).stem
    return ShearTest(name, test_type, location=hole, depth_m=depth, specimen=(specimen,))


def _header_number(
    header: dict[str, str], label: str, kind: Kind, decimal: DecimalMark | None, batch: Batch
) -> float | None:
    """Read a number that was typed by hand, so may not have the readings' decimal mark."""
    for title, text in header.items():
        name, unit_name, _ = split_heading(title)
        if name == label and text:
            try:
                unit = unit_named(unit_name, kind) if unit_name else stored_unit(kind)
                return parse_quantity(text, kind, unit, None if "." in text else decimal) or None
            except InputError as error:
                batch.remarks.append(f"the {label} is left blank: {error}")
    return None


def _columns(titles: CellRow, batch: Batch) -> dict[str, tuple[int, Unit]]:
    headings = [split_heading(as_text(title)) for title in titles]
    names, columns = [heading.name.lower() for heading in headings], {}
    for key, label in _LOGGED.items():
        if label.lower() in names:
            index = names.index(label.lower())
            if not (unit_name := headings[index].unit):
                unit_name = _OWN_UNITS.get(key, "kPa")
                batch.assume(f"{label}: no unit is given, so GDSLAB's own {unit_name} is taken")
            try:
                columns[key] = index, unit_named(unit_name, COLUMNS[key].kind)
            except InputError as error:
                raise InputError(f"{batch.source}, column {label}: {error}") from error
        elif key != "volume_change_cm3":
            raise InputError(f"{batch.source}: the log has no column {label}")
    return columns


def _stages(
    cells: Cells, decimal: DecimalMark | None, batch: Batch, progress: Progress
) -> dict[str, Stage]:
    """Read the rows under the first, by stage number. One in twenty may be bad."""
    (_, titles), *rows = cells.rows
    columns, faults = _columns(titles, batch), []
    stages: dict[str, Stage] = defaultdict(lambda: defaultdict(list))
    for line, row in with_progress(rows, progress):
        try:
            if len(row) < len(titles) or any(row[len(titles) :]):
                raise InputError(f"has {len(row)} cells, not {len(titles)}")
            values = {
                key: parse_quantity(as_text(row[index]), COLUMNS[key].kind, unit, decimal)
                for key, (index, unit) in columns.items()
            }
        except InputError as error:
            faults.append(f"{cells.place(line)}: {error}")
            continue
        for key, value in values.items():
            stages[as_text(row[0])][key].append(value)
    if len(faults) > len(rows) / 20:
        raise InputError(faults[0])
    if faults:
        batch.skipped += faults
        batch.doubt("readings_left_out", f"{len(faults)} bad readings of {cells.name} are left out")
    return stages


def _shear_stage(stages: dict[str, Stage], batch: Batch) -> Stage:
    """Return the stage in which the deviator stress moves most while the specimen strains."""

    def span(number: str, key: str) -> float:
        return max(stages[number][key]) - min(stages[number][key])

    work = {n: span(n, "deviator_kpa") * span(n, "axial_strain_pct") for n in stages}
    chosen = max(work, key=lambda number: work[number])
    if span(chosen, "axial_strain_pct") < 0.2 or span(chosen, "deviator_kpa") < 2:
        raise InputError(f"{batch.source}: the log has no shear stage")
    if others := [n for n in stages if n != chosen and work[n] > 0.25 * work[chosen]]:
        batch.remarks.append(f"stage {', '.join(others)} also shears the specimen, and is not read")
    if len(stages) > 1:
        batch.skipped.append(f"of {len(stages)} stages, only the shear stage ({chosen}) is read")
    return dict(stages[chosen])
