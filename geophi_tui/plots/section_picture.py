"""A section through a footing and its layers, drawn true to scale for paper."""

from geophi_tui.plots.drawing import BLACK, BLUE, GREY, LINE_MM, Drawing, Scale, spread, wrap_to
from geophi_tui.plots.logs import CrossSection, Log, LoggedLayer

_HEAD_MM, _FOOT_MM, _LEFT_MM = 8.5, 4.5, 9.0
_GROUND_SHARE = 0.54
_RED = "#D55E00"


def draw_section(drawing: Drawing, section: CrossSection) -> None:
    log, right = section.log, _GROUND_SHARE * drawing.width
    last, foot = log.layers[-1].base, drawing.height - _FOOT_MM
    loads_to = log.footings[0].loads_to
    deepest = max(last, loads_to)
    mm = min((foot - _HEAD_MM) / deepest, 0.8 * (right - _LEFT_MM) / section.width)
    scale = Scale(0, _HEAD_MM, foot, mm)
    drawing.text(_LEFT_MM - 3.3, 3.5, log.unit, GREY, ha="right")
    drawing.depths(_LEFT_MM - 2, scale, deepest)
    for layer in log.layers:
        drawing.layer(layer, _LEFT_MM, right, scale)
    if loads_to > last and scale.y(loads_to) - scale.y(last) > 1.3 * LINE_MM:
        middle = scale.y((last + loads_to) / 2) - LINE_MM / 2
        drawing.text((_LEFT_MM + right) / 2, middle, "Not logged", GREY, ha="center")
    _draw_labels(drawing, log, right, scale)
    for water in log.water:
        if water.in_use and water.depth <= deepest:
            drawing.line([_LEFT_MM, right], [scale.y(water.depth)] * 2, BLUE, ls="--", lw=0.8)
            drawing.water(_LEFT_MM + 2.5, scale.y(water.depth), in_use=True)
    drawing.line([_LEFT_MM, right], [scale.y(loads_to)] * 2, _RED, ls=":", lw=1.3)
    _draw_footing(drawing, section, (_LEFT_MM + right) / 2, scale)
    levels = [water.words for water in log.water if water.in_use] or ["Water is deep"]
    drawing.text(0, foot + 1.4, f"{levels[0]}. Dotted: the stressed depth.", GREY)


def _lines(layer: LoggedLayer, log: Log, width: float) -> list[tuple[str, str]]:
    """Return a layer's name and then its design values, each line with its colour."""
    values = ", ".join(value.words for value in log.values if value.depth == layer.top)
    name = [(line, BLACK) for line in wrap_to(layer.soil or "No soil", width)[:3]]
    return name + [(line, GREY) for line in wrap_to(values, width)]


def _draw_labels(drawing: Drawing, log: Log, edge: float, scale: Scale) -> None:
    """Label the layers. If room is short, leave out the values, then the lowest names."""
    left, foot = edge + 4, scale.foot
    labels = [_lines(layer, log, drawing.width - left) for layer in log.layers]
    if LINE_MM * sum(map(len, labels)) + 0.6 * len(labels) > foot:
        labels = [lines[:1] for lines in labels][: int(foot / (LINE_MM + 0.6))]
    heights = [LINE_MM * len(lines) + 0.6 for lines in labels]
    middles = [scale.y((layer.top + layer.base) / 2) for layer in log.layers[: len(labels)]]
    wanted = [middle - height / 2 for middle, height in zip(middles, heights, strict=True)]
    for lines, middle, place in zip(labels, middles, spread(wanted, heights, 0, foot), strict=True):
        drawing.line([edge, left - 0.6], [middle, place + LINE_MM / 2], GREY)
        for row, (words, colour) in enumerate(lines):
            drawing.text(left, place + row * LINE_MM, words, colour)


def _draw_footing(drawing: Drawing, section: CrossSection, x: float, scale: Scale) -> None:
    half, base = section.width * scale.mm / 2, scale.y(section.log.footings[0].depth)
    stem, slab = min(max(half / 5, 0.4), 1.6), base - min(max(half / 3, 0.8), 2.5)
    top = min(scale.top - 1.5, slab - 0.5)
    drawing.footing(x, stem, half, (top, slab, base), zorder=3)
    plate = {"fc": "white", "ec": "none", "pad": 0.8}
    drawing.text(x, base + 0.9, section.size, ha="center", bbox=plate)
    if section.load:
        drawing.line([x, x], [0.5, top - 1.4], lw=0.9)
        drawing.shape([x - 0.8, x + 0.8, x], [top - 2, top - 2, top - 0.2], BLACK)
        drawing.text(x + 1.6, 0.8, section.load)
