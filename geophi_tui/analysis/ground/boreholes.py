"""A borehole's checks, its SPTs, and what all the holes together record of each soil."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from geophi_tui.analysis.diagnostics import Amount, Findings, Part, note_from_import
from geophi_tui.analysis.ground.typical_values import COARSE, FINE, USUAL_SU_PER_BLOW_KPA
from geophi_tui.mechanics import spt
from geophi_tui.mechanics.index_properties import WATER_KN_M3
from geophi_tui.mechanics.statistics import characteristic_value, mean
from geophi_tui.project.descriptions import (
    consistency_of,
    density_of,
    is_fine_or_silty_sand,
    kind_described,
)
from geophi_tui.project.records import Borehole, LabResult, Layer, Spt
from geophi_tui.project.records.soil import FINE_KINDS, GRANULAR
from geophi_tui.text.display import first_few
from geophi_tui.text.units import Kind

HEAVY_KN_M3 = 22.0
"""The unit weight that CN takes where none is known, since a heavier soil gives a lower φ."""
FAR_ABOVE_ITS_WORD = 4
WELL_BELOW_END_M = 1.0


@dataclass(eq=False)
class BoreholeResult(Findings):
    record: Borehole


class BlowCount(NamedTuple):
    """An SPT in a layer. `depth_m` is the middle of its test drive."""

    hole: str
    depth_m: float
    n: float
    n60: float
    overburden_factor: float
    refusal: bool
    has_known_energy: bool
    dilates: bool  # It is in fine or silty sand.
    is_submerged: bool

    def corrected(self, water_depth: float | None = None) -> spt.Count:
        """Return N60, less any dilatancy below its own hole's water or below this level."""
        under_water = self.is_submerged or (water_depth is not None and self.depth_m > water_depth)
        dilates = self.dilates and under_water
        n = spt.without_dilatancy(self.n60) if dilates else self.n60
        return spt.Count(self.depth_m, n, self.refusal, measured=True, dilates=dilates)

    def normalised(self, water_depth: float | None = None) -> spt.Count:
        """Return N1, which is that count at an overburden of 100 kPa."""
        count = self.corrected(water_depth)
        return count._replace(n=count.n * self.overburden_factor)

    @property
    def logged_depth_m(self) -> float:
        return round(self.depth_m - spt.TO_MIDDLE_OF_DRIVE_M, 6)

    @property
    def phi_deg(self) -> float:
        return spt.friction_angle(self.normalised().n)


@dataclass(frozen=True)
class SoilLog:
    """All that the boreholes hold of one soil. `layers` are hole, top, base and description."""

    layers: tuple[tuple[str, float, float, str], ...] = ()
    blows: tuple[BlowCount, ...] = ()
    lab: tuple[LabResult, ...] = ()

    def values(self, key: str) -> list[float]:
        return [value for result in self.lab if (value := getattr(result, key, None)) is not None]


def analyse_borehole(hole: Borehole, soils: Collection[str], unique: bool) -> BoreholeResult:
    result = BoreholeResult(hole)
    result.check_name(hole.id, unique)
    result.check(hole)
    _check_layers(hole, soils, result)
    _check_rows("SPT", hole.spt, hole, result)
    _check_rows("Laboratory result", hole.lab, hole, result)
    _check_spts(hole, result)
    _note_water(hole, result)
    result.warnings += map(note_from_import, hole.doubt)
    return result


def _check_layers(hole: Borehole, soils: Collection[str], findings: Findings) -> None:
    for number, (top, base, layer) in enumerate(hole.spans, 1):
        place = f"Layer {number}"
        if not findings.check(layer, f"{place}: "):
            continue
        if layer.base_m is None:
            findings.fail("incomplete", f"{place} needs its base")
        elif base < top:
            message = f"{place} ends at {base:g} m, above its top at {top:g} m"
            findings.fail("layers_out_of_order", message)
        elif layer.top_m is not None and not math.isclose(layer.top_m, top, abs_tol=1e-6):
            fault = "leaving a gap" if layer.top_m > top else "so they overlap"
            above = f"the one above ends at {top:g} m" if number > 1 else "the ground is at 0"
            findings.fail("layer_gap", f"{place} starts at {layer.top_m:g} m and {above}, {fault}")
        if layer.soil and layer.soil not in soils:
            findings.fail("broken_link", f"{place}: broken link: no soil is called '{layer.soil}'")


def _check_rows(
    name: str, rows: Sequence[Spt | LabResult], hole: Borehole, findings: Findings
) -> None:
    for number, row in enumerate(rows, 1):
        findings.check(row, f"{name} {number}: ")
    outside = {n: row for n, row in enumerate(rows, 1) if hole.layer and not _layer_of(row, hole)}
    if outside:
        # A hole often ends in an SPT, so only a depth well below its end suggests a typo.
        deepest = max(row.depth_m or 0.0 for row in outside.values())
        is_far = hole.end_m and deepest > hole.end_m + WELL_BELOW_END_M
        report = findings.warn if is_far else findings.note
        report("outside_layers", f"{name} {first_few(list(outside), 4)}: in no layer, so not used")


