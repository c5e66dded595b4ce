"""Fd from cone soundings: driven piles (7.3.8, 7.3.10) and bored ones (7.3.12 to 7.3.14)."""

from dataclasses import replace

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import NotCovered, require
from rostverk.core.evidence.cone import Profile, others_in_zone
from rostverk.core.evidence.statistics import NORMATIVE, SAFETY, mean_and_error
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import CAPACITY, TIP_RESISTANCE, Friction, Slice, shaft_resistance
from rostverk.core.norms.sp_24_13330_2021 import calculated
from rostverk.core.norms.sp_24_13330_2021.shaft import Drag, downdrag
from rostverk.core.project.field_tests import Sounding
from rostverk.core.project.piles import BORED
from rostverk.core.project.soil import Layer
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_ENOUGH = 6


def capacity(piles: Batch, sheet: Sheet) -> Floats:
    """By the nearest sounding and the others of its zone. Its last step is `Fd`."""
    _require_scope(piles)
    assert piles.sounding is not None
    bored = piles.installation in BORED
    clause = "7.3.13" if bored else "7.3.8"
    message = Text(
        "Formulas (7.20), (7.28), (7.30) and (7.31) are lost and were rebuilt from their lists of symbols",
        "Формулы (7.20), (7.28), (7.30) и (7.31) утрачены и восстановлены по перечням обозначений",
    )
    sheet.reconstructed(message, clause)
    rows = [_at_point(piles, piles.sounding, sheet)]
    rows += [_where_it_serves(piles, other, sheet) for other in others_in_zone(piles)]
    values = np.array(rows)
    mean, error = mean_and_error(values)
    many = np.sum(~np.isnan(values), axis=0) >= _ENOUGH
    reason = Text(
        "the soundings scatter too widely; divide them by `zone`", "разброс слишком велик; разделите точки по `zone`"
    )
    require(~many | (error < 1) | bored, reason, clause)
    statistical = many & (not bored)
    normative = mean if bored else np.where(statistical, mean, np.nanmin(values, axis=0))
    sheet.step("Fu,n", normative, "kN", NORMATIVE, clause)
    safety = sheet.step("γg", 1 / (1 - np.where(statistical, error, 0.0)), "", SAFETY, clause)
    value = sheet.step("Fd", normative / safety, "kN", CAPACITY, clause, "{Fu,n}/{γg}")
    value = calculated.less_drag(value, downdrag(piles, sheet), "Fd", sheet)
    if bored:
        message = Text(
            "Comparison with the tables, which asks for static tests at a difference above 25 %",
            "Сравнение с расчётом по таблицам: при расхождении более 25 % нужны статические испытания",
        )
        sheet.not_made(message, "7.3.14")
    return value


def _require_scope(piles: Batch) -> None:
    spec, section, layer = piles.spec, piles.section, piles.bearing.layer
    if piles.installation in BORED:
        sized = section.is_round and 0.6 - TOLERANCE <= section.width <= 1.2 + TOLERANCE and not spec.bored_technique
        covered = (piles.embedded >= 5 - TOLERANCE) & sized
    else:
        covered = np.full(len(piles), piles.installation in ("hammer", "jacked") and not piles.is_open)
    reason = Text(
        "soundings are covered for closed hammered or jacked piles, and for bored ones of 0.6 to 1.2 m, 5 m deep or "
        "more, all without a bell",
        "зондирование учитывается для забивных и вдавливаемых свай с закрытым концом и буровых диаметром 0,6–1,2 м "
        "глубиной от 5 м, без уширения",
    )
    require(covered & (not spec.bell_diameter), reason, "7.3.10 and 7.3.12")
    soft = (layer.liquidity_index or 0) > 0.6 if layer.is_clayey else layer.density == "loose"
    en, ru = layer.title
    reason = Text(
        f"a tip in {en} needs a static load test", f"при опирании на грунт «{ru}» нужны статические испытания"
    )
    require(not soft and layer.soil not in ("peat", "fill"), reason, "7.2.5 and 8.14")


