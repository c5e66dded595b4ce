"""The columns of a drawing, at which the loads of their caps act."""

import numpy as np
import shapely
from shapely import Polygon, STRtree

from rostverk.core.graphs import components, groups_of
from rostverk.core.recognition.piles import COLUMNS, Choice
from rostverk.core.recognition.shapes import Figure
from rostverk.core.text import matches

_WIDEST = 1.5
"""Of a column that is drawn in lines, m."""
_LEAST_GIRTH = 0.3
"""Anything smaller, m, may be a bolt or a mark."""


def columns_of(choice: Choice, piles: list[Figure]) -> list[list[Polygon]]:
    """From the surest down: closed shapes; those drawn in lines, which may be leaders; and very small ones."""
    layers, taken, sketch = choice.keys.column_layers, set(piles), choice.survey.sketch
    found = {f for family, why in choice.verdicts.items() if why == COLUMNS and not layers for f in family.figures}
    named = {
        origin
        for origin in {shape.origin for shapes in (choice.survey.shapes, sketch.strokes) for shape in shapes}
        if (any(matches(layer, layers) for layer in origin.layers) if layers else origin.role == "column")
    }
    figures = [f for f in choice.survey.shapes if (f in found or f.origin in named) and f not in taken]
    hulls = (figure.polygon().convex_hull for figure in figures)
    closed = [hull for hull in hulls if isinstance(hull, Polygon)]
    lines = [stroke.points for stroke in sketch.strokes if stroke.origin in named and not stroke.origin.hidden]
    least = _LEAST_GIRTH / choice.unit
    sure = [hull for hull in closed if hull.length >= least]
    of_lines = _of_lines([shapely.LineString(points) for points in lines], sure, choice.unit)
    small = [hull for hull in (*closed, *of_lines) if hull.length < least]
    return [sure, [hull for hull in of_lines if hull.length >= least], small]


def _of_lines(lines: list[shapely.LineString], closed: list[Polygon], unit: float) -> list[Polygon]:
    """A steel section is often drawn as a few lines that touch."""
    short = np.array([line for line in lines if line.length * unit <= 3 * _WIDEST], dtype=object)
    if not len(short):
        return []
    touching = STRtree(short).query(short, predicate="dwithin", distance=0.02 / unit).T
    groups = groups_of(components(touching, len(short))[1])
    hulls, known = (shapely.MultiLineString(short[group].tolist()).convex_hull for group in groups), STRtree(closed)
    return [
        hull
        for hull in hulls
        if isinstance(hull, Polygon)
        and hull.length * unit <= 4 * _WIDEST
        and not len(known.query(hull, predicate="intersects"))
    ]
