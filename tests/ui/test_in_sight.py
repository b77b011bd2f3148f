"""A walk through every screen, form and dialog, on which nothing may be cut off or out of sight."""

from pathlib import Path

import pytest

from geophi_tui.project.examples import example_path
from geophi_tui.ui.actions import ACTIONS
from geophi_tui.ui.dialogs.base import Dialog
from geophi_tui.ui.dialogs.checklist import Checklist
from geophi_tui.ui.dialogs.choosing import Menu, Picker
from geophi_tui.ui.dialogs.form import FormDialog
from tests.exchange.loads.test_loads import BASIC
from tests.support.user import User

SIZES = pytest.mark.parametrize("size", [(80, 24), (120, 40), (200, 60)], ids=str)
_LEADING_AWAY = {"quit", "palette", "theme", "ascii", "mouse", "new_project", "undo", "redo"}
_LEADING_AWAY |= {"tests", "planes", "soils", "footings", "correlate", "ground"}
_OPENING_A_PROJECT = {"example", "start"}
_MADE_UP_FILES = {
    "no_headings.csv": "50,148.6\n100,251.2\n200,462.5\n",
    "stray_column.csv": "Cell (kPa),Deviator (kPa),Transducer B (kPa)\n170,130,100\n260,223,100\n",
    "loads.csv": BASIC + "1,Crane,0,0,90,0,0\n",
    "log.csv": "Top (m),Base (m),Description,Colour\n0,9,Firm CLAY,brown\n",
}


class Walk:
    def __init__(self, user):
        self.user, self.faults, self.stops = user, {}, 0

    def look(self, keys=""):
        screen = self.user.press(keys)
        self.stops += 1
        for fault in self.user.faults():
            self.faults.setdefault(fault, screen)

    def through_a_record(self):
        screen = self.user.app.records_screen
        self.look()
        if screen.has_table:
            self.look("enter")
            self.look("end")
        self.look("escape e")
        self.look("end")
        if screen.form.folds(screen.panes.form.row):
            self.look("space pagedown")
            self.look("end")
            self.user.workspace.unfolded = frozenset()
        self.user.press("escape")
        for _ in range(len(screen.account.plots) + len(screen.account.pages)):
            self.look("v")

    def through_further_dialogs(self):
        """Take the first choice of each list, for as long as that opens another dialog."""
        app, seen = self.user.app, None
        while isinstance(app.screen, Menu | Picker | Checklist) and app.screen is not seen:
            seen = app.screen
            self.look("enter")

    def through_an_import(self, path):
        """Answer each question with its first choice, and return the screen that this leads to."""
        user, project = self.user, self.user.project
        self.look(f"escape i {path} enter")
        for _ in range(3):
            if isinstance(user.app.screen, FormDialog):
                self.look("space")
                if not isinstance(user.app.screen, FormDialog):
                    self.look("enter")
                self.look("ctrl+s")
            self.through_further_dialogs()
        last = user.screen
        while isinstance(user.app.screen, Dialog):
            user.press("escape")
        user.press("ctrl+z" if user.project is not project else "")
        return last

    def assert_all_was_in_sight(self):
        assert not self.faults, "\n".join(f"{f}\n{screen}" for f, screen in self.faults.items())

    def through_the_actions(self, number, only_its_own):
        user, project = self.user, self.user.project
        for name, action in ACTIONS.items():
            shared = not (action.on or name in ("new", "sort", "zoom", "plot", "working", "help"))
            if name in _LEADING_AWAY or (shared and only_its_own):
                continue
            if action.available(user.app.records_screen):
                user.wait(user.app.run_action(f"run({name!r})"))
                self.look()
                if name not in _OPENING_A_PROJECT:
                    self.through_further_dialogs()
                while isinstance(user.app.screen, Dialog):
                    user.press("escape")
                undoing = "ctrl+z" if user.project is not project else ""
                user.press(f"escape escape {undoing} {number} escape")

    def everywhere(self, records):
        for number in "123456":
            self.look(number)
            if self.user.app.records_screen.records:
                for keys in records.get(number, [""]):
                    self.user.press(keys)
                    self.through_a_record()
            self.through_the_actions(number, only_its_own=number != "1")
        assert self.stops > 100
        self.assert_all_was_in_sight()


@SIZES
def test_the_example(size):
    Walk(User(example="site", size=size)).everywhere({"1": ["down"], "4": ["down down", "end"]})


@SIZES
def test_an_imported_real_site(shared, geophi, size):
    geophi("import", next((shared / "ags").glob("*LCRP1*")), "--into", "site.toml")
    user = User(Path("site.toml"), size=size)
    user.press("6 / WSL01 enter escape f sq enter enter 1.5 enter escape")
    user.paste(example_path("site").with_name("schedule.csv").read_text())
    user.press("escape 5 t enter escape escape")
    assert len(user.project.footing) == 14
    Walk(user).everywhere({})


@SIZES
def test_the_palette_shows_every_command_whole_and_only_its_own_keys(size):
    walk = Walk(User(example="site", size=size))
    pages = []
    for keys in ["ctrl+p", *["pagedown"] * 10]:
        walk.look(keys)
        pages.append(walk.user.screen)
    titles = [action.title for name, action in ACTIONS.items() if name != "palette"]
    assert [title for title in titles if not any(title in page for page in pages)] == []
    assert pages[0].split("\n")[-1].strip() == "Enter Choose  Esc Cancel"
    walk.assert_all_was_in_sight()


@SIZES
def test_the_questions_and_the_summary_of_an_import(size):
    walk = Walk(User(example="site", size=size))
    for name, text in _MADE_UP_FILES.items():
        Path(name).write_text(text)
        last = walk.through_an_import(name)
    assert all(words in last for words in ("Import summary", "To check", "Left out"))
    walk.assert_all_was_in_sight()


def test_the_working_of_every_test_is_in_one_piece_as_soon_as_it_is_shown():
    walk = Walk(User(example="site", size=(110, 34)))
    for _ in walk.user.project.test:
        walk.look("down")
    walk.assert_all_was_in_sight()


@SIZES
def test_the_empty_screens_are_centred_and_offer_the_example(size):
    user = User(Path("new.toml"), size=size)
    for number in "123456":
        lines = user.press(number).split("\n")
        (line,) = (line for line in lines if "opens an example" in line)
        assert abs(len(line.lstrip()) - len(line.rstrip())) <= 1 and not user.faults()
    assert "Log of BH1" in user.press("e s")


def test_the_walk_notices_a_form_whose_values_are_out_of_sight(monkeypatch):
    from geophi_tui.ui.table_models.fitting import ColumnWidths

    monkeypatch.setattr(
        "geophi_tui.ui.widgets.table_view.fit_form_row", lambda *_: ColumnWidths({0: 30})
    )
    user = User(example="site", size=(120, 40))
    user.press("3")
    assert "form: '18.5' is cut or out of sight" in user.faults()
