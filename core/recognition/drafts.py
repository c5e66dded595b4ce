"""Layers that are not plotted. They hold old variants and setting-out as often as data that is kept off the sheet."""

from dataclasses import replace

from rostverk.core.project.plan_keys import PlanKeys
from rostverk.core.recognition.cap_marks import cap_mark_of
from rostverk.core.recognition.names import is_retired
from rostverk.core.recognition.shapes import Origin, Sketch
from rostverk.core.text import matches


def without_drafts(sketch: Sketch, keys: PlanKeys) -> Sketch:
    """Their caps, columns and marks stay in sight only where nothing plotted serves. Their load blocks always do."""
    drawn = {shape.origin for shapes in (sketch.figures, sketch.strokes) for shape in shapes}
    origins = drawn | {label.origin for label in sketch.labels}
    if all(origin.plotted for origin in origins):
        return sketch
    served = {origin.role for origin in drawn if origin.is_printed}
    marked = any(label.origin.is_printed and cap_mark_of(label.text) for label in sketch.labels)

    def is_needed(origin: Origin) -> bool:
        if any(matches(layer, (*keys.cap_layers, *keys.column_layers)) for layer in origin.layers):
            return True
        return origin.role in {"cap", "column"} - served and not any(map(is_retired, origin.layers))

    hidden = {origin: origin._replace(hidden=True) for origin in origins if not origin.plotted}
    drafts = {origin: unseen for origin, unseen in hidden.items() if not is_needed(origin)}
    return Sketch(
        [replace(each, origin=drafts[each.origin]) if each.origin in drafts else each for each in sketch.figures],
        [each._replace(origin=drafts.get(each.origin, each.origin)) for each in sketch.strokes],
        [each._replace(origin=hidden.get(each.origin, each.origin)) if marked else each for each in sketch.labels],
        sketch.tagged,
    )
