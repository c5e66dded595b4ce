"""The equivalent block (7.1, 7.2): its settlement, its tilt and the pressure under it."""

import math

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rostverk.core.arrays import Floats
from rostverk.core.norms.base import Demand, Group, Settlement
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.soil_tables import PeatDrag
from rostverk.core.settlement.summation import layer_summation
from rostverk.core.spatial import hull_of, points_of
from rostverk.core.text import Text
from rostverk.core.working import Sheet

PRESSURE = Text("Pressure under the tips", "Давление в плоскости нижних концов")
_EDGE_PRESSURE = Text("Edge pressure under the tips", "Краевое давление в плоскости нижних концов")
_TILT = Text("Tilt", "Крен")


def settle_block(group: Group, sheet: Sheet) -> Settlement:
    """With several boreholes under one cap, the block is put on each and the worst is kept."""
    shortest = {pile.ground: pile for pile in sorted(dict.fromkeys(group.piles), key=lambda pile: pile.tip[0])}
    answers = [_settle(group, pile, sheet) for pile in shortest.values()]
    tilts = [answer.tilt for answer in answers if answer.tilt is not None]
    checks = [check for answer in answers for check in answer.checks]
    return Settlement(
        np.max([np.asarray(answer.piles) for answer in answers], axis=0), max(tilts, default=None), checks
    )


def _settle(group: Group, pile: Batch, sheet: Sheet) -> Settlement:
    ground, tip = pile.ground, float(pile.tip[0])
    base = _base(group, pile, sheet)
    area = sheet.step("F", base.area, "m²", Text("Area of the block", "Площадь условного фундамента"), "7.1")
    load = sheet.step("N", group.axial.sum(), "kN", Text("Load on the piles", "Нагрузка на сваи"))
    soil = float(ground.mean("unit_weight", min(pile.shaft_top[0], ground.undisturbed), tip))
    piles = sum((p.spec.unit_weight - soil) * p.section.mean_net_area * p.length[0] for p in group.piles)
    fill = soil * (ground.surface - ground.undisturbed + pile.site.surcharge) * area
    if fill:
        sheet.assume(Text("Fill weighs as the natural soil does", "Вес подсыпки принят как у природного грунта"), "7.1")
    title = Text("Weight of fill, and of the piles above that of soil", "Вес подсыпки и свай сверх веса грунта")
    extra = sheet.step("ΔG", float(piles + fill), "kN", title, "7.1")
    title = Text("Added pressure", "Дополнительное давление")
    added = sheet.step("p0", (load + extra) / area, "kPa", title, "7.1", "({N} + {ΔG})/{F}")
    centre = shapely.get_coordinates(base.centroid)
    points = group.heads if group.strip else centre
    settlement, depth = layer_summation(ground, tip, base, max(added, 0.0), points, sheet, "СНиП II-15-74, appendix 3")

    moment = group.axial @ (group.heads - centre) + group.shear.sum(axis=0) * float(pile.length[0])
    inertia, reach = _resistance_to(moment, base, centre[0])
    tilt, checks = None, []
    if not group.strip:
        with sheet.optional(_TILT):
            tilt = _tilt(pile, float(np.hypot(*moment)), inertia, depth, sheet)
    with sheet.optional(PRESSURE):
        natural = sheet.step("pб", float(ground.overburden(tip)), "kPa", Text("Overburden", "Природное давление"))
        mean = sheet.step("p", added + natural, "kPa", PRESSURE, "7.1", "{p0} + {pб}")
        edge = sheet.step("pmax", mean + float(np.hypot(*moment)) * reach / inertia, "kPa", _EDGE_PRESSURE, "7.1")
        limit = design_pressure(pile, _width(base, group.strip), sheet)
        checks = [
            Demand("base-pressure", PRESSURE, "7.1", mean, limit, "kPa"),
            Demand("edge-pressure", _EDGE_PRESSURE, "7.1", edge, 1.2 * limit, "kPa"),
        ]
    return Settlement(np.broadcast_to(settlement, len(group.piles)), tilt, checks)


def _base(group: Group, pile: Batch, sheet: Sheet) -> BaseGeometry:
    """The piles' outer faces, spread at a quarter of the mean friction angle."""
    top, tip = float(pile.shaft_top[0]), float(pile.tip[0])
    drag = PeatDrag.of(pile, sheet, "7.2")
    under_fill = drag is not None and drag.fill > 2
    top = min(top, drag.level if drag and under_fill else pile.ground.undisturbed)
    angle = float(pile.ground.mean("friction_angle", top, tip))
    sheet.step("φ", angle, "°", Text("Mean friction angle", "Средний угол внутреннего трения"), "7.1, formula 38(25)")
    sheet.step(
        "l", top - tip, "m", Text("Height of the spread", "Высота распределения"), "7.2" if under_fill else "7.1"
    )
    spread = (top - tip) * math.tan(math.radians(angle / 4))
    sheet.step("a", spread, "m", Text("Spread beyond the piles", "Уширение за грани свай"), "7.1", "{l}·tan({φ}/4)")
    half = pile.section.width / 2
    if group.strip and group.outline is not None:
        beyond = float(np.median(shapely.distance(group.outline.boundary, points_of(group.heads))))
        return group.outline.buffer(spread + half - beyond, join_style="mitre", mitre_limit=1.5)
    raked = (group.tips != group.heads).any(axis=1)
    parts = [
        _grown(group.heads if under_fill or raked.all() else group.heads[~raked], half + spread * (not raked.all()))
    ]
    if raked.any() and not under_fill:
        parts.append(_grown(group.tips, half))
    return shapely.union_all(parts).convex_hull


