"""The rest of the guide's section 5, and appendices 4 and 13."""

import numpy as np

from rostverk.core.norms.snip_ii_17_77.additions import group_factors
from rostverk.core.norms.snip_ii_17_77.consolidation import yet_to_settle
from rostverk.core.working import Sheet
from tests.support import TF, batch_of, capacity_of, layer, project, slice_rows, step
from tests.verification.ledger import Entry

TITLE = "СНиП II-17-77: groups, tapered and screw piles, shells and negative friction (section 5 of the guide)"


def value(example, symbol, unit=TF, **keys):
    return lambda: step(capacity_of(*example, **keys).working(), symbol) / unit


def tf(example, **keys):
    return lambda: capacity_of(*example, **keys).capacity / TF


def grouped(count, place="mean"):
    gain, share = group_factors(count, 30.0, place, Sheet())
    return float(72 * (1 + gain) + 31.7 * share)


EXAMPLE_11 = (
    [
        layer("fill", 0.5),
        layer("sandy_loam", 0.7, -0.1, oedometer_modulus="640 tf/m2"),
        layer("loam", 1.0, 0.33, oedometer_modulus="330 tf/m2"),
        layer("clay", 3, 0.6, oedometer_modulus="180 tf/m2"),
    ],
    {"shape": "pyramid", "width": 0.7, "tip_width": 0.1, "length": 3},
)
EXAMPLE_12 = (
    [layer("sand_silty", 2.8), layer("sandy_loam", 2, 0.6), layer("loam", 5.8, 0.5)],
    {"shape": "pyramid", "width": 0.5, "breadth": 0.3, "tip_width": 0.3, "tip_breadth": 0.3, "head_level": 0.5}
    | {"length": 8, "reverse_taper_length": 2},
)
SCREW = (
    [
        layer("loam", 4.8, 0.4, unit_weight="1.7 tf/m3"),
        layer("clay", 6, 0.2, unit_weight="1.85 tf/m3", cohesion="4.1 tf/m2", friction_angle=17),
    ],
    {"shape": "round", "width": 0.24, "length": 7.6, "installation": "screw", "blade_diameter": 1}
    | {"alternating_load": False},
)
RECLAIMED = (
    [
        layer("fill", 5, behaves_as="sand_medium"),
        layer("sandy_loam", 3, 1.0, compressibility=0.173, consolidation_coefficient=8990),
        layer("sand_medium", 1.5),
        layer("clay", 6, 0.6, compressibility=0.612, consolidation_coefficient=4.29),
        layer("sand_medium", 12.5),
    ],
    {"width": 0.35, "length": 17.5},
)
SHELL = (
    [
        layer("clay", 0.4, 0.4),
        layer("loam", 0.9, 0.5),
        layer("clay", 1.2, 0.3),
        layer("sand_silty", 0.7),
        layer("clay", 2.1, 0.7),
        layer("clay", 1.1, 1.1),
        layer("clay", 1.8, 1.1),
        layer("clay", 2.8, 0.5),
        layer("clay", 1.1, 0.5),
        layer("sand_fine", 1.5),
        layer("sand_fine", 6),
    ],
    {"shape": "tube", "width": 1.2, "wall": 0.1, "length": 15.6, "installation": "vibrated", "core_height": 2.4},
)


def after(years):
    return {"site": {"fill_pressure": "10 tf/m2", "consolidation_years": years}, "limits": {"settlement": 0.08}}


def settled(height, years):
    """Of the clay, in cm."""
    ground = batch_of(project(*RECLAIMED)).ground
    rest = yet_to_settle(ground, ground.strata[3], np.array([height]), 10 * TF, years)
    return 100 * (0.06 * height - float(rest[0]))


def first_thrust():
    rows = slice_rows(capacity_of(*EXAMPLE_11).working()[0])
    row = next(row for row in rows if row.clause.startswith("5.7") and row.force)
    return row.force / row.length / TF


ENTRIES = [
    Entry("10", "Ф of one of 12 piles, tf", 116.9, lambda: grouped(12), "From the printed 72 and 31.7 of a lone pile."),
    Entry(
        "10",
        "Ф of one of 20 piles, tf",
        117.8,
        lambda: grouped(20),
        "The example mixes the mean A with the edge B: 72 × 1.59 + 31.7 × 0.33 = 124.9.",
        124.9,
    ),
    Entry(
        "10",
        "Ф of one of 5 piles, tf",
        115.8,
        lambda: grouped(5),
        "The example takes B = 0.29 for the table's 0.21: 72 × 1.21 + 31.7 × 0.65 = 107.7.",
        107.7,
    ),
    Entry("11", "Thrust in the sandy loam, tf/m", 13.6, first_thrust),
    Entry("11", "Ф, tf", note="The total is lost from table 6, and its last two rows are garbled."),
    Entry("12", "Ф, tf", 29.2, tf(EXAMPLE_12)),
    Entry("17", "Ф, tf", 85.4, tf(SCREW), "The loam's 4.8 m follows from the printed mean unit weight."),
    Entry("18", "Фв, tf", 61.1, value(SCREW, "Фв")),
    Entry("19", "Settlement of the clay after 0.5 years, cm", 20, lambda: settled(6, 0.5)),
    Entry("19", "Of its lower 4 m after 1.5 years, cm", 20.2, lambda: settled(4, 1.5)),
    Entry("19", "Of its lower 2 m after 2 years, cm", 11.3, lambda: settled(2, 2)),
    Entry("20", "Depth of the counted drag, m", 11.5, value(RECLAIMED, "h0", 1, **after(1.5))),
    Entry(
        "20",
        "Drag on one pile, tf",
        44.7,
        value(RECLAIMED, "Pотр", **after(1.5)),
        "The example shares the drag on the group's 11 m perimeter among 9 piles. rostverk gives each pile its own, "
        "by formula (24): 1.4 × (1.1 × 22.05 + 1.8 + 1.1 × 9.47 + 1.908 × 1.8) = 55.9.",
        55.9,
    ),
    Entry("20", "Drag after 2 years, tf", 0, value(RECLAIMED, "Pотр", **after(2))),
    Entry(
        "Appendix 4",
        "Ф, tf",
        287,
        tf(SHELL),
        "The example gives clay of IL = 1.1 friction, and sums the core's 2.02 + 10.16 as 12.86. "
        "Without these: 111.6 + 3.77 × (36.23 − 1.56) + 3.14 × 12.18 = 280.6.",
        280.6,
    ),
    Entry("Appendix 13", "Ф, tf", note="The appendix has no example."),
]
