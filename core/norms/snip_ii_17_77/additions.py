"""What the guide adds to formula 7(7) on request: the group effect, and the thrust under a splayed pile."""

import math

import numpy as np
import shapely

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import require
from rostverk.core.norms.base import Group
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import CAPACITY, Friction, Slice, shaft_resistance
from rostverk.core.norms.snip_ii_17_77 import driven
from rostverk.core.norms.snip_ii_17_77.shaft import firm_level, wetting_factor
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_GROUP = "guide to 5.5, formula (10)"
_SPLAY = "guide, appendix 13"


def group_factors(count: int, slenderness: Number, place: str, sheet: Sheet) -> tuple[Floats, Floats]:
    """B and A of table 4, for the "mean" or the "edge" pile."""

    def read(name: str) -> Floats:
        table = sheet.table(__package__, name)
        knots, columns = table.family(f"{place} l/d")
        return np.asarray(np.interp(slenderness, knots, [table.along(table.columns[i], count) for i in columns]))

    return read("group-tip"), read("group-shaft")


def in_group(piles: Batch, capacity: Floats, sheet: Sheet) -> Floats:
    """It follows `Ф` on the sheet. Of the factors for a central and an off-centre load, the worse pair serves."""
    if (piles.count or 1) < 4:
        message = Text("`group_effect` needs a cap of four piles or more", "`group_effect` — для куста от четырёх свай")
        sheet.assume(message, _GROUP)
        return capacity
    slenderness = piles.embedded * piles.slant / piles.section.width
    reason = Text(
        "the group effect is for piles 20 to 40 widths long, in ground that is not settling, and not under towers",
        "кустовой эффект учитывается при l/d от 20 до 40, в неоседающем грунте, не под опорами ЛЭП",
    )
    fits = firm_level(piles) == math.inf and piles.site.tower is None
    require((slenderness >= 20 - TOLERANCE) & (slenderness <= 40 + TOLERANCE) & fits, reason, _GROUP)
    friction = driven.driven_shaft(piles, Sheet())
    mean, edge = (group_factors(piles.count or 0, slenderness, place, sheet) for place in ("mean", "edge"))
    central, eccentric = ((1 + b) * (capacity - friction) + a * friction for b, a in (mean, edge))
    gain, share = np.where(central <= eccentric, mean, edge)
    sheet.step("B", gain, "", Text("Gain under the tip", "Увеличение сопротивления под остриём"), "guide, table 4")
    sheet.step("A", share, "", Text("Share of the friction left", "Коэффициент снижения трения"), "guide, table 4")
    formula = "(1 + {B})·{mR}·{R}·{F} + {A}·{Фf}"
    return sheet.step("Ф", np.minimum(central, eccentric), "kN", CAPACITY, _GROUP, formula)


def require_close_group(group: Group) -> None:
    """Table 4 is for piles three widths apart; further apart they do not compact each other's soil."""
    if len(group.piles) < 4 or not any(pile.spec.group_effect for pile in group.piles):
        return
    points = np.asarray(shapely.points(group.tips))
    _, distances = shapely.STRtree(points).query_nearest(points, return_distance=True, exclusive=True)
    reason = Text(
        "`group_effect` is for a cluster of piles three widths apart",
        "`group_effect` — для куста свай с шагом в три поперечных размера",
    )
    close = distances.max() <= 3 * max(pile.section.width for pile in group.piles) + 0.051
    require(bool(close) and not group.strip, reason, _GROUP)


def splayed(piles: Batch, capacity: Floats, sheet: Sheet) -> Floats:
    """It follows `Ф` on the sheet."""
    angle = math.degrees(math.atan(piles.rake))
    if not 7 - 0.01 <= angle <= 20 + 0.01 or piles.situation == "seismic":
        message = Text(
            "`splayed` counts only for a pile drawn at 7° to 20° from the vertical, outside seismic cases",
            "`splayed` учитывается только для сваи с наклоном 7–20° по чертежу и без сейсмики",
        )
        sheet.assume(message, _SPLAY)
        return capacity
    lost = Text(
        "The formula is lost, and is rebuilt from its symbols", "Формула утрачена и восстановлена по обозначениям"
    )
    sheet.reconstructed(lost, f"{_SPLAY}, formula (1)")
    table, firm = sheet.table(__package__, "splay-thrust"), firm_level(piles)

    def thrust(part: Slice) -> Friction:
        layer, depth = part.stratum.layer, piles.shaft_top - part.middle
        unit: Number = 0.0
        if layer.is_clayey and layer.soil != "fill" and (index := part.stratum.need("liquidity_index")) <= 0.8:
            unit = table.between("IL", max(index, 0.0), np.maximum(depth, 1.0)) * (part.top <= firm + TOLERANCE)
        return Friction(depth, unit, min(wetting_factor(piles, part.stratum), 1.0), _SPLAY, piles.section.short_side)

    title = Text("Thrust on the lower face", "Отпор грунта на нижней грани")
    bottom = np.maximum(piles.shaft_top - 2 / piles.slant, piles.tip)
    added = shaft_resistance(piles, thrust, sheet, _SPLAY, bottom=bottom, step=1.0, symbol="Фo", title=title)
    return sheet.step("Ф", capacity + added, "kN", CAPACITY, f"{_SPLAY}, formula (1)", "{Ф} + {Фo}")
