"""From a drawing's plain shapes to a plan."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np
import shapely
from shapely import Polygon

from rostverk.core.errors import RostverkError
from rostverk.core.findings import Finding
from rostverk.core.plan import Cap, Decision, Pile, Plan, Wall
from rostverk.core.project.loads import Load
from rostverk.core.project.plan_keys import PlanKeys
from rostverk.core.recognition import marks
from rostverk.core.recognition.assembly import figures_from_strokes, merged
from rostverk.core.recognition.cap_marks import cap_labels
from rostverk.core.recognition.caps import NARROW, CapFinder, Outline
from rostverk.core.recognition.columns import columns_of
from rostverk.core.recognition.decisions import cap_decisions, decision_on, doubts_of
from rostverk.core.recognition.drafts import without_drafts
from rostverk.core.recognition.load_fields import UNUSED_LOADS, has_loads, loads_from_fields
from rostverk.core.recognition.membership import caps_over, finished, several_plans, with_columns
from rostverk.core.recognition.piles import Choice, legend_symbols
from rostverk.core.recognition.shapes import XY, Figure, Origin, Sketch
from rostverk.core.recognition.survey import Survey
from rostverk.core.section import Section
from rostverk.core.text import Text, fold, matches, suggestion
from rostverk.core.units import LENGTH_UNITS, parse_number

_LEVEL_TAGS = ("HEAD_LEVEL", "TIP_LEVEL", "LEAN_X", "LEAN_Y")
_LEGEND = Text("in no cap and captioned, as in a legend", "вне ростверков и с подписью, как в условных обозначениях")


def recognise(sketch: Sketch, keys: PlanKeys, declared: float | None) -> tuple[Plan, float]:
    """The plan, and the drawing's unit in metres. `declared` is what its header says."""
    _require_keys_fit(sketch, keys)
    sketch = without_drafts(_kept(sketch, keys, None), keys)
    sketch.figures = merged(sketch.figures + figures_from_strokes(sketch.strokes))
    choice, findings = _choose(Survey(sketch), keys, declared)
    unit = choice.unit
    if keys.window:
        sketch = _kept(sketch, keys, np.sort(np.array(keys.window) / unit, axis=0))
        choice = Choice(Survey(sketch), keys, unit)
    figures = [figure for family in choice.taken for figure in family.figures]
    finder = CapFinder(choice.survey, figures, keys, unit)
    outlines = finder.find() if figures else []
    owners = caps_over(finder.centres, finder.widths, [outline.polygon for outline in outlines])
    of_caps = {figure for outline in outlines for figure in outline.figures}
    families = [each for each in choice.verdicts if each in choice.taken or not of_caps.issuperset(each.figures)]
    decisions = [decision_on(family, choice) for family in sorted(families, key=lambda family: -len(family.figures))]
    bare = [figure for figure, owner in zip(figures, owners, strict=True) if owner < 0]
    if (legend := legend_symbols(bare, sketch)) and len(legend) < len(figures) / 2:
        kept = [figure not in legend for figure in figures]
        figures, owners = [figure for figure in figures if figure not in legend], owners[kept]
        spots = tuple(sorted((figure.x * unit, figure.y * unit) for figure in legend))
        decisions.append(Decision("passed over", Text("pile symbols", "знаки свай"), len(legend), _LEGEND, "", spots))
    piles, caps = _marked(figures, outlines, sketch, unit)
    closed, *doubtful = columns_of(choice, figures)
    ranks = ([_scaled(column, unit) for column in rank] for rank in ([*finder.columns, *closed], *doubtful))
    caps = with_columns(caps, *ranks)
    piles, caps, notes = finished(piles, caps, owners, _texts(sketch, piles))
    loads, unused = _loads(sketch, keys, unit, figures)
    plan = Plan(
        piles,
        caps,
        walls=_walls(sketch, unit, figures),
        boreholes={name: (x * unit, y * unit) for name, (x, y) in marks.boreholes_of(sketch).items()},
        loads=loads,
        findings=[*findings, *doubts_of(choice), *notes, *([] if keys.window else several_plans(piles, caps)), *unused],
        decisions=sorted([*decisions, *cap_decisions(outlines)], key=lambda decision: decision.role == "passed over"),
    )
    return plan, unit


