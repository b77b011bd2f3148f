"""A footing as a calculation sheet. It is in kN, m and kPa, so that its sums can be followed."""

import math
from collections.abc import Iterator

from geophi_tui.analysis.footing.assessment import Assessment, Check, Working
from geophi_tui.analysis.footing.result import FootingResult
from geophi_tui.mechanics.bearing.capacity import BearingCapacity
from geophi_tui.mechanics.bearing.factors import METHODS
from geophi_tui.mechanics.settlement import SettlementModel
from geophi_tui.report.accounts.footing import checks as footing_checks
from geophi_tui.report.accounts.footing import layers as footing_layers
from geophi_tui.report.accounts.footing.account import factor_table
from geophi_tui.report.accounts.footing.verdicts import TERMS, usage
from geophi_tui.report.blocks import Block, Equation, Heading, Text
from geophi_tui.report.documents.formulas import (
    FACTORS,
    figure,
    gives,
    in_numbers,
    in_symbols,
    symbol,
)
from geophi_tui.text.display import Display

_TERMS = ("c", "q", "gamma")


class _Sheet:
    """Each line gives a name its value, for the lines after it."""

    def __init__(self, **values: float) -> None:
        self.values = values

    def line(
        self, name: str, value: float, unit: str, *formulas: str, source: str = ""
    ) -> Equation:
        formula = next((each for each in formulas if gives(each, self.values, value)), "")
        sides = (in_symbols(formula), in_numbers(formula, self.values)) if formula else ("", "")
        self.values[name] = value
        return Equation(
            symbol(name), *sides, f"{figure(value)} {unit}".strip().replace(" °", "°"), source
        )


def _base(sheet: _Sheet, working: Working, capacity: BearingCapacity) -> Iterator[Block]:
    problem, width, length = (
        working.problem,
        capacity.effective_width_m,
        capacity.effective_length_m,
    )
    strip, source = problem.shape == "strip", "Effective base"
    sheet.values |= {
        "B": problem.width_m,
        "L": problem.length_m or problem.width_m,
        "D": problem.depth_m,
    }
    sheet.values |= {"e_B": problem.eccentricity_b_m, "e_L": problem.eccentricity_l_m}
    sides = ("B", "B - 2*e_B", "L", "L - 2*e_L")
    yield sheet.line("Bp", width, "m", *sides, source=source)
    if length:
        yield sheet.line("Lp", length, "m", *sides[2:], *sides[:2])
    yield sheet.line(
        "Ap", capacity.effective_area_m2, "m²/m" if strip else "m²", "Bp*Lp", "pi*B**2/4", "Bp"
    )
    yield sheet.line("r", width / length if length else float(not strip), "", "Bp/Lp")
    sheet.values["gamma"] = problem.unit_weight_kn_m3
    kind = "Total" if problem.undrained else "Effective"
    yield sheet.line("q", capacity.overburden_kpa, "kPa", "gamma*D", source=f"{kind} overburden")
    if capacity.terms_kpa["gamma"] and capacity.unit_weight_kn_m3 != problem.unit_weight_kn_m3:
        yield sheet.line(
            "gamma", capacity.unit_weight_kn_m3, "kN/m³", source="Below the base, with water"
        )
    sheet.values |= {
        "gamma": capacity.unit_weight_kn_m3,
        "B": min(sheet.values["B"], sheet.values["L"]),
    }


def _helpers(sheet: _Sheet, working: Working) -> dict[str, tuple[float, str, str]]:
    """What the factors' formulas may call on: its value, unit and formula."""
    problem, v = working.problem, sheet.values
    along = (
        problem.horizontal_l_kn
        if v["Bp"] == problem.width_m - 2 * problem.eccentricity_b_m
        else problem.horizontal_b_kn
    )
    tangent, ratio = math.tan(math.radians(v["phi"])), v["D"] / v["B"]
    found = {
        "K_p": (math.tan(math.radians(45 + v["phi"] / 2)) ** 2, "", "tan(45 + phi/2)**2"),
        "k": (ratio if ratio <= 1 else math.atan(ratio), "", "D/B"),
    }
    if v["H"] and v["V"]:
        share = (along / v["H"]) ** 2
        found["alpha"] = (math.degrees(math.atan2(v["H"], v["V"])), "° from the vertical", "")
        found["m"] = (
            ((1 + 2 * v["r"]) * share + (2 + v["r"]) * (1 - share)) / (1 + v["r"]),
            "",
            "(2 + r)/(1 + r)",
        )
        if tangent:
            found["X"] = (
                v["H"] / (v["V"] + v["Ap"] * v["c"] / tangent),
                "",
                "H/(V + Ap*c/tan(phi))",
            )
    return found


