"""Which elements of a model are piles, and which carry them together as caps."""

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon, STRtree

from rostverk.core.arrays import Floats, Ints
from rostverk.core.graphs import components, groups_of
from rostverk.core.project.plan_keys import PlanKeys
from rostverk.core.recognition.caps import fused
from rostverk.core.recognition.solids import Bar
from rostverk.core.spatial import Geometries, nearest, points_of
from rostverk.core.text import Text, matches
from rostverk.ifc_plugin.elements import Element, Slab

_GAP = 0.01
"""Bodies nearer than this, m, touch."""
_THICKEST = 5.0
_HEAD_GAP = 0.15
"""A head this far below a cap still carries it: blinding is often left out of a model."""

BY_CLASS = Text("upright bodies of a pile's class", "вертикальные тела класса свай")
_BY_KEY = Text("named in [plan]", "указаны в [plan]")
_BY_SHAPE = Text(
    "slender upright bodies that stand on nothing, under a cap", "стройные тела под ростверком без опоры внизу"
)
BY_NAME = Text(
    "slender upright bodies named as piles, standing on nothing", "стройные тела с названием свай без опоры внизу"
)
_NOT_KEYED = Text("left out by [plan]", "исключены в [plan]")
_SQUAT = Text("not slender and upright", "не стройное вертикальное тело")
_INFILL = Text("of no pile's section and wedged between piles, as infill is", "заполнение между сваями")
_STANDING = Text("they stand on something or above the ground, as columns do", "стоят на опоре или выше земли: колонны")


class FoundPile(NamedTuple):
    element: Element
    bar: Bar


@dataclass(frozen=True)
class FoundCap:
    outline: Polygon
    bottom: float
    thickness: float
    elements: list[Element]


