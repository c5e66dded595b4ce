"""Piles under power-line towers (7.2.7, 7.8.2 to 7.8.5)."""

import numpy as np

from rostverk.core.arrays import Floats, Number
from rostverk.core.ground import Stratum
from rostverk.core.norms.base import Demand, Group
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.tower_pull import is_short, shear_on_lone_pile, shear_ratio
from rostverk.core.project.piles import DRIVEN
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_TABLE = "table 7.20"


def shaft_factor(piles: Batch, stratum: Stratum, sheet: Sheet, *, uplift: bool) -> Number:
    """On f of a driven pile: table 7.20, and the 25 % of 7.8.4. Where no row fits for certain, the lower one serves."""
    tower, layer = piles.site.tower, stratum.layer
    if tower is None:
        return 1.0
    table, index = sheet.table(__package__, "tower-shaft-factor"), layer.liquidity_index or 0.0
    raised = 1.25 if tower != "crossing" and layer.is_clayey and index >= 0.3 else 1.0
    soil = "clay" if layer.kind in ("loam", "clay") else "sand"
    if tower == "intermediate":
        kind, soil = "1", "soft clay" if soil == "clay" and index > 0.6 else soil
    else:
        kind = "2"
    in_group = table.cell(f"{kind}б {soil}", "long")
    if not uplift:
        ordinary = table.cell("2в", "long")
        return raised * (ordinary if kind == "2" else in_group if piles.count == 1 else min(in_group, ordinary))
    if (piles.count or 1) > 1:
        return raised * in_group
    ratio, short = piles.site.tower_shear_ratio, is_short(piles)
    if ratio is None:
        message = Text(
            "With no `tower_shear_ratio`, a lone pile is pulled at H/N = 0.6, the table's worst",
            "`tower_shear_ratio` не задан: для одиночной сваи принято худшее по таблице H/N = 0,6",
        )
        sheet.assume(message, _TABLE, short)
    row = f"{kind}а {soil}"
    swayed = table.across(row, "H/N", shear_ratio(piles))
    return raised * np.where(short, swayed, table.cell(row, "long"))


def uplift_factor(piles: Batch, sheet: Sheet) -> float:
    """γc. Its values are lost, so the default is the least that the tower's kind could have."""
    if piles.site.tower_uplift_factor is not None:
        return piles.site.tower_uplift_factor
    factor = 0.8 if piles.site.tower == "intermediate" else 0.6
    message = Text(
        f"With no `tower_uplift_factor`, γc in uplift is {factor:g}, on the safe side",
        f"`tower_uplift_factor` не задан: γc при выдёргивании принят {factor:g}, в запас",
    )
    sheet.assume(message, "7.2.7, note 1")
    return factor


def in_small_group(piles: Batch, capacity: Floats, sheet: Sheet) -> Floats:
    """7.8.5. It follows `Fdu` on the sheet."""
    if piles.site.tower is None or (piles.count or 1) > 4:
        return capacity
    title = Text("The same in a group of up to four piles", "То же в кусте из четырёх свай и менее")
    return sheet.step("Fdu", 0.8 * capacity, "kN", title, "7.8.5", "0.8·{Fdu}")


def check_depth(piles: Batch, sheet: Sheet) -> None:
    if piles.site.tower:
        rule = Text(
            "A tower's pile under pull or horizontal load is less than 4 m in the soil",
            "Свая опоры ЛЭП при выдёргивающей или горизонтальной нагрузке погружена менее чем на 4 м",
        )
        sheet.violation("tower-depth", rule, "7.8.2", piles.embedded < 4 - 0.001)


def lone_pull(group: Group) -> list[Demand]:
    pile = group.piles[0]
    return shear_on_lone_pile(group, "H/N", _TABLE) if pile.site.tower and pile.spec.installation in DRIVEN else []
