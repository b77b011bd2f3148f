"""Opening a specimen's readings, and choosing its failure point."""

from dataclasses import replace
from functools import partial

from geophi_tui.project import edits
from geophi_tui.project.edits import Place
from geophi_tui.project.fields import fields_of
from geophi_tui.project.readings import COLUMNS, Readings, split_readings
from geophi_tui.project.records import Project, ShearTest, Specimen
from geophi_tui.text.errors import InputError
from geophi_tui.ui.dialogs.checklist import Checklist
from geophi_tui.ui.dialogs.choosing import Item, Menu
from geophi_tui.ui.dialogs.form import FormDialog
from geophi_tui.ui.screens.tests import TestsScreen
from geophi_tui.ui.table_models.forms import FormRow
from geophi_tui.ui.table_models.readings import CONSTANTS
from geophi_tui.ui.table_models.shear import EXTRAS, TestForm, extras_in_use
from geophi_tui.ui.workspace import SheetChoice

# Each type's choices of a third column, or of none, with the usual one first.
_THIRD_COLUMNS: dict[str, list[tuple[str, ...]]] = {
    "cd": [("volume_change_cm3",), ()],
    "cu": [("pore_kpa",), ()],
    "shear_box": [(), ("vertical_mm",)],
}


def _specimen_row(screen: TestsScreen) -> int:
    if screen.state.specimen is not None:
        return screen.state.specimen
    row = screen.panes.table.row if screen.state.pane == "table" else 0
    return min(row, len(screen.record.specimen))


def _show(screen: TestsScreen, row: int, *, start_in_form: bool) -> None:
    screen.state = replace(screen.state, specimen=row)
    blank = (each.spec.key for each in screen.form.form_rows if each.stop)
    first = next(blank, "") if start_in_form else ""
    screen.enter("form" if first else "table", first)
    screen.once_known(partial(_turn_to_curves, screen))


def _turn_to_curves(screen: TestsScreen) -> None:
    names = [plot.name for plot in screen.account.plots]
    view = next((names.index(name) for name in ("stress-strain", "shear") if name in names), 0)
    screen.state = replace(screen.state, view=view)


def _with_constants(project: Project, specimens: Place, row: int) -> Project:
    """Fill a specimen's blank sizes and constants from the specimen before it."""
    before, this = edits.get(project, specimens)[row - 1 : row + 1]
    for key in set(CONSTANTS) & set(fields_of(Specimen)):
        if getattr(this, key) is None:
            project = edits.put(project, (*specimens, row, key), getattr(before, key))
    return project


def _set_columns(screen: TestsScreen, row: int, keys: tuple[str, ...]) -> None:
    project = screen.workspace.project
    if row == len(screen.record.specimen):
        project = edits.append(project, (*screen.place, "specimen"), [Specimen()])
    place = (*screen.place, "specimen", row, "readings")
    before = split_readings(edits.get(project, place))
    if len(keys) == 1:
        raise InputError("Readings need two columns or more. Space ticks another")
    if row and not before.keys:
        project = _with_constants(project, (*screen.place, "specimen"), row)
    text = before.with_columns(keys).text if before.keys else Readings(keys, ()).text
    screen.workspace.commit(edits.put(project, place, text), "columns of readings")
    if keys:
        _show(screen, row, start_in_form=not before.lines)


def _presets(test: ShearTest) -> list[tuple[str, ...]]:
    travel = (*test.apparatus.strain_columns, "displacement_mm")[0]
    reduced = (travel, test.apparatus.stress_columns[0])
    pairs = [("dial_div", "ring_div"), ("displacement_mm", "load_n"), reduced]
    return [pair + third for third in _THIRD_COLUMNS.get(test.type, [()]) for pair in pairs]


def _words(keys: tuple[str, ...]) -> str:
    return ", ".join(COLUMNS[key].label.lower() for key in keys)


def open_readings(screen: TestsScreen) -> None:
    test, row = screen.record, _specimen_row(screen)
    if row < len(test.specimen) and test.specimen[row].readings.strip():
        _show(screen, row, start_in_form=False)
        return
    items = [
        Item(_words(keys).capitalize(), partial(_set_columns, screen, row, keys), keys=str(number))
        for number, keys in enumerate(_presets(test), 1)
    ]
    cursor = 0
    used = [split_readings(s.readings).keys for s in test.specimen if s.readings.strip()]
    if used and set(used[-1]) <= set(COLUMNS):
        cursor, same = len(items), partial(_set_columns, screen, row, used[-1])
        items.append(Item("Same as before", same, _words(used[-1]), "s"))
    items.append(Item("Other columns…", partial(choose_columns, screen), keys="o"))
    title = f"Readings of specimen {row + 1}"
    screen.open(Menu(screen.workspace, title, items, "What was read?", cursor))


def next_specimen(screen: TestsScreen) -> None:
    """Open the next specimen. If it has no readings, it takes these columns and constants."""
    row, specimens = _specimen_row(screen) + 1, screen.record.specimen
    if row < len(specimens) and specimens[row].readings.strip():
        _show(screen, row, start_in_form=False)
    else:
        _set_columns(screen, row, split_readings(specimens[row - 1].readings).keys)


