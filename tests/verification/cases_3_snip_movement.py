"""Load sharing, horizontal load, settlement and forces in the grillage, from the guide's examples."""

import math
from functools import cache

import numpy as np
import shapely

from rostverk.core.lateral.beam import Beam
from rostverk.core.norms.snip_ii_17_77.settlement_strip import stress_factors
from rostverk.core.sharing.frame import bending_stiffness, share_frame
from rostverk.core.working import Sheet
from tests.plans import checked, grid, loads_of, plan_of, turned
from tests.support import TF, layer, step
from tests.verification.ledger import Entry

TITLE = "СНиП II-17-77: load sharing, horizontal load, settlement and forces in the grillage"


def soil(kind, thickness, weight, angle, modulus, index=None, **keys):
    """Weights in tf/m³ and moduli in kgf/cm²."""
    return layer(
        kind, thickness, index, unit_weight=weight * TF, friction_angle=angle, modulus=modulus * TF / 100, **keys
    )


def both(**forces):
    forces = {key: value * TF for key, value in forces.items()}
    return [forces, {**forces, "case": "S", "limit_state": "service"}]


@cache
def example_26():
    layers = [
        soil("loam", 4, 1.8, 14, 100, 0.55),
        soil("clay", 4.5, 1.9, 24, 100, 0.3),
        soil("sand_coarse", 7, 2, 40, 400, cohesion=0.1 * TF),
    ]
    return checked(grid(3, 2, 0.9), both(n=300, my=50), {"length": 9.5}, layers=layers, site={"base_factor": 1.96})


@cache
def example_27():
    layers = [
        soil("sandy_loam", 3.4, 1.75, 24, 100, 0.5),
        soil("loam", 3.1, 1.8, 21, 100, 0.3),
        soil("clay", 20, 1.9, 17, 180, 0.25, cohesion=4.1 * TF, poisson=0.42),
    ]
    # The radius of the outer ring follows from the printed 4.25 m of the block.
    points = [
        turned((radius, 0), 360 * k / count)
        for radius, count in ((3.5, 24), (2.6, 16), (1.7, 10))
        for k in range(count)
    ]
    pile = {"head_level": -1.4, "length": 6.5}
    return checked(points, both(n=2400, my=850), pile, {"model": "rigid"}, layers=layers)


def worked(example, symbol, unit=1.0):
    return lambda: step([w for w in example().working("1") if w.case == "S"], symbol) / unit


def lateral(field, unit, head="pinned", modulus=2.9e6, **load):
    def compute():
        pile = {
            "shape": "tube",
            "width": 0.6,
            "wall": 0.1,
            "head_level": 2,
            "length": 10,
            "modulus": modulus * TF / 1000,
            "head": head,
        }
        plan, forces = plan_of([(0, 0)], shapely.box(-1, -1, 1, 1)), {key: value * TF for key, value in load.items()}
        results = checked(plan, [forces], pile, layers=[layer("sand_fine", 20)])
        return getattr(results.piles[0].lateral["C1"], field) / unit

    return compute


@cache
def appendix_15():
    """The printed rows, set out across the pier."""
    rows = ((-2.25, -14, 3), (-2.25, 0, 2), (-0.75, 0, 5), (0.75, 0, 5), (2.25, 0, 2), (2.25, 14, 3))
    piles = [
        (x, (k - (count - 1) / 2) * (2 if count < 5 else 1), angle) for x, angle, count in rows for k in range(count)
    ]
    heads = np.array([(x, y, 0.0) for x, y, _ in piles])
    leans = np.array([(math.tan(math.radians(angle)), 0.0) for _, _, angle in piles])
    bending = bending_stiffness(Beam(3.15e3, 375, 1.03, 4.5, 4.0, "on_rock"), fixed=True)
    resultant = np.array([[990.0, 510, 0, 48, 0, 0]])
    return share_frame(heads, leans, np.full(20, 3.09e5 / 8.5), np.tile(bending, (20, 1, 1)), resultant), bending


