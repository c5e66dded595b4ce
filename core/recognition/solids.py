"""Reading a pile's axis and section, and a cap's outline, from a solid's triangles. Any length unit serves."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from rostverk.core.arrays import Floats, Ints
from rostverk.core.graphs import components, groups_of
from rostverk.core.recognition.shapes import Origin, figure_of
from rostverk.core.section import Section
from rostverk.core.spatial import hull_of

XYZ = tuple[float, float, float]


class Bar(NamedTuple):
    """A straight body between the centres of its ends."""

    top: XYZ
    bottom: XYZ
    width: float
    section: Section | None
    """None for a profile that no norm covers, such as an H."""
    side: XYZ = (1.0, 0.0, 0.0)
    """The direction of the section's longer side."""

    @property
    def length(self) -> float:
        return math.dist(self.top, self.bottom)

    @property
    def is_upright(self) -> bool:
        """Within 45° of the vertical."""
        return self.top[2] - self.bottom[2] > 0.7 * self.length


def scaled(section: Section, factor: float) -> Section:
    breadth, tip = (None if size is None else round(size * factor, 6) for size in (section.breadth, section.tip_width))
    return Section(section.shape, round(section.width * factor, 6), breadth, round(section.cavity * factor, 6), tip)


def section_from(area: BaseGeometry) -> tuple[Section | None, float, float]:
    """The section that a plane figure is, its width, and the angle of its longer side in degrees."""
    hull = area.convex_hull
    figure = figure_of("", Origin(""), [[(x, y) for x, y in shapely.get_coordinates(hull).tolist()]])
    if figure is None:
        return None, 0.0, 0.0
    if not isinstance(area, Polygon) or Polygon(area.exterior).area < 0.9 * hull.area:
        return None, figure.width, figure.angle
    void = Polygon(area.exterior).area - area.area
    # A bore drawn as a polygon is as much smaller than its circle as the outside is.
    cavity = figure.width * math.sqrt(void / hull.area) if figure.kind == "round" else math.sqrt(4 * void / math.pi)
    cavity = cavity if cavity > figure.width / 100 else 0.0
    sections = {
        "round": Section("tube" if cavity else "round", figure.width, cavity=cavity),
        "square": Section("square", figure.width, cavity=cavity),
        "rectangle": Section("rectangle", figure.width, figure.breadth, cavity),
    }
    return sections.get(figure.kind), figure.width, figure.angle


def bodies_in(triangles: Floats) -> list[Floats]:
    """The separate pieces of a mesh of shape (triangles, 3, 3)."""
    points = triangles.reshape(-1, 3)
    grain = max(float(np.ptp(points, axis=0).max()), 1e-9) * 1e-7
    distinct, corner = np.unique(np.round((points - points[0]) / grain), axis=0, return_inverse=True)
    corners: Ints = corner.reshape(-1, 3)
    labels = components(np.vstack([corners[:, :2], corners[:, 1:]]), len(distinct))[1]
    return [triangles[members] for members in groups_of(labels[corners[:, 0]])]


def _normals(triangles: Floats) -> tuple[Floats, Floats]:
    crosses = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    sizes = np.linalg.norm(crosses, axis=1)
    return crosses / np.maximum(sizes, 1e-300)[:, None], sizes / 2


