"""Checks that need the loads: formula (12), the pull on each pile, and the counterweight of a crossing tower."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Mask
from rostverk.core.errors import NotCovered, require
from rostverk.core.findings import Finding
from rostverk.core.norms.base import Demand, Group
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.tm_3041_t5 import axial, horizontal, pull, scope
from rostverk.core.project.loads import CaseKind
from rostverk.core.sharing.rigid import PrincipalAxes
from rostverk.core.text import Text
from rostverk.core.units import WATER
from rostverk.core.variant import code_of
from rostverk.core.working import Sheet

_FORMULA = "23, formula (12)"


def overload(kind: CaseKind, piles_in_row: int) -> float:
    """23, note 3. Of the kinds of load case, wind is the short-term one on a tower."""
    return 1.2 if kind == "wind" and piles_in_row > 3 else 1.0


def require_one_norm(group: Group) -> None:
    codes = {code_of(pile.project, pile.type_name) for pile in group.piles}
    require(len(codes) == 1, Text("the cap's piles are under different norms", "сваи куста отнесены к разным нормам"))


def checks(group: Group, sheet: Sheet) -> list[Demand]:
    require_one_norm(group)
    scope.check_length(group.piles[0].site, _each(group, _length_if_stated), sheet)
    count, width = len(group.piles), max(pile.section.width for pile in group.piles)
    axes = PrincipalAxes.of(group.heads, np.ones(count), width / 10)
    added = _from_shear(group, axes, sheet)
    force, demands = group.axial + added, []
    if np.abs(added).max() > TOLERANCE:
        demands.append(_compression(group, axes, added, width, sheet))
    cap = _cap_holds(group, sheet)
    lifting = (group.cap_weight - cap) / count - force
    if (in_tension := lifting > TOLERANCE).any():
        weights = _each(group, pull.weight_of)
        stubby, shear = _each(group, pull.is_stubby) > 0, np.linalg.norm(group.shear, axis=1)
        allowed = _each(group, lambda pile: _allowed(pile, sheet, uplift=True), in_tension)
        demands.append(pull.check(lifting, shear, allowed, stubby, weights, sheet))
        joint = _each(group, lambda pile: -1.0 if pile.spec.tension_limit is None else pile.spec.tension_limit)
        if (joint >= 0).any():
            value = np.where(in_tension & (joint >= 0), lifting, 0.0)
            title = Text("Tension in the section, by formula (12)", "Растяжение сечения по формуле (12)")
            demands.append(Demand("group-tension", title, _FORMULA, value, np.maximum(joint, TOLERANCE), "kN"))
        site = group.piles[0].site
        if site.tower == "crossing" and site.counterweighted:
            demands.append(_counterweight(lifting + cap / count, weights + cap / count))
    return demands


def _length_if_stated(pile: Batch) -> float:
    """A stated `allowed` skips the calculation that checks the working length, but does not waive clause 3."""
    if pile.spec.allowed is None:
        return np.inf
    try:
        return float(scope.working_length(pile, Sheet())[0])
    except NotCovered:
        return float(pile.embedded[0]) * pile.slant


def _allowed(pile: Batch, sheet: Sheet, *, uplift: bool) -> float:
    """P or Pв of one pile, stated or calculated. What would keep the pile from passing is put on the sheet."""
    spec = pile.spec
    if pile.situation == "basic":
        stated = spec.allowed_uplift if uplift else spec.allowed
    else:
        stated = None if uplift else spec.allowed_special
    if stated is not None:
        return stated
    allowed, errors = _calculated(pile, uplift, sheet.source)
    sheet.remarks.update(dict.fromkeys(errors, True))
    return allowed


@lru_cache(maxsize=256)
def _calculated(pile: Batch, uplift: bool, source: str) -> tuple[float, tuple[Finding, ...]]:
    reason = Text("the norm has no rule for this ground", "в норме нет правил для таких грунтовых условий")
    require(pile.hazards <= {"collapsible"}, reason, "1")
    sheet = Sheet(source)
    resistance = (axial.uplift if uplift else axial.compression)(pile, sheet)
    return float(np.ravel(resistance.allowed)[0]), tuple(f for f in sheet.remarks if f.severity == "error")


def _each(group: Group, value: Callable[[Batch], float], wanted: Mask | None = None) -> Floats:
    """A value for every pile, found once for equal piles; 1 for those that are not wanted."""
    piles = (pile for index, pile in enumerate(group.piles) if wanted is None or wanted[index])
    values = {pile: value(pile) for pile in dict.fromkeys(piles)}
    return np.array([values.get(pile, 1.0) for pile in group.piles], dtype=float)


def _is_hinged(pile: Batch) -> bool:
    """The norm's groups are fixed in their caps, so only a hinge that the project states removes h0."""
    return "head" in pile.spec.model_fields_set and pile.spec.head == "pinned"


