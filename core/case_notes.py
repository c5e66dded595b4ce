"""Doubts about load cases: those that the engineer may have meant to be added up."""

from collections.abc import Sequence

import numpy as np

from rostverk.core.case_names import load_type_of
from rostverk.core.cases import Cases
from rostverk.core.findings import Finding
from rostverk.core.loading import PointLoads
from rostverk.core.plan import Plan
from rostverk.core.text import Text, fold

UNCOMBINED = "uncombined-loads"


def case_notes(cases: Cases, loads: Sequence[PointLoads], plan: Plan) -> list[Finding]:
    findings = _twins(cases) + _uncombined(cases, loads, plan)
    if names := ", ".join(cases.presumed_special):
        message = Text(
            f"Taken as special actions, since only special combinations hold them: {names}; confirm with `kind`",
            f"Приняты за особые воздействия, так как входят лишь в особые сочетания: {names}; подтвердите в `kind`",
        )
        findings.append(Finding("presumed-special", "warning", message, key="loads"))
    return findings


def _uncombined(cases: Cases, loads: Sequence[PointLoads], plan: Plan) -> list[Finding]:
    """A case that is named as a variable load and is lighter than the permanent one does not include it."""
    permanent = [case.name for case in cases.given.values() if load_type_of(case.name) == "permanent"]
    alone = {
        case.name: kind
        for case in (cases.checked if permanent else ())
        if fold(case.name) in cases.parts and case.limit_state == "strength"
        if (kind := load_type_of(case.name)) in ("variable", "wind")
    }
    if not alone:
        return []
    sums = np.array([np.bincount(own.part, own.forces[:, 0], len(cases.parts)) for own in loads])
    weight = {name: sums[:, cases.parts[fold(name)]] for name in (*permanent, *alone)}
    dead = max(permanent, key=lambda name: float(weight[name].sum()))
    variable = [name for name, kind in alone.items() if kind == "variable"]
    lighter = any(((weight[name] > 0) & (weight[name] < weight[dead])).any() for name in variable)
    # A wind case may hold the permanent load with a factor of 0.9, and relieve some caps.
    others = [name for name in alone if name in variable or weight[name].sum() < weight[dead].sum() / 2]
    if not others:
        return []
    names = ", ".join(others)
    message = Text(
        f"No combination adds {names} to {dead}, which are named as types of load; add one under [[combinations]]",
        f"Загружения {names} и {dead} не сложены ни в одном сочетании; задайте его в [[combinations]]",
    )
    piles = tuple(pile.id for pile in plan.piles) if lighter else ()
    return [Finding(UNCOMBINED, "error" if lighter else "warning", message, piles=piles, key="combinations")]


def _twins(cases: Cases) -> list[Finding]:
    """A slip in a case's name splits its loads, which are then never added."""
    first: dict[str, str] = {}
    findings = []
    for key, case in cases.given.items():
        twin = first.setdefault(key.strip(".,;:_-"), case.name)
        if twin != case.name:
            message = Text(
                f"'{twin}' and '{case.name}' are different cases, whose loads do not add up",
                f"«{twin}» и «{case.name}» — разные сочетания; их нагрузки не складываются",
            )
            findings.append(Finding("twin-cases", "warning", message, key="loads"))
    return findings