def _require_keys_fit(sketch: Sketch, keys: PlanKeys) -> None:
    origins = {shape.origin for shapes in (sketch.figures, sketch.strokes) for shape in shapes}
    layers = sorted({layer for origin in origins for layer in origin.layers})
    blocks = sorted({block for origin in origins for block in origin.blocks})
    for key, known in (
        ("pile_layers", layers),
        ("cap_layers", layers),
        ("column_layers", layers),
        ("pile_blocks", blocks),
    ):
        patterns = getattr(keys, key)
        if patterns and not any(matches(name, patterns) for name in known):
            raise RostverkError(f"plan.{key}: nothing is drawn in '{patterns[0]}'. {suggestion(patterns[0], known)}")


def _kept(sketch: Sketch, keys: PlanKeys, window: np.ndarray | None) -> Sketch:
    if window is None and not keys.ignore_layers:
        return replace(sketch)
    (left, bottom), (right, top) = ((-np.inf,) * 2, (np.inf,) * 2) if window is None else window.tolist()

    def wanted(origin: Origin, x: float, y: float) -> bool:
        return (
            left <= x <= right and bottom <= y <= top and not any(matches(n, keys.ignore_layers) for n in origin.layers)
        )

    return Sketch(
        [figure for figure in sketch.figures if wanted(figure.origin, figure.x, figure.y)],
        [stroke for stroke in sketch.strokes if any(wanted(stroke.origin, *point) for point in stroke.points)],
        [label for label in sketch.labels if wanted(label.origin, label.x, label.y)],
        [block for block in sketch.tagged if wanted(block.origin, block.x, block.y)],
    )


def _choose(survey: Survey, keys: PlanKeys, declared: float | None) -> tuple[Choice, list[Finding]]:
    """The header's unit stands unless another makes far better sense of the shapes."""
    if keys.units:
        return Choice(survey, keys, LENGTH_UNITS[keys.units]), []
    units = dict.fromkeys([*([declared] if declared else []), 0.001, 1.0, 0.01])
    choices = [Choice(survey, keys, unit) for unit in units]
    best = max(choice.score for choice in choices)
    choice = next(choice for choice in choices if choice.score >= best / 2)
    if choice.unit == declared or not best:
        return choice, []
    name = next(name for name, size in LENGTH_UNITS.items() if size == choice.unit)
    width = choice.taken[0].width * choice.unit
    en, ru = (
        ("gives no unit", "не заданы") if declared is None else ("gives a unit that fits no pile", "неправдоподобны")
    )
    message = Text(
        f"The drawing's header {en}. It is read in {name}, which makes the piles {width:g} m wide; "
        f'confirm with units = "{name}" under [plan]',
        f'Единицы чертежа {ru}. Принято: {name}, сваи шириной {width:g} м; подтвердите: units = "{name}" в [plan]',
    )
    return choice, [Finding("units-inferred", "warning", message, key="plan.units")]


def _scaled(polygon: Polygon, unit: float) -> Polygon:
    return polygon if unit == 1 else shapely.transform(polygon, lambda xy: xy * unit)


@cache
def _section(kind: str, width: float, breadth: float, bore: float) -> Section | None:
    match kind:
        case "round":
            return Section("tube", width, cavity=bore) if bore else Section("round", width)
        case "square":
            return Section("square", width)
        case "rectangle":
            return Section("rectangle", width, breadth)
    return None


def _marked(
    figures: list[Figure], outlines: list[Outline], sketch: Sketch, unit: float
) -> tuple[list[Pile], list[Cap]]:
    if not figures:
        return [], []
    labels = [label for label in sketch.labels_once() if not label.origin.hidden]
    # Attributes that a whole cap's block hands down to its piles are the cap's.
    holders = Counter(id(f.attributes) for f in (*figures, *(f for o in outlines for f in o.figures)) if f.attributes)
    tagged = [marks.from_attributes(f.attributes) if holders[id(f.attributes)] == 1 else None for f in figures]
    centres, widths = np.array([(f.x, f.y) for f in figures]), np.array([f.width for f in figures])
    by_pile = {} if all(tagged) else marks.pile_labels(labels, centres, widths, len(outlines))
    used = {id(label) for label in by_pile.values()}
    polygons = np.array([outline.polygon for outline in outlines], dtype=object)
    by_cap = cap_labels([label for label in labels if id(label) not in used], polygons, unit)
    piles = []
    for index, figure in enumerate(figures):
        width = round(figure.width * unit, 4)
        section = _section(figure.kind, width, round(figure.breadth * unit, 4), round(figure.bore * unit, 4))
        mark, origin = tagged[index] or (by_pile[index].text if index in by_pile else ""), figure.origin
        place = (figure.x * unit, figure.y * unit, width if section else None, section)
        piles.append(
            Pile(figure.id, mark, *place, *_levels(figure), figure.angle, None, None, origin.layer, origin.blocks)
        )
    caps = []
    for index, (outline, polygon) in enumerate(
        zip(outlines, shapely.transform(polygons, lambda xy: xy * unit), strict=True)
    ):
        tags = {id(f.attributes): tag for f in outline.figures if (tag := marks.from_attributes(f.attributes))}
        own, origin = list(tags.values()) or by_cap.get(index, []), outline.origin
        count = len(own) if _is_several(outline, own, unit) else min(len(own), 1)
        caps.append(Cap(own[0] if own else "", polygon, layer=origin.layer, names=origin.blocks, mark_count=count))
    return piles, caps


