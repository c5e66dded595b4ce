"""A rigid cap on vertical piles: formula 44(26) of СНиП II-17-77, about the principal axes, and shares of shear."""

import math
from dataclasses import dataclass

import numpy as np

from rostverk.core.arrays import Floats, Mask
from rostverk.core.sharing.model import Layout, Shares
from rostverk.core.text import Text
from rostverk.core.working import Sheet


@dataclass(frozen=True)
class PrincipalAxes:
    """Of a group of piles, weighted by their stiffness relative to the mean."""

    weights: Floats
    centre: Floats
    axes: Floats
    """Unit vectors, as rows."""
    arms: Floats
    inertia: Floats
    """Σ k·arm² along each axis."""
    active: Mask
    """The axes along which the piles are spread enough to make a couple."""

    @classmethod
    def of(cls, heads: Floats, stiffness: Floats, least_arm: float) -> "PrincipalAxes":
        weights = stiffness * (len(stiffness) / stiffness.sum())
        centre = weights @ heads / len(weights)
        offsets = heads - centre
        (xx, xy), (_, yy) = ((offsets.T * weights) @ offsets).tolist()
        # Of the two principal axes the one nearer to x comes first, so that a square layout keeps x and y.
        angle = 0.0 if abs(xy) <= 1e-12 * (xx + yy) else math.atan(2 * xy / (xx - yy or 1e-300)) / 2
        axes = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
        arms = offsets @ axes.T
        return cls(weights, centre, axes, arms, weights @ arms**2, np.abs(arms).max(axis=0) > least_arm)

    def couple(self, moment: Floats) -> tuple[Floats, Floats]:
        """The axial forces for moments of shape (cases, 2), and the part of each that they leave uncarried."""
        principal = moment @ self.axes.T
        rate = np.where(self.active, principal / np.maximum(self.inertia, 1e-300), 0.0)
        return rate @ self.arms.T * self.weights, (principal * ~self.active) @ self.axes


def axes_of(layout: Layout) -> PrincipalAxes:
    # Piles that all overlap one line by a margin are a row: so short a lever carries nothing.
    return PrincipalAxes.of(layout.heads, layout.stiffness, 0.4 * float(layout.widths.max()))


def share_rigid(axes: PrincipalAxes, resultant: Floats) -> Shares:
    count = len(axes.weights)
    vertical = resultant[:, :1]
    axial, left = axes.couple(resultant[:, 1:3] - vertical * axes.centre)
    moment = np.broadcast_to(left[:, None] / count, (len(left), count, 2))
    return Shares(axial + vertical * axes.weights / count, moment)


def share_shear(heads: Floats, weights: Floats, resultant: Floats) -> tuple[Floats, Floats]:
    """Shears (cases, piles, 2) in proportion to `weights` (8.11), with the torque as shears about their centre.

    The second result is the torque that a lone pile is left with.
    """
    shares = weights / weights.sum()
    centre = shares @ heads
    push = resultant[:, 3:5]
    torque = resultant[:, 5] - (centre[0] * push[:, 1] - centre[1] * push[:, 0])
    turn = (heads - centre)[:, ::-1] * [-1.0, 1.0]
    polar = float(shares @ (turn**2).sum(axis=1))
    shear = push[:, None] * shares[:, None]
    if polar < 1e-6:
        return shear, torque
    return shear + torque[:, None, None] * turn * shares[:, None] / polar, np.zeros_like(torque)


def explain_rigid(axes: PrincipalAxes, resultant: Floats, pile: int, sheet: Sheet) -> str:
    """Record the terms of 44(26) for one pile in one case, and give the formula that joins them."""
    vertical = sheet.step("Nф", resultant[0], "kN", Text("Vertical force on the cap", "Вертикальная сила на ростверк"))
    sheet.step("n", float(len(axes.weights)), "", Text("Number of piles", "Число свай"))
    formula = "{Nф}/{n}"
    if angle := round(math.degrees(math.asin(axes.axes[0, 1])), 6):
        sheet.step("θ", angle, "°", Text("Turn of the principal axes", "Поворот главных осей"))
    moments = (resultant[1:3] - vertical * axes.centre) @ axes.axes.T
    for index, (moment, arm, sign) in enumerate((("My", "x", "+"), ("Mx", "y", "-"))):
        if axes.active[index] and abs(moments[index]) > 1e-6:
            title = Text("Moment about the principal central axis", "Момент относительно главной центральной оси")
            sheet.step(moment, moments[index] * (-1 if index else 1), "kN·m", title)
            sheet.step(arm, axes.arms[pile, index], "m", Text("Arm of the pile", "Расстояние до сваи"))
            sheet.step(f"Σ{arm}²", axes.inertia[index], "m²", Text("Sum over the piles", "Сумма по сваям"))
            formula += f" {sign} {{{moment}}}·{{{arm}}}/{{Σ{arm}²}}"
    if np.ptp(axes.weights) < 1e-12:
        return formula
    sheet.step("k", axes.weights[pile], "", Text("Stiffness over the mean", "Жёсткость в долях средней"))
    return f"{{k}}·({formula})"
