"""An import's question, as a table to fill in."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from geophi_tui.exchange.options import Options
from geophi_tui.exchange.questions import (
    PATTERN_FIELDS,
    SKIP,
    Blank,
    Question,
    one_of,
    setting_named,
    with_answer,
)
from geophi_tui.project.fields import Field
from geophi_tui.project.records.shear import TEST_TYPES
from geophi_tui.text.numbers import DecimalMark
from geophi_tui.text.units import find_unit, unit_named
from geophi_tui.ui.table_models.model import Cell, Change, Head, TableModel
from geophi_tui.ui.workspace import Workspace

_ANSWER, _UNIT = 2, 3
_LABELS = {
    "kind": "The table holds",
    "type": "Type of test",
    "sheet": "Sheet",
    "decimal": "Decimal mark",
    "hole": "Borehole",
    "like": "Like the footing",
    "up": "Vertical axis",
    "down": "Downward sign",
    "test": "Into test",
    "mapping": "Save mapping as",
}
_HELP = {
    "kind": "Tests, readings, layers, SPTs, loads or pairs.",
    "case": "Service is a whole unfactored load.",
    "up": "The axis of the force that is vertical.",
    "down": "The sign of a load that presses on the ground.",
    "like": "It gives the shape, depth, method and ground.",
    "hole": "A new name, or a borehole to add to.",
    "test": "A new name, or a test to add to.",
    "mapping": "A name, to be offered for the next file with these headings.",
}
_MAPPING = Blank("mapping")


def _field_of(blank: Blank) -> Field:
    names = {key: TEST_TYPES[key] if blank.flag == "type" else key for key in blank.choices}
    if blank.flag == "set":
        spec = PATTERN_FIELDS.get(blank.name) or setting_named(blank.name)
        return replace(spec, link=(), default=None, names=names or spec.names)
    label = blank.name or _LABELS[blank.flag]
    return Field(label, _HELP.get(blank.flag) or _meanings(blank), names=names, base=str)


def _meanings(blank: Blank, named: Callable[[str], str] = str) -> str:
    return " ".join(f"{named(choice)}: {why}." for choice, why in blank.choices.items() if why)


class Preview(TableModel):
    """A row for each column of the file, then one for each other thing that is asked or settled."""

    def __init__(self, workspace: Workspace, question: Question, options: Options) -> None:
        self.system, self.question, self.options = workspace.display.system, question, options
        self.columns = question.columns
        self.holds = [column.holds for column in self.columns]
        self.units = [column.unit for column in self.columns]
        self.edited: set[int] = set()
        self.column_blanks = {int(b.name): b for b in question.blanks if b.flag == "column"}
        self.blanks = self._other_blanks()
        self.answers: list[Any] = [blank.taken or None for blank in self.blanks]
        self.rows = len(self.columns) + len(self.blanks)
        self.heads = self._heads()
        self.start = self._first_gap()

    def _other_blanks(self) -> list[Blank]:
        question, options = self.question, self.options
        blanks = [*question.settled, *(b for b in question.blanks if b.flag != "column")]
        # The cursor starts near the end, so the cases that are left out come first.
        blanks.sort(key=lambda blank: (blank.flag in ("up", "down"), blank.taken != SKIP))
        if question.kind == "tests":
            first = [Blank("test", taken=options.test)]
            if not question.asks_for("type"):
                first.append(Blank("type", choices=one_of(*TEST_TYPES), taken=options.type or ""))
            blanks = first + blanks
        return [*blanks, _MAPPING] if self.column_blanks else blanks

    def _heads(self) -> Sequence[Head]:
        labels = ("", "", "", "")
        if self.columns:
            labels = ("Column", "Its first cells", "Holds", "Unit")
        elif any(blank.flag == "case" for blank in self.blanks):
            labels = ("Load case", "In the file", "Taken as", "")
        return (
            Head(labels[0], width=12, left=True),
            Head(labels[1], width=12, left=True, stretch=True),
            Head(labels[2], width=17, left=True, editable=True, main=True),
            Head(labels[3], width=8, left=True, editable=True, main=True),
        )

    def _first_gap(self) -> tuple[int, int]:
        """Start at the first thing that is asked; where nothing is, at the end, ready to accept."""
        for row, column in enumerate(self.columns):
            if blank := self.column_blanks.get(column.number):
                only_the_unit = blank.wants_unit and column.holds in blank.choices
                return row, _UNIT if only_the_unit else _ANSWER
        asked = (n for n, blank in enumerate(self.blanks) if blank in self.question.blanks)
        return len(self.columns) + next(asked, len(self.blanks) - 1), _ANSWER

    def _label_of(self, quantity: str) -> str:
        """Name a quantity by its label, unless its own name is an ordinary word."""
        spec = self.question.quantities.get(quantity)
        if spec is None or "_" not in quantity:
            return quantity
        twins = [each for each in self.question.quantities.values() if each.label == spec.label]
        return quantity.replace("_", " ") if len(twins) > 1 else spec.label

    def field(self, row: int, column: int) -> Field | None:
        if row >= len(self.columns):
            return _field_of(self.blanks[row - len(self.columns)]) if column == _ANSWER else None
        quantities, holds = self.question.quantities, self.holds[row]
        if column == _UNIT and (units := self.question.units_of(holds)):
            help_text = f"Of this {quantities[holds].label.lower()}."
            names = {unit: unit for unit in units}
            return Field("Unit", help_text, names=names, base=str, default="")
        if column != _ANSWER or not quantities:
            return None
        blank = self.column_blanks.get(self.columns[row].number)
        choices = (*(blank.choices if blank else ()), *quantities, SKIP)
        names = {name: self._label_of(name) for name in choices}
        help_text = (blank and _meanings(blank, self._label_of)) or "What this column is."
        return Field("Holds", help_text, names=names, base=str, default=SKIP)

    def cell(self, row: int, column: int) -> Cell:
        if row < len(self.columns):
            seen = self.columns[row]
            title, examples = f"{seen.number} {seen.title}", "  ".join(seen.examples)
            texts = (title, examples, self._label_of(self.holds[row]), self.units[row])
            asked = seen.number in self.column_blanks
        else:
            index = row - len(self.columns)
            blank, answer = self.blanks[index], self.answers[index]
            spec = _field_of(blank)
            unit = spec.unit(self.system).symbol if spec.numeric else ""
            texts = (spec.label, blank.seen, spec.show(answer, self.system), unit)
            asked = blank in self.question.blanks
        if asked and not texts[column] and self.field(row, column):
            return Cell("?", "warning")
        return Cell(texts[column], ("", "dim", "bold", "bold")[column])

    def text(self, row: int, column: int) -> str:
        return self.cell(row, column).text.strip("?")

    def write(self, changes: Sequence[Change], decimal: DecimalMark | None = None) -> None:
        quantities = self.question.quantities
        for row, column, text in changes:
            spec = self.field(row, column)
            assert spec is not None
            self.holds_answers = True
            if row >= len(self.columns):
                self.answers[row - len(self.columns)] = spec.parse(text, spec.unit(self.system))
            elif column == _UNIT:
                self.units[row] = text and unit_named(text, quantities[self.holds[row]].kind).symbol
                self.edited.add(row)
            else:
                holds, unit = spec.parse(text), self.units[row]
                fits = holds in quantities and unit and find_unit(unit, quantities[holds].kind)
                self.holds[row], self.units[row] = holds, unit if fits else ""
                self.edited.add(row)

    @property
    def mapping_name(self) -> str:
        return (self.answers[-1] or "") if _MAPPING in self.blanks else ""

    def chosen(self) -> Options:
        """Return the options with every answer that was typed."""
        options = self.options
        for row in sorted(self.edited):
            holds, unit = self.holds[row], self.units[row]
            blank = Blank("column", str(self.columns[row].number))
            options = with_answer(options, blank, f"{holds}:{unit}" if unit else holds)
        for blank, answer in zip(self.blanks, self.answers, strict=True):
            if blank is not _MAPPING and answer is not None and answer != blank.taken:
                options = with_answer(options, blank, answer)
        return options
