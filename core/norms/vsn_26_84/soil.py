"""The soil as the norm sees it: where it starts to work, whether it is wetted, and its strength once compacted."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import NotCovered, require
from rostverk.core.ground import Stratum
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import WORKING_FACTOR
from rostverk.core.project.soil import Layer
from rostverk.core.text import Text
from rostverk.core.working import Sheet

BELOW_TIP = 1.5
"""How far under the tip the soil counts, m."""
# The void ratios above which a sand is loose; the coarser sands share 0.7.
_LOOSE_ABOVE = {"sand_fine": 0.75, "sand_silty": 0.8}
_DRY_UP_TO = 0.5


@dataclass(frozen=True)
class Soil:
    """The ground around a batch in one design state."""

    piles: Batch
    wetted: bool
    """Collapsible layers are saturated."""
    top: Floats
    """The level at which each pile enters natural soil or compacted fill."""

    @classmethod
    def of(cls, piles: Batch, sheet: Sheet) -> "Soil":
        strata, case = piles.ground.strata, piles.site.wetting_case
        top = piles.shaft_top
        for stratum in strata[: strata.index(piles.bearing) + 1]:
            if stratum.layer.soil == "fill" and not stratum.layer.compacted_fill:
                top = np.minimum(top, stratum.bottom)
        reason = Text(
            "the tip is in fill that is not a `compacted_fill`",
            "пята находится в насыпном грунте, не уплотнённом послойно (`compacted_fill`)",
        )
        require(top - piles.tip > TOLERANCE, reason, "3.4")
        what = Text(
            "Fill is neither resistance nor surcharge, unless it is a `compacted_fill`",
            "Насыпной грунт не учитывается ни как опора, ни как пригрузка, если он не уплотнён (`compacted_fill`)",
        )
        sheet.assume(what, "3.4", top < piles.shaft_top - TOLERANCE)
        if case == "none" and "collapsible" in piles.hazards:
            what = Text(
                "Collapsible soil is taken as logged: its values must be for the moisture expected in service, "
                "or else for no less than the plastic limit",
                "Характеристики просадочного грунта приняты заданными: они должны отвечать прогнозируемой влажности, "
                "а без прогноза — влажности не ниже границы раскатывания",
            )
            sheet.assume(what, "3.10")
        return cls(piles, is_wetted(piles), top)

    @property
    def depth(self) -> Floats:
        return self.top - self.piles.tip

    def parts(self, below_tip: float = 0.0) -> Iterator[tuple[Stratum, Floats]]:
        return self.piles.ground.parts(self.top, self.piles.tip - below_tip)

    def is_soaked(self, stratum: Stratum) -> bool:
        return self.wetted and stratum.layer.collapsible

    def key(self, stratum: Stratum, name: str) -> str:
        """The layer key that holds a property in this state."""
        return f"wetted_{name}" if self.is_soaked(stratum) else name

    def need(self, stratum: Stratum, name: str) -> float:
        return stratum.need(self.key(stratum, name))

    def is_dry(self, stratum: Stratum) -> bool:
        """Known to be of low moisture."""
        water, saturation = self.piles.ground.water, stratum.layer.saturation
        flooded = self.wetted or (water is not None and water > stratum.bottom + TOLERANCE)
        return not flooded and saturation is not None and saturation <= _DRY_UP_TO

    def compacted(self, stratum: Stratum, sheet: Sheet, tag: str) -> tuple[float, float]:
        """φу and cу by table 4."""
        layer = stratum.layer
        if not (layer.is_sand or layer.is_clayey):
            raise not_listed(stratum, "table 4")
        table = sheet.table(__package__, "compacted-sand" if layer.is_sand else "compacted-clay")
        key = "void_ratio" if layer.is_sand else self.key(stratum, "liquidity_index")
        if key != "liquidity_index" and getattr(layer, key) is None:
            what = Text(
                f"With no `{key}`, {stratum.place.en} takes the least compacted strength",
                f"Не задан ключ `{key}` ({stratum.place.ru}): принята наименьшая прочность уплотнённого грунта",
            )
            sheet.assume(what, "table 4")
            index = 0
        else:
            index = int(np.searchsorted(table.knots, stratum.need(key) - TOLERANCE))
        if index == len(table.rows):
            raise not_listed(stratum, "1.10 and table 4")
        factor, added, gain = (table.cell(table.rows[index], column) for column in table.columns)
        bare = layer.is_sand and getattr(layer, self.key(stratum, "cohesion")) is None
        friction, cohesion = self.need(stratum, "friction_angle"), 0.0 if bare else self.need(stratum, "cohesion")
        en, ru = layer.title
        sheet.step(f"φ{tag}", friction, "°", Text(f"Friction angle: {en}", f"Угол внутреннего трения: {ru}"))
        sheet.step(f"c{tag}", cohesion, "kPa", Text("Cohesion", "Удельное сцепление"))
        title = Text("Friction angle of the compacted soil", "Угол внутреннего трения уплотнённого грунта")
        formula = f"{factor:g}·{{φ{tag}}} + {added:g}"
        friction = sheet.step(f"φу{tag}", factor * friction + added, "°", title, "table 4", formula)
        title = Text("Cohesion of the compacted soil", "Удельное сцепление уплотнённого грунта")
        return friction, sheet.step(f"cу{tag}", gain * cohesion, "kPa", title, "table 4", f"{gain:g}·{{c{tag}}}")

    def working_factor(self, sheet: Sheet) -> Number:
        """m of table 1."""
        site = self.piles.site
        if not self.wetted:
            return 1.0
        factor = site.wetting_factor
        if site.wetting_case == "rising_water":
            reason = Text(
                "table 1 is illegible; for rising water state its `wetting_factor`, which is at most 1",
                "табл. 1 не читается; при подъёме грунтовых вод задайте по ней `wetting_factor`, не более 1",
            )
            require(factor is not None and factor <= 1, reason, "3.12")
        elif factor is None:
            what = Text(
                "Table 1 is illegible, so m is 1, its least for accidental wetting; state `wetting_factor` for more",
                "Табл. 1 не читается: принято m = 1, наименьшее при аварийном замачивании; см. `wetting_factor`",
            )
            sheet.assume(what, "3.11")
        factor = factor or 1.0
        # The gain makes up for assuming saturation, so soil that is not weakened by it earns none.
        ordinary = sum(part for stratum, part in self.parts(BELOW_TIP) if not stratum.layer.collapsible)
        mixed = np.broadcast_to(ordinary > TOLERANCE, len(self.piles))
        what = Text(
            f"{WORKING_FACTOR.en} m is held to 1, since some of the soil is not collapsible",
            f"{WORKING_FACTOR.ru} m принят не более 1, так как часть грунтов непросадочные",
        )
        sheet.assume(what, "table 1", mixed & (factor > 1))
        return np.where(mixed, min(factor, 1.0), factor)


def is_wetted(piles: Batch) -> bool:
    """An earthquake and a leak do not coincide (6.4, 6.12)."""
    case = piles.site.wetting_case
    wet = case == "rising_water" or (case == "accidental" and piles.situation != "seismic")
    return wet and "collapsible" in piles.hazards


def is_loose(layer: Layer) -> bool:
    porous = (layer.void_ratio or 0.0) > _LOOSE_ABOVE.get(layer.kind, 0.7) + TOLERANCE
    return layer.is_sand and (layer.density == "loose" or porous)


def not_listed(stratum: Stratum, clause: str, key: str = "") -> NotCovered:
    en, ru = stratum.layer.title
    fix = Text(f"state `{key}`", f"задайте `{key}`") if key else Text("it needs tests", "нужны испытания")
    reason = Text(
        f"the norm has no value for {stratum.place.en} ({en}); {fix.en}",
        f"{stratum.place.ru} ({ru}): в норме нет значения; {fix.ru}",
    )
    return NotCovered(reason, clause)
