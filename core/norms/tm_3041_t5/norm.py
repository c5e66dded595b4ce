"""3041тм-т5: which rule answers each question."""

from collections.abc import Sequence

from rostverk.core.lateral.beam import HeadActions
from rostverk.core.norms.base import Demand, Group, Lateral, Norm, Resistance, Settlement, Spacing
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.tm_3041_t5 import axial, horizontal, loess, pull, settlement
from rostverk.core.norms.tm_3041_t5 import group as groups
from rostverk.core.project.loads import CaseKind
from rostverk.core.project.site import Site
from rostverk.core.working import Sheet


class Tm3041(Norm):
    designation = "3041тм-т5"
    hazards = frozenset({"collapsible"})

    def compression(self, piles: Batch, sheet: Sheet) -> Resistance:
        return axial.compression(piles, sheet)

    def uplift(self, piles: Batch, sheet: Sheet) -> Resistance:
        return pull.in_group(piles, axial.uplift(piles, sheet), sheet)

    def spacing(self, pile: Batch, end_bearing: bool) -> Spacing:
        if loess.applies(pile):
            return Spacing("table 8, row 2", axes_at_tip=6 * pile.section.width)
        return Spacing("22", axes_at_tip=3 * pile.section.width)

    def overload(self, site: Site, kind: CaseKind, piles_in_row: int) -> float:
        return groups.overload(kind, piles_in_row)

    def lateral(self, pile: Batch, actions: HeadActions, sheet: Sheet) -> Lateral:
        return horizontal.respond(pile, actions, sheet)

    def settlement(self, group: Group, sheet: Sheet) -> Settlement:
        return settlement.settle(group, sheet)

    def group_checks(self, group: Group, sheet: Sheet) -> Sequence[Demand]:
        return groups.checks(group, sheet)


NORM = Tm3041()
