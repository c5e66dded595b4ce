"""The calculations that are timed inside one process. Each function prepares its input and returns the work."""

import random
from itertools import pairwise

import numpy as np

from rostverk.core import Project, check
from rostverk.core.checking import paused_collector
from rostverk.core.ground import Ground
from rostverk.core.lateral.beam import Beam
from rostverk.core.section import Section
from rostverk.core.sharing.beam_grid import share_beam_grid
from rostverk.core.sharing.centreline import Centreline
from rostverk.core.sharing.frame import bending_stiffness, share_frame
from rostverk.core.sharing.model import Actions, Layout
from rostverk.core.strength import strengths
from rostverk.core.variant import Variant
from tests.benchmarks.sites import SOIL
from tests.core.test_strips_and_rafts import ELASTIC, SPRING, pynite_grid, strips, wall
from tests.plans import data_of, grid, plan_of
from tests.support import project_data

CAPACITIES = 100_000
_LINES = [[(2 * i, 2 * j) for i in range(32)] for j in range(32)]
_LINES += [[point[::-1] for point in line] for line in _LINES]
_NODES = sorted({point for line in _LINES for point in line})


def capacities():
    data, rng = project_data(SOIL, {"length": 10}), random.Random(1)
    data["boreholes"] = [{**data["boreholes"][0], "name": f"BH{n}", "x": n, "ground_level": n / 20} for n in range(20)]
    project, section = Project.from_mapping(data), Section("square", 0.3)
    grounds = [Ground.of(borehole, project.site) for borehole in project.boreholes]
    piles = [Variant(-1.0, -rng.uniform(6, 24), "default", section, grounds[n % 20]) for n in range(CAPACITIES)]

    def work():
        with paused_collector():
            assert all(each.compression for each in strengths(project, piles))

    return work


def elastic_grid():
    loads = [*(wall(line[0], line[-1]) for line in _LINES), {"at": [4, 4], "n": 900}]
    plan, project = plan_of(_NODES, strips(*_LINES)), Project.from_mapping(data_of(loads, SPRING, ELASTIC))
    assert check(plan, project).caps[0].model == "elastic"
    return lambda: check(plan, project)


def elastic_grid_alone():
    """From the nodes and members, as PyNite is given them, to the forces."""
    places = {node: place for place, node in enumerate(_NODES)}
    nodes, count = np.array(_NODES, dtype=float), len(_NODES)
    members = np.array([(places[a], places[b]) for line in _LINES for a, b in pairwise(line)])
    line = Centreline(nodes, members, np.full(len(members), 0.5), count, np.arange(count))
    layout = Layout(nodes, np.full(count, 0.3), np.full(count, SPRING["axial_stiffness"]))
    # The wall load in the pieces of 5 cm that a check makes of it.
    xy = np.vstack([np.linspace(0.0125 * b + 0.9875 * a, 0.0125 * a + 0.9875 * b, 40) for a, b in nodes[members]])
    xy, none = np.vstack([xy, [4, 4]]), np.zeros((len(xy) + 1, 2))
    vertical = np.append(np.full(len(xy) - 1, 5.0), 900)
    actions = Actions(xy, vertical, none, none, none[:, 0], np.zeros(len(xy), dtype=int), np.ones((1, 1)))
    return lambda: share_beam_grid(layout, line, actions, 27e6, 0.2, 0.5)


def elastic_grid_by_pynite():
    return lambda: pynite_grid(_NODES, [ends for line in _LINES for ends in pairwise(line)], (4, 4))


def raked_cap():
    places = grid(10, 10, 2)
    plan = plan_of(places, leans=[(0.2 if x > 0 else -0.2, 0) for x, _ in places])
    pile = {"shape": "square", "width": 0.4, "head_level": 2, "length": 16, "modulus": 30000, "head": "fixed"}
    loads = [{"n": 30000, "qx": 500, "qy": 300, "mx": 2000, "my": 1000}]
    project = Project.from_mapping(data_of(loads, pile, {"model": "frame"}, limits={"displacement": 0.04}))
    assert check(plan, project).caps[0].model == "frame"
    return lambda: check(plan, project)


def raked_cap_alone():
    """From the pile's and the soil's stiffness, as pypile is given them, to the forces at the heads."""
    heads = np.column_stack([grid(10, 10, 2), np.zeros(100)])
    leans, loads = np.sign(heads[:, :2]) * [0.2, 0], np.array([[30000.0, 1000, -2000, 500, 300, 0]])

    def work():
        bending = bending_stiffness(Beam(3e7 * 0.4**4 / 12, 6000, 1.1, 14, 2), fixed=True)
        return share_frame(heads, leans, np.full(100, 2e5), np.broadcast_to(bending, (100, 2, 2)), loads)

    return work
