"""Reading the curve of a static test."""

from dataclasses import dataclass

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import NotCovered, require
from rostverk.core.project.field_tests import LoadTest
from rostverk.core.text import Text
from rostverk.core.working import Sheet


@dataclass(frozen=True, eq=False)
class Curve:
    """From the origin on. Neither array falls."""

    loads: Floats
    movements: Floats

    @classmethod
    def of(cls, test: LoadTest) -> "Curve":
        loads, movements = np.array([(0.0, 0.0), *test.curve]).T
        return cls(loads, movements)

    @property
    def peak(self) -> float:
        return float(self.loads[-1])

    @property
    def before_peak(self) -> float:
        """The load one step below the greatest."""
        return float(self.loads[self.loads < self.peak][-1])

    def reaches(self, movement: float) -> bool:
        return bool(self.movements[-1] >= movement - TOLERANCE)

    def plunges(self, start: float, end: float) -> bool:
        """Whether the pile ran on under its last load, from a movement of at most `start` to at least `end`."""
        onset = self.movements[np.argmax(self.loads == self.peak)]
        return bool(onset <= start + TOLERANCE) and self.reaches(end)

    def load_at(self, movement: float) -> float:
        """The least load that gives this movement; the greatest load if the test stopped short of it."""
        after = int(np.searchsorted(self.movements, movement - 1e-12))
        if after == len(self.loads):
            return self.peak
        span = slice(max(after - 1, 0), after + 1)
        return float(np.interp(movement, self.movements[span], self.loads[span]))

    def movement_at(self, load: Number, clause: str) -> Floats:
        reason = Text("the load is beyond the test's curve", "нагрузка больше достигнутой при испытании")
        require(load <= self.peak + TOLERANCE, reason, clause)
        return np.asarray(np.interp(load, self.loads, self.movements))


@dataclass(frozen=True)
class Limit:
    """The limit resistance of one tested pile."""

    load: float
    reached: bool = True
    """False where the test stopped short of the criterion, and `load` is only its greatest load."""


def limit_by_settlement(
    curve: Curve, allowed: float | None, sheet: Sheet, clause: str, *, share: float, plunge: float, most: float
) -> Limit:
    """The load that plunges the pile from within `plunge`; else that at `share` of `allowed`, up to `most`."""
    if curve.plunges(plunge, most):
        return Limit(curve.peak)
    if allowed is None:
        reason = Text(
            "a static test is read at a share of the allowed settlement; state `settlement` under [limits]",
            "испытание оценивается по доле предельной осадки; задайте `settlement` в [limits]",
        )
        raise NotCovered(reason, clause)
    sheet.step("Su", allowed, "m", Text("Allowed settlement of the structure", "Предельная осадка сооружения"))
    title = Text("Settlement at which the test is read", "Осадка, при которой оценивается испытание")
    target = sheet.step("Δ", min(share * allowed, most), "m", title, clause, f"min({share:g}·{{Su}}; {most:g})")
    return Limit(curve.load_at(target), curve.reaches(target))


def limit_by_jump(curve: Curve, *, beyond: float, ratio: float) -> Limit:
    """For bridges: one step below the load that, past the settlement `beyond`, adds `ratio` times the step before.

    A pile that passes `beyond` with no such jump is read there, on the safe side.
    """
    last = np.append(np.diff(curve.loads) > 0, True)
    loads, settlements = curve.loads[last], curve.movements[last]
    steps = np.diff(settlements)
    jumps = np.flatnonzero((settlements[2:] > beyond) & (steps[1:] >= ratio * steps[:-1] - TOLERANCE))
    if len(jumps):
        return Limit(float(loads[jumps[0] + 1]))
    if not last[-2] and curve.reaches(beyond):
        return Limit(min(curve.before_peak, curve.load_at(beyond)))
    return Limit(curve.load_at(beyond), curve.reaches(beyond))
