import csv
import json
import os
import re
import shutil
import subprocess
import sys
import time
import tomllib
from pathlib import Path

import jsonschema
import openpyxl
import pytest
from pytest import approx

from rostverk.cli import read_plan
from rostverk.core import Project
from tests.plans import REAL, ROOT, SAMPLES, Drawing, needs_real, refusal, run, run_json, write_project
from tests.support import layer

LOADS = [{"n": 1000}]
COMMAND = [sys.executable, "-m", "rostverk.cli"]


@pytest.fixture
def plan(tmp_path):
    return write_project(Drawing().whole().save(tmp_path, "план.dxf"), LOADS)


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def test_json_has_the_promised_fields(plan):
    document = run_json("check", write_project(plan, [{"n": 1000, "qx": 10}], {"modulus": 30000}))
    pile = document["piles"][0]
    assert document["format"] == 1 and {"mark", "outline", "piles"} <= set(document["caps"][0])
    assert {"code", "severity", "message"} <= set(document["findings"][0])
    assert {
        "id",
        "mark",
        "x",
        "y",
        "shape",
        "width",
        "head_level",
        "tip_level",
        "cap",
        "global_id",
        "settlement",
        "utilisation",
    } <= set(pile)
    assert (pile["loads"], pile["status"], pile["allowed"]) == (
        {"C1": approx(250)},
        "pass",
        approx(pile["capacity"] / 1.4),
    )
    assert {"shear", "head_moment", "max_moment", "displacement"} <= set(pile["lateral"]["C1"]) and pile[
        "allowed_uplift"
    ] > 0


