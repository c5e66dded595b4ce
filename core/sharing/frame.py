"""A rigid cap with six degrees of freedom on raked or free-standing piles: appendix 15 of the guide, in space."""

import numpy as np

from rostverk.core.arrays import Floats
from rostverk.core.errors import NotCovered
from rostverk.core.lateral.beam import Beam
from rostverk.core.sharing.model import Shares, require_equilibrium
from rostverk.core.text import Text

_FREEDOMS = (
    Text("sliding along x", "сдвиг вдоль x"),
    Text("sliding along y", "сдвиг вдоль y"),
    Text("sinking", "вертикальное смещение"),
    Text("rotation about x", "поворот вокруг x"),
    Text("rotation about y", "поворот вокруг y"),
    Text("twisting about z", "поворот вокруг z"),
)


def bending_stiffness(beam: Beam, fixed: bool) -> Floats:
    """[[ρ2, −ρ3], [−ρ3, ρ4]]: the shear and moment at the head per unit displacement and rotation."""
    flexibility = beam.head_flexibility
    return np.linalg.inv(flexibility).astype(float) if fixed else np.array([[1 / flexibility[0, 0], 0.0], [0.0, 0.0]])


def pile_axes(leans: Floats) -> tuple[Floats, Floats, Floats]:
    """Unit vectors up each pile, and the two across it along which its shears act."""
    up = np.column_stack([-leans, np.ones(len(leans))])
    up /= np.sqrt((up * up).sum(axis=1))[:, None]
    first = [1.0, 0.0, 0.0] - up * up[:, :1]
    first /= np.sqrt((first * first).sum(axis=1))[:, None]
    return up, first, _cross(up, first)


def share_frame(heads: Floats, leans: Floats, axial: Floats, bending: Floats, resultant: Floats) -> Shares:
    """`heads` are (piles, 3), `bending` (piles, 2, 2). Shears and moments are across each pile's own axis."""
    up, first, second = pile_axes(leans)
    none = np.zeros_like(up)
    # Each row gives one deformation of a head from the cap's six movements: shortening, then sway and lean twice.
    rows = [
        (-up, -_cross(heads, up)),
        (first, _cross(heads, first)),
        (none, second),
        (second, _cross(heads, second)),
        (none, -first),
    ]
    deformation = np.stack([np.hstack(row) for row in rows], axis=1)
    stiffness = np.zeros((len(heads), 5, 5))
    stiffness[:, 0, 0], stiffness[:, 1:3, 1:3], stiffness[:, 3:, 3:] = axial, bending, bending
    forces_per_move = (stiffness @ deformation).reshape(-1, 6)
    deformation = deformation.reshape(-1, 6)
    n, press_x, press_y, qx, qy, torque = resultant.T
    loads = np.column_stack([qx, qy, -n, -press_y, press_x, torque])
    size = max(float(np.abs(heads).max()), 1.0)
    forces = _solve(deformation.T @ forces_per_move, loads, size) @ forces_per_move.T
    require_equilibrium(loads, forces @ deformation, size)
    forces = forces.reshape(len(loads), -1, 5)
    return Shares(forces[:, :, 0], forces[:, :, 2::2], forces[:, :, 1::2])


def _cross(a: Floats, b: Floats) -> Floats:
    return np.asarray(a[:, [1, 2, 0]] * b[:, [2, 0, 1]] - a[:, [2, 0, 1]] * b[:, [1, 2, 0]])


def _solve(matrix: Floats, loads: Floats, size: float) -> Floats:
    """Movements by case. A freedom that nothing resists is harmless until a load acts on it."""
    scale = np.array([1, 1, 1, 1 / size, 1 / size, 1 / size])
    values, modes = np.linalg.eigh(matrix * np.outer(scale, scale))
    stiff = values > 1e-10 * values[-1]
    driving = loads * scale @ modes
    loose = np.abs(driving) * ~stiff
    if (loose > 1e-6 * (np.abs(driving).max() + 1)).any():
        en, ru = _FREEDOMS[int(np.abs(modes[:, loose.max(axis=0).argmax()]).argmax())]
        raise NotCovered(Text(f"the cap is a mechanism: nothing resists {en}", f"механизм: не закреплён {ru}"))
    return np.asarray(driving[:, stiff] / values[stiff] @ modes[:, stiff].T * scale)
