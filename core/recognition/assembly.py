"""Making figures of loose lines, and one figure of several that are drawn over each other."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from rostverk.core.arrays import Ints
from rostverk.core.graphs import components
from rostverk.core.recognition.shapes import Figure, Origin, Stroke, figure_of
from rostverk.core.spatial import nearest, pairs_within, within

_MOST_SIDES = 400
_TUBE = 0.6
"""A circle inside another is its bore from this ratio up; below it they are a pile and its cap or bell."""


def figures_from_strokes(strokes: Sequence[Stroke]) -> list[Figure]:
    """Outlines of lines that meet end to end, and crosses of two equal lines; each within one layer."""
    by_origin: dict[Origin, list[Stroke]] = defaultdict(list)
    for stroke in strokes:
        by_origin[stroke.origin].append(stroke)
    return [figure for own in by_origin.values() if len(own) > 1 for figure in (*_loops(own), *_crosses(own))]


def _loops(strokes: list[Stroke]) -> Iterator[Figure]:
    ends = np.array([(stroke.points[0], stroke.points[-1]) for stroke in strokes])
    lengths = np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1)
    points = ends.reshape(-1, 2)
    # Coincident ends are merged first: thousands of lines from one point would make millions of pairs.
    distinct, same = np.unique(points, axis=0, return_inverse=True)
    near = pairs_within(distinct, float(np.median(lengths)) / 200)
    node = components(near, len(distinct))[1][same.ravel()]
    spots = np.zeros((node.max() + 1, 2))
    spots[node] = points
    links = node.reshape(-1, 2)
    network = components(links, len(spots))[1]
    sides, corners = np.bincount(network[links[:, 0]], minlength=network.max() + 1), np.bincount(network)
    order = np.argsort(network[links[:, 0]], kind="stable")
    for members, closed in zip(np.split(order, np.cumsum(sides)[:-1]), sides >= corners, strict=True):
        if closed and len(members) <= _MOST_SIDES:
            lines = [[spots[links[i, 0]], *strokes[i].points[1:-1], spots[links[i, 1]]] for i in members.tolist()]
            drawn = shapely.union_all([shapely.linestrings(line) for line in lines])
            first = strokes[members[0]]
            for place, part in enumerate(
                shapely.get_parts(shapely.union_all(shapely.get_parts(shapely.polygonize([drawn]))))
            ):
                ring = [(x, y) for x, y in part.exterior.coords]
                if figure := figure_of(f"{first.id}+{place or ''}", first.origin, [ring]):
                    yield figure


def _crosses(strokes: list[Stroke]) -> Iterator[Figure]:
    lines = [stroke for stroke in strokes if len(stroke.points) == 2]
    if len(lines) < 2:
        return
    ends = np.array([stroke.points for stroke in lines])
    vectors, middles = ends[:, 1] - ends[:, 0], ends.mean(axis=1)
    lengths = np.linalg.norm(vectors, axis=1)
    gaps, near = nearest(middles, middles, 2)
    other: Ints = np.where(near[:, 0] == np.arange(len(lines)), near[:, 1], near[:, 0])
    square = np.abs((vectors * vectors[other]).sum(axis=1)) < 0.03 * lengths**2
    equal = np.abs(lengths - lengths[other]) < 0.03 * lengths
    for index in np.flatnonzero(
        square & equal & (gaps[:, 1] < 0.02 * lengths) & (other > np.arange(len(lines)))
    ).tolist():
        (x, y), size = middles[index].tolist(), float(lengths[index])
        yield Figure(lines[index].id, lines[index].origin, "cross", x, y, size, size)


def merged(figures: Sequence[Figure]) -> list[Figure]:
    """A pile's hatch, centre cross, bore and inner symbol go into its outline. True duplicates stay, to be reported."""
    compact = [figure for figure in figures if figure.is_compact]
    if len(compact) < 2:
        return list(figures)
    centres, widths = np.array([(f.x, f.y) for f in compact]), np.array([f.width for f in compact])
    this, that, gaps = within(centres, centres, 0.6 * widths)
    gone: set[Figure] = set()
    close = zip(*(found[this != that].tolist() for found in (this, that, gaps)), strict=True)
    pairs = [(compact[a], compact[b]) for a, b, gap in close if _absorbs(compact[a], compact[b], gap)]
    inner = {other for _, other in pairs}
    free = Counter(_likeness(figure) for figure in compact if figure not in inner) if pairs else Counter()
    for keeper, other in pairs:
        if keeper not in gone:
            if not other.filled and other.kind != "cross" and free[_likeness(other)] > max(free[_likeness(keeper)], 1):
                # A ring around a few of many equal shapes marks them out, as for testing, and does not widen them.
                gone.add(keeper)
                continue
            gone.add(other)
            keeper.attributes = keeper.attributes or other.attributes
            if keeper.kind == other.kind == "round" and not other.filled and _TUBE <= other.width / keeper.width < 0.99:
                keeper.bore = max(keeper.bore, other.width)
    return [figure for figure in figures if figure not in gone]


def _likeness(figure: Figure) -> tuple[str, str, str]:
    return figure.origin.layer, figure.kind, f"{figure.width:.2g}"


def _absorbs(keeper: Figure, other: Figure, gap: float) -> bool:
    if keeper.kind == "cross":
        return False
    ratio, centred = other.width / keeper.width, gap < 0.03 * keeper.width
    if other.kind == "cross":
        return centred and 0.3 < ratio < 3.5
    if other.filled and not keeper.filled:
        # The whole of it filled, or a half or quarter, as pile types are told apart.
        return (centred and _TUBE <= ratio < 1.02) or (
            0.45 < ratio < 1.02 and keeper.origin == other.origin and _inside(other, keeper)
        )
    if not centred or keeper.origin != other.origin or ratio > 1.02:
        return False
    # A square in a square is a ring of strips, or a cap on its blinding.
    if keeper.kind == other.kind:
        return keeper.kind == "round" and _TUBE <= ratio <= 0.99
    return ratio >= _TUBE and keeper.kind != "rectangle" and (ratio <= 0.99 or keeper.kind == "square")


def _inside(inner: Figure, outer: Figure) -> bool:
    return math.hypot(inner.x - outer.x, inner.y - outer.y) + inner.breadth / 2 <= 0.62 * outer.width


def as_symbol(figures: Sequence[Figure], strokes: Sequence[Stroke], named_pile: bool) -> Figure | None:
    """The one figure that a block stands for, if the rest of the block is only its decoration."""
    outlines = [figure for figure in figures if figure.is_compact and figure.kind != "cross"] or [
        figure for figure in figures if figure.is_compact
    ]
    if not outlines:
        return None
    main = max(outlines, key=lambda figure: figure.width)
    for figure in figures:
        if figure is not main and figure.kind != "cross":
            gap = math.hypot(figure.x - main.x, figure.y - main.y)
            own_thing = figure.is_compact and not figure.filled and not (named_pile and gap < 0.03 * main.width)
            if own_thing or gap > main.width or figure.width > 1.5 * main.width:
                return None
    far = any(math.dist(point, (main.x, main.y)) > 2 * main.width for stroke in strokes for point in stroke.points)
    return None if far else main
