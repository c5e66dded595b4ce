"""Flattening model space through its block references. Each block is read once, however often it is used."""

import math
from collections.abc import Collection, Iterable, Mapping
from functools import cache
from pathlib import Path

from ezdxf.document import Drawing

from rostverk.core.errors import RostverkError
from rostverk.core.findings import Finding
from rostverk.core.limits import EXPANDED_ENTITIES, NESTING
from rostverk.core.recognition.assembly import as_symbol, figures_from_strokes, merged
from rostverk.core.recognition.names import role_of
from rostverk.core.recognition.shapes import XY, Figure, Label, Origin, Sketch, Stroke, Tagged, figure_of
from rostverk.core.text import Text
from rostverk.dxf_plugin.entities import BadCoordinate, Entity, add_shapes, decoded, plain, sound

OUR_LAYERS = "ROSTVERK-"

Affine = tuple[float, float, float, float, float, float]
"""The images of the x and y axes, then of the origin."""


class Flattener:
    def __init__(self, drawing: Drawing, path: Path) -> None:
        self.drawing, self.path = drawing, path
        self.findings: list[Finding] = []
        layers = {decoded(layer.dxf.name).casefold(): layer for layer in drawing.layers}
        self._hidden = {name for name, layer in layers.items() if layer.is_off() or layer.is_frozen()}
        self._unplotted = {name for name, layer in layers.items() if not layer.dxf.plot}
        self._sizes: dict[str, tuple[int, int]] = {}
        self._origin = cache(self._new_origin)
        self._nested = cache(self._nested_origin)
        self._block = cache(self._read_block)

    def model_space(self) -> Sketch:
        entities = list(self.drawing.modelspace())
        if self._size(entities, ())[0] > EXPANDED_ENTITIES:
            raise RostverkError(
                f"{self.path}: its blocks expand to more than {EXPANDED_ENTITIES:,} "
                "entities; save the foundation on its own"
            )
        return self._read(entities)

    def _size(self, entities: Iterable[Entity], within: tuple[str, ...]) -> tuple[int, int]:
        """Entities when expanded, and depth of nesting; found without expanding anything."""
        total = depth = 0
        for entity in entities:
            total += 1
            if entity.DXFTYPE == "INSERT":
                name = entity.dxf.name
                if name not in self._sizes:
                    if name.casefold() in within:
                        raise RostverkError(f"{self.path}: block '{name}' contains itself; run AUDIT on the drawing")
                    if len(within) <= NESTING:
                        self._sizes[name] = self._size(self.drawing.blocks.get(name) or (), (*within, name.casefold()))
                size, levels = self._sizes.get(name, (0, NESTING))
                if levels >= NESTING:
                    raise RostverkError(
                        f"{self.path}: blocks are nested more than {NESTING} deep; explode some of them"
                    )
                total, depth = total + max(size, 1) * _copies(entity), max(depth, levels + 1)
        return total, depth

    def _new_origin(self, layer: str) -> Origin | None:
        name = decoded(layer)
        if name.upper().startswith(OUR_LAYERS):
            return None
        return Origin(name, hidden=name.casefold() in self._hidden, plotted=name.casefold() not in self._unplotted)

    def _nested_origin(self, inner: Origin, outer: Origin, block: str) -> Origin:
        """What is on layer 0 in a block takes the layer of the reference."""
        layer, *inserts = (outer.layer if name == "0" else name for name in inner.layers)
        hidden = outer.hidden or (inner.hidden and inner.layer != "0")
        plotted = outer.plotted and (inner.plotted or inner.layer == "0")
        return Origin(layer, (block, *inner.blocks), (outer.layer, *inserts), hidden, plotted)

    def _read(self, entities: Collection[Entity]) -> Sketch:
        sketch = Sketch()
        led = {entity.dxf.annotation_handle for entity in entities if entity.DXFTYPE == "LEADER"}
        for entity in entities:
            # The stored attributes, read directly: ezdxf's look-up of defaults is the slowest part of a large plan.
            stored = entity.dxf.__dict__
            origin, handle = self._origin(stored.get("layer", "0")), stored["handle"]
            if origin is None or stored.get("invisible"):
                continue
            try:
                if entity.DXFTYPE == "INSERT":
                    self._insert(entity, handle, origin, sketch)
                elif handle in led:
                    add_shapes(entity, handle, origin, note := Sketch())
                    sketch.labels += [label._replace(led=True) for label in note.labels]
                else:
                    add_shapes(entity, handle, origin, sketch)
            except (BadCoordinate, ArithmeticError, ValueError, IndexError, TypeError):
                raise RostverkError(
                    f"{self.path}: {entity.dxftype()} {handle} on layer '{origin.layer}' has a coordinate that is "
                    "not a sound number; delete or redraw it"
                ) from None
        return sketch

    def _read_block(self, name: str) -> tuple[Sketch, str, XY]:
        """Its shapes, the name that users know it by, and its base point."""
        block = self.drawing.blocks.get(name)
        if block is None or block.block is None or (block.block.is_xref and not len(block)):
            message = Text(
                f"Block {name} is missing or is an external reference, and is not read; bind it if it holds piles",
                f"Блок {name} отсутствует или является внешней ссылкой и не прочитан; внедрите его, если в нём сваи",
            )
            self.findings.append(Finding("unread-block", "warning", message))
            return Sketch(), name, (0.0, 0.0)
        record = block.block_record
        if record.has_xdata("AcDbBlockRepBTag"):
            # A dynamic block's anonymous copy points to the named original.
            handles = [tag.value for tag in record.get_xdata("AcDbBlockRepBTag") if tag.code == 1005]
            original = self.drawing.entitydb.get(handles[0]) if handles else None
            name = original.dxf.name if original is not None and original.dxf.hasattr("name") else name
        sketch, name = self._read(list(block)), decoded(name)
        if len(sketch.strokes) + len(sketch.figures) <= 200:
            figures = merged(sketch.figures + figures_from_strokes(sketch.strokes))
            if symbol := as_symbol(figures, sketch.strokes, role_of(name) == "pile"):
                sketch.figures, sketch.strokes = [symbol], []
        return sketch, name, (block.block.dxf.base_point.x, block.block.dxf.base_point.y)

    def _insert(self, entity: Entity, handle: str, outer: Origin, sketch: Sketch) -> None:
        block, name, base = self._block(entity.dxf.name)
        if entity.extension_dict is not None and "ACAD_FILTER" in entity.get_extension_dict():
            message = Text(
                f"Block {name} is clipped, and is read whole; `window` under [plan] leaves the rest out",
                f"Блок {name} подрезан, но прочитан целиком; лишнее исключит `window` в [plan]",
            )
            self.findings.append(Finding("clipped-block", "warning", message, key="plan.window"))
        attributes = {decoded(a.dxf.tag): _value(a) for a in entity.attribs} if entity.attribs else None
        copies = [entity] if _copies(entity) == 1 else entity.multi_insert()
        for place, copy in enumerate(copies):
            move = _affine(copy, base)
            sound(*move)
            prefix = f"{handle}.{place}/" if place else f"{handle}/"
            for figure in block.figures:
                if moved := _moved(figure, move, prefix + figure.id, self._nested(figure.origin, outer, name)):
                    moved.attributes = dict(figure.attributes) if figure.attributes else attributes
                    sketch.figures.append(moved)
            for stroke in block.strokes:
                points = [_apply(move, point) for point in stroke.points]
                sketch.strokes.append(Stroke(prefix + stroke.id, self._nested(stroke.origin, outer, name), points))
            for label in block.labels:
                where, height = _apply(move, (label.x, label.y)), label.height * math.hypot(move[2], move[3])
                origin = self._nested(label.origin, outer, name)
                sketch.labels.append(Label(label.text, origin, *where, height, label.leader, label.led))
            for inner in block.tagged:
                where = _apply(move, (inner.x, inner.y))
                sketch.tagged.append(
                    Tagged(prefix + inner.id, self._nested(inner.origin, outer, name), *where, inner.attributes)
                )
            if attributes:
                # A symbol stands where its shape is, whatever corner its base point is at.
                spot = (block.figures[0].x, block.figures[0].y) if len(block.figures) == 1 else base
                sketch.tagged.append(
                    Tagged(prefix, self._nested(Origin("0"), outer, name), *_apply(move, spot), attributes)
                )
        if attributes and not block.figures:
            for attribute in entity.attribs:
                add_shapes(attribute, handle, outer, sketch)


