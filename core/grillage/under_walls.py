"""Moments and shears in a strip under a wall, which arches over each span (appendices 9, 10 and 12)."""

from dataclasses import dataclass

import numpy as np

from rostverk.core.arrays import Floats
from rostverk.core.errors import require
from rostverk.core.project.piles import CapType
from rostverk.core.project.soil import missing_key
from rostverk.core.text import Text
from rostverk.core.units import TF
from rostverk.core.working import Sheet

_TABLES = "rostverk.core.norms.snip_ii_17_77"
_SPREAD_FACTOR = 3.3
"""c of formula (2), which is lost. Its example implies 3.23 and handbooks give 3.14 to 3.3; the largest is safe."""


@dataclass(frozen=True)
class Spans:
    """The straight spans of a strip. `load` is kN/m by (cases, spans)."""

    between_axes: Floats
    clear: Floats
    width: Floats
    depth: float | None
    load: Floats
    unevenness: Floats
    """The longest neighbouring span over this one."""

    @property
    def design(self) -> Floats:
        return 1.05 * self.clear


def _need(value: float | None, key: str) -> float:
    if value is None:
        raise missing_key(key, Text("the cap type", "тип ростверка"))
    return value


def _triangles(span: Floats, load: Floats, base: Floats) -> tuple[Floats, Floats]:
    """The fixed-end and the simple mid-span moment when the load gathers in a triangle at each support."""
    base = np.minimum(base, span)
    past_middle = np.maximum(base - span / 2, 0.0)
    simple = load * span * (base**3 - 2 * past_middle**3) / (6 * base**2)
    return load * base * (2 * span - base) / 12, simple


def under_masonry(spans: Spans, spec: CapType, sheet: Sheet) -> dict[str, Floats]:
    """For a wall with no opening near the strip."""
    wall, span = _need(spec.wall_width, "wall_width"), spans.design
    inertia = spans.width * _need(spans.depth, "thickness") ** 3 / 12
    ratio = _need(spec.modulus, "modulus") / _need(spec.wall_modulus, "wall_modulus")
    message = Text(
        "The factor of formula (2) is lost and taken as 3.3; the moments of table 1 are rebuilt by statics",
        "Коэффициент формулы (2) утрачен и принят 3,3; моменты табл. 1 восстановлены по статике",
    )
    sheet.reconstructed(message, "appendix 9")
    base = _SPREAD_FACTOR * np.cbrt(ratio * inertia / wall)
    support, simple = _triangles(span, spans.load, np.where(base >= spans.clear, span, base))
    forces = {"hogging": support, "sagging": simple - support, "shear": spans.load * span / 2}
    if spec.wall_unit_weight:
        fresh = np.broadcast_to(1.1 * 0.5 * spans.between_axes * wall * spec.wall_unit_weight, spans.load.shape)
        forces |= {"building-hogging": 0.083 * fresh * span**2, "building-sagging": 0.042 * fresh * span**2}
    return forces


def under_panels(spans: Spans, spec: CapType, sheet: Sheet) -> dict[str, Floats]:
    """For panels with no door."""
    span, depth, mortar = spans.design, _need(spans.depth, "thickness"), spec.mortar
    reason = Text("the beam's depth is outside 0.3…0.8 m", "высота балки вне 0,3…0,8 м")
    require(0.3 <= depth <= 0.8, reason, "appendix 10, table 1")
    # A span shorter than the table's first row takes that row for its axial forces, and no relief from arching.
    ratio = span / _need(spec.panel_height, "panel_height")
    listed = np.maximum(ratio, 0.5)
    table, at = sheet.table(_TABLES, "panel-load-peak"), float(np.clip(depth, 0.4, 0.6))
    light, heavy = (table.between(f"{load} {mortar}", at, listed) for load in ("light", "heavy"))
    peak = light + (heavy - light) * np.interp(spec.direct_load, [0.5 * TF, 0.65 * TF], [0.0, 1.0])
    peak = np.where(ratio < 0.5, 1.0, peak * (0.8 if depth > 0.6 else 1.0))
    direct, panel = spec.direct_load, np.maximum(spans.load - spec.direct_load, 0.0)
    panel = panel * np.interp(spans.unevenness, [1.5, 2.0, 3.0], [1.0, 1.4, 1.6])
    support, simple = _triangles(span, panel, span / peak)
    axial = sheet.table(_TABLES, "panel-axial-force")
    single = len(span) == 1
    tension = axial.along(f"{'single' if single else 'continuous'} {mortar}", listed) * panel
    message = Text(
        "The span's formula is lost: sagging is that of a simple beam, hogging that of a fixed one",
        "Формула момента утрачена: пролётный принят как у простой балки, опорный — как у защемлённой",
    )
    sheet.derived(message, "appendix 10")
    forces = {
        "hogging": np.maximum(tension * depth / 2, 0.0 if single else support + direct * span**2 / 12),
        "sagging": simple + direct * span**2 / 8,
        "shear": (direct + panel) * span / 2,
        "tension": tension,
    }
    return forces if single else forces | {"compression": axial.along(f"compression {mortar}", listed) * panel}


def panel_on_heads(spans: Spans, spec: CapType, sheet: Sheet) -> dict[str, Floats]:
    """With no beam at all, the panel's lower edge is the tie."""
    rule = Text("Piles under panels with no beam stand more than 2.2 m apart", "Шаг свай без ростверка более 2,2 м")
    if (spans.between_axes > 2.2 + 0.001).any():
        sheet.remark("panel-span", "warning", rule, "appendix 12, 1")
    gap = np.maximum(spans.between_axes - _need(spec.pile_head_width, "pile_head_width"), 0.0)
    return {"tension": 0.2 * spans.load * gap}


BY_WALL = {
    "masonry": (under_masonry, "appendix 9"),
    "panel": (under_panels, "appendix 10"),
    "panel_on_heads": (panel_on_heads, "appendix 12"),
}
