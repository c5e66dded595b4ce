"""The equivalent block (7.1, 7.2): its settlement, its tilt and the pressure under it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rostverk.core.arrays import TOLERANCE, Floats, Ints
from rostverk.core.norms.base import Demand, Group, Settlement
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.snip_ii_17_77.settlement_base import base_of, is_compact, spread_of, width_of
from rostverk.core.settlement.parts import clusters, heavy_parts, is_planar, link_of, without_voids
from rostverk.core.settlement.section import bending_of
from rostverk.core.settlement.summation import layer_summation
from rostverk.core.sharing.frame import pile_axes
from rostverk.core.spatial import nearest
from rostverk.core.text import Text
from rostverk.core.working import Sheet

PRESSURE = Text("Pressure under the tips", "Давление в плоскости нижних концов")
_EDGE_PRESSURE = Text("Edge pressure under the tips", "Краевое давление в плоскости нижних концов")
_TILT = Text("Tilt", "Крен")
_LOCAL = Text(
    "Piles that stand apart or carry more than the rest are also checked as blocks of their own",
    "Обособленные и более нагруженные группы свай проверены и как отдельные условные фундаменты",
)
_NEIGHBOURS = 8
_POINTS = 48
"""A local block's settlement is found under about this many of its piles at most."""


@dataclass(frozen=True)
class _Block:
    group: Group
    """Only the piles of this block."""
    places: Ints
    """Theirs in the cap."""
    pile: Batch
    """The one whose borehole and levels the block takes."""
    base: BaseGeometry
    turns: bool = True
    """It can tilt on its own, as a stretch cut out of a longer base cannot."""


def settle_block(group: Group, sheet: Sheet) -> Settlement:
    """With several boreholes under one cap, the block is put on each and the worst is kept."""
    answers, everyone = [], np.arange(len(group.piles))
    for pile in _shortest(group):
        base = base_of(group, pile, sheet)
        answers.append(_settle(_Block(group, everyone, pile, base), sheet, local=False))
    values = np.max([np.asarray(answer.piles) for answer in answers], axis=0)
    return with_local_blocks(group, _worst(values, answers), sheet)


def with_local_blocks(group: Group, whole: Settlement, sheet: Sheet, *, pads_only: bool = False) -> Settlement:
    """One pressure over a whole cap averages its worst part away, so no pile settles less than a local block of it.

    `pads_only` is for the strip method, which follows the load along a run itself.
    """
    found = [(block, _settle(block, sheet.aside(), local=True)) for block in _local_blocks(group, pads_only)]
    if not found:
        return whole
    sheet.assume(_LOCAL, "7.1")
    values = np.array(np.broadcast_to(whole.piles, len(group.piles)))
    for block, answer in found:
        values[block.places] = np.maximum(values[block.places], answer.piles)
    if sheet.recording:
        _show_governing(found, whole, sheet)
    placed = [replace(answer, checks=_placed(answer.checks, block.places, len(values))) for block, answer in found]
    worst = _worst(values, [whole, *placed])
    # A part's tilt cannot stand in for that of a cap whose method gives none.
    return replace(worst, tilt=None if whole.tilt is None else max(worst.tilt or 0.0, _slope(found, sheet)))


def has_pads(group: Group) -> bool:
    """Whether a short cluster stands over six widths from the other piles. It asks nothing of the soil."""
    apart = clusters(group.heads, link_of(group.heads, 3 * min(pile.section.width for pile in group.piles)))
    return len(apart) > 1 and any(_is_pad(group.part(places)) for places in apart)


def _is_pad(cluster: Group) -> bool:
    """No longer than its piles are deep, so that its load is not a line load."""
    extent = 2 * shapely.minimum_bounding_radius(shapely.multipoints(cluster.heads))
    return bool(extent <= max(pile.embedded[0] for pile in cluster.piles))