def _factors(sheet: _Sheet, working: Working, capacity: BearingCapacity) -> Iterator[Block]:
    method, helpers = working.problem.method, _helpers(sheet, working)
    used = [term for term in _TERMS if capacity.terms_kpa[term]]
    factors = {
        f"{kind}_{term}": capacity.factors[kind + term]
        for kind in "Nisd"
        for term in ("q", "c", "gamma")
    }
    sheet.values |= factors | {name: helper[0] for name, helper in helpers.items()}
    source = METHODS[method].source
    for name, value in factors.items():
        needed = name.partition("_")[2] in used or (name == "N_q" and sheet.values["phi"])
        if needed and (value != 1 or name[0] == "N"):
            formulas = [f for f in FACTORS[method].get(name, ()) if gives(f, sheet.values, value)][
                :1
            ]
            for helper in [
                h
                for h in helpers
                if any(
                    h
                    in f.replace("(", " ")
                    .replace(")", " ")
                    .replace("*", " ")
                    .replace("/", " ")
                    .split()
                    for f in formulas
                )
            ]:
                yield sheet.line(
                    helper,
                    helpers[helper][0],
                    helpers[helper][1],
                    *filter(None, helpers.pop(helper)[2:]),
                )
            yield sheet.line(
                name,
                value,
                "",
                *formulas,
                source=source if formulas else source or "As the method gives",
            )
            source = ""
    sheet.values["Wp"] = capacity.factors.get("W", 1.0)
    written_net = METHODS[method].written_net
    loads = {
        "c": "c*N_c",
        "q": "q*(N_q - 1)" if written_net else "q*N_q",
        "gamma": "0.5*gamma*Bp*N_gamma" + "*Wp" * written_net,
    }
    parts = [
        "*".join([loads[t], *(f"{k}_{t}" for k in "sdi" if factors[f"{k}_{t}"] != 1)]) for t in used
    ]
    total = " + ".join(parts) + " + q" * written_net
    added = " + ".join(["c*N_c*(s_c + d_c + i_c - 2)", *parts[1:]])
    own = working.mechanisms[0].net_kpa if working.mechanisms else capacity.q_ult_net_kpa
    yield sheet.line(
        "q_ult",
        own + capacity.overburden_kpa,
        "kPa",
        total,
        added,
        source="Ultimate gross pressure",
    )


def _strength(
    sheet: _Sheet, here: Assessment, working: Working, combination: str
) -> Iterator[Block]:
    given, problem = here.design.problems[working.term], working.problem
    factors = here.design.partial_factors[combination]
    c, phi = (problem.su_kpa, 0.0) if problem.undrained else (problem.c_kpa or 0.0, problem.phi_deg)
    sheet.values |= {
        "c_k": given.su_kpa or given.c_kpa or 0.0,
        "gamma_M": factors.cohesion if phi else factors.undrained,
    }
    yield sheet.line(
        "c",
        c,
        "kPa",
        *["c_k/gamma_M"] * bool(combination and c),
        source="su" if problem.undrained else "Effective",
    )
    source = (
        f"tan φ = tan {figure(given.phi_deg)}° / {factors.tan_phi:g}" if combination and phi else ""
    )
    yield sheet.line("phi", phi, "°", source=source)


def _bearing(result: FootingResult, here: Assessment, display: Display) -> Iterator[Block]:
    working, check = here.deciding, here.checks.get("bearing")
    combination, problem, capacity = (
        check.combination if check else "",
        working.problem,
        working.capacity,
    )
    term = "" if working.term in result.unchecked else TERMS[working.term]
    yield Heading(", ".join(filter(None, ("Bearing", term, combination))))
    if capacity is None:
        yield Text(f"No bearing capacity: {working.remark}.")
        return
    sheet = _Sheet(
        V=problem.vertical_kn or 0.0, H=math.hypot(problem.horizontal_b_kn, problem.horizontal_l_kn)
    )
    yield from _strength(sheet, here, working, combination)
    yield from _base(sheet, working, capacity)
    if capacity.general_share == 1:
        yield from _factors(sheet, working, capacity)
    else:
        yield Text(
            f"In {footing_checks.shear_mode(capacity)}, after {METHODS[problem.method].source}:"
        )
        yield factor_table(capacity, Display())
    if len(working.mechanisms) > 1:
        yield from footing_layers.mechanisms(result, here, Display())
    if len(working.mechanisms) > 1 or capacity.general_share != 1:
        yield sheet.line(
            "q_ult",
            capacity.q_ult_gross_kpa,
            "kPa",
            source="Ultimate gross: that net, plus q" if working.mechanisms else "Ultimate gross",
        )
    force = "kN/m" if problem.shape == "strip" else "kN"
    if combination and check:
        sheet.values["gamma_R"] = here.design.partial_factors[combination].resistance
        yield sheet.line(
            "R", check.resistance, force, "q_ult*Ap/gamma_R", source="EN 1997-1, 6.5.2"
        )
    else:
        sheet.values["F"] = problem.safety_factor
        yield sheet.line(
            "q_safe",
            capacity.q_safe_gross_kpa,
            "kPa",
            "(q_ult - q)/F + q",
            "q_ult/F",
            source=f"Safe gross; F on {problem.safety_on}",
        )
        yield sheet.line("R", capacity.safe_load_kn, force, "q_safe*Ap", source="Safe load")
    if check:
        yield _used(check, "V", "R")


