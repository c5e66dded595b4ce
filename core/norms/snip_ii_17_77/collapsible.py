"""Collapsible soil (section 9): its wetted state, the drag of type II ground, and how deep a pile must go."""

from dataclasses import replace

import numpy as np

from rostverk.core.arrays import TOLERANCE
from rostverk.core.errors import NotCovered, require
from rostverk.core.ground import Stratum
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.snip_ii_17_77.kinds import is_shell
from rostverk.core.project.piles import DRIVEN
from rostverk.core.text import Text
from rostverk.core.units import WATER
from rostverk.core.working import Sheet

_TYPE_I = 0.05
"""The most that type I ground settles under its own weight, m."""
_SLIGHT = 0.02
_ACCIDENT = 1.4
_WETTED_KEYS = ("friction_angle", "cohesion", "unit_weight")


def is_present(piles: Batch) -> bool:
    return any(stratum.layer.collapsible for stratum in piles.ground.strata)


def _stays_dry(piles: Batch) -> bool:
    """12.9: an earthquake is not combined with an accidental leak."""
    case = piles.site.wetting_case
    return case == "none" or (case == "accidental" and piles.situation == "seismic")


def wetted(piles: Batch, sheet: Sheet) -> Batch:
    """The piles in their soil's design state (9.6). Ask it once, of the soil as logged."""
    if not is_present(piles):
        return piles
    if piles.site.wetting_case is None:
        message = Text(
            "With no `wetting_case`, the collapsible soil is taken as fully wetted",
            "`wetting_case` не задан: принято полное замачивание просадочного грунта",
        )
        sheet.assume(message, "9.1")
    strata = tuple(_wet(piles, s, sheet) if s.layer.collapsible else s for s in piles.ground.strata)
    return replace(piles, ground=replace(piles.ground, strata=strata))


def _wet(piles: Batch, stratum: Stratum, sheet: Sheet) -> Stratum:
    layer = stratum.layer
    reason = Text("only clayey soil is covered as collapsible", "просадочными предусмотрены только глинистые грунты")
    require(layer.is_clayey, reason, "9.6")
    # Example 29 reads the tables at no more than 5 m for a driven pile, and example 33 does not for a bored one.
    changes: dict[str, object] = {"loess": layer.loess or piles.spec.installation in DRIVEN}
    if _stays_dry(piles):
        changes["liquidity_index"] = max(stratum.need("liquidity_index"), 0.0)
    else:
        changes["liquidity_index"] = max(_wetted_index(stratum, sheet), layer.liquidity_index or 0.0)
        changes |= {key: value for key in _WETTED_KEYS if (value := getattr(layer, f"wetted_{key}")) is not None}
        for key in ("friction_angle", "cohesion", "modulus", "oedometer_modulus", "subgrade_gradient"):
            if getattr(layer, key) is not None and key not in changes:
                message = Text(
                    f"The `{key}` of collapsible soil is taken to be that of the saturated soil",
                    f"Принято, что `{key}` просадочного грунта задан для замоченного состояния",
                )
                sheet.assume(message, "9.6")
    return replace(stratum, layer=layer.model_copy(update=changes))


def _wetted_index(stratum: Stratum, sheet: Sheet) -> float:
    layer, clause = stratum.layer, "9.6, formula 46(27)"
    title = Text(f"IL of the wetted soil, {stratum.place.en}", f"IL замоченного грунта, {stratum.place.ru}")
    if layer.wetted_liquidity_index is not None:
        return sheet.step("ILw", max(layer.wetted_liquidity_index, 0.4), "", title, clause)
    void_ratio = sheet.step("e", stratum.need("void_ratio"), "", Text("Void ratio", "Коэффициент пористости"))
    solid = sheet.step("γs", stratum.need("particle_weight"), "kN/m³", Text("Weight of the particles", "Удельный вес"))
    plastic = sheet.step("Wp", stratum.need("plastic_limit"), "", Text("Plastic limit", "Граница раскатывания"))
    liquid = sheet.step("WL", stratum.need("liquid_limit"), "", Text("Liquid limit", "Граница текучести"))
    index = max((0.9 * void_ratio * WATER / solid - plastic) / (liquid - plastic), 0.4)
    return sheet.step(
        "ILw", index, "", title, clause, f"max((0.9·{{e}}·{WATER}/{{γs}} - {{Wp}})/({{WL}} - {{Wp}}); 0.4)"
    )


