"""The passive pressure on the leaning faces, and the resistance that it gives: formulas (3) to (8)."""

import math
from dataclasses import dataclass

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import require
from rostverk.core.ground import Stratum
from rostverk.core.norms.friction import SHAFT, slices
from rostverk.core.norms.vsn_26_84.scope import only, tip_sides
from rostverk.core.norms.vsn_26_84.soil import Soil
from rostverk.core.text import Text
from rostverk.core.units import WATER
from rostverk.core.working import Sheet

_SPATIAL_IN_CLAY = 1.5
# No pile of the catalogue leans more, so the derived λ is not trusted beyond.
_STEEPEST = 10.0
_LAYERED = "3.4, formulas (4), (7) and (8)"


@dataclass
class Face:
    """Either of two opposite faces. Its forces, kN, are summed over the layers."""

    name: str
    tip_side: float
    widening: Floats
    """Of each edge, per metre of height."""
    lean: Floats
    """α, radians."""
    pressure: Floats
    """N."""
    friction: Floats
    """N·tan φу + cу·F."""

    @property
    def vertical(self) -> Floats:
        return np.asarray(self.pressure * np.sin(self.lean) + self.friction * np.cos(self.lean))


def passive_coefficient(friction: float, wall: float, lean: Floats) -> Floats:
    """λ from the limiting stress field behind a rough leaning wall. Angles are in radians."""
    if friction <= 0:
        return np.ones_like(lean)
    ratio = min(math.sin(wall) / math.sin(friction), 1.0)
    at_wall = math.cos(wall) + math.sin(friction) * math.sqrt(1 - ratio**2)
    fan = math.asin(ratio) + wall + 2 * lean
    return np.asarray(at_wall / (1 - math.sin(friction)) * np.exp(fan * math.tan(friction)))


def side_resistance(soil: Soil, sheet: Sheet) -> tuple[Floats, list[Face]]:
    """Фбп, and the faces that give it: one for a square pyramid, else two."""
    piles, ground = soil.piles, soil.piles.ground
    faces = _faces(soil, sheet)
    what = Text(
        "The soil above a buried head is not counted as surcharge",
        "Грунт выше заглублённой головы сваи как пригрузка не учитывается",
    )
    sheet.assume(what, "3.4", piles.head < ground.undisturbed - TOLERANCE)
    stress, terms = np.zeros(len(piles)), []
    breaks = () if ground.water is None else (ground.water,)
    for number, part in enumerate(slices(piles, soil.top, piles.tip, breaks, step=10.0), 1):
        stratum, i, height = part.stratum, str(number), part.top - part.bottom
        present = height > TOLERANCE
        with only(present):
            friction, cohesion = soil.compacted(stratum, sheet, i)
            weight = _weight(soil, stratum, part.middle, sheet, i)
            wall, spatial = _contact(soil, stratum, friction, sheet, i)
        sheet.step(f"h{i}", height, "m", Text("Height in this soil", "Высота участка"), "3.5")
        sheet.step(f"σ{i}", stress, "kPa", Text("Weight of the soil above", "Давление вышележащего грунта"), "3.6")
        for face in faces:
            f, k = face.name, i + face.name
            passive = _passive(soil, stratum, friction, wall, face, present, sheet, k)
            title = Text("Pressure due to cohesion", "Давление, обусловленное сцеплением")
            formula = f"2·{{cу{i}}}·sqrt({{λ{k}}})"
            bond = sheet.step(f"pc{k}", 2 * cohesion * np.sqrt(passive), "kPa", title, "formula (5)", formula)
            title = Text("Width of the face at the foot of this soil", "Ширина грани по низу участка")
            foot = sheet.step(f"d{k}", face.tip_side + 2 * face.widening * (part.bottom - piles.tip), "m", title, "3.7")
            spread = height * face.widening
            title, formula = Text("Area of the face", "Площадь грани"), f"{{h{i}}}·({{d{k}}} + {{h{i}}}·{{t{f}}})"
            area = sheet.step(f"F{k}", height * (foot + spread), "m²", title, "3.5", formula)
            load = (bond + passive * stress) * area + weight * passive * height**2 * (foot / 2 + spread / 3)
            formula = (
                f"{{Kп{i}}}·cos({{δ{i}}})/cos({{α{f}}})·(({{pc{k}}} + {{λ{k}}}·{{σ{i}}})·{{F{k}}}"
                f" + {{γ{i}}}·{{λ{k}}}·{{h{i}}}^2·({{d{k}}}/2 + {{h{i}}}·{{t{f}}}/3))"
            )
            title = Text("Soil pressure on one face", "Равнодействующая давления грунта на грань")
            force = spatial * math.cos(math.radians(wall)) / np.cos(face.lean) * load
            face.pressure += sheet.step(f"N{k}", force, "kN", title, _LAYERED, formula)
            face.friction += force * math.tan(math.radians(friction)) + cohesion * area
            terms.append(f"cos({{α{f}}})·({{N{k}}}·(tan({{α{f}}}) + tan({{φу{i}}})) + {{cу{i}}}·{{F{k}}})")
        stress = stress + weight * height
    count = 4 // len(faces)
    total = count * np.sum([face.vertical for face in faces], axis=0)
    formula = f"{count}·({' + '.join(terms)})" if terms else ""
    return sheet.step("Фбп", total, "kN", SHAFT, "3.5, formulas (3) and (6)", formula), faces


