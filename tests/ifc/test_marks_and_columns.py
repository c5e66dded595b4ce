"""Models in which a load could reach the wrong cap or the wrong place."""

import ifcopenshell
import ifcopenshell.api as api
import pytest
from ifcopenshell.util.element import get_psets
from pytest import approx

from rostverk import ifc_plugin
from rostverk.core import RostverkError
from tests.ifc.building import Building
from tests.plans import SQUARE, checked, codes, keyed, loads_of


@pytest.fixture
def read(tmp_path):
    return lambda building, **keys: ifc_plugin.read(building.save(tmp_path), keyed(**keys))


def give(building, element, **properties):
    pset = api.run("pset.add_pset", building.file, product=element, name="Прочее")
    api.run("pset.edit_pset", building.file, pset=pset, properties=properties)


@pytest.mark.parametrize("name", ["Ростверк Рм{}", "Ростверк монолитный:Рм{}:412341", "Ростверк"])
def test_marks_in_names_and_properties(read, name):
    building = Building().cluster(0).cluster(6)
    for footing, number in zip(building.file.by_type("IfcFooting"), (2, 1), strict=True):
        footing.Name = name.format(number)
        if "{}" not in name:
            give(building, footing, Марка=f"Рм{number}")
    assert {cap.mark: round(cap.outline.centroid.x) for cap in read(building).caps} == {"Рм2": 0, "Рм1": 6}


def test_marked_footings_that_a_beam_joins_need_placed_loads(read):
    building = Building().cluster(0).cluster(6)
    building.element("IfcBeam", "ФБ1", (3, 0, -0.9), building.extrusion(4.2, 0.5, 0.3))
    with pytest.raises(RostverkError, match="bears 2 marks"):
        checked(read(building), [{"n": 2000}])


@pytest.mark.parametrize("pedestal", ["IfcFooting", "IfcColumn", "IfcBuildingElementProxy"])
def test_a_column_on_a_pedestal_brings_its_load(read, pedestal):
    building = Building().cluster()
    building.element(pedestal, "Подколонник", (0.3, 0, -0.4), building.extrusion(0.9, 1.05))
    column = building.element("IfcColumn", "К1", (0.3, 0, 0.65), building.extrusion(0.4, 4))
    give(building, column, N=1400.0)
    give(building, building.element("IfcColumn", "К2", (0.3, 0, 4.65), building.extrusion(0.4, 4)), N=700.0)
    plan = read(building, loads=True, load_unit="kN")
    assert [(*load.at, load.level, load.n) for load in plan.loads] == [approx((0.3, 0, 0.65, 1400))]
    # 1400/4 + 1400·0.3·0.6/(4·0.6²)
    assert checked(read(building), [{"n": 1400}]).caps[0].max_load == approx(525)


def test_a_post_on_the_floor_above_does_not_move_the_load(read):
    building = Building().cluster()
    building.element("IfcColumn", "К1", (0.3, 0, -0.4), building.extrusion(0.4, 6))
    building.element("IfcSlab", "Пол", (0, 0, 0.3), building.extrusion(8, 0.2))
    building.element("IfcColumn", "Стойка", (-0.6, 0.6, 0.5), building.extrusion(0.1, 3))
    assert checked(read(building), [{"n": 1400}]).caps[0].max_load == approx(525)


@pytest.mark.parametrize("name", ["Плита перекрытия", "Плита П1"])
def test_a_post_under_a_floor_is_no_pile(read, name):
    building = Building().cluster(0).cluster(6)
    building.element("IfcSlab", name, (3, 0, 3), building.extrusion(10, 0.2, 4))
    building.element("IfcColumn", "Стойка", (3, 1.8, 0.9), building.extrusion(0.2, 2.1))
    assert [len(members) for members in read(building).piles_by_cap().values()] == [4, 4]


def test_piles_of_another_class_under_a_footing_above_a_pit(read):
    building = Building().cluster(0)
    building.element("IfcFooting", "Ф9", (6, 0, 7), building.extrusion(1.8, 0.6))
    for x, y in SQUARE:
        building.element("IfcColumn", "С60.30", (6 + x, y, 1), building.extrusion(0.3, 6))
    assert len(read(building).piles) == 8


def test_a_load_over_two_caps_must_name_one(read):
    building = Building().cluster(0)
    building.element("IfcFooting", "Ф9", (0, 0, 2), building.extrusion(8, 0.5))
    for x, y in SQUARE:
        building.element("IfcPile", "С", (5 * x, 5 * y, -9), building.extrusion(0.3, 11))
    with pytest.raises(RostverkError, match="stands over F1 and Ф9"):
        checked(read(building), [{"at": [0, 0], "n": 1000}])


def test_a_footing_in_two_pieces_of_one_mark_takes_a_load_by_it(read):
    building = Building()
    building.element("IfcFooting", "Рм1", (0, 0, -1), building.extrusion(1.8, 0.6))
    building.element("IfcFooting", "Рм1", (1.2, 0, -1), building.extrusion(1.8, 0.6, 1.2))
    for x, y in [*SQUARE, (1.7, 0)]:
        building.element("IfcPile", "P", (x, y, -9), building.extrusion(0.3, 8))
    assert sum(loads_of(checked(read(building), [{"cap": "Рм1", "n": 1000}]))) == approx(1000)


@pytest.mark.parametrize("name", ["Pile Cap 1", "Ростверк Рм1", "Footing F1"])
def test_a_caps_whole_name_finds_it(read, name):
    building = Building().cluster()
    building.file.by_type("IfcFooting")[0].Name = name
    types = {"default": {"unit_weight": 0}, "heavy": {"marks": [name], "unit_weight": 25}}
    # (1000 + 1.8²·0.6·25)/4
    assert loads_of(checked(read(building), [{"cap": name, "n": 1000}], cap_types=types)) == approx([262.15] * 4)


def test_piles_of_another_class_under_one_footing(read):
    plan = read(Building().cluster(0).cluster(6, "IfcColumn", "С60.30-8"))
    assert [len(members) for members in plan.piles_by_cap().values()] == [4, 4]


def test_the_segments_of_a_composite_pile_are_one_pile(read, tmp_path):
    building = Building().cluster()
    for x, y in SQUARE:
        for tip in (-15, -21):
            building.element("IfcPile", "НС", (x, y, tip), building.extrusion(0.3, 6))
    assert [(pile.head_level, pile.tip_level) for pile in read(building).piles] == [(-1, -21)] * 4
    results = checked(read(building), [{"n": 1000}], {"head_level": None, "length": None})
    ifc_plugin.write(results, tmp_path / "out.ifc")
    written = ifcopenshell.open(tmp_path / "out.ifc")
    assert [list(get_psets(each)) for each in written.by_type("IfcPile")] == [["Rostverk_Pile"]] * 12


def test_a_placement_with_no_point_is_reported(tmp_path):
    building = Building().cluster()
    point = building.file.by_type("IfcPile")[0].ObjectPlacement.RelativePlacement.Location
    path = building.save(tmp_path)
    path.write_text(path.read_text().replace(f"3D(#{point.id()},", "3D($,"))
    assert "unread-element" in codes(ifc_plugin.read(path), "error")
