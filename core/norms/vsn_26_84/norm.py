"""ВСН 26-84: pyramidal piles and driven blocks under low rural buildings."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from rostverk.core.arrays import TOLERANCE
from rostverk.core.errors import NotCovered, require
from rostverk.core.evidence.trials import Trial, in_parts, shortfall, tested_parts, trials
from rostverk.core.lateral.beam import HeadActions
from rostverk.core.norms.base import Demand, Group, Lateral, Norm, Resistance, Settlement, Spacing
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import ALLOWED, CAPACITY
from rostverk.core.norms.vsn_26_84 import axial, horizontal, layout, tested
from rostverk.core.norms.vsn_26_84.scope import HAZARDS, check_heave, require_scope
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_USUAL_SETTLEMENT = 0.03


class Vsn26(Norm):
    designation = "ВСН 26-84"
    borrowed_keys = frozenset({"heaving_soil"})
    hazards = HAZARDS

    def compression(self, piles: Batch, sheet: Sheet) -> Resistance:
        require_scope(piles, sheet)
        answer = _by_evidence(piles, sheet)
        if piles.situation == "seismic" and "collapsible" in piles.hazards and piles.site.wetting_case == "accidental":
            wetted = self.compression(replace(piles, situation="basic"), Sheet()).allowed
            sheet.step(
                "Pз", wetted, "kN", Text("Allowed load once wetted", "Допускаемая нагрузка при замачивании"), "3.11"
            )
            least = sheet.step("P", np.minimum(answer.allowed, wetted), "kN", ALLOWED, "6.12", "min({Pc}; {Pз})")
            answer = replace(answer, allowed=least)
        axial.check_seismic_depth(piles, sheet)
        check_heave(piles, sheet)
        if piles.project.soundings:
            message = Text(
                "The norm takes no capacity from soundings, so they are not used",
                "Норма не определяет несущую способность по зондированию: его данные не использованы",
            )
            sheet.remark("sounding-unused", "warning", message, "2.2")
        return answer

    def uplift(self, piles: Batch, sheet: Sheet) -> Resistance:
        reason = Text(
            "this norm has no rule for uplift; state `allowed_uplift`",
            "в норме нет расчёта на выдёргивание; задайте `allowed_uplift`",
        )
        raise NotCovered(reason, "3.1")

    def spacing(self, pile: Batch, end_bearing: bool) -> Spacing:
        return layout.spacing(pile)

    def lateral(self, pile: Batch, actions: HeadActions, sheet: Sheet) -> Lateral:
        require_scope(pile, sheet)
        reason = Text(
            "the norm has no rule for reading a horizontal test, which may be below its calculation",
            "в норме нет обработки испытаний горизонтальной нагрузкой, а их результат может быть ниже расчётного",
        )
        # In a seismic case `allowed_seismic_shear` is the engineer's reading of it.
        require(pile.situation == "seismic" or all(t.kind != "horizontal" for t in pile.load_tests), reason, "7.10")
        return horizontal.respond(pile, actions, sheet)

    def settlement(self, group: Group, sheet: Sheet) -> Settlement:
        limits = group.piles[0].project.limits
        reason = Text(
            "the norm gives no tilt, differential settlement or pressure under a block of piles",
            "норма не даёт крена, разности осадок и давления под условным фундаментом",
        )
        require(not (limits.differential_settlement or limits.tilt or limits.base_pressure), reason, "3.1")
        members: dict[Batch, list[int]] = defaultdict(list)
        for index, pile in enumerate(group.piles):
            members[pile].append(index)
        values = np.zeros(len(group.piles))
        for pile, indices in members.items():
            require_scope(pile, Sheet())
            own = [trial for trial in trials(pile, "static") if trial.speaks_for(pile, sheet)[0]]
            loads = group.axial[indices]
            moved = [tested.settlement(trial, pile, loads, sheet) for trial in own]
            values[indices] = np.max(moved, axis=0) if own else _usual_settlement(pile, sheet)
        return Settlement(values)

    def group_checks(self, group: Group, sheet: Sheet) -> Sequence[Demand]:
        layout.check_group(group, sheet)
        return ()


def _by_evidence(piles: Batch, sheet: Sheet) -> Resistance:
    """Tests govern the piles that they speak for, and mark down the calculation of the others."""
    reason = Text(
        "the norm has no rule for a dynamic test; state the `allowed` that it gives",
        "в норме нет обработки динамических испытаний; задайте `allowed` по их результатам",
    )
    require(all(test.kind != "dynamic" for test in piles.load_tests), reason, "7.1")
    static = trials(piles, "static")
    parts = tested_parts(piles, static, tested.by_tests, sheet, "7.3")
    return in_parts(piles, [*parts, (np.ones(len(piles), dtype=bool), partial(_by_calculation, static))], sheet)


def _by_calculation(static: Sequence[Trial], piles: Batch, sheet: Sheet) -> Resistance:
    capacity = axial.calculated(piles, sheet)
    if static:
        title = Text("Tests of other piles over their calculation", "Отношение испытаний других свай к их расчёту")
        factor = sheet.step("kи", shortfall(piles, static, _test_over_calculation), "", title, "7.3")
        what = Text(
            "Tests at another length or borehole fell short of the calculation, which is reduced in the same ratio",
            "Испытания свай другой длины или у другой скважины дали меньше расчёта: он снижен в том же отношении",
        )
        sheet.assume(what, "7.3", factor < 1)
        symbol = "Фc" if piles.situation == "seismic" else "Ф"
        capacity = sheet.step(symbol, factor * capacity, "kN", CAPACITY, "7.3", f"{{kи}}·{{{symbol}}}")
    return axial.resistance(piles, capacity, sheet)


def _test_over_calculation(trial: Trial, pile: Batch) -> float:
    calculated = np.maximum(axial.calculated(pile, Sheet()), TOLERANCE)
    return float(np.min(tested.by_tests(trial, pile, Sheet()).capacity / calculated))


def _usual_settlement(pile: Batch, sheet: Sheet) -> float:
    """The norm finds none: it holds that a pile within its calculated load settles by no more than 3 cm."""
    reason = Text(
        "the norm only bounds settlement by 0.03 m, and only under the load that it allows itself",
        "норма лишь ограничивает осадку значением 3 см, и только при найденной по ней допускаемой нагрузке",
    )
    require(pile.spec.allowed is None and (pile.project.limits.settlement or 1.0) >= _USUAL_SETTLEMENT, reason, "3.1")
    what = Text(
        "Settlement is not calculated: 0.03 m is what the norm's method does not exceed as a rule",
        "Осадка не вычисляется: 3 см — значение, которое по методике нормы, как правило, не превышается",
    )
    sheet.assume(what, "3.1")
    return sheet.step("s", _USUAL_SETTLEMENT, "m", Text("Bound on settlement", "Оценка осадки"), "3.1")


NORM = Vsn26()
