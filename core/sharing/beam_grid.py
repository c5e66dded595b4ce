"""A strip grillage as a grid of beams in bending and torsion, on pile springs."""

import numpy as np

from rostverk.core.arrays import Floats, Ints
from rostverk.core.sharing.centreline import Centreline
from rostverk.core.sharing.model import Actions, Layout, Shares
from rostverk.core.sharing.springs import freedoms_of, solve_on_springs

# A member's freedoms are deflection, slope and twist at each end.
_BENDING, _TWIST = np.array([0, 1, 3, 4]), np.array([2, 5])
_HERMITE = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]], dtype=float)


def torsion_constant(width: Floats, depth: float) -> Floats:
    """Of a solid rectangle."""
    long, short = np.maximum(width, depth), np.minimum(width, depth)
    return np.asarray(long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12)))


def share_beam_grid(
    layout: Layout, line: Centreline, actions: Actions, modulus: float, poisson: float, depth: float
) -> Shares:
    """`modulus` is in kPa."""
    lengths = line.lengths
    cos, sin = (line.vectors / lengths[:, None]).T
    turn = np.zeros((len(lengths), 6, 6))
    for start in (0, 3):
        turn[:, start, start] = 1.0
        turn[:, start + 1 : start + 3, start + 1 : start + 3] = np.array([[cos, sin], [-sin, cos]]).transpose(2, 0, 1)
    scale = np.column_stack([np.ones(len(lengths)), lengths] * 2)
    local = np.zeros((len(lengths), 6, 6))
    flexural = modulus * line.widths * depth**3 / 12 / lengths**3
    local[:, _BENDING[:, None], _BENDING] = flexural[:, None, None] * _HERMITE * scale[:, :, None] * scale[:, None, :]
    torsional = modulus / (2 * (1 + poisson)) * torsion_constant(line.widths, depth) / lengths
    local[:, _TWIST[:, None], _TWIST] = torsional[:, None, None] * np.array([[1.0, -1.0], [-1.0, 1.0]])

    member, along = line.locate(actions.xy)
    foot = line.nodes[line.members[member, 0]] + along[:, None] * line.vectors[member]
    moment = actions.moment + (actions.xy - foot) * actions.vertical[:, None]
    bend, twist = np.einsum("lij,lj->il", turn[member, 1:3, 1:3], moment)
    at_ends = _end_loads(along, lengths[member], actions.vertical, bend, twist)
    fixed_end = actions.on_nodes(6 * member[:, None] + np.arange(6), at_ends, 6 * len(lengths))
    fixed_end = fixed_end.reshape(len(lengths), 6, -1)
    freedoms = freedoms_of(line.members)
    loads = np.zeros((3 * len(line.nodes), len(actions.factors)))
    np.add.at(loads, freedoms, turn.transpose(0, 2, 1) @ fixed_end)

    matrices = turn.transpose(0, 2, 1) @ local @ turn
    shares, moves = solve_on_springs(layout, actions, line.nodes, line.members, matrices, loads, line.station_of)
    ends = local @ turn @ moves[freedoms] - fixed_end
    shares.cap_forces = internal_forces(line, actions, member, along, bend, ends[:, 0], ends[:, 1])
    shares.cap_forces["torsion"] = np.abs(ends[:, _TWIST]).max(axis=(0, 1))
    return shares


def _end_loads(x: Floats, length: Floats, force: Floats, bend: Floats, twist: Floats) -> Floats:
    """The work-equivalent loads at a member's ends."""
    shape = np.array([1 - 3 * x**2 + 2 * x**3, length * x * (1 - x) ** 2, 3 * x**2 - 2 * x**3, length * x**2 * (x - 1)])
    slope = np.array([6 * x * (x - 1) / length, (1 - x) * (1 - 3 * x), 6 * x * (1 - x) / length, x * (3 * x - 2)])
    loads = np.zeros((len(x), 6))
    loads[:, _BENDING] = (shape * force + slope * bend).T
    loads[:, _TWIST] = np.column_stack([(1 - x) * twist, x * twist])
    return loads


def internal_forces(
    line: Centreline, actions: Actions, member: Ints, along: Floats, bend: Floats, push: Floats, lean: Floats
) -> dict[str, Floats]:
    """The greatest sagging and hogging moments and shear by case, from the force and moment on each member's start."""
    lengths, count, cuts = line.lengths, len(line.members), 20
    # Each load is summed into the first cut past it, and the sums then run along the member.
    cell = member * cuts + np.clip(np.ceil(along * cuts - 1e-9).astype(np.intp) - 1, 0, cuts - 1)
    force, first = (
        actions.on_nodes(cell, values, count * cuts).reshape(count, cuts, -1).cumsum(axis=1)
        for values in (actions.vertical, actions.vertical * along * lengths[member] + bend)
    )
    shear = push[:, None] + force
    distance = (lengths[:, None] * np.arange(1, cuts + 1) / cuts)[..., None]
    sagging = np.concatenate([lean[:, None], lean[:, None] + first - shear * distance], axis=1)
    return {
        "sagging": np.maximum(sagging.max(axis=(0, 1)), 0.0),
        "hogging": np.maximum(-sagging.min(axis=(0, 1)), 0.0),
        "shear": np.maximum(np.abs(shear).max(axis=(0, 1)), np.abs(push).max(axis=0)),
    }
