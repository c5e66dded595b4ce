"""Driven and jacked friction piles and shells (7.2.4 to 7.2.7, 7.2.12), and open steel tubes (7.2.17 to 7.2.20)."""

import math

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import require
from rostverk.core.ground import Stratum
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.driving import bulb_factor, jetting_factor, vibration_factor
from rostverk.core.norms.friction import CAPACITY, TIP_RESISTANCE, Slice, tip_plus_shaft
from rostverk.core.norms.soil_tables import TIP_DEPTH, note_stub, table_depth, tip_from_table
from rostverk.core.norms.sp_24_13330_2021 import towers
from rostverk.core.norms.sp_24_13330_2021.kinds import STRONGEST_TIP, SYMBOLS, is_open_steel_tube, is_shell
from rostverk.core.norms.sp_24_13330_2021.shaft import as_listed, datum, shaft
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_CLAUSE = "7.2.4, formula (7.9)"
# Table 7.2, note 4: with the density known from cone sounding, and from other data.
_DENSE = {"sand_coarse": (2.0, 1.6), "sand_medium": (2.0, 1.6), "sand_fine": (2.3, 1.75), "sand_silty": (2.3, 1.75)}
_ON_STEEL = {"sandy_loam": 0.47, "loam": 0.43, "clay": 0.43}
_ON_STEEL_IN_SAND = 0.52


def capacity(piles: Batch, sheet: Sheet) -> Floats:
    if is_open_steel_tube(piles):
        return _steel_tube(piles, sheet)
    section, bell = piles.section, piles.spec.bell_diameter
    if section.width > 0.8 + TOLERANCE and not is_shell(piles):
        message = Text(
            "The norm lists driven piles up to 0.8 m; this wider one is calculated in the same way",
            "Нормы перечисляют забивные сваи до 0,8 м; свая большего сечения рассчитана так же",
        )
        sheet.remark("assumption", "warning", message, "6.3")
    return tip_plus_shaft(
        sheet,
        _CLAUSE,
        tip=tip_resistance(piles, sheet),
        shaft=driven_shaft(piles, sheet),
        working=1.2 if piles.site.tower == "intermediate" else 1.0,
        tip_factor=_tip_factor(piles, sheet),
        area=math.pi * bell**2 / 4 if bell else section.net_area if is_shell(piles) else section.area,
        symbols=SYMBOLS,
    )


def driven_shaft(piles: Batch, sheet: Sheet, *, uplift: bool = False) -> Floats:
    steel = is_open_steel_tube(piles)

    def factor(part: Slice) -> Number:
        stratum = part.stratum
        on_steel = _ON_STEEL.get(stratum.layer.kind, _ON_STEEL_IN_SAND) if steel else 1.0
        under_tower = towers.shaft_factor(piles, as_listed(stratum), sheet, uplift=uplift)
        return _factor(piles, stratum, "shaft", sheet) * on_steel * under_tower

    clause = "7.2.20" if steel else "7.2.7, formula (7.11)" if uplift else _CLAUSE
    return shaft(piles, factor, sheet, clause, uplift=uplift)


def require_table_depth(piles: Batch) -> None:
    least = 3.0 if piles.site.structure == "building" else 4.0
    reason = Text(f"the pile is less than {least:g} m in the soil", f"заглубление сваи в грунт менее {least:g} м")
    require(piles.ground.undisturbed - piles.tip >= least - TOLERANCE, reason, "table 7.2, note 5")


def tip_resistance(piles: Batch, sheet: Sheet) -> Floats:
    """R from table 7.2 and its notes."""
    require_table_depth(piles)
    note_stub(piles, sheet, "table 7.2, note 5")
    stratum = as_listed(piles.bearing)
    layer = stratum.layer
    reason = Text(
        "a tip in gravel with a clay filler needs a static load test",
        "в крупнообломочном грунте с глинистым заполнителем нужны статические испытания",
    )
    require(not layer.clay_filler, reason, "table 7.2")
    depth = sheet.step("h", table_depth(datum(piles.ground), stratum, piles.tip), "m", TIP_DEPTH, "table 7.2, note 2")
    listed = tip_from_table(sheet.table(__package__, "driven-tip"), stratum, depth, sheet, "7.2.5")
    factor, notes = 1.0, []
    if layer.density == "dense" and layer.soil in _DENSE:
        sounded = layer.density_from_cpt and piles.installation not in ("jetted", "predrilled")
        factor, notes = _DENSE[layer.soil][not sounded], ["4"]
    if piles.spec.under_partitions:
        reason = Text("`under_partitions` is for piles up to 0.15 m", "`under_partitions` — для свай до 0,15 м")
        require(piles.section.width <= 0.15 + TOLERANCE, reason, "table 7.2, note 6")
        factor, notes = 1.2 * factor, [*notes, "6"]
    if not notes:
        return sheet.step("R", listed, "kPa", TIP_RESISTANCE, "table 7.2")
    clause = f"table 7.2, note {' and '.join(notes)}"
    sheet.step("R0", listed, "kPa", Text("R from the table", "R по таблице"), "table 7.2")
    sheet.step("Rmax", STRONGEST_TIP, "kPa", Text("Upper bound of R", "Наибольшее R"), "table 7.2, note 4")
    raised = np.minimum(factor * listed, STRONGEST_TIP)
    return sheet.step("R", raised, "kPa", TIP_RESISTANCE, clause, f"min({factor:g}·{{R0}}; {{Rmax}})")


