"""The live analysis, which keeps results between edits, against one that starts afresh."""

import random
from datetime import date
from pathlib import Path

import msgspec
import pytest

from geophi_tui import calculate, load_project
from geophi_tui.analysis.engine import Analysis
from geophi_tui.project import edits
from geophi_tui.project.fields import fields_of
from geophi_tui.project.records import (
    FORMAT,
    RECORD_KINDS,
    Correlation,
    Footing,
    Project,
    Record,
    Sample,
    ShearTest,
    Soil,
    Specimen,
)
from geophi_tui.report.formats.json import results_of
from tests.support.ground import hole_of


def linked_project():
    """A made-up site in which every kind of record feeds another."""
    specimens = tuple(
        Specimen(cell_kpa=x, deviator_kpa=2 * x + 20, water_content_pct=20, bulk_density_mg_m3=2)
        for x in (50, 100)
    )
    test = ShearTest("T", "cd", "Clay", "H", 2, plane_deg=58, specimen=specimens)
    frozen = load_project(Path(__file__).parents[1] / "frozen" / "format-2.toml")
    hole = hole_of([(3, "Clay", "Firm CLAY"), (9, "Sand")], spt=[(4, 12)])
    pad = Footing("F", shape="square", width_m=2, depth_m=1, vertical_kn=300, borehole="H")
    return Project(
        FORMAT,
        soil=(Soil("Clay", kind="clay", specific_gravity=2.7, uniformity=5), Soil("Sand")),
        test=(test,),
        borehole=(
            msgspec.structs.replace(hole, lab=frozen.borehole[0].lab[:1]),
            hole_of([(8, "Sand")], name="Other", spt=[(2, 7)]),
        ),
        footing=(
            pad,
            Footing(
                "G", like="F", strength_from="Clay", width_m=1, action=frozen.footing[0].action
            ),
        ),
        correlation=(Correlation("C", sample=(Sample("S", test="T"),), from_boreholes=True),),
    )


def first_of_each(node, place=()):
    """The place of one record of each kind, however deeply it is nested."""
    if place:
        yield place, node
    for key in node.__struct_fields__:
        child = getattr(node, key)
        if isinstance(child, Record):
            yield from first_of_each(child, (*place, key))
        elif isinstance(child, tuple) and child and isinstance(child[0], Record):
            yield from first_of_each(child[0], (*place, key, 0))


def another_value(spec, now, project, chance):
    if spec.names or spec.link:
        choices = list(spec.names) or edits.link_targets(project, spec.link)
        return chance.choice([choice for choice in choices if choice != now] or ["Gone"])
    if spec.base is float:
        return min(spec.high, max(spec.low, 0.8 * now if now else chance.uniform(1, 30)))
    others = {bool: not now, str: "Other", int: 2, tuple: (1.0, 2.0), date: date(2020, 1, 1)}
    return others[spec.base]


PROJECT = linked_project()
RECORDS = [pair for pair in first_of_each(PROJECT) if fields_of(type(pair[1]))]


@pytest.mark.slow
@pytest.mark.parametrize(("place", "record"), RECORDS, ids=lambda x: type(x).__name__)
def test_after_an_edit_of_any_field_the_live_results_are_the_fresh_ones(place, record):
    chance, live = random.Random(17), Analysis(PROJECT)
    results_of(live)
    for key, spec in fields_of(type(record)).items():
        value = another_value(spec, getattr(record, key), PROJECT, chance)
        live.project = edits.put(PROJECT, (*place, key), value)
        assert results_of(live) == calculate(live.project), key


@pytest.mark.slow
@pytest.mark.parametrize("table", RECORD_KINDS)
def test_after_a_record_is_deleted_or_gains_a_namesake(table):
    first = getattr(PROJECT, table)[0]
    for edited in (edits.delete(PROJECT, (table, 0)), edits.append(PROJECT, (table,), [first])):
        live = Analysis(PROJECT)
        results_of(live)
        live.project = edited
        assert results_of(live) == calculate(edited)


def test_a_soils_gravity_reaches_the_void_ratio_of_its_pooled_tests():
    """By hand: the dry density is 2 / 1.2, so e = Gs x 0.6 - 1."""
    live = Analysis(PROJECT)
    for gravity in (2.7, 2.2):
        live.project = edits.put(PROJECT, ("soil", 0, "specific_gravity"), gravity)
        ratios = live.soil(live.project.soil[0]).measured("void_ratio")
        assert ratios == [pytest.approx(0.6 * gravity - 1)]


def test_two_versions_share_their_results_and_each_gets_its_own():
    old = Analysis(PROJECT)
    before = results_of(old)
    new = old.for_version(edits.put(PROJECT, ("soil", 0, "unit_weight_kn_m3"), 21.5))
    assert results_of(new) == results_of(Analysis(new.project)) != before
    assert results_of(old) == before
    assert new.test(PROJECT.test[0]) is old.test(PROJECT.test[0])
