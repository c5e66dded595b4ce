"""A drawing's figures in families of one kind and size, and what their shapes and places say of them."""

import json
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rostverk.core.arrays import Floats, Ints, Mask
from rostverk.core.recognition.names import is_retired
from rostverk.core.recognition.shapes import XY, Figure, Origin, Sketch
from rostverk.core.spatial import Geometries, nearest, points_of


@dataclass(eq=False)
class Family:
    """Figures of one kind and size from one layer or block."""

    origin: Origin
    figures: list[Figure] = field(default_factory=list)

    @property
    def width(self) -> float:
        return self.figures[0].width

    @property
    def kind(self) -> str:
        return self.figures[0].kind

    @property
    def home(self) -> tuple[str, str]:
        return self.origin.layer, "".join(self.origin.blocks[-1:])

    @cached_property
    def centres(self) -> Floats:
        return np.array([(figure.x, figure.y) for figure in self.figures])

    @property
    def key(self) -> str:
        """The `[plan]` key that singles it out."""
        layer, block = next(((name, "") for name in self.origin.layers if is_retired(name)), self.home)
        return f"pile_{'blocks' if block else 'layers'} = {json.dumps([block or layer], ensure_ascii=False)}"


def families_of(figures: list[Figure]) -> list[Family]:
    sized: dict[tuple[object, ...], list[Figure]] = defaultdict(list)
    for figure in figures:
        if figure.is_compact:
            origin = figure.origin
            key = (origin.layer, origin.blocks[-1:], origin.insert_layers[-1:], origin.is_printed, figure.kind)
            sized[key].append(figure)
    families: list[Family] = []
    for members in sized.values():
        size = 0.0
        for figure in sorted(members, key=lambda each: each.width):
            if figure.width > 1.02 * size:
                size = figure.width
                families.append(Family(figure.origin))
            families[-1].figures.append(figure)
    return families


def fits_as_cap(outlines: Geometries, outline: Ints, widths: Floats) -> Mask:
    """Which outlines are about as full of piles as a cap is, given the outline and width of each pile in one."""
    filled, area = np.bincount(outline, widths**2, len(outlines)), shapely.area(outlines)
    typical = np.sqrt(filled / np.maximum(np.bincount(outline, minlength=len(outlines)), 1))
    slim = 2 * area <= 4 * typical * shapely.length(outlines)
    return np.asarray((area > 1.1 * filled) & (area <= np.where(slim, 250, 120) * filled))


class Survey:
    """The evidence on each family that does not depend on the drawing's unit."""

    def __init__(self, sketch: Sketch) -> None:
        self.sketch = sketch
        self.families = families_of(sketch.figures)
        self._hosts: dict[Family, Ints] = {}
        self._outlines: dict[Figure, BaseGeometry] = {}
        self.shapes = [figure for figure in sketch.figures if figure.kind != "cross" and not figure.origin.hidden]
        spans = [(f.x, f.y, f.width, f.breadth) for f in self.shapes]
        self._spans = np.array(spans).reshape(-1, 4)

    def outline(self, figure: Figure) -> BaseGeometry:
        if figure not in self._outlines:
            self._outlines[figure] = figure.polygon()
        return self._outlines[figure]

    def hosts(self, family: Family) -> Ints:
        """For each figure, the place in `shapes` of the largest cap-like outline around it, or −1."""
        if family not in self._hosts:
            self._hosts[family] = self._find_hosts(family)
        return self._hosts[family]

    def _find_hosts(self, family: Family) -> Ints:
        centres, spans, hosts = family.centres, self._spans, np.full(len(family.figures), -1)
        low, high = centres.min(axis=0) - 1.5 * spans[:, 2:3], centres.max(axis=0) + 1.5 * spans[:, 2:3]
        near = ((spans[:, :2] >= low) & (spans[:, :2] <= high)).all(axis=1)
        wide = np.flatnonzero(near & (spans[:, 3] > 1.05 * family.width))
        if not len(wide):
            return hosts
        outlines = np.array([self.outline(self.shapes[index]) for index in wide.tolist()], dtype=object)
        outline, pile = shapely.STRtree(points_of(centres)).query(outlines, predicate="contains")
        fitting = fits_as_cap(outlines, outline, np.full(len(pile), family.width))[outline]
        order = np.argsort(shapely.area(outlines)[outline[fitting]], kind="stable")
        hosts[pile[fitting][order]] = wide[outline[fitting][order]]
        return hosts

    @cached_property
    def _short_labels(self) -> list[XY]:
        return [(label.x, label.y) for label in self.sketch.labels if len(label.text) <= 4 and not label.leader]

    def is_lettered(self, family: Family) -> bool:
        """Most of its figures have a short text inside."""
        if family.kind != "round":
            return False
        inside = sum(any(len(text) <= 4 for text in (f.attributes or {}).values()) for f in family.figures)
        if self._short_labels:
            inside += int((nearest(self._short_labels, family.centres)[0] < 0.45 * family.width).sum())
        return inside > 0.7 * len(family.figures)
