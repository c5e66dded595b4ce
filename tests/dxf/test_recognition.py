"""A small drawing for each way in which people draw piles and caps."""

import math

import ezdxf
import pytest
import shapely
from pytest import approx

from rostverk import dxf_plugin
from rostverk.core.errors import RostverkError
from tests.plans import SQUARE, Drawing, box, codes, keyed, turned


@pytest.fixture
def read(tmp_path):
    return lambda drawing, **keys: dxf_plugin.read(drawing.save(tmp_path), keyed(**keys))


def spots(plan):
    return sorted((round(pile.x * 1000), round(pile.y * 1000)) for pile in plan.piles)


def per_cap(plan):
    return sorted(len(members) for members in plan.piles_by_cap().values())


def hatch(drawing, corners):
    drawing.space.add_hatch().paths.add_polyline_path(corners)


def cross(drawing, x, y, size=300):
    drawing.space.add_line((x - size / 2, y), (x + size / 2, y))
    drawing.space.add_line((x, y - size / 2), (x, y + size / 2))


def diagonals(drawing, x, y):
    a, b, c, d = box(x, y, 300)
    drawing.space.add_line(a, c)
    drawing.space.add_line(b, d)


WAYS = {
    "polyline": ("square", lambda d, x, y: d.outline(box(x, y, 300))),
    "circle": ("round", lambda d, x, y: d.circle(x, y, 300)),
    "four lines": ("square", lambda d, x, y: d.lines(box(x, y, 300))),
    "four lines and diagonals": ("square", lambda d, x, y: (d.lines(box(x, y, 300)), diagonals(d, x, y))),
    "cross": (None, cross),
    "circle and cross": ("round", lambda d, x, y: (d.circle(x, y, 300), cross(d, x, y, 450))),
    "hatch": ("square", lambda d, x, y: hatch(d, box(x, y, 300))),
    "outline and hatch": ("square", lambda d, x, y: (d.outline(box(x, y, 300)), hatch(d, box(x, y, 300)))),
    "quarter filled": ("square", lambda d, x, y: (d.outline(box(x, y, 300)), hatch(d, box(x + 75, y + 75, 150)))),
    "solid": ("square", lambda d, x, y: d.space.add_solid([box(x, y, 300)[i] for i in (0, 1, 3, 2)])),
    "two arcs": ("round", lambda d, x, y: [d.space.add_arc((x, y), 150, a, a + 180) for a in (0, 180)]),
    "bulges": ("round", lambda d, x, y: d.space.add_lwpolyline([(x - 150, y, 1), (x + 150, y, 1)], "xyb", close=True)),
    "ellipse": ("round", lambda d, x, y: d.space.add_ellipse((x, y), (150, 0), 1)),
    "tube": ("tube", lambda d, x, y: (d.circle(x, y, 300), d.circle(x, y, 220))),
    "repeated vertex": ("square", lambda d, x, y: d.space.add_lwpolyline([*box(x, y, 300), box(x, y, 300)[0]])),
    "mirrored": ("round", lambda d, x, y: d.space.add_circle((-x, y), 150, {"extrusion": (0, 0, -1)})),
}


@pytest.mark.parametrize("way", WAYS)
def test_piles_drawn_any_way_on_one_nameless_layer(read, way):
    drawing, (shape, draw) = Drawing(), WAYS[way]
    centres = drawing.three_caps()
    for x, y in centres:
        draw(drawing, x, y)
    plan = read(drawing)
    assert spots(plan) == sorted(centres) and per_cap(plan) == [4, 4, 4]
    assert {(pile.shape, pile.width and round(pile.width, 3)) for pile in plan.piles} == {(shape, shape and 0.3)}


def test_nested_rotated_scaled_and_mirrored_blocks_with_a_corner_base_point(read):
    drawing = Drawing()
    drawing.outline([(0, 0), (0.3, 0), (0.3, 0.3), (0, 0.3)], layout=drawing.doc.blocks.new("A1"))
    group, corners = drawing.doc.blocks.new("A2", base_point=(100, 0)), [(0, 0), (1200, 0), (0, 1500)]
    drawing.outline(box(700, 900, 2400), layout=group)
    for corner in corners:
        group.add_blockref("A1", corner, {"xscale": 1000, "yscale": 1000})
    drawing.space.add_blockref("A2", (0, 0), {"rotation": 30})
    drawing.space.add_blockref("A2", (9000, 0), {"xscale": -1})
    drawing.space.add_blockref("A2", (-18000, 0), {"extrusion": (0, 0, -1)})
    local = [(x + 50, y + 150) for x, y in corners]
    expected = [turned(p, 30) for p in local] + [turned(p, 0, True, (x, 0)) for p in local for x in (9000, 18000)]
    plan = read(drawing)
    assert spots(plan) == sorted((round(x), round(y)) for x, y in expected) and per_cap(plan) == [3, 3, 3]


