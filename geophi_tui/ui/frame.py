"""The whole screen as lines: header, panes, any dialog, the message and the keys."""

import re

from geophi_tui.project.charset import Charset
from geophi_tui.project.wrapping import wrap
from geophi_tui.ui import layout, panes
from geophi_tui.ui.actions import key_hints
from geophi_tui.ui.widgets.dialogs import Dialog, GridDialog, paragraphs
from geophi_tui.ui.widgets.lines import Line, fit, paste_over, shortened, title_bar, width_of
from geophi_tui.ui.workspace import Workspace


def draw(workspace: Workspace, width: int, height: int) -> list[Line]:
    width, height = max(1, width), max(1, height)
    page: list[Line] = [[(" " * width, "")] for _ in range(height)]
    dialog, charset = workspace.dialog, workspace.charset
    if width < layout.SMALLEST[0] or height < layout.SMALLEST[1]:
        text = (
            f"geophi needs a terminal of at least 80x24, and this one is {width}x{height}. "
            "Make it larger to go on; nothing is lost."
        )
        paste_over(page, 0, 0, width, paragraphs(text, max(6, width), charset, "warning"))
        if dialog and width >= 40 and height >= 12:
            _dialog(page, dialog, width, height + 4, charset, top=4)
        return page
    workspace.wide = layout.is_wide(width, height)
    if not any(each.full for each in workspace.dialogs):
        _panes(page, workspace, width, height)
    for each in workspace.dialogs:
        if each is dialog or each.full:
            _dialog(page, each, width, height, charset)
    footer, spare = ([run for pair in pairs for run in pair] for pairs in _hints(workspace, width))
    status = _status(workspace, width) or [spare]
    paste_over(page, 0, height - 1 - len(status), width, status)
    page[0] = _header(workspace, width)
    page[-1] = fit([(text, f"bar {style}") for text, style in footer], width, "bar")
    return page


def _header(workspace: Workspace, width: int) -> Line:
    tabs: Line = []
    for number, screen in enumerate(workspace.screens.values(), 1):
        here = screen is workspace.screen
        text = f"[{number} {screen.name}]" if here else f" {number} {screen.name} "
        tabs.append((text, "bar heading" if here else "bar dim"))
    session, room = workspace.session, width - width_of(tabs)
    state = " *" if session.dirty else ""
    brand = " geophi  " if len(session.title) + 12 <= room else " "
    name = shortened(session.title, room - len(brand) - 3, workspace.charset)
    return fit([(brand, "bar dim"), (name + state, "bar bold")], room, "bar") + tabs


def _hints(workspace: Workspace, width: int) -> tuple[list[Line], list[Line]]:
    """The keys that fit in the footer, and those that do not."""
    if dialog := workspace.dialog:
        split = (re.sub(r" (\S+( [a-z]+)*)$", r"\t\1", hint) for hint in dialog.keys.split("  "))
        hints = [hint.partition("\t")[::2] for hint in split]
    else:
        hints = key_hints(workspace)
    charset = workspace.charset
    pairs = [[(f" {charset(key)}", "heading"), (f" {charset(name)} ", "")] for key, name in hints]
    spare: list[Line] = []
    while len(pairs) > 4 and sum(map(width_of, pairs)) > width + 1:
        spare.insert(0, pairs.pop(-4))  # The last three, More, Save and Quit, always stay.
    while sum(map(width_of, spare)) > width + 1:
        spare.pop()
    return pairs, spare


