"""Which evidence governs a pile (7.1.6), and its resistance in compression and in uplift."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from rostverk.core.arrays import Floats
from rostverk.core.errors import require
from rostverk.core.evidence.trials import Trial, in_parts, shortfall, tested_parts, trials
from rostverk.core.norms.base import Resistance
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import CAPACITY, UPLIFT_CAPACITY, own_weight
from rostverk.core.norms.sp_24_13330_2021 import (
    calculated,
    condition,
    detailing,
    end_bearing,
    load_tests,
    sounding,
    towers,
)
from rostverk.core.norms.sp_24_13330_2021.condition import CONDITION, Basis
from rostverk.core.norms.sp_24_13330_2021.kinds import is_open_steel_tube
from rostverk.core.text import Text
from rostverk.core.working import Sheet

Method = Callable[[Batch, Sheet], Floats]

_WEIGHT = "7.1.11, note 2"


def compression(piles: Batch, sheet: Sheet) -> Resistance:
    """Static tests come first, then dynamic ones, then soundings, then calculation."""
    tested = trials(piles, "static") + trials(piles, "dynamic")
    parts = tested_parts(piles, tested, _pressed_in_test, sheet, "7.3.4")
    answer = in_parts(piles, [*parts, (np.ones(len(piles), dtype=bool), partial(_pressed, tested))], sheet)
    if piles.ground.strata:
        detailing.check_tip(piles, sheet)
        detailing.check_blade(piles, sheet)
        detailing.check_head(piles, sheet, uplift=False)
    return replace(answer, required_set=load_tests.required_set(piles, np.asarray(answer.capacity), sheet))


def uplift(piles: Batch, sheet: Sheet) -> Resistance:
    tested = trials(piles, "uplift")
    parts = tested_parts(piles, tested, _pulled_in_test, sheet, "7.3.4")
    answer = in_parts(piles, [*parts, (np.ones(len(piles), dtype=bool), partial(_pulled, tested))], sheet)
    towers.check_depth(piles, sheet)
    detailing.check_head(piles, sheet, uplift=True)
    if piles.site.structure == "bridge":
        message = Text(
            "That no pile of a bridge is in tension under the permanent loads alone",
            "Отсутствие выдёргивания свай моста от одних постоянных нагрузок",
        )
        sheet.not_made(message, "7.2.7, note 2")
    return answer


def _pressed_in_test(trial: Trial, piles: Batch, sheet: Sheet) -> Resistance:
    return _in_compression(piles, load_tests.capacity(trial, piles, sheet), load_tests.basis_of(trial), sheet)


def _pressed(others: list[Trial], piles: Batch, sheet: Sheet) -> Resistance:
    if is_open_steel_tube(piles):
        message = Text(
            "An open steel tube takes its capacity from static load tests; this figure only sets the test's load",
            "Несущую способность открытой стальной трубы дают статические испытания; расчёт лишь назначает их нагрузку",
        )
        sheet.remark("test-needed", "error", message, "7.2.17")
    method: Method = calculated.compression
    basis = condition.TABLES
    if piles.sounding is not None and not end_bearing.applies(piles):
        method, basis = sounding.capacity, condition.SOUNDING
    elif piles.spec.numerical_capacity is not None:
        method, basis = _numerical, condition.NUMERICAL
    return _in_compression(piles, _held_to_tests(piles, method, others, "Fd", sheet), basis, sheet)


def _numerical(piles: Batch, sheet: Sheet) -> Floats:
    reason = Text(
        "`numerical_capacity` holds for the type's `length`", "`numerical_capacity` задана для длины `length`"
    )
    require(np.abs(piles.length - piles.need("length")) < 0.01, reason, "7.2.15")
    message = Text(
        "`numerical_capacity` is taken to allow for the soil and any negative friction",
        "Принято, что `numerical_capacity` учитывает грунтовые условия и отрицательное трение",
    )
    sheet.assume(message, "7.2.15")
    return sheet.step("Fd", np.full(len(piles), piles.need("numerical_capacity")), "kN", CAPACITY, "7.2.15")


def _in_compression(piles: Batch, capacity: Floats, basis: Basis, sheet: Sheet) -> Resistance:
    if (capacity < 0).any():
        rule = Text("Negative friction exceeds the capacity", "Отрицательное трение превышает несущую способность")
        sheet.violation("drag-exceeds", rule, "7.2.31", capacity < 0)
        capacity = sheet.step("Fd", np.maximum(capacity, 0.0), "kN", CAPACITY, "7.2.31", "max({Fd}; 0)")
    on_hard_ground = bool(piles.ground.strata) and end_bearing.applies(piles)
    # A dug-out shell bears on its whole area because it is filled with concrete.
    filled = piles.spec.model_copy(update={"filled": True}) if piles.installation == "shell_excavated" else piles.spec
    weight = own_weight(replace(piles, spec=filled), sheet, _WEIGHT, factor=1.1, buoyant=False)
    allowed = condition.allowed_compression(piles, capacity, basis, on_hard_ground, sheet)
    return Resistance(capacity, allowed, CONDITION, weight, basis.title, on_hard_ground)


def _pulled_in_test(trial: Trial, piles: Batch, sheet: Sheet) -> Resistance:
    """The test has lifted the pile's weight already, so it is not counted again."""
    capacity = load_tests.capacity(trial, piles, sheet)
    if (capacity < 0).any():
        capacity = sheet.step("Fdu", np.maximum(capacity, 0.0), "kN", UPLIFT_CAPACITY, "7.2.31", "max({Fdu}; 0)")
    return _in_uplift(piles, capacity, np.zeros(len(piles)), condition.STATIC_TEST, sheet)


