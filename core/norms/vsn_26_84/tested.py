"""Capacity and settlement from static tests (section 7)."""

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import require
from rostverk.core.evidence.curves import Curve, limit_by_settlement
from rostverk.core.evidence.trials import Trial
from rostverk.core.ground import Stratum
from rostverk.core.norms.base import Resistance
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import ALLOWED, CAPACITY, RELIABILITY, WORKING_FACTOR
from rostverk.core.norms.vsn_26_84 import axial
from rostverk.core.norms.vsn_26_84.soil import Soil, is_loose, is_wetted, not_listed
from rostverk.core.project.field_tests import LoadTest
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_RELIABILITY = 1.25
_PLUNGE = 0.02
_FULL_TEST = 0.05
"""The settlement to which appendix 6 carries a test, m."""
_CLAUSE = "7.3, formula (51)"
_BY_TESTS = Text("static load tests", "статические испытания")


def by_tests(trial: Trial, piles: Batch, sheet: Sheet) -> Resistance:
    if len(trial.tests) < 2:
        message = Text("The norm needs at least two static tests", "Нужно не менее двух статических испытаний")
        sheet.remark("too-few-tests", "error", message, "7.2")
    elif len(trial.tests) >= 6:
        what = Text(
            "The norm has no statistics for six or more tests, so the least is taken",
            "Статистической обработки шести и более испытаний в норме нет: принят наименьший результат",
        )
        sheet.assume(what, "7.3")
    results = [_result(test, str(number), piles, sheet) for number, test in enumerate(trial.tests, 1)]
    terms = [f"{{m1.{number}}}·{{Фи{number}}}" for number in range(1, len(results) + 1)]
    least = f"min({'; '.join(terms)})" if len(terms) > 1 else terms[0]
    working = Soil.of(piles, sheet).working_factor(sheet) if is_wetted(piles) else 1.0
    sheet.step("m", working, "", WORKING_FACTOR, "table 1")
    capacity = sheet.step("Ф", working * np.min(results, axis=0), "kN", CAPACITY, _CLAUSE, f"{{m}}·{least}")
    if piles.situation == "seismic":
        factor, clause = _seismic_factor(piles, sheet)
        capacity = sheet.step("Фc", factor * capacity, "kN", axial.SEISMIC_CAPACITY, clause, "{Kc}·{Ф}")
        return axial.resistance(piles, capacity, sheet, _BY_TESTS)
    sheet.step("Kн", _RELIABILITY, "", RELIABILITY, _CLAUSE)
    allowed = sheet.step("P", capacity / _RELIABILITY, "kN", ALLOWED, _CLAUSE, "{Ф}/{Kн}")
    return Resistance(capacity, allowed, _CLAUSE, evidence=_BY_TESTS)


def settlement(trial: Trial, pile: Batch, loads: Floats, sheet: Sheet) -> Floats:
    """Formula (52) read backward: the structure settles by 1/ξ of what the test did under the same load."""
    what = Text(
        "Settlement is that of the worst static test under the same load, over ξ",
        "Осадка принята по худшему из статических испытаний при той же нагрузке, делённой на ξ",
    )
    sheet.assume(what, "7.3, formula (52)")
    working = min(float(np.min(Soil.of(pile, sheet).working_factor(sheet))), 1.0) if is_wetted(pile) else 1.0
    moved = [
        Curve.of(test).movement_at(np.maximum(loads, 0.0) / (working * _dry_factor(test, pile)), "7.3")
        for test in trial.tests
    ]
    title = Text("Settlement in the test", "Осадка при испытании")
    worst = sheet.step("Δ", np.max(moved, axis=0), "m", title, "7.3")
    share = float(_shares(pile, sheet)[0])
    return np.asarray(sheet.step("s", worst / share, "m", Text("Settlement", "Осадка"), "formula (52)", "{Δ}/{ξ}"))


