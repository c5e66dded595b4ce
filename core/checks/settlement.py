"""Settlement and tilt of each cap, and the difference between neighbouring caps."""

from dataclasses import dataclass, field

import numpy as np

from rostverk.core.arrays import Floats
from rostverk.core.checks.caps import LoadedCap
from rostverk.core.checks.groups import group_of, record_for
from rostverk.core.checks.instances import MOST_LOAD_FACTOR
from rostverk.core.checks.run import Run
from rostverk.core.errors import NotCovered
from rostverk.core.findings import Finding
from rostverk.core.norms.base import Demand, Norm
from rostverk.core.settlement.summation import SETTLEMENT
from rostverk.core.spatial import nearest
from rostverk.core.strength import refusal_finding
from rostverk.core.text import Text
from rostverk.core.working import Sheet, Working

_TILT = Text("Tilt", "Крен")
_DIFFERENCE = Text("Differential settlement", "Относительная разность осадок")
_NOT_ASKED = Finding(
    "not-made",
    "note",
    Text(
        'Settlement: no case has limit_state = "service", and [limits] sets none',
        'Осадка: нет сочетаний с limit_state = "service" и не задан предел в [limits]',
    ),
)
_NO_LIMIT = Text(
    "Settlement against a limit: state `settlement` under [limits]", "Предел осадки: задайте его в [limits]"
)
_NO_TILT = Text("Tilt: this method of settlement gives none", "Крен: принятый метод расчёта осадки его не даёт")
_BY_STRENGTH = Text(
    "With no service case, settlement is found for the strength cases",
    "Нормативных сочетаний нет: осадка найдена от расчётных",
)
_TOO_LIGHT = Text(
    "The service cases are too light to stand for the strength cases, so those are settled too",
    "Нормативные сочетания слишком малы по сравнению с расчётными: осадка найдена и от расчётных",
)
_WITHIN_A_CAP = Finding(
    "not-made",
    "warning",
    Text(
        "Differential settlement is compared between caps, not within one",
        "Разность осадок проверяется между ростверками, но не в пределах одного",
    ),
)
_NEIGHBOURS = 8


@dataclass
class Settlements:
    piles: Floats
    """The greatest of each pile; NaN where there is none."""
    tilts: dict[LoadedCap, float] = field(default_factory=dict)
    worst: dict[LoadedCap, tuple[Norm, int]] = field(default_factory=dict)
    by_case: dict[int, dict[LoadedCap, float]] = field(default_factory=dict)


def check_settlement(run: Run, caps: list[LoadedCap]) -> Settlements:
    found, limits = Settlements(np.full(len(run.plan.piles), np.nan)), run.project.limits
    limited = bool(limits.settlement or limits.tilt or limits.differential_settlement or limits.base_pressure)
    for cap in caps:
        service = np.flatnonzero((~run.is_strength & cap.is_loaded)[cap.cases]).tolist()
        if not service and not limited:
            run.report(_NOT_ASKED)
            continue
        strength = _strength_rows(cap, service) if limited else []
        for norm in cap.norms:
            sheet = Sheet(norm.designation)
            if strength:
                sheet.assume(_TOO_LIGHT if service else _BY_STRENGTH)
            try:
                for row in service + strength:
                    _settle(cap, norm, row, sheet, found)
            except NotCovered as refusal:
                # With no service case, a limit may be there only to read a load test by.
                asked = limited and (service or not run.project.load_tests)
                gap = refusal_finding(refusal, sheet, SETTLEMENT, "not-made")
                cap.report(gap if asked else Finding(gap.code, "warning", gap.message, gap.clause))
            run.report_sheet(sheet, cap.piles)
    if limits.differential_settlement:
        for case, means in found.by_case.items():
            _compare_neighbours(run, case, means, limits.differential_settlement)
        greatest = {cap: max(means.get(cap, 0.0) for means in found.by_case.values()) for cap in found.worst}
        if all(len(means) < len(greatest) or run.is_strength[case] for case, means in found.by_case.items()):
            _compare_neighbours(run, -1, greatest, limits.differential_settlement)
        if len(greatest) == 1 or any(cap.model in ("tributary", "elastic") for cap in greatest):
            run.report(_WITHIN_A_CAP)
    return found


