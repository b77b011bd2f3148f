"""The account of a shear test."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from geophi_tui.analysis.shear.envelopes import why_envelope_is_poor
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.analysis.shear.specimen import SpecimenResult
from geophi_tui.mechanics.envelope import Envelope, Strength
from geophi_tui.plots.tests import plots_of_test
from geophi_tui.project.readings import COLUMNS, split_readings
from geophi_tui.project.records import ShearTest
from geophi_tui.project.records.apparatus import Apparatus
from geophi_tui.project.records.shear import TEST_TYPES
from geophi_tui.report.accounts import corrections, methods
from geophi_tui.report.blocks import (
    Account,
    Block,
    Column,
    Heading,
    Measure,
    MethodNote,
    Page,
    Pairs,
    Table,
    Text,
    inputs_of,
    measured_table,
    table_of,
)
from geophi_tui.text.display import NONE, Display, counted, fixed
from geophi_tui.text.numbers import as_typed, plain
from geophi_tui.text.units import Kind, shown_unit

if TYPE_CHECKING:
    from geophi_tui.analysis.shear.readings.reduction import Curve
    from geophi_tui.mechanics.arrays import Array

SpecimenMeasure = Measure[SpecimenResult]
STRESS, ANGLE, NUMBER = Kind.STRESS, Kind.ANGLE, Kind.NUMBER
_CODES_OF_POOR_FIT = ("poorly_determined", "c_assumed_zero")
STRESSES_ON_FIXED_PLANE: list[SpecimenMeasure] = [
    Measure("σ'", STRESS, lambda s: s.effective),
    Measure("τ peak", STRESS, lambda s: s.strength),
    Measure("τ residual", STRESS, lambda s: s.residual and s.residual[1]),
]


def title_of(test: ShearTest, display: Display) -> str:
    depth = "" if test.depth_m is None else display.length(test.depth_m)
    place = f"{test.location} {depth}".strip()
    return ", ".join(filter(None, (test.id, TEST_TYPES[test.type], place)))


def strength_text(strength: Strength, display: Display, prime: str = "'") -> str:
    c, phi = display.stress(strength.c_kpa), display.angle(strength.phi_deg)
    return f"c{prime} {c}  φ{prime} {phi}"


def _tested_range(envelope: Envelope, display: Display) -> str:
    low, high = envelope.stress_range_kpa
    if low == high:
        return display.stress(high)
    return f"{display.number(low, STRESS)} to {display.stress(high)}"


def _interval(bounds: tuple[float, float] | None, kind: Kind, display: Display) -> str:
    if bounds is None:
        return NONE
    if kind is ANGLE and bounds == (-90, 90):
        return "unbounded"
    return f"{display.number(bounds[0], kind)} to {display.quantity(bounds[1], kind)}"


def reported_text(test: ShearTest, display: Display) -> str:
    unit = shown_unit(STRESS, display.system)
    stresses = (("su", test.reported_su_kpa), ("c", test.reported_c_kpa))
    parts = [f"{name} {as_typed(v, unit)} {unit.symbol}" for name, v in stresses if v is not None]
    if test.reported_phi_deg is not None:
        parts.append(f"φ {plain(test.reported_phi_deg)}°")
    return "  ".join(parts)


def _main_strength(result: ShearResult, envelope: Envelope, display: Display) -> str:
    if result.effective:
        return strength_text(envelope, display)
    return f"Total: {strength_text(envelope, display, '')}"


def _doubtful_headline(result: ShearResult, display: Display) -> str:
    """Return the headline of a poorly determined result, or "" for any other."""
    if not result.poorly_determined:
        return ""
    main = result.effective or result.total
    if main and not result.rough:
        return f"{_main_strength(result, main, display)}  (poorly determined)"
    if result.su_kpa is not None:
        return f"Poorly determined: su about {display.stress(result.su_kpa, -1)}"
    assert main is not None
    c, phi = display.stress(main.c_kpa, -1), display.angle(main.phi_deg, -1)
    if result.effective:
        return f"Poorly determined: c' about {c}, φ' about {phi}"
    return f"Poorly determined: total c about {c}, φ about {phi}"


def _answer(result: ShearResult, display: Display) -> list[Block]:
    lines: list[Block] = []
    if result.su_kpa is not None:
        qu = f"  qu {display.stress(2 * result.su_kpa)}" if result.record.type == "ucs" else ""
        lines.append(Text(f"su {display.stress(result.su_kpa)}{qu}", "key"))
    elif main := result.effective or result.total:
        lines.append(Text(_main_strength(result, main, display), "key"))
        if main.phi_ci95_deg:
            lines.append(Text(f"95 % range of φ: {_interval(main.phi_ci95_deg, ANGLE, display)}"))
    if headline := _doubtful_headline(result, display):
        lines[0] = Text(headline, "warning")
    return lines


def failure_criteria(result: ShearResult) -> str:
    return ", ".join(dict.fromkeys(s.failure.criterion for s in result.used if s.failure))


def _basis_of_answer(result: ShearResult, display: Display) -> Iterator[str]:
    if result.su_kpa is not None:
        yield f"mean of {counted(len(result.su_values), 'specimen')}"
        if result.total:
            yield f"apparent {strength_text(result.total, display, '')}"
        if result.from_plane:
            yield f"from the plane (less safe) {strength_text(result.from_plane, display, '')}"
    elif main := result.effective or result.total:
        stress = result.apparatus.confining_symbol if result.effective else "σ3"
        yield f"{counted(main.n, 'specimen')}, {stress} {_tested_range(main, display)}"
        if result.apparatus.is_taken_as_drained:
            yield "taken as drained"
        if criteria := failure_criteria(result):
            yield f"at {criteria}"


def _details(result: ShearResult, display: Display) -> Iterator[str]:
    if result.poorly_determined and not any(n.code in _CODES_OF_POOR_FIT for n in result.warnings):
        yield result.poorly_determined
    yield from _basis_of_answer(result, display)
    if excluded := [str(s.number) for s in result.specimens if s.record.excluded]:
        yield f"excluded: {', '.join(excluded[:12])}{'…' if len(excluded) > 12 else ''}"


def _summary(result: ShearResult, display: Display) -> list[Block]:
    lines = _answer(result, display)
    if reported := reported_text(result.record, display):
        lines.insert(1, Text(f"Reported: {reported}", "" if lines else "key"))
    if result.residual:
        doubt = " (poorly determined)" if why_envelope_is_poor(result.residual) else ""
        lines.append(Text(f"Residual: {strength_text(result.residual, display)}{doubt}"))
    if result.effective and result.total:
        lines.append(Text(f"Total: {strength_text(result.total, display, '')}"))
    if details := "; ".join(_details(result, display)):
        lines.append(Text(details, "dim"))
    if plane := result.plane:
        angle, phi = display.angle(plane.plane_deg), display.angle(plane.phi_plane_deg)
        lines.append(Text(f"Failure plane {angle} gives φ {phi}", "dim"))
    return lines + [Text(line, "dim") for line in result.record.notes.splitlines()[:1]]


def _plus(stress: float | None, specimen: SpecimenResult, share: float) -> float | None:
    """Return a stress plus a share of the specimen's deviator stress, if both are known."""
    return None if stress is None or not specimen.strength else stress + share * specimen.strength


