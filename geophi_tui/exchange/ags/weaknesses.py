"""Weak ground that an AGS file records apart from its strata: their details, and vane tests."""

from geophi_tui.analysis.ground.typical_values import FINE
from geophi_tui.exchange.ags.ground_cells import RowsByGroup, depth_in, number_in, read_each
from geophi_tui.exchange.ags.syntax import AgsRow
from geophi_tui.exchange.batch import Batch, with_doubts
from geophi_tui.project import edits
from geophi_tui.project.descriptions import consistency_of, kind_described
from geophi_tui.project.hazards import is_a_warning
from geophi_tui.project.records import Borehole, Doubt
from geophi_tui.project.records.soil import FINE_KINDS
from geophi_tui.text.units import Kind

_VANES = {"IVAN": ("_DPTH", "_IVAN"), "LVAN": ("SAMP_TOP", "_VNPK")}
WEAKNESS_GROUPS = ("DETL", *_VANES)

_FAR_WEAKER = 1.5


def with_weaknesses(hole: Borehole, groups: RowsByGroup, batch: Batch) -> Borehole:
    warnings = [row for row in groups["DETL"] if is_a_warning(row.get("_DESC"))]
    for depth, words in read_each(warnings, _detail, batch):
        hole = _with_detail(hole, depth, words)
    rows = [row for group in _VANES for row in groups[group]]
    # A reading such as >140 is beyond the vane's range, and so is not weak.
    rows = [row for row in rows if row.get(_VANES[row.group][1])[:1] not in ("", ">")]
    vanes = read_each(rows, _vane, batch)
    weak = [(su, depth) for depth, su in vanes if _is_far_weaker(su, depth, hole)]
    if not weak:
        return hole
    su, depth = min(weak)
    message = (
        f"A vane test gives {su:g} kPa at {depth:g} m, far less than the log's words suggest. "
        "Vane tests are not used; type su on the soil"
    )
    return with_doubts(hole, Doubt("column_unused", message))


def _detail(row: AgsRow) -> tuple[float, str]:
    return depth_in(row, "_TOP"), row.get("_DESC")


def _with_detail(hole: Borehole, depth: float, words: str) -> Borehole:
    """Add a detail to the description of its layer, where the footing's doubts will find it."""
    layer = hole.layer_at(depth)
    if layer is None or not layer.description:
        return hole
    description = f"{layer.description.rstrip('. ')}. At {depth:g} m: {words}"
    return edits.put(hole, ("layer", hole.layer.index(layer), "description"), description)


def _vane(row: AgsRow) -> tuple[float, float]:
    depth, strength = _VANES[row.group]
    return depth_in(row, depth), number_in(row, strength, Kind.STRESS) or 0.0


def _is_far_weaker(su: float, depth: float, hole: Borehole) -> bool:
    layer = hole.layer_at(depth)
    if not su or layer is None or kind_described(layer.description) not in FINE_KINDS:
        return False
    return _FAR_WEAKER * su < FINE[consistency_of(layer.description, layer.soil) or "soft"].su
