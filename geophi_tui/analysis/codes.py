"""Every code of an error, a warning or a note, listed under its level.

mypy refuses a code that is not here, or one that is raised at a level it does not have. Programs
read these codes from the JSON, so a released one keeps its name.
"""

from typing import Literal, get_args

from geophi_tui.mechanics.errors import CalculationCode

Level = Literal["note", "warning"]

# fmt: off
ErrorCode = CalculationCode | Literal["layer_gap", "layers_out_of_order", "two_sources"]

ImportCode = Literal[
    "anisotropic", "blank_cell", "cell_as_effective", "column_guessed", "columns_disagree",
    "no_area_correction", "normal_differs", "pore_swapped_in_file", "pressures_disagree",
    "readings_left_out", "readings_warned", "remark_in_file", "row_missing", "tests_pooled",
    "title_unread", "type_guessed", "unit_guessed",
    # Boreholes.
    "column_unused", "depth_guessed",
    # Footings.
    "cases_missing", "maybe_factored", "repeated_support", "seismic", "wind_one_way",
]
"""What an import could not be sure of. Each is kept on its record, and is a warning."""

_PlaneWarning = Literal["phi_above_plane", "plane_hits_platens", "plane_too_flat"]
PLANE_WARNINGS: tuple[str, ...] = get_args(_PlaneWarning)

_AlwaysWarning = _PlaneWarning | Literal[
    # Specimens and their readings.
    "back_above_cell", "effective_stress_not_positive", "inconsistent", "movement_too_large",
    "no_back", "no_membrane", "no_pore", "not_drained", "not_zeroed", "past_limit", "pore_low",
    "pore_swapped", "repeated_specimen", "residual_above_peak", "runs_backwards", "single_pore",
    "slack", "small_specimen", "small_strain", "small_stress",
    # Soils and boreholes.
    "su_scatter", "typed_above_tests",
    # A footing's failed checks.
    "floats", "overloaded", "overturns", "settles_too_much", "slides",
    # A footing's loads and factors.
    "adhesion_only", "base_friction_high", "fixed_eccentricity", "floats_if_factored", "low_safety",
    "no_safe_net", "outside_kern", "slides_if_apart", "unfactored",
    # A footing's ground.
    "high_pressure", "light_soil", "mean_strength", "poor_founding", "void_in_hole",
    "void_ratio_rule",
    # Correlations.
    "curve_falls", "extrapolated", "outlier",
]

_WarningOrNote = Literal[
    # Specimens and their readings.
    "left_out", "no_peak", "sign", "spike", "squat_specimen", "unused_input",
    # Envelopes.
    "c_assumed_zero", "differs_from_reported", "negative_c", "not_flat", "phi_high", "poor_fit",
    "poorly_determined", "refit_through_origin",
    # Soils and boreholes.
    "not_pooled", "outside_layers", "term_not_checked",
    # Correlations.
    "influential", "turning_point",
]

DoubtCode = Literal[
    "cohesion_extrapolated", "correlated", "estimated", "fails_on_nearby", "few_samples",
    "layer_unchecked", "mean_n", "no_test_nearby", "no_water_level", "not_shallow",
    "other_strengths", "outside_tested_range", "overruled", "remoulded", "reported_strength",
    "settlement_cut_short", "settlement_left_out", "source_warns", "spt_above_log", "su_alone",
    "too_stiff", "water_struck", "weaker_in_log", "weaker_nearby", "weaker_no_depth",
]
"""A footing's doubts. Each is a warning if it would change the verdict, and otherwise a note."""

_AlwaysNote = Literal[
    # How an import read its file.
    "assumed",
    # Specimens, readings and failure planes.
    "brittle", "isotropic", "no_volume", "residual_falling", "strain_limit", "total_phi",
    "two_planes",
    # Soils and boreholes.
    "energy_assumed", "excluded_specimens", "remoulded_left_out",
    # Footings.
    "borrowed_weight", "no_cohesion", "no_saturated_weight", "preconsolidation_low", "second_hand",
    "thin_seam",
]
# fmt: on

# A calculation that fails for a lesser part of a result, such as a total envelope, is no error.
EitherCode = _WarningOrNote | DoubtCode | CalculationCode
WarningCode = _AlwaysWarning | ImportCode | EitherCode
NoteCode = _AlwaysNote | EitherCode
Code = ErrorCode | WarningCode | NoteCode
