"""The state of one check, which its stages fill in."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from operator import attrgetter

import numpy as np

from rostverk.core.arrays import Floats, Ints
from rostverk.core.cases import Cases
from rostverk.core.findings import Finding
from rostverk.core.norms.base import Demand, Norm
from rostverk.core.norms.batch import Batch
from rostverk.core.plan import Plan
from rostverk.core.project.loads import CaseKind
from rostverk.core.project.project import Project
from rostverk.core.results import MOST_UTILISATION, Check
from rostverk.core.strength import Strength, strengths
from rostverk.core.variant import Variant, norm_of, sheet_for
from rostverk.core.working import Sheet

MOST_CASES = 200
"""With more cases than this in a project, a cap lists only those that load it."""


class Run:
    """Piles are known by their place in `plan.piles`, and cases by theirs in `cases.checked`."""

    def __init__(self, plan: Plan, project: Project, cases: Cases, variants: list[Variant]) -> None:
        self.plan, self.project, self.cases = plan, project, cases
        places: dict[Variant, int] = {}
        self.variant_of = np.array([places.setdefault(variant, len(places)) for variant in variants], dtype=np.intp)
        self.variants = list(places)
        situations = dict.fromkeys(["basic", *(case.situation for case in cases.checked), *project.site.special_cases])
        self.strengths: dict[str, list[Strength]] = {
            kind: strengths(project, self.variants, kind) for kind in situations
        }
        self.xy = np.array([(pile.x, pile.y) for pile in plan.piles])
        self.leans = np.array([pile.lean for pile in plan.piles], dtype=float)
        self.widths = np.array([pile.width or 0.0 for pile in plan.piles])
        self.is_strength = np.array([case.limit_state == "strength" for case in cases.checked], dtype=bool)
        self._checks: dict[str, list[Check | None]] = {}
        few = len(cases.checked) <= MOST_CASES
        self.by_case = np.full((len(plan.piles), len(cases.checked) if few else 0), np.nan)
        """Each pile's utilisation in each case."""
        self.horizontal_codes: set[str] = set()
        """Of the checks that the horizontal working explains."""
        self.findings: dict[Finding, _Concerned] = defaultdict(_Concerned)
        self._batches: dict[tuple[int, str], Batch] = {}

    def variant(self, pile: int) -> Variant:
        return self.variants[int(self.variant_of[pile])]

    def strength(self, pile: int) -> Strength:
        return self.strengths["basic"][int(self.variant_of[pile])]

    def is_end_bearing(self, pile: int) -> bool:
        compression = self.strength(pile).compression
        return compression is not None and compression.end_bearing

    def norm(self, pile: int) -> Norm:
        return norm_of(self.project, self.variant(pile).type_name)

    def sheet(self, pile: int, recording: bool = False) -> Sheet:
        return sheet_for(self.project, self.variant(pile).type_name, recording)

    def batch(self, pile: int, situation: CaseKind = "basic") -> Batch:
        key = (int(self.variant_of[pile]), situation)
        if key not in self._batches:
            self._batches[key] = self.variants[key[0]].batch(self.project, situation)
        return self._batches[key]

    def report(self, finding: Finding, piles: Iterable[int] = (), cap: str | None = None) -> None:
        concerned = self.findings[finding]
        concerned.piles.update(piles.tolist() if isinstance(piles, np.ndarray) else piles)
        if cap is not None:
            concerned.caps[cap] = None

    def report_sheet(self, sheet: Sheet, piles: Ints) -> None:
        """A remark's mask may run over the given piles, or over a batch of one."""
        for finding, where in sheet.remarks.items():
            self.report(finding, piles[np.asarray(where)] if np.size(where) == len(piles) > 1 else piles)

    def record(self, demand: Demand, piles: Ints, cases: Ints | int, clause: str | None = None) -> None:
        """Keep each pile's worst instance of a check. `piles` has an entry for each instance."""
        value, limit, cases = (np.broadcast_to(array, len(piles)) for array in (demand.value, demand.limit, cases))
        ratios = utilisation(value, limit)
        if self.by_case.size:
            # No check has two instances of one pile in one case.
            self.by_case[piles, cases] = np.fmax(self.by_case[piles, cases], ratios)
        order = np.lexsort((-ratios, piles))
        worst = order[np.flatnonzero(np.diff(piles[order], prepend=-1))]
        code, title, unit, names = demand.code, demand.title, demand.unit, self.cases.checked
        clause = demand.clause if clause is None else clause
        if code not in self._checks:
            self._checks[code] = [None] * len(self.plan.piles)
        by_pile = self._checks[code]
        for pile, case, found, most, ratio in zip(
            *(a[worst].tolist() for a in (piles, cases, value, limit, ratios)), strict=True
        ):
            known = by_pile[pile]
            if known is None or ratio > known.utilisation:
                by_pile[pile] = Check(code, title, clause, names[case].name, found, most, unit, ratio)

    def checks(self, pile: int) -> tuple[Check, ...]:
        """The worst first."""
        made = [check for by_pile in self._checks.values() if (check := by_pile[pile])]
        return tuple(sorted(made, key=attrgetter("utilisation"), reverse=True) if len(made) > 1 else made)

    def gathered(self) -> list[tuple[Finding, list[int]]]:
        """Each finding once, naming all that it concerns."""
        rows = [
            (finding, sorted(concerned.piles), tuple(concerned.caps)) for finding, concerned in self.findings.items()
        ]
        return [
            (replace(finding, piles=tuple(self.plan.piles[i].id for i in piles), caps=caps), piles)
            for finding, piles, caps in rows
        ]


@dataclass
class _Concerned:
    piles: set[int] = field(default_factory=set)
    caps: dict[str, None] = field(default_factory=dict)


def utilisation(value: Floats, limit: Floats) -> Floats:
    """Anything that is not a sound number counts as the worst."""
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = np.where(limit > 0, value / limit, np.where(value <= limit, 0.0, np.inf))
    return np.asarray(np.clip(np.nan_to_num(ratio, nan=MOST_UTILISATION), 0.0, MOST_UTILISATION))