def _slope(found: list[tuple[_Block, Settlement]], sheet: Sheet) -> float:
    """The tilt that a cap takes from clusters that settle unequally."""
    own: dict[int, tuple[float, Floats]] = {}
    for block, answer in found:
        first, value = int(block.places[0]), float(np.max(answer.piles))
        if block.turns and (first not in own or value > own[first][0]):
            own[first] = value, block.group.heads.mean(axis=0)
    if len(own) < 2:
        return 0.0
    values, centres = (np.array(column) for column in zip(*own.values(), strict=True))
    gaps, near = nearest(centres, centres, _NEIGHBOURS + 1)
    slopes = np.abs(values[near] - values[:, None]) / np.where(gaps > TOLERANCE, gaps, np.inf)
    return sheet.step("Δs/L", float(slopes.max()), "", Text("Tilt between local blocks", "Крен между блоками"), "7.1")


def _placed(checks: Sequence[Demand], places: Ints, count: int) -> list[Demand]:
    own = np.zeros(count)
    own[places] = 1.0
    return [replace(check, value=check.value * own) for check in checks]


def _worst(values: Floats, answers: list[Settlement]) -> Settlement:
    tilts = [answer.tilt for answer in answers if answer.tilt is not None]
    return Settlement(values, max(tilts, default=None), [check for answer in answers for check in answer.checks])


def _show_governing(found: list[tuple[_Block, Settlement]], whole: Settlement, sheet: Sheet) -> None:
    """The working has each local block that gives the cap's greatest settlement, tilt or pressure."""

    def figures(answer: Settlement) -> list[float]:
        ratios = [float(np.max(check.value / check.limit)) for check in answer.checks]
        return [float(np.max(answer.piles)), answer.tilt or 0.0, max(ratios, default=0.0)]

    best = np.argmax([figures(whole), *(figures(answer) for _, answer in found)], axis=0)
    for index in dict.fromkeys(best[best > 0].tolist()):
        block = found[index - 1][0]
        sheet.step("n", float(len(block.places)), "", Text("Piles in a local block", "Свай в местном блоке"), "7.1")
        spread_of(block.pile, sheet)
        _settle(block, sheet, local=True)


def _shortest(group: Group) -> list[Batch]:
    by_depth = sorted(dict.fromkeys(group.piles), key=lambda pile: pile.tip[0])
    return list({pile.ground: pile for pile in by_depth}.values())


def _local_blocks(group: Group, pads_only: bool) -> Iterator[_Block]:
    margins = {pile: pile.section.width / 2 + spread_of(pile, Sheet())[0] for pile in dict.fromkeys(group.piles)}
    link = link_of(group.heads, min(margins.values()))
    bases = {pile: base_of(group, pile, Sheet()) for pile in _shortest(group)}

    def block_of(part: Group, places: Ints, pile: Batch, turns: bool) -> _Block:
        base = base_of(replace(part, strip=False), pile, Sheet())
        if (part.tips == part.heads).all():
            base = without_voids(base, part.heads, margins[pile], max(link, 2 * margins[pile]))
        if group.strip:
            if pile not in bases:
                bases[pile] = base_of(group, pile, Sheet())
            inside = base.intersection(bases[pile]).buffer(0)
            base = inside if inside.area > TOLERANCE else base
        return _Block(part, places, pile, base, turns)

    apart = clusters(group.heads, link)
    for places in apart:
        cluster = group.part(places)
        if pads_only and (len(apart) == 1 or not _is_pad(cluster)):
            continue
        for pile in _shortest(cluster):
            block = block_of(cluster, places, pile, turns=True)
            if len(apart) > 1 or block.base.area < 0.99 * bases[pile].area:
                yield block
            # A rigid cap moves as one, which the tilt and the edge pressure of its compact block account for.
            rigid = (cluster.tips != cluster.heads).any() or is_planar(cluster.heads, cluster.axial)
            if pads_only or (rigid and not group.strip and is_compact(block.base)):
                continue
            mean = cluster.axial.sum() / block.base.area
            for chosen in heavy_parts(cluster.heads, cluster.axial, link):
                part = block_of(cluster.part(chosen), places[chosen], pile, turns=False)
                # A smaller base under no more pressure settles less.
                if part.group.axial.sum() / part.base.area > mean:
                    yield part


