"""The calculations that are timed inside one process. Each function prepares its input and returns the work."""

import random
from itertools import pairwise

from rostverk.core import Project, check
from rostverk.core.checking import paused_collector
from rostverk.core.ground import Ground
from rostverk.core.section import Section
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
    return lambda: check(plan, project)


def elastic_grid_by_pynite():
    return lambda: pynite_grid(_NODES, [ends for line in _LINES for ends in pairwise(line)], (4, 4))


def raked_cap():
    places = grid(10, 10, 2)
    plan = plan_of(places, leans=[(0.2 if x > 0 else -0.2, 0) for x, _ in places])
    pile = {"shape": "square", "width": 0.4, "head_level": 2, "length": 16, "modulus": 30000, "head": "fixed"}
    loads = [{"n": 30000, "qx": 500, "qy": 300, "mx": 2000, "my": 1000}]
    project = Project.from_mapping(data_of(loads, pile, limits={"displacement": 0.04}))
    return lambda: check(plan, project)
