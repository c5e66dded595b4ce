"""Friction on the shaft: table 7.3 with its notes, and negative friction (7.2.30 to 7.2.32)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Mask, Number
from rostverk.core.errors import require
from rostverk.core.ground import Ground, Stratum
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import Friction, Slice, shaft_resistance
from rostverk.core.norms.soil_tables import PeatDrag, depth_datum, dragging_friction, friction_from_table, table_depth
from rostverk.core.project.soil import Layer
from rostverk.core.text import Text
from rostverk.core.working import Sheet

ShaftFactor = Callable[[Slice], Number]

_PEAT = 5.0
_DRAG = "7.2.31"


def bog_floor(ground: Ground) -> float | None:
    """The base of the peat that lies at the natural surface."""
    floor = None
    for stratum in ground.strata:
        if stratum.layer.soil == "peat":
            floor = stratum.bottom
        elif stratum.bottom < ground.natural - TOLERANCE:
            break
    return floor


def datum(ground: Ground) -> float:
    """The level from which tables 7.2, 7.3 and 7.8 count depth."""
    floor = bog_floor(ground)
    return depth_datum(ground) if floor is None else min(depth_datum(ground), floor)


def as_listed(stratum: Stratum) -> Stratum:
    """Table 7.2, note 7: a lean, compact sandy loam is read as silty sand."""
    layer = stratum.layer
    if layer.soil == "sandy_loam" and (layer.plasticity_index or 1) <= 0.04 and (layer.void_ratio or 1) < 0.8:
        return replace(stratum, layer=layer.model_copy(update={"soil": "sand_silty", "density": "medium"}))
    return stratum


@dataclass(frozen=True)
class Drag:
    """The soil above `level` settles past the pile: by the rule for peat, or else to the depth that is stated."""

    level: float
    peat: PeatDrag | None = None

    @classmethod
    def of(cls, piles: Batch, sheet: Sheet) -> "Drag | None":
        ground, site = piles.ground, piles.site
        if site.settling_depth is not None:
            level = ground.natural - site.settling_depth
            reason = Text("the tip is not below the settling soil", "свая не прорезает оседающую толщу")
            require(piles.tip < level - TOLERANCE, reason, _DRAG)
            return cls(level)
        if ground.strata and (peat := PeatDrag.of(piles, sheet, _DRAG)):
            return cls(peat.level, peat)
        if site.consolidated:
            return None
        reason = Text(
            "more than 1 m of fill drags on the piles; state `settling_depth` or `consolidated` under [site]",
            "подсыпка более 1 м вызывает отрицательное трение; задайте `settling_depth` или `consolidated` в [site]",
        )
        require(ground.surface - ground.undisturbed + site.surcharge <= 1 + TOLERANCE, reason, "7.2.30")
        if sum(s.top - s.bottom for s in ground.strata if s.layer.soil == "fill") > 1 + TOLERANCE:
            message = Text(
                "The logged fill is taken to have finished settling; if it has not, state `settling_depth`",
                "Насыпной грунт принят слежавшимся; если консолидация не завершена, задайте `settling_depth`",
            )
            sheet.remark("assumption", "warning", message, "7.2.30")
        return None

    def covers(self, part: Slice) -> Mask:
        return part.middle > self.level

    def friction(self, piles: Batch, part: Slice, sheet: Sheet) -> Friction | None:
        """What the slice gives where it is covered; None if it keeps its ordinary friction."""
        if not self.covers(part).any():
            return None
        # The bog's floor is no datum here: it would lessen the drag.
        depth = depth_datum(piles.ground) - part.middle
        listed = dragging_friction(sheet.table(__package__, "shaft"), piles, part, depth, sheet)
        listed = listed * (1.15 if _is_compact_clay(part.stratum.layer) else 1.0)
        if self.peat:
            return self.peat.friction(part, depth, listed, _PEAT, _DRAG)
        return Friction(depth, -_PEAT if part.stratum.layer.soil == "peat" else -listed, 1.0, _DRAG)


def shaft(
    piles: Batch, factor: ShaftFactor, sheet: Sheet, clause: str, *, uplift: bool = False, breaks: Sequence[Number] = ()
) -> Floats:
    """u·Σ γR,f·f·h, as `Ff`. Soil that drags the pile down is not counted on to hold it in uplift."""
    drag = Drag.of(piles, sheet)
    if bog_floor(piles.ground) is not None:
        message = Text(
            "Peat at the surface is taken for a bog, so the tables count depth from its floor",
            "Торф с поверхности принят за болото: глубины в таблицах отсчитаны от его дна",
        )
        sheet.assume(message, "table 7.2, note 2")

    def friction(part: Slice) -> Friction:
        dragged = drag.friction(piles, part, sheet) if drag else None
        if drag is None or dragged is None:
            return replace(_listed(piles, part, sheet), factor=factor(part))
        if uplift:
            dragged = replace(dragged, unit=0.0)
        covered = drag.covers(part)
        if covered.all():
            return dragged
        own = _listed(piles, part, sheet)
        unit, weight = np.where(covered, dragged.unit, own.unit), np.where(covered, dragged.factor, factor(part))
        return Friction(own.depth, unit, weight, _DRAG)

    return shaft_resistance(
        piles, friction, sheet, clause, breaks=[*breaks, drag.level] if drag else breaks, symbol="Ff"
    )


def downdrag(piles: Batch, sheet: Sheet, *, lost_support: bool = False, drag_share: float = 1.0) -> Floats:
    """The negative friction alone, as `Fn`, which is not above zero.

    With `lost_support` it also takes away the friction that the settling soil gave during a field test.
    """
    drag = Drag.of(piles, sheet)
    if drag is None:
        return np.zeros(len(piles))

    def friction(part: Slice) -> Friction:
        dragged = drag.friction(piles, part, sheet)
        if dragged is None:
            return Friction(0.0, 0.0, 1.0, _DRAG)
        support = _listed(piles, part, sheet).unit if lost_support else 0.0
        return Friction(dragged.depth, drag_share * dragged.unit * dragged.factor - support, 1.0, _DRAG)

    bottom, title = piles.tip.clip(min=drag.level), Text("Negative friction", "Отрицательное трение")
    return shaft_resistance(piles, friction, sheet, _DRAG, bottom=bottom, symbol="Fn", title=title)


def _listed(piles: Batch, part: Slice, sheet: Sheet) -> Friction:
    stratum = as_listed(part.stratum)
    layer, depth = stratum.layer, table_depth(datum(piles.ground), stratum, part.middle)
    if layer.soil == "peat" and piles.site.consolidated:
        return Friction(depth, _PEAT, 1.0, "7.2.32")
    if layer.clay_filler:
        message = Text(
            "No friction is counted in gravel with a clay filler",
            "Трение в крупнообломочном грунте с глинистым заполнителем не учитывается",
        )
        sheet.assume(message, "table 7.3")
        return Friction(depth, 0.0, 1.0, "table 7.3")
    unit = friction_from_table(sheet.table(__package__, "shaft"), stratum, depth, sheet, to_zero=False)
    if layer.is_sand and layer.density == "dense":
        return Friction(depth, 1.3 * unit, 1.0, "table 7.3, note 3")
    if _is_compact_clay(layer):
        return Friction(depth, 1.15 * unit, 1.0, "table 7.3, note 4")
    return Friction(depth, unit, 1.0, "table 7.3")


def _is_compact_clay(layer: Layer) -> bool:
    return layer.is_clayey and (layer.void_ratio or 1) < (0.6 if layer.kind == "clay" else 0.5)
