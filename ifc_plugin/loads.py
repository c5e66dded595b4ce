"""Loads that a model carries, in property sets and as support reactions, and the walls that line loads can follow."""

from collections.abc import Iterator

import numpy as np
import shapely

from rostverk.core.errors import RostverkError
from rostverk.core.plan import Wall
from rostverk.core.project.loads import Load
from rostverk.core.project.plan_keys import PlanKeys
from rostverk.core.recognition.load_fields import has_loads, loads_from_fields
from rostverk.core.recognition.solids import XYZ, plan_outline
from rostverk.core.sharing.centreline import centreline_of
from rostverk.ifc_plugin.elements import Element
from rostverk.ifc_plugin.geometry import Bodies
from rostverk.ifc_plugin.model import Entity, Model, size_of
from rostverk.ifc_plugin.placement import frame_of, xyz


def reactions(model: Model, bodies: Bodies) -> Iterator[Load]:
    """What the frame puts on its supports is the opposite of their reactions."""
    force = model.scale("FORCEUNIT") / 1000
    moment = model.torque_scale() / 1000
    cases = {
        member.id(): relation.RelatingGroup
        for relation in model.of_type("IfcRelAssignsToGroup")
        for member in relation.RelatedObjects
        if relation.RelatingGroup.is_a("IfcStructuralResultGroup")
    }
    for reaction in model.of_type("IfcStructuralPointReaction"):
        applied, group = reaction.AppliedLoad, cases.get(reaction.id())
        if applied is None or not applied.is_a("IfcStructuralLoadSingleForce"):
            continue
        links = reaction.AssignedToStructuralItem
        link = (links[0] if links else None) if isinstance(links, tuple) else links
        holders = [reaction, *([link.RelatingElement] if link else [])]
        x, y, z = next((point for holder in holders if (point := _vertex(holder, bodies))), (np.nan,) * 3)
        source = f"IfcStructuralPointReaction {reaction.GlobalId}"
        if np.isnan(x):
            raise RostverkError(f"{source} has no position; connect it to its support")
        values = np.array([value or 0.0 for value in tuple(applied)[1:7]]).reshape(2, 3)
        if reaction.GlobalOrLocal == "LOCAL_COORDS" and getattr(holders[-1], "ConditionCoordinateSystem", None):
            values = values @ np.array(frame_of(holders[-1].ConditionCoordinateSystem)[:3])
        (fx, fy, fz), (mx, my, mz) = (values * [[force], [moment]]).tolist()
        loading = group.ResultForLoadGroup if group else None
        name = (loading.Name if loading else None) or (group.Name if group else None) or "reactions"
        yield Load(case=name, at=(x, y), level=z, n=fz, qx=-fx, qy=-fy, mx=-mx, my=-my, mz=-mz, source=source)


def _vertex(item: Entity, bodies: Bodies) -> XYZ | None:
    frame = bodies.frame(item)
    for representation in item.Representation.Representations if item.Representation else ():
        for vertex in representation.Items:
            if vertex.is_a("IfcVertexPoint"):
                return frame.point(xyz(vertex.VertexGeometry.Coordinates))
    return frame.origin if item.ObjectPlacement and item.is_a("IfcStructuralConnection") else None


def property_loads(model: Model, element: Element, at: tuple[float, float], keys: PlanKeys) -> list[Load]:
    """From properties named N, MX and so on, in the element's own sets. A column's act at its foot."""
    loads = []
    for name, single in element.property_sets():
        fields = {each.Name: _with_unit(model, each) for each in single}
        if has_loads(fields):
            source = f"{name} of {element.kind} {element.global_id}"
            level = element.bars(0.0)[0].bottom[2] if element.kind == "IfcColumn" else None
            loads += loads_from_fields(fields, at, level, keys, source)
    return loads


def _with_unit(model: Model, single: Entity) -> str:
    kind, value = single.NominalValue.is_a(), single.NominalValue.wrappedValue
    if kind == "IfcForceMeasure":
        return f"{value * (size_of(single.Unit) if single.Unit else model.scale('FORCEUNIT'))!r} N"
    if kind == "IfcTorqueMeasure":
        return f"{value * (size_of(single.Unit) if single.Unit else model.torque_scale())!r} N·m"
    return str(value)


def walls_of(model: Model, bodies: Bodies, patterns: list[str], top: float) -> list[Wall]:
    """The axes of the named walls that start within a storey of the level `top`; those higher up stand on these."""
    walls = []
    for entity in model.of_type("IfcWall"):
        types = [
            relation.RelatingType.Name
            for relation in (*getattr(entity, "IsTypedBy", ()), *entity.IsDefinedBy)
            if relation.is_a("IfcRelDefinesByType")
        ]
        element = Element(entity, "IfcWall", types[0] if types else None, bodies)
        if not element.is_named(tuple(patterns)) or min(element.levels, default=top) > top + 2:
            continue
        walls += [Wall(axis, element.names) for axis in _axes(element)]
    return walls


def _axes(wall: Element) -> Iterator[list[tuple[float, float]]]:
    """The middle of the body, since a wall's own Axis may run along a face."""
    outline = shapely.union_all([plan_outline(frame.points(piece.triangles)) for piece, frame in wall.pieces])
    box = shapely.oriented_envelope(outline)
    if outline.area and outline.area > 0.8 * box.area:
        a, b, c, d = shapely.get_coordinates(box)[:4]
        ends = (
            ((a + d) / 2, (b + c) / 2) if np.linalg.norm(b - a) > np.linalg.norm(c - b) else ((a + b) / 2, (c + d) / 2)
        )
        yield [(float(x), float(y)) for x, y in ends]
    elif outline.area:
        for part in shapely.get_parts(outline):
            line = centreline_of(part, shapely.get_coordinates(part.representative_point()))
            yield from ([(x, y) for x, y in ends] for ends in line.nodes[line.members].tolist())
