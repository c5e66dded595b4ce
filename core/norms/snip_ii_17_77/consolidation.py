"""How deep consolidating ground drags on a pile: the guide's formulas (20) to (23)."""

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import NotCovered, require
from rostverk.core.ground import Ground, Stratum
from rostverk.core.norms.batch import Batch
from rostverk.core.project.soil import missing_key
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_CLAUSE = "guide to 5.15, formula (23)"
_ODD = np.arange(1, 400, 2)[:, None]
_SITE = Text("[site]", "[site]")


def neutral_level(piles: Batch, sheet: Sheet) -> float | None:
    """Above it, the ground has yet to settle by over half the structure's limit. None where that is not described."""
    ground, site = piles.ground, piles.site
    soft = [stratum for stratum in ground.strata if stratum.layer.compressibility]
    if site.consolidated:
        return None
    if not soft and site.settling_depth is None:
        reason = Text(
            "`fill_pressure` needs the `compressibility` of the layers that it loads",
            "при `fill_pressure` нужен `compressibility` сжимаемых слоёв",
        )
        require(site.fill_pressure is None, reason, _CLAUSE)
        return None
    levels = [ground.surface]
    if site.settling_depth is not None:
        levels.append(ground.natural - site.settling_depth)
    if soft:
        levels.append(_by_theory(piles, soft, sheet))
    level = min(levels)
    sheet.step(
        "h0", ground.surface - level, "m", Text("Depth of the neutral point", "Глубина нейтральной точки"), _CLAUSE
    )
    reason = Text("the tip is in ground that is still settling", "остриё сваи находится в оседающем грунте")
    require(piles.tip < level - TOLERANCE, reason, _CLAUSE)
    return level


def _by_theory(piles: Batch, soft: list[Stratum], sheet: Sheet) -> float:
    ground, site, allowed = piles.ground, piles.site, piles.project.limits.settlement
    if site.fill_pressure is None or site.consolidation_years is None:
        raise missing_key("fill_pressure" if site.fill_pressure is None else "consolidation_years", _SITE)
    if allowed is None:
        raise NotCovered(missing_key("settlement", Text("[limits]", "[limits]")).reason, _CLAUSE)
    for stratum in ground.strata:
        if stratum.layer.soil == "peat":
            stratum.need("compressibility")
    below, level = 0.0, None
    for stratum in reversed(soft):
        heights = np.linspace(0.0, stratum.top - stratum.bottom, 201)
        remaining = below + yet_to_settle(ground, stratum, heights, site.fill_pressure, site.consolidation_years)
        if level is None and remaining[-1] > allowed / 2:
            level = stratum.bottom + float(np.interp(allowed / 2, remaining, heights))
        below = float(remaining[-1])
    title = Text("Settlement of the ground still to come", "Остаточная осадка грунта")
    sheet.step("Sr", below, "m", title, "guide to 5.14, formula (20)")
    return ground.surface if level is None else level


def yet_to_settle(ground: Ground, stratum: Stratum, heights: Floats, pressure: float, years: float) -> Floats:
    """By Terzaghi's series: the compression still to come between the layer's base and heights above it."""
    strain = stratum.need("compressibility") * pressure / 1000
    strata, thickness = ground.strata, stratum.top - stratum.bottom
    index = strata.index(stratum)
    up, down = index == 0 or _drains(strata[index - 1]), index + 1 < len(strata) and _drains(strata[index + 1])
    if not (up or down) or years == 0:
        return strain * heights
    path = thickness / 2 if up and down else thickness
    decay = np.exp(-(_ODD**2) * np.pi**2 * stratum.need("consolidation_coefficient") * years / (4 * path**2))

    def from_drain(distance: Floats) -> Floats:
        terms = decay * (1 - np.cos(_ODD * np.pi * distance / (2 * path))) / _ODD**2
        return np.asarray(strain * 8 * path / np.pi**2 * terms.sum(axis=0))

    return from_drain(heights) if down else from_drain(np.array([thickness])) - from_drain(thickness - heights)


def _drains(stratum: Stratum) -> bool:
    layer = stratum.layer
    return layer.is_sand or layer.kind == "fill" or (layer.kind == "gravel" and not layer.clay_filler)