def bar_of(triangles: Floats) -> Bar | None:
    """The axis is the direction that the side faces are all parallel to, or lean from alike."""
    origin = triangles[0, 0]
    triangles = triangles - origin
    normals, areas = _normals(triangles)
    weights = areas
    for _ in range(2):
        axis = np.linalg.eigh((normals.T * weights) @ normals)[1][:, 0]
        weights = areas * (np.abs(normals @ axis) < 0.5)
    axis = np.where(np.abs(axis) < 1e-6, 0.0, axis) * (1 if axis[2] >= 0 else -1)
    first = np.cross([0.0, 1.0, 0.0] if abs(axis[1]) < 0.9 else [1.0, 0.0, 0.0], axis)
    first /= np.linalg.norm(first)
    frame = np.array([first, np.cross(axis, first), axis])
    local = triangles @ frame.T
    low, high = float(local[..., 2].min()), float(local[..., 2].max())
    # Off the round fractions, where a mesh is likely to have its vertices.
    shares = (0.3013, 0.5017, 0.7019)
    cuts = [_cut(local, low + share * (high - low)) for share in shares]
    if any(cut.is_empty for cut in cuts):
        return None
    (_, lower, _), (section, width, angle), (_, upper, _) = (section_from(cut) for cut in cuts)
    slope = (upper - lower) / (shares[2] - shares[0])
    if section and slope > 0.02 * width and abs(lower + slope * (shares[1] - shares[0]) - width) < 0.01 * width:
        head, tip = width + slope * (1 - shares[1]), max(width - slope * shares[1], 0.001 * width)
        taper = replace(scaled(section, head / width), shape="pyramid", tip_width=tip)
        section, width = None if section.is_round else taper, head
    centre = shapely.get_coordinates(cuts[1].convex_hull.centroid)[0]
    ends = [[*centre, _end(local, normals @ axis, areas, level, width, cuts[1].area)] for level in (high, low)]
    top, bottom = (np.array(ends) @ frame + origin).tolist()
    x, y, z = (math.cos(math.radians(angle)) * frame[0] + math.sin(math.radians(angle)) * frame[1]).tolist()
    return Bar((top[0], top[1], top[2]), (bottom[0], bottom[1], bottom[2]), width, section, (x, y, z))


def _end(local: Floats, facing: Floats, areas: Floats, extreme: float, width: float, section_area: float) -> float:
    """Along the axis: the middle of a flat end, which on a raked pile may be cut level, or else the point."""
    heights = local[..., 2].mean(axis=1)
    flat = (np.abs(facing) > 0.9) & (np.abs(heights - extreme) < 0.45 * width)
    enough = areas[flat].sum() > 0.5 * section_area
    return float(heights[flat] @ areas[flat] / areas[flat].sum()) if enough else extreme


def _cut(triangles: Floats, level: float) -> BaseGeometry:
    """The section of a closed mesh by a level plane."""
    start, end = triangles, np.roll(triangles, -1, axis=1)
    rising = start[..., 2:] < end[..., 2:]
    # Each edge is taken from its lower end, so that the two triangles on it get the very same point.
    low, high = np.where(rising, start, end), np.where(rising, end, start)
    crossing = (low[..., 2] <= level) & (high[..., 2] > level)
    low, high = low[crossing], high[crossing]
    points = low[:, :2] + (high - low)[:, :2] * ((level - low[:, 2]) / (high - low)[:, 2])[:, None]
    if len(points) < 6:
        return Polygon()
    area = shapely.build_area(shapely.multilinestrings(points.reshape(-1, 2, 2).round(9)))
    area = hull_of(points) if area.is_empty else area
    return area if area.area else Polygon()


def plan_outline(triangles: Floats) -> BaseGeometry:
    """What a closed mesh covers in plan."""
    origin = triangles[0, 0, :2]
    normals, _ = _normals(triangles)
    faces = np.asarray(shapely.polygons(triangles[np.abs(normals[:, 2]) > 0.01][..., :2] - origin))
    size = float(np.ptp(triangles[..., :2].reshape(-1, 2), axis=0).max()) or 1.0
    covered = shapely.union_all(faces[shapely.area(faces) > 0], grid_size=10.0 ** math.floor(math.log10(size) - 7))
    return shapely.transform(covered.simplify(size * 1e-6), lambda xy: xy + origin)


def split_cap_from_piles(triangles: Floats) -> tuple[Floats, list[Bar]]:
    """Of one solid that is a cap with piles growing from its underside: the cap's triangles, and the piles."""
    normals, areas = _normals(triangles)
    heights = triangles[..., 2]
    level = np.abs(normals[:, 2]) > 0.999
    if not level.any():
        return triangles, []
    grain = float(np.ptp(heights)) * 1e-4 or 1.0
    steps, which = np.unique(np.round(heights[level, 0] / grain), return_inverse=True)
    totals = np.bincount(which, areas[level])
    underside = float(steps[np.argmax(totals > 0.4 * totals.max())]) * grain
    below = heights.min(axis=1) < underside - 2 * grain
    bars = [bar_of(piece) for piece in bodies_in(triangles[below])] if below.any() else []
    piles = [bar for bar in bars if bar and bar.is_upright and bar.length > 3 * bar.width]
    return (triangles[~below], piles) if piles and len(piles) == len(bars) else (triangles, [])
