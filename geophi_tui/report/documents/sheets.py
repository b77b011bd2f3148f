"""Calculation sheets: one for each footing or, of many that are alike, one for each way to fail."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

from msgspec.structs import replace

from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.plots.footings import section
from geophi_tui.project.fields import defaults_of
from geophi_tui.project.patterns import OWN
from geophi_tui.project.records import Footing
from geophi_tui.project.records.footing import TABLE_KEYS
from geophi_tui.report.accounts.footing import checks, layers
from geophi_tui.report.accounts.footing.account import account_of_footing, size_and_pressures
from geophi_tui.report.accounts.footing.equations import worked
from geophi_tui.report.accounts.footing.open_points import OpenPoints
from geophi_tui.report.accounts.footing.verdicts import usage, verdict_of
from geophi_tui.report.blocks import Block, Column, Heading, Pairs, Table, Text, inputs_of, table_of
from geophi_tui.report.layout import (
    Beside,
    PaperBlock,
    Picture,
    Together,
    in_small_type,
    side_by_side,
)
from geophi_tui.text.display import Display, joined_with_and
from geophi_tui.text.progress import NamedProgress, reporting
from geophi_tui.text.units import Kind

STRESS, LENGTH = Kind.STRESS, Kind.LENGTH
_MOST_WORKED_ALIKE = 3
_INPUTS_MM, _SECTION_MM, _SECTION_HEIGHT_MM = 98.0, 77.0, 48.0
_OF_ONE_FOOTING = (*(key for key in OWN if key != "id"), "width_m", "length_m", "depth_m")


def _inputs(footing: Footing, display: Display) -> Pairs:
    always = ["method", "shape", "settlement_limit_mm"]
    if not footing.approach():
        always += ["safety_factor", "safety_on"]
    return inputs_of(replace(footing, **defaults_of(Footing, TABLE_KEYS)), display, always)


def _answer(
    result: FootingResult, here: Assessment, points: OpenPoints, display: Display
) -> list[Block]:
    sentences = [*size_and_pressures(result, here, display), layers.governing_words(here, display)]
    if cited := points.named([result]):
        sentences.append(f"To settle: {cited} on the first page")
    return [Text(". ".join(filter(None, sentences)) + ".")]


def _remarks(result: FootingResult, display: Display) -> Iterator[Block]:
    yield Text(f"Assumes: {'; '.join(result.assumptions)}.", "dim")
    if notes := [note.shown(display) for note in result.notes]:
        yield Text(f"Notes: {'. '.join(notes)}.", "dim")


def _overview(result: FootingResult, here: Assessment, display: Display) -> Iterator[PaperBlock]:
    """Give every layer's part in bearing and in settlement, before the worst are worked."""
    columns: list[list[Block]] = []
    if len(here.deciding.mechanisms) > 1:
        columns.append(layers.mechanisms(result, here, display))
    if here.design.layers and (settles := here.settlement) and result.record.loaded:
        shares = layers.settlement_by_layer(here, settles.model, settles.pressure_kpa, display)
        corrected = ", after the correction for depth" if settles.model.chart else ""
        columns.append([shares, Text(f"The settlement of each layer{corrected}.", "dim")])
    if columns:
        yield Beside(list(map(in_small_type, columns)), [_INPUTS_MM, _SECTION_MM][: len(columns)])


def _sheet(result: FootingResult, points: OpenPoints, display: Display) -> Iterator[PaperBlock]:
    footing, here = result.record, result.assessment
    head: list[PaperBlock] = [
        Heading(f"Footing {account_of_footing(result, display).title}", 2),
        verdict_of(result, display),
    ]
    actions = table_of(footing.action, display, fields=footing.action_fields())
    tables = in_small_type([actions, table_of(footing.partial_factors, display)])
    inputs = [side_by_side(_inputs(footing, display)), *tables]
    if here is None:
        errors = (Text(note.shown(display), "error", "error") for note in result.errors)
        yield Together([*head, *errors, *inputs])
        return
    drawing = Picture(section(result, display), _SECTION_MM, _SECTION_HEIGHT_MM)
    left = [*_answer(result, here, points, display), *inputs]
    if footing.loaded:
        left += in_small_type([checks.in_brief(result, here, display)])
    head.append(Beside([left, [drawing]], [_INPUTS_MM, _SECTION_MM]))
    opening = Together([*head, *_overview(result, here, display), *_remarks(result, display)])
    yield Together([opening, *worked(here, display)])


