"""A rigid tapered body on a subgrade that stiffens as a power of depth (4.1 and 5.11)."""

from dataclasses import dataclass

import numpy as np

from rostverk.core.arrays import Floats, Number


@dataclass(frozen=True)
class RigidBody:
    """Depths run down from the design surface. Forces act there, and have the shape (instances, 2)."""

    depth: float
    width: float
    """At the surface."""
    narrowing: float
    """Of the width, per metre of depth."""
    modulus: float
    """Of the subgrade at the tip, kN/m³."""
    power: float

    def stiffness(self, order: int, depth: Number | None = None) -> Floats:
        """∫ C(z)·b(z)·z^order dz, from the surface to a depth or to the tip."""
        z, n = self.depth if depth is None else depth, self.power + order + 1
        integral = self.width * z**n / n - self.narrowing * z ** (n + 1) / (n + 1)
        return np.asarray(self.modulus / self.depth**self.power * integral)

    def move(self, shear: Floats, moment: Floats) -> tuple[Floats, Floats]:
        """Displacement at the surface, and rotation."""
        j0, j1, j2 = (self.stiffness(order) for order in range(3))
        determinant = j0 * j2 - j1**2
        return (j2 * shear + j1 * moment) / determinant, (j1 * shear + j0 * moment) / determinant

    def fixing_moment(self, shear: Floats) -> Floats:
        """At the surface, when the body is kept from turning."""
        return np.asarray(-shear * self.stiffness(1) / self.stiffness(0))

    def forces(self, shear: Floats, moment: Floats, depths: Floats) -> tuple[Floats, Floats]:
        """Magnitudes of the shear and the moment, by instance and then by depth."""
        j0, j1, j2 = (self.stiffness(order, depths) for order in range(3))
        sway, turn = (value[..., None] for value in self.move(shear, moment))
        shears = shear[..., None] - sway * j0 + turn * j1
        moments = moment[..., None] + shears * depths + sway * j1 - turn * j2
        return np.linalg.norm(shears, axis=1), np.linalg.norm(moments, axis=1)
