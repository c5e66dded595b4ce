"""Drawings on which a load could reach the wrong cap, or be shared with piles that are not there."""

import pytest
from ezdxf.xclip import XClip
from pytest import approx

from rostverk import dxf_plugin
from rostverk.core import RostverkError
from tests.plans import Drawing, box, checked, codes, grid, keyed, loads_of
from tests.support import TF


@pytest.fixture
def read(tmp_path):
    return lambda drawing, **keys: dxf_plugin.read(drawing.save(tmp_path), keyed(**keys))


def marks_from_the_left(plan):
    return [cap.mark for cap in sorted(plan.caps, key=lambda cap: cap.outline.centroid.x)]


def labelled(form, y=1000):
    """Marked from the right, which is not how unmarked caps are numbered."""
    drawing = Drawing().whole()
    for number, x in ((3, 0), (2, 6000), (1, 12000)):
        drawing.text(form.format(number), x - 500, y)
    return drawing


@pytest.mark.parametrize(
    "form", ["Рм{} (1 шт.)", "Рм{} низ на отм. -1,200", "Ростверк монолитный Рм{}", "Рм{}(зерк.)", "Ростверк Рм{}"]
)
def test_a_mark_is_found_in_a_phrase(read, form):
    assert marks_from_the_left(read(labelled(form))) == ["Рм3", "Рм2", "Рм1"]


def test_a_mark_at_the_end_of_a_leader(read):
    drawing = Drawing().whole()
    note = drawing.space.add_mtext("Рм7", {"insert": (6000, 5000), "char_height": 200})
    drawing.space.add_leader([(6000, 900), (6000, 5000)], dxfattribs={"annotation_handle": note.dxf.handle})
    assert marks_from_the_left(read(drawing))[1] == "Рм7"


def test_a_leaders_text_does_not_mark_the_cap_beside_it(read):
    drawing = Drawing().whole()
    for number, x in ((2, 0), (1, 6000), (3, 12000)):
        note = drawing.space.add_mtext(f"Рм{number}", {"insert": (x + 4000, 1500), "char_height": 250})
        drawing.space.add_leader([(x + 850, 850), (x + 4000, 1500)], dxfattribs={"annotation_handle": note.dxf.handle})
    plan = read(drawing)
    assert (marks_from_the_left(plan), [cap.mark_count for cap in plan.caps]) == (["Рм2", "Рм1", "Рм3"], [1, 1, 1])


def test_a_layer_that_is_not_plotted_still_gives_caps_marks_columns_and_loads(read):
    drawing = with_attributes({"N": "500"})
    drawing.text("Рм7", 5500, 1000)
    drawing.outline(box(6300, 0, 400), "Колонны")
    drawing.doc.layers.get("0").dxf.plot = 0
    for name in ("CAPS", "Колонны"):
        drawing.doc.layers.new(name, {"plot": 0})
    results = checked(read(drawing, loads=True, load_unit="kN"), [{"case": "plan", "cap": "Рм7", "n": 1400}])
    # 1400/4 + 1400·0.3·0.6/(4·0.6²), and 500/4
    assert sorted(cap.max_load for cap in results.caps if cap.max_load) == approx([125, 525])


def test_drafts_on_layers_that_are_not_plotted_give_way(read):
    drawing = labelled("Рм{}")
    drawing.outline(box(300, 0, 400), "Колонны")
    drawing.outline(box(-300, 0, 400), "Колонны 2")
    drawing.outline(box(0, 0, 1600), "Разбивка")
    drawing.text("Рм9", -500, -1100, layer="Разбивка")
    for name in ("Колонны 2", "Разбивка"):
        drawing.doc.layers.new(name, {"plot": 0})
    cap = checked(read(drawing), [{"n": 1400}]).caps[2]
    assert (cap.cap.mark, cap.cap.outline.area, cap.max_load) == ("Рм3", approx(1.8**2), approx(525))


def test_the_text_of_a_leader_that_is_left_out_marks_its_cap(read):
    drawing = Drawing().whole()
    note = drawing.space.add_mtext("Рм7", {"insert": (6000, 1300), "char_height": 200})
    drawing.space.add_leader(
        [(6000, 900), (6000, 1300)], dxfattribs={"annotation_handle": note.dxf.handle, "layer": "L"}
    )
    assert marks_from_the_left(read(drawing, ignore_layers=["L"]))[1] == "Рм7"


@pytest.mark.parametrize("mark", ["Рм1-а", "Рм1, 2", "Рм1–3"])
def test_a_mark_with_more_after_it_is_not_that_cap(read, mark):
    with pytest.raises(RostverkError, match="the plan has no cap"):
        checked(read(labelled("Рм{}")), [{"cap": mark, "n": 100}])


