"""СП 24.13330.2021, with its amendment 1."""

from collections.abc import Sequence

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import require
from rostverk.core.lateral.beam import Beam, HeadActions
from rostverk.core.norms.base import Demand, Group, Lateral, Norm, Resistance, Settlement, Spacing
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.bored_tip import concreting_factor
from rostverk.core.norms.concrete import squash_load
from rostverk.core.norms.friction import CAPACITY, own_weight
from rostverk.core.norms.sp_24_13330_2021 import (
    calculated,
    condition,
    detailing,
    end_bearing,
    lateral,
    settlement,
    towers,
)
from rostverk.core.norms.sp_24_13330_2021.condition import CONDITION, Basis
from rostverk.core.norms.sp_24_13330_2021.kinds import is_open_steel_tube, is_steel, restored
from rostverk.core.norms.sp_24_13330_2021.shaft import downdrag
from rostverk.core.project.loads import CaseKind
from rostverk.core.project.piles import BORED, CAST
from rostverk.core.project.project import Project
from rostverk.core.project.site import Site
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_WEIGHT = "7.1.11, note 2"
_GROUTED = ("grouted", "electric_discharge")


class Sp24(Norm):
    designation = "СП 24.13330.2021"

    def compression(self, piles: Batch, sheet: Sheet) -> Resistance:
        _require_scope(piles)
        capacity, basis = _capacity(piles, sheet)
        if (capacity < 0).any():
            rule = Text("Negative friction exceeds the capacity", "Отрицательное трение превышает несущую способность")
            sheet.violation("drag-exceeds", rule, "7.2.31", capacity < 0)
            capacity = sheet.step("Fd", np.maximum(capacity, 0.0), "kN", CAPACITY, "7.2.31", "max({Fd}; 0)")
        on_hard_ground = False
        if piles.ground.strata:
            on_hard_ground = end_bearing.applies(piles)
            detailing.check_tip(piles, sheet)
            detailing.check_blade(piles, sheet)
            detailing.check_head(piles, sheet, uplift=False)
        weight = own_weight(piles, sheet, _WEIGHT, factor=1.1, buoyant=False)
        allowed = condition.allowed_compression(piles, capacity, basis, on_hard_ground, sheet)
        return Resistance(capacity, allowed, CONDITION, weight, basis.title, on_hard_ground)

    def uplift(self, piles: Batch, sheet: Sheet) -> Resistance:
        _require_scope(piles)
        capacity, basis = calculated.uplift(piles, sheet), condition.TABLES
        capacity = towers.in_small_group(piles, capacity, sheet)
        towers.check_depth(piles, sheet)
        detailing.check_head(piles, sheet, uplift=True)
        if piles.site.structure == "bridge":
            message = Text(
                "That no pile of a bridge is in tension under the permanent loads alone",
                "Отсутствие выдёргивания свай моста от одних постоянных нагрузок",
            )
            sheet.not_made(message, "7.2.7, note 2")
        weight = own_weight(piles, sheet, _WEIGHT, factor=0.9, buoyant=True)
        allowed = condition.allowed_uplift(piles, capacity, basis, sheet)
        return Resistance(capacity, allowed, CONDITION, -weight, basis.title)

    def material(self, piles: Batch, sheet: Sheet) -> Number:
        reason = Text(
            "the rule is for concrete; state `material_limit`", "расчёт дан для бетона; задайте `material_limit`"
        )
        require(not is_steel(piles) and piles.installation != "screw", reason, "7.1.7")
        if piles.spec.bored_technique in _GROUTED:
            _require_side_support(piles)
        if piles.installation in CAST:
            restored(sheet, "the factors on concrete cast in the ground", "коэффициенты условий бетонирования", "7.1.9")
        section = squash_load(piles, concreting_factor(piles.installation), sheet, "7.1.9")
        drag = downdrag(piles, sheet) if piles.ground.strata else np.zeros(len(piles))
        limit = np.maximum(section + drag, 0.0) / condition.importance(piles.site, sheet)
        formula = "max({Nm} + {Fn}; 0)/{γn}" if drag.any() else "{Nm}/{γn}"
        return sheet.step(
            "Pm", limit, "kN", Text("Allowed at the head", "Допускаемая нагрузка на голову"), "7.1.7", formula
        )

    def spacing(self, pile: Batch, end_bearing: bool) -> Spacing:
        return detailing.spacing(pile, end_bearing)

    def overload(self, site: Site, kind: CaseKind, piles_in_row: int) -> float:
        """7.1.11, notes 3 and 4."""
        if site.structure == "bridge":
            ample = kind in ("wind", "braking") and piles_in_row >= 4
            return float(np.interp(piles_in_row, [4, 8], [1.1, 1.2])) if ample else 1.0
        return 1.2 if kind in ("wind", "crane") and not site.tower else 1.0

    def beam(self, pile: Batch, sheet: Sheet) -> Beam:
        return lateral.beam(pile, sheet)

    def lateral(self, pile: Batch, actions: HeadActions, sheet: Sheet) -> Lateral:
        return lateral.respond(pile, self.beam(pile, sheet), actions, sheet)

    def axial_stiffness(self, pile: Batch, sheet: Sheet) -> float:
        return settlement.axial_stiffness(pile, sheet)

    def settlement(self, group: Group, sheet: Sheet) -> Settlement:
        return settlement.settle(group, sheet)

    def group_checks(self, group: Group, sheet: Sheet) -> Sequence[Demand]:
        detailing.check_lengths(group, sheet)
        return towers.lone_pull(group)

    def has_group_checks(self, project: Project) -> bool:
        return project.site.tower is not None or detailing.lengths_may_differ(project)


