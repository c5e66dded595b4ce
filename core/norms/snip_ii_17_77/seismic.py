"""Seismic zones (section 12): the factors on R and f, the idle depth, and the soil for horizontal load."""

import math
from dataclasses import replace

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Mask, Number
from rostverk.core.errors import NotCovered, require
from rostverk.core.ground import Stratum
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import Slice
from rostverk.core.norms.snip_ii_17_77 import lateral
from rostverk.core.norms.snip_ii_17_77.kinds import is_plain, is_shell
from rostverk.core.project.piles import CAST
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_ANGLE_LOSS = {7: 2.0, 8: 4.0, 9: 7.0}
_STIFFEST_CONCRETE = 40_000.0
_CUSHION_TIP = 1.2


def is_shaken(piles: Batch) -> bool:
    """Whether section 12 applies to the load case at hand."""
    if piles.situation != "seismic":
        return False
    intensity = piles.site.seismicity
    if intensity is None or intensity > 9:
        reason = Text(
            "a seismic case needs `seismicity` under [site], up to 9", "задайте `seismicity` в [site], не более 9"
        )
        raise NotCovered(reason, "table 41(17)")
    return intensity >= 7


def _untabled(what: Text) -> Text:
    return Text(
        f"{what.en} needs `seismic_test_factor`, from tests under simulated shaking",
        f"{what.ru}: нужен `seismic_test_factor` по испытаниям имитированными сейсмическими воздействиями",
    )


def require_tabled(piles: Batch) -> None:
    plain = piles.spec.installation in CAST or is_plain(piles)
    reason = _untabled(Text("a pile that is not prismatic", "непризматическая свая"))
    require(plain and piles.section.tip_width is None, reason, "guide to 12.8")


def _is_cast(piles: Batch) -> bool:
    """Whether the guide's table 41а replaces table 41(17)."""
    return piles.spec.installation in CAST and piles.site.structure != "bridge"


def _is_saturated(piles: Batch, stratum: Stratum, level: Number) -> Mask:
    return (piles.ground.submerged(math.inf, level) > TOLERANCE) | ((stratum.layer.saturation or 0) > 0.8)


def _is_damp(piles: Batch, stratum: Stratum, level: Number) -> Mask:
    """Sand that table 41а does not list."""
    layer = stratum.layer
    return _is_saturated(piles, stratum, level) | (layer.kind == "sand_silty" or (layer.saturation or 0) > 0.5)


def _table_value(piles: Batch, column: str, sheet: Sheet) -> float:
    table = sheet.table(__package__, "seismic-cast" if _is_cast(piles) else "seismic-driven")
    return table.cell(str(piles.site.seismicity), column)


def tip_factor(piles: Batch, sheet: Sheet) -> float:
    """mс·mRс of formula (127)."""
    bearing, cast, clause = piles.bearing, _is_cast(piles), "guide to 12.3, formula (127)"
    # The tip bears on the soil within a width below it.
    level = piles.tip - piles.section.width
    if bearing.layer.is_clayey:
        index = bearing.need("liquidity_index")
        reason = Text("a tip may not bear on soil with IL above 0.5", "опирание на грунт с IL более 0,5 не допускается")
        require(index <= 0.5 + TOLERANCE, reason, "12.10")
        column = "stiff" if not cast else "tip hard" if index < 0 else "tip stiff"
    else:
        what = Text("a cast tip in moist or silty sand", "набивная свая во влажном или пылеватом песке")
        wet = (_is_damp if cast else _is_saturated)(piles, bearing, level)
        reason = _untabled(what if cast else Text("a tip in saturated sand", "остриё в водонасыщенном песке"))
        require(~wet, reason, "table 41(17), note 1")
        column = "sand"
    title = Text("Seismic factor under the tip", "Сейсмический коэффициент под нижним концом")
    factor = sheet.step("mс", _table_value(piles, column, sheet), "", title, "12.3")
    if piles.spec.cushion_thickness:
        return factor * sheet.step(
            "mRс", _CUSHION_TIP, "", Text("Factor for the cushion", "Коэффициент подушки"), clause
        )
    if piles.spec.installation in CAST:
        shaft = piles.embedded - (piles.spec.base_height or piles.spec.bell_diameter or 0.0)
        reason = _untabled(Text("a cast pile of reduced length below 4", "набивная свая приведённой длиной менее 4"))
        require(_deformation_factor(piles, Sheet()) * shaft * piles.slant >= 4, reason, clause)
    return factor


def shaft_factor(piles: Batch, part: Slice, sheet: Sheet) -> Number:
    """mсi. Soil that the table does not list gives no friction."""
    stratum, layer = part.stratum, part.stratum.layer
    if layer.is_clayey:
        index = stratum.need("liquidity_index")
        return _table_value(piles, "stiff" if index <= 0.5 else "soft" if index <= 0.75 else "fluid", sheet)
    if not (layer.is_sand or layer.kind == "gravel"):
        return 0.0
    dry = _table_value(piles, "sand", sheet)
    if _is_cast(piles):
        message = Text(
            "Along a cast pile, dry sand takes its factor for the tip, and moist or silty sand gives no friction",
            "Вдоль набивной сваи для маловлажного песка принят коэффициент острия; влажный и пылеватый не учтены",
        )
        sheet.assume(message, "guide, table 41а")
        return np.where(_is_damp(piles, stratum, part.bottom), 0.0, dry)
    return np.where(_is_saturated(piles, stratum, part.bottom), _table_value(piles, "wet sand", sheet), dry)


