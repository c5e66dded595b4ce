"""Fd and Fdu from static and dynamic tests (7.3.3 to 7.3.7), and the set that proves a capacity."""

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import NotCovered, require
from rostverk.core.evidence.curves import Curve, Limit, limit_by_jump, limit_by_settlement
from rostverk.core.evidence.dynamic import LIMIT, REQUIRED_SET, Blow, DrivingFactors, blow_energy, is_elastic
from rostverk.core.evidence.statistics import of_tests
from rostverk.core.evidence.trials import Trial
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import CAPACITY, UPLIFT_CAPACITY
from rostverk.core.norms.sp_24_13330_2021 import calculated, condition
from rostverk.core.norms.sp_24_13330_2021.kinds import is_steel, restored
from rostverk.core.norms.sp_24_13330_2021.shaft import downdrag
from rostverk.core.project.field_tests import Hammer, LoadTest
from rostverk.core.project.soil import missing_key
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_CLAUSE = "7.3.3, formula (7.20)"
_DRIVING = DrivingFactors(1500.0, 0.2, 0.00025, 0.025, "7.3.7, formula (7.22)", "7.3.7, formula (7.23)")
_LONGEST_DRIVEN = 20.0
_PULLED_OUT = 0.025
"""m. A pile that has risen this far is taken to have failed, as in СНиП II-17-77."""


def limits(trial: Trial, piles: Batch, sheet: Sheet) -> list[Limit]:
    """Fu of each tested pile."""
    return [_limit(test, trial.pile(piles), sheet) for test in trial.tests]


def capacity(trial: Trial, piles: Batch, sheet: Sheet) -> Floats:
    """Its last step is `Fd`, or `Fdu` for tests in uplift."""
    found, pulled = limits(trial, piles, sheet), trial.tests[0].kind == "uplift"
    if not all(limit.reached for limit in found):
        message = Text(
            "A test stopped short of the limit resistance, and counts only for the load that it proved. "
            "The norm accepts that from 1.5 times the calculated capacity, or with a justification",
            "Испытание не доведено до предельного сопротивления и учтено по подтверждённой нагрузке. "
            "Нормы допускают это при нагрузке от 1,5 расчётной несущей способности или при обосновании",
        )
        sheet.remark("test-short", "warning", message, "7.3.6" if pulled else "7.3.5")
    restored(
        sheet, "the formula, γc = 1, γg and the confidence of 0.95", "формула, γc = 1, γg и вероятность 0,95", _CLAUSE
    )
    value = np.full(len(piles), of_tests([limit.load for limit in found], sheet, "7.3.4", symbols=("Fu,n", "γg")))
    if pulled:
        value = calculated.uplift_factor(piles, sheet) * value
        sheet.step("Fdu", value, "kN", UPLIFT_CAPACITY, _CLAUSE, "{γc}·{Fu,n}/{γg}")
    else:
        sheet.step("Fd", value, "kN", CAPACITY, _CLAUSE, "{Fu,n}/{γg}")
    # A test is over before the ground settles, so it counts friction that will turn into drag.
    lost = downdrag(piles, sheet, lost_support=True, drag_share=0.0 if pulled else 1.0)
    return calculated.less_drag(value, lost, "Fdu" if pulled else "Fd", sheet)


def basis_of(trial: Trial) -> condition.Basis:
    if trial.tests[0].kind != "dynamic":
        return condition.STATIC_TEST
    elastic = all(map(is_elastic, trial.tests))
    return condition.ELASTIC_DYNAMIC_TEST if elastic else condition.DYNAMIC_TEST


def required_set(piles: Batch, proved: Floats, sheet: Sheet) -> Floats | None:
    """Under the type's hammer. While it is driven, the pile is also held by the soil that will later drag on it."""
    hammer = piles.spec.hammer
    if hammer is None:
        return None
    with sheet.optional(REQUIRED_SET):
        short = piles.length <= _LONGEST_DRIVEN + TOLERANCE
        require(short.any(), _TOO_LONG, "7.3.7")
        resistance = np.maximum(proved - downdrag(piles, Sheet(), lost_support=True), TOLERANCE)
        sets = _blow(piles, hammer, sheet).required_set(resistance, sheet)
        sheet.not_made(_TOO_LONG, "7.3.7", ~short)
        return np.where(short, sets, 0.0)
    return None


_TOO_LONG = Text(
    "a pile longer than 20 m needs a wave-equation analysis", "сваю длиннее 20 м рассчитывают по волновой теории удара"
)


def _limit(test: LoadTest, pile: Batch, sheet: Sheet) -> Limit:
    if test.kind == "dynamic":
        hammer = test.hammer or pile.spec.hammer
        if hammer is None:
            raise missing_key("hammer", Text("the dynamic test", "динамическое испытание"))
        require(bool(pile.length[0] <= _LONGEST_DRIVEN + TOLERANCE), _TOO_LONG, "7.3.7")
        return Limit(
            float(_blow(pile, hammer, sheet).resistance(test.residual_set or 0.0, test.elastic_set, sheet, "Fu")[0])
        )
    curve, clause = Curve.of(test), "7.3.6" if test.kind == "uplift" else "7.3.5"
    ran_on = bool(curve.loads[-2] == curve.peak)
    if test.kind == "uplift":
        limit = Limit(min(curve.before_peak, curve.load_at(_PULLED_OUT)), ran_on or curve.reaches(_PULLED_OUT))
    elif curve.plunges(0.02, 0.0 if ran_on else 0.04):
        limit = Limit(curve.before_peak)
    elif pile.site.structure != "building":
        limit = limit_by_jump(curve, beyond=0.04, ratio=5.0)
    else:
        limit = limit_by_settlement(
            curve, pile.project.limits.settlement, sheet, clause, share=0.2, plunge=0.02, most=0.04
        )
        if ran_on:
            limit = Limit(min(limit.load, curve.before_peak))
    sheet.step("Fu", limit.load, "kN", LIMIT, clause)
    return limit


def _blow(piles: Batch, hammer: Hammer, sheet: Sheet) -> Blow:
    struck = piles.installation in ("hammer", "predrilled", "jetted") and hammer.kind != "vibrator"
    if not struck or is_steel(piles):
        reason = Text(
            "the driving formulas are covered for a concrete pile under an impact hammer",
            "формулы отказа предусмотрены для железобетонной сваи под молотом ударного действия",
        )
        raise NotCovered(reason, "7.3.7")
    restored(sheet, "formulas (7.22) to (7.24), with ε² = 0.2", "формулы (7.22)–(7.24), при ε² = 0,2", "7.3.7")
    return Blow(piles, hammer, _DRIVING, blow_energy(hammer))
