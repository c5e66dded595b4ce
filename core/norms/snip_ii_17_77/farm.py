"""One-storey farm buildings (section 14): short piles, pile-columns and the loads that the section allows."""

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import require
from rostverk.core.norms.base import Demand, Group
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import CAPACITY, TIP_RESISTANCE
from rostverk.core.norms.soil_tables import check_entry
from rostverk.core.text import Text
from rostverk.core.units import TF
from rostverk.core.working import Sheet


def tamped_tip(piles: Batch, sheet: Sheet) -> float:
    """R under a bored pile 2 to 3 m deep (14.5)."""
    bearing, ground, clause = piles.bearing, piles.ground, "14.5"
    layer, depth = bearing.layer, np.minimum(ground.undisturbed - piles.tip, piles.embedded)
    reason = Text(
        "`tamped_base` is for a dry bored pile with no bell, 2 to 3 m deep, under a `farm_building`",
        "`tamped_base` — для буронабивной сваи без уширения глубиной 2–3 м, насухо, под `farm_building`",
    )
    dry = piles.installation in ("bored_dry", "bored_dry_cased") and (ground.submerged(np.inf, piles.tip) <= TOLERANCE)
    fits = piles.site.farm_building and not piles.spec.bell_diameter
    require((depth >= 2 - TOLERANCE) & (piles.embedded <= 3 + TOLERANCE) & dry & fits, reason, clause)
    en, ru = layer.title
    reason = Text(f"the tables have no R for {en}", f"в таблицах нет R для грунта: {ru}")
    require(layer.soil != "fill" and (layer.is_clayey or (layer.is_sand and layer.density != "loose")), reason, clause)
    check_entry(piles, 1.0 if layer.is_clayey or layer.soil in ("sand_fine", "sand_silty") else 0.5, sheet, "8.13")
    if layer.is_clayey:
        table = sheet.table(__package__, "short-tip-clay" if layer.soil == "clay" else "short-tip-loam")
        listed = table.between("IL", max(bearing.need("liquidity_index"), 0.0), max(bearing.need("void_ratio"), 0.5))
        return sheet.step("R", float(listed), "kPa", TIP_RESISTANCE, table.source)
    require((layer.saturation or 0) <= 0.8, Text("the sand is saturated", "песок водонасыщенный"), clause)
    table = sheet.table(__package__, "short-tip-sand")
    column = "dry" if layer.saturation is not None and layer.saturation <= 0.5 else "moist"
    value = table.cell("sand_coarse" if layer.soil == "sand_gravelly" else layer.soil, column)
    return sheet.step("R", value * (1.3 if layer.density == "dense" else 1.0), "kPa", TIP_RESISTANCE, table.source)


def with_consoles(piles: Batch, capacity: Floats, sheet: Sheet) -> Floats:
    """14.6. It follows `Ф` on the sheet."""
    clause = "14.6, formula 139(36)"
    area = sheet.step("Fк", piles.need("console_area"), "m²", Text("Area of the consoles", "Площадь консолей"))
    title = Text("Soil resistance under the consoles", "Расчётное сопротивление под консолями")
    resistance = sheet.step("Rк", piles.need("console_resistance"), "kPa", title, "table 44(21)")
    return sheet.step("Ф", capacity + resistance * area, "kN", CAPACITY, clause, "{Ф} + {Rк}·{Fк}")


def checks(group: Group, sheet: Sheet) -> list[Demand]:
    """14.1 limits the loads of a pile that leans on the section."""
    if not group.piles[0].site.farm_building:
        return []
    sheet.not_made(Text("Stability against frost heave", "Устойчивость против морозного пучения"), "14.8")
    load, title = (
        float(group.axial.sum()) - group.cap_weight,
        Text("Load on a farm building's piles", "Нагрузка сельскохозяйственного здания"),
    )
    if not group.strip or group.outline is None:
        return [Demand("farm-load", title, "14.1", load, 40 * TF, "kN")]
    # The length of a strip of this area and perimeter.
    half, area = group.outline.length / 2, group.outline.area
    length = (half + max(half**2 - 4 * area, 0.0) ** 0.5) / 2
    return [Demand("farm-load", title, "14.1", load / length, 15 * TF, "kN/m")]
