"""The profile of an extrusion, and the pile section that it is."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from shapely import Polygon

from rostverk.core.recognition.solids import XYZ, section_from
from rostverk.core.section import Section
from rostverk.ifc_plugin.model import Entity
from rostverk.ifc_plugin.placement import Frame, frame_of, xyz


@dataclass(frozen=True, eq=False)
class Profile:
    """In its own plane, with the centre and longer side of the section that it is."""

    section: Section | None
    width: float
    frame: Frame
    drawn: Polygon | None = None

    @cached_property
    def polygon(self) -> Polygon:
        if self.drawn is not None or self.section is None:
            return self.drawn or Polygon()
        half, other = self.width / 2, self.section.short_side / 2
        shape = (
            shapely.Point(0, 0).buffer(half, 24) if self.section.is_round else shapely.box(-half, -other, half, other)
        )
        return shapely.transform(shape, lambda xy: xy @ np.array(self.frame[:2])[:, :2] + self.frame.origin[:2])


def profile_of(profile: Entity) -> Profile | None:
    """None for one that must be tessellated. Equal profiles come back as one object."""
    kind = profile.is_a()
    if kind in ("IfcCircleProfileDef", "IfcCircleHollowProfileDef"):
        wall = profile.get_argument(4) if "Hollow" in kind else math.inf
        return _circle(frame_of(profile.get_argument(2)), 2 * profile.get_argument(3), wall)
    if kind == "IfcRectangleProfileDef":
        return _rectangle(frame_of(profile.get_argument(2)), profile.get_argument(3), profile.get_argument(4))
    if kind not in ("IfcArbitraryClosedProfileDef", "IfcArbitraryProfileDefWithVoids"):
        return None
    return _drawn(*(_polyline_points(curve) for curve in (profile[2], *(profile[3] if "Voids" in kind else ()))))


@lru_cache(maxsize=1024)
def _circle(frame: Frame, width: float, wall: float) -> Profile:
    section = Section("round", width) if wall == math.inf else Section("tube", width, cavity=width - 2 * wall)
    return Profile(section, width, frame)


@lru_cache(maxsize=1024)
def _rectangle(frame: Frame, a: float, b: float) -> Profile:
    if abs(a - b) <= 1e-3 * a:
        return Profile(Section("square", a), a, frame)
    frame = frame if a > b else frame.then(Frame((0.0, 1.0, 0.0), (-1.0, 0.0, 0.0)))
    return Profile(Section("rectangle", max(a, b), min(a, b)), max(a, b), frame)


@lru_cache(maxsize=1024)
def _drawn(*rings: tuple[XYZ, ...]) -> Profile | None:
    if not all(len(ring) > 2 for ring in rings):
        return None
    polygon = Polygon([point[:2] for point in rings[0]], [[point[:2] for point in ring] for ring in rings[1:]])
    if not polygon.is_valid or not polygon.area:
        return None
    (section, width, angle), centre = section_from(polygon), polygon.convex_hull.centroid
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return Profile(section, width, Frame((cos, sin, 0.0), (-sin, cos, 0.0), origin=(centre.x, centre.y, 0.0)), polygon)


def _polyline_points(curve: Entity) -> tuple[XYZ, ...]:
    """None at all for a curve that has arcs."""
    if curve.is_a() == "IfcPolyline":
        return tuple(xyz(point.get_argument(0)) for point in curve[0])
    if curve.is_a() != "IfcIndexedPolyCurve" or any(segment.is_a() != "IfcLineIndex" for segment in curve[1] or ()):
        return ()
    points = curve[0][0]
    order = [index - 1 for segment in curve[1] for index in segment.wrappedValue] if curve[1] else range(len(points))
    return tuple(xyz(points[index]) for index in order)
