"""Capacity in compression by calculation: section 3, and section 6 in an earthquake."""

from dataclasses import replace

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Mask, Number
from rostverk.core.errors import require
from rostverk.core.norms.base import BY_TABLES, Resistance
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import ALLOWED, RELIABILITY, tip_plus_shaft
from rostverk.core.norms.soil_tables import check_soil_below
from rostverk.core.norms.vsn_26_84.faces import side_resistance
from rostverk.core.norms.vsn_26_84.scope import is_block, tip_sides
from rostverk.core.norms.vsn_26_84.soil import BELOW_TIP, Soil, is_loose
from rostverk.core.norms.vsn_26_84.tip import tip_resistance
from rostverk.core.text import Text
from rostverk.core.working import Sheet

SEISMIC_CAPACITY = Text("Capacity in an earthquake", "Несущая способность с учётом сейсмических воздействий")
_RELIABILITY = 1.4
# The one cell of table 9 that survives, in appendix 7: clayey soil with IL up to 0.5, at intensity 8.
_KNOWN_SEISMIC_FACTOR = 0.95


def resistance(piles: Batch, capacity: Floats, sheet: Sheet, evidence: Text = BY_TABLES) -> Resistance:
    """`capacity` is on the sheet as Ф, or as Фc in a seismic case."""
    index, clause = ("c", "6.13, formula (50)") if piles.situation == "seismic" else ("", "3.8, formula (9)")
    sheet.step("Kн", _RELIABILITY, "", RELIABILITY, clause)
    allowed = sheet.step(f"P{index}", capacity / _RELIABILITY, "kN", ALLOWED, clause, f"{{Ф{index}}}/{{Kн}}")
    return Resistance(capacity, allowed, clause, evidence=evidence)


def calculated(piles: Batch, sheet: Sheet, *, still: bool = False) -> Floats:
    """Ф by formula (1), or Фc by formula (48) in a seismic case; `still` is that case's soil without the shaking."""
    soil = Soil.of(piles, sheet)
    seismic = piles.situation == "seismic" and not still
    weak = _weak(soil, seismic)
    if seismic:
        reason = Text(
            "in weak or wet soil the seismic capacity needs field tests; give them, with their `seismic_test_factor`, "
            "or the `saturation` of a dry sand",
            "в слабых и влажных грунтах несущую способность при сейсмике находят испытаниями; задайте их и "
            "`seismic_test_factor`, а для маловлажного песка — `saturation`",
        )
        require(~weak, reason, "6.7, note")
    elif not piles.load_tests:
        message = Text("In such weak soil static tests are advised", "В таких слабых грунтах рекомендуются испытания")
        sheet.remark("test-required", "warning", message, "2.6, note", weak)
    tip = tip_resistance(soil, sheet)
    side, _ = side_resistance(below_idle_depth(soil, sheet) if seismic else soil, sheet)
    wide, narrow = tip_sides(piles)
    capacity = tip_plus_shaft(
        sheet,
        "3.2, formulas (1) and (2)",
        working=soil.working_factor(sheet),
        tip_factor=1.0,
        tip=tip,
        area=wide * narrow,
        shaft=side,
        symbols=("Ф", "m", "mR", "Fп", "Фбп"),
    )
    # The norm itself looks no deeper than 1.5 m under the tip.
    check_soil_below(piles, sheet, "СНиП II-17-77, 8.13, note")
    if not seismic:
        return capacity
    title = Text("Seismic working-condition factor", "Коэффициент условий работы при сейсмических воздействиях")
    factor = sheet.step("mc", _seismic_factor(soil, sheet), "", title, "table 9")
    return sheet.step("Фc", factor * capacity, "kN", SEISMIC_CAPACITY, "6.10, formula (48)", "{mc}·{Ф}")


def below_idle_depth(soil: Soil, sheet: Sheet) -> Soil:
    """Without the soil that an earthquake shakes loose from the faces."""
    piles = soil.piles
    reason = Text(
        "the rule for the height that loses its friction in an earthquake is lost; state `seismic_idle_depth`",
        "правило для высоты зоны снятия трения при сейсмике утрачено; задайте `seismic_idle_depth`",
    )
    require(piles.spec.seismic_idle_depth is not None, reason, "6.11")
    title = Text("Height without friction", "Высота зоны снятия трения")
    idle = sheet.step("hp", piles.need("seismic_idle_depth"), "m", title, "6.11")
    return replace(soil, top=np.clip(piles.ground.surface - idle, piles.tip, soil.top))


def check_seismic_depth(piles: Batch, sheet: Sheet) -> None:
    if "seismic" in piles.hazards:
        rule = Text(
            "In a seismic zone a pile must be 1.5 m in natural soil, and a block 0.8 m",
            "В сейсмическом районе свая должна входить в грунт природной структуры на 1,5 м, а блок на 0,8 м",
        )
        parts = piles.ground.parts(piles.shaft_top, piles.tip)
        natural = sum(part for stratum, part in parts if stratum.layer.soil != "fill")
        sheet.violation("seismic-depth", rule, "6.7", natural < np.where(is_block(piles), 0.8, 1.5) - 0.001)


def _weak(soil: Soil, seismic: bool) -> Mask:
    """Where the notes to 2.6 and 6.7 ask for tests."""
    weak, ground = np.zeros(len(soil.piles), dtype=bool), soil.piles.ground
    for stratum, part in soil.parts(BELOW_TIP):
        layer = stratum.layer
        # 2.6 starts above IL = 0.6, and 6.7 at it.
        soft = layer.is_clayey and (layer.liquidity_index or 0.0) > 0.6 + (-TOLERANCE if seismic else TOLERANCE)
        if seismic:
            soft |= layer.is_sand and layer.density != "dense" and not soil.is_dry(stratum)
            if layer.collapsible:
                soft |= (layer.saturation or 0.0) >= 0.8
                reach = np.maximum(soil.piles.tip - BELOW_TIP, stratum.bottom)
                weak |= ground.submerged(stratum.top, reach) > TOLERANCE
        else:
            # A porosity above 49 %.
            soft |= layer.collapsible and (layer.void_ratio or 0.0) > 0.49 / 0.51
        weak |= (part > TOLERANCE) & (soft or is_loose(layer))
    return weak


def _seismic_factor(soil: Soil, sheet: Sheet) -> Number:
    piles = soil.piles
    if piles.spec.pyramid_seismic_factor is not None:
        return piles.spec.pyramid_seismic_factor
    known = np.full(len(piles), piles.site.seismicity != 9 and not soil.wetted)
    weighted = np.zeros(len(piles))
    for stratum, part in soil.parts(BELOW_TIP):
        index = stratum.layer.liquidity_index
        known &= (part <= TOLERANCE) | (stratum.layer.is_clayey and index is not None)
        weighted += max(index or 0.0, 0.0) * part
    reason = Text(
        "table 9 is lost; state its mc as `pyramid_seismic_factor`",
        "табл. 9 утрачена; задайте по ней mc: `pyramid_seismic_factor`",
    )
    require(known & (weighted / (soil.depth + BELOW_TIP) <= 0.5 + TOLERANCE), reason, "table 9")
    what = Text(
        "Table 9 is lost; mc is the value that appendix 7 quotes for firm clayey soil at intensity 8",
        "Табл. 9 утрачена; mc принят по примеру прил. 7 для глинистых грунтов с IL до 0,5 при 8 баллах",
    )
    sheet.reconstructed(what, "table 9")
    return _KNOWN_SEISMIC_FACTOR