def cell_pressure(specimen: SpecimenResult) -> float | None:
    return None if specimen.total is None else specimen.total + specimen.back


def specimen_measures(result: ShearResult) -> list[SpecimenMeasure]:
    """List what is worked out from each specimen's stresses, the most useful first."""

    def stress_ratio(s: SpecimenResult) -> float | None:
        return s.strength / s.effective if s.strength and s.effective else None

    if result.apparatus.has_fixed_plane:
        return [Measure("τ/σ'", NUMBER, stress_ratio)]
    if result.undrained:
        return [
            Measure("su", STRESS, lambda s: _plus(0, s, 0.5)),
            Measure("σ1", STRESS, lambda s: _plus(s.total, s, 1)),
        ]
    measures: list[SpecimenMeasure] = [Measure("σ3'", STRESS, lambda s: s.effective)]
    if result.record.type == "cu":
        measures.append(Measure("Af", NUMBER, lambda s: s.af, -1))
    return [*measures, Measure("σ1'", STRESS, lambda s: _plus(s.effective, s, 1))]


def specimen_table(
    specimens: Iterable[SpecimenResult], measures: Sequence[SpecimenMeasure], display: Display
) -> Table:
    rows = ((f"{s.number} excluded" if s.record.excluded else str(s.number), s) for s in specimens)
    return measured_table("#", rows, measures, display)


