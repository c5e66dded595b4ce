"""R under the tip, from the soil 0.5 m above it and 1.5 m below (3.3)."""

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Mask, Number
from rostverk.core.errors import NotCovered, require
from rostverk.core.ground import Stratum
from rostverk.core.norms.friction import TIP_RESISTANCE
from rostverk.core.norms.vsn_26_84.scope import is_block, only
from rostverk.core.norms.vsn_26_84.soil import BELOW_TIP, Soil, is_loose, not_listed
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_ABOVE_TIP = 0.5
_CHART_DEPTH = 2.0
_VOID_RATIOS = (0.55, 0.7, 1.0)
_STATED = "pyramid_tip_resistance"
_ZONE = "3.3, note 1"


def tip_resistance(soil: Soil, sheet: Sheet) -> Floats:
    piles, blocks = soil.piles, is_block(soil.piles)
    sheet.step("h", soil.depth, "m", Text("Depth of driving", "Глубина погружения"), "3.4")
    values: list[Floats] = []
    clayey: list[tuple[Stratum, Floats]] = []
    for stratum, part in piles.ground.parts(np.minimum(piles.tip + _ABOVE_TIP, soil.top), piles.tip - BELOW_TIP):
        layer, present = stratum.layer, part > TOLERANCE
        if stratum is not piles.bearing and layer.soil in ("rock", "gravel") and not layer.clay_filler:
            continue
        for block, here in ((True, present & blocks), (False, present & ~blocks)):
            if not here.any():
                continue
            with only(here):
                if not (layer.is_sand or layer.is_clayey) or (layer.soil == "fill" and not layer.compacted_fill):
                    raise not_listed(stratum, _ZONE)
                if soil.is_soaked(stratum) or block:
                    value: Number = _at_two_metres(soil, stratum, sheet) * _shallow_factor(soil, here, sheet)
                elif layer.pyramid_tip_resistance is not None:
                    value = layer.pyramid_tip_resistance
                elif layer.is_sand:
                    value = _pile_on_sand(stratum, _table_depth(soil, here), sheet)
                else:
                    clayey.append((stratum, np.where(here, part, 0.0)))
                    continue
            values.append(np.where(here, value, np.inf))
    if clayey:
        values.append(_pile_on_clay(soil, clayey, sheet))
    what = Text(
        "Unlike soils lie near the tip, and the least of their R is taken",
        "В расчётной зоне пяты залегают разные грунты: принято наименьшее из их R",
    )
    sheet.assume(what, _ZONE, np.isfinite(values).sum(axis=0) > 1)
    return sheet.step("R", np.asarray(np.min(values, axis=0)), "kPa", TIP_RESISTANCE, "3.3")


def _at_two_metres(soil: Soil, stratum: Stratum, sheet: Sheet) -> float:
    layer = stratum.layer
    key = "wetted_tip_resistance" if soil.is_soaked(stratum) else "block_tip_resistance"
    value: float | None = getattr(layer, key)
    if value is None and (layer.is_clayey or layer.collapsible):
        reason = Text(
            f"the chart of R is lost; state `{key}` for {stratum.place.en}",
            f"график R утрачен; задайте `{key}` ({stratum.place.ru})",
        )
        raise NotCovered(reason, "figure 3" if layer.collapsible else "figure 2")
    if value is None:
        if is_loose(layer):
            raise not_listed(stratum, "table 2", key)
        table = sheet.table(__package__, "block-tip-sand")
        if layer.kind not in table.rows:
            what = Text("Coarser sand takes the R of medium sand", "R крупных песков — как песка средней крупности")
            sheet.assume(what, "table 2")
        elif layer.saturation is None and layer.kind != "sand_medium":
            sheet.assume(Text("Sand with no `saturation` is wet", "Песок без `saturation` принят влажным"), "table 2")
        row = layer.kind if layer.kind in table.rows else "sand_medium"
        value = table.cell(row, "dry" if soil.is_dry(stratum) else "wet")
    en, ru = layer.title
    return sheet.step("R2", value, "kPa", Text(f"R at a depth of 2 m: {en}", f"R на глубине 2 м: {ru}"), "3.3")


