"""МСН 171-68: open reinforced concrete tubes of 0.8 to 1.6 m."""

from rostverk.core.arrays import TOLERANCE
from rostverk.core.errors import NotCovered
from rostverk.core.lateral.beam import Beam, HeadActions
from rostverk.core.norms.base import Lateral, Norm, Resistance, Spacing
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import ALLOWED
from rostverk.core.norms.msn_171_68 import horizontal, subgrade, vertical
from rostverk.core.norms.msn_171_68.scope import NARROWEST, check_entry, require_no_field_tests, require_scope
from rostverk.core.norms.soil_tables import check_soil_below
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_WIDEST = 1.6
_WIDEST_IN_BENDING = 3.0
# The norm is about a lone pile and has no layout rules.
_SPACING = "СНиП II-17-77, 8.9"
_SOIL_BELOW = "СНиП II-17-77, 8.13, note"


class Msn(Norm):
    designation = "МСН 171-68"

    def compression(self, piles: Batch, sheet: Sheet) -> Resistance:
        require_scope(piles, _WIDEST, sheet, "section 1")
        require_no_field_tests(piles)
        capacity = vertical.capacity(piles, sheet)
        factor = sheet.step("k", vertical.HOMOGENEITY, "", vertical.HOMOGENEITY_TITLE, "1.1")
        allowed = sheet.step("P", factor * capacity, "kN", ALLOWED, vertical.FORMULA, "{k}·{Ф}")
        check_entry(piles, sheet)
        check_soil_below(piles, sheet, _SOIL_BELOW)
        message = Text(
            "The capacity must be confirmed by static tests of 2 % of the piles, and of at least two",
            "Несущая способность должна быть проверена статическими испытаниями 2 % свай, но не менее двух",
        )
        sheet.remark("test-required", "note", message, "1.4")
        return Resistance(capacity, allowed, vertical.FORMULA, vertical.weight(piles, sheet))

    def uplift(self, piles: Batch, sheet: Sheet) -> Resistance:
        reason = Text(
            "this norm has no rule for uplift; state `allowed_uplift`",
            "в норме нет расчёта на выдёргивание; задайте `allowed_uplift`",
        )
        raise NotCovered(reason, "1.1")

    def spacing(self, pile: Batch, end_bearing: bool) -> Spacing:
        width = pile.section.width
        if width > NARROWEST + TOLERANCE:
            return Spacing(_SPACING, clear_shafts=1.0)
        return Spacing(_SPACING, axes_at_tip=3 * width)

    def beam(self, pile: Batch, sheet: Sheet) -> Beam:
        return subgrade.beam(_held(pile, sheet), sheet)

    def lateral(self, pile: Batch, actions: HeadActions, sheet: Sheet) -> Lateral:
        held = _held(pile, sheet)
        return horizontal.respond(pile, held, subgrade.beam(held, sheet), actions, sheet)


def _held(pile: Batch, sheet: Sheet) -> Batch:
    require_scope(pile, _WIDEST_IN_BENDING, sheet, "section 2")
    # A stated `allowed` is the engineer's reading of the tests, but only of those in compression.
    if pile.spec.allowed is None or any(test.kind != "static" for test in pile.load_tests):
        require_no_field_tests(pile)
    return subgrade.supported(pile, sheet)


NORM = Msn()
