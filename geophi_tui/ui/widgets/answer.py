"""A record's answer: its headline and warnings, and as much of the rest as there is room for."""

from collections.abc import Callable
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from textual.geometry import Size
from textual.reactive import var
from textual.widget import Widget

from geophi_tui.ui.widgets.blocks import NOT_KNOWN, BlocksView, Reading
from geophi_tui.ui.widgets.lines import Frame
from geophi_tui.ui.workspace import Workspace

if TYPE_CHECKING:
    from geophi_tui.report.blocks import Account, Block

_ESSENTIAL = ("passes", "partial", "fails", "key")


class AnswerState(NamedTuple):
    """The `name` stands in for an account that is not yet known. `key` shows all of it.

    `surroundings` is whatever else changes the room that the answer has.
    """

    account: "Account | None" = None
    name: str = ""
    key: str = ""
    surroundings: object = None


class _Fit(NamedTuple):
    reading: Reading
    rows: int
    leaves_out: bool


class Answer(BlocksView):
    """In the stylesheet, the bottom margin of each component is the rows that it leaves free.

    `listed_below` gives the rows that the things to settle take, at a width.
    """

    COMPONENT_CLASSES: ClassVar[set[str]] = {"answer--headline", "answer--details"}
    can_focus = False
    state = var(AnswerState(), init=False)

    def __init__(self, workspace: Workspace, listed_below: Callable[[int], int]) -> None:
        super().__init__(workspace, "answer", gaps=False)
        self._listed_below = listed_below
        self._fitted: tuple[object, _Fit] = (None, _Fit(NOT_KNOWN, 1, False))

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
        account, name, key, _ = self.state
        if not (isinstance(self.parent, Widget) and self.parent.size.area):
            return
        room = self.parent.size - self.gutter.totals
        fit = self._fit(room.width, room.height)
        if account:
            aside = filter(None, (account.tally, f"{key} all" if fit.leaves_out else ""))
            self.frame = Frame(account.title, "  ".join(aside))
        else:
            self.frame = Frame(name)
        self.reading = fit.reading
        if fit.rows != self.size.height:
            self.refresh(layout=True)

    def _fit(self, width: int, height: int) -> _Fit:
        """An answer that is not yet known keeps the height of the last one."""
        if (account := self.state.account) is None:
            return _Fit(NOT_KNOWN, max(1, min(self._fitted[1].rows, height)), False)
        spare = self.get_component_styles("answer--details").margin.bottom
        spare += self._listed_below(width)
        least_spare = min(spare, self.get_component_styles("answer--headline").margin.bottom)
        inputs = (account, width, height - spare, height - least_spare)
        if self._fitted[0] != inputs:
            self._fitted = (inputs, self._choose(*inputs))
        return self._fitted[1]

    def _choose(self, account: "Account", width: int, rows: int, most: int) -> _Fit:
        """The headline and warnings may take `most` rows; the rest only what is left of `rows`."""

        def height(blocks: list["Block"]) -> int:
            return len(self.lay_out(blocks, width, most + 1))

        def is_note(block: "Block") -> bool:
            return getattr(block, "level", None) == "note"

        remarks = account.remarks[: max(most, 0) + 1]
        notes, warnings = [b for b in remarks if is_note(b)], [b for b in remarks if not is_note(b)]
        result, lesser = account.summary[:1], account.summary[:0]
        used, left_out = height(result) + height(warnings), False
        for block in [*account.summary[1:], *notes]:
            style, size = getattr(block, "style", ""), height([block])
            if style in _ESSENTIAL or used + size <= rows:
                (lesser if style == "dim" or block in notes else result).append(block)
                used += size
            else:
                left_out = True
        first = [*warnings, *result] if account.findings.errors else [*result, *warnings]
        return _Fit(Reading([*first, *lesser]), max(1, min(used, most)), left_out or used > most)
