"""Turning a finished run into `Results`."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache

import numpy as np

from rostverk.core.arrays import Floats
from rostverk.core.by_case import AxialForces, HeadResponses
from rostverk.core.checks.caps import STATED, LoadedCap
from rostverk.core.checks.horizontal import Responses
from rostverk.core.checks.run import Run
from rostverk.core.checks.settlement import Settlements
from rostverk.core.findings import Finding, Status
from rostverk.core.results import CapForce, CapResult, Check, PileResult, Results, is_over, worst_status
from rostverk.core.text import Text
from rostverk.core.variant import code_of
from rostverk.core.working import Working

MODEL_NAMES = {
    "rigid": Text("a rigid cap", "жёсткий ростверк"),
    "frame": Text("a rigid cap with six degrees of freedom", "жёсткий ростверк с шестью степенями свободы"),
    "tributary": Text("tributary lengths or areas", "грузовые участки"),
    "elastic": Text("a flexible cap on springs", "гибкий ростверк на упругих опорах"),
}
_SEVERITIES = ("error", "warning", "note")
_STATUSES = ("pass", "unchecked", "fail")
_NOT_LOADED, _NOT_PUSHED = AxialForces({}, np.zeros((0, 1)), 0), HeadResponses({}, np.zeros((1, 0, 5)), 0)


def results_of(
    run: Run,
    forces: dict[LoadedCap, tuple[CapForce, ...]],
    responses: Responses,
    settled: Settlements,
    explain: Callable[[int], list[Working]],
) -> Results:
    for cap in forces:
        if cap.cap and cap.reason is not STATED and len(cap.piles) > 1:
            (name_en, name_ru), (why_en, why_ru) = MODEL_NAMES[cap.model], cap.reason
            message = Text(f"Loads are shared as by {name_en}: {why_en}", f"Расчётная схема — {name_ru}: {why_ru}")
            run.report(Finding("model", "note", message), cap=cap.cap.mark)
    places = {pile.id: place for place, pile in enumerate(run.plan.piles)}
    gathered = [(finding, [places[pile] for pile in finding.piles]) for finding in run.plan.findings] + run.gathered()
    gathered.sort(key=lambda row: _rank(row[0]))
    own: list[list[Finding]] = [[] for _ in run.plan.piles]
    for finding, members in gathered:
        for pile in members:
            own[pile].append(finding)
    piles = tuple(_pile_results(run, forces, responses, settled, own))
    loaded = {cap.cap.mark: cap for cap in forces if cap.cap}
    caps = []
    for cap_drawn, members in zip(run.plan.caps, run.plan.piles_by_cap().values(), strict=True):
        its, found = tuple(piles[index] for index in members), loaded.get(cap_drawn.mark)
        status = worst_status([pile.status for pile in its])
        if found is None:
            caps.append(CapResult(cap_drawn, its, None, None, (), None, status))
        else:
            caps.append(
                CapResult(cap_drawn, its, found.model, found.reason, forces[found], settled.tilts.get(found), status)
            )
    findings = tuple(finding for finding, _ in gathered)
    return Results(run.plan, run.project, run.cases.checked, piles, tuple(caps), findings, run.by_case, explain)


def _rank(finding: Finding) -> tuple[int, bool]:
    return _SEVERITIES.index(finding.severity), not finding.fails


def _pile_results(
    run: Run, caps: Iterable[LoadedCap], responses: Responses, settled: Settlements, findings: list[list[Finding]]
) -> Iterable[PileResult]:
    count = len(run.plan.piles)
    loads, lateral = [_NOT_LOADED] * count, [_NOT_PUSHED] * count
    rows_of = cache(lambda *cases: {run.cases.checked[case].name: row for row, case in enumerate(cases)})
    envelope = np.full((count, 3), np.nan)
    for cap in caps:
        rows, axial, pushed = rows_of(*cap.cases.tolist()), cap.shares.axial, responses.get(cap)
        for place, pile in enumerate(cap.piles.tolist()):
            loads[pile] = AxialForces(rows, axial, place)
            if pushed is not None:
                lateral[pile] = HeadResponses(rows, pushed, place)
        if len(strength := axial[run.is_strength[cap.cases]]):
            envelope[cap.piles, 0], envelope[cap.piles, 1] = strength.max(axis=0), strength.min(axis=0)
    envelope[:, 2] = settled.piles
    described = [_described(run, index) for index in range(len(run.variants))]
    piles = zip(run.plan.piles, run.variant_of.tolist(), _or_none(envelope), strict=True)
    for place, (drawn, variant, (most, least, settlement)) in enumerate(piles):
        checks = run.checks(place)
        name, code, borehole, capacity, allowed, uplift, special, evidence, required_set = described[variant]
        status, own = _status(checks, findings[place]), tuple(findings[place])
        yield PileResult(
            drawn, name, code, borehole, capacity, allowed, uplift, special, evidence, required_set,
            loads[place], most, least, lateral[place], settlement, checks, status, own,
        )  # fmt: skip


def _or_none(values: Floats) -> list[list[float | None]]:
    rows: list[list[float | None]] = np.where(np.isnan(values), np.array(None), values).tolist()
    return rows


def _described(
    run: Run, index: int
) -> tuple[str, str, str | None, float | None, float | None, float | None, float | None, Text | None, float | None]:
    variant, strength = run.variants[index], run.strengths["basic"][index]
    soil = strength.compression
    special = [each[index].allowed for situation, each in run.strengths.items() if situation != "basic"]
    return (
        variant.type_name,
        code_of(run.project, variant.type_name),
        variant.ground.name if variant.ground else None,
        soil.capacity if soil else None,
        strength.allowed,
        strength.uplift.allowed if strength.uplift else None,
        min((value for value in special if value is not None), default=None),
        soil.evidence if soil else None,
        soil.required_set if soil else None,
    )


def _status(checks: tuple[Check, ...], findings: list[Finding]) -> Status:
    """Both come worst first. A pile passes only if its axial force has been held against the soil."""
    if (checks and is_over(checks[0].utilisation)) or (findings and findings[0].fails):
        return "fail"
    if findings and findings[0].severity == "error":
        return "unchecked"
    return "pass" if any(check.code in ("compression", "uplift") for check in checks) else "unchecked"


def merge_worst(runs: list[Results]) -> Results:
    """Of the same plan checked on each borehole, every pile's worst result."""
    if len(runs) == 1:
        return runs[0]

    def badness(pile: PileResult) -> tuple[int, float, float]:
        return _STATUSES.index(pile.status), pile.utilisation or 0.0, -(pile.allowed or -math.inf)

    first = runs[0]
    chosen = [max(runs, key=lambda each: badness(each.piles[place])) for place in range(len(first.piles))]
    piles = tuple(each.piles[place] for place, each in enumerate(chosen))
    caps = []
    for place, members in enumerate(first.plan.piles_by_cap().values()):
        its = tuple(piles[index] for index in members)
        source = chosen[max(members, key=lambda index: badness(piles[index]))] if members else first
        caps.append(replace(source.caps[place], piles=its, status=worst_status([pile.status for pile in its])))
    concerned: dict[Finding, list[str]] = {f: [] for each in runs for f in each.findings if not f.piles}
    bare = {id(f): replace(f, piles=()) for each in runs for f in each.findings}
    for pile in piles:
        for finding in pile.findings:
            concerned.setdefault(bare[id(finding)], []).append(pile.pile.id)
    findings = sorted((replace(finding, piles=tuple(ids)) for finding, ids in concerned.items()), key=_rank)
    return replace(
        first,
        piles=piles,
        caps=tuple(caps),
        findings=tuple(findings),
        case_utilisations=np.fmax.reduce([each.case_utilisations for each in runs]),
        _explain=lambda i: chosen[i].working(piles[i].pile.id),
    )
