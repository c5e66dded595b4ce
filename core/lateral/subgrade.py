"""What the norms share in a horizontal-load calculation: the mean K, the beam, its steps and the soil pressure."""

import math
from collections.abc import Callable

import numpy as np

from rostverk.core.arrays import TOLERANCE
from rostverk.core.errors import require
from rostverk.core.ground import Stratum
from rostverk.core.lateral.beam import Beam, HeadActions, Response, Tip, flexibility_factors
from rostverk.core.norms.base import Demand, Lateral
from rostverk.core.norms.batch import Batch
from rostverk.core.project.piles import DRIVEN
from rostverk.core.text import Text
from rostverk.core.working import Diagram, Sheet

SOIL_PRESSURE = Text("Soil pressure on the shaft", "Давление ствола на грунт")


def mean_gradient(pile: Batch, by_soil: Callable[[Stratum], float], sheet: Sheet, clause: str) -> float:
    """K over the top 3.5·d + 1.5 m of soil, weighted by a triangle that is widest at the top."""
    top = float(pile.shaft_top[0])
    reach = min(3.5 * pile.section.width + 1.5, float(pile.embedded[0]))
    reach = sheet.step("lK", reach, "m", Text("Depth that sets K", "Глубина, определяющая K"), clause)
    gradient, above = 0.0, 0.0
    for stratum, thickness in pile.ground.parts(top, top - reach):
        below = above + float(thickness)
        value = stratum.layer.subgrade_gradient or by_soil(stratum)
        en, ru = stratum.layer.title
        sheet.step("Ki", value, "kN/m⁴", Text(f"K of {en}", f"K слоя: {ru}"), clause)
        gradient += value * ((reach - above) ** 2 - (reach - below) ** 2) / reach**2
        above = below
    require(
        gradient > 0,
        Text(
            "the soil near the head gives no support; state `subgrade_gradient`",
            "грунт у головы сваи не даёт отпора; задайте `subgrade_gradient`",
        ),
        clause,
    )
    return sheet.step("K", gradient, "kN/m⁴", Text("Subgrade gradient", "Коэффициент пропорциональности"), clause)


def beam_of(pile: Batch, gradient: float, width: float, sheet: Sheet, clause: str, tip: Tip = "free") -> Beam:
    """The beam for a pile, with its steps. `K` must be on the sheet already."""
    require(pile.section.tip_width is None, Text("the pile tapers", "свая переменного сечения"), clause)
    rigidity = pile.need("modulus") * 1000 * pile.section.inertia
    slant = pile.slant
    beam = Beam(rigidity, gradient, width, float(pile.embedded[0]) * slant, float(pile.free_length[0]) * slant, tip)
    sheet.step("EI", rigidity, "kN·m²", Text("Flexural rigidity", "Изгибная жёсткость"))
    sheet.step("bc", width, "m", Text("Design width", "Условная ширина"), clause)
    sheet.step("α", beam.alpha, "1/m", Text("Deformation factor", "Коэффициент деформации"), clause, _ALPHA)
    sheet.step("l", beam.embedded, "m", Text("Length in the soil", "Длина в грунте"))
    sheet.step("l0", beam.free_length, "m", Text("Free length", "Свободная длина"))
    sheet.step("l̄", beam.reduced_length, "", Text("Reduced length", "Приведённая длина"), clause, "{α}·{l}")
    if sheet.recording:
        for symbol, value in zip(("A0", "B0", "C0"), flexibility_factors(beam.reduced_length, tip), strict=True):
            sheet.step(symbol, value, "", Text("Flexibility factor", "Коэффициент податливости"), clause)
    return beam


_ALPHA = "({K}·{bc}/{EI})^0.2"
_DISPLACEMENT = (
    "abs({H}·{A0}/({α}^3·{EI}) + ({M} + 2·{H}·{l0})·{B0}/({α}^2·{EI}) + ({M} + {H}·{l0})·{l0}·{C0}/({α}·{EI})"
    " + {H}·{l0}^3/(3·{EI}) + {M}·{l0}^2/(2·{EI}))"
)


