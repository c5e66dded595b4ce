"""Rules on where piles stand: against each other, and under their caps."""

import numpy as np
import shapely

from rostverk.core.arrays import Floats, Ints, Mask
from rostverk.core.checks.run import Run
from rostverk.core.findings import Finding
from rostverk.core.norms.base import Spacing
from rostverk.core.plan import footprints
from rostverk.core.spatial import Geometries, pairs_within
from rostverk.core.text import Text

_LOT = 1000
_SLACK = 0.005
"""Drawing error that a rule forgives, m."""
_DUPLICATE = Finding(
    "duplicate-piles", "error", Text("Piles are drawn twice in one place", "Сваи задвоены"), fails=True
)
_OVERLAP = Finding("overlapping-piles", "error", Text("Piles overlap", "Сваи пересекаются"), fails=True)
_OVER_EDGE = Finding(
    "pile-over-edge", "error", Text("The pile sticks out of its cap", "Свая выходит за грань ростверка"), fails=True
)


def check_layout(run: Run) -> None:
    piles, heads = run.plan.piles, run.xy
    outlines = {cap.mark: cap.outline for cap in run.plan.caps}
    capped = np.flatnonzero([pile.cap is not None for pile in piles])
    # A few at a time, since a polygon takes more memory than all else that is known of a pile.
    for lot in np.split(capped, range(_LOT, len(capped), _LOT)):
        around = np.array([outlines[str(piles[index].cap)] for index in lot.tolist()], dtype=object)
        shapely.prepare(around)
        if len(over := lot[~shapely.contains(around, _sections(run, lot))]):
            run.report(_OVER_EDGE, over)
        shapely.destroy_prepared(around)

    pairs = pairs_within(heads, max(float(run.widths.max()) * 1.5, 0.02))
    same = _apart(heads, pairs) < 0.01
    _report(run, _DUPLICATE, pairs, same)
    close, places = np.unique(pairs, return_inverse=True)
    sections = _sections(run, close)[places.reshape(-1, 2)]
    _report(run, _OVERLAP, pairs, ~same & shapely.intersects(sections[:, 0], sections[:, 1]))
    _check_spacing(run)


def _sections(run: Run, piles: Ints) -> Geometries:
    return footprints([run.plan.piles[index] for index in piles.tolist()], shrink=_SLACK)


def _check_spacing(run: Run) -> None:
    first = np.unique(run.variant_of, return_index=True)[1].tolist()
    rules = [_rule(run, pile) for pile in first]
    specs = [run.project.pile_types[variant.type_name] for variant in run.variants]
    drops = [(v.head or 0.0) - (v.tip or 0.0) if None not in v[:2] else 0.0 for v in run.variants]
    table = [
        (rule.axes_at_tip, rule.clear_shafts, rule.clear_bases, spec.bell_diameter or spec.blade_diameter or 0.0, drop)
        for rule, spec, drop in zip(rules, specs, drops, strict=True)
    ]
    axes, shafts, bases, base_widths, drop = np.array(table)[run.variant_of].T
    base_widths = np.maximum(base_widths, run.widths)
    reach = float(np.max([run.widths, axes, shafts + run.widths.max(), bases + base_widths.max()]))
    pairs = pairs_within(run.xy, reach + 2 * float((np.linalg.norm(run.leans, axis=1) * drop).max()))
    pairs = np.vstack([pairs, pairs[:, ::-1]])
    this, other = pairs.T
    at_heads = run.xy[this] - run.xy[other]
    # Measured in the plane of the shallower tip.
    at_tips = at_heads + (run.leans[this] - run.leans[other]) * np.minimum(drop[this], drop[other])[:, None]
    drift = at_tips - at_heads
    closest = np.clip(-(at_heads * drift).sum(axis=1) / np.maximum((drift**2).sum(axis=1), 1e-12), 0, 1)
    bottom = np.linalg.norm(at_tips, axis=1) + _SLACK
    shaft_gap = np.linalg.norm(at_heads + closest[:, None] * drift, axis=1) + _SLACK
    shaft_gap -= (run.widths[this] + run.widths[other]) / 2
    _report(run, _OVERLAP, pairs, (closest > 0) & (shaft_gap < 0))
    base_gap = bottom - (base_widths[this] + base_widths[other]) / 2
    kinds = (
        (axes, bottom, "between their axes", "между осями"),
        (shafts, shaft_gap, "clear between shafts", "в свету между стволами"),
        (bases, base_gap, "clear between bases", "в свету между уширениями"),
    )
    for least, found, en, ru in kinds:
        broken = (least[this] > 0) & (found < least[this])
        for index in np.unique(run.variant_of[this[broken]]).tolist():
            distance = least[first[index]]
            message = Text(f"Piles stand closer than {distance:.3g} m {en}", f"Расстояние {ru} менее {distance:.3g} м")
            finding = Finding(
                "spacing", "error", message, run.sheet(first[index]).cite(rules[index].clause), fails=True
            )
            _report(run, finding, pairs, broken & (run.variant_of[this] == index))


def _rule(run: Run, pile: int) -> Spacing:
    variant = run.variant(pile)
    if isinstance(variant.section, str):
        return Spacing("")
    if variant.head is None or variant.tip is None:
        # A pile with a stated allowed load has no levels, and its spacing needs none.
        variant = variant._replace(head=0.0, tip=-1.0, ground=None)
    return run.norm(pile).spacing(variant.batch(run.project), run.is_end_bearing(pile)) or Spacing("")


def _apart(points: Floats, pairs: Ints) -> Floats:
    return np.asarray(np.linalg.norm(points[pairs[:, 0]] - points[pairs[:, 1]], axis=1))


def _report(run: Run, finding: Finding, pairs: Ints, chosen: Mask) -> None:
    if chosen.any():
        run.report(finding, np.unique(pairs[chosen]))
