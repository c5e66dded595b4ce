"""Adding our layers to a drawing's own bytes, which keeps everything in it, with its version, encoding and form."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import repeat

from rostverk.core.errors import RostverkError
from rostverk.core.output import Content, pieces_of
from rostverk.dxf_plugin.blocks import OUR_LAYERS
from rostverk.dxf_plugin.document import Document, is_handle
from rostverk.dxf_plugin.scene import BY_LAYER, LAYERS, WIDTH_FACTOR, Caption, Line, Ring, Scene
from rostverk.dxf_plugin.tags import Dialect, Form, Record, Tag, Values

APPLICATION = "ROSTVERK"
"""Our entities carry it as extended data, so that a second run removes them and nothing that a user drew."""
_FORMAT = 1
_TABLE_CLASSES = {
    "LAYER": "AcDbLayerTableRecord",
    "STYLE": "AcDbTextStyleTableRecord",
    "APPID": "AcDbRegAppTableRecord",
}
# Each kind's subclass and own tags; None stands for the shape's values, in order.
_ENTITIES: dict[str, tuple[str, Form]] = {
    "TEXT": ("AcDbText", [(10, None), (20, None), (40, None), (1, None), (41, WIDTH_FACTOR), (7, APPLICATION)]),
    "LINE": ("AcDbLine", [(10, None), (20, None), (11, None), (21, None)]),
    "CIRCLE": ("AcDbCircle", [(10, None), (20, None), (40, None)]),
    "LWPOLYLINE": ("AcDbPolyline", [(90, 2), (70, 1), (43, None), *[(10, None), (20, None), (42, 1.0)] * 2]),
}


def as_text(text: str) -> str:
    """A TEXT value that shows these very characters, with none taken for a control code or field."""
    if text.isalnum() or not re.search(r"[\x00-\x1f\\^]|%[%<]", text):
        return text[:250]
    text = re.sub(r"[\x00-\x1f]", " ", text[:80]).replace("^", "^ ")
    text = re.sub(r"%(?=[%<])|(?<=%)%", "%%%", text)
    return re.sub(r"\\(?=[UuMm]\+)", r"\\U+005C", text)


def splice(document: Document, scene: Scene, unit: float) -> Iterator[bytes]:
    """The new file, in pieces. `unit` is the drawing's, in metres."""
    dialect = Dialect(document.data, document.encoding)
    original = dialect.split(document.data)
    parts = _Splicer(document, dialect, scene, unit).parts(original)
    _verify(dialect, original, parts)
    for part in parts:
        yield from pieces_of(part)


def _is_ours(record: Record, dialect: Dialect) -> bool:
    marker = APPLICATION.encode()
    if OUR_LAYERS.encode() not in record.data or record.kind not in (b"TEXT", b"LINE", b"CIRCLE", b"LWPOLYLINE"):
        return False
    if dialect.binary:
        return dialect.encode([(1001, APPLICATION)]) in record.data
    return b"1001\n" + marker + b"\n" in record.data or b"1001\r\n" + marker + b"\r\n" in record.data


def _verify(dialect: Dialect, before: list[Record], after: list[Content]) -> None:
    """Every record of the input but the header and our own must be in the output, byte for byte and in order."""
    remaining = iter(after)
    for record in before:
        if b"$HANDSEED" not in record.data and not _is_ours(record, dialect) and record.data not in remaining:
            raise RostverkError(
                f"a {record.kind.decode('ascii', 'replace')} of the drawing would be lost; write "
                "an overlay instead, with --overlay"
            )


