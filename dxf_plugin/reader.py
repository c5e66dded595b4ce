"""A DXF or DWG file to a plan."""

import gc
import hashlib
from dataclasses import replace
from pathlib import Path

from ezdxf import units

from rostverk.core.plan import Plan, Source
from rostverk.core.project.plan_keys import PlanKeys
from rostverk.core.project.project import Project
from rostverk.core.recognition.drawing import recognise
from rostverk.core.recognition.shapes import Sketch
from rostverk.dxf_plugin.blocks import Flattener
from rostverk.dxf_plugin.document import Document, open_drawing


def read(path: str | Path, project: Project | None = None) -> Plan:
    """Recognise the piles and caps in a drawing's model space, with the project's `[plan]` keys."""
    path, keys = Path(path), project.plan if project else PlanKeys()
    document, sketch, declared, sha256 = _sketch_of(path, keys.encoding)
    # ezdxf's entities refer to each other in cycles, and the command line runs with the collector off.
    gc.collect(0)
    plan, unit = recognise(sketch, keys, declared)
    document.text_boxes = [
        (
            (t.x - t.half_width) * unit,
            (t.y - t.height / 2) * unit,
            (t.x + t.half_width) * unit,
            (t.y + t.height / 2) * unit,
        )
        for t in sketch.labels
        if not t.leader and not t.origin.hidden
    ]
    source = Source(path, "dwg" if document.from_dwg else "dxf", sha256, unit, keys, document)
    return replace(plan, findings=(*document.findings, *plan.findings), source=source)


def _sketch_of(path: Path, encoding: str | None) -> tuple[Document, Sketch, float | None, str]:
    """With the unit that the header declares, in metres, and the file's checksum."""
    document, drawing, raw = open_drawing(path, encoding)
    flattener = Flattener(drawing, path)
    sketch = flattener.model_space()
    document.findings += dict.fromkeys(flattener.findings)
    code = drawing.header.get("$INSUNITS", 0) if b"$INSUNITS" in document.data[:100_000] else 0
    known = isinstance(code, int) and 0 < code < len(units.METER_FACTOR) and units.METER_FACTOR[code]
    # ezdxf's factors for inches and feet are rounded.
    declared = {1: 0.0254, 2: 0.3048}.get(code, 1 / known) if known else None
    return document, sketch, declared, hashlib.sha256(raw).hexdigest()
