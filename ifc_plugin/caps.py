"""Which bodies of a model rest on its piles and act together as caps, and the columns that stand on those."""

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
from rostverk.core.spatial import Geometries, points_of
from rostverk.ifc_plugin.elements import Element, FoundPile, Slab

GAP = 0.01
"""Bodies nearer than this, m, touch."""
THICKEST = 5.0
_HEAD_GAP = 0.15
"""A head this far below a cap still carries it: blinding is often left out of a model."""
_PEDESTAL = 2.0
"""A column whose foot is no higher than this above a cap, m, stands on it. No storey is so low."""


@dataclass(frozen=True)
class FoundCap:
    outline: Polygon
    bottom: float
    top: float
    thickness: float
    """The mean."""
    elements: list[Element]
    pads: list[Element]
    """Those of them that rest on piles and are no beams."""


class FoundColumn(NamedTuple):
    element: Element
    foot: Polygon
    level: float


def slabs_near(elements: list[Element], levels: Floats, piles: set[Element]) -> tuple[list[Element], list[Slab]]:
    """The flat bodies about these levels, each with its element."""
    steps = set(np.round(levels).tolist())
    reach = {step + shift for step in steps for shift in range(-2, int(THICKEST) + 1)}
    owners, slabs = [], []
    for element in elements:
        if element.kind == "IfcMember" or (element in piles and element.is_all_piles):
            continue
        if element.kind == "IfcColumn" and element.role != "cap" and element not in piles:
            continue
        if not element.levels or any(round(level) in reach for level in element.levels):
            owners += [element] * len(element.slabs)
            slabs += element.slabs
    return owners, slabs


def carried_by(slabs: list[Slab], outlines: Geometries, heads: Floats, widths: Floats) -> Ints:
    """For each head the slab that rests on it, or −1. Blinding and screeds give way to a thicker body."""
    carried = np.full(len(heads), -1)
    if not slabs:
        return carried
    points = points_of(heads[:, :2])
    slab, pile = STRtree(points).query(outlines, predicate="dwithin", distance=float(widths.max()) / 2)
    bottoms, tops = np.array([(each.bottom, each.top) for each in slabs])[slab].T
    gaps = shapely.distance(outlines[slab], points[pile])
    fits = (gaps < widths[pile] / 2) & (heads[pile, 2] >= bottoms - _HEAD_GAP) & (heads[pile, 2] <= tops + GAP)
    order = np.lexsort((-bottoms, gaps == 0, tops - bottoms > _HEAD_GAP))
    order = order[fits[order]]
    carried[pile[order]] = slab[order]
    return carried


def caps_of(candidates: list[Element], piles: list[FoundPile], keys: PlanKeys) -> tuple[list[FoundCap], Ints]:
    """The caps, and each pile's place among them or −1."""
    heads, widths = np.array([pile.bar.top for pile in piles]), np.array([pile.bar.width for pile in piles])
    owners, slabs = slabs_near(candidates, heads[:, 2], {pile.element for pile in piles})
    if keys.cap_names:
        wanted = [element.is_named(keys.cap_names) for element in owners]
    else:
        wanted = [
            element.role != "annotation"
            and (element.kind != "IfcBuildingElementProxy" or slab.top - slab.bottom <= THICKEST)
            for element, slab in zip(owners, slabs, strict=True)
        ]
    owners, slabs = ([each for each, keep in zip(items, wanted, strict=True) if keep] for items in (owners, slabs))  # type: ignore[assignment]
    outlines = np.array([slab.outline for slab in slabs], dtype=object)
    carried = carried_by(slabs, outlines, heads, widths)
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
        parts = [outlines[members[0]]] if single else fused(outlines[members], GAP)
        bearing = members if own is None else np.unique(carried[own])
        bottom = min(slabs[index].bottom for index in bearing.tolist())
        areas = shapely.area(outlines[members])
        # Stacked steps add their volume; beams that overlap at a joint do not.
        volume = float(areas @ [slabs[index].top - slabs[index].bottom for index in members.tolist()])
        tallest = max(slabs[index].top for index in members.tolist()) - bottom
        thickness = round(min(volume / sum(part.area for part in parts), tallest), 6)
        if own is not None:
            places[own] = len(caps) + (
                0 if single else shapely.distance(np.array(parts)[:, None], points_of(heads[own, :2])).argmin(axis=0)
            )
        resting = [] if own is None else bearing.tolist()
        pads = list(dict.fromkeys(owners[i] for i in resting if single or not _is_beam(owners[i], slabs[i])))
        caps += [FoundCap(part, bottom, bottom + tallest, thickness, elements, pads) for part in parts]
    return caps, places


