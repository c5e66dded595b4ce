"""Capacity examples of the guide's section 5."""

from functools import partial

from tests.support import TF, capacity_of, layer, step
from tests.verification import ledger

TITLE = "СНиП II-17-77: capacity by the tables (section 5 of the guide)"
Entry = partial(ledger.Entry, tolerance=0.01)


def tf(layers, pile, field="capacity", **keys):
    return lambda: getattr(capacity_of(layers, pile, **keys), field) / TF


ON_GRAVEL = [layer("loam", 7, 0.5), layer("gravel", 5)]
SOCKET = (
    [layer("loam", 6, 0.5), layer("rock", 5, rock_strength="520 tf/m2")],
    {"shape": "round", "width": 0.6, "length": 6.8, "installation": "bored_dry"},
)
SHELL_ON_ROCK = (
    [layer("loam", 3.5, 0.3), layer("rock", 5, rock_strength="3000 tf/m2")],
    {"shape": "tube", "width": 1.0, "wall": 0.12, "length": 3.5, "installation": "vibrated"},
)
EXAMPLE_4 = (
    [layer("loam", 3.4, 0.5), layer("loam", 3.1, 0.3), layer("clay", 7, 0.2)],
    {"head_level": -1.4, "length": 6.5},
)
EXAMPLE_5 = (
    [
        layer("loam", 3.0, 0.4),
        layer("sand_fine", 2.6, density="loose"),
        layer("clay", 3.9, 0.6),
        layer("loam", 3.9, 0.3),
        layer("sand_coarse", 5, density="dense"),
    ],
    {"width": 0.35, "length": 14.4, "installation": "predrilled", "pilot_diameter": 0.3},
)
EXAMPLE_6 = (
    [layer("loam", 3.4, 0.4), layer("loam", 6.6, 0.55), layer("sand_medium", 5)],
    {"shape": "tube", "width": 0.5, "wall": 0.08, "length": 11.4},
)
EXAMPLE_7 = ([layer("sand_fine", 15), layer("clay", 6, 0.2)], {"width": 0.4, "length": 17, "installation": "jetted"})
EXAMPLE_8 = (
    [
        layer("loam", 3, 0.5),
        layer("peat", 2),
        layer("loam", 6.0, 0.6),
        layer("clay", 7, 0.5),
        layer("sand_fine", 14),
    ],
    {"shape": "tube", "width": 0.6, "wall": 0.1, "length": 27, "installation": "vibrated"},
)
EXAMPLE_9 = (
    [layer("fill", 2, 0.5, behaves_as="loam"), layer("clay", 0.9, 0.5), layer("sand_medium", 5)],
    {"shape": "tube", "width": 0.78, "wall": 0.08, "length": 4.2, "installation": "vibrated"},
)
UNDER_SHELL = [
    layer("loam", 4.4, 0.6, unit_weight="1.65 tf/m3"),
    layer("sand_silty", 1.5, unit_weight="1.9 tf/m3"),
    layer("loam", 4.5, 0.4, unit_weight="1.7 tf/m3"),
    layer("sand_medium", 5, unit_weight="2.1 tf/m3", friction_angle=35),
]
SHELL = {"shape": "tube", "width": 1.2, "wall": 0.12, "length": 11.4}
EXAMPLE_14 = (UNDER_SHELL, SHELL | {"installation": "shell_excavated"})
EXAMPLE_15 = (UNDER_SHELL, SHELL | {"installation": "vibrated"})
EXAMPLE_16 = (
    [layer("loam", 4.6, 0.4), layer("loam", 4.8, 0.5), layer("clay", 6, 0.3)],
    {"shape": "round", "width": 0.5, "length": 11.4, "installation": "bored_wet", "bell_diameter": 1.0},
)


def value(example, symbol, **keys):
    return lambda: step(capacity_of(*example, **keys).working(), symbol) / TF


ENTRIES = [
    Entry("1", "Ф, tf", 180, tf(ON_GRAVEL, {"length": 8})),
    Entry("1", "N, tf", 120, tf(ON_GRAVEL, {"length": 8, "material_limit": "120 tf"}, "allowed"), "Material governs."),
    Entry("2", "P, tf", 212, tf(*SOCKET, "allowed")),
    Entry(
        "3",
        "Ф, tf",
        990,
        tf(*SHELL_ON_ROCK),
        "The example omits kг of formula 6(6): 3000/1.4 × 0.3318 = 710.9.",
        710.9,
    ),
    Entry("4", "Ф, tf", 69.8, tf(*EXAMPLE_4)),
    Entry(
        "5",
        "R, tf/m²",
        1195,
        value(EXAMPLE_5, "R"),
        "The example reads 747 from the clay column; coarse sand at 14.4 m has 814, and 1.6 × 814 = 1302.4.",
        1302.4,
    ),
    Entry("5", "Ф, tf", 188.5, note="The layer thicknesses were in the lost figure 4, and the printed sum is garbled."),
    Entry("6", "Ф, tf", 126.7, tf(*EXAMPLE_6), "Thicknesses are taken from the printed sum."),
    Entry("7", "R, tf/m²", 584, value(EXAMPLE_7, "R")),
    Entry(
        "7",
        "Ф, tf",
        160.7,
        note="The levels were in the lost figure 6, and f of the clay in the lost chart 3. The example also divides "
        "by 1.4, where 4.3 asks 1.6 for 20 piles under a high bridge cap.",
    ),
    Entry("8", "R, tf/m²", 362, value(EXAMPLE_8, "R")),
    Entry(
        "8",
        "Friction in the top 5 m, tf",
        -5.035,
        lambda: sum(s.force for s in dragged_slices()) / TF,
        "1.885 × (0.4 × 1.2 × 2 + 0.4 × 1.85 × 1 + 0.5 × 2), from the printed terms with 2,9 read as 2 × 0.9 "
        "and 1,2 as 1 × 2. The example puts the vibration factor 0.9 on one dragging slice; rostverk on none.",
        -5.089,
    ),
    Entry("8", "Ф, tf", 253.3, note="Figure 7 is lost, and the printed f do not fit the soils of its caption."),
    Entry("9", "Ф, tf", 155.2, tf(*EXAMPLE_9)),
    Entry(
        "13",
        "Фв, tf",
        19.5,
        lambda: step(capacity_of(*EXAMPLE_4).working(), "Фв") / TF,
        "The example drops the perimeter: 0.8 × 1.2 × 24.4 = 23.4.",
        23.43,
    ),
    Entry("14", "R, tf/m²", 325, value(EXAMPLE_14, "R")),
    Entry(
        "14",
        "Ф, tf",
        466.8,
        tf(*EXAMPLE_14),
        "The example gives its top loam the 0.9 of sandy loam. With the 0.7 of table 7(5) it loses "
        "3.78 × 0.2 × 4.91 = 3.7. It also enters the sand by 1 m, where 5.10 asks 2 m, so `check` fails this pile.",
        463.1,
    ),
    Entry("15", "Ф, tf", 300.8, tf(*EXAMPLE_15), "Likewise 3.7 less, and R·F is 493.4 × 0.4072 = 200.9, not 202.", 296),
    Entry(
        "16",
        "Ф, tf",
        128,
        tf(*EXAMPLE_16),
        "The example reads R from the IL = 0.1 column and omits mR of a bell cast under water. "
        "At IL = 0.3: 0.9 × 105.5 × 0.785 + 0.942 × 31.14 = 103.9.",
        103.9,
    ),
]


def dragged_slices():
    working = capacity_of(*EXAMPLE_8, site={"surcharge": 3}).working()[0]
    return [line for line in working.lines if getattr(line, "force", 0) < 0]