def choose_columns(screen: TestsScreen) -> None:
    test, row = screen.record, _specimen_row(screen)
    present = split_readings(test.specimen[row].readings).keys if row < len(test.specimen) else ()
    specs = {s.label: s for key, s in COLUMNS.items() if s.applies_to(test.type) or key in present}
    items = [
        Item(label, detail=screen.workspace.display.unit(s.kind)) for label, s in specs.items()
    ]

    def done(labels: list[str]) -> None:
        _set_columns(screen, row, tuple(specs[label].key for label in labels))

    marked = {label for label, spec in specs.items() if spec.key in present}
    screen.open(Checklist(screen.workspace, f"Columns of specimen {row + 1}", items, marked, done))


def choose_criterion(screen: TestsScreen) -> None:
    names = screen.record.fields()["failure"].names
    if not any(specimen.readings for specimen in screen.record.specimen):
        raise InputError(
            "A failure criterion is for raw readings, and this test has none. Press r to type some"
        )

    def choose(key: str) -> None:
        project = edits.put(screen.workspace.project, (*screen.place, "failure"), key)
        for row in range(len(screen.record.specimen)):
            project = edits.put(project, (*screen.place, "specimen", row, "picked_reading"), None)
        screen.workspace.commit(project, f"failure at {names[key]}", announce=True)
        if key == "strain":
            screen.state = screen.state.on_main_table()
            screen.enter("form", "failure_strain_pct")

    labels = {"peak": "Peak stress", "max_ratio": "Peak stress ratio", "strain": "A stated strain"}
    items = [Item(labels[key], partial(choose, key), keys=str(n)) for n, key in enumerate(names, 1)]
    picked = any(specimen.picked_reading for specimen in screen.record.specimen)
    text = "This replaces the points picked on the curves." if picked else ""
    cursor = list(names).index(screen.record.failure)
    screen.open(Menu(screen.workspace, "Failure criterion", items, text, cursor))


def mend(screen: TestsScreen) -> None:
    """Offer the fixes for the selected test's warnings."""
    from geophi_tui.analysis.shear.fixes import Fix, fixes_of_record

    workspace, index = screen.workspace, screen.selected
    fixes = workspace.analysis.test(screen.record).fixes + fixes_of_record(workspace.project, index)
    if not fixes:
        raise InputError(
            "This test has no warning that m can mend. Press Enter to edit its specimens"
        )

    def choose(fix: Fix) -> None:
        workspace.commit(fix.apply(workspace.project, index), fix.words, announce=True)

    items = [
        Item(fix.words, partial(choose, fix), keys=str(n) if n < 10 else "")
        for n, fix in enumerate(fixes, 1)
    ]
    text = "\n".join(dict.fromkeys(f"{fix.problem}." for fix in fixes))
    screen.open(Menu(workspace, "Mend a warning", items, text))


def pick(screen: TestsScreen) -> None:
    from geophi_tui.ui.dialogs.plots import CurvePicker

    workspace = screen.workspace

    def picked(number: int, reading: int | None) -> None:
        place = (*screen.place, "specimen", number - 1, "picked_reading")
        verb = f"pick reading {reading} of" if reading else "unpick"
        label = f"{verb} specimen {number}"
        workspace.commit(edits.put(workspace.project, place, reading), label, announce=True)

    result = workspace.analysis.test(screen.record)
    screen.open(CurvePicker(workspace, result, _specimen_row(screen), picked))


def sheet_columns(screen: TestsScreen) -> None:
    """Ask what the paper sheet gives, and then for the sizes and constants that it needs."""
    workspace, test = screen.workspace, screen.record

    def done(names: list[str]) -> None:
        choice = SheetChoice(frozenset(names), test.id)
        workspace.sheet_choices = {**workspace.sheet_choices, test.type: choice}
        specimen, screen.state = _specimen_row(screen), screen.state.on_main_table()
        screen.enter("table")
        screen.panes.table.go(specimen)
        if kept := [name for name in extras_in_use(test, {}) if name not in names]:
            workspace.say(f"{kept[0]} has values, so its column stays. Del clears a cell.")
        _ask_for_constants(screen, {key for name in names for key in EXTRAS[name]})

    items, marked = list(map(Item, EXTRAS)), set(extras_in_use(test, workspace.sheet_choices))
    screen.open(Checklist(workspace, "What else does the sheet give?", items, marked, done))


def _ask_for_constants(screen: TestsScreen, columns: set[str]) -> None:
    workspace, test = screen.workspace, screen.record
    keys = []
    if columns & {"load_n", "ring_div", "mass_g", "consolidation_mm"}:
        keys += ["diameter_mm" if test.diameter_mm else test.apparatus.area_keys[0], "height_mm"]
    if "ring_div" in columns:
        keys += ["rig", "ring_n_per_div"]
    if any(not getattr(test, key) for key in keys if key != "rig"):
        rows = [FormRow(screen.place, test.fields()[key]) for key in keys]
        form = partial(TestForm, workspace, test.id, rows)
        screen.open(FormDialog(workspace, f"For all the specimens of {test.id}", form))
