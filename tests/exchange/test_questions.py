"""Following an import's advice is accepted, and brings the import nearer."""

import random
from pathlib import Path

import pytest

from geophi_tui import load_project
from geophi_tui.cli.import_advice import advice, flag_for
from geophi_tui.exchange.importing import import_sources
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.questions import UnclearError, parse_setting, with_answer
from geophi_tui.exchange.sources import Source
from geophi_tui.text.errors import InputError
from geophi_tui.ui.table_models.preview import Preview
from tests.exchange.ground.test_logs import LAYERS, SPTS
from tests.exchange.loads.test_loads import BASIC, LAYOUTS
from tests.support.importing import SITE_FILES, doubts, import_files, import_text, start_project
from tests.support.user import User

DATA = SITE_FILES.parent
NOT_SAMPLES = ("expected.csv", "base.toml", "base_rectangle.toml", "pad_on_X1.txt")
SAMPLES = [
    path
    for folder in ("awkward", "site_files")
    for path in sorted((DATA / folder).iterdir())
    if path.name not in NOT_SAMPLES
]
UNCLEAR = {
    "no headings": "1,50,100\n2,100,200\n3,200,400\n",
    "unknown headings": "Pos,Tief,Wert\nA,1.5,12\nA,3,14\n",
    "unknown cases": "Node,L/C,Fx kN,Fy kN,Fz kN\n1,1,0,300,280\n1,2,0,-100,90\n2,1,0,-280,250\n",
    "unknown loads": "Column,Load (ton),Crane,Mx (kNm),Mz (kNm)\nC1,50,4,2,2\n",
    "a depth that is a base": "Hole,Depth,Description\nB,2,CLAY\nB,9,SAND\n",
    "an unclear mark": "Column;Load (kN)\nC1;1,250\n",
    **LAYOUTS,
    **LAYERS,
    **SPTS,
}
VALUES = {"depth_m": "1.5", "ring_n_per_div": "2", "dial_mm_per_div": "0.01", "back_kpa": "0"}
MOST_STEPS = 12


def outcome_of(path, options):
    """Return the question that is asked, the refusal, or None if the file is imported."""
    try:
        import_sources([Source.of(path)], options, lambda *_: None)
    except UnclearError as error:
        return error.question
    except InputError as error:
        return str(error)
    return None


def some_answers(question, chance):
    """Answer as the question allows, whether or not the answers are true of the file."""
    blanks = [chance.choice(question.blanks)] if question.any_one else question.blanks
    for blank in blanks:
        answer = chance.choice(list(blank.choices) or [VALUES.get(blank.name, "50")])
        if blank.wants_unit and (units := question.units_of(answer)):
            answer += f":{units[0]}"
        yield blank, answer


def follow_advice(path, seed):
    """Answer until the file is imported or refused, and return the flags and the end."""
    chance, flags, asked = random.Random(seed), [], []
    options = Options().into(load_project("p.toml"))
    while (question := outcome_of(path, options)) and not isinstance(question, str):
        wanted = (question.cause, [(blank.flag, blank.name) for blank in question.blanks])
        assert wanted not in asked and len(asked) < MOST_STEPS, (flags, question.cause)
        asked.append(wanted)
        for blank, answer in some_answers(question, chance):
            assert f"--{blank.flag} " in "\n".join(advice(question))
            flags.append(flag_for(blank, answer))
            value = parse_setting(blank.name, answer) if blank.flag == "set" else answer
            options = with_answer(options, blank, value)
    return flags, question


def check_advice(path, seeds):
    for seed in range(seeds):
        start_project()
        flags, refusal = follow_advice(path, seed)
        done = import_files(path, flags=" ".join(flags))
        assert done.status == (1 if refusal else 0), (flags, done.said)
        assert "Add:" not in done.said and "is not a quantity" not in done.said, flags
        if not flags:
            break


