"""A base of any outline under a moment."""

import math
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rostverk.core.arrays import Floats


class Bending(NamedTuple):
    stress: float
    """What the moment adds at the most pressed corner."""
    radius: float
    """Of the round base that tilts as much."""


def bending_of(base: BaseGeometry, moment: Floats) -> Bending:
    """About the principal axes: the inertia about a skew moment's own axis would hide a narrow base's weak side."""
    centre = shapely.get_coordinates(base.centroid)
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(base)))
    corners = [shapely.get_coordinates(ring) - centre for ring in rings]
    start, end = np.vstack([ring[:-1] for ring in corners]), np.vstack([ring[1:] for ring in corners])
    twice = start[:, 0] * end[:, 1] - end[:, 0] * start[:, 1]
    tensor = np.sum([(ends.T * twice) @ ends for ends in (start, end, start + end)], axis=0) / 24
    inertias, axes = np.linalg.eigh(tensor)
    parts, radii = moment @ axes, (4 * inertias / math.pi) ** 0.25
    turn = float(np.linalg.norm(parts / radii**3))
    radius = (float(np.linalg.norm(parts)) / turn) ** (1 / 3) if turn else float(radii[0])
    return Bending(float((start @ axes @ (parts / inertias)).max()), radius)
