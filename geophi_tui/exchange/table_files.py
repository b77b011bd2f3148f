"""Reading the sheets of one file, each as its own kind. A fault in one costs only that sheet."""

from collections.abc import Sequence

from geophi_tui.exchange.batch import Batch, Progress
from geophi_tui.exchange.ground.log_columns import log_in
from geophi_tui.exchange.ground.reading import read_log
from geophi_tui.exchange.loads.columns import is_plainly_loads, loads_in
from geophi_tui.exchange.loads.reading import read_loads
from geophi_tui.exchange.options import Options, TableKind
from geophi_tui.exchange.questions import Blank, Question, UnclearError, one_of
from geophi_tui.exchange.summary import ON_THE_COMMAND_LINE, not_imported
from geophi_tui.exchange.table_kinds import SheetOfCells
from geophi_tui.exchange.tables.cells import Cells
from geophi_tui.exchange.tables.layout import find_layout
from geophi_tui.exchange.tables.pairs import read_pairs
from geophi_tui.exchange.tables.reading import read_tables
from geophi_tui.text.errors import InputError

_ALONE = f"To import it, copy its cells and paste them{ON_THE_COMMAND_LINE}--sheet picks it"


def read_sheets(
    name: str, every: Sequence[Cells], options: Options, progress: Progress
) -> list[Batch]:
    sheets = [SheetOfCells(cells, options) for cells in _wanted(name, every, options)]
    refusals = {sheet: sheet.refusal for sheet in sheets if sheet.refusal}
    readable = [sheet for sheet in sheets if sheet not in refusals]
    if not any(sheet.kind for sheet in readable):
        raise next(iter(refusals.values()), None) or _what_is_it(name, readable)
    used, batches = _read_one_kind(name, readable, options, progress)
    for sheet in (each for each in sheets if each not in used):
        batches[0].skipped.append(str(refusals.get(sheet) or _why_not_read(sheet)))
    for cells in every:
        if cells.concealed and cells.rows and not options.sheet:
            batches[0].decisions.append(f"sheet {cells.sheet}: it is hidden, so it is left out")
    return batches


def _read_one_kind(
    name: str, sheets: Sequence[SheetOfCells], options: Options, progress: Progress
) -> tuple[Sequence[SheetOfCells], list[Batch]]:
    """Return the sheets that are read, and what they hold. Logs and tests are read together."""

    def of_kind(*kinds: TableKind) -> list[SheetOfCells]:
        return [sheet for sheet in sheets if sheet.kind in kinds]

    logs, tests, loads = of_kind("layers", "spts"), of_kind("tests", "readings"), of_kind("loads")
    if pairs := of_kind("pairs"):
        return pairs[:1], [read_pairs(pairs[0].cells, options)]
    if loads and (options.selected is not None or not (logs or tests)):
        chosen = _of_loads(name, loads)
        return [chosen], [read_loads(loads_in(chosen.cells, options), progress)]
    if logs:
        return [*logs, *tests], _read_logs(logs, tests, options, progress)
    tables = _of_tests(name, tests, options)
    return tables, _read_tests(tables, options, progress)


def _read_tests(
    sheets: Sequence[SheetOfCells], options: Options, progress: Progress
) -> list[Batch]:
    return read_tables([find_layout(sheet.cells, options) for sheet in sheets], options, progress)


def _why_not_read(sheet: SheetOfCells) -> str:
    cause = f"it holds another kind of table. {_ALONE}"
    is_known = SheetOfCells(sheet.cells, Options()).kind is not None
    return (
        f"sheet {sheet.cells.sheet}: {cause if is_known else 'it has no table that geophi knows'}"
    )


def _wanted(name: str, every: Sequence[Cells], options: Options) -> list[Cells]:
    filled = [cells for cells in every if cells.rows]
    if options.sheet:
        wanted = [cells for cells in filled if cells.sheet.lower() == options.sheet.lower()]
        if not wanted:
            names = ", ".join(cells.sheet for cells in filled)
            raise InputError(
                f"{name}: has no sheet '{options.sheet}'" + (f"; it has {names}" if names else "")
            )
        return wanted
    if not (shown := [cells for cells in filled if not cells.concealed]):
        raise InputError(f"{name}: has no sheets with a table")
    return shown


def _which_sheet(name: str, sheets: Sequence[SheetOfCells]) -> UnclearError:
    blank = Blank("sheet", choices=one_of(*(sheet.cells.sheet for sheet in sheets)))
    return UnclearError(Question(name, f"which sheet: {', '.join(blank.choices)}?", [blank]))


def _what_is_it(name: str, sheets: Sequence[SheetOfCells]) -> InputError:
    errors = {sheet: sheet.ask_what_it_is() for sheet in sheets}
    tables = [sheet for sheet, error in errors.items() if isinstance(error, UnclearError)]
    return _which_sheet(name, tables) if len(tables) > 1 else errors[(tables or sheets)[0]]


def _of_tests(
    name: str, sheets: Sequence[SheetOfCells], options: Options
) -> Sequence[SheetOfCells]:
    """Keep the sheets that hold tables. Answers about columns can be of one sheet only."""
    tables = [sheet for sheet in sheets if sheet.as_tests is not None] or sheets[:1]
    known = [sheet for sheet in tables if sheet.as_tests and sheet.as_tests.recognised]
    if len(known or tables) > 1 and (options.columns or not known):
        raise _which_sheet(name, known or tables)
    return known or tables


def _of_loads(name: str, sheets: Sequence[SheetOfCells]) -> SheetOfCells:
    plain = [sheet for sheet in sheets if is_plainly_loads(sheet.as_loads)]
    of_supports = [sheet for sheet in plain if sheet.as_loads.has("id", "id_and_case")]
    fitting = of_supports or plain or sheets
    if len(fitting) > 1:
        raise _which_sheet(name, fitting)
    return fitting[0]


def _read_logs(
    logs: Sequence[SheetOfCells],
    tests: Sequence[SheetOfCells],
    options: Options,
    progress: Progress,
) -> list[Batch]:
    """Read the logs, and then any tests that can be read with no question.

    Specimens or samples that stand in a log come in too, unless the user has said what it is.
    """
    batches: list[Batch] = []
    faults: list[tuple[str, InputError]] = []
    for sheet in logs:
        try:
            batches.append(read_log(log_in(sheet.cells, options), progress))
        except InputError as error:
            faults.append((sheet.cells.sheet, error))
        if sheet.has_specimens and not options.kind:
            batches += _tests_within(sheet, progress)
    if tests:
        try:
            batches += _read_tests(tests, options, progress)
        except InputError as error:
            faults.append((tests[0].cells.sheet, error))
    if not batches:
        if len(logs) > 1 and isinstance(faults[0][1], UnclearError):
            raise _which_sheet(logs[0].cells.name, logs)
        raise faults[0][1]
    for own, fault in faults:
        said = not_imported(fault, logs[0].cells.name)
        if own and isinstance(fault, UnclearError):
            said += f" {_ALONE}"
        batches[0].decisions.insert(0, said)
    return batches


def _tests_within(sheet: SheetOfCells, progress: Progress) -> list[Batch]:
    batches = sheet.tests_without_asking(progress)
    for batch in batches:
        # The log has read the columns that the tests leave.
        batch.skipped = [text for text in batch.skipped if not text.endswith("not used")]
    return batches
