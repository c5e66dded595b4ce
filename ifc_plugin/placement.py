"""Placements as plain tuples. A model has one for each pile, and numpy costs more than it saves on twelve numbers."""

import math
from typing import NamedTuple

import ifcopenshell.util.placement
import numpy as np

from rostverk.core.arrays import Floats
from rostverk.core.errors import RostverkError
from rostverk.core.limits import NESTING
from rostverk.core.recognition.solids import XYZ
from rostverk.ifc_plugin.model import Entity


class Frame(NamedTuple):
    x: XYZ = (1.0, 0.0, 0.0)
    y: XYZ = (0.0, 1.0, 0.0)
    z: XYZ = (0.0, 0.0, 1.0)
    origin: XYZ = (0.0, 0.0, 0.0)

    def turn(self, v: XYZ) -> XYZ:
        (a, b, c), x, y, z = v, self.x, self.y, self.z
        return a * x[0] + b * y[0] + c * z[0], a * x[1] + b * y[1] + c * z[1], a * x[2] + b * y[2] + c * z[2]

    def point(self, v: XYZ) -> XYZ:
        (a, b, c), origin = self.turn(v), self.origin
        return a + origin[0], b + origin[1], c + origin[2]

    def points(self, array: Floats) -> Floats:
        return np.asarray(array @ np.array(self[:3]) + self.origin)

    def then(self, inner: "Frame") -> "Frame":
        """The frame in which `inner` is placed within this one."""
        if inner is IDENTITY or self is IDENTITY:
            return self if inner is IDENTITY else inner
        return Frame(self.turn(inner.x), self.turn(inner.y), self.turn(inner.z), self.point(inner.origin))


IDENTITY = Frame()


def xyz(numbers: tuple[float, ...]) -> XYZ:
    return numbers[0], numbers[1], numbers[2] if len(numbers) > 2 else 0.0


def unit_vector(v: XYZ) -> XYZ:
    size = math.hypot(*v)
    return v[0] / size, v[1] / size, v[2] / size


def _from_matrix(matrix: Floats) -> Frame:
    return Frame(*(xyz(tuple(column)) for column in matrix[:3].T.tolist()))


def _frame(origin: XYZ, up: Entity, across: Entity) -> Frame:
    if up is None and across is None:
        return IDENTITY if origin == IDENTITY.origin else Frame(origin=origin)
    z = unit_vector(xyz(up[0])) if up is not None else IDENTITY.z
    x = xyz(across[0]) if across is not None else IDENTITY.x if abs(z[0]) < 1 - 1e-9 else IDENTITY.y
    y = unit_vector((z[1] * x[2] - z[2] * x[1], z[2] * x[0] - z[0] * x[2], z[0] * x[1] - z[1] * x[0]))
    return Frame((y[1] * z[2] - y[2] * z[1], y[2] * z[0] - y[0] * z[2], y[0] * z[1] - y[1] * z[0]), y, z, origin)


class Placements:
    """Attributes are read by position, which is the same in every schema and several times faster than by name."""

    def __init__(self) -> None:
        self._known: dict[int, Frame] = {}

    def axes(self, placement: Entity) -> Frame:
        """Of an IfcAxis2Placement, in two or three dimensions."""
        if placement is None:
            return IDENTITY
        key = placement.id()
        if key not in self._known:
            kind = placement.is_a()
            if kind == "IfcAxis2Placement3D":
                self._known[key] = _frame(xyz(placement[0][0]), placement[1], placement[2])
            elif kind == "IfcAxis2Placement2D":
                self._known[key] = _frame(xyz(placement[0][0]), None, placement[1])
            else:
                self._known[key] = _from_matrix(ifcopenshell.util.placement.get_axis2placement(placement))
        return self._known[key]

    def of(self, placement: Entity, depth: int = 0) -> Frame:
        """Of an IfcObjectPlacement, in world coordinates."""
        if placement is None:
            return IDENTITY
        key = placement.id()
        if key not in self._known:
            if depth > 8 * NESTING:
                raise RostverkError(f"placement #{key} is placed within itself; export the model again")
            if placement.is_a() == "IfcLocalPlacement":
                self._known[key] = self.of(placement[0], depth + 1).then(self.axes(placement[1]))
            elif placement.is_a() == "IfcLinearPlacement" and placement.CartesianPosition is not None:
                self._known[key] = self.axes(placement.CartesianPosition)
            else:
                self._known[key] = _by_kernel(placement)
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
