"""What the first page of a report says of its footings: the recommendation and the schedule."""

from collections.abc import Iterator, Sequence

from geophi_tui.analysis.footing.pressure_table import PressureTable
from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.mechanics.bearing.methods import METHODS
from geophi_tui.report.accounts.footing import pressure_table
from geophi_tui.report.accounts.footing.open_points import OpenPoints
from geophi_tui.report.accounts.footing.verdicts import check_name, standing, usage
from geophi_tui.report.blocks import Block, Column, Table, Text
from geophi_tui.report.documents.ground import water_levels
from geophi_tui.text.display import Display, first_few, joined_with_and
from geophi_tui.text.units import Kind

STRESS, LENGTH = Kind.STRESS, Kind.LENGTH
_MOST_NAMED = 8


def _named(some: Sequence[FootingResult], count: int) -> str:
    if len(some) == count > 2:
        return f"All {count} footings"
    names = [result.record.id for result in some]
    return joined_with_and(names) if len(names) <= _MOST_NAMED else first_few(names, _MOST_NAMED)


def recommendation(results: Sequence[FootingResult], points: OpenPoints) -> Iterator[Text]:
    """Give a sentence for each kind of verdict, the worst first."""
    groups: dict[str, list[FootingResult]] = {}
    for result in results:
        if result.verdict == "passes":
            kind = "passes" if standing(result) == "passes" else "open"
        else:
            kind = result.verdict or ("no load" if result.assessment else "no result")
        groups.setdefault(kind, []).append(result)
    for kind in ("fails", "no result", "open", "passes", "no load"):
        if not (some := groups.get(kind)):
            continue
        who, is_one, cited = _named(some, len(results)), len(some) == 1, points.named(some)
        if kind == "fails":
            yield Text(
                f"{who} {'FAILS' if is_one else 'FAIL'}, and must not be built as given.", "fails"
            )
        elif kind == "no result":
            yield Text(f"{who} could not be checked: see {cited} below.", "fails")
        elif kind == "open":
            verb = "passes" if is_one else "pass"
            yield Text(
                f"{who} {verb} as scheduled. Before building, settle {cited} below.", "partial"
            )
        elif kind == "passes":
            words = f"{who} {'passes' if is_one else 'pass'} every check as scheduled"
            if any(result.estimates for result in some):
                words += ", on estimates" if is_one else ", some on estimates"
            yield Text(f"{words}.", "passes")
        else:
            words = f"With no load given, {who} may carry the allowable pressure in the schedule"
            yield Text(f"{words}. First settle {cited} below." if cited else f"{words}.", "partial")


def recommendation_of_table(table: PressureTable, points: OpenPoints, display: Display) -> Text:
    name, ground = table.record.id, pressure_table.ground_of(table)
    cited = points.named([result for cell in table.cells for result in cell.results])
    if not (span := pressure_table.span_of(table, display)):
        return Text(f"{name}: no allowable pressure could be given on {ground}.", "fails")
    verb = "is at most" if any(cell.leaves_ground_out for cell in table.cells) else "is"
    words = f"{name}: on {ground}, the allowable net pressure {verb} {span}, as its table gives"
    return Text(f"{words}. First settle {cited} below." if cited else f"{words}.", "partial")


def _basis(result: FootingResult) -> str:
    footing = result.record
    factors = footing.approach() or f"F = {footing.safety_factor:g}"
    settlement = ", and settlement by IS 8009" if footing.by_is8009 else ""
    return f"{METHODS[footing.method].name} with {factors}{settlement}"


def _bases(results: Sequence[FootingResult]) -> Text:
    alike: dict[str, list[str]] = {}
    for result in results:
        alike.setdefault(_basis(result), []).append(result.record.id)
    each = (f"{basis} ({first_few(names, 4)})" for basis, names in alike.items())
    return Text(f"Bearing is by {'; '.join(each if len(alike) > 1 else alike)}.")


def _settles(result: FootingResult, display: Display) -> str:
    check = result.assessment.checks.get("settlement") if result.assessment else None
    if check is None or check.unresisted:
        return ""
    limit = display.figure(check.resistance, Kind.SIZE)
    return f"{display.number(check.effect, Kind.SIZE, -1)} of {limit}"


def _size(result: FootingResult, display: Display) -> str:
    if (here := result.assessment) is None:
        return ""
    footing, width = result.record, display.number(here.width, LENGTH)
    if footing.shape in ("strip", "circle"):
        return f"{width} {footing.shape}"
    return f"{width} × {display.number(footing.length_m or here.width, LENGTH)}"


def _verdict(result: FootingResult) -> str:
    if result.verdict is None:
        return "no load" if result.assessment else "no result"
    if result.verdict == "fails":
        return "FAILS" if result.assessment else "FAILS at every width"
    words = "passes on estimates" if result.estimates else "passes"
    return f"{words}; not all checked" if result.unchecked else words


def _row(result: FootingResult, points: OpenPoints, display: Display) -> list[str]:
    here, footing = result.assessment, result.record
    ground = footing.borehole or (result.soil.id if result.soil else footing.strength_from)
    load = pressure = allowable = used = governs = ""
    in_units = display.quantity if footing.shape == "strip" else display.number
    if here and (check := here.governing):
        load, used = in_units(here.load, footing.load_kind, -1), usage(check)
        pressure = "" if check.unresisted else display.number(here.net_pressure_kpa, STRESS, -1)
        governs = check_name(check, result)
    elif here:
        allowable = display.number(here.allowable_net_kpa, STRESS, -1)
        governs = result.governs or "shear alone"
    elif result.verdict:
        least = ">" if footing.footing_unit_weight_kn_m3 else ""
        load = least + in_units(result.load_without_width, footing.load_kind, -1)
    depth = "" if footing.depth_m is None else display.number(footing.depth_m, LENGTH)
    return [
        *(footing.id, ground or "typed", _size(result, display), depth, load, pressure, allowable),
        *(_settles(result, display), used, governs, _verdict(result), points.cited([result])),
    ]


def schedule(results: Sequence[FootingResult], points: OpenPoints, display: Display) -> list[Block]:
    length, stress = display.unit(LENGTH), display.unit(STRESS)
    columns = [
        *(Column("Footing", left=True), Column("Ground", left=True)),
        *(
            Column("Size", length),
            Column("Depth", length),
            Column("Load", display.unit(Kind.FORCE)),
        ),
        *(Column("Pressure", f"net, {stress}"), Column("Allowable", f"net, {stress}")),
        Column("Settles", display.unit(Kind.SIZE)),
        *(Column("Used"), Column("Governs", left=True), Column("Verdict", left=True)),
        Column("To settle", left=True),
    ]
    rows = [_row(result, points, display) for result in results]
    table = Table(columns, rows, row_styles=list(map(standing, results)))
    remark = (
        "The load is vertical and unfactored, with the footing and fill where a weight is given, "
        "and the pressure is on the effective area. The sheets give any horizontal loads and "
        "moments. The checks are of the ground alone: no concrete or steel is designed."
    )
    if any(result.estimates for result in results):
        remark += " An estimate is a value that comes from SPTs or from the log's words."
    waters = water_levels(results, display)
    return [table.without_blank_columns(), _bases(results), waters, Text(remark, "dim")]
