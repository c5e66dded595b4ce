"""The rules of section 8, and the depths that a pile must reach."""

import numpy as np

from rostverk.core.arrays import TOLERANCE
from rostverk.core.errors import NotCovered
from rostverk.core.norms.base import Group, Spacing
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.screw import check_blade_depth
from rostverk.core.norms.soil_tables import check_entry
from rostverk.core.norms.sp_24_13330_2021.cast import DISPLACING
from rostverk.core.norms.sp_24_13330_2021.end_bearing import applies as is_end_bearing
from rostverk.core.norms.sp_24_13330_2021.kinds import is_shell
from rostverk.core.norms.sp_24_13330_2021.shaft import bog_floor
from rostverk.core.project.piles import DRIVEN
from rostverk.core.project.project import Project
from rostverk.core.project.soil import Layer
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_LENGTH_RATIO = 1.3
_NEAR = 5.0


def spacing(pile: Batch, end_bearing: bool) -> Spacing:
    spec, width = pile.spec, pile.section.width
    bases = 0.0
    if spec.bell_diameter or spec.blade_diameter:
        bases = 0.5 if _in_firm_clay(pile) else 1.0
    if spec.bored_technique in ("grouted", "electric_discharge"):
        return Spacing("8.13", axes_at_tip=3 * width, clear_bases=bases)
    if spec.installation == "screw":
        return Spacing("8.13", clear_bases=bases or 1.0)
    if is_shell(pile) or spec.installation not in (None, *DRIVEN):
        return Spacing("8.13", clear_shafts=1.0, clear_bases=bases)
    return Spacing("8.13", axes_at_tip=(1.5 if end_bearing else 3.0) * width, clear_bases=bases)


def check_tip(piles: Batch, sheet: Sheet) -> None:
    """How far the tip is in its layer, and what lies under it."""
    layer = piles.bearing.layer
    if layer.soil != "rock" and piles.installation in (*DRIVEN, *DISPLACING):
        firm = layer.soil in ("gravel", "sand_gravelly", "sand_coarse")
        hard = layer.is_clayey and layer.liquidity_index is not None and layer.liquidity_index <= 0.1 + TOLERANCE
        check_entry(piles, 0.5 if firm or hard else 1.0, sheet, "8.14")
    for stratum in piles.ground.strata[piles.ground.strata.index(piles.bearing) + 1 :]:
        below = stratum.layer
        soft = (below.liquidity_index or 0) > 0.6 if below.is_clayey else below.density == "loose"
        if soft or below.soil == "peat" or (layer.soil == "rock" and (below.soil != "rock" or below.weathered)):
            en, ru = below.title
            message = Text(
                f"Weaker ground ({en}) lies within 5 m under the tip, which no formula sees; check it against punching",
                f"В пределах 5 м под остриём залегает более слабый грунт ({ru}); проверьте подстилающий слой",
            )
            near = piles.tip - stratum.top < _NEAR
            # A lens over soft soil is no base for an end-bearing pile.
            grave = below.soil == "peat" or (soft and is_end_bearing(piles))
            sheet.remark("soft-soil-below", "error" if grave else "warning", message, "8.14", near)


def check_blade(piles: Batch, sheet: Sheet) -> None:
    if piles.installation == "screw":
        floor = bog_floor(piles.ground)
        check_blade_depth(piles, piles.ground.surface if floor is None else floor, sheet, "7.2.16, note 2")


def check_head(piles: Batch, sheet: Sheet, *, uplift: bool) -> None:
    """8.8 as a warning, since a head is pinned unless the type says otherwise."""
    if piles.spec.head == "fixed":
        return
    if uplift:
        message = Text(
            'A pile in tension must be fixed in its cap: head = "fixed"',
            'Выдёргиваемая свая должна быть жёстко заделана в ростверк: head = "fixed"',
        )
        sheet.remark("fixed-head", "warning", message, "8.8")
        return
    weak = np.full(len(piles), piles.rake > 0)
    for stratum, thickness in piles.ground.parts(piles.shaft_top, piles.tip):
        weak |= (thickness > TOLERANCE) & _is_weak(stratum.layer)
    message = Text(
        'A pile that is raked, or passes through weak soil, must be fixed in its cap: head = "fixed"',
        'Наклонная свая и свая в слабых грунтах должна быть жёстко заделана в ростверк: head = "fixed"',
    )
    sheet.remark("fixed-head", "warning", message, "8.8", weak)


def lengths_may_differ(project: Project) -> bool:
    """Lengths that the types do not state come from the plan, and may be any."""
    lengths = [spec.length or 0.0 for spec in project.pile_types.values()]
    return not all(lengths) or max(lengths, default=0.0) > _LENGTH_RATIO * min(lengths, default=0.0)


def check_lengths(group: Group, sheet: Sheet) -> None:
    lengths = [float(pile.length[0]) for pile in set(group.piles)]
    rule = Text(
        "The piles of one cap differ in length by more than 30 %", "Длины свай ростверка отличаются более чем на 30 %"
    )
    sheet.violation("unequal-lengths", rule, "8.27", max(lengths) > _LENGTH_RATIO * min(lengths) + 0.001)


def _is_weak(layer: Layer) -> bool:
    return layer.soil == "peat" or ((layer.liquidity_index or 0) > 1 if layer.is_clayey else layer.density == "loose")


def _in_firm_clay(pile: Batch) -> bool:
    """Hard or semi-hard. A sandy loam is that only below IL = 0."""
    try:
        layer = pile.bearing.layer
    except NotCovered:
        return False
    if not layer.is_clayey or layer.liquidity_index is None:
        return False
    return layer.liquidity_index < 0 if layer.kind == "sandy_loam" else layer.liquidity_index <= 0.25
