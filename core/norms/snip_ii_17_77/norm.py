"""СНиП II-17-77 with its guide of 1980: which formula serves a pile, and the condition of 4.3."""

import numpy as np

from rostverk.core.arrays import TOLERANCE, Number
from rostverk.core.errors import NotCovered, require
from rostverk.core.lateral.beam import Beam, HeadActions
from rostverk.core.norms.base import Group, Lateral, Norm, Resistance, Settlement, Spacing
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.concrete import squash_load
from rostverk.core.norms.friction import ALLOWED, RELIABILITY, UPLIFT_CAPACITY, WORKING_FACTOR, own_weight
from rostverk.core.norms.snip_ii_17_77 import cast, driven, end_bearing, lateral, settlement
from rostverk.core.norms.soil_tables import check_entry, check_soil_below
from rostverk.core.project.loads import CaseKind
from rostverk.core.project.piles import CAST, DRIVEN
from rostverk.core.project.site import Site
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_CONDITION = "4.3, formula 1(1)"
_CONCRETING = {"bored_dry": 1.0, "bored_wet_cased": 0.8, "bored_wet": 0.7}
_CASED_DRY = 0.9


class Snip(Norm):
    designation = "СНиП II-17-77"

    def compression(self, piles: Batch, sheet: Sheet) -> Resistance:
        _require_scope(piles)
        on_hard_ground = end_bearing.applies(piles)
        if on_hard_ground:
            capacity = end_bearing.capacity(piles, sheet)
        else:
            capacity = (driven if _is_driven(piles) else cast).capacity(piles, sheet)
            check_soil_below(piles, sheet, "8.13, note")
        _check_entry(piles, sheet)
        heavy = cast.is_shell(piles) or piles.installation == "pillar"
        weight = own_weight(piles, sheet, "4.3, note 1", factor=1.1, buoyant=False) if heavy else 0.0
        allowed = _allowed(piles, capacity, "Ф", sheet)
        return Resistance(capacity, allowed, _CONDITION, weight, end_bearing=on_hard_ground)

    def uplift(self, piles: Batch, sheet: Sheet) -> Resistance:
        _require_scope(piles)
        shaft = (driven.driven_shaft if _is_driven(piles) else cast.cast_shaft)(piles, sheet, uplift=True)
        if piles.spec.bell_diameter:
            sheet.assume(Text("The bell is not counted on in uplift", "Уширение при выдёргивании не учтено"), "5.12")
        factor = sheet.step("m", np.where(piles.embedded < 4 - TOLERANCE, 0.6, 0.8), "", WORKING_FACTOR, "5.8")
        capacity = sheet.step("Фв", factor * shaft, "kN", UPLIFT_CAPACITY, "5.8, 5.12", "{m}·{Фf}")
        weight = own_weight(piles, sheet, "4.3, note 1", factor=0.9, buoyant=True)
        return Resistance(capacity, _allowed(piles, capacity, "Фв", sheet), _CONDITION, -weight)

    def material(self, piles: Batch, sheet: Sheet) -> Number:
        method = piles.installation
        return squash_load(piles, 0.85 * _CONCRETING.get(method, _CASED_DRY) if method in CAST else 1.0, sheet, "5.3")

    def spacing(self, pile: Batch, end_bearing: bool) -> Spacing:
        spec, width = pile.spec, pile.section.width
        if spec.bell_diameter:
            return Spacing("8.9", clear_bases=0.5 if _in_dry_stiff_clay(pile) else 1.0)
        if cast.is_shell(pile) or (spec.installation not in (None, *DRIVEN) and width > 0.8 + TOLERANCE):
            return Spacing("8.9", clear_shafts=1.0)
        return Spacing("8.9", axes_at_tip=(1.5 if end_bearing else 3.0) * width)

    def overload(self, site: Site, kind: CaseKind, piles_in_row: int) -> float:
        """4.3, note 2."""
        if site.structure == "bridge":
            ample = kind in ("wind", "braking") and piles_in_row >= 4
            return float(np.interp(piles_in_row, [4, 8], [1.1, 1.2])) if ample else 1.0
        # On a quay the cranes count as permanent load.
        kinds = ("wind",) if site.structure == "hydraulic" else ("wind", "crane")
        return 1.2 if kind in kinds and not site.tower else 1.0

    def beam(self, pile: Batch, sheet: Sheet) -> Beam:
        return lateral.beam(pile, sheet)

    def lateral(self, pile: Batch, actions: HeadActions, sheet: Sheet) -> Lateral:
        return lateral.respond(pile, self.beam(pile, sheet), actions, sheet)

    def axial_stiffness(self, pile: Batch, sheet: Sheet) -> float:
        return settlement.axial_stiffness(pile, sheet)

    def settlement(self, group: Group, sheet: Sheet) -> Settlement:
        return settlement.settle(group, sheet)


def _is_driven(piles: Batch) -> bool:
    return piles.installation in DRIVEN and not cast.is_shell(piles)


def _require_scope(piles: Batch) -> None:
    section = piles.section
    if section.shape == "pyramid" or piles.installation == "screw" or piles.site.tower:
        raise NotCovered(Text("this kind of pile is not covered", "такой вид свай не рассчитывается"), "5.7, 5.13, 13")
    if _is_driven(piles):
        reason = Text("a solid driven pile is covered up to 0.8 m", "сплошные забивные сваи — не более 0,8 м")
        require(section.width <= 0.8 + TOLERANCE, reason, "5.5")


def _allowed(piles: Batch, capacity: Number, symbol: str, sheet: Sheet) -> Number:
    factor: Number = 1.4
    if piles.site.structure == "bridge":
        count = piles.count or 1
        by_count = 1.75 if count <= 5 else 1.65 if count <= 10 else 1.6 if count <= 20 else 1.4
        factor = np.where(piles.free_length > TOLERANCE, by_count, 1.4)
    sheet.step("kн", factor, "", RELIABILITY, "4.3")
    return sheet.step("P", capacity / factor, "kN", ALLOWED, _CONDITION, f"{{{symbol}}}/{{kн}}")


def _check_entry(piles: Batch, sheet: Sheet) -> None:
    layer = piles.bearing.layer
    if layer.soil == "rock" or piles.installation not in (*DRIVEN, "cast_driven", "cast_vibrostamped"):
        return
    firm = layer.soil in ("gravel", "sand_gravelly", "sand_coarse", "sand_medium")
    hard = layer.is_clayey and piles.bearing.need("liquidity_index") <= 0.1 + TOLERANCE
    check_entry(piles, 0.5 if firm or hard else 1.0, sheet, "8.13")


def _in_dry_stiff_clay(pile: Batch) -> bool:
    try:
        layer = pile.bearing.layer
    except NotCovered:
        return False
    stiff = layer.is_clayey and layer.liquidity_index is not None and layer.liquidity_index <= 0.25
    return stiff and not pile.ground.submerged(pile.head, pile.tip).any()


NORM = Snip()
