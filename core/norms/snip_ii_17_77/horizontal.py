"""What tests (6.6), difficult ground (9.6, 12.6, 12.7) and towers change in the horizontal-load calculation."""

from dataclasses import replace

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import NotCovered
from rostverk.core.evidence.curves import Curve
from rostverk.core.evidence.trials import Trial, trials
from rostverk.core.lateral.beam import HeadActions
from rostverk.core.norms.base import Demand, Lateral
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import ALLOWED, RELIABILITY
from rostverk.core.norms.snip_ii_17_77 import (
    collapsible,
    condition,
    cushion,
    evidence,
    hammering,
    lateral,
    seismic,
    towers,
)
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_TESTED = Text("Horizontal load against the tests", "Горизонтальная нагрузка по испытаниям")
_AT_LIMIT = Text("Load at the allowed displacement in the tests", "Нагрузка при допустимом перемещении по испытаниям")


def in_design_state(pile: Batch, sheet: Sheet) -> Batch:
    pile = collapsible.wetted(pile, sheet)
    if "swelling" in pile.hazards:
        message = Text(
            "For horizontal load, the properties of swelling soil are taken to be those of the swollen soil",
            "Для горизонтальной нагрузки характеристики грунта считаются заданными после набухания",
        )
        sheet.assume(message, "10.3")
    if not seismic.is_shaken(pile):
        return pile
    project, site = pile.project, pile.site
    if "permanent_share" not in site.model_fields_set and not site.thrust:
        sheet.assume(
            Text(
                "The horizontal load of a seismic case is all short-lived",
                "Горизонтальная нагрузка при сейсмике принята кратковременной",
            ),
            "12.2",
        )
        site = site.model_copy(update={"permanent_share": 0.0})
    # A limit on displacement would excuse a slender pile from the soil-pressure check, which 12.2 always asks for.
    project = project.model_copy(
        update={"site": site, "limits": project.limits.model_copy(update={"displacement": None})}
    )
    return seismic.softened(replace(pile, project=project))


def respond(logged: Batch, actions: HeadActions, sheet: Sheet) -> Lateral:
    shaken, shear, none = seismic.is_shaken(logged), np.hypot(*actions.shear.T), np.zeros(len(actions.axial))
    if shaken and logged.spec.cushion_thickness:
        sheet.assume(
            Text("The cushion keeps the seismic shear off the piles", "Подушка не передаёт сваям сейсмический сдвиг"),
            cushion.CLAUSE,
        )
        return Lateral(none, none, none, none, [cushion.contact(logged, actions.axial)])
    towers.check_depth(logged, sheet)
    tested = [trial for trial in trials(logged, "horizontal") if trial.ground.name == logged.ground.name]
    checks = [demand for trial in tested for demand in _against(trial, logged, shear, sheet)]
    try:
        pile = in_design_state(logged, sheet)
        answer = lateral.respond(pile, lateral.beam(pile, sheet), actions, sheet)
    except NotCovered:
        # A test stands in for the calculation only where the pile is loaded as it was: by a force on a free head.
        alike = [
            t
            for t in tested
            if t.speaks_for(logged, sheet)[0] and (hammering.is_allowed(logged) or all(each.soaked for each in t.tests))
        ]
        if not alike or shaken or actions.fixed or np.abs(actions.moment).max() > TOLERANCE:
            raise
        return Lateral(none, None, _displacement(alike, shear), None, checks)
    if shaken and not any(demand.code == "soil-pressure" for demand in answer.checks):
        message = Text(
            "A seismic case needs the soil-pressure check; state `friction_angle`, `cohesion` and `unit_weight`",
            "При сейсмике нужна проверка давления на грунт; задайте `friction_angle`, `cohesion` и `unit_weight`",
        )
        sheet.remark("horizontal-unchecked", "error", message, "12.2")
    return replace(answer, checks=[*answer.checks, *checks])


def _against(trial: Trial, pile: Batch, shear: Floats, sheet: Sheet) -> list[Demand]:
    limit = evidence.limit_of_curves(trial, pile, sheet)
    factor = sheet.step("kн", condition.reliability(pile, condition.STATIC), "", RELIABILITY, "4.3")
    allowed = sheet.step("Pг", limit / factor, "kN", ALLOWED, "6.3, formula 26(15)", "{Фн}/{kг}/{kн}")
    movement = min(pile.project.limits.displacement or np.inf, 0.01)
    stiff = sheet.step(
        "PΔ", min(Curve.of(test).load_at(movement) for test in trial.tests), "kN", _AT_LIMIT, "6.6, note"
    )
    return [
        Demand("tested-shear", _TESTED, "6.6", shear, allowed, "kN"),
        Demand("tested-displacement", _AT_LIMIT, "6.6, note", shear, max(stiff, TOLERANCE), "kN"),
    ]


def _displacement(alike: list[Trial], shear: Floats) -> Floats:
    """A load beyond a curve fails `tested-shear`, and shows the curve's last displacement."""
    curves = [Curve.of(test) for trial in alike for test in trial.tests]
    return np.asarray(np.max([curve.movement_at(np.minimum(shear, curve.peak), "6.6") for curve in curves], axis=0))
