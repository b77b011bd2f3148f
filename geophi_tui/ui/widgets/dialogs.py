"""Dialogs: menus, lists to pick from, prompts, pages of text, and forms."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from rich.cells import cell_len

from geophi_tui.project.charset import Charset
from geophi_tui.project.wrapping import wrap
from geophi_tui.ui.widgets.editor import Editor
from geophi_tui.ui.widgets.grid import Grid, moved
from geophi_tui.ui.widgets.lines import Line, fit, shortened


class Dialog:
    """It takes every key until it sets `closed`. `full` ones cover the screen."""

    title = ""
    keys = "Esc Back"
    full = False
    closed = False

    def press(self, key: str, character: str) -> None:
        self.closed = key == "escape"

    def paste(self, text: str) -> None:
        """Dialogs that take text take it pasted too."""

    def lines(self, width: int, height: int, charset: Charset) -> list[Line]:
        raise NotImplementedError


def paragraphs(text: str, width: int, charset: Charset, style: str = "") -> list[Line]:
    """Wrapped text, and a blank line after it."""
    rows = [row for part in text.split("\n") for row in wrap(charset(part), width - 2)]
    return [[(f" {row}", style)] for row in rows] + [[]] if text else []


@dataclass(frozen=True)
class Item:
    """In a menu, any of the characters in `keys` chooses it; the first is shown."""

    label: str
    choose: Callable[[], object] = lambda: None
    detail: str = ""
    keys: str = ""


def item_lines(
    items: Sequence[Item],
    cursor: int,
    width: int,
    height: int,
    charset: Charset,
    marks: Sequence[str],
) -> list[Line]:
    """A window of items around the cursor, each after its mark."""
    top = max(0, min(cursor - height // 2, len(items) - height))
    lines = []
    for index, item in enumerate(items[top : top + height], top):
        here = index == cursor
        lead = charset("▸" if here else " ") + marks[index]
        room = width - len(lead) - 2
        detail = shortened(
            item.detail, max(room // 2, room - cell_len(charset(item.label)) - 2), charset
        )
        label = shortened(item.label, room - cell_len(detail) - bool(detail), charset)
        more = (
            "↑" if index == top > 0 else "↓" if index == top + height - 1 < len(items) - 1 else " "
        )
        line = [(lead, "cursor" if here else "heading"), (label, "cursor" if here else "")]
        line = fit(line, width - 2 - cell_len(detail), "cursor" if here else "")
        lines.append([*line, (detail + " ", "cursor" if here else "dim"), (charset(more), "dim")])
    return lines


class Menu(Dialog):
    """A few choices, each with its own key."""

    keys = "Enter Choose  Esc Cancel"

    def __init__(self, title: str, items: Sequence[Item], text: str = "", cursor: int = 0) -> None:
        self.title, self.items, self.text, self.cursor = title, items, text, cursor

    def press(self, key: str, character: str) -> None:
        keyed = [item for item in self.items if character and character.lower() in item.keys]
        if (target := moved(self.cursor, key, len(self.items), 5)) is not None:
            self.cursor = target
        elif key == "enter" or keyed:
            self.closed = True
            (keyed[0] if keyed else self.items[self.cursor]).choose()
        else:
            super().press(key, character)

    def lines(self, width: int, height: int, charset: Charset) -> list[Line]:
        text = paragraphs(self.text, width, charset)[: max(0, height - min(4, len(self.items)))]
        marks = [f"{item.keys[:1]:1}  " for item in self.items]
        return text + item_lines(self.items, self.cursor, width, height - len(text), charset, marks)


class Picker(Dialog):
    """A long list that typing narrows."""

    keys = "Type to narrow  Enter Choose  Esc Cancel"

    def __init__(self, title: str, items: Sequence[Item], cursor: int = 0) -> None:
        self.title, self.items, self.cursor = title, items, cursor
        self.editor = Editor()

    def matching(self) -> list[Item]:
        typed = self.editor.text.lower()
        found = [
            item
            for item in self.items
            if all(word in f"{item.label} {item.detail}".lower() for word in typed.split())
        ]
        return sorted(
            found, key=lambda i: (i.label.lower() != typed, not i.label.lower().startswith(typed))
        )

    def press(self, key: str, character: str) -> None:
        items = self.matching()
        if (target := moved(self.cursor, key, len(items), 10)) is not None:
            self.cursor = target
        elif key == "enter" and items:
            self.closed = True
            items[self.cursor].choose()
        elif self.editor.press(key, character):
            self.cursor = 0
        else:
            super().press(key, character)

    def paste(self, text: str) -> None:
        self.editor.insert(text.strip())
        self.cursor = 0

    def mark(self, item: Item) -> str:
        return " "

    def lines(self, width: int, height: int, charset: Charset) -> list[Line]:
        items, room = self.matching(), min(height - 1, max(1, len(self.items)))
        rows = item_lines(items, self.cursor, width, room, charset, list(map(self.mark, items)))
        rows = rows or [[("  Nothing matches.", "dim")]]
        return [[(" / ", "dim"), *self.editor.line(width - 4, charset, "")], *rows, *[[]] * room][
            : room + 1
        ]


class Checklist(Picker):
    """Any number of items, handed back by label. With none marked, a search takes all it finds."""

    keys = "Space Mark  ^A All listed  Enter Done  Esc Cancel"

    def __init__(
        self,
        title: str,
        items: Sequence[Item],
        marked: set[str],
        done: Callable[[list[str]], object],
    ) -> None:
        super().__init__(title, items)
        self.marked, self.done = marked, done

    def press(self, key: str, character: str) -> None:
        labels = [item.label for item in self.matching()]
        if key == "enter":
            if self.editor.text and not self.marked:
                self.marked = set(labels)
            self.done([item.label for item in self.items if item.label in self.marked])
            self.closed = True
        elif key == "ctrl+a":
            everything = self.marked.issuperset(labels)
            self.marked = (
                self.marked.difference(labels) if everything else self.marked.union(labels)
            )
        elif character == " ":
            self.marked ^= set(labels[self.cursor : self.cursor + 1])
            super().press("down", "")
        else:
            super().press(key, character)

    def mark(self, item: Item) -> str:
        return "[x] " if item.label in self.marked else "[ ] "


class Prompt(Dialog):
    """One line of text. If `done` refuses it, the prompt stays."""

    keys = "Enter Done  Esc Cancel"

    def __init__(self, title: str, text: str, done: Callable[[str], object]) -> None:
        self.title, self.text, self.done = title, text, done
        self.editor = Editor(in_place=True)

    def press(self, key: str, character: str) -> None:
        if key == "enter":
            self.done(self.editor.text.strip())
            self.closed = True
        elif not self.editor.press(key, character):
            super().press(key, character)

    def paste(self, text: str) -> None:
        self.editor.insert(text.strip())

    def lines(self, width: int, height: int, charset: Charset) -> list[Line]:
        return [
            *paragraphs(self.text, width, charset),
            [(" ", ""), *self.editor.line(width - 2, charset)],
        ]


class Scroll:
    """A window on lines of text."""

    def __init__(self) -> None:
        self.top, self.page, self.count = 0, 10, 10**9

    def press(self, key: str) -> bool:
        key = "pagedown" if key == "space" else key
        target = moved(self.top, key, max(1, self.count - self.page + 1), max(1, self.page - 1))
        self.top = self.top if target is None else target
        return target is not None

    def window(self, lines: list[Line], width: int, height: int, charset: Charset) -> list[Line]:
        self.page, self.count = height, len(lines)
        self.top = max(0, min(self.top, len(lines) - height))
        shown = [[(" ", ""), *line] for line in lines[self.top : self.top + height]]
        for row, arrow, more in ((0, "↑", self.top), (-1, "↓", self.top + height < len(lines))):
            if more and shown:
                shown[row] = [*fit(shown[row], width - 1), (charset(arrow), "dim")]
        return shown


class Pager(Dialog):
    """Text to read. `content` lays it out for a width."""

    keys = "↑↓ PgUp PgDn Scroll  ^C Copy  Esc Back"

    def __init__(
        self, title: str, content: Callable[[int], list[Line]], *, full: bool = True
    ) -> None:
        self.title, self.content, self.full = title, content, full
        self.scroll = Scroll()
        self._laid_out: tuple[int, list[Line]] = (0, [])

    def press(self, key: str, character: str) -> None:
        self.closed = not self.scroll.press(key) and key in (
            "escape",
            "enter",
            "q",
            "w",
            "f1",
            "f9",
        )

    def lines(self, width: int, height: int, charset: Charset) -> list[Line]:
        if self._laid_out[0] != width:
            self._laid_out = (width, self.content(min(110, width - 2)))
        return self.scroll.window(self._laid_out[1], width, height, charset)


class GridDialog(Dialog):
    """A form or a table. Enter on its last cell, or ctrl+s, calls `done`."""

    def __init__(
        self, title: str, grid: Grid, verb: str, done: Callable[[], object], text: str = ""
    ) -> None:
        self.title, self.grid, self.done, self.text = title, grid, done, text
        self.keys = f"Enter Next  Space Choices  ^S {verb}  Esc Close"
        self.on_choose: Callable[[Grid], None] = lambda grid: None
        grid.go()

    def press(self, key: str, character: str) -> None:
        outcome = self.grid.press(key, character)
        if outcome == "choose":
            self.on_choose(self.grid)
        elif key == "ctrl+s" or (outcome == "past_end" and key == "enter"):
            self.grid.commit()
            self.done()
            self.closed = True
        elif outcome == "unused":
            super().press(key, character)

    def paste(self, text: str) -> None:
        if self.grid.field:
            self.grid.editor = self.grid.editor or Editor()
            self.grid.editor.insert(text.strip())

    def lines(self, width: int, height: int, charset: Charset) -> list[Line]:
        text = paragraphs(self.text, width, charset, "warning")[: height // 3]
        return text + self.grid.lines(width, height - len(text), charset, focused=True)


class Busy(Dialog):
    """A slow job on another thread, which reads `closed` as the wish to cancel."""

    keys = "Esc Cancel"

    def __init__(self, title: str) -> None:
        self.title, self.text, self.share = title, "Working…", 0.0

    def lines(self, width: int, height: int, charset: Charset) -> list[Line]:
        done = int(self.share * (width - 8))
        bar = [(" " + charset("█" * done), "heading"), (charset("░" * (width - 8 - done)), "rule")]
        text: Line = [(" " + shortened(self.text, width - 2, charset), "")]
        return [text, [*bar, (f" {self.share:4.0%}", "")]]
