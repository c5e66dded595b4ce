"""Which evidence governs a pile (4.6, section 6): static tests, then dynamic tests, then soundings, then the tables."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import NotCovered
from rostverk.core.evidence.curves import Curve, Limit, limit_by_jump, limit_by_settlement
from rostverk.core.evidence.dynamic import LIMIT, is_elastic
from rostverk.core.evidence.statistics import of_tests
from rostverk.core.evidence.trials import Trial, in_parts, shortfall, tested_parts, trials
from rostverk.core.norms.base import Resistance
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import CAPACITY, UPLIFT_CAPACITY, WORKING_FACTOR
from rostverk.core.norms.snip_ii_17_77 import calculated, collapsible, condition, hammering, seismic, sounding, towers
from rostverk.core.norms.snip_ii_17_77.condition import Basis
from rostverk.core.norms.snip_ii_17_77.kinds import is_logged
from rostverk.core.norms.snip_ii_17_77.shaft import settling_level
from rostverk.core.project.field_tests import LoadTest
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_BY_TESTS = "6.3, formula 26(15)"


def compression(piles: Batch, sheet: Sheet) -> Resistance:
    return _Axial(uplift=False).resistance(piles, sheet)


def uplift(piles: Batch, sheet: Sheet) -> Resistance:
    return _Axial(uplift=True).resistance(piles, sheet)


def friction_lost(piles: Batch) -> Number:
    """What a test or a sounding counts, and the pile loses when the ground settles around it under its fill."""
    if not is_logged(piles) or settling_level(piles) == np.inf:
        return 0.0
    early = calculated.before_settling(piles)
    return np.asarray(calculated.friction(early, Sheet()) - calculated.friction(piles, Sheet()))


@dataclass(frozen=True)
class _Axial:
    """Methods that return a `Resistance` take the soil as logged; the others, in its design state."""

    uplift: bool

    @property
    def symbol(self) -> str:
        return "Фв" if self.uplift else "Ф"

    @property
    def title(self) -> Text:
        return UPLIFT_CAPACITY if self.uplift else CAPACITY

    def resistance(self, piles: Batch, sheet: Sheet) -> Resistance:
        own = trials(piles, "uplift") if self.uplift else trials(piles, "static") + trials(piles, "dynamic")
        parts = tested_parts(piles, [t for t in own if _is_valid(t, piles, sheet)], self._tested, sheet, "6.4")
        # A pile that tests weak in compression is weak in uplift too.
        others = own + trials(piles, "static") if self.uplift else own
        return in_parts(piles, [*parts, (np.ones(len(piles), dtype=bool), partial(self._untested, others))], sheet)

    def _tested(self, trial: Trial, logged: Batch, sheet: Sheet) -> Resistance:
        piles = collapsible.wetted(_at_rest(logged), sheet)
        if trial.tests[0].kind == "dynamic":
            capacity, basis = _by_sets(trial, piles, sheet)
            capacity = _cross_checked(piles, capacity, sheet)
        else:
            capacity, basis = np.full(len(piles), _by_curves(trial, piles, sheet)), condition.STATIC
        return self._finish(logged, self._after_settling(piles, capacity, sheet), basis, sheet)

    def _untested(self, others: list[Trial], logged: Batch, sheet: Sheet) -> Resistance:
        if others and not is_logged(logged) and logged.sounding is None:
            reason = Text(
                "the load tests are of another length or kind, and there is no borehole to calculate from",
                "испытаны сваи другой длины или на другую нагрузку, а скважин для расчёта нет",
            )
            raise NotCovered(reason, "6.4")
        sounded = not self.uplift and sounding.serves(logged, sheet)
        by_tables = not sounded and logged.spec.seismic_test_factor is None
        piles = collapsible.wetted(logged if by_tables else _at_rest(logged), sheet)
        if sounded and logged.sounding:
            capacity = self._after_settling(piles, sounding.capacity(piles, logged.sounding, sheet), sheet)
        else:
            capacity = self._calculated(piles, sheet)
        if others:
            message = Text(
                "The load tests are of other piles or loads: they can lower this capacity, and do not raise it",
                "Испытаны другие сваи или другая нагрузка: испытания могут лишь снизить эту несущую способность",
            )
            sheet.assume(message, "6.4")
            title = Text("Tests over calculation, at most 1", "Отношение испытаний к расчёту, не более 1")
            factor = sheet.step("kи", shortfall(logged, others, _test_over_calculation), "", title, "4.6")
            formula = f"min({{{self.symbol}}}; {{kи}}·{{{self.symbol}}})"
            capacity = sheet.step(
                self.symbol, np.minimum(capacity, factor * capacity), "kN", self.title, "4.6", formula
            )
        return self._finish(logged, capacity, condition.SOUNDING if sounded else condition.TABLES, sheet, by_tables)

    def _calculated(self, piles: Batch, sheet: Sheet) -> Floats:
        return calculated.uplift(piles, sheet) if self.uplift else calculated.compression(piles, sheet)

    def _after_settling(self, piles: Batch, capacity: Floats, sheet: Sheet) -> Floats:
        lost = friction_lost(piles)
        if not np.any(lost):
            return capacity
        sheet.step(
            "ΔФ", lost, "kN", Text("Friction lost as the ground settles", "Потеря трения при осадке грунта"), "5.15"
        )
        return sheet.step(self.symbol, capacity - lost, "kN", self.title, "5.15", f"{{{self.symbol}}} - {{ΔФ}}")

    def _finish(self, logged: Batch, capacity: Floats, basis: Basis, sheet: Sheet, shaken: bool = False) -> Resistance:
        """`shaken` says that the capacity is already that of the load case."""
        if seismic.is_shaken(logged) and not shaken:
            title = Text("Share of the capacity left in an earthquake", "Коэффициент снижения при сейсмике")
            factor = sheet.step(
                "kс", logged.spec.seismic_test_factor or self._seismic_ratio(logged, sheet), "", title, "12.8"
            )
            formula = f"{{kс}}·{{{self.symbol}}}"
            capacity = sheet.step(self.symbol, factor * capacity, "kN", self.title, "12.8, formula 136(35)", formula)
        piles = collapsible.wetted(logged if shaken else _at_rest(logged), Sheet())
        return (condition.in_uplift if self.uplift else condition.in_compression)(piles, capacity, basis, sheet)

    def _seismic_ratio(self, logged: Batch, sheet: Sheet) -> Floats:
        quiet = Sheet(sheet.source)
        shaken, still = (self._calculated(collapsible.wetted(p, quiet), quiet) for p in (logged, _at_rest(logged)))
        sheet.remarks |= {finding: where for finding, where in quiet.remarks.items() if finding.severity == "note"}
        return np.asarray(np.clip(shaken / np.maximum(still, TOLERANCE), 0.0, 1.0))


def _at_rest(piles: Batch) -> Batch:
    return replace(piles, situation="basic") if piles.situation == "seismic" else piles


def _is_valid(trial: Trial, piles: Batch, sheet: Sheet) -> bool:
    """In soil that wetting weakens, only a static test with soaking counts (9.8, 10.2)."""
    if hammering.is_allowed(piles) or all(test.soaked and test.kind != "dynamic" for test in trial.tests):
        return True
    message = Text(
        "In collapsible or swelling soil only static tests that are all `soaked` give the capacity",
        "В просадочных и набухающих грунтах годятся лишь статические испытания с замачиванием (`soaked`)",
    )
    sheet.remark("test-unused", "warning", message, "9.8 and 10.2")
    return False


def _limit(test: LoadTest, piles: Batch, sheet: Sheet) -> Limit:
    curve = Curve.of(test)
    if test.kind != "static":
        return Limit(curve.peak)
    if piles.site.structure == "bridge" and not curve.plunges(0.02, 0.04):
        return limit_by_jump(curve, beyond=0.04, ratio=5.0)
    allowed = piles.project.limits.settlement
    return limit_by_settlement(curve, allowed, sheet, "6.5, formula 28(16)", share=0.2, plunge=0.02, most=0.04)


def limit_of_curves(trial: Trial, piles: Batch, sheet: Sheet) -> float:
    """Фн/kг (6.4 to 6.6)."""
    results = []
    for number, test in enumerate(trial.tests, 1):
        limit = _limit(test, piles, sheet)
        results.append(sheet.step(f"Фпр{number}", limit.load, "kN", LIMIT, "6.5" if test.kind == "static" else "6.6"))
        if not limit.reached:
            _check_greatest_load(piles, limit.load, sheet)
    return of_tests(results, sheet, "6.4", symbols=("Фн", "kг"))


def _by_curves(trial: Trial, piles: Batch, sheet: Sheet) -> Number:
    pulled, value = trial.tests[0].kind == "uplift", limit_of_curves(trial, piles, sheet)
    factor = sheet.step("m", towers.uplift_factor(piles) if pulled else 1.0, "", WORKING_FACTOR, "6.3")
    symbol, title = ("Фв", UPLIFT_CAPACITY) if pulled else ("Ф", CAPACITY)
    return sheet.step(symbol, factor * value, "kN", title, _BY_TESTS, "{m}·{Фн}/{kг}")


def _check_greatest_load(piles: Batch, load: float, sheet: Sheet) -> None:
    """The greatest load is a safe bound in any case; the norm accepts it from 1.5 times the calculated capacity."""
    calculation = _try_calculation(piles)
    message = Text(
        "A test stopped short of its criterion, so its greatest load is taken; "
        "that is not shown to be 1.5 times the calculated capacity, and the guide asks for a repeat",
        "Испытание не доведено до расчётной осадки, принята наибольшая нагрузка; "
        "не показано, что она в 1,5 раза больше расчётной, и Руководство требует повторить испытание",
    )
    sheet.remark("test-short", "warning", message, "6.5", calculation is None or load < 1.5 * calculation)


def _try_calculation(piles: Batch) -> Floats | None:
    try:
        return calculated.compression(calculated.before_settling(piles), Sheet())
    except NotCovered:
        return None


def _by_sets(trial: Trial, piles: Batch, sheet: Sheet) -> tuple[Floats, Basis]:
    results = []
    for number, test in enumerate(trial.tests, 1):
        blow = hammering.blow(piles, test.hammer or piles.spec.hammer, sheet)
        results.append(blow.resistance(test.residual_set or 0.0, test.elastic_set, sheet, f"Фпр{number}"))
    distinct, members = np.unique(results, axis=1, return_inverse=True)
    values = np.array([of_tests(column.tolist(), sheet, "6.4", symbols=("Фн", "kг")) for column in distinct.T])
    basis = condition.ELASTIC if all(map(is_elastic, trial.tests)) else condition.DYNAMIC
    return sheet.step("Ф", values[members.ravel()], "kN", CAPACITY, _BY_TESTS, "{Фн}/{kг}"), basis


def _cross_checked(piles: Batch, capacity: Floats, sheet: Sheet) -> Floats:
    """6.7, note 2: a set that strays from the calculation by over 1.4 times needs a sounding."""
    clause, calculation = "6.7, note 2", _try_calculation(piles)
    if piles.sounding and sounding.serves(piles, sheet):
        sheet.step("Фд", capacity, "kN", Text("Capacity by the sets", "Несущая способность по отказам"), _BY_TESTS)
        lesser = np.minimum(capacity, sounding.capacity(piles, piles.sounding, sheet))
        return sheet.step("Ф", lesser, "kN", CAPACITY, clause, "min({Фд}; {Ф})")
    if calculation is None:
        sheet.not_made(
            Text("Comparison of the sets with the tables", "Сравнение отказов с расчётом по таблицам"), clause
        )
        return capacity
    message = Text(
        "The sets and the tables differ by over 1.4 times; check the piles by sounding or a static test",
        "Отказы и таблицы расходятся более чем в 1,4 раза; нужно зондирование или статическое испытание",
    )
    sheet.remark("set-disagrees", "error", message, clause, capacity > 1.4 * calculation)
    sheet.remark("set-disagrees", "warning", message, clause, 1.4 * capacity < calculation)
    return capacity


def _test_over_calculation(trial: Trial, logged: Batch) -> float:
    quiet, kind = Sheet(), trial.tests[0].kind
    pile = calculated.before_settling(collapsible.wetted(logged, quiet))
    tested = _by_sets(trial, pile, quiet)[0] if kind == "dynamic" else _by_curves(trial, pile, quiet)
    if kind != "uplift" and pile.sounding and sounding.serves(pile, quiet):
        predicted = sounding.capacity(pile, pile.sounding, quiet)
    else:
        predicted = calculated.uplift(pile, quiet) if kind == "uplift" else calculated.compression(pile, quiet)
    return float(np.min(tested / np.maximum(predicted, TOLERANCE)))