def _used(check: Check, effect: str, resistance: str) -> Equation:
    numbers = f"{figure(check.effect)} / {figure(check.resistance)}" * (not check.unresisted)
    return Equation(
        "Used",
        f"{effect} / {resistance}",
        numbers,
        usage(check),
        "FAILS" if check.fails else "passes",
    )


def _stability(here: Assessment, check: Check) -> Iterator[Block]:
    design, loads = here.design, check.loads
    factors, force = (
        design.partial_factors[check.combination],
        "kN/m" if design.problem.shape == "strip" else "kN",
    )
    sheet = _Sheet(B=here.width, L=design.problem.length_m or here.width, Vp=loads.effective)
    if check.name == "sliding":
        sheet.values |= {
            "F": factors.sliding if check.combination else design.sliding_safety_factor,
            "delta": design.base_friction_deg or 0,
            "gamma_phi": factors.tan_phi,
        }
        source = "Friction on the base"
        if check.term == "short_term":
            problem, capacity, _ = here.trial.solved(check.term, check.combination)
            sheet.values |= {
                "s_u": problem.su_kpa or problem.c_kpa,
                "Ap": float(capacity.effective_area_m2[check.index]),
            }
            source = "Adhesion on the base"
        yield sheet.line(
            "R",
            check.resistance,
            force,
            "Ap*s_u/F",
            "Vp*tan(delta)/F",
            "Vp*tan(delta)/(gamma_phi*F)",
            source=source,
        )
        yield _used(check, "H", "R")
    elif check.name == "overturning" and not check.unresisted:
        sheet.values |= {"M_B": loads.moment_b, "M_L": loads.moment_l}
        yield sheet.line("e", check.effect, "m", "M_B/Vp", "M_L/Vp")
        yield sheet.line(
            "e_max", check.resistance, "m", "B/3", "L/3", "0.3*B", source="EN 1997-1, 6.5.4"
        )
        yield _used(check, "e", "e_{max}")
    elif check.name == "flotation":
        sheet.values["G"] = check.resistance / 0.9
        yield sheet.line("R", check.resistance, force, "0.9*G", source="EN 1997-1, 2.4.7.4")
        yield _used(check, "U", "R")


def _settlement(result: FootingResult, here: Assessment, display: Display) -> Iterator[Block]:
    if (settles := here.settlement) is None:
        return
    yield Heading("Settlement")
    model, elastic, pressure = settles.model, here.design.elasticity, settles.pressure_kpa
    if isinstance(model, SettlementModel) and elastic and not model.clay:
        sheet = _Sheet(
            p=pressure,
            Bp=settles.width,
            nu=elastic.poisson,
            E=elastic.modulus,
            F_1=float(model.f1),
            F_2=float(model.f2),
        )
        yield sheet.line(
            "p", pressure, "kPa", source=f"Net pressure, on a layer {settles.thickness:.2f} m thick"
        )
        yield sheet.line(
            "I",
            float(model.f1 + model.f2 * (1 - 2 * elastic.poisson) / (1 - elastic.poisson)),
            "",
            "F_1 + F_2*(1 - 2*nu)/(1 - nu)",
            source="Steinbrenner",
        )
        formula = "2*p*Bp*(1 - nu**2)*I/E*1000"
        yield sheet.line(
            "s",
            settles.total_mm,
            "mm",
            formula,
            f"0.93*{formula}",
            source="Rigid" if elastic.rigid else "Flexible",
        )
    else:
        if isinstance(model, SettlementModel):
            logs = "Σ h/(1 + e_{0}) [C_{s} log(σ_{p}/σ_{0}) + C_{c} log(σ_{f}/σ_{p})]"
            yield Equation(
                "s_{c}",
                logs,
                "",
                f"{figure(1000 * model.sublayers(pressure).sum())} mm",
                "Sublayers below",
            )
        yield from footing_checks.settlement(result, here, display)
    if check := here.checks.get("settlement"):
        yield _used(check, "s", "s_{limit}")


def calculation(result: FootingResult, display: Display) -> Iterator[Block]:
    if (here := result.assessment) is None:
        return
    if result.record.loaded:
        yield Heading("Checks, each in its worst case")
        yield from footing_checks.checks(result, here, display)
    yield from _bearing(result, here, display)
    for name in ("sliding", "overturning", "flotation"):
        if (check := here.checks.get(name)) and (lines := list(_stability(here, check))):
            yield Heading(", ".join(filter(None, (name.capitalize(), check.combination))))
            yield from lines
    yield from _settlement(result, here, display)