def test_summary_leads_with_what_fails(plan):
    result = run("check", write_project(plan, [*LOADS, {"cap": "РМ2", "n": 3000}]), "--working", "3")
    assert result.exit_code == 1
    assert re.match(r"Of 12 piles, 4 fail.*\nFAIL \d+%: РМ2, piles 3, 4, 9, 10. Compression", result.stdout)
    assert "u·m·f·l" in result.stdout and "formula 7(7)" in result.stdout


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("length =", "lenght =", "pile_types.default: unknown key 'lenght'. Did you mean 'length'?"),
        ('"hammer"', '"hamer"', "pile_types.default.installation: 'hamer' is not accepted. Did you mean 'hammer'?"),
        ('"loam"', '"суглинак"', "boreholes[1].layers[1].soil: unknown soil 'суглинак'. Did you mean 'суглинок'?"),
        ("length = 8", "length = 8,5", "a bare number takes a point"),
        ("length = 8", 'length = "8 кН"', "pile_types.default.length: 'кН' is not a unit"),
        ("length = 8", "length = 8000", "pile_types.default.length: it must be at most 200, not 8000"),
        ("n = 1000", "n = nan", "loads[1].n"),
        ('code = "snip-ii-17-77"', "", "code: name the norm"),
        ("format = 1", "format = 2", "from a later rostverk"),
        ('cap = "*"', 'cap = "РМ11"', "the plan has no cap 'РМ11'. Did you mean 'РМ1'?"),
    ],
)
def test_fault_in_the_project_is_refused_and_nothing_is_written(plan, old, new, words):
    project = plan.with_suffix(".toml")
    project.write_text(project.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    assert words in refusal("check", plan, "-o", plan.with_name("out.json"), "--json")
    assert len(names(plan.parent)) == 2


def test_outputs_are_written_all_or_none(plan, monkeypatch):
    good, locked = plan.with_name("good.json"), plan.with_name("locked.dxf")
    assert "create the folder" in refusal("check", plan, "-o", good, "-o", plan.parent / "no" / "out.dxf")
    assert "inputs are never changed" in refusal("check", plan, "-o", good, "-o", plan)
    assert "DWG cannot be written" in refusal("check", plan, "-o", good, "-o", plan.with_suffix(".dwg"))
    locked.write_text("open in CAD")
    real_open = Path.open

    def as_on_windows(path, mode="r", *args, **keys):
        if path == locked and mode != "r":
            raise PermissionError(13, "Permission denied")
        return real_open(path, mode, *args, **keys)

    monkeypatch.setattr(Path, "open", as_on_windows)
    assert "close it in the program" in refusal("check", plan, "-o", good, "-o", locked)
    assert names(plan.parent) == ["locked.dxf", "план.dxf", "план.toml"] and locked.read_text() == "open in CAD"


def test_interrupted_write_leaves_nothing(plan, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", interrupt)
    assert run("check", plan, "-o", plan.with_name("out.dxf")).exit_code == 2
    assert len(names(plan.parent)) == 2


@pytest.mark.parametrize("encoding", ["cp866", "cp1251", "ascii"])
def test_old_consoles(plan, encoding):
    write_project(plan, LOADS, language="ru")
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    done = subprocess.run(
        [*COMMAND, "check", plan, "--json", "--working", "1"], capture_output=True, env=environment, check=True
    )
    assert json.loads(done.stdout.decode("utf-8"))["caps"][0]["mark"] == "РМ1"
    assert encoding == "ascii" or "Все сваи проходят" in done.stderr.decode(encoding)


def test_help_imports_nothing_heavy():
    code = "import sys, rostverk.cli.main; sys.exit(bool({'numpy', 'pydantic', 'rich'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_several_plans_go_on_past_a_bad_one(plan):
    bad, other = plan.with_name("bad.dxf"), shutil.copy(plan, plan.with_name("other.dxf"))
    bad.write_text("junk")
    arguments = ("check", plan, bad, other, "-p", plan.with_suffix(".toml"), "-o")
    result = run(*arguments, plan.parent / "{plan}.csv", "--json")
    assert result.exit_code == 2 and {"план.csv", "other.csv"} <= set(names(plan.parent))
    assert [each.get("passed") for each in json.loads(result.stdout_bytes)["plans"]] == [True, False, True]
    assert "{plan}" in refusal(*arguments, plan.with_name("one.csv"))


def test_watch_runs_again_when_a_table_is_saved(plan):
    table, output = plan.with_name("loads.csv"), plan.with_name("out.json")
    write_project(plan, [], load_table="loads.csv")

    def settles_on(load):
        table.write_text(f"case,cap,n\nC1,*,{4 * load}\n")
        deadline = time.monotonic() + 60
        while time.monotonic() < deadline:
            if output.exists() and json.loads(output.read_bytes())["piles"][0]["loads"]["C1"] == approx(load):
                return True
            time.sleep(0.1)
        return False

    with subprocess.Popen(
        [*COMMAND, "check", plan, "--watch", "-o", output], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as process:
        try:
            assert settles_on(100) and settles_on(2000)
        finally:
            process.kill()


@pytest.mark.parametrize("language", ["en", "ru"])
def test_init_is_refused_until_filled_in_and_then_passes(tmp_path, language):
    drawing = Drawing()
    for x, y in drawing.three_caps("CAPS"):
        drawing.circle(x, y, 350 if x > 9000 else 300, "PILES")
    plan = drawing.save(tmp_path)
    project, table = plan.with_suffix(".toml"), tmp_path / "plan_loads.csv"
    assert run("init", plan, "--language", language).exit_code == 0
    assert "code: it is not filled in" in refusal("check", plan)
    assert len(run_json("inspect", plan)["piles"]) == 12
    text = project.read_text(encoding="utf-8").replace(
        'soil = "?", thickness = "?"', 'soil = "sand_fine", thickness = 20'
    )
    answers = {
        "code": '"snip-ii-17-77"',
        "ground_level": 0,
        "head_level": -1,
        "length": 8,
        "installation": '"hammer"',
        "thickness": 0.6,
    }
    project.write_text(
        re.sub(r'(\w+) = "\?"', lambda found: f"{found[1]} = {answers[found[1]]}", text), encoding="utf-8"
    )
    assert "row 2: n is not filled in" in refusal("check", plan)
    table.write_text(re.sub(r"(РМ\d[,;])", r"\g<1>500", table.read_text(encoding="utf-8")), encoding="utf-8")
    document = run_json("check", plan)
    assert document["passed"] and {pile["pile_type"] for pile in document["piles"]} == {"default", "round 350"}
    assert "not overwritten" in refusal("init", plan)


def test_tables_keep_numbers_as_numbers_and_text_as_text(plan):
    write_project(plan, [{"case": '=HYPERLINK("x");1', "n": 1002}], language="ru")
    run("check", plan, "-o", plan.with_suffix(".csv"), "-o", plan.with_suffix(".xlsx"))
    assert plan.with_suffix(".csv").read_bytes().startswith(b"\xef\xbb\xbf")
    row = next(csv.DictReader(plan.with_suffix(".csv").read_text(encoding="utf-8-sig").splitlines(), delimiter=";"))
    assert (row["N max, кН"], row["x, м"], row["Сочетание"]) == ("250,5", "-0,6", '\'=HYPERLINK("x");1')
    book = openpyxl.load_workbook(plan.with_suffix(".xlsx"))
    assert [(cell.value, cell.data_type) for cell in book["Сочетания"][2]][2:4] == [
        ('=HYPERLINK("x");1', "s"),
        (250.5, "n"),
    ]
    assert book["Сваи"].max_row == 13 and {"Ростверки", "Замечания"} <= set(book.sheetnames)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("target", ["dxf", "ifc"])
def test_table_of_coordinates_there_and_back(plan, kind, language, target):
    write_project(plan, LOADS, language=language)
    table, back = plan.with_name(f"piles.{kind}"), plan.with_name(f"back.{target}")
    assert run("convert", plan, table).exit_code == run("convert", table, back).exit_code == 0
    before, after = (run_json("inspect", path)["piles"] for path in (plan, back))
    assert [(p["mark"], p["x"], p["y"], p["shape"], p["tip_level"]) for p in after] == [
        (p["mark"], p["x"], p["y"], "square", -8) for p in before
    ]


@pytest.mark.parametrize(("kind", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_pictures(plan, kind, start):
    write_project(plan, LOADS, {"shape": "square", "width": 0.3})
    picture = plan.with_suffix(f".{kind}")
    for arguments in (
        ("check", plan, "-o"),
        ("inspect", plan, "-o"),
        ("convert", plan),
        ("capacity", "-p", plan.with_suffix(".toml"), "-o"),
    ):
        assert run(*arguments, picture).exit_code == 0
        assert picture.read_bytes().startswith(start) and picture.stat().st_size > 1000
        picture.unlink()


def test_capacity_and_the_norms_side_by_side(plan):
    write_project(plan, [], {"shape": "square", "width": 0.3, "length": 7}, layers=[layer("sand_fine", 20)])
    rows = run_json("capacity", "-p", plan.with_suffix(".toml"), "--compare")["capacities"]
    by_code = {row["code"]: row for row in rows}
    # R = 240 tf/m², and Σf·l = 2 × (2.3 + 3.5 + 4) + 4.25 tf/m; the later norm has ten times as much in kPa.
    assert by_code["snip-ii-17-77"]["capacity"] == approx((21.6 + 1.2 * 23.85) * 9.80665)
    assert by_code["sp-24-13330-2021"]["capacity"] == approx((21.6 + 1.2 * 23.85) * 10)
    assert "msn-171-68" not in by_code


def test_schema_describes_the_samples(tmp_path):
    assert run("export", tmp_path / "schema.json").exit_code == 0
    schema = json.loads((tmp_path / "schema.json").read_bytes())
    for path in SAMPLES.glob("*.toml"):
        jsonschema.validate(tomllib.loads(path.read_text(encoding="utf-8")), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"format": 1, "pile_types": {"default": {"lenght": 8}}}, schema)


@pytest.mark.parametrize("name", sorted(path.stem for path in SAMPLES.glob("*.toml")))
def test_sample_gives_the_same_from_its_drawing_and_its_model(name):
    drawing, model = (run_json("check", SAMPLES / f"{name}.{kind}") for kind in ("dxf", "ifc"))
    assert drawing["passed"] == (name != "warehouse")
    for a, b in zip(drawing["piles"], model["piles"], strict=True):
        assert (a["mark"], a["cap"], a["status"]) == (b["mark"], b["cap"], b["status"])
        assert (a["x"], a["y"], a["utilisation"], *a["loads"].values()) == approx(
            (b["x"], b["y"], b["utilisation"], *b["loads"].values()), abs=1e-4
        )


def test_samples_are_what_their_script_draws(tmp_path):
    subprocess.run([sys.executable, SAMPLES / "make.py", tmp_path], check=True)
    made = sorted(tmp_path.iterdir())
    assert len(made) == 12
    for path in made:
        fresh, kept = (run_json("inspect", folder / path.name) for folder in (tmp_path, SAMPLES))
        assert [(p["mark"], p["x"], p["y"], p["tip_level"]) for p in fresh["piles"]] == [
            (p["mark"], p["x"], p["y"], p["tip_level"]) for p in kept["piles"]
        ]


def test_python_example_of_the_manual(tmp_path, monkeypatch):
    shutil.copytree(SAMPLES, tmp_path / "sample_drawings")
    monkeypatch.chdir(tmp_path)
    namespace = {}
    for example in re.findall(
        r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(encoding="utf-8"), re.DOTALL
    ):
        exec(example, namespace)
    assert namespace["results"].passed and (tmp_path / "checked.dxf").exists()


@needs_real
def test_real_files_give_their_true_piles():
    for entry in json.loads((REAL / "manifest.json").read_text(encoding="utf-8")):
        if "piles" in entry:
            plan = read_plan(REAL / entry["file"], Project.from_mapping({"format": 1, "plan": entry.get("plan", {})}))
            assert len(plan.piles) == len(entry["piles"]), entry["file"]
            for x, y, width, *_ in entry["piles"]:
                assert any(abs(pile.x - x) + abs(pile.y - y) < max(0.03, width / 8) for pile in plan.piles), entry[
                    "file"
                ]


def manual_blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL)


def test_tutorial_runs_as_written(tmp_path, monkeypatch):
    shutil.copy(SAMPLES / "warehouse.dxf", tmp_path / "plan.dxf")
    monkeypatch.chdir(tmp_path)
    for command in "".join(manual_blocks("tutorial.md", "sh")).splitlines():
        assert run(*command.split()[1:]).exit_code == 0, command
        if " init " in command:
            for name, language in (("plan.toml", "toml"), ("plan_loads.csv", "csv")):
                (tmp_path / name).write_text(manual_blocks("tutorial.md", language)[0], encoding="utf-8")


def test_russian_quick_start_runs_as_written(tmp_path):
    for name, language in (("план.toml", "toml"), ("план_loads.csv", "csv")):
        (tmp_path / name).write_text(manual_blocks("quick-start.ru.md", language)[0], encoding="utf-8")
    assert run_json("check", SAMPLES / "warehouse.dxf", "-p", tmp_path / "план.toml")["passed"]
