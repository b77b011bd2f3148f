"""Actions that carry one screen's results to another."""

from collections.abc import Callable
from functools import partial

from geophi_tui.project import edits, sampling
from geophi_tui.project.records import Correlation, ShearTest
from geophi_tui.project.records.correlation import DRAWN, DrawnQuantity
from geophi_tui.text.charset import visible
from geophi_tui.text.display import counted
from geophi_tui.text.errors import InputError
from geophi_tui.ui.commands.cells import gist_of
from geophi_tui.ui.dialogs.checklist import Checklist
from geophi_tui.ui.dialogs.choosing import Item, Picker, Prompt
from geophi_tui.ui.dialogs.pager import COPIED
from geophi_tui.ui.screens.base import AnyScreen
from geophi_tui.ui.screens.correlate import CorrelateScreen
from geophi_tui.ui.screens.footings import FootingsScreen
from geophi_tui.ui.screens.soils import SoilsScreen

_SPELLED_OUT: dict[DrawnQuantity, str] = {
    "phi": "friction angle phi",
    "c": "cohesion",
    "su": "undrained strength",
    "sbc": "safe bearing capacity",
    "pi": "plasticity index",
    "ll": "liquid limit",
    "w": "water content",
    "dry_density": "dry density",
    "depth": "below ground",
    "n": "SPT blows",
}


def new_footing(screen: AnyScreen) -> None:
    name = screen.label(screen.record)
    link = {"borehole" if screen.kind == "borehole" else "strength_from": name}
    screen.go_to(FootingsScreen).new(**link)


def set_width(screen: FootingsScreen) -> None:
    workspace = screen.workspace
    if (width := workspace.analysis.footing(screen.record).least_width_m) is None:
        raise InputError(
            "There is no least width until some width carries its load. Press e to edit it"
        )
    project = edits.put(workspace.project, (*screen.place, "width_m"), width)
    workspace.commit(project, f"set the width to {workspace.display.length(width)}", announce=True)


def _item(screen: AnyScreen, test: ShearTest) -> Item:
    gist = gist_of(screen.workspace, test)
    return Item(test.id, detail=f"{gist}  {test.soil or test.description}".strip())


def pool_tests(screen: SoilsScreen) -> None:
    workspace, soil, tests = screen.workspace, screen.record, screen.workspace.project.test
    if not tests:
        raise InputError("There are no tests yet. Press 1 for Tests, and n to add one")
    marked = {test.id for test in tests if test.soil == soil.id}

    def done(names: list[str]) -> None:
        chosen, pooled = set(names), list(tests)
        for index, test in enumerate(tests):
            if test.id in chosen or test.soil == soil.id:
                pooled[index] = edits.put(test, ("soil",), soil.id if test.id in chosen else "")
        project = edits.put(workspace.project, ("test",), tuple(pooled))
        workspace.commit(project, f"tests of {soil.id}")

    items = [_item(screen, test) for test in tests]
    screen.open(Checklist(workspace, f"Tests of {soil.id}", items, marked, done))


def make_samples(screen: CorrelateScreen) -> None:
    """Turn each chosen test into a sample, with its SBC worked out (Kumar's procedure)."""
    workspace, project = screen.workspace, screen.workspace.project
    results = [r for r in workspace.analysis.tests() if not r.undrained]
    results = [r for r in results if r.effective or (r.reported_only and r.record.reported_phi_deg)]
    if not results:
        raise InputError(
            "No test has a friction angle yet. Press 1 for Tests, or n to type samples"
        )

    def done(names: list[str]) -> None:
        if not names:
            raise InputError("No test is ticked. Space ticks one")
        # Typed samples may stand for another footing, so they are not mixed with worked-out ones.
        record = screen.record if screen.records else None
        index = screen.selected
        if not record or record.labelled or any(not sample.test for sample in record.sample):
            record, index = Correlation(screen.next_name("C1")), len(screen.records)
        record = sampling.with_tests(record, names)
        edited = edits.splice(project, ("correlation",), index, index + 1, [record])
        workspace.commit(edited, f"make samples of {counted(len(names), 'test')}", announce=True)
        screen.select(index)
        screen.once_known(partial(_ask_for_any_weight, screen))

    marked = {r.record.id for r in results if not r.effective or r.effective.phi_deg <= 50}
    items = [_item(screen, result.record) for result in results]
    screen.open(Checklist(workspace, "Tests to turn into samples", items, marked, done))


def _ask_for_any_weight(screen: CorrelateScreen) -> None:
    if any("unit_weight_kn_m3" in error.needs.keys for error in screen.account.findings.errors):
        screen.enter("form", "unit_weight_kn_m3")
        screen.workspace.say(
            "Some of these tests have no soil with a unit weight; type one for them."
        )


def split(screen: CorrelateScreen) -> None:
    project = edits.put(screen.workspace.project, screen.place, sampling.split(screen.record))
    label = f"split the samples at random (seed {screen.record.seed})"
    screen.workspace.commit(project, label, announce=True)


def estimate(screen: CorrelateScreen) -> None:
    from geophi_tui.analysis.correlation.quantities import axes_of

    workspace, record = screen.workspace, screen.record
    spec = record.fields()["estimate_x" if record.labelled else "estimate_phi_deg"]

    def done(text: str) -> None:
        project = edits.put(workspace.project, (*screen.place, spec.key), spec.parse(text))
        workspace.commit(project, spec.label)

    label = axes_of(record, workspace.display)[0].label
    text = f"Type the {label} to estimate at. Leave it blank for no estimate."
    screen.open(Prompt(workspace, "Estimate", text, done))


def correlate_two(screen: CorrelateScreen) -> None:
    """Add a correlation of two quantities, with a sample for each test that has both."""
    workspace = screen.workspace
    values = {t.id: workspace.analysis.values_of(t.id) or {} for t in workspace.project.test}

    def has(name: str, key: str) -> bool:
        sources = ("phi", "su") if key == "sbc" else (key,)
        return any(values[name].get(source) is not None for source in sources)

    def tests_with(*keys: str) -> list[str]:
        return [name for name in values if all(has(name, key) for key in keys)]

    def item(key: DrawnQuantity, choose: Callable[..., None], *chosen: DrawnQuantity) -> Item:
        detail = f"{_SPELLED_OUT[key]}, {counted(len(tests_with(key, *chosen)), 'test')}"
        return Item(DRAWN[key], partial(choose, *chosen, key), detail)

    def make(y: DrawnQuantity, x: DrawnQuantity) -> None:
        if not (names := tests_with(x, y)):
            raise InputError("No test has both quantities. Press g to choose another pair")
        record = sampling.with_tests(Correlation(screen.next_name("C1"), x_from=x, y_from=y), names)
        project = edits.append(workspace.project, ("correlation",), [record])
        workspace.commit(project, f"add {record.id}", announce=True)
        screen.select(len(screen.records) - 1)

    def ask_x(y: DrawnQuantity) -> None:
        items = [item(x, make, y) for x in DRAWN if x != y]
        screen.open(Picker(workspace, f"Predict {DRAWN[y]} from", items))

    screen.open(Picker(workspace, "Predict", [item(y, ask_x) for y in DRAWN]))


def copy_equation(screen: CorrelateScreen) -> None:
    if not screen.account.gist:
        raise InputError("There is no equation yet. Press Enter to type more samples")
    screen.app.copy_to_clipboard(visible(screen.account.gist))
    screen.workspace.say(COPIED.format("equation"))
