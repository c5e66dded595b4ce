"""A pile field as an equivalent block (7.4.8 to 7.4.11)."""

import math
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rostverk.core.arrays import TOLERANCE, Floats, Ints
from rostverk.core.errors import require
from rostverk.core.norms.base import Demand, Group, Settlement
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.sp_24_13330_2021.kinds import restored
from rostverk.core.settlement.parts import clusters, heavy_parts, is_planar, link_of
from rostverk.core.settlement.summation import SETTLEMENT, layer_summation
from rostverk.core.spatial import least_side, nearest
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_SUMMATION = "СП 22.13330.2016, 5.6.41"
_LOCAL = Text(
    "A group of piles that stands apart or carries more than the rest governs, as a block of its own",
    "Осадку определяет обособленная или более нагруженная группа свай как отдельный условный фундамент",
)
_PRESSURE = Text("Pressure under the tips", "Давление в плоскости нижних концов")


def rigidity(pile: Batch) -> float:
    """EA, kN."""
    return pile.need("modulus") * 1000 * pile.section.net_area


def settle_block(group: Group, loads: Floats, sheet: Sheet) -> Settlement:
    """With several boreholes or pile types under one cap, the block is put on each and the worst is kept."""
    restored(sheet, "s = sef + Δsp + Δsc", "s = sef + Δsp + Δsc", "7.4.8, formula (7.45)")
    whole = _worst(group, loads, sheet)
    values, checks = np.array(whole.piles, dtype=float), list(whole.checks)
    governing, most = None, float(values.max())
    for places in _local_parts(group, loads):
        part = replace(group.part(places), strip=False)
        answer = _worst(part, loads[places], sheet.aside())
        values[places] = np.maximum(values[places], answer.piles)
        checks += answer.checks
        if values.max() > most:
            governing, most = (part, loads[places]), float(values.max())
    if governing:
        sheet.assume(_LOCAL, "7.4.9")
        _worst(*governing, sheet)
    return Settlement(values, None, checks)


def _local_parts(group: Group, loads: Floats) -> list[Ints]:
    """One pressure over a whole cap would average its worst part away. A compact rigid cap moves as one."""
    link = link_of(group.heads, 1.5 * min(pile.section.short_side for pile in group.piles))
    apart = clusters(group.heads, link)
    parts = list(apart) if len(apart) > 1 else []
    if group.strip or not is_planar(group.heads, loads):
        parts += heavy_parts(group.heads, loads, link)
    return [places for places in parts if len(places) > 1 and loads[places].sum() > 0]


def _worst(group: Group, loads: Floats, sheet: Sheet) -> Settlement:
    by_depth = sorted(dict.fromkeys(group.piles), key=lambda pile: pile.tip[0])
    shortest = {(pile.ground, pile.type_name): pile for pile in by_depth}
    answers = [_settle(group, pile, max(float(loads.sum()), 0.0), sheet) for pile in shortest.values()]
    checks = [check for answer in answers for check in answer.checks]
    return Settlement(np.array([answer.piles for answer in answers]).max(axis=0), None, checks)


def _settle(group: Group, pile: Batch, load: float, sheet: Sheet) -> Settlement:
    tip, count = float(pile.tip[0]), len(group.piles)
    gap = float(np.median(nearest(group.heads, group.heads, 2)[0][:, 1]))
    require(gap > TOLERANCE, Text("the piles coincide", "сваи совпадают в плане"), "7.4.9")
    base = _base(group, min(gap / 2, 1.5 * pile.section.short_side))
    area = sheet.step("Aef", base.area, "m²", Text("Area of the block", "Площадь условного фундамента"), "7.4.9")
    sheet.step("N", load, "kN", Text("Load on the piles", "Нагрузка на сваи"))
    title = Text("Mean pressure from that load", "Среднее давление от этой нагрузки")
    pressure = sheet.step("p", load / area, "kPa", title, "7.4.9", "{N}/{Aef}")

    # The initial stress is that left by the pit.
    ground = replace(pile.ground, surface=float(pile.shaft_top[0]))
    width = _width(base, group.strip)
    least = min(width / 2, 4 + 0.1 * width, 10.0)
    # The summation itself sees weak soil only below 5 MPa, and СП 22.13330 draws that line at 7.
    weak = any(5 <= (s.layer.modulus or 0) <= 7 for s in ground.strata if s.bottom < tip)
    compact = not group.strip and base.contains(base.centroid)
    points = shapely.get_coordinates(base.centroid) if compact else group.tips
    block, depth = layer_summation(
        ground,
        tip,
        base,
        pressure,
        points,
        sheet,
        _SUMMATION,
        ratio=0.2 if weak else 0.5,
        weak_ratio=0.2,
        least_depth=least,
    )
    sheet.reconstructed(
        Text(
            "The compressed soil ends where the added stress is 0.5 of the overburden, or 0.2 in weak soil; "
            "these ratios are lost from the copy at hand and were restored from memory",
            "Сжимаемая толща ограничена условием σzp = 0,5σzg, в слабом грунте 0,2σzg; "
            "эти доли утрачены в доступном тексте и восстановлены по памяти",
        ),
        _SUMMATION,
    )
    # Rows that stand further apart than the piles in them make each pile's cell larger.
    pitch = sheet.step("a", max(gap, math.sqrt(area / count)), "m", Text("Pitch of the piles", "Шаг свай"), "7.4.10")
    total = block + punching_and_shortening(pile, pressure, pitch, depth, sheet)
    sheet.step("s", total.max(), "m", SETTLEMENT, "7.4.8, formula (7.45)", "{Sb} + {Δsp} + {Δsc}")
    checks = []
    if limit := pile.project.limits.base_pressure:
        whole = sheet.step("pt", pressure + float(pile.ground.overburden(tip)), "kPa", _PRESSURE)
        checks.append(Demand("base-pressure", _PRESSURE, "СП 22.13330.2016, 5.6.7", whole, limit, "kPa"))
    return Settlement(np.broadcast_to(total, count), None, checks)