def appendix_7():
    layers = [
        layer("loam", 8.5, 0.3, modulus=TF, poisson=0.36),
        layer("sandy_loam", 20, 0.2, modulus=2.3 * TF, poisson=0.33),
    ]
    pile = {"shape": "round", "width": 0.6, "length": 16, "installation": "bored_dry", "modulus": 2000 * TF}
    points = [turned((2 / math.sqrt(3), 0), angle) for angle in (0, 120, 240)]
    return (
        checked(points, both(n=900), pile, layers=layers, site={"settlement_method": "interaction"}).piles[0].settlement
        * 100
    )


def on_strip(code, points, width, q, pile=None, **cap):
    def compute():
        end = max(x for x, _ in points)
        plan = plan_of(points, shapely.box(-0.25, -width / 2, end + 0.25, width / 2))
        loads = [{"line": [[0, 0], [end, 0]], "n": q * TF}]
        results = checked(plan, loads, {"allowed": 9000, **(pile or {})}, {"model": "tributary", **cap})
        return next(force.value for force in results.caps[0].forces if force.code == code) / TF

    return compute


MASONRY = {"wall": "masonry", "modulus": 2100 * TF, "wall_modulus": 127.5 * TF}
ONE_ROW = ([(2.0 * i, 0) for i in range(5)], 0.5, 20)
FIRST_WALL = MASONRY | {"thickness": 0.4, "wall_width": 0.51}
TWO_ROWS = ([(0.8 * i, 0.3 * (-1) ** i) for i in range(12)], 1.0, 60)
PANEL = ([(0, 0), (3.157, 0)], 0.4, 26)
PANEL_WALL = {"wall": "panel", "thickness": 0.5, "panel_height": 3, "mortar": "strong", "direct_load": TF}
STRIP = np.column_stack([np.linspace(1.01, 2.15, 400), np.zeros(400)])

