"""Which elements of a model are piles."""

import math

import numpy as np
from shapely import STRtree

from rostverk.core.project.plan_keys import PlanKeys
from rostverk.core.recognition.solids import Bar
from rostverk.core.spatial import nearest, points_of, within
from rostverk.core.text import Text
from rostverk.ifc_plugin.caps import GAP, THICKEST, FoundCap, carried_by, slabs_near
from rostverk.ifc_plugin.elements import Element, FoundPile

_JOINT = 0.1
"""The greatest gap or overlap between the segments of one pile, m."""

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


class Recogniser:
    def __init__(self, elements: list[Element], keys: PlanKeys) -> None:
        self.keys = keys
        self.verdicts: dict[Element, tuple[bool, Text]] = {}
        self.elements = []
        for element in elements:
            if keys.ignore_names and element.is_named(keys.ignore_names):
                self.verdicts[element] = (False, _NOT_KEYED)
            else:
                self.elements.append(element)
        self._declared = any(element.kind == "IfcPile" for element in self.elements)

    def piles(self) -> list[FoundPile]:
        found: list[FoundPile] = []
        taken = (True, _BY_KEY if self.keys.pile_names else BY_CLASS)
        for element in self.elements:
            is_pile = element.kind in ("IfcPile", "IfcCaissonFoundation")
            if self.keys.pile_names and not element.is_named(self.keys.pile_names):
                self.verdicts |= {element: (False, _NOT_KEYED)} if is_pile else {}
            elif is_pile or self.keys.pile_names:
                bars = element.bars(3.0 if element.role == "cap" else 1.0)
                self.verdicts[element] = taken if bars else (False, _SQUAT)
                found += [FoundPile(element, bar) for bar in _whole(bars)]
                element.release()
        if not self.keys.pile_names:
            # In a model that uses IfcPile, only what is named as a pile is worth a look.
            named = [e for e in self.elements if e not in self.verdicts and (not self._declared or e.role == "pile")]
            found = self._without_infill(found) + self._by_shape(named)
        return self._wanted(_spliced(found))

    def under_bare_footings(self, piled: list[FoundCap]) -> list[FoundPile]:
        """Piles of other classes, in a model that uses IfcPile for only some of its footings."""
        capped = {element for cap in piled for element in cap.elements}
        bare = {e for e in self.elements if e not in capped and e not in self.verdicts and _is_footing(e)}
        if self.keys.pile_names or not self._declared or not bare:
            return []
        others = [element for element in self.elements if element not in self.verdicts]
        # Under a mere «плита», what does not reach below the known piles' caps is a post.
        ground = max((cap.bottom for cap in piled), default=math.inf)
        return self._wanted(_spliced(self._by_shape(others, bare, ground)))

    def _wanted(self, found: list[FoundPile]) -> list[FoundPile]:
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
                math.dist(top, bar.top[:2]) < (bar.width + width) / 2 + GAP and abs(width / bar.width - 1) > 0.1
                for bar in beside
            ]
            if wedged == [True, True]:
                self.verdicts[pile.element] = (False, _INFILL)
            else:
                kept.append(pile)
        return kept

    def _by_shape(
        self, others: list[Element], only_under: set[Element] | None = None, ground: float = math.inf
    ) -> list[FoundPile]:
        """Among elements of other classes."""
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
        ceiling = min(floors, default=math.inf) + 2 * THICKEST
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
        owners, slabs = slabs_near(self.elements, np.concatenate([heads[:, 2], tips[:, 2]]), set())
        outlines = np.array([slab.outline for slab in slabs], dtype=object)
        above, below = carried_by(slabs, outlines, heads, widths), np.zeros(len(candidates), dtype=bool)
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
            if only_under is not None:
                likely = cap is not None and cap in only_under and (tips[index, 2] < ground or _is_surely_footing(cap))
            elif cap is not None and (_is_footing(cap) or cap is element):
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


def _is_footing(element: Element) -> bool:
    return _is_surely_footing(element) or element.role == "foundation"


def _is_surely_footing(element: Element) -> bool:
    base_slab = element.kind == "IfcSlab" and element.entity.PredefinedType == "BASESLAB"
    return element.kind in ("IfcFooting", "IfcPile") or base_slab or element.role == "cap"


def _spliced(piles: list[FoundPile]) -> list[FoundPile]:
    """A composite pile may have an element for each segment. It is known by the top one."""
    if not piles or max(pile.bar.bottom[2] for pile in piles) < min(pile.bar.top[2] for pile in piles) - _JOINT:
        return piles
    heads, tips = (np.array([getattr(pile.bar, end) for pile in piles]) for end in ("top", "bottom"))
    lower, upper, _ = within(tips[:, :2], heads[:, :2], 0.05)
    joined = (np.abs(heads[lower, 2] - tips[upper, 2]) <= _JOINT) & (heads[lower, 2] < heads[upper, 2] - _JOINT)
    pairs = zip(upper[joined].tolist(), lower[joined].tolist(), strict=True)
    below = {a: b for a, b in pairs if piles[a].bar.section == piles[b].bar.section}
    whole, segments = [], set(below.values())
    for index, (element, bar, _) in enumerate(piles):
        if index not in segments:
            others = []
            while index in below:
                index = below[index]
                others += [piles[index].element.global_id] if piles[index].element is not element else []
            whole.append(FoundPile(element, bar._replace(bottom=piles[index].bar.bottom), tuple(others)))
    return whole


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
