"""Queries on many points at once. scipy is loaded only where needed, since that takes longer than a small check."""

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from shapely.geometry.base import BaseGeometry

from rostverk.core.arrays import Floats, Ints

Geometries = NDArray[np.object_]

_BY_BRUTE_FORCE = 1_500_000


def _xy(points: ArrayLike) -> Floats:
    return np.asarray(points, dtype=float).reshape(-1, 2)


def points_of(xy: ArrayLike) -> Geometries:
    return np.asarray(shapely.points(_xy(xy)))


def extents_of(bounds: Floats) -> Geometries:
    """Rows of left, bottom, right, top for an STRtree. It compares only envelopes, so a diagonal serves for a box."""
    return np.asarray(shapely.linestrings(bounds.reshape(-1, 2, 2)))


def hull_of(xy: ArrayLike) -> BaseGeometry:
    return shapely.MultiPoint(points_of(xy).tolist()).convex_hull


def least_side(shape: BaseGeometry) -> float:
    """Of the smallest rectangle around it."""
    corners = shapely.get_coordinates(shapely.oriented_envelope(shape))
    return float(np.linalg.norm(np.diff(corners, axis=0), axis=1).min())


def nearest(among: ArrayLike, to: ArrayLike, count: int = 1) -> tuple[Floats, Ints]:
    """For each point of `to`, the distances and places of its nearest points `among`; fewer if there are fewer."""
    among, to = np.asarray(among, dtype=float), np.asarray(to, dtype=float)
    count = min(count, len(among))
    if len(among) * len(to) > _BY_BRUTE_FORCE:
        from scipy.spatial import KDTree

        gaps, places = KDTree(among).query(to, k=list(range(1, count + 1)))
        return np.asarray(gaps), np.asarray(places)
    squares = sum((to[:, axis, None] - among[:, axis]) ** 2 for axis in range(among.shape[1]))
    close = np.argpartition(squares, count - 1, axis=1)[:, :count]
    gaps = np.sqrt(np.take_along_axis(np.asarray(squares), close, axis=1))
    order = np.argsort(gaps, axis=1, kind="stable")
    return np.take_along_axis(gaps, order, axis=1), np.take_along_axis(close, order, axis=1)


def within(among: ArrayLike, to: ArrayLike, distance: Floats | float) -> tuple[Ints, Ints, Floats]:
    """Each pair of a point of `to` and one `among` that are this near: their places, and the gap."""
    among, to = _xy(among), _xy(to)
    reach = np.broadcast_to(distance, len(to))[:, None]
    this, other = shapely.STRtree(points_of(among)).query(extents_of(np.hstack([to - reach, to + reach])))
    gaps = np.linalg.norm(to[this] - among[other], axis=1)
    near = gaps <= reach[this, 0]
    return this[near], other[near], gaps[near]


def pairs_within(xy: ArrayLike, distance: float) -> Ints:
    """Each pair of points this near, once, as (pairs, 2)."""
    this, other, _ = within(xy, xy, distance)
    return np.column_stack([this, other])[this < other]


def gaps_to_neighbours(xy: ArrayLike) -> Floats:
    """From each point to the nearest that is elsewhere; of many points, from an even sample."""
    points = points_of(xy)
    sample = points[:: len(points) // 1000 + 1]
    return np.asarray(
        shapely.STRtree(points).query_nearest(sample, return_distance=True, exclusive=True, all_matches=False)[1]
    )