def _status(workspace: Workspace, width: int) -> list[Line]:
    session, dialog = workspace.session, workspace.dialog
    text, style = workspace.message, workspace.message_style
    grid = dialog.grid if isinstance(dialog, GridDialog) else None if dialog else workspace.grid
    if session.unprotected and style != "error":
        text, style = (
            f"Edits are not on disk ({session.unprotected}). Save now, elsewhere if need be.",
            "error",
        )
    elif not text and session.read_only:
        text, style = f"Read-only: {session.read_only}", "warning"
    elif not text and grid and (spec := grid.field):
        listed = (
            " Space lists." if spec.names or spec.link else " Type y or n." * (spec.base is bool)
        )
        hint = shortened(f"{spec.label}: {spec.help}", width - 2 - len(listed), workspace.charset)
        return [[(f" {hint}{listed}", "dim")]]
    lines = wrap(workspace.charset(text[:2000]), width - 2) if text else []
    return [
        [(f" {line}", style)] for line in (lines if len(lines) <= 4 else lines[:2] + lines[-2:])
    ]


def _panes(page: list[Line], workspace: Workspace, width: int, height: int) -> None:
    screen, charset = workspace.screen, workspace.charset
    side, main = layout.side_width(width, height), layout.main_width(width, height)
    rule: list[Line] = [[(charset("│" if row else "┬"), "rule")] for row in range(height - 3)]
    paste_over(page, side, 1, 1, rule)
    if not screen.records or not workspace.ready:
        paste_over(page, 0, 1, side, panes.record_list(workspace, side, height - 3))
        rest = width - side - 1
        text = [] if screen.records else paragraphs(screen.empty, rest - 2, charset)
        text = [[("  ", ""), *_keyed(line)] for line in text]
        paste_over(page, side + 1, 1, rest, [title_bar("", "", rest, charset), [], *text])
        return
    most = screen.result_rows + 2 * (height >= 30)
    result = screen.kept(
        "result", lambda: panes.result_pane(workspace, main, most), main, most, workspace.focus
    )
    table = screen.table
    shows_page = panes.current_view(screen) >= len(screen.account.plots)
    wanted = max(7, table.rows + 3) if table else 0
    boxes = layout.arrange(
        width,
        height,
        workspace.focus,
        wanted,
        max(4, len(result)),
        len(screen.listed()),
        shows_page,
    )
    for name, box in boxes.items():
        if name in ("table", "form"):
            lines = panes.grid_pane(workspace, name, box.width, box.height)
        elif name == "result":
            lines = result
        else:
            pane = {
                "list": panes.record_list,
                "plot": panes.plot_pane,
                "working": panes.working_pane,
            }
            lines = pane[name](workspace, box.width, box.height)
        paste_over(page, box.x, box.y, box.width, lines[: box.height])
        if box.x > side + 1:
            paste_over(page, box.x - 1, 1, 1, rule)


def _keyed(line: Line) -> Line:
    """Pick out the key in a line such as `n  adds a test`."""
    text = line[0][0] if line else ""
    return [(text[:2], "heading"), (text[2:], "")] if text[2:4] == "  " else line


def _dialog(
    page: list[Line],
    dialog: Dialog,
    width: int,
    height: int,
    charset: Charset,
    top: int | None = None,
) -> None:
    if dialog.full:
        lines = dialog.lines(width, height - 4, charset)[: height - 4]
        lines = [title_bar(dialog.title, "", width, charset, focused=True), *lines, *[[]] * height]
        paste_over(page, 0, 1, width, lines[: height - 2])
        return
    inner = min(width - 6, 74 if isinstance(dialog, GridDialog) or width > 100 else 66)
    edge = (charset("│"), "heading")
    body = dialog.lines(inner, height - 8, charset)[: height - 8]
    name = f" {shortened(dialog.title, inner - 4, charset)} "
    bar = fit([(charset("─") + name + charset("─" * inner), "heading")], inner)
    box = [
        [(charset("┌"), "heading"), *bar, (charset("┐"), "heading")],
        *([edge, *fit(line, inner), edge] for line in body),
        [(charset(f"└{'─' * inner}┘"), "heading")],
    ]
    y = top or max(2, (height - len(box)) // 3)
    paste_over(page, (width - inner) // 2 - 2, y, inner + 4, [[(" ", ""), *line] for line in box])
