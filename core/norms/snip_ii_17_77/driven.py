"""Driven friction piles (5.5, 5.6, 5.8), with the installation factors of table 3(3)."""

import math

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import NotCovered, require
from rostverk.core.ground import Stratum
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import TIP_RESISTANCE, tip_plus_shaft
from rostverk.core.norms.snip_ii_17_77.shaft import datum, shaft
from rostverk.core.norms.soil_tables import TIP_DEPTH, table_depth, tip_from_table
from rostverk.core.text import Text
from rostverk.core.units import TF
from rostverk.core.working import Sheet

STRONGEST_TIP = 2000 * TF
_TABLE = "table 3(3)"


def capacity(piles: Batch, sheet: Sheet) -> Floats:
    bell = piles.spec.bell_diameter
    return tip_plus_shaft(
        sheet,
        "5.5, formula 7(7)",
        tip=tip_resistance(piles, sheet),
        shaft=driven_shaft(piles, sheet),
        working=1.0,
        tip_factor=tip_factor(piles, sheet),
        area=math.pi * bell**2 / 4 if bell else piles.section.area,
    )


def driven_shaft(piles: Batch, sheet: Sheet, *, uplift: bool = False) -> Floats:
    clause = "5.8, formula 13(9)" if uplift else "5.5, formula 7(7)"
    return shaft(piles, lambda part: _factor(piles, part.stratum, "shaft", sheet), sheet, clause, uplift=uplift)


def tip_resistance(piles: Batch, sheet: Sheet) -> Floats:
    """R from table 1(1) and its notes."""
    layer = piles.bearing.layer
    least = 3.0 if piles.site.structure == "building" else 4.0
    reason = Text(f"the pile is less than {least:g} m in the soil", f"заглубление сваи в грунт менее {least:g} м")
    require(piles.ground.undisturbed - piles.tip >= least - TOLERANCE, reason, "table 1(1), note 5")
    depth = sheet.step("h", table_depth(datum(piles), piles.bearing, piles.tip), "m", TIP_DEPTH, "table 1(1), note 2")
    listed = tip_from_table(sheet.table(__package__, "driven-tip"), piles.bearing, depth, sheet, "5.6")
    if not (layer.is_sand and layer.density == "dense"):
        return sheet.step("R", listed, "kPa", TIP_RESISTANCE, "table 1(1)")
    sheet.step("R0", listed, "kPa", Text("R at medium density", "R при средней плотности"), "table 1(1)")
    if layer.density_from_cpt and piles.installation not in ("jetted", "predrilled"):
        return sheet.step("R", 2 * listed, "kPa", TIP_RESISTANCE, "table 1(1), note 4", "2·{R0}")
    sheet.step("Rmax", STRONGEST_TIP, "kPa", Text("Upper bound of R", "Наибольшее R"), "table 1(1), note 4")
    raised = np.minimum(1.6 * listed, STRONGEST_TIP)
    return sheet.step("R", raised, "kPa", TIP_RESISTANCE, "table 1(1), note 4", "min(1.6·{R0}; {Rmax})")


def tip_factor(piles: Batch, sheet: Sheet) -> float:
    """mR. The factors of several rows multiply, as in example 9."""
    table = sheet.table(__package__, "driven-factors")
    factor = _factor(piles, piles.bearing, "tip", sheet)
    if piles.spec.bell_diameter:
        return factor * table.cell(_bulb_row(piles), "tip")
    if piles.section.cavity and not piles.spec.closed_tip:
        return factor * table.cell("5б" if piles.section.cavity > 0.4 + TOLERANCE else "5а", "tip")
    return factor


def vibration_factor(stratum: Stratum, part: str, sheet: Sheet) -> float:
    """Row 4, for the tip or the shaft."""
    table, layer = sheet.table(__package__, "driven-factors"), stratum.layer
    if layer.is_clayey:
        index = stratum.need("liquidity_index")
        # Example 8 keeps the shaft's 0.9 in softer soil; nothing supports doing so under the tip.
        reason = Text("a vibrated pile has no mR for IL above 0.5", "для вибропогружения нет mR при IL более 0,5")
        require(part == "shaft" or index <= 0.5 + TOLERANCE, reason, _TABLE)
        return float(np.interp(index, [0.0, 0.5], [table.cell("4в", part), table.cell(f"4б {layer.kind}", part)]))
    row = f"4а {layer.kind}"
    return table.cell(row if row in table.rows and layer.density == "medium" else "1", part)


def _factor(piles: Batch, stratum: Stratum, part: str, sheet: Sheet) -> float:
    table = sheet.table(__package__, "driven-factors")
    match piles.installation:
        case "hammer":
            return table.cell("1", part)
        case "vibrated":
            return vibration_factor(stratum, part, sheet)
        case "predrilled":
            return table.cell(_pilot_row(piles), part)
        case "jetted":
            return _jetting_factor(piles, stratum, part, sheet)
    reason = Text("the table has no row for this installation", "в таблице нет такого способа погружения")
    raise NotCovered(reason, _TABLE)


def _pilot_row(piles: Batch) -> str:
    margin = piles.section.short_side - piles.need("pilot_diameter") + TOLERANCE
    if margin >= 0.15 and piles.site.tower:
        return "2в"
    reason = Text(
        "a pilot hole is covered for a square pile no narrower than the hole",
        "лидерная скважина предусмотрена для квадратной сваи со стороной не меньше её диаметра",
    )
    require(margin >= 0 and not piles.section.is_round, reason, f"{_TABLE}, row 2")
    return "2б" if margin >= 0.05 else "2а"


def _jetting_factor(piles: Batch, stratum: Stratum, part: str, sheet: Sheet) -> float:
    table, strata = sheet.table(__package__, "driven-factors"), piles.ground.strata
    sands = [s for s in strata[: strata.index(piles.bearing) + 1] if s.layer.is_sand]
    require(bool(sands), Text("jetting is covered only in sand", "подмыв предусмотрен только в песках"), _TABLE)
    if not stratum.layer.is_clayey:
        return table.cell("3", part)
    if stratum.top <= sands[-1].bottom:
        return table.cell("1", part)
    message = Text(
        "Clayey soil that is jetted through gives no friction", "Трение в размытом глинистом грунте не учтено"
    )
    sheet.assume(message, "guide to 5.5")
    return 0.0


def _bulb_row(piles: Batch) -> str:
    spec, bearing = piles.spec, piles.bearing
    layer, diameter = bearing.layer, piles.need("bell_diameter")
    soil_fits = bearing.need("liquidity_index") <= 0.5 if layer.is_clayey else layer.density == "medium"
    pile_fits = piles.section.shape == "tube" and spec.closed_tip and spec.bell == "blasted" and diameter <= 1.5
    reason = Text(
        "a bulb on a driven pile is covered when blasted to at most 1.5 m under a closed tube, 10 m deep or more, "
        "in sand of medium density or at IL up to 0.5",
        "уширение забивной сваи предусмотрено камуфлетным, до 1,5 м, под полой сваей с закрытым концом, "
        "на глубине от 10 м, в песке средней плотности или при IL до 0,5",
    )
    require((piles.embedded >= 10 - TOLERANCE) & soil_fits & pile_fits, reason, f"{_TABLE}, row 6")
    if diameter <= 1.0:
        return "6а"
    return "6в" if layer.soil in ("loam", "clay") else "6б"
