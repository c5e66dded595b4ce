"""The forces that undermined ground imposes on a cap's piles (11.7 to 11.9, 11.13)."""

import math
from dataclasses import dataclass

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import require
from rostverk.core.lateral.beam import HeadActions
from rostverk.core.norms.base import Demand, Group
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.snip_ii_17_77 import collapsible, lateral
from rostverk.core.norms.snip_ii_17_77.undermining import site_value
from rostverk.core.project.soil import missing_key
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_COMBINED = 0.8
"""On the ground's effects in a combination: formulas (82), (120) and (121)."""
_SHIFT = Text("Horizontal movement of the ground", "Горизонтальное перемещение грунта")


@dataclass(frozen=True)
class _Chart:
    """Figures 47 and 48 for a low cap, as examples 38 and 39 read them."""

    length: float
    lower: float
    squeeze: float
    shear: float
    moment: float


_FIXED, _PINNED = _Chart(140, 0.45, 0.39, 0.79, 0.5), _Chart(50, 0.62, 0.28, 0.62, 0.45)


@dataclass(frozen=True)
class Stiffness:
    """Per metre of ground movement."""

    shear: float
    moment: float
    lever: float
    """Of the axial force: formulas (118) and (119)."""


def forces(group: Group, sheet: Sheet) -> tuple[Floats, Floats]:
    first = group.piles[0]
    message = Text(
        "The tilt of the ground and the wind are taken to be among this case's loads",
        "Принято, что наклон земной поверхности и ветер входят в нагрузки этого сочетания",
    )
    sheet.assume(message, "guide to 11.6")
    axial = (
        _COMBINED * by_curvature(group, sheet)
        if site_value(first, "rigid_building", "11.7")
        else np.zeros(len(group.piles))
    )
    offsets, shifts = _shifts(group, sheet)
    size = np.zeros(len(group.piles))
    for pile, own in group.kinds():
        friction = pile.spec.sliding_friction
        if friction:
            size[own] = friction * np.maximum(group.axial[own], 0.0)
            sheet.step(
                "T",
                size[own].max(),
                "kN",
                Text("Friction in the sliding joint", "Трение по шву скольжения"),
                "guide, formula (80)",
            )
        else:
            size[own] = stiffness(pile, sheet).shear * shifts[own]
    # The ground is first stretched and then squeezed, so its push adds to whatever shear the pile has.
    along = np.where(np.hypot(*group.shear.T)[:, None] > TOLERANCE, group.shear, offsets + np.array([TOLERANCE, 0.0]))
    return axial, _COMBINED * size[:, None] * along / np.hypot(*along.T)[:, None]


def _shifts(group: Group, sheet: Sheet) -> tuple[Floats, Floats]:
    """Each pile's place from its compartment's centre, and Δг there."""
    centres = []
    for pile in group.piles:
        if pile.spec.compartment_centre is None:
            raise missing_key("compartment_centre", pile.place)
        centres.append(pile.spec.compartment_centre)
    offsets = group.heads + (np.array(group.origin) - centres)
    strain = sheet.step(
        "ε",
        site_value(group.piles[0], "ground_strain", "11.9"),
        "",
        Text("Design strain of the ground", "Расчётная относительная деформация"),
    )
    distances = np.hypot(*offsets.T)
    sheet.step("x", distances.max(), "m", Text("Distance of the furthest pile", "Расстояние до дальней сваи"))
    sheet.step("Δг", strain * distances.max(), "m", _SHIFT, "11.9, formula 93(33)", "{ε}·{x}")
    return offsets, strain * distances


