"""СНиП II-17-77 with its guide of 1980: the norm's answers, and the rules that hold whatever the evidence."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import NotCovered, require
from rostverk.core.lateral.beam import Beam, HeadActions
from rostverk.core.norms.base import Demand, Group, Lateral, Norm, Resistance, Settlement, Spacing
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.bored_tip import concreting_factor
from rostverk.core.norms.concrete import squash_load
from rostverk.core.norms.friction import own_weight
from rostverk.core.norms.snip_ii_17_77 import (
    additions,
    collapsible,
    condition,
    cushion,
    drag,
    evidence,
    farm,
    ground_movement,
    hammering,
    horizontal,
    lateral,
    long_term,
    seismic,
    settlement,
    swelling,
    towers,
    undermining,
)
from rostverk.core.norms.snip_ii_17_77.kinds import is_logged, is_shell
from rostverk.core.norms.soil_tables import check_entry, check_soil_below
from rostverk.core.project.loads import CaseKind
from rostverk.core.project.piles import DRIVEN
from rostverk.core.project.project import Project
from rostverk.core.project.site import Site
from rostverk.core.text import Text
from rostverk.core.working import Sheet


class Snip(Norm):
    designation = "СНиП II-17-77"
    hazards = frozenset({"seismic", "undermined", "collapsible", "swelling", "consolidating", "settling"})
    borrowed_keys = frozenset({"alternating_load", "core_height", "tip_breadth", "seismic_test_factor"})

    def compression(self, piles: Batch, sheet: Sheet) -> Resistance:
        if piles.spec.cushion_thickness:
            cushion.require_suitable(piles)
        answer = evidence.compression(piles, sheet)
        _check_founding(piles, answer.end_bearing, sheet)
        if piles.spec.hammer is None or piles.situation != "basic":
            return answer
        return replace(answer, required_set=hammering.required_set(piles, _to_prove(piles, answer), sheet))

    def uplift(self, piles: Batch, sheet: Sheet) -> Resistance:
        reason = Text("a cushion cannot pull on a pile", "подушка не передаёт выдёргивания")
        require(not piles.spec.cushion_thickness, reason, cushion.CLAUSE)
        towers.check_depth(piles, sheet)
        towers.check_pilot(piles, sheet)
        if seismic.is_shaken(piles) and piles.spec.seismic_test_factor is None:
            message = Text(
                "Seismic uplift is calculated by 12.3 and 12.4; the guide asks for tests under simulated shaking",
                "Выдёргивание при сейсмике рассчитано по пп. 12.3 и 12.4; Руководство требует испытаний",
            )
            sheet.remark("assumption", "warning", message, "guide to 12.1")
        return evidence.uplift(piles, sheet)

    def material(self, piles: Batch, sheet: Sheet) -> Number:
        section = squash_load(piles, concreting_factor(piles.installation), sheet, "5.3")
        if not np.any(hanging := self.drag(piles)):
            return section
        sheet.step("Pотр", hanging, "kN", drag.TITLE, "5.14")
        title = Text("Allowed at the head", "Допускаемая нагрузка на голову")
        return sheet.step("Pm", np.maximum(section - hanging, 0.0), "kN", title, "5.14", "max({Nm} - {Pотр}; 0)")

    def drag(self, piles: Batch) -> Number:
        return drag.on_section(piles) if is_logged(piles) else 0.0

    def check_siting(self, piles: Batch, sheet: Sheet) -> None:
        wetted = collapsible.wetted(piles, Sheet())
        if wetted.bearing.layer.soil not in ("rock", "gravel"):
            check_soil_below(wetted, sheet, "8.13, note")
        seismic.check_founding(wetted, sheet)

    def spacing(self, pile: Batch, end_bearing: bool) -> Spacing:
        spec, section = pile.spec, pile.section
        if spec.bell_diameter:
            return Spacing("8.9", clear_bases=0.5 if _in_dry_stiff_clay(pile) else 1.0)
        wide = spec.installation not in (None, *DRIVEN) and section.width > 0.8 + TOLERANCE
        if is_shell(pile) or (wide and section.tip_width is None):
            return Spacing("8.9", clear_shafts=1.0)
        width = spec.club_width or (section.width + (section.tip_width or section.width)) / 2
        return Spacing("8.9", axes_at_tip=max((1.5 if end_bearing else 3.0) * width, spec.blade_diameter or 0.0))

    def overload(self, site: Site, kind: CaseKind, piles_in_row: int) -> float:
        """4.3, note 2."""
        if site.structure == "bridge":
            ample = kind in ("wind", "braking") and piles_in_row >= 4
            return float(np.interp(piles_in_row, [4, 8], [1.1, 1.2])) if ample else 1.0
        # On a quay the cranes count as permanent load.
        kinds = ("wind",) if site.structure == "hydraulic" else ("wind", "crane")
        return 1.2 if kind in kinds and not site.tower else 1.0

    def beam(self, pile: Batch, sheet: Sheet) -> Beam:
        return lateral.beam(horizontal.in_design_state(pile, sheet), sheet)

    def lateral(self, pile: Batch, actions: HeadActions, sheet: Sheet) -> Lateral:
        return horizontal.respond(pile, actions, sheet)

    def axial_stiffness(self, pile: Batch, sheet: Sheet) -> float:
        return settlement.axial_stiffness(pile, sheet)

    def settlement(self, group: Group, sheet: Sheet) -> Settlement:
        return cushion.with_cushion(group, long_term.settle(group, sheet), sheet)

    def imposed_forces(self, group: Group, sheet: Sheet) -> tuple[Floats, Floats]:
        return ground_movement.forces(group, sheet)

    def group_checks(self, group: Group, sheet: Sheet) -> Sequence[Demand]:
        additions.require_close_group(group)
        rules = (swelling.checks, ground_movement.checks, cushion.checks, farm.checks)
        return [*towers.lone_pull(group), *(demand for rule in rules for demand in rule(group, sheet))]

    def has_group_checks(self, project: Project) -> bool:
        site = project.site
        return (
            bool(site.tower or site.undermined or site.farm_building)
            or any(layer.swelling for borehole in project.boreholes for layer in borehole.layers)
            or any(spec.group_effect or spec.cushion_thickness for spec in project.pile_types.values())
        )


def _to_prove(piles: Batch, answer: Resistance) -> Number:
    """The limit resistance that a dynamic test must show for this allowed load."""
    weight = own_weight(piles, Sheet(), "", factor=1.1, buoyant=False) if towers.applies(piles) else 0.0
    return answer.allowed * condition.reliability(piles, condition.DYNAMIC) + evidence.friction_lost(piles) + weight


def _check_founding(logged: Batch, end_bearing: bool, sheet: Sheet) -> None:
    undermining.check_founding(logged, end_bearing, sheet)
    if not is_logged(logged):
        if (logged.site.seismicity or 0) >= 7:
            sheet.not_made(
                Text(
                    "The soil under the tip and the depth, with no borehole",
                    "Грунт под остриём и заглубление: нет скважин",
                ),
                "12.10 and 12.11",
            )
        return
    piles = collapsible.wetted(logged, Sheet())
    check_soil_below(piles, sheet, "8.13, note", end_bearing)
    _check_entry(piles, sheet)
    collapsible.check_depth(logged, sheet)
    seismic.check_founding(piles, sheet)


def _check_entry(piles: Batch, sheet: Sheet) -> None:
    layer = piles.bearing.layer
    if layer.soil == "rock" or piles.spec.installation not in (*DRIVEN, "cast_driven", "cast_vibrostamped"):
        return
    firm = layer.soil in ("gravel", "sand_gravelly", "sand_coarse", "sand_medium")
    hard = layer.is_clayey and layer.liquidity_index is not None and layer.liquidity_index <= 0.1 + TOLERANCE
    check_entry(piles, 0.5 if firm or hard else 1.0, sheet, "8.13")


def _in_dry_stiff_clay(pile: Batch) -> bool:
    try:
        layer = pile.bearing.layer
    except NotCovered:
        return False
    stiff = layer.is_clayey and layer.liquidity_index is not None and layer.liquidity_index <= 0.25
    return stiff and not pile.ground.submerged(pile.head, pile.tip).any()


NORM = Snip()
