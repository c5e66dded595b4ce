"""The centre lines of a strip grillage, as straight members between its piles, corners and crossings."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from rostverk.core.arrays import Floats, Ints
from rostverk.core.errors import NotCovered
from rostverk.core.graphs import components
from rostverk.core.spatial import nearest, pairs_within
from rostverk.core.text import Text


@dataclass(frozen=True)
class Centreline:
    """The first `stations` nodes are supports: a pile, or the piles that stand abreast."""

    nodes: Floats
    members: Ints
    widths: Floats
    stations: int
    station_of: Ints
    """For each pile."""

    @property
    def vectors(self) -> Floats:
        return np.asarray(self.nodes[self.members[:, 1]] - self.nodes[self.members[:, 0]])

    @property
    def lengths(self) -> Floats:
        return np.asarray(np.linalg.norm(self.vectors, axis=1))

    def locate(self, points: Floats) -> tuple[Ints, Floats]:
        """The member nearest to each point, and how far along it the point lies, from 0 to 1."""
        lengths, vectors = self.lengths, self.vectors
        counts = np.ceil(lengths / np.median(self.widths)).astype(np.intp)
        owner = np.repeat(np.arange(len(lengths)), counts)
        share = (np.arange(len(owner)) - np.repeat(np.cumsum(counts) - counts, counts) + 0.5) / counts[owner]
        starts = self.nodes[self.members[:, 0]]
        near = owner[nearest(starts[owner] + share[:, None] * vectors[owner], points, 5)[1]]
        offset = points[:, None] - starts[near]
        along = np.clip((offset * vectors[near]).sum(axis=2) / lengths[near] ** 2, 0.0, 1.0)
        best = ((offset - along[..., None] * vectors[near]) ** 2).sum(axis=2).argmin(axis=1)
        rows = np.arange(len(points))
        return near[rows, best], along[rows, best]


def mean_width(outline: Polygon) -> float:
    return float(2 * outline.area / outline.length)


def centreline_of(outline: Polygon, heads: Floats) -> Centreline:
    points, radii, edges = _medial_axis(outline)
    feet, station_of = _stations(points, radii, edges, heads)
    stations = len(feet)
    # The axis near a station becomes that station, which takes out the kinks at corners and crossings.
    (distance, station), under = nearest(feet, points), nearest(points, feet)[1][:, 0]
    label = np.where(distance[:, 0] <= radii, station[:, 0], stations + np.arange(len(points)))
    label[under] = np.arange(stations)
    positions, radius = np.vstack([feet, points]), np.concatenate([radii[under], radii])
    links = np.unique(np.sort(label[edges], axis=1), axis=0)
    chains = _chains(links[links[:, 0] != links[:, 1]], stations)
    index: dict[int, int] = {station: station for station in range(stations)}
    members: dict[tuple[int, int], float] = {}
    for chain in chains:
        inner = radius[chain[1:-1] or chain].tolist()
        width = 2 * sorted(inner)[len(inner) // 3]
        kept = [index.setdefault(node, len(index)) for node in _straightened(chain, positions, width / 4)]
        members |= {(min(a, b), max(a, b)): width for a, b in pairwise(kept) if a != b}
    line = Centreline(
        positions[list(index)],
        np.array(list(members), dtype=np.intp).reshape(-1, 2),
        np.array([*members.values()]),
        stations,
        station_of,
    )
    if components(line.members, len(line.nodes))[0] > 1:
        raise NotCovered(Text("the strip is pinched off somewhere", "лента ростверка где-то прерывается"))
    return line


def _medial_axis(outline: Polygon) -> tuple[Floats, Floats, Ints]:
    """Points on the axis, their distances to the edge, and the links between them."""
    from scipy.spatial import Voronoi

    step = mean_width(outline) / 2.5
    rim = np.unique(shapely.get_coordinates(shapely.segmentize(outline, step)).round(9), axis=0)
    diagram = Voronoi(rim)
    points, edges = diagram.vertices, np.array(diagram.ridge_vertices)
    inside = np.append(shapely.contains_xy(outline, points), False)
    keep = inside[edges].all(axis=1)
    edges, sites = edges[keep], rim[diagram.ridge_points[keep]]
    gaps = np.linalg.norm(sites[:, 0] - sites[:, 1], axis=1)
    reach = np.linalg.norm(points[edges] - sites[:, :1], axis=2)
    # A link that runs between facing sides is the axis; one that runs into a corner is a spur.
    spur = gaps < 1.7 * reach.max(axis=1)
    keep = np.ones(len(edges), dtype=bool)
    while True:
        degree = np.bincount(edges[keep].ravel(), minlength=len(points))
        leaves = keep & spur & (degree[edges].min(axis=1) == 1)
        if not leaves.any() or leaves.sum() == keep.sum():
            break
        keep &= ~leaves
    used, edges = np.unique(edges[keep], return_inverse=True)
    if not len(used):
        raise NotCovered(Text("the outline has no centre line", "у контура ростверка нет осевой линии"))
    points, edges = points[used], edges.reshape(-1, 2)
    radii = _distance_to_edge(outline, points, step)
    return _with_ends(points, radii, edges)


def _distance_to_edge(outline: Polygon, points: Floats, step: float) -> Floats:
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.segmentize(outline, step))]
    start, end = np.vstack([ring[:-1] for ring in rings]), np.vstack([ring[1:] for ring in rings])
    _, near = nearest((start + end) / 2, points, 3)
    offset, side = points[:, None] - start[near], (end - start)[near]
    along = np.clip((offset * side).sum(axis=2) / np.maximum((side**2).sum(axis=2), 1e-18), 0.0, 1.0)
    return np.asarray(np.linalg.norm(offset - along[..., None] * side, axis=2).min(axis=1))


def _with_ends(points: Floats, radii: Floats, edges: Ints) -> tuple[Floats, Floats, Ints]:
    """The axis stops half a width short of each free end; carry it on to the end."""
    degree = np.bincount(edges.ravel(), minlength=len(points))
    new_points, new_radii, new_edges = [points], [radii], [edges]
    count = len(points)
    for leaf in np.flatnonzero(degree == 1):
        heading = points[leaf] - points[np.linalg.norm(points - points[leaf], axis=1) < 1.9 * radii[leaf]].mean(axis=0)
        if (size := float(np.linalg.norm(heading))) > radii[leaf] / 20:
            new_points.append(points[leaf] + np.outer([0.25, 0.5, 0.75, 1.0], heading / size * radii[leaf]))
            new_radii.append(np.full(4, radii[leaf]))
            new_edges.append(np.array(list(pairwise([leaf, *range(count, count + 4)]))))
            count += 4
    return np.vstack(new_points), np.concatenate(new_radii), np.vstack(new_edges)


def _stations(points: Floats, radii: Floats, edges: Ints, heads: Floats) -> tuple[Floats, Ints]:
    """Piles whose feet on the axis all but coincide make one station."""
    fine = Centreline(points, edges[np.ptp(points[edges], axis=1).any(axis=1)], 2 * radii, 0, edges[:0, 0])
    member, along = fine.locate(heads)
    feet = points[fine.members[member, 0]] + along[:, None] * fine.vectors[member]
    radius = radii[fine.members[member, 0]]
    pairs = pairs_within(feet, min(0.25, float(np.median(radius)) / 2))
    count, station_of = components(pairs, len(heads))
    size = np.bincount(station_of, minlength=count)[:, None]
    foot, centre = (np.column_stack([np.bincount(station_of, v) for v in xy.T]) / size for xy in (feet, heads))
    on_axis = np.linalg.norm(centre - foot, axis=1) <= np.bincount(station_of, radius) / size[:, 0] / 2
    return np.where(on_axis[:, None], centre, foot), station_of


def _chains(links: Ints, stations: int) -> list[list[int]]:
    """Runs of links between nodes that are stations, ends or junctions."""
    around: dict[int, list[int]] = {}
    for a, b in links.tolist():
        around.setdefault(a, []).append(b)
        around.setdefault(b, []).append(a)
    chains, walked = [], set()
    for start, neighbours in around.items():
        if start >= stations and len(neighbours) == 2:
            continue
        for node in neighbours:
            if (start, node) in walked:
                continue
            chain = [start, node]
            while node >= stations and len(around[node]) == 2:
                a, b = around[node]
                node = b if a == chain[-2] else a
                chain.append(node)
            walked.add((node, chain[-2]))
            chains.append(chain)
    return chains


def _straightened(chain: list[int], positions: Floats, tolerance: float) -> list[int]:
    """Douglas and Peucker's simplification, which keeps the nodes' numbers."""
    if len(chain) == 2:
        return chain
    offsets = positions[chain] - positions[chain[0]]
    (dx, dy), length = offsets[-1], float(np.hypot(*offsets[-1]))
    away = np.abs(offsets @ [dy, -dx]) / length if length > tolerance else np.linalg.norm(offsets, axis=1)
    far = int(away[1:-1].argmax()) + 1
    if away[far] <= tolerance:
        return [chain[0], chain[-1]]
    return _straightened(chain[: far + 1], positions, tolerance)[:-1] + _straightened(chain[far:], positions, tolerance)