def by_curvature(group: Group, sheet: Sheet) -> Floats:
    """The most that hogging or sagging about either axis adds to each pile under a rigid building."""
    first, clause = group.piles[0], "guide to 11.7, formula (85)"
    offsets, _ = _shifts(group, Sheet())
    reason = Text(
        "curvature is covered for friction piles under one cap that carries the whole compartment",
        "искривление рассчитывается для висячих свай под единым ростверком всего отсека",
    )
    centred = np.hypot(*offsets.mean(axis=0)) <= 0.25 * np.hypot(*group.heads.T).max()
    require(len(group.piles) >= 3 and bool(centred) and not group.end_bearing, reason, "11.7")
    lost = Text(
        "The formulas are lost, and are derived for a rigid building on springs as example 37 describes it",
        "Формулы утрачены и выведены для жёсткого здания на упругом основании по описанию примера 37",
    )
    sheet.derived(lost, "guide to 11.7, formulas (85) and (88а)")
    spring = sheet.step(
        "k",
        max(map(_spring, dict.fromkeys(group.piles))),
        "kN/m",
        Text("Stiffness of one pile's base", "Жёсткость основания одной сваи"),
        clause,
    )
    radius = sheet.step(
        "Rж", site_value(first, "curvature_radius", "11.7"), "m", Text("Radius of curvature", "Радиус кривизны")
    )
    heads = group.heads - group.heads.mean(axis=0)
    plane, added = np.column_stack([np.ones(len(heads)), heads]), np.zeros(len(heads))
    for axis in np.linalg.eigh(heads.T @ heads)[1].T:
        distance = np.abs(heads @ axis)
        change = spring * distance.mean() * (distance.mean() - distance) / radius
        # The building tilts until these forces balance.
        added = np.maximum(added, np.abs(change - plane @ np.linalg.lstsq(plane, change, rcond=None)[0]))
    sheet.step(
        "ΔN", added.max(), "kN", Text("Greatest load from the curvature", "Наибольшая нагрузка от искривления"), clause
    )
    message = Text(
        "The curvature can put a pile in tension, which is not checked",
        "Искривление может вызвать выдёргивание сваи, которое не проверено",
    )
    sheet.remark(
        "not-covered", "error", message, "guide to 11.6", bool(np.any(group.axial < _COMBINED * added - TOLERANCE))
    )
    return added


def _spring(pile: Batch) -> float:
    """K·F of a square footing at the tip, widened at φ/4 as in 7.1, with K = 1.3·E/√F."""
    angle = float(pile.ground.mean("friction_angle", pile.shaft_top, pile.tip)[0])
    side = pile.section.width + 2 * float(pile.embedded[0]) * math.tan(math.radians(angle / 4))
    return 1.3 * 1000 * pile.bearing.need("modulus") * side


def stiffness(logged: Batch, sheet: Sheet) -> Stiffness:
    """By the guide's method under a low cap; its charts for a high one are lost, and there the beam of 11.8 serves."""
    fixed, length, width = logged.spec.head == "fixed", float(logged.embedded[0]), logged.section.width
    reason = Text(
        "a raked, tapered or rectangular pile is not covered",
        "наклонная, пирамидальная или прямоугольная свая не рассчитывается",
    )
    require(not (logged.rake or logged.section.tip_width or logged.section.breadth), reason, "11.8")
    if logged.free_length[0] <= TOLERANCE and length >= 10 * width and (answer := _by_charts(logged, fixed, sheet)):
        return answer
    message = Text(
        "The guide's figures 47 and 48 are lost, so the ground moves the beam of the lateral appendix",
        "Рис. 47 и 48 Руководства утрачены: перемещение приложено к расчётной схеме приложения к главе",
    )
    sheet.derived(message, "11.8")
    beam = lateral.beam(collapsible.wetted(logged, sheet), sheet)
    response = beam.respond(HeadActions(np.array([[1.0, 0.0]]), np.zeros((1, 2)), np.zeros(1), fixed))
    shear = 1 / float(response.displacement[0])
    return _recorded(Stiffness(shear, shear * float(response.max_moment[0]), 0.5 if fixed else 1.0), sheet, "11.8")