def test_minsert_and_dynamic_blocks(read):
    drawing = Drawing()
    named, copy = drawing.doc.blocks.new("Свая"), drawing.doc.blocks.new_anonymous_block("U")
    copy.add_circle((0, 0), 150)
    copy.add_circle((0, 0), 400, {"invisible": 1})
    drawing.doc.appids.add("AcDbBlockRepBTag")
    copy.block_record.set_xdata("AcDbBlockRepBTag", [(1070, 1), (1005, named.block_record.dxf.handle)])
    drawing.space.add_blockref(copy.name, (0, 0)).grid(size=(2, 3), spacing=(1000, 1500))
    plan = read(drawing, pile_blocks=["свая"])
    assert spots(plan) == [(x, y) for x in (0, 1500, 3000) for y in (0, 1000)]
    assert {pile.width for pile in plan.piles} == {0.3} and len({pile.id for pile in plan.piles}) == 6


@pytest.mark.parametrize("overshoot", [0, 150, -2])
def test_caps_as_loose_lines(read, overshoot):
    drawing = Drawing()

    def loose(corners, layer):
        (left, bottom), _, (right, top), _ = corners
        for y in (bottom, top):
            drawing.space.add_line((left - overshoot, y), (right + overshoot, y), {"layer": layer})
        for x in (left, right):
            drawing.space.add_line((x, bottom - overshoot), (x, top + overshoot), {"layer": layer})

    for x, y in drawing.three_caps("1", loose):
        drawing.circle(x, y, 300, "2")
    assert [cap.outline.area for cap in read(drawing).caps] == approx([3.24] * 3, rel=0.005)


RING_PILES = [(x, y) for x in range(0, 6001, 1500) for y in range(0, 6001, 1500) if {x, y} & {0, 6000}]


def two_outlines(d):
    d.outline(box(3000, 3000, 6500), "1"), d.outline(box(3000, 3000, 5500), "1")


def overlapping(d):
    [d.outline(corners, "1") for at in (0, 6000) for corners in (box(3000, at, 6500, 500), box(at, 3000, 500, 6500))]


def abutting(d):
    [d.outline(corners, "1") for at in (0, 6000) for corners in (box(3000, at, 6500, 500), box(at, 3000, 500, 5500))]


def ring_of_lines(d):
    d.lines(box(3000, 3000, 6500), "1"), d.lines(box(3000, 3000, 5500), "1")


def wide_polyline(d):
    d.outline(box(3000, 3000, 6000), "Ростверк").dxf.const_width = 500


@pytest.mark.parametrize("draw", [two_outlines, overlapping, abutting, ring_of_lines, wide_polyline])
def test_ring_of_strips(read, draw):
    drawing = Drawing()
    draw(drawing)
    for x, y in RING_PILES:
        drawing.circle(x, y, 300, "2")
    [cap] = read(drawing).caps
    assert (cap.outline.area, len(cap.outline.interiors)) == (approx(12, rel=1e-3), 1)


def test_round_ring(read):
    drawing = Drawing()
    drawing.circle(0, 0, 10600, "1"), drawing.circle(0, 0, 9400, "1")
    for angle in range(0, 360, 20):
        drawing.circle(*turned((5000, 0), angle), 300, "2")
    [cap] = read(drawing).caps
    assert cap.outline.area == approx(math.pi * 10 * 0.6, rel=1e-3)