class Recogniser:
    def __init__(self, elements: list[Element], keys: PlanKeys) -> None:
        self.keys = keys
        self.verdicts: dict[Element, tuple[bool, Text]] = {}
        self.elements = []
        for element in elements:
            if keys.ignore_names and _named(element, keys.ignore_names):
                self.verdicts[element] = (False, _NOT_KEYED)
            else:
                self.elements.append(element)

    def piles(self) -> list[FoundPile]:
        found: list[FoundPile] = []
        declared = any(element.kind == "IfcPile" for element in self.elements)
        taken = (True, _BY_KEY if self.keys.pile_names else BY_CLASS)
        for element in self.elements:
            is_pile = element.kind in ("IfcPile", "IfcCaissonFoundation")
            if self.keys.pile_names and not _named(element, self.keys.pile_names):
                self.verdicts |= {element: (False, _NOT_KEYED)} if is_pile else {}
            elif is_pile or self.keys.pile_names:
                bars = element.bars(3.0 if element.role == "cap" else 1.0)
                self.verdicts[element] = taken if bars else (False, _SQUAT)
                found += [FoundPile(element, bar) for bar in _whole(bars)]
                element.release()
        found = found if self.keys.pile_names else self._without_infill(found) + self._by_shape(declared)
        if self.keys.pile_widths:
            found = [p for p in found if any(abs(p.bar.width / width - 1) <= 0.02 for width in self.keys.pile_widths)]
        if self.keys.window:
            (left, bottom), (right, top) = np.sort(np.array(self.keys.window), axis=0).tolist()
            found = [p for p in found if left <= p.bar.top[0] <= right and bottom <= p.bar.top[1] <= top]
        return found

    def _without_infill(self, piles: list[FoundPile]) -> list[FoundPile]:
        regular = [pile.bar for pile in piles if pile.bar.section]
        if len(regular) < 2 or len(regular) == len(piles):
            return piles
        near, kept = nearest([bar.top[:2] for bar in regular], [pile.bar.top[:2] for pile in piles], 2)[1], []
        for pile, places in zip(piles, near.tolist(), strict=True):
            top, width = pile.bar.top[:2], pile.bar.width
            beside = [] if pile.bar.section else [regular[index] for index in places]
            # A secant pile that its neighbours cut into is still as wide as they are.
            wedged = [
                math.dist(top, bar.top[:2]) < (bar.width + width) / 2 + _GAP and abs(width / bar.width - 1) > 0.1
                for bar in beside
            ]
            if wedged == [True, True]:
                self.verdicts[pile.element] = (False, _INFILL)
            else:
                kept.append(pile)
        return kept

    def _by_shape(self, declared: bool) -> list[FoundPile]:
        """Among elements of other classes. In a model that uses IfcPile, only those named as piles are looked at."""
        others = [e for e in self.elements if e not in self.verdicts and (e.role == "pile" or not declared)]
        floors = [
            min(e.levels)
            for e in self.elements
            if others
            and e.kind in ("IfcFooting", "IfcSlab", "IfcBeam")
            and e.levels
            and e.role != "pile"
            and max(e.levels) - min(e.levels) < 2.5
        ]
        # Nothing far above the lowest floor can be a pile, and so is not tessellated.
        ceiling = min(floors, default=math.inf) + 2 * _THICKEST
        candidates = [
            FoundPile(element, bar)
            for element in others
            if element.role == "pile" or min(element.levels, default=-math.inf) < ceiling
            for bar in _whole(element.bars(2.0 if element.role == "pile" else 4.0))
            if 0.05 <= bar.width <= 3.2 and bar.length >= 1.5
        ]
        if not candidates:
            return []
        heads, tips = (np.array([getattr(pile.bar, end) for pile in candidates]) for end in ("top", "bottom"))
        widths = np.array([pile.bar.width for pile in candidates])
        owners, slabs = self._slabs_near(np.concatenate([heads[:, 2], tips[:, 2]]), set())
        outlines = np.array([slab.outline for slab in slabs], dtype=object)
        above, below = _carried(slabs, outlines, heads, widths), np.zeros(len(candidates), dtype=bool)
        slab, pile = STRtree(points_of(tips[:, :2])).query(outlines, predicate="dwithin", distance=0.5)
        below[pile[np.array([slabs[index].bottom for index in slab]) < tips[pile, 2] + 0.5]] = True
        # A column of an upper storey may stand on another column.
        gaps, near = (found[:, 0] for found in nearest(heads, tips))
        stacked = gaps < widths
        found = []
        for index, candidate in enumerate(candidates):
            element, cap = candidate.element, owners[above[index]] if above[index] >= 0 else None
            buried = heads[index, 2] <= 0.5 and tips[index, 2] <= -1.5
            named = element.role == "pile"
            if cap is not None and (_is_footing(cap) or cap is element):
                likely = True
            elif named:
                # Levels above sea, or a model of nothing but piles, leave the name as the only evidence.
                likely = buried or not floors or 20 < tips[index, 2] < min(floors) - 1
            else:
                likely = cap is not None and buried and element.role != "column"
            if likely and not below[index] and not (stacked[index] and near[index] != index):
                self.verdicts[element] = (True, _BY_SHAPE if cap else BY_NAME)
                found.append(candidate)
            elif named:
                self.verdicts.setdefault(element, (False, _STANDING))
        return found

    def _slabs_near(self, levels: Floats, piles: set[Element]) -> tuple[list[Element], list[Slab]]:
        """The flat bodies about these levels, each with its element."""
        steps = set(np.round(levels).tolist())
        reach = {step + shift for step in steps for shift in range(-2, int(_THICKEST) + 1)}
        owners, slabs = [], []
        for element in self.elements:
            if element.kind == "IfcMember" or (element in piles and element.is_all_piles):
                continue
            if element.kind == "IfcColumn" and element.role != "cap" and element not in piles:
                continue
            if not element.levels or any(round(level) in reach for level in element.levels):
                owners += [element] * len(element.slabs)
                slabs += element.slabs
        return owners, slabs

    def caps(self, piles: list[FoundPile]) -> tuple[list[FoundCap], Ints]:
        """The caps, and each pile's place among them or −1."""
        heads, widths = np.array([pile.bar.top for pile in piles]), np.array([pile.bar.width for pile in piles])
        owners, slabs = self._slabs_near(heads[:, 2], {pile.element for pile in piles})
        if self.keys.cap_names:
            wanted = [_named(element, self.keys.cap_names) for element in owners]
        else:
            wanted = [
                element.role != "annotation"
                and (element.kind != "IfcBuildingElementProxy" or slab.top - slab.bottom <= _THICKEST)
                for element, slab in zip(owners, slabs, strict=True)
            ]
        owners, slabs = ([each for each, keep in zip(items, wanted, strict=True) if keep] for items in (owners, slabs))  # type: ignore[assignment]
        outlines = np.array([slab.outline for slab in slabs], dtype=object)
        carried = _carried(slabs, outlines, heads, widths)
        labels = _joined(owners, slabs, outlines, set(carried.tolist()) - {-1})
        caps: list[FoundCap] = []
        places = np.full(len(piles), -1)
        piles_of = {
            int(labels[carried[members[0]]]): members
            for members in groups_of(np.where(carried < 0, -1, labels[carried] if slabs else -1))
            if carried[members[0]] >= 0
        }
        for members in groups_of(labels):
            elements, own = (
                list(dict.fromkeys(owners[index] for index in members.tolist())),
                piles_of.get(int(labels[members[0]])),
            )
            if own is None and not all(_is_pile_cap(element) for element in elements):
                continue
            single = len(members) == 1 and isinstance(outlines[members[0]], Polygon)
            parts = [outlines[members[0]]] if single else fused(outlines[members], _GAP)
            bearing = members if own is None else np.unique(carried[own])
            bottom = min(slabs[index].bottom for index in bearing.tolist())
            areas = shapely.area(outlines[members])
            # Stacked steps add their volume; beams that overlap at a joint do not.
            volume = float(areas @ [slabs[index].top - slabs[index].bottom for index in members.tolist()])
            tallest = max(slabs[index].top for index in members.tolist()) - bottom
            thickness = round(min(volume / sum(part.area for part in parts), tallest), 6)
            if own is not None:
                places[own] = len(caps) + (
                    0
                    if single
                    else shapely.distance(np.array(parts)[:, None], points_of(heads[own, :2])).argmin(axis=0)
                )
            caps += [FoundCap(part, bottom, thickness, elements) for part in parts]
        return caps, places

    def columns(self, caps: list[FoundCap], piles: list[FoundPile]) -> list[tuple[Element, Polygon]]:
        """The feet of the columns that stand on the caps."""
        taken, feet = {pile.element for pile in piles}, []
        tree = STRtree([cap.outline for cap in caps])
        tops = {round(cap.bottom + cap.thickness) + shift for cap in caps for shift in (-2, -1, 0, 1)}
        for element in self.elements:
            if (
                element.kind == "IfcColumn"
                and element not in taken
                and any(round(level) in tops for level in element.levels)
            ):
                for bar in element.bars(1.0)[:1]:
                    (x, y, z), (dx, dy, _) = bar.bottom, bar.side
                    if any(
                        caps[i].bottom - _GAP <= z <= caps[i].bottom + caps[i].thickness + 0.5
                        for i in tree.query(shapely.Point(x, y))
                    ):
                        half, other = bar.width / 2, (bar.section.short_side if bar.section else bar.width) / 2
                        turn = np.array([[dx, dy], [-dy, dx]]) / (math.hypot(dx, dy) or 1.0)
                        corners = np.array([[half, other], [-half, other], [-half, -other], [half, -other]])
                        feet.append((element, Polygon(corners @ turn + (x, y))))
        return feet


