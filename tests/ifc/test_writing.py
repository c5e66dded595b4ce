import ifcopenshell
import ifcopenshell.api as api
import ifcopenshell.guid
import ifcpatch
import numpy as np
import pytest
from bcf.bcfxml import load as load_bcf
from ifcopenshell.util.element import get_pset
from ifctester import ids
from pytest import approx

from rostverk import ifc_plugin
from rostverk.ifc_plugin.step import global_id
from tests.ifc.building import Building, faults
from tests.plans import REAL, Drawing, needs_real, refusal, run, run_json, write_project

LOADS = [{"n": 1000}, {"cap": "F7", "n": 4000}]
STATED = {"head_level": None, "length": None}


def source(folder, schema="IFC4", loads=LOADS):
    return write_project(Building(schema).cluster().cluster(6).save(folder), loads, STATED)


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_results_are_appended_validly_and_a_second_run_changes_nothing(tmp_path, schema):
    path, first, second = source(tmp_path, schema), tmp_path / "first.ifc", tmp_path / "second.ifc"
    assert run("check", path, "-o", first, "--colour").exit_code == 1
    assert run("check", first, "-p", path.with_suffix(".toml"), "-o", second, "--colour").exit_code == 1
    assert second.read_bytes() == first.read_bytes()
    assert first.read_bytes().startswith(path.read_bytes().rpartition(b"ENDSEC")[0])
    assert faults(first, rules=True) == faults(path, rules=True)
    model = ifcopenshell.open(first)
    good, bad = (get_pset(model.by_type("IfcPile")[index], "Rostverk_Pile", verbose=True) for index in (0, -1))
    # With no force unit in the model, forces are in newtons.
    assert (good["Load"]["value"], good["Load"]["value_type"], good["Status"]["value"]) == (
        approx(250e3),
        "IfcForceMeasure",
        "pass",
    )
    assert (
        bad["Utilisation"]["value"] == approx(1250e3 / bad["AllowedLoad"]["value"]) and bad["Status"]["value"] == "fail"
    )
    assert [get_pset(cap, "Rostverk_Cap", "Status") for cap in model.by_type("IfcFooting")] == ["pass", "fail"]
    quantities = get_pset(
        model.by_type("IfcPile")[0], "BaseQuantities" if schema == "IFC2X3" else "Qto_PileBaseQuantities"
    )
    assert (quantities["Length"], quantities["NetVolume"]) == approx((8000, 0.72))
    assert len(model.by_type("IfcStyledItem")) == 8 and len(model.by_type("IfcSurfaceStyle")) == 2


def test_second_run_after_another_program_saved_it_replaces_ours_and_keeps_shared_sets(tmp_path):
    path, first, second = source(tmp_path), tmp_path / "first.ifc", tmp_path / "second.ifc"
    run("check", path, "-o", first)
    model = ifcopenshell.open(first)
    kind = api.run("root.create_entity", model, ifc_class="IfcPileType", name="T; #1='x'")
    api.run(
        "pset.edit_pset",
        model,
        pset=api.run("pset.add_pset", model, product=kind, name="Rostverk_Pile"),
        properties={"Mine": "kept"},
    )
    api.run("unit.assign_unit", model, units=[api.run("unit.add_si_unit", model, unit_type="FORCEUNIT", prefix="KILO")])
    model.write(first)
    write_project(first, [{"n": 400}], STATED)
    assert run("check", first, "-o", second).exit_code == 0
    after = ifcopenshell.open(second)
    assert len(after.by_type("IfcPropertySet")) == 11 and not faults(second)
    assert get_pset(after.by_type("IfcPileType")[0], "Rostverk_Pile", "Mine") == "kept"
    assert {get_pset(pile, "Rostverk_Pile", "Load") for pile in after.by_type("IfcPile")} == {100}


def test_users_text_stays_text(tmp_path):
    name = "<b>'\\X2\\ «Сочетание»;#1=😀"
    run("check", source(tmp_path, loads=[{"case": name, "n": 400}]), "-o", tmp_path / "out.ifc")
    model = ifcopenshell.open(tmp_path / "out.ifc")
    assert get_pset(model.by_type("IfcPile")[0], "Rostverk_Pile", "GoverningCase") == name


