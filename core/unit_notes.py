"""Values that can be calculated with, but suggest another unit or datum."""

from rostverk.core.findings import Finding
from rostverk.core.plan import Plan
from rostverk.core.project.project import Project
from rostverk.core.text import Text
from rostverk.core.variant import Variant

_DEEP = 5.0
_STIFFEST = 3e5


def unit_notes(plan: Plan, project: Project, variants: list[Variant]) -> list[Finding]:
    return _deep_heads(plan, variants) + _stiff_caps(project)


def _deep_heads(plan: Plan, variants: list[Variant]) -> list[Finding]:
    """A log in levels above sea beside piles in the building's own would bury them in stronger soil."""
    deep = [
        pile.id
        for pile, variant in zip(plan.piles, variants, strict=True)
        if variant.ground and variant.head is not None and variant.ground.surface - variant.head > _DEEP
    ]
    message = Text(
        f"The heads are more than {_DEEP:g} m below the ground; check that the boreholes' levels and the piles' "
        "are from one datum, and state a pit that stays open as `planned_level`",
        f"Головы свай глубже {_DEEP:g} м от поверхности; проверьте, что отметки скважин и свай даны в одной системе, "
        "а незасыпаемый котлован задайте в `planned_level`",
    )
    return [Finding("deep-heads", "warning", message, piles=tuple(deep), key="boreholes")] if deep else []


def _stiff_caps(project: Project) -> list[Finding]:
    """Not refused, since a huge modulus is also a way to try the rigid limit."""
    findings = []
    for name, spec in project.cap_types.items():
        if (spec.modulus or 0.0) > _STIFFEST:
            message = Text(
                f"Cap type {name} is stiffer than steel; a bare `modulus` is in MPa",
                f"Тип ростверка {name} жёстче стали; `modulus` без единицы задаётся в МПа",
            )
            findings.append(Finding("implausible-modulus", "warning", message, key=f"cap_types.{name}.modulus"))
    return findings
