"""Capacity by the material, formula (3) of appendix 1, and the rules on what a pile is made of."""

from rostverk.core.arrays import TOLERANCE
from rostverk.core.errors import require
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import WORKING_FACTOR
from rostverk.core.project.piles import PileType
from rostverk.core.text import Text
from rostverk.core.units import TF
from rostverk.core.working import Sheet

_FORMULA = "appendix 1, formula (3)"
_GRADE_100 = 400 * TF
"""R of the weakest concrete that 3.1 allows, as the norm's example takes it."""
_STUB = 2.0
"""Diameters above the ground. Formula (3) has no buckling, so it is kept to a stub that cannot buckle."""


def is_reinforced(spec: PileType) -> bool:
    return not spec.rubble_concrete and bool(spec.steel_area or spec.tension_limit or spec.moment_limit)


def capacity(piles: Batch, sheet: Sheet) -> float:
    spec = piles.spec
    reason = Text(
        "the pile stands more than two diameters above the ground; state `material_limit`",
        "свая выступает над грунтом более чем на два диаметра; задайте `material_limit`",
    )
    require(piles.free_length <= _STUB * piles.section.width + TOLERANCE, reason, _FORMULA)
    if spec.concrete_strength is None and not spec.rubble_concrete:
        message = Text(
            "With no `concrete_strength` the concrete is taken as grade 100, the weakest allowed",
            "Без `concrete_strength` принят бетон марки 100, наименьшей допустимой",
        )
        sheet.assume(message, "3.1")
        strength = _GRADE_100
    else:
        strength = piles.need("concrete_strength")
    factor = sheet.step("mм", 0.6, "", WORKING_FACTOR, _FORMULA)
    area = sheet.step("Fм", piles.section.net_area, "m²", Text("Area of the section", "Площадь поперечного сечения"))
    sheet.step("Rм", strength, "kPa", Text("Design strength of the material", "Расчётное сопротивление материала"))
    title = Text("Limit by material", "Несущая способность по материалу")
    return sheet.step("Pм", factor * area * strength, "kN", title, _FORMULA, "{mм}·{Fм}·{Rм}")


def check_rules(piles: Batch, sheet: Sheet) -> None:
    spec = piles.spec
    if spec.rubble_concrete:
        rule = Text(
            "Rubble concrete needs a diameter of 0.5 m or more", "Бутобетон допускается при диаметре не менее 0,5 м"
        )
        sheet.violation("rubble-concrete", rule, "2.1, note", piles.section.width < 0.5 - 0.001)
    elif spec.concrete_strength is not None:
        rule = Text(
            "The concrete is weaker than grade 100, whose R is 400 tf/m²", "Бетон слабее марки 100 с R = 400 тс/м²"
        )
        # 400 tf/m² is often rounded to 3.9 MPa.
        sheet.violation("concrete-grade", rule, "3.1", spec.concrete_strength < 0.99 * _GRADE_100)
    if piles.site.heaving_soil and not is_reinforced(spec):
        rule = Text(
            "In heaving soil the shaft must be of reinforced concrete; state `steel_area` or `tension_limit`",
            "В пучинистых грунтах ствол должен быть железобетонным; задайте `steel_area` или `tension_limit`",
        )
        sheet.violation("reinforcement", rule, "appendix 1, 10")
