"""СП 24.13330.2021, with its amendment 1."""

from collections.abc import Sequence

import numpy as np

from rostverk.core.arrays import TOLERANCE, Number
from rostverk.core.errors import require
from rostverk.core.lateral.beam import Beam, HeadActions
from rostverk.core.norms.base import Demand, Group, Lateral, Norm, Resistance, Settlement, Spacing
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.bored_tip import concreting_factor
from rostverk.core.norms.concrete import squash_load
from rostverk.core.norms.sp_24_13330_2021 import (
    axial,
    condition,
    detailing,
    lateral,
    settlement,
    towers,
)
from rostverk.core.norms.sp_24_13330_2021.kinds import is_steel, restored
from rostverk.core.norms.sp_24_13330_2021.shaft import downdrag
from rostverk.core.project.loads import CaseKind
from rostverk.core.project.piles import BORED, CAST
from rostverk.core.project.project import Project
from rostverk.core.project.site import Site
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_GROUTED = ("grouted", "electric_discharge")


class Sp24(Norm):
    designation = "СП 24.13330.2021"
    rigid_cap_clause = "7.1.12, formula (7.3)"
    hazards = frozenset({"settling"})
    borrowed_keys = frozenset({"hammer"})

    def compression(self, piles: Batch, sheet: Sheet) -> Resistance:
        _require_scope(piles)
        return axial.compression(piles, sheet)

    def uplift(self, piles: Batch, sheet: Sheet) -> Resistance:
        _require_scope(piles)
        return axial.uplift(piles, sheet)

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
        drag = downdrag(piles, sheet)
        limit = np.maximum(section + drag, 0.0) / condition.importance(piles.site, sheet)
        formula = "max({Nm} + {Fn}; 0)/{γn}" if drag.any() else "{Nm}/{γn}"
        return sheet.step(
            "Pm", limit, "kN", Text("Allowed at the head", "Допускаемая нагрузка на голову"), "7.1.7", formula
        )

    def drag(self, piles: Batch) -> Number:
        return -downdrag(piles, Sheet())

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
