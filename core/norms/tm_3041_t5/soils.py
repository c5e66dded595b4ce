"""Tables 1 and 2 with their notes, and the values that stand in for them in loess and under a crossing tower."""

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.ground import Ground, Stratum
from rostverk.core.project.soil import Layer
from rostverk.core.tables import Table
from rostverk.core.text import Text
from rostverk.core.units import TF
from rostverk.core.working import Sheet

LOESS_TIP = 195 * TF
LOESS_SHAFT = 3.4 * TF
NOTES = "notes to tables 1 and 2"


def is_soft(stratum: Stratum) -> bool:
    layer = stratum.layer
    if layer.is_clayey:
        return (layer.liquidity_index or 0) > 0.6 + TOLERANCE
    return layer.density == "loose"


def datum(ground: Ground, *, dragging: bool = False) -> float:
    """Note 1: depths count from a cut, from the top of sand fill, and from under clay fill.

    Undescribed fill is whichever is worse: clay for soil that holds the pile, sand for soil that drags on it.
    """
    natural = next((i for i, stratum in enumerate(ground.strata) if stratum.layer.soil != "fill"), len(ground.strata))
    fills = ground.strata[:natural]
    level = fills[-1].bottom if fills else ground.surface
    for stratum in reversed(fills):
        if not (stratum.layer.is_sand or (dragging and not stratum.layer.is_clayey)):
            break
        level = stratum.top
    return level


def density_factor(layer: Layer, *, predrilled: bool = False) -> float:
    """Note 3."""
    if layer.density == "loose" and not layer.is_clayey:
        return 0.8
    return 1.3 if layer.is_sand and layer.density == "dense" and not predrilled else 1.0


def listed_tip(stratum: Stratum, depth: Number, sheet: Sheet, *, predrilled: bool = False) -> Floats | None:
    """R with the factor for density; None for soil that table 1 does not list."""
    layer = stratum.layer
    if layer.soil == "fill":
        return None
    if layer.collapsible:
        return np.full(np.shape(depth), LOESS_TIP)
    value = _read(sheet.table(__package__, "tip"), stratum, depth, sheet)
    return None if value is None else value * density_factor(layer, predrilled=predrilled)


def listed_friction(stratum: Stratum, depth: Floats, sheet: Sheet, *, predrilled: bool) -> Floats:
    """f with the factor for density. Above the table's first row it falls to zero at the datum."""
    layer = stratum.layer
    if layer.collapsible:
        return np.full(np.shape(depth), LOESS_SHAFT)
    value = _read(sheet.table(__package__, "shaft"), stratum, np.maximum(depth, 1.0), sheet)
    if value is None:
        en, ru = layer.title
        sheet.assume(Text(f"No friction is counted in {en}", f"Трение в грунте «{ru}» не учитывается"), "table 2")
        return np.zeros(np.shape(depth))
    return np.asarray(value * np.clip(depth, 0.0, 1.0) * density_factor(layer, predrilled=predrilled))


def dragging_friction(stratum: Stratum, depth: Floats, sheet: Sheet) -> Floats:
    """f of soil that hangs on the pile. Every gap in table 2 is closed on the high side."""
    table, layer = sheet.table(__package__, "shaft"), stratum.layer
    depth = np.maximum(depth, 1.0)
    value = _read(table, stratum, depth, sheet)
    if value is not None:
        return value * max(density_factor(layer), 1.0)
    if layer.is_clayey:
        return table.along("sandy_loam_plastic" if layer.kind == "sandy_loam" else "IL=1", depth)
    en, ru = layer.title
    message = Text(
        f"The drag of {en} is that of stiff clay, the worst case",
        f"Отрицательное трение грунта «{ru}» принято как для полутвёрдой глины, в запас",
    )
    sheet.assume(message, "11")
    return table.along("IL=0.2", depth)


def _read(table: Table, stratum: Stratum, depth: Number, sheet: Sheet) -> Floats | None:
    layer = stratum.layer
    if layer.is_clayey:
        index = stratum.need("liquidity_index")
        if index > 1 + TOLERANCE:
            return None
        if layer.kind == "sandy_loam":
            return table.along("sandy_loam_hard" if index <= 0 else "sandy_loam_plastic", depth)
        return table.between("IL", max(index, table.family("IL")[0][0]), depth)
    if layer.kind in table.columns:
        return table.along(layer.kind, depth)
    if layer.kind not in ("sand_gravelly", "gravel") or layer.clay_filler:
        return None
    en, ru = layer.title
    message = Text(
        f"The coarsest sand of the table stands for {en}", f"Для грунта «{ru}» принят самый крупный песок таблицы"
    )
    sheet.assume(message, table.source)
    return table.along(table.columns[0], depth)
