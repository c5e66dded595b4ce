"""Plans, drawings and command runs for tests."""

import json
import math
import os
from itertools import product
from pathlib import Path

import ezdxf
import pytest
import shapely
import tomlkit
from click.testing import CliRunner

from rostverk.cli.main import main
from rostverk.core.checking import check
from rostverk.core.plan import Cap, Pile, Plan
from rostverk.core.project.project import Project
from rostverk.core.section import Section
from tests.support import assert_formulas_hold, layer, project_data

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "sample_drawings"
REAL = Path(os.environ.get("ROSTVERK_REAL_FILES", ROOT.parent / "shared" / "real"))
needs_real = pytest.mark.skipif(not REAL.is_dir(), reason="third-party files are not part of the repository")

SOIL = [
    layer("loam", 4, 0.4, unit_weight=19, friction_angle=20, cohesion=20, modulus=12, poisson=0.35),
    layer("sand_medium", 30, unit_weight=20, friction_angle=34, modulus=30, poisson=0.3),
]
SQUARE = [(-0.6, -0.6), (0.6, -0.6), (-0.6, 0.6), (0.6, 0.6)]


def grid(across, down, step=1.2):
    return [
        ((i - (across - 1) / 2) * step, (j - (down - 1) / 2) * step) for j, i in product(range(down), range(across))
    ]


def plan_of(points, outline=None, leans=None, **cap):
    """One cap, C, over 0.3 m square piles that are numbered from 1 in the order given."""
    if outline is None:
        outline = shapely.MultiPoint(points).convex_hull.buffer(0.3, cap_style="square", join_style="mitre")
    piles = [
        Pile(str(n), str(n), x, y, 0.3, Section("square", 0.3), lean=leans[n - 1] if leans else (0, 0), cap="C")
        for n, (x, y) in enumerate(points, 1)
    ]
    return Plan(piles, [Cap("C", outline, **cap)])


def data_of(loads, pile=None, cap=None, layers=SOIL, **top):
    """An 8 m pile under a weightless cap. A load with no place is on every cap, and with no case in C1."""
    rows = [
        {"case": "C1", **({} if {"at", "line", "area", "walls"} & set(load) else {"cap": "*"}), **load}
        for load in loads
    ]
    top.setdefault("cap_types", {"default": {"unit_weight": 0, **(cap or {})}})
    return project_data(layers, {"shape": None, "width": None, "length": 8, **(pile or {})}, loads=rows, **top)


def keyed(**keys):
    return Project.from_mapping({"format": 1, "plan": keys})


def checked(plan, *args, **keys):
    """Every formula in the first pile's working is checked against the value beside it."""
    results = check(plan if isinstance(plan, Plan) else plan_of(plan), Project.from_mapping(data_of(*args, **keys)))
    assert_formulas_hold(results.working(results.piles[0].pile.id))
    return results


def loads_of(results, case="C1"):
    return [pile.loads[case] for pile in results.piles]


def statuses(results):
    return [pile.status for pile in results.piles]


def codes(results, severity=None):
    return {finding.code for finding in results.findings if severity in (None, finding.severity)}


def turned(point, degrees, mirror=False, shift=(0, 0)):
    x, y, angle = point[0] * (-1 if mirror else 1), point[1], math.radians(degrees)
    return x * math.cos(angle) - y * math.sin(angle) + shift[0], x * math.sin(angle) + y * math.cos(angle) + shift[1]


def box(x, y, width, depth=None):
    return [(x + i * width / 2, y + j * (depth or width) / 2) for i, j in ((-1, -1), (1, -1), (1, 1), (-1, 1))]


class Drawing:
    """In millimetres. `three_caps` draws caps at x = 0, 6000 and 12000, and gives the centres of their piles."""

    def __init__(self, version="R2010", units=4):
        self.doc = ezdxf.new(version, units=units if version != "R12" else 0)
        self.space = self.doc.modelspace()

    def outline(self, corners, layer="0", layout=None):
        layout = self.space if layout is None else layout
        add = layout.add_polyline2d if self.doc.dxfversion == "AC1009" else layout.add_lwpolyline
        return add(corners, close=True, dxfattribs={"layer": layer})

    def lines(self, corners, layer="0"):
        for start, end in zip(corners, [*corners[1:], corners[0]], strict=True):
            self.space.add_line(start, end, {"layer": layer})

    def circle(self, x, y, diameter, layer="0"):
        return self.space.add_circle((x, y), diameter / 2, {"layer": layer})

    def text(self, text, x, y, height=100, layer="0"):
        return self.space.add_text(text, height=height, dxfattribs={"layer": layer, "insert": (x, y)})

    def three_caps(self, layer="0", draw=None):
        for x in (0, 6000, 12000):
            (draw or self.outline)(box(x, 0, 1800), layer)
        return [(x + 1000 * dx, 1000 * dy) for x in (0, 6000, 12000) for dx, dy in SQUARE]

    def whole(self):
        for x, y in self.three_caps("CAPS"):
            self.outline(box(x, y, 300), "PILES")
        return self

    def save(self, folder, name="plan.dxf", **options):
        self.doc.saveas(folder / name, **options)
        return folder / name


def write_project(path, *args, **keys):
    path.with_suffix(".toml").write_text(tomlkit.dumps(data_of(*args, **keys)), encoding="utf-8")
    return path


def run(*arguments):
    return CliRunner().invoke(
        main, [str(each) for each in arguments], env={"ROSTVERK_DEBUG": "1"}, catch_exceptions=False
    )


def run_json(*arguments):
    result = run(*arguments, "--json")
    assert result.exit_code in (0, 1), result.stderr
    return json.loads(result.stdout_bytes)


def refusal(*arguments):
    result = run(*arguments)
    assert result.exit_code == 2, result.output
    return result.stderr
