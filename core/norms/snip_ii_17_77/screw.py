"""Screw piles (5.13)."""

from dataclasses import replace

from rostverk.core.arrays import Floats
from rostverk.core.errors import require
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.screw import check_blade_depth, require_screw_scope, screw_capacity
from rostverk.core.norms.snip_ii_17_77.shaft import shaft
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_IN_COMPRESSION = 1.2


def capacity(piles: Batch, sheet: Sheet, *, uplift: bool) -> Floats:
    clause = "5.13, formula 18(14)" if uplift else "guide to 5.13, formula (19)"
    require_screw_scope(piles, "5.13")
    check_blade_depth(piles, piles.ground.surface, sheet, "5.13, note 2")
    reason = Text(
        "a screw pile in swelling soil needs a static test with soaking",
        "для винтовой сваи в набухающем грунте нужны статические испытания с замачиванием",
    )
    require("swelling" not in piles.hazards, reason, "10.4")
    alternating = piles.spec.alternating_load
    if alternating is None:
        message = Text(
            "With no `alternating_load`, the screw pile is taken to be both pressed and pulled",
            "`alternating_load` не задан: нагрузка на винтовую сваю принята знакопеременной",
        )
        sheet.assume(message, "table 10(8)")
    bearing = sheet.table(__package__, "screw-blade")
    if not uplift:
        columns = tuple(f"{_IN_COMPRESSION}{name}" for name in bearing.columns)
        bearing = replace(bearing, columns=columns, cells=_IN_COMPRESSION * bearing.cells)
    return screw_capacity(
        piles,
        shaft(piles, lambda _: 1.0, sheet, clause, uplift=uplift),
        sheet,
        clause,
        bearing=bearing,
        working=sheet.table(__package__, "screw-working"),
        uplift=uplift,
        alternating=alternating is not False,
        symbols=("Ф", "m", "Фf") if not uplift else ("Фв", "m", "Фf"),
    )
