"""Programs keep working, and stored files keep opening. The files in format_1 are never made again."""

import shutil

import ezdxf
import ifcopenshell
import pytest
from pytest import approx

from rostverk import core
from rostverk.cli import read_plan, read_project
from tests.plans import run_json
from tests.released.surface import STORED, attributes, listed, surface


def test_nothing_that_was_released_is_gone():
    assert listed() - surface() == set()


def test_whatever_is_public_is_listed():
    assert surface() - listed() == set(), "run python -m tests.released.surface"


def test_the_documented_attributes_exist():
    project = read_project(STORED / "project.toml")
    plan = read_plan(STORED / "checked.dxf", project)
    results = core.check(plan, project)
    samples = [project, plan, plan.piles[0], plan.caps[0], plan.piles[0].section, results, results.piles[0]]
    samples += [results.caps[0], results.findings[0], core.capacity(project)[0], core.design(plan, project)]
    by_class = {type(each).__name__: each for each in samples}
    assert {owner for owner, _ in attributes()} == set(by_class)
    assert [(owner, name) for owner, name in attributes() if not hasattr(by_class[owner], name)] == []


def count_of_ours(path):
    if path.suffix == ".dxf":
        return sum(each.dxf.layer == "ROSTVERK-UTILISATION" for each in ezdxf.readfile(path).modelspace())
    return sum(each.Name == "Rostverk_Pile" for each in ifcopenshell.open(path).by_type("IfcPropertySet"))


@pytest.mark.parametrize("name", ["checked.dxf", "checked.ifc", "converted.dxf"])
@pytest.mark.parametrize("project", ["project.toml", "project.designed.toml"])
def test_files_of_format_1_open_and_their_results_are_replaced(tmp_path, name, project):
    folder = shutil.copytree(STORED, tmp_path / "stored")
    again = folder / f"again{(folder / name).suffix}"
    found = run_json("check", folder / name, "-p", folder / project, "-o", again)
    assert [cap["mark"] for cap in found["caps"]] == ["Рм1", "Рм2", "Рм3"]
    # 1000/4 ± 120·0.6/(4·0.6²), and the cap's 1.8²·0.6·25/4.
    assert sorted(pile["loads"]["С1"] for pile in found["piles"]) == approx([212.15] * 6 + [312.15] * 6)
    assert count_of_ours(again) == 12
