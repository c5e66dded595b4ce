"""What must hold of a plan before it is checked, since a program may build or change one by hand."""

import math
from collections import Counter
from typing import get_args

from shapely import Polygon

from rostverk.core.errors import RostverkError
from rostverk.core.plan import Plan
from rostverk.core.project.plan_keys import PlanKeys
from rostverk.core.section import Section, Shape
from rostverk.core.text import suggestion


def require_sound(plan: Plan) -> None:
    marks = Counter(cap.mark for cap in plan.caps)
    for what, counts in (("pile id", Counter(pile.id for pile in plan.piles)), ("cap mark", marks)):
        for name, count in counts.most_common(1):
            if count > 1:
                raise RostverkError(f"plan: the {what} '{name}' is used {count} times; give each its own")
    for cap in plan.caps:
        if not isinstance(cap.outline, Polygon) or not cap.outline.area > 0:
            raise RostverkError(f"cap {cap.mark}: its outline must be a shapely Polygon with an area")
        if not (0 <= (cap.thickness or 0.0) < math.inf and math.isfinite(cap.level or 0.0)):
            raise RostverkError(f"cap {cap.mark}: its level must be a number, and its thickness a positive one")
    for pile in plan.piles:
        if pile.cap is not None and pile.cap not in marks:
            raise RostverkError(f"pile {pile.mark}: the plan has no cap '{pile.cap}'. {suggestion(pile.cap, marks)}")
        total = pile.x + pile.y + (pile.head_level or 0.0) + (pile.tip_level or 0.0) + sum(pile.lean) + pile.angle
        if not (math.isfinite(total) and 0 <= (pile.width or 0.0) < math.inf):
            raise RostverkError(f"pile {pile.mark}: its place must be numbers, and its width a positive one")
    for section, mark in {pile.section: pile.mark for pile in plan.piles}.items():
        if section and (fault := _fault_of(section)):
            raise RostverkError(f"pile {mark}: {fault}")


def _fault_of(section: Section) -> str | None:
    if section.shape not in get_args(Shape):
        return f"unknown shape '{section.shape}'. {suggestion(section.shape, get_args(Shape))}"
    if not (0 <= section.cavity < section.short_side < math.inf and 0 <= (section.tip_width or 0.0) < math.inf):
        return "the sizes of its section must be positive, and its cavity must fit in it"
    return None if 0 < section.width < math.inf else "its width must be positive"


def require_read_with(plan: Plan, keys: PlanKeys) -> None:
    """A plan that was read without the project's keys may lack its loads, or hold piles that they leave out."""
    if plan.source is None:
        return
    for key in sorted(keys.model_fields_set - {"text_height"}):
        if getattr(plan.source.keys, key) != getattr(keys, key):
            raise RostverkError(f"plan.{key}: {plan.source.path} was read without it; read it with this project")
