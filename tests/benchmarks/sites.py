"""Large inputs for the benchmark: caps of ten piles on a square grid, under ten load cases."""

import math
import random
from itertools import product

import ezdxf
import tomlkit

from rostverk.cli import read_plan, read_project
from rostverk.core.assignment import as_stated
from rostverk.ifc_plugin.create import model_of
from tests.support import layer, project_data

SOIL = [layer("loam", 4, 0.4), layer("clay", 3, 0.3), layer("sand_fine", 5), layer("sand_medium", 25)]
CASES = 10


def write_drawing(folder, piles, shears=False):
    """site.dxf, with its project and its table of loads. With `shears`, every case pushes every cap sideways too."""
    caps, rng = piles // 10, random.Random(1)
    drawing, across = ezdxf.new("R2018", units=4), math.ceil(math.sqrt(caps))
    drawing.blocks.new("PILE").add_lwpolyline([(-150, -150), (150, -150), (150, 150), (-150, 150)], close=True)
    space, rows = drawing.modelspace(), ["case,cap,n,mx,my" + ",qx,qy" * shears]
    for number in range(caps):
        x, y = number % across * 7500, number // across * 6000
        corners = [(x + i * 2300, y + j * 800) for i, j in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
        space.add_lwpolyline(corners, close=True, dxfattribs={"layer": "CAPS"})
        space.add_text(f"PC{number + 1}", height=200, dxfattribs={"layer": "CAPS", "insert": (x, y - 1200)})
        for i, j in product(range(-2, 3), (-500, 500)):
            space.add_blockref("PILE", (x + 1000 * i, y + j), dxfattribs={"layer": "PILES"})
        for case in range(CASES):
            n, mx, my = rng.uniform(2000, 4000), rng.uniform(-200, 200), rng.uniform(-400, 400)
            rows.append(f"C{case},PC{number + 1},{n:.1f},{mx:.1f},{my:.1f}")
            rows[-1] += f",{rng.uniform(-80, 80):.1f},{rng.uniform(-80, 80):.1f}" if shears else ""
    drawing.saveas(folder / "site.dxf")
    (folder / "loads.csv").write_text("\n".join(rows))
    pile = {"shape": None, "width": None, "head_level": -1.0, "length": 13.0}
    data = project_data(SOIL, pile, load_table="loads.csv", cap_types={"default": {"thickness": 0.8}})
    if shears:
        data["pile_types"]["default"]["modulus"], data["limits"] = 30000, {"displacement": 0.01}
    (folder / "site.toml").write_text(tomlkit.dumps(data))
    return folder / "site.dxf"


def write_models(drawing):
    """The same site as IFC: with one mapped type, and with a solid for each pile."""
    import ifcopenshell

    project = read_project(drawing.with_suffix(".toml"))
    model = ifcopenshell.file.from_string(model_of(as_stated(read_plan(drawing, project), project)).data.decode())
    mapped, solid = drawing.with_name("mapped.ifc"), drawing.with_name("solid.ifc")
    _write(model, mapped, ("IFCELEMENTQUANTITY", "IFCQUANTITY", "IFCRELDEFINESBYPROPERTIES"))
    add, down = model.create_entity, model.createIfcDirection((0.0, 0.0, -1.0))
    for pile in model.by_type("IfcPile"):
        shape = pile.Representation.Representations[0]
        position = add("IfcAxis2Placement3D", add("IfcCartesianPoint", (0.0, 0.0, 0.0)))
        profile = add("IfcRectangleProfileDef", "AREA", None, None, 0.3, 0.3)
        shape.Items, shape.RepresentationType = (
            [add("IfcExtrudedAreaSolid", profile, position, down, 13.0)],
            "SweptSolid",
        )
    _write(model, solid, ("IFCELEMENTQUANTITY", "IFCQUANTITY", "IFCRELDEFINESBYPROPERTIES", "IFCMAPPEDITEM"))
    return mapped, solid


def _write(model, path, dropped):
    lines = [line for line in model.to_string().splitlines() if not line.partition("=")[2].startswith(dropped)]
    path.write_text("\n".join(lines))


def write_building(model, megabytes):
    """The model with storeys of finely meshed beams above it, up to this size."""
    head, _, tail = model.read_text().rpartition("ENDSEC")
    context = next(line for line in head.splitlines() if "SUBCONTEXT" in line).partition("=")[0]
    faces = ",".join(f"({k},{k + 1},{k + 2})" for k in range(1, 599))
    path, number = model.with_name("building.ifc"), 10_000_000
    with path.open("w") as stream:
        stream.write(head)
        while stream.tell() < megabytes * 2**20:
            level = 3.0 + number // 10 % 300 * 0.3
            points = ",".join(f"({k * 0.01:.3f},{k % 7 * 0.05:.3f},{level + k % 3 * 0.1:.3f})" for k in range(600))
            stream.write(
                f"#{number}=IFCCARTESIANPOINTLIST3D(({points}));\n"
                f"#{number + 1}=IFCTRIANGULATEDFACESET(#{number},$,$,({faces}),$);\n"
                f"#{number + 2}=IFCSHAPEREPRESENTATION({context},'Body','Tessellation',(#{number + 1}));\n"
                f"#{number + 3}=IFCPRODUCTDEFINITIONSHAPE($,$,(#{number + 2}));\n"
                f"#{number + 4}=IFCBEAM('{number:022}',$,'Beam',$,$,$,#{number + 3},$,$);\n"
            )
            number += 10
        stream.write(f"ENDSEC{tail}")
    return path
