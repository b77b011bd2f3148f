"""The contents of each pane, under its title."""

from typing import TYPE_CHECKING

from rich.cells import cell_len

from geophi_tui.ui.widgets.lines import Line, fit, shortened, title_bar

if TYPE_CHECKING:
    from geophi_tui.report.blocks import Account, Block
    from geophi_tui.ui.screens.base import Screen
    from geophi_tui.ui.workspace import Workspace


def current_view(screen: "Screen") -> int:
    """The place among the account's plots and pages."""
    plots, pages = len(screen.account.plots), len(screen.account.pages)
    if screen.view is None:
        return plots if screen.opens_on_working and pages else 0
    return screen.view if screen.view < plots + pages else 0


def current_plot(screen: "Screen") -> int:
    view, count = current_view(screen), len(screen.account.plots)
    return view if view < count else screen.plot if screen.plot < count else 0


def record_list(workspace: "Workspace", width: int, height: int) -> list[Line]:
    screen, charset = workspace.screen, workspace.charset
    listed, focused = screen.listed(), workspace.focus in ("list", "find")
    narrowed = screen.search or screen.only
    count = (
        f"{len(screen.matching())} of {len(screen.records)}" if narrowed else str(len(listed) or "")
    )
    lines = [title_bar(screen.name, count, width, charset, focused=focused)]
    if narrowed or workspace.focus == "find":
        typed = f"/{screen.search}" * bool(screen.search or workspace.focus == "find")
        text = " ".join(filter(None, (screen.only, typed)))
        caret = [("_", "caret")] if workspace.focus == "find" else []
        lines.append(
            [(" " + shortened(text, width - 2, charset, keep_end=True), "warning"), *caret]
        )
    elif listed:
        caption = shortened(screen.caption, width - 2, charset)
        lines.append([(caption.rjust(width - 1), "dim")])
    room, position = height - len(lines), listed.index(screen.selected) if listed else 0
    screen.list_top = max(
        0, min(screen.list_top, position, len(listed) - room), position - room + 1
    )
    for index in listed[screen.list_top : screen.list_top + room]:
        record, here = screen.records[index], index == screen.selected
        gist, flag = (
            (charset(screen.gist(record)), screen.flag(record)) if workspace.ready else ("", " ")
        )
        label = charset(screen.label(record))
        if cell_len(label) + len(gist) + 3 > width:
            gist = gist.rpartition(" ")[2] if screen.kind == "test" else gist
        gist = gist[: width // 2]
        # Tests of one borehole differ at the end of their names.
        name = shortened(label, width - len(gist) - 3, charset, keep_end=screen.kind == "test")
        style = "cursor" if here and focused else "heading" if here else ""
        start = fit([(charset("▸" if here else " ") + name, style)], width - len(gist) - 1, style)
        mark = style if style == "cursor" else "error" if flag == "E" else "warning"
        lines.append([*start, (gist, style or "dim"), (flag, mark)])
    return lines


def grid_pane(workspace: "Workspace", name: str, width: int, height: int) -> list[Line]:
    screen, focused = workspace.screen, workspace.focus == name
    grid = screen.table_grid if name == "table" else screen.form_grid
    sheet = grid.sheet
    title = sheet.title if name == "table" else f"{sheet.title}, details"
    hint = "" if workspace.focus != "list" else "Enter" if name == "table" else "e"
    if focused and sheet.rows > height - 1:
        hint = f"{grid.row + 1}/{sheet.rows}"
    lines = grid.lines(width, height - 1, workspace.charset, focused=focused)
    return [title_bar(title, hint, width, workspace.charset, focused=focused), *lines]


def _view_hint(workspace: "Workspace", index: int, key: str) -> str:
    account, listing = workspace.screen.account, workspace.grid is None
    count = len(account.plots) + len(account.pages)
    whole = f"{key if listing else {'p': 'F7', 'w': 'F9'}[key]} full"
    return f"{'v' if listing else 'F8'} {index + 1}/{count}  {whole}" if count > 1 else whole


def plot_pane(workspace: "Workspace", width: int, height: int) -> list[Line]:
    from geophi_tui.plots.terminal import render

    screen, charset, index = workspace.screen, workspace.charset, current_plot(workspace.screen)
    figure = screen.kept("figure", screen.account.plots[index].build, index)
    lines = render(figure, width, height - 1, charset)
    return [title_bar(figure.title, _view_hint(workspace, index, "p"), width, charset), *lines]


def working_blocks(account: "Account", first: int = 0) -> list["Block"]:
    from geophi_tui.report.blocks import Heading

    return [b for page in account.pages[first:] for b in (Heading(page.title), *page.build())]


def working_pane(workspace: "Workspace", width: int, height: int) -> list[Line]:
    from geophi_tui.report.text import lines_of

    screen, charset, account = workspace.screen, workspace.charset, workspace.screen.account
    focused = workspace.focus == "working"
    if not account.pages:
        bar = title_bar("Working", "", width, charset, focused=focused)
        return [bar, [(" Nothing to work out yet.", "dim")]]
    page = max(0, current_view(screen) - len(account.plots))

    def lay_out() -> list[Line]:
        """Unless it can be scrolled, no more is built than can be seen."""
        blocks = working_blocks(account, page)[1:] if focused else account.pages[page].build()
        return lines_of(blocks, width - 2, charset, most=None if focused else height)

    lines = screen.kept("working", lay_out, page, width, height, focused)
    screen.scroll.top *= focused
    hint = _view_hint(workspace, page + len(account.plots), "w")
    bar = title_bar(account.pages[page].title, hint, width, charset, focused=focused)
    return [bar, *screen.scroll.window(lines, width, height - 1, charset)]


def result_pane(workspace: "Workspace", width: int, most: int) -> list[Line]:
    """The result, then its errors and warnings, then lesser details, as far as there is room."""
    from geophi_tui.report.text import lines_of

    screen, charset, account = workspace.screen, workspace.charset, workspace.screen.account

    def lay_out(blocks: list["Block"]) -> list[Line]:
        return lines_of(blocks, width - 2, charset, gaps=False, most=most + 1)

    lesser = [block for block in account.summary if getattr(block, "style", "") == "dim"]
    main = lay_out([block for block in account.summary if block not in lesser])
    notes = lay_out(account.notes[: most + 1])
    kept = max(1, most - min(2, len(notes)))
    lines = notes + main if account.findings.errors else main[:kept] + notes
    hidden = len(main) > kept or len(lines) > most
    if len(lines) > most:
        text, style = lines[most - 1][-1]
        lines[most - 1 :] = [[(shortened(f"{text} …", width - 2, charset), style)]]
    for block in lesser:
        more = lay_out([block])
        lines += more if len(lines) + len(more) <= most else []
    key = "w" if workspace.grid is None else "F9"
    hint = "  ".join(filter(None, (account.tally, f"{key} all" * hidden)))
    title = "Result" if screen.kind == "test" else account.title
    return [title_bar(title, hint, width, charset), *([(" ", ""), *line] for line in lines)]
