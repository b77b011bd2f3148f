"""Records from a table: failure points, plane angles, correlation samples or raw readings."""

from collections import Counter, defaultdict
from itertools import pairwise
from pathlib import PurePath
from statistics import median
from typing import Any

from msgspec.structs import replace

from geophi_tui.exchange.batch import Batch, Options, Progress, fingerprint
from geophi_tui.exchange.layout import Layout
from geophi_tui.exchange.values import Values, check_columns, read_values, unclear
from geophi_tui.exchange.vocabulary import (
    FIELDS,
    is_plain_p,
    is_unexplained_stress,
    test_type_named,
)
from geophi_tui.project.errors import InputError
from geophi_tui.project.numbers import plain
from geophi_tui.project.readings import COLUMNS, Readings, format_row
from geophi_tui.project.records import Sample, ShearTest, Specimen
from geophi_tui.project.records.shear import TestType

_TRAVEL = ("axial_strain", "displacement", "dial")
_STRENGTH = ("deviator", "sigma1", "sigma1_effective", "shear", "residual")
_OF_TEST = ("location", "soil", "depth", "series", "content", "c", "phi")
_OF_SPECIMEN = (
    *("cell", "back", "pore", "deviator", "normal", "shear", "residual"),
    *("plane", "diameter", "height", "excluded"),
)
_DERIVING = ("sigma1", "sigma1_effective", "sigma3_effective", "excess_pore")
_TYPE_FLAG = "--type cd, cu, uu, ucs or shear_box"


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
    elif _holds_readings(layout, rows):
        used = _readings(layout, rows, options, batch)
    else:
        used = _failure_points(layout, rows, options, batch)
    for column in layout.columns:
        if column.examples and column.quantity not in (*used, "specimen"):
            batch.skipped.append(f"{column.name}, which is not used")
    return batch


def _require(layout: Layout, label: str, *quantities: str) -> None:
    if not layout.has(*quantities):
        raise unclear(
            layout, f"no column holds the {label}", f"--column NUMBER={quantities[0]}:UNIT"
        )


def _checked(layout: Layout, row: Values, quantity: str, value: Any) -> Any:
    """A cell's value as its field takes it, or an error that names the cell."""
    spec, column = FIELDS[quantity], layout.column(quantity)
    try:
        if isinstance(value, str):
            return spec.parse(value)
        if problem := spec.problem(value):
            raise InputError(f"{spec.label.lower()} {problem}")
    except InputError as error:
        where = f", {column.name}" if column else ""
        raise InputError(f"{layout.cells.place(row.line)}{where}: {error}") from error
    return value


def _fields(layout: Layout, row: Values, quantities: tuple[str, ...]) -> dict[str, Any]:
    cells = row.cells
    return {FIELDS[q].key: _checked(layout, row, q, cells[q]) for q in quantities if q in cells}


def _samples(layout: Layout, rows: list[Values], batch: Batch) -> tuple[str, ...]:
    _require(layout, "friction angle", "phi")
    seen: Counter[str] = Counter()
    for number, row in enumerate(rows, 1):
        name = row.cells.get("test") or row.cells.get("specimen") or ""
        if "phi" not in row.cells or "sbc" not in row.cells:
            batch.skipped.append(f"line {row.line}: no φ or no SBC")
            continue
        values = _fields(layout, row, ("phi", "sbc", "use"))
        content = fingerprint(name, row.cells["phi"], row.cells["sbc"])
        seen[content] += 1
        key = fingerprint(content, seen[content])
        batch.samples.append(
            Sample(name or str(number), source=batch.source, source_key=key, **values)
        )
    return ("test", "phi", "sbc", "use")


def _type(
    layout: Layout, row: Values, options: Options, default: TestType | None = None
) -> TestType:
    if text := row.cells.get("type"):
        try:
            named = test_type_named(text)
        except InputError as error:
            raise InputError(f"{layout.cells.place(row.line)}: {error}") from error
        if named and options.type and named != options.type:
            raise InputError(f"{layout.cells.place(row.line)}: is {text}, not {options.type}")
        if named:
            return named
    if layout.has("normal", "shear", "vertical") and not layout.has("cell", "deviator", "sigma1"):
        default = "shear_box"
    if chosen := options.type or default:
        return chosen
    raise unclear(layout, "it does not say what type of test this is", _TYPE_FLAG)


def _series(rows: list[Values], *quantities: str) -> list[float]:
    found = ([row.cells[q] for row in rows if q in row.cells] for q in quantities)
    return next(filter(None, found), [])


