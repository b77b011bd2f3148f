"""A table of failure points or plane angles as tests."""

from pathlib import PurePath
from typing import Any

from msgspec.structs import replace

from geophi_tui.exchange.batch import Batch, fingerprint
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.questions import Blank, UnclearError, ask_for_settings, one_of
from geophi_tui.exchange.summary import ON_THE_COMMAND_LINE
from geophi_tui.exchange.tables.data_rows import DataRow
from geophi_tui.exchange.tables.layout import TableLayout
from geophi_tui.exchange.tables.point_groups import grouped
from geophi_tui.exchange.tables.row_fields import (
    LOADS,
    STRENGTHS,
    area_of,
    fields_in,
    half_deviator,
    require,
    type_of,
)
from geophi_tui.project.records import Doubt, ShearTest, Specimen
from geophi_tui.project.records.shear import TestType
from geophi_tui.text.display import first_few
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import plain

_OF_TEST = ("location", "soil", "depth", "series", "content", "c", "phi")
_OF_SPECIMEN = (
    *("cell", "back", "pore", "deviator", "normal", "shear", "residual"),
    *("plane", "diameter", "height", "side", "excluded", "water_content", "bulk_density"),
)
_DERIVING = ("sigma1", "sigma1_effective", "sigma3_effective", "excess_pore", "consolidation", "su")
_FORCES = ("load", "ring", "ring_constant", "normal_force", "area", "displacement", "axial_strain")


def read_points(
    layout: TableLayout, rows: list[DataRow], options: Options, batch: Batch
) -> tuple[str, ...]:
    """Fill `batch.tests` or `batch.angles`, and return the quantities that were used."""
    angles_only = layout.has("plane", "phi") and not layout.has(*LOADS, "cell", "normal")
    stem, groups = PurePath(batch.source).stem, grouped(layout, rows, options, batch)
    if angles_only and not layout.has("test", "location", "depth") and not options.test:
        groups = [(f"{stem}-{number}", [row]) for number, row in enumerate(rows, 1)]
    elif not angles_only and 1 < len(groups) == len(rows) and not layout.has("location", "depth"):
        batch.decisions.append(
            "each row has its own name, so each is a test. If they are specimens of one test, "
            f"give them one name in the file{ON_THE_COMMAND_LINE}--test joins them"
        )
    series, faults = "", []
    for name, group in groups:
        try:
            test = _test(layout, options.test or name, group, options, angles_only, series)
        except UnclearError:
            raise
        except InputError as error:
            faults.append(error)
            place, _, cause = str(error).partition(": ")
            batch.skipped.append(f"{place} (test {name or stem}): {cause}")
            continue
        series = test.series
        batch.remarks += filter(None, test.notes.split("; "))
        (batch.angles if angles_only else batch.tests).append(
            replace(test, id=test.id or stem, source=batch.source)
        )
    if faults and len(faults) == len(groups):
        raise faults[0]
    if angles_only and not options.type and not layout.has("type"):
        batch.remarks.append(
            "no type is given, so new tests are CD; this does not change the angles"
        )
    if hidden := [row.line for row in rows if row.line in layout.cells.hidden]:
        batch.decisions.append(
            f"row {first_few(hidden, 8)}: it is hidden, so it is imported but excluded"
        )
    forces = ("normal_force",) if layout.has(*STRENGTHS) else _FORCES
    return ("test", "type", *_OF_TEST, *_OF_SPECIMEN, *_DERIVING, *_chosen_mean(layout), *forces)


