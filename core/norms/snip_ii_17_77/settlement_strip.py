"""Strip foundations, by formulas (39) to (41) of the guide."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import shapely

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import NotCovered, require
from rostverk.core.norms.base import Demand, Group, Settlement
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.snip_ii_17_77.settlement_block import PRESSURE, design_pressure
from rostverk.core.norms.snip_ii_17_77.shaft import settling_level
from rostverk.core.project.piles import DRIVEN
from rostverk.core.settlement.summation import SETTLEMENT
from rostverk.core.sharing.centreline import Centreline, centreline_of
from rostverk.core.text import Text
from rostverk.core.units import TF
from rostverk.core.working import Sheet

_WIDTHS = (0.05, 0.1, 0.2, 0.3)
_TABLE = "guide, table 22"
_NEGLIGIBLE = TF
"""0.1 kgf/cm², where the active zone ends."""


def stress_factors(sheet: Sheet, reduced_width: float) -> Callable[[Floats], Floats]:
    """αn by (z/l, x/l). Misprinted cells are bridged along the depth."""
    reason = Text("the strip's width is outside 0.05…0.3 of its depth", "ширина ленты вне 0,05…0,3 её глубины")
    require(_WIDTHS[0] - TOLERANCE <= reduced_width <= _WIDTHS[-1] + TOLERANCE, reason, _TABLE)
    tables = [sheet.table(__package__, f"settlement-strip-{width}") for width in _WIDTHS]
    depths, offsets = tables[0].knots, tables[0].family("x/l")[0]
    cells = np.zeros(tables[0].cells.shape)
    for table, corner in zip(tables, np.eye(len(_WIDTHS)), strict=True):
        bridged = [np.interp(depths, depths[~np.isnan(column)], column[~np.isnan(column)]) for column in table.cells.T]
        cells += np.interp(reduced_width, _WIDTHS, corner) * np.transpose(bridged)
    from scipy.interpolate import RegularGridInterpolator

    return RegularGridInterpolator((depths, offsets), cells)


def settle_strip(group: Group, sheet: Sheet) -> Settlement:
    pile = max(group.piles, key=lambda each: each.tip[0])
    uniform = len({each.ground for each in group.piles}) == 1 and settling_level(pile) == np.inf
    if group.outline is None or not uniform:
        raise NotCovered(Text("its ground varies or drags on the piles", "грунты неоднородны или нависают на сваях"))
    line, depth, tip = centreline_of(group.outline, group.heads), float(pile.embedded[0]), float(pile.tip[0])
    aside = np.linalg.norm(group.heads - line.nodes[line.station_of], axis=1)
    width = 2 * float(np.median(aside)) + pile.section.width
    factors = stress_factors(sheet, width / depth)
    mass = float(pile.ground.mean("unit_weight", pile.ground.undisturbed, tip)) * (pile.ground.surface - tip) * width
    loads = np.bincount(line.station_of, group.axial) / _lengths_served(line) + mass
    reduced = np.linspace(1.01, 2.5, 150)
    stress = np.zeros((line.stations, len(reduced)))
    for station in range(line.stations):
        for offset, load in _runs_beside(line, station, loads, depth):
            stress[station] += load / (math.pi * depth) * factors(np.column_stack([reduced, 0 * reduced + offset]))
    softness = _softness(pile, tip - (reduced - 1.005) * depth, stress.max(axis=0))
    sheet.derived(
        Text(
            "δ0 of the lost chart is the integral of αn, which leaves out the soil's side support",
            "δ0 утраченной номограммы принят как интеграл αn, без бокового обжатия, в запас",
        ),
        "guide, figure 21",
    )
    sheet.step("p", loads.max(), "kN/m", Text("Line load with the soil mass", "Погонная нагрузка с массивом грунта"))
    sheet.step("b/l", width / depth, "", Text("Reduced width", "Приведённая ширина"), _TABLE)
    peak = sheet.step("σz", stress[:, 0].max(), "kPa", PRESSURE, "guide, formula (39)")
    settlement = stress @ softness * 0.01 * depth
    sheet.step("S", settlement.max(), "m", SETTLEMENT, "guide, formula (41)")
    checks = []
    with sheet.optional(PRESSURE):
        limit = design_pressure(pile, width, sheet, compacted=pile.installation in DRIVEN)
        checks.append(Demand("base-pressure", PRESSURE, "guide, formula (40)", peak, limit, "kPa"))
        if pile.installation in DRIVEN:
            # Driving compacts the soil for three widths; below that it has its natural strength.
            below = 3 * pile.section.width
            title = Text("Pressure under the compacted soil", "Давление на границе уплотнённой зоны")
            deeper = float(np.interp(1 + below / depth, reduced, stress.max(axis=0)))
            sheet.step("σ3d", deeper, "kPa", title, "guide, formula (39)")
            limit = design_pressure(replace(pile, tip=pile.tip - below), width, sheet)
            checks.append(Demand("base-pressure", title, "guide, formula (40)", deeper, limit, "kPa"))
    return Settlement(settlement[line.station_of], None, checks)


def _softness(pile: Batch, levels: Floats, stress: Floats) -> Floats:
    """(1 − μ²)/E at each level of the active zone, and zero below it."""
    ground, softness = pile.ground, np.zeros(len(levels))
    for place, (level, index) in enumerate(zip(levels, ground.index_at(levels), strict=True)):
        if stress[place] <= _NEGLIGIBLE:
            return softness
        ground.require_logged(level - 3 * TOLERANCE)
        stratum = ground.strata[index]
        if stratum.layer.soil == "rock":
            return softness
        softness[place] = (1 - (stratum.layer.poisson or 0.0) ** 2) / (1000 * stratum.need("modulus"))
    raise NotCovered(Text("its active zone is deeper than the table goes", "активная зона глубже таблицы"), _TABLE)


def _lengths_served(line: Centreline) -> Floats:
    """Half of each span at a station, and the whole of any other member."""
    served = line.lengths * np.where(line.members[:, 1] < line.stations, 0.5, 1.0)
    return np.bincount(line.members.ravel(), np.repeat(served, 2))[: line.stations].astype(float)


def _runs_beside(line: Centreline, station: int, loads: Floats, depth: float) -> list[tuple[float, float]]:
    """The station's own run and those that lie across from it within one depth, as (x/l, line load)."""
    own = (line.members == station).any(axis=1)
    (dx, dy), here = line.vectors[own][line.lengths[own].argmax()], line.nodes[station]
    across = np.array([-dy, dx]) / math.hypot(dx, dy)
    parallel = ~own & (np.abs(line.vectors @ across) < 0.7 * line.lengths)
    ray = shapely.linestrings([here - depth * across, here + depth * across])
    hits = shapely.get_coordinates(shapely.intersection(ray, shapely.linestrings(line.nodes[line.members[parallel]])))
    runs = {0.0: float(loads[station])}
    for hit in hits:
        nearest = np.linalg.norm(line.nodes[: line.stations] - hit, axis=1).argmin()
        runs.setdefault(round(float((hit - here) @ across) / depth, 2), float(loads[nearest]))
    return [(abs(offset), load) for offset, load in runs.items()]