def _figures(result: FootingResult, display: Display) -> list[str]:
    here, kind = result.assessment, result.record.load_kind
    if here is None:
        return ["", "", "no width passes" if result.verdict else "no result"]
    capacity, settles, worst = here.deciding.capacity, here.settlement, here.governing_mechanism
    bearing = here.checks.get("bearing")
    others = (here.checks.get(name) for name in ("sliding", "overturning", "flotation"))
    return [
        display.number(here.width, LENGTH),
        display.number(capacity.effective_width_m, LENGTH) if capacity else "",
        f"{worst.stratum.name}, {worst.kind}" if worst else "",
        display.number(capacity.q_ult_net_kpa, STRESS, -1) if capacity else "",
        display.number(bearing.effect, kind, -1) if bearing else "",
        display.number(bearing.resistance, kind, -1) if bearing else "",
        usage(bearing) if bearing else "",
        display.number(settles.pressure_kpa, STRESS, -1) if settles else "",
        display.number(settles.total_mm, Kind.SIZE) if settles else "",
        *(usage(check) if check else "" for check in others),
    ]


def _actions(footings: Sequence[Footing], display: Display) -> Table:
    actions = [action for footing in footings for action in footing.action]
    table = table_of(actions, display, fields=footings[0].action_fields())
    names = ("" if n else footing.id for footing in footings for n in range(len(footing.action)))
    rows = [[name, *row] for name, row in zip(names, table.rows, strict=True)]
    return Table([Column("Footing", left=True), *table.columns], rows, small=True)


def _alike(results: Sequence[FootingResult], display: Display) -> Iterator[Block]:
    """Give the inputs that differ, and the figures that the same equations lead to."""
    footings = [result.record for result in results]
    own = {
        key: spec
        for key, spec in footings[0].fields().items()
        if key.endswith(("_kn", "_knm")) or len({getattr(each, key) for each in footings}) > 1
    }
    inputs, force = table_of(footings, display, fields=own), display.unit(footings[0].load_kind)
    length, stress = display.unit(LENGTH), display.unit(STRESS)
    columns = [
        *(Column("B", length), Column("B'", length), Column("Bearing by", left=True)),
        *(Column("q net", stress), Column("V", force), Column("R", force), Column("Bearing")),
        *(Column("p", stress), Column("s", display.unit(Kind.SIZE))),
        *map(Column, ("Sliding", "Overturning", "Flotation")),
    ]
    figures = [
        [*_figures(result, display), *[""] * len(columns)][: len(columns)] for result in results
    ]
    if len(inputs.columns) <= 4:
        rows = [[*given, *found] for given, found in zip(inputs.rows, figures, strict=True)]
        yield Table([*inputs.columns, *columns], rows, small=True).without_blank_columns()
    else:
        yield from in_small_type([inputs])
        rows = [[each.id, *found] for each, found in zip(footings, figures, strict=True)]
        yield Table(
            [Column("Footing", left=True), *columns], rows, small=True
        ).without_blank_columns()
    yield _actions(footings, display)


def _all_but_size_and_load(footing: Footing) -> Hashable:
    blanks = defaults_of(Footing, _OF_ONE_FOOTING)
    return footing.loaded, replace(footing, id="", action=(), doubt=(), typed_defaults=(), **blanks)


def _to_work(group: Sequence[FootingResult]) -> list[FootingResult]:
    """Choose a footing for each thing that governs any: one that fails, or else the heaviest."""
    if len(group) <= _MOST_WORKED_ALIKE:
        return list(group)
    by_cause: dict[Hashable, list[FootingResult]] = defaultdict(list)
    for result in group:
        if here := result.assessment:
            name = here.governing.name if here.governing else result.governs
            worst = here.governing_mechanism if name != "settlement" else None
            by_cause[name, worst and (worst.kind, worst.stratum.top)].append(result)

    def weight(result: FootingResult) -> tuple[bool, float]:
        return result.verdict == "fails", (result.assessment and result.assessment.load) or 0

    return [max(alike, key=weight) for alike in by_cause.values()] or [group[0]]


def sheets(
    results: Sequence[FootingResult], points: OpenPoints, display: Display, progress: NamedProgress
) -> Iterator[PaperBlock]:
    groups: dict[Hashable, list[FootingResult]] = defaultdict(list)
    for result in results:
        groups[_all_but_size_and_load(result.record)].append(result)
    for group in reporting(list(groups.values()), progress, lambda g: f"Sheet of {g[0].record.id}"):
        chosen = _to_work(group)
        for result in chosen:
            yield from _sheet(result, points, display)
        if len(chosen) < len(group):
            names = joined_with_and([result.record.id for result in chosen])
            yield Heading(f"The {len(group)} footings that are worked like {names}", 2)
            yield Text(
                "They differ only in size and load. A report of any one gives its own sheet."
            )
            yield from _alike(group, display)
