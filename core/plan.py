"""What was drawn or modelled, in metres and in the plan's own coordinates."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from pathlib import Path

import numpy as np
import shapely
from shapely import Polygon

from rostverk.core.findings import Finding
from rostverk.core.project.loads import Load
from rostverk.core.project.plan_keys import PlanKeys
from rostverk.core.section import Section, Shape
from rostverk.core.spatial import Geometries
from rostverk.core.text import Text


@dataclass(frozen=True, slots=True)
class Pile:
    id: str
    """Unique, and the same on every run."""
    mark: str
    x: float
    y: float
    """The centre of the head."""
    width: float | None = None
    section: Section | None = None
    """None where the plan shows only a symbol, or a profile that no norm covers."""
    head_level: float | None = None
    tip_level: float | None = None
    lean: tuple[float, float] = (0.0, 0.0)
    """How far the axis moves along x and y per metre of depth."""
    angle: float = 0.0
    """Of the section's longer side from the x axis, in degrees."""
    cap: str | None = None
    global_id: str | None = None
    layer: str | None = None
    names: tuple[str, ...] = ()
    """Of its blocks, or of its IFC element and type."""

    @property
    def shape(self) -> Shape | None:
        return self.section.shape if self.section else None

    @property
    def rake(self) -> float:
        return math.hypot(*self.lean)

    @property
    def length(self) -> float | None:
        """Along its axis."""
        if self.head_level is None or self.tip_level is None:
            return None
        return (self.head_level - self.tip_level) * math.hypot(1, self.rake)


@dataclass(frozen=True, slots=True)
class Cap:
    mark: str
    outline: Polygon
    level: float | None = None
    """Of the underside."""
    thickness: float | None = None
    columns: tuple[Polygon, ...] = ()
    global_ids: tuple[str, ...] = ()
    layer: str | None = None
    names: tuple[str, ...] = ()
    mark_count: int = 1
    """How many marks the plan gives it: none if it was numbered on reading, several if marked caps are joined."""


@dataclass(frozen=True, slots=True)
class Wall:
    """A line along which a load can be put by naming its layer or element."""

    axis: Sequence[tuple[float, float]]
    names: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Decision:
    """A group of elements that recognition took or passed over."""

    role: str
    """piles, caps, columns or passed over"""
    what: Text
    count: int
    why: Text
    keys: str = ""
    """The `[plan]` keys that would change the choice."""
    points: tuple[tuple[float, float], ...] = ()


@dataclass(frozen=True, slots=True)
class Source:
    path: Path
    format: str
    """dxf, dwg, ifc or table"""
    sha256: str
    unit: float
    """Metres in one unit of the file."""
    keys: PlanKeys
    """That it was read with."""
    document: object = field(default=None, repr=False, compare=False)
    """What its adapter keeps for writing back."""


@dataclass(frozen=True)
class Plan:
    piles: Sequence[Pile]
    caps: Sequence[Cap] = ()
    _: KW_ONLY
    walls: Sequence[Wall] = ()
    boreholes: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    loads: Sequence[Load] = ()
    findings: Sequence[Finding] = ()
    decisions: Sequence[Decision] = ()
    source: Source | None = None

    def piles_by_cap(self) -> dict[str, list[int]]:
        """Each cap's mark, with the places of its piles in `piles`."""
        members: dict[str, list[int]] = {cap.mark: [] for cap in self.caps}
        for index, pile in enumerate(self.piles):
            if pile.cap is not None:
                members[pile.cap].append(index)
        return members


def footprints(piles: Sequence[Pile], shrink: float = 0.0) -> Geometries:
    """Each pile's head as a polygon. A pile of unknown size is a dot."""
    result = np.empty(len(piles), dtype=object)
    turn = np.linspace(0, 2 * math.pi, 24, endpoint=False)
    circle, box = np.column_stack([np.cos(turn), np.sin(turn)]), np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]])
    is_box = np.array([pile.section is not None and not pile.section.is_round for pile in piles], dtype=bool)
    rows = [
        (p.x, p.y, math.radians(p.angle), p.width or 0.0, p.section.short_side if p.section else p.width or 0.0)
        for p in piles
    ]
    for unit, chosen in ((box, is_box), (circle, ~is_box)):
        if chosen.any():
            x, y, angle, width, breadth = np.array(rows)[chosen].T[:, :, None]
            u = unit[:, 0] * np.maximum(width / 2 - shrink, 0.001)
            v = unit[:, 1] * np.maximum(breadth / 2 - shrink, 0.001)
            cos, sin = np.cos(angle), np.sin(angle)
            result[chosen] = shapely.polygons(np.stack([x + u * cos - v * sin, y + u * sin + v * cos], axis=-1))
    return result