def own_weight_collapse(piles: Batch) -> float:
    """How far the wetted ground settles under its own weight."""
    if not is_present(piles) or piles.site.wetting_case == "none":
        return 0.0
    stated, parts = piles.site.self_weight_collapse, _by_layer(piles)
    if stated is None and parts is None:
        reason = Text(
            "the type of the collapsible ground is unknown; state `self_weight_collapse` under [site], 0 for type I, "
            "or each layer's `layer_collapse`",
            "неизвестен тип грунтовых условий по просадочности; задайте `self_weight_collapse` в [site] (0 для I типа) "
            "или `layer_collapse` каждого слоя",
        )
        raise NotCovered(reason, "9.4")
    return max(stated or 0.0, sum(amount for _, amount in parts or ()))


def _by_layer(piles: Batch) -> list[tuple[Stratum, float]] | None:
    strata = [stratum for stratum in piles.ground.strata if stratum.layer.collapsible]
    if all(stratum.layer.layer_collapse is None for stratum in strata):
        return None
    return [(stratum, stratum.need("layer_collapse")) for stratum in strata]


def soil_factor(piles: Batch, stratum: Stratum) -> float:
    """mд on R and f, which the guide gives to type I ground only."""
    leak = stratum.layer.collapsible and piles.site.wetting_case == "accidental" and not _stays_dry(piles)
    return _ACCIDENT if leak and own_weight_collapse(piles) <= _TYPE_I + TOLERANCE else 1.0


def drag_level(piles: Batch, sheet: Sheet) -> float | None:
    """The level at which the ground's collapse equals the allowed settlement, if it exceeds that anywhere (9.10)."""
    total, allowed = own_weight_collapse(piles), piles.project.limits.settlement
    if total <= max(_TYPE_I, allowed or 0.0) + TOLERANCE:
        return None
    parts = _by_layer(piles)
    if parts is None or allowed is None:
        message = Text(
            "With no `layer_collapse` or no allowed `settlement`, the whole collapsible thickness drags on the pile",
            "Без `layer_collapse` или предельной осадки `settlement` отрицательное трение принято по всей толще",
        )
        sheet.assume(message, "9.10")
        return min(stratum.bottom for stratum in piles.ground.strata if stratum.layer.collapsible)
    # What the layers do not account for is taken to happen below them all.
    below = total - sum(amount for _, amount in parts)
    for stratum, amount in reversed(parts):
        if below + amount > allowed:
            share = max(allowed - below, 0.0) / max(amount, TOLERANCE)
            return stratum.bottom + share * (stratum.top - stratum.bottom)
        below += amount
    return None


def check_depth(piles: Batch, sheet: Sheet) -> None:
    """9.5, for the soil as logged."""
    if not is_present(piles) or piles.site.wetting_case == "none":
        return
    strata, total = piles.ground.strata, own_weight_collapse(piles)
    left = [stratum for stratum in strata[strata.index(piles.bearing) :] if stratum.layer.collapsible]
    if total > 0.3 + TOLERANCE:
        message = Text(
            "Ground that collapses by over 0.3 m also pushes the piles sideways, which the norm does not calculate",
            "При просадке более 0,3 м на сваи действуют и горизонтальные силы, которых норма не определяет",
        )
        sheet.remark("severe-collapse", "warning", message, "guide to 9.6")
    if not left:
        return
    if total > _TYPE_I + TOLERANCE or piles.site.structure == "bridge" or is_shell(piles):
        rule = Text("The pile does not pass through the collapsible soil", "Свая не прорезает просадочную толщу")
        sheet.violation("collapsible-depth", rule, "9.5")
    elif not piles.site.farm_building:
        rule = Text(
            "The tip is not 1 m below all soil whose `collapse_strain` is 0.02 or more",
            "Остриё не заглублено на 1 м ниже грунтов с `collapse_strain` 0,02 и более",
        )
        if any(stratum.need("collapse_strain") >= _SLIGHT for stratum in left):
            sheet.violation("collapsible-depth", rule, "9.5")
        else:
            strains = {s: s.layer.collapse_strain for s in strata if s.layer.collapsible}
            weak = [s.bottom for s, strain in strains.items() if strain is None or strain >= _SLIGHT]
            sheet.violation("collapsible-depth", rule, "9.5", piles.tip > np.min(weak, initial=np.inf) - 0.999)
