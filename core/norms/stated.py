"""Rules for piles with a stated `allowed`, which skips the calculation that checks them but does not waive them."""

from collections.abc import Callable

from rostverk.core.arrays import Mask
from rostverk.core.norms.base import Group
from rostverk.core.norms.batch import Batch
from rostverk.core.working import Sheet


def check_stated(group: Group, own: Mask, sheet: Sheet, *rules: Callable[[Batch, Sheet], None]) -> None:
    """`own` marks the piles that are under the norm whose rules these are."""
    for pile, same in group.kinds():
        if pile.spec.allowed is not None and (own & same).any():
            alone = Sheet(sheet.source)
            for rule in rules:
                rule(pile, alone)
            for finding in alone.remarks:
                sheet.add(finding, own & same)
