"""Which panes a screen shows. The stylesheet gives them their sizes, by these classes."""

from typing import NamedTuple

from textual.geometry import Size

from geophi_tui.ui.screens.state import ViewState

SMALLEST = Size(80, 24)
_ROOMY = Size(110, 34)
"""From this size, the inputs and the results all show at once."""
_HUGE = Size(170, 50)
"""From this height, the plot and the working both fit with the things to settle.

From this width, a plot that is drawn wide has the working beside it.
"""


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
    """Each field that is true is a class of the screen's body: `long_table` is `-long-table`.

    A change of class restyles every pane, so a field is false where it would make no difference.
    """

    small: bool
    compact: bool
    roomy: bool
    huge: bool
    abreast: bool
    empty: bool
    zoomed: bool
    stacked: bool
    drawn_wide: bool
    short_form: bool
    paged: bool
    turned: bool
    settling: bool
    with_plot: bool
    with_working: bool
    with_table: bool
    long_table: bool
    in_table: bool
    in_form: bool
    in_to_settle: bool
    in_working: bool

    @property
    def classes(self) -> list[str]:
        return [f"-{name.replace('_', '-')}" for name, on in self._asdict().items() if on]


def layout_of(size: Size, state: ViewState, contents: Contents | None) -> PaneLayout:
    """`contents` is None on a screen with no records."""
    pane, has = state.pane, contents or Contents()
    small = size.width < SMALLEST.width or size.height < SMALLEST.height
    roomy = size.width >= _ROOMY.width and size.height >= _ROOMY.height
    huge, tall = size.width >= _HUGE.width, size.height >= _HUGE.height
    reading = has.paged or pane == "working"
    abreast = roomy and huge and has.drawn_wide
    if roomy:
        settling, stacked = has.things_to_settle, False
        both = abreast or (not has.drawn_wide and (tall or not settling))
        reading = reading and (state.view is not None or pane == "working")
        plot, working = both or not reading, both or reading
    elif pane == "form" and not has.drawn_wide:
        settling, stacked, plot, working = has.things_to_settle, False, False, False
    else:
        # The things to settle stand in place of the working, until another view is asked for.
        untouched = state.in_list and state.view is None
        settling = has.things_to_settle and (untouched or pane == "to_settle")
        stacked = settling or reading or (has.drawn_wide and not state.in_list)
        plot, working = not (settling or reading), reading and not settling
    with_results = contents is not None and not (small or state.zoomed)
    return PaneLayout(
        small=small,
        compact=not roomy,
        roomy=roomy,
        huge=huge,
        abreast=abreast,
        drawn_wide=has.drawn_wide,
        short_form=has.short_form and roomy,
        empty=contents is None,
        zoomed=state.zoomed,
        stacked=stacked and not state.zoomed,
        paged=has.paged and state.view is not None,
        turned=stacked and (state.view is not None or pane == "table"),
        settling=settling,
        with_plot=plot and with_results,
        with_working=working and with_results,
        with_table=has.table,
        long_table=has.long_table and roomy,
        in_table=pane == "table" and not roomy,
        in_form=pane == "form" and (has.drawn_wide or not roomy),
        in_to_settle=pane == "to_settle",
        in_working=pane == "working",
    )
