"""Connectivity, in numpy alone: every plan needs it, and most need nothing else of scipy."""

import numpy as np

from rostverk.core.arrays import Ints


def components(edges: Ints, count: int) -> tuple[int, Ints]:
    """How many connected groups the nodes make, and each node's group. `edges` is (k, 2)."""
    roots = np.arange(count)
    while len(ends := roots[edges][roots[edges[:, 0]] != roots[edges[:, 1]]]):
        # Each root hangs under the lowest root that it is linked to, and then every path is shortened to one step.
        np.minimum.at(roots, ends.max(axis=1), ends.min(axis=1))
        while ((shorter := roots[roots]) != roots).any():
            roots = shorter
    distinct, labels = np.unique(roots, return_inverse=True)
    return len(distinct), labels


def groups_of(labels: Ints) -> list[Ints]:
    """The places that hold each label, for labels in rising order."""
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if len(labels) else []
