"""Which piles a load test speaks for, and answering one batch by several kinds of evidence."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from rostverk.core.arrays import Floats, Mask, Where
from rostverk.core.errors import NotCovered, require
from rostverk.core.ground import Ground
from rostverk.core.norms.base import Resistance
from rostverk.core.norms.batch import Batch
from rostverk.core.project.field_tests import LoadTest, LoadTestKind
from rostverk.core.text import Text, suggestion
from rostverk.core.working import Sheet

_SHORTER, _LONGER = 0.011, 0.101
"""How far a pile's length may be from the tested one, m."""


@dataclass(frozen=True, eq=False)
class Trial:
    """Tests of one kind on piles of one length in one ground."""

    tests: tuple[LoadTest, ...]
    length: float | None
    """None where only the plan gives lengths."""
    ground: Ground

    def speaks_for(self, piles: Batch, sheet: Sheet) -> Mask:
        if self.ground.name != piles.ground.name:
            return np.zeros(len(piles), dtype=bool)
        if self.length is None or piles.spec.width is None:
            message = Text(
                "The tested pile is taken to have had this pile's sizes; state them in its type",
                "Принято, что испытанная свая имела размеры этой сваи; задайте их в типе свай",
            )
            sheet.assume(message)
        excess = piles.length - (piles.length if self.length is None else self.length)
        return (excess >= -_SHORTER) & (excess <= _LONGER)

    def pile(self, piles: Batch) -> Batch:
        """The tested pile, with its head where the first of these has it."""
        head, length = piles.head[:1], self.length or float(piles.length[0])
        return replace(piles, ground=self.ground, head=head, tip=head - length / piles.slant, situation="basic")


Part = tuple[Mask, Callable[[Batch, Sheet], Resistance]]


def trials(piles: Batch, kind: LoadTestKind) -> list[Trial]:
    """A test that names no borehole counts at every one."""
    groups: dict[tuple[float | None, str | None], list[LoadTest]] = defaultdict(list)
    for test in piles.load_tests:
        if test.kind == kind:
            length = test.length or piles.spec.length
            groups[length and round(length, 2), test.borehole or piles.ground.name].append(test)
    return [Trial(tuple(tests), length, _ground(piles, name)) for (length, name), tests in groups.items()]


def tested_parts(
    piles: Batch,
    tested: Sequence[Trial],
    answer: Callable[[Trial, Batch, Sheet], Resistance],
    sheet: Sheet,
    clause: str,
) -> list[Part]:
    """The piles that each trial speaks for. Of two of one kind, the first would hide the second."""
    parts: list[Part] = [(trial.speaks_for(piles, sheet), partial(answer, trial)) for trial in tested]
    reason = Text(
        "tests of nearly equal lengths speak for this pile; give them one `length`, so that the least counts",
        "свае отвечают испытания почти равной длины; задайте им одну `length`, чтобы учесть наименьшее",
    )
    for kind in {trial.tests[0].kind for trial in tested}:
        alike = [chosen for trial, (chosen, _) in zip(tested, parts, strict=True) if trial.tests[0].kind == kind]
        require(np.sum(alike, axis=0) <= 1, reason, clause)
    return parts


def _ground(piles: Batch, name: str | None) -> Ground:
    if name == piles.ground.name:
        return piles.ground
    logs = {borehole.name: borehole for borehole in piles.project.boreholes}
    if name not in logs:
        reason = Text(
            f"a load test names the unknown borehole '{name}'. {suggestion(str(name), logs)}",
            f"в испытании указана неизвестная скважина «{name}»",
        )
        raise NotCovered(reason)
    return Ground.of(logs[name], piles.site)


def shortfall(piles: Batch, others: Sequence[Trial], ratio: Callable[[Trial, Batch], float]) -> Floats:
    """The least ratio of test to calculation among tested piles unlike these, and at most 1."""
    factors = np.ones(len(piles))
    for head in np.unique(piles.head) if others else ():
        here = piles.head == head
        try:
            factors[here] = min(1.0, *(ratio(trial, trial.pile(piles.take(here))) for trial in others))
        except NotCovered as refusal:
            en, ru = refusal.reason
            reason = Text(
                f"the load tests are of other piles, and cannot be compared with a calculation: {en}",
                f"испытаны другие сваи, и сравнить испытания с расчётом нельзя: {ru}",
            )
            raise NotCovered(reason, refusal.clause) from None
    return factors


def in_parts(piles: Batch, parts: Sequence[Part], sheet: Sheet) -> Resistance:
    """Each pile is answered by the first part that holds it. The last part must hold all that are left."""
    left = np.ones(len(piles), dtype=bool)
    columns, answers = np.zeros((3, len(piles))), []
    own_evidence: dict[int, Text] = {}
    for wanted, answer_for in parts:
        chosen = wanted & left
        if chosen.all():
            return answer_for(piles, sheet)
        if not chosen.any():
            continue
        left &= ~chosen
        own = Sheet(sheet.source)
        try:
            answer = answer_for(piles.take(chosen), own)
        except NotCovered as refusal:
            raise NotCovered(refusal.reason, refusal.clause, _widen(refusal.where, chosen)) from None
        for finding, where in own.remarks.items():
            sheet.add(finding, _widen(where, chosen))
        for column, value in zip(columns, (answer.capacity, answer.allowed, answer.added), strict=True):
            column[chosen] = value
        answers.append(answer)
        places = np.flatnonzero(chosen).tolist()
        own_evidence.update(zip(places, answer.evidence_by_pile or [answer.evidence] * len(places), strict=True))
    by_pile = [own_evidence[place] for place in range(len(piles))]
    return replace(answers[0], capacity=columns[0], allowed=columns[1], added=columns[2], evidence_by_pile=by_pile)


def _widen(where: Where, chosen: Mask) -> Mask:
    whole = np.zeros(len(chosen), dtype=bool)
    whole[chosen] = where
    return whole