def _named(element: Element, patterns: tuple[str, ...]) -> bool:
    return any(matches(name, patterns) for name in element.names)


def _is_footing(element: Element) -> bool:
    base_slab = element.kind == "IfcSlab" and element.entity.PredefinedType == "BASESLAB"
    return element.kind in ("IfcFooting", "IfcPile") or base_slab or element.role in ("cap", "foundation")


def _is_pile_cap(element: Element) -> bool:
    return element.kind == "IfcFooting" and element.entity.PredefinedType == "PILE_CAP"


def _whole(bars: list[Bar]) -> list[Bar]:
    """Pieces on one axis are one pile: its segments, its shoe, its casing and its core."""
    if len(bars) < 2:
        return bars
    piles: list[Bar] = []
    for bar in sorted(bars, key=lambda each: (-round(each.length, 2), -each.width)):
        for place, main in enumerate(piles):
            axis = np.subtract(main.top, main.bottom) / main.length
            offsets = np.subtract([bar.top, bar.bottom], main.bottom)
            along = offsets @ axis
            if np.linalg.norm(offsets - np.outer(along, axis), axis=1).max() < main.width / 2:
                ends = main.bottom + np.outer([max(along[0], main.length), min(along[1], 0.0)], axis)
                (a, b, c), (d, e, f) = ends.tolist()
                piles[place] = main._replace(top=(a, b, c), bottom=(d, e, f))
                break
        else:
            piles.append(bar)
    return piles


