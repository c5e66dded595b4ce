"""The guide's sections 9 to 12."""

import numpy as np

from rostverk.core.lateral.beam import HeadActions
from rostverk.core.norms.base import Group, Settlement
from rostverk.core.norms.snip_ii_17_77 import cushion, ground_movement
from rostverk.core.norms.snip_ii_17_77.norm import NORM
from rostverk.core.working import Sheet
from tests.support import TF, assert_formulas_hold, batch_of, capacity_of, layer, project, step
from tests.verification.ledger import Entry

TITLE = "СНиП II-17-77: collapsible, swelling, undermined and seismic ground (sections 9 to 12 of the guide)"


def value(example, symbol, unit=TF):
    layers, pile, keys = example
    return lambda: step(capacity_of(layers, pile, **keys).working(), symbol) / unit


def tf(example, field="capacity"):
    layers, pile, keys = example
    return lambda: getattr(capacity_of(layers, pile, **keys), field) / TF


def pile_of(example, situation="basic"):
    layers, pile, keys = example
    return batch_of(project(layers, pile, **keys), situation=situation)


def group_of(pile, heads, axial, shear=0.0):
    heads = np.array(heads, dtype=float)
    forces, shears = np.broadcast_to(axial, len(heads)) * TF, np.tile([shear * TF, 0.0], (len(heads), 1))
    return Group([pile] * len(heads), heads, heads, forces, shears, pile.situation, None, (0.0, 0.0))


def recorded(calculation, symbol, unit=TF):
    def compute():
        sheet = Sheet(recording=True)
        calculation(sheet)
        assert_formulas_hold([sheet.working(TITLE)])
        return step([sheet.working(TITLE)], symbol) / unit

    return compute


def loess(soil, thickness, **keys):
    return layer(soil, thickness, collapsible=True, **keys)


def limits(dry, solid, liquid, plastic):
    return {
        "void_ratio": solid / dry - 1,
        "particle_weight": solid * TF,
        "liquid_limit": liquid,
        "plastic_limit": plastic,
    }


LEAK = {"site": {"wetting_case": "accidental", "self_weight_collapse": 0}}
EXAMPLE_29 = (
    [
        loess("loam", 5, wetted_liquidity_index=0.8, collapse_strain=0.04),
        loess("loam", 10, wetted_liquidity_index=0.6, collapse_strain=0.015),
    ],
    {"length": 8},
    LEAK,
)
UPPER = {"unit_weight": "1.79 tf/m3", "friction_angle": 17, "cohesion": "2.2 tf/m2", "wetted_liquidity_index": 0.6}
LOWER = {"unit_weight": "1.89 tf/m3", "friction_angle": 19, "cohesion": "3 tf/m2", "wetted_liquidity_index": 0.4}
# The layers are cut at the example's deep markers, and collapse by the differences between them.
TYPE_II = [
    *(loess("loam", h, layer_collapse=s, **UPPER) for h, s in ((6, 0), (2, 0.032), (3, 0.075), (3, 0.191), (1, 0.017))),
    *(loess("loam", h, layer_collapse=s, **LOWER) for h, s in ((2, 0.035), (3, 0.09), (5, 0))),
]
BORED = {"shape": "round", "width": 1, "installation": "bored_dry", "by_soil_strength": True}
ALLOWED_15 = {"limits": {"settlement": 0.15}}
EXAMPLE_31 = (TYPE_II, BORED | {"length": 20}, ALLOWED_15)
EXAMPLE_32 = (TYPE_II, BORED | {"length": 19, "bell_diameter": 2.2, "base_height": 2}, ALLOWED_15)
EXAMPLE_33 = (
    [
        loess("loam", 8, collapse_strain=0.03, **limits(1.51, 2.7, 0.322, 0.222)),
        loess("loam", 3, collapse_strain=0, **limits(1.65, 2.68, 0.361, 0.201)),
        loess("clay", 9, collapse_strain=0, **limits(1.8, 2.72, 0.439, 0.242)),
    ],
    {"shape": "round", "width": 0.6, "length": 15, "installation": "bored_dry"},
    LEAK,
)
EXAMPLE_35 = ([layer("clay", 10, 0.2, swelling=True)], {"length": 5}, {})
EXAMPLE_36 = ([layer("clay", 5, -0.1, swelling=True), layer("sand_silty", 7)], {"length": 9, "least_load": "25 tf"}, {})
MINED = {"undermined": True, "rigid_building": False, "ground_strain": 0.004}
CENTRED = {"compartment_centre": [0, 0]}
EXAMPLE_37 = (
    [
        layer("fill", 0.5, friction_angle=19),
        layer("loam", 1, 0.4, friction_angle=20),
        layer("loam", 2.5, 0.3, friction_angle=19),
        layer("clay", 6, 0.2, friction_angle=18, modulus="2000 tf/m2"),
    ],
    {"length": 7, **CENTRED},
    {"site": MINED | {"rigid_building": True, "curvature_radius": 9200}},
)
WALLS = [(x, y) for x in np.arange(-10.5, 11, 3) for y in (-5.5, -2.4, 0, 2.4, 5.5)]