def test_a_slender_post_is_a_column_where_there_is_no_other(read):
    drawing = Drawing().whole()
    drawing.circle(300, 0, 89, "Колонны")
    assert checked(read(drawing), [{"n": 1400}]).caps[0].max_load == approx(525)


def test_a_small_closed_post_does_not_displace_a_column_in_lines(read):
    drawing = Drawing().whole()
    drawing.outline(box(-50, 0, 120), "Колонны")
    drawing.space.add_lwpolyline([(450, 150), (250, 150), (250, -150), (450, -150)], dxfattribs={"layer": "Колонны"})
    assert len(read(drawing).caps[0].columns) == 2


def test_loads_on_a_frozen_layer_are_reported(read):
    drawing = with_attributes({"N": "500"})
    drawing.doc.layers.new("Вариант", {"flags": 1})
    drawing.space.add_blockref("Нагрузка", (6000, 0), {"layer": "Вариант"}).add_attrib("N", "900")
    plan = read(drawing, loads=True, load_unit="kN")
    assert ([load.n for load in plan.loads], codes(plan, "warning")) == ([500], {"hidden-loads"})


@pytest.mark.parametrize("text", ["Ф12 А500", "из стали Ст3", "Бетон В25 F150", "см. Рм1 и Рм2"])
def test_other_text_is_no_mark(read, text):
    drawing = Drawing().whole()
    drawing.text(text, -500, 1000)
    assert [cap.mark_count for cap in read(drawing).caps] == [0, 0, 0]


def test_a_cap_is_not_numbered_with_a_mark_that_the_plan_uses(read):
    plan = read(labelled("Рм{}", y=4000))
    assert marks_from_the_left(plan) == ["РМ4", "РМ5", "РМ6"]
    with pytest.raises(RostverkError, match=r"no cap 'Рм1'.*mentions Рм1–Рм3"):
        checked(plan, [{"cap": "Рм1", "n": 100}])


def test_loads_on_numbered_caps_are_warned_of(read):
    plan = read(Drawing().whole())
    assert "numbered-caps" in codes(checked(plan, [{"cap": f"РМ{n}", "n": 100} for n in (1, 2, 3)]), "warning")
    assert "numbered-caps" not in codes(checked(plan, [{"n": 100}]))


def test_marked_pads_that_ties_join_need_placed_loads(read):
    drawing = Drawing().whole()
    for x in (0, 6000, 12000):
        drawing.text("Рм1", x - 100, 1000)
    for x in (3000, 9000):
        drawing.outline(box(x, 0, 4800, 400), "CAPS")
    plan = read(drawing)
    with pytest.raises(RostverkError, match="bears 3 marks"):
        checked(plan, [{"cap": "Рм1", "n": 1800}])
    placed = [{"at": [x, 0], "n": 1800} for x in (0, 6, 12)]
    assert loads_of(checked(plan, placed, cap={"model": "rigid"})) == approx([450] * 12)


def with_a_fifth_pile(layer):
    drawing = Drawing()
    drawing.outline(box(0, 0, 300), layout=drawing.doc.blocks.new("Свая"))
    for point in drawing.three_caps("CAPS"):
        drawing.space.add_blockref("Свая", point, {"layer": "Сваи"})
    drawing.space.add_blockref("Свая", (0, 0), {"layer": layer})
    return drawing


@pytest.mark.parametrize("keys", [{}, {"pile_blocks": ["Свая"]}, {"pile_layers": ["Сваи*"]}])
@pytest.mark.parametrize("state", [{"flags": 1}, {"color": -7}, {"plot": 0}])
def test_hidden_piles_stay_out_until_their_layer_is_named(read, keys, state):
    drawing = with_a_fifth_pile("Сваи 2")
    drawing.doc.layers.new("Сваи 2", state)
    assert len(read(drawing, **keys).piles) == 12
    assert len(read(drawing, pile_layers=["Сваи", "Сваи 2"]).piles) == 13


@pytest.mark.parametrize(
    ("layer", "count"),
    [
        ("Сваи_демонтаж", 12),
        ("Сваи у крыльца (демонтаж)", 12),
        ("Сваи С80.30-8у существующие", 12),
        ("Adjacent existing piles", 12),
        ("Сваи существующие", 12),
        ("PilesOld", 12),
        ("Сваи пробные", 13),
    ],
)
def test_piles_that_may_not_be_working_ones(read, layer, count):
    plan = read(with_a_fifth_pile(layer))
    assert (len(plan.piles), "in-doubt" in codes(plan)) == (count, True)
    assert len(read(with_a_fifth_pile(layer), pile_layers=["Сваи", layer]).piles) == 13


