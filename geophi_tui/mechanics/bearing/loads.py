"""Actions on a footing, the cases that they combine into, and the loads on the base in each."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Generic, NamedTuple

import numpy as np

from geophi_tui.mechanics.arrays import Array, V, Values
from geophi_tui.mechanics.bearing.eurocode import PartialFactors
from geophi_tui.mechanics.errors import CalculationError

MOST_CASES = 100_000


class Load(NamedTuple):
    """Forces in kN and moments in kNm. Downward is positive; `moment_b` moves the load along B."""

    vertical: float = 0.0
    horizontal_b: float = 0.0
    horizontal_l: float = 0.0
    moment_b: float = 0.0
    moment_l: float = 0.0


class Variable(NamedTuple):
    """An action that may be absent. Those of one `group` never act together."""

    name: str
    load: Load
    group: str = ""
    psi0: float = 1.0


@dataclass(frozen=True)
class Cases:
    """A row for each case: the factor on the permanent actions, and on each variable one."""

    permanent: Load
    variables: Sequence[Variable]
    on_permanent: Array
    on_variables: Array

    def __len__(self) -> int:
        return len(self.on_permanent)

    def name(self, index: int) -> str:
        names = ("permanent", *(variable.name for variable in self.variables))
        factors = (self.on_permanent[index], *self.on_variables[index])
        return " + ".join(
            name if factor == 1 else f"{factor:.4g} × {name}"
            for name, factor in zip(names, factors, strict=True)
            if factor
        )

    def loads(self) -> Array:
        """Sum the factored actions. There is a row for each case, in the order of a `Load`."""
        variables: Array = np.array([variable.load for variable in self.variables]).reshape(-1, 5)
        return np.outer(self.on_permanent, self.permanent) + self.on_variables @ variables


def shares_of(variables: Sequence[Variable]) -> Array:
    """Return a row for each way that the actions can combine: 0 absent, 1 leading, or else ψ0."""
    groups: dict[str | int, list[int]] = {}
    for index, variable in enumerate(variables):
        groups.setdefault(variable.group.strip().casefold() or index, []).append(index)
    leaders = 1 + sum(variable.psi0 < 1 for variable in variables) / 2
    if math.prod(len(members) + 1 for members in groups.values()) * leaders > MOST_CASES:
        raise CalculationError(
            "too_many_cases",
            f"the variable actions make over {MOST_CASES:,} cases; give one group to those that "
            "never act together, and add up those that always do",
        )

    def rows() -> Iterator[tuple[float, ...]]:
        yield (0.0,) * len(variables)
        for chosen in product(*([None, *members] for members in groups.values())):
            accompanying = [v.psi0 if i in chosen else 0.0 for i, v in enumerate(variables)]
            for leader in chosen:
                if leader is not None:
                    yield (*accompanying[:leader], 1.0, *accompanying[leader + 1 :])

    return np.array(list(dict.fromkeys(rows())))


def cases_of(
    permanent: Load, variables: Sequence[Variable], shares: Array, factors: PartialFactors
) -> Cases:
    """Pair each row of `shares` with the permanent actions factored, and unfactored."""
    on_permanent = list(dict.fromkeys((factors.permanent, 1.0)))
    on_variables = np.tile(factors.variable * shares, (len(on_permanent), 1))
    return Cases(permanent, variables, np.repeat(on_permanent, len(shares)), on_variables)


class BaseLoads(NamedTuple, Generic[V]):
    """What reaches the base, as magnitudes. `effective` is V' = V - U; `total` is V."""

    total: V
    effective: V
    horizontal_b: V
    horizontal_l: V
    moment_b: V
    moment_l: V
    eccentricity_b: V
    eccentricity_l: V

    @property
    def horizontal(self) -> Values:
        return np.hypot(self.horizontal_b, self.horizontal_l)


def on_the_base(
    cases: Cases, weight: Array, uplift: Array, arms: tuple[float, float], offset: Sequence[float]
) -> BaseLoads[Array]:
    """Return the loads in each case, with M = M + H × arm and e = |M| / V' + offset on each side.

    The footing's weight and the water's uplift are permanent, and are factored with the rest.
    Where nothing presses the base down, any moment puts the load infinitely far out.
    """
    vertical, h_b, h_l, m_b, m_l = cases.loads().T
    total = vertical + cases.on_permanent * weight
    effective = total - cases.on_permanent * uplift
    moment_b = np.abs(m_b + h_b * arms[0])
    moment_l = np.abs(m_l + h_l * arms[1])
    pressing = np.maximum(effective, 1e-12)
    e_b, e_l = moment_b / pressing + offset[0], moment_l / pressing + offset[1]
    return BaseLoads(total, effective, np.abs(h_b), np.abs(h_l), moment_b, moment_l, e_b, e_l)
