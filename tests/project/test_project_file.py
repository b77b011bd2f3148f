"""The project file: saving, loading, its errors, and the formats of earlier releases."""

import json
import tomllib
from datetime import date
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from geophi_tui import calculate, load_project, save_project
from geophi_tui.analysis.engine import Analysis
from geophi_tui.project import edits, records, tomlfile
from geophi_tui.project.examples import EXAMPLES, example_path
from geophi_tui.project.fields import fields_of
from geophi_tui.report.accounts.subjects import every_subject
from geophi_tui.report.documents import calc
from geophi_tui.report.documents.report import report
from geophi_tui.report.formats import text
from geophi_tui.report.formats.markdown import as_markdown
from geophi_tui.text.charset import Charset

FROZEN = Path(__file__).parents[1] / "frozen"
SYSTEMS = ("si", "tonne", "kgf", "us")


def _values(spec, wild):
    if spec.names:
        return st.sampled_from(list(spec.names))
    if spec.base is str:
        return st.sampled_from("AB") | (st.text(max_size=8) if wild else st.nothing())
    numbers = st.floats(spec.low, spec.high) | st.floats(
        max(spec.low, min(1, spec.high / 2)), min(spec.high, max(spec.low, 1) * 60)
    )
    if wild:
        numbers |= st.floats(allow_nan=False)
    return {
        bool: st.booleans(),
        date: st.dates(),
        int: st.integers(1, 9),
        tuple: st.lists(numbers, max_size=3).map(tuple),
        float: numbers,
    }[spec.base]


def _records(record, wild, always=(), **nested):
    specs = fields_of(record)
    required = {k: _values(s, wild) for k, s in specs.items() if s.required or k in always}
    optional = {k: _values(s, wild) for k, s in specs.items() if k not in required}
    keys = st.fixed_dictionaries(required | nested, optional=optional)
    return st.lists(keys.map(lambda values: record(**values)), max_size=3).map(tuple)


def projects(wild):
    logged = {
        "readings": st.text(),
        "ags": st.none() | st.dictionaries(st.text(), st.text(), max_size=2),
    }
    specimens = _records(
        records.Specimen, wild, ("cell_kpa", "deviator_kpa"), **(logged if wild else {})
    )
    samples = _records(records.Sample, wild, ("phi_deg", "sbc_kpa"))
    return st.builds(
        records.Project,
        format=st.just(records.FORMAT),
        soil=_records(records.Soil, wild),
        borehole=_records(
            records.Borehole,
            wild,
            layer=_records(records.Layer, wild, ("base_m", "soil")),
            spt=_records(records.Spt, wild),
            lab=_records(records.LabResult, wild),
        ),
        test=_records(records.ShearTest, wild, specimen=specimens),
        footing=_records(
            records.Footing,
            wild,
            ("width_m", "depth_m", "unit_weight_kn_m3"),
            action=_records(records.Action, wild),
        ),
        correlation=_records(
            records.Correlation, wild, sample=samples, equation=_records(records.Equation, wild)
        ),
    )


@pytest.mark.slow
@given(projects(wild=True))
def test_save_then_load_is_the_identity(project):
    written = tomlfile.dumps(project)
    assert tomlfile.loads(written, "p") == project
    assert tomllib.loads(written)["format"] == records.FORMAT
    assert not tomlfile.has_comments(written)


@pytest.mark.slow
@given(projects(wild=False) | projects(wild=True), st.sampled_from(SYSTEMS))
def test_any_project_calculates_and_a_change_of_units_changes_no_result(project, units):
    analysis = Analysis(edits.put(project, ("project", "units"), units))
    assert json.dumps(calculate(analysis.project), allow_nan=False) == json.dumps(
        calculate(project)
    )
    assert as_markdown(report(analysis, every_subject(analysis), "p", b""), lambda share: None)
    blocks = calc.results(analysis, every_subject(analysis))
    assert text.as_text(blocks, 60, Charset(ascii=True)).isascii()


@pytest.mark.slow
@pytest.mark.parametrize("units", SYSTEMS)
@pytest.mark.parametrize("name", EXAMPLES)
def test_examples_have_no_errors_in_any_units(name, units):
    project = load_project(example_path(name))
    data = calculate(edits.put(project, ("project", "units"), units))
    assert data == calculate(project)
    assert not [
        r["errors"]
        for key in ("tests", "soils", "footings", "correlations")
        for r in data[key]
        if r["errors"]
    ]


@given(st.decimals("0.001", "999", places=3), st.sampled_from(SYSTEMS))
def test_a_typed_value_reads_back_as_typed(typed, units):
    spec, written = fields_of(records.Specimen)["cell_kpa"], f"{typed.normalize():f}"
    assert spec.show(spec.parse(written, spec.unit(units)), units) == written


