"""Choosing the reader for a file by what is in it. `TEXT_READERS` lists the special formats."""

import csv
import io
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from geophi_tui.exchange.ags.reading import read_ags
from geophi_tui.exchange.ags.syntax import is_ags
from geophi_tui.exchange.batch import Batch, Options, Progress
from geophi_tui.exchange.ground.schedule import is_schedule, read_schedule
from geophi_tui.exchange.ground.tables import read_ground_table
from geophi_tui.exchange.loggers.gds import is_gds, read_gds
from geophi_tui.exchange.loggers.ini import ini_cells, is_ini
from geophi_tui.exchange.tables.cells import Cells, as_text, from_text
from geophi_tui.exchange.tables.layout import Layout, UnclearError, find_layout
from geophi_tui.exchange.tables.pairs import read_pairs
from geophi_tui.exchange.tables.reading import read_tables
from geophi_tui.exchange.tables.workbooks import from_workbook, is_workbook
from geophi_tui.project.decoding import decode, read_bytes
from geophi_tui.text.charset import visible
from geophi_tui.text.errors import InputError

Reader = Callable[[str, str, Options, Progress], Batch]

TEXT_READERS: tuple[tuple[Callable[[str], bool], Reader], ...] = (
    (is_ags, read_ags),
    (is_gds, read_gds),
)


def _as_csv(sheet: Cells) -> str:
    output = io.StringIO()
    writer = csv.writer(output, quoting=csv.QUOTE_ALL, lineterminator="\n")
    writer.writerows(map(as_text, row) for _, row in sheet.rows)
    return output.getvalue()


@dataclass(frozen=True)
class Source:
    """A file, or pasted text. It is read and split once, however often the options change."""

    name: str
    path: Path | None = None
    pasted: str = ""

    @classmethod
    def of(cls, path: Path) -> "Source":
        return cls(visible(path.name), path)

    @property
    def size(self) -> int:
        return self.path.stat().st_size if self.path and self.path.is_file() else len(self.pasted)

    @cached_property
    def _data(self) -> bytes:
        return read_bytes(self.path) if self.path else self.pasted.encode("utf-8", "replace")

    @cached_property
    def decoded(self) -> tuple[str, str | None]:
        """Its text with any remark on that. A workbook has text if it holds AGS or a GDSLAB log."""
        if not is_workbook(self._data):
            return decode(self._data, self.name)
        shown = [sheet for sheet in self.sheets if not sheet.concealed]
        groups = [
            sheet for sheet in shown if any(row[:1] == ["HEADING"] for _, row in sheet.rows[:50])
        ]
        if groups:
            text = "".join(
                f'"GROUP","{s.sheet}"\n' * (s.rows[0][1][0] != "GROUP") + _as_csv(s) for s in groups
            )
            return (
                text,
                f"{self.name} is AGS in a workbook; its lines are counted through all the sheets",
            )
        logs = [sheet for sheet in shown if is_gds(_as_csv(replace(sheet, rows=sheet.rows[:200])))]
        if len(logs) > 1:
            raise InputError(
                f"{self.name}: has {len(logs)} GDSLAB logs; save each as a file of its own"
            )
        return _as_csv(logs[0]) if logs else "", None

    @property
    def holds_schedule(self) -> bool:
        special = any(claims(self.decoded[0]) for claims, _ in TEXT_READERS)
        return not special and any(map(is_schedule, self.sheets[:1]))

    @cached_property
    def sheets(self) -> list[Cells]:
        if is_workbook(self._data):
            return from_workbook(self._data, self.name)
        text = self.decoded[0]
        if not text.strip():
            raise InputError(f"{self.name}: is empty")
        if self.name.lower().endswith((".ags", ".gds")):
            raise InputError(
                f"{self.name}: does not have the headings that {self.name[-3:].upper()} files have"
            )
        if self.name.lower().endswith(".toml") or text.lstrip().startswith(("<", "{")):
            raise InputError(f"{self.name}: is not a table, an AGS file or a GDSLAB log")
        return [ini_cells(text, self.name) if is_ini(text) else from_text(text, self.name)]


