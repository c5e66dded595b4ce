"""ВСН 5-71: short bored piles of concrete and rubble concrete under low rural buildings."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from rostverk.core.arrays import Number
from rostverk.core.errors import NotCovered, require
from rostverk.core.evidence.trials import Trial, in_parts, shortfall, trials
from rostverk.core.lateral.beam import HeadActions
from rostverk.core.norms.base import Demand, Group, Lateral, Norm, Resistance, Settlement, Spacing
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import ALLOWED
from rostverk.core.norms.soil_tables import check_soil_below
from rostverk.core.norms.vsn_5_71 import layout, material, settlement, soil, static
from rostverk.core.norms.vsn_5_71.scope import check_site, require_scope
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_CONDITION = "appendix 1, formula (1)"
_HOMOGENEITY = Text("Homogeneity factor of the soil", "Коэффициент однородности грунта")


class Vsn5(Norm):
    designation = "ВСН 5-71"
    hazards = frozenset({"seismic"})
    includes_material = True

    def compression(self, piles: Batch, sheet: Sheet) -> Resistance:
        require_scope(piles)
        reason = Text(
            "the norm gives no capacity for a seismic case; state `allowed_special`",
            "норма не даёт несущей способности при сейсмическом воздействии; задайте `allowed_special`",
        )
        require(piles.situation == "basic", reason, "1.1, note 1")
        reason = Text(
            "the norm has no rule for soundings; state `allowed`, or use another norm",
            "в норме нет расчёта по данным зондирования; задайте `allowed` или выберите другую норму",
        )
        require(not piles.project.soundings, reason, "appendix 1, 6 and 8")
        reason = Text(
            "the norm has no rule for dynamic tests; state `allowed`, or use another norm",
            "в норме нет расчёта по динамическим испытаниям; задайте `allowed` или выберите другую норму",
        )
        require(all(test.kind != "dynamic" for test in piles.load_tests), reason, "appendix 1, 8")
        answer = _by_soil(piles, sheet)
        allowed = answer.allowed
        if piles.spec.concrete_strength is None and piles.spec.material_limit is None:
            # Nobody will ask for the material, and the norm takes the lesser of the two.
            allowed = np.minimum(allowed, material.capacity(piles, sheet))
            sheet.step("Pmin", allowed, "kN", ALLOWED, "appendix 1, 4", "min({P}; {Pм})")
        material.check_rules(piles, sheet)
        check_site(piles, sheet)
        check_soil_below(piles, sheet, "СНиП II-17-77, 8.13, note")
        return replace(answer, allowed=allowed)

    def uplift(self, piles: Batch, sheet: Sheet) -> Resistance:
        reason = Text(
            "this norm has no rule for uplift; state `allowed_uplift`",
            "в норме нет расчёта на выдёргивание; задайте `allowed_uplift`",
        )
        raise NotCovered(reason, "appendix 1, 4")

    def material(self, piles: Batch, sheet: Sheet) -> Number:
        material.check_rules(piles, sheet)
        return material.capacity(piles, sheet)

    def spacing(self, pile: Batch, end_bearing: bool) -> Spacing:
        """The norm's only distance is for the pair at a joint, the closest that it lets two piles stand."""
        return Spacing("appendix 1, 19", clear_shafts=0.5)

    def lateral(self, pile: Batch, actions: HeadActions, sheet: Sheet) -> Lateral:
        reason = Text(
            "this norm asks for reinforcement under a horizontal load or moment and gives no calculation; "
            "choose another `code` for these piles",
            "при горизонтальной нагрузке или моменте норма требует армирования, но расчёта не даёт; "
            "выберите для этих свай другой `code`",
        )
        raise NotCovered(reason, "2.2")

    def settlement(self, group: Group, sheet: Sheet) -> Settlement:
        return settlement.settle(group, sheet)

    def group_checks(self, group: Group, sheet: Sheet) -> Sequence[Demand]:
        layout.check_group(group, sheet)
        return ()


def _by_soil(piles: Batch, sheet: Sheet) -> Resistance:
    """Tests replace the tables for the piles that they speak for."""
    tested = trials(piles, "static")
    if not tested:
        return _by_tables(tested, piles, sheet)
    # Trials of all but equal lengths speak for the same pile, so piles are sorted by the whole set that does.
    spoken = np.array([trial.speaks_for(piles, sheet) for trial in tested]).T
    parts = []
    for chosen in np.unique(spoken, axis=0):
        own = [trial for trial, speaks in zip(tested, chosen, strict=True) if speaks]
        answer_for = partial(_by_tests, own) if own else partial(_by_tables, tested)
        parts.append(((spoken == chosen).all(axis=1), answer_for))
    return in_parts(piles, parts, sheet)


def _by_tests(tested: Sequence[Trial], piles: Batch, sheet: Sheet) -> Resistance:
    capacity = static.capacity(piles, [test for trial in tested for test in trial.tests], sheet)
    factor = sheet.step("k", static.HOMOGENEITY, "", _HOMOGENEITY, static.FORMULA)
    allowed = sheet.step("P", factor * capacity, "kN", ALLOWED, static.FORMULA, "{k}·{Ф}")
    return Resistance(capacity, allowed, _CONDITION, evidence=static.EVIDENCE)


def _by_tables(others: Sequence[Trial], piles: Batch, sheet: Sheet) -> Resistance:
    """`others` were made on other lengths or at other boreholes. They can lower the tables and never raise them."""
    capacity = soil.capacity(piles, sheet)
    factor: Number = sheet.step("k", soil.HOMOGENEITY, "", _HOMOGENEITY, soil.FORMULA)
    if others:
        message = Text(
            "No test is of this length and borehole; the tables are used, lowered as far as any test fell below them",
            "Испытаний для этой длины и скважины нет; расчёт по таблицам снижен, если другие испытания дали меньше",
        )
        sheet.assume(message, "appendix 1, 7")
        title = Text("Least ratio of test to tables", "Наименьшее отношение испытания к расчёту")
        factor = factor * sheet.step("η", shortfall(piles, others, _test_over_tables), "", title, "appendix 1, 7")
    allowed = sheet.step("P", factor * capacity, "kN", ALLOWED, soil.FORMULA, "{η}·{k}·{Ф}" if others else "{k}·{Ф}")
    return Resistance(capacity, allowed, _CONDITION)


def _test_over_tables(trial: Trial, pile: Batch) -> float:
    require_scope(pile)
    tested, listed = _by_tests([trial], pile, Sheet()), _by_tables((), pile, Sheet())
    return float(np.min(tested.allowed / listed.allowed))


NORM = Vsn5()
