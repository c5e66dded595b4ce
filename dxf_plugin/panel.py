"""The legend, tables and notes, stacked in columns beside the plan."""

import textwrap
from collections.abc import Sequence

from rostverk.core.schedules import TextTable
from rostverk.dxf_plugin.scene import BY_LAYER, Caption, Line, Ring, Scene, text_width

_WRAP = 44
_PARAGRAPH = 90


class Panel:
    def __init__(self, scene: Scene, left: float, top: float, depth: float, height: float) -> None:
        """`depth` is how far down a column may run, and `height` is the text's."""
        self.scene, self.height, self.top, self.floor = scene, height, top, top - depth
        self.x, self.y, self.right = left, top, left

    def heading(self, layer: str, text: str, colour: int = BY_LAYER, keep: int = 4) -> None:
        self._room(keep * 2 * self.height)
        self.y -= 3 * self.height if self.y < self.top else 1.3 * self.height
        self._write(layer, colour, self.x, 1.3 * self.height, text)
        self.y -= 0.6 * self.height

    def paragraph(self, layer: str, text: str, colour: int = BY_LAYER, ring: int | None = None) -> None:
        height = self.height
        for place, line in enumerate(textwrap.wrap(text, _PARAGRAPH, subsequent_indent="    ")):
            self._room(1.7 * height)
            self.y -= 1.7 * height
            if ring is not None and not place:
                self.scene.shapes.append(
                    Ring(layer, ring, self.x + 0.6 * height, self.y + 0.5 * height, 0.5 * height, 0.25 * height)
                )
            self._write(layer, colour, self.x + (0 if ring is None else 2 * height), height, line)

    def table(self, layer: str, table: TextTable, colours: Sequence[int] = ()) -> None:
        height = self.height
        header = [textwrap.wrap(cell, 12, break_long_words=False) or [""] for cell in table.header]
        rows = [[textwrap.wrap(cell, _WRAP) or [""] for cell in row] for row in table.rows]
        widths = [
            height * (1.2 + max(text_width(line) for row in (header, *rows) for line in row[c]))
            for c in range(len(header))
        ]
        self.heading(layer, table.title)
        self._row(layer, header, widths, BY_LAYER, first=True)
        for place, row in enumerate(rows):
            if self._room(height * (0.5 + 1.5 * max(map(len, row)))):
                self._row(layer, header, widths, BY_LAYER, first=True)
            self._row(layer, row, widths, colours[place] if colours else BY_LAYER)

    def _row(self, layer: str, cells: list[list[str]], widths: list[float], colour: int, first: bool = False) -> None:
        height, shapes = self.height, self.scene.shapes
        x, top, right = self.x, self.y, self.x + sum(widths)
        self.y -= height * (0.5 + 1.5 * max(map(len, cells)))
        for lines, width in zip(cells, widths, strict=True):
            shapes.append(Line(layer, BY_LAYER, x, top, x, self.y))
            shapes += [
                Caption(layer, colour, x + 0.6 * height, top - 1.5 * height * (n + 1), height, t)
                for n, t in enumerate(lines)
                if t
            ]
            x += width
        shapes.append(Line(layer, BY_LAYER, right, top, right, self.y))
        shapes += [Line(layer, BY_LAYER, self.x, y, right, y) for y in ((top, self.y) if first else (self.y,))]
        self._grow(right)

    def _write(self, layer: str, colour: int, x: float, height: float, text: str) -> None:
        self.scene.shapes.append(Caption(layer, colour, x, self.y, height, text))
        self._grow(x + height * text_width(text))

    def _room(self, needed: float) -> bool:
        """Start a new column if this much does not fit, and say whether one was started."""
        full = self.y - needed < self.floor and self.y < self.top
        if full:
            self.x, self.y = self.right + 3 * self.height, self.top
        return full

    def _grow(self, right: float) -> None:
        self.right = max(self.right, right)
        left, bottom, old_right, top = self.scene.bounds
        self.scene.bounds = (left, min(bottom, self.y), max(old_right, self.right), max(top, self.top))
