"""Where a key goes: to the dialog, the grid, an action or the list, in that order.

Every key is dealt with in full before the next, so typing ahead on a slow link cannot land in the
wrong place.
"""

from geophi_tui.ui.actions import action_for
from geophi_tui.ui.widgets.dialogs import Pager
from geophi_tui.ui.widgets.grid import Grid, moved
from geophi_tui.ui.workspace import Workspace

_SAME_AS = {"ctrl+j": "enter", "ctrl+h": "backspace"}


def press(workspace: Workspace, key: str, character: str = "") -> None:
    if key.startswith("alt+"):
        # Nothing uses Alt; this is Esc with the next key hard behind it.
        press(workspace, "escape")
        key = key.removeprefix("alt+").removeprefix("shift+")
        character = character or (key if len(key) == 1 else "")
    workspace.ready = True
    workspace.say("")
    workspace.attempt(lambda: _dispatch(workspace, _SAME_AS.get(key, key), character))


def paste(workspace: Workspace, text: str) -> None:
    from geophi_tui.ui.commands.clipboard import paste_text

    workspace.ready = True
    workspace.say("")
    workspace.attempt(lambda: paste_text(workspace, text))


def _dispatch(workspace: Workspace, key: str, character: str) -> None:
    dialog = workspace.dialog
    if key == "ctrl+q" or (key == "ctrl+c" and isinstance(dialog, Pager)):
        workspace.run("quit" if key == "ctrl+q" else "copy")
    elif dialog:
        dialog.press(key, character)
    elif not _typed_into(workspace, key, character):
        _act(workspace, key, character)


def _typed_into(workspace: Workspace, key: str, character: str) -> bool:
    if grid := workspace.grid:
        return _grid(workspace, grid, key, character)
    return workspace.focus == "find" and _find(workspace, key, character)


def _act(workspace: Workspace, key: str, character: str) -> None:
    grid = workspace.grid
    if action := action_for(workspace, character or key):
        if grid and action.name not in ("help", "palette"):
            grid.commit()
        action.perform(workspace)
    elif workspace.focus == "working":
        workspace.screen.scroll.press(key)
    elif grid is None:
        _move_in_list(workspace, key)


def _grid(workspace: Workspace, grid: Grid, key: str, character: str) -> bool:
    """Whether the grid took the key."""
    if grid.editor and key == "ctrl+z":
        key = "escape"
    spec = grid.field
    if (
        character == "x"
        and not grid.editor
        and workspace.focus == "table"
        and (not spec or spec.numeric)
    ):
        return False  # No number starts with x, so it excludes here as it does in the list.
    outcome = grid.press(key, character)
    if outcome == "choose":
        workspace.run("choices")
    elif outcome == "past_end" and key == "enter":
        workspace.enter("table" if workspace.focus == "form" and workspace.screen.mode else "list")
    return outcome != "unused"


def _move_in_list(workspace: Workspace, key: str) -> bool:
    screen = workspace.screen
    listed = screen.listed()
    target = moved(listed.index(screen.selected), key, len(listed), 15) if listed else None
    if target is not None:
        screen.select(listed[target])
    return target is not None


def _find(workspace: Workspace, key: str, character: str) -> bool:
    """Whether the search took the key."""
    screen = workspace.screen
    if character or key == "backspace":
        screen.search = screen.search + character if character else screen.search[:-1]
        screen.select(next(iter(screen.matching()), screen.selected))
        return True
    if _move_in_list(workspace, key):
        return True
    workspace.focus = "list"
    return key == "enter"
