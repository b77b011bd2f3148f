"""Adding, copying, deleting and excluding records and rows, and choosing a cell's value."""

from functools import partial

from geophi_tui.project import edits
from geophi_tui.project.errors import InputError
from geophi_tui.project.fields import Field
from geophi_tui.project.records import Soil
from geophi_tui.ui.widgets.dialogs import Item, Picker, Prompt
from geophi_tui.ui.widgets.grid import Grid
from geophi_tui.ui.workspace import Workspace


def new(workspace: Workspace) -> None:
    workspace.screen.new()


def undo(workspace: Workspace) -> None:
    workspace.step(back=True)


def redo(workspace: Workspace) -> None:
    workspace.step(back=False)


def duplicate(workspace: Workspace) -> None:
    screen = workspace.screen
    if workspace.focus == "table" and screen.table:
        screen.table.duplicate(screen.table_grid.row)
        screen.table_grid.row += 1
    else:
        screen.duplicate()


def delete(workspace: Workspace) -> None:
    screen = workspace.screen
    if workspace.focus == "table" and screen.table:
        screen.table.delete(screen.table_grid.row)
    elif workspace.focus == "form":
        raise InputError("Del clears a field; to delete the record, go back to the list first")
    else:
        screen.delete()


def exclude(workspace: Workspace) -> None:
    """The row under the cursor or, from the list, the most influential sample."""
    screen = workspace.screen
    row = screen.table_grid.row
    if workspace.focus != "table":
        flagged = (
            workspace.analysis.correlation(screen.record).flagged
            if screen.kind == "correlation"
            else []
        )
        if not flagged:
            raise InputError("Nothing is flagged. Press Enter, move to a row, and press x there")
        screen.mode = ""
        screen.table_grid.row = row = flagged[0].row
    if screen.table:
        screen.table.exclude(row)


def choices(workspace: Workspace) -> None:
    if workspace.grid is None:
        raise InputError("Move to a cell that has choices, and press Space")
    list_choices(workspace, workspace.grid)


def list_choices(workspace: Workspace, grid: Grid) -> None:
    spec, row, column = grid.field, grid.row, grid.column
    if spec is None or not (spec.names or spec.link or spec.base is bool):
        raise InputError("This cell has no list of choices")

    def write(text: str) -> None:
        grid.sheet.write([(row, column, text)])

    current = grid.sheet.text(row, column)
    if spec.base is bool:
        write("no" if current == "yes" else "yes")
        return
    items = [Item(name, partial(write, key)) for key, name in spec.names.items()]
    for table in spec.link:
        screen = workspace.screens[f"{table}s"]
        items += [
            Item(r.id, partial(write, r.id), f"{table} {screen.gist(r)}") for r in screen.records
        ]
    if spec.link == ("soil",):
        prompt = Prompt("New soil", "Its name:", partial(_new_soil, workspace, grid))
        items.append(Item("New soil…", partial(workspace.open, prompt)))
    if _may_be_blank(spec):
        items.append(Item("(blank)", partial(write, "")))
    cursor = next((n for n, item in enumerate(items) if item.label == current), 0)
    workspace.open(Picker(spec.label, items, cursor))


def _may_be_blank(spec: Field) -> bool:
    return spec.default in (None, "")


def _new_soil(workspace: Workspace, grid: Grid, name: str) -> None:
    if not name or name in edits.names_beside(workspace.project, ("soil",)):
        raise InputError("A soil needs a name that no test or other soil has")
    workspace.commit(edits.append(workspace.project, ("soil",), [Soil(name)]), f"add {name}")
    grid.sheet.write([(grid.row, grid.column, name)])