def _stresses(result: ShearResult) -> list[SpecimenMeasure]:
    if result.apparatus.has_fixed_plane:
        return [*STRESSES_ON_FIXED_PLANE, *specimen_measures(result)]
    measures: list[SpecimenMeasure] = [Measure("q", STRESS, lambda s: s.strength)]
    if result.record.type != "cd":
        measures.append(Measure("σ3", STRESS, lambda s: s.total))
    measures += specimen_measures(result)
    if not result.undrained:
        measures.append(Measure("s'", STRESS, lambda s: _plus(s.effective, s, 0.5), 1))
        measures.append(Measure("t", STRESS, lambda s: _plus(0, s, 0.5), 1))
    measures.append(Measure("σn", STRESS, lambda s: (pair := result.on_plane(s)) and pair[0]))
    measures.append(Measure("τ", STRESS, lambda s: (pair := result.on_plane(s)) and pair[1]))
    return measures


def _working(result: ShearResult, display: Display) -> list[Block]:
    blocks: list[Block] = [specimen_table(result.specimens, _stresses(result), display)]
    states = specimen_table(result.specimens, state_measures(), display)
    if len(states.columns) > 1:
        blocks.append(states)
    first = result.apparatus.envelope_name
    named = {first: result.effective, "total": result.total, "residual": result.residual}
    if envelopes := {name: envelope for name, envelope in named.items() if envelope}:
        blocks.append(envelope_table(envelopes, display))
    if (predicted := result.predicted_plane_deg) is not None:
        blocks.append(Pairs([("Predicted plane, 45 + φ'/2", display.angle(predicted))]))
    if with_typed_load := [s for s in result.specimens if s.typed_loading]:
        blocks.append(specimen_table(with_typed_load, corrections.MEASURES, display))
        blocks.append(Text(corrections.in_words(result, display), "dim"))
    return blocks + _readings(result, display)


def envelope_table(envelopes: dict[str, Envelope], display: Display) -> Table:
    described = [
        {
            "Specimens": f"{e.n}{', through origin' if e.through_origin else ''}",
            "Tested range": _tested_range(e, display),
            "Intercept a": display.stress(e.line.intercept, 2),
            "Slope b": fixed(e.line.slope, 5),
            "c": display.stress(e.c_kpa, 1),
            "  95 %": _interval(e.c_ci95_kpa, STRESS, display),
            "φ": display.angle(e.phi_deg, 1),
            "  95 % ": _interval(e.phi_ci95_deg, ANGLE, display),  # The space makes a new key.
        }
        for e in envelopes.values()
    ]
    columns = [Column("Envelope", left=True), *map(Column, envelopes)]
    return Table(columns, [[name, *(each[name] for each in described)] for name in described[0]])


def at_failure(
    column: Callable[["Curve"], "Array | None"], scale: float = 1
) -> Callable[[SpecimenResult], float | None]:
    """Return a function that reads a column of a specimen's curve at its point of failure."""

    def value(specimen: SpecimenResult) -> float | None:
        values = column(specimen.curve) if specimen.curve else None
        if values is None or specimen.failure is None:
            return None
        return scale * specimen.failure.point.of(values)

    return value


