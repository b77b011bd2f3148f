"""Doubts about a modulus or an mv that is far too stiff, as it is if typed in the wrong unit."""

from geophi_tui.analysis.diagnostics import Note
from geophi_tui.analysis.ground.typical_values import COARSE, FINE
from geophi_tui.analysis.ground.values import (
    UNKNOWN,
    Key,
    Label,
    LayerValues,
    Low,
    Lows,
    low,
    stated,
)
from geophi_tui.project.descriptions import Consistency, Density
from geophi_tui.project.records import Soil
from geophi_tui.project.records.soil import SoilKind

GREATEST_MODULUS_OF_SOIL_KPA = 1_500_000
LEAST_MV_OF_SOIL = 0.005
UNIT_SLIP = 1000
"""From kPa to MPa, and from m²/kN to m²/MN."""

FAR_STIFFER = 10
"""A stiffness is doubted at this many times the usual one for the word in its log."""
MODULUS_PER_SU = 100
MODULUS_PER_BLOW_KPA = 1000
"""These two give a word's usual E, from the su or the N at the top of its band."""


def for_any_soil(soil: Soil, kind: SoilKind | None) -> Lows:
    """Doubt a typed stiffness that only rock has, and try it as if its unit were mistaken."""
    if kind == "rock":
        return
    modulus, mv = soil.youngs_modulus_kpa, soil.mv_m2_mn
    if modulus and modulus > GREATEST_MODULUS_OF_SOIL_KPA:
        yield _unit_slip(soil, "youngs_modulus_kpa", modulus, modulus / UNIT_SLIP)
    if mv and mv < LEAST_MV_OF_SOIL and not soil.compression_index:
        yield _unit_slip(soil, "mv_m2_mn", mv, mv * UNIT_SLIP)


def _unit_slip(soil: Soil, key: Key, value: float, meant: float) -> tuple[Key, Low]:
    cause = " is as stiff as rock. Check the unit, or set its Kind to rock"
    reason = Note("too_stiff", (*stated(key, value, (soil.id,)), cause))
    return key, Low(meant, reason, suggestion=meant)


def _unless_unit_slipped(values: LayerValues, key: Key) -> float | None:
    value = values.get(key, UNKNOWN)
    return None if any(each.reason.code == "too_stiff" for each in value.lows) else value.value


def for_fine_soil(values: LayerValues, word: Consistency, label: Label) -> Lows:
    usual = FINE[word]
    yield from _doubt_modulus(values, MODULUS_PER_SU * usual.greatest_su, word, label)
    mv = _unless_unit_slipped(values, "mv_m2_mn")
    if mv and mv < usual.mv / FAR_STIFFER:
        reason = (*stated("mv_m2_mn", mv, label), f" is low for ground logged as {word}")
        yield "mv_m2_mn", low(usual.mv, "weaker_in_log", *reason)


def for_coarse_soil(values: LayerValues, word: Density, label: Label) -> Lows:
    return _doubt_modulus(values, MODULUS_PER_BLOW_KPA * COARSE[word].greatest_n, word, label)


def _doubt_modulus(values: LayerValues, usual: float, word: str, label: Label) -> Lows:
    key: Key = "youngs_modulus_kpa"
    modulus = _unless_unit_slipped(values, key)
    if modulus and modulus > FAR_STIFFER * usual:
        reason = (*stated(key, modulus, label), f" is high for ground logged as {word}")
        yield key, low(usual, "weaker_in_log", *reason)
