"""An element's body as bars and outlines. Extrusions are read directly; other solids are tessellated, once each."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rostverk.core.arrays import Floats
from rostverk.core.errors import RostverkError
from rostverk.core.limits import EXPANDED_ENTITIES, NESTING
from rostverk.core.recognition.solids import XYZ, Bar, bar_of, bodies_in, scaled
from rostverk.ifc_plugin.model import Entity, Model
from rostverk.ifc_plugin.placement import IDENTITY, Frame, Placements, frame_of, unit_vector, xyz
from rostverk.ifc_plugin.profiles import Profile, profile_of

_NOT_BODIES = {"Axis", "FootPrint", "Annotation", "Box", "Profile", "Reference", "Clearance", "Surface", "CoG"}
_scaled = lru_cache(maxsize=1024)(scaled)


@dataclass(eq=False)
class Piece:
    """One connected solid in the coordinates of its representation: an extruded profile, or triangles."""

    profile: Profile | None = None
    position: Frame = IDENTITY
    sweep: XYZ = (0.0, 0.0, 0.0)
    mesh: Floats | None = None

    @cached_property
    def triangles(self) -> Floats:
        if self.mesh is not None or self.profile is None:
            return np.zeros((0, 3, 3)) if self.mesh is None else self.mesh
        polygon = self.profile.polygon
        base = shapely.get_coordinates(shapely.constrained_delaunay_triangles(polygon)).reshape(-1, 4, 2)[:, :3]
        faces = [np.pad(base, ((0, 0), (0, 0), (0, 1)))]
        faces.append(faces[0] + self.sweep)
        for ring in shapely.get_rings(polygon):
            low = np.pad(shapely.get_coordinates(ring), ((0, 0), (0, 1)))
            high = low + self.sweep
            faces += [
                np.stack([low[:-1], low[1:], high[1:]], axis=1),
                np.stack([low[:-1], high[1:], high[:-1]], axis=1),
            ]
        return self.position.points(np.vstack(faces))

    @cached_property
    def bar(self) -> Bar | None:
        profile, (dx, dy, dz) = self.profile, self.sweep
        if (
            profile is None
            or abs(dz) < 0.7 * math.hypot(dx, dy, dz)
            or (abs(dz) < profile.width and not profile.section)
        ):
            return bar_of(self.triangles) if len(self.triangles) else None
        x, y, _ = profile.frame.origin
        ends = self.position.point((x + dx, y + dy, dz)), self.position.point((x, y, 0.0))
        return Bar(*ends, profile.width, profile.section, self.position.turn(profile.frame.x))

    def slab(self, frame: Frame) -> tuple[BaseGeometry, float, float] | None:
        """The outline, underside and top of a profile that is extruded straight up or down."""
        placed = frame.then(self.position)
        dx, dy, dz = placed.turn(self.sweep)
        if self.profile is None or abs(dx) + abs(dy) + abs(placed.x[2]) + abs(placed.y[2]) > 1e-9:
            return None
        turn, (x, y, z) = np.array(placed[:2])[:, :2], placed.origin
        return shapely.transform(self.profile.polygon, lambda xy: xy @ turn + (x, y)), min(z, z + dz), max(z, z + dz)


def placed_bar(piece: Piece, frame: Frame) -> Bar | None:
    """The piece's bar in another frame, top end first."""
    bar = _turned_bar(piece, frame.x, frame.y, frame.z)
    if bar is None:
        return None
    (x, y, z), (a, b, c), (d, e, f) = frame.origin, bar.top, bar.bottom
    return Bar((a + x, b + y, c + z), (d + x, e + y, f + z), bar.width, bar.section, bar.side)


@lru_cache(maxsize=1024)
def _turned_bar(piece: Piece, x: XYZ, y: XYZ, z: XYZ) -> Bar | None:
    frame, size = Frame(x, y, z), math.hypot(*x)
    if abs(math.hypot(*y) - size) + abs(math.hypot(*z) - size) > 1e-6 * size:
        return bar_of(frame.points(piece.triangles))
    if (bar := piece.bar) is None:
        return None
    top, bottom = frame.turn(bar.top), frame.turn(bar.bottom)
    section = bar.section and _scaled(bar.section, round(size, 12))
    if top[2] < bottom[2]:
        if section and section.tip_width:
            return bar_of(frame.points(piece.triangles))
        top, bottom = bottom, top
    return Bar(top, bottom, round(bar.width * size, 6), section, frame.turn(bar.side))


