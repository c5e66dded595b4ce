"""ВСН 26-84: pyramidal piles and driven blocks under low rural buildings."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rostverk.core.errors import NotCovered, require
from rostverk.core.lateral.beam import HeadActions
from rostverk.core.norms.base import Demand, Group, Lateral, Norm, Resistance, Settlement, Spacing
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import ALLOWED, RELIABILITY
from rostverk.core.norms.vsn_26_84 import axial, horizontal, layout
from rostverk.core.norms.vsn_26_84.scope import HAZARDS, check_heave, require_scope
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_RELIABILITY = 1.4
_USUAL_SETTLEMENT = 0.03


class Vsn26(Norm):
    designation = "ВСН 26-84"
    hazards = HAZARDS

    def compression(self, piles: Batch, sheet: Sheet) -> Resistance:
        require_scope(piles, sheet)
        require(not piles.load_tests, Text("load tests are not read", "испытания не обрабатываются"), "7.3")
        answer = _by_calculation(piles, sheet)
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
        return horizontal.respond(pile, actions, sheet)

    def settlement(self, group: Group, sheet: Sheet) -> Settlement:
        """The norm finds none: it holds that a pile within its allowed load settles by no more than 3 cm."""
        limits = group.piles[0].project.limits
        reason = Text(
            "the norm only bounds the settlement of its own piles by 0.03 m, which does not answer these limits",
            "норма лишь ограничивает осадку рассчитанных по ней свай значением 3 см; для заданных пределов этого мало",
        )
        finer = limits.differential_settlement or limits.tilt or limits.base_pressure
        require(not finer and (limits.settlement or 1.0) >= _USUAL_SETTLEMENT, reason, "3.1")
        for pile in dict.fromkeys(group.piles):
            require(pile.spec.allowed is None, reason, "3.1")
            require_scope(pile, Sheet())
        what = Text(
            "Settlement is not calculated: 0.03 m is what the norm's method does not exceed as a rule",
            "Осадка не вычисляется: 3 см — значение, которое по методике нормы, как правило, не превышается",
        )
        sheet.assume(what, "3.1")
        return Settlement(sheet.step("s", _USUAL_SETTLEMENT, "m", Text("Bound on settlement", "Оценка осадки"), "3.1"))

    def group_checks(self, group: Group, sheet: Sheet) -> Sequence[Demand]:
        layout.check_group(group, sheet)
        return ()


def _by_calculation(piles: Batch, sheet: Sheet) -> Resistance:
    capacity = axial.calculated(piles, sheet)
    index, clause = ("c", "6.13, formula (50)") if piles.situation == "seismic" else ("", "3.8, formula (9)")
    sheet.step("Kн", _RELIABILITY, "", RELIABILITY, clause)
    allowed = sheet.step(f"P{index}", capacity / _RELIABILITY, "kN", ALLOWED, clause, f"{{Ф{index}}}/{{Kн}}")
    return Resistance(capacity, allowed, clause)


NORM = Vsn26()
