"""Warnings and errors, which every result carries."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, cast

from geophi_tui.analysis.codes import Code, ErrorCode, Level, NoteCode, WarningCode
from geophi_tui.mechanics.errors import NOTHING, CalculationError, Needs
from geophi_tui.project.fields import impossible_values
from geophi_tui.project.records import Doubt, Record
from geophi_tui.text.display import Display
from geophi_tui.text.units import Kind


class Stress(NamedTuple):
    """A stress that a note quotes, with `extra` decimals, in whatever unit its reader uses."""

    kpa: float
    extra: int = 0


class Amount(NamedTuple):
    """A quantity that a note quotes to a few figures. `unit` is for one that is never converted."""

    value: float
    kind: Kind
    unit: str = ""


class FileKeys(NamedTuple):
    """The file's keys that a message is about. They are shown in the JSON, and not on screen."""

    text: str


Part = str | Stress | Amount | FileKeys


def worded(parts: Sequence[Part], display: Display) -> str:
    """Join the parts of a message, with its quantities in the reader's units."""

    def word(part: Part) -> str:
        if isinstance(part, FileKeys):
            return ""
        if isinstance(part, Amount):
            return f"{display.brief(part.value, part.kind)} {part.unit}".rstrip()
        return part if isinstance(part, str) else display.stress(*part)

    return "".join(map(word, parts))


class Note(NamedTuple):
    """An error, a warning or a note. A warning could change a decision, and a note could not.

    `needs` are the inputs that would put an error right, or that a warning puts in doubt. `about`
    names the record that the message starts with, if there is one.
    """

    code: Code
    parts: tuple[Part, ...]
    level: Level = "warning"
    needs: Needs = NOTHING
    about: str = ""

    def shown(self, display: Display) -> str:
        return worded(self.parts, display)

    @property
    def message(self) -> str:
        """The note in SI, with any keys of the file that it is about."""
        parts = (f" ({p.text})" if isinstance(p, FileKeys) else p for p in self.parts)
        return worded(list(parts), Display())


@dataclass(eq=False, kw_only=True)
class Findings:
    """The base class of every result. A result is filled in once, then cached and only read.

    `warnings` holds the notes too, as it does in the JSON. `concerns` and `notes` separate them.
    """

    warnings: list[Note] = field(default_factory=list)
    errors: list[Note] = field(default_factory=list)

    def warn(self, code: WarningCode, *parts: Part, about: str = "") -> None:
        self.warnings.append(Note(code, parts, about=about))

    def note(self, code: NoteCode, *parts: Part) -> None:
        self.warnings.append(Note(code, parts, "note"))

    @property
    def concerns(self) -> list[Note]:
        """The warnings that could change a decision. Only these mark a record."""
        return [note for note in self.warnings if note.level == "warning"]

    @property
    def notes(self) -> list[Note]:
        return [note for note in self.warnings if note.level == "note"]

    def fail(self, code: ErrorCode, *parts: Part) -> None:
        self.errors.append(Note(code, parts))

    def refuse(self, error: CalculationError, place: str = "") -> None:
        """Add a calculation's error, with `place` in front of its message."""
        parts: tuple[Part, ...] = (sentence(f"{place}{error}"), *_keys_of(error))
        self.errors.append(Note(error.code, parts, needs=error.needs))

    def check(self, record: Record, place: str = "") -> bool:
        """Add an error for each impossible value in a record. Return True if there was none."""
        before = len(self.errors)
        for spec, problem in impossible_values(record):
            self.fail("invalid_value", f"{place}{spec.label}", FileKeys(spec.key), f" {problem}")
        return len(self.errors) == before

    def check_name(self, name: str, unique: bool) -> None:
        if not name.strip():
            self.fail("invalid_value", "The name is blank")
        elif not unique:
            self.fail("duplicate_id", f"Another record is also called '{name}'. Rename one of them")


def _keys_of(error: CalculationError) -> list[FileKeys]:
    keys, any_one = error.needs
    if error.code != "missing_input" or not keys:
        return []
    return [FileKeys((" or " if any_one else ", ").join(keys))]


def note_of(error: CalculationError) -> Note:
    """Turn a calculation's error into a warning with the same code, message and needs."""
    return Note(error.code, (str(error), *_keys_of(error)), needs=error.needs)


def note_from_import(doubt: Doubt) -> Note:
    """Pass on what an import left on a record. The file may hold any text as its code."""
    return Note(cast(Code, doubt.code), (doubt.message,), "warning" if doubt.warns else "note")


def in_brief(notes: Sequence[Note]) -> tuple[Part, ...]:
    """Return the message of the first note, with a count of the rest."""
    return *notes[0].parts, f" (and {len(notes) - 1} more)" if len(notes) > 1 else ""


def sentence(text: str) -> str:
    """Capitalise the first word, unless it is a symbol or a key."""
    first = text.partition(" ")[0]
    symbol = first in ("phi", "su", "c") or "_" in first or not first.isascii()
    return text if symbol else text[:1].upper() + text[1:]
