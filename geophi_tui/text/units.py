"""Units: what each kind of quantity is stored in, shown in, and may be typed in."""

import re
import unicodedata
from enum import StrEnum
from functools import cache
from itertools import product
from typing import Literal, NamedTuple

from geophi_tui.text.errors import InputError

System = Literal["si", "tonne", "kgf", "us"]


class Kind(StrEnum):
    """A kind of quantity. LENGTH and FORCE are for the site, and SIZE and LOAD for specimens."""

    NUMBER = "number"
    STRESS = "stress"
    MODULUS = "modulus"
    LENGTH = "length"
    SIZE = "size"
    AREA = "area"
    FORCE = "force"
    RUN_FORCE = "force per unit run"
    MOMENT = "moment"
    RUN_MOMENT = "moment per unit run"
    LOAD = "load"
    LINE_LOAD = "line load"
    UNIT_WEIGHT = "unit weight"
    DENSITY = "density"
    VOLUME = "volume"
    ANGLE = "angle"
    PERCENT = "percentage"


class Unit(NamedTuple):
    """A unit. A value in it, times `factor`, is the stored value."""

    symbol: str
    factor: float


_G = 9.80665
_FOOT, _INCH = 0.3048, 0.0254
_POUND = 0.45359237 * _G / 1000
_PSF = _POUND / _FOOT**2

# Each entry is a symbol with its other spellings, and its size in the kind's stored unit.
_STRESS = {
    "kPa kn/m2 knm-2": 1.0,
    "MPa mn/m2 n/mm2": 1e3,
    "GPa": 1e6,
    "Pa n/m2": 1e-3,
    "bar": 100.0,
    "t/m² tf/m2 tonne/m2 tonnes/m2": _G,
    "kg/cm² kgf/cm2 ksc kp/cm2": _G * 10,
    "kg/m² kgf/m2": _G / 1000,
    "psf lb/ft2 lbf/ft2 lbs/ft2": _PSF,
    "ksf kip/ft2 kips/ft2": _PSF * 1000,
    "tsf": _PSF * 2000,
    "psi lb/in2 lbf/in2 lbs/in2": _PSF * 144,
    "ksi": _PSF * 144_000,
}
_LENGTH = {
    "m metre metres meter meters mbgl mbgs mete": 1.0,
    "cm": 0.01,
    "mm": 0.001,
    "ft feet foot ftbgs ftbgl": _FOOT,
    "in inch inches": _INCH,
}
_FORCE = {
    "kN kns": 1.0,
    "N": 1e-3,
    "MN": 1e3,
    "t tf tonne tonnes tonf mton": _G,
    "kgf kg kp": _G / 1000,
    "lbf lb lbs": _POUND,
    "kip kips": _POUND * 1000,
}
_TABLES: dict[Kind, dict[str, float]] = {
    Kind.NUMBER: {"": 1.0, "div divs division divisions -": 1.0},
    Kind.STRESS: _STRESS,
    Kind.MODULUS: _STRESS,
    Kind.LENGTH: _LENGTH,
    Kind.SIZE: {names: size * 1000 for names, size in _LENGTH.items()},
    Kind.AREA: {"m²": 1.0, "cm²": 1e-4, "mm²": 1e-6, "ft²": _FOOT**2, "in²": _INCH**2},
    Kind.FORCE: _FORCE,
    # A plain force on a strip is per metre run, or per foot run if it is in pounds or kips.
    Kind.RUN_FORCE: {
        "kN/m kn": 1.0,
        "N/m n": 1e-3,
        "MN/m mn": 1e3,
        "t/m tf/m tonne/m tonf/m t tf tonne tonnes tonf": _G,
        "kgf/m kg/m kgf kg kp": _G / 1000,
        "kip/ft kips/ft klf kip kips": 1000 * _POUND / _FOOT,
        "lbf/ft lb/ft plf lbf lb lbs": _POUND / _FOOT,
    },
    Kind.MOMENT: {
        "kNm kn-m": 1.0,
        "Nm n-m": 1e-3,
        "MNm mn-m": 1e3,
        "t·m t-m tfm": _G,
        "kip·ft kip-ft kft k-ft ftkip ft-kip": 1000 * _POUND * _FOOT,
        "lbf·ft lbf-ft lbft lb-ft ftlb ft-lb": _POUND * _FOOT,
    },
    Kind.RUN_MOMENT: {
        "kNm/m kn-m/m knm kn-m": 1.0,
        "Nm/m nm n-m": 1e-3,
        "MNm/m mnm mn-m": 1e3,
        "t·m/m t-m/m tm t-m tfm tonf-m": _G,
        "kip·ft/ft kip-ft/ft kipft kip-ft kft k-ft ftkip ft-kip": 1000 * _POUND,
        "lbf·ft/ft lb-ft/ft lbfft lbf-ft lbft lb-ft ftlb ft-lb": _POUND,
    },
    Kind.LOAD: {names: size * 1000 for names, size in _FORCE.items()},
    Kind.LINE_LOAD: {"kN/m n/mm": 1.0, "lbf/in lb/in": _POUND / _INCH},
    Kind.UNIT_WEIGHT: {
        "kN/m³": 1.0,
        "t/m³ mg/m3": _G,
        "g/cm³ g/cc gm/cc": _G,
        "kg/m³": _G / 1000,
        "pcf lb/ft3": _POUND / _FOOT**3,
    },
    Kind.DENSITY: {
        "Mg/m³ t/m3": 1.0,
        "g/cm³ g/cc gm/cc g/ml": 1.0,
        "kg/m³": 1e-3,
        "pcf lb/ft3": _POUND / _FOOT**3 / _G,
        "kN/m³": 1 / _G,
    },
    Kind.VOLUME: {"cm³ ml cc": 1.0, "mm³": 1e-3, "in³": 2.54**3},
    Kind.ANGLE: {"° deg degs degree degrees o": 1.0, "rad": 57.29577951308232},
    Kind.PERCENT: {"% pct percent": 1.0, "fraction - mm/mm in/in": 100.0},
}

