"""What a table of allowable pressure says: its basis, its rows, and one cell worked in full."""

from collections.abc import Iterator, Sequence

from geophi_tui.analysis.footing.pressure_table import PressureTable, TableCell
from geophi_tui.mechanics.bearing.methods import METHODS
from geophi_tui.plots.figure import Figure
from geophi_tui.plots.footings import plots_of_footing, section
from geophi_tui.report.accounts.footing.equations import equations_of
from geophi_tui.report.accounts.footing.layers import what_governs
from geophi_tui.report.accounts.footing.open_points import ListedFooting, OpenPoints
from geophi_tui.report.accounts.ground_values import estimates_in_words
from geophi_tui.report.blocks import Block, Column, Heading, Table, Text, note_texts, word_columns
from geophi_tui.text.display import NONE, Display, counted, first_few
from geophi_tui.text.units import Kind

STRESS, LENGTH = Kind.STRESS, Kind.LENGTH
_NOTES_OF_EVERY_CELL = ("second_hand", "unused_input", "no_saturated_weight", "thin_seam")


def ground_of(table: PressureTable) -> str:
    """Name what the table is on, in words that follow "on"."""
    footing = table.record
    if len(table.holes) > 1:
        return f"the worst of {counted(len(table.holes), 'hole')}"
    return table.borehole or footing.strength_from or footing.soil or "the typed soil"


def title_of(table: PressureTable) -> str:
    return f"{table.record.id}: allowable net pressure on {ground_of(table)}"


def _size(cell: TableCell, display: Display) -> str:
    return f"{display.brief(cell.width_m, LENGTH)} wide at {display.brief(cell.depth_m, LENGTH)}"


def footings_of(table: PressureTable, display: Display) -> Iterator[ListedFooting]:
    for cell in table.cells:
        for result in cell.results:
            hole = f" on {result.record.borehole}" if len(table.holes) > 1 else ""
            yield ListedFooting(result, _size(cell, display) + hole)


def points_of(table: PressureTable, display: Display) -> OpenPoints:
    return OpenPoints(list(footings_of(table, display)), display)


def range_of(table: PressureTable, display: Display) -> str:
    """Write, for example, "12.3 to 19.0 t/m²". It is blank if no size has a figure."""
    pressures = [cell.allowable_kpa for cell in table.cells if cell.allowable_kpa is not None]
    if not pressures or table.errors:
        return ""
    least, most = display.number(min(pressures), STRESS, -1), display.stress(max(pressures), -1)
    return most if min(pressures) == max(pressures) else f"{least} to {most}"


def basis_of(table: PressureTable, display: Display) -> Text:
    footing = table.record
    shape = f"A {footing.shape}"
    if footing.length_m:
        shape += f" {display.brief(footing.length_m, LENGTH)} long"
    shear = f"{METHODS[footing.method].name}, F = {footing.safety_factor:g} on {footing.safety_on}"
    if footing.method == "en1997":
        shear += ", with no partial factors"
    settlement = f"up to {display.brief(footing.settlement_limit_mm, Kind.SIZE)}"
    if footing.by_is8009:
        settlement += " by IS 8009"
    if footing.rigid:
        settlement += ", rigid"
    words = f"{shape} under a central, vertical load. Shear by {shear}. Settlement {settlement}."
    if len(table.holes) > 1:
        words += " Each pressure is the least of any hole, and the hole named gives the allowable."
    elif not table.borehole and footing.water_depth_m is None:
        words += " No water level is given, so it is taken as deep."
    return Text(words)


def _governs(cell: TableCell) -> str:
    if cell.allowable_kpa is None:
        return "no figure"
    if cell.allowable_kpa == cell.most_kpa:
        return "pressure limit"
    if cell.leaves_ground_out:
        return "ground left out"
    return cell.governs or "shear alone"


def _rests_on_estimates(cell: TableCell) -> bool:
    return cell.allowable_kpa is not None and any(result.estimates for result in cell.results)


def _all_rest_on_estimates(table: PressureTable) -> bool:
    return all(_rests_on_estimates(cell) or cell.allowable_kpa is None for cell in table.cells)


def _pressures(cell: TableCell, display: Display) -> Iterator[str]:
    for pressure in (cell.shear_kpa, cell.settlement_kpa, cell.allowable_kpa):
        figure = display.number(pressure, STRESS, -1)
        yield f"≤{figure}" if cell.leaves_ground_out and figure != NONE else figure


def _rows(table: PressureTable, points: OpenPoints, display: Display) -> Table:
    length, stress = display.unit(LENGTH), display.unit(STRESS)
    columns = [Column("Depth", length), Column("Width", length)]
    columns += [Column(name, stress) for name in ("Shear", "Settlement", "Allowable")]
    columns += word_columns("Governs", "Hole", "To settle")
    rows, depth_above, marks_estimates = [], None, not _all_rest_on_estimates(table)
    for cell in table.cells:
        rows.append([
            "" if cell.depth_m == depth_above else display.number(cell.depth_m, LENGTH),
            display.number(cell.width_m, LENGTH),
            *_pressures(cell, display),
            _governs(cell) + (" *" if marks_estimates and _rests_on_estimates(cell) else ""),
            cell.deciding.record.borehole if len(table.holes) > 1 else "",
            points.numbering(cell.results),
        ])  # fmt: skip
        depth_above = cell.depth_m
    return Table(columns, rows, key_column=4).without_blank_columns()


