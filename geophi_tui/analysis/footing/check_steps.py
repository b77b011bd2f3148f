"""The printed working of one footing: each check in its governing case."""

import math
from typing import assert_never

from geophi_tui.analysis.footing.assessment import Assessment, Check, Settlement, Working
from geophi_tui.analysis.footing.design import UNFACTORED
from geophi_tui.mechanics.bearing import equation_steps, layer_steps, load_steps
from geophi_tui.mechanics.bearing.capacity import LoadedLevel, record_safe_pressures
from geophi_tui.mechanics.bearing.eurocode import record_strength
from geophi_tui.mechanics.bearing.layers import Bed
from geophi_tui.mechanics.bearing.methods import METHODS
from geophi_tui.mechanics.bearing.problem import Problem
from geophi_tui.mechanics.bearing.stability import STABILISING_SHARE
from geophi_tui.mechanics.errors import CalculationError
from geophi_tui.mechanics.profile import Stratum
from geophi_tui.mechanics.settlement.sum_steps import record_settlement
from geophi_tui.mechanics.steps import Steps
from geophi_tui.mechanics.stiffness import STRIP_ASPECT


def steps_of(assessment: Assessment, most_kpa: float = math.inf) -> Steps:
    """Record every check or, with no load, the allowable pressure, which `most_kpa` may cap."""
    recorder = _Recorder(assessment)
    if not assessment.design.loaded:
        recorder.allowable_pressure(most_kpa)
    for check in assessment.checks.values():
        recorder.check(check)
    return recorder.steps


