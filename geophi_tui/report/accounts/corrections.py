"""How a specimen's load became its stress at failure, with every correction that was applied."""

from collections.abc import Iterator, Sequence
from functools import partial

from geophi_tui.analysis.shear.result import ShearResult
from geophi_tui.analysis.shear.specimen import SpecimenResult
from geophi_tui.project.records import ShearTest
from geophi_tui.project.records.shear import FILTER_LOAD_KN_M, MEMBRANE_MODULUS_KPA
from geophi_tui.report.blocks import Measure
from geophi_tui.text.display import Display
from geophi_tui.text.units import Kind

LABELS = {"area": "Area", "membrane": "Membrane", "filter": "Filter strip"}


def amount(name: str, specimen: SpecimenResult) -> float | None:
    return specimen.corrections.get(name)


MEASURES: list[Measure[SpecimenResult]] = [
    Measure("Load at failure", Kind.LOAD, lambda s: s.loading and s.loading.load_n),
    Measure("Area A0, mm²", Kind.NUMBER, lambda s: s.loading and s.loading.area_mm2, -2),
    Measure("Load / A0", Kind.STRESS, lambda s: s.loading and s.loading.uncorrected_kpa),
    *(Measure(f"{LABELS[key]} correction", Kind.STRESS, partial(amount, key)) for key in LABELS),
]
"""The figures from the load to the stress. Each correction is added to load / A0."""


def _area(result: ShearResult) -> str:
    if result.apparatus.has_fixed_plane:
        is_square = result.record.side_mm or any(s.record.side_mm for s in result.specimens)
        area = "b (b - d)" if is_square else "(D²/2)(a - (d/D) sin a), with a = acos(d/D)"
        return f"Area: both stresses are on the area that is still in contact, {area}."
    if any(s.curve and s.curve.volume is not None for s in result.specimens):
        return "Area: A = A0 (1 - εv) / (1 - ε)."
    return "Area: A = A0 / (1 - ε)."


def _membrane(test: ShearTest, display: Display) -> str:
    modulus = display.brief(test.membrane_modulus_kpa or MEMBRANE_MODULUS_KPA, Kind.STRESS)
    thickness = display.brief(test.membrane_thickness_mm or 0, Kind.SIZE)
    assumed = "" if test.membrane_modulus_kpa else " (assumed)"
    return f"Membrane: less 4 E t ε / D, with E {modulus}{assumed} and t {thickness}."


def _filter_strips(test: ShearTest, display: Display) -> str:
    given = test.filter_load_kn_m
    load = display.brief(FILTER_LOAD_KN_M if given is None else given, Kind.LINE_LOAD)
    assumed = " (assumed)" if given is None else ""
    return (
        f"Filter strips: less K P / A0, in proportion below 2 % strain, with K {load}{assumed} "
        f"and P {test.filter_cover_pct:g} % of the girth."
    )


def _applied(
    result: ShearResult, specimens: Sequence[SpecimenResult], display: Display
) -> Iterator[str]:
    applied = {name for specimen in specimens for name in specimen.corrections}
    if any(s.after_consolidation and s.travel is not None for s in specimens):
        yield (
            "Consolidation: the height at the start of shear is H - ΔH, and the area "
            "(V - ΔV) / (H - ΔH); with one change alone, the strain is taken as isotropic."
        )
    if any(s.record.zero_load_n or s.record.zero_ring_div for s in specimens):
        yield "Zero: the load is net of its zero reading."
    if "area" in applied:
        yield _area(result)
    if "membrane" in applied:
        yield _membrane(result.record, display)
    if "filter" in applied:
        yield _filter_strips(result.record, display)


def in_words(result: ShearResult, display: Display) -> str:
    """State each correction that was applied to any specimen, or that there was none."""
    specimens = [s for s in result.specimens if s.strength is not None]
    sentences = list(_applied(result, specimens, display))
    if as_given := [str(s.number) for s in specimens if s.loading is None]:
        which = "" if len(as_given) == len(specimens) else f" of specimen {', '.join(as_given)}"
        sentences.append(f"The stresses{which} are used as they were given, with no correction.")
    elif specimens and not any("area" in s.corrections for s in specimens):
        sentences.append("No correction is made for the change of area.")
    return " ".join(sentences)
