"""Going from a thing to settle to the field that settles it."""

from collections.abc import Collection
from functools import partial
from typing import TYPE_CHECKING

from geophi_tui.project import edits
from geophi_tui.project.patterns import GROUND_KEYS, holder_of_ground
from geophi_tui.project.records import Doubt, Footing, RecordKind
from geophi_tui.text.display import counted
from geophi_tui.text.errors import InputError
from geophi_tui.text.units import Kind
from geophi_tui.ui.commands.moving import to_record
from geophi_tui.ui.dialogs.choosing import Item, Menu
from geophi_tui.ui.screens.base import AnyScreen
from geophi_tui.ui.screens.footings import FootingsScreen
from geophi_tui.ui.screens.ground import GroundScreen
from geophi_tui.ui.table_models.forms import MORE

if TYPE_CHECKING:
    from geophi_tui.analysis.footing.doubts.model import Target


def enter_list(screen: FootingsScreen) -> None:
    if not screen.account.to_settle:
        raise InputError(f"{screen.record.id} has nothing to settle")
    screen.enter("to_settle")


def settle(screen: FootingsScreen) -> None:
    """Go to the field that settles the highlighted thing, and offer a value there."""
    workspace, footing = screen.workspace, screen.record
    target = screen.account.to_settle[screen.state.thing].target
    name = target.record
    if target.key == "doubt":
        holder = next(r for r in edits.get(workspace.project, (target.table,)) if r.id == name)
        _offer_to_clear(screen, target.table, name, holder.doubt[target.row])
        return
    if target.table == "footing" and target.key in GROUND_KEYS:
        name = holder_of_ground(footing, lambda like: workspace.analysis.find(Footing, like)).id
    names = [record.id for record in edits.get(workspace.project, (target.table,))]
    shown = to_record(screen, target.table, names.index(name))
    if target.key == "layer":
        shown.enter("table")
        shown.panes.table.go(target.row)
        sentences = [target.hint]
    else:
        sentences = [_open_field(shown, target), _wider_effect(shown)]
        if target.key == "phi_deg" and shown.record.c_kpa is None:
            sentences.append("c' will be 0 unless you type it too.")
    if shown is not screen:
        sentences.append(f"{screen.tab.typing_key} goes back to {footing.id}.")
    workspace.say(" ".join(filter(None, sentences)))


def clear_doubts_of_hole(screen: GroundScreen) -> None:
    doubts = [doubt for doubt in screen.record.doubt if doubt.warns]
    if not doubts:
        raise InputError(f"{screen.record.id} has no warning from an import to clear")
    _offer_to_clear(screen, "borehole", screen.record.id, doubts[0])


def _offer_to_clear(screen: AnyScreen, table: RecordKind, name: str, doubt: Doubt) -> None:
    """Offer to clear a doubt on one record, or on all that the import left it on."""
    workspace = screen.workspace

    def clear(names: Collection[str]) -> None:
        project = workspace.project
        for index, record in enumerate(edits.get(project, (table,))):
            if record.id in names:
                kept = tuple(each for each in record.doubt if each != doubt)
                project = edits.put(project, (table, index, "doubt"), kept)
        workspace.commit(project, f"clear a warning on {counted(len(names), table)}", announce=True)

    alike = [each.id for each in edits.get(workspace.project, (table,)) if doubt in each.doubt]
    items = [
        Item("Leave it for now", keys="n"),
        Item(f"I have checked it: clear it on {table} {name}", partial(clear, [name]), keys="1"),
    ]
    if len(alike) > 1:
        words = f"I have checked it: clear it on all {counted(len(alike), table)}"
        items.append(Item(words, partial(clear, alike), keys="a"))
    screen.open(Menu(workspace, "From the import", items, f"{doubt.message}."))


def _open_field(screen: AnyScreen, target: "Target") -> str:
    """Put the cursor on the field, with any offer ready to accept. Return what to do there."""
    if all(row.spec.key != target.key for row in screen.form.form_rows):
        screen.workspace.unfolded |= {MORE}
    screen.enter("form", target.key)
    spec = screen.record.fields()[target.key]
    if target.suggestion is None:
        return f"{spec.label}: {spec.help}"
    value, display = target.suggestion, screen.workspace.display
    # A depth is offered exactly, since it marks a boundary; any other value to three figures.
    is_depth = spec.kind is Kind.LENGTH
    text = spec.show(value, display.system) if is_depth else display.figure(value, spec.kind)
    screen.call_later(screen.panes.form.offer, text)
    return target.hint


def _wider_effect(screen: AnyScreen) -> str:
    """Say what else a value that is typed on this record will change."""
    analysis, record = screen.workspace.analysis, screen.record
    if screen.kind == "soil" and (layers := len(analysis.soil(record).logged.layers)) > 1:
        return f"It will apply to all {layers} layers of {record.id}."
    if screen.kind == "footing" and analysis.followers(record):
        return f"It will apply to the footings that are like {record.id}."
    return ""
