"""A plan as a new drawing, in millimetres."""

import ezdxf
import shapely
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment
from ezdxf.layouts import BlockLayout

from rostverk.core.plan import Pile, Plan
from rostverk.core.section import Section
from rostverk.core.spatial import points_of
from rostverk.dxf_plugin.document import Document, new_document
from rostverk.dxf_plugin.splice import as_text

UNIT = 0.001
_STYLE = "PLAN"
_UNIT_CODES = {0.0254: 1, 0.3048: 2, 0.001: 4, 0.01: 5, 1.0: 6, 0.1: 14}


def blank(unit: float) -> Drawing:
    return ezdxf.new("R2010", units=_UNIT_CODES.get(round(unit, 6), 0))


def drawing_of(plan: Plan, numbered: bool = True) -> Document:
    """Marks and levels are attributes, so that they come back whole. Without `numbered`, they are all invisible."""
    drawing = blank(UNIT)
    drawing.styles.add(_STYLE, font="arial.ttf")
    for name, colour in (("PILES", 7), ("CAPS", 8), ("COLUMNS", 8)):
        drawing.layers.add(name, color=colour)
    space = drawing.modelspace()
    height = 0.5 * min((pile.width or 0.3 for pile in plan.piles), default=0.3) / UNIT
    blocks: dict[tuple[Section | None, float | None], str] = {}
    for pile in plan.piles:
        if (key := (pile.section, pile.width)) not in blocks:
            blocks[key] = f"PILE_{len(blocks) + 1}"
            _draw_section(drawing.blocks.new(blocks[key]), pile)
        x, y, reach = pile.x / UNIT, pile.y / UNIT, 0.6 * (pile.width or 0.3) / UNIT
        insert = space.add_blockref(blocks[key], (x, y), {"layer": "PILES", "rotation": pile.angle})
        for tag, text in _attributes(pile).items():
            look = {"layer": "PILES", "style": _STYLE, "height": height, "flags": int(tag != "MARK" or not numbered)}
            insert.add_attrib(tag, as_text(text), (x + reach, y + reach), look)
        if pile.rake > 0.005:
            dx, dy = (3 * reach * lean / pile.rake for lean in pile.lean)
            space.add_line((x, y), (x + dx, y + dy), {"layer": "PILES"})
    for number, cap in enumerate(plan.caps, 1):
        left, bottom, right, top = (bound / UNIT for bound in cap.outline.bounds)
        block = drawing.blocks.new(f"CAP_{number}")
        rings = [
            (shapely.get_coordinates(ring)[:-1] / UNIT - (left, bottom)).tolist()
            for ring in shapely.get_rings(cap.outline)
        ]
        for ring in rings:
            block.add_lwpolyline(ring, close=True)
        if len(rings) > 1:
            # Only a hatch says beyond doubt that an inner outline is an opening.
            hatch = block.add_hatch(color=254)
            hatch.transparency = 0.7
            for place, ring in enumerate(rings):
                hatch.paths.add_polyline_path(ring, flags=16 if place else 1)
        insert = space.add_blockref(block.name, (left, bottom), {"layer": "CAPS"})
        look = {"layer": "CAPS", "style": _STYLE, "height": 1.4 * height, "flags": int(not numbered)}
        insert.add_attrib("MARK", as_text(cap.mark), dxfattribs=look).set_placement(
            ((left + right) / 2, top + height), align=TextEntityAlignment.BOTTOM_CENTER
        )
        for column in cap.columns:
            space.add_lwpolyline(
                (shapely.get_coordinates(column)[:-1] / UNIT).tolist(), close=True, dxfattribs={"layer": "COLUMNS"}
            )
    if plan.piles:
        left, bottom, right, top = (
            shapely.total_bounds([*points_of([(p.x, p.y) for p in plan.piles]), *(c.outline for c in plan.caps)]) / UNIT
        )
        drawing.set_modelspace_vport(
            1.3 * max(right - left, top - bottom, 1000), ((left + right) / 2, (bottom + top) / 2)
        )
    return new_document(drawing)


def _attributes(pile: Pile) -> dict[str, str]:
    levels = {"HEAD_LEVEL": pile.head_level, "TIP_LEVEL": pile.tip_level}
    if pile.rake:
        levels |= {"LEAN_X": pile.lean[0], "LEAN_Y": pile.lean[1]}
    return {"MARK": pile.mark} | {
        tag: f"{value:.6f}".rstrip("0").rstrip(".") for tag, value in levels.items() if value is not None
    }


def _draw_section(block: BlockLayout, pile: Pile) -> None:
    section, half = pile.section, (pile.width or 0.3) / 2 / UNIT
    block.add_attdef("MARK", (1.2 * half, 1.2 * half), dxfattribs={"style": _STYLE, "height": half})
    if section is None:
        block.add_line((-half, 0), (half, 0))
        block.add_line((0, -half), (0, half))
    elif section.is_round:
        block.add_circle((0, 0), half)
    else:
        other = section.short_side / 2 / UNIT
        block.add_lwpolyline([(-half, -other), (half, -other), (half, other), (-half, other)], close=True)
    if section and section.cavity:
        block.add_circle((0, 0), section.cavity / 2 / UNIT)
