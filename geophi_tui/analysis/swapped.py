"""Back and pore pressures that stand in each other's columns, as in some laboratories' files."""

from msgspec.structs import replace

from geophi_tui.project.records import ShearTest, Specimen

_MOVED_KPA = 10


def _typed(specimen: Specimen) -> tuple[float, float] | None:
    back, pore = specimen.back_kpa, specimen.pore_kpa
    return None if specimen.readings or back is None or pore is None else (back, pore)


def looks_swapped(test: ShearTest) -> bool:
    """A back pressure is set to a round figure, and a pore pressure is whatever it comes to."""
    pairs = [pair for s in test.specimen if not s.excluded and (pair := _typed(s))]
    if test.type not in ("cu", "cd") or not pairs:
        return False
    backs, pores = zip(*pairs, strict=True)
    if max(abs(back - pore) for back, pore in pairs) <= _MOVED_KPA or min(pores) <= 0:
        return False
    all_round = all(pore % 50 == 0 for pore in pores) and all(back % 10 for back in backs)
    steady = len(set(pores)) == 1 and pores[0] % 5 == 0 and max(backs) - min(backs) > _MOVED_KPA
    return steady or (test.type == "cu" and all_round)


def swapped(test: ShearTest) -> ShearTest:
    specimens = tuple(
        replace(s, back_kpa=s.pore_kpa, pore_kpa=s.back_kpa) if _typed(s) else s
        for s in test.specimen
    )
    doubts = tuple(doubt for doubt in test.doubt if doubt.code != "pressures_disagree")
    return replace(test, specimen=specimens, doubt=doubts)
