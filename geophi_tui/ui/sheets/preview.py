"""What an import could not settle by itself, as a sheet of questions."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from geophi_tui.exchange.batch import Options
from geophi_tui.exchange.tables.layout import Layout, UnclearError
from geophi_tui.exchange.tables.vocabulary import FIELDS, SKIP
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.records import ShearTest, Specimen
from geophi_tui.text.numbers import DecimalMark
from geophi_tui.text.units import symbols, unit_named
from geophi_tui.ui.sheets.sheet import Cell, Change, Head, Sheet
from geophi_tui.ui.workspace import Workspace

_SETTINGS = fields_of(ShearTest) | fields_of(Specimen)
_QUANTITY = Field(
    "Holds",
    "What this column is.",
    names={**{name: name for name in FIELDS}, SKIP: SKIP},
    base=str,
    default=SKIP,
)
_OPTIONS = {
    "type": replace(_SETTINGS["type"], label="Type of test", default=None),
    "test": Field(
        "Into test", "A new name, or a test to add to.", key="test", base=str, default=""
    ),
    "sheet": Field(
        "Sheet", "The sheet of the workbook to read.", key="sheet", base=str, default=""
    ),
    "mapping": Field(
        "Save mapping as",
        "A name, to be offered for the next file with these headings.",
        key="mapping",
        base=str,
        default="",
    ),
    "decimal": Field(
        "Decimal mark",
        "In this file's numbers.",
        names={"point": "point", "comma": "comma"},
        key="decimal",
        base=str,
    ),
}
_DECIMALS: dict[str, DecimalMark] = {"point": ".", "comma": ","}


class Preview(Sheet):
    """A row for each column of the file, then one for each other thing that is asked."""

    heads: Sequence[Head] = (
        Head("Column", width=20, left=True),
        Head("Its first cells", width=16, left=True, stretch=True),
        Head("Holds", width=17, left=True, editable=True, main=True),
        Head("Unit", width=8, left=True, editable=True, main=True),
    )

    def __init__(self, workspace: Workspace, error: UnclearError, options: Options) -> None:
        self.system, self.options = workspace.display.system, options
        layout: Layout | None = error.layout
        self.columns = [c for c in layout.columns if c.examples] if layout else []
        self.held = [[c.quantity or "", c.unit.symbol if c.unit else ""] for c in self.columns]
        self.first_held = [list(pair) for pair in self.held]
        named = [spec for key, spec in _SETTINGS.items() if key in error.settings]
        asked = [spec for key, spec in _OPTIONS.items() if key == error.option]
        basics = [_OPTIONS["test"], _OPTIONS["type"]] if layout and not layout.has("sbc") else []
        self.asked = basics + asked + named
        if error.option == "column":
            self.asked.append(_OPTIONS["mapping"])
        self.answers: dict[str, Any] = {
            "type": options.type,
            "test": options.test,
            "sheet": options.sheet,
        }
        self.answers |= options.settings
        self.rows = len(self.columns) + len(self.asked)
        if not self.columns:
            self.heads = [replace(head, label="") for head in self.heads]
        self.start = self._first_gap(error)

    def _first_gap(self, error: UnclearError) -> tuple[int, int]:
        if error.option != "column":
            needed = [
                n
                for n, spec in enumerate(self.asked)
                if spec.key not in ("test", "mapping") and not self.answers.get(spec.key)
            ]
            return len(self.columns) + next(iter(needed), 0), 2
        for row, column in enumerate(self.columns):
            if column.index in error.columns:
                return row, 3 if column.lacks_unit else 2
        return next((row for row, (held, _) in enumerate(self.held) if not held), 0), 2

    def field(self, row: int, column: int) -> Field | None:
        if row >= len(self.columns):
            return self.asked[row - len(self.columns)] if column == 2 else None
        spec = FIELDS.get(self.held[row][0])
        if column == 3 and spec and spec.numeric and symbols(spec.kind)[0]:
            names = {symbol: symbol for symbol in symbols(spec.kind)}
            return Field(
                "Unit", f"Of this {spec.label.lower()}.", names=names, base=str, default=""
            )
        return _QUANTITY if column == 2 else None

    def cell(self, row: int, column: int) -> Cell:
        if row < len(self.columns):
            source = self.columns[row]
            texts = (
                f"{source.index + 1} {source.title}",
                "  ".join(source.examples),
                *self.held[row],
            )
            unknown = column > 1 and not texts[column] and self.field(row, column)
            return (
                Cell("?", "warning")
                if unknown
                else Cell(texts[column], ("", "dim", "bold", "bold")[column])
            )
        spec = self.asked[row - len(self.columns)]
        unit = spec.unit(self.system).symbol if spec.numeric else ""
        texts = (spec.label, "", spec.show(self.answers.get(spec.key), self.system), unit)
        return Cell(texts[column], ("", "", "bold", "dim")[column])

    def text(self, row: int, column: int) -> str:
        return self.cell(row, column).text.strip("?")

    def write(self, changes: Sequence[Change], decimal: DecimalMark | None = None) -> None:
        for row, column, text in changes:
            spec = self.field(row, column)
            assert spec is not None
            if row >= len(self.columns):
                self.answers[spec.key] = spec.parse(text, spec.unit(self.system))
            elif column == 3:
                self.held[row][1] = text and unit_named(text, FIELDS[self.held[row][0]].kind).symbol
            else:
                held, before = spec.parse(text), FIELDS.get(self.held[row][0])
                same_kind = before and held in FIELDS and FIELDS[held].kind is before.kind
                self.held[row] = [held, self.held[row][1] if same_kind else ""]

    def chosen(self) -> Options:
        columns = dict(self.options.columns)
        for column, (held, unit), first in zip(
            self.columns, self.held, self.first_held, strict=True
        ):
            if [held, unit] != first:
                columns[str(column.index + 1)] = f"{held}:{unit}"
        answers = self.answers
        return replace(
            self.options,
            type=answers["type"],
            test=answers["test"],
            sheet=answers["sheet"],
            decimal=_DECIMALS.get(answers.get("decimal", ""), self.options.decimal),
            columns=columns,
            settings={k: v for k, v in answers.items() if k not in _OPTIONS and v is not None},
        )
