"""What a check finds. Everything that a writer shows is here; forces are in kN and lengths in m."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from rostverk.core.arrays import Floats
from rostverk.core.by_case import HeadResponses
from rostverk.core.cases import Case
from rostverk.core.findings import Finding, Status
from rostverk.core.ground import Ground
from rostverk.core.plan import Cap, Pile, Plan
from rostverk.core.project.project import Project
from rostverk.core.text import Text
from rostverk.core.working import Working

MOST_UTILISATION = 999.0
"""Stands for any greater one, and for a load on something that resists nothing."""


def is_over(utilisation: float | None) -> bool:
    """Above 1 by more than rounding."""
    return (utilisation or 0.0) > 1 + 1e-9


class Check(NamedTuple):
    """value ≤ limit, in the case where it is worst."""

    code: str
    title: Text
    clause: str
    case: str
    value: float
    limit: float
    unit: str
    utilisation: float


class CapForce(NamedTuple):
    code: str
    title: Text
    clause: str
    case: str
    value: float
    unit: str


@dataclass(frozen=True, slots=True)
class PileResult:
    """None stands for what could not be calculated, and `findings` say why."""

    pile: Pile
    pile_type: str
    code: str
    borehole: str | None
    capacity: float | None
    allowed: float | None
    allowed_uplift: float | None
    allowed_special: float | None
    """In seismic or undermining cases."""
    evidence: Text | None
    required_set: float | None
    loads: Mapping[str, float]
    """By case: the axial force at the head, positive in compression, without the pile's weight."""
    max_load: float | None
    min_load: float | None
    """The envelope of the strength cases."""
    lateral: HeadResponses
    settlement: float | None
    checks: tuple[Check, ...]
    """The worst first."""
    status: Status
    findings: tuple[Finding, ...]

    @property
    def governing(self) -> Check | None:
        return self.checks[0] if self.checks else None

    @property
    def utilisation(self) -> float | None:
        return self.checks[0].utilisation if self.checks else None

    @property
    def _axial(self) -> Check | None:
        for check in self.checks:
            if check.code in ("compression", "uplift"):
                return check
        return None

    @property
    def load(self) -> float | None:
        """The one figure for a label: the load of the worse axial check, so negative where uplift governs."""
        check = self._axial
        return self.max_load if check is None else self.loads[check.case]

    @property
    def added_load(self) -> float:
        """What the norm adds to `load` before it compares, which is mostly the pile's weight."""
        check = self._axial
        return 0.0 if check is None else check.value * (-1 if check.code == "uplift" else 1) - self.loads[check.case]

    @property
    def allowed_for_load(self) -> float | None:
        """The allowed load in the case of `load`, be it seismic or with wind; negative in uplift."""
        check = self._axial
        if check is None:
            return self.allowed
        if check.code == "uplift":
            return -check.limit
        return min([other.limit for other in self.checks if other is check or other.code == "material"])


@dataclass(frozen=True, slots=True)
class CapResult:
    cap: Cap
    piles: tuple[PileResult, ...]
    model: str | None
    reason: Text | None
    """Why the loads were shared by that model."""
    forces: tuple[CapForce, ...]
    tilt: float | None
    status: Status

    @property
    def utilisation(self) -> float | None:
        return max((pile.checks[0].utilisation for pile in self.piles if pile.checks), default=None)

    @property
    def settlement(self) -> float | None:
        return max((pile.settlement for pile in self.piles if pile.settlement is not None), default=None)

    @property
    def max_load(self) -> float | None:
        return max((pile.max_load for pile in self.piles if pile.max_load is not None), default=None)


def badness(pile: PileResult) -> tuple[bool, float]:
    return pile.status != "pass", pile.utilisation or 0.0


def worst_status(statuses: Sequence[Status]) -> Status:
    return "fail" if "fail" in statuses else "unchecked" if "unchecked" in statuses or not statuses else "pass"


@dataclass(frozen=True)
class Results:
    plan: Plan
    """With the sizes and levels that were checked."""
    project: Project
    cases: tuple[Case, ...]
    piles: tuple[PileResult, ...]
    caps: tuple[CapResult, ...]
    findings: tuple[Finding, ...]
    """Errors first."""
    case_utilisations: Floats = field(repr=False, compare=False)
    """By pile and case; NaN where nothing was checked. It has no columns in a project of over 200 cases."""
    _explain: Callable[[int], list[Working]] = field(repr=False, compare=False)

    @property
    def passed(self) -> bool:
        """Every pile passes, and no load is left without one."""
        return self.counts["pass"] == len(self.piles) and all(finding.severity != "error" for finding in self.findings)

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(pile.status for pile in self.piles)

    @cached_property
    def grounds(self) -> dict[str, Ground]:
        return {borehole.name: Ground.of(borehole, self.project.site) for borehole in self.project.boreholes}

    def working(self, pile_id: str) -> list[Working]:
        """Each calculation behind one pile's result, step by step, in its governing case."""
        return self._explain(self._places[pile_id])

    @cached_property
    def _places(self) -> dict[str, int]:
        return {result.pile.id: place for place, result in enumerate(self.piles)}
