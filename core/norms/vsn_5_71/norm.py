"""ВСН 5-71: short bored piles of concrete and rubble concrete under low rural buildings."""

from collections.abc import Sequence

import numpy as np

from rostverk.core.arrays import Number
from rostverk.core.errors import NotCovered, require
from rostverk.core.lateral.beam import HeadActions
from rostverk.core.norms.base import BY_TABLES, Demand, Group, Lateral, Norm, Resistance, Settlement, Spacing
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import ALLOWED
from rostverk.core.norms.soil_tables import check_soil_below
from rostverk.core.norms.vsn_5_71 import layout, material, settlement, soil
from rostverk.core.norms.vsn_5_71.scope import check_site, require_scope
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_CONDITION = "appendix 1, formula (1)"
_HOMOGENEITY = Text("Homogeneity factor of the soil", "Коэффициент однородности грунта")


class Vsn5(Norm):
    designation = "ВСН 5-71"
    hazards = frozenset({"seismic"})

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
        require(not piles.load_tests, reason, "appendix 1, 8")
        capacity, factor, clause, evidence = soil.capacity(piles, sheet), soil.HOMOGENEITY, soil.FORMULA, BY_TABLES
        sheet.step("k", factor, "", _HOMOGENEITY, clause)
        allowed: Number = sheet.step("P", factor * capacity, "kN", ALLOWED, clause, "{k}·{Ф}")
        if piles.spec.concrete_strength is None and piles.spec.material_limit is None:
            # Nobody will ask for the material, and the norm takes the lesser of the two.
            allowed = np.minimum(allowed, material.capacity(piles, sheet))
            sheet.step("Pmin", allowed, "kN", ALLOWED, "appendix 1, 4", "min({P}; {Pм})")
        material.check_rules(piles, sheet)
        check_site(piles, sheet)
        check_soil_below(piles, sheet, "СНиП II-17-77, 8.13, note")
        return Resistance(capacity, allowed, _CONDITION, evidence=evidence)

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


NORM = Vsn5()
