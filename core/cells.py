"""An area in small cells, for a load or a weight that is spread over it."""

import math

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rostverk.core.arrays import Floats

MOST_CELLS = 40_000


def cells_of(area: BaseGeometry) -> tuple[Floats, Floats]:
    """Centroids and areas of small cells that tile an area, on a grid that turns with it."""
    corners = shapely.get_coordinates(shapely.oriented_envelope(area))
    sides = corners[[1, 3]] - corners[0]
    lengths = np.linalg.norm(sides, axis=1)
    size = max(min(0.25, area.area / area.length), math.sqrt(area.area / MOST_CELLS))
    axes = sides / lengths[:, None]
    local = shapely.transform(area, lambda xy: (xy - corners[0]) @ axes.T)
    u, v = (np.linspace(0, length, math.ceil(length / size - 1e-6) + 1) for length in lengths)
    # Row by row, so that a sparse grillage does not pay for its empty bays.
    rows = shapely.get_parts(
        shapely.intersection(local, shapely.box(0 * v[1:] - 1, v[:-1], 0 * v[1:] + u[-1] + 1, v[1:]))
    )
    rows = rows[shapely.area(rows) > 0]
    bounds = shapely.bounds(rows)
    first = np.clip(np.searchsorted(u, bounds[:, 0], side="right") - 1, 0, len(u) - 2)
    counts = np.clip(np.searchsorted(u, bounds[:, 2]), first + 1, len(u) - 1) - first
    row = np.repeat(np.arange(len(rows)), counts)
    column = first[row] + np.arange(len(row)) - np.repeat(np.cumsum(counts) - counts, counts)
    left, right = np.maximum(u[column], bounds[row, 0]), np.minimum(u[column + 1], bounds[row, 2])
    low, high = bounds[row, 1], bounds[row, 3]
    centres, areas = np.column_stack([left + right, low + high]) / 2, (right - left) * (high - low)
    ragged = (shapely.area(rows) < (1 - 1e-9) * shapely.area(shapely.envelope(rows)))[row] & (areas > 0)
    pieces = shapely.intersection(rows[row[ragged]], shapely.box(left, low, right, high)[ragged])
    areas[ragged] = shapely.area(pieces)
    centres[ragged & (areas > 0)] = shapely.get_coordinates(shapely.centroid(pieces[shapely.area(pieces) > 0]))
    return centres[areas > 0] @ axes + corners[0], areas[areas > 0]