@pytest.mark.parametrize("layer", ["Сваи у существующего здания", "Сваи взамен забракованных"])
def test_new_piles_beside_old_things_work(read, layer):
    assert len(read(with_a_fifth_pile(layer)).piles) == 13


def test_a_survey_of_existing_piles_is_read(read):
    drawing = Drawing()
    for x, y in drawing.three_caps("CAPS"):
        drawing.outline(box(x, y, 300), "Сваи существующие")
    assert len(read(drawing).piles) == 12


def test_columns_among_the_piles_of_a_raft_are_not_piles(read):
    drawing = Drawing()
    drawing.outline(box(0, 0, 11000))
    for points, width in ((grid(6, 6, 2000), 300), (grid(3, 3, 4000), 400)):
        for x, y in points:
            drawing.outline(box(x, y, width))
    plan = read(drawing)
    assert (len(plan.piles), "in-doubt" in codes(plan)) == (36, True)


def test_a_ring_around_a_test_pile_does_not_widen_it(read):
    drawing = Drawing().whole()
    drawing.circle(600, 600, 480, "PILES")
    assert [(pile.shape, pile.width) for pile in read(drawing).piles] == [("square", 0.3)] * 12


def test_a_circle_in_every_pile_is_no_pile_where_some_are_wider(read):
    drawing = Drawing()
    for place, (x, y) in enumerate(drawing.three_caps("CAPS")):
        drawing.circle(x, y, 250, "PILES")
        drawing.outline(box(x, y, 350 if place < 2 else 300), "PILES")
    assert sorted(pile.width for pile in read(drawing).piles) == [0.3] * 10 + [0.35] * 2


@pytest.mark.parametrize("closed", [True, False])
def test_leaders_and_bolts_on_the_column_layer_are_no_columns(read, closed):
    drawing = Drawing().whole()
    if closed:
        drawing.outline(box(300, 0, 300), "Колонны")
        drawing.space.add_lwpolyline([(50, 250), (-300, 550), (-700, 550)], dxfattribs={"layer": "Колонны"})
    else:
        drawing.space.add_lwpolyline(
            [(400, 100), (200, 100), (200, -100), (400, -100)], dxfattribs={"layer": "Колонны"}
        )
    for x, y in box(300, 0, 500):
        drawing.circle(x, y, 36, "Колонны")
    assert checked(read(drawing), [{"n": 1400}]).caps[0].max_load == approx(525)


def test_a_steel_column_drawn_in_lines_carries_the_load(read):
    drawing = Drawing().whole()
    for start, end in (((200, -100), (200, 100)), ((400, -100), (400, 100)), ((200, 0), (400, 0))):
        drawing.space.add_line(start, end, {"layer": "Колонны"})
    results = checked(read(drawing), [{"n": 1400}])
    # 1400/4 + 1400·0.3·0.6/(4·0.6²)
    assert [cap.max_load for cap in results.caps] == approx([525, 350, 350])
    assert [finding.caps for finding in results.findings if finding.code == "load-at-centroid"] == [("РМ2", "РМ3")]


def test_a_clipped_block_is_reported(read):
    drawing = with_a_fifth_pile("Сваи")
    XClip(drawing.space.query("INSERT").last).set_block_clipping_path([(0, 0), (100, 100)])
    assert "clipped-block" in codes(read(drawing), "warning")


def with_attributes(fields):
    drawing = Drawing().whole()
    drawing.doc.blocks.new("Нагрузка")
    insert = drawing.space.add_blockref("Нагрузка", (0, 0))
    for tag, text in fields.items():
        insert.add_attrib(tag, text)
    return drawing


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"N_ТС": "200"}, ("plan", 200 * TF, 0)),
        ({"N(тс)": "200", "MY,КНМ": "30"}, ("plan", 200 * TF, 30)),
        ({"N": "200", "M_Y": "30", "Q": "0"}, ("plan", 200, 30)),
        ({"N_T": "200", "МУ_T": "30"}, ("T", 200, 30)),
        ({"N_X": "200", "MY_X": "30"}, ("X", 200, 30)),
    ],
)
def test_names_of_load_attributes(read, fields, expected):
    [load] = read(with_attributes(fields), loads=True, load_unit="kN").loads
    assert (load.case, approx(load.n), load.my) == expected


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"N": "200", "M": "30"}, "M = 30 looks like a load"),
        ({"NMAX": "200"}, "NMAX = 200 looks like a load"),
        ({"N_MAX": "200", "MY": "30"}, "as in MY_MAX"),
        ({"N": "200", "N_ТС": "20"}, "two fields give N"),
    ],
)
def test_load_attributes_are_not_dropped(read, fields, words):
    with pytest.raises(RostverkError, match=words):
        read(with_attributes(fields), loads=True, load_unit="kN")
