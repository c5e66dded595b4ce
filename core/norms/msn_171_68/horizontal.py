"""The checks under horizontal load: the embedment (2.8) and the pressure under the base (2.9)."""

import math
from dataclasses import replace

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import NotCovered
from rostverk.core.lateral.beam import LONGEST, Beam, HeadActions, Response, flexibility_factors, influence
from rostverk.core.lateral.subgrade import outcome
from rostverk.core.norms.base import Demand, Lateral
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.msn_171_68 import vertical
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_EMBEDMENT = Text("Embedment for the horizontal load", "Глубина забивки по горизонтальной нагрузке")
_BASE = Text("Edge pressure under the base", "Краевое напряжение по подошве")
_CONDITION = "2.8, formula (2.1)"


def respond(pile: Batch, held: Batch, beam: Beam, actions: HeadActions, sheet: Sheet) -> Lateral:
    """`held` is the pile as the beam has it, with no soil that gives no support."""
    response = beam.respond(actions)
    answer, checks = outcome(response, [], sheet, "2.10, 2.11, 2.12"), []
    if sheet.recording:
        title = Text("Displacement at the ground's surface", "Перемещение у поверхности грунта")
        sheet.step("x0", response.deflections(np.zeros(1)), "m", title, "2.12, formula (2.11)")
        title = Text("Rotation at the ground's surface", "Угол поворота у поверхности грунта")
        sheet.step("α0", _rotation(response, 0.0), "rad", title, "2.12, formula (2.12)")
    try:
        checks.append(_embedment(held, response, sheet))
    except NotCovered as refusal:
        why = Text(f"{_EMBEDMENT.en}: {refusal.reason.en}", f"{_EMBEDMENT.ru}: {refusal.reason.ru}")
        # With no limit on sway either, nothing would bound the horizontal load.
        if pile.project.limits.displacement is None or refusal.clause == _CONDITION:
            sheet.remark("not-covered", "error", why, _CONDITION)
        else:
            sheet.not_made(why, _CONDITION)
    with sheet.optional(_BASE):
        checks.append(_base_pressure(pile, response, actions, sheet))
    message = Text(
        "The calculation for horizontal load must be confirmed by field tests",
        "Расчёт на горизонтальную нагрузку должен быть проверен натурными испытаниями",
    )
    sheet.remark("test-required", "note", message, "2.15")
    return replace(answer, checks=checks)


def _embedment(pile: Batch, response: Response, sheet: Sheet) -> Demand:
    """h ≥ √(C1·Pг/(β·γ·D·(λp − λa))), in which C1·Pг/D = K1·x·h²: the soil stays elastic all the way down."""
    beam = response.beam
    resistance = _earth_resistance(pile, sheet)
    message = Text(
        "The formulas for β and for the least embedment are illegible, and are rebuilt from their symbols",
        "Формулы для β и необходимой глубины забивки не читаются и восстановлены по обозначениям",
    )
    sheet.reconstructed(message, "2.6, 2.8")
    title = Text("Factor for the spatial action", "Коэффициент пространственной работы")
    beta = sheet.step("β", 0.9 * (1 + 1 / pile.section.width), "", title, "2.6", "0.9·(1 + 1/{D})")
    # The norm's load gives the greatest deflection at the surface; a moment against the shear may not.
    title = Text("Greatest deflection in the soil", "Наибольшее перемещение в грунте")
    deflection = sheet.step("x", response.deflections(response.depths).max(axis=1), "m", title, "2.12")
    title = Text("Soil pressure per metre of depth", "Давление на грунт на метр глубины")
    pressure = sheet.step("σ/z", beam.gradient * deflection, "kN/m³", title, "2.9, formula (2.4)", "{K}·{x}")
    title = Text("Its elastic limit", "Его предел в упругой стадии")
    limit = sheet.step("σu/z", beta * resistance, "kN/m³", title, _CONDITION, "{β}·{γ}·({λp} − {λa})")
    least = beam.embedded * np.sqrt(pressure / limit)
    sheet.step("hmin", least, "m", _EMBEDMENT, _CONDITION, "{l}·sqrt({σ/z}/{σu/z})")
    # The same condition as hmin ≤ h, but a strength check whose utilisation is in proportion to the load.
    return Demand("embedment", _EMBEDMENT, _CONDITION, pressure, limit, "kN/m³")


