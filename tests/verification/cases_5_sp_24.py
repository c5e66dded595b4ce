"""Calculations to СП 24.13330 by others. The norm itself prints no worked example."""

import math
from functools import cache

import numpy as np

from rostverk.core.norms.base import Group
from rostverk.core.norms.sp_24_13330_2021 import cast, settlement_block
from rostverk.core.norms.sp_24_13330_2021.norm import NORM
from rostverk.core.working import Sheet
from tests.support import assert_formulas_hold, batch_of, capacity_of, layer, project, step
from tests.verification.ledger import Entry

TITLE = "СП 24.13330.2021: a hand calculation, and the tests of a program for the related TCVN 10304:2025"
CODE = "sp-24-13330-2021"


def recorded(calculate):
    sheet = Sheet(recording=True)
    calculate(sheet)
    assert_formulas_hold([sheet])
    return [sheet]


def value(working, symbol, scale=1.0):
    return lambda: step(working(), symbol) * scale


@cache
def driven():
    layers = [layer("loam", 10, 0.66), layer("sand_fine", 5), layer("clay", 25, 0.43)]
    return capacity_of(layers, {"shape": "round", "width": 1.0, "length": 30}, CODE).working()


@cache
def socket():
    layers = [layer("loam", 10, 0.4), layer("rock", 15, rock_strength=31300, rock_quality=30)]
    return capacity_of(
        layers, {"shape": "round", "width": 1, "length": 15, "installation": "bored_wet"}, CODE
    ).working()


@cache
def bored():
    """The pile is longer than the table method allows, so only its tip is calculated."""
    above = ((1.5, 8), (5.5, 9), (3.5, 9.3), (1.7, 8), (14.8, 8.7), (11.2, 9), (15, 9))
    layers = [layer("sand_fine", h, unit_weight=weight, friction_angle=25.3) for h, weight in above]
    pile = batch_of(project(layers, {"shape": "round", "width": 1, "length": 43.2, "installation": "bored_wet"}, CODE))
    return recorded(lambda sheet: cast.bored_tip(pile, sheet))


def screw(soil, uplift):
    """The source's A, u, f and h do not belong to one pile, so they are put to our factors and overburden."""
    pile = {"shape": "round", "width": 0.1, "length": 6, "installation": "screw", "blade_diameter": 1.0}
    working = [capacity_of([soil], pile, CODE).working()[uplift]]
    factor, first, second, cohesion, stress = (step(working, symbol) for symbol in ("γc", "α1", "α2", "c", "γh"))
    return factor * ((first * cohesion + second * stress) * (0.4 if uplift else 0.5) + 0.314 * 30 * (8 - 1))


def elastic(g1, nu1, g2, nu2, **site):
    layers = [
        layer("loam", thickness, 0.3, modulus=2 * g * (1 + nu), poisson=nu, unit_weight=19)
        for thickness, g, nu in ((10, g1, nu1), (30, g2, nu2))
    ]
    pile = {"shape": "round", "width": 0.5, "length": 10, "modulus": 5000 / (math.pi / 16)}
    return batch_of(project(layers, pile, CODE, site=site))


def settled(pile, places, loads):
    heads = np.array(places, dtype=float)
    group = Group([pile] * len(loads), heads, heads, np.array(loads), 0 * heads, "basic", None, (0.0, 0.0))
    sheet = Sheet(recording=True)
    answer = NORM.settlement(group, sheet)
    assert_formulas_hold([sheet])
    return 1000 * answer.piles[0]


@cache
def cell():
    """The source's A = 0.19635 m² is not the square's; the modulus is scaled to keep its EA."""
    layers = [layer("loam", 10, 0.3, modulus=20), layer("loam", 30, 0.3, modulus=30, poisson=0.3)]
    pile = batch_of(project(layers, {"width": 0.5, "length": 10, "modulus": 30000 * 0.19635 / 0.25}, CODE))

    def calculate(sheet):
        sheet.step("p", 200.0, "kPa", None)
        sheet.step("a", 2.0, "m", None)
        settlement_block.punching_and_shortening(pile, 200.0, 2.0, 5.0, sheet)

    return recorded(calculate)


HARD_CLAY = layer("clay", 12, -0.1, friction_angle=30, cohesion=20, unit_weight=18)
MOIST_SAND = layer("sand_fine", 12, friction_angle=24, saturation=0.6, unit_weight=18)
APART = "The source's A, u, f and h fit no one pile; they are put to the computed γc, α1, α2 and overburden"
SCAD = (
    "A report of SCAD, older than this edition, for a pile 100 m long. "
    "7.2.8 takes such a pile out of the tables, and it is refused"
)

ENTRIES = [
    Entry("Driven pile, by hand", "R, kPa", 3290, value(driven, "R")),
    Entry("Driven pile, by hand", "Shaft, kN", 2952.155, value(driven, "Ff")),
    Entry("Driven pile, by hand", "Fd, kN", 5536.115, value(driven, "Fd")),
    Entry("Driven pile, SCAD", "Fd, tf", 2208.402, note=SCAD),
    Entry("Driven pile, SCAD", "Fdu, tf", 1598.658, note="Likewise"),
    Entry("Rock socket", "Ks", 0.24, value(socket, "Ks")),
    Entry("Rock socket", "R, kPa", 16097.143, value(socket, "R")),
    Entry("Rock socket", "Fd, kN", 12642.666, value(socket, "Fd")),
    Entry("Bored tip in sand", "α3", 0.4975, value(bored, "α3")),
    Entry("Bored tip in sand", "α4", 0.302719, value(bored, "α4")),
    Entry("Bored tip in sand", "R, kPa", 1149.642, value(bored, "R")),
    Entry("Screw pile pressed", "Fd, kN", 1328.752, lambda: screw(HARD_CLAY, False), APART),
    Entry("Screw pile pulled", "Fdu, kN", 278.028, lambda: screw(MOIST_SAND, True), "Likewise"),
    Entry("Long pile", "s, mm", 3.826389, lambda: settled(elastic(20, 0.25, 20, 0.35), [(0, 0)], [1000.0])),
    Entry("Short pile", "s, mm", 4.405923, lambda: settled(elastic(10, 0.3, 30, 0.3), [(0, 0)], [1000.0])),
    Entry(
        "Group of three",
        "s, mm",
        4.841663,
        lambda: settled(elastic(10, 0.3, 30, 0.3), [(0, 0), (2, 0), (0, 3)], [1000.0, 500.0, 700.0]),
    ),
    Entry(
        "Irregular group",
        "s, mm",
        5.143475,
        lambda: settled(elastic(10, 0.3, 30, 0.3, irregular_layout=True), [(0, 0), (2, 0)], [1000.0, 500.0]),
    ),
    Entry("Equivalent block", "Δsp, mm", 8.258276, value(cell, "Δsp", 1000)),
    Entry("Equivalent block", "Δsc, mm", 1.086495, value(cell, "Δsc", 1000)),
    Entry(
        "Equivalent block",
        "s with sef = 10, mm",
        19.344771,
        lambda: 10 + 1000 * (step(cell(), "Δsp") + step(cell(), "Δsc")),
    ),
]
