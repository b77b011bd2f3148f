"""GDSLAB triaxial logs: the size from the header, and the readings of the shear stage."""

import re
from collections import defaultdict
from pathlib import PurePath

from geophi_tui.exchange.batch import Batch, Progress, fingerprint
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.tables.cells import Cells, CellValue, as_text, from_text
from geophi_tui.exchange.tables.data_rows import decimal_mark
from geophi_tui.exchange.tables.vocabulary import split_header
from geophi_tui.project.readings import COLUMNS, Readings, format_row
from geophi_tui.project.records import ShearTest, Specimen
from geophi_tui.project.records.shear import TestType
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
    start = next(
        (n for n, (_, row) in enumerate(rows) if as_text(row[0]).lower() == "stage number"), None
    )
    if start is None or start == len(rows) - 1:
        raise InputError(f"{name}: is a GDSLAB log with no readings")
    sample = [as_text(cell) for _, row in rows[start + 1 :: len(rows) // 200 + 1] for cell in row]
    decimal = options.decimal or decimal_mark(sample, cells.delimiter)
    stages = _stages(cells, rows[start][1], rows[start + 1 :], decimal, batch, progress)
    stage = _shear_stage(stages, batch)

    volume = stage.pop("volume_change_cm3", [0.0])
    drains = max(volume) - min(volume) > _STEADY_CM3
    test_type: TestType = options.type or ("cd" if drains else "cu")
    if options.type is None:
        batch.assume(
            f"it is read as {test_type.upper()}, judging from the volume change during shear"
        )
    elif test_type not in ("cd", "cu", "uu"):
        raise InputError(f"{name}: is a triaxial log, not {test_type}")
    if drains:
        # The log counts a loss of volume as negative, from before consolidation.
        stage["volume_change_cm3"] = [round(volume[0] - value, 9) for value in volume]
    if origin := stage["axial_strain_pct"][0]:
        stage["axial_strain_pct"] = [
            round(value - origin, 9) for value in stage["axial_strain_pct"]
        ]
        batch.remarks.append(f"strain is counted from the start of shear, {origin:g} % in the log")
    readings = Readings(
        tuple(stage), tuple(map(format_row, zip(*stage.values(), strict=True)))
    ).text

    header = {
        as_text(r[0]).rstrip(":").lower(): as_text(r[1]) for _, r in rows[:start] if len(r) > 1
    }
    diameter, height, depth = (
        _header_number(header, label, kind, decimal, batch)
        for label, kind in (
            ("initial diameter", Kind.SIZE),
            ("initial height", Kind.SIZE),
            ("depth", Kind.LENGTH),
        )
    )
    specimen = Specimen(
        diameter_mm=diameter,
        height_mm=height,
        readings=readings,
        source=name,
        source_key=fingerprint(readings),
    )
    location = header.get("borehole", "")
    title = f"{location}-{depth:.2f}" if location and depth is not None else PurePath(name).stem
    batch.readings_test = ShearTest(
        title, test_type, location=location, depth_m=depth, specimen=(specimen,)
    )
    return batch


def _header_number(
    header: dict[str, str], label: str, kind: Kind, decimal: DecimalMark | None, batch: Batch
) -> float | None:
    """The header is typed by hand, so its decimal mark need not be that of the readings."""
    for title, text in header.items():
        parts = split_header(title)
        if parts.name == label and text:
            try:
                unit = unit_named(parts.unit, kind) if parts.unit else stored_unit(kind)
                return (
                    parse_quantity(text, kind, unit, decimal if "." not in text else None) or None
                )
            except InputError as error:
                batch.remarks.append(f"the {label} is left blank: {error}")
    return None


def _stages(
    cells: Cells,
    titles: list[CellValue],
    rows: list[tuple[int, list[CellValue]]],
    decimal: DecimalMark | None,
    batch: Batch,
    progress: Progress,
) -> dict[str, Stage]:
    headers = [split_header(as_text(title)) for title in titles]
    columns: dict[str, tuple[int, Unit]] = {}
    for key, label in _LOGGED.items():
        index = next((n for n, h in enumerate(headers) if h.name.lower() == label.lower()), None)
        if index is not None:
            unit_name = headers[index].unit or _OWN_UNITS.get(key, "kPa")
            if not headers[index].unit:
                batch.assume(f"{label}: no unit is given, so GDSLAB's own {unit_name} is taken")
            try:
                columns[key] = index, unit_named(unit_name, COLUMNS[key].kind)
            except InputError as error:
                raise InputError(f"{cells.name}, column {label}: {error}") from error
        elif key != "volume_change_cm3":
            raise InputError(f"{cells.name}: the log has no column {label}")
    stages: dict[str, Stage] = defaultdict(lambda: defaultdict(list))
    faults = []
    for done, (line, row) in enumerate(rows):
        if not done % 2000:
            progress(done / len(rows))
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
    """The stage in which the deviator stress moves most, while the specimen strains."""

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
