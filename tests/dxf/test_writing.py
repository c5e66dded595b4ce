from itertools import combinations

import ezdxf
import pytest
from ezdxf import bbox
from ezdxf.lldxf.encoding import decode_dxf_unicode

from rostverk import dxf_plugin
from rostverk.core.errors import RostverkError
from rostverk.dxf_plugin import splice
from rostverk.dxf_plugin.document import open_drawing, parse
from rostverk.dxf_plugin.entities import plain
from rostverk.dxf_plugin.picture import sheet_for
from rostverk.dxf_plugin.scene import Caption, Ring, Scene
from tests.plans import REAL, Drawing, box, checked, grid, needs_real, refusal, run, write_project

LOADS = [{"n": 1000}, {"cap": "РМ2", "n": 4000}]


def ours(path):
    return [entity for entity in ezdxf.readfile(path).modelspace() if entity.dxf.layer.startswith("ROSTVERK-")]


def is_subsequence(before, after):
    remaining = iter(after)
    return all(line in remaining for line in before)


@pytest.mark.parametrize("version", ["R12", "R2000", "R2004", "R2018"])
@pytest.mark.parametrize("form", ["asc", "bin"])
def test_version_form_and_entities_are_kept_and_a_second_run_adds_nothing(tmp_path, version, form):
    source = write_project(Drawing(version).whole().save(tmp_path, fmt=form), LOADS, language="ru")
    first, second = tmp_path / "first.dxf", tmp_path / "second.dxf"
    original = source.read_bytes()
    assert run("check", source, "-o", first).exit_code == 1
    assert run("check", first, "-p", source.with_suffix(".toml"), "-o", second).exit_code == 1
    assert source.read_bytes() == original and first.read_bytes()[:22] == original[:22]
    before, after = ezdxf.readfile(source), ezdxf.readfile(second)
    auditor = after.audit()
    assert after.dxfversion == before.dxfversion and not auditor.has_errors and not auditor.has_fixes
    assert len(after.modelspace()) == len(before.modelspace()) + len(ours(first))
    assert {entity.dxf.layer[9:] for entity in ours(second)} >= {
        "LOAD",
        "CAPACITY",
        "UTILISATION",
        "FAILURES",
        "CAPS",
        "LEGEND",
        "TABLE",
    }
    assert "Спецификация свай" in {
        decode_dxf_unicode(entity.dxf.text) for entity in ours(second) if entity.dxftype() == "TEXT"
    }
    assert int(after.header["$HANDSEED"], 16) > max(int(entity.dxf.handle, 16) for entity in ours(second))


def test_users_own_work_on_our_layer_survives(tmp_path):
    drawing = Drawing().whole()
    drawing.text("my remark", 0, 5000, layer="ROSTVERK-LOAD")
    dxf_plugin.write(checked(dxf_plugin.read(drawing.save(tmp_path)), LOADS), tmp_path / "out.dxf")
    assert "my remark" in [
        entity.dxf.get("text") for entity in ours(tmp_path / "out.dxf") if entity.dxftype() == "TEXT"
    ]


def test_drawing_of_bare_entities_gets_the_tables_it_needs(tmp_path):
    circles = "".join(f"0\nCIRCLE\n8\nPILES\n10\n{x}\n20\n0\n40\n0.15\n" for x in (0, 2, 4))
    (tmp_path / "bare.dxf").write_text(f"0\nSECTION\n2\nENTITIES\n{circles}0\nENDSEC\n0\nEOF\n")
    results = checked(dxf_plugin.read(tmp_path / "bare.dxf"), [{"at": [2, 0], "n": 100}])
    dxf_plugin.write(results, tmp_path / "out.dxf")
    assert "ROSTVERK-LOAD" in ezdxf.readfile(tmp_path / "out.dxf").layers and results.piles[1].status == "pass"


def test_overlay_has_only_our_layers_in_the_sources_units(tmp_path):
    dxf_plugin.write(
        checked(dxf_plugin.read(Drawing().whole().save(tmp_path)), LOADS), tmp_path / "over.dxf", overlay=True
    )
    overlay = ezdxf.readfile(tmp_path / "over.dxf")
    assert len(overlay.modelspace()) == len(ours(tmp_path / "over.dxf")) and overlay.units == 4
    markers = bbox.extents(overlay.modelspace().query('*[layer=="ROSTVERK-UTILISATION"]'))
    assert markers.center.isclose((6000, 0), abs_tol=1)


def test_labels_in_a_dense_field_cover_neither_each_other_nor_a_pile(tmp_path):
    drawing = Drawing()
    drawing.outline(box(0, 0, 7200), "CAPS")
    for x, y in grid(8, 8, 900):
        drawing.outline(box(x, y, 300), "PILES")
    dxf_plugin.write(
        checked(dxf_plugin.read(drawing.save(tmp_path)), [{"n": 80000}], cap={"model": "rigid"}), tmp_path / "out.dxf"
    )
    space = ezdxf.readfile(tmp_path / "out.dxf").modelspace()
    layers = {"PILES", *(f"ROSTVERK-{name}" for name in ("MARKS", "LOAD", "CAPACITY", "CAPS"))}
    boxes = [bbox.extents([entity]) for entity in space if entity.dxf.layer in layers and entity.dxftype() != "LINE"]
    assert len(boxes) >= 64 * 4
    flat = [(*each.extmin.vec2, *each.extmax.vec2) for each in boxes]
    assert not any(a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3] for a, b in combinations(flat, 2))