def outcome(response: Response, checks: list[Demand], sheet: Sheet, clause: str) -> Lateral:
    """A beam's response as a norm's answer, with its steps and diagrams. It follows `beam_of` on the sheet."""
    answer = Lateral(response.head_moment, response.max_moment, response.displacement, response.rotation, checks)
    if sheet.recording:
        shear, moment = response.shear[0], response.moment[0]
        in_one_plane = abs(shear[0] * moment[1] - shear[1] * moment[0]) < TOLERANCE
        sheet.step("H", response.head_shear, "kN", Text("Shear at the head", "Поперечная сила в голове"))
        signed = math.copysign(response.head_moment[0], shear @ moment + TOLERANCE)
        sheet.step("M", signed, "kN·m", Text("Moment at the head", "Момент в голове"), clause)
        title = Text("Displacement of the head", "Перемещение головы")
        sheet.step("Δ", response.displacement, "m", title, clause, _DISPLACEMENT if in_one_plane else "")
        sheet.step("ψ", response.rotation, "rad", Text("Rotation of the head", "Угол поворота головы"), clause)
        sheet.step("Mmax", response.max_moment, "kN·m", Text("Greatest moment", "Наибольший момент"), clause)
        _draw(response, sheet)
    return answer


def _draw(response: Response, sheet: Sheet) -> None:
    depths = response.depths[::2]
    below_head = (0.0, *(depths + response.beam.free_length).tolist())
    curves = (
        (Text("Bending moment", "Изгибающий момент"), "kN·m", response.head_moment, response.moments),
        (Text("Shear", "Поперечная сила"), "kN", response.head_shear, response.shears),
        (Text("Displacement", "Перемещение"), "m", response.displacement, response.deflections),
        (Text("Soil pressure", "Давление на грунт"), "kPa", np.zeros(1), response.pressures),
    )
    for title, unit, at_head, curve in curves:
        sheet.lines.append(Diagram(title, unit, below_head, (float(at_head[0]), *curve(depths)[0].tolist())))


def soil_pressure(pile: Batch, response: Response, actions: HeadActions, sheet: Sheet, clause: str) -> list[Demand]:
    """σz ≤ η1·η2·(4/cos φ)·(γ·z·tan φ + ξ·c), at z = 0.85/α in a long pile and at l/3 and l in a short one."""
    beam, site, ground = response.beam, pile.site, pile.ground
    depths = [0.85 / beam.alpha] if beam.reduced_length > 2.5 else [beam.embedded / 3, beam.embedded]
    if actions.single_row:
        creep = 4.0
    else:
        creep = float(np.interp(beam.reduced_length, [2.5, 5.0], [4.0, 2.5])) if site.critical else 2.5
    shell = pile.installation == "shell_excavated"
    xi = 0.6 if pile.installation in DRIVEN or shell else 0.3
    sheet.step("ξ", xi, "", Text("Factor on cohesion", "Коэффициент при сцеплении"), clause)
    eta1 = sheet.step("η1", 0.7 if site.thrust else 1.0, "", Text("Factor for thrust", "Коэффициент распора"), clause)
    title = Text("Factor for the permanent share of the load", "Коэффициент доли постоянной нагрузки")
    eta2 = sheet.step("η2", 1 / (1 + (creep - 1) * site.permanent_share), "", title, clause)
    top = float(pile.shaft_top[0])
    checks = []
    for depth in depths:
        level = top - depth / pile.slant
        *_, (stratum, _) = ground.parts(top, level)
        sheet.step("z", depth, "m", Text("Depth of the check", "Глубина проверки"), clause)
        stress = sheet.step("γz", float(ground.overburden(level, top)), "kPa", Text("Overburden", "Вес грунта"))
        phi = sheet.step("φ", stratum.need("friction_angle"), "°", Text("Friction angle", "Угол внутреннего трения"))
        cohesion = stratum.need("cohesion") if stratum.layer.is_clayey else stratum.layer.cohesion or 0.0
        sheet.step("c", cohesion, "kPa", Text("Cohesion", "Сцепление"))
        angle = math.radians(phi)
        limit = eta1 * eta2 * 4 / math.cos(angle) * (stress * math.tan(angle) + xi * cohesion)
        formula = "{η1}·{η2}·4/cos({φ})·({γz}·tan({φ}) + {ξ}·{c})"
        sheet.step("σu", limit, "kPa", Text("Limit of the pressure", "Предельное давление"), clause, formula)
        pressure = sheet.step("σz", response.pressures(np.array([depth]))[:, 0], "kPa", SOIL_PRESSURE, clause)
        checks.append(Demand("soil-pressure", SOIL_PRESSURE, clause, pressure, limit, "kPa"))
    return checks
