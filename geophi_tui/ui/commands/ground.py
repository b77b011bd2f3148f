"""Actions on boreholes and on the soils that their layers are grouped into."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from geophi_tui.project import edits, regrouping
from geophi_tui.project.fields import fields_of
from geophi_tui.project.records import Layer, Soil
from geophi_tui.text.display import counted, first_few
from geophi_tui.text.errors import InputError
from geophi_tui.text.progress import NamedProgress, reporting
from geophi_tui.ui.dialogs.checklist import Checklist
from geophi_tui.ui.dialogs.choosing import Item, Menu, Picker, Prompt
from geophi_tui.ui.dialogs.pager import Pager
from geophi_tui.ui.screens.base import AnyScreen
from geophi_tui.ui.screens.footings import FootingsScreen
from geophi_tui.ui.screens.ground import GroundScreen
from geophi_tui.ui.screens.soils import SoilsScreen

if TYPE_CHECKING:
    from geophi_tui.report.blocks import Block

_MARGIN, _BESIDE_A_NAME, _LONG_NAME = 7, 14, 20  # Widths in cells.


def compare_holes(screen: GroundScreen) -> None:
    """Draw the marked holes or, with none, this one and those after it, a screenful at a time."""
    from geophi_tui.analysis.diagnostics import Findings
    from geophi_tui.plots.boreholes import figure_of, log_of
    from geophi_tui.plots.figure import Plot
    from geophi_tui.report.blocks import Account
    from geophi_tui.ui.dialogs.plots import FullPlot

    workspace, listed = screen.workspace, list(screen.listed())
    start = listed.index(screen.selected)
    chosen = screen.marked() or listed[start:] + listed[:start]
    kinds = {soil.id: soil.kind for soil in workspace.project.soil}
    logs = [log_of(screen.records[index], kinds, workspace.display) for index in chosen]
    logs = [replace(log, layers=[x._replace(description="") for x in log.layers]) for log in logs]
    longest = max([8, *(len(layer.soil) for log in logs for layer in log.layers)])
    each = min(longest, _LONG_NAME) + _BESIDE_A_NAME
    abreast = max(2, (screen.app.size.width - _MARGIN) // each)
    plots = [
        Plot("holes", partial(figure_of, *logs[first : first + abreast]))
        for first in range(0, len(logs), abreast)
    ]
    title = first_few([log.name for log in logs], 9)
    account = Account(title, [], Findings(), workspace.display, plots=plots)
    screen.open(FullPlot(workspace, account, 0, plots[0].build()))


def design_for_strikes(screen: GroundScreen) -> None:
    workspace = screen.workspace
    offered = {
        hole.id: (n, hole.highest_water_m)
        for n, hole in enumerate(screen.records)
        if hole.highest_water_m is not None
    }
    if not offered:
        raise InputError(
            "No hole has a record of water being struck. Press e to type a water depth"
        )

    def done(names: list[str]) -> None:
        project = workspace.project
        for index, depth in map(offered.__getitem__, names):
            project = edits.put(project, ("borehole", index, "water_depth_m"), depth)
        label = f"design for the water seen in {counted(len(names), 'hole')}"
        workspace.commit(project, label, announce=True)

    items = [
        Item(name, detail=workspace.display.length(depth)) for name, (_, depth) in offered.items()
    ]
    unset = {name for name, (n, _) in offered.items() if screen.records[n].water_depth_m is None}
    title = "Use the highest water seen for design (it may rise higher)"
    screen.open(Checklist(workspace, title, items, unset, done))


def place_tests(screen: AnyScreen) -> None:
    project = regrouping.with_tests_placed(screen.workspace.project)
    if project is screen.workspace.project:
        raise InputError(
            "No test needs a soil from its layer. A test finds its layer by Location and Depth"
        )
    screen.workspace.commit(project, "give tests the soils of their layers", announce=True)


def merge_soils(screen: SoilsScreen) -> None:
    workspace, chosen = screen.workspace, [screen.records[index] for index in screen.chosen]

    def into(kept: Soil) -> None:
        others = [soil for soil in chosen if soil is not kept]

        def merge() -> None:
            project = regrouping.merged(workspace.project, kept, others)
            workspace.commit(project, f"merge into {kept.id}", announce=True)
            screen.select_named(kept.id)

        if lost := regrouping.lost_in_merging(kept, others):
            items = [Item("Cancel", keys="cn"), Item("Merge", merge, keys="my")]
            text = f"These typed values will be lost: {first_few(lost, 8)}."
            screen.open(Menu(workspace, f"Merge into {kept.id}?", items, text))
        else:
            merge()

    items = [Item(soil.id, partial(into, soil)) for soil in screen.records if [soil] != chosen]
    if not items:
        raise InputError("There is no other soil to merge with. Press n to add one")
    names = first_few([soil.id for soil in chosen], 3)
    screen.open(Picker(workspace, f"Merge {names} into", items))


def split_soil(screen: SoilsScreen) -> None:
    workspace, spec = screen.workspace, fields_of(Layer)["base_m"]
    unit = spec.unit(workspace.display.system)

    def done(text: str) -> None:
        if (depth := spec.parse(text, unit)) is None:
            raise InputError("Type a depth, or press Esc")
        words = f"{spec.show(depth, workspace.display.system)} {unit.symbol}"
        project = regrouping.split(workspace.project, screen.selected, depth, words)
        workspace.commit(project, f"split {screen.record.id}", announce=True)

    text = f"Its layers and tests below this depth, in {unit.symbol}, become a new soil:"
    screen.open(Prompt(workspace, f"Split {screen.record.id}", text, done))


def on_every_hole(screen: FootingsScreen) -> None:
    workspace, analysis, footing = screen.workspace, screen.workspace.analysis, screen.record
    if not (holes := workspace.project.borehole):
        raise InputError("There are no boreholes yet. Press 6 for Ground, and n to add one")

    def work(progress: NamedProgress) -> list["Block"]:
        from geophi_tui.report.accounts.footing.holes import comparison

        each_hole = reporting(holes, progress, lambda hole: hole.id)
        results = [analysis.footing_on(footing, hole) for hole in each_hole]
        return comparison(results, analysis.display)

    def show(blocks: list["Block"]) -> None:
        screen.open(Pager(workspace, f"{footing.id} on every borehole, worst first", blocks))

    workspace.wait_for(f"Trying {footing.id} on every borehole", work, show)