def _by_charts(pile: Batch, fixed: bool, sheet: Sheet) -> Stiffness | None:
    """None for a pile too short for both conditions, (94) and (114)."""
    chart, length, width = _FIXED if fixed else _PINNED, float(pile.embedded[0]), pile.section.width
    top, table = float(pile.shaft_top[0]), sheet.table(__package__, "undermining-shape")
    shape = float(table.along("w", min(length / width, table.knots[-1])))
    # The stiffest soil 4 to 7 widths down gives the greatest forces.
    soils = [stratum for stratum, _ in pile.ground.parts(top - 4 * width, top - 7 * width)]
    moduli = [
        (0.5 if s.layer.is_clayey else 0.65) * 1000 * s.need("modulus") / (1 - s.need("poisson") ** 2) for s in soils
    ]
    bed = sheet.step(
        "kг", max(moduli) / shape, "kPa", Text("Eг/(w·(1 − μ²))", "Eг/(w·(1 − μ²))"), "guide, formulas (99) and (101)"
    )
    rigidity = sheet.step(
        "EI",
        1000 * pile.need("modulus") * pile.section.inertia,
        "kN·m²",
        Text("Flexural rigidity", "Изгибная жёсткость"),
    )
    title, formula = (
        Text("Upper length of the bent pile", "Длина верхнего участка"),
        f"({chart.length:g}·{{EI}}/{{kг}})^0.25",
    )
    upper = sheet.step("b", (chart.length * rigidity / bed) ** 0.25, "m", title, "guide, formula (100)", formula)
    lever = (1 - chart.squeeze) / (2 if fixed else 1)
    if length >= 0.9 * (1 + chart.lower) * upper:
        pressure = chart.squeeze * bed
        answer = Stiffness(chart.shear * 2 / 3 * pressure * upper, chart.moment * pressure * upper**2 / 3, lever)
        return _recorded(answer, sheet, "guide, formulas (95) and (96)")
    if not 0.85 * upper <= length <= 1.35 * upper:
        return None
    if not fixed:
        pressure = 0.33 * bed
        return _recorded(
            Stiffness(0.33 * pressure * length, 0.104 * pressure * length**2, lever),
            sheet,
            "guide, formulas (111) and (112)",
        )
    pressure = 0.395 * bed
    # The force at the tip that leaves a cantilever under a parabolic load with a deflection of 1.
    at_tip = 7 / 30 * pressure * length - 3 * rigidity / length**3
    answer = Stiffness(2 / 3 * pressure * length - at_tip, pressure * length**2 / 3 - at_tip * length, lever)
    return _recorded(answer, sheet, "guide, formulas (115) and (116)")


def _recorded(answer: Stiffness, sheet: Sheet, clause: str) -> Stiffness:
    sheet.step(
        "Q1",
        answer.shear / 100,
        "kN",
        Text("Shear from 1 cm of movement", "Поперечная сила от перемещения 1 см"),
        clause,
    )
    sheet.step(
        "M1", answer.moment / 100, "kN·m", Text("Moment from 1 cm of movement", "Момент от перемещения 1 см"), clause
    )
    return answer


def checks(group: Group, sheet: Sheet) -> list[Demand]:
    """11.13, and the bending of formula (121). The group's forces already hold those of `forces`."""
    if group.kind != "undermining":
        return []
    _, shifts = _shifts(group, Sheet())
    sheet.not_made(
        Text(
            "Forces that the moving ground puts into caps, ties and walls",
            "Усилия от подработки в ростверках, распорках и стенах",
        ),
        "11.14",
    )
    allowed, moments, strengths = np.zeros((3, len(group.piles)))
    for pile, own in group.kinds():
        spec = pile.spec
        allowed[own] = 0.08 if spec.sliding_friction else 0.02 if spec.head == "fixed" else 0.05
        unit, shear = stiffness(pile, Sheet()), np.hypot(*group.shear[own].T)
        bent = shear / unit.shear if spec.sliding_friction else _COMBINED * shifts[own]
        moments[own] = shear * unit.moment / unit.shear + np.maximum(group.axial[own], 0.0) * unit.lever * bent
        strengths[own] = spec.moment_limit or 0.0
    title = Text("Bending by the moving ground", "Изгиб сваи при подработке")
    sheet.step("Mр", moments.max(), "kN·m", title, "guide, formula (121)")
    demands = [Demand("ground-shift", _SHIFT, "11.13", shifts, allowed, "m")]
    if strengths.all():
        return [*demands, Demand("ground-bending", title, "guide, formula (121)", moments, strengths, "kN·m")]
    message = Text(
        "The moving ground bends the piles; state their `moment_limit`",
        "Подработка изгибает сваи; задайте их `moment_limit`",
    )
    sheet.remark("bending-unchecked", "error", message, "11.8")
    return demands
