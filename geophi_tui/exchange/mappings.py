"""Answers about a table's columns, kept under a name for the next file with those headings."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import msgspec

from geophi_tui.exchange.options import Options, TableKind
from geophi_tui.exchange.sources import Source
from geophi_tui.exchange.tables.layout import find_layout
from geophi_tui.project.records.shear import TestType
from geophi_tui.project.storage.disk import state_folder, write_atomically
from geophi_tui.text.errors import InputError, reason
from geophi_tui.text.numbers import DecimalMark

HeadingTexts = tuple[str, ...]


class SavedMapping(msgspec.Struct, frozen=True):
    """Saved answers. Sizes and pressures are left out, since each specimen has its own."""

    headings: HeadingTexts
    columns: dict[str, str]
    type: TestType | None = None
    decimal: DecimalMark | None = None
    kind: TableKind | None = None

    def fill_in(self, options: Options) -> Options:
        return replace(
            options,
            columns={**self.columns, **options.columns},
            type=options.type or self.type,
            decimal=options.decimal or self.decimal,
            kind=options.kind or self.kind,
        )


def _file() -> Path:
    return state_folder() / "mappings.json"


def _load() -> dict[str, SavedMapping]:
    try:
        return msgspec.json.decode(_file().read_bytes(), type=dict[str, SavedMapping])
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except (OSError, ValueError, msgspec.DecodeError) as error:
        message = f"{_file()}: the saved mappings cannot be read; mend or delete it"
        raise InputError(message) from error


def _headings(source: Source, sheet: str) -> list[HeadingTexts]:
    """Return the headings of each table. One with none is known by its count of columns."""
    if source.reader:
        return []
    found = []
    for cells in source.tables:
        with suppress(InputError):
            if sheet.lower() in ("", cells.sheet.lower()):
                columns = find_layout(cells, Options()).columns
                found.append(tuple(column.title.casefold() for column in columns))
    return found


def save(name: str, sources: Sequence[Source], options: Options) -> None:
    tables = _headings(sources[0], options.sheet)
    if not name.strip() or not tables:
        raise InputError("a mapping needs a name, and a table whose columns it maps")
    columns = dict(options.columns)
    mapping = SavedMapping(tables[0], columns, options.type, options.decimal, options.kind)
    try:
        state_folder().mkdir(parents=True, exist_ok=True)
        write_atomically(_file(), msgspec.json.encode(_load() | {name.strip(): mapping}))
    except OSError as error:
        raise InputError(f"{_file()}: the mapping cannot be kept: {reason(error)}") from error


def offered(sources: Sequence[Source], sheet: str = "") -> dict[str, SavedMapping]:
    """Return the saved mappings whose headings every one of these files has."""
    fitting = _load()
    for source in sources if fitting else ():
        tables = []
        with suppress(InputError):
            tables = _headings(source, sheet)
        fitting = {name: each for name, each in fitting.items() if each.headings in tables}
    return fitting


def apply(name: str, sources: Sequence[Source], options: Options) -> Options:
    if name not in (known := _load()):
        listed = f"there are {', '.join(known)}" if known else "--save-mapping NAME keeps one"
        raise InputError(f"no mapping is called '{name}'; {listed}")
    for source in sources:
        if name not in offered([source], options.sheet):
            wanted = ", ".join(heading or "(none)" for heading in known[name].headings)
            raise InputError(f"{source.name}: does not have the headings of '{name}': {wanted}")
    return known[name].fill_in(options)
