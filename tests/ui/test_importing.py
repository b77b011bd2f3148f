"""Loads and logs, pasted and imported in the app. The tables are made up."""

from pathlib import Path

from tests.exchange.loads.test_loads import BASIC
from tests.support.importing import doubts, start_project
from tests.support.user import User

LOG = "ID\tFrom\tTo\tDescription\tN\nB1\t0\t15\tDense SAND\t35\n"


def on_footings():
    start_project()
    user = User(Path("p.toml"))
    user.press("4")
    return user


def test_loads_pasted_on_an_empty_screen_ask_what_their_footings_are_like():
    user = User(Path("new.toml"))
    user.press("6")
    user.paste(LOG)
    user.press("escape 4")
    shown = user.paste(BASIC)
    assert all(word in shown for word in ("Shape", "Depth", "Borehole"))
    user.press("sq enter 1.5 enter B enter enter")
    pattern, footing = user.project.footing
    assert (pattern.shape, pattern.depth_m, pattern.borehole) == ("square", 1.5, "B1")
    assert (footing.like, len(footing.action)) == (pattern.id, 2)


def test_the_preview_shows_the_cases_and_the_axes_and_lets_them_be_changed():
    user = on_footings()
    shown = user.paste(BASIC + "1,Wall,0,0,90,0,0\n")
    assert all(words in shown for words in ("Dead", "permanent", "Z is up", "FX and MY"))
    assert len(user.project.footing) == 1
    user.press("up up var enter ctrl+s enter")
    kinds = [action.kind for action in user.project.footing[1].action]
    assert kinds == ["permanent", "variable", "variable"]


def test_the_case_that_is_asked_about_is_in_sight_among_many():
    combinations = "".join(f"1,DCon{number},0,0,900,0,0\n" for number in range(40))
    shown = on_footings().paste(BASIC + "1,Crane,0,0,90,0,0\n" + combinations)
    assert all(words in shown for words in ("▸Crane", "Dead", "Live", "Space: choices"))


def test_a_question_that_is_not_answered_stays_open():
    user = on_footings()
    user.paste(BASIC + "1,Crane,0,0,90,0,0\n")
    assert "Fill in each cell that shows ?" in user.press("ctrl+s")
    user.press("escape")
    assert len(user.project.footing) == 1


def test_a_doubt_of_the_import_is_cleared_from_the_things_to_settle():
    user = on_footings()
    user.paste("Column\tLoad\nC1\t500\nC2\t600\n")
    assert "1 thing to settle" in user.press("escape")
    user.press("g enter a")
    assert [doubts(footing) for footing in user.project.footing] == [[], [], []]


def test_a_doubt_about_a_log_is_cleared_on_its_hole():
    user = User(Path("new.toml"))
    user.press("6")
    user.paste(LOG)
    assert doubts(user.project.borehole[0]) == ["unit_guessed"]
    user.press("escape m 1")
    assert doubts(user.project.borehole[0]) == []


def test_a_log_with_strengths_belongs_on_ground():
    user = User(Path("new.toml"))
    user.press("6")
    assert "Import summary" in user.paste("Hole\tBase (m)\tSoil\tCu (kPa)\nB1\t9\tClay\t40\n")
    assert (len(user.project.borehole), len(user.project.test)) == (1, 1)


def test_a_pasted_log_with_no_hole_asks_for_its_name():
    user = User(Path("new.toml"))
    user.press("6")
    user.paste("Depth (m)\tN\n1.5\t12\n3\t15\n")
    user.press("BH7 enter")
    assert [(hole.id, len(hole.spt)) for hole in user.project.borehole] == [("BH7", 2)]


def test_the_summary_names_no_flag_of_the_command_line(geophi):
    Path("BH9.csv").write_text("Depth (m),N\n1.5,12\n3,15\n")
    assert "--hole" in geophi("import", "BH9.csv", "--into", "p.toml").output
    shown = User(Path("new.toml")).press("6 i BH9.csv enter")
    assert "No borehole is named, so it is called BH9." in shown and "--hole" not in shown


def test_a_table_that_is_not_known_asks_its_kind_and_then_its_columns():
    Path("odd.csv").write_text("Pos,Wert\n1.5,12\n3,14\n")
    user = User(Path("new.toml"))
    assert "what does it hold?" in user.press("i odd enter")
    user.press("spts enter down n enter ctrl+s depth_m enter m enter ctrl+s")
    assert [(test.depth_m, test.n) for test in user.project.borehole[0].spt] == [(1.5, 12), (3, 14)]
