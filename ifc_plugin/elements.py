"""The elements that may be piles, caps or columns, with their names and their solids in world metres."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from rostverk.core.errors import RostverkError
from rostverk.core.limits import COORDINATE
from rostverk.core.recognition.names import Role, role_of
from rostverk.core.recognition.solids import Bar, bodies_in, plan_outline, split_cap_from_piles
from rostverk.core.text import matches
from rostverk.ifc_plugin.geometry import Bodies, Piece, placed_bar
from rostverk.ifc_plugin.model import Entity, Model
from rostverk.ifc_plugin.placement import Frame

CLASSES = (
    "IfcPile",
    "IfcCaissonFoundation",
    "IfcFooting",
    "IfcSlab",
    "IfcBeam",
    "IfcColumn",
    "IfcMember",
    "IfcBuildingElementProxy",
)
_KERNEL_ERRORS = (
    RuntimeError,
    ArithmeticError,
    ValueError,
    TypeError,
    AttributeError,
    IndexError,
    shapely.GEOSException,
)


@dataclass(frozen=True, slots=True)
class Slab:
    outline: BaseGeometry
    bottom: float
    top: float


class Element:
    def __init__(self, entity: Entity, kind: str, type_name: str | None, bodies: Bodies) -> None:
        self.entity, self.kind, self.bodies = entity, kind, bodies
        self.global_id: str = entity.get_argument(0)
        self.name: str = entity.get_argument(2) or ""
        self.names = tuple(dict.fromkeys(filter(None, (self.name, type_name, entity.get_argument(4)))))
        self.unreadable = False
        self._split: dict[int, Slab] = {}
        self.is_all_piles = False
        """It has pieces, and each was a bar when `bars` was last asked."""

    def is_named(self, patterns: tuple[str, ...]) -> bool:
        return any(matches(name, patterns) for name in self.names)

    def property_sets(self) -> Iterator[tuple[str, list[Entity]]]:
        """The name and the filled single values of each of its own sets, but for our results."""
        for relation in self.entity.IsDefinedBy:
            found = relation.RelatingPropertyDefinition if relation.is_a("IfcRelDefinesByProperties") else None
            for each in found if isinstance(found, tuple) else [found] if found else ():
                if each.is_a("IfcPropertySet") and not (name := each.Name or "").startswith("Rostverk_"):
                    yield name, [p for p in each.HasProperties if p.is_a("IfcPropertySingleValue") and p.NominalValue]

    def release(self) -> None:
        """Forget the solids of an element that is nothing but piles, which are seldom asked for again."""
        if self.is_all_piles:
            del self.solids, self.pieces

    @property
    def role(self) -> Role | None:
        return next(filter(None, map(role_of, self.names)), None)

    @cached_property
    def solids(self) -> list[tuple[Entity, Frame]]:
        try:
            solids = self.bodies.solids(self.entity)
        except _KERNEL_ERRORS:
            self.unreadable = True
            return []
        for _, frame in solids:
            if not math.hypot(*frame.origin) < COORDINATE:
                raise RostverkError(f"{self.kind} {self.global_id} has a coordinate that is not a sound number")
        return solids

    @cached_property
    def levels(self) -> list[float]:
        """Of a few of its points."""
        try:
            return [level for solid in self.solids for level in self.bodies.sample_levels(*solid)]
        except _KERNEL_ERRORS:
            return []

    @cached_property
    def pieces(self) -> list[tuple[Piece, Frame]]:
        try:
            return [(piece, frame) for item, frame in self.solids for piece in self.bodies.pieces(item)]
        except _KERNEL_ERRORS:
            self.unreadable = True
            return []

    def bars(self, slenderness: float) -> list[Bar]:
        """Its upright pieces that are this many widths long, and the piles that grow out of its other pieces."""
        found = []
        for place, (piece, frame) in enumerate(self.pieces):
            bar = placed_bar(piece, frame)
            if piece.mesh is not None and not (bar and bar.section and bar.is_upright):
                cap, piles = split_cap_from_piles(frame.points(piece.mesh))
                if piles:
                    self._split[place] = Slab(plan_outline(cap), float(cap[..., 2].min()), float(cap[..., 2].max()))
                    found += piles
                    continue
            if bar and bar.is_upright and bar.width > 0 and bar.length >= slenderness * bar.width:
                found.append(bar)
        self.is_all_piles = 0 < len(found) == len(self.pieces) and not self._split
        return found

    @cached_property
    def slabs(self) -> list[Slab]:
        """Its pieces in plan, but for the slender upright ones."""
        return list(self._slabs())

    def _slabs(self) -> Iterator[Slab]:
        for place, (piece, frame) in enumerate(self._with_openings() or self.pieces):
            if place in self._split:
                yield self._split[place]
                continue
            if direct := piece.slab(frame):
                slab = Slab(*direct)
            else:
                triangles = frame.points(piece.triangles)
                slab = Slab(plan_outline(triangles), float(triangles[..., 2].min()), float(triangles[..., 2].max()))
            left, bottom, right, top = slab.outline.bounds
            if slab.outline.area and slab.top - slab.bottom < 2 * max(right - left, top - bottom):
                yield slab

    def _with_openings(self) -> list[tuple[Piece, Frame]]:
        if self._split or not self.entity.HasOpenings:
            return []
        try:
            frame = self.bodies.frame(self.entity)
            return [(Piece(mesh=body), frame) for body in bodies_in(self.bodies.tessellate(self.entity))]
        except _KERNEL_ERRORS:
            return []


class FoundPile(NamedTuple):
    element: Element
    bar: Bar
    segments: tuple[str, ...] = ()
    """The GlobalIds of the elements that carry it on below."""


def elements_of(model: Model, bodies: Bodies) -> tuple[list[Element], int]:
    """Those that stand in the building, and how many more are only templates inside a type."""
    type_names: dict[int, str | None] = {}
    for relation in model.of_type("IfcRelDefinesByType"):
        if relation[5] is not None:
            type_names |= dict.fromkeys((entity.id() for entity in relation[4]), relation[5][2])
    parents = {part.id(): relation[4] for relation in model.of_type("IfcRelAggregates") for part in relation[5] or ()}
    elements, templates = [], 0
    for kind in CLASSES:
        for entity in model.of_type(kind):
            if (key := entity.id()) in parents and _root(entity, parents).is_a("IfcTypeObject"):
                templates += 1
            else:
                elements.append(Element(entity, kind, type_names.get(key), bodies))
    return elements, templates


def _root(entity: Entity, parents: dict[int, Entity]) -> Entity:
    seen = set()
    while (key := entity.id()) not in seen and parents.get(key) is not None:
        seen.add(key)
        entity = parents[key]
    return entity
