"""Strata and SPTs from a table with a row for each."""

import re
from collections import defaultdict
from dataclasses import replace

from geophi_tui.exchange.batch import Batch, Options
from geophi_tui.exchange.ground.describing import proposal_for
from geophi_tui.exchange.ground.holes import stacked
from geophi_tui.exchange.tables.cells import Cells
from geophi_tui.exchange.tables.keyed import keyed
from geophi_tui.project.fields import Field, fields_of
from geophi_tui.project.records import Borehole, Layer, Spt
from geophi_tui.text.errors import InputError

_WORDS = {
    "hole": r"(bore)?hole(id|no|name)?|bh(id|no)?|loca(tion)?(id)?|(trial)?pit",
    "top_m": r"(depth)?(top|from)(depth)?",
    "base_m": r"(depth)?(base|bottom|to)(depth)?",
    "soil": r"soil(name|type)?|stratum|material|unit",
    "description": r"(soil|strata)?desc(ription)?",
    "depth_m": r"(test|spt)?depth",
    "n": r"(spt)?n(value)?|spt|blows|blowcount",
    "refusal": r"refusal",
    "energy_pct": r"energy(ratio)?|er(at)?",
    "water_depth_m": r"(ground)?water(depth|level|table)?|gwl",
}
_SPECS: dict[str, Field] = {
    "hole": fields_of(Borehole)["id"],
    "water_depth_m": fields_of(Borehole)["water_depth_m"],
    **fields_of(Layer),
    **fields_of(Spt),
    "n": replace(fields_of(Spt)["n"], base=str),
}


def _blows(text: str, place: str) -> tuple[float, bool]:
    """`>50` and `50/120` are refusals."""
    count = text.lstrip("> ").partition("/")[0].rstrip("+*R ")
    try:
        return fields_of(Spt)["n"].parse(count or text), count != text
    except InputError as error:
        raise InputError(f"{place}, N: {error}") from error


def read_ground_table(cells: Cells, options: Options) -> Batch | None:
    """None for any other table. A row with no hole is in that of the row above."""
    table = keyed(cells, _WORDS, options)
    strata = table and table.has("base_m") and table.has("soil", "description")
    if table is None or not (strata or (table.has("n") and table.has("depth_m"))):
        return None
    if table.keys.count("") > len(table.keys) / 2 or not (table.has("hole") or options.borehole):
        return None
    batch, name = Batch(cells.name), options.borehole
    layers, spts, water = defaultdict(list), defaultdict(list), dict[str, float]()
    for place, values in table.rows(_SPECS, options, batch):
        if not (name := values.pop("hole", name)):
            raise InputError(f"{place}: no borehole is named")
        if re.fullmatch(r"(?i)totals?:?|sum", name):
            batch.skipped.append(f"{place}: a total, not a borehole")
            continue
        if (level := values.pop("water_depth_m", None)) is not None and water.setdefault(
            name, level
        ) != level:
            raise InputError(f"{place}: {name} is given two water depths")
        layer = {key: values.pop(key) for key in fields_of(Layer) if key in values}
        if "base_m" in layer:
            proposed = proposal_for(layer.get("description") or layer.get("soil", ""))
            soil = layer.setdefault("soil", proposed.name)
            batch.proposed.setdefault(soil, proposal_for(soil).kind or proposed.kind)
            layers[name].append(Layer(**layer))
        elif layer and not values:
            raise InputError(f"{place}: the layer has no base")
        if values:
            n, short = _blows(values["n"], place) if "n" in values else (None, False)
            values |= {"n": n, "refusal": short or values.get("refusal", False)}
            spts[name].append(Spt(**values))
    batch.holes = [
        Borehole(hole, water.get(hole), layer=stacked(layers[hole]), spt=tuple(spts[hole]))
        for hole in dict.fromkeys([*layers, *spts, *water])
    ]
    return batch
