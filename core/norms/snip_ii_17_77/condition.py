"""From a capacity to the condition N ≤ Ф/kн of 4.3, with what the later sections put in between."""

from dataclasses import dataclass, replace

import numpy as np

from rostverk.core.arrays import TOLERANCE, Number
from rostverk.core.norms.base import BY_TABLES, Resistance
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import ALLOWED, RELIABILITY, own_weight
from rostverk.core.norms.snip_ii_17_77 import drag, end_bearing, towers, undermining
from rostverk.core.norms.snip_ii_17_77.kinds import is_logged, is_shell
from rostverk.core.text import Text
from rostverk.core.working import Sheet

CONDITION = "4.3, formula 1(1)"


@dataclass(frozen=True)
class Basis:
    """How a capacity was found, and the kн that it earns."""

    title: Text
    factor: float


TABLES = Basis(BY_TABLES, 1.4)
STATIC = Basis(Text("static load tests", "статические испытания"), 1.25)
SOUNDING = Basis(Text("cone sounding", "статическое зондирование"), 1.25)
DYNAMIC = Basis(Text("dynamic tests", "динамические испытания"), 1.4)
ELASTIC = Basis(Text("dynamic tests with the elastic set", "динамические испытания с упругим отказом"), 1.25)

# Under a bridge's high cap: the most piles, and kн by calculation and by static tests.
_HIGH_CAP = ((5, 1.75, 1.6), (10, 1.65, 1.5), (20, 1.6, 1.45), (np.inf, 1.4, 1.25))


def reliability(piles: Batch, basis: Basis) -> Number:
    if piles.site.structure != "bridge":
        return basis.factor
    column = 2 if basis is STATIC else 1
    high = next(row[column] for row in _HIGH_CAP if (piles.count or 1) <= row[0])
    # With no borehole nothing shows that the cap is low.
    return np.where((piles.free_length > TOLERANCE) | (not is_logged(piles)), high, _HIGH_CAP[-1][column])


def in_compression(piles: Batch, capacity: Number, basis: Basis, sheet: Sheet) -> Resistance:
    """It follows `Ф` on the sheet. The soil is in its design state."""
    logged = is_logged(piles)
    on_hard_ground = logged and end_bearing.applies(piles)
    if logged and basis not in (TABLES, STATIC):
        _check_firm_tip(piles, sheet)
    # The guide to 12.9 leaves the collapse out of a seismic calculation, but not out of a tested capacity.
    if logged and (piles.situation != "seismic" or basis is not TABLES):
        capacity = drag.less_collapse(piles, capacity, sheet)
    added = drag.by_consolidation(piles, sheet) if logged else 0.0
    if towers.applies(piles):
        weight = own_weight(_as_built(piles), sheet, "13.8", factor=1.1, buoyant=False)
        capacity = sheet.step(
            "Ф",
            capacity - weight,
            "kN",
            Text("The same less the weight", "То же за вычетом веса"),
            "13.8",
            "{Ф} - {Gd}",
        )
    elif is_shell(piles) or piles.spec.installation == "pillar":
        added = added + own_weight(_as_built(piles), sheet, "4.3, note 1", factor=1.1, buoyant=False)
    if piles.situation == "undermining":
        capacity = undermining.capacity(piles, capacity, on_hard_ground, sheet)
    rule = Text(
        "Negative friction or the pile's weight takes all its capacity",
        "Отрицательное трение или вес сваи исчерпывают несущую способность",
    )
    allowed = _allowed(piles, capacity, "Ф", basis, sheet)
    sheet.violation("no-capacity", rule, "4.3", allowed - added <= 0)
    return Resistance(capacity, allowed, CONDITION, added, basis.title, on_hard_ground)


def in_uplift(piles: Batch, capacity: Number, basis: Basis, sheet: Sheet) -> Resistance:
    """It follows `Фв` on the sheet."""
    added: Number = 0.0
    # A pulled test pile has lifted its own weight, which must not count twice.
    if basis is TABLES and towers.applies(piles):
        weight = own_weight(piles, sheet, "13.8", factor=0.9, buoyant=True)
        title = Text("The same with the weight", "То же с весом сваи")
        capacity = sheet.step("Фв", capacity + weight, "kN", title, "13.8", "{Фв} + {Gd}")
    elif basis is TABLES:
        added = -own_weight(piles, sheet, "4.3, note 1", factor=0.9, buoyant=True)
    if towers.in_small_group(piles):
        title = Text("The same in a group of up to four piles", "То же в кусте из четырёх свай и менее")
        capacity = sheet.step("Фв", 0.8 * capacity, "kN", title, "13.11", "0.8·{Фв}")
    return Resistance(capacity, _allowed(piles, capacity, "Фв", basis, sheet), CONDITION, added, basis.title)


def _as_built(piles: Batch) -> Batch:
    """A dug-out shell bears as one filled with concrete, and so it weighs as one."""
    if piles.spec.installation != "shell_excavated" or piles.spec.soil_plug:
        return piles
    return replace(piles, spec=piles.spec.model_copy(update={"filled": True}))


def _check_firm_tip(piles: Batch, sheet: Sheet) -> None:
    layer = piles.bearing.layer
    soft = (layer.liquidity_index or 0) > 0.6 + TOLERANCE if layer.is_clayey else layer.density == "loose"
    message = Text(
        "A tip in loose sand, peat, fill or soil with IL above 0.6 needs a static test; this figure is preliminary",
        "При опирании на рыхлый песок, торф, насыпь или грунт с IL более 0,6 нужны статические испытания",
    )
    sheet.remark("test-needed", "error", message, "5.6", soft or layer.soil in ("peat", "fill"))


def _allowed(piles: Batch, capacity: Number, symbol: str, basis: Basis, sheet: Sheet) -> Number:
    factor = sheet.step("kн", reliability(piles, basis), "", RELIABILITY, "4.3")
    return sheet.step("P", capacity / factor, "kN", ALLOWED, CONDITION, f"{{{symbol}}}/{{kн}}")