def _capacity(piles: Batch, sheet: Sheet) -> tuple[Floats, Basis]:
    """Fd by the evidence that governs. Its last step is `Fd`."""
    require(
        not piles.load_tests and piles.sounding is None,
        Text("field tests are not read", "испытания не учитываются"),
        "7.3",
    )
    if is_open_steel_tube(piles):
        message = Text(
            "An open steel tube takes its capacity from static load tests; this figure only sets the test's load",
            "Несущую способность открытой стальной трубы дают статические испытания; расчёт лишь назначает их нагрузку",
        )
        sheet.remark("test-needed", "error", message, "7.2.17")
    if piles.spec.numerical_capacity is None:
        return calculated.compression(piles, sheet), condition.TABLES
    reason = Text(
        "`numerical_capacity` holds for the type's `length`", "`numerical_capacity` задана для длины `length`"
    )
    require(np.abs(piles.length - piles.need("length")) < 0.01, reason, "7.2.15")
    stated = np.full(len(piles), piles.spec.numerical_capacity)
    return sheet.step("Fd", stated, "kN", CAPACITY, "7.2.15"), condition.NUMERICAL


def _require_scope(piles: Batch) -> None:
    spec, method = piles.spec, piles.installation
    reason = Text("tapered piles are not covered", "сваи с наклонными гранями не рассчитываются")
    require(piles.section.tip_width is None, reason, "7.2.6 and appendix В")
    if spec.bored_technique is None:
        return
    fits = method in ("bored_dry", "bored_dry_cased") if spec.bored_technique == "stiff_mix" else method in BORED
    if spec.bored_technique in _GROUTED:
        fits = fits and piles.section.is_round and 0.15 - TOLERANCE <= piles.section.width <= 0.35 + TOLERANCE
    reason = Text(
        "`bored_technique` is for bored piles: dry ones for a stiff mix, and 0.15 to 0.35 m across when grouted",
        "`bored_technique` — для буровых свай: жёсткая смесь — насухо, буроинъекционные — диаметром 0,15–0,35 м",
    )
    require(fits, reason, "6.5")


def _require_side_support(piles: Batch) -> None:
    reason = Text(
        "a grouted pile can buckle in soil with E up to 5 MPa; state `material_limit`",
        "буроинъекционную сваю в грунте с E до 5 МПа считают на продольный изгиб; задайте `material_limit`",
    )
    for stratum, thickness in piles.ground.parts(piles.shaft_top, piles.tip):
        require(
            (thickness <= TOLERANCE) | (stratum.layer.soil == "rock" or stratum.need("modulus") > 5), reason, "7.1.8"
        )


NORM = Sp24()
