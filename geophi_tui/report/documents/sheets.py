"""Calculation sheets. Of many footings that are alike, one is worked for each way to fail."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

from msgspec.structs import replace

from geophi_tui.analysis.footing.assessment import Assessment
from geophi_tui.analysis.footing.limit_states import CHECKS
from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.plots.footings import section
from geophi_tui.project.fields import defaults_of
from geophi_tui.project.patterns import OWN
from geophi_tui.project.records import Footing
from geophi_tui.project.records.footing import TABLE_KEYS
from geophi_tui.report.accounts.footing import account, checks, layers
from geophi_tui.report.accounts.footing.equations import equations_of
from geophi_tui.report.accounts.footing.open_points import OpenPoints
from geophi_tui.report.accounts.footing.verdicts import usage, verdict_of
from geophi_tui.report.blocks import (
    Block,
    Column,
    Heading,
    Table,
    Text,
    inputs_of,
    note_texts,
    table_of,
)
from geophi_tui.report.layout import (
    Beside,
    PaperBlock,
    Picture,
    Together,
    in_small_type,
    two_abreast,
)
from geophi_tui.text.display import Display, joined_with_and
from geophi_tui.text.progress import NamedProgress, reporting
from geophi_tui.text.units import Kind

STRESS, LENGTH = Kind.STRESS, Kind.LENGTH
_MOST_WORKED_ALIKE, _MOST_INPUTS_BESIDE_FIGURES = 3, 4
_INPUTS_MM, _SECTION_MM, _SECTION_HEIGHT_MM = 98.0, 77.0, 48.0
_OF_ONE_FOOTING = (*(key for key in OWN if key != "id"), "width_m", "length_m", "depth_m")


def _inputs(footing: Footing, display: Display) -> list[Block]:
    always = ["method", "shape", "settlement_limit_mm"]
    if not footing.approach():
        always += ["safety_factor", "safety_on"]
    pairs = inputs_of(replace(footing, **defaults_of(Footing, TABLE_KEYS)), display, always)
    tables = [account.action_table([footing], display), table_of(footing.partial_factors, display)]
    return [two_abreast(pairs), *in_small_type(tables)]


def _overview(result: FootingResult, assessment: Assessment, display: Display) -> list[PaperBlock]:
    columns: list[list[Block]] = []
    if len(assessment.deciding.mechanisms) > 1:
        columns.append(layers.mechanisms(result, assessment, display))
    if assessment.design.layers and assessment.settlement and result.record.loaded:
        corrected = ", after the correction for depth" if assessment.settlement.model.chart else ""
        remark = Text(f"The settlement of each layer{corrected}.", "dim")
        columns.append([layers.settlement_by_layer(assessment, display), remark])
    widths = [_INPUTS_MM, _SECTION_MM][: len(columns)]
    return [Beside(list(map(in_small_type, columns)), widths)] if columns else []


def _sheet(result: FootingResult, points: OpenPoints, display: Display) -> PaperBlock:
    assessment, inputs = result.assessment, _inputs(result.record, display)
    heading = Heading(f"Footing {account.title_of(result, display)}", 2)
    head: list[PaperBlock] = [heading, verdict_of(result, display)]
    if assessment is None:
        return Together([*head, *note_texts(result.errors, "error", display), *inputs])
    answer = account.size_and_pressures(result, display)
    answer.append(layers.what_governs(assessment, display))
    if items := points.citation([result]):
        answer.append(f"To settle: {items} on the first page")
    left = [Text(". ".join(filter(None, answer)) + "."), *inputs]
    if result.record.loaded:
        left += in_small_type([checks.in_brief(result, assessment, display)])
    drawing = Picture(section(result, display), _SECTION_MM, _SECTION_HEIGHT_MM)
    head.append(Beside([left, [drawing]], [_INPUTS_MM, _SECTION_MM]))
    head += [*_overview(result, assessment, display), account.assumptions_of(result)]
    if notes := [note.shown(display) for note in result.notes]:
        head.append(Text(f"Notes: {'. '.join(notes)}.", "dim"))
    return Together([Together(head), *equations_of(assessment, display)])


def _figures(result: FootingResult, display: Display) -> dict[str, str]:
    """Return a footing's main figures, by the labels of their columns."""
    if (assessment := result.assessment) is None:
        return {"Bearing by": "no width passes" if result.verdict else "no result"}
    figures = {name.capitalize(): usage(check) for name, check in assessment.checks.items()}
    figures["B"] = display.number(assessment.width, LENGTH)
    if capacity := assessment.deciding.capacity:
        figures["B'"] = display.number(capacity.effective_width_m, LENGTH)
        figures["q net"] = display.number(capacity.q_ult_net_kpa, STRESS, -1)
    if worst := assessment.governing_mechanism:
        figures["Bearing by"] = f"{worst.stratum.name}, {worst.kind}"
    if bearing := assessment.checks.get("bearing"):
        figures["V"] = display.number(bearing.effect, result.record.load_kind, -1)
        figures["R"] = display.number(bearing.resistance, result.record.load_kind, -1)
    if settlement := assessment.settlement:
        figures["p"] = display.number(settlement.pressure_kpa, STRESS, -1)
        figures["s"] = display.number(settlement.total_mm, Kind.SIZE)
    return figures


