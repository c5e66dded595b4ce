"""Fd and Fdu from the tables (7.2): which formula serves a pile."""

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import require
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import UPLIFT_CAPACITY, WORKING_FACTOR
from rostverk.core.norms.screw import require_screw_scope, screw_capacity
from rostverk.core.norms.sp_24_13330_2021 import cast, driven, end_bearing, towers
from rostverk.core.norms.sp_24_13330_2021.kinds import restored
from rostverk.core.norms.sp_24_13330_2021.shaft import downdrag, shaft
from rostverk.core.project.piles import DRIVEN
from rostverk.core.text import Text
from rostverk.core.working import Sheet


def compression(piles: Batch, sheet: Sheet) -> Floats:
    """Its last step is `Fd`."""
    if end_bearing.applies(piles):
        capacity, drag = end_bearing.capacity(piles, sheet), downdrag(piles, sheet)
        return less_drag(capacity, drag, "Fd", sheet)
    _require_length(piles)
    if piles.installation == "screw":
        return _screw(piles, sheet, uplift=False)
    return driven.capacity(piles, sheet) if piles.installation in DRIVEN else cast.capacity(piles, sheet)


def uplift(piles: Batch, sheet: Sheet) -> Floats:
    """Its last step is `Fdu`."""
    _require_length(piles)
    if piles.installation == "screw":
        return _screw(piles, sheet, uplift=True)
    precast = piles.installation in DRIVEN
    clause = "7.2.7, formula (7.11)" if precast else "7.2.13, formula (7.16)"
    friction = (driven.driven_shaft if precast else cast.cast_shaft)(piles, sheet, uplift=True)
    if piles.spec.bell_diameter:
        sheet.assume(Text("The bell is not counted on in uplift", "Уширение при выдёргивании не учтено"), clause)
    return sheet.step("Fdu", uplift_factor(piles, sheet) * friction, "kN", UPLIFT_CAPACITY, clause, "{γc}·{Ff}")


def less_drag(capacity: Floats, drag: Floats, symbol: str, sheet: Sheet) -> Floats:
    """`drag` is `Fn` on the sheet, and is not above zero."""
    if not drag.any():
        return capacity
    title = Text("Capacity less the negative friction", "Несущая способность за вычетом отрицательного трения")
    rest: Floats = capacity + drag
    return sheet.step(symbol, rest, "kN", title, "7.2.31", f"{{{symbol}}} + {{Fn}}")


def uplift_factor(piles: Batch, sheet: Sheet) -> Floats:
    """γc of 7.2.7, with its step."""
    restored(sheet, "the formula of uplift, with γc = 0.6 and 0.8", "формула выдёргивания, γc = 0,6 и 0,8", "7.2.7")
    deep = towers.uplift_factor(piles, sheet) if piles.site.tower else 0.8
    return sheet.step("γc", np.where(piles.embedded < 4 - TOLERANCE, 0.6, deep), "", WORKING_FACTOR, "7.2.7")


def _require_length(piles: Batch) -> None:
    reason = Text(
        "a pile longer than 40 m needs a numerical model or load tests; state `numerical_capacity` or the tests",
        "сваю длиннее 40 м рассчитывают численно или испытывают; задайте `numerical_capacity` или испытания",
    )
    require(piles.length <= 40 + TOLERANCE, reason, "7.2.8 and 7.2.15")


def _screw(piles: Batch, sheet: Sheet, *, uplift: bool) -> Floats:
    clause = "7.2.16, formulas (7.17) and (7.18)"
    require_screw_scope(piles, "7.2.16")
    restored(sheet, "the formulas, with γR,R = γR,f = 1", "формулы, при γR,R = γR,f = 1", clause)
    if uplift and piles.spec.alternating_load is None:
        message = Text(
            "A screw pile that is both pulled and pressed is weaker; state `alternating_load` as true or false",
            "При знакопеременной нагрузке винтовая свая слабее; задайте `alternating_load`: true или false",
        )
        sheet.remark("not-covered", "error", message, "table 7.9")
    return screw_capacity(
        piles,
        shaft(piles, lambda _: 1.0, sheet, "7.2.16, formula (7.19)", uplift=uplift),
        sheet,
        clause,
        bearing=sheet.table(__package__, "screw-blade"),
        working=sheet.table(__package__, "screw-working"),
        uplift=uplift,
        alternating=bool(piles.spec.alternating_load),
        symbols=("Fdu" if uplift else "Fd", "γc", "Ff"),
    )
