"""Placements as plain tuples. A model has one for each pile, and numpy costs more than it saves on twelve numbers."""

import math
from functools import lru_cache
from typing import NamedTuple

import ifcopenshell.util.placement
import numpy as np

from rostverk.core.arrays import Floats
from rostverk.core.errors import RostverkError
from rostverk.core.limits import NESTING
from rostverk.core.recognition.solids import XYZ
from rostverk.ifc_plugin.model import Entity

_X, _Y, _Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)


class Frame(NamedTuple):
    x: XYZ = _X
    y: XYZ = _Y
    z: XYZ = _Z
    origin: XYZ = (0.0, 0.0, 0.0)

    def turn(self, v: XYZ) -> XYZ:
        (a, b, c), (x, y, z, _) = v, self
        return a * x[0] + b * y[0] + c * z[0], a * x[1] + b * y[1] + c * z[1], a * x[2] + b * y[2] + c * z[2]

    def point(self, v: XYZ) -> XYZ:
        (a, b, c), (x, y, z, origin) = v, self
        return (
            a * x[0] + b * y[0] + c * z[0] + origin[0],
            a * x[1] + b * y[1] + c * z[1] + origin[1],
            a * x[2] + b * y[2] + c * z[2] + origin[2],
        )

    def points(self, array: Floats) -> Floats:
        return np.asarray(array @ np.array(self[:3]) + self.origin)

    def then(self, inner: "Frame") -> "Frame":
        """The frame in which `inner` is placed within this one."""
        if inner is IDENTITY or self is IDENTITY:
            return self if inner is IDENTITY else inner
        if inner.z is _Z and inner.x is _X and inner.y is _Y:
            return Frame(self.x, self.y, self.z, self.point(inner.origin))
        return Frame(self.turn(inner.x), self.turn(inner.y), self.turn(inner.z), self.point(inner.origin))


IDENTITY = Frame()


def xyz(numbers: tuple[float, ...]) -> XYZ:
    return numbers if len(numbers) == 3 else (numbers[0], numbers[1], 0.0)


def unit_vector(v: XYZ) -> XYZ:
    size = math.hypot(*v)
    return v[0] / size, v[1] / size, v[2] / size


def _from_matrix(matrix: Floats) -> Frame:
    return Frame(*(xyz(tuple(column)) for column in matrix[:3].T.tolist()))


def _frame(origin: XYZ, up: Entity, across: Entity) -> Frame:
    if up is None and across is None:
        return IDENTITY if origin == IDENTITY.origin else Frame(_X, _Y, _Z, origin)
    x, y, z = _axes(up if up is None else up.get_argument(0), across if across is None else across.get_argument(0))
    return Frame(x, y, z, origin)


@lru_cache(maxsize=1024)
def _axes(up: tuple[float, ...] | None, across: tuple[float, ...] | None) -> tuple[XYZ, XYZ, XYZ]:
    z = unit_vector(xyz(up)) if up is not None else _Z
    x = xyz(across) if across is not None else _X if abs(z[0]) < 1 - 1e-9 else _Y
    y = unit_vector((z[1] * x[2] - z[2] * x[1], z[2] * x[0] - z[0] * x[2], z[0] * x[1] - z[1] * x[0]))
    return (y[1] * z[2] - y[2] * z[1], y[2] * z[0] - y[0] * z[2], y[0] * z[1] - y[1] * z[0]), y, z


def frame_of(placement: Entity) -> Frame:
    """Of an IfcAxis2Placement, in two or three dimensions."""
    if placement is None:
        return IDENTITY
    kind = placement.is_a()
    if kind == "IfcAxis2Placement3D":
        return _frame(
            xyz(placement.get_argument(0).get_argument(0)), placement.get_argument(1), placement.get_argument(2)
        )
    if kind == "IfcAxis2Placement2D":
        return _frame(xyz(placement.get_argument(0).get_argument(0)), None, placement.get_argument(1))
    return _from_matrix(ifcopenshell.util.placement.get_axis2placement(placement))


class Placements:
    """Remembers those that are shared: the parents of others, and the targets of mapped items."""

    def __init__(self) -> None:
        self._known: dict[int, Frame] = {}

    def of(self, placement: Entity, depth: int = 0) -> Frame:
        """Of an IfcObjectPlacement, in world coordinates."""
        if placement is None:
            return IDENTITY
        if depth > 8 * NESTING:
            raise RostverkError(f"placement #{placement.id()} is placed within itself; export the model again")
        kind = placement.is_a()
        if kind == "IfcLocalPlacement":
            return self._parent(placement.get_argument(0), depth + 1).then(frame_of(placement.get_argument(1)))
        if kind == "IfcLinearPlacement" and placement.CartesianPosition is not None:
            return frame_of(placement.CartesianPosition)
        return _by_kernel(placement)

    def _parent(self, placement: Entity, depth: int) -> Frame:
        if placement is None:
            return IDENTITY
        if (key := placement.id()) not in self._known:
            self._known[key] = self.of(placement, depth)
        return self._known[key]

    def operator(self, operator: Entity) -> Frame:
        """Of an IfcCartesianTransformationOperator, which may scale and mirror."""
        key = operator.id()
        if key not in self._known:
            solid = "3D" in operator.is_a()
            frame = _frame(xyz(operator[2][0]), operator[4] if solid else None, operator[0])
            scale = 1.0 if operator[3] is None else operator[3]
            scales = [scale] * 3
            if operator.is_a().endswith("nonUniform"):
                scales[1:] = [scale if s is None else s for s in (operator.Scale2, operator.Scale3 if solid else None)]
            if operator[1] is not None and np.dot(xyz(operator[1][0]), frame.y) < 0:
                scales[1] = -scales[1]
            if scales != [1.0] * 3:
                x, y, z = (xyz(tuple(s * c for c in axis)) for s, axis in zip(scales, frame, strict=False))
                frame = Frame(x, y, z, frame.origin)
            self._known[key] = frame
        return self._known[key]


def _by_kernel(placement: Entity) -> Frame:
    """On a grid or along an alignment."""
    import ifcopenshell.geom
    import ifcopenshell.util.unit

    shape: Entity = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), placement)
    matrix = np.array(shape.matrix).reshape(4, 4, order="F")
    matrix[:3, 3] /= ifcopenshell.util.unit.calculate_unit_scale(placement.file)
    return _from_matrix(matrix)