def test_a_strips_load_is_per_foot_in_us_units():
    spec = records.Footing("F").fields()["vertical_kn"]
    assert spec.parse("1", spec.unit("us")) == approx(14.5939)  # By hand: 4.44822 / 0.3048.


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_a_hand_edited_file_opens(encoding, line_end):
    Path("p.toml").write_bytes(
        'format = 1\n[[soil]]\nid = "Löss – 5°"\n'.replace("\n", line_end).encode(encoding)
    )
    assert load_project("p.toml").soil[0].id == "Löss – 5°"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('format = 1\n[[test]]\nid = "A\n', "p.toml, line 3"),
        ('format = 1\n[[footing]]\nid = "F"\nwidth_m = 1,5', "decimals take a point"),
        (
            'format = 1\n[[footing]]\nid = "F"\nwidth = 2',
            'footing "F": unknown key width; did you mean width_m',
        ),
        (
            'format = 1\n[[test]]\nid = "A"\ntype = "cu"\nspecimen = [{}, {cell_kpa = "5"}]',
            'test "A", specimen 2: cell_kpa must be a number',
        ),
        ('format = 1\n[[test]]\nid = "A"\ntype = "cx"', "type must be one of"),
        ('format = 1\n[[test]]\ntype = "cu"', "test 1: id is missing"),
        ('format = 1\n[test]\nid = "A"', "double brackets"),
        ('format = 1\n[project]\nunit = "si"', "did you mean units"),
        ("format = 4\nnovelty = 1", "newer geophi"),
        ("", "format = 3"),
        ("%PDF-1.7", "a PDF"),
    ],
)
def test_a_bad_file_is_named_and_left_alone(geophi, content, message):
    Path("p.toml").write_text(content)
    assert message in geophi("calc", "p.toml", status=1).stderr
    assert Path("p.toml").read_text() == content


@pytest.mark.parametrize("key", ["n", "depth_m", "energy_pct"])
@pytest.mark.parametrize("value", ["-1e308", "1e308", "inf", "nan"])
def test_an_absurd_spt_is_an_error_of_its_borehole(geophi, key, value):
    spt = {"n": "10", "depth_m": "1.5"} | {key: value}
    keys = ", ".join(f"{name} = {number}" for name, number in spt.items())
    Path("p.toml").write_text(
        'format = 3\n[[soil]]\nid = "Sand"\n[[borehole]]\nid = "H"\n'
        f'layer = [{{base_m = 9, soil = "Sand"}}]\nspt = [{{{keys}}}]\n'
    )
    hole = json.loads(geophi("calc", "p.toml", "--json", status=1).stdout)["boreholes"][0]
    assert [error["code"] for error in hole["errors"]] == ["invalid_value"]
    assert "SPT 1" in geophi("calc", "p.toml", status=1).stdout
    geophi("report", "p.toml", "-o", "r.md", status=None)
    assert "SPT 1" in Path("r.md").read_text("utf-8")


def _changes(old, new, path=""):
    """The places whose value is no longer there. Later versions may add keys and warnings."""
    if isinstance(old, dict):
        for key in old.keys() - {"format", "message", "remark", "source"}:
            yield from _changes(old[key], new[key], f"{path}/{key}")
    elif path.endswith("/warnings"):
        if {n["code"] for n in old} - {n["code"] for n in new}:
            yield path
    elif path.endswith("/assumptions"):
        if set(old) - set(new):
            yield path
    elif isinstance(old, list):
        for before, after in zip(old, new, strict=True):
            name = before.get("id", "") if isinstance(before, dict) else ""
            yield from _changes(before, after, f"{path}/{name}")
    elif new != (approx(old, rel=1e-6, abs=1e-9) if isinstance(old, float) else old):
        yield path


@pytest.mark.parametrize("version", range(1, records.FORMAT + 1))
def test_every_format_still_opens_whole(version):
    """The frozen files are never edited. They pin compatibility; other tests pin correctness."""
    save_project(load_project(FROZEN / f"format-{version}.toml"), "again.toml")
    stored = tomllib.loads((FROZEN / f"format-{version}.toml").read_text("utf-8"))
    assert list(_changes(stored, tomllib.loads(Path("again.toml").read_text("utf-8")))) == []
    assert load_project("again.toml").format == records.FORMAT


def test_the_results_of_1_0_0_keep_their_keys_and_all_values_that_were_not_corrected():
    """docs/upgrading.md gives the corrections: pooled su, the short term, IS 6403 and water."""
    corrected = (
        "/soils/Brown clay/su/",
        "/footings/Wall/",
        "/footings/Tank/methods/is6403/",
        "/footings/All/",
    )
    old = json.loads((FROZEN / "format-1.json").read_text("utf-8"))
    new = calculate(load_project(FROZEN / "format-1.toml"))
    assert new["format"] == 1
    assert [path for path in _changes(old, new) if not path.startswith(corrected)] == []


def test_the_frozen_samples_have_every_key_of_the_ground_and_of_footings():
    text = "".join(file.read_text("utf-8") for file in FROZEN.glob("format-*.toml"))
    kinds = (records.Borehole, records.Layer, records.Spt, records.LabResult, records.Action)
    kinds += (records.Soil, records.Footing)
    assert [key for kind in kinds for key in fields_of(kind) if f"\n{key} = " not in text] == []
