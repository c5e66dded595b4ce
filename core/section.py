"""A pile's cross-section."""

import math
from dataclasses import dataclass
from typing import Literal

Shape = Literal["square", "round", "rectangle", "tube", "pyramid"]


@dataclass(frozen=True, slots=True)
class Section:
    """The section at the head, in metres."""

    shape: Shape
    width: float
    """The side, the longer side or the outer diameter."""
    breadth: float | None = None
    """The shorter side of a rectangle, or of a pyramid that is not square."""
    cavity: float = 0.0
    """The diameter of a tube's bore, or of the round void in a square pile."""
    tip_width: float | None = None

    @property
    def is_round(self) -> bool:
        return self.shape in ("round", "tube")

    @property
    def short_side(self) -> float:
        return self.breadth or self.width

    @property
    def area(self) -> float:
        """Gross, with any cavity."""
        return math.pi * self.width**2 / 4 if self.is_round else self.width * self.short_side

    @property
    def net_area(self) -> float:
        return self.area - math.pi * self.cavity**2 / 4

    @property
    def mean_net_area(self) -> float:
        """Volume per metre of length."""
        if self.tip_width is None:
            return self.net_area
        ratio = self.tip_width / self.width
        return self.net_area * (1 + ratio + ratio**2) / 3

    @property
    def perimeter(self) -> float:
        return math.pi * self.width if self.is_round else 2 * (self.width + self.short_side)

    @property
    def inertia(self) -> float:
        """The second moment of area about the weaker axis, without the cavity."""
        solid = math.pi * self.width**4 / 64 if self.is_round else self.width * self.short_side**3 / 12
        return solid - math.pi * self.cavity**4 / 64
