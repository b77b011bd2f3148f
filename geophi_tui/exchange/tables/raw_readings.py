"""Making specimens from a table of raw readings."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePath
from typing import NamedTuple

from msgspec.structs import replace

from geophi_tui.exchange.batch import Batch, fingerprint
from geophi_tui.exchange.questions import one_of
from geophi_tui.exchange.tables.data_row import DataRow, series_of, travel_of
from geophi_tui.exchange.tables.layout import TableLayout
from geophi_tui.exchange.tables.specimen_blocks import split_into_specimens
from geophi_tui.exchange.tables.vocabulary import CONFINING, FIELDS, LOADS, label_of
from geophi_tui.project.readings import COLUMNS, Readings, format_row
from geophi_tui.project.records import ShearTest, Specimen
from geophi_tui.project.records.apparatus import apparatus_of
from geophi_tui.project.records.shear import UNDRAINED, TestType
from geophi_tui.text.display import first_few
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import plain

NOT_SHEARED = 0.08
"""A stage whose load stays under this share of another's is consolidation or saturation."""

_OF_TEST = ("location", "soil", "depth", "ring_constant", "dial_constant")
_OF_SPECIMEN = ("back", "diameter", "height", "side", "plane", "water_content", "bulk_density")
_USUAL_LIMIT_PCT = 15


class _Stage(NamedTuple):
    """A specimen, with the values that hold for all its rows."""

    specimen: Specimen
    constants: DataRow


def read_readings(layout: TableLayout, rows: list[DataRow], batch: Batch) -> list[str]:
    """Add the readings to the batch as one test or several, and return the quantities used."""
    test_type = rows[0].test_type()
    rows = _without_faults(layout, rows, batch)
    _require_columns(layout, test_type)
    stages = _read_stages(layout, rows, test_type, batch)
    tests = [_test(group, test_type, batch) for group in _by_test(stages)]
    if any(stage.specimen.later_stage for stage in stages):
        batch.assume(f"it is read as {len(stages)} stages of one specimen, with one running strain")
        limit = _strain_limit(layout, rows)
        tests = [replace(test, strain_limit_pct=limit) for test in tests]
    elif len(stages) > 1:
        batch.decisions.append(f"it is read as {len(stages)} specimens, one under another")
    if len(tests) > 1:
        batch.tests += [replace(t, source=batch.source, source_key=fingerprint(t)) for t in tests]
    else:
        batch.readings_test = tests[0]
    logged = (quantity for quantity, spec in FIELDS.items() if spec.key in COLUMNS)
    return ["test", "type", "normal_force", *logged, *_OF_SPECIMEN, *_OF_TEST]


def _without_faults(layout: TableLayout, rows: list[DataRow], batch: Batch) -> list[DataRow]:
    """Drop bad and hidden readings. Many bad ones mean that a column is not understood."""
    faulty, hidden = [row for row in rows if row.fault], [row for row in rows if row.hidden]
    lone_error = len(faulty) == 1 and faulty[0].has_error_cell
    if len(faulty) > len(rows) / 10 and not lone_error:
        raise InputError(faulty[0].fault)
    batch.skipped += [row.fault for row in faulty]
    for why, dropped in (("bad", faulty), ("hidden", hidden)):
        if lines := first_few([row.line for row in dropped], 6):
            message = f"{why} readings of {batch.source} are left out: line {lines}"
            batch.doubt("readings_left_out", message)
    if not (kept := [row for row in rows if not row.fault and not row.hidden]):
        raise InputError(f"{layout.cells.title}: every reading is hidden")
    return kept


def _require_columns(layout: TableLayout, test_type: TestType) -> None:
    options, apparatus = layout.options, apparatus_of(test_type)
    principal = ["deviator", "sigma1", "sigma1_effective"]
    stresses = ["shear"] if apparatus.has_fixed_plane else principal
    layout.require("load or stress", *stresses, "load", "ring")
    key = apparatus.confining_key
    in_table = layout.has(*CONFINING, "sigma3_effective", "mean_effective", "mean_total")
    from_user = key in options.settings or options.specimen is not None
    if not (in_table or from_user or test_type in UNDRAINED):
        quantity = key.removesuffix("_kpa")
        layout.require(label_of(quantity), quantity, setting=key)


