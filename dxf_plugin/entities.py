"""Single DXF entities as plain shapes, in the coordinates of the block that holds them."""

import math
import re
from collections.abc import Iterable
from typing import Any

import shapely
from ezdxf import path as paths
from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode
from ezdxf.math import Vec3
from ezdxf.tools.text import caret_decode, fast_plain_mtext

from rostverk.core.limits import COORDINATE
from rostverk.core.recognition.shapes import XY, Figure, Label, Origin, Sketch, Stroke, figure_of

Entity = Any
"""ezdxf types its entities only by class, and which class it is shows in `dxftype()`."""

_PERCENT_CODES = {"%": "%", "c": "Ø", "d": "°", "p": "±", "u": "", "o": ""}
_UP = Vec3(0, 0, 1)


class BadCoordinate(ValueError):
    pass


def decoded(name: str) -> str:
    return decode_mif_to_unicode(decode_dxf_unicode(name)) if "\\" in name else name


def plain(text: str) -> str:
    """A TEXT or attribute value without its control codes."""
    if "%%" in text:
        text = re.sub(r"%%([%cdpuo])", lambda code: _PERCENT_CODES[code[1].lower()], text, flags=re.IGNORECASE)
    return decoded(caret_decode(text) if "^" in text else text).strip()


def sound(*numbers: float) -> None:
    if not sum(map(abs, numbers)) < COORDINATE:
        raise BadCoordinate


def add_shapes(entity: Entity, name: str, origin: Origin, sketch: Sketch) -> None:
    """Entities of kinds that cannot be a pile, a cap or a mark add nothing."""
    kind, dxf = entity.dxftype(), entity.dxf
    if kind == "LINE":
        _add_line([(dxf.start.x, dxf.start.y), (dxf.end.x, dxf.end.y)], False, name, origin, sketch)
    elif kind == "CIRCLE":
        centre, size = dxf.center, 2 * abs(dxf.radius)
        if dxf.hasattr("extrusion"):
            centre = entity.ocs().to_wcs(centre)
        sound(centre.x, centre.y, size)
        if size and abs(dxf.extrusion.normalize().z) > 0.9:
            sketch.figures.append(Figure(name, origin, "round", centre.x, centre.y, size, size))
    elif kind == "LWPOLYLINE":
        _add_polyline(entity, name, origin, sketch)
    elif kind in ("ARC", "ELLIPSE", "SPLINE") or (
        kind == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline)
    ):
        _add_line(_flattened(paths.make_path(entity)), False, name, origin, sketch)
    elif kind in ("SOLID", "TRACE"):
        _add_figure([[(point.x, point.y) for point in entity.wcs_vertices()]], True, name, origin, sketch)
    elif kind in ("HATCH", "MPOLYGON"):
        _add_hatch([_flattened(loop) for loop in paths.from_hatch(entity)], name, origin, sketch)
    elif kind in ("TEXT", "ATTRIB"):
        _add_text(entity, origin, sketch)
    elif kind == "MTEXT":
        _add_mtext(entity, origin, sketch)
    elif kind == "LEADER" and entity.vertices and (note := entity.doc.entitydb.get(dxf.annotation_handle)):
        if note.dxftype() == "MTEXT" and (text := _first_line(note.text)):
            x, y, *_ = entity.vertices[0]
            sound(x, y)
            sketch.labels.append(Label(text, origin, x, y, note.dxf.char_height, True))
    elif kind in ("MULTILEADER", "MLEADER") and entity.context.mtext:
        text = _first_line(entity.context.mtext.default_content)
        tips = [line.vertices[0] for leader in entity.context.leaders for line in leader.lines if line.vertices]
        sketch.labels += [Label(text, origin, tip.x, tip.y, entity.context.char_height, True) for tip in tips if text]


def _flattened(path: paths.Path) -> list[XY]:
    corners = path.control_vertices()
    sound(*(value for corner in corners for value in (corner.x, corner.y)))
    size = max((corner.distance(path.start) for corner in corners), default=0.0)
    return [(point.x, point.y) for point in path.flattening(size / 5000, segments=6)] if size else []