def _shallow_factor(soil: Soil, here: Mask, sheet: Sheet) -> Floats:
    what = Text(
        "Above a depth of 1 m, R falls in proportion to the depth",
        "При глубине погружения менее 1 м R уменьшено пропорционально глубине",
    )
    sheet.assume(what, "3.3, note 2", here & (soil.depth < 1 - TOLERANCE))
    factor = np.interp(soil.depth, (0.0, 1.0, _CHART_DEPTH), (0.0, 0.6, 1.0))
    return sheet.step("k", factor, "", Text("Factor for the depth", "Коэффициент глубины погружения"), "3.3, note 2")


def _table_depth(soil: Soil, here: Mask) -> Floats:
    reason = Text(
        f"the pile is less than 2 m in the soil, where the table starts; state `{_STATED}`",
        f"свая погружена менее чем на 2 м, с которых начинается таблица; задайте `{_STATED}`",
    )
    require(~here | (soil.depth >= _CHART_DEPTH - TOLERANCE), reason, "table 3")
    # The scope forgives a millimetre of length.
    return np.clip(soil.depth, _CHART_DEPTH, 4.0)


def _pile_on_sand(stratum: Stratum, depth: Floats, sheet: Sheet) -> Number:
    layer = stratum.layer
    if is_loose(layer):
        raise not_listed(stratum, "table 3", _STATED)
    column, void_ratio = "sand_coarse" if layer.kind == "sand_gravelly" else layer.kind, layer.void_ratio
    if column != layer.kind:
        sheet.assume(Text("Gravelly sand takes the R of coarse sand", "R гравелистого песка — как крупного"), "table 3")
    if void_ratio is None and (layer.density == "dense" or column in ("sand_coarse", "sand_medium")):
        what = Text("Sand with no `void_ratio` is read at e = 0.7", "Для песка без `void_ratio` принято e = 0,7")
        sheet.assume(what, "table 3")
        void_ratio = 0.7
    if void_ratio is None or void_ratio > 0.7 + TOLERANCE:
        what = Text(
            "Table 3 has no sand that may be looser than e = 0.7, so it takes the lower R of wet sand under a block",
            "В табл. 3 нет песков с e более 0,7: принято меньшее R влажного песка под блоком",
        )
        sheet.assume(what, "table 2")
        return sheet.table(__package__, "block-tip-sand").cell(column, "wet")
    ends = [sheet.table(__package__, f"pile-tip-e{e:g}").along(column, depth) for e in _VOID_RATIOS[:2]]
    return np.asarray(np.sum(_shares(void_ratio, _VOID_RATIOS[:2])[:, None] * ends, axis=0))


def _pile_on_clay(soil: Soil, parts: list[tuple[Stratum, Floats]], sheet: Sheet) -> Floats:
    """At the mean IL and e of the clayey soils near the tip; infinite for a pile that has none."""
    total = np.sum([part for _, part in parts], axis=0)
    here, sums = total > TOLERANCE, np.zeros((2, len(total)))
    for stratum, part in parts:
        with only(part > TOLERANCE):
            index = stratum.need("liquidity_index")
            # Flowing soil is not averaged away.
            if index > 1 + TOLERANCE:
                raise not_listed(stratum, "table 3", _STATED)
            # Hard soil counts as IL = 0, the table's first column, lest it hide a soft layer.
            sums += np.outer((max(index, 0.0), stratum.need("void_ratio")), part)
    indices, void_ratio = sums / np.maximum(total, TOLERANCE)
    sheet.step("IL", indices, "", Text("Mean liquidity index", "Средневзвешенный показатель текучести"), _ZONE)
    sheet.step("e", void_ratio, "", Text("Mean void ratio", "Средневзвешенный коэффициент пористости"), _ZONE)
    reason = Text(f"the table ends at e = 1; state `{_STATED}`", f"таблица дана до e = 1; задайте `{_STATED}`")
    require(void_ratio <= 1 + TOLERANCE, reason, "table 3")
    depth, value = _table_depth(soil, here), np.zeros(len(total))
    for e, share in zip(_VOID_RATIOS, _shares(void_ratio, _VOID_RATIOS), strict=True):
        table = sheet.table(__package__, f"pile-tip-e{e:g}")
        rows = [table.across(row, "IL", indices) for row in table.rows]
        value += share * np.sum(_shares(depth, tuple(table.knots)) * rows, axis=0)
    return np.where(here, value, np.inf)


def _shares(x: Number, knots: tuple[float, ...]) -> Floats:
    """The weight of each knot in a linear interpolation, for a table that has more than two axes."""
    return np.array([np.interp(x, knots, unit) for unit in np.eye(len(knots))])
