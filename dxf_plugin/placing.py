"""Finding room for labels."""

from itertools import product

import numpy as np
from shapely import STRtree

from rostverk.core.arrays import Floats, Mask
from rostverk.core.spatial import extents_of

AWAY = np.array([(1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (-1, 0), (0, 1), (0, -1)], dtype=float)
ABOVE = np.array([(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)], dtype=float)
_RINGS = 12


def place(
    anchors: Floats, reach: Floats, sizes: Floats, obstacles: Floats, soft: Floats, sides: Floats
) -> tuple[Floats, Mask]:
    """A box (left, bottom, right, top) for each label, clear of the obstacles and of the others.

    `reach` is the half-size of what each one names, and `sides` (tries, labels, 2) the directions to try.
    `soft` obstacles are avoided only while there is room right
    beside it. The mask tells which labels stand so far off that they need a leader.
    """
    boxes, far = np.zeros((len(anchors), 4)), np.zeros(len(anchors), dtype=bool)
    waiting = np.arange(len(anchors))
    fixed, avoided = STRtree(extents_of(obstacles)), STRtree(extents_of(soft))
    placed: list[STRtree] = []
    rounds = [*([(0, True)] if len(soft) else []), *((ring, False) for ring in range(_RINGS))]
    for (ring, careful), side in product(rounds, sides):
        if not len(waiting):
            break
        half = sizes[waiting] / 2
        middle = anchors[waiting] + side[waiting] * (reach[waiting] + half + ring * half[:, 1:])
        boxes[waiting], far[waiting] = np.hstack([middle - half, middle + half]), ring > 0
        shapes, free = extents_of(boxes[waiting] + [1e-6, 1e-6, -1e-6, -1e-6]), np.ones(len(waiting), dtype=bool)
        for tree in (fixed, *placed, *([avoided] if careful else [])):
            left = np.flatnonzero(free)
            free[left[tree.query(shapes[left])[0]]] = False
        left = np.flatnonzero(free)
        first, second = STRtree(shapes[left]).query(shapes[left])
        for a, b in sorted(
            zip(left[first[first < second]].tolist(), left[second[first < second]].tolist(), strict=True)
        ):
            free[b] &= not free[a]
        if free.any():
            placed.append(STRtree(shapes[free]))
        waiting = waiting[~free]
    return boxes, far
