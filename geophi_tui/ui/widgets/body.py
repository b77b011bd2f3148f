"""The middle of a screen: its panes, or the words that stand in their place."""

from typing import NamedTuple

from textual.containers import Container
from textual.content import Content
from textual.geometry import Size
from textual.reactive import var
from textual.widget import Widget
from textual.widgets import Static

from geophi_tui.text.charset import Charset

_EXAMPLE = "e  opens an example to look at"


class BodyState(NamedTuple):
    """The CSS classes that lay out the panes, and the size of the terminal."""

    classes: tuple[str, ...] = ()
    terminal: Size = Size()
    charset: Charset = Charset()


class Body(Container):
    """The panes' container. Its classes, if set on the screen, would restyle the footer too."""

    state = var(BodyState(), init=False)

    def __init__(self, *panes: Widget, when_empty: str) -> None:
        self._notice, self._when_empty = Static(id="notice"), when_empty
        super().__init__(*panes, self._notice, id="body")

    def watch_state(self, old: BodyState, new: BodyState) -> None:
        if new.classes != old.classes:
            self.set_classes(new.classes)
        if "-small" in new.classes:
            width, height = new.terminal
            self._notice.update(
                f"geophi needs a terminal of at least 80x24, and this one is {width}x{height}. "
                "Make it larger to go on; nothing is lost."
            )
        elif "-empty" in new.classes:
            title, *lines = map(new.charset, f"{self._when_empty}\n{_EXAMPLE}".split("\n"))
            styled = [Content.styled(title, "bold"), *map(_highlight_key, lines)]
            self._notice.update(Content("\n").join(styled))


def _highlight_key(line: str) -> Content:
    """Pick out the key in a line such as `n  adds a test`."""
    return Content.assemble((line[:1], "bold $primary" if line[1:3] == "  " else ""), line[1:])
