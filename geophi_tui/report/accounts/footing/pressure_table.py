"""What a table of allowable pressure says: its basis, its rows, and one cell worked in full."""

from collections.abc import Iterator, Sequence

from geophi_tui.analysis.footing.pressure_table import PressureTable, TableCell
from geophi_tui.mechanics.bearing.methods import METHODS
from geophi_tui.plots.figure import Figure
from geophi_tui.plots.footings import plots_of_footing, section
from geophi_tui.report.accounts.footing.equations import worked
from geophi_tui.report.accounts.footing.layers import governing_words
from geophi_tui.report.accounts.footing.open_points import ListedFooting, OpenPoints
from geophi_tui.report.accounts.ground_values import estimates_in_words
from geophi_tui.report.blocks import Block, Column, Heading, Table, Text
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


def listed(table: PressureTable, display: Display) -> list[ListedFooting]:
    """List every result that bears on a table, for its things to settle."""
    on_many = len(table.holes) > 1
    return [
        ListedFooting(
            result, _size(cell, display) + (f" on {result.record.borehole}" if on_many else "")
        )
        for cell in table.cells
        for result in cell.results
    ]


def span_of(table: PressureTable, display: Display) -> str:
    """Write, for example, "12.3 to 19.0 t/m²". It is blank if no size has a figure."""
    found = [cell.allowable_kpa for cell in table.cells if cell.allowable_kpa is not None]
    if not found or table.errors:
        return ""
    least, most = display.number(min(found), STRESS, -1), display.stress(max(found), -1)
    return most if min(found) == max(found) else f"{least} to {most}"


def basis_of(table: PressureTable, display: Display) -> Text:
    footing = table.record
    shape = f"A {footing.shape}"
    if footing.length_m:
        shape += f" {display.brief(footing.length_m, LENGTH)} long"
    shear = f"{METHODS[footing.method].name}, F = {footing.safety_factor:g} on {footing.safety_on}"
    if footing.method == "en1997":
        shear += ", with no partial factors"
    settlement = f"up to {display.brief(footing.settlement_limit_mm, Kind.SIZE)}"
    settlement += " by IS 8009" if footing.by_is8009 else ""
    settlement += ", rigid" if footing.rigid else ""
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


def _at_most(figure: str) -> str:
    return figure if figure == NONE else f"≤{figure}"


def rows_of(table: PressureTable, points: OpenPoints, display: Display) -> Table:
    length, stress = display.unit(LENGTH), display.unit(STRESS)
    columns = [Column("Depth", length), Column("Width", length)]
    columns += [Column(name, stress) for name in ("Shear", "Settlement", "Allowable")]
    columns.append(Column("Governs", left=True))
    on_many = len(table.holes) > 1
    cites = any(points.numbers_of(cell.results) for cell in table.cells)
    columns += [Column("Hole", left=True)] if on_many else []
    columns += [Column("To settle", left=True)] if cites else []
    rows, depth_above, marks_estimates = [], None, not _all_rest_on_estimates(table)
    for cell in table.cells:
        pressures = (cell.shear_kpa, cell.settlement_kpa, cell.allowable_kpa)
        shear, settlement, allowable = (display.number(each, STRESS, -1) for each in pressures)
        if cell.leaves_ground_out:
            shear, settlement, allowable = map(_at_most, (shear, settlement, allowable))
        row = [
            "" if cell.depth_m == depth_above else display.number(cell.depth_m, LENGTH),
            *(display.number(cell.width_m, LENGTH), shear, settlement, allowable),
            _governs(cell) + (" *" if marks_estimates and _rests_on_estimates(cell) else ""),
        ]
        row += [cell.deciding.record.borehole] if on_many else []
        rows.append(row + ([points.cited(cell.results)] if cites else []))
        depth_above = cell.depth_m
    return Table(columns, rows, key_column=4)


