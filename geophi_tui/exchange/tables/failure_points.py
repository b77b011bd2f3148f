"""Making tests from a table of failure points or plane angles."""

from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

from msgspec.structs import replace

from geophi_tui.exchange.batch import Batch, fingerprint
from geophi_tui.exchange.questions import Blank, UnclearError, ask_for_settings, one_of
from geophi_tui.exchange.summary import ON_THE_COMMAND_LINE
from geophi_tui.exchange.tables.data_row import DataRow
from geophi_tui.exchange.tables.layout import TableLayout
from geophi_tui.exchange.tables.point_groups import NamedRows, group_by_test
from geophi_tui.exchange.tables.vocabulary import LOADS, STRENGTHS
from geophi_tui.project.records import Doubt, ShearTest, Specimen
from geophi_tui.project.records.apparatus import apparatus_of
from geophi_tui.project.records.shear import TestType
from geophi_tui.text.display import first_few
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import plain

_OF_TEST = ("location", "soil", "depth", "series", "content", "c", "phi")
_OF_SPECIMEN = (
    *("cell", "back", "pore", "deviator", "normal", "shear", "residual"),
    *("plane", "diameter", "height", "side", "excluded", "water_content", "bulk_density"),
)
_INDIRECT = ("sigma1", "sigma1_effective", "sigma3_effective", "excess_pore", "consolidation", "su")
_FOR_LOADS = ("load", "ring", "ring_constant", "area", "displacement", "axial_strain")


def read_points(layout: TableLayout, rows: list[DataRow], batch: Batch) -> list[str]:
    """Fill `batch.tests` or `batch.angles`, and return the quantities that were used."""
    _add_tests(layout, _name_groups(layout, rows, batch), batch)
    if _has_angles_only(layout) and not layout.options.type and not layout.has("type"):
        remark = "no type is given, so new tests are CD; this does not change the angles"
        batch.remarks.append(remark)
    if hidden := [row.line for row in rows if row.hidden]:
        lines = first_few(hidden, 8)
        batch.decisions.append(f"row {lines}: it is hidden, so it is imported but excluded")
    used = ["test", "type", "normal_force", *_OF_TEST, *_OF_SPECIMEN, *_INDIRECT]
    if _may_use_mean(layout):
        used.append("mean_effective")
    return used if layout.has(*STRENGTHS) else [*used, *_FOR_LOADS]


def _has_angles_only(layout: TableLayout) -> bool:
    return layout.has("plane", "phi") and not layout.has(*LOADS, "cell", "normal")


def _may_use_mean(layout: TableLayout) -> bool:
    """Tell whether to use a column p. The user must say so, since it could be (σ1 + σ3)/2."""
    return any(column.chosen for column in layout.all_of("mean_effective"))


def _name_groups(layout: TableLayout, rows: list[DataRow], batch: Batch) -> list[NamedRows]:
    groups = group_by_test(layout, rows, batch)
    if _has_angles_only(layout):
        if not layout.has("test", "location", "depth") and not layout.options.test:
            stem = PurePath(batch.source).stem
            return [(f"{stem}-{number}", [row]) for number, row in enumerate(rows, 1)]
    elif 1 < len(groups) == len(rows) and not layout.has("location", "depth"):
        batch.decisions.append(
            "each row has its own name, so each is a test. If they are specimens of one test, "
            f"give them one name in the file{ON_THE_COMMAND_LINE}--test joins them"
        )
    return groups


def _add_tests(layout: TableLayout, groups: list[NamedRows], batch: Batch) -> None:
    """Add a test for each group. A fault costs only its test, unless none is left."""
    tests = batch.angles if _has_angles_only(layout) else batch.tests
    stem, series, faults = PurePath(batch.source).stem, "", []
    for name, group in groups:
        try:
            test = _test(layout, layout.options.test or name, group, series)
        except UnclearError:
            raise
        except InputError as error:
            faults.append(error)
            place, _, cause = str(error).partition(": ")
            batch.skipped.append(f"{place} (test {name or stem}): {cause}")
            continue
        series = test.series
        batch.remarks += filter(None, test.notes.split("; "))
        tests.append(replace(test, id=test.id or stem, source=batch.source))
    if faults and len(faults) == len(groups):
        raise faults[0]