def _strength_rows(cap: LoadedCap, service: list[int]) -> list[int]:
    """The strength cases to settle: with no service case all that matter, and else those far heavier than any."""
    run, limits, force = cap.run, cap.run.project.limits, cap.resultant[:, 0]
    heaviest_first = np.argsort(-force, kind="stable")
    rows = heaviest_first[((run.is_strength & cap.is_loaded)[cap.cases] & (force > 0))[heaviest_first]].tolist()
    if service:
        least = MOST_LOAD_FACTOR * force[service].max()
        rows = [row for row in rows if force[row] > least and run.cases.checked[cap.cases[row]].situation == "basic"]
    elif not rows:
        return [int(heaviest_first[0])]
    if limits.tilt or limits.base_pressure or limits.differential_settlement:
        return list(rows)
    # A case that loads no pile more than another case does cannot settle more.
    kept: list[int] = []
    for row in rows:
        if not (cap.shares.axial[kept] >= cap.shares.axial[row]).all(axis=1).any():
            kept.append(row)
    return kept


def explain_settlement(cap: LoadedCap, norm: Norm, row: int) -> Working:
    sheet, name = Sheet(norm.designation, recording=True), cap.run.cases.checked[cap.cases[row]].name
    norm.settlement(group_of(cap, row), sheet)
    return sheet.working(SETTLEMENT, name)


def _is_eccentric(cap: LoadedCap, row: int) -> bool:
    """By more than a hundredth of its half-size."""
    force, *moment = cap.resultant[row, :3].tolist()
    return bool(np.hypot(*moment) > 0.01 * abs(force) * np.abs(cap.heads).max())


def _settle(cap: LoadedCap, norm: Norm, row: int, sheet: Sheet, found: Settlements) -> None:
    limits, group = cap.run.project.limits, group_of(cap, row)
    answer = norm.settlement(group, sheet)
    values = np.broadcast_to(answer.piles, len(cap.piles))
    demands = list(answer.checks)
    if limits.settlement:
        demands.append(Demand("settlement", SETTLEMENT, "", values, limits.settlement, "m"))
    elif not any(demand.is_movement for demand in demands):
        sheet.not_made(_NO_LIMIT)
    if answer.tilt is not None:
        found.tilts[cap] = max(found.tilts.get(cap, 0.0), answer.tilt)
        demands += [Demand("tilt", _TILT, "", answer.tilt, limits.tilt, "")] if limits.tilt else []
    elif limits.tilt:
        tilts = len(cap.piles) > 1 and not group.end_bearing and _is_eccentric(cap, row)
        sheet.remark("not-made", "error" if tilts else "warning", _NO_TILT)
    record_for(cap, demands, row, sheet)
    if not values.max() <= found.piles[cap.piles].max():
        found.worst[cap] = norm, row
    found.piles[cap.piles] = np.fmax(found.piles[cap.piles], values)
    means = found.by_case.setdefault(int(cap.cases[row]), {})
    means[cap] = max(means.get(cap, -np.inf), float(values.mean()))


def _compare_neighbours(run: Run, case: int, means: dict[LoadedCap, float], limit: float) -> None:
    """A case of −1 stands for each cap's own heaviest case."""
    if len(means) < 2:
        return
    caps, settlement = list(means), np.array(list(means.values()))
    centres = np.array([cap.origin for cap in caps])
    distance, near = nearest(centres, centres, _NEIGHBOURS + 1)
    slopes = np.abs(settlement[near] - settlement[:, None]) / np.maximum(distance, 0.1)
    worst = slopes.max(axis=1)
    np.maximum.at(worst, near, slopes)
    for cap, slope in zip(caps, worst.tolist(), strict=True):
        own = case if case >= 0 else int(cap.cases[cap.resultant[:, 0].argmax()])
        run.record(Demand("differential-settlement", _DIFFERENCE, "", slope, limit, ""), cap.piles, own)
