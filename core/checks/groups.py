"""What the norms say of a loaded cap as a whole: the forces from moving ground, and their further rules."""

from collections.abc import Sequence

import numpy as np

from rostverk.core.checks.caps import LoadedCap
from rostverk.core.errors import NotCovered
from rostverk.core.norms.base import Demand, Group, Norm
from rostverk.core.strength import refusal_finding
from rostverk.core.text import Text
from rostverk.core.working import Sheet, Working

_GROUND = Text("Forces from the moving ground", "Усилия от деформаций основания")
_RULES = Text("Rules for the group", "Проверки куста")


def group_of(cap: LoadedCap, row: int) -> Group:
    """The cap in the case `cap.cases[row]`."""
    run, case, piles = cap.run, cap.run.cases.checked[cap.cases[row]], cap.piles.tolist()
    batches = [run.batch(pile, case.situation) for pile in piles]
    tips = cap.heads
    if (leans := run.leans[cap.piles]).any():
        tips = tips + leans * np.array([batch.head - batch.tip for batch in batches])
    return Group(
        batches,
        cap.heads,
        tips,
        cap.shares.axial[row],
        cap.shear[row],
        case.kind,
        cap.outline if cap.cap else None,
        (float(cap.origin[0]), float(cap.origin[1])),
        cap.weight,
        all(run.is_end_bearing(pile) for pile in piles),
        len(piles) > 3 and cap.is_strip,
        None if cap.spec.restrained and cap.model != "frame" else cap.shares.moment[row],
    )


def record_for(cap: LoadedCap, demands: Sequence[Demand], row: int, sheet: Sheet) -> None:
    for demand in demands:
        cap.run.record(demand, cap.piles, int(cap.cases[row]), sheet.cite(demand.clause))


def apply_group_rules(cap: LoadedCap) -> None:
    """This adds the ground's forces to the shares, so it comes before the piles are checked."""
    run = cap.run
    for norm in cap.norms:
        for row, index in enumerate(cap.cases.tolist()):
            case = run.cases.checked[index]
            if case.kind == "undermining" and norm is cap.norms[0]:
                _impose(cap, norm, row)
            if case.limit_state == "strength" and _has_rules(cap, norm):
                sheet = Sheet(norm.designation)
                try:
                    record_for(cap, norm.group_checks(group_of(cap, row), sheet), row, sheet)
                except NotCovered as refusal:
                    cap.report(refusal_finding(refusal, sheet, _RULES))
                run.report_sheet(sheet, cap.piles)


def explain_group(cap: LoadedCap, row: int) -> list[Working]:
    workings = []
    for norm in cap.norms:
        sheet = Sheet(norm.designation, recording=True)
        try:
            if cap.run.cases.checked[cap.cases[row]].kind == "undermining":
                norm.imposed_forces(group_of(cap, row), sheet)
            if _has_rules(cap, norm):
                norm.group_checks(group_of(cap, row), sheet)
        except NotCovered:
            continue
        workings += [sheet.working(_RULES, cap.run.cases.checked[cap.cases[row]].name)] if sheet.lines else []
    return workings


def _has_rules(cap: LoadedCap, norm: Norm) -> bool:
    """Piles that have only a stated allowed load have no sizes to apply rules to."""
    return norm.has_group_checks(cap.run.project) and cap.is_sized


def _impose(cap: LoadedCap, norm: Norm, row: int) -> None:
    sheet = Sheet(norm.designation)
    try:
        if forces := norm.imposed_forces(group_of(cap, row), sheet):
            cap.shares.axial[row] += forces[0]
            cap.shear[row] += forces[1]
    except NotCovered as refusal:
        cap.report(refusal_finding(refusal, sheet, _GROUND))
    cap.run.report_sheet(sheet, cap.piles)
