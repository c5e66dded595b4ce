"""A pile as a beam on a subgrade whose stiffness grows with depth: y⁗ + z̄·y = 0.

This computes what the norms print as tables of A0, B0, C0 and of A1 … D4.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import factorial
from typing import Literal

import numpy as np
from numpy.polynomial import polynomial

from rostverk.core.arrays import Floats, Number

Tip = Literal["free", "on_rock", "socketed"]

LONGEST = 4.0
"""The reduced length past which a pile behaves as an endless one."""
_TERMS = 45
# Which derivatives of y vanish at the tip.
_TIP_CONDITIONS = {"free": [2, 3], "on_rock": [0, 2], "socketed": [0, 1]}


def _series() -> Floats:
    """Power-series coefficients by (power, derivative, solution)."""
    series = np.zeros((_TERMS, 4, 4))
    for solution in range(4):
        series[solution, 0, solution] = 1 / factorial(solution)
    for k in range(_TERMS - 5):
        series[k + 5, 0] = -series[k, 0] / ((k + 5) * (k + 4) * (k + 3) * (k + 2))
    for order in range(1, 4):
        series[:-1, order] = polynomial.polyder(series[:, order - 1])
    return series


_SERIES = _series()


def influence(reduced_depth: Number) -> Floats:
    """Rows y, y′, y″, y‴ of the solutions A, B, C, D, so [0] is A1 … D1 and [2] is A3 … D3; then depth."""
    return np.asarray(polynomial.polyval(reduced_depth, _SERIES))


@lru_cache(maxsize=4096)
def _initial_values(reduced_length: float, tip: Tip) -> Floats:
    """y, y′, y″, y‴ at the surface (rows) under a unit reduced shear and a unit reduced moment (columns)."""
    at_tip = influence(min(reduced_length, LONGEST))[_TIP_CONDITIONS[tip]]
    loads = np.array([[0.0, 1.0], [1.0, 0.0]])
    return np.vstack([np.linalg.solve(at_tip[:, :2], -at_tip[:, 2:] @ loads), loads])


def flexibility_factors(reduced_length: float, tip: Tip = "free") -> tuple[float, float, float]:
    """A0, B0 and C0."""
    start = _initial_values(reduced_length, tip)
    return float(start[0, 0]), float(start[0, 1]), float(-start[1, 1])


@dataclass(frozen=True)
class HeadActions:
    """Load instances on one pile's head. A moment is positive when it leans the head the way a positive shear does."""

    shear: Floats
    """(instances, 2), along x and y."""
    moment: Floats
    """(instances, 2). With a fixed head it is zero, and the head's moment follows from the shear."""
    axial: Floats
    fixed: bool = False
    single_row: bool = False
    """The piles stand in one row, or alone, under an off-centre vertical load."""


@dataclass(frozen=True)
class Beam:
    rigidity: float
    """EI, kN·m²."""
    gradient: float
    """K, kN/m⁴."""
    width: float
    """The design width on which the soil reacts."""
    embedded: float
    free_length: float = 0.0
    tip: Tip = "free"

    @cached_property
    def alpha(self) -> float:
        return float((self.gradient * self.width / self.rigidity) ** 0.2)

    @property
    def reduced_length(self) -> float:
        return self.alpha * self.embedded

    @cached_property
    def surface_flexibility(self) -> Floats:
        """[[δHH, δHM], [δMH, δMM]]"""
        a0, b0, c0 = flexibility_factors(self.reduced_length, self.tip)
        alpha = self.alpha
        factors = np.array([[a0 / alpha**3, b0 / alpha**2], [b0 / alpha**2, c0 / alpha]])
        return np.asarray(factors / self.rigidity)

    @cached_property
    def head_flexibility(self) -> Floats:
        """The same at the head, above the free length."""
        l0 = self.free_length
        carry = np.array([[1.0, 0.0], [l0, 1.0]])
        cantilever = np.array([[l0**3 / 3, l0**2 / 2], [l0**2 / 2, l0]]) / self.rigidity
        return np.asarray(carry.T @ self.surface_flexibility @ carry + cantilever)

    def respond(self, actions: HeadActions) -> "Response":
        flexibility = self.head_flexibility
        moment = -actions.shear * flexibility[1, 0] / flexibility[1, 1] if actions.fixed else actions.moment
        return Response(self, actions.shear, moment)


@dataclass(frozen=True)
class Response:
    """A beam under head forces of shape (instances, 2). Results are magnitudes, by instance and then by depth."""

    beam: Beam
    shear: Floats
    moment: Floats

    @property
    def head_shear(self) -> Floats:
        return _size(self.shear)

    @property
    def head_moment(self) -> Floats:
        return _size(self.moment)

    @property
    def displacement(self) -> Floats:
        row = self.beam.head_flexibility[0]
        return _size(row[0] * self.shear + row[1] * self.moment)

    @property
    def rotation(self) -> Floats:
        row = self.beam.head_flexibility[1]
        return _size(row[0] * self.shear + row[1] * self.moment)

    @property
    def depths(self) -> Floats:
        """Below the surface, as far as the pile feels the load."""
        return np.linspace(0.0, min(self.beam.embedded, LONGEST / self.beam.alpha), 81)

    @property
    def max_moment(self) -> Floats:
        (a, b), shear, moment = self._unit(2, self.depths), self.shear, self._reduced_moment
        # The squared moment is a quadratic form, so one product finds the worst depth of every instance.
        form = np.column_stack([(u * v).sum(axis=1) for u, v in ((shear, shear), (shear, moment), (moment, moment))])
        worst = np.concatenate(
            [(part @ [a * a, 2 * a * b, b * b]).argmax(axis=1) for part in np.array_split(form, len(form) // 1000 + 1)]
        )
        greatest = _size(shear * a[worst, None] + moment * b[worst, None]) / self.beam.alpha
        return np.asarray(np.maximum(greatest, self.head_moment))

    def deflections(self, depths: Floats) -> Floats:
        return self._derivative(0, depths) / (self.beam.alpha**3 * self.beam.rigidity)

    def moments(self, depths: Floats) -> Floats:
        return self._derivative(2, depths) / self.beam.alpha

    def shears(self, depths: Floats) -> Floats:
        return self._derivative(3, depths)

    def pressures(self, depths: Floats) -> Floats:
        """On the soil, kPa."""
        return self.beam.gradient * depths * self.deflections(depths)

    def _derivative(self, order: int, depths: Floats) -> Floats:
        unit = self._unit(order, depths)
        return _size(self.shear[..., None] * unit[0] + self._reduced_moment[..., None] * unit[1])

    def _unit(self, order: int, depths: Floats) -> Floats:
        """Under a unit shear and a unit reduced moment."""
        beam = self.beam
        return np.asarray(_initial_values(beam.reduced_length, beam.tip).T @ influence(beam.alpha * depths)[order])

    @property
    def _reduced_moment(self) -> Floats:
        return self.beam.alpha * (self.moment + self.shear * self.beam.free_length)


def _size(vectors: Floats) -> Floats:
    return np.asarray(np.hypot(vectors[:, 0], vectors[:, 1]))
