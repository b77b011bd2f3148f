"""Adding what was read to a project, and never the same thing twice."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import PurePath
from typing import Any

from msgspec.structs import replace

from geophi_tui.analysis.shear import fixes
from geophi_tui.analysis.shear.specimen import analyse_specimen
from geophi_tui.exchange.batch import Batch, fingerprint, with_doubts
from geophi_tui.exchange.ground import hole_matching
from geophi_tui.exchange.ground.merging import HoleAdder
from geophi_tui.exchange.loads.pattern import add_footings
from geophi_tui.exchange.options import Options
from geophi_tui.exchange.questions import UnclearError, ask_for_settings
from geophi_tui.exchange.summary import ON_THE_COMMAND_LINE, Message, Outcome, why_renamed
from geophi_tui.project import edits, hole_names
from geophi_tui.project.fields import fields_of, filled_fields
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


def merge(batches: Sequence[Batch], options: Options) -> Outcome:
    merger = _Merger(options)
    # Logs come first, so that the results in other files find their holes.
    for batch in sorted(batches, key=lambda batch: not any(hole.layer for hole in batch.holes)):
        try:
            merger.add(batch)
        except UnclearError:
            raise
        except InputError as error:
            raise BatchError(batch.source, str(error)) from error
    return merger.finish(batches)


def _with_settings(test: ShearTest, settings: Mapping[str, Any]) -> ShearTest:
    """Apply the user's settings. A key that both have goes to the specimens, if there are any."""
    if not settings:
        return test
    own = {k: v for k, v in settings.items() if k in _SPECIMEN and test.specimen}
    shared = {k: v for k, v in settings.items() if k in _TEST and k not in own}
    return replace(test, specimen=tuple(replace(s, **own) for s in test.specimen), **shared)


def _fill_blanks(existing: ShearTest, new: ShearTest, forced: Collection[str] = ()) -> ShearTest:
    keys = [
        s.key
        for s in filled_fields(new)
        if s.key in forced or getattr(existing, s.key) == s.default
    ]
    return replace(existing, **{key: getattr(new, key) for key in keys})


def _angles_of(test: ShearTest) -> list[float]:
    return list(filter(None, [test.plane_deg, *(s.plane_deg for s in test.specimen)]))


