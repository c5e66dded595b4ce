import zipfile

import ifcopenshell.api as api
import ifcopenshell.guid
import pytest
from pytest import approx

from rostverk import ifc_plugin
from rostverk.core import limits
from tests.ifc.building import Building, frustum
from tests.plans import SQUARE, codes, keyed, refusal


@pytest.fixture
def read(tmp_path):
    return lambda building, **keys: ifc_plugin.read(building.save(tmp_path), keyed(**keys))


def described(plan):
    return sorted(
        (round(p.x, 3), round(p.y, 3), p.shape, round(p.width, 3), round(p.head_level, 3), round(p.tip_level, 3), p.cap)
        for p in plan.piles
    )


def cluster(shape="square", cap="F1"):
    return sorted((x, y, shape, 0.3, -1, -9, cap) for x, y in SQUARE)


BODIES = {
    "extrusion": ("square", lambda b: b.extrusion(0.3, 8)),
    "circle": ("round", lambda b: b.extrusion(0.3, 8, circle=True)),
    "mapped and scaled": ("square", lambda b: b.mapped(b.extrusion(0.15, 4), 2.0)),
    "brep": ("square", lambda b: b.brep(*frustum(0.3, 0.3, 8))),
    "round brep": ("round", lambda b: b.mapped(b.brep(*frustum(0.3, 0.3, 8, 16)))),
}


@pytest.mark.parametrize("body", BODIES)
@pytest.mark.parametrize(("schema", "unit"), [("IFC2X3", "MILLI"), ("IFC4", "inch"), ("IFC4X3", None)])
def test_piles_of_any_body_schema_and_unit(read, schema, unit, body):
    building, (shape, make) = Building(schema, unit), BODIES[body]
    plan = read(building.cluster(body=lambda: make(building)))
    assert described(plan) == cluster(shape)
    assert (plan.caps[0].outline.area, plan.caps[0].thickness, plan.caps[0].level) == approx((3.24, 0.6, -1))


def test_taper_and_rake(read):
    building = Building()
    building.element("IfcPile", "1", (0, 0, -3), building.face_set(*frustum(0.1, 0.7, 3)))
    building.element("IfcPile", "2", (5, 0, -8), building.face_set(*frustum(0.4, 0.4, 8, 16, shift=2.0)))
    building.element("IfcPile", "3", (9, 0, -8), building.extrusion(0.3, 10), up=(0.6, 0.0, 0.8))
    tapered, sheared, raked = read(building).piles
    assert (tapered.shape, tapered.width, tapered.section.tip_width) == ("pyramid", approx(0.7), approx(0.1))
    assert (sheared.x, sheared.head_level, sheared.tip_level, *sheared.lean) == approx((5, 0, -8, 0.25, 0), abs=1e-3)
    assert (raked.x, raked.head_level, *raked.lean) == approx((15, 0, -0.75, 0))


@pytest.mark.parametrize("kind", ["IfcSlab", "IfcBeam", "IfcColumn", "IfcFooting", "IfcBuildingElementProxy"])
def test_piles_of_another_class_are_known_by_shape_and_columns_are_not(read, kind):
    building = Building().cluster(kind=kind, name="Element")
    building.element("IfcColumn", "Pile", (0.2, 0, -0.4), building.extrusion(0.4, 4))
    building.element("IfcSlab", "Roof", (0, 0, 3.6), building.extrusion(6, 0.2), predefined="BASESLAB")
    plan = read(building)
    assert described(plan) == cluster()
    assert plan.caps[0].columns[0].centroid.x == approx(0.2)


@pytest.mark.parametrize("kind", ["IfcPile", "IfcFooting"])
@pytest.mark.parametrize("fused", [False, True])
def test_cap_and_its_piles_in_one_element(read, kind, fused):
    building = Building()
    items = [building.extrusion(1.8, 0.6, at=(0, 0, -1))]
    for x, y in SQUARE:
        pile = building.extrusion(0.3, 8.1 if fused else 8, at=(x, y, -9))
        items = [building.file.createIfcBooleanResult("UNION", items[0], pile)] if fused else [*items, pile]
    building.element(kind, "F1", (0, 0, 0), *items)
    plan = read(building)
    assert described(plan) == cluster() and len({pile.id for pile in plan.piles}) == 4
    assert plan.caps[0].outline.area == approx(3.24)


def test_segments_of_one_pile_are_one_pile(read):
    building = Building()
    building.element("IfcPile", "1", (0, 0, -12), building.extrusion(0.3, 7), building.extrusion(0.3, 5, at=(0, 0, 7)))
    [pile] = read(building).piles
    assert (pile.head_level, pile.tip_level) == (0, -12)


def test_beams_that_join_are_one_grillage_and_what_lies_on_them_is_not(read):
    building = Building()
    for y in (0, 4):
        building.element("IfcBeam", "Beam", (3, y, -1), building.extrusion(6.5, 0.5, 0.5))
        for x in (0, 3, 6):
            building.element("IfcPile", "P", (x, y, -9), building.extrusion(0.3, 8.05))
    building.element("IfcBeam", "Tie", (1.5, 2, -1), building.extrusion(0.5, 0.5, 3.5))
    building.element("IfcBeam", "Steel", (4, 2, -0.5), building.extrusion(0.2, 0.3, 6))
    building.element("IfcSlab", "Floor", (3, 2, -0.5), building.extrusion(7, 0.2, 5))
    building.element("IfcSlab", "Screed", (3, 2, -1.1), building.extrusion(7, 0.1, 5))
    [cap] = read(building).caps
    assert (cap.outline.area, len(cap.global_ids)) == (approx(8.25), 3)


