"""One cap with its piles and loads, and what every check asks of it."""

from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon

from rostverk.core.arrays import Floats
from rostverk.core.assignment import cap_type_of
from rostverk.core.cells import cells_of
from rostverk.core.checks.run import MOST_CASES, Run
from rostverk.core.errors import NotCovered, RostverkError
from rostverk.core.findings import Finding
from rostverk.core.loading import REACH, Body, PointLoads
from rostverk.core.norms.base import Norm
from rostverk.core.sharing.centreline import Centreline, centreline_of, mean_width
from rostverk.core.sharing.frame import bending_stiffness
from rostverk.core.sharing.model import Actions, Layout, Shares
from rostverk.core.sharing.rigid import share_shear
from rostverk.core.spatial import points_of
from rostverk.core.text import Text
from rostverk.core.units import WATER
from rostverk.core.variant import norm_of

FORCE_NOISE = 1e-6
WIDEST_STRIP = 2.5

STATED = Text("stated in the project", "задано в проекте")


class LoadedCap:
    """A body with piles and loads. Coordinates are from the centre of its piles."""

    shares: Shares
    """Set once it is solved."""

    def __init__(self, run: Run, body: Body, loads: PointLoads, stiffnesses: dict[int, float | NotCovered]) -> None:
        self.run, self.cap, self.loads, self._stiffnesses = run, body.cap, loads, stiffnesses
        self.piles = np.array(body.piles, dtype=np.intp)
        self.spec = cap_type_of(run.project, body.cap)
        self.origin = run.xy[self.piles].mean(axis=0)
        self.heads = run.xy[self.piles] - self.origin
        self.variants = [run.variants[index] for index in dict.fromkeys(run.variant_of[self.piles].tolist())]
        self.thickness = body.cap.thickness if body.cap else None
        self.weight = body.cap.outline.area * (self.thickness or 0.0) * self.spec.unit_weight if body.cap else 0.0
        factors = run.cases.factors
        self.is_loaded = factors[:, loads.part].any(axis=1)
        self.cases = np.arange(len(factors)) if len(factors) <= MOST_CASES else np.flatnonzero(self.is_loaded)
        self.level = self._level()
        self.resultant = self._actions(spread_weight=False).resultant()
        self.layout = Layout(self.heads, np.maximum(run.widths[self.piles], 0.01), np.ones(len(self.piles)))
        self.model, self.reason = "rigid", STATED
        self.torque = np.zeros(len(self.cases))

    @cached_property
    def outline(self) -> Polygon:
        assert self.cap is not None
        return shapely.transform(self.cap.outline, lambda xy: xy - self.origin)

    @cached_property
    def actions(self) -> Actions:
        """For a flexible cap, whose own weight is spread over it."""
        return self._actions(spread_weight=True)

    @cached_property
    def extent(self) -> float:
        """The diameter of the circle that holds the piles."""
        return 2 * float(shapely.minimum_bounding_radius(shapely.multipoints(self.heads)))

    @cached_property
    def is_strip(self) -> bool:
        if self.cap is None or 4 * mean_width(self.outline) > self.extent:
            return False
        return self.outline.buffer(-WIDEST_STRIP / 2, join_style="mitre").is_empty

    @cached_property
    def centreline(self) -> Centreline:
        return centreline_of(self.outline, self.heads)

    @cached_property
    def norms(self) -> list[Norm]:
        return list(dict.fromkeys(norm_of(self.run.project, variant.type_name) for variant in self.variants))

    @cached_property
    def is_sized(self) -> bool:
        return all(None not in variant[:2] and not isinstance(variant.section, str) for variant in self.variants)

    @cached_property
    def is_pushed(self) -> bool:
        return bool(np.abs(self.resultant[:, 3:]).max(initial=0.0) > FORCE_NOISE)

    @property
    def is_sheared(self) -> bool:
        """It may be: by its loads, by its raked piles, or by the moving ground."""
        return self.shares.shear is not None or self.is_pushed or "undermining" in self.run.strengths

    @property
    def buoyancy(self) -> float:
        """What the water takes off the cap's own weight."""
        waters = [v.ground.water for v in self.variants if v.ground and v.ground.water is not None]
        if not (self.cap and self.weight and waters) or self.level is None or max(waters) <= self.level:
            return 0.0
        return min(WATER * self.cap.outline.area * min(max(waters) - self.level, self.thickness or 0.0), self.weight)

    @property
    def joints(self) -> set[str]:
        return {self.run.project.pile_types[variant.type_name].head for variant in self.variants}

    @cached_property
    def shear(self) -> Floats:
        if self.shares.shear is not None:
            return self.shares.shear
        if not self.is_pushed:
            return np.zeros(self.shares.moment.shape)
        shear, self.torque = share_shear(self.heads, self._sway_stiffness(), self.resultant)
        return shear

    def report(self, finding: Finding) -> None:
        self.run.report(finding, self.piles, self.cap.mark if self.cap else None)

    def _level(self) -> float | None:
        heads = [variant.head for variant in self.variants if variant.head is not None]
        return min(heads) if heads else self.cap.level if self.cap else None

    def _actions(self, spread_weight: bool) -> Actions:
        loads, count = self.loads, len(self.loads.part)
        points, weights = self._own_weight(spread_weight)
        # x, y, n, qx, qy, the moment as (my, −mx), and mz; the loads first, and then the cap's weight.
        rows = np.zeros((count + len(weights), 8))
        rows[:count, :2], rows[:count, 2:] = loads.xy - self.origin, loads.forces[:, [0, 1, 2, 4, 3, 5]]
        rows[:count, 6] *= -1.0
        rows[count:, :2], rows[count:, 2] = points, weights
        stated = ~np.isnan(loads.level)
        if stated.any() and len(raised := np.flatnonzero(stated & loads.forces[:, 1:3].any(axis=1))):
            if self.level is None:
                raise RostverkError(
                    "loads: `level` needs the level of the cap's underside; state head_level in its pile type"
                )
            rows[raised, 5:7] += rows[raised, 3:5] * (loads.level[raised, None] - self.level)
        # The cap's weight is a last part, which every case takes once.
        parts = np.flatnonzero(np.bincount(loads.part))
        part, spread = np.full(len(rows), len(parts)), np.ones(len(rows), dtype=bool)
        part[:count], spread[:count] = parts.searchsorted(loads.part), loads.spread
        factors = np.ones((len(self.cases), len(parts) + 1))
        factors[:, :-1] = self.run.cases.factors[self.cases[:, None], parts]
        return Actions(rows[:, :2], rows[:, 2], rows[:, 3:5], rows[:, 5:7], rows[:, 7], part, factors, spread)

    def _own_weight(self, spread: bool) -> tuple[Floats, Floats]:
        """Where it acts, and how much of it."""
        if not (self.cap and self.weight):
            return np.zeros((0, 2)), np.zeros(0)
        if spread:
            points, areas = cells_of(self.outline)
            return points, self.weight * areas / areas.sum()
        return shapely.get_coordinates(self.cap.outline.centroid) - self.origin, np.array([self.weight])

    def stray_loads(self) -> Floats:
        points = (self.loads.xy - self.origin)[self.loads.forces[:, 0] != 0]
        points = points[~shapely.contains_xy(self.outline, points)]
        return np.asarray(points[~shapely.dwithin(self.outline, points_of(points), REACH)] + self.origin)

    def axial_stiffness(self) -> Floats:
        run = self.run
        for pile, index in zip(self.piles.tolist(), run.variant_of[self.piles].tolist(), strict=True):
            if index not in self._stiffnesses:
                sheet, spec = run.sheet(pile), run.project.pile_types[run.variants[index].type_name]
                try:
                    self._stiffnesses[index] = spec.axial_stiffness or run.norm(pile).axial_stiffness(
                        run.batch(pile), sheet
                    )
                    run.report_sheet(sheet, np.flatnonzero(run.variant_of == index))
                except NotCovered as refusal:
                    en, ru = refusal.reason
                    why = Text(f"no `axial_stiffness` is stated, and {en}", f"`axial_stiffness` не задана, и {ru}")
                    self._stiffnesses[index] = NotCovered(why, sheet.cite(refusal.clause))
            if isinstance(known := self._stiffnesses[index], NotCovered):
                raise known.with_traceback(None)
        return np.array([self._stiffnesses[index] for index in run.variant_of[self.piles].tolist()], dtype=float)

    def bending_stiffness(self) -> Floats:
        run, known = self.run, {}
        for pile, index in zip(self.piles.tolist(), run.variant_of[self.piles].tolist(), strict=True):
            if index not in known:
                batch = run.batch(pile)
                known[index] = bending_stiffness(
                    run.norm(pile).beam(batch, run.sheet(pile)), batch.spec.head == "fixed"
                )
        return np.array([known[index] for index in run.variant_of[self.piles].tolist()])

    def _sway_stiffness(self) -> Floats:
        """Equal shares are allowed only among piles of one section."""
        if len({variant.section for variant in self.variants}) > 1:
            try:
                return self.bending_stiffness()[:, 0, 0]
            except NotCovered:
                # The same refusal leaves each pile's own horizontal check unmade.
                pass
        return np.ones(len(self.piles))