class _Merger:
    """Adds batches to the outcome. Its `tests` are kept apart from the project until `finish`."""

    def __init__(self, options: Options) -> None:
        project = options.project
        self.options, self.outcome = options, Outcome(project)
        self.tests = list(project.test)
        self.positions = {test.id: index for index, test in enumerate(self.tests)}
        self.names = edits.names_beside(project, ("test",))
        self.source_keys = {test.source_key for test in project.test}
        self.logged_holes = {hole.id for hole in project.borehole if hole.layer}
        self.matched_holes: set[str] = set()
        self.readings_test = options.test
        self.site = (project.project.ags or {}).get("PROJ_ID")

    def add(self, batch: Batch) -> None:
        outcome, wanted = self.outcome, self.options.test
        same_site = self._is_of_this_site(batch)
        if same_site:
            hole_matching.give_to_holes(batch, outcome.project.borehole)
        outcome.skipped += [Message(batch.source, text) for text in batch.skipped]
        outcome.decisions += [Message(batch.source, text) for text in batch.decisions]
        outcome.remarks += [Message(batch.source, text) for text in batch.remarks]
        if wanted and len(batch.tests) > 1:
            raise InputError(f"{batch.source}: has {len(batch.tests)} tests, not just {wanted}")
        add_footings(outcome, batch)
        hole_ids = HoleAdder(outcome, batch, self.names, same_site).add_all()
        if same_site:
            self._place_earlier_tests(hole_ids.values())
        self._add_tests(batch, hole_ids)
        if batch.readings_test:
            self._add_readings(batch, with_doubts(batch.readings_test, *batch.doubts))
        if batch.samples:
            _add_samples(outcome, batch, self.options)

    def _is_of_this_site(self, batch: Batch) -> bool:
        """Judge by the AGS project or, where logs and results come apart, by their holes."""
        theirs, holes = batch.ags.get("PROJ_ID"), self.outcome.project.borehole
        ours = self.site = self.site or theirs
        if theirs in (None, ours):
            return True
        belongs = hole_matching.belongs(batch, holes, self.tests)
        if belongs:
            text = f"it is of project {theirs}, not {ours}, but is imported, as its holes match"
        else:
            text = f"it looks like another site: {theirs}, not {ours}"
            named = f"{theirs} ({name})" if (name := batch.ags.get("PROJ_NAME")) else theirs
            self.outcome.other_site = f"{batch.source} is of project {named}, and this is {ours}"
        self.outcome.decisions.append(Message(batch.source, text))
        return belongs

    def _place_earlier_tests(self, names: Collection[str]) -> None:
        """Put the tests that came before their logs into the holes that have just been logged."""
        holes = {h.id: h for h in self.outcome.project.borehole if h.id in names and h.layer}
        waiting = {test.location for test in self.tests} - self.logged_holes - self.matched_holes
        matches = hole_names.matching(waiting, holes.keys() - self.logged_holes)
        for location, name in matches.items():
            for index, test in enumerate(self.tests):
                if test.location == location:
                    test = hole_matching.in_hole(test, holes[name], along_it=True)
                    self.tests[index] = in_its_layer(test, holes[name])
        self.matched_holes |= holes.keys()

    def _add_tests(self, batch: Batch, hole_ids: Mapping[str, str]) -> None:
        """Add tests and angles. `hole_ids` maps the file's names for holes to the project's."""
        repeats, suspects = 0, fixes.swapped_with_their_file(batch.tests)
        for test in batch.tests + batch.angles:
            if test in suspects:
                test = with_doubts(test, _SWAPPED_IN_FILE)
            location = hole_ids.get(test.location, test.location)
            test = replace(test, id=self.options.test or test.id, location=location)
            if not self._add_test(batch, with_doubts(test, *batch.doubts)):
                repeats += 1
        if repeats:
            text = f"{counted(repeats, 'test')} already imported"
            self.outcome.skipped.append(Message(batch.source, text))

    def _add_test(self, batch: Batch, test: ShearTest) -> bool:
        """Add one test, or return False if it has been imported before."""
        if not test.source_key:
            test = replace(test, source_key=fingerprint(test))
        if self.options.swap_pore and fixes.may_be_swapped(test):
            test = fixes.swap_pressures(test)
        former = batch.former_keys.get(test.source_key, [test.source_key])
        if test.source_key in self.source_keys or self.source_keys.issuperset(former):
            return False
        if batch.angles and test.id in self.positions and self._attach_angles(test):
            self.source_keys.add(test.source_key)
        elif self.options.test in self.positions:
            return self._extend(batch, _with_settings(test, self.options.settings))
        else:
            self._append(batch, _with_settings(test, self.options.settings))
        return True

    def _report_doubts(self, batch: Batch, name: str, test: ShearTest) -> None:
        texts = [doubt.message for doubt in test.doubt if doubt.warns]
        if fixes.looks_swapped(test):
            texts.append(
                "the back and pore pressures look exchanged. Press m on Tests to mend it"
                f"{ON_THE_COMMAND_LINE}--swap-pore mends it"
            )
        self.outcome.decisions += [Message(batch.source, f"{name}: {text}") for text in texts]

    def _append(self, batch: Batch, test: ShearTest) -> str:
        wanted = test.id
        if test.id in self.names and test.ags is not None:
            wanted += " " + test.type.removeprefix("shear_")
        name = edits.marked_name(wanted, self.names)
        if name != wanted:
            self.outcome.remarks.append(Message(batch.source, why_renamed(name, "test")))
        self.positions[name] = len(self.tests)
        self.tests.append(replace(test, id=name))
        self.names.add(name)
        self.source_keys.add(test.source_key)
        self._report_doubts(batch, name, test)
        self.outcome.added.update(test=1, specimen=len(test.specimen))
        self.outcome.point_to("test", name)
        return name

    def _extend(self, batch: Batch, test: ShearTest) -> bool:
        """Add a test's specimens to the one of its name, or return False if it has them all."""
        existing = self.tests[index := self.positions[test.id]]
        if existing.type != test.type:
            types = f"{TEST_TYPES[existing.type]}, not {TEST_TYPES[test.type]}"
            raise InputError(f"{batch.source}: test {test.id} is {types}")
        known = {specimen.source_key for specimen in existing.specimen} - {""}
        new = [replace(s, source=batch.source) for s in test.specimen if s.source_key not in known]
        if not new:
            return False
        existing = _fill_blanks(with_doubts(existing, *test.doubt), test, self.options.settings)
        self.tests[index] = replace(existing, specimen=(*existing.specimen, *new))
        self._report_doubts(batch, test.id, test)
        self.outcome.added.update(specimen=len(new))
        self.outcome.point_to("test", test.id)
        return True

    def _attach_angles(self, test: ShearTest) -> bool:
        """Give plane angles to the test of this name. Return False if it has others already."""
        existing = self.tests[index := self.positions[test.id]]
        if not _angles_of(test):
            return False
        if _angles_of(existing):
            return _angles_of(existing) == _angles_of(test)
        if test.specimen and len(test.specimen) != len(existing.specimen):
            raise InputError(
                f"{test.source}: has {len(test.specimen)} plane angles for {test.id}, "
                f"which has {len(existing.specimen)} specimens"
            )
        existing = _fill_blanks(existing, test)
        for row, specimen in enumerate(test.specimen):
            existing = edits.put(existing, ("specimen", row, "plane_deg"), specimen.plane_deg)
        self.tests[index] = _with_settings(existing, self.options.settings)
        self.outcome.added["plane angle"] += len(test.specimen) or 1
        self.outcome.point_to("test", test.id)
        return True

    def _add_readings(self, batch: Batch, test: ShearTest) -> None:
        """Add specimens with readings. All those in one import go into one test."""
        row = self.options.specimen
        if row is not None and len(test.specimen) > 1:
            raise InputError(f"{batch.source}: has the readings of more than one specimen")
        for specimen in test.specimen:
            if self._has_readings(specimen.source_key):
                text = "its readings are already imported"
                self.outcome.skipped.append(Message(batch.source, text))
                continue
            name = self.readings_test or test.id
            new = replace(test, id=name, source=batch.source, specimen=(specimen,))
            new = _with_settings(new, self.options.settings)
            if not self.readings_test or name not in self.positions:
                name = self._append(batch, new)
            elif row is None:
                self._extend(batch, new)
            else:
                self._fill_specimen(new, row)
            self.readings_test = self.options.test or name
            self._check_readings(batch, self.tests[self.positions[name]])

    def _has_readings(self, key: str) -> bool:
        name = self.readings_test
        tests = (t for t in self.tests if not name or t.id == name or t.source_key == key)
        return any(specimen.source_key == key for test in tests for specimen in test.specimen)

    def _check_readings(self, batch: Batch, test: ShearTest) -> None:
        """Analyse the specimen that was just added, so as to ask now for whatever it lacks."""
        row = len(test.specimen) - 1 if self.options.specimen is None else self.options.specimen
        result = analyse_specimen(row + 1, test.specimen[row], test)
        for fault in result.errors + [w for w in result.warnings if w.code == "incomplete"]:
            text, needs = fault.shown(Display()), fault.needs
            if fault.code in _ASKABLE and set(needs.keys) - self.options.settings.keys():
                raise ask_for_settings(batch.source, text, *needs.keys, any_one=needs.any_one)
            raise InputError(f"{batch.source}: {text}")
        for note in result.warnings:
            messages = self.outcome.decisions if note.level == "warning" else self.outcome.remarks
            messages.append(Message(batch.source, f"specimen {row + 1}: {note.shown(Display())}"))

    def _fill_specimen(self, test: ShearTest, row: int) -> None:
        index, new = self.positions[test.id], test.specimen[0]
        existing = with_doubts(self.tests[index], *test.doubt)
        if "\n" in existing.specimen[row].readings.strip():
            raise InputError("this specimen has readings already; paste without the headings")
        keys = ["readings", "source_key", *(spec.key for spec in filled_fields(new))]
        filled = replace(existing.specimen[row], **{key: getattr(new, key) for key in keys})
        shared = {k: v for k, v in self.options.settings.items() if k not in _SPECIMEN}
        self.tests[index] = replace(edits.put(existing, ("specimen", row), filled), **shared)
        self.outcome.added["reading"] += new.readings.count("\n") - 1

    def finish(self, batches: Sequence[Batch]) -> Outcome:
        outcome, before = self.outcome, self.options.project
        if not any(count > 0 for count in outcome.added.values()):
            outcome.project = before
            return outcome
        holes = {hole.id: hole for hole in outcome.project.borehole}
        new = [in_its_layer(t, holes.get(t.location)) for t in self.tests[len(before.test) :]]
        if changed := [hole.id for hole in holes.values() if hole not in before.borehole]:
            outcome.first_hole = changed[0]
            outcome.point_to("borehole", changed[0])
        project = edits.put(outcome.project, ("test",), (*self.tests[: len(before.test)], *new))
        outcome.project = _with_ags_details(self._with_soils_of_tests(project), batches)
        return outcome

    def _with_soils_of_tests(self, project: Project) -> Project:
        known = {soil.id for soil in project.soil} | {t.soil for t in self.options.project.test}
        names = dict.fromkeys(t.soil for t in project.test if t.soil and t.soil not in known)
        if clash := [name for name in names if name in self.names]:
            raise InputError(f"the soil {clash[0]} would have the name of a test")
        self.outcome.added["soil"] += len(names)
        return edits.append(project, ("soil",), [Soil(name) for name in names])