@pytest.mark.parametrize("text", ["%%c50%%u", "100%", "%<\\AcVar Date>%", "a^Jb", "\\P{\\H9;x}", "РМ1 «а»", "'\""])
def test_text_stays_text(text):
    assert plain(splice.as_text(text)) == text
    assert "%<" not in splice.as_text(text).replace("%%%", "")


def test_line_break_in_a_name_cannot_break_the_file():
    assert splice.as_text("a\n0\nEOF") == "a 0 EOF"


def test_a_loss_is_caught_before_anything_is_written(tmp_path, monkeypatch):
    results = checked(dxf_plugin.read(Drawing().whole().save(tmp_path)), LOADS)
    parts = splice._Splicer.parts
    monkeypatch.setattr(
        splice._Splicer, "parts", lambda *args: [part for part in parts(*args) if "PILES" not in str(part)]
    )
    with pytest.raises(RostverkError, match=r"LWPOLYLINE .* would be lost.*overlay"):
        dxf_plugin.write(results, tmp_path / "out.dxf")
    assert not (tmp_path / "out.dxf").exists()


def test_sheet_is_the_smallest_on_which_the_text_can_be_read():
    assert sheet_for(30, 20, 0.25) == ("A3", 420, 297, 100)
    assert sheet_for(30, 20, 0.1) == ("A1", 841, 594, 50)


@needs_real
def test_every_line_of_real_drawings_is_kept():
    paths = sorted(REAL.glob("*/*.dxf"))
    assert len(paths) > 5
    for path in paths:
        document, drawing, raw = open_drawing(path)
        scene = Scene([Caption("LOAD", 1, 0, 0, 1, "Свая"), Ring("UTILISATION", 1, 0, 0, 1, 0.1)])
        data = b"".join(splice.splice(document, scene, 1.0))
        binary = raw.startswith(b"AutoCAD Binary")
        before, after = (each.split(b"\0" if binary else b"\n") for each in (raw, data))
        seed = next((place for place, line in enumerate(before) if b"$HANDSEED" in line), 0)
        assert is_subsequence(before[seed + 3 :], after), path
        assert len(parse(data, path)[1].modelspace()) == len(drawing.modelspace()) + 2


def bomb(drawing):
    drawing.doc.blocks.new("B0").add_circle((0, 0), 150)
    for level in range(1, 10):
        block = drawing.doc.blocks.new(f"B{level}")
        for _ in range(10):
            block.add_blockref(f"B{level - 1}", (0, 0))
    drawing.space.add_blockref("B9", (0, 0))


def cycle(drawing):
    drawing.doc.blocks.new("A").add_blockref("B", (0, 0))
    drawing.doc.blocks.new("B").add_blockref("A", (0, 0))
    drawing.space.add_blockref("A", (0, 0))


def deep(drawing):
    for level in range(2000):
        drawing.doc.blocks.new(f"B{level}").add_blockref(f"B{level + 1}", (0, 0))
    drawing.space.add_blockref("B0", (0, 0))


def huge_array(drawing):
    drawing.doc.blocks.new("B").add_circle((0, 0), 150)
    drawing.space.add_blockref("B", (0, 0)).grid(size=(30000, 30000), spacing=(900, 900))


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (bomb, "expand to more than"),
        (huge_array, "expand to more than"),
        (cycle, "contains itself"),
        (deep, "nested more than 32 deep"),
        (lambda d: d.circle(float("nan"), 0, 300), "not a sound number"),
        (lambda d: d.outline([(0, 0), (1, float("inf")), (2, 2)]), "not a sound number"),
    ],
)
def test_unsound_drawing_is_refused(tmp_path, spoil, words):
    drawing = Drawing().whole()
    spoil(drawing)
    assert words in refusal("inspect", drawing.save(tmp_path))


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize("share", [0.05, 0.5, 0.999])
def test_truncated_drawing_is_refused(tmp_path, form, share):
    path = Drawing().whole().save(tmp_path, fmt=form)
    path.write_bytes(path.read_bytes()[: int(path.stat().st_size * share)])
    assert "cut short" in refusal("inspect", path)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "empty"),
        (b"ISO-10303-21;", "an IFC model"),
        (b"\x89PNG\r\n", "not a DXF"),
        (b"AC1032" + bytes(900), "DWG cannot be read"),
        (b"0\nSECTION\nx\n0\nEOF\n", "damaged"),
    ],
)
def test_mislabelled_drawing_is_refused(tmp_path, data, words):
    (tmp_path / "plan.dxf").write_bytes(data)
    assert words in refusal("inspect", tmp_path / "plan.dxf")


def test_oda_converter_is_used_where_it_is_installed(tmp_path, monkeypatch):
    from ezdxf.addons import odafc

    monkeypatch.setattr(odafc, "is_installed", lambda: True)
    monkeypatch.setattr(odafc, "convert", lambda source, target, version: Drawing().whole().doc.saveas(target))
    (tmp_path / "plan.dwg").write_bytes(b"AC1032" + bytes(900))
    result = run("check", write_project(tmp_path / "plan.dwg", LOADS), "-o", tmp_path / "out.dxf")
    assert "ODA File Converter" in result.stdout
    assert len(ezdxf.readfile(tmp_path / "out.dxf").modelspace()) == len(ours(tmp_path / "out.dxf")) > 0