def _actions(footings: Sequence[Footing], display: Display) -> Table:
    table = account.action_table(footings, display)
    names = ("" if n else footing.id for footing in footings for n in range(len(footing.action)))
    rows = [[name, *row] for name, row in zip(names, table.rows, strict=True)]
    return Table([Column("Footing", left=True), *table.columns], rows, small=True)


def _tables_of_group(results: Sequence[FootingResult], display: Display) -> Iterator[Block]:
    """Give the inputs that differ, and the figures that the same equations lead to."""
    footings = [result.record for result in results]
    differing = {
        key: spec
        for key, spec in footings[0].fields().items()
        if key.endswith(("_kn", "_knm")) or len({getattr(each, key) for each in footings}) > 1
    }
    inputs = table_of(footings, display, fields=differing)
    if len(inputs.columns) > _MOST_INPUTS_BESIDE_FIGURES:
        yield from in_small_type([inputs])
        inputs = Table([Column("Footing", left=True)], [[footing.id] for footing in footings])
    length, stress, force = map(display.unit, (LENGTH, STRESS, footings[0].load_kind))
    columns = [
        *(Column("B", length), Column("B'", length), Column("Bearing by", left=True)),
        *(Column("q net", stress), Column("V", force), Column("R", force), Column("Bearing")),
        *(Column("p", stress), Column("s", display.unit(Kind.SIZE))),
        *(Column(name.capitalize()) for name in CHECKS if name not in ("bearing", "settlement")),
    ]
    rows = []
    for given, result in zip(inputs.rows, results, strict=True):
        figures = _figures(result, display)
        rows.append([*given, *(figures.get(column.label, "") for column in columns)])
    yield Table([*inputs.columns, *columns], rows, small=True).without_blank_columns()
    yield _actions(footings, display)


def _all_but_size_and_load(footing: Footing) -> Hashable:
    blanks = defaults_of(Footing, _OF_ONE_FOOTING)
    return footing.loaded, replace(footing, id="", action=(), doubt=(), typed_defaults=(), **blanks)


def _representatives(group: Sequence[FootingResult]) -> list[FootingResult]:
    """Choose a footing for each thing that governs: one that fails, or else the heaviest."""
    if len(group) <= _MOST_WORKED_ALIKE:
        return list(group)
    by_cause: dict[Hashable, list[FootingResult]] = defaultdict(list)
    for result in group:
        if assessment := result.assessment:
            name = assessment.governing.name if assessment.governing else result.governs
            worst = assessment.governing_mechanism if name != "settlement" else None
            by_cause[name, worst and (worst.kind, worst.stratum.top)].append(result)

    def severity(result: FootingResult) -> tuple[bool, float]:
        return result.verdict == "fails", (result.assessment and result.assessment.load) or 0

    return [max(alike, key=severity) for alike in by_cause.values()] or [group[0]]


def sheets(
    results: Sequence[FootingResult], points: OpenPoints, display: Display, progress: NamedProgress
) -> Iterator[PaperBlock]:
    groups: dict[Hashable, list[FootingResult]] = defaultdict(list)
    for result in results:
        groups[_all_but_size_and_load(result.record)].append(result)
    for group in reporting(list(groups.values()), progress, lambda g: f"Sheet of {g[0].record.id}"):
        chosen = _representatives(group)
        for result in chosen:
            yield _sheet(result, points, display)
        if len(chosen) < len(group):
            names = joined_with_and([result.record.id for result in chosen])
            yield Heading(f"The {len(group)} footings that are worked like {names}", 2)
            yield Text(
                "They differ only in size and load. A report of any one gives its own sheet."
            )
            yield from _tables_of_group(group, display)
