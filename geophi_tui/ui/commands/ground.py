"""Actions on boreholes and on the soils that their layers are grouped into."""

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


def beside(screen: GroundScreen) -> None:
    """The marked holes or, with none, this one and the next three."""
    from geophi_tui.analysis.diagnostics import Findings
    from geophi_tui.plots.boreholes import side_by_side
    from geophi_tui.plots.figure import Plot
    from geophi_tui.report.blocks import Account
    from geophi_tui.ui.dialogs.plots import FullPlot

    listed, display = screen.listed(), screen.workspace.display
    chosen = screen.chosen if screen.state.marked else listed[listed.index(screen.selected) :][:4]
    holes = [screen.records[index] for index in chosen]
    plots = [
        Plot("holes", partial(side_by_side, holes[n : n + 4], display))
        for n in range(0, len(holes), 4)
    ]
    account = Account(
        first_few([hole.id for hole in holes], 8), [], Findings(), display, plots=plots
    )
    refuse = partial(screen.workspace.say, "Save a log from its own borehole.")
    screen.open(
        FullPlot(screen.workspace, account, 0, plots[0].build(), lambda index: None, refuse)
    )


def design_for_strikes(screen: GroundScreen) -> None:
    workspace = screen.workspace
    offered = {
        hole.id: (n, hole.highest_water_m)
        for n, hole in enumerate(screen.records)
        if hole.highest_water_m is not None
    }
    if not offered:
        raise InputError("No hole records a water level; e sets a water depth")

    def done(names: list[str]) -> None:
        project = workspace.project
        for index, depth in map(offered.__getitem__, names):
            project = edits.put(project, ("borehole", index, "water_depth_m"), depth)
        workspace.commit(
            project, f"design for the water seen in {counted(len(names), 'hole')}", announce=True
        )

    items = [
        Item(name, detail=workspace.display.length(depth)) for name, (_, depth) in offered.items()
    ]
    dry = {name for name, (n, _) in offered.items() if screen.records[n].water_depth_m is None}
    screen.open(
        Checklist(
            workspace, "Design for the highest water seen (it may stand higher)", items, dry, done
        )
    )


def place_tests(screen: AnyScreen) -> None:
    project = regrouping.with_tests_placed(screen.workspace.project)
    if project is screen.workspace.project:
        raise InputError("Every test that lies in a layer already has a soil")
    screen.workspace.commit(project, "give tests the soils of their layers", announce=True)


def merge_soils(screen: SoilsScreen) -> None:
    workspace, going = screen.workspace, [screen.records[index] for index in screen.chosen]

    def into(kept: Soil) -> None:
        others = [soil for soil in going if soil is not kept]

        def merge() -> None:
            workspace.commit(
                regrouping.merged(workspace.project, kept, others),
                f"merge into {kept.id}",
                announce=True,
            )
            screen.select_named(kept.id)

        if lost := regrouping.lost_in_merging(kept, others):
            items = [Item("Cancel", keys="cn"), Item("Merge", merge, keys="my")]
            screen.open(
                Menu(
                    workspace, f"Merge into {kept.id}?", items, f"This drops {first_few(lost, 8)}."
                )
            )
        else:
            merge()

    items = [Item(soil.id, partial(into, soil)) for soil in screen.records if [soil] != going]
    if not items:
        raise InputError("There is no other soil")
    screen.open(Picker(workspace, f"Merge {first_few([soil.id for soil in going], 3)} into", items))


def split_soil(screen: SoilsScreen) -> None:
    workspace, spec = screen.workspace, fields_of(Layer)["base_m"]
    unit = spec.unit(workspace.display.system)

    def done(text: str) -> None:
        if (depth := spec.parse(text, unit)) is None:
            raise InputError("Type a depth")
        project = regrouping.split(
            workspace.project,
            screen.selected,
            depth,
            f"{spec.show(depth, workspace.display.system)} {unit.symbol}",
        )
        workspace.commit(project, f"split {screen.record.id}", announce=True)

    text = f"Its layers and tests below this depth, in {unit.symbol}, become a new soil:"
    screen.open(Prompt(workspace, f"Split {screen.record.id}", text, done))


def on_every_hole(screen: FootingsScreen) -> None:
    workspace, analysis, footing = screen.workspace, screen.workspace.analysis, screen.record
    if not (holes := workspace.project.borehole):
        raise InputError("There are no boreholes yet")

    def work(progress: NamedProgress) -> list["Block"]:
        from geophi_tui.report import footing_holes

        each_hole = reporting(holes, progress, lambda hole: hole.id)
        results = [analysis.footing_on(footing, hole) for hole in each_hole]
        return footing_holes.on_every_hole(results, analysis.display)

    def show(blocks: list["Block"]) -> None:
        screen.open(Pager(workspace, f"{footing.id} on every borehole, worst first", blocks))

    workspace.wait_for(f"Trying {footing.id} on every borehole", work, show)
