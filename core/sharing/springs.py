"""A flexible body on pile springs. Each node has three freedoms: its deflection and its two slopes."""

import numpy as np

from rostverk.core.arrays import Floats, Ints
from rostverk.core.sharing.model import Actions, Layout, Shares, require_equilibrium, vertical_balance
from rostverk.core.sharing.rigid import axes_of, share_rigid


def freedoms_of(nodes: Ints) -> Ints:
    """(elements, nodes) to (elements, 3 × nodes)"""
    return np.asarray(3 * nodes[..., None] + np.arange(3)).reshape(len(nodes), -1)


def solve_on_springs(
    layout: Layout, actions: Actions, nodes: Floats, elements: Ints, matrices: Floats, loads: Floats, pile_nodes: Ints
) -> tuple[Shares, Floats]:
    """The shares, and the movements as (freedoms, cases). A pile off its node hangs on a rigid arm."""
    from scipy.sparse import coo_array
    from scipy.sparse.linalg import splu

    resultant, axes = actions.resultant(), axes_of(layout)
    arms = np.column_stack([np.ones(len(pile_nodes)), layout.heads - nodes[pile_nodes]])
    springs = layout.stiffness[:, None, None] * arms[:, :, None] * arms[:, None, :]
    # A single row cannot hold the body from rolling over; there the heads must, and what they take is reported.
    idle = axes.axes[~axes.active]
    grip = np.zeros((3, 3))
    grip[1:, 1:] = idle.T @ idle * layout.stiffness.mean() * float(layout.widths.max()) ** 2
    pile_freedoms = freedoms_of(pile_nodes[:, None])
    blocks = [(freedoms_of(elements), matrices), (pile_freedoms, springs + grip)]
    rows = np.concatenate([np.broadcast_to(dofs[:, :, None], block.shape).ravel() for dofs, block in blocks])
    columns = np.concatenate([np.broadcast_to(dofs[:, None, :], block.shape).ravel() for dofs, block in blocks])
    values = np.concatenate([block.ravel() for _, block in blocks])
    matrix = coo_array((values, (rows, columns)), shape=(len(loads), len(loads))).tocsc()
    factors = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    moves = np.asarray(factors.solve(loads), dtype=float)
    at_piles = moves[pile_freedoms]
    axial = np.einsum("p,pi,pic->cp", layout.stiffness, arms, at_piles)
    shares = Shares(axial, np.einsum("ij,pjc->cpi", grip[1:], at_piles))
    # A very stiff body loses digits in its rigid movement, which statics restores.
    applied, carried = resultant[:, :3], vertical_balance(layout.heads, shares)
    require_equilibrium(applied, carried, float(np.abs(layout.heads).max()), precision=1e-4)
    correction = share_rigid(axes, applied - carried)
    return Shares(axial + correction.axial, shares.moment + correction.moment), moves
