"""What a bearing capacity method is, and what its factors may depend on."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from geophi_tui.mechanics.arrays import Values
from geophi_tui.mechanics.bearing.problem import Base, Shape
from geophi_tui.mechanics.steps import Steps

TINY = 1e-100
"""Added to tan φ, this takes every 0/0 at φ = 0 to its limit and changes no other value."""


class Triple(NamedTuple):
    """One value for each term: cohesion, overburden and self-weight."""

    c: Values
    q: Values
    gamma: Values


ONES = Triple(1.0, 1.0, 1.0)


class Friction:
    """A friction angle and its functions. `tangent` is exact, and `tan` is never 0."""

    def __init__(self, tangent: Values, degrees: Values | None = None) -> None:
        self.tangent = tangent
        self._degrees = degrees
        self.tan = tangent + TINY
        self.secant = np.sqrt(1 + tangent * tangent)
        self.root_kp = tangent + self.secant

    @cached_property
    def degrees(self) -> Values:
        return np.degrees(np.arctan(self.tangent)) if self._degrees is None else self._degrees

    @cached_property
    def sin(self) -> Values:
        return self.tan / self.secant

    @cached_property
    def nq_less_one(self) -> Values:
        """exp(pi tan phi) Kp - 1, written so that no digits cancel at a small phi."""
        return (np.expm1(np.pi * self.tan) * self.root_kp + 2 * self.tan) * self.root_kp

    @cached_property
    def nq(self) -> Values:
        return self.nq_less_one + 1

    @cached_property
    def nc(self) -> Values:
        return self.nq_less_one / self.tan


@dataclass(frozen=True)
class Situation:
    """What the shape, depth and inclination factors depend on. `c` is su when undrained.

    The symbols that `steps` already has are B, D, B', A', r, c, φ, V', H and the three N.
    """

    shape: Shape
    base: Base
    phi: Friction
    c: Values
    undrained: bool
    depth_ratio: Values
    vertical: Values
    horizontal: Values
    steps: Steps

    @property
    def most_horizontal(self) -> Values:
        """The horizontal load at which the inclination factors run out."""
        adhesion = self.base.area * self.c
        return adhesion if self.undrained else self.vertical + adhesion / self.phi.tan


@dataclass(frozen=True)
class Method:
    """A bearing capacity method. A factor that is None is one that the method does not have.

    `shape` is given the inclination factors too. `local_tan_ratio` reduces tan φ in local shear.
    A method that `interpolates` can lie between general and local shear. One that is
    `written_net` gives the net pressure, with Nq - 1 and a factor W' for water.
    """

    name: str
    source: str
    bearing: Callable[[Friction, Steps], Triple]
    shape: Callable[[Situation, Triple], Triple]
    depth: Callable[[Situation], Triple] | None = None
    inclination: Callable[[Situation], Triple] | None = None
    local_tan_ratio: float | None = None
    written_net: bool = False
    interpolates: bool = False
    additive_undrained: bool = False
    needs_load_angle: bool = False
