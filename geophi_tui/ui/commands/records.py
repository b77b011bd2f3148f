"""Adding, copying, deleting and excluding records and rows, and undoing any of it."""

from functools import partial

from geophi_tui.project import edits
from geophi_tui.project.fields import Field
from geophi_tui.project.patterns import DEFAULTS
from geophi_tui.project.records import Record
from geophi_tui.text.arithmetic import worked_out
from geophi_tui.text.display import counted
from geophi_tui.text.errors import InputError
from geophi_tui.ui.commands import moving
from geophi_tui.ui.dialogs.choosing import Item, Menu, Picker, Prompt
from geophi_tui.ui.screens.base import AnyScreen
from geophi_tui.ui.screens.correlate import CorrelateScreen

_BY_ITS_ROW = "press Enter in the list, move to its row, and press x"


def undo(screen: AnyScreen, *, redo: bool = False) -> None:
    """Undo or redo, and go to the record that it changed."""
    workspace = screen.workspace
    before = workspace.project
    label = workspace.session.redo() if redo else workspace.session.undo()
    if label is None:
        workspace.say(f"Nothing to {'redo' if redo else 'undo'}.")
        return
    screen.follow_edit()
    moving.to_change(screen, before)
    workspace.say(f"Redone: {label}." if redo else f"Undone: {label}. ctrl+y redoes it.")


def duplicate(screen: AnyScreen) -> None:
    """Duplicate a record or a row or, with cells of several rows selected, fill down."""
    grid, table = screen.panes.table, screen.table
    rows, columns = grid.block
    if screen.state.pane != "table" or table is None:
        screen.duplicate()
    elif len(rows) > 1:
        typed = [column for column in columns if table.field(rows[0], column)]
        cells = [(row, n, table.text(rows[0], n)) for row in rows[1:] for n in typed]
        if not cells:
            raise InputError(
                "These cells are worked out. Select cells that are typed, with shift+arrows"
            )
        before = screen.workspace.project
        table.write(cells)
        screen.workspace.announce_edit(before, f"Filled {counted(len(rows) - 1, 'row')} down.")
    else:
        table.duplicate(grid.row)
        grid.go(grid.row + 1, grid.column)


def delete(screen: AnyScreen) -> None:
    grid = screen.panes.table
    if screen.state.pane == "table":
        rows = grid.block[0]
        screen.delete_rows(rows)
        grid.go(rows[0], grid.column)
    elif screen.state.pane == "form":
        raise InputError("Del clears a field. To delete the record, press Esc and then Del")
    else:
        screen.delete()


def exclude(screen: AnyScreen) -> None:
    """Exclude the rows under the cursor or, from the list, offer the samples that stand out."""
    if screen.state.pane == "table":
        assert screen.table
        screen.table.exclude(screen.panes.table.block[0])
    elif isinstance(screen, CorrelateScreen):
        screen.once_known(partial(_offer_samples, screen))
    else:
        raise InputError(f"To exclude a specimen, {_BY_ITS_ROW}")


def _offer_samples(screen: CorrelateScreen) -> None:
    result = screen.workspace.analysis.correlation(screen.record)
    reasons = dict.fromkeys(result.outliers, "far from the line of the others")
    for point in result.flagged:
        reasons.setdefault(point, "pulls the fit strongly")
    for point, fit in result.outside_band.items():
        reasons.setdefault(point, f"outside the 95 % band of the {fit.name} fit")
    if not reasons:
        raise InputError(f"No sample stands out. To exclude one anyway, {_BY_ITS_ROW}")

    def exclude_row(row: int) -> None:
        screen.state = screen.state.on_main_table()
        assert screen.table
        screen.panes.table.go(row)
        screen.table.exclude(range(row, row + 1))

    items = [
        Item(f"Sample {point.sample.id}", partial(exclude_row, point.row), reason)
        for point, reason in reasons.items()
    ]
    text = "Exclude a sample only if you have a reason to doubt it. It stays in the table."
    screen.open(Menu(screen.workspace, "Exclude a sample", items, text))


def set_field(screen: AnyScreen) -> None:
    """Set one value on all the marked records."""
    workspace, chosen, system = screen.workspace, screen.chosen, screen.workspace.display.system
    if not isinstance(screen.record, Record):
        raise InputError("The details of a series apply to all its tests. Press e to edit them")

    def write(key: str, text: str) -> None:
        project = workspace.project
        for index in chosen:
            record = screen.records[index]
            if screen.kind == "footing":
                record = workspace.analysis.with_pattern(record)
            spec = record.fields()[key]
            typed = (worked_out(text) if spec.base is float else None) or text
            value = spec.parse(typed, spec.unit(system))
            if not text and screen.kind == "footing" and key in DEFAULTS:
                value = None
            project = edits.set_field(project, (screen.kind, index), key, value)
        label = f"set {spec.label} on {counted(len(chosen), 'record')}"
        workspace.commit_typed(project, label, announce=True)

    def ask(spec: Field) -> None:
        unit = spec.unit(system).symbol if spec.numeric else ""
        hint = ", ".join(spec.names.values()) or unit
        text = f"{spec.help} ({hint})" if hint else spec.help
        done = partial(write, spec.key)
        screen.open(Prompt(workspace, spec.label, f"{text} Blank clears it.", done))

    specs = [spec for key, spec in screen.record.fields().items() if key != "id"]
    items = [Item(spec.label, partial(ask, spec)) for spec in specs]
    screen.open(Picker(workspace, f"Set a field on {counted(len(chosen), 'record')}", items))