def _add_polyline(entity: Entity, name: str, origin: Origin, sketch: Sketch) -> None:
    rows, dxf = entity.lwpoints.values.tolist(), entity.dxf
    sound(*(value for row in rows for value in row))
    if any(row[4] for row in rows) or (dxf.hasattr("extrusion") and not dxf.extrusion.isclose(_UP)):
        points = _flattened(paths.make_path(entity))
    else:
        points = [(row[0], row[1]) for row in rows]
    width = dxf.get("const_width") or (
        rows[0][2] if rows and len({w for row in rows[:-1] for w in row[2:4]}) == 1 else 0
    )
    if len(points) > 1 and width and len(rows) == 2 and entity.closed:
        # A donut.
        (x, y), size = ((rows[0][i] + rows[1][i]) / 2 for i in (0, 1)), math.dist(rows[0][:2], rows[1][:2])
        centre, size = entity.ocs().to_wcs((x, y, 0)), size + width if width >= size / 5 else size
        sketch.figures.append(Figure(name, origin, "round", centre.x, centre.y, size, size))
    elif len(points) > 1 and width and origin.role == "cap" and _is_strip(points, width, entity.closed):
        line = shapely.LineString(points + points[:2] if entity.closed else points)
        band = line.buffer(width / 2, cap_style="flat", join_style="mitre")
        _add_figure([_xy(ring) for ring in shapely.get_rings(band)], False, name, origin, sketch)
    else:
        _add_line(points, entity.closed, name, origin, sketch)


def _is_strip(points: list[XY], width: float, closed: bool) -> bool:
    """A wide polyline is the strip itself; a merely bold one is an outline. Strips are 0.25 to 2 m in m or mm."""
    return (0.25 <= width <= 2 or 250 <= width <= 2000) and shapely.LineString(points).length < 2000 * width * (
        1 + closed
    )


def _xy(ring: shapely.LinearRing) -> list[XY]:
    return [(x, y) for x, y in shapely.get_coordinates(ring).tolist()]


def _add_line(points: list[XY], closed: bool, name: str, origin: Origin, sketch: Sketch) -> None:
    if len(points) < 2:
        return
    sound(*points[0], *points[-1])
    size = max(math.dist(points[0], point) for point in points)
    if len(points) > 2 and (closed or math.dist(points[0], points[-1]) < size / 500):
        _add_figure([points], False, name, origin, sketch)
    elif size:
        sketch.strokes.append(Stroke(name, origin, points))


def _add_figure(rings: list[list[XY]], filled: bool, name: str, origin: Origin, sketch: Sketch) -> None:
    sound(*(value for point in rings[0] for value in point))
    if figure := figure_of(name, origin, rings, filled):
        sketch.figures.append(figure)


def _add_hatch(loops: Iterable[list[XY]], name: str, origin: Origin, sketch: Sketch) -> None:
    """One hatch may fill many piles, or a ring."""
    rings = [shapely.linearrings(loop) for loop in loops if len(loop) > 3]
    if len(rings) > 1:
        area = shapely.build_area(shapely.union_all(rings))
        parts = [
            [_xy(ring) for ring in shapely.get_rings(part)] for part in shapely.get_parts(area) if not part.is_empty
        ]
    else:
        parts = [[_xy(ring)] for ring in rings]
    for place, part in enumerate(parts):
        _add_figure(part, True, f"{name}.{place}" if place else name, origin, sketch)


def _add_text(entity: Entity, origin: Origin, sketch: Sketch) -> None:
    dxf, text = entity.dxf, plain(entity.dxf.text)
    across, up = dxf.halign, dxf.valign
    anchor = dxf.get("align_point", dxf.insert) if (across or up) and across not in (3, 5) else dxf.insert
    shift = (
        0.5 if across in (0, 3, 5) else -0.5 if across == 2 else 0.0,
        0.0 if up == 2 or across == 4 else -0.5 if up == 3 else 0.5,
    )
    if dxf.hasattr("extrusion"):
        anchor = entity.ocs().to_wcs(anchor)
    _add_label(text, anchor, dxf.height, dxf.rotation, shift, origin, sketch)


def _add_mtext(entity: Entity, origin: Origin, sketch: Sketch) -> None:
    row, column = divmod(entity.dxf.attachment_point - 1, 3)
    shift = (0.5 - column / 2, row / 2 - 0.5)
    _add_label(
        _first_line(entity.text),
        entity.dxf.insert,
        entity.dxf.char_height,
        entity.get_rotation(),
        shift,
        origin,
        sketch,
    )


def _first_line(content: str) -> str:
    lines = str(fast_plain_mtext(decoded(content))).strip().splitlines()
    return lines[0].strip() if lines else ""


def _add_label(text: str, anchor: Vec3, height: float, angle: float, shift: XY, origin: Origin, sketch: Sketch) -> None:
    """`shift` leads from the anchor to the middle, in widths and heights of the text."""
    sound(anchor.x, anchor.y, height, angle)
    if text:
        along, up = shift[0] * 0.8 * height * len(text), shift[1] * height
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        sketch.labels.append(
            Label(text, origin, anchor.x + along * cos - up * sin, anchor.y + along * sin + up * cos, height)
        )
