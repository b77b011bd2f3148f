"""What an import has to ask. The command's flags and the app's preview are both made from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from geophi_tui.exchange.options import Options, TableKind
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.records import Footing, ShearTest, Specimen
from geophi_tui.text.errors import InputError, suggestion
from geophi_tui.text.units import Kind, symbols

SKIP = "skip"

Flag = Literal[
    "case",
    "column",
    "decimal",
    "down",
    "hole",
    "kind",
    "like",
    "mapping",
    "set",
    "sheet",
    "test",
    "type",
    "up",
]

PATTERN_FIELDS = {key: fields_of(Footing)[key] for key in ("shape", "depth_m", "borehole")}
"""The settings that make a footing for a schedule to be like, in a project that has none."""

_SETTINGS = PATTERN_FIELDS | fields_of(ShearTest) | fields_of(Specimen)


@dataclass(frozen=True)
class Blank:
    """One thing to fill in, named after the flag that gives it.

    `name` is the column's number, the key or the load case. `choices` are the answers that it
    accepts, each with a word on when it is right; with none, a value is typed. If it `wants_unit`,
    a quantity is followed by its unit. `taken` is the answer that stands unless another is given,
    and `seen` is something of the file that helps in answering.
    """

    flag: Flag
    name: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    wants_unit: bool = False
    taken: str = ""
    seen: str = ""


class SeenColumn(NamedTuple):
    """A column of the file, counted from 1, with the quantity and unit that it was read as."""

    number: int
    title: str
    examples: Sequence[str]
    holds: str
    unit: str


@dataclass(frozen=True)
class Question:
    """A question whose `blanks` all need an answer or, with `any_one`, one of them does.

    `columns` show how a table of this `kind` was read, and `quantities` are what they could hold.
    `settled` are answers that geophi found by itself and that the user may change. `reading` says
    in words what follows from them.
    """

    place: str
    cause: str
    blanks: Sequence[Blank]
    any_one: bool = False
    kind: TableKind | None = None
    columns: Sequence[SeenColumn] = ()
    quantities: Mapping[str, Field] = field(default_factory=dict)
    settled: Sequence[Blank] = ()
    reading: str = ""

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}"

    def units_of(self, quantity: str) -> list[str]:
        """List the units that a column of this quantity may be in; none for text or a count."""
        spec = self.quantities.get(quantity)
        return symbols(spec.kind) if spec and spec.numeric and spec.kind is not Kind.NUMBER else []

    def asks_for(self, flag: Flag) -> bool:
        return any(blank.flag == flag for blank in self.blanks)


class UnclearError(InputError):
    """The file leaves open something that only the user can settle."""

    def __init__(self, question: Question) -> None:
        super().__init__(str(question))
        self.question = question


def one_of(*choices: str) -> dict[str, str]:
    return dict.fromkeys(choices, "")


def ask_for_settings(place: str, cause: str, *keys: str, any_one: bool = False) -> UnclearError:
    return UnclearError(Question(place, cause, [Blank("set", key) for key in keys], any_one))


def ask_for_decimal_mark(place: str, cause: str) -> UnclearError:
    marks = {"point": "1,050 is 1050, and 1.050 is 1.05", "comma": "1,050 is 1.05"}
    return UnclearError(Question(place, cause, [Blank("decimal", choices=marks)]))


def setting_named(key: str) -> Field:
    if key not in _SETTINGS:
        raise InputError(f"{key} is not a key of a test or specimen{suggestion(key, _SETTINGS)}")
    return _SETTINGS[key]


def parse_setting(key: str, text: str) -> Any:
    """Return the value of a key, which is in the key's unit unless the text has its own."""
    spec = setting_named(key)
    try:
        return spec.parse(text)
    except InputError as error:
        raise InputError(f"{key}: {error}") from error


def with_answer(options: Options, blank: Blank, answer: Any) -> Options:
    """Return the options with one blank filled in, as its flag would fill it."""
    if blank.flag == "column":
        return replace(options, columns={**options.columns, blank.name: answer})
    if blank.flag == "case":
        return replace(options, cases={**options.cases, blank.name: answer})
    if blank.flag == "set":
        return replace(options, settings={**options.settings, blank.name: answer})
    if blank.flag == "decimal":
        return replace(options, decimal="." if answer == "point" else ",")
    changed: dict[str, Any] = {blank.flag: answer}
    return replace(options, **changed)
