"""The properties that follow from a soil's index tests."""

from dataclasses import dataclass

WATER_KN_M3 = 9.81


@dataclass(frozen=True)
class IndexProperties:
    """Derived properties; each is None where an input that it needs is missing."""

    plasticity_index_pct: float | None = None
    liquidity_index: float | None = None
    activity: float | None = None
    a_line_pct: float | None = None
    classification: str | None = None
    dry_unit_weight_kn_m3: float | None = None
    porosity: float | None = None
    saturation_pct: float | None = None


def a_line(liquid_limit_pct: float) -> float:
    """Return the plasticity index, in %, on Casagrande's A-line."""
    return 0.73 * (liquid_limit_pct - 20)


def classify_fines(liquid_limit_pct: float, plasticity_index_pct: float) -> str:
    """Name a fine soil by IS 1498: clay on or above the A-line, and silt below it."""
    grade = "low"
    if liquid_limit_pct >= 35:
        grade = "medium" if liquid_limit_pct <= 50 else "high"
    if plasticity_index_pct < max(4, a_line(liquid_limit_pct)):
        return f"silt of {grade} plasticity"
    return f"{'silty clay' if plasticity_index_pct <= 7 else 'clay'} of {grade} plasticity"


def index_properties(
    *,
    liquid_limit_pct: float | None,
    plastic_limit_pct: float | None,
    water_content_pct: float | None,
    clay_pct: float | None,
    specific_gravity: float | None,
    void_ratio: float | None,
    unit_weight_kn_m3: float | None,
) -> IndexProperties:
    """Derive PI = LL - PL, LI = (w - PL)/PI, activity = PI/clay, n = e/(1 + e) and S = w Gs/e."""
    plasticity = liquidity = activity = line = name = dry = saturation = None
    if liquid_limit_pct is not None and plastic_limit_pct is not None:
        plasticity = liquid_limit_pct - plastic_limit_pct
        line, name = a_line(liquid_limit_pct), classify_fines(liquid_limit_pct, plasticity)
        activity = plasticity / clay_pct if clay_pct else None
        if water_content_pct is not None and plasticity:
            liquidity = (water_content_pct - plastic_limit_pct) / plasticity
    if water_content_pct is not None:
        if unit_weight_kn_m3:
            dry = unit_weight_kn_m3 / (1 + water_content_pct / 100)
        if specific_gravity and void_ratio:
            saturation = water_content_pct * specific_gravity / void_ratio
    porosity = void_ratio / (1 + void_ratio) if void_ratio else None
    return IndexProperties(plasticity, liquidity, activity, line, name, dry, porosity, saturation)
