"""A soil's stiffness, as the settlement models take it."""

from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.mechanics.stiffness import Compressibility, Elasticity
from geophi_tui.project.records import Footing, Soil

POISSON_RATIO = 0.3


def poisson_of(soil: Soil) -> float:
    return POISSON_RATIO if soil.poisson_ratio is None else soil.poisson_ratio


def elasticity_of(soil: Soil, footing: Footing) -> Elasticity | None:
    if not soil.youngs_modulus_kpa:
        return None
    rigid = footing.rigid and not footing.by_is8009
    return Elasticity(soil.youngs_modulus_kpa, poisson_of(soil), rigid)


def compressibility_of(soil: Soil, void_ratio: float | None) -> Compressibility | None:
    if soil.compression_index is None:
        return None
    if void_ratio is None:
        raise CalculationError("incomplete", f"consolidation needs the void ratio of {soil.id}")
    if soil.swelling_index is None and (soil.preconsolidation_kpa or (soil.ocr or 1) > 1):
        raise CalculationError("incomplete", f"consolidation needs the swelling index of {soil.id}")
    return Compressibility(
        void_ratio,
        soil.compression_index,
        soil.swelling_index or 0.0,
        soil.preconsolidation_kpa,
        soil.ocr or 1.0,
    )