def _test(layout: TableLayout, name: str, rows: list[DataRow], series: str) -> ShearTest:
    """Make one test, which is in the `series` of the one before unless its rows give another."""
    angles_only = _has_angles_only(layout)
    rows, doubts = _without_faults(rows)
    test_type = rows[0].test_type("cd" if angles_only else None)
    reader = _PointReader(layout, test_type, doubts)
    if not angles_only:
        _require_stresses(layout, test_type)
        for row in rows:
            reader.complete(row)
    fields = reader.test_fields(rows)
    fields.setdefault("series", series)
    specimens = tuple(map(reader.specimen, rows))
    if angles_only and len(specimens) == 1:
        fields |= {k: getattr(specimens[0], k) for k in ("plane_deg", "diameter_mm", "height_mm")}
        specimens = ()
    # The key leaves out what 1.0.0 did not read, so that it still knows what that imported.
    bare = tuple(replace(s, water_content_pct=None, bulk_density_mg_m3=None) for s in specimens)
    test = ShearTest(name, test_type, specimen=bare, **fields)
    key = fingerprint(test)
    if layout.options.test:
        specimens = tuple(replace(s, source_key=f"{key}-{n}") for n, s in enumerate(specimens))
    notes, doubt = "; ".join(reader.remarks[:5]), tuple(dict.fromkeys(reader.doubts))
    return replace(test, specimen=specimens, notes=notes, source_key=key, doubt=doubt)


def _without_faults(rows: list[DataRow]) -> tuple[list[DataRow], list[Doubt]]:
    """Drop one row of several for a spreadsheet's error. Any other bad cell costs the test."""
    faulty = [row for row in rows if row.fault]
    if not faulty:
        return rows, []
    if len(faulty) > 1 or len(rows) < 3 or not faulty[0].has_error_cell:
        raise InputError(faulty[0].fault)
    doubt = Doubt("row_missing", f"A specimen is left out. {faulty[0].fault}")
    return [row for row in rows if not row.fault], [doubt]


def _require_stresses(layout: TableLayout, test_type: TestType) -> None:
    settings = layout.options.settings
    if apparatus_of(test_type).has_fixed_plane:
        layout.require("shear stress", "shear", "residual", "load", "ring")
        if "normal_kpa" not in settings:
            layout.require("normal stress", "normal", "normal_force")
        return
    strengths = ("deviator", "su", "sigma1", "sigma1_effective", "load", "ring")
    layout.require("deviator stress", *strengths)
    gives_su = test_type == "uu" and layout.has("deviator", "su", "load", "ring")
    has_cell = layout.has("cell", "consolidation") or "cell_kpa" in settings
    if not (has_cell or gives_su or test_type == "ucs"):
        _require_effective_confinement(layout, drained=test_type == "cd")


def _require_effective_confinement(layout: TableLayout, drained: bool) -> None:
    """Ask unless an effective stress can safely stand in for the missing cell pressure."""
    column = layout.column("sigma3_effective") or layout.column("mean_effective")
    if column is None:
        layout.require("cell pressure", "cell")
    elif not drained and not layout.has("pore", "excess_pore"):
        message = "has effective stresses only, which give no total envelope; import it as CD"
        raise layout.ask(message, Blank("type", choices=one_of("cd")))
    elif column.quantity == "mean_effective" and not column.chosen:
        blank = column.blank({"mean_effective": "if it is, and q is σ1 - σ3"})
        raise layout.ask(f"is {column.name} (σ1' + 2 σ3')/3?", blank)
    elif not (drained or column.chosen or column.at_failure or layout.has("sigma1_effective")):
        blank = column.blank({"consolidation": "before shear", "sigma3_effective": "at failure"})
        raise layout.ask(f"is {column.name} before shear or at failure?", blank)


