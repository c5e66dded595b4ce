"""Averages over a cone sounding. Nothing is filled in: a gap, or a sounding that ends too soon, is refused."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Mask, Number
from rostverk.core.errors import NotCovered, require
from rostverk.core.norms.batch import Batch
from rostverk.core.project.field_tests import Sounding
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_LEAST_CONE = 200.0
"""kPa. A sounding that never exceeds it was typed in MPa."""


@dataclass(frozen=True, eq=False)
class Profile:
    """A sounding by level. Readings are joined by straight lines."""

    name: str
    surface: float
    depths: Floats
    cone: Floats
    sleeve: Floats

    @classmethod
    def of(cls, sounding: Sounding) -> "Profile":
        depths, cone, sleeve = np.array(sounding.readings).T
        reason = Text(
            f"the cone readings of sounding {sounding.name} are too small to be in kPa",
            f"сопротивление конуса в точке зондирования {sounding.name} слишком мало для кПа",
        )
        require(cone.max() > _LEAST_CONE, reason)
        return cls(sounding.name, sounding.ground_level, depths, cone, sleeve)

    @property
    def widest_step(self) -> float:
        """Readings further apart than this leave a gap: 2.5 usual steps, within 0.25 to 1 m."""
        return float(np.clip(2.5 * np.median(np.diff(self.depths)), 0.25, 1.0))

    def shaft_top(self, piles: Batch, sheet: Sheet, clause: str) -> Floats:
        """The level from which the shaft has both soil and readings."""
        planned = piles.site.planned_level if piles.ground.name is None else None
        soil = np.minimum(piles.shaft_top, min(self.surface, self.surface if planned is None else planned))
        start = self.surface - float(self.depths[0])
        message = Text(
            f"Sounding {self.name} starts {self.depths[0]:g} m down; no friction is counted above",
            f"Зондирование {self.name} начато с глубины {self.depths[0]:g} м; выше трение не учтено",
        )
        sheet.remark("sounding-gap", "warning", message, clause, soil - start > self.widest_step)
        return np.asarray(np.minimum(soil, start))

    def covers(self, top: Number, bottom: Number) -> Mask:
        inside = (self.surface - top >= self.depths[0] - TOLERANCE) & self._reaches(bottom)
        return np.asarray(inside & ~self._gaps(top, bottom).any(axis=-1))

    def require_cover(self, top: Number, bottom: Number, clause: str) -> None:
        reason = Text(
            f"sounding {self.name} ends at {self.depths[-1]:g} m, too short for the pile",
            f"зондирование {self.name} закончено на глубине {self.depths[-1]:g} м, для сваи этого мало",
        )
        require(self._reaches(bottom), reason, clause)
        reason = Text(f"sounding {self.name} starts too deep", f"зондирование {self.name} начато слишком глубоко")
        require(self.surface - top >= self.depths[0] - TOLERANCE, reason, clause)
        for index, met in zip(self._gap_starts, np.moveaxis(self._gaps(top, bottom), -1, 0), strict=True):
            if met.any():
                span = f"{self.depths[index]:g}…{self.depths[index + 1]:g}"
                reason = Text(
                    f"sounding {self.name} has a gap at {span} m", f"в зондировании {self.name} пропуск {span} м"
                )
                raise NotCovered(reason, clause, met)

    def mean(self, reading: Literal["cone", "sleeve"], top: Number, bottom: Number) -> Floats:
        """Between two levels, which `require_cover` or `covers` has accepted."""
        values = self.cone if reading == "cone" else self.sleeve
        area = self._area(values, self.surface - bottom) - self._area(values, self.surface - top)
        return np.asarray(area / np.maximum(top - bottom, TOLERANCE))

    def _area(self, values: Floats, depth: Number) -> Floats:
        depths = self.depths
        totals = np.append(0.0, np.cumsum(np.diff(depths) * (values[1:] + values[:-1]) / 2))
        above = np.clip(np.searchsorted(depths, depth) - 1, 0, len(depths) - 1)
        rest = (depth - depths[above]) * (values[above] + np.interp(depth, depths, values)) / 2
        return np.asarray(totals[above] + rest)

    def _reaches(self, level: Number) -> Mask:
        return np.asarray(self.surface - level <= self.depths[-1] + TOLERANCE)

    @property
    def _gap_starts(self) -> np.ndarray:
        return np.flatnonzero(np.diff(self.depths) > self.widest_step + TOLERANCE)

    def _gaps(self, top: Number, bottom: Number) -> Mask:
        """By pile and then by gap: whether the gap lies between the levels."""
        upper, lower = (np.asarray(self.surface - level)[..., None] for level in (top, bottom))
        starts = self._gap_starts
        return np.asarray((self.depths[starts] < lower - TOLERANCE) & (self.depths[starts + 1] > upper + TOLERANCE))


def others_in_zone(piles: Batch) -> list[Sounding]:
    """The soundings that are averaged with the nearest one."""
    nearest = piles.sounding
    return [s for s in piles.project.soundings if nearest and s.zone == nearest.zone and s.name != nearest.name]
