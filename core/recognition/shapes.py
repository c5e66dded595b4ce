"""The plain shapes of a drawing, in its own units."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from rostverk.core.recognition.names import Role, role_of

XY = tuple[float, float]
Kind = Literal["round", "square", "rectangle", "cross", "polygon"]


class Origin(NamedTuple):
    """Where in the drawing's structure a shape is."""

    layer: str
    blocks: tuple[str, ...] = ()
    """Outermost first."""
    insert_layers: tuple[str, ...] = ()
    hidden: bool = False
    plotted: bool = True

    @property
    def is_printed(self) -> bool:
        return self.plotted and not self.hidden

    @property
    def layers(self) -> tuple[str, ...]:
        return (self.layer, *self.insert_layers)

    @property
    def role(self) -> Role | None:
        """By its layer's name, or else by its block's. A block is put on whatever layer happens to be current."""
        own, block = role_of(self.layer), role_of(self.blocks[-1]) if self.blocks else None
        if block == "pile" and own != "column":
            return "cap" if own == "cap" and self.layer not in self.insert_layers else "pile"
        outer = role_of(self.insert_layers[-1]) if self.insert_layers else None
        return own or block or (outer if outer in ("pile", "cap") else None)


@dataclass(slots=True, eq=False)
class Figure:
    """A closed shape, or a cross."""

    id: str
    origin: Origin
    kind: Kind
    x: float
    y: float
    width: float
    breadth: float
    angle: float = 0.0
    rings: Sequence[Sequence[XY]] = ()
    """The outline and its holes. A true circle has none."""
    filled: bool = False
    bore: float = 0.0
    """The diameter of a circle drawn just inside it."""
    attributes: Mapping[str, str] | None = None

    @property
    def is_compact(self) -> bool:
        return self.kind != "polygon" and self.width <= 2.01 * self.breadth

    def polygon(self) -> BaseGeometry:
        if self.bore or not self.rings:
            disc, bore = (
                shapely.Point(self.x, self.y).buffer(size / 2, quad_segs=24) for size in (self.width, self.bore)
            )
            return disc.difference(bore) if self.bore else disc
        shape = Polygon(self.rings[0], self.rings[1:])
        return shape if shape.is_valid else shapely.make_valid(shape, method="structure", keep_collapsed=False)


class Stroke(NamedTuple):
    id: str
    origin: Origin
    points: Sequence[XY]


class Label(NamedTuple):
    text: str
    origin: Origin
    x: float
    y: float
    """About the middle of the text; for a leader, its arrow's tip."""
    height: float
    leader: bool = False
    led: bool = False
    """It has a leader, whose own label says where it applies."""

    @property
    def half_width(self) -> float:
        return 0.0 if self.leader else 0.4 * self.height * len(self.text)


class Tagged(NamedTuple):
    """A block reference that has attributes."""

    id: str
    origin: Origin
    x: float
    y: float
    attributes: Mapping[str, str]


@dataclass
class Sketch:
    figures: list[Figure] = field(default_factory=list)
    strokes: list[Stroke] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    tagged: list[Tagged] = field(default_factory=list)

    def labels_once(self) -> list[Label]:
        """A leader's text is at its tip, unless the leader is out of sight."""
        tips = {label.text for label in self.labels if label.leader and not label.origin.hidden}
        return [label for label in self.labels if not (label.led and label.text in tips)]


def figure_of(name: str, origin: Origin, rings: Sequence[Sequence[XY]], filled: bool = False) -> Figure | None:
    """Classify a closed outline. None where it encloses nothing."""
    corners = _corners(rings[0])
    if len(corners) < 3:
        return None
    xs, ys = zip(*corners, strict=True)
    x, y = sum(xs) / len(xs), sum(ys) / len(ys)
    if len(corners) == 4:
        a, b, c, d = corners
        first, second = math.dist(a, b), math.dist(b, c)
        slack = 0.02 * min(first, second)
        if (
            max(abs(first - math.dist(c, d)), abs(second - math.dist(d, a)), abs(math.dist(a, c) - math.dist(b, d)))
            <= slack
        ):
            start, end = (a, b) if first >= second else (b, c)
            angle = math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
            if abs(first - second) <= slack:
                side = (first + second) / 2
                return Figure(name, origin, "square", x, y, side, side, round(angle, 6) % 90, rings, filled)
            long, short = max(first, second), min(first, second)
            return Figure(name, origin, "rectangle", x, y, long, short, round(angle, 6) % 180, rings, filled)
    if len(corners) >= 8:
        return _many_sided(name, origin, corners, rings, filled)
    width, height = max(xs) - min(xs), max(ys) - min(ys)
    return Figure(name, origin, "polygon", x, y, max(width, height), min(width, height), 0.0, rings, filled)


def _many_sided(
    name: str, origin: Origin, corners: list[XY], rings: Sequence[Sequence[XY]], filled: bool
) -> Figure | None:
    """A circle in pieces, a square with its corners cut, or neither."""
    shape = Polygon(corners)
    box = shapely.oriented_envelope(shape)
    if not box.area:
        return None
    a, b, c = shapely.get_coordinates(box).tolist()[:3]
    long, short = sorted((math.dist(a, b), math.dist(b, c)), reverse=True)
    x, y = (a[0] + c[0]) / 2, (a[1] + c[1]) / 2
    if shape.is_valid and shape.area:
        middle = shape.centroid
        radii = [math.dist(corner, (middle.x, middle.y)) for corner in corners]
        if min(radii) > 0.97 * max(radii) and 0.7 < shape.area / box.area < 0.85:
            diameter = 2 * sum(radii) / len(radii)
            return Figure(name, origin, "round", middle.x, middle.y, diameter, diameter, 0.0, rings, filled)
        if shape.area > 0.93 * box.area and long < 1.02 * short:
            angle = math.degrees(math.atan2(b[1] - a[1], b[0] - a[0])) % 90
            return Figure(name, origin, "square", x, y, long, long, angle, rings, filled)
    return Figure(name, origin, "polygon", x, y, long, short, 0.0, rings, filled)


def _corners(ring: Sequence[XY]) -> list[XY]:
    """Without repeated points, and without those that lie on a straight side."""
    size = max(math.dist(ring[0], point) for point in ring) if ring else 0.0
    points = [p for p, before in zip(ring, [*ring[-1:], *ring], strict=False) if math.dist(p, before) > 1e-5 * size]
    if len(points) == 4:
        return points
    corners = []
    for (ax, ay), (bx, by), (cx, cy) in zip([*points[-1:], *points], points, [*points[1:], *points[:1]], strict=False):
        turn = (bx - ax) * (cy - by) - (by - ay) * (cx - bx)
        if abs(turn) > 1e-4 * math.hypot(bx - ax, by - ay) * math.hypot(cx - bx, cy - by):
            corners.append((bx, by))
    return corners