def _grown(points: Floats, distance: float) -> BaseGeometry:
    hull = hull_of(points)
    return hull.buffer(distance, cap_style="square", join_style="mitre", mitre_limit=1.5)


def _width(base: BaseGeometry, strip: bool) -> float:
    if strip:
        return float(2 * base.area / base.length)
    corners = shapely.get_coordinates(shapely.oriented_envelope(base))
    return min(float(np.linalg.norm(np.diff(corners, axis=0), axis=1).min()), math.sqrt(base.area))


def _resistance_to(moment: Floats, base: BaseGeometry, centre: Floats) -> tuple[float, float]:
    """The second moment of the base about the moment's axis, and the distance to its most pressed edge."""
    angle = math.atan2(moment[1], moment[0])
    turn = np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])
    inertia, reach = 0.0, 0.0
    for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(base))):
        u, v = ((shapely.get_coordinates(ring) - centre) @ turn).T
        inertia += float((u[:-1] * v[1:] - u[1:] * v[:-1]) @ (u[:-1] ** 2 + u[:-1] * u[1:] + u[1:] ** 2)) / 12
        reach = max(reach, float(u.max()))
    return inertia, reach


def _tilt(pile: Batch, moment: float, inertia: float, depth: float, sheet: Sheet) -> float:
    if moment < 1e-6 or depth == 0:
        return 0.0
    clause, ground, tip = "СНиП II-15-74, appendix 3", pile.ground, float(pile.tip[0])
    message = Text("The block tilts as a round one of equal inertia", "Крен — как у круглой подошвы равной инерции")
    sheet.derived(message, clause)
    parts = [(stratum, float(thickness) / depth) for stratum, thickness in ground.parts(tip, tip - depth)]
    # Without a stated Poisson's ratio, zero gives the largest tilt.
    softness = sum(share * (1 - (s.layer.poisson or 0.0) ** 2) / (1000 * s.need("modulus")) for s, share in parts)
    sheet.step("M", moment, "kN·m", Text("Moment on the block", "Момент на условный фундамент"))
    sheet.step("E1", 1 / softness, "kPa", Text("E/(1 − μ²) of the compressed soil", "E/(1 − μ²) сжимаемой толщи"))
    radius = sheet.step("r", (4 * inertia / math.pi) ** 0.25, "m", Text("Equivalent radius", "Приведённый радиус"))
    return sheet.step("θ", float(0.75 * moment * softness / radius**3), "", _TILT, clause, "3·{M}/(4·{E1}·{r}^3)")


def design_pressure(pile: Batch, width: float, sheet: Sheet, *, compacted: bool = False) -> float:
    """R at the tips, by formula (17) of СНиП II-15-74; in soil compacted by driving, by formula (40) of the guide."""
    title, clause = Text("Design pressure", "Расчётное давление"), "СНиП II-15-74, formula (17)"
    if stated := pile.project.limits.base_pressure:
        return sheet.step("R", stated, "kPa", title, "")
    stratum, ground, tip = pile.bearing, pile.ground, float(pile.tip[0])
    phi = math.radians(max(stratum.need("friction_angle"), 1e-6))
    cohesion = stratum.need("cohesion") if stratum.layer.is_clayey else stratum.layer.cohesion or 0.0
    common = math.pi / (1 / math.tan(phi) + phi - math.pi / 2)
    factors = {"A": common / 4, "B": 1 + common, "D": common / math.tan(phi)}
    for symbol, value in factors.items():
        sheet.step(symbol, value, "", Text("Bearing factor", "Безразмерный коэффициент"), clause)
    sheet.step(
        "m1·m2", pile.site.base_factor, "", Text("Working-condition factors", "Коэффициенты условий работы"), clause
    )
    sheet.step("b", width, "m", Text("Width of the base", "Ширина подошвы"))
    weight = float(ground.effective_weight(stratum, tip - width)) * (1.1 if compacted else 1.0)
    sheet.step("γ", weight, "kN/m³", Text("Unit weight under the tips", "Объёмный вес грунта основания"))
    natural = sheet.step("pб", float(ground.overburden(tip)), "kPa", Text("Overburden", "Природное давление"))
    cohesion = sheet.step("c", cohesion * (3 if compacted else 1), "kPa", Text("Cohesion", "Сцепление"))
    value = (
        pile.site.base_factor / 1.1 * (factors["A"] * width * weight + factors["B"] * natural + factors["D"] * cohesion)
    )
    return sheet.step("R", value, "kPa", title, clause, "{m1·m2}/1.1·({A}·{b}·{γ} + {B}·{pб} + {D}·{c})")