def _is_several(outline: Outline, own_marks: list[str], unit: float) -> bool:
    """Marked pads that ties join, rather than a strip whose mark is repeated along it."""
    pads = [figure for figure in outline.figures if figure.is_compact or figure.breadth * unit > NARROW]
    # A lone letter may be a pile's, as in P1.
    return len(pads) > 1 or len({fold(mark) for mark in own_marks if len(marks.prefix_of(mark) or "") > 1}) > 1


def _texts(sketch: Sketch, piles: list[Pile]) -> Iterator[str]:
    """All but the marks of piles."""
    taken = {pile.mark for pile in piles}
    yield from (label.text for label in sketch.labels if label.text not in taken and not label.origin.hidden)
    yield from (text for block in sketch.tagged for text in block.attributes.values() if text not in taken)


def _levels(pile: Figure) -> tuple[float | None, float | None, XY]:
    """Head, tip and lean, from the attributes that a plan made from a model has."""
    if not pile.attributes:
        return None, None, (0.0, 0.0)
    try:
        head, tip, *lean = (parse_number(text) if (text := pile.attributes.get(tag)) else None for tag in _LEVEL_TAGS)
    except ValueError as error:
        raise RostverkError(f"pile block {pile.id}: an attribute of its levels: {error}") from None
    return head, tip, (lean[0] or 0.0, lean[1] or 0.0)


def _walls(sketch: Sketch, unit: float, piles: list[Figure]) -> list[Wall]:
    """Every line is one; a long thin rectangle stands for its axis."""
    lines: list[tuple[Origin, list[XY]]] = [(stroke.origin, list(stroke.points)) for stroke in sketch.strokes]
    taken = set(piles)
    for figure in sketch.figures:
        if figure.rings and not figure.filled and "+" not in figure.id and figure not in taken:
            ring = [*figure.rings[0], figure.rings[0][0]]
            if figure.kind == "rectangle" and figure.breadth * unit <= 1.0 and figure.width > 2 * figure.breadth:
                dx, dy = (figure.width / 2 * turn(np.radians(figure.angle)) for turn in (np.cos, np.sin))
                ring = [(figure.x - dx, figure.y - dy), (figure.x + dx, figure.y + dy)]
            lines.append((figure.origin, ring))
    return [Wall([(x * unit, y * unit) for x, y in points], (origin.layer,)) for origin, points in lines]


def _loads(sketch: Sketch, keys: PlanKeys, unit: float, piles: list[Figure]) -> tuple[list[Load], list[Finding]]:
    # On a pile's own block, a lone N is its number.
    of_piles = {id(pile.attributes) for pile in piles}
    found = [block for block in sketch.tagged if id(block.attributes) not in of_piles and has_loads(block.attributes)]
    blocks = [b for b in found if not b.origin.hidden and b.origin.role not in ("annotation", "borehole")]
    if not keys.loads:
        return [], [UNUSED_LOADS] if any(len(block.attributes) > 1 for block in blocks) else []
    if not blocks:
        raise RostverkError(
            "plan.loads: no block has an attribute N, QX, QY, MX, MY or MZ; add them, or remove the key"
        )
    loads = []
    for block in blocks:
        at = (block.x * unit, block.y * unit)
        source = f"block {block.origin.blocks[-1]} at ({at[0]:.3f}, {at[1]:.3f})"
        loads += loads_from_fields(block.attributes, at, None, keys, source)
    if hidden := ", ".join(sorted({block.origin.layer for block in found if block.origin.hidden})):
        message = Text(
            f"Loads on layers that are off or frozen are left out: {hidden}",
            f"Нагрузки на выключенных или замороженных слоях не учтены: {hidden}",
        )
        return loads, [Finding("hidden-loads", "warning", message, key="plan.loads")]
    return loads, []
