"""Negative friction: over peat (5.15), in consolidating ground (formula 24) and in collapsing ground (9.10)."""

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import Friction, Slice, shaft_resistance
from rostverk.core.norms.snip_ii_17_77 import collapsible, loess_strength
from rostverk.core.norms.snip_ii_17_77.consolidation import neutral_level
from rostverk.core.norms.snip_ii_17_77.shaft import PEAT, datum
from rostverk.core.norms.soil_tables import PeatDrag, dragging_friction, table_depth
from rostverk.core.text import Text
from rostverk.core.working import Sheet

TITLE = Text("Negative friction", "Отрицательное трение")
_COLLAPSE = "9.10, formula 75(28)"


def _listed(piles: Batch, part: Slice, sheet: Sheet) -> tuple[Floats, Floats]:
    """The table's depth and f."""
    depth = table_depth(datum(piles), part.stratum, part.middle)
    if part.stratum.layer.soil == "peat":
        return depth, np.full(len(piles), PEAT)
    return depth, dragging_friction(sheet.table(__package__, "shaft"), piles, part, depth, sheet)


def over_peat(piles: Batch, sheet: Sheet) -> Floats:
    """As a negative `Фf`, for a pile whose positive friction is not counted."""
    drag = PeatDrag.of(piles, sheet, "5.15") if neutral_level(piles, Sheet()) is None else None

    def friction(part: Slice) -> Friction:
        depth, listed = _listed(piles, part, sheet)
        return (drag and drag.friction(part, depth, listed, PEAT, "5.15")) or Friction(depth, 0.0, 1.0, "5.15")

    bottom = piles.tip.clip(min=drag.level) if drag else piles.shaft_top
    return shaft_resistance(piles, friction, sheet, "5.15", bottom=bottom, title=TITLE)


def by_consolidation(piles: Batch, sheet: Sheet) -> Number:
    """Pотр, which is added to the load."""
    clause, level = "guide to 5.15, formula (24)", neutral_level(piles, Sheet())
    if level is None:
        _note_fill(piles, sheet)
        return 0.0

    def friction(part: Slice) -> Friction:
        layer = part.stratum.layer
        return Friction(*_listed(piles, part, sheet), 1.0 if layer.is_clayey or layer.soil == "peat" else 1.1, clause)

    bottom = np.minimum(level, piles.shaft_top)
    return shaft_resistance(piles, friction, sheet, clause, bottom=bottom, symbol="Pотр", title=TITLE)


def _note_fill(piles: Batch, sheet: Sheet) -> None:
    """Logged fill has usually lain long enough. What is still to be put on the ground has not."""
    ground, site, layers = piles.ground, piles.site, [stratum.layer for stratum in piles.ground.strata]
    soft = any(
        (each.liquidity_index or 0) > 0.75 or (each.is_clayey and (each.modulus or np.inf) <= 5) for each in layers
    )
    planned = site.surcharge + ground.surface - ground.undisturbed
    logged = site.surcharge + sum(s.top - s.bottom for s in ground.strata if s.layer.soil == "fill")
    if soft and logged >= 2 - TOLERANCE and not site.consolidated:
        message = Text(
            "Negative friction of soft soil under the fill: state its `compressibility`, or `consolidated`",
            "Отрицательное трение слабого грунта под подсыпкой: задайте его `compressibility` или `consolidated`",
        )
        covered = PeatDrag.of(piles, Sheet(), "5.15") is not None
        sheet.remark("not-made", "error" if planned >= 2 - TOLERANCE and not covered else "warning", message, "5.14")


def on_section(logged: Batch) -> Number:
    """All that hangs on the shaft, from whichever cause."""
    piles = collapsible.wetted(logged, Sheet())
    collapse = by_collapse(piles, Sheet())
    return by_consolidation(piles, Sheet()) - over_peat(piles, Sheet()) + (0.0 if collapse is None else collapse)


def by_collapse(piles: Batch, sheet: Sheet) -> Floats | None:
    """u·Σ f·l down to hп, as the step `Pп`. The soil is in its design state."""
    level = collapsible.drag_level(piles, sheet)
    if level is None:
        return None
    title = Text("Depth of the negative friction", "Расчётная глубина отрицательного трения")
    sheet.step("hп", piles.ground.surface - level, "m", title, "9.10")
    bottom = np.clip(level, piles.tip, piles.shaft_top)
    if piles.spec.by_soil_strength:
        return loess_strength.friction(piles, piles.shaft_top, bottom, sheet, "Pп", TITLE)

    def friction(part: Slice) -> Friction:
        return Friction(*_listed(piles, part, sheet), 1.0, "table 2(2)")

    return shaft_resistance(piles, friction, sheet, _COLLAPSE, bottom=bottom, symbol="Pп", title=TITLE)


def less_collapse(piles: Batch, capacity: Number, sheet: Sheet) -> Number:
    """It follows `Ф` on the sheet."""
    drag = by_collapse(piles, sheet)
    if drag is None:
        return capacity
    title = Text("Capacity in type II ground", "Несущая способность в условиях II типа")
    return sheet.step("Ф", capacity - 1.4 * drag, "kN", title, _COLLAPSE, "{Ф} - 1.4·{Pп}")
