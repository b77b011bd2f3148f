"""A record's answer: its headline and warnings, and as much of the rest as there is room for."""

from collections.abc import Callable
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from rich.cells import cell_len
from textual.geometry import Size
from textual.reactive import var
from textual.widget import Widget

from geophi_tui.text.display import counted
from geophi_tui.ui.widgets.blocks import NOT_KNOWN, BlocksView, Reading
from geophi_tui.ui.widgets.lines import Frame
from geophi_tui.ui.workspace import Workspace

if TYPE_CHECKING:
    from geophi_tui.report.blocks import Account


class AnswerState(NamedTuple):
    """An account, or only its `name` until it is known. `key` is the key that shows all of it.

    `surroundings` is whatever else changes the room that the answer has.
    """

    account: "Account | None" = None
    name: str = ""
    key: str = ""
    advice: str = ""
    surroundings: object = None


class _Fit(NamedTuple):
    reading: Reading
    rows: int


class Answer(BlocksView):
    """The answer's pane. `rows_below` gives the rows that the things to settle take, at a width.

    In the stylesheet, each component's bottom margin is the rows that it leaves free.
    """

    COMPONENT_CLASSES: ClassVar[set[str]] = {"answer--headline", "answer--details"}
    can_focus = gaps = False
    state = var(AnswerState(), init=False)

    def __init__(self, workspace: Workspace, rows_below: Callable[[int], int]) -> None:
        super().__init__(workspace, "answer")
        self._rows_below = rows_below
        self._fitted: tuple[object, _Fit] = (None, _Fit(NOT_KNOWN, 1))

    def watch_state(self) -> None:
        self.refit()

    def on_resize(self) -> None:
        self.refit()

    def on_show(self) -> None:
        self.refit()

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return self._fit(width, container.height).rows

    def refit(self) -> None:
        """Show what fits the room as it is now."""
        if not (isinstance(self.parent, Widget) and self.parent.size.area):
            return
        room = self.parent.size - self.gutter.totals
        fit = self._fit(room.width, room.height)
        self.frame = self._frame(self.parent.size.width - 4)
        self.reading = fit.reading
        if fit.rows != self.size.height:
            self.refresh(layout=True)

    def _frame(self, room: int) -> Frame:
        """Use the account's title if it fits, and the record's name if not."""
        account, name, key, *_ = self.state
        if account is None:
            return Frame(name)
        fits = cell_len(self.workspace.charset(account.title)) <= room
        notes = len(account.findings.notes)
        aside = f"{key} {counted(notes, 'note') if notes else 'more'}"
        if account.states_assumptions:
            aside = f"{key} assumptions"
        return Frame(account.title if fits else name, aside)

    def _fit(self, width: int, height: int) -> _Fit:
        """Choose what fits. An answer that is not yet known keeps the last one's height."""
        if (account := self.state.account) is None:
            return _Fit(NOT_KNOWN, max(1, min(self._fitted[1].rows, height)))
        spare = self.get_component_styles("answer--details").margin.bottom
        spare += self._rows_below(width)
        least_spare = min(spare, self.get_component_styles("answer--headline").margin.bottom)
        advice, key = self.state.advice, self.state.key
        rows, most = height - spare, height - least_spare
        if self._fitted[0] != (inputs := (key, account, advice, width, rows, most)):
            from geophi_tui.ui.widgets.answer_parts import Room, choose

            room = Room(lambda blocks: len(self.lay_out(blocks, width)), rows, most)
            reading = Reading(choose(account, advice, key, room))
            self._fitted = (inputs, _Fit(reading, max(1, room.used)))
        return self._fitted[1]
