"""A screw pile with one blade, as СНиП II-17-77 and its successor calculate it. The blade is at the tip."""

import math

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Mask
from rostverk.core.errors import require
from rostverk.core.ground import Stratum
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import CAPACITY, UPLIFT_CAPACITY, WORKING_FACTOR
from rostverk.core.project.soil import missing_key
from rostverk.core.tables import Table
from rostverk.core.text import Text
from rostverk.core.working import Sheet


def require_screw_scope(piles: Batch, clause: str) -> float:
    """Returns the blade's diameter."""
    blade = piles.need("blade_diameter")
    reason = Text(
        "a screw pile with a blade above 1.2 m or more than 10 m in the soil needs a static load test",
        "при диаметре лопасти более 1,2 м или длине в грунте более 10 м нужны статические испытания",
    )
    require((piles.embedded * piles.slant <= 10 + TOLERANCE) & (blade <= 1.2 + TOLERANCE), reason, clause)
    reason = Text(
        "the blade must be wider than the shaft, a diameter or more in the soil, and the only enlargement",
        "лопасть должна быть шире ствола, заглублена не менее чем на диаметр и быть единственным уширением",
    )
    plain = blade > piles.section.width and not piles.spec.bell_diameter
    require((piles.embedded >= blade) & (piles.tip + blade <= piles.ground.undisturbed) & plain, reason, clause)
    return blade


def check_blade_depth(piles: Batch, surface: float, sheet: Sheet, clause: str) -> None:
    """Five diameters below `surface` in clayey soil, and six where any other soil touches the blade."""
    blade = piles.need("blade_diameter")
    least = np.full(len(piles), 5.0)
    for stratum, thickness in piles.ground.parts(piles.tip + blade, piles.tip - 3 * TOLERANCE):
        least = np.where((thickness > TOLERANCE) & (not stratum.layer.is_clayey), 6.0, least)
    rule = Text(
        "The blade is less than 5 diameters deep in clayey soil, or 6 in sand",
        "Лопасть заложена мельче 5 диаметров в глинистом грунте или 6 в песке",
    )
    sheet.violation("blade-depth", rule, clause, surface - piles.tip < least * blade - 0.001)


def screw_capacity(
    piles: Batch,
    shaft: Floats,
    sheet: Sheet,
    clause: str,
    *,
    bearing: Table,
    working: Table,
    uplift: bool,
    alternating: bool,
    symbols: tuple[str, str, str],
) -> Floats:
    """m·((a·c + b·γh)·A + u·f·(l − d)), with the weakest layer within a diameter of the blade on its loaded side.

    `shaft` is u·Σ f·l over the whole shaft. `symbols` name the result, the working factor and the step of `shaft`.
    `bearing` has the factors a and b by φ, named by their symbols; `working` has the rows 1а to 2в.
    """
    total, m, friction = symbols
    a, b = bearing.columns
    blade = sheet.step("d", piles.need("blade_diameter"), "m", Text("Diameter of the blade", "Диаметр лопасти"))
    length = sheet.step("l", piles.embedded * piles.slant, "m", Text("Length in the soil", "Длина ствола в грунте"))
    # Leaving out a diameter of the shaft must not lessen a net drag.
    stem = np.minimum(shaft, shaft * (1 - blade / length))
    formula = f"min({{{friction}}}; {{{friction}}}·(1 - {{d}}/{{l}}))"
    sheet.step("Fdf", stem, "kN", Text("Capacity of the shaft", "Несущая способность ствола"), clause, formula)
    area = math.pi * blade**2 / 4 - (piles.section.area if uplift else 0.0)
    sheet.step("A", area, "m²", Text("Working area of the blade", "Рабочая площадь лопасти"), clause)
    stress = piles.ground.overburden(piles.tip)
    sheet.step("γh", stress, "kPa", Text("Overburden at the blade", "Вес грунта над лопастью"), clause)

    column = "alternating" if alternating else "uplift" if uplift else "compression"
    top = piles.tip + blade * uplift
    weakest, chosen = np.full(len(piles), np.inf), np.zeros((5, len(piles)))
    for stratum, thickness in piles.ground.parts(top, top - blade):
        here = thickness > TOLERANCE
        phi, cohesion = _strength(stratum, here, bearing, sheet, clause)
        factor = _working_factor(piles, stratum, top - blade, working, column, sheet)
        first, second = float(bearing.along(a, phi)), float(bearing.along(b, phi))
        capacity = factor * ((first * cohesion + second * stress) * area + stem)
        weaker = here & (capacity < weakest)
        weakest = np.where(weaker, capacity, weakest)
        chosen = np.where(weaker, np.array(np.broadcast_arrays(phi, cohesion, first, second, factor)), chosen)
    sheet.step("φ", chosen[0], "°", Text("Friction angle at the blade", "Угол внутреннего трения в рабочей зоне"))
    sheet.step("c", chosen[1], "kPa", Text("Cohesion at the blade", "Сцепление в рабочей зоне"))
    for symbol, value in ((a, chosen[2]), (b, chosen[3])):
        sheet.step(symbol, value, "", Text("Bearing factor", "Безразмерный коэффициент"), bearing.source)
    title, formula = (
        Text("Capacity of the blade", "Несущая способность лопасти"),
        f"({{{a}}}·{{c}} + {{{b}}}·{{γh}})·{{A}}",
    )
    sheet.step("Fd0", (chosen[2] * chosen[1] + chosen[3] * stress) * area, "kN", title, clause, formula)
    sheet.step(m, chosen[4], "", WORKING_FACTOR, working.source)
    return sheet.step(
        total, weakest, "kN", UPLIFT_CAPACITY if uplift else CAPACITY, clause, f"{{{m}}}·({{Fd0}} + {{Fdf}})"
    )