@dataclass
class _PointReader:
    """Reads the rows of one test, adding to their values what follows from them."""

    layout: TableLayout
    test_type: TestType
    doubts: list[Doubt]
    remarks: list[str] = field(default_factory=list)

    def complete(self, row: DataRow) -> None:
        """Turn su and forces into stresses, and exclude a row that is hidden."""
        layout, values = self.layout, row.values
        if "su" in values:
            values["deviator"] = 2 * values["su"]
        if row.hidden:
            values["excluded"] = "yes"
        if layout.cells.hides_errors and layout.has(*{"back", "pore"} - values.keys()):
            message = f"Row {row.line} has a blank pressure, which may be an error cell"
            self.doubts.append(Doubt("blank_cell", message))
        if "normal_force" in values:
            values["normal"] = row.stress_kpa(values["normal_force"], self.test_type)
        if not layout.has(*STRENGTHS) and values.keys() & {"load", "ring"}:
            apparatus = apparatus_of(self.test_type)
            stress = row.stress_kpa(self._load(row), self.test_type)
            if apparatus.measures_strain:
                stress *= 1 - abs(self._strain(row))  # The area grows as a cylinder shortens.
            values[apparatus.strength_key.removesuffix("_kpa")] = float(plain(stress))

    def _load(self, row: DataRow) -> float:
        values, layout = row.values, self.layout
        constant = layout.options.settings.get("ring_n_per_div", values.get("ring_constant"))
        if "load" not in values and constant is None:
            raise ask_for_settings(layout.cells.title, "needs the ring constant", "ring_n_per_div")
        return float(values["load"] if "load" in values else values["ring"] * constant)

    def _strain(self, row: DataRow) -> float:
        values, layout = row.values, self.layout
        if "axial_strain" in values:
            return float(values["axial_strain"] / 100)
        if "displacement" in values:
            if height := layout.options.settings.get("height_mm", values.get("height")):
                return float(100 * values["displacement"] / height / 100)
            cause = "a shortening needs the specimen's height"
            raise ask_for_settings(layout.cells.title, cause, "height_mm")
        words = "No shortening is given, so the area is not corrected and the strength is too high"
        self.doubts.append(Doubt("no_area_correction", words))
        return 0

    def test_fields(self, rows: list[DataRow]) -> dict[str, Any]:
        fields: dict[str, Any] = {}
        for row in rows:
            for key, value in row.fields(*_OF_TEST).items():
                key = "reported_phi_deg" if key == "phi_deg" else key
                if fields.setdefault(key, value) != value:
                    self.remarks.append(f"line {row.line} has another {key}; the first is kept")
        return fields

    def specimen(self, row: DataRow) -> Specimen:
        """Make a specimen, working out cell, pore and deviator from the stresses that are given."""
        layout, values = self.layout, row.values
        for quantity in ("cell", "back", "pore", "normal"):
            if (setting := layout.options.settings.get(f"{quantity}_kpa")) is not None:
                values[quantity] = setting
        if {"mean_effective", "deviator"} <= values.keys():
            self._use_mean(row)
        self._derive_pressures(row)
        self._derive_deviator(row)
        remark = f"line {row.line} has no {{}}, so its specimen is incomplete"
        if layout.has(*STRENGTHS) and not values.keys() & {"deviator", "shear", "residual"}:
            self.remarks.append(remark.format("strength"))
        elif layout.has("cell", "normal") and not values.keys() & {"cell", "normal"}:
            self.remarks.append(remark.format("confining stress"))
        return Specimen(**row.fields(*_OF_SPECIMEN))

    def _use_mean(self, row: DataRow) -> None:
        mean, q = row.values["mean_effective"], row.values["deviator"]
        sigma3 = row.values.get("sigma3_effective", row.values.get("cell"))
        if sigma3 is not None and abs(mean - q - sigma3) <= 0.01 * mean:
            raise self.layout.half_deviator()
        if _may_use_mean(self.layout):
            self._derive(row, "sigma3_effective", mean - q / 3)

    def _derive_pressures(self, row: DataRow) -> None:
        values = row.values
        if "consolidation" in values and "cell" in values:
            self._derive(row, "back", values["cell"] - values["consolidation"])
        elif "consolidation" in values:
            self._derive(row, "cell", values["consolidation"] + values.get("back", 0))
        if "excess_pore" in values:
            self._derive(row, "pore", values["excess_pore"] + values.get("back", 0))
        if "sigma3_effective" in values and "cell" in values:
            self._derive(row, "pore", values["cell"] - values["sigma3_effective"])
        elif "sigma3_effective" in values:
            pore = values.get("pore", values.get("back", 0))
            self._derive(row, "cell", values["sigma3_effective"] + pore)

    def _derive_deviator(self, row: DataRow) -> None:
        values = row.values
        if "sigma1" in values and ("cell" in values or self.test_type == "ucs"):
            self._derive(row, "deviator", values["sigma1"] - values.get("cell", 0))
        pore_known = self.test_type == "cd" or "pore" in values
        if "sigma1_effective" in values and "cell" in values and pore_known:
            pore = values.get("pore", values.get("back", 0))
            self._derive(row, "deviator", values["sigma1_effective"] - values["cell"] + pore)

    def _derive(self, row: DataRow, quantity: str, value: float) -> None:
        """Fill in a stress, or check it against the one that the row gives."""
        given = row.values.setdefault(quantity, float(plain(value)))
        if quantity == "deviator" and value > 0 and abs(2 * given - value) <= 0.02 * value:
            raise self.layout.half_deviator()
        if abs(given - value) > max(1.5, 0.02 * abs(value)):
            message = (
                f"In line {row.line}, {quantity} is {plain(given, 5)} kPa, which is kept, but the "
                f"other columns give {plain(value, 5)}"
            )
            self.doubts.append(Doubt("columns_disagree", message))
