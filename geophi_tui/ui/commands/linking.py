"""Actions that carry one screen's results to another."""

from geophi_tui.project import edits, sampling
from geophi_tui.project.errors import InputError
from geophi_tui.project.records import Correlation, ShearTest
from geophi_tui.ui.screens.footings import FootingsScreen
from geophi_tui.ui.widgets.dialogs import Checklist, Item, Prompt
from geophi_tui.ui.workspace import Workspace


def footing(workspace: Workspace) -> None:
    screen = workspace.screens["footings"]
    assert isinstance(screen, FootingsScreen)
    screen.new(workspace.screen.record.id)


def size(workspace: Workspace) -> None:
    screen = workspace.screen
    result = workspace.analysis.footing(screen.record)
    if result.least_width_m is None:
        raise InputError("There is no least width: the footing needs a load that it can carry")
    project = edits.put(workspace.project, (*screen.place, "width_m"), result.least_width_m)
    label = f"set the width to {workspace.display.length(result.least_width_m)}"
    workspace.commit(project, label, announce=True)


def _item(workspace: Workspace, test: ShearTest) -> Item:
    return Item(
        test.id,
        detail=f"{test.soil or test.notes[:34]}  {workspace.screens['tests'].gist(test)}".strip(),
    )


def pool(workspace: Workspace) -> None:
    soil, tests = workspace.screen.record, workspace.project.test
    if not tests:
        raise InputError("There are no tests yet")

    def done(names: list[str]) -> None:
        chosen = set(names)
        pooled = tuple(
            edits.put(test, ("soil",), soil.id if test.id in chosen else "")
            if test.id in chosen or test.soil == soil.id
            else test
            for test in tests
        )
        workspace.commit(edits.put(workspace.project, ("test",), pooled), f"tests of {soil.id}")

    marked = {test.id for test in tests if test.soil == soil.id}
    workspace.open(
        Checklist(f"Tests of {soil.id}", [_item(workspace, t) for t in tests], marked, done)
    )


def samples(workspace: Workspace) -> None:
    """Kumar's procedure: each chosen test becomes a sample, with its SBC worked out."""
    screen, project = workspace.screen, workspace.project
    results = [r for r in workspace.analysis.tests() if not r.undrained]
    results = [r for r in results if r.effective or (r.reported_only and r.record.reported_phi_deg)]
    if not results:
        raise InputError("No test has a friction angle yet")

    def done(names: list[str]) -> None:
        if not names:
            raise InputError("Mark at least one test")
        # Typed samples may stand for another footing, so they are not mixed with worked-out ones.
        fresh = not screen.records or any(not sample.test for sample in screen.record.sample)
        index = len(screen.records) if fresh else screen.selected
        correlation = sampling.with_tests(
            Correlation(screen.next_name("C1")) if fresh else screen.record, names
        )
        label = f"make samples of {len(names)} tests"
        workspace.commit(
            edits.splice(project, ("correlation",), index, index + 1, [correlation]),
            label,
            announce=True,
        )
        screen.select(index)
        if any("unit weight" in note.message for note in screen.findings(screen.record).errors):
            workspace.enter("form")
            screen.form_grid.go(screen.form.row_of("unit_weight_kn_m3"))
            workspace.say("Some of these tests have no soil with a unit weight; type one for them.")

    marked = {r.record.id for r in results if not r.effective or r.effective.phi_deg <= 50}
    items = [_item(workspace, result.record) for result in results]
    workspace.open(Checklist("Tests to turn into samples", items, marked, done))


def split(workspace: Workspace) -> None:
    screen = workspace.screen
    project = edits.put(workspace.project, screen.place, sampling.split(screen.record))
    workspace.commit(project, f"split with seed {screen.record.seed}", announce=True)


def estimate(workspace: Workspace) -> None:
    screen = workspace.screen
    spec = screen.record.fields()["estimate_phi_deg"]

    def done(text: str) -> None:
        project = edits.put(workspace.project, (*screen.place, spec.key), spec.parse(text))
        workspace.commit(project, spec.label)

    workspace.open(
        Prompt("Estimate SBC", "Friction angle in degrees; blank for no estimate:", done)
    )
