"""The kinds of subject that can be reported on, and how to find a subject and its account."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from geophi_tui.analysis.engine import Analysis
from geophi_tui.plots.figure import Plot
from geophi_tui.plots.planes import plots_of_series
from geophi_tui.project.records import Correlation, Footing, ShearTest, Soil
from geophi_tui.report.accounts import csv_rows, json_data
from geophi_tui.report.accounts.boreholes import account_of_borehole
from geophi_tui.report.accounts.json_data import Data
from geophi_tui.report.accounts.planes import account_of_planes
from geophi_tui.report.accounts.shear import account_of_test
from geophi_tui.report.accounts.soils import account_of_soil
from geophi_tui.report.blocks import Account, Block, Page
from geophi_tui.text.errors import InputError, suggestion

Subject = tuple[str, Any]
"""A kind and its record. The record of "planes" is the name of a series, or None for all."""


class SubjectKind(NamedTuple):
    """How a subject is put in words, in JSON and in CSV. JSON reports progress on slow kinds."""

    account: Callable[[Analysis, Any], Account]
    data: Callable[[Analysis, Any], Data]
    rows: Callable[[Data], list[Data]] | None = None
    is_slow: bool = False


def _test(analysis: Analysis, test: ShearTest) -> Account:
    result = analysis.test(test)
    account = account_of_test(result, analysis.display)
    if result.reported_only and result.plane:
        # With no stresses there are no circles, but its place among its series can be shown.
        return replace(account, plots=plots_of_series(analysis.planes().named(test.series)))
    return account


def _soil(analysis: Analysis, soil: Soil) -> Account:
    return account_of_soil(analysis.soil(soil), analysis.display)


# Footings and correlations need numpy, so their modules are imported only when they are used.
def _footing(analysis: Analysis, footing: Footing) -> Account:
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


def _correlation(analysis: Analysis, correlation: Correlation) -> Account:
    from geophi_tui.report.accounts.correlations import account_of_correlation

    return account_of_correlation(analysis.correlation(correlation), analysis.display)


KINDS = {
    "test": SubjectKind(_test, json_data.of_test, csv_rows.of_test),
    "planes": SubjectKind(account_of_planes, json_data.of_planes),
    "soil": SubjectKind(_soil, json_data.of_soil, csv_rows.of_soil),
    "borehole": SubjectKind(account_of_borehole, json_data.of_borehole),
    "footing": SubjectKind(_footing, json_data.of_footing, csv_rows.of_footing, is_slow=True),
    "correlation": SubjectKind(_correlation, json_data.of_correlation, csv_rows.of_correlation),
}
"""Each kind of record, and the study of failure planes, in the order of every output."""


def account_of(analysis: Analysis, kind: str, record: object) -> Account:
    return KINDS[kind].account(analysis, record)


def records_to_report(analysis: Analysis, kind: str) -> Sequence[Any]:
    if kind == "planes":
        return [None] if analysis.planes().series else []
    return list(getattr(analysis.project, kind))


def every_subject(analysis: Analysis) -> list[Subject]:
    return [(kind, record) for kind in KINDS for record in records_to_report(analysis, kind)]


def name_of(subject: Subject) -> str:
    kind, record = subject
    return (record or "planes") if kind == "planes" else str(record.id)


def heading_of(kind: str, account: Account) -> str:
    return account.title if kind == "planes" else f"{kind.capitalize()} {account.title}"


def subjects_named(analysis: Analysis, names: Sequence[str]) -> list[Subject]:
    """Find records by id or by `KIND:ID`. `planes`, or a series' name, finds the plane study."""
    known = every_subject(analysis) + [("planes", s) for s in analysis.planes().series if s]
    chosen = []
    for name in names:
        found = [s for s in known if name in (name_of(s), f"{s[0]}:{name_of(s)}")]
        if not found:
            ids = list(map(name_of, known))
            listed = ", ".join(ids[:12]) + (", …" if len(ids) > 12 else "") or "nothing"
            hint = suggestion(name, ids) or f"; it has {listed}"
            raise InputError(f"no record is called '{name}'{hint}")
        chosen += found
    return chosen
