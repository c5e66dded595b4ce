"""What every friction-pile formula shares: slicing the shaft, summing it, adding the tip and the pile's weight."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import NotCovered
from rostverk.core.ground import Stratum
from rostverk.core.norms.batch import Batch
from rostverk.core.text import Text
from rostverk.core.units import WATER
from rostverk.core.working import Sheet, SliceRow

SHAFT = Text("Resistance of the shaft", "Сопротивление по боковой поверхности")
TIP_RESISTANCE = Text("Soil resistance under the tip", "Расчётное сопротивление под нижним концом")
CAPACITY = Text("Capacity", "Несущая способность")
UPLIFT_CAPACITY = Text("Capacity in uplift", "Несущая способность на выдёргивание")
WORKING_FACTOR = Text("Working-condition factor", "Коэффициент условий работы")
RELIABILITY = Text("Reliability factor", "Коэффициент надёжности")
ALLOWED = Text("Allowed load", "Допускаемая нагрузка")


@dataclass(frozen=True)
class Slice:
    """One slice of every pile in a batch. A pile that does not reach it has no thickness here."""

    stratum: Stratum
    top: Floats
    bottom: Floats

    @property
    def middle(self) -> Floats:
        return (self.top + self.bottom) / 2


@dataclass(frozen=True)
class Friction:
    """What a norm says of one slice."""

    depth: Number
    """At which the table was read."""
    unit: Number
    """f, kPa; negative where the soil drags the pile down."""
    factor: Number
    clause: str
    perimeter: Number | None = None
    """Where it is not the section's."""


def slices(
    piles: Batch, top: Number, bottom: Number, breaks: Sequence[Number] = (), step: float = 2.0
) -> Iterator[Slice]:
    """Cut each layer between two levels from its top down, the remainder last, and also at `breaks`."""
    top, bottom = np.broadcast_to(top, len(piles)), np.broadcast_to(bottom, len(piles))
    for stratum, _ in piles.ground.parts(top, bottom):
        upper, lower = np.minimum(top, stratum.top), np.maximum(bottom, stratum.bottom)
        cuts = np.sort([np.minimum(np.maximum(level, lower), upper) for level in breaks], axis=0)[::-1]
        for start, end in pairwise([upper, *cuts, lower]):
            for index in range(math.ceil((np.max(start - end) - TOLERANCE) / step)):
                high, low = start - index * step, np.maximum(start - (index + 1) * step, end)
                absent = high - low <= TOLERANCE
                # Piles that miss the slice borrow a level from one that has it, so that look-ups stay in range.
                borrowed = ((high + low) / 2)[np.argmin(absent)]
                yield Slice(stratum, np.where(absent, borrowed, high), np.where(absent, borrowed, low))


def shaft_resistance(
    piles: Batch,
    friction: Callable[[Slice], Friction],
    sheet: Sheet,
    clause: str,
    *,
    top: Number | None = None,
    bottom: Number | None = None,
    breaks: Sequence[Number] = (),
    step: float = 2.0,
    symbol: str = "Фf",
    title: Text = SHAFT,
) -> Floats:
    """Σ u·m·f·l in kN, over the embedded shaft or the part of it between two levels."""
    total = np.zeros(len(piles))
    top = piles.shaft_top if top is None else np.minimum(top, piles.shaft_top)
    for part in slices(piles, top, piles.tip if bottom is None else bottom, breaks, step):
        length = (part.top - part.bottom) * piles.slant
        try:
            rule = friction(part)
        except NotCovered as refusal:
            raise NotCovered(refusal.reason, refusal.clause, refusal.where & (length > 0)) from None
        perimeter = piles.section.perimeter if rule.perimeter is None else rule.perimeter
        force = perimeter * rule.factor * rule.unit * length
        total += force
        if sheet.recording:
            numbers = (part.top, part.bottom, length, rule.depth, rule.unit, rule.factor, perimeter, force)
            row = (float(np.ravel(number)[0]) for number in numbers)
            sheet.lines.append(SliceRow(part.stratum.layer.title, rule.clause, *row))
    return sheet.step(symbol, total, "kN", title, clause)


def tip_plus_shaft(
    sheet: Sheet,
    clause: str,
    *,
    working: Number,
    tip_factor: Number,
    tip: Number,
    area: Number,
    shaft: Floats,
    symbols: tuple[str, str, str, str, str] = ("Ф", "m", "mR", "F", "Фf"),
) -> Floats:
    """m·(mR·R·F + shaft). `R` and the shaft must be on the sheet; `symbols` are the norm's own letters."""
    total, m, m_tip, f, friction = symbols
    sheet.step(f, area, "m²", Text("Bearing area", "Площадь опирания"), clause)
    sheet.step(m_tip, tip_factor, "", Text("Factor under the tip", "Коэффициент условий работы под концом"), clause)
    sheet.step(m, working, "", WORKING_FACTOR, clause)
    formula = f"{{{m}}}·({{{m_tip}}}·{{R}}·{{{f}}} + {{{friction}}})"
    return sheet.step(total, working * (tip_factor * tip * area + shaft), "kN", CAPACITY, clause, formula)


def own_weight(piles: Batch, sheet: Sheet, clause: str, *, factor: float, buoyant: bool) -> Floats:
    """The pile's weight times a load factor, kN. It is buoyant where it helps, that is in uplift."""
    section, spec = piles.section, piles.spec
    area = section.area if spec.filled else section.mean_net_area
    weight = spec.unit_weight * area * piles.length
    if buoyant:
        displaced = section.area if spec.closed_tip and section.cavity else area
        weight = weight - WATER * displaced * piles.ground.submerged(piles.head, piles.tip) * piles.slant
    sheet.step("G", weight, "kN", Text("Weight of the pile", "Вес сваи"), clause)
    title = Text("Its design value", "Его расчётное значение")
    return sheet.step("Gd", factor * weight, "kN", title, clause, f"{factor:g}·{{G}}")
