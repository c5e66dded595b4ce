"""Capacity by calculation (section 5): which formula serves a pile. The piles come in their soil's design state."""

import math
from dataclasses import replace

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import require
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import UPLIFT_CAPACITY, WORKING_FACTOR
from rostverk.core.norms.snip_ii_17_77 import (
    additions,
    cast,
    driven,
    end_bearing,
    farm,
    loess_strength,
    screw,
    seismic,
    tapered,
    towers,
)
from rostverk.core.norms.snip_ii_17_77.kinds import is_driven, is_plain
from rostverk.core.norms.snip_ii_17_77.shaft import firm_level, settling_level, shaft
from rostverk.core.project.piles import BORED
from rostverk.core.text import Text
from rostverk.core.working import Sheet


def compression(piles: Batch, sheet: Sheet) -> Floats:
    """Its last step is `Ф`."""
    spec = piles.spec
    _require_scope(piles)
    if piles.installation == "screw":
        _require_unshaken_or_tabled(piles)
        return screw.capacity(piles, sheet, uplift=False)
    if end_bearing.applies(piles):
        return end_bearing.capacity(piles, sheet)
    _require_unshaken_or_tabled(piles)
    if spec.by_soil_strength:
        reason = Text("the ground is settling under its fill", "грунт оседает под подсыпкой")
        require(settling_level(piles) == math.inf, reason, "guide to 9.6")
        return loess_strength.capacity(piles, sheet)
    if piles.section.tip_width:
        return tapered.capacity(piles, sheet)
    if not is_driven(piles):
        return cast.capacity(piles, sheet)
    capacity = driven.capacity(piles, sheet)
    if spec.group_effect:
        capacity = additions.in_group(piles, capacity, sheet)
    if spec.splayed:
        capacity = additions.splayed(piles, capacity, sheet)
    if spec.console_area:
        reason = Text(
            "consoles are not covered in settling or swelling ground",
            "консоли в оседающем или набухающем грунте не учитываются",
        )
        require(firm_level(piles) == math.inf and "swelling" not in piles.hazards, reason, "14.6")
        capacity = farm.with_consoles(piles, capacity, sheet)
    return capacity


def uplift(piles: Batch, sheet: Sheet) -> Floats:
    """Its last step is `Фв`."""
    _require_scope(piles)
    _require_unshaken_or_tabled(piles)
    if piles.installation == "screw":
        return screw.capacity(piles, sheet, uplift=True)
    reason = Text("a tapered pile has no rule for uplift", "для сваи с наклонными гранями нет расчёта на выдёргивание")
    require(piles.section.tip_width is None, reason, "5.8")
    total = friction(piles, sheet, uplift=True)
    if piles.spec.bell_diameter:
        sheet.assume(Text("The bell is not counted on in uplift", "Уширение при выдёргивании не учтено"), "5.12")
    factor = sheet.step("m", towers.uplift_factor(piles), "", WORKING_FACTOR, "13.7" if piles.site.tower else "5.8")
    return sheet.step("Фв", factor * total, "kN", UPLIFT_CAPACITY, "5.8, 5.12", "{m}·{Фf}")


def friction(piles: Batch, sheet: Sheet, *, uplift: bool = False, top: float = math.inf) -> Floats:
    """u·Σ mf·f·l below `top`, as `Фf`. A pile that has no mf takes 1."""
    if piles.installation in ("screw", "jacked") and not uplift:
        return shaft(piles, lambda _: 1.0, sheet, "table 2(2)", top=top)
    return (driven.driven_shaft if is_driven(piles) else cast.cast_shaft)(piles, sheet, uplift=uplift, top=top)


def before_settling(piles: Batch) -> Batch:
    """The piles as a test finds them, held up by the soil that will later hang on them."""
    site = piles.site.model_copy(update={"consolidated": True})
    return replace(piles, project=piles.project.model_copy(update={"site": site}))


def _require_unshaken_or_tabled(piles: Batch) -> None:
    if seismic.is_shaken(piles):
        seismic.require_tabled(piles)


def _require_scope(piles: Batch) -> None:
    spec, section, method = piles.spec, piles.section, piles.installation
    if section.tip_width:
        reason = Text(
            "a tapered pile must be upright, solid and hammered, or cast in a stamped bed in collapsible soil",
            "пирамидальная свая — вертикальная сплошная забивная либо в выштампованном ложе в просадочном грунте",
        )
        stamped = method == "cast_driven" and "collapsible" in piles.hazards
        require(
            (method == "hammer" or stamped) and not (piles.rake or spec.bell_diameter or section.cavity), reason, "5.7"
        )
    elif is_driven(piles):
        reason = Text("a solid driven pile is covered up to 0.8 m", "сплошные забивные сваи — не более 0,8 м")
        require(section.width <= 0.8 + TOLERANCE, reason, "5.5")
    reason = Text(
        "a tower may not stand on club-footed or tapered piles",
        "под опоры ЛЭП булавовидные и пирамидальные сваи не допускаются",
    )
    require(not (piles.site.tower and (section.tip_width or spec.club_width)), reason, "13.3")
    prismatic = is_driven(piles) and not (section.tip_width or spec.bell_diameter)
    fits = {
        "club_width": prismatic and section.shape == "square" and (spec.club_width or 0) > section.width,
        "console_area": prismatic and piles.site.farm_building and not piles.site.tower,
        "group_effect": prismatic and is_plain(piles),
        "splayed": prismatic and is_plain(piles) and not section.is_round,
        "tamped_base": method in BORED,
        "reverse_taper_length": bool(section.tip_width),
        "tip_breadth": bool(section.tip_width),
    }
    for key, fit in fits.items():
        reason = Text(
            f"`{key}` does not suit this pile or structure", f"`{key}` не подходит к этой свае или сооружению"
        )
        require(fit or not getattr(spec, key), reason)
