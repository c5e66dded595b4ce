"""What the norm covers (1 to 3), and its rules on how a pile must stand in the ground (8, 27, 28)."""

import math

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import NotCovered, require
from rostverk.core.ground import Stratum
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.tm_3041_t5.soils import is_soft, listed_tip
from rostverk.core.project.site import Site
from rostverk.core.project.soil import missing_key
from rostverk.core.text import Text
from rostverk.core.working import Sheet

SLACK = 0.001
"""On sizes and levels that come from a drawing, m."""
_LEAST_LENGTH = {None: 4.0, "timber_tower": 3.0, "equipment": 0.0}
_COMPARED_AT = 6.0


def tower_of(site: Site) -> str:
    reason = Text(
        "the norm is for power-line towers and switchyards", "норма распространяется на опоры ВЛ и РУ подстанций"
    )
    require(site.structure == "building", reason, "1")
    if site.tower is None:
        raise missing_key("tower", Text("[site]", "[site]"))
    return site.tower


def require_pile(piles: Batch) -> None:
    tower_of(piles.site)
    section = piles.section
    reason = Text("only hammered and vibrated piles are covered", "рассматриваются только забивка и вибропогружение")
    require(piles.installation in ("hammer", "predrilled", "jetted", "vibrated"), reason, "1")
    require(section.width <= 0.8 + TOLERANCE, Text("the pile is wider than 0.8 m", "сечение сваи более 0,8 м"), "1")
    require(section.short_side >= 0.15 - TOLERANCE, Text("the pile is under 0.15 m", "сечение менее 0,15 м"), "2")
    reason = Text("a pile that tapers or has a bell is not covered", "сваи с уширением или сужением не рассматриваются")
    require(section.tip_width is None and piles.spec.bell_diameter is None, reason, "2")


def require_axial(piles: Batch) -> None:
    require_pile(piles)
    if piles.load_tests or piles.sounding is not None:
        reason = Text(
            "the norm has no rule for load tests or soundings; state `allowed` and `allowed_uplift` from them",
            "в норме нет расчёта по испытаниям и зондированию; задайте по ним `allowed` и `allowed_uplift`",
        )
        raise NotCovered(reason, "8")
    layer = piles.bearing.layer
    reason = Text("only friction piles are covered", "рассматриваются только висячие сваи")
    require(layer.soil != "rock" and not layer.incompressible, reason, "1")


def working_length(piles: Batch, sheet: Sheet) -> Floats:
    """The length in the soil, less peat and liquid silt."""
    length = piles.embedded
    for stratum, thickness in piles.ground.parts(piles.shaft_top, piles.tip):
        layer = stratum.layer
        if layer.kind == "peat" or (layer.is_clayey and (layer.liquidity_index or 0) > 1 + TOLERANCE):
            length = length - thickness
    return sheet.step("l", length * piles.slant, "m", Text("Working length", "Рабочая длина"), "3, note")


def check_length(site: Site, length: Floats, sheet: Sheet) -> None:
    least = _LEAST_LENGTH[site.light_support]
    rule = Text(f"The working length is less than {least:g} m", f"Рабочая длина сваи менее {least:g} м")
    sheet.violation("working-length", rule, "3", length < least - SLACK)


def check_trial_piles(piles: Batch, length: Floats, sheet: Sheet, *, uplift: bool) -> None:
    """In soft soil the tables give a figure, but only trial piles prove it."""
    if uplift:
        # The norm does not bound "the lower part"; the lower half takes in any soft third that ends at the tip.
        lower_half = piles.ground.parts(piles.tip + piles.embedded / 2, piles.tip)
        soft = sum((thickness for stratum, thickness in lower_half if is_soft(stratum)), np.zeros(len(piles)))
        where, clause = soft * piles.slant > length / 3 + TOLERANCE, "8, note 3"
    else:
        where, clause = np.full(len(piles), is_soft(piles.bearing)), "8, note 2"
    if piles.spec.trial_piles_passed:
        message = Text("Trial piles confirmed the capacity", "Несущая способность подтверждена пробными сваями")
        sheet.assume(message, clause, where)
        return
    message = Text(
        "In loose sand or at IL above 0.6 trial piles must confirm the capacity; then set `trial_piles_passed`",
        "В рыхлых песках и при IL более 0,6 несущую способность проверяют испытанием пробных свай; "
        "после него задайте `trial_piles_passed`",
    )
    sheet.remark("trial-piles", "error", message, clause, where)


def check_entry(piles: Batch, sheet: Sheet) -> None:
    """27 only recommends, so this is a warning."""
    layer = piles.bearing.layer
    stiff = layer.is_clayey and layer.liquidity_index is not None and layer.liquidity_index <= 0.25
    least = 0.5 if stiff or layer.soil in ("gravel", "sand_gravelly", "sand_coarse", "sand_medium") else 1.0
    message = Text(
        f"The tip enters its bearing layer by less than the recommended {least:g} m",
        f"Заглубление в несущий слой меньше рекомендуемых {least:g} м",
    )
    sheet.remark("bearing-entry", "warning", message, "27", piles.entry < least - SLACK)


def check_weaker_soil(piles: Batch, least: float, sheet: Sheet) -> None:
    """The tip must stay this far above soil that table 1 rates lower than the bearing layer."""
    strata = piles.ground.strata
    rule = Text(
        f"Weaker soil lies within {least:g} m under the tip", f"До кровли более слабого грунта менее {least:g} м"
    )
    for stratum in strata[strata.index(piles.bearing) + 1 :]:
        near = piles.tip - stratum.top < least - SLACK
        try:
            if near.any() and _rating(stratum, sheet) < _rating(piles.bearing, sheet) - TOLERANCE:
                sheet.violation("weaker-soil-below", rule, "28", near)
        except NotCovered as refusal:
            raise NotCovered(refusal.reason, "28", near) from None
    message = Text(
        f"The borehole ends within {least:g} m under the tip, so weaker soil there is not ruled out",
        f"Скважина пройдена менее чем на {least:g} м ниже острия; слабый подстилающий слой не исключён",
    )
    sheet.not_made(message, "28", piles.tip - piles.ground.bottom < least - SLACK)


def _rating(stratum: Stratum, sheet: Sheet) -> float:
    if stratum.layer.soil == "rock":
        return math.inf
    listed = listed_tip(stratum, _COMPARED_AT, Sheet(sheet.source))
    return 0.0 if listed is None else float(listed)
