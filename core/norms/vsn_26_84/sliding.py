"""Sliding of a block under the thrust of a frame (5.2 to 5.6)."""

import math

import numpy as np

from rostverk.core.arrays import Floats
from rostverk.core.ground import Stratum
from rostverk.core.norms.base import Demand
from rostverk.core.norms.friction import RELIABILITY
from rostverk.core.norms.vsn_26_84.faces import side_resistance
from rostverk.core.norms.vsn_26_84.scope import tip_sides
from rostverk.core.norms.vsn_26_84.soil import Soil
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_RELIABILITY = 1.2
_CLAUSE = "5.6, formula (28)"


def check_sliding(soil: Soil, shear: Floats, axial: Floats, wetting: float, sheet: Sheet) -> Demand:
    """Toward whichever face resists less. `wetting` is m, which is on the sheet."""
    pile = soil.piles
    what = Text(
        "Formulas (26) and (28) are blurred, and are rebuilt from their lists of symbols",
        "Формулы (26) и (28) не читаются и восстановлены по обозначениям",
    )
    sheet.reconstructed(what, "5.4 and 5.6")
    _, faces = side_resistance(soil, sheet)
    friction, cohesion = soil.compacted(pile.bearing, sheet, "п")
    area = sheet.step("Fп", math.prod(tip_sides(pile)), "m²", Text("Area of the base", "Площадь подошвы"), "5.5")
    sheet.step("ΣP", axial, "kN", Text("Vertical load", "Сумма вертикальных сил"), "5.5")
    totals = []
    for front, side in zip(faces, reversed(faces), strict=True):
        f = front.name
        title = Text("Passive resistance of the leading face", "Сила отпора грунта по передней грани")
        passive = sheet.step(f"E{f}", front.pressure * np.cos(front.lean), "kN", title, "5.3, formula (24)")
        title = Text("Friction on each side face", "Сила трения по боковой грани")
        sheet.step(f"T1{f}", side.friction, "kN", title, "5.4, formula (26)")
        title = Text("Vertical load that three faces carry", "Несущая способность трёх работающих граней")
        carried = sheet.step(f"Фбп3{f}", front.vertical + 2 * side.vertical, "kN", title, "5.5")
        base = np.maximum(axial - carried, 0.0) * math.tan(math.radians(friction)) + cohesion * area
        formula = f"max({{ΣP}} − {{Фбп3{f}}}; 0)·tan({{φуп}}) + {{cуп}}·{{Fп}}"
        title = Text("Friction on the base", "Сила трения по подошве")
        sheet.step(f"T2{f}", base, "kN", title, "5.5, formula (27)", formula)
        title, formula = (
            Text("Capacity in sliding", "Несущая способность на сдвиг"),
            f"{{E{f}}} + 2·{{T1{f}}} + {{T2{f}}}",
        )
        totals.append(
            sheet.step(f"Фг{f}", passive + 2 * side.friction + base, "kN", title, "5.2, formula (23)", formula)
        )
    creep = min(_creep(soil, stratum) for stratum in [pile.bearing, *(stratum for stratum, _ in soil.parts())])
    sheet.step("ω", creep, "", Text("Rheological factor", "Реологический коэффициент"), "5.6")
    sheet.step("Kн", _RELIABILITY, "", RELIABILITY, "5.6")
    least = "{Фг}" if len(faces) == 1 else "min({Фгa}; {Фгb})"
    allowed = wetting * creep * np.min(totals, axis=0) / _RELIABILITY
    title = Text("Allowed horizontal load", "Допускаемая горизонтальная нагрузка")
    sheet.step("Tг", allowed, "kN", title, _CLAUSE, f"{{m}}·{{ω}}·{least}/{{Kн}}")
    return Demand("sliding", Text("Sliding of the block", "Сдвиг блока по грунту"), _CLAUSE, shear, allowed, "kN")


def _creep(soil: Soil, stratum: Stratum) -> float:
    if stratum.layer.is_sand:
        return 0.9 if stratum.layer.kind in ("sand_fine", "sand_silty") else 1.0
    index = getattr(stratum.layer, soil.key(stratum, "liquidity_index"))
    return 0.85 if index is not None and index <= 0.5 else 0.8
