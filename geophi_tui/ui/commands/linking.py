"""Actions that carry one screen's results to another."""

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


def footing(screen: AnyScreen) -> None:
    name = screen.label(screen.record)
    link = {"borehole" if screen.kind == "borehole" else "strength_from": name}
    screen.go_to(FootingsScreen).new(**link)


def size(screen: FootingsScreen) -> None:
    result = screen.workspace.analysis.footing(screen.record)
    if result.least_width_m is None:
        raise InputError(
            "There is no least width until some width carries its load. Press e to edit it"
        )
    project = edits.put(screen.workspace.project, (*screen.place, "width_m"), result.least_width_m)
    label = f"set the width to {screen.workspace.display.length(result.least_width_m)}"
    screen.workspace.commit(project, label, announce=True)


def _item(screen: AnyScreen, test: ShearTest) -> Item:
    gist = gist_of(screen.workspace, test)
    return Item(test.id, detail=f"{gist}  {test.soil or test.description}".strip())


def pool(screen: SoilsScreen) -> None:
    soil, tests = screen.record, screen.workspace.project.test
    if not tests:
        raise InputError("There are no tests yet. Press 1 for Tests, and n to add one")

    def done(names: list[str]) -> None:
        chosen = set(names)
        pooled = tuple(
            edits.put(test, ("soil",), soil.id if test.id in chosen else "")
            if test.id in chosen or test.soil == soil.id
            else test
            for test in tests
        )
        screen.workspace.commit(
            edits.put(screen.workspace.project, ("test",), pooled), f"tests of {soil.id}"
        )

    marked = {test.id for test in tests if test.soil == soil.id}
    screen.open(
        Checklist(
            screen.workspace, f"Tests of {soil.id}", [_item(screen, t) for t in tests], marked, done
        )
    )


def samples(screen: CorrelateScreen) -> None:
    """Kumar's procedure: each chosen test becomes a sample, with its SBC worked out."""
    project = screen.workspace.project
    results = [r for r in screen.workspace.analysis.tests() if not r.undrained]
    results = [r for r in results if r.effective or (r.reported_only and r.record.reported_phi_deg)]
    if not results:
        raise InputError(
            "No test has a friction angle yet. Press 1 for Tests, or n to type samples"
        )

    def done(names: list[str]) -> None:
        if not names:
            raise InputError("No test is ticked. Space ticks one")
        # Typed samples may stand for another footing, so they are not mixed with worked-out ones.
        fresh = (
            not screen.records
            or screen.record.labelled
            or any(not sample.test for sample in screen.record.sample)
        )
        index = len(screen.records) if fresh else screen.selected
        correlation = sampling.with_tests(
            Correlation(screen.next_name("C1")) if fresh else screen.record, names
        )
        label = f"make samples of {counted(len(names), 'test')}"
        screen.workspace.commit(
            edits.splice(project, ("correlation",), index, index + 1, [correlation]),
            label,
            announce=True,
        )
        screen.select(index)
        screen.once_known(partial(_ask_for_any_weight, screen))

    marked = {r.record.id for r in results if not r.effective or r.effective.phi_deg <= 50}
    items = [_item(screen, result.record) for result in results]
    screen.open(Checklist(screen.workspace, "Tests to turn into samples", items, marked, done))


def _ask_for_any_weight(screen: CorrelateScreen) -> None:
    if any("unit_weight_kn_m3" in error.needs.keys for error in screen.account.findings.errors):
        screen.enter("form", "unit_weight_kn_m3")
        screen.workspace.say(
            "Some of these tests have no soil with a unit weight; type one for them."
        )


def split(screen: CorrelateScreen) -> None:
    project = edits.put(screen.workspace.project, screen.place, sampling.split(screen.record))
    screen.workspace.commit(
        project, f"split the samples at random (seed {screen.record.seed})", announce=True
    )


def estimate(screen: CorrelateScreen) -> None:
    from geophi_tui.analysis.correlation.quantities import axes_of

    spec = screen.record.fields()["estimate_x" if screen.record.labelled else "estimate_phi_deg"]

    def done(text: str) -> None:
        project = edits.put(screen.workspace.project, (*screen.place, spec.key), spec.parse(text))
        screen.workspace.commit(project, spec.label)

    screen.open(
        Prompt(
            screen.workspace,
            "Estimate",
            f"Type the {axes_of(screen.record, screen.workspace.display)[0].label} to estimate at. "
            "Leave it blank for no estimate.",
            done,
        )
    )


def draw(screen: CorrelateScreen) -> None:
    """A correlation of two quantities, with a sample for each test that has both."""
    workspace = screen.workspace
    values = {t.id: workspace.analysis.values_of(t.id) or {} for t in workspace.project.test}

    def having(*keys: str) -> list[str]:
        wanted = [["phi", "su"] if key == "sbc" else [key] for key in keys]
        return [
            name
            for name, has in values.items()
            if all(any(has.get(k) is not None for k in ks) for ks in wanted)
        ]

    def make(y: DrawnQuantity, x: DrawnQuantity) -> None:
        if not (names := having(x, y)):
            raise InputError("No test has both quantities. Press g to choose another pair")
        record = sampling.with_tests(Correlation(screen.next_name("C1"), x_from=x, y_from=y), names)
        workspace.commit(
            edits.append(workspace.project, ("correlation",), [record]),
            f"add {record.id}",
            announce=True,
        )
        screen.select(len(screen.records) - 1)

    def ask_x(y: DrawnQuantity) -> None:
        items = [
            Item(
                label,
                partial(make, y, x),
                f"{_SPELLED_OUT[x]}, {counted(len(having(x, y)), 'test')}",
            )
            for x, label in DRAWN.items()
            if x != y
        ]
        screen.open(Picker(workspace, f"Predict {DRAWN[y]} from", items))

    items = [
        Item(label, partial(ask_x, y), f"{_SPELLED_OUT[y]}, {counted(len(having(y)), 'test')}")
        for y, label in DRAWN.items()
    ]
    screen.open(Picker(workspace, "Predict", items))


def copy_equation(screen: CorrelateScreen) -> None:
    if not screen.account.gist:
        raise InputError("There is no equation yet. Press Enter to type more samples")
    screen.app.copy_to_clipboard(visible(screen.account.gist))
    screen.workspace.say(COPIED.format("equation"))
