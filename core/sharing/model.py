"""What every way of sharing loads takes and gives. Coordinates are from the centre of the piles.

A moment about a horizontal axis is kept as the vector (my, −mx): it points to the side that it presses down, so
that it adds to the first moment Σ n·(x, y) of the vertical loads.
"""

from dataclasses import dataclass, field

import numpy as np

from rostverk.core.arrays import Floats, Ints, Mask
from rostverk.core.errors import NotCovered
from rostverk.core.text import Text


@dataclass(frozen=True)
class Actions:
    """Point loads at the cap's underside, and the cases that they make."""

    xy: Floats
    vertical: Floats
    horizontal: Floats
    moment: Floats
    torque: Floats
    part: Ints
    factors: Floats
    """(cases, parts)"""
    spread: Mask | bool = False
    """The loads that are pieces of a line or area load."""

    def by_case(self, values: Floats) -> Floats:
        """Sum a quantity of the loads, (loads, k), to (cases, k)."""
        return np.asarray(self.factors[:, self.part] @ values)

    def on_nodes(self, nodes: Ints, values: Floats, count: int) -> Floats:
        """Sum values into rows, where each has the shape (loads,) or (loads, k), to (rows, cases)."""
        parts = self.factors.shape[1]
        cells = nodes.reshape(len(self.part), -1) * parts + self.part[:, None]
        sums = np.bincount(cells.ravel(), values.ravel(), count * parts)
        return np.asarray(sums.reshape(count, parts) @ self.factors.T)

    def resultant(self) -> Floats:
        """By case: vertical force, its first moment (2), horizontal force (2), torque."""
        arm, push, vertical = self.xy, self.horizontal, self.vertical[:, None]
        torque = self.torque + arm[:, 0] * push[:, 1] - arm[:, 1] * push[:, 0]
        return self.by_case(np.concatenate([vertical, self.moment + arm * vertical, push, torque[:, None]], axis=1))


@dataclass(frozen=True)
class Layout:
    heads: Floats
    widths: Floats
    stiffness: Floats
    """Axial, kN/m; or all ones where only the ratios matter."""


@dataclass
class Shares:
    """Forces on the piles, by case and pile."""

    axial: Floats
    moment: Floats
    """(cases, piles, 2): what the piles take in bending."""
    shear: Floats | None = None
    """(cases, piles, 2). Left out by the methods that share only vertical load."""
    cap_forces: dict[str, Floats] = field(default_factory=dict)
    """The greatest internal forces of the cap, by case."""


def require_equilibrium(applied: Floats, carried: Floats, size: float, precision: float = 1e-6) -> None:
    """Both are by case: a force, then moments and further forces."""
    scale = np.abs(applied).sum(axis=1, keepdims=True) * max(size, 1.0) + 1.0
    if not (np.abs(applied - carried) <= precision * scale).all():
        raise NotCovered(Text("the solution is not in equilibrium", "решение не удовлетворяет условиям равновесия"))


def vertical_balance(heads: Floats, shares: Shares) -> Floats:
    """The force and first moment that vertical piles carry, by case."""
    return np.column_stack([shares.axial.sum(axis=1), shares.axial @ heads + shares.moment.sum(axis=1)])
