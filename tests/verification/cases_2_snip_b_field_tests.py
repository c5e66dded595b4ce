"""The guide's section 6, and appendices 5 and 8."""

import numpy as np

from rostverk.core.evidence.creep import decay, final_settlement
from rostverk.core.evidence.statistics import mean_and_error
from rostverk.core.project.field_tests import CreepStep, LoadTest
from rostverk.core.working import Sheet
from tests.support import TF, capacity_of, layer, step
from tests.verification.ledger import Entry

TITLE = "СНиП II-17-77: field tests (section 6 of the guide)"
SOIL = [layer("loam", 20, 0.6)]
POINTS = "The curve is lost; one through the quoted points stands in."


def static(curve, settlement):
    test = {"pile_type": "default", "kind": "static", "curve": [[load * TF, mm / 1000] for load, mm in curve]}
    return lambda: capacity_of(SOIL, {"length": 8}, load_tests=[test], limits={"settlement": settlement}).capacity / TF


def example_23():
    hammer = {"kind": "rod_diesel", "weight": "2.2 tf", "ram_weight": "1.2 tf", "drop": 1.65, "rebound": 0.5}
    # The example puts pile and helmet together at 1 tf.
    pile = {"cavity": 0.16, "head_level": 1, "length": 6, "unit_weight": 23.38, "hammer": hammer}
    test = {"pile_type": "default", "kind": "dynamic", "residual_set": 0.0015, "elastic_set": 0.005}
    return capacity_of(SOIL, pile, load_tests=[test]).capacity / TF


def example_24():
    mean, error = mean_and_error(np.array([40.2, 48.1, 43.4, 34.3, 35.5]))
    return float(mean), float(mean * (1 - error))


def example_25(symbol):
    readings = [[depth / 2, 1400 * TF, 4.77 * TF] for depth in range(17)]
    sounding = {"name": "1", "ground_level": 0, "probe": "mantle", "readings": readings}
    return lambda: step(capacity_of(SOIL, {"length": 6}, soundings=[sounding]).working(), symbol) / TF


def appendix_5(millimetres):
    """The 0.3 m pile of 12 m under hammer XVI, whose energy is found from the row's first cell, 101.6 tf at 2 mm."""

    def allowed(energy, residual):
        hammer = {"kind": "drop", "weight": 50, "ram_weight": "4.25 tf", "drop": 1, "energy": energy}
        test = {"pile_type": "default", "kind": "dynamic", "residual_set": residual, "hammer": hammer}
        return capacity_of(SOIL, {"length": 12}, load_tests=[test]).allowed / TF

    low, high = 10.0, 100.0
    for _ in range(14):
        middle = (low + high) / 2
        low, high = (middle, high) if allowed(middle, 0.002) < 101.6 else (low, middle)
    return allowed(low, millimetres / 1000)


def steps(table):
    return [CreepStep(load=load * TF, rates=[(t, v / 1000) for t, v in rates]) for load, rates in table.items()]


SOFT = steps(
    {
        40: [(2.5, 0.15), (3.5, 0.13), (5, 0.1), (7, 0.075), (10, 0.05)],
        45: [(2.5, 0.2), (3.5, 0.15), (5, 0.11), (7, 0.1), (9, 0.075), (11, 0.06), (13, 0.05)],
        50: [(2.5, 0.2), (3.5, 0.15), (5, 0.125), (7, 0.1), (9, 0.075), (11, 0.075), (13, 0.06), (15, 0.05)],
        55: [(4.5, 0.25), (6, 0.2), (8, 0.15), (10, 0.125), (12, 0.11), (14, 0.1), (20, 0.075), (25, 0.06), (36, 0.05)],
    }
)
STIFF = steps(
    {
        33.6: [(1.25, 0.3), (2, 0.15), (3, 0.1), (5, 0.05)],
        38.4: [(1.25, 0.4), (3, 0.125), (5, 0.075), (6, 0.05)],
        48: [(1.25, 0.41), (2, 0.3), (3, 0.2), (4, 0.15), (6, 0.1), (7, 0.075), (9, 0.05)],
        52.8: [(2.75, 0.6), (3.5, 0.4), (5, 0.3), (6.5, 0.2), (8, 0.175), (10, 0.125), (12, 0.1), (14, 0.1)],
    }
)


def final(creep, curve, load):
    test = LoadTest(pile_type="default", kind="static", curve=[(p * TF, mm / 1000) for p, mm in curve], creep=creep)
    durations = Sheet().table("rostverk.core.norms.snip_ii_17_77", "creep-duration")
    return 1000 * final_settlement(test, load * TF, durations, Sheet(), "")


HELD = [CreepStep(load=55 * TF, after_5_minutes=0.0003, after_3_hours=0.0011)]
EXAMPLE_22 = [(40, 4), (82, 20), (100, 36)]
ENTRIES = [
    Entry("21", "Ф, tf", 85, static([(40, 4), (85, 14)], 0.08), POINTS),
    Entry("22", "Ф under the building, tf", 82, static(EXAMPLE_22, 0.1), POINTS),
    Entry("22", "Ф under the silo, tf", 100, static(EXAMPLE_22, 0.3), POINTS),
    Entry("23", "Фпр, tf", 55, example_23),
    Entry("24", "Mean, tf", 40.3, lambda: example_24()[0]),
    Entry(
        "24", "Ф, tf", None, lambda: example_24()[1], "The result is lost. 40.3 × (1 − 2.13 × 0.141/√5) = 34.9.", 34.9
    ),
    Entry("25 of section 6", "Rз, tf/m²", 518, example_25("Rз"), "The chart is lost; its printed means stand in."),
    Entry("25 of section 6", "Фз, tf", 77.6, example_25("Фз")),
    Entry(
        "Appendix 5",
        "P at the row's last set, tf",
        34.3,
        lambda: appendix_5(15),
        "The sets and hammer data are lost. The 14 columns are read as 2 to 15 mm and the energy is found from the "
        "first, so this proves only how formula 29(17) varies with the set.",
    ),
    Entry("Appendix 8, 1", "S, mm", 25, lambda: final(HELD, [(50, 3.5), (55, 4.6)], 55)),
    Entry("Appendix 8, 2", "m", 0.78, lambda: decay(SOFT), "The printed time, 36 514 h = 15 × 438^(1/m), gives m."),
    Entry(
        "Appendix 8, 2",
        "S, mm",
        None,
        lambda: final(SOFT, [(50, 9.5), (55, 14)], 50),
        "The result is lost. With m = 0.78: 9.5 + 0.75/0.22 × (438^(0.22/0.78) − 1) = 25.05.",
        25.05,
    ),
    Entry("Appendix 8, 3", "m", 1.2, lambda: decay(STIFF), "The printed time, 2407 h = 8.5 × 876^(1/m), gives m."),
]
