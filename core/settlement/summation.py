"""Layer summation under an evenly loaded area of any outline."""

import math

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import NotCovered
from rostverk.core.ground import Ground
from rostverk.core.text import Text
from rostverk.core.working import Diagram, Sheet

SETTLEMENT = Text("Settlement", "Осадка")
_BETA = 0.8
_WEAK_MODULUS = 5.0


def stress_share(area: BaseGeometry, points: Floats, depths: Floats) -> Floats:
    """Boussinesq's vertical stress under unit pressure, by point and depth: a fan of triangles from each point."""
    rings = [
        shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(area)))
    ]
    start, end = np.vstack([ring[:-1] for ring in rings]), np.vstack([ring[1:] for ring in rings])
    lengths = np.linalg.norm(end - start, axis=1)
    along = (end - start) / np.maximum(lengths, 1e-12)[:, None]
    z = np.maximum(depths, 1e-9)
    shares = []
    for point in points:
        arm = start - point
        height = (arm[:, 0] * along[:, 1] - arm[:, 1] * along[:, 0])[:, None]
        first = (arm * along).sum(axis=1)[:, None]
        share = _right_triangle(np.abs(height), first + lengths[:, None], z) - _right_triangle(np.abs(height), first, z)
        shares.append((np.sign(height) * share).sum(axis=0))
    return np.array(shares)


def _right_triangle(height: Floats, leg: Floats, z: Floats) -> Floats:
    """Under the acute corner of a right triangle that has `height` as the side from that corner."""
    reach = np.sqrt(height**2 + leg**2 + z**2)
    angle = np.arctan2(leg, height) - np.arctan2(z * leg, height * reach)
    return np.asarray((angle + z * height * leg / ((height**2 + z**2) * reach)) / (2 * math.pi))


def layer_summation(
    ground: Ground,
    level: float,
    area: BaseGeometry,
    pressure: float,
    points: Floats,
    sheet: Sheet,
    clause: str,
    *,
    ratio: float = 0.2,
    weak_ratio: float = 0.1,
    least_depth: float = 0.0,
) -> tuple[Floats, float]:
    """0.8·Σ σ·h/E under each point, and the depth of soil compressed.

    The sum ends in rock, or where the added stress falls to `ratio` of the overburden (`weak_ratio` in soil with
    E below 5 MPa, or just above such soil), but not before `least_depth`.
    """
    step = min(0.25, area.area / area.length / 2)
    total, reached = np.zeros(len(points)), 0.0
    profile: list[tuple[float, float]] = []
    strata = [stratum for stratum in ground.strata if stratum.bottom < level - TOLERANCE]
    for stratum, below in zip(strata, [*strata[1:], None], strict=False):
        if stratum.layer.soil == "rock":
            break
        modulus, top = stratum.need("modulus"), min(stratum.top, level)
        weakest = min(modulus, (below and below.layer.modulus) or modulus)
        edges = np.linspace(level - top, level - stratum.bottom, math.ceil((top - stratum.bottom) / step) + 1)
        middles = (edges[:-1] + edges[1:]) / 2
        stress = pressure * stress_share(area, points, middles)
        floor = (weak_ratio if weakest < _WEAK_MODULUS else ratio) * ground.overburden(level - middles)
        ended = (stress.max(axis=0) <= floor) & (middles >= least_depth)
        count = int(ended.argmax()) if ended.any() else len(middles)
        total += _BETA * stress[:, :count].sum(axis=1) * (edges[1] - edges[0]) / (modulus * 1000)
        reached = float(edges[count])
        profile += zip(middles[:count].tolist(), stress.max(axis=0)[:count].tolist(), strict=True)
        if ended.any():
            break
    else:
        name = ground.name
        reason = Text(f"borehole {name} ends inside the compressed soil", f"скважина {name} не прошла сжимаемую толщу")
        raise NotCovered(reason, clause)
    sheet.step("Hc", reached, "m", Text("Depth of compressed soil", "Глубина сжимаемой толщи"), clause)
    if sheet.recording and profile:
        title = Text("Added stress below the tips", "Дополнительное напряжение ниже острия")
        sheet.lines.append(Diagram(title, "kPa", *zip(*profile, strict=True)))
    sheet.step("Sb", total.max(), "m", Text("Settlement by layer summation", "Осадка послойным суммированием"), clause)
    return total, reached