def _read_stages(
    layout: TableLayout, rows: list[DataRow], test_type: TestType, batch: Batch
) -> list[_Stage]:
    """Read each run of rows that is sheared. One whose travel carries on is a later stage."""
    runs = split_into_specimens(layout, rows)
    peaks = [max(map(abs, series_of(run, *LOADS)), default=0) for run in runs]
    quantities = [column.quantity for column in layout.columns]
    stages, last_travel = [], math.inf
    for run, peak in zip(runs, peaks, strict=True):
        if peak < NOT_SHEARED * max(peaks):
            lines = f"lines {run[0].line} to {run[-1].line}"
            batch.skipped.append(f"{lines}: this stage has no shearing")
            continue
        for column, quantity in zip(layout.columns, quantities, strict=True):
            column.quantity = quantity  # Reading the stage before may have changed it.
        travel = travel_of(run) or [0]
        later_stage = travel[0] >= 0.5 * last_travel > 0
        stages.append(_StageReader(layout, run, test_type, batch).read(later_stage))
        last_travel = max(travel)
    return stages


def _by_test(stages: list[_Stage]) -> list[list[_Stage]]:
    """Group the specimens. Names that each hold one specimen name the specimens, and not tests."""
    naming = ["location", "depth"]
    if len({stage.constants.values.get("test") for stage in stages}) < len(stages):
        naming.append("test")
    groups = defaultdict(list)
    for stage in stages:
        groups[tuple(map(stage.constants.values.get, naming))].append(stage)
    return list(groups.values())


def _test(stages: list[_Stage], test_type: TestType, batch: Batch) -> ShearTest:
    names = {stage.constants.values.get("test") for stage in stages} - {None}
    name = str(names.pop()) if len(names) == 1 else PurePath(batch.source).stem
    fields = stages[0].constants.fields(*_OF_TEST)
    return ShearTest(name, test_type, specimen=tuple(stage.specimen for stage in stages), **fields)


def _strain_limit(layout: TableLayout, rows: list[DataRow]) -> float | None:
    """Return a limit that takes in the last stages, if they lie beyond the usual one."""
    heights = series_of(rows, "height") or [math.inf]
    height = layout.options.settings.get("height_mm") or heights[0]
    shortening = (100 * d / height for d in series_of(rows, "displacement"))
    strains = series_of(rows, "axial_strain") or shortening
    reach = min(99, math.ceil(max(map(abs, strains), default=0) * 1.05))
    return reach if reach > _USUAL_LIMIT_PCT and not layout.has("normal", "normal_force") else None


def _is_steady(values: list[float]) -> bool:
    return not values or max(values) - min(values) <= 0.02 * max(map(abs, values))


