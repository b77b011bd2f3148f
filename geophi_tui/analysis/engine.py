"""Results on demand, each worked out again only when something that it depends on has changed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from msgspec.structs import replace

from geophi_tui.analysis.diagnostics import Findings, Note
from geophi_tui.project.patterns import resolved
from geophi_tui.project.records import (
    RECORD_KINDS,
    Borehole,
    Correlation,
    Footing,
    NamedRecord,
    Project,
    RecordKind,
    Sample,
    ShearTest,
    Soil,
    records_of,
)
from geophi_tui.project.records.footing import StrengthUse
from geophi_tui.text.display import Display
from geophi_tui.text.errors import InputError
from geophi_tui.text.progress import NamedProgress, unwatched

if TYPE_CHECKING:
    from geophi_tui.analysis.correlation.result import CorrelationResult
    from geophi_tui.analysis.footing.pressure_table import PressureTable
    from geophi_tui.analysis.footing.result import FootingResult
    from geophi_tui.analysis.ground.boreholes import BoreholeResult, SoilLog
    from geophi_tui.analysis.ground.layers import LayeredGround
    from geophi_tui.analysis.ground.soils import SoilResult
    from geophi_tui.analysis.shear.planes import PlaneStudy
    from geophi_tui.analysis.shear.result import ShearResult, SoilFacts
    from geophi_tui.mechanics.planes import Logarithm

T = TypeVar("T")
R = TypeVar("R", bound=NamedRecord)
_KIND_NAMES: dict[type, RecordKind] = {kind: name for name, kind in RECORD_KINDS.items()}


class Analysis:
    """Gives the result of any record of a project. Set `project` after an edit.

    Each result is cached with the inputs that it came from, and is used again only if they still
    match. Threads can therefore share the cache through `for_version`, and none is given a result
    that is out of date.

    Each subject's modules load when it is first asked for, so the app can list its records sooner.
    """

    def __init__(self, project: Project) -> None:
        self.project = project
        self._results: dict[tuple[str, ...], tuple[tuple[object, ...], Any]] = {}

    def for_version(self, project: Project) -> Analysis:
        """Return an analysis of another version of the project, which shares these results."""
        other = Analysis(project)
        other._results = self._results
        return other

    @property
    def display(self) -> Display:
        """The units that the project is shown in."""
        return Display(self.project.project.units)

    def _cached(self, key: tuple[str, ...], work: Callable[..., T], *inputs: object) -> T:
        """Return `work(*inputs)`, from the cache if the inputs are as they were last time.

        Some callers pass inputs that `work` ignores, only so that a change in them renews it.
        """
        entry = self._results.get(key)
        if entry is None or entry[0] != inputs:
            entry = self._results[key] = (inputs, work(*inputs))
        result: T = entry[1]
        return result

    def _index(self, kind: type[R]) -> tuple[dict[str, R], set[str]]:
        name = _KIND_NAMES[kind]
        return self._cached(("index", name), _by_name, records_of(self.project, name))

    def find(self, kind: type[R], name: str) -> R | None:
        """Return the record of a class that has this name, if there is one."""
        return self._index(kind)[0].get(name)

    def _linked(self, kind: type[R], name: str) -> R | None:
        """Return the record that a link names. A blank link does not name a nameless record."""
        return self.find(kind, name) if name else None

    def _unique(self, record: NamedRecord) -> bool:
        return record.id not in self._index(type(record))[1]

    def test(self, test: ShearTest) -> ShearResult:
        from geophi_tui.analysis.shear.result import analyse_test

        facts, logarithm, repeated, ends = self._test_context()
        end = ends.get(test.location)
        end_above_test = end if end is not None and (test.depth_m or 0) > end else None
        inputs = (test, facts.get(test.soil), logarithm, test.id not in repeated, end_above_test)
        return self._cached(("test", test.id), analyse_test, *inputs)

    def _test_context(self) -> tuple[dict[str, SoilFacts], Logarithm, set[str], dict[str, float]]:
        """Return all that a test's result reads outside the test itself."""
        facts = self._cached(("facts",), _facts_by_name, self.project.soil)
        ends = self._cached(("ends",), _ends_by_name, self.project.borehole)
        return facts, self.project.project.hazen_log, self._index(ShearTest)[1], ends

    def tests(self) -> list[ShearResult]:
        """Return every test's result. An unedited test is known by its identity, for speed."""
        context = self._test_context()
        known: dict[int, ShearResult] = self._cached(("known",), lambda *_: {}, *context)

        def gather(tests: tuple[ShearTest, ...], *_: object) -> list[ShearResult]:
            results = [known.get(id(test)) or self.test(test) for test in tests]
            known.clear()
            known.update((id(result.record), result) for result in results)
            return results

        return self._cached(("tests",), gather, self.project.test, context)

    def soil(self, soil: Soil) -> SoilResult:
        from geophi_tui.analysis.ground.boreholes import SoilLog
        from geophi_tui.analysis.ground.pooling import pool_tests
        from geophi_tui.analysis.ground.soils import analyse_soil, check_soil

        def members(tests: tuple[ShearTest, ...], *_: object) -> list[ShearResult]:
            return [self.test(test) for test in tests if test.soil == soil.id]

        tests = self._cached(("members", soil.id), members, self.project.test, self._test_context())
        pool = self._cached(("pool", soil.id), pool_tests, tests, soil.characteristic == "fractile")
        own = self._cached(("own", soil.id), check_soil, soil, self._unique(soil))
        logged = self._logged().get(soil.id, SoilLog())
        return self._cached(("soil", soil.id), analyse_soil, own, pool, logged)

    def borehole(self, hole: Borehole) -> BoreholeResult:
        from geophi_tui.analysis.ground.boreholes import analyse_borehole

        known = {layer.soil for layer in hole.layer if self.find(Soil, layer.soil)}
        inputs = (hole, known, self._unique(hole))
        return self._cached(("borehole", hole.id), analyse_borehole, *inputs)

    def _logged(self) -> dict[str, SoilLog]:
        from geophi_tui.analysis.ground.boreholes import logged_soils

        def gather(holes: tuple[Borehole, ...], soils: tuple[Soil, ...]) -> dict[str, SoilLog]:
            weights = {soil.id: weight for soil in soils if (weight := soil.unit_weight_kn_m3)}
            return self._cached(("logs",), logged_soils, list(map(self.borehole, holes)), weights)

        return self._cached(("logged",), gather, self.project.borehole, self.project.soil)

    def soils_of(self, hole: Borehole) -> dict[str, SoilResult]:
        soils = (self.find(Soil, layer.soil) for layer in hole.layer)
        return {soil.id: self.soil(soil) for soil in soils if soil}

    def _tests_in(self, hole: Borehole) -> list[ShearResult]:
        def located(tests: tuple[ShearTest, ...], *_: object) -> list[ShearResult]:
            return [self.test(test) for test in tests if test.location == hole.id]

        return self._cached(("located", hole.id), located, self.project.test, self._test_context())

    def ground(self, hole: Borehole) -> LayeredGround | None:
        """Return a hole's layers with their values, or None if it or a soil of it has an error."""
        from geophi_tui.analysis.ground.layer_values import ground_of

        soils = self.soils_of(hole)
        if self.borehole(hole).errors or any(soil.errors for soil in soils.values()):
            return None
        return self._cached(("ground", hole.id), ground_of, hole, soils)

    def planes(self) -> PlaneStudy:
        from geophi_tui.analysis.shear.planes import study_planes

        def study(results: list[ShearResult]) -> PlaneStudy:
            return study_planes([result.plane for result in results if result.plane])

        return self._cached(("planes",), study, self.tests())

    def footing(self, footing: Footing) -> FootingResult:
        from geophi_tui.analysis.footing.result import FootingResult

        try:
            footing = self.resolved(footing)
        except InputError as error:
            return FootingResult(footing, errors=[Note("broken_link", (str(error),))])
        if not (footing.loaded or footing.width_m):
            if footing.has_table:
                return self._only_a_table(footing)
            if self.followers(footing):
                return FootingResult(footing, is_pattern=True)
        return self._footing(("footing", footing.id), footing, self._unique(footing))

    def _only_a_table(self, footing: Footing) -> FootingResult:
        """Check the ground of a footing that has a table, but no size or load of its own."""
        from geophi_tui.analysis.footing.pressure_table import at_size, faults_of_every_size
        from geophi_tui.analysis.footing.result import FootingResult

        result = FootingResult(footing, is_pattern=True)
        if result.check(footing) and footing.table_holes == "own":
            trial, unique = at_size(footing, 1.0, 1.0), self._unique(footing)
            result.errors = faults_of_every_size(
                self._footing(("footing", footing.id), trial, unique)
            )
        return result

    def tables(self, footing: Footing, progress: NamedProgress = unwatched) -> list[PressureTable]:
        """Return a footing's table of allowable pressure or, if it asks, one for each hole."""
        from geophi_tui.analysis.footing.pressure_table import PressureTable, tables_of

        project = self.project
        try:
            footing = self.resolved(footing)
        except InputError as error:
            return [PressureTable(footing, errors=[Note("broken_link", (str(error),))])]

        def analyse(sized: Footing, hole: Borehole | None) -> FootingResult:
            return self.footing_on(sized, hole) if hole else self._footing(("cell",), sized, True)

        def work(*_: object) -> list[PressureTable]:
            return tables_of(footing, project.borehole, analyse, self.display, progress)

        inputs = (footing, project.soil, project.test, project.borehole, project.project)
        return self._cached(("tables", footing.id), work, *inputs)

    def resolved(self, footing: Footing) -> Footing:
        return resolved(footing, lambda name: self.find(Footing, name))

    def with_pattern(self, footing: Footing) -> Footing:
        """Return a footing with what it takes from others or, if a link is broken, as it is."""
        try:
            return self.resolved(footing)
        except InputError:
            return footing

    def followers(self, footing: Footing) -> list[Footing]:
        return [other for other in self.project.footing if other.like == footing.id]

    def footing_on(self, footing: Footing, hole: Borehole) -> FootingResult:
        """Check a footing on another borehole, with the higher of its own water and the hole's."""
        footing = self.resolved(footing)
        moved = replace(
            footing,
            borehole=hole.id,
            strength_from="",
            soil="",
            c_kpa=None,
            phi_deg=None,
            su_kpa=None,
        )
        if hole.water_depth_m is not None and hole.water_depth_m <= (moved.water_depth_m or 0):
            moved = replace(moved, water_depth_m=None)
        return self._footing(("on", hole.id), moved, True)

    def _footing(self, key: tuple[str, ...], footing: Footing, unique: bool) -> FootingResult:
        from geophi_tui.analysis.footing.record_to_result import analyse_footing

        source = self._strength_source(footing.strength_from)
        test = self._linked(ShearTest, footing.strength_from)
        soil = self._linked(Soil, footing.soil or (test.soil if test else footing.strength_from))
        pooled = self.soil(soil) if soil else None
        hole = self._linked(Borehole, footing.borehole)
        log = (self.borehole(hole), self.soils_of(hole), self._tests_in(hole)) if hole else ()
        return self._cached(key, analyse_footing, footing, source, pooled, unique, *log)

    def _strength_source(self, name: str) -> ShearResult | SoilResult | None:
        from geophi_tui.analysis.ground.soils import SoilResult

        test, soil = self._linked(ShearTest, name), self._linked(Soil, name)
        if test and soil:
            unclear = SoilResult(soil)
            unclear.fail("duplicate_id", "both a test and a soil have this name; rename one")
            return unclear
        if test:
            return self.test(test)
        return self.soil(soil) if soil else None

    def correlation(self, correlation: Correlation) -> CorrelationResult:
        from geophi_tui.analysis.correlation.result import analyse_correlation

        footings = [self._reference(correlation, sample) for sample in correlation.sample]
        drawn = [
            self.values_of(s.test) if correlation.labelled else None for s in correlation.sample
        ]
        inputs = (correlation, footings, drawn, self._unique(correlation))
        return self._cached(("correlation", correlation.id), analyse_correlation, *inputs)

    def values_of(self, name: str) -> dict[str, float | None] | None:
        """Return the quantities that a correlation can take from the test of this name."""
        from geophi_tui.analysis.correlation.quantities import values_of

        if (test := self.find(ShearTest, name)) is None:
            return None
        return values_of(
            self.test(test), self.find(Soil, test.soil), self.find(Borehole, test.location)
        )

    def _reference(self, correlation: Correlation, sample: Sample) -> FootingResult | None:
        """Return the result of a correlation's reference footing on one sample's test."""
        from geophi_tui.analysis.correlation.result import in_hole, reference_footing

        if not (sample.test and correlation.has_sbc):
            return None
        test = self.find(ShearTest, sample.test)
        soil = self.find(Soil, test.soil) if test else None
        weight = soil.unit_weight_kn_m3 if soil else None
        # Only the test's own strength is used, whatever else its soil has.
        use: StrengthUse = "undrained"
        if test and not self.test(test).undrained:
            use = test.apparatus.name
        footing = reference_footing(correlation, sample.test, weight, use)
        hole = self.find(Borehole, test.location) if test and correlation.from_boreholes else None
        if hole and not self.borehole(hole).errors:
            footing = in_hole(footing, hole, self.soils_of(hole))
        return self._footing(("sample", correlation.id, sample.test), footing, True)

    def result(self, record: NamedRecord) -> Findings:
        """Return the result of a record of any kind, for its warnings and errors."""
        match record:
            case ShearTest():
                return self.test(record)
            case Soil():
                return self.soil(record)
            case Borehole():
                return self.borehole(record)
            case Footing():
                return self.footing(record)
            case Correlation():
                return self.correlation(record)


def _facts_by_name(soils: tuple[Soil, ...]) -> dict[str, SoilFacts]:
    from geophi_tui.analysis.shear.result import SoilFacts

    return {soil.id: SoilFacts(soil.specific_gravity, soil.uniformity) for soil in soils if soil.id}


def _ends_by_name(holes: tuple[Borehole, ...]) -> dict[str, float]:
    return {hole.id: end for hole in holes if (end := hole.end_m)}


def _by_name(records: tuple[R, ...]) -> tuple[dict[str, R], set[str]]:
    """Return the records by name, and the names that are used twice."""
    index = {record.id: record for record in records}
    counts = Counter(record.id for record in records) if len(index) < len(records) else {}
    return index, {name for name, count in counts.items() if count > 1}
