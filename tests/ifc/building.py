"""Small IFC models, made through ifcopenshell's own API."""

import math

import ifcopenshell
import ifcopenshell.api as api
import ifcopenshell.validate
import numpy as np

from tests.plans import SQUARE, box


class Building:
    """Arguments are in metres, whatever the model's unit."""

    def __init__(self, schema="IFC4", unit="MILLI"):
        self.file = file = api.run("project.create_file", version=schema)
        if schema == "IFC2X3":
            maker = api.run("owner.add_organisation", file, identification="T", name="Test")
            api.run(
                "owner.add_person_and_organisation",
                file,
                person=file.createIfcPerson(FamilyName="Test"),
                organisation=maker,
            )
            api.run("owner.add_application", file, application_developer=maker)
        api.run("root.create_entity", file, ifc_class="IfcProject", name="Test")
        length = (
            api.run("unit.add_conversion_based_unit", file, name="inch")
            if unit == "inch"
            else api.run("unit.add_si_unit", file, unit_type="LENGTHUNIT", prefix=unit)
        )
        api.run("unit.assign_unit", file, units=[length])
        self.scale = {"MILLI": 1000.0, "inch": 1 / 0.0254, None: 1.0}[unit]
        model = api.run("context.add_context", file, context_type="Model")
        self.body = api.run(
            "context.add_context",
            file,
            context_type="Model",
            context_identifier="Body",
            target_view="MODEL_VIEW",
            parent=model,
        )

    def point(self, *numbers):
        return self.file.createIfcCartesianPoint([float(number * self.scale) for number in numbers])

    def axes(self, x=0, y=0, z=0, up=None):
        directions = [self.file.createIfcDirection(v) for v in (up, (0.0, 1.0, 0.0))] if up else []
        return self.file.createIfcAxis2Placement3D(self.point(x, y, z), *directions)

    def extrusion(self, width, height, depth=None, at=(0, 0, 0), circle=False):
        file, flat = self.file, self.file.createIfcAxis2Placement2D(self.point(0, 0))
        if circle:
            profile = file.createIfcCircleProfileDef("AREA", None, flat, width / 2 * self.scale)
        else:
            profile = file.createIfcRectangleProfileDef(
                "AREA", None, flat, width * self.scale, (depth or width) * self.scale
            )
        return file.createIfcExtrudedAreaSolid(
            profile, self.axes(*at), file.createIfcDirection((0.0, 0.0, 1.0)), height * self.scale
        )

    def brep(self, points, faces):
        file, corners = self.file, [self.point(*point) for point in points]
        bounds = [
            file.createIfcFaceOuterBound(file.createIfcPolyLoop([corners[i] for i in face]), True) for face in faces
        ]
        return file.createIfcFacetedBrep(file.createIfcClosedShell([file.createIfcFace([bound]) for bound in bounds]))

    def face_set(self, points, faces):
        triangles = [(face[0] + 1, face[k] + 1, face[k + 1] + 1) for face in faces for k in range(1, len(face) - 1)]
        coordinates = self.file.createIfcCartesianPointList3D((np.array(points, dtype=float) * self.scale).tolist())
        return self.file.createIfcTriangulatedFaceSet(coordinates, CoordIndex=triangles)

    def shape(self, *items):
        kinds = {
            "IfcExtrudedAreaSolid": "SweptSolid",
            "IfcFacetedBrep": "Brep",
            "IfcMappedItem": "MappedRepresentation",
            "IfcBooleanResult": "CSG",
        }
        return self.file.createIfcShapeRepresentation(
            self.body, "Body", kinds.get(items[0].is_a(), "Tessellation"), items
        )

    def mapped(self, item, scale=None):
        source = self.file.createIfcRepresentationMap(self.axes(), self.shape(item))
        return self.file.createIfcMappedItem(
            source, self.file.createIfcCartesianTransformationOperator3D(None, None, self.point(0, 0, 0), scale)
        )

    def element(self, kind, name, at, *items, up=None, predefined="NOTDEFINED"):
        element = api.run("root.create_entity", self.file, ifc_class=kind, name=name, predefined_type=predefined)
        element.ObjectPlacement = self.file.createIfcLocalPlacement(None, self.axes(*at, up=up))
        element.Representation = self.file.createIfcProductDefinitionShape(None, None, [self.shape(*items)])
        return element

    def cluster(self, x=0, kind="IfcPile", name="P", body=None):
        """Four 8 m piles with heads at −1, placed at their tips, under a footing."""
        self.element("IfcFooting", f"F{x + 1}", (x, 0, -1), self.extrusion(1.8, 0.6))
        for dx, dy in SQUARE:
            self.element(kind, name, (x + dx, dy, -9), body() if body else self.extrusion(0.3, 8))
        return self

    def save(self, folder, name="plan.ifc"):
        self.file.write(folder / name)
        return folder / name


def frustum(bottom, top, height, sides=4, shift=0.0):
    """The points and faces of a solid from z = 0 up. Its base is moved along x by `shift`."""

    def ring(width):
        turns = [math.tau * k / sides for k in range(sides)]
        return box(0, 0, width) if sides == 4 else [(width / 2 * math.cos(t), width / 2 * math.sin(t)) for t in turns]

    points = [(x + shift, y, 0) for x, y in ring(bottom)] + [(x, y, height) for x, y in ring(top)]
    walls = [(k, (k + 1) % sides, sides + (k + 1) % sides, sides + k) for k in range(sides)]
    return points, [*walls, tuple(reversed(range(sides))), tuple(range(sides, 2 * sides))]


def faults(path, rules=False):
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(ifcopenshell.open(path), logger, express_rules=rules)
    return [statement["message"] for statement in logger.statements]