def test_cap_with_arcs_and_an_opening_but_not_its_blinding_or_its_wall(read):
    drawing = Drawing()
    drawing.space.add_lwpolyline(
        [(0, -1500, 0), (4000, -1500, 1), (4000, 1500, 0), (0, 1500, 0)],
        "xyb",
        close=True,
        dxfattribs={"layer": "CAPS"},
    )
    for corners in (box(2700, 0, 5900, 3300), box(2000, 0, 3000, 300), box(4400, 0, 600)):
        drawing.outline(corners, "CAPS")
    for x in (500, 2000, 3500):
        drawing.circle(x, 1000, 300, "PILES"), drawing.circle(x, -1000, 300, "PILES")
    [cap] = read(drawing).caps
    assert cap.outline.area == approx(12 + math.pi * 1.5**2 / 2 - 0.36, rel=1e-3)


@pytest.mark.parametrize("layers", [("0", "0", "0"), ("1", "2", "3"), ("Сваи", "Ростверки", "Колонны")])
def test_bubbles_columns_legend_section_and_frame_are_passed_over(read, layers):
    drawing, (piles, caps, columns) = Drawing(), layers
    centres = drawing.three_caps(caps)
    for x, y in centres:
        drawing.circle(x, y, 300, piles)
    for number, x in enumerate((0, 6000, 12000), 1):
        drawing.outline(box(x + 100, 0, 400), columns)
        drawing.space.add_line((x, 3000), (x, -3000))
        drawing.circle(x, -3400, 800)
        drawing.text(str(number), x - 100, -3550, 300)
    drawing.circle(18000, 0, 300, piles)
    drawing.text("— свая С80.30", 18500, -100, 250)
    drawing.outline(box(18000, 6000, 1800, 600), caps)
    for x in (17400, 18600):
        drawing.outline(box(x, 3700, 300, 4000), piles)
    drawing.outline(box(9000, 0, 42000, 29700))
    plan = read(drawing)
    assert spots(plan) == sorted(centres) and per_cap(plan) == [4, 4, 4]
    assert [cap.columns[0].centroid.x for cap in plan.caps] == approx([0.1, 6.1, 12.1])


def test_single_pile_caps(read):
    drawing = Drawing()
    for x in (0, 3000, 6000):
        drawing.outline(box(x, 0, 700), "1"), drawing.circle(x, 0, 300, "2")
    plan = read(drawing)
    assert per_cap(plan) == [1, 1, 1] and {pile.width for pile in plan.piles} == {0.3} and "in-doubt" in codes(plan)


def test_piles_of_two_sizes_and_a_stray_one_are_all_kept(read):
    drawing = Drawing()
    for x, y in [*drawing.three_caps("1"), (3000, 4000)]:
        drawing.circle(x, y, 400 if x > 9000 else 300, "2")
    plan = read(drawing)
    assert len(plan.piles) == 13 and sum(pile.cap is None for pile in plan.piles) == 1


def test_frozen_layer_is_passed_over(read):
    drawing = Drawing().whole()
    drawing.doc.layers.add("PILES OLD").freeze()
    drawing.outline(box(0, 0, 300), "PILES OLD")
    assert len(read(drawing).piles) == 12


def test_several_plans_are_pointed_out_and_a_window_picks_one(read):
    drawing = Drawing().whole()
    drawing.outline(box(90000, 0, 1800), "CAPS")
    for x, y in SQUARE:
        drawing.outline(box(90000 + 1000 * x, 1000 * y, 300), "PILES")
    assert "several-plans" in codes(read(drawing))
    assert per_cap(read(drawing, window=[[85, 5], [95, -5]])) == [4]


@pytest.mark.parametrize(
    ("header", "scale", "inferred"),
    [
        (4, 1, False),
        (6, 0.001, False),
        (1, 1 / 25.4, False),
        (0, 1, True),
        (4, 0.001, True),
        (6, 1, True),
        (0, 0.1, True),
    ],
)
def test_units(read, header, scale, inferred):
    drawing = Drawing(units=header).whole()
    for entity in drawing.space:
        entity.scale_uniform(scale)
    plan = read(drawing)
    assert spots(plan) == spots(read(Drawing().whole())) and ("units-inferred" in codes(plan)) == inferred


def test_unmarked_piles_and_caps_are_numbered_in_rows_from_the_top(read):
    plan = read(Drawing().whole())
    assert [(pile.mark, round(pile.x, 1), pile.y) for pile in plan.piles[:7:6]] == [
        ("1", -0.6, approx(0.6)),
        ("7", -0.6, approx(-0.6)),
    ]
    assert [(cap.mark, round(cap.outline.centroid.x)) for cap in plan.caps] == [("РМ1", 0), ("РМ2", 6), ("РМ3", 12)]


