"""What a screen knows of its list: the rows, their order, and which are found and marked."""

from collections.abc import Callable, Sequence
from functools import partial

from geophi_tui.project.records import Record
from geophi_tui.ui.background import Task
from geophi_tui.ui.screens.model import R, RecordModel
from geophi_tui.ui.screens.rows import Arrangement, ListRow, Rows, row_of
from geophi_tui.ui.table_models.model import Head
from geophi_tui.ui.workspace import Workspace

_WIDEST_NAME = 40


class ListModel(RecordModel[R], inherit_bindings=False):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._arranged = Arrangement((), (), None)
        self._sorted_project: object = None

    @property
    def rows(self) -> Rows:
        return self.cached("rows", self._build_rows)

    def _build_rows(self) -> Rows:
        analysis, records = self.workspace.analysis, self.records
        names = list(map(self.label, records))

        def work(index: int) -> ListRow:
            cells = self.list_cells(analysis, records[index])
            return row_of(names[index], self.findings(analysis, records[index]), cells)

        return Rows(names, work)

    def all_heads(self) -> list[Head]:
        """List the columns of the list, from the name on."""
        width = min(max(map(len, self.rows.names), default=0), _WIDEST_NAME)
        name = Head("Name", width=width, left=True, keep_end=self.names_differ_at_end)
        return [name, *self.list_heads()]

    def rows_awaited(self) -> list[Task[ListRow]]:
        """List the rows that the filter needs and lacks."""
        return self.rows.missing() if self.state.listing.only else []

    def _order(self) -> Sequence[int]:
        by = (self.state.listing.column, self.state.listing.downward)
        return self.cached("order", partial(self.rows.order, *by), by)

    @property
    def order_is_old(self) -> bool:
        """Whether an edit may have left the list out of the order that it was sorted in."""
        if not self.state.listing.sorts_by_result or self._sorted_project is self.workspace.project:
            return False
        return bool(self.rows.missing()) or self._order() != self.arrangement().order

    def arrangement(self) -> Arrangement:
        """Return the order of the list, and what its filter keeps.

        An edit leaves an order by results as it was, so that the next row down stays the next.
        The filter stays as it was only until every row is known again.
        """
        rows, listing = self.rows, self.state.listing
        if self._arranged.names is not rows.names:
            self._arranged = self._arranged.carried_to(rows.names)
        _, order, kept = self._arranged
        if not listing.sorts_by_result:
            order = self._order()
        if not listing.only:
            kept = None
        elif not self.rows_awaited():
            kept = self.cached("kept", partial(rows.kept_by, listing.only), listing.only)
        self._arranged = Arrangement(rows.names, order, kept)
        return self._arranged

    def matching(self) -> Sequence[int]:
        """List, in order, the records that the search and the filter find."""
        listing, (_, order, kept) = self.state.listing, self.arrangement()

        def search() -> list[int]:
            indices = (index for index in order if kept is None or index in kept)
            return [index for index in indices if listing.finds(self._texts(self.records[index]))]

        return self.cached("matching", search, listing, order, kept) if listing.narrowed else order

    def _texts(self, record: R) -> list[str]:
        fields = record.fields() if isinstance(record, Record) else {}
        typed = (getattr(record, key) or "" for key, spec in fields.items() if spec.base is str)
        return [self.label(record), *self.search_texts(record), *typed]

    @property
    def finds_nothing(self) -> bool:
        """Whether what is being typed in the search matches no record."""
        return self.state.pane == "find" and bool(self.state.listing.search) and not self.matching()

    def listed(self) -> Sequence[int]:
        """List the matches and the selected record, which no edit may take from the cursor."""
        found = self.matching()
        if not self.records or self.selected in found or self.finds_nothing:
            return found
        wanted = {*found, self.selected}
        return [index for index in self._arranged.order if index in wanted]

    def marked(self) -> list[int]:
        """List the marked records, in the order of the list."""
        marked = self.state.marked
        return [index for index in self.listed() if index in marked] if marked else []

    def successor(self, deleted: set[int]) -> int | None:
        """Return the index that the nearest listed record will have after a deletion."""
        listed = self.listed()
        row = listed.index(self.selected)
        nearest = (index for index in (*listed[row:], *listed[:row][::-1]) if index not in deleted)
        if (index := next(nearest, None)) is None:
            return None
        return index - sum(other < index for other in deleted)

    def once_all_known(self, title: str, then: Callable[[], object]) -> None:
        """Do something that needs the result of every record."""
        if self.rows.missing():
            self.workspace.wait_for(title, self.rows.work_out, lambda _: then())
        else:
            then()

    def sort_by(self, column: int) -> None:
        """Sort the list. One that an edit has put out of order is sorted the same way again."""
        listing = self.state.listing
        if not (column == listing.column and self.order_is_old):
            listing = listing.sorted_by(column)

        def sort() -> None:
            self.state = self.state.listed_by(listing)
            self._arranged = self.arrangement()._replace(order=self._order())
            self._sorted_project = self.workspace.project

        if listing.sorts_by_result:
            self.once_all_known("Sorting", sort)
        else:
            sort()