def _test(
    layout: TableLayout,
    name: str,
    group: list[DataRow],
    options: Options,
    angles_only: bool,
    series: str,
) -> ShearTest:
    group, doubts = _sound(group)
    test_type = type_of(layout, group[0], options, "cd" if angles_only else None)
    if not angles_only:
        _require_stresses(layout, test_type, options)
        group = [_as_stresses(layout, row, test_type, options, doubts) for row in group]
    remarks: list[str] = []
    values = _test_fields(layout, group, remarks)
    values.setdefault("series", series)
    specimens = tuple(_specimen(layout, row, test_type, options, remarks, doubts) for row in group)
    if angles_only and len(specimens) == 1:
        values |= {k: getattr(specimens[0], k) for k in ("plane_deg", "diameter_mm", "height_mm")}
        specimens = ()
    test = ShearTest(name, test_type, specimen=specimens, **values)
    # The key leaves out what 1.0.0 did not read, so that it still knows what that imported.
    bare = tuple(replace(s, water_content_pct=None, bulk_density_mg_m3=None) for s in specimens)
    key = fingerprint(replace(test, specimen=bare))
    if options.test:
        specimens = tuple(replace(s, source_key=f"{key}-{n}") for n, s in enumerate(specimens))
    notes, doubt = "; ".join(remarks[:5]), tuple(dict.fromkeys(doubts))
    return replace(test, specimen=specimens, notes=notes, source_key=key, doubt=doubt)


def _sound(group: list[DataRow]) -> tuple[list[DataRow], list[Doubt]]:
    """A bad cell costs its test. A spreadsheet's error in one row of several costs that row."""
    faulty = [row for row in group if row.fault]
    if not faulty:
        return group, []
    if len(faulty) > 1 or len(group) < 3 or not faulty[0].has_error_cell:
        raise InputError(faulty[0].fault)
    doubt = Doubt("row_missing", f"A specimen is left out. {faulty[0].fault}")
    return [row for row in group if not row.fault], [doubt]


def _as_stresses(
    layout: TableLayout, row: DataRow, test_type: TestType, options: Options, doubts: list[Doubt]
) -> DataRow:
    """Forces over the area. A cylinder's is corrected where its shortening is known."""
    cells = dict(row.cells)
    if "su" in cells:
        cells["deviator"] = 2 * cells["su"]
    if row.line in layout.cells.hidden:
        cells["excluded"] = "yes"
    if layout.cells.blind and any(layout.has(q) and q not in cells for q in ("back", "pore")):
        doubts.append(
            Doubt("blank_cell", f"Row {row.line} has a blank pressure, which may be an error cell")
        )
    if "normal_force" in cells:
        cells["normal"] = 1000 * cells["normal_force"] / area_of(layout, row, options, test_type)
    if layout.has(*STRENGTHS) or not cells.keys() & {"load", "ring"}:
        return DataRow(row.line, cells)
    constant = options.settings.get("ring_n_per_div", cells.get("ring_constant"))
    if "load" not in cells and constant is None:
        cause = "needs the ring constant"
        raise ask_for_settings(layout.cells.title, cause, "ring_n_per_div")
    load = cells["load"] if "load" in cells else cells["ring"] * constant
    stress = 1000 * load / area_of(layout, row, options, test_type)
    if test_type == "shear_box":
        return DataRow(row.line, cells | {"shear": float(plain(stress))})
    height = options.settings.get("height_mm", cells.get("height"))
    if "displacement" in cells and "axial_strain" not in cells and not height:
        cause = "a shortening needs the specimen's height"
        raise ask_for_settings(layout.cells.title, cause, "height_mm")
    if not cells.keys() & {"displacement", "axial_strain"}:
        words = "No shortening is given, so the area is not corrected and the strength is too high"
        doubts.append(Doubt("no_area_correction", words))
    strain = cells.get("axial_strain", 100 * cells.get("displacement", 0) / (height or 1)) / 100
    return DataRow(row.line, cells | {"deviator": float(plain(stress * (1 - abs(strain))))})


def _chosen_mean(layout: TableLayout) -> tuple[str, ...]:
    """At failure, p could be (σ1 + σ3)/2, so it is used only on the user's word."""
    column = layout.column("mean_effective")
    return ("mean_effective",) if column and column.chosen else ()