def _strength(stratum: Stratum, here: Mask, bearing: Table, sheet: Sheet, clause: str) -> tuple[float, float]:
    """φ and c. Only the piles whose blades work in this stratum are refused for it."""
    layer, (low, *_, high) = stratum.layer, bearing.knots
    en, ru = layer.title
    listed = layer.soil != "fill" and (layer.is_sand or layer.is_clayey)
    too_soft = layer.kind in ("loam", "clay") and (layer.liquidity_index or 0) > 1
    reason = Text(f"a blade in {en} needs a static load test", f"лопасть в грунте «{ru}» требует испытаний")
    require(~here | (listed and not too_soft), reason, clause)
    for key in ("friction_angle", *(("cohesion", "liquidity_index") if layer.is_clayey else ())):
        require(~here | (getattr(layer, key) is not None), missing_key(key, stratum.place).reason)
    phi = stratum.need("friction_angle")
    reason = Text(f"φ at the blade is below {low:g}°", f"φ в рабочей зоне лопасти менее {low:g}°")
    require(~here | (phi >= low), reason, bearing.source)
    sheet.assume(
        Text(f"φ is taken as {high:g}°, the table's last", f"φ принят {high:g}°"), bearing.source, here & (phi > high)
    )
    return min(phi, float(high)), layer.cohesion or 0.0


def _working_factor(piles: Batch, stratum: Stratum, bottom: Floats, table: Table, column: str, sheet: Sheet) -> Floats:
    layer = stratum.layer
    if layer.kind == "sandy_loam":
        index = stratum.need("liquidity_index")
        row = "2а" if index < 0 else "2б" if index <= 1 else "2в"
    elif layer.is_clayey:
        index = stratum.need("liquidity_index")
        row = "1а" if index <= 0.5 else "1б" if index <= 0.75 else "1в"
    elif layer.saturation is None:
        message = Text(
            "With no `saturation` stated, the sand at the blade is taken as saturated",
            "`saturation` не задана: песок в рабочей зоне лопасти принят водонасыщенным",
        )
        sheet.assume(message, table.source)
        row = "2в"
    else:
        row = "2а" if layer.saturation <= 0.5 else "2б" if layer.saturation <= 0.8 else "2в"
    flooded = (piles.ground.submerged(math.inf, np.maximum(bottom, stratum.bottom)) > TOLERANCE) & layer.is_sand
    return np.where(flooded, table.cell("2в", column), table.cell(row, column))
