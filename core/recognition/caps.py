"""Finding the caps around a drawing's piles: closed outlines, rings, overlapping strips and loose lines."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely import Polygon, STRtree

from rostverk.core.arrays import Floats, Ints, Mask
from rostverk.core.graphs import components, groups_of
from rostverk.core.project.plan_keys import PlanKeys
from rostverk.core.recognition.shapes import Figure, Origin, Stroke
from rostverk.core.recognition.survey import Survey, fits_as_cap
from rostverk.core.spatial import Geometries, points_of
from rostverk.core.text import matches

NARROW = 1.2
"""The widest single-row strip, wall or column, m."""
_GAP = 0.005
"""Lines that miss each other by less than this, m, meet."""


@dataclass(eq=False)
class Outline:
    """In the drawing's units."""

    polygon: Polygon
    origin: Origin
    figures: list[Figure] = field(default_factory=list)


class CapFinder:
    def __init__(self, survey: Survey, piles: list[Figure], keys: PlanKeys, unit: float) -> None:
        self.survey, self.keys, self.unit = survey, keys, unit
        self.pile_layers = {pile.origin.layer for pile in piles}
        self.centres = np.array([(pile.x, pile.y) for pile in piles]).reshape(-1, 2)
        self.widths = np.array([pile.width for pile in piles])
        self.points = points_of(self.centres)
        self.tree = STRtree(self.points)
        self.columns: list[Polygon] = []
        taken, least = set(piles), 1.02 * min((pile.breadth for pile in piles), default=0.0)
        shapes = [
            f for f in survey.sketch.figures if f not in taken and f.kind != "cross" and self._may_be_cap(f.origin)
        ]
        self.candidates = [
            Outline(part, figure.origin, [figure])
            for figure in shapes
            if figure.width > least
            for whole in [survey.outline(figure)]
            for part in ([whole] if isinstance(whole, Polygon) else shapely.get_parts(whole))
            if not part.is_empty
        ]

    def find(self) -> list[Outline]:
        closed, hosts, loose = self._holding(self.candidates), list[Outline](), list[Outline]()
        holders = set(closed)
        # Loose lines on a likely layer come before a closed outline on an unlikely one, which may be a deck or a pit.
        for trust in range(3):
            hosts += self._best_layers([each for each in closed if self._doubt(each.origin) == trust], hosts + loose)
            loose += self._from_lines(hosts + loose, trust)
        layers = {host.origin.layer for host in hosts + loose}
        empty = [
            each
            for each in self.candidates
            if each not in holders and (each.origin.layer in layers or self._vouched(each.origin))
        ]
        hosts = self._unnested(hosts)
        empty = self._cut_holes(hosts, empty)
        caps, empty = self._joined(hosts + loose, empty)
        return caps + self._without_piles(caps, empty)

    def _may_be_cap(self, origin: Origin) -> bool:
        if self.keys.cap_layers:
            return self._vouched(origin)
        return not origin.hidden and origin.role not in ("annotation", "borehole", "column")

    def _vouched(self, origin: Origin) -> bool:
        if self.keys.cap_layers:
            return any(matches(layer, self.keys.cap_layers) for layer in origin.layers)
        return origin.role == "cap"

    def _doubt(self, origin: Origin) -> int:
        return (
            0 if self._vouched(origin) else 1 if origin.role == "foundation" or origin.layer in self.pile_layers else 2
        )

    def _bare(self, hosts: list[Outline]) -> Mask:
        bare = np.ones(len(self.centres), dtype=bool)
        bare[self._members(hosts)[2]] = False
        return bare

    def _members(self, outlines: list[Outline]) -> tuple[Geometries, Ints, Ints]:
        polygons = np.array([outline.polygon for outline in outlines], dtype=object)
        outline, pile = self.tree.query(polygons, predicate="contains")
        return polygons, outline, pile

    def _holding(self, outlines: list[Outline]) -> list[Outline]:
        polygons, outline, pile = self._members(outlines)
        fits = fits_as_cap(polygons, outline, self.widths[pile])
        full = shapely.area(polygons) > 1.1 * np.bincount(outline, self.widths[pile] ** 2 * 0.7, len(outlines))
        chosen = [
            index
            for index in np.unique(outline).tolist()
            if fits[index] or (full[index] and self._vouched(outlines[index].origin))
        ]
        # A circle just around one pile, on the piles' own layer, is its bell.
        counts = np.bincount(outline, minlength=len(outlines))
        return [outlines[index] for index in chosen if counts[index] > 1 or not self._is_bell(outlines[index])]

    def _is_bell(self, outline: Outline) -> bool:
        on_pile_layer = outline.origin.layer in self.pile_layers and not self._vouched(outline.origin)
        return on_pile_layer and any(figure.kind == "round" for figure in outline.figures)

    def _best_layers(self, hosts: list[Outline], found: list[Outline]) -> list[Outline]:
        """Every layer named for caps; else the layer that covers most piles, then any other for the piles left."""
        if not hosts:
            return []
        polygons, outline, pile = self._members(hosts)
        layers = np.array([host.origin.layer for host in hosts], dtype=object)
        held = {layer: np.unique(pile[layers[outline] == layer]) for layer in set(layers)}
        named = {host.origin.layer for host in hosts if self._vouched(host.origin)}
        hatched = {host.origin.layer for host in hosts} - {h.origin.layer for h in hosts if not h.figures[0].filled}
        areas = Counter[str]()
        for layer, area in zip(layers, shapely.area(polygons), strict=True):
            areas[layer] += area
        covered, chosen = ~self._bare(found), np.zeros(len(hosts), dtype=bool)
        for layer in sorted(held, key=lambda name: (-len(held[name]), name in hatched, areas[name], name)):
            clashing = np.bincount(outline, covered[pile], len(hosts)) > 0
            chosen |= (layers == layer) & (~clashing | (layer in named))
            covered[pile[chosen[outline]]] = True
        return [host for host, keep in zip(hosts, chosen, strict=True) if keep]

    def _from_lines(self, hosts: list[Outline], trust: int) -> list[Outline]:
        """Faces that loose lines enclose, for piles that no outline holds yet."""
        bare = self._bare(hosts)
        if not bare.any():
            return []
        by_layer: dict[str, list[Stroke]] = defaultdict(list)
        for stroke in self.survey.sketch.strokes:
            if self._may_be_cap(stroke.origin) and self._doubt(stroke.origin) == trust:
                by_layer[stroke.origin.layer].append(stroke)
        found, gap = [], _GAP / self.unit
        for strokes in by_layer.values():
            lines = np.array([shapely.linestrings(_lengthened(stroke.points, gap)) for stroke in strokes], dtype=object)
            near = np.unique(self.tree.query(lines, predicate="dwithin", distance=10 / self.unit)[0])
            areas = (
                shapely.get_parts(shapely.polygonize([shapely.union_all(lines[near])])) if len(near) > 2 else lines[:0]
            )
            faces = self._holding([Outline(face, strokes[0].origin) for face in areas])
            polygons, outline, pile = self._members(faces)
            # Grid lines enclose piles too, but they run through other piles.
            crossed = self.tree.query(
                shapely.boundary(polygons), predicate="dwithin", distance=0.3 * self.widths.min()
            )[0]
            spoilt = {*outline[~bare[pile]].tolist(), *(() if self._vouched(strokes[0].origin) else crossed.tolist())}
            found += [face for index, face in enumerate(faces) if index not in spoilt]
            bare[pile[~np.isin(outline, list(spoilt))]] = False
        return found

    def _unnested(self, hosts: list[Outline]) -> list[Outline]:
        """Of one outline inside another, the inner is a wall, unless the inner ones hold all the piles whole."""
        polygons, outline, pile = self._members(hosts)
        outer, inner = _containing(polygons, polygons, _GAP / self.unit)
        areas, dropped = shapely.area(polygons), set[int]()
        keep = (areas[inner] < areas[outer] * 0.999) | (inner > outer)
        for places in groups_of(outer[keep]):
            around, within = int(outer[keep][places[0]]), inner[keep][places]
            own = pile[outline == around]
            clear = (
                shapely.distance(shapely.union_all(polygons[within]).boundary, self.points[own])
                > 0.5 * self.widths[own]
            )
            smaller = areas[within].max() < 0.999 * areas[around]
            if smaller and np.isin(own, pile[np.isin(outline, within)]).all() and clear.all():
                dropped.add(around)
            else:
                dropped.update(within.tolist())
        return [host for index, host in enumerate(hosts) if index not in dropped]

    def _cut_holes(self, hosts: list[Outline], empty: list[Outline]) -> list[Outline]:
        """An outline in a cap that touches no pile is an opening, unless it is a wall or a column. Returns the rest."""
        if not hosts or not empty:
            return empty
        outers, inners = (np.array([each.polygon for each in outlines], dtype=object) for outlines in (hosts, empty))
        outer, inner = _containing(outers, inners, _GAP / self.unit)
        touched = self.tree.query(inners, predicate="dwithin", distance=0.49 * self.widths.min())[0]
        for around, within in zip(outer.tolist(), inner.tolist(), strict=True):
            host, hole = hosts[around], empty[within]
            figure = hole.figures[0]
            narrow = figure.breadth * self.unit <= NARROW
            if narrow and figure.is_compact and (figure.filled or host.origin.layer in self.pile_layers):
                self.columns.append(hole.polygon)
            elif within not in touched and not figure.filled and not (narrow and figure.width > 3 * figure.breadth):
                rest = host.polygon.difference(hole.polygon)
                if isinstance(rest, Polygon) and hole.origin.layer == host.origin.layer:
                    host.polygon = rest
        inside = set(inner.tolist())
        return [each for index, each in enumerate(empty) if index not in inside]

    def _joined(self, hosts: list[Outline], empty: list[Outline]) -> tuple[list[Outline], list[Outline]]:
        """Outlines that overlap are one cap, and so are narrow strips that only meet."""
        strips = [each for each in empty if self._is_narrow(each.polygon) and not each.figures[0].is_compact]
        parts = hosts + strips
        polygons, gap = np.array([part.polygon for part in parts], dtype=object), _GAP / self.unit
        a, b = STRtree(polygons).query(polygons, predicate="dwithin", distance=gap)
        a, b = a[a < b], b[a < b]
        narrow = np.array(
            [self._is_narrow(polygons[i]) and self._is_narrow(polygons[j]) for i, j in zip(a, b, strict=True)],
            dtype=bool,
        )
        overlapping = ~shapely.is_empty(shapely.buffer(shapely.intersection(polygons[a], polygons[b]), -gap))
        links = np.column_stack([a, b])[narrow | overlapping]
        # A strip with no pile is part of the grillage only where it spans between two other parts.
        spanning = (np.bincount(links.ravel(), minlength=len(parts)) >= 2) | (np.arange(len(parts)) < len(hosts))
        caps, used = [], set()
        for members in groups_of(components(links[spanning[links].all(axis=1)], len(parts))[1]):
            if members[0] >= len(hosts):
                continue
            own = [parts[index] for index in members.tolist()]
            used.update(own)
            if len(own) == 1:
                caps.append(own[0])
            else:
                figures = [figure for part in own for figure in part.figures]
                caps += [Outline(piece, own[0].origin, figures) for piece in fused(polygons[members], gap)]
        return caps, [each for each in empty if each not in used]

    def _is_narrow(self, polygon: Polygon) -> bool:
        slim = polygon.length**2 > 18 * polygon.area
        return slim and polygon.buffer(-NARROW / self.unit / 2 * 1.01, join_style="mitre").is_empty

    def _without_piles(self, caps: list[Outline], empty: list[Outline]) -> list[Outline]:
        """Outlines that are surely caps though they hold no pile. One in a section stands on long thin piles."""
        sizes = {round(cap.polygon.area * self.unit**2, 2) for cap in caps}
        empty = [
            each
            for each in empty
            if not each.figures[0].filled
            and each.figures[0].breadth > 1.2 * self.widths.min(initial=np.inf)
            and (
                (self._vouched(each.origin) and each.origin.layer not in self.pile_layers)
                or round(each.polygon.area * self.unit**2, 2) in sizes
            )
        ]
        if not empty:
            return []
        shafts = [self.survey.outline(f) for f in self.survey.shapes if f.width > 4 * f.breadth and f.kind != "cross"]
        polygons = np.array([each.polygon for each in empty], dtype=object)
        others = np.array([*(cap.polygon for cap in caps), *shafts], dtype=object)
        index, other = STRtree(others).query(polygons, predicate="dwithin", distance=_GAP / self.unit)
        clashing = {i for i, j in zip(index.tolist(), other.tolist(), strict=True) if not polygons[i].equals(others[j])}
        outer, inner = _containing(polygons, polygons, 0.0)
        clashing |= set(inner[outer != inner].tolist())
        return [each for place, each in enumerate(empty) if place not in clashing]


def fused(polygons: Geometries, gap: float) -> list[Polygon]:
    """The union of outlines, with hairline gaps between them closed."""
    grown = shapely.union_all(shapely.buffer(polygons, gap, join_style="mitre"))
    return [part for part in shapely.get_parts(grown.buffer(-gap, join_style="mitre").simplify(gap / 10)) if part.area]


def _containing(outers: Geometries, inners: Geometries, slack: float) -> tuple[Ints, Ints]:
    outer, inner = STRtree(inners).query(outers, predicate="intersects")
    distinct = (outer != inner) | (outers is not inners)
    outer, inner = outer[distinct], inner[distinct]
    inside = shapely.contains(shapely.buffer(outers[outer], slack, join_style="mitre"), inners[inner])
    return outer[inside], inner[inside]


def _lengthened(points: object, gap: float) -> Floats:
    line = np.array(points, dtype=float)
    for end, before in ((0, 1), (-1, -2)):
        step = line[end] - line[before]
        line[end] += step * gap / max(float(np.hypot(*step)), gap)
    return line