def _with_ags_details(project: Project, batches: Sequence[Batch]) -> Project:
    """Fill the project's blank details from its AGS files. The first file to give one wins."""
    details = {key: value for batch in reversed(batches) for key, value in batch.ags.items()}
    if not details:
        return project
    job = project.project
    name = job.name or details.get("PROJ_NAME", "")
    return replace(project, project=replace(job, name=name, ags=details | (job.ags or {})))


def _add_samples(outcome: Outcome, batch: Batch, options: Options) -> None:
    if options.settings:
        text = "test and specimen settings do not apply to correlation samples"
        outcome.remarks.append(Message(batch.source, text))
    target = _correlation_for(outcome, batch, options.correlation or PurePath(batch.source).stem)
    correlations = outcome.project.correlation
    searched = [target] if options.correlation else correlations
    known = {sample.source_key for correlation in searched for sample in correlation.sample}
    taken, new = {sample.id for sample in target.sample}, []
    for sample in batch.samples:
        if sample.source_key not in known:
            new.append(replace(sample, id=edits.marked_name(sample.id, taken)))
            taken.add(new[-1].id)
    if repeats := len(batch.samples) - len(new):
        outcome.skipped.append(Message(batch.source, f"{repeats} samples already imported"))
    if not new:
        return
    index = next((n for n, c in enumerate(correlations) if c.id == target.id), len(correlations))
    if index == len(correlations):
        outcome.added["correlation"] += 1
    target = replace(target, sample=(*target.sample, *new))
    outcome.project = edits.splice(outcome.project, ("correlation",), index, index + 1, [target])
    outcome.added["sample"] += len(new)
    outcome.point_to("correlation", target.id)


def _correlation_for(outcome: Outcome, batch: Batch, name: str) -> Correlation:
    """Return the correlation of this name, or a new one if it is of other quantities."""
    x_label, y_label = batch.labels or ("", "")
    correlations = outcome.project.correlation
    existing = next((c for c in correlations if c.id == name), Correlation(name))
    if not existing.sample:
        return replace(existing, x_label=x_label, y_label=y_label)
    if (existing.x_label, existing.y_label, existing.x_from) == (x_label, y_label, None):
        return existing
    new_name = edits.marked_name(name, {c.id for c in correlations})
    text = f"{new_name}: a new correlation is made, since {name} is of other quantities"
    outcome.remarks.append(Message(batch.source, text))
    return Correlation(new_name, x_label=x_label, y_label=y_label)
