"""One cap from its loads to the forces on its piles: the choice of model, and the solve."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.assignment import cap_type_of
from rostverk.core.checks.run import MOST_CASES, Run
from rostverk.core.errors import NotCovered, RostverkError, require
from rostverk.core.findings import Finding
from rostverk.core.loading import REACH, Body, PointLoads, cells_of
from rostverk.core.norms.base import Norm
from rostverk.core.project.soil import missing_key
from rostverk.core.sharing.beam_grid import share_beam_grid
from rostverk.core.sharing.centreline import Centreline, centreline_of, mean_width
from rostverk.core.sharing.frame import bending_stiffness, share_frame
from rostverk.core.sharing.model import Actions, Layout, Shares, require_equilibrium, vertical_balance
from rostverk.core.sharing.plate import share_plate
from rostverk.core.sharing.rigid import axes_of, share_rigid, share_shear
from rostverk.core.sharing.tributary import share_by_areas, share_by_spans
from rostverk.core.spatial import points_of
from rostverk.core.strength import refusal_finding
from rostverk.core.text import Text
from rostverk.core.units import WATER
from rostverk.core.variant import norm_of
from rostverk.core.working import Sheet

FORCE_NOISE = 1e-6
_RAKE = 0.005
"""Less lean than this is drawing error."""
_WIDEST_STRIP = 2.5
_CAP_TYPE = Text("the cap type", "тип ростверка")

STATED = Text("stated in the project", "задано в проекте")
_FEW = Text("statics alone settles it", "статически определимая схема")
_CLUSTER = Text("it is a compact cluster", "компактный куст свай")
_RESULTANT = Text("a load stands off the cap's body, so it is a resultant", "нагрузка вне тела ростверка")
_STIFF = Text("it is stiff against its piles (λ·L ≤ π/2)", "ростверк жёсткий относительно свай (λ·L ≤ π/2)")
_FLEXIBLE = Text("it bends on its piles (λ·L > π/2)", "ростверк гибкий относительно свай (λ·L > π/2)")
_STRIP = Text("it is a strip of unknown stiffness", "лента, жёсткость не задана")
_RAKED = Text("it has raked piles", "есть наклонные сваи")
_HIGH = Text("it stands above the ground under horizontal load", "высокий ростверк под горизонтальной нагрузкой")
_PARTLY_OFF = Text(
    'some loads stand off the body of a long cap; put them on it with at, line or area = "cap", or state '
    'model = "rigid" if it is one',
    'часть нагрузок приложена вне тела ростверка; задайте их через at, line или area = "cap" либо model = "rigid"',
)
_HIGH_AND_FLEXIBLE = Text(
    'a flexible cap above the ground, on fixed heads and under horizontal load, is not covered; state model = "rigid" '
    "if it is one",
    "гибкий высокий ростверк с заделкой свай при горизонтальной нагрузке не рассчитывается; для жёсткого задайте "
    'model = "rigid"',
)


class LoadedCap:
    """A body with piles and loads. Coordinates are from the centre of its piles."""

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
        self.shares = self._share()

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
        return self.outline.buffer(-_WIDEST_STRIP / 2, join_style="mitre").is_empty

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

    def _share(self) -> Shares:
        try:
            self.model, self.reason = self._choose()
            if self.model == "frame":
                return self._frame()
            if self.model != "rigid":
                return self._flexible()
            self._weigh_piles()
        except NotCovered as refusal:
            lead = Text("Pile loads are only those of a rigid cap", "Нагрузки на сваи даны лишь для жёсткого ростверка")
            self.report(refusal_finding(refusal, Sheet(), lead, "load-sharing"))
            self.model, self.reason = "rigid", refusal.reason
        shares = share_rigid(axes_of(self.layout), self.resultant)
        require_equilibrium(self.resultant[:, :3], vertical_balance(self.heads, shares), 1.0, precision=1e-4)
        return shares

    def _choose(self) -> tuple[str, Text]:
        raked = any(variant.rake > _RAKE for variant in self.variants)
        if self.cap is None or len(self.piles) == 1:
            return ("frame", _RAKED) if raked else ("rigid", _FEW)
        model, reason = (str(self.spec.model), STATED) if self.spec.model else self._by_shape()
        if raked:
            need = Text(
                'a flexible cap on raked piles is not covered; state model = "rigid" if it is one',
                'гибкий ростверк на наклонных сваях не рассчитывается; для жёсткого задайте model = "rigid"',
            )
            require(model in ("rigid", "frame"), need)
            return "frame", _RAKED
        high = any(v.ground and v.head is not None and v.head > v.ground.surface + TOLERANCE for v in self.variants)
        # Under pinned heads the frame gives exactly 44(26), and needs no stiffness to do so.
        if high and self.is_pushed and "fixed" in self.joints:
            require(model in ("rigid", "frame"), _HIGH_AND_FLEXIBLE)
            return "frame", _HIGH
        return model, reason

    def _by_shape(self) -> tuple[str, Text]:
        if len(self.piles) == 2:
            return "rigid", _FEW
        if not (self.spec.wall or self._is_line_loaded()):
            if self._fits_within(8 * (self.thickness or 0.75)):
                return "rigid", _CLUSTER
            if self._fits_within(4.0):
                # Thinner than is usual, so it is rigid only while nothing shows that it bends.
                with suppress(NotCovered):
                    if self._bends() and not len(self._stray_loads()):
                        return "elastic", _FLEXIBLE
                return "rigid", _CLUSTER
        if len(stray := self._stray_loads()):
            vertical = self.loads.part[self.loads.forces[:, 0] != 0]
            if len(stray) == len(vertical) == len(set(vertical.tolist())):
                return "rigid", _RESULTANT
            raise NotCovered(_PARTLY_OFF)
        try:
            if (bends := self._bends()) is not None:
                return ("elastic", _FLEXIBLE) if bends else ("rigid", _STIFF)
        except NotCovered:
            if not self.is_strip:
                raise
        reason = Text(
            "a wide cap needs `model`, or `thickness` and `modulus` to choose one by",
            "для широкого ростверка задайте `model` либо `thickness` и `modulus`",
        )
        require(self.is_strip, reason)
        return "tributary", _STRIP

    def _bends(self) -> bool | None:
        """λ·L > π/2; None where the cap's stiffness is not stated."""
        if not (self.thickness and self.spec.modulus):
            return None
        bed = self.axial_stiffness().sum() / self.outline.area
        return bool((3 * bed / (self.spec.modulus * 1000 * self.thickness**3)) ** 0.25 * self.extent > math.pi / 2)

    def _fits_within(self, diameter: float) -> bool:
        """Most clusters are settled by their farthest pile, with no need of `extent`."""
        return 2 * float(np.hypot(*self.heads.T).max()) < 0.999 * diameter or self.extent <= diameter

    def _is_line_loaded(self) -> bool:
        """A short strip under a wall is still a strip."""
        return bool(self.loads.spread.any()) and self.is_strip

    def _stray_loads(self) -> Floats:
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

    def _weigh_piles(self) -> None:
        if len(self.variants) == 1:
            return
        stated = {self.run.project.pile_types[variant.type_name].axial_stiffness for variant in self.variants}
        # A pile on rock draws far more than its share from friction piles beside it.
        if stated != {None} or len({self.run.is_end_bearing(pile) for pile in self.piles.tolist()}) > 1:
            self.layout = replace(self.layout, stiffness=self.axial_stiffness())
        elif len({variant.section for variant in self.variants}) > 1:
            message = Text(
                "Piles of different sections share the load as equals; state `axial_stiffness` for each type",
                "Сваи разного сечения приняты равножёсткими; задайте `axial_stiffness` для каждого типа",
            )
            self.report(Finding("mixed-piles", "warning", message))

    def _bending(self) -> Floats:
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
                return self._bending()[:, 0, 0]
            except NotCovered:
                # The same refusal leaves each pile's own horizontal check unmade.
                pass
        return np.ones(len(self.piles))

    def _frame(self) -> Shares:
        run, bending = self.run, self._bending()
        heights = [(run.variant(pile).head or 0.0) - (self.level or 0.0) for pile in self.piles]
        if len(self.piles) == 1:
            # A lone pile takes whatever is put on it, whatever its stiffness and joint.
            bending, axial = np.eye(2)[None], np.ones(1)
        else:
            axial = self.axial_stiffness()
        return share_frame(
            np.column_stack([self.heads, heights]), run.leans[self.piles], axial, bending, self.resultant
        )

    def _flexible(self) -> Shares:
        if len(stray := self._stray_loads()) and self.cap:
            x, y = stray[0]
            raise RostverkError(
                f"loads: a load of cap {self.cap.mark} stands at ({x:.3f}, {y:.3f}), off its body, which "
                f'model = "{self.model}" cannot carry. Place it with at, line or area, or state model = "rigid"'
            )
        if self.model == "tributary":
            if not self.outline.buffer(-_WIDEST_STRIP, join_style="mitre").is_empty or not self._has_spans():
                return share_by_areas(self.layout, self.actions)
            return share_by_spans(self.layout, self.centreline, self.actions)
        if self.thickness is None or self.spec.modulus is None:
            raise missing_key("thickness" if self.thickness is None else "modulus", _CAP_TYPE)
        layout = replace(self.layout, stiffness=self.axial_stiffness())
        material = (self.spec.modulus * 1000, self.spec.poisson, self.thickness)
        if self.is_strip and self._has_spans():
            return share_beam_grid(layout, self.centreline, self.actions, *material)
        return share_plate(layout, self.outline, self.actions, *material)

    def _has_spans(self) -> bool:
        return 2 * mean_width(self.outline) < self.extent and len(self.centreline.members) > 0
