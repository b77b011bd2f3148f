"""Adding what was read to a project, and never the same thing twice."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import PurePath
from typing import Any

from msgspec.structs import replace

from geophi_tui.analysis.shear.fixes import (
    looks_swapped,
    may_be_swapped,
    swap_pressures,
    swapped_with_their_file,
)
from geophi_tui.analysis.shear.specimen import analyse_specimen
from geophi_tui.exchange.batch import Batch, with_doubts
from geophi_tui.exchange.ground import hole_matching
from geophi_tui.exchange.ground.merging import HoleAdder
from geophi_tui.exchange.loads.pattern import add_footings
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.questions import UnclearError, ask_for_settings
from geophi_tui.exchange.summary import ON_THE_COMMAND_LINE, Message, Outcome, why_renamed
from geophi_tui.project import edits, hole_names
from geophi_tui.project.fields import fields_of, given
from geophi_tui.project.records import Correlation, Doubt, Project, ShearTest, Soil, Specimen
from geophi_tui.project.records.shear import TEST_TYPES
from geophi_tui.project.regrouping import in_its_layer
from geophi_tui.text.display import Display, counted
from geophi_tui.text.errors import InputError

_TEST, _SPECIMEN = fields_of(ShearTest), fields_of(Specimen)
_SWAPPED_IN_FILE = Doubt(
    "pore_swapped_in_file",
    "The back and pore pressures look exchanged in many tests of its file, and may be in this one",
)
_ASKABLE = ("missing_input", "extension")


class BatchError(InputError):
    """What was read from the file `source` cannot be added to the project."""

    def __init__(self, source: str, message: str) -> None:
        super().__init__(message)
        self.source = source


def _with_settings(test: ShearTest, settings: Mapping[str, Any]) -> ShearTest:
    """A key that both have goes to the specimens, if there are any."""
    own = {k: v for k, v in settings.items() if k in _SPECIMEN and test.specimen}
    shared = {k: v for k, v in settings.items() if k in _TEST and k not in own}
    if not settings:
        return test
    return replace(test, specimen=tuple(replace(s, **own) for s in test.specimen), **shared)


class _Merger:
    def __init__(self, project: Project, options: Options) -> None:
        self.options, self.outcome = options, Outcome(project)
        self.before, self.tests = project, list(project.test)
        self.placed: set[str] = set()
        self.places = {test.id: index for index, test in enumerate(self.tests)}
        self.names = edits.names_beside(project, ("test",))
        self.keys = {test.source_key for test in project.test}
        self.logged_into: str | None = None
        self.site = (project.project.ags or {}).get("PROJ_ID")

    def say(self, batch: Batch, text: str, *, skipped: bool = False) -> None:
        (self.outcome.skipped if skipped else self.outcome.remarks).append(
            Message(batch.source, text)
        )

    def add(self, batch: Batch) -> None:
        same_site = self._is_of_this_site(batch)
        if same_site:
            hole_matching.give_to_holes(batch, self.outcome.project.borehole)
        for text in batch.skipped:
            self.say(batch, text, skipped=True)
        self.outcome.decisions += [Message(batch.source, text) for text in batch.decisions]
        for text in batch.remarks:
            self.say(batch, text)
        if self.options.test and len(batch.tests) > 1:
            raise InputError(
                f"{batch.source}: has {len(batch.tests)} tests, not just {self.options.test}"
            )
        self._tests(batch, self._ground(batch, same_site))
        if batch.readings_test:
            self._readings(batch, batch.readings_test)
        if batch.samples:
            self._samples(batch)

    def _tests(self, batch: Batch, holes: Mapping[str, str]) -> None:
        """`holes` gives the name that each of the file's holes has in the project."""
        repeats, with_the_rest = 0, swapped_with_their_file(batch.tests)
        for test in batch.tests + batch.angles:
            if test in with_the_rest:
                test = with_doubts(test, _SWAPPED_IN_FILE)
            test = with_doubts(test, *batch.doubts)
            test = replace(test, location=holes.get(test.location, test.location))
            test = replace(test, id=self.options.test) if self.options.test else test
            test = swap_pressures(test) if self.options.swap_pore and may_be_swapped(test) else test
            if test.source_key in self.keys or self.keys.issuperset(
                batch.former_keys.get(test.source_key, ["?"])
            ):
                repeats += 1
            elif batch.angles and self._attach_angles(test):
                self.keys.add(test.source_key)
            elif self.options.test in self.places:
                repeats += not self._extend(batch, _with_settings(test, self.options.settings))
            else:
                self._new(batch, _with_settings(test, self.options.settings))
        if repeats:
            self.say(batch, f"{counted(repeats, 'test')} already imported", skipped=True)

    def _readings(self, batch: Batch, logged: ShearTest) -> None:
        if self.options.specimen is not None and len(logged.specimen) > 1:
            raise InputError(f"{batch.source}: has the readings of more than one specimen")
        logged = with_doubts(logged, *batch.doubts)
        for specimen in logged.specimen:
            self._log(batch, replace(logged, specimen=(specimen,)))

    def _ground(self, batch: Batch, same_site: bool) -> dict[str, str]:
        """Add the holes and footings, and return the holes' names in the project."""
        add_footings(self.outcome, batch)
        names = HoleAdder(self.outcome, batch, self.names, same_site).add_all()
        if same_site:
            self._place_earlier_tests(names.values())
        return names

    def _is_of_this_site(self, batch: Batch) -> bool:
        """Judge by the AGS project or, where logs and results come apart, by their holes."""
        theirs, holes = batch.ags.get("PROJ_ID"), self.outcome.project.borehole
        ours = self.site = self.site or theirs
        if theirs in (None, ours):
            return True
        belongs = hole_matching.belongs(batch, holes, self.tests)
        if belongs:
            said = f"it is of project {theirs}, not {ours}, but is imported, as its holes match"
        else:
            said = f"it looks like another site: {theirs}, not {ours}"
            named = f"{theirs} ({name})" if (name := batch.ags.get("PROJ_NAME")) else theirs
            self.outcome.other_site = f"{batch.source} is of project {named}, and this is {ours}"
        self.outcome.decisions.append(Message(batch.source, said))
        return belongs

    def _place_earlier_tests(self, names: Collection[str]) -> None:
        """Put the tests that came before their logs into the holes that have just been logged."""
        logged = {hole.id for hole in self.before.borehole if hole.layer}
        holes = {h.id: h for h in self.outcome.project.borehole if h.id in names and h.layer}
        waiting = {test.location for test in self.tests} - logged - self.placed
        for location, name in hole_names.matching(waiting, holes.keys() - logged).items():
            for index, test in enumerate(self.tests):
                if test.location == location:
                    test = hole_matching.in_hole(test, holes[name], along_it=True)
                    self.tests[index] = in_its_layer(test, holes[name])
        self.placed |= holes.keys()

    def _tell_doubts(self, batch: Batch, name: str, test: ShearTest) -> None:
        self.outcome.decisions += [
            Message(batch.source, f"{name}: {d.message}") for d in test.doubt if d.warns
        ]
        if looks_swapped(test):
            text = (
                "the back and pore pressures look exchanged. Press m on Tests to mend it"
                f"{ON_THE_COMMAND_LINE}--swap-pore mends it"
            )
            self.outcome.decisions.append(Message(batch.source, f"{name}: {text}"))

    def _new(self, batch: Batch, test: ShearTest) -> str:
        wanted = test.id
        if test.id in self.names and test.ags is not None:
            wanted += " " + test.type.removeprefix("shear_")
        name = edits.marked_name(wanted, self.names)
        if name != wanted:
            self.say(batch, why_renamed(name, "test"))
        self.places[name] = len(self.tests)
        self.tests.append(replace(test, id=name))
        self.names.add(name)
        self.keys.add(test.source_key)
        self._tell_doubts(batch, name, test)
        self.outcome.added.update(test=1, specimen=len(test.specimen))
        self.outcome.first = self.outcome.first or ("test", name)
        return name

    def _extend(self, batch: Batch, test: ShearTest) -> bool:
        """Add a test's specimens to the one of its name; false if they are all there already."""
        there = self.tests[self.places[test.id]]
        if there.type != test.type:
            kinds = f"{TEST_TYPES[there.type]}, not {TEST_TYPES[test.type]}"
            raise InputError(f"{batch.source}: test {test.id} is {kinds}")
        known = {specimen.source_key for specimen in there.specimen} - {""}
        new = [replace(s, source=batch.source) for s in test.specimen if s.source_key not in known]
        if not new:
            return False
        details = {
            spec.key: getattr(test, spec.key)
            for spec in given(test)
            if getattr(there, spec.key) == spec.default or spec.key in self.options.settings
        }
        self.tests[self.places[test.id]] = replace(
            with_doubts(there, *test.doubt), specimen=(*there.specimen, *new), **details
        )
        self._tell_doubts(batch, test.id, test)
        self.outcome.added.update(specimen=len(new))
        self.outcome.first = self.outcome.first or ("test", test.id)
        return True

    def _attach_angles(self, test: ShearTest) -> bool:
        """Give a test that has no plane angles those of a table: one in all, or one a specimen."""
        if test.id not in self.places:
            return False
        there = self.tests[self.places[test.id]]
        theirs, ours = ([t.plane_deg, *(s.plane_deg for s in t.specimen)] for t in (there, test))
        if any(theirs) or not any(ours):
            return list(filter(None, theirs)) == list(filter(None, ours)) and any(ours)
        if test.specimen and len(test.specimen) != len(there.specimen):
            raise InputError(
                f"{test.source}: has {len(test.specimen)} plane angles for {test.id}, "
                f"which has {len(there.specimen)} specimens"
            )
        details = {
            s.key: getattr(test, s.key) for s in given(test) if getattr(there, s.key) == s.default
        }
        if test.specimen:
            pairs = zip(there.specimen, test.specimen, strict=True)
            details["specimen"] = tuple(replace(a, plane_deg=b.plane_deg) for a, b in pairs)
        self.tests[self.places[test.id]] = _with_settings(
            replace(there, **details), self.options.settings
        )
        self.outcome.added["plane angle"] += len(test.specimen) or 1
        self.outcome.first = self.outcome.first or ("test", test.id)
        return True

    def _log(self, batch: Batch, logged: ShearTest) -> None:
        """All the files of readings in one import are specimens of one test."""
        key, named = logged.specimen[0].source_key, self.options.test or self.logged_into
        holders = [t for t in self.tests if not named or t.id == named or t.source_key == key]
        if any(specimen.source_key == key for test in holders for specimen in test.specimen):
            self.say(batch, "its readings are already imported", skipped=True)
            return
        test = _with_settings(
            replace(logged, id=named or logged.id, source=batch.source), self.options.settings
        )
        row = self.options.specimen
        if named not in self.places:
            named = self._new(batch, test)
        elif row is None:
            self._extend(batch, test)
        else:
            self._fill(test, row)
        self.logged_into = named
        there = self.tests[self.places[named or ""]]
        row = len(there.specimen) - 1 if row is None else row
        result = analyse_specimen(row + 1, there.specimen[row], there)
        for note in result.errors + [n for n in result.warnings if n.code == "incomplete"]:
            needs = note.needs
            if (
                note.code in _ASKABLE
                and needs.keys
                and not self.options.settings.keys() >= set(needs.keys)
            ):
                raise ask_for_settings(
                    batch.source, note.shown(Display()), *needs.keys, any_one=needs.any_one
                )
            raise InputError(f"{batch.source}: {note.shown(Display())}")
        for note in result.warnings:
            told = self.outcome.decisions if note.level == "warning" else self.outcome.remarks
            told.append(Message(batch.source, f"specimen {row + 1}: {note.shown(Display())}"))

    def _fill(self, test: ShearTest, row: int) -> None:
        """Put readings into a specimen that has none yet."""
        there, new = self.tests[self.places[test.id]], test.specimen[0]
        if "\n" in there.specimen[row].readings.strip():
            raise InputError("this specimen has readings already; paste without the headings")
        keys = ["readings", "source_key", *(spec.key for spec in given(new))]
        filled = replace(there.specimen[row], **{key: getattr(new, key) for key in keys})
        shared = {k: v for k, v in self.options.settings.items() if k not in _SPECIMEN}
        there = edits.put(with_doubts(there, *test.doubt), ("specimen", row), filled)
        self.tests[self.places[test.id]] = replace(there, **shared)
        self.outcome.added["reading"] += new.readings.count("\n") - 1

    def _samples(self, batch: Batch) -> None:
        project = self.outcome.project
        if self.options.settings:
            self.say(batch, "test and specimen settings do not apply to correlation samples")
        name = self.options.correlation or PurePath(batch.source).stem
        index = next((n for n, c in enumerate(project.correlation) if c.id == name), None)
        x_label, y_label = batch.labels or ("", "")
        there = None if index is None else project.correlation[index]
        if there and not there.sample:
            project = edits.put(
                project,
                ("correlation", index or 0),
                replace(there, x_label=x_label, y_label=y_label),
            )
        elif there and (there.x_label, there.y_label, there.x_from) != (x_label, y_label, None):
            name, index = edits.marked_name(name, {c.id for c in project.correlation}), None
            self.say(
                batch, f"{name}: a new correlation is made, since {there.id} is of other quantities"
            )
        among = [c for c in project.correlation if c.id == name or not self.options.correlation]
        known = {sample.source_key for correlation in among for sample in correlation.sample}
        new = [sample for sample in batch.samples if sample.source_key not in known]
        if repeats := len(batch.samples) - len(new):
            self.say(batch, f"{repeats} samples already imported", skipped=True)
        if not new:
            return
        if index is None:
            index = len(project.correlation)
            project = edits.append(
                project, ("correlation",), [Correlation(name, x_label=x_label, y_label=y_label)]
            )
            self.outcome.added["correlation"] += 1
        taken = {sample.id for sample in project.correlation[index].sample}
        for position, sample in enumerate(new):
            new[position] = replace(sample, id=edits.marked_name(sample.id, taken))
            taken.add(new[position].id)
        self.outcome.project = edits.append(project, ("correlation", index, "sample"), new)
        self.outcome.added["sample"] += len(new)
        self.outcome.first = self.outcome.first or ("correlation", name)

    def finish(self, batches: Sequence[Batch]) -> Outcome:
        outcome, before = self.outcome, self.before
        if not +outcome.added:
            outcome.project = before
            return outcome
        holes = {hole.id: hole for hole in outcome.project.borehole}
        new = len(before.test)
        self.tests[new:] = [
            in_its_layer(test, holes.get(test.location)) for test in self.tests[new:]
        ]
        if changed := [hole.id for hole in holes.values() if hole not in before.borehole]:
            outcome.first_hole = changed[0]
            outcome.first = outcome.first or ("borehole", changed[0])
        project = edits.put(outcome.project, ("test",), tuple(self.tests))
        wanted = dict.fromkeys(test.soil for test in self.tests)
        known = {"", *(soil.id for soil in project.soil), *(test.soil for test in before.test)}
        soils = [Soil(name) for name in wanted if name not in known]
        if clash := [soil.id for soil in soils if soil.id in self.names]:
            raise InputError(f"the soil {clash[0]} would have the name of a test")
        project = edits.append(project, ("soil",), soils)
        outcome.added["soil"] += len(soils)
        described = {key: value for batch in reversed(batches) for key, value in batch.ags.items()}
        if described:
            settings = project.project
            name = settings.name or described.get("PROJ_NAME", "")
            ags = described | (settings.ags or {})
            project = replace(project, project=replace(settings, name=name, ags=ags))
        outcome.project = project
        return outcome


def merge(project: Project, batches: Sequence[Batch], options: Options) -> Outcome:
    merger = _Merger(project, options)
    # Logs come first, so that the results in other files find their holes.
    for batch in sorted(batches, key=lambda batch: not any(hole.layer for hole in batch.holes)):
        try:
            merger.add(batch)
        except UnclearError:
            raise
        except InputError as error:
            raise BatchError(batch.source, str(error)) from error
    return merger.finish(batches)
