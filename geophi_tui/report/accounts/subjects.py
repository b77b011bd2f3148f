"""Finding any record's account, and the records that a command names."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from geophi_tui.analysis.engine import Analysis
from geophi_tui.plots.figure import Plot
from geophi_tui.plots.planes import plots_of_series
from geophi_tui.project.records import Footing
from geophi_tui.report.accounts.boreholes import account_of_borehole
from geophi_tui.report.accounts.planes import account_of_planes
from geophi_tui.report.accounts.shear import account_of_test
from geophi_tui.report.accounts.soils import account_of_soil
from geophi_tui.report.blocks import Account, Block, Page
from geophi_tui.text.errors import InputError, suggestion

KINDS = ("test", "planes", "soil", "borehole", "footing", "correlation")

Subject = tuple[str, Any]
"""A kind with its record; for planes, with the name of a series, or None for all."""


def account_of(analysis: Analysis, kind: str, record: Any) -> Account:
    display = analysis.display
    if kind == "planes":
        return account_of_planes(analysis, record, display)
    if kind == "test":
        result = analysis.test(record)
        account = account_of_test(result, display)
        if result.reported_only and result.plane:
            # With no stresses there are no circles, but its place among its series can be shown.
            return replace(account, plots=plots_of_series(analysis.planes().named(record.series)))
        return account
    if kind == "soil":
        return account_of_soil(analysis.soil(record), display)
    if kind == "borehole":
        return account_of_borehole(analysis, record, display)
    # These two bring numpy, so they wait until they are needed.
    if kind == "footing":
        return _account_of_footing(analysis, record)
    from geophi_tui.report.accounts.correlations import account_of_correlation

    return account_of_correlation(analysis.correlation(record), display)


def _account_of_footing(analysis: Analysis, footing: Footing) -> Account:
    from geophi_tui.report.accounts.footing.account import account_of_footing

    result, display = analysis.footing(footing), analysis.display
    account = account_of_footing(result, display)
    if not footing.has_table:
        return account
    from geophi_tui.report.accounts.footing.pressure_table import as_blocks, figure_of_ground

    def table() -> list[Block]:
        return as_blocks(analysis.tables(footing), display, in_full=False)

    ground = Plot("ground", lambda: figure_of_ground(analysis.tables(footing)[0], display))
    pages = [*account.pages, Page("Allowable net pressure", table)]
    return replace(account, pages=pages, plots=[ground] if result.is_pattern else account.plots)


def every_subject(analysis: Analysis) -> list[Subject]:
    planes = [None] if analysis.planes().series else []
    return [
        (kind, record)
        for kind in KINDS
        for record in (planes if kind == "planes" else getattr(analysis.project, kind))
    ]


def name_of(subject: Subject) -> str:
    kind, record = subject
    return (record or "planes") if kind == "planes" else str(record.id)


def subjects_named(analysis: Analysis, names: Sequence[str]) -> list[Subject]:
    """Records by id or by `KIND:ID`; `planes`, or the name of a series, is the plane study."""
    known = every_subject(analysis) + [("planes", s) for s in analysis.planes().series if s]
    chosen = []
    for name in names:
        found = [s for s in known if name in (name_of(s), f"{s[0]}:{name_of(s)}")]
        if not found:
            ids = list(map(name_of, known))
            listed = ", ".join(ids[:12]) + (", …" if len(ids) > 12 else "") or "nothing"
            raise InputError(
                f"no record is called '{name}'{suggestion(name, ids) or f'; it has {listed}'}"
            )
        chosen += found
    return chosen
