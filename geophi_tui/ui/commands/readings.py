"""Opening a specimen's readings, and choosing its failure point."""

from dataclasses import replace
from functools import partial

from geophi_tui.analysis.remedies import Remedy, remedies
from geophi_tui.plots.curves import plots_of_readings
from geophi_tui.plots.figure import points
from geophi_tui.plots.terminal import render
from geophi_tui.project import edits
from geophi_tui.project.charset import Charset
from geophi_tui.project.errors import InputError
from geophi_tui.project.readings import COLUMNS, Readings, split_readings
from geophi_tui.project.records import Specimen
from geophi_tui.project.units import Kind
from geophi_tui.ui.widgets.dialogs import Checklist, Dialog, Item, Menu
from geophi_tui.ui.widgets.lines import Line, shortened
from geophi_tui.ui.workspace import Workspace

_THIRD_COLUMN = {"cd": ("volume_change_cm3",), "cu": ("pore_kpa",), "shear_box": ("vertical_mm",)}


def _specimen_row(workspace: Workspace) -> int:
    screen = workspace.screen
    if screen.mode:
        return int(screen.mode)
    return (
        min(screen.table_grid.row, len(screen.record.specimen)) if workspace.focus == "table" else 0
    )


def _show(workspace: Workspace, row: int, *, start_in_form: bool) -> None:
    screen = workspace.screen
    screen.mode = str(row)
    workspace.enter("form" if start_in_form else "table")
    names = [plot.name for plot in screen.account.plots]
    screen.view = next((names.index(n) for n in ("stress-strain", "shear") if n in names), 0)


def _set_columns(workspace: Workspace, row: int, keys: tuple[str, ...]) -> None:
    screen, project = workspace.screen, workspace.project
    if row == len(screen.record.specimen):
        project = edits.append(project, (*screen.place, "specimen"), [Specimen()])
    place = (*screen.place, "specimen", row, "readings")
    before = split_readings(edits.get(project, place))
    if len(keys) == 1:
        raise InputError("Readings need two columns or more")
    text = before.with_columns(keys).text if before.keys else Readings(keys, ()).text
    workspace.commit(edits.put(project, place, text), "columns of readings")
    if keys:
        _show(workspace, row, start_in_form=not before.lines)


def open_readings(workspace: Workspace) -> None:
    test, row = workspace.screen.record, _specimen_row(workspace)
    if row < len(test.specimen) and test.specimen[row].readings.strip():
        _show(workspace, row, start_in_form=False)
        return
    stress = (
        ("displacement_mm", "shear_kpa")
        if test.type == "shear_box"
        else ("axial_strain_pct", "deviator_kpa")
    )
    layouts = [split_readings(s.readings).keys for s in test.specimen if s.readings.strip()][-1:]
    pairs = [("dial_div", "ring_div"), ("displacement_mm", "load_n"), stress]
    layouts += [pair + _THIRD_COLUMN.get(test.type, ()) for pair in pairs]
    items = [
        Item(
            ", ".join(COLUMNS[key].label.lower() for key in keys).capitalize(),
            partial(_set_columns, workspace, row, keys),
            keys=str(number),
        )
        for number, keys in enumerate(
            dict.fromkeys(k for k in layouts if set(k) <= set(COLUMNS)), 1
        )
    ]
    items.append(Item("Other columns…", partial(choose_columns, workspace), keys="o"))
    workspace.open(Menu(f"Readings of specimen {row + 1}", items, "What was read?"))


def choose_columns(workspace: Workspace) -> None:
    test, row = workspace.screen.record, _specimen_row(workspace)
    present = split_readings(test.specimen[row].readings).keys if row < len(test.specimen) else ()
    specs = {s.label: s for key, s in COLUMNS.items() if s.applies_to(test.type) or key in present}
    items = [Item(label, detail=workspace.display.unit(s.kind)) for label, s in specs.items()]

    def done(labels: list[str]) -> None:
        _set_columns(workspace, row, tuple(specs[label].key for label in labels))

    marked = {label for label, spec in specs.items() if spec.key in present}
    workspace.open(Checklist(f"Columns of specimen {row + 1}", items, marked, done))