def _tip_factor(piles: Batch, sheet: Sheet) -> float:
    """γR,R. Where several rows of table 7.4 apply, their factors multiply."""
    table, cavity = sheet.table(__package__, "driven-factors"), piles.section.cavity
    factor = _factor(piles, piles.bearing, "tip", sheet)
    if piles.spec.bell_diameter:
        return factor * bulb_factor(table, piles)
    if not piles.is_open or (is_shell(piles) and piles.installation == "vibrated"):
        return factor
    reason = Text(
        "an open concrete tube with a bore above 0.8 m is covered only when vibrated",
        "открытая железобетонная свая с полостью более 0,8 м предусмотрена только при вибропогружении",
    )
    require(cavity <= 0.8 + TOLERANCE, reason, "table 7.4, row 5")
    return factor * table.cell("5а" if cavity < 0.4 - TOLERANCE else "5б", "tip")


def _factor(piles: Batch, stratum: Stratum, part: str, sheet: Sheet) -> float:
    table = sheet.table(__package__, "driven-factors")
    match piles.installation:
        case "vibrated":
            return vibration_factor(table, stratum, part)
        case "jetted":
            return jetting_factor(table, piles, stratum, part, sheet)
        case "predrilled":
            return table.cell(_pilot_row(piles, sheet), part)
        case "jacked":
            return table.cell(_jacking_row(stratum), part)
    return table.cell("1", part)


def _pilot_row(piles: Batch, sheet: Sheet) -> str:
    clause, margin = "table 7.4, row 2", piles.section.short_side - piles.need("pilot_diameter") + TOLERANCE
    require(margin >= 0, Text("the pilot hole is wider than the pile", "лидерная скважина шире сваи"), clause)
    message = Text(
        "The tip goes 1 m or more below the pilot hole", "Остриё заглубляется ниже забоя не менее чем на 1 м"
    )
    sheet.assume(message, clause)
    return "2в" if margin >= 0.15 else "2б" if margin >= 0.05 else "2а"


def _jacking_row(stratum: Stratum) -> str:
    layer = stratum.layer
    if layer.is_clayey:
        return "7в" if stratum.need("liquidity_index") < 0.5 else "7г"
    return {"sand_coarse": "7а", "sand_medium": "7а", "sand_fine": "7а", "sand_silty": "7б"}.get(layer.kind, "1")


def _steel_tube(piles: Batch, sheet: Sheet) -> Floats:
    """The lesser of a plugged tube and a coring one. It serves to choose the load of the test."""
    section = piles.section
    reason = Text("a steel tube must be of one diameter", "стальная труба должна быть одного диаметра по всей длине")
    require(not piles.spec.bell_diameter, reason, "7.2.18")
    tip, outer = tip_resistance(piles, sheet), driven_shaft(piles, sheet)
    factor = min(_factor(piles, piles.bearing, "tip", sheet), 1.0)
    sheet.step("γR,R", factor, "", Text("Factor under the tip", "Коэффициент условий работы под концом"), "table 7.4")
    ring = sheet.step("A", section.net_area, "m²", Text("Area of the wall", "Площадь сечения нетто"))
    core = sheet.step("Ap", section.area - ring, "m²", Text("Area of the plug", "Площадь грунтовой пробки"))
    ratio = math.pi * section.cavity / section.perimeter
    sheet.step("ku", ratio, "", Text("Inner perimeter over the outer", "Отношение внутреннего периметра к наружному"))
    title, formula = Text("With a soil plug", "С грунтовой пробкой"), "{γR,R}·{R}·({A} + 0.5·{Ap}) + {Ff}"
    plugged = sheet.step("Fd1", factor * tip * (ring + 0.5 * core) + outer, "kN", title, "7.2.17 а", formula)
    title, formula = Text("With friction inside", "С трением внутри"), "{γR,R}·{R}·{A} + (1 + {ku})·{Ff}"
    coring = sheet.step("Fd2", factor * tip * ring + (1 + ratio) * outer, "kN", title, "7.2.17 б", formula)
    return sheet.step("Fd", np.minimum(plugged, coring), "kN", CAPACITY, "7.2.17", "min({Fd1}; {Fd2})")
