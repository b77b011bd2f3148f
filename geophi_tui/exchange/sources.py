"""Opening a file or pasted text, and choosing its reader by what is in it."""

import csv
import io
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from geophi_tui.exchange.ags.reading import read_ags
from geophi_tui.exchange.ags.syntax import is_ags
from geophi_tui.exchange.batch import Batch, Progress
from geophi_tui.exchange.loads.printouts import printed_reactions
from geophi_tui.exchange.loggers.gds import is_gds, read_gds
from geophi_tui.exchange.loggers.ini import ini_cells, is_ini
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.table_files import read_table_file
from geophi_tui.exchange.tables.cells import Cells, NumberedRow, as_text, from_text
from geophi_tui.exchange.tables.workbooks import from_workbook, is_workbook
from geophi_tui.exchange.unsupported import refuse_gef
from geophi_tui.project.decoding import decode, read_bytes
from geophi_tui.text.charset import visible
from geophi_tui.text.errors import InputError

Reader = Callable[[str, str, Options, Progress], Batch]

TEXT_READERS: tuple[tuple[Callable[[str], bool], Reader], ...] = (
    (is_ags, read_ags),
    (is_gds, read_gds),
)


def _as_csv(rows: list[NumberedRow]) -> str:
    output = io.StringIO()
    writer = csv.writer(output, quoting=csv.QUOTE_ALL, lineterminator="\n")
    writer.writerows(map(as_text, row) for _, row in rows)
    return output.getvalue()


def _as_ags_group(sheet: Cells) -> str:
    if not any(row[:1] == ["HEADING"] for _, row in sheet.rows[:50]):
        return ""
    has_name = sheet.rows[0][1][0] == "GROUP"
    return ("" if has_name else f'"GROUP","{sheet.sheet}"\n') + _as_csv(sheet.rows)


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
        shown = [sheet for sheet in self.tables if not sheet.sheet_hidden]
        if ags := "".join(map(_as_ags_group, shown)):
            return ags, "is AGS in a workbook; its lines are counted through all the sheets"
        logs = [sheet for sheet in shown if is_gds(_as_csv(sheet.rows[:200]))]
        if len(logs) > 1:
            advice = "save each as a file of its own"
            raise InputError(f"{self.name}: has {len(logs)} GDSLAB logs; {advice}")
        return _as_csv(logs[0].rows) if logs else "", None

    @cached_property
    def reader(self) -> Reader | None:
        """The reader of its special format; None for a table."""
        return next((reader for claims, reader in TEXT_READERS if claims(self.decoded[0])), None)

    @cached_property
    def tables(self) -> list[Cells]:
        if is_workbook(self._data):
            return from_workbook(self._data, self.name)
        text = self.decoded[0]
        if not text.strip():
            raise InputError(f"{self.name}: is empty")
        refuse_gef(text, self.name)
        if reactions := printed_reactions(text, self.name):
            return [reactions]
        if self.name.lower().endswith((".ags", ".gds")):
            suffix = self.name[-3:].upper()
            raise InputError(f"{self.name}: does not have the headings that {suffix} files have")
        if self.name.lower().endswith(".toml") or text.lstrip().startswith(("<", "{")):
            raise InputError(f"{self.name}: is not a table, an AGS file or a GDSLAB log")
        return [ini_cells(text, self.name) if is_ini(text) else from_text(text, self.name)]


def read_source(source: Source, options: Options, progress: Progress) -> list[Batch]:
    text, remark = source.decoded
    if source.reader is None:
        batches = read_table_file(source.name, source.tables, options, progress)
    elif options.columns or options.sheet or options.kind:
        raise InputError(f"{source.name}: has fixed columns, so you cannot choose them")
    elif options.like:
        raise InputError(f"{source.name}: is not a schedule of columns")
    else:
        batches = [source.reader(text, source.name, options, progress)]
    if remark:
        batches[0].remarks.append(remark.removeprefix(source.name + " "))
    return batches