PER_RUN = {Kind.FORCE: Kind.RUN_FORCE, Kind.MOMENT: Kind.RUN_MOMENT}

_SHOWN: dict[System, dict[Kind, str]] = {
    "si": {Kind.MODULUS: "MPa", Kind.SIZE: "mm", Kind.LOAD: "N"},
    "tonne": {
        Kind.STRESS: "t/m2", Kind.MODULUS: "t/m2", Kind.SIZE: "mm", Kind.FORCE: "t",
        Kind.LOAD: "kgf", Kind.UNIT_WEIGHT: "t/m3", Kind.RUN_FORCE: "t/m",
        Kind.MOMENT: "tm", Kind.RUN_MOMENT: "tm/m",
    },
    "kgf": {
        Kind.STRESS: "kg/cm2", Kind.MODULUS: "kg/cm2", Kind.SIZE: "mm", Kind.FORCE: "t",
        Kind.LOAD: "kgf", Kind.UNIT_WEIGHT: "g/cm3", Kind.RUN_FORCE: "t/m",
        Kind.DENSITY: "g/cm3", Kind.MOMENT: "tm", Kind.RUN_MOMENT: "tm/m",
    },
    "us": {
        Kind.STRESS: "psf", Kind.MODULUS: "ksf", Kind.LENGTH: "ft", Kind.SIZE: "in",
        Kind.AREA: "ft2", Kind.FORCE: "kip", Kind.LOAD: "lbf", Kind.LINE_LOAD: "lbf/in",
        Kind.UNIT_WEIGHT: "pcf", Kind.VOLUME: "in3", Kind.RUN_FORCE: "kip/ft",
        Kind.DENSITY: "pcf", Kind.MOMENT: "kipft", Kind.RUN_MOMENT: "kipft/ft",
    },
}  # fmt: skip


def _spelling(text: str) -> str:
    """Reduce `kN/m²`, `KN/M^2`, `kN per sq.m` and the like to one spelling."""
    plain = unicodedata.normalize("NFKC", text).lower().replace("−", "-").replace(" per ", "/")
    plain = re.sub(r"[\s.^*·]", "", plain)
    return re.sub(r"sq(\w+)$", r"\g<1>2", re.sub(r"cu(\w+)$", r"\g<1>3", plain))


def _moments_of_programs() -> dict[str, Unit]:
    """Spell out each force times each length, as analysis programs do: `kgf-mm`, `Tonf-m`."""
    metric = product(
        ("kN", "kNs", "N", "MN", "tonf", "tf", "t", "Mton", "kgf", "kg"), ("m", "cm", "mm")
    )
    imperial = product(("kip", "kips", "lbf", "lb"), ("ft", "in", "inch", "feet"))
    units = {}
    for force, arm in (*metric, *imperial):
        factor = unit_named(force, Kind.FORCE).factor * unit_named(arm, Kind.LENGTH).factor
        for joint in ("", "-", "_", "×"):
            units[_spelling(force + joint + arm)] = Unit(f"{force}·{arm}", factor)
    return units


@cache
def _known(kind: Kind) -> dict[str, Unit]:
    listed = {
        _spelling(name): Unit(names.split(" ")[0], factor)
        for names, factor in _TABLES[kind].items()
        for name in names.split(" ")
    }
    if kind is Kind.MOMENT:
        return listed | {k: unit for k, unit in _moments_of_programs().items() if k not in listed}
    return listed


def find_unit(text: str, kind: Kind) -> Unit | None:
    return _known(kind).get(_spelling(text))


def is_unit(text: str) -> bool:
    return bool(text.strip()) and any(find_unit(text, kind) for kind in Kind)


def symbols(kind: Kind) -> list[str]:
    return [names.split(" ")[0] for names in _TABLES[kind]]


def unit_named(text: str, kind: Kind) -> Unit:
    """Return the unit of this name, or raise an `InputError` that lists the known ones."""
    if unit := find_unit(text, kind):
        return unit
    if kind is Kind.NUMBER:
        raise InputError(f"this is a plain number, so '{text}' cannot follow it")
    raise InputError(f"'{text}' is not a unit of {kind}; use {', '.join(symbols(kind))}")


@cache
def shown_unit(kind: Kind, system: System) -> Unit:
    return unit_named(_SHOWN[system].get(kind) or symbols(kind)[0], kind)


@cache
def stored_unit(kind: Kind) -> Unit:
    return next(unit for unit in _known(kind).values() if unit.factor == 1)