def _pulled(others: list[Trial], piles: Batch, sheet: Sheet) -> Resistance:
    if piles.sounding is not None or len(piles.load_tests) > sum(len(trial.tests) for trial in others):
        message = Text(
            "Uplift is found from the tables: only a test in uplift speaks for it",
            "Выдёргивание рассчитано по таблицам: для него учитываются лишь испытания выдёргивающей нагрузкой",
        )
        sheet.assume(message, "7.3")
    capacity = _held_to_tests(piles, calculated.uplift, others, "Fdu", sheet)
    weight = own_weight(piles, sheet, _WEIGHT, factor=0.9, buoyant=True)
    return _in_uplift(piles, capacity, weight, condition.TABLES, sheet)


def _in_uplift(piles: Batch, capacity: Floats, weight: Floats, basis: Basis, sheet: Sheet) -> Resistance:
    capacity = towers.in_small_group(piles, capacity, sheet)
    return Resistance(
        capacity, condition.allowed_uplift(piles, capacity, basis, sheet), CONDITION, -weight, basis.title
    )


def _held_to_tests(piles: Batch, method: Method, others: list[Trial], symbol: str, sheet: Sheet) -> Floats:
    """The method's value, lowered as far as tests of this type, at another length or borehole, fell short of it."""
    capacity = method(piles, sheet)
    if not others:
        return capacity

    def ratio(trial: Trial, pile: Batch) -> float:
        aside = Sheet()
        if not any(limit.reached for limit in load_tests.limits(trial, pile, aside)):
            return 1.0
        expected = float(method(pile, aside)[0])
        return max(float(load_tests.capacity(trial, pile, aside)[0]), 0.0) / expected if expected > 0 else 1.0

    message = Text(
        "The tests of this type are of another length or borehole. They only lower the calculation, if they fell short",
        "Сваи этого типа испытаны при другой длине или у другой скважины: испытания могут лишь снизить расчёт",
    )
    sheet.remark("test-unlike", "warning", message, "7.3.4")
    factor = sheet.step(
        "kt", shortfall(piles, others, ratio), "", Text("Test over calculation", "Отношение опыта к расчёту")
    )
    lowered: Floats = np.minimum(capacity, factor * capacity)
    title = Text("Capacity held to the tests", "Несущая способность с учётом испытаний")
    return sheet.step(symbol, lowered, "kN", title, "7.3.4", f"min({{{symbol}}}; {{kt}}·{{{symbol}}})")
