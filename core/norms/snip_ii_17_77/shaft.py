"""Friction on the shaft: table 2(2) with its notes, and what difficult ground and towers do to it and to R."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import require
from rostverk.core.ground import Stratum
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import SHAFT, Friction, Slice, shaft_resistance
from rostverk.core.norms.snip_ii_17_77 import collapsible, seismic, towers
from rostverk.core.norms.snip_ii_17_77.consolidation import neutral_level
from rostverk.core.norms.soil_tables import PeatDrag, depth_datum, dragging_friction, friction_from_table, table_depth
from rostverk.core.text import Text
from rostverk.core.units import TF
from rostverk.core.working import Sheet

BySlice = Callable[[Slice], Number]

PEAT = 0.5 * TF
_SWOLLEN = 0.5


def datum(piles: Batch) -> float:
    ground = piles.ground
    reason = Text("the tables do not cover cut or fill above 10 m", "срезка или подсыпка более 10 м вне таблиц")
    require(abs(ground.surface - ground.natural) <= 10 + TOLERANCE, reason, "table 1(1), note 2")
    return depth_datum(ground)


def wetting_factor(piles: Batch, stratum: Stratum) -> float:
    """mд of 9.6 or mн of 10.4."""
    return _SWOLLEN if stratum.layer.swelling else collapsible.soil_factor(piles, stratum)


def ground_tip_factor(piles: Batch, sheet: Sheet) -> float:
    """All that difficult ground puts on R."""
    factor = wetting_factor(piles, piles.bearing)
    if piles.bearing.layer.swelling:
        reason = Text(
            "a base of 1 m or more in swelling soil needs a static test with soaking",
            "при диаметре основания от 1 м в набухающем грунте нужны статические испытания с замачиванием",
        )
        require((piles.spec.bell_diameter or piles.section.width) < 1 - TOLERANCE, reason, "10.4")
        sheet.step("mн", factor, "", Text("Factor for swelling soil", "Коэффициент для набухающего грунта"), "10.4")
    elif factor != 1:
        sheet.step("mд", factor, "", Text("Factor for a local leak", "Коэффициент при местном замачивании"), "9.6")
    return factor * (seismic.tip_factor(piles, sheet) if seismic.is_shaken(piles) else 1.0)


def between_sand_and_clay(stratum: Stratum, read: Callable[[Stratum], Floats], sheet: Sheet) -> Floats:
    """A table's value, which for a sandy loam with `sand_fraction` runs from sand at Ip = 0.01 to clay at 0.07."""
    layer = stratum.layer
    if layer.sand_fraction is None or layer.collapsible:
        return read(stratum)
    lost = Text(
        "The formulas for sandy loam are lost, and are rebuilt from the guide's description",
        "Формулы для супеси утрачены и восстановлены по описанию в Руководстве",
    )
    sheet.reconstructed(lost, "guide to 5.5, formulas (8) and (9)")
    share = float(np.interp(stratum.need("plasticity_index"), [0.01, 0.07], [0.0, 1.0]))
    sand = replace(stratum, layer=layer.model_copy(update={"soil": layer.sand_fraction}))
    return (1 - share) * read(sand) + share * read(stratum)


def shaft(
    piles: Batch,
    factor: BySlice,
    sheet: Sheet,
    clause: str,
    *,
    uplift: bool = False,
    breaks: Sequence[Number] = (),
    top: Number = np.inf,
    perimeter: BySlice | None = None,
    ceiling: BySlice | None = None,
    symbol: str = "Фf",
    title: Text = SHAFT,
) -> Floats:
    """u·Σ mf·f·l, with f at most `ceiling`. Soil that drags the pile down is not counted on to hold it in uplift."""
    table, level = sheet.table(__package__, "shaft"), datum(piles)
    neutral = neutral_level(piles, sheet)
    drag = PeatDrag.of(piles, sheet, "5.15") if neutral is None else None
    idle = seismic.idle_level(piles, sheet) if seismic.is_shaken(piles) else None

    def friction(part: Slice) -> Friction:
        stratum, layer = part.stratum, part.stratum.layer
        depth, around = table_depth(level, stratum, part.middle), perimeter(part) if perimeter else None
        if drag and drag.covers(part):
            listed = dragging_friction(table, piles, part, depth, sheet)
            if dragged := drag.friction(part, depth, listed, PEAT, "5.15"):
                return Friction(depth, 0.0, 1.0, "5.15") if uplift else dragged
        unit: Number
        if layer.soil == "peat" and piles.site.consolidated:
            unit, source = PEAT, "5.15"
        else:
            unit = between_sand_and_clay(
                stratum, lambda s: friction_from_table(table, s, depth, sheet, to_zero=True), sheet
            )
            source = "table 2(2)"
        if layer.is_sand and layer.density == "dense":
            unit, source = 1.3 * unit, "table 2(2), note 3"
        total = factor(part) * wetting_factor(piles, stratum)
        if towers.applies(piles):
            total = total * towers.shaft_factor(piles, stratum, sheet, uplift=uplift)
        if idle is not None:
            total = total * np.where(part.middle < idle, seismic.shaft_factor(piles, part, sheet), 0.0)
        return Friction(depth, np.minimum(unit, ceiling(part)) if ceiling else unit, total, source, around)

    top = top if neutral is None else np.minimum(top, neutral)
    cuts = [*breaks] if idle is None else [*breaks, idle]
    cuts = [np.broadcast_to(cut, len(piles)) for cut in cuts]
    return shaft_resistance(piles, friction, sheet, clause, top=top, breaks=cuts, symbol=symbol, title=title)


def settling_level(piles: Batch) -> float:
    """Above it the ground settles under its fill; infinite where it does not."""
    level = neutral_level(piles, Sheet())
    if level is not None:
        return level if level < piles.ground.surface else np.inf
    peat = PeatDrag.of(piles, Sheet(), "")
    return peat.level if peat else np.inf


def firm_level(piles: Batch) -> float:
    """Above it the ground settles or collapses, and a pile cannot lean on it."""
    level = collapsible.drag_level(piles, Sheet())
    return min(settling_level(piles), np.inf if level is None else level)
