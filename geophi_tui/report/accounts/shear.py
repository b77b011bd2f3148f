"""The account of a shear test."""

from functools import partial

from geophi_tui.analysis.shear.envelopes import why_envelope_is_poor
from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.analysis.shear.specimen import SpecimenResult
from geophi_tui.mechanics.envelope import Envelope, Strength
from geophi_tui.plots.tests import plots_of_test
from geophi_tui.project.readings import COLUMNS, split_readings
from geophi_tui.project.records import ShearTest
from geophi_tui.project.records.shear import TEST_TYPES
from geophi_tui.report.accounts import corrections, methods
from geophi_tui.report.blocks import (
    Account,
    Block,
    Column,
    Heading,
    Measure,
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

STRESS, ANGLE, NUMBER = Kind.STRESS, Kind.ANGLE, Kind.NUMBER
_SAYING_WHY_ROUGH = ("poorly_determined", "c_assumed_zero")


def title_of(test: ShearTest, display: Display) -> str:
    depth = "" if test.depth_m is None else display.length(test.depth_m)
    place = f"{test.location} {depth}".strip()
    return ", ".join(filter(None, (test.id, TEST_TYPES[test.type], place)))


def strength_text(strength: Strength, display: Display, prime: str = "'") -> str:
    c, phi = display.stress(strength.c_kpa), display.angle(strength.phi_deg)
    return f"c{prime} {c}  φ{prime} {phi}"


def tested_range(envelope: Envelope, display: Display) -> str:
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


def _rough(result: ShearResult, display: Display) -> str:
    """The headline of a poorly determined result; blank for any other."""
    main, prime = result.effective or result.total, "'" if result.effective else ""
    if not result.poorly_determined:
        return ""
    if main and not result.rough:
        text = strength_text(main, display, prime)
        return f"{'' if prime else 'Total: '}{text}  (poorly determined)"
    if result.su_kpa is not None:
        values = f"su about {display.stress(result.su_kpa, -1)}"
    else:
        assert main is not None
        c, phi = display.stress(main.c_kpa, -1), display.angle(main.phi_deg, -1)
        values = f"{'' if prime else 'total '}c{prime} about {c}, φ{prime} about {phi}"
    return f"Poorly determined: {values}"


def _summary(result: ShearResult, display: Display) -> list[Block]:
    main, reported = result.effective or result.total, reported_text(result.record, display)
    lines: list[Block] = []
    details = []
    if result.su_kpa is not None:
        qu = f"  qu {display.stress(2 * result.su_kpa)}" if result.record.type == "ucs" else ""
        lines.append(Text(f"su {display.stress(result.su_kpa)}{qu}", "key"))
        details.append(f"mean of {counted(len(result.su_values), 'specimen')}")
        if result.total:
            details.append(f"apparent {strength_text(result.total, display, '')}")
        if result.from_plane:
            details.append(
                f"from the plane (less safe) {strength_text(result.from_plane, display, '')}"
            )
    elif main:
        text = strength_text(main, display, "'" if result.effective else "")
        lines.append(Text(text if result.effective else f"Total: {text}", "key"))
        if main.phi_ci95_deg:
            lines.append(Text(f"95 % range of φ: {_interval(main.phi_ci95_deg, ANGLE, display)}"))
        stress = "σ'" if result.apparatus.has_fixed_plane else "σ3'" if result.effective else "σ3"
        details.append(f"{counted(main.n, 'specimen')}, {stress} {tested_range(main, display)}")
        if result.apparatus.has_fixed_plane:
            details.append("taken as drained")
        if criteria := {s.failure.criterion: None for s in result.used if s.failure}:
            details.append(f"at {', '.join(criteria)}")
    if rough := _rough(result, display):
        lines[0] = Text(rough, "warning")
        if not any(note.code in _SAYING_WHY_ROUGH for note in result.warnings):
            details.insert(0, result.poorly_determined)
    if reported:
        lines.insert(1, Text(f"Reported: {reported}", "" if lines else "key"))
    if result.residual:
        loose = " (poorly determined)" if why_envelope_is_poor(result.residual) else ""
        lines.append(Text(f"Residual: {strength_text(result.residual, display)}{loose}"))
    if result.effective and result.total:
        lines.append(Text(f"Total: {strength_text(result.total, display, '')}"))
    if excluded := [str(s.number) for s in result.specimens if s.record.excluded]:
        details.append(f"excluded: {', '.join(excluded[:12])}{'…' if len(excluded) > 12 else ''}")
    if details:
        lines.append(Text("; ".join(details), "dim"))
    if result.plane:
        plane, phi = (
            display.angle(a) for a in (result.plane.plane_deg, result.plane.phi_plane_deg)
        )
        lines.append(Text(f"Failure plane {plane} gives φ {phi}", "dim"))
    return lines + [Text(line, "dim") for line in result.record.notes.splitlines()[:1]]


def _plus(stress: float | None, specimen: SpecimenResult, share: float) -> float | None:
    return None if stress is None or not specimen.strength else stress + share * specimen.strength


def specimen_measures(result: ShearResult) -> list[Measure]:
    """What follows from each specimen, the most useful first."""
    if result.apparatus.has_fixed_plane:
        return [
            Measure(
                "τ/σ'",
                NUMBER,
                lambda s: s.strength / s.effective if s.strength and s.effective else None,
            ),
        ]
    if result.undrained:
        return [
            Measure("su", STRESS, lambda s: _plus(0, s, 0.5)),
            Measure("σ1", STRESS, lambda s: _plus(s.total, s, 1)),
        ]
    return [
        Measure("σ3'", STRESS, lambda s: s.effective),
        *([Measure("Af", NUMBER, lambda s: s.af, -1)] if result.record.type == "cu" else []),
        Measure("σ1'", STRESS, lambda s: _plus(s.effective, s, 1)),
    ]


def _row_name(specimen: SpecimenResult) -> str:
    return f"{specimen.number} excluded" if specimen.record.excluded else str(specimen.number)


def _working(result: ShearResult, display: Display) -> list[Block]:
    def on_plane(part: int, specimen: SpecimenResult) -> float | None:
        stresses = result.on_plane(specimen)
        return stresses[part] if stresses else None

    measures = specimen_measures(result)
    if result.apparatus.has_fixed_plane:
        measures[:0] = [
            Measure("σ'", STRESS, lambda s: s.effective),
            Measure("τ peak", STRESS, lambda s: s.strength),
            Measure("τ residual", STRESS, lambda s: s.residual and s.residual[1]),
        ]
    else:
        measures.insert(0, Measure("q", STRESS, lambda s: s.strength))
        if result.record.type != "cd":
            measures.insert(1, Measure("σ3", STRESS, lambda s: s.total))
        if not result.undrained:
            measures.append(Measure("s'", STRESS, lambda s: _plus(s.effective, s, 0.5), 1))
            measures.append(Measure("t", STRESS, lambda s: _plus(0, s, 0.5), 1))
        measures.append(Measure("σn", STRESS, partial(on_plane, 0)))
        measures.append(Measure("τ", STRESS, partial(on_plane, 1)))
    rows = [(_row_name(specimen), specimen) for specimen in result.specimens]
    blocks: list[Block] = [measured_table("#", rows, measures, display)]
    if len((states := measured_table("#", rows, state_measures(), display)).columns) > 1:
        blocks.append(states)
    first = "peak" if result.apparatus.has_fixed_plane else "effective"
    named = {first: result.effective, "total": result.total, "residual": result.residual}
    if envelopes := {name: envelope for name, envelope in named.items() if envelope}:
        blocks.append(envelope_table(envelopes, display))
    if (predicted := result.predicted_plane_deg) is not None:
        blocks.append(Pairs([("Predicted plane, 45 + φ'/2", display.angle(predicted))]))
    if typed_loads := [(name, s) for name, s in rows if s.typed_loading]:
        blocks.append(measured_table("#", typed_loads, corrections.measures(), display))
        blocks.append(Text(corrections.in_words(result, display), "dim"))
    return blocks + _readings(result, display)


def envelope_table(envelopes: dict[str, Envelope], display: Display) -> Table:
    """Envelopes side by side, from the fitted line to c and phi."""
    described = [
        {
            "Specimens": f"{e.n}{', through origin' if e.through_origin else ''}",
            "Tested range": tested_range(e, display),
            "Intercept a": display.stress(e.line.intercept, 2),
            "Slope b": fixed(e.line.slope, 5),
            "c": display.stress(e.c_kpa, 1),
            "  95 %": _interval(e.c_ci95_kpa, STRESS, display),
            "φ": display.angle(e.phi_deg, 1),
            "  95 % ": _interval(e.phi_ci95_deg, ANGLE, display),
        }
        for e in envelopes.values()
    ]
    columns = [Column("Envelope", left=True), *map(Column, envelopes)]
    return Table(columns, [[name, *(each[name] for each in described)] for name in described[0]])


def _at_failure(name: str, specimen: SpecimenResult, scale: float = 1) -> float | None:
    values = getattr(specimen.curve, name, None)
    if values is None or specimen.failure is None:
        return None
    return scale * specimen.failure.point.of(values)


def _reading(key: str, cell: str) -> str:
    return f"{COLUMNS[key].label.lower()} {cell} {COLUMNS[key].unit(None).symbol}".strip()


def state_measures() -> list[Measure]:
    return [
        Measure("w", Kind.PERCENT, lambda s: s.state.water_content_pct),
        Measure("ρ", Kind.DENSITY, lambda s: s.state.bulk_density_mg_m3),
        Measure("ρd", Kind.DENSITY, lambda s: s.state.dry_density_mg_m3),
        Measure("e", NUMBER, lambda s: s.state.void_ratio),
        Measure("S", Kind.PERCENT, lambda s: s.state.saturation_pct, -1),
    ]


def _readings(result: ShearResult, display: Display) -> list[Block]:
    reduced = [(s, s.curve, s.failure) for s in result.specimens if s.curve and s.failure]
    if not reduced:
        return []
    box = result.apparatus.has_fixed_plane
    kind, scale = (Kind.SIZE, 1) if box else (Kind.PERCENT, 100)
    measures = [
        Measure("displ" if box else "ε", kind, partial(_at_failure, "travel", scale=scale), 1),
        Measure("settles" if box else "εv", kind, partial(_at_failure, "volume", scale=scale), 1),
        Measure("load", Kind.LOAD, partial(_at_failure, "load")),
        Measure("A mm²", NUMBER, partial(_at_failure, "area"), -2),
        *(
            Measure(name, STRESS, partial(lambda name, s: s.corrections.get(name), name), 1)
            for name in ("area", "membrane", "filter")
        ),
        Measure("τ" if box else "q", STRESS, lambda s: s.strength, 1),
        Measure("Δu", STRESS, partial(_at_failure, "excess_pore")),
        Measure("E50", Kind.MODULUS, lambda s: s.failure.e50_kpa),
        Measure("ψ", ANGLE, lambda s: s.failure.dilation_deg),
    ]
    table = measured_table("#", [(_row_name(s), s) for s, _, _ in reduced], measures, display)
    remarks = []
    for specimen, curve, failure in reduced:
        row = int(curve.columns.rows[int(failure.point.position)])
        readings = split_readings(specimen.record.readings)
        cells = zip(readings.keys, readings.cells(row), strict=False)
        raw = ", ".join(_reading(key, cell) for key, cell in cells if cell and key in COLUMNS)
        where = "just after" if failure.point.position % 1 else "at"
        parts = [f"{failure.criterion}, {where} reading {row + 1} of {len(readings.lines)} ({raw})"]
        parts += curve.conventions
        if curve.columns.unused:
            parts.append(f"not needed: {', '.join(COLUMNS[k].label for k in curve.columns.unused)}")
        remarks.append((f"Specimen {specimen.number}", "; ".join(parts)))
    blocks: list[Block] = [Heading("Readings at failure", 4), table]
    if any(s.corrections for s, _, _ in reduced):
        blocks.append(Text("Each correction is what it adds to load over initial area.", "dim"))
    return [*blocks, Pairs(remarks)]


def account_of_test(result: ShearResult, display: Display) -> Account:
    test, box = result.record, result.apparatus.has_fixed_plane
    method = [
        methods.SHEAR_BOX if box else methods.UNDRAINED if result.undrained else methods.TRIAXIAL
    ]
    if any(specimen.readings for specimen in test.specimen):
        method.append(methods.BOX_READINGS if box else methods.READINGS)
    if any(s.load_n or s.ring_div or s.mass_g or s.tin_dry_g for s in test.specimen):
        method.append(methods.SHEET)
    return Account(
        title=title_of(test, display),
        summary=_summary(result, display),
        findings=result,
        display=display,
        inputs=lambda: [inputs_of(test, display), table_of(test.specimen, display, numbered=True)],
        pages=[Page("Working", partial(_working, result, display))] if result.used else [],
        plots=plots_of_test(result, display),
        method=method,
        gist=_rough(result, display),
    )