def _value(attribute: Entity) -> str:
    return (
        decoded(attribute.plain_mtext()).strip() if attribute.has_embedded_mtext_entity else plain(attribute.dxf.text)
    )


def _copies(insert: Entity) -> int:
    stored: Mapping[str, object] = insert.dxf.__dict__
    return int(insert.mcount) if "row_count" in stored or "column_count" in stored else 1


def _affine(insert: Entity, base: XY) -> Affine:
    stored = insert.dxf.__dict__
    if "extrusion" in stored:
        matrix = insert.matrix44()
        return matrix[0, 0], matrix[0, 1], matrix[1, 0], matrix[1, 1], matrix[3, 0], matrix[3, 1]
    angle, at = math.radians(stored.get("rotation", 0.0)), insert.dxf.insert
    cos, sin, x_scale, y_scale = math.cos(angle), math.sin(angle), stored.get("xscale", 1.0), stored.get("yscale", 1.0)
    a, b, c, d = cos * x_scale, sin * x_scale, -sin * y_scale, cos * y_scale
    return a, b, c, d, at.x - a * base[0] - c * base[1], at.y - b * base[0] - d * base[1]


def _apply(move: Affine, point: XY) -> XY:
    x, y = point
    return move[0] * x + move[2] * y + move[4], move[1] * x + move[3] * y + move[5]


def _moved(figure: Figure, move: Affine, name: str, origin: Origin) -> Figure | None:
    a, b, c, d = move[:4]
    scale = math.hypot(a, b)
    rings = [[_apply(move, point) for point in ring] for ring in figure.rings]
    if scale and abs(math.hypot(c, d) - scale) < 1e-6 * scale and abs(a * c + b * d) < 1e-6 * scale**2:
        cos, sin = math.cos(math.radians(figure.angle)), math.sin(math.radians(figure.angle))
        angle = round(math.degrees(math.atan2(b * cos + d * sin, a * cos + c * sin)), 6) % (
            90 if figure.kind == "square" else 180
        )
        sizes = (figure.width * scale, figure.breadth * scale, angle)
        return Figure(
            name,
            origin,
            figure.kind,
            *_apply(move, (figure.x, figure.y)),
            *sizes,
            rings,
            figure.filled,
            figure.bore * scale,
        )
    turns = [math.tau * step / 48 for step in range(48)]
    circle = [(figure.x + figure.width / 2 * math.cos(t), figure.y + figure.width / 2 * math.sin(t)) for t in turns]
    return figure_of(name, origin, rings or [[_apply(move, point) for point in circle]], figure.filled)
