"""Which panes a screen shows. The stylesheet gives them their sizes, by these classes."""

from typing import NamedTuple

from textual.geometry import Size

from geophi_tui.ui.screens.state import ViewState

_SMALLEST = Size(80, 24)
_ROOMY = Size(110, 34)
"""From this size, the inputs and the results all show at once."""
_TALL = 50
"""From this height, the plot and the working both fit with the things to settle."""
_HUGE = 170
"""From this width, a plot that is drawn wide has the working beside it."""


class Contents(NamedTuple):
    """What the selected record has to show. It is `paged` if a page is in view, not a plot.

    A plot that is `drawn_wide`, such as a log, takes the whole width under the inputs.
    """

    table: bool = False
    long_table: bool = False
    paged: bool = False
    things_to_settle: bool = False
    drawn_wide: bool = False
    short_form: bool = False


class PaneLayout(NamedTuple):
    """The CSS classes of a screen's body: a true `long_table` is the class `-long-table`.

    `abreast` puts the working beside the plot, and `stacked` the results under the inputs. `turned`
    gives more rows to a view that was asked for. `settling` lists the things to settle.

    A change of class restyles every pane, so a field is false where it would make no difference.
    """

    small: bool = False
    compact: bool = False
    roomy: bool = False
    huge: bool = False
    abreast: bool = False
    empty: bool = False
    zoomed: bool = False
    stacked: bool = False
    drawn_wide: bool = False
    short_form: bool = False
    paged: bool = False
    turned: bool = False
    settling: bool = False
    with_plot: bool = False
    with_working: bool = False
    with_table: bool = False
    long_table: bool = False
    in_table: bool = False
    in_form: bool = False
    in_to_settle: bool = False
    in_working: bool = False

    @property
    def classes(self) -> list[str]:
        return [f"-{name.replace('_', '-')}" for name, on in self._asdict().items() if on]


def layout_of(size: Size, state: ViewState, contents: Contents | None) -> PaneLayout:
    """Choose the panes to show. `contents` is None on a screen with no records."""
    has = contents or Contents()
    small = size.width < _SMALLEST.width or size.height < _SMALLEST.height
    roomy = size.width >= _ROOMY.width and size.height >= _ROOMY.height
    layout = _roomy_layout(size, state, has) if roomy else _compact_layout(state, has)
    if contents is None or small or state.zoomed:
        layout = layout._replace(with_plot=False, with_working=False)
    return layout._replace(
        small=small,
        huge=size.width >= _HUGE,
        drawn_wide=has.drawn_wide,
        empty=contents is None,
        zoomed=state.zoomed,
        stacked=layout.stacked and not state.zoomed,
        paged=has.paged and state.view is not None,
        with_table=has.table,
        in_to_settle=state.pane == "to_settle",
        in_working=state.pane == "working",
    )


def _roomy_layout(size: Size, state: ViewState, has: Contents) -> PaneLayout:
    abreast = has.drawn_wide and size.width >= _HUGE
    both_fit = abreast if has.drawn_wide else size.height >= _TALL or not has.things_to_settle
    reading = state.pane == "working" or (has.paged and state.view is not None)
    return PaneLayout(
        roomy=True,
        abreast=abreast,
        short_form=has.short_form,
        settling=has.things_to_settle,
        with_plot=both_fit or not reading,
        with_working=both_fit or reading,
        long_table=has.long_table,
        in_form=state.pane == "form" and has.drawn_wide,
    )


def _compact_layout(state: ViewState, has: Contents) -> PaneLayout:
    pane = state.pane
    layout = PaneLayout(compact=True, in_table=pane == "table", in_form=pane == "form")
    if pane == "form" and not has.drawn_wide:
        return layout._replace(settling=has.things_to_settle)
    stacked = layout._replace(stacked=True, turned=state.view is not None or pane == "table")
    # The things to settle stand in place of the working, until another view is asked for.
    if has.things_to_settle and (pane == "to_settle" or (state.in_list and state.view is None)):
        return stacked._replace(settling=True)
    if has.paged or pane == "working":
        return stacked._replace(with_working=True)
    return (stacked if has.drawn_wide and not state.in_list else layout)._replace(with_plot=True)
