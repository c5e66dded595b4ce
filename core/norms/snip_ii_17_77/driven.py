"""Driven friction piles (5.5, 5.6, 5.8), with the installation factors of table 3(3)."""

import math

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import NotCovered, require
from rostverk.core.ground import Stratum
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.driving import bulb_factor, jetting_factor, vibration_factor
from rostverk.core.norms.friction import TIP_RESISTANCE, Slice, tip_plus_shaft
from rostverk.core.norms.snip_ii_17_77 import towers
from rostverk.core.norms.snip_ii_17_77.shaft import between_sand_and_clay, datum, ground_tip_factor, shaft
from rostverk.core.norms.soil_tables import TIP_DEPTH, note_stub, table_depth, tip_from_table
from rostverk.core.text import Text
from rostverk.core.units import TF
from rostverk.core.working import Sheet

STRONGEST_TIP = 2000 * TF
_TABLE = "table 3(3)"
_ABOVE_CLUB = 1.0 * TF


def capacity(piles: Batch, sheet: Sheet) -> Floats:
    bell, club = piles.spec.bell_diameter, piles.spec.club_width
    return tip_plus_shaft(
        sheet,
        "5.5, formula 7(7)",
        tip=tip_resistance(piles, sheet),
        shaft=driven_shaft(piles, sheet),
        working=towers.compression_factor(piles),
        tip_factor=tip_factor(piles, sheet) * ground_tip_factor(piles, sheet),
        area=math.pi * bell**2 / 4 if bell else club**2 if club else piles.section.area,
    )


def driven_shaft(piles: Batch, sheet: Sheet, *, uplift: bool = False, top: float = math.inf) -> Floats:
    clause = "5.8, formula 13(9)" if uplift else "5.5, formula 7(7)"

    def factor(part: Slice) -> float:
        return installation_factor(piles, part.stratum, "shaft", sheet)

    club = piles.spec.club_width
    if club is None:
        return shaft(piles, factor, sheet, clause, uplift=uplift, top=top)
    # The foot loosens the soil that it passes through (5.5, note 1, and the guide to it).
    neck = piles.tip + piles.need("base_height") / piles.slant
    return shaft(
        piles,
        factor,
        sheet,
        clause,
        uplift=uplift,
        top=top,
        breaks=[neck],
        perimeter=lambda part: np.where(part.middle < neck, 4 * club, piles.section.perimeter),
        ceiling=lambda part: np.where(part.middle < neck, np.inf, _ABOVE_CLUB),
    )


def tip_resistance(piles: Batch, sheet: Sheet) -> Floats:
    """R from table 1(1) and its notes."""
    layer, site = piles.bearing.layer, piles.site
    least = 4.0 if site.structure != "building" else 2.0 if site.farm_building else 3.0
    reason = Text(f"the pile is less than {least:g} m in the soil", f"заглубление сваи в грунт менее {least:g} м")
    require(piles.ground.undisturbed - piles.tip >= least - TOLERANCE, reason, "table 1(1), note 5")
    depth, clause = table_depth(datum(piles), piles.bearing, piles.tip), "table 1(1), note 2"
    if site.farm_building and np.any(depth < 3):
        depth, clause = np.where(depth >= 2 - TOLERANCE, np.maximum(depth, 3.0), depth), "14.4"
    sheet.step("h", depth, "m", TIP_DEPTH, clause)
    note_stub(piles, sheet, "table 1(1)")
    table = sheet.table(__package__, "driven-tip")
    listed = between_sand_and_clay(piles.bearing, lambda soil: tip_from_table(table, soil, depth, sheet, "5.6"), sheet)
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
    factor = installation_factor(piles, piles.bearing, "tip", sheet)
    if piles.spec.bell_diameter:
        return factor * bulb_factor(table, piles)
    if piles.is_open:
        return factor * table.cell("5б" if piles.section.cavity > 0.4 + TOLERANCE else "5а", "tip")
    return factor


def installation_factor(piles: Batch, stratum: Stratum, part: str, sheet: Sheet) -> float:
    """`part` is "tip" or "shaft"."""
    table = sheet.table(__package__, "driven-factors")
    match piles.installation:
        case "hammer":
            return table.cell("1", part)
        case "vibrated":
            return vibration_factor(table, stratum, part)
        case "predrilled":
            return table.cell(_pilot_row(piles), part)
        case "jetted":
            return jetting_factor(table, piles, stratum, part, sheet)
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