def _earth_resistance(pile: Batch, sheet: Sheet) -> float:
    """γ·(λp − λa), kN/m³, from the soil averaged over the embedment as in the norm's example."""
    ground, top, tip = pile.ground, float(pile.shaft_top[0]), float(pile.tip[0])
    depth = sheet.step("z", top - tip, "m", Text("Depth of the base in the soil", "Глубина подошвы в грунте"))
    phi = float(ground.mean("friction_angle", top, tip))
    cohesion = sum((s.layer.cohesion or 0.0) * float(thickness) for s, thickness in ground.parts(top, tip)) / depth
    stress = float(ground.overburden(tip, top))
    if stress <= TOLERANCE or phi + cohesion <= TOLERANCE:
        raise NotCovered(Text("the soil has no weight or no strength", "у грунта нет веса или прочности"), _CONDITION)
    title = Text("Mean unit weight, with buoyancy", "Средний объёмный вес с учётом взвешивания")
    gamma = sheet.step("γ", stress / depth, "kN/m³", title, "2.8")
    sheet.step("φ", phi, "°", Text("Mean friction angle", "Средний угол внутреннего трения"), "2.8")
    sheet.step("c", cohesion, "kPa", Text("Mean cohesion", "Среднее сцепление"), "2.8")
    if cohesion:
        message = Text(
            "Cohesion enters λp and λa by Rankine at the depth of the base, where it adds least",
            "Сцепление учтено в λp и λa по Ренкину для глубины подошвы, где его вклад наименьший",
        )
        sheet.derived(message, "2.8")
    root, bond = math.tan(math.radians(45 + phi / 2)), 2 * cohesion / stress
    title = Text("Passive pressure factor", "Коэффициент пассивного давления")
    formula = "tan(45 + {φ}/2)^2 + 2·{c}·tan(45 + {φ}/2)/({γ}·{z})"
    passive = sheet.step("λp", root**2 + bond * root, "", title, "2.8", formula)
    title = Text("Active pressure factor", "Коэффициент активного давления")
    formula = "max(tan(45 − {φ}/2)^2 − 2·{c}·tan(45 − {φ}/2)/({γ}·{z}); 0)"
    active = sheet.step("λa", max(1 / root**2 - bond / root, 0.0), "", title, "2.8", formula)
    return gamma * (passive - active)


def _base_pressure(pile: Batch, response: Response, actions: HeadActions, sheet: Sheet) -> Demand:
    """P/F + K·θ·D/2 ≤ 0.7·R, where K = K1·h is the modulus at the base and θ is the base's rotation."""
    beam, section = response.beam, pile.section
    resistance = vertical.ring_resistance(pile, sheet)
    message = Text(
        "The formulas for the pressure under the base are illegible, and are rebuilt for the tube's whole circle",
        "Формулы напряжений по подошве не читаются и восстановлены для полной площади подошвы",
    )
    sheet.reconstructed(message, "2.9, formulas (2.5) and (2.6)")
    sheet.step("N", actions.axial, "kN", Text("Axial force at the head", "Продольная сила в голове"))
    load = np.maximum(actions.axial + vertical.weight(pile, sheet), 0.0)
    sheet.step("F", section.area, "m²", Text("Area of the base", "Площадь подошвы"), "2.9")
    title = Text("Mean pressure under the base", "Среднее напряжение по подошве")
    mean = sheet.step("σ0", load / section.area, "kPa", title, "2.9, formula (2.5)", "max({N} + {Gd}; 0)/{F}")
    title = Text("Rotation of the base", "Угол поворота подошвы")
    turn = sheet.step("θ", _rotation(response, beam.embedded), "rad", title, "2.9")
    edge = mean + beam.gradient * beam.embedded * turn * section.width / 2
    sheet.step("σmax", edge, "kPa", _BASE, "2.9, formula (2.6)", "{σ0} + {K}·{l}·{θ}·{D}/2")
    factor = sheet.step("k", vertical.HOMOGENEITY, "", vertical.HOMOGENEITY_TITLE, "1.1")
    title = Text("Design resistance under the base", "Расчётное сопротивление под подошвой")
    limit = sheet.step("Rd", factor * resistance, "kPa", title, "2.9", "{k}·{R}")
    return Demand("base-pressure", _BASE, "2.9", edge, float(limit[0]), "kPa")


def _rotation(response: Response, depth: float) -> Floats:
    """The slope at a depth. Past the solver's reach it keeps the last value, which is on the high side."""
    beam = response.beam
    a0, b0, c0 = flexibility_factors(beam.reduced_length, beam.tip)
    slopes = influence(min(beam.alpha * depth, LONGEST))[1]
    per_shear, per_moment = slopes @ [a0, -b0, 0.0, 1.0], slopes @ [b0, -c0, 1.0, 0.0]
    moment = beam.alpha * (response.moment + response.shear * beam.free_length)
    slope = (per_shear * response.shear + per_moment * moment) / (beam.alpha**2 * beam.rigidity)
    return np.asarray(np.linalg.norm(slope, axis=1))
