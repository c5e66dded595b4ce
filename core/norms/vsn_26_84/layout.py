"""Where the piles may stand, and the least load that holds them down against frost."""

import numpy as np

from rostverk.core.norms.base import Group, Spacing
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.stated import check_stated
from rostverk.core.norms.vsn_26_84.axial import check_seismic_depth
from rostverk.core.norms.vsn_26_84.scope import check_heave, is_block
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_PITCH = 2.0
"""The least for which table 10 holds, and the only pitch that the norm names."""
# The plan tolerance of 8.7.
_OFF_LINE = 0.05


def spacing(pile: Batch) -> Spacing:
    if pile.spec.pyramid_test_ratio is None and any(test.kind == "static" for test in pile.load_tests):
        return Spacing("table 10", axes_at_tip=_PITCH)
    return Spacing("СНиП II-17-77, 8.9", axes_at_tip=min(3 * pile.section.width, _PITCH))


def check_group(group: Group, sheet: Sheet) -> None:
    own = np.array([(pile.spec.code or pile.project.code) == "vsn-26-84" for pile in group.piles])
    first = group.piles[int(own.argmax())]
    check_stated(group, own, sheet, check_seismic_depth, check_heave)
    if _is_cluster(group):
        rule = Text(
            "The norm sets piles and blocks singly or in one row, and has no rule for a cluster",
            "Норма предусматривает одиночное или однорядное расположение свай и блоков; расчёта кустов в ней нет",
        )
        if "seismic" in first.hazards:
            sheet.violation("single-row", rule, "6.8", own)
        elif first.load_tests and first.spec.pyramid_test_ratio is None:
            sheet.violation("single-row", rule, "table 10", own)
        else:
            sheet.remark("single-row", "warning", rule, "1.9", own)
    if first.site.heaving_soil and group.kind == "basic":
        least = np.array([150.0 if is_block(pile)[0] else 100.0 for pile in group.piles])
        rule = Text(
            "In heaving soil a pile must carry at least 100 kN, and a block 150 kN",
            "В пучинистых грунтах нагрузка на сваю должна быть не менее 100 кН, а на блок — 150 кН",
        )
        sheet.violation("frost-heave", rule, "1.11", own & (group.axial < least))


def _is_cluster(group: Group) -> bool:
    """A strip turns corners, so only other caps are held to a straight line."""
    if group.strip or len(group.heads) < 3:
        return False
    centred = group.heads - group.heads.mean(axis=0)
    across = np.linalg.eigh(centred.T @ centred)[1][:, 0]
    return bool(np.ptp(centred @ across) > 2 * _OFF_LINE)
