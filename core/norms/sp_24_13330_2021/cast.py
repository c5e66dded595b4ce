"""Cast and bored friction piles, barrettes, pillars and dug-out shells (7.2.10 to 7.2.14)."""

import math

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import require
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.bored_tip import SandTip, porosity_factor
from rostverk.core.norms.friction import TIP_RESISTANCE, Slice, tip_plus_shaft
from rostverk.core.norms.soil_tables import TIP_DEPTH, check_entry, tip_from_table
from rostverk.core.norms.sp_24_13330_2021 import driven
from rostverk.core.norms.sp_24_13330_2021.kinds import SYMBOLS, restored
from rostverk.core.norms.sp_24_13330_2021.shaft import datum, shaft
from rostverk.core.project.piles import BORED
from rostverk.core.text import Text
from rostverk.core.working import Sheet

DISPLACING = ("cast_driven", "cast_vibrostamped")
_CLAUSE = "7.2.10, formula (7.13)"
_ROWS = {
    "cast_driven": "1",
    "cast_vibrostamped": "2",
    "bored_dry": "3а",
    "bored_dry_cased": "3а",
    "bored_wet_cased": "3б",
    "bored_wet": "3б",
    "shell_excavated": "5",
    "pillar": "6",
    "stiff_mix": "3в",
    "grouted": "7",
    "electric_discharge": "8",
}
_BARRETTE = "4"
_DEEPEST = 40.0


def capacity(piles: Batch, sheet: Sheet) -> Floats:
    bell = piles.spec.bell_diameter
    restored(sheet, "the formula, and its factors γc and γR,R", "формула и коэффициенты γc и γR,R", _CLAUSE)
    return tip_plus_shaft(
        sheet,
        _CLAUSE,
        tip=driven.tip_resistance(piles, sheet) if piles.installation in DISPLACING else bored_tip(piles, sheet),
        shaft=cast_shaft(piles, sheet),
        working=_working_factor(piles, sheet),
        tip_factor=_tip_factor(piles),
        area=math.pi * bell**2 / 4 if bell else piles.section.area,
        symbols=SYMBOLS,
    )


def cast_shaft(piles: Batch, sheet: Sheet, *, uplift: bool = False) -> Floats:
    table, bell = sheet.table(__package__, "cast-shaft-factor"), piles.spec.bell_diameter
    barrette = piles.installation in BORED and piles.section.shape == "rectangle"
    row = _BARRETTE if barrette else _ROWS[piles.spec.bored_technique or piles.installation]
    # Note 1: sand just above a bell gives no friction.
    shadow = piles.tip + 1.5 * (bell or 0.0)

    def factor(part: Slice) -> Number:
        layer = part.stratum.layer
        if layer.is_clayey:
            return table.cell(row, layer.kind)
        return np.where(part.middle > shadow, table.cell(row, "sand"), 0.0)

    clause = "7.2.13, formula (7.16)" if uplift else _CLAUSE
    return shaft(piles, factor, sheet, clause, uplift=uplift, breaks=[shadow] if bell else [])


def bored_tip(piles: Batch, sheet: Sheet) -> Floats:
    """R by 7.2.11."""
    layer = piles.bearing.layer
    check_entry(piles, 2.0, sheet, "7.2.11, note 1")
    en, ru = layer.title
    reason = Text(
        f"a tip in {en} needs a static load test", f"при опирании на грунт «{ru}» нужны статические испытания"
    )
    require(layer.soil not in ("fill", "peat") and (layer.is_clayey or layer.density != "loose"), reason, "8.14")
    require(not layer.clay_filler, reason, "table 7.8, note 5")
    require(piles.ground.undisturbed > piles.tip, reason, "7.2.11")
    depth = np.minimum(datum(piles.ground) - piles.tip, _DEEPEST)
    if not layer.is_clayey:
        return _tip_in_sand(piles, depth, sheet)
    index = max(piles.bearing.need("liquidity_index"), 0.0)
    require(index <= 0.6 + TOLERANCE, reason, "7.2.14")
    sheet.step("h", depth, "m", TIP_DEPTH, "table 7.8, note 1")
    listed = sheet.table(__package__, "bored-tip-clay").between("IL", index, depth)
    if piles.site.structure != "bridge":
        return sheet.step("R", listed, "kPa", TIP_RESISTANCE, "table 7.8")
    clause = "table 7.8, note 4"
    sheet.step("R0", listed, "kPa", Text("R from the table", "R по таблице"), "table 7.8")
    return sheet.step("R", porosity_factor(piles, sheet, clause) * listed, "kPa", TIP_RESISTANCE, clause, "{me}·{R0}")


def sand_tip(sheet: Sheet) -> SandTip:
    tables = (sheet.table(__package__, f"bored-tip-sand{name}") for name in ("", "-depth", "-size"))
    bearing, by_depth, by_size = tables
    return SandTip(bearing, by_depth, by_size, ("α3", "α4"))


def _tip_in_sand(piles: Batch, depth: Floats, sheet: Sheet) -> Floats:
    rule, spec = sand_tip(sheet), piles.spec
    phi, steepest = piles.bearing.need("friction_angle"), float(rule.bearing.knots[-1])
    if phi > steepest:
        sheet.assume(Text(f"φ is taken as {steepest:g}°, the table's last", f"φ принят {steepest:g}°"), "table 7.7")
    plugged = spec.soil_plug and piles.installation == "shell_excavated"
    lead, clause = (1.0, "7.2.11, formula (7.15)") if plugged else (0.75, "7.2.11, formula (7.14)")
    restored(sheet, "the formula of R in sand", "формула R в песках", clause)
    diameter = spec.bell_diameter or piles.section.short_side
    found = lead * rule.resistance(piles, min(phi, steepest), diameter, sheet, clause)
    sheet.step("R0", found, "kPa", Text("R by the formula", "R по формуле"), clause, f"{lead:g}·{rule.formula}")
    bound = tip_from_table(sheet.table(__package__, "driven-tip"), piles.bearing, depth, sheet, "8.14")
    sheet.step("Rmax", bound, "kPa", Text("R under a driven pile", "R под забивной сваей"), "table 7.2")
    return sheet.step("R", np.minimum(found, bound), "kPa", TIP_RESISTANCE, "7.2.11, note 2", "min({R0}; {Rmax})")


def _working_factor(piles: Batch, sheet: Sheet) -> Number:
    layer = piles.bearing.layer
    if layer.loess or not layer.is_clayey:
        return 0.8 if layer.loess else 1.0
    if layer.saturation is not None:
        return 0.8 if layer.saturation < 0.85 else 1.0
    under_water = piles.ground.submerged(math.inf, piles.tip) > TOLERANCE
    message = Text(
        "With no `saturation` stated, clayey soil under the tip has Sr of 0.85 or more only below the water table; "
        "above it γc = 0.8",
        "`saturation` не задана: Sr ≥ 0,85 под остриём принята лишь ниже уровня подземных вод; выше него γc = 0,8",
    )
    sheet.assume(message, "7.2.10")
    return np.where(under_water, 1.0, 0.8)


def _tip_factor(piles: Batch) -> float:
    spec = piles.spec
    if spec.bored_technique == "electric_discharge" or (spec.bell_diameter and spec.bell == "blasted"):
        return 1.3
    if not spec.bell_diameter:
        return 1.0
    # A shell is dug out under water unless the log shows none.
    wet = "wet" in piles.installation or (piles.installation == "shell_excavated" and piles.ground.water is not None)
    if spec.base_inspected:
        return 0.9 if wet else 1.0
    return 0.3 if wet else 0.5