class _Splicer:
    def __init__(self, document: Document, dialect: Dialect, scene: Scene, unit: float) -> None:
        self.dialect, self.scene, self.unit = dialect, scene, unit
        self.modern, self.handle = document.version > "AC1009", document.last_handle
        self.has_handles = self.modern or b"$HANDSEED" in document.data
        # ezdxf makes up a model space for a file that has none, and its handle is then not the file's.
        self.owner: list[Tag] = (
            [(330, document.model_space)] if self.modern and b"BLOCK_RECORD" in document.data else []
        )

    def parts(self, records: list[Record]) -> list[Content]:
        dialect = self.dialect
        self.handle = max(self.handle, *(self._seed(record) for record in records[:3]))
        parts: list[Content] = []
        section = table = b""
        missing, entries, table_handle = dict(self._entries()), set[bytes](), b"0"
        template: list[Tag] = []
        drawn = False
        for record in records:
            if record.kind == b"SECTION":
                section = dialect.value(record, 2) or b""
                if missing and section in (b"BLOCKS", b"ENTITIES"):
                    parts.append(dialect.encode([(0, "SECTION"), (2, "TABLES"), *self._tables(missing), (0, "ENDSEC")]))
            elif record.kind == b"EOF" and not drawn:
                start, end = dialect.encode([(0, "SECTION"), (2, "ENTITIES")]), dialect.encode([(0, "ENDSEC")])
                parts += [start, *self._entities(), end]
            elif section == b"ENTITIES":
                if record.kind == b"ENDSEC":
                    parts += self._entities()
                    section, drawn = b"", True
                elif _is_ours(record, dialect):
                    continue
            elif section == b"TABLES":
                if record.kind == b"TABLE":
                    table, entries, table_handle = (
                        dialect.value(record, 2) or b"",
                        set(),
                        dialect.value(record, 5) or b"0",
                    )
                elif record.kind == b"ENDTAB" and (new := missing.pop(table.decode("ascii", "replace"), None)):
                    fresh = {name: tags for name, tags in new.items() if name.encode() not in entries}
                    parts.append(dialect.encode(self._records(table.decode(), fresh, table_handle.decode(), template)))
                elif record.kind == b"ENDSEC":
                    parts.append(dialect.encode(self._tables(missing)))
                elif record.kind.decode("ascii", "replace") in missing:
                    entries.add((dialect.value(record, 2) or b"").upper())
                    # AutoCAD refuses a layer with no plot style.
                    if record.kind == b"LAYER" and not template and (style := dialect.value(record, 390)):
                        template = [(390, style.decode())]
            parts.append(record.data)
        return [self._with_new_seed(part) for part in parts[:3]] + parts[3:]

    def _seed_field(self, data: bytes) -> tuple[int, int, bytes] | None:
        if b"$HANDSEED" not in data:
            return None
        fields = self.dialect.fields(data)
        next(field for field in fields if field.value == b"$HANDSEED")
        field = next(fields)
        return field.start, field.end, field.value

    def _seed(self, record: Record) -> int:
        field = self._seed_field(record.data)
        return int(field[2], 16) if field and is_handle(field[2].decode("ascii", "replace")) else 0

    def _with_new_seed(self, part: Content) -> Content:
        if not isinstance(part, bytes) or not (field := self._seed_field(part)):
            return part
        return part[: field[0]] + self.dialect.encode([(5, f"{self.handle + 1:X}")]) + part[field[1] :]

    def _new_handle(self) -> list[Tag]:
        self.handle += 1
        return [(5, f"{self.handle:X}")] if self.has_handles else []

    def _entries(self) -> Iterator[tuple[str, dict[str, list[Tag]]]]:
        used = {shape.layer for shape in self.scene.shapes}
        yield (
            "LAYER",
            {OUR_LAYERS + name: [(62, colour), (6, "CONTINUOUS")] for name, colour in LAYERS.items() if name in used},
        )
        # A TrueType font, since the default shape font has no Cyrillic.
        yield (
            "STYLE",
            {APPLICATION: [(40, 0.0), (41, WIDTH_FACTOR), (50, 0.0), (71, 0), (42, 1.0), (3, "arial.ttf"), (4, "")]},
        )
        yield "APPID", {APPLICATION: []}

    def _tables(self, missing: dict[str, dict[str, list[Tag]]]) -> Iterator[Tag]:
        while missing:
            table, entries = missing.popitem()
            head: list[Tag] = [*self._new_handle(), (330, "0"), (100, "AcDbSymbolTable")] if self.modern else []
            yield from ((0, "TABLE"), (2, table), *head, (70, len(entries)))
            yield from self._records(table, entries, f"{self.handle:X}", [])
            yield 0, "ENDTAB"

    def _records(self, table: str, entries: dict[str, list[Tag]], owner: str, layer_tags: list[Tag]) -> Iterator[Tag]:
        for name, tags in entries.items():
            classes: list[Tag] = [(330, owner), (100, "AcDbSymbolTableRecord"), (100, _TABLE_CLASSES[table])]
            yield from ((0, table), *self._new_handle(), *(classes if self.modern else ()), (2, name), (70, 0), *tags)
            yield from layer_tags if table == "LAYER" else ()

    def _entities(self) -> Iterator[Content]:
        """Their handles are taken at once, since the header states the last; their text is made as it is written."""
        groups: dict[tuple[str, str, int], list[Caption | Ring | Line]] = defaultdict(list)
        for shape in self.scene.shapes:
            groups[self._kind(shape), shape.layer, shape.colour].append(shape)
        for (kind, layer, colour), shapes in groups.items():
            subclass, own = _ENTITIES[kind]
            form: Form = [(0, kind), *[(5, None)] * self.has_handles]
            form += [*self.owner, (100, "AcDbEntity")] * self.modern
            form += [(8, OUR_LAYERS + layer), *[(62, colour)] * (colour != BY_LAYER)]
            form += [*[(100, subclass)] * self.modern, *own, *[(100, subclass)] * (self.modern and kind == "TEXT")]
            form += [(1001, APPLICATION), (1070, _FORMAT)]
            rows: Iterator[Values] = map(self._values, shapes, repeat(kind))
            if self.has_handles:
                rows = ((f"{handle:X}", *row) for handle, row in enumerate(rows, self.handle + 1))
            self.handle += len(shapes)
            yield self.dialect.encode_alike(form, rows)

    def _kind(self, shape: Caption | Ring | Line) -> str:
        if isinstance(shape, Ring):
            return "LWPOLYLINE" if shape.thickness and self.modern else "CIRCLE"
        return "TEXT" if isinstance(shape, Caption) else "LINE"

    def _values(self, shape: Caption | Ring | Line, kind: str) -> Values:
        unit = self.unit
        x, y = round(shape.x / unit, 5), round(shape.y / unit, 5)
        if isinstance(shape, Caption):
            return x, y, round(shape.height / unit, 5), as_text(shape.text)
        if isinstance(shape, Line):
            return x, y, round(shape.x2 / unit, 5), round(shape.y2 / unit, 5)
        radius = round(shape.radius / unit, 5)
        if kind == "CIRCLE":
            return x, y, radius
        return round(shape.thickness / unit, 5), round(x - radius, 5), y, round(x + radius, 5), y
