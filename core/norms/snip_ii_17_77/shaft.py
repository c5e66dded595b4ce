"""Friction on the shaft: table 2(2) with its notes, and negative friction over peat (5.15)."""

from collections.abc import Callable, Sequence

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import require
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import Friction, Slice, shaft_resistance
from rostverk.core.norms.soil_tables import PeatDrag, depth_datum, dragging_friction, friction_from_table, table_depth
from rostverk.core.text import Text
from rostverk.core.units import TF
from rostverk.core.working import Sheet

ShaftFactor = Callable[[Slice], Number]

_PEAT = 0.5 * TF


def datum(piles: Batch) -> float:
    ground = piles.ground
    reason = Text("the tables do not cover cut or fill above 10 m", "срезка или подсыпка более 10 м вне таблиц")
    require(abs(ground.surface - ground.natural) <= 10 + TOLERANCE, reason, "table 1(1), note 2")
    return depth_datum(ground)


def shaft(
    piles: Batch, factor: ShaftFactor, sheet: Sheet, clause: str, *, uplift: bool = False, breaks: Sequence[Number] = ()
) -> Floats:
    """u·Σ mf·f·l. Soil that drags the pile down is not counted on to hold it in uplift."""
    table = sheet.table(__package__, "shaft")
    level, drag = datum(piles), PeatDrag.of(piles, sheet, "5.15")

    def friction(part: Slice) -> Friction:
        layer = part.stratum.layer
        depth = table_depth(level, part.stratum, part.middle)
        if drag and drag.covers(part):
            listed = dragging_friction(table, piles, part, depth, sheet)
            if dragged := drag.friction(part, depth, listed, _PEAT, "5.15"):
                return Friction(depth, 0.0, 1.0, "5.15") if uplift else dragged
        if layer.soil == "peat" and piles.site.consolidated:
            return Friction(depth, _PEAT, factor(part), "5.15")
        unit = friction_from_table(table, part.stratum, depth, sheet, to_zero=True)
        if layer.is_sand and layer.density == "dense":
            return Friction(depth, 1.3 * unit, factor(part), "table 2(2), note 3")
        return Friction(depth, unit, factor(part), "table 2(2)")

    return shaft_resistance(piles, friction, sheet, clause, breaks=breaks)


def downdrag(piles: Batch, sheet: Sheet) -> Floats:
    """The negative friction alone, for a pile whose positive friction is not counted."""
    drag = PeatDrag.of(piles, sheet, "5.15")
    return shaft_resistance(
        piles,
        lambda part: _drag_only(piles, part, drag, sheet),
        sheet,
        "5.15",
        bottom=piles.tip.clip(min=drag.level) if drag else piles.shaft_top,
        title=Text("Negative friction", "Отрицательное трение"),
    )


def _drag_only(piles: Batch, part: Slice, drag: PeatDrag | None, sheet: Sheet) -> Friction:
    depth = table_depth(datum(piles), part.stratum, part.middle)
    listed = dragging_friction(sheet.table(__package__, "shaft"), piles, part, depth, sheet)
    return (drag and drag.friction(part, depth, listed, _PEAT, "5.15")) or Friction(depth, 0.0, 1.0, "5.15")
