"""The hand method: each span is a simple beam on its two supports.

A load goes to the supports around it by the lever rule, measured along the strip. Whatever moment that leaves (of
a cantilever, an unsupported corner, an off-centre wall or a column) is carried by the nearest piles as a couple.
"""

import numpy as np

from rostverk.core.arrays import Floats, Ints
from rostverk.core.sharing.centreline import Centreline
from rostverk.core.sharing.model import Actions, Layout, Shares, require_equilibrium, vertical_balance
from rostverk.core.sharing.rigid import PrincipalAxes, axes_of
from rostverk.core.spatial import nearest

NIB = 0.6
"""An end that overhangs its last pile by no more than this, m, is no cantilever for distributed load."""


def share_by_spans(layout: Layout, line: Centreline, actions: Actions) -> Shares:
    member, along = line.locate(actions.xy)
    ends, weights = line.members[member], np.column_stack([1 - along, along])
    to_stations = _LeverRule(line)
    foot = (line.nodes[ends] * weights[..., None]).sum(axis=1)
    # Where the lever rule would have each load stand. On a straight span that is its own foot.
    centre = (to_stations.centres[ends] * weights[..., None]).sum(axis=1)
    nib = np.where((_nibs(line)[member] & actions.spread)[:, None], foot - centre, 0.0) * actions.vertical[:, None]
    left = actions.moment + (actions.xy - centre) * actions.vertical[:, None] - nib
    force, *moments = (
        to_stations.carry(actions.on_nodes(ends, weights * column[:, None], len(line.nodes)))
        for column in (actions.vertical, *left.T)
    )
    abreast: list[list[int]] = [[] for _ in range(line.stations)]
    for pile, station in enumerate(line.station_of.tolist()):
        abreast[station].append(pile)
    axial = np.zeros((len(actions.factors), len(layout.heads)))
    couples = []
    for station, piles in enumerate(abreast):
        axial[:, piles] = force[station, :, None] / len(piles)
        offset = line.nodes[station] - layout.heads[piles].mean(axis=0)
        moment = np.column_stack([moments[0][station], moments[1][station]]) + np.outer(force[station], offset)
        around = piles + [pile for other in to_stations.neighbours(station) for pile in abreast[other]]
        couples.append((moment, [piles, around]))
    shares = _with_couples(layout, axial, couples)
    applied = actions.resultant()[:, :3]
    applied[:, 1:] -= actions.by_case(nib)
    require_equilibrium(applied, vertical_balance(layout.heads, shares), float(np.abs(layout.heads).max()))
    return shares


def share_by_areas(layout: Layout, actions: Actions) -> Shares:
    """For a raft: each pile takes what stands nearest to it, and piles equally near share equally."""
    count = len(layout.heads)
    distance, near = nearest(layout.heads, actions.xy, 4)
    weights = (distance <= distance[:, :1] + 0.01).astype(float)
    weights /= weights.sum(axis=1, keepdims=True)
    force, *moments = (
        actions.on_nodes(near, weights * column[:, None], count) for column in (actions.vertical, *actions.moment.T)
    )
    couples = [
        (
            np.column_stack([moments[0][pile], moments[1][pile]]),
            [around],
        )
        for pile, around in enumerate(nearest(layout.heads, layout.heads, 9)[1].tolist())
        if moments[0][pile].any() or moments[1][pile].any()
    ]
    # Moving loads to their piles leaves a moment, which the whole raft carries.
    moved = actions.xy - (layout.heads[near] * weights[..., None]).sum(axis=1)
    couples.append((actions.by_case(moved * actions.vertical[:, None]), []))
    shares = _with_couples(layout, force.T.copy(), couples)
    size = float(np.abs(layout.heads).max())
    require_equilibrium(actions.resultant()[:, :3], vertical_balance(layout.heads, shares), size)
    return shares


def _with_couples(layout: Layout, axial: Floats, couples: list[tuple[Floats, list[list[int]]]]) -> Shares:
    """Each moment goes to the first group of piles that can carry it, and failing all of them to the whole cap."""
    rest = np.zeros((len(axial), 2))
    for moment, groups in couples:
        for piles in groups:
            if len(piles) > 1 and np.abs(moment).max() > 1e-9:
                local = PrincipalAxes.of(
                    layout.heads[piles], np.ones(len(piles)), float(layout.widths[piles].max()) / 2
                )
                forces, _ = local.couple(moment)
                axial[:, piles] += forces
                moment = moment - forces @ layout.heads[piles]
        rest += moment
    forces, rest = axes_of(layout).couple(rest)
    return Shares(axial + forces, np.repeat(rest[:, None] / axial.shape[1], axial.shape[1], axis=1))


def _nibs(line: Centreline) -> np.ndarray:
    degree = np.bincount(line.members.ravel(), minlength=len(line.nodes))
    station, end = line.members.T
    return np.asarray(
        (station < line.stations) & (end >= line.stations) & (degree[end] == 1) & (line.lengths <= NIB + 0.01)
    )


class _LeverRule:
    """Loads flow to the stations as a current does through wires as long as the members."""

    def __init__(self, line: Centreline) -> None:
        from scipy.sparse import coo_array
        from scipy.sparse.linalg import splu

        a, b = line.members.T
        ease, count, self.stations = 1 / line.lengths, len(line.nodes), line.stations
        entries = (
            np.concatenate([ease, ease, -ease, -ease]),
            (np.concatenate([a, b, a, b]), np.concatenate([a, b, b, a])),
        )
        self.matrix = coo_array(entries, shape=(count, count)).tocsr()
        self.coupling = self.matrix[: self.stations, self.stations :]
        self.free = splu(self.matrix[self.stations :, self.stations :].tocsc()) if count > self.stations else None
        self.centres = line.nodes.copy()
        if self.free:
            self.centres[self.stations :] = self.free.solve(-(self.coupling.T @ line.nodes[: self.stations]))

    def carry(self, on_nodes: Floats) -> Floats:
        direct = on_nodes[: self.stations]
        return np.asarray(direct - self.coupling @ self.free.solve(on_nodes[self.stations :])) if self.free else direct

    def neighbours(self, station: int) -> list[int]:
        """The stations that can be reached without passing another."""
        seen, front = {station}, [station]
        while front:
            node = front.pop()
            nodes: Ints = self.matrix.indices[self.matrix.indptr[node] : self.matrix.indptr[node + 1]].astype(np.intp)
            fresh = set(nodes.tolist()) - seen
            seen |= fresh
            front += [other for other in fresh if other >= self.stations]
        return sorted(node for node in seen - {station} if node < self.stations)
