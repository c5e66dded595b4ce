"""A pile in a two-layer elastic ground, and the settlement that piles cause each other."""

import math
from dataclasses import dataclass

import numpy as np

from rostverk.core.arrays import Floats
from rostverk.core.norms.batch import Batch
from rostverk.core.spatial import pairs_within
from rostverk.core.text import Text
from rostverk.core.working import Sheet

# Where a layer states no Poisson's ratio the norms allow G = 0.4·E, which is this one.
_USUAL_POISSON = 0.25


def poisson_factor(poisson: float) -> float:
    """kν"""
    return 2.82 - 3.78 * poisson + 2.18 * poisson**2


@dataclass(frozen=True)
class TwoLayer:
    """Shear moduli in kPa and Poisson's ratios: along the pile, and over half its length below the tip."""

    length: float
    diameter: float
    g1: float
    nu1: float
    g2: float
    nu2: float

    @classmethod
    def of(cls, pile: Batch, sheet: Sheet, clause: str) -> "TwoLayer":
        length, tip = float(pile.embedded[0]), float(pile.tip[0])
        diameter = math.sqrt(4 * pile.section.area / math.pi)
        means: list[float] = []
        for top, bottom in ((tip + length, tip), (tip, tip - length / 2)):
            shear = poisson = 0.0
            for stratum, thickness in pile.ground.parts(top, bottom):
                nu, share = stratum.layer.poisson, float(thickness) / (top - bottom)
                if nu is None:
                    nu = _USUAL_POISSON
                    message = Text("With no `poisson`, G = 0.4·E", "`poisson` не задан: принято G = 0,4·E")
                    sheet.assume(message, "СП 24.13330.2021, 7.4.3")
                shear += share * stratum.need("modulus") * 1000 / (2 * (1 + nu))
                poisson += share * nu
            means += [shear, poisson]
        ground = cls(length, diameter, *means)
        sheet.step("l", length, "m", Text("Length in the soil", "Длина в грунте"))
        sheet.step("d", diameter, "m", Text("Diameter of equal area", "Равновеликий диаметр"))
        sheet.step("G1", ground.g1, "kPa", Text("Shear modulus along the pile", "Модуль сдвига вдоль сваи"), clause)
        sheet.step("G2", ground.g2, "kPa", Text("Shear modulus under it", "Модуль сдвига под сваей"), clause)
        sheet.step("kν", ground.k_nu, "", Text("Factor of Poisson's ratio", "Коэффициент kν"), clause)
        return ground

    @property
    def k_nu(self) -> float:
        return poisson_factor((self.nu1 + self.nu2) / 2)

    @property
    def contrast(self) -> float:
        """G1·l/(G2·d)"""
        return self.g1 * self.length / (self.g2 * self.diameter)

    def flexibility(self, rigidity: float, slope: float, shortening: float, sheet: Sheet, clause: str) -> float:
        """β/(G1·l), m/kN, with β = β′/λ1 + `shortening`·(1 − β′/α′)/χ. `slope` multiplies the logarithms."""
        rigid = slope * math.log(self.k_nu * self.contrast)
        uniform = slope * math.log(poisson_factor(self.nu1) * self.length / self.diameter)
        chi = rigidity / (self.g1 * self.length**2)
        spread = 2.12 * chi**0.75 / (1 + 2.12 * chi**0.75)
        # Soft soil under the tip makes the second term negative; a flexible pile cannot beat a rigid one.
        beta = max(rigid / spread + shortening * (1 - rigid / uniform) / chi, rigid)
        sheet.step("β′", rigid, "", Text("Factor of a rigid pile", "Коэффициент жёсткой сваи"), clause)
        sheet.step("α′", uniform, "", Text("The same in uniform soil", "То же в однородном грунте"), clause)
        sheet.step("χ", chi, "", Text("Relative stiffness", "Относительная жёсткость"), clause)
        sheet.step("λ1", spread, "", Text("Factor for shortening", "Коэффициент сжатия ствола"), clause)
        formula = f"max({{β′}}/{{λ1}} + {shortening:g}·(1 - {{β′}}/{{α′}})/{{χ}}; {{β′}})"
        sheet.step("β", beta, "", Text("Settlement factor", "Коэффициент осадки"), clause, formula)
        return float(beta / (self.g1 * self.length))


def added_by_neighbours(grounds: list[TwoLayer], heads: Floats, loads: Floats, slope: float) -> Floats:
    """Σ δ·N/(G1·l) at each pile, with δ = `slope`·ln(kν·G1·l/(2·G2·a)) where that is positive."""
    lengths, g1 = np.array([[ground.length, ground.g1] for ground in grounds]).T
    ratio = np.array([ground.k_nu * ground.g1 / (2 * ground.g2) for ground in grounds])
    pairs = pairs_within(heads, float(ratio.max() * lengths.max()))
    this, other = np.vstack([pairs, pairs[:, ::-1]]).T
    length = np.sqrt((lengths[this] ** 2 + lengths[other] ** 2) / 2)
    distance = np.maximum(np.linalg.norm(heads[this] - heads[other], axis=1), grounds[0].diameter)
    delta = slope * np.log(np.maximum(ratio[this] * length / distance, 1.0))
    return np.bincount(this, delta * loads[other] / (g1[this] * length), len(grounds)).astype(float)
