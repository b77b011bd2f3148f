"""The one exception that a calculation raises, and the codes that it can carry."""

from typing import Literal, NamedTuple

# fmt: off
CalculationCode = Literal[
    # Any input.
    "broken_link", "duplicate_id", "incomplete", "invalid_value", "missing_input", "source_error",
    # Readings and envelopes.
    "bad_pick", "bad_readings", "beyond_limit", "cyclic", "equal_stresses", "extension", "no_load",
    "no_ratio", "not_reached", "slope_too_steep", "strength_falls", "too_few", "too_scattered",
    # Footings.
    "below_hole", "eccentricity", "no_capacity", "no_strength", "no_width", "not_in_method",
    "sliding", "too_inclined", "too_many_cases", "two_loads", "two_strengths",
]
# fmt: on


class Needs(NamedTuple):
    """The keys of the inputs that would mend an error: all of them or, with `any_one`, just one."""

    keys: tuple[str, ...] = ()
    any_one: bool = False


NOTHING = Needs()


class CalculationError(ValueError):
    """The inputs have no result. `code` is stable for programs; the message is for people."""

    def __init__(self, code: CalculationCode, message: str, needs: Needs = NOTHING) -> None:
        super().__init__(message)
        self.code: CalculationCode = code
        self.needs = needs


def missing_input(what: str, *keys: str, any_one: bool = False) -> CalculationError:
    return CalculationError("missing_input", what, Needs(keys, any_one))
