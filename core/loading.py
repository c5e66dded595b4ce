"""Putting every load on the cap that carries it. Line and area loads become close-set point loads."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Polygon, STRtree

from rostverk.core.arrays import Floats, Ints, Mask
from rostverk.core.cases import Cases, place_of
from rostverk.core.cells import MOST_CELLS, cells_of
from rostverk.core.errors import RostverkError
from rostverk.core.plan import Cap, Plan, footprints
from rostverk.core.project.loads import Load
from rostverk.core.recognition.cap_marks import names_of
from rostverk.core.spatial import extents_of, points_of
from rostverk.core.text import fold, matches, suggestion

REACH = 0.05
"""How far outside an outline a load still lands on it, m."""
_LINE_STEP = 0.05


@dataclass(frozen=True, slots=True)
class Body:
    """A cap with its piles, or a pile that has no cap."""

    cap: Cap | None
    piles: list[int]


def bodies_of(plan: Plan) -> list[Body]:
    members = plan.piles_by_cap()
    bare = [Body(None, [index]) for index, pile in enumerate(plan.piles) if pile.cap is None]
    return [Body(cap, members[cap.mark]) for cap in plan.caps] + bare


@dataclass(frozen=True, slots=True)
class PointLoads:
    part: Ints
    """The column of `Cases.factors`."""
    xy: Floats
    level: Floats
    """NaN for the cap's underside."""
    forces: Floats
    """n, qx, qy, mx, my, mz"""
    spread: Mask
    """A piece of a line or area load."""

    @classmethod
    def of(cls, rows: Floats) -> "PointLoads":
        return cls(rows[:, 0].astype(np.intp), rows[:, 1:3], rows[:, 3], rows[:, 4:10], rows[:, 10] > 0)


def place_loads(loads: Sequence[Load], cases: Cases, plan: Plan, bodies: list[Body]) -> list[PointLoads]:
    """The loads on each body. One that lands nowhere is refused."""
    placer = _Placer(plan, bodies)
    single: list[tuple[float, ...]] = []
    blocks = []
    for number, load in enumerate(loads, 1):
        part, level = cases.parts[fold(load.case)], math.nan if load.level is None else load.level
        forces = (load.n, load.qx, load.qy, load.mx, load.my, load.mz)
        try:
            if load.at is None and load.line is None and load.walls is None and load.area is None:
                single += [
                    (body, part, *placer.centre(body), level, *forces, 0) for body in placer.named(str(load.cap))
                ]
            else:
                owners, xy, sizes = placer.spread(load)
                fixed = np.ones(len(xy))
                columns = [owners, part * fixed, xy, level * fixed, np.outer(sizes, forces), fixed * (load.at is None)]
                blocks.append(np.column_stack(columns))
        except RostverkError as error:
            raise RostverkError(f"{place_of(load, number)}: {error}") from None
    rows = np.vstack([np.reshape(single, (-1, 12)), *blocks])
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    bounds = np.searchsorted(rows[:, 0], np.arange(len(bodies) + 1))
    return [PointLoads.of(rows[start:end, 1:]) for start, end in pairwise(bounds)]


def _steps_of(line: LineString) -> tuple[Floats, Floats]:
    points = shapely.get_coordinates(shapely.segmentize(line, max(_LINE_STEP, line.length / MOST_CELLS)))
    return (points[:-1] + points[1:]) / 2, np.linalg.norm(np.diff(points, axis=0), axis=1)