def state_measures() -> list[SpecimenMeasure]:
    return [
        Measure("w", Kind.PERCENT, lambda s: s.state.water_content_pct),
        Measure("ρ", Kind.DENSITY, lambda s: s.state.bulk_density_mg_m3),
        Measure("ρd", Kind.DENSITY, lambda s: s.state.dry_density_mg_m3),
        Measure("e", NUMBER, lambda s: s.state.void_ratio),
        Measure("S", Kind.PERCENT, lambda s: s.state.saturation_pct, -1),
    ]


def _reading_measures(apparatus: Apparatus) -> list[SpecimenMeasure]:
    kind, scale = apparatus.travel_kind, apparatus.travel_scale
    return [
        Measure(apparatus.travel_symbol, kind, at_failure(lambda c: c.travel, scale), 1),
        Measure(apparatus.volume_symbol, kind, at_failure(lambda c: c.volume, scale), 1),
        Measure("load", Kind.LOAD, at_failure(lambda c: c.load)),
        Measure("A mm²", NUMBER, at_failure(lambda c: c.area), -2),
        *(Measure(key, STRESS, partial(corrections.amount, key), 1) for key in corrections.LABELS),
        Measure(apparatus.strength_symbol, STRESS, lambda s: s.strength, 1),
        Measure("Δu", STRESS, at_failure(lambda c: c.excess_pore)),
        Measure("E50", Kind.MODULUS, lambda s: s.failure and s.failure.e50_kpa),
        Measure("ψ", ANGLE, lambda s: s.failure and s.failure.dilation_deg),
    ]


def _how_it_was_read(specimen: SpecimenResult) -> str:
    curve, failure = specimen.curve, specimen.failure
    assert curve and failure
    row = int(curve.columns.rows[int(failure.point.position)])
    readings = split_readings(specimen.record.readings)
    raw = ", ".join(
        f"{COLUMNS[key].label.lower()} {cell} {COLUMNS[key].unit(None).symbol}".strip()
        for key, cell in zip(readings.keys, readings.cells(row), strict=False)
        if cell and key in COLUMNS
    )
    where = "just after" if failure.point.position % 1 else "at"
    parts = [f"{failure.criterion}, {where} reading {row + 1} of {len(readings.lines)} ({raw})"]
    parts += curve.conventions
    if curve.columns.unused:
        parts.append(f"not needed: {', '.join(COLUMNS[k].label for k in curve.columns.unused)}")
    return "; ".join(parts)


def _readings(result: ShearResult, display: Display) -> list[Block]:
    specimens = [s for s in result.specimens if s.curve and s.failure]
    if not specimens:
        return []
    table = specimen_table(specimens, _reading_measures(result.apparatus), display)
    blocks: list[Block] = [Heading("Readings at failure", 4), table]
    if any(s.corrections for s in specimens):
        blocks.append(Text("Each correction is what it adds to load over initial area.", "dim"))
    return [*blocks, Pairs([(f"Specimen {s.number}", _how_it_was_read(s)) for s in specimens])]


def methods_of_test(result: ShearResult) -> list[MethodNote]:
    specimens, apparatus = result.record.specimen, result.apparatus
    envelope = methods.SHEAR_BOX if apparatus.has_fixed_plane else methods.TRIAXIAL
    used = [methods.UNDRAINED if result.undrained else envelope]
    if any(s.readings for s in specimens):
        used.append(methods.READINGS if apparatus.measures_strain else methods.BOX_READINGS)
    if any(s.load_n or s.ring_div or s.mass_g or s.tin_dry_g for s in specimens):
        used.append(methods.SHEET)
    return used


def account_of_test(result: ShearResult, display: Display) -> Account:
    test = result.record
    return Account(
        title=title_of(test, display),
        summary=_summary(result, display),
        findings=result,
        display=display,
        inputs=lambda: [inputs_of(test, display), table_of(test.specimen, display, numbered=True)],
        pages=[Page("Working", partial(_working, result, display))] if result.used else [],
        plots=plots_of_test(result, display),
        method=methods_of_test(result),
        gist=_doubtful_headline(result, display),
    )