def bent(head, width, length, rigidity, modulus, poisson, quantity, shift):
    """Rigidity in tf·m², the soil's modulus in tf/m², and the ground's shift in m."""
    soil = [layer("clay", 12, 0.3, modulus=f"{modulus} tf/m2", poisson=poisson)]
    pile = {"width": width, "length": length, "head": head, "modulus": f"{rigidity * 12 / width**4} tf/m2"}
    return lambda: getattr(ground_movement.stiffness(pile_of((soil, pile, {})), Sheet()), quantity) * shift / TF


def example_40(sheet):
    soil = [layer("sand_fine", 12)]
    pile = {"head_level": 2, "length": 8, "modulus": 5666, **CENTRED}
    site = MINED | {"ground_strain": 1.2 * 0.85 * 0.004}
    NORM.imposed_forces(group_of(pile_of((soil, pile, {"site": site}), "undermining"), [(10.5, 0)], 60), sheet)


def example_43(sheet):
    pile = pile_of(([layer("loam", 12, 0.3)], {"length": 7, "sliding_friction": 0.2, **CENTRED}, {"site": MINED}))
    NORM.imposed_forces(group_of(pile, [(x, y) for x in (14, 15, 16) for y in (0, 1)], 25), sheet)


EXAMPLE_44 = (
    [
        layer("loam", 4, 0.55, unit_weight="1.8 tf/m3", friction_angle=14, cohesion="0.64 tf/m2"),
        layer("clay", 4.5, 0.3, unit_weight="1.9 tf/m3", friction_angle=22, cohesion="1.7 tf/m2"),
        layer("sand_coarse", 7, unit_weight="2 tf/m3", friction_angle=31),
    ],
    {"length": 9.5, "modulus": "2.6e6 tf/m2", "head": "fixed"},
    {"site": {"seismicity": 8}},
)


def pushed(sheet=None):
    actions = HeadActions(np.array([[4.5 * TF, 0]]), np.zeros((1, 2)), np.array([53.9 * TF]), fixed=True)
    return NORM.lateral(pile_of(EXAMPLE_44, "seismic"), actions, sheet or Sheet())


EXAMPLE_45 = (
    [layer("loam", 7, 0.6), layer("sand_coarse", 6, density="dense")],
    {"length": 8, "cushion_thickness": 0.6, "cushion_modulus": "2000 tf/m2", "cushion_head_width": 0.55},
    {"site": {"seismicity": 8}},
)
SQUARE = [(x, y) for x in (-0.45, 0.45) for y in (-0.45, 0.45)]


def sliding():
    demand = NORM.group_checks(group_of(pile_of(EXAMPLE_45, "seismic"), SQUARE, 40, 5), Sheet())[-1]
    return 1.2 * demand.limit / demand.value


def squeezed():
    return (
        100
        * cushion.with_cushion(group_of(pile_of(EXAMPLE_45), SQUARE, 200.3 / 1.15 / 4), Settlement(0.0), Sheet()).piles
    )


def anchoring(sheet):
    NORM.group_checks(group_of(pile_of(EXAMPLE_36), [(0, 0)], 25), sheet)