def _result(test: LoadTest, tag: str, piles: Batch, sheet: Sheet) -> Floats:
    curve, loads = Curve.of(test), np.zeros(len(piles))
    # A pile that plunged needs no ξ, and so no soil.
    shares = np.ones(len(piles)) if curve.plunges(_PLUNGE, _FULL_TEST) else _shares(piles, sheet)
    for share in np.unique(shares).tolist():
        allowed = piles.project.limits.settlement
        limit = limit_by_settlement(
            curve, allowed, sheet, "7.3, formula (52)", share=share, plunge=_PLUNGE, most=_FULL_TEST
        )
        loads[shares == share] = limit.load
        message = Text(
            "A test stopped short of the settlement at which it is read; its greatest load is taken",
            "Испытание не доведено до осадки, при которой оно оценивается: принята его наибольшая нагрузка",
        )
        sheet.remark("test-short", "warning", message, "appendix 6, 7", (shares == share) & (not limit.reached))
    sheet.step(f"Фи{tag}", loads, "kN", Text("Capacity of the tested pile", "Частный результат испытания"), "7.3")
    title = Text("Factor for a test without soaking", "Коэффициент для испытания без замачивания")
    return loads * sheet.step(f"m1.{tag}", _dry_factor(test, piles), "", title, "7.3")


def _dry_factor(test: LoadTest, piles: Batch) -> float:
    if test.soaked or not is_wetted(piles):
        return 1.0
    reason = Text(
        "a test was not `soaked`, and the tables of m1 are illegible; state `dry_test_factor`",
        "испытание проведено без замачивания (`soaked`), а таблицы m1 не читаются; задайте `dry_test_factor`",
    )
    require(piles.spec.dry_test_factor is not None, reason, "tables 11 and 12")
    return piles.need("dry_test_factor")


def _shares(piles: Batch, sheet: Sheet) -> Floats:
    """ξ: the least of the soils beside the pile and under its tip."""
    if (stated := piles.spec.pyramid_test_ratio) is not None:
        shares = np.full(len(piles), stated)
    else:
        table = sheet.table(__package__, "test-settlement")
        shares = np.full(len(piles), table.cell(_row(piles, piles.bearing), "xi"))
        for stratum, part in Soil.of(piles, Sheet()).parts():
            shares = np.where(part > TOLERANCE, np.minimum(shares, table.cell(_row(piles, stratum), "xi")), shares)
    title = Text("Share of the structure's settlement", "Коэффициент перехода к осадке сооружения")
    return sheet.step("ξ", shares, "", title, "table 10")


def _row(piles: Batch, stratum: Stratum) -> str:
    layer, case = stratum.layer, piles.site.wetting_case
    if layer.collapsible and case in ("accidental", "rising_water"):
        return case
    if layer.is_sand and not is_loose(layer):
        return "sand_silty" if layer.kind == "sand_silty" else "sand"
    for bound in (0.2, 0.4, 0.6, 0.8) if layer.is_clayey else ():
        if stratum.need("liquidity_index") <= bound + TOLERANCE:
            return f"clayey_{bound}"
    raise not_listed(stratum, "table 10", "pyramid_test_ratio")


def _seismic_factor(piles: Batch, sheet: Sheet) -> tuple[Number, str]:
    factor: Number | None = piles.spec.seismic_test_factor
    clause = "7.4, formula (53)"
    if factor is None:
        clause, inner = "7.9, formula (56)", sheet.aside()
        shaken, still = axial.calculated(piles, inner), axial.calculated(piles, inner, still=True)
        sheet.step("Фc.р", shaken, "kN", Text("Calculated, in an earthquake", "По расчёту с учётом сейсмики"), "6.10")
        sheet.step("Фр", still, "kN", Text("Calculated, without it", "По расчёту без её учёта"), "3.2")
        factor = shaken / np.maximum(still, TOLERANCE)
    title = Text("Loss of capacity in an earthquake", "Коэффициент снижения несущей способности при сейсмике")
    return sheet.step("Kc", factor, "", title, clause), clause