def _carried(slabs: list[Slab], outlines: Geometries, heads: Floats, widths: Floats) -> Ints:
    """For each head the slab that rests on it, or −1. Blinding and screeds give way to a thicker body."""
    carried = np.full(len(heads), -1)
    if not slabs:
        return carried
    points = points_of(heads[:, :2])
    slab, pile = STRtree(points).query(outlines, predicate="dwithin", distance=float(widths.max()) / 2)
    bottoms, tops = np.array([(each.bottom, each.top) for each in slabs])[slab].T
    gaps = shapely.distance(outlines[slab], points[pile])
    fits = (gaps < widths[pile] / 2) & (heads[pile, 2] >= bottoms - _HEAD_GAP) & (heads[pile, 2] <= tops + _GAP)
    order = np.lexsort((-bottoms, gaps == 0, tops - bottoms > _HEAD_GAP))
    order = order[fits[order]]
    carried[pile[order]] = slab[order]
    return carried


def _joined(owners: list[Element], slabs: list[Slab], outlines: Geometries, bearing: set[int]) -> Ints:
    """Labels that are equal for slabs that act as one grillage.

    Bodies on piles join where they touch at one level. A beam or footing with no pile joins two such, or its own
    element; what merely lies on top of them does not.
    """
    if not slabs:
        return np.zeros(0, dtype=np.intp)
    a, b = STRtree(outlines).query(outlines, predicate="dwithin", distance=_GAP)
    bottoms, tops = np.array([(slab.bottom, slab.top) for slab in slabs]).T
    shared = np.minimum(tops[a], tops[b]) - np.maximum(bottoms[a], bottoms[b])
    links, neighbours = [], defaultdict[int, set[int]](set)
    for i, j, overlap in zip(a.tolist(), b.tolist(), shared.tolist(), strict=True):
        if i != j and owners[i] is owners[j] and overlap > -_GAP:
            links.append((i, j))
        elif i != j and overlap > 0.5 * max(min(tops[i] - bottoms[i], tops[j] - bottoms[j]), 0.3):
            neighbours[i].add(j)
    ties = {i for i in neighbours if i not in bearing and owners[i].kind in ("IfcBeam", "IfcFooting")}
    # Ties that lead nowhere fall away, one after another.
    while loose := {i for i in ties if len(neighbours[i] & (ties | bearing)) < 2}:
        ties -= loose
    members = ties | bearing
    for i in members:
        for j in neighbours[i] & members:
            if (
                _is_beam(owners[i], slabs[i])
                or _is_beam(owners[j], slabs[j])
                or outlines[i].intersection(outlines[j]).area > _GAP
            ):
                links.append((i, j))
    return components(np.array(links, dtype=np.intp).reshape(-1, 2), len(slabs))[1]


def _is_beam(element: Element, slab: Slab) -> bool:
    """Two pads that only meet at a joint stay two."""
    return element.kind == "IfcBeam" or (
        slab.outline.length**2 > 18 * slab.outline.area and 2 * slab.outline.area / slab.outline.length <= 1.2
    )
