"""Draws the sample buildings as DXF and IFC. Run it after changing one: python sample_drawings/make.py"""

import math
import sys
from itertools import pairwise, product
from pathlib import Path

import ezdxf
import ifcopenshell
import shapely
from ezdxf.enums import TextEntityAlignment

from rostverk.cli import read_plan, read_project
from rostverk.core.assignment import as_stated
from rostverk.core.plan import Plan
from rostverk.dxf_plugin.document import new_document
from rostverk.ifc_plugin.create import model_of
from rostverk.ifc_plugin.step import global_id

HERE = Path(__file__).parent
XY = tuple[float, float]
MM = 1000


class Sheet:
    """A plan in millimetres, drawn the way a design office would. Arguments are in metres."""

    def __init__(self, russian: bool = False) -> None:
        self.drawing = ezdxf.new("R2010", setup=["linetypes"], units=4)
        self.drawing.styles.add("PLAN", font="arial.ttf")
        self.drawing.header["$LTSCALE"] = 600
        self.space = self.drawing.modelspace()
        names = (
            ("СВАИ", "РОСТВЕРКИ", "КОЛОННЫ", "ОСИ", "СКВАЖИНЫ")
            if russian
            else ("PILES", "CAPS", "COLUMNS", "GRID", "BOREHOLES")
        )
        self.piles, self.caps, self.columns, self.axes, self.boreholes = names
        for name, colour in zip(names, (7, 8, 8, 253, 32), strict=True):
            self.drawing.layers.add(name, color=colour, linetype="CENTER" if name == self.axes else "CONTINUOUS")

    def text(self, text: str, x: float, y: float, height: float, layer: str) -> None:
        entity = self.space.add_text(text, height=height * MM, dxfattribs={"layer": layer, "style": "PLAN"})
        entity.set_placement((x * MM, y * MM), align=TextEntityAlignment.MIDDLE_CENTER)

    def outline(self, corners: list[XY], layer: str, closed: bool = True) -> None:
        self.space.add_lwpolyline([(x * MM, y * MM) for x, y in corners], close=closed, dxfattribs={"layer": layer})

    def box(self, x: float, y: float, width: float, depth: float, layer: str) -> None:
        self.outline([(x + i * width / 2, y + j * depth / 2) for i, j in ((-1, -1), (1, -1), (1, 1), (-1, 1))], layer)

    def circle(self, x: float, y: float, diameter: float, layer: str) -> None:
        self.space.add_circle(
            (x * MM, y * MM), diameter * MM / 2, dxfattribs={"layer": layer, "linetype": "CONTINUOUS"}
        )

    def square_pile(self, x: float, y: float, side: float) -> None:
        name, half = f"PILE{side * MM:.0f}", side * MM / 2
        if name not in self.drawing.blocks:
            self.drawing.blocks.new(name).add_lwpolyline(
                [(-half, -half), (half, -half), (half, half), (-half, half)], close=True
            )
        self.space.add_blockref(name, (x * MM, y * MM), dxfattribs={"layer": self.piles})

    def cluster(
        self, x: float, y: float, across: int, down: int, mark: str, step: float = 1.2, side: float = 0.3
    ) -> None:
        width, depth = ((count - 1) * step + side + 0.3 for count in (across, down))
        self.box(x, y, width, depth, self.caps)
        self.box(x, y, 0.4, 0.4, self.columns)
        self.text(mark, x - width / 4, y - depth / 2 - 0.3, 0.2, self.caps)
        for i, j in product(range(across), range(down)):
            self.square_pile(x + (i - (across - 1) / 2) * step, y + (j - (down - 1) / 2) * step, side)

    def grid(self, xs: list[float], ys: list[float], letters: str, reach: float = 2.6) -> None:
        for number, x in enumerate(xs, 1):
            self._axis((x, ys[-1] + reach / 2), (x, ys[0] - reach), (x, ys[0] - reach - 0.35), str(number))
        for letter, y in zip(letters, ys, strict=False):
            self._axis((xs[-1] + reach / 2, y), (xs[0] - reach, y), (xs[0] - reach - 0.35, y), letter)

    def _axis(self, start: XY, end: XY, bubble: XY, name: str) -> None:
        self.outline([start, end], self.axes, closed=False)
        self.circle(*bubble, 0.7, self.axes)
        self.text(name, *bubble, 0.3, self.axes)

    def borehole(self, name: str, x: float, y: float) -> None:
        self.circle(x, y, 0.4, self.boreholes)
        self.text(name, x + 0.7, y + 0.25, 0.22, self.boreholes)


def workshop() -> Sheet:
    """A single-span hall with an overhead crane."""
    sheet, xs = Sheet(), [0.0, 6.0, 12.0, 18.0, 24.0]
    sheet.grid(xs, [0.0, 12.0], "AB")
    for number, (y, x) in enumerate(product((12.0, 0.0), xs), 1):
        sheet.cluster(x, y, 2, 2 if x in (0, 24) else 3, f"PC{number}")
    sheet.borehole("BH1", 3.0, 6.0)
    return sheet


def warehouse() -> Sheet:
    """Its east end stands over an old channel, where the piles are too short."""
    sheet, xs, ys = Sheet(), [0.0, 6.0, 12.0, 18.0], [0.0, 6.0, 12.0]
    sheet.grid(xs, ys, "ABC")
    for number, (y, x) in enumerate(product(ys[::-1], xs), 1):
        sheet.cluster(x, y, 3 if y == 6 and 0 < x < 18 else 2, 2, f"PC{number}")
    sheet.borehole("BH1", 3.0, 3.0)
    sheet.borehole("BH2", 24.0, 9.0)
    return sheet