ENTRIES = [
    Entry("26", "Pmax, tf", 63.9, lambda: max(loads_of(example_26())) / TF, tolerance=0.01),
    Entry("26", "Pmin, tf", 36.1, lambda: min(loads_of(example_26())) / TF, tolerance=0.01),
    Entry("26", "Ф, tf", 105.7, lambda: example_26().piles[0].capacity / TF, tolerance=0.01),
    Entry("26", "Area of the block, m²", 11.6, worked(example_26, "F")),
    Entry("26", "p, tf/m²", 43.8, worked(example_26, "p", TF)),
    Entry(
        "26",
        "S, cm",
        None,
        worked(example_26, "Sb", 0.01),
        "The result is lost. Its table 25, whose last α is low, sums to 0.8 × 50 × 13.95/400.",
        1.395,
        by_hand_tolerance=0.02,
    ),
    Entry(
        "27",
        "p, tf/m²",
        54.5,
        worked(example_27, "p", TF),
        "The example weighs the block from the floor of the pit, and the overburden from the surface. With "
        "both from the surface: 42.3 + 14.2 + 0.4.",
        56.9,
        by_hand_tolerance=0.01,
    ),
    Entry(
        "27",
        "S, cm",
        11.4,
        worked(example_27, "Sb", 0.01),
        "For the same reason p0 is 42.7, not 40.3: 11.4 × 42.7/40.3.",
        12.08,
        by_hand_tolerance=0.01,
    ),
    Entry("27", "Tilt", 0.0038, lambda: example_27().caps[0].tilt),
    Entry(
        "28", "Pmax, tf", note="The layout of the eight piles was in the lost figure 39, and the result is lost too."
    ),
    Entry(
        "25 of section 7",
        "σz at z/l = 1.2, tf/m²",
        22.3,
        lambda: 182 / math.pi / 8.9 * stress_factors(Sheet(), 0.13)([1.2, 0])[0],
    ),
    Entry(
        "25 of section 7",
        "δ0",
        2.47,
        lambda: stress_factors(Sheet(), 0.13)(STRIP).mean() * 1.14,
        "The chart is lost. rostverk integrates αn, which omits the side support of the soil and errs high: "
        "the example's own table 23 integrates to 2.71.",
        2.71,
        by_hand_tolerance=0.01,
    ),
    Entry(
        "Lateral 1",
        "Δ, cm",
        None,
        lateral("displacement", 0.01, qx=4, my=2),
        "The result is lost. From the printed y0 and ψ0: 0.687 + 0.681 + 0.072 + 0.027.",
        1.467,
    ),
    Entry("Lateral 1", "ψ, rad", 42.2e-4, lateral("rotation", 1, qx=4, my=2)),
    Entry(
        "Lateral 1",
        "Mmax, tf·m",
        14,
        lateral("max_moment", TF, qx=4, my=2),
        "Rounded up from a diagram. Its own expression at z̄ = 0.8 gives −2.83 + 0.98 + 9.92 + 5.59.",
        13.66,
    ),
    Entry("Lateral 2", "Mз, tf·m", 31, lateral("head_moment", TF, "fixed", qx=12)),
    Entry(
        "Lateral, by tables",
        "Mmax, tf·m",
        14.65,
        lateral("max_moment", TF, modulus=2.8e6, qx=5),
        "The text names 14.57; its own list has 14.65.",
    ),
    Entry("Appendix 7", "S, cm", 3.96, appendix_7),
    Entry("Appendix 7, examples 2 and 3", "r·Ф of a screw pile, tf", 52.9, note="r comes from the lost figure 4."),
    Entry(
        "Appendix 9, example 1",
        "Mоп, tf·m",
        4.95,
        on_strip("hogging", *ONE_ROW, **FIRST_WALL),
        "Read from a lost chart for another masonry. With Ek of example 2, a = 1.457 m "
        "and 20 × a × (3.57 − a)/12 = 5.13.",
        5.13,
    ),
    Entry(
        "Appendix 9, example 1",
        "Mоп while building, tf·m",
        0.232,
        on_strip("building-hogging", *ONE_ROW, **FIRST_WALL | {"wall_width": 0.64, "wall_unit_weight": 1.9 * TF}),
        "The example takes L = 1.77 and Lp = 1.54 for its 2 and 1.785: 0.083 × 1.338 × 1.785² = 0.354.",
        0.354,
    ),
    Entry(
        "Appendix 9, example 2",
        "Mоп, tf·m",
        None,
        on_strip("hogging", *TWO_ROWS, **MASONRY, thickness=0.5, wall_width=0.64),
        "The result is lost. Scheme 4 is an even load: 60 × 0.525²/12 = 1.378.",
        1.378,
    ),
    Entry("Appendix 10", "Q, tf", 39.1, on_strip("shear", *PANEL, **PANEL_WALL)),
    Entry("Appendix 10", "Np, tf", 17.5, on_strip("tension", *PANEL, **PANEL_WALL)),
    Entry("Appendix 10", "Mоп, tf·m", 4.4, on_strip("hogging", *PANEL, **PANEL_WALL)),
    Entry(
        "Appendix 12",
        "N, tf",
        5.08,
        on_strip("tension", [(1.6 * i, 0) for i in range(5)], 0.6, 25.4, wall="panel_on_heads", pile_head_width=0.6),
    ),
    Entry("Appendix 15", "ρ2, tf/m", 116.9, lambda: appendix_15()[1][0, 0]),
    Entry("Appendix 15", "N of row 1, tf", 18.6, lambda: appendix_15()[0].axial[0, 0]),
    Entry("Appendix 15", "N of row 3, tf", 46.7, lambda: appendix_15()[0].axial[0, 5]),
    Entry("Appendix 15", "N of row 6, tf", 79.1, lambda: appendix_15()[0].axial[0, -1]),
    Entry("Appendix 15", "H of row 3, tf", 0.213, lambda: appendix_15()[0].shear[0, 5, 0], tolerance=0.03),
    Entry("Appendix 15", "M of row 3, tf·m", -0.63, lambda: appendix_15()[0].moment[0, 5, 0]),
]
