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


class Mapping(msgspec.Struct, frozen=True):
    """Sizes and pressures are not kept, since they differ from one specimen to the next."""

    headings: HeadingTexts
    columns: dict[str, str]
    type: TestType | None = None
    decimal: DecimalMark | None = None
    kind: TableKind | None = None

    def under(self, options: Options) -> Options:
        """The options, with this mapping's answers wherever they have none."""
        return replace(
            options,
            columns={**self.columns, **options.columns},
            type=options.type or self.type,
            decimal=options.decimal or self.decimal,
            kind=options.kind or self.kind,
        )


def _file() -> Path:
    return state_folder() / "mappings.json"


def saved() -> dict[str, Mapping]:
    try:
        return msgspec.json.decode(_file().read_bytes(), type=dict[str, Mapping])
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except (OSError, ValueError, msgspec.DecodeError) as error:
        raise InputError(
            f"{_file()}: the saved mappings cannot be read; mend or delete it"
        ) from error


def _headings(source: Source, sheet: str) -> list[HeadingTexts]:
    """Those of each of its tables. A table with none is known by its count of columns."""
    if source.reader:
        return []
    found = []
    for cells in source.sheets:
        with suppress(InputError):
            if sheet.lower() in ("", cells.sheet.lower()):
                found.append(
                    tuple(c.title.casefold() for c in find_layout(cells, Options()).columns)
                )
    return found


def save(name: str, sources: Sequence[Source], options: Options) -> None:
    tables = _headings(sources[0], options.sheet)
    if not name.strip() or not tables:
        raise InputError("a mapping needs a name, and a table whose columns it maps")
    mapping = Mapping(tables[0], dict(options.columns), options.type, options.decimal, options.kind)
    try:
        state_folder().mkdir(parents=True, exist_ok=True)
        write_atomically(_file(), msgspec.json.encode(saved() | {name.strip(): mapping}))
    except OSError as error:
        raise InputError(f"{_file()}: the mapping cannot be kept: {reason(error)}") from error


def offered(sources: Sequence[Source], sheet: str = "") -> dict[str, Mapping]:
    """The saved mappings whose headings every one of these files has."""
    fitting = saved()
    for source in sources if fitting else ():
        tables = []
        with suppress(InputError):
            tables = _headings(source, sheet)
        fitting = {name: each for name, each in fitting.items() if each.headings in tables}
    return fitting


def apply(name: str, sources: Sequence[Source], options: Options) -> Options:
    if name not in (known := saved()):
        listed = f"there are {', '.join(known)}" if known else "--save-mapping NAME keeps one"
        raise InputError(f"no mapping is called '{name}'; {listed}")
    for source in sources:
        if name not in offered([source], options.sheet):
            wanted = ", ".join(heading or "(none)" for heading in known[name].headings)
            raise InputError(f"{source.name}: does not have the headings of '{name}': {wanted}")
    return known[name].under(options)