def _faces(soil: Soil, sheet: Sheet) -> list[Face]:
    piles = soil.piles
    heads, tips = (piles.section.width, piles.section.short_side), tip_sides(piles)
    widening = [(head - tip) / (2 * piles.length) for head, tip in zip(heads, tips, strict=True)]
    square = math.isclose(*heads) and math.isclose(*tips)
    faces = []
    for index, name in enumerate([""] if square else ["a", "b"]):
        title = Text("Widening of each edge of the face", "Уширение грани в каждую сторону на единицу высоты")
        sheet.step(f"t{name}", widening[index], "", title, "3.4")
        # A face leans as the other pair of faces widens.
        lean = np.arctan(widening[1 - index])
        sheet.step(f"α{name}", np.degrees(lean), "°", Text("Lean of the face", "Угол наклона грани к вертикали"), "3.4")
        faces.append(Face(name, tips[index], widening[index], lean, np.zeros(len(piles)), np.zeros(len(piles))))
    return faces


def _weight(soil: Soil, stratum: Stratum, level: Floats, sheet: Sheet, tag: str) -> Floats:
    weight = soil.piles.ground.effective_weight(stratum, level)
    natural = stratum.need("unit_weight")
    what = Text(
        "Soil under the water table weighs its buoyant weight", "Вес грунта ниже уровня воды — с учётом взвешивания"
    )
    sheet.assume(what, "3.4", weight < natural - TOLERANCE)
    if soil.is_soaked(stratum) and (wetted := stratum.layer.wetted_unit_weight):
        weight = np.maximum(wetted - WATER * (weight < natural - TOLERANCE), 0.0)
    return sheet.step(f"γ{tag}", weight, "kN/m³", Text("Unit weight", "Удельный вес грунта"), "3.4")


def _contact(soil: Soil, stratum: Stratum, friction: float, sheet: Sheet, tag: str) -> tuple[float, float]:
    """δ in degrees, and Kп."""
    share, spatial = 0.5, _SPATIAL_IN_CLAY
    if stratum.layer.is_sand:
        share, spatial = 1.0, soil.piles.spec.sand_spatial_factor or 1.0
        sheet.reconstructed(Text("δ in sand is blurred, and is read as φу", "Угол δ для песков прочитан как φу"), "3.4")
        if soil.piles.spec.sand_spatial_factor is None:
            what = Text(
                "Kп for sand is illegible, so no spatial gain is counted; state `sand_spatial_factor` for it",
                "Значение Kп для песков не читается и принято равным 1, в запас; см. `sand_spatial_factor`",
            )
            sheet.assume(what, "3.4")
    title = Text("Angle of friction on the concrete", "Угол трения грунта о бетон")
    wall = sheet.step(f"δ{tag}", share * friction, "°", title, "3.4", f"{share:g}·{{φу{tag}}}")
    title = Text("Factor for spatial action", "Коэффициент пространственной работы")
    return wall, sheet.step(f"Kп{tag}", spatial, "", title, "3.4")


def _passive(
    soil: Soil, stratum: Stratum, friction: float, wall: float, face: Face, present: np.ndarray, sheet: Sheet, tag: str
) -> Floats:
    key, chart = soil.key(stratum, "passive_coefficient"), "figure 4" if stratum.layer.is_sand else "figure 5"
    if stated := getattr(stratum.layer, key):
        value = np.full(len(face.lean), stated)
    else:
        reason = Text(
            f"the faces lean more than {_STEEPEST:g}°, and the chart of λ is lost; state `{key}`",
            f"наклон граней более {_STEEPEST:g}°, а график λ утрачен; задайте `{key}`",
        )
        require(~present | (np.degrees(face.lean) <= _STEEPEST), reason, chart)
        what = Text(
            f"The chart of λ is lost, so λ is from the theory of limit equilibrium; state `{key}` to replace it",
            f"График λ утрачен: коэффициент отпора найден по теории предельного равновесия; см. `{key}`",
        )
        sheet.derived(what, chart, present)
        value = passive_coefficient(math.radians(friction), math.radians(wall), face.lean)
    return sheet.step(f"λ{tag}", value, "", Text("Passive pressure coefficient", "Коэффициент отпора грунта"), chart)
