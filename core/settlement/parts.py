"""The parts of a pile group that may settle more than the whole: those that stand apart, and those loaded most."""

from collections.abc import Iterator

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rostverk.core.arrays import TOLERANCE, Floats, Ints
from rostverk.core.graphs import components, groups_of
from rostverk.core.spatial import nearest, pairs_within, points_of, within

_LEVELS = 0.85 ** np.arange(1, 15)
"""Shares of the greatest load at which a heavy part is cut out."""
_SMOOTHING = (1.0, 3.0)
"""Radii, in links, over which loads are averaged, so that light piles between columns do not break a part up."""


def link_of(heads: Floats, margin: float) -> float:
    """Piles this near act together: their own blocks touch, or they are neighbours at the usual pitch."""
    pitch = float(np.median(nearest(heads, heads, 2)[0][:, -1]))
    return max(2 * margin, 1.5 * pitch) + TOLERANCE


def clusters(heads: Floats, link: float) -> list[Ints]:
    return groups_of(components(pairs_within(heads, link), len(heads))[1])


def is_planar(heads: Floats, loads: Floats) -> bool:
    """As under a rigid cap."""
    terms = np.column_stack([np.ones(len(heads)), heads])
    misfit = terms @ np.linalg.lstsq(terms, loads, rcond=None)[0] - loads
    return bool(np.abs(misfit).max() <= 1e-6 * np.abs(loads).max())


def heavy_parts(heads: Floats, loads: Floats, link: float) -> Iterator[Ints]:
    """Each cluster of the piles whose load, as it is or averaged with their neighbours', is above some level."""
    fields, pairs, seen = [loads], pairs_within(heads, link), set()
    for radius in _SMOOTHING:
        this, other, _ = within(heads, heads, radius * link)
        fields.append(np.bincount(this, loads[other]) / np.bincount(this))
    for field in fields:
        for level in field.max() * _LEVELS:
            heavy = field > max(level, 0.0)
            if heavy.all() or not heavy.any():
                break
            labels, chosen = components(pairs[heavy[pairs].all(axis=1)], len(heads))[1], np.flatnonzero(heavy)
            for part in (chosen[places] for places in groups_of(labels[chosen])):
                if part.tobytes() not in seen:
                    seen.add(part.tobytes())
                    yield part


def without_voids(base: BaseGeometry, points: Floats, margin: float, link: float) -> BaseGeometry:
    """A base less its yards, which reach over a link from any pile and are cut back to `margin` from the piles."""
    left, bottom, right, top = base.bounds
    x, y = np.meshgrid(np.arange(left, right, link / 4), np.arange(bottom, top, link / 4))
    probes = np.column_stack([x.ravel(), y.ravel()])
    probes = probes[shapely.contains_xy(base, probes)]
    if not len(probes) or nearest(points, probes)[0].max() <= link:
        return base
    voids = base.difference(shapely.union_all(shapely.buffer(points_of(points), link, quad_segs=4)))
    return base.difference(voids.buffer(link - margin, quad_segs=4)).simplify(margin / 50)