@dataclass
class _StageReader:
    layout: TableLayout
    rows: list[DataRow]
    test_type: TestType
    batch: Batch

    def read(self, later_stage: bool) -> _Stage:
        self._refuse_half_q()
        self._settle_p()
        self._settle_sigma1()
        self._settle_consolidation()
        self._settle_steady_sigma3()
        layout, rows = self.layout, self.rows
        counts = Counter(quantity for row in rows for quantity in row.values)
        fixed = (*_OF_SPECIMEN, *(q for q in ("cell", "normal") if counts[q] == 1))
        logged = [q for q in counts if FIELDS[q].key in COLUMNS and q not in fixed]
        text = self._text_of(logged)
        constants = {q: series_of(rows, q)[0] for q in counts if q not in logged}
        first = DataRow(layout, rows[0].line, constants)
        fields = first.fields(*fixed)
        if (force := constants.get("normal_force")) is not None:
            fields["normal_kpa"] = first.stress_kpa(force, self.test_type)
        has_size = {*fields, *layout.options.settings} & {"side_mm", "diameter_mm"}
        if "area" in constants and not has_size and counts.keys() & {"load", "ring"}:
            fields |= self._size_from(constants["area"])
        fields |= {"source": self.batch.source, "source_key": fingerprint(text)}
        return _Stage(Specimen(readings=text, later_stage=later_stage, **fields), first)

    def _text_of(self, quantities: list[str]) -> str:
        ordered = sorted(quantities, key=lambda quantity: list(COLUMNS).index(FIELDS[quantity].key))
        lines = (format_row(map(row.values.get, ordered)) for row in self.rows)
        keys = tuple(FIELDS[quantity].key for quantity in ordered)
        return Readings(keys, tuple(line for line in lines if line.strip(","))).text

    def _size_from(self, area_m2: float) -> dict[str, float]:
        side = math.sqrt(1e6 * area_m2)
        if "side_mm" in apparatus_of(self.test_type).area_keys:
            return {"side_mm": round(side, 6)}
        return {"diameter_mm": round(2 * side / math.sqrt(math.pi), 6)}

    def _is_steady_less_q(self, quantity: str, share: float) -> bool:
        both = (r.values for r in self.rows if quantity in r.values and "deviator" in r.values)
        return _is_steady([values[quantity] - share * values["deviator"] for values in both])

    def _refuse_half_q(self) -> None:
        """Check that q is whole: σ1 - q and p - q/3 stay put under a steady cell pressure."""
        for quantity, whole, half in (("sigma1", 1, 2), ("mean_effective", 1 / 3, 1)):
            is_whole = self._is_steady_less_q(quantity, whole)
            if not is_whole and self._is_steady_less_q(quantity, half):
                raise self.layout.half_deviator()
        peak = max(self.rows, key=lambda row: abs(row.values.get("deviator", 0))).values
        for quantity, half in (("sigma1_effective", 2), ("mean_effective", 1)):
            if peak.get("deviator") and {quantity, "sigma3_effective"} <= peak.keys():
                share = (peak[quantity] - peak["sigma3_effective"]) / peak["deviator"]
                if abs(share - half) <= 0.02:
                    raise self.layout.half_deviator()

    def _rename(self, old: str, new: str, added: float = 0) -> None:
        if column := self.layout.column(old):
            column.quantity = new
        for row in self.rows:
            if old in row.values:
                row.values[new] = row.values.pop(old) + added

    def _settle_p(self) -> None:
        """Take a plain p as total if p - q/3 stays put while the pore pressure moves."""
        layout, column = self.layout, self.layout.column("mean_effective")
        if column is None or column.chosen or not column.heading.is_plain_p():
            return
        if layout.has("cell") and layout.has("pore", "excess_pore"):
            return  # Those two give σ3', and p is not needed.
        if self.test_type == "cd" and any(series_of(self.rows, "pore", "back")[:1]):
            blank = column.blank(one_of("mean_effective", "mean_total"))
            raise layout.ask(f"{column.name} could be total or effective", blank)
        if self.test_type != "cd" and self._is_steady_less_q("mean_effective", 1 / 3):
            self._rename("mean_effective", "mean_total")
        self.batch.assume(f"p is read as {label_of(column.quantity)}")

    def _settle_sigma1(self) -> None:
        """Turn σ1' into the deviator stress, by taking away σ3' however the table gives that."""
        if not self.layout.has("sigma1_effective") or self.layout.has("deviator", "sigma1"):
            return
        settings = {q: self.layout.options.settings.get(f"{q}_kpa") for q in ("cell", "back")}
        held = {quantity: value for quantity, value in settings.items() if value is not None}
        for quantity in ("cell", "back", "consolidation"):
            if values := series_of(self.rows, quantity):
                held[quantity] = values[0]
        for row in self.rows:
            major = row.values.pop("sigma1_effective", None)
            minor = _sigma3_effective(held | row.values, self.test_type)
            if major is not None and minor is not None:
                row.values["sigma1_effective"] = float(plain(major - minor))
        self._rename("sigma1_effective", "deviator")

    def _settle_consolidation(self) -> None:
        if not self.layout.has("consolidation") or self.layout.has("cell", "sigma3_effective"):
            return
        if len(stated := series_of(self.rows, "consolidation")) == 1:
            self._turn_into_cell("consolidation")
            self.batch.assume(f"σ3' is {stated[0]:g} kPa at the start of shear")
        else:
            self._rename("consolidation", "sigma3_effective")

    def _settle_steady_sigma3(self) -> None:
        """Take a σ3' that stays put while the pore pressure moves as the initial one."""
        sigma3 = series_of(self.rows, "sigma3_effective")
        pore = series_of(self.rows, "pore", "excess_pore")
        if sigma3 and pore and max(pore) - min(pore) > 0.1 * abs(sigma3[0]) and _is_steady(sigma3):
            fact = "the σ3' column does not follow the pore pressure"
            self.batch.doubt("column_guessed", f"{fact}, so it is taken as the initial one")
            if self.layout.has("cell"):
                self._rename("sigma3_effective", "consolidation")
            else:
                self._turn_into_cell("sigma3_effective")

    def _turn_into_cell(self, quantity: str) -> None:
        """Turn an initial effective stress into the cell pressure, by adding the back pressure."""
        back = series_of(self.rows, "back", "pore") or [0.0]
        self._rename(quantity, "cell", self.layout.options.settings.get("back_kpa", back[0]))


def _sigma3_effective(values: Mapping[str, float], test_type: TestType) -> float | None:
    if "sigma3_effective" in values:
        return values["sigma3_effective"]
    if "cell" in values and "pore" in values:
        return values["cell"] - values["pore"]
    start = values.get("consolidation")
    if "cell" in values:
        start = values["cell"] - values.get("back", 0)
    if start is None or not (test_type == "cd" or "excess_pore" in values):
        return None
    return start - values.get("excess_pore", 0)