def criterion(workspace: Workspace) -> None:
    screen = workspace.screen
    names = screen.record.fields()["failure"].names
    if not any(specimen.readings for specimen in screen.record.specimen):
        raise InputError("The criterion applies to raw readings, and this test has none")

    def choose(key: str) -> None:
        project = edits.put(workspace.project, (*screen.place, "failure"), key)
        for row in range(len(screen.record.specimen)):
            project = edits.put(project, (*screen.place, "specimen", row, "picked_reading"), None)
        workspace.commit(project, f"failure at {names[key]}", announce=True)
        if key == "strain":
            screen.mode = ""
            workspace.enter("form")
            screen.form_grid.go(screen.form.row_of("failure_strain_pct"))

    labels = {"peak": "Peak stress", "max_ratio": "Peak stress ratio", "strain": "A stated strain"}
    items = [Item(labels[key], partial(choose, key), keys=str(n)) for n, key in enumerate(names, 1)]
    picked = any(specimen.picked_reading for specimen in screen.record.specimen)
    text = "This replaces the points picked on the curves." if picked else ""
    workspace.open(Menu("Failure criterion", items, text, list(names).index(screen.record.failure)))


def mend(workspace: Workspace) -> None:
    screen = workspace.screen
    found = remedies(workspace.project, screen.selected, workspace.analysis.test(screen.record))
    if not found:
        raise InputError("This test has no fault that one step would mend")

    def choose(remedy: Remedy) -> None:
        workspace.commit(remedy.apply(), remedy.words, announce=True)

    items = [
        Item(r.words, partial(choose, r), keys=str(n) * (n < 10)) for n, r in enumerate(found, 1)
    ]
    text = "\n".join(dict.fromkeys(f"{remedy.problem}." for remedy in found))
    workspace.open(Menu("Mend what it warns of", items, text))


class CurvePicker(Dialog):
    """A cursor that moves along one specimen's curve."""

    full = True
    keys = "←→ Move  PgUp PgDn Jump  ↑↓ Specimen  Enter Pick  Del Unpick  Esc Back"

    def __init__(self, workspace: Workspace, row: int) -> None:
        self.workspace = workspace
        self.result = workspace.analysis.test(workspace.screen.record)
        self.specimens = [s for s in self.result.specimens if s.curve]
        if not self.specimens:
            raise InputError("There is no curve to pick on; r opens a specimen's readings")
        self.figure = plots_of_readings(self.result, workspace.display)[0].build()
        self._choose(next((n for n, s in enumerate(self.specimens) if s.number > row), 0))

    def _choose(self, which: int) -> None:
        self.which = which % len(self.specimens)
        specimen = self.specimens[self.which]
        assert specimen.curve is not None
        self.curve = specimen.curve
        self.index = int(specimen.failure.point.position) if specimen.failure else 0
        self.title = f"Pick failure: {self.result.record.id} specimen {specimen.number}"

    def press(self, key: str, character: str) -> None:
        count = len(self.curve.stress)
        jump = max(2, count // 25)
        steps = {
            "left": -1,
            "right": 1,
            "pageup": -jump,
            "pagedown": jump,
            "home": -count,
            "end": count,
        }
        if key in steps:
            self.index = max(0, min(count - 1, self.index + steps[key]))
        elif key in ("up", "down"):
            self._choose(self.which + (1 if key == "up" else -1))
        elif key in ("enter", "delete", "backspace"):
            self._pick(int(self.curve.columns.rows[self.index]) + 1 if key == "enter" else None)
        else:
            super().press(key, character)

    def _pick(self, reading: int | None) -> None:
        workspace, number = self.workspace, self.specimens[self.which].number
        place = (*workspace.screen.place, "specimen", number - 1, "picked_reading")
        label = (
            f"pick reading {reading} of specimen {number}"
            if reading
            else f"unpick specimen {number}"
        )
        workspace.commit(edits.put(workspace.project, place, reading), label, announce=True)
        self.closed = True

    def lines(self, width: int, height: int, charset: Charset) -> list[Line]:
        display, box = self.workspace.display, self.result.apparatus == "shear_box"
        kind = Kind.SIZE if box else Kind.PERCENT
        x, y = self.curve.travel[self.index] * (1 if box else 100), self.curve.stress[self.index]
        cursor = points(
            "cursor", [(x / display.factor(kind), y / display.factor(Kind.STRESS))], "█", 4
        )
        figure = replace(self.figure, series=[*self.figure.series, cursor])
        reading = self.curve.columns.rows[self.index] + 1
        text = f"Reading {reading}: {display.stress(y)} at {display.quantity(x, kind, 1)}"
        return [
            [(" " + shortened(text, width - 2, charset), "key")],
            *render(figure, width, height - 1, charset),
        ]


def pick(workspace: Workspace) -> None:
    workspace.open(CurvePicker(workspace, _specimen_row(workspace)))
