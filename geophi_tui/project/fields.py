"""Field declarations: label, unit, range and help, read by grids, forms, importers and checks."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache
from typing import Annotated, Any, get_args, get_origin

import msgspec

from geophi_tui.text.dates import parse_date
from geophi_tui.text.errors import InputError
from geophi_tui.text.numbers import DecimalMark, as_typed, parse_quantity, plain
from geophi_tui.text.units import Kind, System, Unit, shown_unit, stored_unit

_MOST_TYPED_FIGURES = 7
_YES = ("y", "yes", "true", "on", "1", "x")
_NO = ("n", "no", "false", "off", "0")
_FROM_VERTICAL = re.compile(r"(.*?)\s*(from (the )?)?v(ert(ical)?)?", re.IGNORECASE)

Numbers = float | tuple[float, ...]


@dataclass(frozen=True)
class Field:
    """The declaration of one input.

    `blank` says what an empty cell means, and `short` is a column's heading. `only` lists the test
    types that have the field, and `link` the kinds of record that it may name. `names` gives each
    choice its display name. `fields_of` fills in `key`, `base` (the Python type) and `default`.
    """

    label: str
    help: str
    kind: Kind = Kind.NUMBER
    low: float = -1e9
    high: float = 1e9
    blank: str = ""
    short: str = ""
    only: tuple[str, ...] = ()
    link: tuple[str, ...] = ()
    names: Mapping[str, str] = field(default_factory=dict)
    key: str = ""
    base: type = float
    default: Any = None

    @property
    def numeric(self) -> bool:
        return self.base in (float, int, tuple)

    @property
    def required(self) -> bool:
        return self.default is msgspec.NODEFAULT

    def applies_to(self, test_type: str) -> bool:
        return not self.only or test_type in self.only

    def unit(self, system: System | None) -> Unit:
        """Return the unit that a system shows or, with no system, the unit in the file."""
        return shown_unit(self.kind, system) if system else stored_unit(self.kind)

    def show(self, value: Any, system: System | None) -> str:
        if value is None:
            return ""
        if self.base is bool:
            return "yes" if value else "no"
        if self.base is tuple:
            unit = self.unit(system)
            each = (plain(item, 15) if unit.factor == 1 else as_typed(item, unit) for item in value)
            return "; ".join(each)
        if self.numeric:
            return as_typed(value, self.unit(system))
        return self.names.get(value, str(value))

    def show_briefly(self, value: Any, system: System | None) -> str:
        return self.rounded(self.show(value, system))

    def rounded(self, text: str) -> str:
        """Round a number that has more figures than anyone would type, since it was worked out."""
        digits = text.replace(".", "", 1).strip("-0")
        if self.base is not float or len(digits) <= _MOST_TYPED_FIGURES or not digits.isdecimal():
            return text
        figures = 3 if self.kind in (Kind.STRESS, Kind.PERCENT, Kind.ANGLE) else 4
        return plain(float(text), max(figures, len(text.lstrip("-").partition(".")[0])))

    def parse(self, text: str, unit: Unit | None = None, decimal: DecimalMark | None = None) -> Any:
        """Return the value that typed text stands for. Blank text gives the default."""
        text = text.strip()
        if not text:
            if self.required:
                raise InputError("cannot be blank")
            return self.default
        if self.names:
            return self._choice(text)
        if self.base is bool:
            if text.lower() not in _YES + _NO:
                raise InputError(f"'{text}' is not yes or no")
            return text.lower() in _YES
        if self.base is str:
            return text.encode("utf-8", "replace").decode()
        if self.base is date:
            return parse_date(text)
        unit = unit or stored_unit(self.kind)
        value = self._numbers(text, unit, decimal)
        if problem := self.problem(value, unit):
            raise InputError(problem)
        return value

    def _numbers(self, text: str, unit: Unit, decimal: DecimalMark | None) -> Numbers:
        if self.key == "plane_deg" and (vertical := _FROM_VERTICAL.fullmatch(text)):
            text = plain(90 - parse_quantity(vertical[1], self.kind, unit, decimal))
        if self.base is tuple:
            items = _items(text, self.kind)
            return tuple(parse_quantity(item, self.kind, unit, decimal) for item in items)
        value = parse_quantity(text, self.kind, unit, decimal)
        if self.base is int and not value.is_integer():
            raise InputError(f"'{text}' is not a whole number")
        return int(value) if self.base is int else value

    def _choice(self, text: str) -> str:
        typed = _letters(text)
        spellings = {key: (_letters(key), _letters(name)) for key, name in self.names.items()}
        exact = [key for key, names in spellings.items() if typed in names]
        begun = [key for key, names in spellings.items() if any(n.startswith(typed) for n in names)]
        if len(exact or begun) != 1:
            raise InputError(f"'{text}' is not one of {', '.join(self.names.values())}")
        return (exact or begun)[0]

    def problem(self, value: Numbers, unit: Unit | None = None) -> str | None:
        """Say why a number is outside the field's range, or return None if it is inside."""
        if isinstance(value, tuple):
            return next(filter(None, (self.problem(item, unit) for item in value)), None)
        if self.low <= value <= self.high:
            return None
        if isinstance(value, float) and math.isnan(value):
            return "must be a number, not nan"
        unit = unit or stored_unit(self.kind)
        side, limit = ("most", self.high) if value > self.high else ("least", self.low)
        rule = f"at {side} {plain(limit / unit.factor, 4)} {unit.symbol}".strip()
        if value <= 0 < self.low < 1:
            rule = "above 0"
        return f"must be {rule}, not {plain(max(-1e300, min(value, 1e300)) / unit.factor, 6)}"


def _items(text: str, kind: Kind) -> list[str]:
    """Split a list of numbers. A length keeps its unit, and may end in a comma with no space."""
    items = text.replace(", ", " ").replace(";", " ")
    if kind is not Kind.LENGTH:
        return items.split()
    # One comma among plain digits is a decimal mark, as it is in any other cell.
    words = re.sub(r"\s+(?=[^\W\d])", "", items).split()
    listed = (w.split(",") if "." in w or w.count(",") > 1 else [w] for w in words)
    return [item for each in listed for item in each if item]


def _letters(text: str) -> str:
    return "".join(character for character in text.lower() if character.isalnum())


@cache
def fields_of(record: Any) -> dict[str, Field]:
    """Return the declared fields of a class of record, in order."""
    declared = {}
    names = record.__struct_fields__
    missing = (msgspec.NODEFAULT,) * (len(names) - len(record.__struct_defaults__))
    for name, default in zip(names, missing + record.__struct_defaults__, strict=True):
        hint = record.__annotations__[name]
        if get_origin(hint) is Annotated:
            base, spec = get_args(hint)
            if type(None) in get_args(base):
                base = get_args(base)[0]
            base = str if spec.names else get_origin(base) or base
            declared[name] = replace(spec, key=name, base=base, default=default)
    return declared


def impossible_values(record: msgspec.Struct) -> Iterator[tuple[Field, str]]:
    """Yield each field of a record whose number is out of range, with what it must be."""
    for name, spec in fields_of(type(record)).items():
        value = getattr(record, name)
        if value is not None and spec.numeric and (problem := spec.problem(value)):
            yield spec, problem


def defaults_of(kind: type[msgspec.Struct], keys: Iterable[str]) -> dict[str, Any]:
    """Return the values that some fields hold when they are left blank."""
    return {key: fields_of(kind)[key].default for key in keys}


def filled_fields(record: msgspec.Struct) -> list[Field]:
    """Return the fields of a record that hold something other than their default."""
    return [f for f in fields_of(type(record)).values() if getattr(record, f.key) != f.default]
