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
    """The stylesheet lays out the panes by the `classes`. `terminal` is the terminal's size."""

    classes: tuple[str, ...] = ()
    terminal: Size = Size()
    charset: Charset = Charset()


class Body(Container):
    """The classes are set here and not on the screen, which would restyle the footer's keys too."""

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
            self._notice.update(
                Content("\n").join([Content.styled(title, "bold"), *map(_keyed, lines)])
            )


def _keyed(line: str) -> Content:
    """Pick out the key in a line such as `n  adds a test`."""
    return Content.assemble((line[:1], "bold $primary" if line[1:3] == "  " else ""), line[1:])
