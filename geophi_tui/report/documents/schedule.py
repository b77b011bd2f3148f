"""Footings in a report: the schedule, and a sheet for each or for each group that is alike."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from geophi_tui.analysis.footing.doubts.questions import ThingToSettle
from geophi_tui.analysis.footing.limit_states import CHECKS
from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.report.accounts.footing.account import account_of_footing, strengths_of
from geophi_tui.report.accounts.footing.verdicts import check_name, other_warnings, provisos, usage
from geophi_tui.report.accounts.ground_values import layer_values
from geophi_tui.report.blocks import (
    Block,
    Column,
    Heading,
    Pairs,
    Table,
    Text,
    side_by_side,
    table_of,
)
from geophi_tui.report.documents.calculation import calculation
from geophi_tui.text.display import NONE, Display
from geophi_tui.text.progress import NamedProgress, reporting
from geophi_tui.text.units import Kind

STRESS, LENGTH = Kind.STRESS, Kind.LENGTH


def _verdict(result: FootingResult, display: Display) -> str:
    if result.verdict is None:
        return "no result" if result.errors else "no load"
    return ("passes" if result.verdict == "passes" else "FAILS") + provisos(result, display)


def _who(names: Sequence[str], count: int) -> str:
    return "All" if 1 < len(names) == count else ", ".join(names)


def _to_settle(results: Sequence[FootingResult], display: Display) -> Iterator[Block]:
    """Give each thing once, with the figure of the footing that it bears on most."""
    alike: dict[tuple[str, str], list[tuple[ThingToSettle, str]]] = defaultdict(list)
    things = [(thing, result.record.id) for result in results for thing in result.to_settle]
    for thing, footing in sorted(things, key=lambda pair: -(pair[0].utilisation or 0)):
        cause = thing.note.message if thing.utilisation is None else thing.note.code
        alike[thing.subject, cause].append((thing, footing))
    for number, group in enumerate(alike.values(), 1):
        (worst, footing), named = group[0], {name for _, name in group}
        who = _who([r.record.id for r in results if r.record.id in named], len(results))
        whose = f" for {footing}" if len(group) > 1 and worst.utilisation else ""
        yield Text(f"To settle {number}. {who}: {worst.note.shown(display)}{whose}.", "warning")


def _to_check(results: Sequence[FootingResult], display: Display) -> Iterator[Block]:
    said = defaultdict(list)
    for result in results:
        for note in result.errors + [n for n in other_warnings(result) if n.level == "warning"]:
            said[note.shown(display)].append(result.record.id)
    for message, names in said.items():
        yield Text(f"{_who(names, len(results))}: {message}", "warning", "warning")
    yield from _to_settle(results, display)


def schedule(results: Sequence[FootingResult], display: Display) -> list[Block]:
    rows = []
    for result in results:
        here, footing = result.assessment, result.record
        ground = footing.borehole or (
            result.soil.id if result.soil else footing.strength_from or "typed"
        )
        if here is None:
            rows.append([footing.id, ground, *[NONE] * 6, _verdict(result, display)])
            continue
        sides = [
            here.width,
            *[footing.length_m or here.width] * (footing.shape in ("square", "rectangle")),
        ]
        size = " × ".join(display.number(side, LENGTH) for side in sides) + f" {footing.shape}" * (
            len(sides) < 2
        )
        check = here.governing
        rows.append(
            [
                *(footing.id, ground, display.quantity(here.load, footing.load_kind, -1), size),
                display.number(footing.depth_m, LENGTH),
                NONE
                if here.design.approach
                else display.number(here.allowable_net_kpa, STRESS, -1),
                *(
                    usage(check),
                    check_name(check, result) if check else NONE,
                    _verdict(result, display),
                ),
            ]
        )
    columns = [Column("Footing", left=True), Column("Ground", left=True), Column("Load")]
    columns += [Column("Size", display.unit(LENGTH)), Column("Depth", display.unit(LENGTH))]
    columns += [Column("Allowable net", display.unit(STRESS)), Column("Used")]
    columns += [Column("Governs", left=True), Column("Verdict", left=True)]
    return [
        Table(columns, rows),
        Text(
            "Loads are unfactored, and include the footing and fill where a weight is "
            "given for them.",
            "dim",
        ),
        *_to_check(results, display),
    ]


def _sheet(result: FootingResult, display: Display) -> Iterator[Block]:
    account, here = account_of_footing(result, display), result.assessment
    yield Heading(f"Footing {account.title}", 2)
    yield from account.summary + account.notes
    yield Heading("Inputs")
    yield from map(side_by_side, account.inputs())
    yield table_of(result.record.partial_factors, display)
    if result.ground:
        yield Heading(f"The ground in {result.ground.hole.id}")
        yield layer_values(result.ground, display)
    elif here:
        yield strengths_of(result, here, display)
    yield from calculation(result, display)
    yield from (figure for plot in account.plots[:2] if not (figure := plot.build()).blank)


def _others(results: Sequence[FootingResult], display: Display) -> Iterator[Block]:
    """The figures that differ, for the same equations."""
    loads = [f for f in results[0].record.fields().values() if f.key.endswith(("_kn", "_knm"))]
    own = {
        f.key: f
        for f in results[0].record.fields().values()
        if f.key == "id" or f in loads or len({getattr(r.record, f.key) for r in results}) > 1
    }
    yield table_of([result.record for result in results], display, fields=own)
    yield Pairs(
        [
            (
                r.record.id,
                "; ".join(
                    f"{a.id} {display.quantity(a.vertical_kn, r.record.load_kind)}"
                    for a in r.record.action
                ),
            )
            for r in results
            if r.record.action
        ]
    )
    rows, force = [], display.unit(results[0].record.load_kind)
    for result in results:
        if (
            (here := result.assessment)
            and (capacity := here.deciding.capacity)
            and (check := here.checks.get("bearing"))
        ):
            rows.append(
                [
                    result.record.id,
                    *(
                        display.number(side, LENGTH)
                        for side in (here.width, capacity.effective_width_m)
                    ),
                    display.number(capacity.q_ult_gross_kpa, STRESS, -1),
                    here.governing_layer or NONE,
                    *(
                        display.number(f, result.record.load_kind, -1)
                        for f in (check.effect, check.resistance)
                    ),
                    *(usage(here.checks.get(name)) for name in CHECKS),
                ]
            )
    columns = [
        Column("Footing", left=True),
        Column("B", display.unit(LENGTH)),
        Column("B'", display.unit(LENGTH)),
    ]
    columns += [
        Column("q ult", display.unit(STRESS)),
        Column("Layer", left=True),
        Column("V", force),
        Column("R", force),
    ]
    yield Table(
        [*columns, *map(Column, ("Bearing", "Sliding", "Overturn", "Float", "Settle"))], rows
    )


def sheets(
    results: Sequence[FootingResult], display: Display, progress: NamedProgress
) -> Iterator[Block]:
    """Of footings that follow one pattern on the same ground, the fullest is worked in full."""
    groups: dict[tuple[object, ...], list[FootingResult]] = defaultdict(list)
    for result in results:
        f = result.record
        groups[
            (f.like, f.borehole, f.strength_from, f.method, f.shape, f.depth_m)
            if f.like
            else (f.id,)
        ].append(result)
    for group in reporting(list(groups.values()), progress, lambda g: f"Sheet of {g[0].record.id}"):
        yield from _sheet(
            max(
                group,
                key=lambda r: (r.verdict == "fails", (r.assessment and r.assessment.load) or 0),
            ),
            display,
        )
        if len(group) > 1:
            yield Heading(
                f"The {len(group)} footings like {group[0].record.like}, by the same equations"
            )
            yield from _others(group, display)
