"""Where the user is on a screen. Each action makes a new state from the old one."""

from dataclasses import dataclass, field, replace
from typing import Literal

from geophi_tui.ui.screens.listing import Listing

Pane = Literal["list", "find", "table", "form", "to_settle", "working"]
OtherTable = Literal["spt", "lab", "actions", "factors", "equations"]


@dataclass(frozen=True)
class ViewState:
    """The pane that has the keys, and the indices of the selected and marked records.

    An `other_table`, or the readings of a `specimen`, may replace the main table. `thing` is the
    highlighted thing to settle. `view` counts through the record's plots and then its pages, and is
    None until one is asked for. `last_plot` stays in sight beside a page.
    """

    selected: int = 0
    marked: frozenset[int] = frozenset()
    listing: Listing = field(default_factory=Listing)
    zoomed: bool = False
    pane: Pane = "list"
    other_table: OtherTable | None = None
    specimen: int | None = None
    thing: int = 0
    view: int | None = None
    last_plot: int = 0

    @property
    def typing(self) -> bool:
        """Whether letters and digits are typed, and so do not act."""
        return self.pane in ("table", "form", "find")

    @property
    def in_list(self) -> bool:
        return self.pane in ("list", "find")

    def on_main_table(self) -> "ViewState":
        return replace(self, other_table=None, specimen=None)

    def selecting(self, index: int) -> "ViewState":
        if index == self.selected:
            return self
        return replace(self.on_main_table(), selected=index, thing=0)

    def entering(self, pane: Pane) -> "ViewState":
        zoomed = self.zoomed and pane in ("list", "find")
        thing = self.thing if pane == self.pane else 0
        return replace(self, pane=pane, zoomed=zoomed, thing=thing)

    def back_on_list(self) -> "ViewState":
        return self.on_main_table().entering("list")

    def listed_by(self, listing: Listing) -> "ViewState":
        """Change the listing. If it lists other records, clear the marks, so none is hidden."""
        same = (listing.search, listing.only) == (self.listing.search, self.listing.only)
        return replace(self, listing=listing, marked=self.marked if same else frozenset())
