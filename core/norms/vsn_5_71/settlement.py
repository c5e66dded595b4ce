"""S in formula (2): the equivalent block of section 7 of СНиП II-Б.5-67*, as the successor of that norm has it."""

from dataclasses import replace

from rostverk.core.errors import NotCovered
from rostverk.core.norms.base import Group, Settlement
from rostverk.core.norms.snip_ii_17_77.settlement_block import settle_block
from rostverk.core.norms.vsn_5_71.scope import require_scope
from rostverk.core.text import Text
from rostverk.core.working import Sheet, Step


def settle(group: Group, sheet: Sheet) -> Settlement:
    for pile in dict.fromkeys(group.piles):
        try:
            require_scope(pile)
        except NotCovered as refusal:
            raise NotCovered(refusal.reason, refusal.clause) from None
    message = Text(
        "Settlement is that of the equivalent block of СНиП II-17-77, in place of section 7 of СНиП II-Б.5-67*",
        "Осадка найдена для условного фундамента по СНиП II-17-77 взамен раздела 7 СНиП II-Б.5-67*",
    )
    sheet.assume(message, "appendix 1, formula (2)")
    # The block's clauses are another norm's, so they are cited on a sheet of their own.
    block = Sheet("СНиП II-17-77", sheet.recording)
    try:
        answer = settle_block(group, block)
    except NotCovered as refusal:
        raise NotCovered(refusal.reason, block.cite(refusal.clause)) from None
    sheet.remarks.update(block.remarks)
    sheet.lines += [replace(s, clause=block.cite(s.clause)) if isinstance(s, Step) else s for s in block.lines]
    return replace(answer, checks=[replace(check, clause=block.cite(check.clause)) for check in answer.checks])
