"""The axial strength of a reinforced concrete section."""

from rostverk.core.arrays import TOLERANCE
from rostverk.core.errors import require
from rostverk.core.norms.batch import Batch
from rostverk.core.text import Text
from rostverk.core.working import Sheet


def squash_load(piles: Batch, factor: float, sheet: Sheet, clause: str) -> float:
    """mb·Rb·A + Rs·As, for a pile that the soil keeps from buckling."""
    reason = Text(
        "a pile that stands above the ground can buckle; state `material_limit`",
        "для сваи со свободной длиной нужен учёт продольного изгиба; задайте `material_limit`",
    )
    require(piles.free_length <= TOLERANCE, reason, clause)
    spec, section = piles.spec, piles.section
    narrowest = (section.tip_width or section.width) / section.width
    sheet.step("mb", factor, "", Text("Factor on the concrete", "Коэффициент условий работы бетона"), clause)
    strength = sheet.step("Rb", piles.need("concrete_strength"), "kPa", Text("Concrete strength", "Прочность бетона"))
    area = sheet.step("Ab", section.net_area * narrowest**2, "m²", Text("Concrete area", "Площадь бетона"))
    steel = (spec.steel_area or 0.0) * (spec.steel_strength or 0.0)
    sheet.step("Ns", steel, "kN", Text("Share of the bars", "Усилие в арматуре"))
    title = Text("Limit by material", "Несущая способность по материалу")
    return sheet.step("Nm", factor * strength * area + steel, "kN", title, clause, "{mb}·{Rb}·{Ab} + {Ns}")