@pytest.mark.parametrize(
    "pile",
    [
        {},
        {"shape": "tube", "width": 0.4, "wall": 0.08},
        {"shape": "pyramid", "width": 0.6, "tip_width": 0.1},
        {"shape": "rectangle", "width": 0.4, "breadth": 0.25},
        {"cavity": 0.16},
    ],
    ids=str,
)
def test_dxf_to_ifc_to_dxf_keeps_everything(tmp_path, pile):
    drawing = Drawing().whole()
    drawing.text("Рм-7", 0, 1000)
    path = write_project(drawing.save(tmp_path), LOADS, pile, {"thickness": 0.6})
    model, again, back = tmp_path / "a.ifc", tmp_path / "b.ifc", tmp_path / "back.dxf"
    for arguments in ((path, model), (path, again), (model, back)):
        assert run("convert", *arguments).exit_code == 0
    assert model.read_bytes() == again.read_bytes() and not faults(model, rules=True)
    first, middle, last = (run_json("inspect", each) for each in (path, model, back))
    for plan in (middle, last):
        assert [(p["mark"], p["cap"], p["x"], p["y"]) for p in plan["piles"]] == [
            (p["mark"], p["cap"], approx(p["x"]), approx(p["y"])) for p in first["piles"]
        ]
        assert [cap["mark"] for cap in plan["caps"]] == [cap["mark"] for cap in first["caps"]]
        assert {(p["width"], p["head_level"], p["tip_level"]) for p in plan["piles"]} == {
            (pile.get("width", 0.3), 0, -8)
        }
    section = ifc_plugin.read(model).piles[0].section
    assert (section.shape, section.tip_width, section.breadth) == (
        pile.get("shape", "square"),
        pile.get("tip_width"),
        pile.get("breadth"),
    )
    assert section.cavity == approx(0.24 if "wall" in pile else pile.get("cavity", 0), abs=0.002)


def test_model_is_not_made_of_guessed_levels(tmp_path):
    assert "head_level and length" in refusal("convert", Drawing().whole().save(tmp_path), tmp_path / "out.ifc")


def test_global_ids_are_well_formed():
    for seed in map(str, range(50)):
        assert ifcopenshell.guid.compress(ifcopenshell.guid.expand(global_id(seed))) == global_id(seed)


def test_bcf_has_a_topic_for_each_failing_cap_that_selects_it_and_looks_at_it(tmp_path):
    path = source(tmp_path, loads=[LOADS[0] | {"case": "<a>&\x01"}, LOADS[1] | {"case": "<a>&\x01"}])
    piles = run_json("check", path, "-o", tmp_path / "issues.bcf")["piles"]
    issues = load_bcf(tmp_path / "issues.bcf")
    [topic] = issues.topics.values()
    [view] = topic.viewpoints.values()
    assert topic.topic.title == "Cap F7: fail" and "<a>&" in topic.topic.description
    assert {pile["global_id"] for pile in piles if pile["status"] == "fail"} < set(view.get_selected_guids())
    camera = view.visualization_info.perspective_camera
    eye, look = (np.array([v.x, v.y, v.z]) for v in (camera.camera_view_point, camera.camera_direction))
    assert np.cross(np.array([6, 0, -5]) - eye, look) == approx(0, abs=1e-3)


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
def test_ids_passes_only_a_checked_model_whose_piles_all_pass(tmp_path, schema):
    assert run("export", tmp_path / "piles.ids").exit_code == 0

    def passes(model):
        specifications = ids.open(str(tmp_path / "piles.ids"), validate=True)
        specifications.validate(ifcopenshell.open(model))
        return all(each.status for each in specifications.specifications)

    def after(loads, **keys):
        run("check", write_project(source(tmp_path, schema), loads, STATED, **keys), "-o", tmp_path / "out.ifc")
        return passes(tmp_path / "out.ifc")

    assert after(LOADS[:1]) and not passes(tmp_path / "plan.ifc")
    assert not after(LOADS)
    assert not after([{"cap": "F1", "n": 100}])
    assert not after(LOADS[:1], plan={"window": [[-2, -2], [2, 2]]})


def test_ifcpatch_recipe(tmp_path, monkeypatch):
    path = source(tmp_path)
    assert run("export", tmp_path / "Rostverk.py").exit_code == 0
    monkeypatch.setenv("IFCPATCH_RECIPE_DIR", str(tmp_path))
    model = ifcpatch.execute(
        {"file": ifcopenshell.open(path), "recipe": "Rostverk", "arguments": [str(path.with_suffix(".toml"))]}
    )
    assert [get_pset(cap, "Rostverk_Cap", "Status") for cap in model.by_type("IfcFooting")] == ["pass", "fail"]


@needs_real
@pytest.mark.parametrize(
    "name", ["revit_house_2x3", "constructivity_bridge_4x1", "bonsai_grillage_ifc4", "aecosim_raked_2x3"]
)
def test_real_models_keep_every_byte(tmp_path, name):
    path, project = (
        REAL / "ifc" / f"{name}.ifc",
        write_project(tmp_path / "p", [{"n": 100}], STATED | {"allowed": 500}, {"model": "rigid"}, boreholes=[]),
    )
    piles = run_json("check", path, "-p", project.with_suffix(".toml"), "-o", tmp_path / "out.ifc", "--colour")["piles"]
    data = (tmp_path / "out.ifc").read_bytes()
    assert data.startswith(path.read_bytes().rpartition(b"ENDSEC")[0])
    assert data.count(b"'Rostverk_Pile'") == len({pile["global_id"] for pile in piles})