def _from_shear(group: Group, axes: PrincipalAxes, sheet: Sheet) -> Floats:
    """The terms Q·h0·x/Σx² of formula (12)."""
    push, nothing = group.shear.sum(axis=0), np.zeros(len(group.piles))
    fixed = [pile for pile in dict.fromkeys(group.piles) if not _is_hinged(pile)]
    per_metre = axes.couple(push[None])[0][0]
    if not fixed or np.abs(per_metre).max() <= TOLERANCE:
        return nothing
    try:
        deepest = max(fixed, key=lambda pile: horizontal.zero_moment_depth(pile, Sheet()))
    except NotCovered as refusal:
        en, ru = refusal.reason
        message = Text(f"Formula (12) has no h0: {en}", f"Для формулы (12) нет h0: {ru}")
        sheet.remark("not-covered", "error", message, refusal.clause)
        return nothing
    return np.asarray(horizontal.zero_moment_depth(deepest, sheet) * per_metre)


def _compression(group: Group, axes: PrincipalAxes, added: Floats, width: float, sheet: Sheet) -> Demand:
    force = group.axial + added
    limit = _each(group, lambda pile: _allowed(pile, sheet, uplift=False), force > 0)
    push = axes.axes @ group.shear.sum(axis=0)
    arms = axes.arms if abs(push[0]) >= abs(push[1]) else axes.arms[:, ::-1]
    limit *= [overload(group.kind, _row_ended(arms, index, width)) for index in range(len(force))]
    limit = np.minimum(limit, _each(group, lambda pile: pile.spec.material_limit or np.inf))
    limit = np.maximum(limit, TOLERANCE)
    worst = int(np.argmax(force / limit))
    sheet.step("N", group.axial[worst], "kN", Text("From N, Mx and My", "Усилие от N, Mx и My"), _FORMULA)
    formula = "{N}"
    for axis in np.flatnonzero(axes.active):
        name = "xy"[axis]
        title = Text("Horizontal force along a principal axis", "Горизонтальная сила вдоль главной оси")
        sheet.step(f"Q{name}", push[axis], "kN", title)
        sheet.step(name, axes.arms[worst, axis], "m", Text("Arm of the pile", "Расстояние до сваи"))
        sheet.step(f"Σ{name}²", axes.inertia[axis], "m²", Text("Sum over the piles", "Сумма по сваям"))
        formula += f" + {{Q{name}}}·{{h0}}·{{{name}}}/{{Σ{name}²}}"
    title = Text("Load on the pile, with the horizontal force", "Усилие в свае с учётом горизонтальной силы")
    sheet.step("Pф", force[worst], "kN", title, _FORMULA, formula)
    return Demand("group-compression", title, _FORMULA, np.maximum(force, 0.0), limit, "kN")


def _row_ended(arms: Floats, index: int, width: float) -> int:
    """The number of piles in the row along the first axis that this pile ends; 0 for a pile inside its row."""
    row = arms[np.abs(arms[:, 1] - arms[index, 1]) < width / 2, 0]
    return len(row) if arms[index, 0] in (row.min(), row.max()) else 0


def _cap_holds(group: Group, sheet: Sheet) -> float:
    """The weight of the cap that counts in uplift: 0.9 of it, less buoyancy (8, note 1)."""
    pile, weight = group.piles[0], group.cap_weight
    if weight <= 0:
        return 0.0
    head, water = float(pile.head[0]), pile.ground.water
    if water is not None and water > head:
        # The cap's volume is not at hand, so it is bounded by the lightest cap type and by the depth of water.
        volume = weight / min((t.unit_weight for t in pile.project.cap_types.values() if t.unit_weight), default=25.0)
        if group.outline is not None:
            volume = min(volume, group.outline.area * (water - head))
        weight -= WATER * volume
    title = Text("Weight of the cap that holds it down", "Удерживающий вес ростверка")
    return sheet.step("Gр", 0.9 * weight, "kN", title, "8, note 1")


def _counterweight(lifting: Floats, weight: Floats) -> Demand:
    title = Text("0.75 of the pull, against the holding weight", "0,75 выдёргивающей нагрузки и удерживающий вес")
    return Demand("counterweight", title, "8", 0.75 * np.maximum(lifting, 0.0), np.maximum(weight, TOLERANCE), "kN")
