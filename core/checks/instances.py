"""The forces on many piles in every case, as flat arrays that the checks can take in one sweep."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from rostverk.core.arrays import Floats, Ints, Mask
from rostverk.core.checks.caps import FORCE_NOISE, LoadedCap
from rostverk.core.checks.run import Run
from rostverk.core.findings import Finding
from rostverk.core.sharing.rigid import axes_of, share_rigid
from rostverk.core.spatial import hull_of, points_of
from rostverk.core.text import Text

_LOT = 10_000
"""Rows in one sweep: enough for numpy to pay, and too few for its temporary arrays to count."""
MOST_LOAD_FACTOR = 1.5
_DRAWING_ERROR = 0.002
"""A load this far off a row of piles, m, is on it."""
_UNCARRIED = Finding(
    "moment-not-carried",
    "warning",
    Text(
        "A lone pile or a single row cannot carry this moment by axial forces, so it bends the piles",
        "Одиночная свая или один ряд не воспринимает момент продольными силами: сваи работают на изгиб",
    ),
)
_TO_TIES = Finding(
    "moment-to-ties",
    "warning",
    Text(
        "A moment that the piles cannot carry is left to the tie beams, as `restrained` says",
        "Момент, не воспринимаемый сваями, передан на связевые балки (`restrained`)",
    ),
)
_TWISTED = Finding(
    "torque-not-carried",
    "error",
    Text("A torque on a lone pile is not checked", "Кручение одиночной сваи не проверяется"),
)


@dataclass(frozen=True)
class Instances:
    """One row for each pile in each of its cases; a pile's rows are together."""

    pile: Ints
    case: Ints
    axial: Floats
    buoyancy: Floats
    """The pile's share of its cap's, which counts against it in uplift alone."""
    overload: Floats
    """The factor on the allowed compression."""
    solved: Mask
    """The head moment came from a frame, so the joint has been allowed for."""
    shear: Floats
    moment: Floats
    bent: Mask
    """The cap's moment has no lever among the piles."""
    unmatched: Mask
    """A strength case too heavy to be the factored form of any service case that pushes this pile."""
    held: Mask
    """The layout, or a tie beam, keeps the cap from turning under this shear."""

    def grouped(self, rows: Ints, *keys: Ints | Mask) -> Iterator[Ints]:
        """The given rows, in runs that agree on every key."""
        rows = rows[np.lexsort([key[rows] for key in keys])]
        changes = np.any([key[rows][1:] != key[rows][:-1] for key in keys], axis=0)
        yield from np.split(rows, np.flatnonzero(changes) + 1) if len(rows) else ()


def lots_of(caps: list[LoadedCap]) -> Iterator[list[LoadedCap]]:
    start = rows = 0
    for end, cap in enumerate(caps, 1):
        rows += cap.shares.axial.size
        if rows >= _LOT or end == len(caps):
            yield caps[start:end]
            start, rows = end, 0


def instances_of(caps: list[LoadedCap]) -> Instances:
    return Instances(*(np.concatenate(column) for column in zip(*map(_block, caps), strict=True)))


def _block(cap: LoadedCap) -> tuple[np.ndarray, ...]:
    count, cases, solved = len(cap.piles), len(cap.cases), cap.model == "frame"
    return (
        cap.piles.repeat(cases),
        cap.cases[None].repeat(count, axis=0).ravel(),
        cap.shares.axial.T.ravel(),
        np.full(count * cases, cap.buoyancy / count),
        _overload(cap.run, cap).T.ravel(),
        np.full(count * cases, solved),
        *(_sideways(cap) if cap.is_sheared or cap.shares.moment.any() else _unbent(count * cases)),
    )


@lru_cache(maxsize=64)
def _unbent(rows: int) -> tuple[np.ndarray, ...]:
    none, never = np.zeros((rows, 2)), np.zeros(rows, dtype=bool)
    return none, none, never, never, ~never


def _sideways(cap: LoadedCap) -> tuple[np.ndarray, ...]:
    count, cases = len(cap.piles), len(cap.cases)
    shear, solved = cap.shear, cap.model == "frame"
    framed = solved and count > 1
    uncarried = _uncarried(cap, share_rigid(axes_of(cap.layout), cap.resultant).moment if framed else cap.shares.moment)
    moment = cap.shares.moment if framed else uncarried
    if np.abs(cap.torque).max(initial=0.0) > FORCE_NOISE:
        cap.report(_TO_TIES if cap.spec.restrained else _TWISTED)
    held = np.ones((cases, count), dtype=bool)
    if not cap.spec.restrained and "fixed" in cap.joints and shear.any():
        axes = axes_of(cap.layout)
        held &= (np.abs(shear @ axes.axes.T) * ~axes.active <= FORCE_NOISE).all(axis=2)
    return (
        shear.transpose(1, 0, 2).reshape(-1, 2),
        moment.transpose(1, 0, 2).reshape(-1, 2),
        (np.linalg.norm(uncarried, axis=2) > FORCE_NOISE).T.ravel(),
        _unmatched(~cap.run.is_strength[cap.cases], shear, moment).T.ravel(),
        held.T.ravel(),
    )


def _unmatched(service: Mask, shear: Floats, moment: Floats) -> Mask:
    if not service.any():
        return np.zeros(shear.shape[:2], dtype=bool)
    sizes = np.linalg.norm([shear, moment], axis=3)
    greatest = sizes[:, service].max(axis=1, keepdims=True)
    heavier = (sizes > MOST_LOAD_FACTOR * greatest + FORCE_NOISE).any(axis=0)
    return np.asarray(heavier & (greatest > FORCE_NOISE).any(axis=0))


def _uncarried(cap: LoadedCap, moment: Floats) -> Floats:
    if not moment.any():
        return moment
    total = np.linalg.norm(moment, axis=2).sum(axis=1)
    real = total > _DRAWING_ERROR * np.abs(cap.resultant[:, 0]) + FORCE_NOISE
    if real.any():
        cap.report(_TO_TIES if cap.spec.restrained else _UNCARRIED)
    return np.asarray(moment * (real & (not cap.spec.restrained))[:, None, None])


def _overload(run: Run, cap: LoadedCap) -> Floats:
    """The allowance is for edge piles, and only for what they carry above the group's mean."""
    factors = np.ones(cap.shares.axial.shape)
    for row, index in enumerate(cap.cases.tolist()):
        kind = run.cases.checked[index].kind
        if kind == "basic" or len(cap.piles) == 1:
            continue
        axial, hull = cap.shares.axial[row], hull_of(cap.heads)
        on_edge = shapely.dwithin(hull.boundary, points_of(cap.heads), 0.01)
        in_row = _piles_in_row(cap, cap.resultant[row, 1:3])
        allowed = [run.norm(pile).overload(run.project.site, kind, in_row) for pile in cap.piles.tolist()]
        factors[row] = np.where(on_edge, np.clip(axial / max(axial.mean(), FORCE_NOISE), 1.0, allowed), 1.0)
    return factors


def _piles_in_row(cap: LoadedCap, moment: Floats) -> int:
    """In the shortest row that runs the way the moment acts."""
    across = cap.heads @ [-moment[1], moment[0]] / max(float(np.hypot(*moment)), FORCE_NOISE)
    gaps = np.flatnonzero(np.diff(np.sort(across)) > cap.layout.widths.max() / 2)
    return int(np.diff([-1, *gaps, len(across) - 1]).min())
