"""A soil's derived properties, and its tests pooled into mean and characteristic strengths."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from geophi_tui.analysis.envelopes import fit_points
from geophi_tui.analysis.findings import Findings
from geophi_tui.analysis.shear import ShearResult
from geophi_tui.mechanics.envelope import Apparatus, Envelope, Strength, characteristic_strength
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.mechanics.index_properties import IndexProperties, index_properties
from geophi_tui.mechanics.statistics import characteristic_value, mean
from geophi_tui.project.display import first_few
from geophi_tui.project.records import Soil

APPARATUS: dict[Apparatus, str] = {"triaxial": "triaxial", "shear_box": "shear box"}
_DOUBTS = ("effective_stress_not_positive", "not_drained", "phi_high", "differs_from_reported")


@dataclass(frozen=True, eq=False)
class Pooled:
    mean: Envelope
    characteristic: Strength | None


@dataclass(frozen=True)
class Undrained:
    n: int
    mean_kpa: float
    characteristic_kpa: float | None


@dataclass(eq=False)
class Pool(Findings):
    """The strengths that some tests give together."""

    tests: Sequence[ShearResult] = ()
    envelopes: dict[Apparatus, Pooled] = field(default_factory=dict)
    su: Undrained | None = None


@dataclass(eq=False)
class SoilResult(Findings):
    record: Soil
    index: IndexProperties = field(default_factory=IndexProperties)
    pool: Pool = field(default_factory=Pool)


def pool_tests(tests: Sequence[ShearResult], fractile: bool) -> Pool:
    pool = Pool(tests)
    for apparatus, name in APPARATUS.items():
        points = [p for test in tests if test.apparatus == apparatus for p in test.effective_points]
        if envelope := fit_points(f"pooled {name}", points, apparatus, "auto", pool):
            characteristic = None
            try:
                characteristic = characteristic_strength(envelope, fractile=fractile)
            except CalculationError as error:
                pool.warn(error.code, f"No characteristic {name} strength: {error}")
            pool.envelopes[apparatus] = Pooled(envelope, characteristic)
    if values := [su for test in tests for su in test.su_values]:
        cautious = cautious_su(values, fractile)
        if cautious is None:
            pool.warn("too_few", "No characteristic su: the values are too few or too scattered")
        pool.su = Undrained(len(values), mean(values), cautious)
    idle = [t.record.id for t in tests if not t.effective_points and not t.su_values]
    if idle and (pool.envelopes or pool.su):
        pool.warn("not_pooled", f"No specimens to pool in {first_few(idle, 5)}")
    if doubtful := [test.record.id for test in tests if _doubtful(test)]:
        pool.warn(
            "source_warns", f"Check the findings on these pooled tests: {first_few(doubtful, 5)}"
        )
    return pool


def _doubtful(test: ShearResult) -> bool:
    return bool(test.used and (test.errors or any(n.code in _DOUBTS for n in test.warnings)))


def cautious_su(values: Sequence[float], fractile: bool = False) -> float | None:
    value = characteristic_value(values, fractile=fractile) if len(values) > 1 else 0
    return value if value > 0 else None


def check_soil(soil: Soil, unique: bool) -> SoilResult:
    """The soil's own properties, without its tests."""
    result = SoilResult(soil)
    result.check_name(soil.id, unique)
    result.check(soil)
    if (soil.plastic_limit_pct or 0) > (soil.liquid_limit_pct or 1e9):
        result.fail("invalid_value", "The plastic limit is above the liquid limit")
    if soil.preconsolidation_kpa and soil.ocr:
        result.fail("invalid_value", "Give the preconsolidation pressure or the OCR, not both")
    if (soil.swelling_index or 0) > (soil.compression_index or 1e9):
        result.fail("invalid_value", "The swelling index is above the compression index")
    if result.errors:
        return result
    result.index = index_properties(
        liquid_limit_pct=soil.liquid_limit_pct,
        plastic_limit_pct=soil.plastic_limit_pct,
        water_content_pct=soil.water_content_pct,
        clay_pct=soil.clay_pct,
        specific_gravity=soil.specific_gravity,
        void_ratio=soil.void_ratio,
        unit_weight_kn_m3=soil.unit_weight_kn_m3,
    )
    if (saturation := result.index.saturation_pct or 0) > 105:
        result.warn("inconsistent", f"w, Gs and e0 give a saturation of {saturation:.0f} %")
    if sum(filter(None, (soil.clay_pct, soil.silt_pct, soil.sand_pct))) > 101:
        result.warn("inconsistent", "Clay, silt and sand add up to more than 100 %")
    if (soil.saturated_unit_weight_kn_m3 or 1e9) < (soil.unit_weight_kn_m3 or 0):
        result.warn("inconsistent", "The saturated unit weight is below the bulk unit weight")
    return result


def analyse_soil(own: SoilResult, pool: Pool) -> SoilResult:
    if own.errors:
        return own
    return SoilResult(own.record, own.index, pool, warnings=own.warnings + pool.warnings)