WALLS = {
    "СТЕНЫ_НЕСУЩИЕ": [[(0.0, y), (18.0, y)] for y in (0.0, 12.0)],
    "СТЕНЫ_СРЕДНИЕ": [[(0.0, 6.0), (18.0, 6.0)]],
    "СТЕНЫ_ПОПЕРЕЧНЫЕ": [[(x, 0.0), (x, 12.0)] for x in (0.0, 9.0, 18.0)],
}


def brick_house() -> Sheet:
    """Five storeys of brick on a strip grillage."""
    sheet = Sheet(russian=True)
    sheet.grid([0.0, 9.0, 18.0], [0.0, 6.0, 12.0], "АБВ", 1.8)
    piles, lines = set[XY](), [line for own in WALLS.values() for line in own]
    for layer, own in WALLS.items():
        sheet.drawing.layers.add(layer, color=252)
        for start, end in own:
            sheet.outline([start, end], layer, closed=False)
            count = round(math.dist(start, end) / {"СТЕНЫ_НЕСУЩИЕ": 1.5, "СТЕНЫ_СРЕДНИЕ": 1.125}.get(layer, 2.0))
            piles |= {
                (start[0] + (end[0] - start[0]) * k / count, start[1] + (end[1] - start[1]) * k / count)
                for k in range(count + 1)
            }
    strips = shapely.union_all([shapely.LineString(line).buffer(0.25, cap_style="square") for line in lines]).simplify(
        0
    )
    for ring in shapely.get_rings(strips):
        sheet.outline([(x, y) for x, y in ring.coords[:-1]], sheet.caps)
    sheet.text("РЛ1", 2.0, -0.7, 0.25, sheet.caps)
    for x, y in sorted(piles):
        sheet.square_pile(x, y, 0.3)
    sheet.borehole("Скв.1", 4.5, 3.0)
    return sheet


def farm() -> Sheet:
    """A one-storey calf house on short bored piles under a ring beam."""
    sheet = Sheet(russian=True)
    sheet.grid([0.0, 18.0], [0.0, 9.0], "АБ", 1.8)
    sheet.box(9, 4.5, 18.6, 9.6, sheet.caps)
    sheet.box(9, 4.5, 17.4, 8.4, sheet.caps)
    corners = [(0.0, 0.0), (18.0, 0.0), (18.0, 9.0), (0.0, 9.0), (0.0, 0.0)]
    for (ax, ay), (bx, by) in pairwise(corners):
        count = round(math.dist((ax, ay), (bx, by)) / 2.25)
        for k in range(count):
            sheet.circle(ax + (bx - ax) * k / count, ay + (by - ay) * k / count, 0.5, sheet.piles)
    return sheet


def tower() -> Sheet:
    """An anchor tower of a power line, on four legs."""
    sheet = Sheet()
    sheet.grid([-3.0, 3.0], [-3.0, 3.0], "AB", 2.0)
    for number, (x, y) in enumerate(product((3.0, -3.0), repeat=2), 1):
        sheet.cluster(x, y, 2, 2, f"F{number}", side=0.35)
    return sheet


def wharf() -> Sheet:
    """Four bents of a pier, each on three open tubes."""
    sheet, xs = Sheet(), [0.0, 7.0, 14.0, 21.0]
    sheet.grid(xs, [0.0, 4.5, 9.0], "ABC")
    for number, x in enumerate(xs, 1):
        sheet.box(x, 4.5, 1.8, 11.0, sheet.caps)
        sheet.text(f"PC{number}", x - 0.6, -1.4, 0.25, sheet.caps)
        for y, diameter in product((0.0, 4.5, 9.0), (1.2, 0.96)):
            sheet.circle(x, y, diameter, sheet.piles)
    return sheet


def _with_walls(data: bytes, plan: Plan) -> bytes:
    """The ground storey's walls, which the brick house's loads follow."""
    model = ifcopenshell.file.from_string(data.decode())
    add, cap = model.create_entity, plan.caps[0]
    top = (plan.piles[0].head_level or 0.0) + (cap.thickness or 0.0)
    storey, body = (
        model.by_type("IfcRelContainedInSpatialStructure")[0],
        model.by_type("IfcGeometricRepresentationSubContext")[0],
    )
    for name, start, end in ((name, *line) for name, own in WALLS.items() for line in own):
        middle = add("IfcCartesianPoint", ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2, top))
        profile = add("IfcRectangleProfileDef", "AREA", None, None, end[0] - start[0] or 0.5, end[1] - start[1] or 0.5)
        solid = add("IfcExtrudedAreaSolid", profile, None, add("IfcDirection", (0.0, 0.0, 1.0)), 2.8)
        shape = add(
            "IfcProductDefinitionShape",
            None,
            None,
            [add("IfcShapeRepresentation", body, "Body", "SweptSolid", [solid])],
        )
        place = add("IfcLocalPlacement", None, add("IfcAxis2Placement3D", middle))
        storey.RelatedElements += (add("IfcWall", global_id(name, str(start)), None, name, None, None, place, shape),)
    return str(model.to_string()).encode()


def make(folder: Path) -> None:
    for draw in (workshop, warehouse, brick_house, farm, tower, wharf):
        path = folder / f"{draw.__name__}.dxf"
        path.write_bytes(new_document(draw().drawing).data)
        project = read_project(HERE / f"{draw.__name__}.toml")
        plan = as_stated(read_plan(path, project), project)
        data = model_of(plan).data
        path.with_suffix(".ifc").write_bytes(_with_walls(data, plan) if draw is brick_house else data)


if __name__ == "__main__":
    make(Path(sys.argv[1]) if sys.argv[1:] else HERE)
