"""Menus for a cell: its choices, the name that was meant, and the cell that was meant."""

from collections.abc import Callable, Iterator
from functools import partial

from geophi_tui.project import edits
from geophi_tui.project.descriptions import kind_described
from geophi_tui.project.edits import UnknownNameError
from geophi_tui.project.fields import Field
from geophi_tui.project.records import ShearTest
from geophi_tui.project.records.shear import TEST_TYPES
from geophi_tui.text.display import fixed
from geophi_tui.text.errors import InputError
from geophi_tui.ui.dialogs.choosing import Item, Menu, Picker, Prompt
from geophi_tui.ui.screens.base import AnyScreen
from geophi_tui.ui.table_models.boreholes import LayerTable
from geophi_tui.ui.table_models.editing import EditingModel
from geophi_tui.ui.widgets.grid import Grid
from geophi_tui.ui.workspace import Workspace

_MOST_OFFERED = 8
_WORDS_OF_A_DESCRIPTION = 4
"""The name of a soil seldom has this many."""


def gist_of(workspace: Workspace, record: object) -> str:
    """Describe a test's result in a few characters."""
    if not isinstance(record, ShearTest):
        return ""
    result, kind = workspace.analysis.test(record), TEST_TYPES[record.type]
    if result.su_kpa is not None:
        return f"{kind}, su {workspace.display.stress(result.su_kpa)}"
    phi = result.effective.phi_deg if result.effective else record.reported_phi_deg
    return kind if phi is None else f"{kind}, φ' {fixed(phi, 1)}°"


def choices_here(screen: AnyScreen) -> None:
    if screen.grid is None:
        raise InputError("Press Enter, move to a cell that has choices, and press Space")
    list_choices(screen.grid)


def list_choices(grid: Grid) -> None:
    if grid.field and "test" in grid.field.link:
        grid.workspace.once_tests_known(partial(_list_choices, grid))
    else:
        _list_choices(grid)


def _list_choices(grid: Grid) -> None:
    spec, row, column = grid.field, grid.row, grid.column
    if spec is None or not (spec.names or spec.link or spec.base is bool):
        raise InputError("This cell has no list of choices. Type its value")

    def write(text: str) -> None:
        grid.model.write([(row, column, text)])

    current = grid.model.text(row, column)
    if spec.base is bool:
        write("no" if current == "yes" else "yes")
        return
    items = list(_choices(grid, spec, write))
    cursor = next((n for n, item in enumerate(items) if item.label == current), 0)
    grid.app.push_screen(Picker(grid.workspace, spec.label, items, cursor))


def _choices(grid: Grid, spec: Field, write: Callable[[str], None]) -> Iterator[Item]:
    workspace = grid.workspace

    def new_soil(name: str) -> None:
        if not name:
            raise InputError("Type a name for the soil, or press Esc")
        edits.check_name_is_free(workspace.project, ("soil",), name)
        _write_adding_soil(grid, name)

    for key, name in spec.names.items():
        yield Item(name, partial(write, key))
    for kind in spec.link:
        for record in edits.get(workspace.project, (kind,)):
            yield Item(record.id, partial(write, record.id), f"{kind} {gist_of(workspace, record)}")
    if spec.link == ("soil",):
        prompt = Prompt(workspace, "New soil", "Its name:", new_soil)
        yield Item("New soil…", partial(grid.app.push_screen, prompt))
    if spec.default in (None, ""):
        yield Item("(blank)", partial(write, ""))


def _write_adding_soil(grid: Grid, name: str) -> None:
    assert isinstance(grid.model, EditingModel)
    grid.model.write_adding_soils([(grid.row, grid.column, name)])


def kind_in_words(name: str) -> str:
    """Say what kind a new soil of this name would be."""
    kind = kind_described(name)
    return f"its kind is {kind}" if kind else "its name gives no kind"


def offer_names(grid: Grid, error: UnknownNameError, key: str) -> None:
    """Offer what may have been meant by a name that no record has, and then move on by `key`."""

    def take(write: Callable[[], object]) -> None:
        write()
        grid.editor.close()
        grid.leave(key)

    def link_to(name: str) -> None:
        take(partial(grid.model.write, [(grid.row, grid.column, name)]))

    def take_as_description(column: int) -> None:
        grid.model.write([(grid.row, column, error.name)])
        grid.go(grid.row, column)
        grid.leave(key)

    items = [Item(f"Use {name}", partial(link_to, name)) for name in error.similar[:_MOST_OFFERED]]
    if error.tables == ("soil",):
        add = partial(take, partial(_write_adding_soil, grid, error.name))
        items.insert(0, Item(f"Add a new soil, {error.name}", add, kind_in_words(error.name)))
    model = grid.model
    if isinstance(model, LayerTable) and (column := model.blank_description(grid.row)):
        describe = Item("Use it as the layer's description", partial(take_as_description, column))
        is_long = len(error.name.split()) >= _WORDS_OF_A_DESCRIPTION
        items = [describe, *items] if is_long else [*items, describe]
    if not items:
        raise InputError(f"{error}. Press Esc, and then Space to choose from a list")
    title = f"No {' or '.join(error.tables)} is called {error.name}"
    grid.app.push_screen(Menu(grid.workspace, title, items))


def offer_places(grid: Grid, rival: tuple[int, int]) -> None:
    """Ask whether an entry belongs in its own cell, or in a `rival` that Enter passed over."""
    model, text = grid.model, grid.editor.value.strip()
    assert isinstance(model, EditingModel)

    def put_in_rival() -> None:
        model.write([(*rival, text)])
        grid.editor.close()

    def keep_here() -> None:
        grid.commit()
        grid.leave("enter")

    items = [
        Item(model.cell_name(*rival), put_in_rival),
        Item(model.cell_name(grid.row, grid.column), keep_here),
    ]
    label = model.heads[rival[1]].label
    why = f"Enter skips the {label} column while it is empty. Tab goes there."
    grid.app.push_screen(Menu(grid.workspace, f"Where does {text} belong?", items, why))