class _Placer:
    def __init__(self, plan: Plan, bodies: list[Body]) -> None:
        self.plan, self.bodies = plan, bodies
        bare = [plan.piles[body.piles[0]] for body in bodies if body.cap is None]
        self.outlines = np.array([*(cap.outline for cap in plan.caps), *footprints(bare)], dtype=object)
        self.tree = STRtree(self.outlines)
        aims = [cap.columns[0] if len(cap.columns) == 1 else cap.outline for cap in plan.caps]
        self.centres: list[list[float]] = shapely.get_coordinates(shapely.centroid(aims)).tolist() + [
            [p.x, p.y] for p in bare
        ]
        self.by_mark: dict[str, list[int]] = defaultdict(list)
        for index, cap in enumerate(plan.caps):
            self.by_mark[fold(cap.mark)].append(index)
        caps = set(self.by_mark)
        for index, pile in enumerate(bare, len(plan.caps)):
            if fold(pile.mark) not in caps:
                self.by_mark[fold(pile.mark)].append(index)

    @cached_property
    def _by_whole_name(self) -> dict[str, list[int]]:
        places = defaultdict(list)
        for index, cap in enumerate(self.plan.caps):
            for name in set(map(fold, names_of(cap))):
                places[name].append(index)
        return places

    def centre(self, body: int) -> list[float]:
        cap = self.bodies[body].cap
        if cap and cap.mark_count > 1:
            raise RostverkError(
                f"cap: {cap.mark} is one grillage that bears {cap.mark_count} marks on the plan, so a mark does not "
                "say where a load stands; give each load its x and y (`at`), or leave the tie beams out under [plan]"
            )
        return self.centres[body]

    def named(self, mark: str) -> list[int]:
        found = self.by_mark.get(fold(mark))
        if found is None:
            # Caps that share a mark on the plan are told apart as РМ1/1, РМ1/2; the bare mark means them all.
            patterns = [mark] if "*" in mark or "?" in mark else [f"{mark}/*"]
            found = [index for index, cap in enumerate(self.plan.caps) if matches(cap.mark, patterns)]
            found = found or self._by_whole_name.get(fold(mark), [])
            self.by_mark[fold(mark)] = found
        if not found:
            hint = suggestion(mark, (cap.mark for cap in self.plan.caps))
            if not self.plan.caps:
                hint += " Give a pile's mark, or the load's place as `at`."
            hint += "".join(f" {each.message}." for each in self.plan.findings if each.code == "loose-marks")
            raise RostverkError(f"cap: the plan has no cap '{mark}'. {hint} `rostverk inspect` lists the caps")
        return found

    def spread(self, load: Load) -> tuple[Ints, Floats, Floats]:
        """The body, position and size (1, a length or an area) of each piece of a load."""
        allowed = None if load.cap is None else self.named(load.cap)
        if load.area == "cap":
            cells = [(body, *cells_of(self.outlines[body])) for body in allowed or []]
            owners = np.concatenate([np.full(len(sizes), body) for body, _, sizes in cells])
            return owners, np.vstack([cell[1] for cell in cells]), np.concatenate([cell[2] for cell in cells])
        if load.at is not None:
            key, pieces = "at", [(np.array([load.at]), np.ones(1))]
        elif load.area is not None:
            polygon = Polygon(load.area)
            if not polygon.is_valid or polygon.area == 0:
                raise RostverkError("area: its sides cross or enclose nothing; list the corners in order")
            key, pieces = "area", [cells_of(polygon)]
        else:
            key, pieces = "line" if load.line else "walls", [_steps_of(line) for line in self._lines(load)]
        xy, sizes = np.vstack([piece[0] for piece in pieces]), np.concatenate([piece[1] for piece in pieces])
        return self._owners(xy, allowed, key), xy, sizes

    def _lines(self, load: Load) -> list[LineString]:
        if load.line:
            if not LineString(load.line).length:
                raise RostverkError("line: it has no length; give two different points")
            return [LineString(load.line)]
        walls = [wall for wall in self.plan.walls if any(matches(name, [str(load.walls)]) for name in wall.names)]
        lines = [line for wall in walls if (line := LineString(wall.axis)).length]
        if not lines:
            hint = suggestion(str(load.walls), sorted({name for wall in self.plan.walls for name in wall.names}))
            raise RostverkError(f"walls: the plan has no lines or walls named '{load.walls}'. {hint}")
        return lines

    def _owners(self, xy: Floats, allowed: list[int] | None, key: str) -> Ints:
        points, owners = points_of(xy), np.full(len(xy), -1)
        if allowed is not None and len(allowed) == 1:
            # Naming the cap lets a load stand over one of its openings.
            owners[shapely.dwithin(self.outlines[allowed[0]].convex_hull, points, REACH)] = allowed[0]
        else:
            for reach in (0.0, REACH):
                loose = np.flatnonzero(owners < 0)
                near = self.tree.query(extents_of(np.hstack([xy[loose] - reach, xy[loose] + reach])))
                shapely.prepare(self.outlines[near[1]])
                point, body = near[:, shapely.dwithin(self.outlines[near[1]], points[loose[near[0]]], reach)]
                keep = np.ones(len(body), dtype=bool) if allowed is None else np.isin(body, allowed)
                owners[loose[point[keep]]] = body[keep]
                if key == "at" and not reach:
                    self._require_one_under(xy[0], body[keep])
        if (owners < 0).any():
            x, y = xy[owners.argmin()]
            raise RostverkError(
                f"{key}: the load at ({x:.3f}, {y:.3f}) lands on no cap. Coordinates are the plan's own, in metres; "
                "for a load over an opening, name its `cap` as well"
            )
        return owners

    def _require_one_under(self, point: Floats, near: Ints) -> None:
        if len(near) < 2:
            return
        under = [self.bodies[body].cap for body in near[shapely.contains_xy(self.outlines[near], *point)].tolist()]
        if len(marks := [cap.mark for cap in under if cap]) > 1:
            raise RostverkError(
                f"at: the load at ({point[0]:.3f}, {point[1]:.3f}) stands over {' and '.join(marks)}; "
                "name its `cap` as well, or leave the other out under [plan]"
            )