def columns_of(elements: list[Element], caps: list[FoundCap], piles: list[FoundPile]) -> list[FoundColumn]:
    """The feet of the columns that stand on the caps."""
    taken, feet = {pile.element for pile in piles}, []
    tree = STRtree([cap.outline for cap in caps])
    tops = {level for cap in caps for level in range(round(cap.bottom) - 2, round(cap.top + _PEDESTAL) + 2)}
    for element in elements:
        if (
            element.kind == "IfcColumn"
            and element not in taken
            and any(round(level) in tops for level in element.levels)
        ):
            for bar in element.bars(1.0)[:1]:
                (x, y, z), (dx, dy, _) = bar.bottom, bar.side
                if any(caps[i].bottom - GAP <= z <= caps[i].top + _PEDESTAL for i in tree.query(shapely.Point(x, y))):
                    half, other = bar.width / 2, (bar.section.short_side if bar.section else bar.width) / 2
                    turn = np.array([[dx, dy], [-dy, dx]]) / (math.hypot(dx, dy) or 1.0)
                    corners = np.array([[half, other], [-half, other], [-half, -other], [half, -other]])
                    feet.append(FoundColumn(element, Polygon(corners @ turn + (x, y)), z))
    return feet


def on_floors(elements: list[Element], caps: list[FoundCap], columns: list[FoundColumn]) -> set[Element]:
    """The columns that stand on a floor slab above their cap, as a post may."""
    tree = STRtree([cap.outline for cap in caps])
    raised = [
        (element, foot.centroid, level, caps[index].outline.area)
        for element, foot, level in columns
        for index in tree.query(foot.centroid)
        if level > caps[index].top + _HEAD_GAP
    ]
    if not raised:
        return set()
    capped = {element for cap in caps for element in cap.elements}
    floors = [element for element in elements if element.kind == "IfcSlab" and element not in capped]
    slabs = slabs_near(floors, np.array([level for _, _, level, _ in raised]), set())[1]
    above = STRtree([slab.outline for slab in slabs])
    return {
        element
        for element, point, level, area in raised
        for index in above.query(point, predicate="within")
        if abs(slabs[index].top - level) <= _HEAD_GAP and slabs[index].outline.area > area
    }


def _is_pile_cap(element: Element) -> bool:
    return element.kind == "IfcFooting" and element.entity.PredefinedType == "PILE_CAP"


def _joined(owners: list[Element], slabs: list[Slab], outlines: Geometries, bearing: set[int]) -> Ints:
    """Labels that are equal for slabs that act as one grillage.

    Bodies on piles join where they touch at one level. A beam or footing with no pile joins two such, or its own
    element; what merely lies on top of them does not.
    """
    if not slabs:
        return np.zeros(0, dtype=np.intp)
    a, b = STRtree(outlines).query(outlines, predicate="dwithin", distance=GAP)
    bottoms, tops = np.array([(slab.bottom, slab.top) for slab in slabs]).T
    shared = np.minimum(tops[a], tops[b]) - np.maximum(bottoms[a], bottoms[b])
    links, neighbours = [], defaultdict[int, set[int]](set)
    for i, j, overlap in zip(a.tolist(), b.tolist(), shared.tolist(), strict=True):
        if i != j and owners[i] is owners[j] and overlap > -GAP:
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
                or outlines[i].intersection(outlines[j]).area > GAP
            ):
                links.append((i, j))
    return components(np.array(links, dtype=np.intp).reshape(-1, 2), len(slabs))[1]


def _is_beam(element: Element, slab: Slab) -> bool:
    """Two pads that only meet at a joint stay two."""
    return element.kind == "IfcBeam" or (
        slab.outline.length**2 > 18 * slab.outline.area and 2 * slab.outline.area / slab.outline.length <= 1.2
    )
