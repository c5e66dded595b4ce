"""Results and plans as IFC bytes."""

import io
import zipfile
from collections.abc import Iterator
from pathlib import Path

from rostverk.core.output import Content, pieces_of, write_one
from rostverk.core.plan import Plan
from rostverk.core.results import Results
from rostverk.core.soundness import require_sound
from rostverk.ifc_plugin.create import model_of
from rostverk.ifc_plugin.enrich import enrich
from rostverk.ifc_plugin.model import Model, parse


def write(results: Results, path: str | Path, *, colour: bool = False) -> None:
    """Save the checked model with the results as property sets. A plan from a drawing gets a new model."""
    _save(results.plan, Path(path), enriched(results, colour))


def create(plan: Plan, path: str | Path) -> None:
    """Save a plan as a new IFC4 model. Its piles need their levels, and its caps their thickness."""
    require_sound(plan)
    _save(plan, Path(path), model_of(plan).data)


def _save(plan: Plan, path: Path, data: Content) -> None:
    data = zipped(data, path) if path.suffix.lower() == ".ifczip" else data
    write_one(path, data, plan.source.path if plan.source else None, ".ifc", ".ifczip")


def model_for(plan: Plan) -> tuple[Model, dict[str, str], dict[str, tuple[str, ...]]]:
    """The model that the plan came from, or a new one; with the GlobalIds of its piles by id and caps by mark."""
    if plan.source and isinstance(plan.source.document, Model):
        return (
            plan.source.document,
            {p.id: str(p.global_id) for p in plan.piles},
            {c.mark: c.global_ids for c in plan.caps},
        )
    data, piles, caps = model_of(plan)
    return parse(data, Path("the new model")), piles, caps


def enriched(results: Results, colour: bool = False) -> Iterator[bytes]:
    model, piles, caps = model_for(results.plan)
    return enrich(model, results, piles, caps, colour)


def zipped(data: Content, path: Path) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr(zipfile.ZipInfo(f"{path.stem}.ifc"), b"".join(pieces_of(data)), zipfile.ZIP_DEFLATED)
    return stream.getvalue()