def _holds_readings(layout: Layout, rows: list[Values]) -> bool:
    """Readings creep along under a steady confinement; failure points step from one to the next."""
    columns = [column for column in layout.columns if column.quantity in _TRAVEL]
    if not any("fail" not in c.title.lower() and "peak" not in c.title.lower() for c in columns):
        if len(rows) > 12 and not layout.has("test", "location", "sbc", "specimen", "plane", "phi"):
            # A long run of numbers at one pressure is a log that lacks its strain, not 12 tests.
            confining = _series(rows, "cell", "normal") or [1]
            if max(confining) - min(confining) <= 0.02 * abs(max(confining)):
                _require(layout, "displacement or axial strain", "displacement")
        return False
    if not layout.has(*_STRENGTH):
        return True
    names = {row.cells.get(q) for row in rows for q in ("test", "specimen", "location")} - {None}
    travel, confining = _series(rows, *_TRAVEL), _series(rows, "cell", "normal")
    steps = [abs(b - a) for a, b in pairwise(confining)]
    steady = not steps or median(steps) <= 0.02 * max(map(abs, confining))
    from_rest = len(travel) > 1 and abs(travel[0]) <= 0.25 * max(map(abs, travel))
    return (
        steady
        and (from_rest or len(travel) > 6)
        and (len(names) <= len(rows) / 2 or travel[0] == 0)
    )


def _settle_p(layout: Layout, rows: list[Values], test_type: TestType, batch: Batch) -> None:
    """A plain p is total if, less q/3, it stays put while the pore pressure moves."""
    column = layout.column("mean_effective")
    if column is None or column.chosen or not is_plain_p(column.header) or layout.has("cell"):
        return
    radial = [
        r.cells["mean_effective"] - r.cells.get("deviator", 0) / 3
        for r in rows
        if "mean_effective" in r.cells
    ]
    if test_type == "cd" and any(_series(rows, "pore", "back")[:1]):
        flags = f"--column {column.index + 1}=mean_effective, or =mean_total"
        raise unclear(layout, f"{column.name} could be total or effective", flags)
    if test_type != "cd" and max(radial) - min(radial) <= 0.02 * max(map(abs, radial)):
        column.quantity = "mean_total"
        for row in rows:
            if "mean_effective" in row.cells:
                row.cells["mean_total"] = row.cells.pop("mean_effective")
    batch.remarks.append(f"p is read as {FIELDS[column.quantity or ''].label.lower()}")


def _readings(
    layout: Layout, rows: list[Values], options: Options, batch: Batch
) -> tuple[str, ...]:
    test_type = _type(layout, rows[0], options)
    _settle_p(layout, rows, test_type, batch)
    names = {row.cells["test"] for row in rows if "test" in row.cells}
    travel = [abs(value) for value in _series(rows, *_TRAVEL)]
    confining = _series(rows, "cell", "normal") or [0]
    restarts = (
        any(b < 0.1 * a and a > 0.5 * max(travel) for a, b in pairwise(travel[:-1]))
        if max(confining) - min(confining) > 0.1 * abs(max(confining))
        else False
    )
    numbered = {row.cells["specimen"] for row in rows if "specimen" in row.cells}
    if restarts or 1 < len(names) < len(rows) or 1 < len(numbered) < len(rows):
        raise InputError(
            f"{layout.cells.title}: holds several specimens or stages; give one file a specimen"
        )
    counts = Counter(quantity for row in rows for quantity in row.cells)
    once: tuple[str, ...] = ("back", "diameter", "height", "plane")
    once += tuple(q for q in ("cell", "normal") if counts[q] == 1)
    logged = [q for q in counts if FIELDS[q].key in COLUMNS and q not in once]
    logged.sort(key=lambda quantity: list(COLUMNS).index(FIELDS[quantity].key))
    lines = [format_row(map(row.cells.get, logged)) for row in rows]
    text = Readings(
        tuple(FIELDS[q].key for q in logged), tuple(line for line in lines if line.strip(","))
    ).text
    first = Values(rows[0].line, {q: _series(rows, q)[0] for q in counts if q not in logged})
    values = _fields(layout, first, once)
    specimen = Specimen(readings=text, source=batch.source, source_key=fingerprint(text), **values)
    name = names.pop() if len(names) == 1 else PurePath(batch.source).stem
    batch.logged = ShearTest(
        name, test_type, specimen=(specimen,), **_fields(layout, first, _OF_TEST[:3])
    )
    return ("test", "type", *logged, *once, *_OF_TEST[:3])


def _grouped(
    layout: Layout, rows: list[Values], options: Options
) -> dict[tuple[str, str], list[Values]]:
    """Rows by location and test. A name, location or depth holds until the next one."""
    groups: dict[tuple[str, str], list[Values]] = defaultdict(list)
    name = location = ""
    for row in rows:
        location = row.cells.get("location", location)
        if layout.has("test"):
            name = row.cells.get("test", name)
        elif "depth" in row.cells:
            name = f"{location or 'depth'}-{row.cells['depth']:.2f}"
        elif not layout.has("depth"):
            name = location
        if location:
            row.cells["location"] = location
        if set(row.cells) - {"test", "location"}:
            groups[location, name].append(row)
    if options.test and len(groups) > 1:
        if any(len(group) > 1 for group in groups.values()):
            raise InputError(
                f"{layout.cells.title}: names {len(groups)} tests, not just {options.test}"
            )
        return {("", options.test): [group[0] for group in groups.values()]}
    return groups