ENTRIES = [
    Entry("29", "Ф, tf", 24.1, tf(EXAMPLE_29), "With IL rounded to 0.8 and 0.6, as the example does."),
    Entry("30", "Ф, tf", 33.3, note="Formulas (55) and (56) for the tip of a driven pile are lost beyond recovery."),
    Entry("31", "Ф, tf", 274.3, value(EXAMPLE_31, "Ф")),
    Entry("31", "hп, m", 13.7, value(EXAMPLE_31, "hп", 1)),
    Entry(
        "31",
        "ФII, tf",
        64.52,
        tf(EXAMPLE_31),
        "The markers put hп at 13.87 m, where the example reads 13.7 from its chart: "
        "274.3 − 1.4 × 3.142 × (47.72 + 0.17 × 3.84) = 61.6.",
        61.6,
    ),
    Entry("32", "Ф, tf", 328.13, value(EXAMPLE_32, "Ф")),
    Entry("32", "ФII, tf", 118.35, tf(EXAMPLE_32), "Likewise: 328.1 − 212.7 = 115.4.", 115.4),
    Entry(
        "33",
        "Ф, tf",
        100.2,
        tf(EXAMPLE_33),
        "The example gives the clay the 0.7 of loam, where table 7(5) has 0.6: "
        "1.12 × (31.1 + 1.885 × (0.7 × 20.1 + 0.7 × 10.12 + 0.6 × 14.56)) = 97.9.",
        97.9,
    ),
    Entry(
        "34",
        "Ф, tf",
        53.6,
        note="Formulas (67) to (73) are lost. A pile in a stamped bed is calculated by 5.7, as 9.7 allows.",
    ),
    Entry("35", "Ф, tf", 31.5, tf(EXAMPLE_35)),
    Entry(
        "36",
        "T, tf",
        32.4,
        recorded(anchoring, "T"),
        "The example takes the clay as one slice. In slices of 2 m: 1.2 × 1.2 × 22.05 = 31.75.",
        31.75,
    ),
    Entry(
        "36",
        "Ф, tf",
        40.6,
        tf(EXAMPLE_36),
        "The example's sum is garbled and has R = 120 for the table's 146.7 at 9 m: "
        "13.2 + 1.2 × (0.5 × 22.05 + 12.8) = 41.8.",
        41.8,
    ),
    Entry(
        "37", "P, tf", 56, lambda: float(NORM.compression(pile_of(EXAMPLE_37, "undermining"), Sheet()).allowed[0]) / TF
    ),
    Entry(
        "37",
        "ΔN, tf",
        10,
        recorded(lambda sheet: ground_movement.by_curvature(group_of(pile_of(EXAMPLE_37), WALLS, 45), sheet), "ΔN"),
        "Formula (85) is lost. Its stated model gives K·F·x0·(x0 − x)/Rж = 3762 × 6 × 4.5/9200 = 11.04, the safe side.",
        11.04,
    ),
    Entry("38", "Q, tf", 4.4, bent("fixed", 0.3, 7, 390, 1400, 0.35, "shear", 0.02)),
    Entry("38", "M, tf·m", 5.2, bent("fixed", 0.3, 7, 390, 1400, 0.35, "moment", 0.02)),
    Entry("39", "Q, tf", 1.94, bent("pinned", 0.3, 7, 390, 1400, 0.35, "shear", 0.02)),
    Entry("39", "M, tf·m", 2, bent("pinned", 0.3, 7, 390, 1400, 0.35, "moment", 0.02)),
    Entry("40", "Δг, cm", 4.3, recorded(example_40, "Δг", 0.01)),
    Entry(
        "40",
        "Q and M",
        note="Figures 47 and 48 for a high cap are lost; rostverk moves the beam of the lateral appendix.",
    ),
    Entry("41", "Q, tf", 3.42, bent("fixed", 0.4, 6, 2700, 1200, 0.42, "shear", 0.01)),
    Entry("41", "M, tf·m", 6.4, bent("fixed", 0.4, 6, 2700, 1200, 0.42, "moment", 0.01)),
    Entry("42", "Q, tf", 1.95, bent("pinned", 0.4, 6, 2700, 1200, 0.42, "shear", 0.01)),
    Entry("42", "M, tf·m", 3.7, bent("pinned", 0.4, 6, 2700, 1200, 0.42, "moment", 0.01)),
    Entry("43", "Shear on a pile, tf", 5, recorded(example_43, "T")),
    Entry("43", "Force in a tie, tf", 63, note="Ties are not checked."),
    Entry("44", "hp, m", 5.3, value(EXAMPLE_44, "hp", 1)),
    Entry(
        "44",
        "Фс, tf",
        76.5,
        tf(EXAMPLE_44, "capacity_seismic"),
        "The example reads R = 724 from the clay column. Coarse sand has 763.3, which adds 0.85 × 39.3 × 0.09 = 3.0, "
        "and its sum is 76.6.",
        79.6,
    ),
    Entry(
        "44",
        "M, tf·m",
        None,
        lambda: float(pushed().head_moment[0]) / TF,
        "The result is lost. 0.93 × 4.5/0.754 = 5.55.",
        5.55,
    ),
    Entry("44", "Reduced φ, °", 10, recorded(pushed, "φ", 1)),
    Entry("45", "Margin against sliding", 3.2, sliding),
    Entry("45", "Compression of the cushion, cm", 4.3, squeezed),
    Entry("45", "Фс, tf", 105, note="The level of the pile heads was in the lost figure 52."),
]