def _test_fields(layout: TableLayout, group: list[DataRow], remarks: list[str]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for row in group:
        for key, value in fields_in(layout, row, _OF_TEST).items():
            key = "reported_phi_deg" if key == "phi_deg" else key
            if values.setdefault(key, value) != value:
                remarks.append(f"line {row.line} has another {key}; the first is kept")
    return values


def _require_stresses(layout: TableLayout, test_type: TestType, options: Options) -> None:
    if test_type == "shear_box":
        require(layout, "shear stress", "shear", "residual", "load", "ring")
        if "normal_kpa" not in options.settings:
            require(layout, "normal stress", "normal", "normal_force")
        return
    require(
        layout, "deviator stress", "deviator", "su", "sigma1", "sigma1_effective", "load", "ring"
    )
    given = layout.has("cell", "consolidation") or "cell_kpa" in options.settings
    if (
        given
        or test_type == "ucs"
        or (test_type == "uu" and layout.has("deviator", "su", "load", "ring"))
    ):
        return
    column = layout.column("sigma3_effective") or layout.column("mean_effective")
    if column is None:
        require(layout, "cell pressure", "cell")
    elif test_type != "cd" and not layout.has("pore", "excess_pore"):
        message = "has effective stresses only, which give no total envelope; import it as CD"
        raise layout.ask(message, Blank("type", choices=one_of("cd")))
    elif column.quantity == "mean_effective" and not column.chosen:
        blank = column.blank({"mean_effective": "if it is, and q is σ1 - σ3"})
        raise layout.ask(f"is {column.name} (σ1' + 2 σ3')/3?", blank)
    elif test_type != "cd" and not (
        column.chosen or column.at_failure or layout.has("sigma1_effective")
    ):
        blank = column.blank({"consolidation": "before shear", "sigma3_effective": "at failure"})
        raise layout.ask(f"is {column.name} before shear or at failure?", blank)


def _specimen(
    layout: TableLayout,
    row: DataRow,
    test_type: TestType,
    options: Options,
    remarks: list[str],
    doubts: list[Doubt],
) -> Specimen:
    """Fill in cell, pore and deviator from whichever stresses the table gives in their place."""
    settings = {q: options.settings.get(f"{q}_kpa") for q in ("cell", "back", "pore", "normal")}
    cells = row.cells | {q: value for q, value in settings.items() if value is not None}

    def derive(quantity: str, value: float) -> None:
        given = cells.setdefault(quantity, float(plain(value)))
        if quantity == "deviator" and value > 0 and abs(2 * given - value) <= 0.02 * value:
            raise half_deviator(layout)
        if abs(given - value) > max(1.5, 0.02 * abs(value)):
            message = (
                f"In line {row.line}, {quantity} is {plain(given, 5)} kPa, which is kept, but the "
                f"other columns give {plain(value, 5)}"
            )
            doubts.append(Doubt("columns_disagree", message))

    if {"mean_effective", "deviator"} <= cells.keys():
        mean, q = cells["mean_effective"], cells["deviator"]
        sigma3 = cells.get("sigma3_effective", cells.get("cell"))
        if sigma3 is not None and abs(mean - q - sigma3) <= 0.01 * mean:
            raise half_deviator(layout)
        if _chosen_mean(layout):
            derive("sigma3_effective", mean - q / 3)
    if "consolidation" in cells and "cell" in cells:
        derive("back", cells["cell"] - cells["consolidation"])
    elif "consolidation" in cells:
        derive("cell", cells["consolidation"] + cells.get("back", 0))
    if "excess_pore" in cells:
        derive("pore", cells["excess_pore"] + cells.get("back", 0))
    if "sigma3_effective" in cells and "cell" in cells:
        derive("pore", cells["cell"] - cells["sigma3_effective"])
    elif "sigma3_effective" in cells:
        derive("cell", cells["sigma3_effective"] + cells.get("pore", cells.get("back", 0)))
    if "sigma1" in cells and ("cell" in cells or test_type == "ucs"):
        derive("deviator", cells["sigma1"] - cells.get("cell", 0))
    if "sigma1_effective" in cells and "cell" in cells and (test_type == "cd" or "pore" in cells):
        pore = cells.get("pore", cells.get("back", 0))
        derive("deviator", cells["sigma1_effective"] - cells["cell"] + pore)
    if layout.has(*STRENGTHS) and not cells.keys() & {"deviator", "shear", "residual"}:
        remarks.append(f"line {row.line} has no strength, so its specimen is incomplete")
    elif layout.has("cell", "normal") and not cells.keys() & {"cell", "normal"}:
        remarks.append(f"line {row.line} has no confining stress, so its specimen is incomplete")
    return Specimen(**fields_in(layout, DataRow(row.line, cells), _OF_SPECIMEN))
