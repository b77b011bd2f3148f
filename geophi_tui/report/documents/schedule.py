"""What the first page of a report says of its footings: the recommendation and the schedule."""

from collections.abc import Iterator, Sequence

from geophi_tui.analysis.footing.pressure_table import PressureTable
from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.mechanics.bearing.methods import METHODS
from geophi_tui.project.records import Footing
from geophi_tui.report.accounts.footing import pressure_table
from geophi_tui.report.accounts.footing.open_points import OpenPoints
from geophi_tui.report.accounts.footing.verdicts import check_name, usage, verdict_style
from geophi_tui.report.blocks import Block, Column, Table, Text, word_columns
from geophi_tui.report.documents.ground import water_levels
from geophi_tui.text.display import Display, first_few, joined_with_and
from geophi_tui.text.units import Kind

STRESS, LENGTH = Kind.STRESS, Kind.LENGTH
_MOST_NAMED = 8


def _outcome(result: FootingResult) -> str:
    if result.verdict == "passes" and verdict_style(result) != "passes":
        return "open"
    return result.verdict or ("no load" if result.assessment else "no result")


def _names(results: Sequence[FootingResult], total: int) -> str:
    if len(results) == total > 2:
        return f"All {total} footings"
    names = [result.record.id for result in results]
    return joined_with_and(names) if len(names) <= _MOST_NAMED else first_few(names, _MOST_NAMED)


def _once_settled(words: str, items: str) -> Text:
    return Text(f"{words}. First settle {items} below." if items else f"{words}.", "partial")


def _sentence(outcome: str, results: Sequence[FootingResult], names: str, items: str) -> Text:
    fail, passes, some = ("FAILS", "passes", "") if len(results) == 1 else ("FAIL", "pass", "some ")
    if outcome == "fails":
        return Text(f"{names} {fail}, and must not be built as given.", "fails")
    if outcome == "no result":
        return Text(f"{names} could not be checked: see {items} below.", "fails")
    if outcome == "open":
        words = f"{names} {passes} as scheduled. Before building, settle {items} below."
        return Text(words, "partial")
    if outcome == "passes":
        proviso = f", {some}on estimates" if any(result.estimates for result in results) else ""
        return Text(f"{names} {passes} every check as scheduled{proviso}.", "passes")
    words = f"With no load given, {names} may carry the allowable pressure in the schedule"
    return _once_settled(words, items)


def recommendation(results: Sequence[FootingResult], points: OpenPoints) -> Iterator[Text]:
    for outcome in ("fails", "no result", "open", "passes", "no load"):
        if group := [result for result in results if _outcome(result) == outcome]:
            yield _sentence(outcome, group, _names(group, len(results)), points.citation(group))


def recommendation_of_table(table: PressureTable, points: OpenPoints, display: Display) -> Text:
    name, ground = table.record.id, pressure_table.ground_of(table)
    if not (span := pressure_table.range_of(table, display)):
        return Text(f"{name}: no allowable pressure could be given on {ground}.", "fails")
    verb = "is at most" if any(cell.leaves_ground_out for cell in table.cells) else "is"
    words = f"{name}: on {ground}, the allowable net pressure {verb} {span}, as its table gives"
    return _once_settled(words, points.citation([r for cell in table.cells for r in cell.results]))


def _basis(footing: Footing) -> str:
    factors = footing.approach() or f"F = {footing.safety_factor:g}"
    settlement = ", and settlement by IS 8009" if footing.by_is8009 else ""
    return f"{METHODS[footing.method].name} with {factors}{settlement}"


def _bases(results: Sequence[FootingResult]) -> Text:
    alike: dict[str, list[str]] = {}
    for result in results:
        alike.setdefault(_basis(result.record), []).append(result.record.id)
    each = (f"{basis} ({first_few(names, 4)})" for basis, names in alike.items())
    return Text(f"Bearing is by {'; '.join(each if len(alike) > 1 else alike)}.")


def _settlement(result: FootingResult, display: Display) -> str:
    check = result.assessment.checks.get("settlement") if result.assessment else None
    if check is None or check.unresisted:
        return ""
    limit = display.figure(check.resistance, Kind.SIZE)
    return f"{display.number(check.effect, Kind.SIZE, -1)} of {limit}"


def _size(result: FootingResult, display: Display) -> str:
    if (assessment := result.assessment) is None:
        return ""
    footing, width = result.record, display.number(assessment.width, LENGTH)
    if footing.shape in ("strip", "circle"):
        return f"{width} {footing.shape}"
    return f"{width} × {display.number(footing.length_m or assessment.width, LENGTH)}"


def _verdict(result: FootingResult) -> str:
    if result.verdict is None:
        return _outcome(result)
    if result.verdict == "fails":
        return "FAILS" if result.assessment else "FAILS at every width"
    words = "passes on estimates" if result.estimates else "passes"
    return f"{words}; not all checked" if result.unchecked else words


def _figures(result: FootingResult, display: Display) -> list[str]:
    """Return the cells for the load, pressure, allowable, settlement, use and what governs."""
    assessment, footing, settlement = result.assessment, result.record, _settlement(result, display)
    in_units = display.quantity if footing.shape == "strip" else display.number
    if assessment is None:
        more_than = ">" if footing.footing_unit_weight_kn_m3 else ""
        load = more_than + in_units(result.load_without_width, footing.load_kind, -1)
        return [load if result.verdict else "", "", "", "", "", ""]
    if (check := assessment.governing) is None:
        allowable = display.number(assessment.allowable_net_kpa, STRESS, -1)
        return ["", "", allowable, settlement, "", result.governs or "shear alone"]
    load = in_units(assessment.load, footing.load_kind, -1)
    pressure = "" if check.unresisted else display.number(assessment.net_pressure_kpa, STRESS, -1)
    return [load, pressure, "", settlement, usage(check), check_name(check, result)]


def _row(result: FootingResult, points: OpenPoints, display: Display) -> list[str]:
    footing = result.record
    ground = footing.borehole or (result.soil.id if result.soil else footing.strength_from)
    depth = "" if footing.depth_m is None else display.number(footing.depth_m, LENGTH)
    cells = [footing.id, ground or "typed", _size(result, display), depth]
    return [*cells, *_figures(result, display), _verdict(result), points.numbering([result])]


def schedule(results: Sequence[FootingResult], points: OpenPoints, display: Display) -> list[Block]:
    length, net = display.unit(LENGTH), f"net, {display.unit(STRESS)}"
    columns = [
        *word_columns("Footing", "Ground"),
        *(Column("Size", length), Column("Depth", length)),
        *(Column("Load", display.unit(Kind.FORCE)), Column("Pressure", net)),
        *(Column("Allowable", net), Column("Settles", display.unit(Kind.SIZE)), Column("Used")),
        *word_columns("Governs", "Verdict", "To settle"),
    ]
    rows = [_row(result, points, display) for result in results]
    table = Table(columns, rows, row_styles=list(map(verdict_style, results)))
    remark = (
        "The load is vertical and unfactored, with the footing and fill where a weight is given, "
        "and the pressure is on the effective area. The sheets give any horizontal loads and "
        "moments. The checks are of the ground alone: no concrete or steel is designed."
    )
    if any(result.estimates for result in results):
        remark += " An estimate is a value that comes from SPTs or from the log's words."
    waters = water_levels(results, display)
    return [table.without_blank_columns(), _bases(results), waters, Text(remark, "dim")]