def _resultant(group: Group, centre: Floats, level: float) -> tuple[float, Floats]:
    """The vertical load, and the moment about a point of the base. A raked pile's forces are in its own axes."""
    heads, drops = np.array([(pile.head[0], pile.head[0] - pile.tip[0]) for pile in group.piles]).T
    up, first, second = pile_axes((group.tips - group.heads) / drops[:, None])
    forces = first * group.shear[:, :1] + second * group.shear[:, 1:] - up * group.axial[:, None]
    down = -forces[:, 2]
    moment = down @ (group.heads - centre) + (heads - level) @ forces[:, :2]
    if group.moment is not None:
        about_x, about_y, _ = group.moment[:, 0] @ second - group.moment[:, 1] @ first
        moment += [about_y, -about_x]
    return float(down.sum()), moment


def _settle(block: _Block, sheet: Sheet, *, local: bool) -> Settlement:
    group, pile, base = block.group, block.pile, block.base
    ground, tip = pile.ground, float(pile.tip[0])
    centre = shapely.get_coordinates(base.centroid)
    load, moment = _resultant(group, centre, tip)
    area = sheet.step("F", base.area, "m²", Text("Area of the block", "Площадь условного фундамента"), "7.1")
    sheet.step("N", load, "kN", Text("Load on the piles", "Нагрузка на сваи"))
    soil = float(ground.mean("unit_weight", min(pile.shaft_top[0], ground.undisturbed), tip))
    piles = sum((p.spec.unit_weight - soil) * p.section.mean_net_area * p.length[0] for p in group.piles)
    fill = soil * (ground.surface - ground.undisturbed + pile.site.surcharge) * area
    if fill:
        sheet.assume(Text("Fill weighs as the natural soil does", "Вес подсыпки принят как у природного грунта"), "7.1")
    title = Text("Weight of fill, and of the piles above that of soil", "Вес подсыпки и свай сверх веса грунта")
    extra = sheet.step("ΔG", float(piles + fill), "kN", title, "7.1")
    title = Text("Added pressure", "Дополнительное давление")
    added = sheet.step("p0", (load + extra) / area, "kPa", title, "7.1", "({N} + {ΔG})/{F}")
    points = group.heads if group.strip and not local else _points(block, centre)
    settlement, depth = layer_summation(ground, tip, base, max(added, 0.0), points, sheet, "СНиП II-15-74, appendix 3")
    if points is not group.heads:
        settlement = np.full(len(group.piles), settlement.max())

    bending = bending_of(base, moment)
    tilt, checks = None, []
    if block.turns and not group.strip:
        with sheet.optional(_TILT):
            tilt = _tilt(pile, float(np.hypot(*moment)), bending.radius, depth, sheet)
    with sheet.optional(PRESSURE):
        natural = sheet.step("pб", float(ground.overburden(tip)), "kPa", Text("Overburden", "Природное давление"))
        mean = sheet.step("p", added + natural, "kPa", PRESSURE, "7.1", "{p0} + {pб}")
        edge = sheet.step("pmax", mean + bending.stress, "kPa", _EDGE_PRESSURE, "7.1") if block.turns else None
        limit = design_pressure(pile, width_of(base, group.strip), sheet)
        checks.append(Demand("base-pressure", PRESSURE, "7.1", mean, limit, "kPa"))
        if edge is not None:
            checks.append(Demand("edge-pressure", _EDGE_PRESSURE, "7.1", edge, 1.2 * limit, "kPa"))
    return Settlement(settlement, tilt, checks)


def _points(block: _Block, centre: Floats) -> Floats:
    """Where to look for the settlement. The centre of a strip or of a hollow base may be off it."""
    heads = block.group.heads
    if not block.group.strip and is_compact(block.base):
        return centre
    return np.vstack([centre, heads[nearest(heads, centre)[1][0]], heads[:: len(heads) // _POINTS + 1]])


def _tilt(pile: Batch, moment: float, radius: float, depth: float, sheet: Sheet) -> float:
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
    sheet.step("r", radius, "m", Text("Equivalent radius", "Приведённый радиус"))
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
