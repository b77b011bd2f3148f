"""The import flow: settle what is unclear in a preview, then read the summary.

The importers are slow to load, so this module is loaded when it is first needed.
"""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from geophi_tui.analysis.diagnostics import sentence
from geophi_tui.exchange import mappings
from geophi_tui.exchange.importing import import_sources
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.questions import Question, UnclearError
from geophi_tui.exchange.sources import Source
from geophi_tui.exchange.summary import Outcome
from geophi_tui.project import edits
from geophi_tui.report.blocks import Block, Heading, Pairs, Text
from geophi_tui.text.errors import InputError, sentence_of
from geophi_tui.text.progress import NamedProgress, unwatched
from geophi_tui.ui.commands import moving
from geophi_tui.ui.dialogs.choosing import Item, Menu
from geophi_tui.ui.dialogs.form import FormDialog
from geophi_tui.ui.dialogs.pager import Pager
from geophi_tui.ui.screens.base import AnyScreen
from geophi_tui.ui.table_models.preview import Preview

_QUICK_BYTES = 100_000
_SHORT_PREVIEW = 6
_PASTED_AS = {"planes": "test"}


def options_on(screen: AnyScreen) -> Options:
    """Return a screen's options. On Footings, loads make footings like the selected one."""
    if screen.kind != "footing":
        return Options()
    return Options(selected=(screen.record.like or screen.record.id) if screen.records else "")


def import_files(screen: AnyScreen, paths: list[Path]) -> None:
    sources, options = [Source.of(path) for path in paths], options_on(screen)
    read = partial(run_import, screen, sources)
    items = [
        Item(
            f"Use the columns saved as {name}", partial(read, mapping.fill_in(options)), keys=str(n)
        )
        for n, (name, mapping) in enumerate(list(mappings.offered(sources).items())[:9], 1)
    ]
    if not items:
        read(options)
        return
    items.append(Item("Choose the columns again", partial(read, options), keys="r"))
    text = "You have imported a file with these headings before."
    screen.open(Menu(screen.workspace, "Import", items, text))


def run_import(screen: AnyScreen, sources: Sequence[Source], options: Options) -> None:
    options = options.into(screen.workspace.project)

    def work(progress: NamedProgress) -> Outcome | UnclearError:
        try:
            return import_sources(sources, options, progress)
        except UnclearError as error:
            return error

    def done(result: Outcome | UnclearError) -> None:
        if isinstance(result, UnclearError):
            _preview(screen, sources, options, result.question)
        elif result.review:
            _preview(screen, sources, options, result.review, result)
        else:
            _confirm(screen, sources, result)

    if sum(source.size for source in sources) < _QUICK_BYTES:
        done(work(unwatched))
    else:
        screen.workspace.wait_for("The import", work, done)


def _preview(
    screen: AnyScreen,
    sources: Sequence[Source],
    options: Options,
    question: Question,
    ready: Outcome | None = None,
) -> None:
    """Ask a question, or show how an import that is `ready` was read. A change reads it again."""
    preview = Preview(screen.workspace, question, options)

    def done() -> None:
        chosen = preview.chosen()
        if preview.mapping_name:
            mappings.save(preview.mapping_name, sources, chosen)
        if chosen is not options:
            run_import(screen, sources, chosen)
        elif ready:
            _confirm(screen, sources, ready)
        else:
            raise InputError("Fill in each cell that shows ?, or press Esc to cancel the import")

    lines = [str(question), *filter(None, [sentence(question.reading)])]
    if ready:
        lines.append("Enter on the last row imports them.")
    text = "\n".join(map(sentence_of, lines))
    dialog = FormDialog(screen.workspace, "Import", lambda: preview, done, text, preview.start)
    dialog.set_class(preview.rows > _SHORT_PREVIEW, "-long")
    screen.open(dialog)


def _confirm(screen: AnyScreen, sources: Sequence[Source], outcome: Outcome) -> None:
    """Ask first where the cells are pasted on the wrong screen, or the file is of another site."""
    if screen.kind == "borehole" and outcome.first_hole:
        outcome.first = ("borehole", outcome.first_hole)
    finish = partial(_finish, screen, sources, outcome)
    kind = outcome.first[0] if outcome.first else None
    if sources[0].pasted and kind not in (None, _PASTED_AS.get(screen.kind, screen.kind)):
        text = f"These cells do not belong on this screen. {outcome.headline}"
        items = [
            Item("Cancel the paste", keys="cn"),
            Item(f"Paste them as {kind}s", finish, keys="py"),
        ]
        screen.open(Menu(screen.workspace, "Paste elsewhere?", items, text))
    elif outcome.other_site:
        items = [Item("Cancel", keys="cn"), Item("Import it all the same", finish, keys="iy")]
        screen.open(Menu(screen.workspace, "Another site?", items, f"{outcome.other_site}."))
    else:
        finish()


def _finish(screen: AnyScreen, sources: Sequence[Source], outcome: Outcome) -> None:
    workspace, several = screen.workspace, len(sources) > 1
    workspace.commit(outcome.project, f"import {sources[0].name}{'…' if several else ''}")
    if outcome.first:
        kind, name = outcome.first
        names = [record.id for record in edits.get(workspace.project, (kind,))]
        screen = moving.to_record(screen, kind, names.index(name))
    undoing = " ctrl+z undoes the import." if outcome.added else ""
    workspace.say(outcome.headline + undoing)
    if sections := outcome.sections(name_files=several):
        blocks: list[Block] = [Text(outcome.headline, "key")]
        for heading, lines in sections.items():
            blocks += [Heading(heading), Pairs([("-", sentence_of(line)) for line in lines])]
        screen.open(Pager(workspace, "Import summary", blocks, full=False))