def test_marks_from_text_that_is_nearer_to_the_next_pile(read):
    drawing = Drawing()
    centres = drawing.three_caps("CAPS")
    for number, (x, y) in enumerate(centres, 101):
        drawing.outline(box(x, y, 300), "PILES")
        drawing.text(str(number), x + 450, y + 50, 150)
    for x, text in ((0, r"{\fArial|b1;\U+0420м7}"), (6000, "Ростверк Рм2"), (12000, "Рм2")):
        drawing.space.add_mtext(text, {"insert": (x - 900, 1400), "char_height": 200})
    plan = read(drawing)
    assert [(round(pile.x * 1000), round(pile.y * 1000)) for pile in plan.piles] == centres
    assert [cap.mark for cap in plan.caps] == ["Рм2/1", "Рм2/2", "Рм7"]


@pytest.mark.parametrize(("tag", "texts", "first"), [("НОМЕР", "С-{}", "С-1"), ("MARK", "С1", "1")])
def test_marks_from_attributes_unless_they_name_a_type(read, tag, texts, first):
    drawing = Drawing()
    drawing.doc.blocks.new("B").add_circle((0, 0), 150)
    for number, centre in enumerate(drawing.three_caps(), 1):
        drawing.space.add_blockref("B", centre).add_attrib(tag, texts.format(number))
    plan = read(drawing)
    assert plan.piles[0].mark == first and len({pile.mark for pile in plan.piles}) == 12


def test_boreholes_and_loads_on_the_plan(read):
    drawing = Drawing().whole()
    drawing.circle(3000, 5000, 500, "Геология"), drawing.text("Скв. 12", 3400, 5000, 250, "Геология")
    drawing.doc.blocks.new("LOAD")
    insert = drawing.space.add_blockref("LOAD", (6000, 100))
    for tag, text in (("N_C1", "50 тс"), ("MY_C1", "-2,5"), ("N_C2", "70")):
        insert.add_attrib(tag, text)
    assert "loads-on-plan" in codes(read(drawing))
    with pytest.raises(RostverkError, match="has no unit"):
        read(drawing, loads=True)
    plan = read(drawing, loads=True, load_unit="kN")
    assert [(load.case, load.at, load.n, load.my) for load in plan.loads] == [
        ("C1", (6, 0.1), approx(490.3325), -2.5),
        ("C2", (6, 0.1), 70, 0),
    ]
    assert plan.boreholes["12"] == (3, 5) and len(plan.piles) == 12


def test_keys_that_inspect_offers_change_the_choice(read):
    drawing = Drawing().whole()
    for x in (0, 2000, 4000):
        drawing.circle(x, 9000, 500, "Прочее")
    [passed] = [decision for decision in read(drawing).decisions if "Прочее" in decision.what.en]
    assert (passed.role, passed.keys) == ("passed over", 'pile_layers = ["Прочее"]')
    assert len(read(drawing, pile_layers=["проч*"]).piles) == 3
    with pytest.raises(RostverkError, match="Did you mean 'PILES'"):
        read(drawing, pile_layers=["PILEZ"])


@pytest.mark.parametrize("header", ["ANSI_1251", "ANSI_1252"])
def test_cyrillic_in_an_old_drawing_whatever_its_header_says(tmp_path, header):
    drawing = Drawing("R2000").whole()
    drawing.text("РМ5", 0, 1000)
    drawing.doc.encoding = "cp1251"
    path = drawing.save(tmp_path)
    path.write_bytes(path.read_bytes().replace(b"ANSI_1251", header.encode()))
    assert "РМ5" in [cap.mark for cap in dxf_plugin.read(path).caps]


def test_created_drawing_reads_back(tmp_path, read):
    drawing = Drawing()
    two_outlines(drawing)
    for x, y in RING_PILES:
        drawing.circle(x, y, 300, "2")
    plan = read(drawing)
    dxf_plugin.create(plan, tmp_path / "new.dxf")
    again = dxf_plugin.read(tmp_path / "new.dxf")
    assert [(p.mark, p.cap, p.section) for p in again.piles] == [(p.mark, p.cap, p.section) for p in plan.piles]
    assert shapely.symmetric_difference(again.caps[0].outline, plan.caps[0].outline).area < 1e-6
    assert not ezdxf.readfile(tmp_path / "new.dxf").audit().has_errors
