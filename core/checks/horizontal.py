"""Each pile under its shear and head moment. No such pile passes unless something has been checked."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from rostverk.core.arrays import Floats, Ints, Mask
from rostverk.core.checks.caps import FORCE_NOISE, LoadedCap
from rostverk.core.checks.instances import Instances
from rostverk.core.checks.run import Run
from rostverk.core.errors import NotCovered
from rostverk.core.findings import Finding
from rostverk.core.lateral.beam import HeadActions
from rostverk.core.norms.base import Demand, Lateral
from rostverk.core.strength import refusal_finding
from rostverk.core.text import Text
from rostverk.core.working import Sheet, Working

TITLE = Text("Horizontal load", "Горизонтальная нагрузка")
_DISPLACEMENT = Text("Displacement of the head", "Перемещение головы сваи")
_ROTATION = Text("Rotation of the head", "Угол поворота головы сваи")
_BENDING = Text("Bending of the section", "Изгиб по материалу")
_UNEXAMINED = Finding(
    "horizontal-unchecked",
    "error",
    Text(
        "The horizontal load is held against nothing; state `displacement` under [limits]",
        "Горизонтальную нагрузку не с чем сравнить; задайте `displacement` в [limits]",
    ),
)
_BENT = Finding(
    "bending-unchecked",
    "error",
    Text(
        "The moment that bends the piles is not checked; state their `moment_limit`, or `restrained` for the cap",
        "Изгиб свай моментом не проверен; задайте их `moment_limit` или `restrained` для ростверка",
    ),
)
_NO_BENDING = Text(
    "Bending strength of the pile: state `moment_limit`", "Прочность сваи на изгиб: задайте `moment_limit`"
)
_NO_LIMIT = Text(
    "Displacement of the head: state `displacement` under [limits]",
    "Перемещение головы сваи: задайте `displacement` в [limits]",
)
_NOT_HELD = Text(
    "One row cannot keep its cap from turning, so the fixed heads are checked as free ones too; see `restrained`",
    "Один ряд не удерживает ростверк от поворота: головы проверены и как свободные; см. `restrained`",
)
_CHUNK = 20_000

Responses = dict[LoadedCap, Floats]
"""For each cap whose piles are pushed or bent: (piles, cases, fields of `HeadResponse`); NaN where there is none."""


def check_horizontal(run: Run, caps: list[LoadedCap], instances: Instances) -> Responses:
    """`instances` are those of `caps`."""
    ends = np.cumsum([cap.shares.axial.size for cap in caps])
    blocks = zip(caps, np.split(_responses(run, instances), ends[:-1]), strict=True)
    return {cap: rows.reshape(len(cap.piles), -1, 5) for cap, rows in blocks if not np.isnan(rows[:, 0]).all()}


def _responses(run: Run, instances: Instances) -> Floats:
    shear, moment = (np.linalg.norm(vectors, axis=1) for vectors in (instances.shear, instances.moment))
    responses = np.full((len(shear), 5), np.nan)
    acting = np.flatnonzero((shear > FORCE_NOISE) | (moment > FORCE_NOISE))
    responses[acting, 0] = shear[acting]
    # Limits of movement are for service cases; a pile that has none in which it is pushed is held to the others.
    service = ~run.is_strength[instances.case]
    movement = service | ~np.isin(instances.pile, instances.pile[acting[service[acting]]])
    situation = np.unique([case.situation for case in run.cases.checked], return_inverse=True)[1][instances.case]
    keys = (
        run.variant_of[instances.pile],
        situation,
        instances.bent,
        instances.solved,
        instances.held,
        instances.unmatched,
    )
    for group in instances.grouped(acting, *keys):
        for rows in np.split(group, range(_CHUNK, len(group), _CHUNK)):
            piles, sheet = np.unique(instances.pile[rows]), run.sheet(instances.pile[rows[0]])
            try:
                answers = _answers(run, instances, rows, sheet)
            except NotCovered as refusal:
                run.report(refusal_finding(refusal, sheet, TITLE, "horizontal-unchecked"), piles)
                continue
            first = answers[0]
            for column, values in enumerate(
                (first.head_moment, first.max_moment, first.displacement, first.rotation), 1
            ):
                responses[rows, column] = np.nan if values is None else values
            for answer in answers:
                # With no check of strength to see a load, the limits of movement must.
                unseen = instances.unmatched[rows] & (not _examines_soil(answer))
                _judge(run, instances, rows, answer, movement[rows] | unseen, sheet)
            for finding in sheet.remarks:
                run.report(finding, piles)
    return responses


def _examines_soil(answer: Lateral) -> bool:
    return any(not demand.is_movement and "bending" not in demand.code for demand in answer.checks)


def explain_horizontal(run: Run, instances: Instances, row: int) -> list[Working]:
    pile, case = int(instances.pile[row]), run.cases.checked[instances.case[row]]
    sheet = run.sheet(pile, recording=True)
    try:
        _answers(run, instances, np.array([row]), sheet)
    except NotCovered:
        return []
    return [sheet.working(TITLE, case.name)]


def _answers(run: Run, instances: Instances, rows: Ints, sheet: Sheet) -> list[Lateral]:
    """For the joint as stated; then, where the layout cannot hold a fixed head, for a free one."""
    first = rows[0]
    pile = int(instances.pile[first])
    batch, norm = run.batch(pile, run.cases.checked[instances.case[first]].situation), run.norm(pile)
    bent = bool(np.abs(instances.moment[first]).max() > FORCE_NOISE) and not instances.solved[first]
    free = HeadActions(instances.shear[rows], instances.moment[rows], instances.axial[rows], False, bent)
    if instances.unmatched[first]:
        # A norm may waive the soil's strength where displacement is limited; for this load it is not.
        limits = run.project.limits.model_copy(update={"displacement": None})
        unlimited = replace(batch, project=run.project.model_copy(update={"limits": limits}))
        with suppress(NotCovered):
            batch = unlimited if _examines_soil(norm.lateral(unlimited, free, Sheet())) else batch
    if batch.spec.head != "fixed" or instances.solved[first] or (bent and not free.shear.any()):
        return [norm.lateral(batch, free, sheet)]
    if bent:
        # The heads turn under the cap's moment, but may stay fixed along the row.
        fixed = norm.lateral(batch, replace(free, moment=0 * free.moment, fixed=True), sheet)
        turned = norm.lateral(batch, free, sheet)
        both = None if fixed.max_moment is None else np.hypot(fixed.max_moment, np.linalg.norm(free.moment, axis=1))
        return [turned, replace(fixed, max_moment=both)]
    answers = [norm.lateral(batch, replace(free, fixed=True), sheet)]
    if not instances.held[first]:
        sheet.assume(_NOT_HELD)
        answers.append(norm.lateral(batch, free, sheet))
    return answers


def _judge(run: Run, instances: Instances, rows: Ints, answer: Lateral, movement: Mask, sheet: Sheet) -> None:
    piles, cases, limits = instances.pile[rows], instances.case[rows], run.project.limits
    spec = run.project.pile_types[run.variant(piles[0]).type_name]

    def record(demand: Demand, chosen: np.ndarray) -> None:
        value, limit = (np.broadcast_to(array, len(rows))[chosen] for array in (demand.value, demand.limit))
        run.horizontal_codes.add(demand.code)
        run.record(replace(demand, value=value, limit=limit), piles[chosen], cases[chosen], sheet.cite(demand.clause))

    everyone = np.ones(len(rows), dtype=bool)
    for demand in answer.checks:
        record(demand, movement if demand.is_movement else everyone)
    movements = (
        ("displacement", _DISPLACEMENT, answer.displacement, limits.displacement, "m"),
        ("rotation", _ROTATION, answer.rotation, limits.rotation, "rad"),
    )
    for code, title, value, limit, unit in movements:
        if limit is not None and value is not None:
            record(Demand(code, title, "", value, limit, unit), movement)
        elif limit is not None:
            message = Text(f"{title.en} is limited, and this norm does not give it", f"{title.ru}: норма его не даёт")
            sheet.remark("horizontal-unchecked", "error", message)
    if limits.displacement is None:
        if not answer.checks:
            run.report(_UNEXAMINED, piles)
        elif not any(demand.is_movement for demand in answer.checks):
            sheet.not_made(_NO_LIMIT)
    if spec.moment_limit and answer.max_moment is not None:
        record(Demand("bending", _BENDING, "", answer.max_moment, spec.moment_limit, "kN·m"), everyone)
    elif instances.bent[rows[0]] or spec.moment_limit:
        run.report(_BENT, piles)
    else:
        sheet.not_made(_NO_BENDING)
