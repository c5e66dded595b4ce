"""Results and plans as DXF bytes or pictures."""

from pathlib import Path

from rostverk.core.display import Display
from rostverk.core.output import Content, write_one
from rostverk.core.plan import Plan
from rostverk.core.results import Results
from rostverk.core.soundness import require_sound
from rostverk.dxf_plugin.annotation import annotate, outline_choice
from rostverk.dxf_plugin.create import UNIT, blank, drawing_of
from rostverk.dxf_plugin.document import Document, new_document, parse
from rostverk.dxf_plugin.scene import Scene
from rostverk.dxf_plugin.splice import splice


def write(results: Results, path: str | Path, *, overlay: bool = False) -> None:
    """Save the checked drawing with the results on layers of their own; or, as an overlay, only those layers."""
    _save(results.plan, Path(path), annotated(results, overlay))


def create(plan: Plan, path: str | Path) -> None:
    """Save a plan as a new, numbered drawing."""
    require_sound(plan)
    _save(plan, Path(path), drawing_of(plan).data)


def _save(plan: Plan, path: Path, data: Content) -> None:
    write_one(path, data, plan.source.path if plan.source else None, ".dxf")


def _backdrop(plan: Plan, numbered: bool = False) -> tuple[Document, float]:
    """The drawing that the plan came from, or a new one of it."""
    if plan.source and isinstance(plan.source.document, Document):
        return plan.source.document, plan.source.unit
    return drawing_of(plan, numbered), UNIT


def _on_drawing(plan: Plan, scene: Scene, overlay: bool) -> Content:
    document, unit = _backdrop(plan)
    # No library writes a faithful DWG, so what is added to one always goes in a file of its own.
    return splice(new_document(blank(unit)) if overlay or document.from_dwg else document, scene, unit)


def annotated(results: Results, overlay: bool = False) -> Content:
    return _on_drawing(results.plan, annotate(results), overlay)


def inspected(plan: Plan, say: Display, kind: str, overlay: bool = False) -> Content:
    scene = outline_choice(plan, say)
    return _on_drawing(plan, scene, overlay) if kind == "dxf" else _picture(plan, scene, kind, say)


def converted(plan: Plan, say: Display, kind: str) -> bytes:
    """The plan's own drawing, or a numbered one made from it, as DXF or a picture."""
    document, unit = _backdrop(plan, numbered=True)
    if kind == "dxf":
        return document.data
    from rostverk.dxf_plugin.picture import render

    height = min((pile.width or 0.3 for pile in plan.piles), default=2.0) / 2
    drawing = parse(document.data, Path("the drawing"), document.stated_encoding)[1]
    return render(drawing, unit, None, height, kind, say, plan.source.path.name if plan.source else "")


def pictured(results: Results, kind: str) -> bytes:
    return _picture(results.plan, annotate(results), kind, Display.of(results.project), results.project.title)


def _picture(plan: Plan, scene: Scene, kind: str, say: Display, title: str | None = None) -> bytes:
    from rostverk.dxf_plugin.picture import render

    document, unit = _backdrop(plan)
    drawing = parse(b"".join(splice(document, scene, unit)), Path("the annotated drawing"), document.stated_encoding)[1]
    return render(
        drawing,
        unit,
        scene.bounds,
        scene.text_height,
        kind,
        say,
        title or (plan.source.path.name if plan.source else ""),
    )