def _holes_left_out(table: PressureTable, display: Display) -> Iterator[Text]:
    by_depth = {cell.depth_m: cell.too_short for cell in table.cells if cell.too_short}
    for depth, holes in by_depth.items():
        words = f"At {display.brief(depth, LENGTH)} the table leaves out {first_few(holes, 6)}"
        yield Text(f"{words}, logged no deeper than the base. That ground may be worse.", "warning")


def provisos_of(table: PressureTable, display: Display) -> list[Block]:
    """Say what the figures leave out and rest on. This goes directly under them."""
    blocks: list[Block] = [*_holes_left_out(table, display)]
    if any(cell.leaves_ground_out for cell in table.cells):
        words = "A figure marked ≤ leaves out a layer that has no values, and may be far too high."
        blocks.append(Text(words, "warning"))
    cells = filter(_rests_on_estimates, table.cells)
    if estimates := [each for cell in cells for r in cell.results for each in r.estimates]:
        lead = "Every figure rests" if _all_rest_on_estimates(table) else "* These rest"
        blocks.append(Text(f"{lead} on estimates: {estimates_in_words(estimates)}."))
    return blocks


def remarks_on(table: PressureTable, display: Display) -> list[Block]:
    """Say what the figures assume, and give the notes that apply to them all."""
    blocks: list[Block] = []
    results = [cell.deciding for cell in table.cells]
    if assumed := dict.fromkeys(words for result in results for words in result.assumptions):
        blocks.append(Text(f"One size or another assumes: {'; '.join(assumed)}.", "dim"))
    notes = [n.shown(display) for r in results for n in r.notes if n.code in _NOTES_OF_EVERY_CELL]
    if capped := [cell for cell in table.cells if cell.allowable_kpa == cell.most_kpa]:
        notes.append(f"The pressure limit is {display.brief(capped[0].most_kpa, STRESS)}")
    if any(cell.depth_m > cell.width_m for cell in table.cells):
        notes.append("Where the depth is more than the width, it is no longer a shallow footing")
    if table.record.loaded or table.record.eccentricity_b_m or table.record.eccentricity_l_m:
        notes.append(f"The loads and eccentricities of {table.record.id} are not applied here")
    if any(cell.width_m > (table.record.length_m or cell.width_m) for cell in table.cells):
        notes.append("Where the width is more than the length, the length is the lesser side")
    notes.append("Swelling, frost and the least depth for them are not checked")
    return [*blocks, Text(f"Notes: {'. '.join(dict.fromkeys(notes))}.", "dim")]


def errors_of(table: PressureTable, display: Display) -> list[Block]:
    return [Text(note.shown(display), "error", "error") for note in table.errors]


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
    assert cell.deciding.assessment
    title = f"One size in full: {_size(cell, display)}"
    if len(table.holes) > 1:
        title += f" on {cell.deciding.record.borehole}"
    here = cell.deciding.assessment
    blocks: list[Block] = [Heading(title)]
    if len(ways := here.deciding.mechanisms) > 1:
        second = display.stress(sorted(way.net_kpa for way in ways)[1], -1)
        words = f"Of {len(ways)} ways to fail, the next gives a net ultimate pressure of {second}"
        blocks.append(Text(f"{governing_words(here, display)}. {words}."))
    return blocks + worked(here, display, cell.most_kpa)


def as_blocks(tables: Sequence[PressureTable], display: Display, *, in_full: bool) -> list[Block]:
    """Give one footing's tables to be read as text. `in_full` adds a worked cell to each."""
    blocks: list[Block] = []
    for table in tables:
        blocks += [Heading(title_of(table))] if len(tables) > 1 else []
        if table.errors:
            blocks += errors_of(table, display)
            continue
        points = OpenPoints(listed(table, display), display)
        blocks += [basis_of(table, display), rows_of(table, points, display)]
        blocks += provisos_of(table, display)
        blocks += [Heading("To settle"), points.as_list()] if points else []
        blocks += remarks_on(table, display)
        blocks += worked_cell(table, display) if in_full else []
    return blocks