def _where_it_serves(piles: Batch, sounding: Sounding, sheet: Sheet) -> Floats:
    """Fu at another point of the zone; NaN for the piles that it cannot answer."""
    values, left = np.full(len(piles), np.nan), np.arange(len(piles))
    while len(left):
        try:
            values[left] = _at_point(replace(piles.take(left), sounding=sounding), sounding, Sheet())
            break
        except NotCovered as refusal:
            refused = np.broadcast_to(refusal.where, len(left))
            refused = refused if refused.any() else ~refused
            where = np.isin(np.arange(len(piles)), left[refused])
            en, ru = refusal.reason
            message = Text(f"Sounding {sounding.name} is left out: {en}", f"Точка {sounding.name} не учтена: {ru}")
            sheet.remark("sounding-gap", "warning", message, refusal.clause, where)
            left = left[~refused]
    return values


def _at_point(piles: Batch, sounding: Sounding, sheet: Sheet) -> Floats:
    profile, width, bored = Profile.of(sounding), piles.section.width, piles.installation in BORED
    clause = "7.3.12, formula (7.31)" if bored else "7.3.10, formula (7.27)"
    reason = Text("only a probe with a friction sleeve is covered", "предусмотрен только зонд с муфтой трения")
    require(bored or sounding.probe != "mantle", reason, "7.3.10")
    top, low = profile.shaft_top(piles, sheet, clause), piles.tip - (2 if bored else 4) * width
    if drag := Drag.of(piles, Sheet()):
        top = np.minimum(top, drag.level)
    require(top > piles.tip, Text("the sounding starts below the tip", "зондирование начато ниже острия"), clause)
    profile.require_cover(np.maximum(top, piles.tip + width), low, clause)
    title = Text(f"Cone resistance at the tip, {sounding.name}", f"Сопротивление конуса у острия, {sounding.name}")
    cone = sheet.step("qs", profile.mean("cone", piles.tip + width, low), "kPa", title, clause)
    if bored:
        tip = sheet.step("R", _bored("R", piles.bearing.layer, cone, sheet), "kPa", TIP_RESISTANCE, "table 7.17")
    else:
        table = sheet.table(__package__, "cone-tip")
        share = table.along("β1", np.clip(cone, table.knots[0], table.knots[-1]))
        sheet.step("β1", share, "", Text("From the cone to the pile", "Коэффициент перехода от qs к Rs"), "table 7.16")
        tip = sheet.step("R", share * cone, "kPa", TIP_RESISTANCE, "7.3.10, formula (7.28)", "{β1}·{qs}")

    def friction(part: Slice) -> Friction:
        layer, depth = part.stratum.layer, profile.surface - part.middle
        if layer.soil in ("peat", "fill", "rock"):
            return Friction(depth, 0.0, 1.0, clause)
        if bored:
            unit = _bored("f", layer, profile.mean("cone", part.top, part.bottom), sheet)
            return Friction(depth, unit, 1.0 if piles.installation == "bored_dry" else 0.7, "table 7.17")
        table, sleeve = sheet.table(__package__, "cone-shaft"), profile.mean("sleeve", part.top, part.bottom)
        factor = table.along("clay" if layer.is_clayey else "sand", np.clip(sleeve, table.knots[0], table.knots[-1]))
        return Friction(depth, sleeve, factor, "table 7.16")

    shaft = shaft_resistance(piles, friction, sheet, clause, top=top, symbol="Ff")
    area = sheet.step("A", piles.section.area, "m²", Text("Bearing area", "Площадь опирания"), clause)
    title = Text("Limit resistance at this point", "Частное значение предельного сопротивления в точке")
    return sheet.step("Fu", tip * area + shaft, "kN", title, clause, "{R}·{A} + {Ff}")


def _bored(symbol: str, layer: Layer, cone: Floats, sheet: Sheet) -> Floats:
    """R or f. Stronger soil than the table lists takes its last value; weaker soil gives no f, and has no R."""
    table, column = sheet.table(__package__, "cone-bored"), f"{symbol} {'clay' if layer.is_clayey else 'sand'}"
    low, *_, high = table.knots[~np.isnan(table.cells[:, table.columns.index(column)])]
    if symbol == "R":
        return table.along(column, np.minimum(cone, high))
    return np.where(cone >= low - TOLERANCE, table.along(column, np.clip(cone, low, high)), 0.0)