def read_source(source: Source, options: Options, progress: Progress) -> list[Batch]:
    text, remark = source.decoded
    reader = next((reader for claims, reader in TEXT_READERS if claims(text)), None)
    if reader:
        if options.columns or options.sheet:
            raise InputError(f"{source.name}: names its own columns, so none can be assigned")
        if options.like:
            raise InputError(f"{source.name}: is not a schedule of columns")
        batches = [reader(text, source.name, options, progress)]
    elif not (batches := _of_the_site(source, options)):
        layouts, idle = _layouts(source, options)
        batches = read_tables(layouts, options, progress)
        hidden = {sheet.sheet for sheet in source.sheets if sheet.concealed}
        batches[0].decisions += [
            f"sheet {n}: hidden, so it is left out" for n in idle if n in hidden
        ]
        batches[0].skipped += [
            f"sheet {n}: no table that is known" for n in idle if n not in hidden
        ]
    batches[0].remarks += [remark.removeprefix(source.name + " ")] if remark else []
    return batches


def _has_sbc(sheets: Sequence[Cells], options: Options) -> bool:
    """Whether they are samples of φ and SBC or, unless pasted as pairs, a known table."""
    for sheet in sheets:
        with suppress(InputError):
            layout = find_layout(sheet, options)
            kumars = layout.has("sbc") and layout.has("phi")
            if kumars or (not options.pairs and len(layout.columns) > 4 and layout.recognised):
                return True
    return False


def _of_the_site(source: Source, options: Options) -> list[Batch]:
    """A schedule, pairs, or layers and SPTs; nothing if the file is of tests."""
    named = options.sheet.lower()
    sheets = [
        s
        for s in source.sheets
        if s.rows and (s.sheet.lower() == named if named else not s.concealed)
    ]
    if options.like and len(sheets) != 1:
        raise InputError(f"{source.name}: a schedule is one sheet; name it with --sheet")
    if options.like:
        return [read_schedule(sheets[0], options, options.like)]
    if (
        (options.pairs or options.correlation)
        and sheets
        and not (options.columns or _has_sbc(sheets, options))
    ):
        return [read_pairs(sheets[0], options)]
    if sheets and is_schedule(sheets[0]):
        raise InputError(
            f"{source.name}: is a schedule of columns; paste it on Footings, or add --like FOOTING"
        )
    found = [(sheet, read_ground_table(sheet, options)) for sheet in sheets]
    batches = [batch for _, batch in found if batch]
    for batch in batches[:1]:
        batch.skipped += [
            f"sheet {s.sheet}: not layers or SPTs; import it with --sheet"
            for s, b in found
            if not b
        ]
    return batches


def _layouts(source: Source, options: Options) -> tuple[list[Layout], list[str]]:
    """The sheets that hold tables, and the names of those that do not."""
    sheets = source.sheets
    names = [sheet.sheet for sheet in sheets if sheet.rows]
    if options.sheet:
        sheets = [sheet for sheet in sheets if sheet.sheet.lower() == options.sheet.lower()]
        if not sheets:
            known = f"; it has {', '.join(names)}" if any(names) else ""
            raise InputError(f"{source.name}: has no sheet '{options.sheet}'{known}")
    layouts, errors = [], []
    for sheet in (each for each in sheets if options.sheet or not each.concealed):
        try:
            layouts.append(find_layout(sheet, options))
        except InputError as error:
            errors.append(error)
    if not layouts:
        errors.sort(key=lambda error: not isinstance(error, UnclearError))
        raise errors[0] if errors else InputError(f"{source.name}: has no sheets")
    tables = [layout for layout in layouts if layout.recognised] or layouts
    if len(tables) > 1 and (options.columns or not tables[0].recognised):
        listed = ", ".join(layout.cells.sheet for layout in tables)
        raise UnclearError(
            f"{source.name}: which sheet: {listed}?", "--sheet NAME", tables[0], option="sheet"
        )
    used = {layout.cells.sheet for layout in tables}
    return tables, [] if options.sheet else [name for name in names if name not in used]


def read_sources(
    sources: Sequence[Source], options: Options, progress: Callable[[str, float], None]
) -> list[Batch]:
    """`progress` is told the file being read and the share of the whole that is done."""
    batches = []
    for done, source in enumerate(sources):

        def report(share: float, name: str = source.name, done: int = done) -> None:
            progress(name, (done + share) / len(sources))

        report(0)
        batches += read_source(source, options, report)
    return batches