def idle_level(piles: Batch, sheet: Sheet) -> Floats:
    """Above it the swaying pile has no friction (12.4, 12.5)."""
    if piles.spec.cushion_thickness:
        return piles.shaft_top
    reach = 4.0
    if is_shell(piles) or (piles.spec.installation in CAST and piles.section.width >= 0.8 - TOLERANCE):
        reach = 3.0 if piles.spec.head == "fixed" else 2.5
    alpha = sheet.step(
        "αд", _deformation_factor(piles, sheet), "1/m", Text("Deformation factor", "Коэффициент деформации"), "12.5"
    )
    title = Text("Depth without friction", "Глубина, до которой трение не учитывается")
    return piles.shaft_top - sheet.step("hp", reach / alpha, "m", title, "12.5, formula 126(34)", f"{reach:g}/{{αд}}")


def _deformation_factor(piles: Batch, sheet: Sheet) -> Floats:
    if piles.spec.modulus is None:
        reason = Text("the idle depth needs the pile's `modulus`", "для глубины hp нужен `modulus` сваи")
        thin = piles.section.cavity > piles.section.width - 0.08
        require(piles.spec.unit_weight <= 30 and not thin, reason, "12.5")
        message = Text(
            "With no `modulus`, the pile is of the stiffest concrete, 40 GPa, which idles the most soil",
            "`modulus` не задан: принят наиболее жёсткий бетон, 40 ГПа, в запас",
        )
        sheet.assume(message, "12.5")
        piles = replace(piles, spec=piles.spec.model_copy(update={"modulus": _STIFFEST_CONCRETE}))
    piles, quiet = softened(piles), Sheet(sheet.source)
    # Piles share α if they enter the soil at one level and pass through the depth that sets K.
    tops = np.column_stack([piles.shaft_top, np.minimum(piles.embedded, 3.5 * piles.section.width + 1.5)])
    _, firsts, members = np.unique(tops, axis=0, return_index=True, return_inverse=True)
    alphas = np.zeros(len(piles))
    for number, first in enumerate(firsts):
        alike = members.ravel() == number
        try:
            alphas[alike] = lateral.beam(piles.take(np.array([first])), quiet).alpha
        except NotCovered as refusal:
            raise NotCovered(refusal.reason, refusal.clause, alike) from None
    sheet.remarks |= {finding: True for finding in quiet.remarks if finding.severity == "note"}
    return alphas


def softened(piles: Batch) -> Batch:
    """The piles with the lesser φ of 12.6 and, under a bridge, the lesser K of 12.7."""
    loss, strata = _ANGLE_LOSS[piles.site.seismicity or 0], []
    for stratum in piles.ground.strata:
        layer, changes = stratum.layer, {}
        if layer.friction_angle is not None:
            changes["friction_angle"] = max(layer.friction_angle - loss, 0.0)
        if piles.site.structure == "bridge" and _loosens(piles, stratum):
            changes["subgrade_gradient"] = 0.7 * _gradient(piles, stratum)
        strata.append(replace(stratum, layer=layer.model_copy(update=changes)))
    return replace(piles, ground=replace(piles.ground, strata=tuple(strata)))


def _loosens(piles: Batch, stratum: Stratum) -> bool:
    layer = stratum.layer
    if layer.is_clayey:
        return (layer.liquidity_index or 0) > (1.0 if layer.kind == "sandy_loam" else 0.5)
    return layer.kind == "sand_silty" and bool(_is_saturated(piles, stratum, stratum.bottom))


def _gradient(piles: Batch, stratum: Stratum) -> float:
    """K of one soil, found as that of a ground made of nothing else."""
    ground = piles.ground
    uniform = replace(ground, strata=(replace(stratum, top=ground.surface, bottom=ground.bottom),))
    try:
        return lateral.beam(replace(piles.take(np.array([0])), ground=uniform), Sheet()).gradient
    except NotCovered:
        return stratum.layer.subgrade_gradient or 0.0


def check_founding(piles: Batch, sheet: Sheet) -> None:
    """12.10, 12.11 and the guide's limits on cast piles, in any load case. The soil is in its design state."""
    if (piles.site.seismicity or 0) < 7:
        return
    layer = piles.bearing.layer
    soft = (layer.liquidity_index or 0) > 0.5 + TOLERANCE if layer.is_clayey else layer.density == "loose"
    rule = Text(
        "In a seismic zone a tip may not bear on loose sand, peat, fill, or soil with IL above 0.5",
        "В сейсмическом районе нельзя опирать сваи на рыхлый песок, торф, насыпь или грунт с IL более 0,5",
    )
    sheet.violation("seismic-bearing", rule, "12.10", soft or layer.soil in ("peat", "fill"))
    least = 2.0 if piles.site.farm_building and piles.spec.console_area else 4.0
    rule = Text(
        f"In a seismic zone the pile is less than {least:g} m in the soil",
        f"В сейсмическом районе свая заглублена менее чем на {least:g} м",
    )
    sheet.violation("seismic-depth", rule, "12.11", (piles.embedded < least - 0.001) & (layer.soil != "rock"))
    if _is_cast(piles):
        rule = Text(
            "In a seismic zone a cast pile is at least 0.4 m across and at most 20 diameters long",
            "В сейсмическом районе набивная свая должна быть диаметром от 0,4 м и длиной до 20 диаметров",
        )
        width = piles.section.width
        sheet.violation("seismic-cast", rule, "guide to 12.1", (piles.length > 20 * width + 0.001) | (width < 0.399))