@pytest.mark.slow
@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_the_advice_for_a_sample_file_leads_to_an_end(path):
    check_advice(path, seeds=4)


@pytest.mark.slow
@pytest.mark.parametrize("name", UNCLEAR)
def test_the_advice_for_an_unclear_table_leads_to_an_end(name):
    Path("table.csv").write_text(UNCLEAR[name], "utf-8")
    check_advice(Path("table.csv"), seeds=40 if "no " in name or "unknown" in name else 3)


@pytest.mark.slow
def test_the_advice_for_other_peoples_files_leads_to_an_end(shared):
    for folder in ("tables", "readings", "gds"):
        for path in sorted((shared / folder).iterdir()):
            if path.name not in NOT_SAMPLES:
                check_advice(path, seeds=2)


@pytest.mark.slow
@pytest.mark.parametrize("name", list(UNCLEAR)[:6])
def test_the_preview_takes_the_answers_that_the_flags_do(name):
    start_project()
    Path("table.csv").write_text(UNCLEAR[name], "utf-8")
    workspace, chance = User().workspace, random.Random(name)
    options = Options().into(load_project("p.toml"))
    while (question := outcome_of(Path("table.csv"), options)) and not isinstance(question, str):
        preview, by_flags = Preview(workspace, question, options), options
        for blank, answer in some_answers(question, chance):
            by_flags = with_answer(by_flags, blank, answer)
            if blank.flag == "column":
                row = [str(column.number) for column in question.columns].index(blank.name)
                quantity, _, unit = answer.partition(":")
                preview.write([(row, 2, quantity), *([(row, 3, unit)] if unit else [])])
            else:
                preview.write([(len(question.columns) + preview.blanks.index(blank), 2, answer)])
        options = preview.chosen()
        assert str(outcome_of(Path("table.csv"), options)) == str(
            outcome_of(Path("table.csv"), by_flags)
        )


@pytest.mark.parametrize(
    ("text", "flags"),
    [(UNCLEAR["unknown loads"], "--like F1"), (UNCLEAR["a depth that is a base"], "")],
)
def test_loads_and_logs_are_asked_nothing_of_shear_tests(text, flags):
    refusal = import_text(text, flags).refusal
    assert "Add:" in refusal and not any(word in refusal for word in ("deviator", "cell", "--type"))


def test_the_command_makes_a_pattern_in_a_project_with_no_footing():
    Path("p.toml").write_text("format = 3\n")
    assert "--set shape=square" in import_text(BASIC).refusal
    pattern, footing = import_text(BASIC, "--set shape=square --set depth_m=1.5").project.footing
    assert (pattern.shape, pattern.depth_m, footing.like) == ("square", 1.5, pattern.id)


def test_one_unreadable_file_costs_only_itself():
    Path("log.csv").write_text(LAYERS["from and to"])
    Path("odd.csv").write_text(UNCLEAR["unknown headings"])
    files = ("log.csv", SITE_FILES / "cone.gef", "absent.csv", "odd.csv")
    done = import_files(*files)
    assert done.hole.id == "B1" and done.said.count("NOT IMPORTED") == 3
    assert "GEF" in import_files(*files[1:]).refusal


def test_a_lost_file_of_readings_stays_on_its_test():
    Path("lost.csv").write_text("Cell pressure = 50 kPa\nStrain (%),q (kPa)\n0,0\n400,9\n900,5\n")
    files = [DATA / "awkward" / f"axial_stress_{cell}.csv" for cell in (100, 200)]
    (test,) = import_files(files[0], "lost.csv", files[1], flags="--type cd").project.test
    assert (len(test.specimen), doubts(test)) == (2, ["row_missing"])


def test_how_a_table_was_read_stays_on_its_test():
    done = import_files(DATA / "awkward" / "axial_stress_100.csv", flags="--type cd")
    notes = [w for w in done.results["tests"][0]["warnings"] if w["code"] == "assumed"]
    assert notes and all(note["level"] == "note" for note in notes)
