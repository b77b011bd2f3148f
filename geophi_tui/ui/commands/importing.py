"""The import flow: choose files, settle what is unclear in a preview, then read the summary."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from geophi_tui.exchange import mappings
from geophi_tui.exchange.batch import Options
from geophi_tui.exchange.ground.schedule import pattern_named
from geophi_tui.exchange.merge import merge, with_known_type
from geophi_tui.exchange.readers import Source, read_sources
from geophi_tui.exchange.summary import Outcome
from geophi_tui.exchange.tables.layout import UnclearError
from geophi_tui.report.blocks import Text
from geophi_tui.text.errors import InputError
from geophi_tui.ui.commands import moving
from geophi_tui.ui.commands.files import folder_of
from geophi_tui.ui.dialogs.busy import Busy, Report
from geophi_tui.ui.dialogs.choosing import Item, Menu
from geophi_tui.ui.dialogs.files import FilePicker
from geophi_tui.ui.dialogs.form import FormDialog
from geophi_tui.ui.dialogs.pager import Pager
from geophi_tui.ui.screens.base import AnyScreen
from geophi_tui.ui.sheets.preview import Preview

_QUICK_BYTES = 100_000
_TAKES = {"planes": "test"}


def choose_files(screen: AnyScreen) -> None:
    screen.workspace.commit(
        screen.workspace.project, ""
    )  # Refused at once where the project is read-only.
    chosen = partial(import_files, screen)
    screen.open(FilePicker(screen.workspace, "Import", folder_of(screen), chosen, many=True))


def import_files(screen: AnyScreen, paths: list[Path]) -> None:
    sources = [Source.of(path) for path in paths]
    read = partial(run_import, screen, sources)
    if screen.kind == "footing" and screen.records and sources[0].holds_schedule:
        read(
            Options(
                like=pattern_named(screen.workspace.project, screen.record.like or screen.record.id)
            )
        )
        return
    items = [
        Item(f"Use the mapping {name}", partial(read, mapping.under(Options())), keys=str(n))
        for n, (name, mapping) in enumerate(list(mappings.offered(sources).items())[:9], 1)
    ]
    if not items:
        read(Options())
        return
    items.append(Item("Read it afresh", partial(read, Options()), keys="r"))
    screen.open(Menu(screen.workspace, "Import", items, "These headings have been mapped before."))


def run_import(screen: AnyScreen, sources: Sequence[Source], options: Options) -> None:
    project = screen.workspace.project
    options = with_known_type(project, options)

    def work(report: Report) -> Outcome | UnclearError:
        try:
            return merge(project, read_sources(sources, options, report), options)
        except UnclearError as error:
            return error

    def done(result: Outcome | UnclearError) -> None:
        if isinstance(result, UnclearError):
            _preview(screen, sources, options, result)
        elif (
            sources[0].pasted
            and result.first
            and result.first[0] != _TAKES.get(screen.kind, screen.kind)
        ):
            text = f"These cells do not belong on this screen. {result.lines(whole=True)[0]}"
            items = [
                Item("Cancel the paste", keys="cn"),
                Item(
                    f"Paste them as {result.first[0]}s",
                    partial(_finish, screen, sources, result),
                    keys="py",
                ),
            ]
            screen.open(Menu(screen.workspace, "Paste elsewhere?", items, text))
        elif result.other_site:
            items = [
                Item("Cancel", keys="cn"),
                Item(
                    "Import it all the same", partial(_finish, screen, sources, result), keys="iy"
                ),
            ]
            screen.open(Menu(screen.workspace, "Another site?", items, f"{result.other_site}."))
        else:
            _finish(screen, sources, result)

    if sum(source.size for source in sources) < _QUICK_BYTES:
        done(work(lambda name, share: None))
    else:
        screen.open(Busy(screen.workspace, "The import", work, done))


def _preview(
    screen: AnyScreen, sources: Sequence[Source], options: Options, error: UnclearError
) -> None:
    sheet = Preview(screen.workspace, error, options)
    if not sheet.rows:
        raise InputError(str(error))

    def done() -> None:
        if name := sheet.answers.get("mapping"):
            mappings.save(name, sources, sheet.chosen())
        run_import(screen, sources, sheet.chosen())

    screen.open(
        FormDialog(screen.workspace, "Import", lambda: sheet, done, str(error), sheet.start)
    )


def _finish(screen: AnyScreen, sources: Sequence[Source], outcome: Outcome) -> None:
    screen.workspace.commit(outcome.project, f"import {sources[0].name}{'…' * (len(sources) > 1)}")
    if outcome.first:
        kind, name = outcome.first
        names = [record.id for record in getattr(screen.workspace.project, kind)]
        screen = moving.to_record(screen, kind, names.index(name))
    headline, *details = outcome.lines(whole=True)
    screen.workspace.say(headline + " ctrl+z undoes the import." * bool(outcome.added))
    if details:
        blocks = [Text(headline, "key"), *map(Text, details)]
        screen.open(Pager(screen.workspace, "Import summary", blocks, full=False))
