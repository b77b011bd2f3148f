"""Reading a text table, or each sheet of a workbook as its own kind of table."""

from itertools import permutations

from geophi_tui.exchange.batch import Batch, Progress
from geophi_tui.exchange.ground.log_columns import log_in
from geophi_tui.exchange.ground.reading import read_log
from geophi_tui.exchange.loads.columns import is_plainly_loads, loads_in
from geophi_tui.exchange.loads.reading import read_loads
from geophi_tui.exchange.options import Options, TableKind
from geophi_tui.exchange.questions import Blank, Question, UnclearError, one_of
from geophi_tui.exchange.summary import ON_THE_COMMAND_LINE, not_imported
from geophi_tui.exchange.table_kinds import Candidate
from geophi_tui.exchange.tables.cells import Cells
from geophi_tui.exchange.tables.layout import find_layout
from geophi_tui.exchange.tables.pairs import read_pairs
from geophi_tui.exchange.tables.reading import read_tables
from geophi_tui.text.errors import InputError

_ALONE = f"To import it, copy its cells and paste them{ON_THE_COMMAND_LINE}--sheet picks it"


def read_table_file(
    name: str, cells: list[Cells], options: Options, progress: Progress
) -> list[Batch]:
    tables = [Candidate(each, options) for each in _wanted(name, cells, options.sheet)]
    refusals = [table.refusal for table in tables if table.refusal]
    readable = [table for table in tables if not table.refusal]
    if not any(table.kind for table in readable):
        raise refusals[0] if refusals else _ask_what_it_is(readable)
    used, batches = _read_one_kind(readable, options, progress)
    batches[0].skipped += [_why_not_read(table) for table in tables if table not in used]
    if not options.sheet:
        for sheet in (each.sheet for each in cells if each.sheet_hidden and each.rows):
            batches[0].decisions.append(f"sheet {sheet}: it is hidden, so it is left out")
    return batches


def _wanted(name: str, tables: list[Cells], sheet: str) -> list[Cells]:
    filled = [cells for cells in tables if cells.rows]
    if not sheet:
        if shown := [cells for cells in filled if not cells.sheet_hidden]:
            return shown
        raise InputError(f"{name}: has no sheets with a table")
    if named := [cells for cells in filled if cells.sheet.lower() == sheet.lower()]:
        return named
    names = ", ".join(cells.sheet for cells in filled)
    raise InputError(f"{name}: has no sheet '{sheet}'" + (f"; it has {names}" if names else ""))


def _read_one_kind(
    tables: list[Candidate], options: Options, progress: Progress
) -> tuple[list[Candidate], list[Batch]]:
    """Return the tables that are read, and what they hold. Logs and tests are read together."""

    def of_kind(*kinds: TableKind) -> list[Candidate]:
        return [table for table in tables if table.kind in kinds]

    logs, tests, loads = of_kind("layers", "spts"), of_kind("tests", "readings"), of_kind("loads")
    if pairs := of_kind("pairs"):
        return pairs[:1], [read_pairs(pairs[0].cells, options)]
    if loads and (options.selected is not None or not (logs or tests)):
        chosen = _choose_loads(loads)
        return [chosen], [read_loads(loads_in(chosen.cells, options), progress)]
    if logs:
        return [*logs, *tests], _read_logs(logs, tests, progress)
    tests = _choose_tests(tests, options)
    return tests, _read_tests(tests, progress)


def _read_tests(tables: list[Candidate], progress: Progress) -> list[Batch]:
    return read_tables([find_layout(table.cells, table.options) for table in tables], progress)


def _why_not_read(table: Candidate) -> str:
    if table.refusal:
        return str(table.refusal)
    if Candidate(table.cells, Options()).kind is None:
        return f"sheet {table.cells.sheet}: it has no table that geophi knows"
    return f"sheet {table.cells.sheet}: it holds another kind of table. {_ALONE}"


def _ask_which_sheet(tables: list[Candidate]) -> UnclearError:
    blank = Blank("sheet", choices=one_of(*(table.cells.sheet for table in tables)))
    cause = f"which sheet: {', '.join(blank.choices)}?"
    return UnclearError(Question(tables[0].cells.name, cause, [blank]))


def _ask_what_it_is(tables: list[Candidate]) -> InputError:
    unclear = [table for table in tables if isinstance(table.ask_what_it_is(), UnclearError)]
    if len(unclear) > 1:
        return _ask_which_sheet(unclear)
    return (unclear or tables)[0].ask_what_it_is()


def _choose_tests(tables: list[Candidate], options: Options) -> list[Candidate]:
    """Keep the tables with known headings. Answers about columns can be of one sheet only."""
    known = [table for table in tables if table.as_tests and table.as_tests.recognised]
    chosen = known or [table for table in tables if table.as_tests] or tables[:1]
    if len(chosen) > 1 and (options.columns or not known):
        raise _ask_which_sheet(chosen)
    return chosen


def _choose_loads(tables: list[Candidate]) -> Candidate:
    plain = [table for table in tables if is_plainly_loads(table.as_loads)]
    of_supports = [table for table in plain if table.as_loads.has("id", "id_and_case")]
    if len(fitting := of_supports or plain or tables) > 1:
        raise _ask_which_sheet(fitting)
    return fitting[0]


def _keep_unused_by_all(batches: list[Batch]) -> None:
    """Call a column unused only if none of the readers of its table has used it."""
    for batch, other in permutations(batches, 2):
        used_by_other = batch.unused_columns - other.unused_columns
        batch.skipped = [text for text in batch.skipped if text not in used_by_other]


def _read_logs(logs: list[Candidate], tests: list[Candidate], progress: Progress) -> list[Batch]:
    """Read the logs, and then any tests that can be read with no question.

    Specimens or samples that stand in a log come in too, unless the user has said what it is.
    """
    batches, faults = [], []
    for log in logs:
        of_table = []
        try:
            of_table.append(read_log(log_in(log.cells, log.options), progress))
        except InputError as error:
            faults.append(error)
        if log.has_specimens and not log.options.kind:
            of_table += log.tests_without_asking(progress)
            _keep_unused_by_all(of_table)
        batches += of_table
    try:
        batches += _read_tests(tests, progress) if tests else []
    except InputError as error:
        faults.append(error)
    if not batches:
        ambiguous = len(logs) > 1 and isinstance(faults[0], UnclearError)
        raise _ask_which_sheet(logs) if ambiguous else faults[0]
    cells = logs[0].cells
    for fault in faults:
        advice = f" {_ALONE}" if cells.sheet and isinstance(fault, UnclearError) else ""
        batches[0].decisions.insert(0, not_imported(fault, cells.name) + advice)
    return batches
