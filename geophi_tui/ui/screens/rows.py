"""The rows of a screen's list, which become known one at a time, and their order."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from geophi_tui.analysis.diagnostics import Findings
from geophi_tui.text.progress import NamedProgress, reporting
from geophi_tui.ui.background import Task
from geophi_tui.ui.screens.listing import Filter
from geophi_tui.ui.table_models.model import Cell, sort_key

_NOT_KNOWN = Cell("…", "dim")


class ListRow(NamedTuple):
    """A record's flag, name and results, and the filters that keep it in the list."""

    cells: Sequence[Cell]
    kept_by: frozenset[Filter]


def row_of(name: str, findings: Findings, results: Sequence[Cell]) -> ListRow:
    flag = Cell()
    kept_by: set[Filter] = {""}
    if findings.errors or findings.concerns:
        flag = Cell("E", "error") if findings.errors else Cell("!", "warning")
        kept_by.add("to check")
    if any(note.code == "differs_from_reported" for note in findings.warnings):
        kept_by.add("disagree")
    return ListRow([flag, Cell(name), *results], frozenset(kept_by))


class Rows:
    """The rows of one version of the project. `work` makes a row from a record's index."""

    def __init__(self, names: Sequence[str], work: Callable[[int], ListRow]) -> None:
        self.names, self._work = names, work
        self._tasks: dict[int, Task[ListRow]] = {}

    def _task(self, index: int) -> Task[ListRow]:
        tasks = self._tasks
        return tasks.get(index) or tasks.setdefault(index, Task(partial(self._work, index)))

    def missing(self, indices: Iterable[int] | None = None) -> list[Task[ListRow]]:
        """List the tasks of these rows, or of all rows, that are not yet known."""
        tasks = map(self._task, range(len(self.names)) if indices is None else indices)
        return [task for task in tasks if task.known is None]

    @property
    def count_known(self) -> int:
        return sum(task.known is not None for task in list(self._tasks.values()))

    def cells(self, index: int) -> Sequence[Cell]:
        """Return what is known of a row, without waiting for the rest."""
        if row := self._task(index).known:
            return row.cells
        return [_NOT_KNOWN, Cell(self.names[index]), _NOT_KNOWN]

    def work_out(self, progress: NamedProgress, indices: Sequence[int] | None = None) -> None:
        """Work out these rows, or all rows, on this thread."""
        wanted = range(len(self.names)) if indices is None else indices
        for index in reporting(wanted, progress, self.names.__getitem__):
            self._task(index).result()

    def order(self, column: int | None, downward: bool) -> Sequence[int]:
        """Sort the rows by a column that is known in all of them. Blanks go last."""
        indices = range(len(self.names))
        if column is None:
            return indices
        texts = (self.cells(index)[column].text for index in indices)
        keys = {index: sort_key(text) for index, text in enumerate(texts) if text}
        filled = sorted(keys, key=keys.__getitem__, reverse=downward)
        return filled + [index for index in indices if index not in keys]

    def kept_by(self, only: Filter) -> frozenset[int]:
        """Return the rows that a filter keeps. They must all be known."""
        indices = range(len(self.names))
        return frozenset(index for index in indices if only in self._task(index).result().kept_by)


class Arrangement(NamedTuple):
    """The `order` of all the records, and those that a filter has `kept`, if there is one."""

    names: Sequence[str]
    order: Sequence[int]
    kept: frozenset[int] | None

    def carried_to(self, names: Sequence[str]) -> "Arrangement":
        """Return the same arrangement after an edit, with any new records listed last."""
        if len(names) == len(self.names):
            return self._replace(names=names)
        places = {self.names[index]: place for place, index in enumerate(self.order)}
        order = sorted(range(len(names)), key=lambda n: places.get(names[n], len(self.names)))
        if self.kept is None:
            return Arrangement(names, order, None)
        left_out = places.keys() - {self.names[index] for index in self.kept}
        return Arrangement(names, order, frozenset(n for n in order if names[n] not in left_out))