def _provisos(table: PressureTable, display: Display) -> Iterator[Text]:
    by_depth = {cell.depth_m: cell.too_short for cell in table.cells if cell.too_short}
    for depth, holes in by_depth.items():
        words = f"At {display.brief(depth, LENGTH)} the table leaves out {first_few(holes, 6)}"
        yield Text(f"{words}, logged no deeper than the base. That ground may be worse.", "warning")
    if any(cell.leaves_ground_out for cell in table.cells):
        words = "A figure marked ≤ leaves out a layer that has no values, and may be far too high."
        yield Text(words, "warning")
    results = (r for cell in filter(_rests_on_estimates, table.cells) for r in cell.results)
    if estimates := [each for result in results for each in result.estimates]:
        lead = "Every figure rests" if _all_rest_on_estimates(table) else "* These rest"
        yield Text(f"{lead} on estimates: {estimates_in_words(estimates)}.")


def _notes(table: PressureTable, display: Display) -> Iterator[str]:
    footing, cells = table.record, table.cells
    if capped := [cell for cell in cells if cell.allowable_kpa == cell.most_kpa]:
        yield f"The pressure limit is {display.brief(capped[0].most_kpa, STRESS)}"
    if any(cell.depth_m > cell.width_m for cell in cells):
        yield "Where the depth is more than the width, it is no longer a shallow footing"
    if footing.loaded or footing.eccentricity_b_m or footing.eccentricity_l_m:
        yield f"The loads and eccentricities of {footing.id} are not applied here"
    if any(cell.width_m > (footing.length_m or cell.width_m) for cell in cells):
        yield "Where the width is more than the length, the length is the lesser side"
    yield "Swelling, frost and the least depth for them are not checked"


def remarks_on(table: PressureTable, display: Display) -> Iterator[Block]:
    results = [cell.deciding for cell in table.cells]
    if assumed := dict.fromkeys(words for result in results for words in result.assumptions):
        yield Text(f"One size or another assumes: {'; '.join(assumed)}.", "dim")
    notes = [n.shown(display) for r in results for n in r.notes if n.code in _NOTES_OF_EVERY_CELL]
    notes += _notes(table, display)
    yield Text(f"Notes: {'. '.join(dict.fromkeys(notes))}.", "dim")


def _cell_to_work(table: PressureTable) -> TableCell | None:
    """Choose the footing's own size if the table has it, and otherwise the lowest figure."""
    own = (table.record.depth_m, table.record.width_m)
    cells = [cell for cell in table.cells if cell.allowable_kpa is not None]
    return min(cells, key=lambda c: ((c.depth_m, c.width_m) != own, c.allowable_kpa), default=None)


def figure_of_ground(table: PressureTable, display: Display) -> Figure:
    """Draw the cell that is worked: in its log or, on one soil, in section."""
    if (cell := _cell_to_work(table)) is None:
        return Figure("The ground", empty="No plot until the table has a figure.")
    if cell.deciding.ground:
        return plots_of_footing(cell.deciding, display)[0].build()
    return section(cell.deciding, display)


def worked_cell(table: PressureTable, display: Display) -> list[Block]:
    if (cell := _cell_to_work(table)) is None:
        return []
    assessment = cell.deciding.assessment
    assert assessment
    title = f"One size in full: {_size(cell, display)}"
    if len(table.holes) > 1:
        title += f" on {cell.deciding.record.borehole}"
    blocks: list[Block] = [Heading(title)]
    if len(ways := assessment.deciding.mechanisms) > 1:
        second = display.stress(sorted(way.net_kpa for way in ways)[1], -1)
        words = f"Of {len(ways)} ways to fail, the next gives a net ultimate pressure of {second}"
        blocks.append(Text(f"{what_governs(assessment, display)}. {words}."))
    return blocks + equations_of(assessment, display, cell.most_kpa)


def figures_of(table: PressureTable, points: OpenPoints, display: Display) -> Sequence[Block]:
    """Return the table between its basis and its provisos, or else its errors."""
    if table.errors:
        return note_texts(table.errors, "error", display)
    return [basis_of(table, display), _rows(table, points, display), *_provisos(table, display)]


def as_blocks(tables: Sequence[PressureTable], display: Display, *, in_full: bool) -> list[Block]:
    """Give one footing's tables to be read as text. `in_full` adds a worked cell to each."""
    blocks: list[Block] = []
    for table in tables:
        if len(tables) > 1:
            blocks.append(Heading(title_of(table)))
        points = points_of(table, display)
        blocks += figures_of(table, points, display)
        if table.errors:
            continue
        if points:
            blocks += [Heading("To settle"), points.as_list()]
        blocks += remarks_on(table, display)
        if in_full:
            blocks += worked_cell(table, display)
    return blocks
