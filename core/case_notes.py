"""Doubts about load cases: those that the engineer may have meant to be added up."""

import re
from collections.abc import Sequence

import numpy as np

from rostverk.core.cases import Cases
from rostverk.core.findings import Finding
from rostverk.core.loading import PointLoads
from rostverk.core.plan import Plan
from rostverk.core.text import Text, fold

_LOAD = r"(?:[\s_-]*(?:нагрузк[аи]|loads?))?[\s_-]*\d*"
_PERMANENT = re.compile(rf"(?i)(?:постоянн\w+|собственный вес|dead|permanent|self[\s_-]?weight|dl){_LOAD}")
_VARIABLE = re.compile(
    rf"(?i)(?:(?:кратко)?временн\w+|длительн\w+|полезн\w+|снег\w*|live|imposed|variable|snow|ll){_LOAD}"
)
_WIND = re.compile(rf"(?i)(?:ветер|ветров\w+|wind){_LOAD}[\s_+-]*[xyху]?")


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
    alone = [case.name for case in cases.checked if fold(case.name) in cases.parts and case.limit_state == "strength"]
    permanent = [name for name in alone if _PERMANENT.fullmatch(name)]
    if not permanent:
        return []
    parts, forces = np.concatenate([own.part for own in loads]), np.concatenate([own.forces[:, 0] for own in loads])
    sums = np.bincount(parts, forces, len(cases.parts))
    weight = {name: float(sums[cases.parts[fold(name)]]) for name in alone}
    dead = max(permanent, key=weight.__getitem__)
    variable = [name for name in alone if _VARIABLE.fullmatch(name)]
    lighter = [name for name in variable if weight[name] < weight[dead]]
    # A wind case may hold the permanent load with a factor of 0.9.
    others = variable + [name for name in alone if _WIND.fullmatch(name) and weight[name] < weight[dead] / 2]
    if not others:
        return []
    names = ", ".join([dead, *others])
    message = Text(
        f"{names} are named as types of load, and each is checked by itself; add them up under [[combinations]]",
        f"{names}: это названия загружений, а каждое проверено отдельно; сложите их в [[combinations]]",
    )
    piles = tuple(pile.id for pile in plan.piles) if lighter else ()
    return [Finding("uncombined-loads", "error" if lighter else "warning", message, piles=piles, key="combinations")]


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
