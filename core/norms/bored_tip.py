"""What СНиП II-17-77 and its successor share for cast and bored piles: R under the tip, and the concrete's factor."""

from dataclasses import dataclass

import numpy as np

from rostverk.core.arrays import Floats
from rostverk.core.errors import require
from rostverk.core.norms.batch import Batch
from rostverk.core.project.piles import CAST, Installation
from rostverk.core.tables import Table
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_CONCRETING = {"bored_dry": 1.0, "bored_wet_cased": 0.8, "bored_wet": 0.7}
_CASED_DRY = 0.9


@dataclass(frozen=True)
class SandTip:
    """size·(weight·γ′·d + surcharge·depth·γ·h), before the norm's leading factor."""

    bearing: Table
    """By φ: the weight factor, then the surcharge factor. Their columns are named by their symbols."""
    by_depth: Table
    by_size: Table
    symbols: tuple[str, str]
    """Of the depth factor and the size factor."""

    @property
    def formula(self) -> str:
        (weight, surcharge), (deep, size) = self.bearing.columns, self.symbols
        return f"{{{size}}}·({{{weight}}}·{{γ′}}·{{d}} + {{{surcharge}}}·{{{deep}}}·{{γ}}·{{h}})"

    def resistance(self, piles: Batch, phi: float, diameter: float, sheet: Sheet, clause: str) -> Floats:
        """It records every input of `formula`."""
        ground = piles.ground
        depth = sheet.step(
            "h", ground.undisturbed - piles.tip, "m", Text("Depth of the tip", "Глубина заложения"), clause
        )
        sheet.step("φ", phi, "°", Text("Friction angle", "Угол внутреннего трения"))
        sheet.step("d", diameter, "m", Text("Diameter of the base", "Диаметр основания"))
        values = (
            *(self.bearing.along(name, phi) for name in self.bearing.columns),
            self.by_depth.between("φ", phi, np.minimum(depth / diameter, self.by_depth.knots[-1])),
            self.by_size.between("φ", phi, max(diameter, self.by_size.knots[0])),
        )
        for symbol, value in zip((*self.bearing.columns, *self.symbols), values, strict=True):
            sheet.step(symbol, value, "", Text("Bearing factor", "Безразмерный коэффициент"), self.bearing.source)
        weight, surcharge, deep, size = values
        # Water within a diameter under the base buoys the soil that fails there.
        below = ground.effective_weight(piles.bearing, piles.tip - diameter)
        sheet.step("γ′", below, "kN/m³", Text("Unit weight under the tip", "Удельный вес грунта в основании"), clause)
        above = ground.overburden(piles.tip) / depth
        sheet.step("γ", above, "kN/m³", Text("Mean unit weight above it", "Средний удельный вес грунта выше"), clause)
        return np.asarray(size * (weight * below * diameter + surcharge * deep * above * depth))


def porosity_factor(piles: Batch, sheet: Sheet, clause: str) -> float:
    """On R in clayey soil under a bridge pier. Its step is `me`."""
    void_ratio = piles.bearing.need("void_ratio")
    require(void_ratio <= 1.1, Text("the void ratio is above 1.1", "коэффициент пористости более 1,1"), clause)
    factor = float(np.interp(void_ratio, [0.6, 1.1], [1.0, 0.6]))
    return sheet.step("me", factor, "", Text("Factor for porosity", "Коэффициент, учитывающий пористость"), clause)


def concreting_factor(method: Installation) -> float:
    """On the strength of concrete that is cast in the ground: for the narrow hole, and for the way of placing."""
    return 0.85 * _CONCRETING.get(method, _CASED_DRY) if method in CAST else 1.0