def test_opening_in_a_raft(read):
    building = Building().cluster()
    hole = building.element("IfcOpeningElement", "Pit", (0, 0, -2), building.extrusion(0.4, 3))
    building.file.createIfcRelVoidsElement(
        ifcopenshell.guid.new(), None, None, None, building.file.by_type("IfcFooting")[0], hole
    )
    assert read(building).caps[0].outline.area == approx(3.24 - 0.16)


@pytest.mark.parametrize("label", ["IFC4X1", "IFC4X2"])
def test_withdrawn_schemas_zipped(tmp_path, label):
    data = Building().cluster().save(tmp_path).read_bytes().replace(b"'IFC4'", f"'{label}'".encode())
    with zipfile.ZipFile(tmp_path / "plan.ifczip", "w") as archive:
        archive.writestr("model.ifc", data)
    assert described(ifc_plugin.read(tmp_path / "plan.ifczip")) == cluster()


def test_map_conversion_does_not_move_the_plan(read):
    building = Building().cluster()
    api.run("georeference.add_georeferencing", building.file)
    building.file.by_type("IfcMapConversion")[0].Eastings = 400000.0
    plan = read(building)
    assert described(plan) == cluster() and "map-conversion" in codes(plan)


def test_wrong_unit_is_pointed_out_and_can_be_stated(read):
    building = Building().cluster()
    building.file.by_type("IfcSIUnit")[0].Prefix = None
    assert "implausible-size" in codes(read(building))
    assert described(read(building, units="mm")) == cluster()


def test_pile_with_no_body_is_an_error(read):
    building = Building().cluster()
    building.file.by_type("IfcPile")[0].Representation = None
    assert "unread-element" in codes(read(building), "error")


def test_loads_from_properties_and_reactions(read):
    building = Building().cluster()
    file = building.file
    pset = api.run("pset.add_pset", file, product=file.by_type("IfcFooting")[0], name="Loads")
    api.run("pset.edit_pset", file, pset=pset, properties={"N_C1": file.createIfcForceMeasure(5e5), "My_C1": "3 тс·м"})
    vertex = file.createIfcTopologyRepresentation(
        building.body, "Reference", "Vertex", [file.createIfcVertexPoint(building.point(0.1, 0, -0.4))]
    )
    node = file.createIfcStructuralPointConnection(
        ifcopenshell.guid.new(), Representation=file.createIfcProductDefinitionShape(None, None, [vertex])
    )
    force = file.createIfcStructuralLoadSingleForce(None, -2e4, None, 7e5, None, 4e7)
    reaction = file.createIfcStructuralPointReaction(
        ifcopenshell.guid.new(), AppliedLoad=force, GlobalOrLocal="GLOBAL_COORDS"
    )
    file.createIfcRelConnectsStructuralActivity(ifcopenshell.guid.new(), None, None, None, node, reaction)
    assert "loads-on-plan" in codes(read(building))
    support, stated = read(building, loads=True).loads
    assert (*support.at, support.level, support.n, support.qx, support.my) == approx((0.1, 0, -0.4, 700, 20, -40))
    assert (stated.case, stated.n, stated.my) == ("C1", approx(500), approx(29.42, abs=0.01))


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda data: data[: len(data) // 2], "cut short"),
        (lambda data: b"0\nSECTION\n", "a drawing"),
        (lambda data: data.replace(b"'IFC4'", b"'CONFIG_CONTROL_DESIGN'"), "its schema is"),
        (lambda data: b"PK\x03\x04" + data, "archive is damaged"),
        (lambda data: data.replace(b"(-600.,-600.,-9000.)", b"(1.E300,0.,0.)"), "not a sound number"),
        (lambda data: data.replace(b"(-600.,-600.,-9000.)", b"(-1.#IND,-600.,-9000.)"), "damaged"),
        (lambda data: data.replace(b"(-600.,-600.,-9000.)", b"(NaN,-600.,-9000.)"), "damaged"),
        (lambda data: b"\n".join(line for line in data.split(b"\n") if b"(-600.,-600.,-9000.)" not in line), "damaged"),
    ],
)
def test_unsound_model_is_refused(tmp_path, spoil, words):
    path = Building().cluster().save(tmp_path)
    path.write_bytes(spoil(path.read_bytes()))
    assert words in refusal("inspect", path)


def test_placement_or_mapped_item_within_itself_is_refused(tmp_path):
    building = Building()
    building.cluster(body=lambda: building.mapped(building.extrusion(0.3, 8)))
    item = building.file.by_type("IfcMappedItem")[0]
    item.MappingSource.MappedRepresentation.Items = [item]
    assert "within themselves" in refusal("inspect", building.save(tmp_path))
    building = Building().cluster()
    placement = building.file.by_type("IfcPile")[0].ObjectPlacement
    placement.PlacementRelTo = placement
    assert "within itself" in refusal("inspect", building.save(tmp_path))


def test_archive_that_unzips_too_large_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("rostverk.ifc_plugin.model.MODEL_BYTES", limits.MEGABYTE)
    with zipfile.ZipFile(tmp_path / "plan.ifczip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("model.ifc", bytes(2 * limits.MEGABYTE))
    assert "unzips to more than 1 MB" in refusal("inspect", tmp_path / "plan.ifczip")


@pytest.mark.parametrize("size", [0.8, 2.0])
def test_infill_between_piles_is_not_a_pile(read, size):
    building = Building()
    for x in (0, 1.4):
        building.element("IfcPile", f"P{x}", (x, 0, -12), building.extrusion(1.2, 12, circle=True))
    building.element("IfcPile", "X", (0.7, 0, -12), building.face_set(*frustum(size, size, 12, 3)))
    assert len(read(building).piles) == 2