def _base(group: Group, margin: float) -> BaseGeometry:
    """`margin` outside the axes of the outer rows, and through the tips of raked piles."""
    if group.strip and group.outline is not None:
        beyond = float(np.median(shapely.distance(group.outline.boundary, shapely.points(group.heads))))
        return group.outline.buffer(margin - beyond, join_style="mitre", mitre_limit=1.5)
    raked = (group.tips != group.heads).any(axis=1)
    hull = shapely.MultiPoint(group.heads if raked.all() else group.heads[~raked]).convex_hull
    base = hull.buffer(margin, cap_style="square", join_style="mitre", mitre_limit=1.5)
    if raked.any():
        return shapely.union(base, shapely.MultiPoint(group.tips)).convex_hull
    # The hull would bridge the yard of an L-shaped raft.
    return base if group.outline is None else base.intersection(group.outline.buffer(margin, join_style="mitre"))


def _width(base: BaseGeometry, strip: bool) -> float:
    if strip:
        return float(2 * base.area / base.length)
    return least_side(base)


def punching_and_shortening(pile: Batch, pressure: float, pitch: float, depth: float, sheet: Sheet) -> float:
    """Δsp + Δsc of one pile's cell. `depth` is that of the compressed soil; `p` and `a` must be on the sheet."""
    ground, tip, section, clause = pile.ground, float(pile.tip[0]), pile.section, "7.4.10"
    side = sheet.step("d", section.short_side, "m", Text("Side or diameter of a pile", "Сторона или диаметр сваи"))
    require(pitch > 1.5 * side, Text("the piles are no more than 1.5·d apart", "шаг свай не более 1,5·d"), clause)
    require(
        depth > TOLERANCE, Text("there is no compressed soil under the tips", "под сваями нет сжимаемой толщи"), clause
    )
    upper = 1000 * float(ground.mean("modulus", float(pile.shaft_top[0]), tip))
    lower = 1000 * float(ground.mean("modulus", tip, tip - depth))
    # Without a stated Poisson's ratio, zero gives the largest settlement.
    nu = sum((s.layer.poisson or 0.0) * float(thickness) for s, thickness in ground.parts(tip, tip - depth)) / depth
    sheet.step("E1", upper, "kPa", Text("Mean modulus along the piles", "Средний модуль вдоль свай"), clause)
    sheet.step("E2", lower, "kPa", Text("Mean modulus under them", "Средний модуль под сваями"), clause)
    sheet.step("ν2", nu, "", Text("Poisson's ratio under them", "Коэффициент Пуассона под сваями"), clause)
    share = 0.79 if section.is_round else 1.0
    if section.is_round:
        restored(sheet, "P = 0.79·p·a² for round piles", "P = 0,79·p·a² для круглых свай", clause)
    title = Text("Load on a pile's cell", "Нагрузка на ячейку")
    force = sheet.step("P", share * pressure * pitch**2, "kN", title, clause, f"{share:g}·{{p}}·{{a}}^2")

    uniform = math.pi * (1 - nu**2) * (pitch - 1.5 * side) / (4 * lower)
    bare = (1 - nu**2) * (1 - side / pitch) * share * pitch**2 / (side * lower)
    title, formula = (
        Text("Punching in uniform soil", "Продавливание в однородном грунте"),
        "π·(1 - {ν2}^2)·{p}·({a} - 1.5·{d})/(4·{E2})",
    )
    sheet.step("Δsp1", pressure * uniform, "m", title, "7.4.10, formula (7.47)", formula)
    title, formula = (
        Text("Punching with no side support", "Продавливание без бокового отпора"),
        "(1 - {ν2}^2)·(1 - {d}/{a})·{P}/({d}·{E2})",
    )
    sheet.step("Δsp0", pressure * bare, "m", title, "7.4.10, formula (7.48)", formula)
    # Δsp1 is below Δsp0 at any pitch above 1.5·d, so the divisor is positive.
    punching = pressure * uniform / (uniform / bare * (1 - upper / lower) + upper / lower)
    formula = "{Δsp1}/({Δsp1}/{Δsp0}·(1 - {E1}/{E2}) + {E1}/{E2})" if pressure else ""
    sheet.step(
        "Δsp", punching, "m", Text("Punching of the piles", "Осадка продавливания"), "7.4.10, formula (7.46)", formula
    )

    length = sheet.step("l", float(pile.length[0]), "m", Text("Length of a pile", "Длина сваи"))
    stiffness = sheet.step("EA", rigidity(pile), "kN", Text("Axial rigidity", "Жёсткость ствола на сжатие"))
    title, formula = Text("Shortening of the piles", "Осадка от сжатия ствола"), "{P}·max({l} - {a}; 0)/{EA}"
    return punching + sheet.step(
        "Δsc", force * max(length - pitch, 0.0) / stiffness, "m", title, "7.4.11, formula (7.49)", formula
    )