def _check_spts(hole: Borehole, findings: Findings) -> None:
    if blank := [n for n, test in enumerate(hole.spt, 1) if test.n is None]:
        findings.note("incomplete", f"SPT {first_few(blank, 4)}: no N, so not used")
    energies = [test.energy_pct for test in hole.spt if test.energy_pct is not None]
    if odd := [energy for energy in energies if not spt.credible(energy)]:
        message = f"An energy of {min(odd):g} % is not credible; 60 % is taken"
        findings.note("energy_assumed", message)
    # A typo such as 60 for 6, or a cobble, raises the mean N of its whole layer.
    for test in hole.spt:
        layer = _layer_of(test, hole)
        if layer is None or test.n is None or test.depth_m is None or test.refusal:
            continue
        if word := word_far_below(test.n, layer.description):
            findings.warn("spt_above_log", *high_spt_in_words(test.n, test.depth_m, word))


def high_spt_in_words(n: float, logged_depth: float, word: str) -> tuple[Part, ...]:
    depth = Amount(logged_depth, Kind.LENGTH)
    return f"N {n:g}, at ", depth, f", is very high for ground logged as {word}"


def word_far_below(n: float, description: str) -> str:
    """Return the description's word, such as "loose", if this N is far too high for it, or ""."""
    kind, word, greatest_n = kind_described(description), "", math.inf
    if kind in FINE_KINDS and (consistency := consistency_of(description, "")):
        word, greatest_n = consistency, FINE[consistency].greatest_su / USUAL_SU_PER_BLOW_KPA
    elif kind in GRANULAR and (density := density_of(description, "")):
        word, greatest_n = density, COARSE[density].greatest_n
    return word if n > FAR_ABOVE_ITS_WORD * greatest_n else ""


def _note_water(hole: Borehole, findings: Findings) -> None:
    if (highest := hole.highest_water_m) is None:
        return
    struck = (f"Water was {hole.how_water_was_seen} at ", Amount(highest, Kind.LENGTH))
    if hole.water_depth_m is None:
        findings.note("water_struck", *struck, ", which is taken until a design level is typed")
    elif highest < hole.water_depth_m:
        designed = Amount(hole.water_depth_m, Kind.LENGTH)
        findings.note("water_struck", *struck, ", but the design level is at ", designed)


def _layer_of(row: Spt | LabResult, hole: Borehole) -> Layer | None:
    """Find the layer of a sample, or of the middle of an SPT's test drive.

    A drive past the end of the hole is of the last layer, unless it was stopped by what lies below.
    """
    if isinstance(row, LabResult) or row.depth_m is None:
        return hole.layer_at(row.depth_m)
    layer = hole.layer_at(_middle_of_drive(row.depth_m))
    if layer is None and not row.refusal and hole.layer_at(row.depth_m):
        return hole.layer[-1]
    return layer


def _middle_of_drive(logged_depth: float) -> float:
    return round(logged_depth + spt.TO_MIDDLE_OF_DRIVE_M, 6)


def _effective_stress(hole: Borehole, depth: float, weights: Mapping[str, float]) -> float:
    total = sum(
        weights.get(layer.soil, HEAVY_KN_M3) * max(0, min(base, depth) - top)
        for top, base, layer in hole.spans
    )
    # Of two levels the deeper is taken, since it gives the lower CN.
    water = max(hole.water_levels, default=math.inf)
    return total - WATER_KN_M3 * max(0, depth - water)


def blows_of(hole: Borehole, weights: Mapping[str, float]) -> list[tuple[str, BlowCount]]:
    """List each usable SPT, with the name of the soil that it is in."""
    found = []
    for test in hole.spt:
        if test.depth_m is None or test.n is None or (layer := _layer_of(test, hole)) is None:
            continue
        depth = _middle_of_drive(test.depth_m)
        blow = BlowCount(
            hole.id,
            depth,
            test.n,
            spt.n60(test.n, test.energy_pct),
            spt.overburden_factor(_effective_stress(hole, depth, weights)),
            test.refusal,
            has_known_energy=spt.credible(test.energy_pct),
            dilates=is_fine_or_silty_sand(layer.description) or is_fine_or_silty_sand(layer.soil),
            is_submerged=depth > min(hole.water_levels, default=math.inf),
        )
        found.append((layer.soil, blow))
    return found


def correlated_phi(counts: Sequence[spt.Count], cautious: bool = False) -> float:
    """Return the mean φ' of some N1 values or, if `cautious`, that mean's lower 95 % bound.

    Fewer than three values give no bound, so the least is taken.
    """
    angles = [spt.friction_angle(n1) for n1 in spt.credited(counts)]
    if not cautious:
        return mean(angles)
    return max(min(angles), characteristic_value(angles)) if len(angles) > 2 else min(angles)


def logged_soils(
    holes: Sequence[BoreholeResult], weights: Mapping[str, float]
) -> dict[str, SoilLog]:
    """Gather the log of each soil. A hole with an error gives no tests: its depths may be wrong."""
    layers, blows, lab = defaultdict(list), defaultdict(list), defaultdict(list)
    for result in holes:
        hole = result.record
        for top, base, layer in hole.spans:
            layers[layer.soil].append((hole.id, top, base, layer.description))
        if result.errors:
            continue
        for soil, blow in blows_of(hole, weights):
            blows[soil].append(blow)
        for row in hole.lab:
            if within := hole.layer_at(row.depth_m):
                lab[within.soil].append(row)
    return {
        soil: SoilLog(tuple(layers[soil]), tuple(blows[soil]), tuple(lab[soil])) for soil in layers
    }