class Bodies:
    def __init__(self, model: Model, unit: float) -> None:
        self.model, self.placements = model, Placements()
        self.world = IDENTITY if unit == 1 else Frame((unit, 0.0, 0.0), (0.0, unit, 0.0), (0.0, 0.0, unit))
        self._solids: dict[int, list[tuple[Entity, Frame]]] = {}
        self._pieces: dict[int, list[Piece]] = {}
        self._profiles: dict[int, Profile | None] = {}
        self._levels: dict[int, list[XYZ]] = {}
        self._expanded = 0

    def frame(self, product: Entity) -> Frame:
        """From a product's own coordinates to world metres."""
        return self.world.then(self.placements.of(product.get_argument(5)))

    def solids(self, element: Entity) -> list[tuple[Entity, Frame]]:
        """The items of an element's body with mapped ones opened, each with its frame in world metres."""
        shape, body = element.get_argument(6), None
        for representation in shape.get_argument(2) if shape is not None else ():
            if (identifier := representation.get_argument(1)) == "Body":
                body = representation
                break
            if body is None and identifier not in _NOT_BODIES:
                body = representation
        if body is None:
            return []
        frame = self.frame(element)
        return [(item, frame.then(inner)) for item, inner in self._opened(body.get_argument(3), 0)]

    def _opened(self, items: tuple[Entity, ...], depth: int) -> list[tuple[Entity, Frame]]:
        if depth > NESTING:
            raise RostverkError(f"mapped items are nested more than {NESTING} deep, or within themselves")
        found = []
        for item in items:
            if item.is_a() != "IfcMappedItem":
                found.append((item, IDENTITY))
                continue
            source = item.get_argument(0)
            if (key := source.id()) not in self._solids:
                origin = frame_of(source[0])
                self._solids[key] = [
                    (solid, origin.then(inner)) for solid, inner in self._opened(source[1][3], depth + 1)
                ]
            self._expanded += len(self._solids[key])
            if self._expanded > EXPANDED_ENTITIES:
                raise RostverkError(f"its mapped items expand to more than {EXPANDED_ENTITIES:,} solids")
            target = self.placements.operator(item.get_argument(1))
            found += [(solid, target.then(inner)) for solid, inner in self._solids[key]]
        return found

    def sample_levels(self, item: Entity, frame: Frame) -> list[float]:
        """The heights of a few points of a solid, found without tessellating it; none for an unusual kind."""
        key = item.id()
        if key not in self._levels:
            self._levels[key] = self._samples(item)
        return [frame.point(point)[2] for point in self._levels[key]]

    def _samples(self, item: Entity) -> list[XYZ]:
        while item.is_a("IfcBooleanResult"):
            item = item.FirstOperand
        if item.is_a("IfcExtrudedAreaSolid"):
            position, (x, y, z) = frame_of(item[1]), unit_vector(xyz(item[2][0]))
            return [position.origin, position.point((x * item[3], y * item[3], z * item[3]))]
        if item.is_a("IfcTessellatedFaceSet"):
            points = item[0][0]
            return [xyz(point) for point in points[:: len(points) // 8 + 1]]
        if item.is_a("IfcManifoldSolidBrep"):
            loop = item[0][0][0][0][0][0]
            return [xyz(point[0]) for point in loop[0][:3]] if loop.is_a() == "IfcPolyLoop" else []
        return []

    def pieces(self, item: Entity) -> list[Piece]:
        key = item.id()
        if key not in self._pieces:
            profile = self._profile(item.get_argument(0)) if item.is_a() == "IfcExtrudedAreaSolid" else None
            if profile:
                way = item.get_argument(2).get_argument(0)
                self._pieces[key] = _extrusion(profile, frame_of(item.get_argument(1)), way, item.get_argument(3))
            else:
                mesh = self.tessellate(item)
                self._pieces[key] = [Piece(mesh=body) for body in bodies_in(mesh)] if len(mesh) else []
        return self._pieces[key]

    def tessellate(self, item: Entity) -> Floats:
        """In the model's units."""
        if item.is_a() == "IfcTriangulatedFaceSet" and not item.PnIndex:
            return np.asarray(np.array(item[0][0], dtype=float)[np.array(item.CoordIndex) - 1])
        if item.is_a() in ("IfcGeometricSet", "IfcGeometricCurveSet", "IfcBoundingBox") or item.is_a("IfcCurve"):
            return np.zeros((0, 3, 3))
        import ifcopenshell.geom

        settings = ifcopenshell.geom.settings()
        settings.set("mesher-angular-deflection", 0.2)
        shape: Entity = ifcopenshell.geom.create_shape(settings, item)
        shape = getattr(shape, "geometry", shape)
        points = np.array(shape.verts, dtype=float).reshape(-1, 3) / self._declared
        return np.take(points, np.array(shape.faces, dtype=int).reshape(-1, 3), axis=0)

    @cached_property
    def _declared(self) -> float:
        return self.model.scale("LENGTHUNIT")

    def _profile(self, profile: Entity) -> Profile | None:
        key = profile.id()
        if key not in self._profiles:
            self._profiles[key] = profile_of(profile)
        return self._profiles[key]


# A model that gives each pile a solid of its own still has only a few that differ.
@lru_cache(maxsize=1024)
def _extrusion(profile: Profile, position: Frame, direction: tuple[float, ...], depth: float) -> list[Piece]:
    x, y, z = unit_vector(xyz(direction))
    return [Piece(profile, position, (x * depth, y * depth, z * depth))]