def _failure_points(
    layout: Layout, rows: list[Values], options: Options, batch: Batch
) -> tuple[str, ...]:
    angles_only = layout.has("plane", "phi") and not layout.has(*_STRENGTH, "cell", "normal")
    for column in layout.columns:
        if (
            column.quantity is None
            and column.examples
            and not options.columns
            and is_unexplained_stress(column.header)
        ):
            flags = f"--column {column.index + 1}=QUANTITY, or --column {column.index + 1}=skip"
            raise unclear(layout, f"{column.name} is a stress that is not known", flags)
    groups = _grouped(layout, rows, options)
    if angles_only and not layout.has("test", "location", "depth") and not options.test:
        groups = {
            ("", f"{PurePath(batch.source).stem}-{n}"): [row] for n, row in enumerate(rows, 1)
        }
    if not angles_only and 1 < len(groups) == len(rows) and not layout.has("location", "depth"):
        batch.remarks.append("each row has its own name, so each is a test; --test ID joins them")
    series = ""
    for (_, name), group in groups.items():
        test_type = _type(layout, group[0], options, "cd" if angles_only else None)
        values = _test_fields(layout, group, name, batch)
        series = values.setdefault("series", series)
        if not angles_only:
            _require_stresses(layout, test_type, options)
        specimens = tuple(_specimen(layout, row, test_type, batch) for row in group)
        if angles_only and len(specimens) == 1:
            only = specimens[0]
            values |= {key: getattr(only, key) for key in ("plane_deg", "diameter_mm", "height_mm")}
            specimens = ()
        test = ShearTest(options.test or name, test_type, specimen=specimens, **values)
        key = fingerprint(test)
        marked = (
            tuple(replace(s, source_key=f"{key}-{n}") for n, s in enumerate(specimens, 1))
            if options.test
            else specimens
        )
        test = replace(
            test,
            id=test.id or PurePath(batch.source).stem,
            source=batch.source,
            source_key=key,
            specimen=marked,
        )
        (batch.angles if angles_only else batch.tests).append(test)
    if angles_only and not options.type and not layout.has("type"):
        batch.remarks.append(
            "no type is given, so new tests are CD; it does not bear on the angles"
        )
    return ("test", "type", *_OF_TEST, *_OF_SPECIMEN, *_DERIVING)


def _test_fields(layout: Layout, group: list[Values], name: str, batch: Batch) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for row in group:
        for key, value in _fields(layout, row, _OF_TEST).items():
            key = "reported_phi_deg" if key == "phi_deg" else key
            if values.setdefault(key, value) != value:
                batch.remarks.append(
                    f"{name}: line {row.line} has another {key}; the first is kept"
                )
    return values


def _require_stresses(layout: Layout, test_type: TestType, options: Options) -> None:
    if test_type == "shear_box":
        _require(layout, "shear stress", "shear", "residual")
    else:
        _require(layout, "deviator stress", "deviator", "sigma1", "sigma1_effective")
    if test_type == "shear_box" and "normal_kpa" not in options.settings:
        _require(layout, "normal stress", "normal")
    elif test_type in ("cd", "cu") and "cell_kpa" not in options.settings:
        effective = test_type == "cd" or layout.has("pore", "excess_pore")
        _require(layout, "cell pressure", "cell", *(["sigma3_effective"] if effective else []))


def _specimen(layout: Layout, row: Values, test_type: TestType, batch: Batch) -> Specimen:
    """Fill in cell, pore and deviator from whichever stresses the table gives in their place."""
    cells = dict(row.cells)

    def derive(quantity: str, value: float) -> None:
        given = cells.setdefault(quantity, float(plain(value)))
        if abs(given - value) > max(1.5, 0.02 * abs(value)):
            batch.remarks.append(
                f"line {row.line}: {quantity} is {plain(given, 5)} kPa, which is kept, but the "
                f"other columns give {plain(value, 5)}"
            )

    if "excess_pore" in cells:
        derive("pore", cells["excess_pore"] + cells.get("back", 0))
    if (effective := cells.get("sigma3_effective")) is not None:
        if "cell" in cells:
            derive("pore", cells["cell"] - effective)
        else:
            derive("cell", effective + cells.get("pore", cells.get("back", 0)))
    if "sigma1" in cells and ("cell" in cells or test_type == "ucs"):
        derive("deviator", cells["sigma1"] - cells.get("cell", 0))
    if "sigma1_effective" in cells and "cell" in cells and (test_type == "cd" or "pore" in cells):
        pore = cells.get("pore", cells.get("back", 0))
        derive("deviator", cells["sigma1_effective"] - cells["cell"] + pore)
    needed = ("normal", "shear") if test_type == "shear_box" else ("cell", "deviator")
    if missing := [
        q for q in needed if q not in cells and layout.has(q, "sigma1" if q == "deviator" else q)
    ]:
        batch.remarks.append(
            f"line {row.line} has no {missing[0]} value; its specimen is incomplete"
        )
    return Specimen(**_fields(layout, Values(row.line, cells), _OF_SPECIMEN))
