"""Faults of measurement that would mislead, each with its fix. docs/warnings.md has the rules."""

import math
from dataclasses import replace

import numpy as np

from geophi_tui.analysis.shear.fixes import Fault, Fix
from geophi_tui.analysis.shear.readings.gauges import Gauge, gauges_of, length_on
from geophi_tui.mechanics import signals
from geophi_tui.project.readings import split_readings
from geophi_tui.project.records import ShearTest, Specimen

LOAD_OFFSET = 0.03
SLACK = 0.005
GREATEST_MOVEMENT = 0.5
USUAL_MOVEMENT = 0.3


def faults_of_gauges(specimen: Specimen, test: ShearTest) -> list[Fault]:
    """List the faults. One that spoils a whole column comes alone, as it would mimic the rest."""
    if (gauges := gauges_of(specimen, test)) is None:
        return []
    travel, load = gauges
    if not np.ptp(travel.values) or not np.ptp(load.values):
        return []
    length = length_on(travel, test)
    fault = (
        _counts_down(travel, load, test)
        or _goes_back(travel, load)
        or _too_large(travel, length, test)
    )
    return [fault] if fault else _faults_at_start(travel, load, length)


def _counts_down(travel: Gauge, load: Gauge, test: ShearTest) -> Fault | None:
    for gauge, name in ((travel, "movement"), (load, "load")):
        if not signals.counts_down(gauge.values):
            continue
        first, least = gauge.sign * gauge.values[0], gauge.sign * gauge.values.min()
        problem = f"the {name} runs backwards, from {gauge.text(first)} to {gauge.text(least)}"
        fix = gauge.zeroed_at(gauge.values[0])
        if gauge.sign > 0 and not test.apparatus.shears_either_way:
            fix = _with_signs_set(fix, gauge is load, gauge, test)
        return Fault("runs_backwards", problem, fix)
    return None


def _with_signs_set(fix: Fix, is_load: bool, gauge: Gauge, test: ShearTest) -> Fix:
    """Set the signs too: the zeroed column is negative, but is not extension or swelling."""
    if is_load or test.compression_sign == "positive":
        words = f"{fix.words}, and Compression sign to negative"
        fix = replace(fix, words=words, test_values={"compression_sign": "negative"})
    if gauge.columns.has_volume and not is_load and test.contraction_sign == "auto":
        words = f"{fix.words}, and Contraction sign to positive"
        fix = replace(
            fix, words=words, test_values=fix.test_values | {"contraction_sign": "positive"}
        )
    return fix


def _goes_back(travel: Gauge, load: Gauge) -> Fault | None:
    """Find a dial that was reset, went round or was misread while the load stayed on."""
    x = travel.values
    drops = signals.drops_under_load(x, load.values)
    if not drops:
        index = signals.retreat_under_load(x, load.values)
        if index is None:
            return None
        problem = f"the movement runs backwards under load by reading {travel.number(index)}"
        return Fault("runs_backwards", f"{problem}; check the gauge, and delete what it misread")
    if len(drops) > 20:
        return Fault("runs_backwards", f"the movement goes back {len(drops)} times; check it")
    shifts, steps = np.zeros(len(x)), []
    usual_step = float(np.median(np.abs(np.diff(x))))
    for index in drops:
        if (stray := signals.stray_beside(x, index)) is not None:
            shift = (x[stray - 1] + x[stray + 1]) / 2 - x[stray]
            shifts[stray] += shift
            where = f"reading {travel.number(stray)}"
        else:
            shift = x[index - 1] - x[index] + usual_step
            shifts[index:] += shift
            where = f"readings {travel.number(index)} onward"
        steps.append(f"{travel.text(travel.sign * shift)} to {where}")
    problem = f"the movement goes back at reading {travel.number(drops[0])} while the load stays on"
    return Fault("runs_backwards", problem, travel.shifted(shifts, f"add {', '.join(steps)}"))


def _too_large(travel: Gauge, length: float | None, test: ShearTest) -> Fault | None:
    x = travel.values
    if length is None or x.max() <= GREATEST_MOVEMENT * length:
        return None
    share, size = 100 * x.max() / length, test.apparatus.span_words
    problem = f"the movement reaches {travel.text(x.max())}, {share:.0f} % of {size}"
    if x.max() - x[0] <= GREATEST_MOVEMENT * length:
        return Fault("movement_too_large", problem, travel.zeroed_at(x[0]))
    scale = 10.0 ** math.floor(math.log10(USUAL_MOVEMENT * length / (x.max() - x[0])))
    if fix := _rescaled(travel, scale, test):
        return Fault("movement_too_large", problem, fix, "if the size is right, ")
    return Fault("movement_too_large", f"{problem}; check the size and the column's unit")


def _rescaled(travel: Gauge, scale: float, test: ShearTest) -> Fix | None:
    """Return the fix that reads the movement as dial divisions, the likeliest mistake of units."""
    if travel.key == "dial_div" and test.dial_mm_per_div:
        constant = float(f"{test.dial_mm_per_div * scale:.6g}")
        words = f"set the dial constant to {constant:g} mm"
        return Fix(words, test_values={"dial_mm_per_div": constant})
    readings = split_readings(travel.specimen.readings)
    dial_in_use = "dial_div" in readings.keys or test.dial_mm_per_div not in (None, scale)
    if travel.key != "displacement_mm" or dial_in_use or travel.specimen.zero_displacement_mm:
        return None
    keys = tuple("dial_div" if key == travel.key else key for key in readings.keys)
    words = f"read the column as divisions of {scale:g} mm"
    return Fix(words, {"readings": replace(readings, keys=keys).text}, {"dial_mm_per_div": scale})


def _faults_at_start(travel: Gauge, load: Gauge, length: float | None) -> list[Fault]:
    x, y = travel.values, load.values
    limit = SLACK * length if length else 0.03 * float(np.ptp(x))
    noise = signals.noise_near(y, 0)
    least = max(LOAD_OFFSET * float(y.max()), 4 * noise)
    starts_late = x[0] > limit and (x[0] > 0.15 * x.max() or x[0] > 3 * (x[1] - x[0]))
    offset = float(y[0]) if starts_late else signals.load_at_rest(x, y)
    faults = []
    if abs(offset) > least:
        problem = f"the load starts at {load.text(load.sign * offset)}, not zero"
        may_be_real = starts_late or load.key in ("deviator_kpa", "sigma1_kpa")
        proviso = "unless the specimen really carried that, " if may_be_real else ""
        faults.append(Fault("not_zeroed", problem, load.zeroed_at(offset), proviso))
    # Readings that begin under load, a step after zero, show nothing of how the load began.
    start = signals.start_of_loading(x, y) if abs(y[0] - offset) <= least else 0.0
    if start - x[0] > limit and abs(start) > limit:
        problem = f"it moves {travel.text(start - x[0])} before it takes load"
        faults.append(Fault("slack", problem, travel.zeroed_at(start)))
    elif abs(start) > limit and abs(x[0]) > limit:
        problem = f"the movement starts at {travel.text(travel.sign * x[0])}, not zero"
        faults.append(Fault("not_zeroed", problem, travel.zeroed_at(x[0])))
    return faults
