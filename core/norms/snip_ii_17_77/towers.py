"""Piles under power-line towers (section 13)."""

import numpy as np

from rostverk.core.arrays import TOLERANCE, Number
from rostverk.core.ground import Stratum
from rostverk.core.norms.base import Demand, Group
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.tower_pull import UPRIGHT, is_short, shear_on_lone_pile, shear_ratio
from rostverk.core.project.piles import DRIVEN
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_TABLE = "table 42(18)"


def applies(piles: Batch) -> bool:
    """The section's factors are for driven piles."""
    return piles.site.tower is not None and piles.spec.installation in DRIVEN and piles.section.width <= 0.8 + TOLERANCE


def compression_factor(piles: Batch) -> float:
    return 1.2 if piles.site.tower == "intermediate" else 1.0


def uplift_factor(piles: Batch) -> Number:
    """m of 5.8, or of 13.7 under a tower. A pile that is not driven gains nothing from the latter."""
    ordinary, site = np.where(piles.embedded < 4 - TOLERANCE, 0.6, 0.8), piles.site
    if site.tower is None:
        return ordinary
    listed = {"intermediate": 1.2, "anchor": 1.0, "crossing": 0.8 if site.counterweighted else 0.6}[site.tower]
    return listed if applies(piles) else np.minimum(listed, ordinary)


def shaft_factor(piles: Batch, stratum: Stratum, sheet: Sheet, *, uplift: bool) -> Number:
    """mд of 13.10, with the 25 % of 13.9. Where no row fits for certain, the lower one serves."""
    tower, layer = piles.site.tower, stratum.layer
    table, index = sheet.table(__package__, "tower-shaft-factor"), layer.liquidity_index or 0.0
    raised = 1.25 if tower != "crossing" and layer.is_clayey and index >= 0.3 else 1.0
    kind = "1" if tower == "intermediate" else "2"
    soil = "sand" if not layer.is_clayey else "soft clay" if kind == "1" and index > 0.6 else "clay"
    grouped, ordinary = (float(table.across(row, "Q/N", UPRIGHT)) for row in (f"{kind}б {soil}", "2в"))
    if not uplift:
        return raised * (ordinary if kind == "2" else grouped if piles.count == 1 else min(grouped, ordinary))
    if (piles.count or 1) > 1:
        return raised * grouped
    if piles.site.tower_shear_ratio is None:
        message = Text(
            "With no `tower_shear_ratio`, a lone pile is pulled at Q/N = 0.6, the table's worst",
            "`tower_shear_ratio` не задан: для одиночной сваи принято худшее по таблице Q/N = 0,6",
        )
        sheet.assume(message, _TABLE, is_short(piles))
    lost = Text(
        "The table's ratios Q/N are lost, and are taken from table 7.20 of СП 24.13330",
        "Отношения Q/N в таблице утрачены и приняты по табл. 7.20 СП 24.13330",
    )
    sheet.reconstructed(lost, _TABLE)
    return raised * table.across(f"{kind}а {soil}", "Q/N", np.where(is_short(piles), shear_ratio(piles), UPRIGHT))


def in_small_group(piles: Batch) -> bool:
    """13.11. With no drawing the count is unknown."""
    return piles.site.tower is not None and (piles.count is None or 2 <= piles.count <= 4)


def check_depth(piles: Batch, sheet: Sheet) -> None:
    """For a pile that is pulled or pushed sideways."""
    if piles.site.tower:
        least = 3.0 if piles.site.light_support == "timber_tower" else 4.0
        rule = Text(
            f"A tower's pile under pull or horizontal load is less than {least:g} m in the soil",
            f"Свая опоры ЛЭП при выдёргивающей или горизонтальной нагрузке погружена менее чем на {least:g} м",
        )
        sheet.violation("tower-depth", rule, "13.4", piles.embedded < least - 0.001)


def check_pilot(piles: Batch, sheet: Sheet) -> None:
    if piles.site.tower and piles.spec.pilot_diameter:
        rule = Text(
            "The pilot hole of a pulled pile must be at least 0.15 m narrower than the pile",
            "Лидерная скважина выдёргиваемой сваи должна быть уже сваи не менее чем на 0,15 м",
        )
        sheet.violation("tower-pilot", rule, "13.12", piles.section.short_side - piles.spec.pilot_diameter < 0.149)


def lone_pull(group: Group) -> list[Demand]:
    return shear_on_lone_pile(group, "Q/N", _TABLE) if applies(group.piles[0]) else []
