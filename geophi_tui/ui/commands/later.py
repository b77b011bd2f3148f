"""Commands whose modules are slow to load, and so are loaded when they are first used."""

from pathlib import Path

from geophi_tui.ui.screens.base import AnyScreen


def copy(screen: AnyScreen) -> None:
    from geophi_tui.ui.commands import clipboard

    clipboard.copy(screen)


def paste_text(screen: AnyScreen, text: str) -> None:
    from geophi_tui.ui.commands import clipboard

    clipboard.paste_text(screen, text)


def choose_files(screen: AnyScreen) -> None:
    from geophi_tui.ui.commands import importing

    importing.choose_files(screen)


def import_files(screen: AnyScreen, paths: list[Path]) -> None:
    from geophi_tui.ui.commands import importing

    importing.import_files(screen, paths)


def output_menu(screen: AnyScreen) -> None:
    from geophi_tui.ui.commands import outputs

    outputs.menu(screen)


def report_all(screen: AnyScreen) -> None:
    from geophi_tui.ui.commands import outputs

    outputs.report_all(screen)


def report_some(screen: AnyScreen) -> None:
    from geophi_tui.ui.commands import outputs

    outputs.report_some(screen)


def export_csv(screen: AnyScreen) -> None:
    from geophi_tui.ui.commands import outputs

    outputs.export_csv(screen)


def export_ags(screen: AnyScreen) -> None:
    from geophi_tui.ui.commands import outputs

    outputs.export_ags(screen)


def save_plot(screen: AnyScreen) -> None:
    from geophi_tui.ui.commands import outputs

    outputs.save_plot(screen)


def certificate(screen: AnyScreen) -> None:
    from geophi_tui.ui.commands import outputs

    outputs.certificate(screen)