class _Recorder:
    def __init__(self, assessment: Assessment) -> None:
        self.assessment, self.design, self.steps = assessment, assessment.design, Steps()
        self.footing, self.problem = self.design.footing, assessment.problem
        self._founding = self.design.profile.below(self.problem.depth_m)[0]
        self._case: tuple[str, int] | None = None
        self._record_inputs()

    def _record_inputs(self) -> None:
        steps, footing, problem = self.steps, self.footing, self.problem
        steps.given("B", problem.width_m, "length", "diameter" if problem.shape == "circle" else "")
        steps.alias("width", "B")
        steps.record("L", "" if problem.length_m else "B", problem.length_m or 0.0, "length")
        steps.alias("length", "L")
        steps.given("D", problem.depth_m, "length", "")
        steps.given("e_0B", footing.eccentricity_b_m or 0.0, "length", "typed offset along B")
        steps.given("e_0L", footing.eccentricity_l_m or 0.0, "length", "typed offset along L")
        steps.given("h_H", footing.load_height_m or 0.0, "length", "height of the horizontal loads")
        steps.alias("h_B", "h_H")
        steps.record("h_L", "" if problem.shape == "strip" else "h_H", 0.0, "length")
        self.design.profile.record_values(steps)
        load_steps.record_actions(steps, self.design.cases(UNFACTORED))

    def _record_weight_and_uplift(self) -> None:
        steps, assessment = self.steps, self.assessment
        areas = {"strip": "width", "square": "width^2", "circle": "π*width^2/4"}
        formula = areas.get(self.problem.shape, "width*length")
        steps.record("A", formula, assessment.trial.plan_area, "area")
        weight = self.footing.footing_unit_weight_kn_m3 or 0.0
        steps.given("γ_f", weight, "unit weight", "footing and fill")
        steps.record("W", "γ_f*D*A", assessment.own_weight, "force", "own weight")
        steps.record("U", "γ_w*(D - D_w)*A", assessment.uplift, "force", "uplift")

    def _record_case(self, check: Check) -> None:
        """Record the loads of a check's case and the base that they leave, unless that is done."""
        if self._case == (check.combination, check.index):
            return
        steps, design = self.steps, self.design
        steps.begin(f"Loads and base, {check.combination or 'unfactored'}: {check.case}")
        if self._case is None:
            self._record_weight_and_uplift()
        self._case = (check.combination, check.index)
        cases, factors = design.cases(check.combination), design.partial_factors[check.combination]
        load_steps.record_case(steps, cases, check.index, factors, check.loads)
        problem = self.assessment.problem_of(check, next(iter(design.problems)))
        try:
            equation_steps.record_base(steps, problem)
        except CalculationError:
            # The load is off the base, and the figures that show it are all there is to print.
            steps.conclude("e" if check.loads.effective > 0 else "V'")

    def _record_soil(self, soil: Problem, stratum: Stratum, combination: str) -> None:
        """Record a soil's values. `soil` has its strength before any partial factor."""
        steps, number = self.steps, self.design.profile.number_of(stratum)
        source = stratum.name if self.design.layers or self.design.soil_name else ""
        record_strength(steps, soil, self.design.partial_factors[combination], source)
        steps.alias("γ", f"γ_{number}")
        steps.alias("γ_sat", f"γ_sat{number}")
        if soil.void_ratio is not None:
            steps.given("e_0", soil.void_ratio, "number", "void ratio")

    def check(self, check: Check) -> None:
        if check.name != "flotation":
            self._record_case(check)
        if check.name == "bearing":
            self._bearing(check)
        elif check.unresisted and check.name != "flotation":
            remark = "It FAILS outright: nothing resists, or the load is off the base."
            self.steps.begin(check.name.capitalize(), remark=remark)
        elif check.name == "sliding":
            self._sliding(check)
        elif check.name == "overturning":
            self._overturning(check)
        elif check.name == "flotation":
            self._flotation(check)
        elif check.name == "settlement":
            self._settlement(check)
        else:
            assert_never(check.name)

    def _conclude(self, check: Check, effect: str, resistance: str) -> None:
        if check.unresisted:
            self.steps.conclude(effect, resistance)
            self.steps.begin(f"{check.name.capitalize()} FAILS", remark="Next to nothing resists.")
            return
        verdict = f"{check.name} {'FAILS' if check.fails else 'passes'}"
        formula, used = f"100*{effect}/{resistance}", 100 * check.utilisation
        self.steps.record("Used", formula, used, "percentage", verdict)
        self.steps.conclude("Used")

    def _ultimate(self, working: Working, combination: str) -> None:
        """Record whichever mechanism governs, as far as q_net and q_ult."""
        steps, design, problem = self.steps, self.design, working.problem
        assert working.capacity
        term = working.term.replace("_", " ")
        title = f"Bearing, {term}" if len(design.problems) > 1 else "Bearing"
        steps.begin(", ".join(filter(None, (title, combination))), METHODS[problem.method].source)
        worst = working.governing_mechanism
        overburden = design.profile.record_stress(steps, "q", "D", effective=not problem.undrained)
        if worst is None or worst.kind == "founding":
            self._record_soil(design.problems[working.term], self._founding, combination)
            steps.alias("z", "D")
            layer_steps.record_equation(steps, problem, LoadedLevel(problem.depth_m, overburden))
            return
        soils = {bed.stratum: bed.soil for bed in design.beds(working.term, UNFACTORED)}

        def record_soil(bed: Bed) -> None:
            self._record_soil(soils[bed.stratum], bed.stratum, combination)

        beds = design.beds(working.term, combination)
        subsoil = layer_steps.Subsoil(beds, design.profile, record_soil)
        layer_steps.record_lower_layer(steps, problem, working.mechanisms, subsoil)
        gross = working.capacity.q_ult_gross_kpa
        steps.record("q_ult", "q_net + q", gross, "stress", "gross ultimate")

    def _bearing(self, check: Check) -> None:
        steps, working = self.steps, self.assessment.deciding
        if working.capacity is None:
            steps.begin("Bearing", remark=f"It FAILS, with no bearing capacity: {working.remark}.")
            return
        self._ultimate(working, check.combination)
        if check.combination != UNFACTORED:
            factor = self.design.partial_factors[check.combination].resistance
            steps.given("γ_R", factor, "number", "partial factor")
            steps.record("R", "q_ult*A'/γ_R", check.resistance, "force", "EN 1997-1, 6.5.2")
        else:
            record_safe_pressures(steps, working.problem, working.capacity)
        self._conclude(check, "V" if working.problem.undrained else "V'", "R")

    def _sliding(self, check: Check) -> None:
        steps, design = self.steps, self.design
        factors = design.partial_factors[check.combination]
        safety = "F_s" if check.combination == UNFACTORED else "γ_Rh"
        if check.combination != UNFACTORED:
            steps.begin(f"Sliding, {check.combination}", "EN 1997-1, 6.5.3")
            steps.given(safety, factors.sliding, "number", "partial factor")
        else:
            steps.begin("Sliding", "FHWA GEC 6")
            steps.given(safety, design.sliding_safety_factor, "number", "safety factor")
        if check.term == "short_term":
            cohesive = (soil for soil in design.problems.values() if not soil.phi_deg)
            weakest = min(cohesive, key=lambda soil: soil.strength[0])
            self._record_soil(weakest, self._founding, check.combination)
            steps.record("R", f"A'*c/{safety}", check.resistance, "force", "adhesion")
        else:
            self._record_base_friction()
            steps.given("γ_φ", factors.tan_phi, "number", "partial factor")
            divisor = safety if factors.tan_phi == 1 else f"(γ_φ*{safety})"
            steps.record("R", f"V'*tan(δ)/{divisor}", check.resistance, "force", "friction")
        self._conclude(check, "H", "R")

    def _record_base_friction(self) -> None:
        friction, typed = self.design.base_friction_deg, self.footing.base_friction_deg
        assert friction is not None
        if friction == typed:
            self.steps.given("δ", friction, "angle", "base friction")
            return
        self._record_soil(self.design.problems["long_term"], self._founding, UNFACTORED)
        self.steps.record("δ", "2/3*φ" if typed is None else "φ", friction, "angle")

    def _overturning(self, check: Check) -> None:
        problem, loads = self.problem, check.loads
        width, length = problem.width_m, problem.length_m or problem.width_m
        if problem.shape == "circle":
            offset, formula = "e", "0.3*width"
        elif loads.eccentricity_b / width >= loads.eccentricity_l / length:
            offset, formula = "e_B", "width/3"
        else:
            offset, formula = "e_L", "length/3"
        self.steps.begin("Overturning, unfactored", "the limit on eccentricity of EN 1997-1, 6.5.4")
        self.steps.record("e_max", formula, check.resistance, "length")
        self._conclude(check, offset, "e_max")

    def _flotation(self, check: Check) -> None:
        steps, cases = self.steps, self.design.cases(UNFACTORED)
        steps.begin(f"Flotation: {check.case}", "after EN 1997-1, 2.4.7.4")
        lifting, holding = ["U"] if self.assessment.uplift else [], ["V_G"]
        if self.assessment.own_weight:
            holding.append("W")
        if pull := self.design.permanent_uplift:
            steps.given("V_up", pull, "force", "the upward permanent actions")
            lifting.append("V_up")
            holding.append("V_up")
        for number, variable in enumerate(cases.variables, 1):
            share = cases.on_variables[check.index, number - 1]
            if share and variable.load.vertical < 0:
                steps.given(f"ψ_{number}", variable.psi0, "number", f"ψ0 of {variable.name}")
                lifting.append(f"abs(V_Q{number})" + ("" if share == 1 else f"*ψ_{number}"))
        steps.record("F_up", " + ".join(lifting), check.effect, "force", "upward")
        formula = f"{STABILISING_SHARE}*({' + '.join(holding)})"
        steps.record("R", formula, check.resistance, "force", "downward")
        self._conclude(check, "F_up", "R")

    def _sum_settlement(self, settlement: Settlement, pressure: float) -> None:
        """Record s, on the rectangle that stands for the base."""
        steps, model, shape = self.steps, settlement.model, self.problem.shape
        if shape == "strip":
            meaning = "a strip is taken as this long"
            steps.record("L'", f"{STRIP_ASPECT:.0f}*B'", model.length, "length", meaning)
        elif shape == "circle" and steps.step("B'") is steps.step("width"):
            steps.record("B'", "sqrt(A')", model.width, "length", "the square of its area")
            steps.alias("L'", "B'")
        typed = self.footing.layer_thickness_m
        meaning = f"the depth below the base that is summed, {'as typed' if typed else '5 B'}"
        if self.assessment.summed_to_m > model.depth + settlement.thickness + 1e-6:
            meaning += "; softer layers go on until Δσ is 5 % of the overburden"
        steps.given("H_sum", settlement.thickness, "length", meaning)
        steps.conclude("H_sum")
        record_settlement(steps, model, pressure)
        steps.given("s_limit", self.footing.settlement_limit_mm, "size", "")

    def _settlement(self, check: Check) -> None:
        steps, settlement = self.steps, self.assessment.settlement
        assert settlement
        pressure = settlement.pressure_kpa
        steps.begin("Settlement")
        self.design.profile.record_stress(steps, "σ'_0", "D", effective=True)
        formula = "V'/A' - σ'_0" if pressure > 0 else "max(V'/A' - σ'_0, 0)"
        steps.record("p", formula, pressure, "stress", "net pressure")
        steps.conclude("p")
        self._sum_settlement(settlement, pressure)
        self._conclude(check, "s", "s_limit")

    def allowable_pressure(self, most_kpa: float) -> None:
        steps, settlement, working = self.steps, self.assessment.settlement, self.assessment.working
        assert working.capacity
        steps.begin("The base")
        load_steps.record_fixed_loads(steps, self.problem)
        equation_steps.record_base(steps, self.problem)
        self._ultimate(working, UNFACTORED)
        record_safe_pressures(steps, self.problem, working.capacity)
        limits = {"q_ns": working.capacity.q_safe_net_kpa}
        if settlement and math.isfinite(pressure := settlement.limit_net_kpa):
            steps.begin("Settlement")
            meaning = "the net pressure, found by trial, that settles by the limit"
            limits["p"] = steps.given("p", pressure, "stress", meaning)
            self.design.profile.record_stress(steps, "σ'_0", "D", effective=True)
            self._sum_settlement(settlement, pressure)
            steps.conclude("s")
        if most_kpa < min(limits.values()):
            limits["q_max"] = steps.given("q_max", most_kpa, "stress", "the pressure limit")
        formula = f"min({', '.join(limits)})" if len(limits) > 1 else "q_ns"
        steps.record("q_a", formula, min(limits.values()), "stress", "allowable net pressure")
        steps.conclude("q_a")
