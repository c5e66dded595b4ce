"""A raft of any outline as a thin plate on pile springs, in discrete Kirchhoff triangles."""

import math

import numpy as np
import shapely
from shapely import Polygon

from rostverk.core.arrays import Floats, Ints
from rostverk.core.sharing.centreline import mean_width
from rostverk.core.sharing.model import Actions, Layout, Shares
from rostverk.core.sharing.springs import freedoms_of, solve_on_springs
from rostverk.core.spatial import nearest

_MOST_NODES = 20_000
_SIDES = ((0, 1), (1, 2), (2, 0))


def share_plate(
    layout: Layout, outline: Polygon, actions: Actions, modulus: float, poisson: float, depth: float
) -> Shares:
    """`modulus` is in kPa."""
    nodes, triangles = _mesh(outline, layout.heads)
    rigidity = modulus * depth**3 / (12 * (1 - poisson**2))
    elasticity = rigidity * np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, (1 - poisson) / 2]])
    curvatures, areas = _curvatures(nodes[triangles])
    matrices = (curvatures.transpose(0, 1, 3, 2) @ elasticity @ curvatures).sum(axis=1) * areas[:, None, None] / 3
    loaded = nearest(nodes, actions.xy)[1][:, 0]
    moment = actions.moment + (actions.xy - nodes[loaded]) * actions.vertical[:, None]
    loads = actions.on_nodes(freedoms_of(loaded[:, None]), np.column_stack([actions.vertical, moment]), 3 * len(nodes))
    pile_nodes = nearest(nodes, layout.heads)[1][:, 0]
    shares, moves = solve_on_springs(layout, actions, nodes, triangles, matrices, loads, pile_nodes)
    xx, yy, xy = (-elasticity @ curvatures.mean(axis=1) @ moves[freedoms_of(triangles)]).transpose(1, 0, 2)
    mean, radius = (xx + yy) / 2, np.hypot((xx - yy) / 2, xy)
    shares.cap_forces = {
        "plate-sagging": np.maximum((mean + radius).max(axis=0), 0.0),
        "plate-hogging": np.maximum((radius - mean).max(axis=0), 0.0),
    }
    return shares


def _mesh(outline: Polygon, heads: Floats) -> tuple[Floats, Ints]:
    from scipy.spatial import Delaunay

    spacing = float(np.median(nearest(heads, heads, 2)[0][:, 1])) if len(heads) > 1 else math.inf
    size = max(min(max(spacing, 0.3) / 3, mean_width(outline) / 4), math.sqrt(outline.area / _MOST_NODES))
    rim = np.unique(shapely.get_coordinates(shapely.segmentize(outline, size)).round(9), axis=0)
    corners = shapely.get_coordinates(shapely.oriented_envelope(outline))
    sides = corners[[1, 3]] - corners[0]
    u, v = (np.linspace(0, 1, math.ceil(length / size - 1e-6) + 1) for length in np.linalg.norm(sides, axis=1))
    grid = corners[0] + np.stack(np.meshgrid(u, v), axis=-1).reshape(-1, 2) @ sides
    fixed = np.vstack([rim, heads[nearest(rim, heads)[0][:, 0] > 0.7 * size]])
    grid = grid[shapely.contains_xy(outline, grid)]
    points = np.vstack([fixed, grid[nearest(fixed, grid)[0][:, 0] > 0.7 * size]])
    triangles = Delaunay(points).simplices
    a, b = (points[triangles[:, k]] - points[triangles[:, 0]] for k in (1, 2))
    # Points on a straight edge make slivers of no area, which would be infinitely stiff.
    sound = np.abs(a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) > 1e-4 * ((a**2).sum(axis=1) + (b**2).sum(axis=1))
    triangles = triangles[sound & shapely.contains_xy(outline, points[triangles].mean(axis=1))]
    used, numbers = np.unique(triangles, return_inverse=True)
    return points[used], numbers.reshape(-1, 3)


def _curvatures(corners: Floats) -> tuple[Floats, Floats]:
    """Curvatures from the nine freedoms at each mid-side, (triangles, 3, 3, 9), and the areas."""
    count = len(corners)
    # The slopes vary quadratically. At a mid-side they follow from a cubic deflection along that side.
    slopes = np.zeros((count, 6, 2, 9))
    for k, (i, j) in enumerate(_SIDES):
        slopes[:, k, :, 3 * k + 1 : 3 * k + 3] = np.eye(2)
        side = corners[:, j] - corners[:, i]
        squared = (side**2).sum(axis=1)[:, None]
        blend = np.eye(2) / 2 - 0.75 * side[:, :, None] * side[:, None, :] / squared[..., None]
        for node, sign in ((i, -1.5), (j, 1.5)):
            slopes[:, 3 + k, :, 3 * node] = sign * side / squared
            slopes[:, 3 + k, :, 3 * node + 1 : 3 * node + 3] = blend
    frame = np.concatenate([np.ones((count, 3, 1)), corners - corners[:, :1]], axis=2)
    gradients = np.linalg.inv(frame)[:, 1:]
    # Derivatives of the six shape functions by the three area coordinates, at each mid-side.
    shapes = np.zeros((3, 6, 3))
    for point, area in enumerate(np.array([[0.5, 0.5, 0], [0, 0.5, 0.5], [0.5, 0, 0.5]])):
        for k, (i, j) in enumerate(_SIDES):
            shapes[point, k, k] = 4 * area[k] - 1
            shapes[point, 3 + k, i], shapes[point, 3 + k, j] = 4 * area[j], 4 * area[i]
    rate = np.einsum("pna,tda,tnsf->tpdsf", shapes, gradients, slopes, optimize=True)
    curvatures = np.stack([rate[:, :, 0, 0], rate[:, :, 1, 1], rate[:, :, 0, 1] + rate[:, :, 1, 0]], axis=2)
    return curvatures, np.abs(np.linalg.det(frame)) / 2
