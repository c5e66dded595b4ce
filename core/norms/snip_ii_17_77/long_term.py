"""Settlement from the creep in a static test (appendix 8), beside that of section 7."""

from dataclasses import replace

import numpy as np

from rostverk.core.arrays import Floats
from rostverk.core.errors import NotCovered
from rostverk.core.evidence.creep import final_settlement
from rostverk.core.evidence.trials import trials
from rostverk.core.norms.base import Group, Settlement
from rostverk.core.norms.snip_ii_17_77 import settlement
from rostverk.core.norms.snip_ii_17_77.kinds import is_logged
from rostverk.core.working import Sheet


def settle(group: Group, sheet: Sheet) -> Settlement:
    """The greater of the two. The appendix is for piles that work alone, so a group always needs section 7."""
    tested = _by_tests(group, sheet)
    if tested is None:
        return settlement.settle(group, sheet)
    try:
        answer = settlement.settle(group, sheet)
    except NotCovered:
        if len(group.piles) > 1 or is_logged(group.piles[0]):
            raise
        return Settlement(tested)
    return replace(answer, piles=np.maximum(answer.piles, tested))


def _by_tests(group: Group, sheet: Sheet) -> Floats | None:
    if not any(test.creep for test in group.piles[0].project.load_tests):
        return None
    found = np.zeros(len(group.piles))
    for pile, own in group.kinds():
        load, table = float(group.axial[own].max()), sheet.table(__package__, "creep-duration")
        tests = [test for trial in trials(pile, "static") if trial.speaks_for(pile, sheet)[0] for test in trial.tests]
        amounts = [
            final_settlement(test, load, table, sheet, "guide, appendix 8") for test in tests if test.creep and load > 0
        ]
        found[own] = max(amounts, default=0.0)
    return found if found.any() else None
