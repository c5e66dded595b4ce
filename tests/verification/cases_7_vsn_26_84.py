"""The two examples of appendix 7 of ВСН 26-84."""

import math

import numpy as np

from rostverk.core.norms.vsn_26_84.faces import passive_coefficient
from tests.support import capacity_of, layer, step
from tests.verification.ledger import Entry

TITLE = "ВСН 26-84: pyramidal piles and driven blocks (appendix 7)"


def pile(**keys):
    soil = layer("loam", 8, 0.4, void_ratio=0.8, unit_weight=18, friction_angle=20, cohesion=20, **keys)
    sizes = {"shape": "pyramid", "width": 0.4, "tip_width": 0.15, "length": 3.0, "head_level": 0.2}
    return capacity_of([soil], sizes, "vsn-26-84")


def block():
    """The charts of R and table 1 are lost, so their readings are stated as the example quotes them."""
    soil = layer("loam", 8, 0.0, collapsible=True, void_ratio=0.97, saturation=0.44, unit_weight=15.4)
    soil |= {"friction_angle": 28, "cohesion": 7.4, "block_tip_resistance": 580, "passive_coefficient": 4.5}
    soil |= {"wetted_friction_angle": 25, "wetted_cohesion": 3.7, "wetted_liquidity_index": 0.7}
    soil |= {"wetted_unit_weight": 19, "wetted_tip_resistance": 275, "wetted_passive_coefficient": 4.01}
    sizes = {"shape": "pyramid", "width": 0.65, "breadth": 0.55, "tip_width": 0.4, "tip_breadth": 0.4}
    sizes |= {"length": 1.2, "head_level": 0.23, "seismic_idle_depth": 0.23}
    site = {"planned_level": 0.23, "seismicity": 8, "wetting_case": "accidental", "wetting_factor": 1.22}
    return capacity_of([soil], sizes, "vsn-26-84", site=site | {"self_weight_collapse": 0})


def of_pile(symbol, unit=1000):
    return lambda: step(pile(passive_coefficient=2.9).working(), symbol) / unit


def of_block(*symbols, seismic=False):
    return lambda: sum(step(block().working()[seismic:], symbol) for symbol in symbols) / 1000


def chart(friction, lean, printed, by_hand):
    def compute():
        return float(passive_coefficient(math.radians(friction), math.radians(friction / 2), np.radians([lean]))[0])

    note = "Figure 5 is lost; the stress-field solution that stands in for it lies on the safe side"
    return Entry("Figure 5", f"λ at φу = {friction}°, α = {lean:.3g}°", printed, compute, note, by_hand)


ENTRIES = [
    Entry(
        "а, pile",
        "R, MPa",
        1.60,
        of_pile("R"),
        "Table 3 at 2.8 m gives 1.78 at e = 0.7 and 1.08 at e = 1, so 1.547 at e = 0.8",
        by_hand=1.547,
    ),
    Entry(
        "а, pile",
        "Face area, m²",
        0.756,
        of_pile("F1", 1),
        "The print implies a face 0.39 m wide at the ground; it is 0.383 m",
        0.7467,
    ),
    Entry("а, pile", "P, MN, with λ = 2.9 as read", 0.33, of_pile("P")),
    Entry("а, pile", "P, MN, with λ derived", 0.33, lambda: pile().allowed / 1000),
    Entry("б, block, wetted", "R, MPa", 0.162, of_block("R")),
    Entry(
        "б, block, wetted",
        "N on two adjacent faces, MN",
        0.0404 + 0.0358,
        of_block("N1a", "N1b"),
        "λ is the mean of the two readings, 4.12 and 3.9",
    ),
    Entry("б, block, wetted", "Фбп, MN", 0.0965, of_block("Фбп")),
    Entry("б, block, wetted", "Ф, MN, with m = 1.22", 0.149, of_block("Ф"), "Blurred; it is 1.22 × (0.0259 + 0.0965)"),
    Entry("б, block, wetted", "P, MN", 0.106, of_block("P")),
    Entry("б, block, seismic", "R, MPa", 0.341, of_block("R", seismic=True)),
    Entry(
        "б, block, seismic",
        "Фбп, MN",
        0.106,
        of_block("Фбп", seismic=True),
        "Blurred; summed from the printed terms. λ is the mean of 4.65 and 4.35",
    ),
    Entry("б, block, seismic", "Pc, MN", 0.11, of_block("Pc", seismic=True)),
    Entry("б, block", "m = 1.22 from table 1, and R from figure 3", note="The table and the chart are lost"),
    chart(22, 2.333, 2.90, 2.890),
    chart(26, 6, 4.12, 3.869),
    chart(26, 3.5, 3.90, 3.708),
    chart(28, 6, 4.65, 4.392),
    chart(28, 3.5, 4.35, 4.193),
]
