"""An IFC model to a plan."""

import hashlib
import json
import math
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

import numpy as np
import shapely

from rostverk.core.errors import RostverkError
from rostverk.core.findings import Finding
from rostverk.core.plan import Cap, Decision, Pile, Plan, Source
from rostverk.core.project.loads import Load
from rostverk.core.project.plan_keys import PlanKeys
from rostverk.core.project.project import Project
from rostverk.core.recognition.load_fields import UNUSED_LOADS
from rostverk.core.recognition.membership import finished, with_columns
from rostverk.core.recognition.solids import XYZ
from rostverk.core.text import Text, matches, suggestion
from rostverk.core.units import LENGTH_UNITS
from rostverk.ifc_plugin.caps import FoundCap, FoundColumn, caps_of, columns_of, on_floors
from rostverk.ifc_plugin.elements import Element, FoundPile, elements_of
from rostverk.ifc_plugin.geometry import Bodies
from rostverk.ifc_plugin.loads import property_loads, reactions, walls_of
from rostverk.ifc_plugin.marks import mark_of_cap, marks_of
from rostverk.ifc_plugin.model import Model, open_model
from rostverk.ifc_plugin.recognition import BY_NAME, Recogniser

_RUNNING_NUMBER = re.compile(r"(?:^([^\W\d_]{0,2})|[\s:#_.-]+)\d+$")


def read(path: str | Path, project: Project | None = None) -> Plan:
    """Recognise the piles and caps in a model, with the project's `[plan]` keys and the walls that its loads name."""
    path, keys = Path(path), project.plan if project else PlanKeys()
    walls = sorted({load.walls for load in project.loads if load.walls}) if project else []
    model, raw = open_model(path)
    return plan_of(model, path, hashlib.sha256(raw).hexdigest(), keys, walls)


def plan_of(model: Model, path: Path, sha256: str, keys: PlanKeys, walls: Sequence[str]) -> Plan:
    unit = LENGTH_UNITS[keys.units] if keys.units else model.scale("LENGTHUNIT")
    bodies = Bodies(model, unit)
    elements, templates = elements_of(model, bodies)
    _require_keys_fit(elements, keys)
    recogniser = Recogniser(elements, keys)
    try:
        found = recogniser.piles()
        found_caps, owners = caps_of(recogniser.elements, found, keys) if found else ([], np.zeros(0, dtype=np.intp))
        if more := recogniser.under_bare_footings([found_caps[index] for index in set(owners.tolist()) - {-1}]):
            found += more
            found_caps, owners = caps_of(recogniser.elements, found, keys)
        columns = columns_of(recogniser.elements, found_caps, found)
        posts = on_floors(recogniser.elements, found_caps, columns)
    except RostverkError as error:
        raise RostverkError(f"{path}: {error}") from None
    sure = [column.foot for column in columns if column.element not in posts]
    doubtful = [column.foot for column in columns if column.element in posts]
    caps = with_columns([_cap(cap) for cap in found_caps], sure, doubtful)
    model.segments = {pile.element.global_id: pile.segments for pile in found if pile.segments}
    loads = _loads(model, bodies, found_caps, caps, columns, keys, path) if keys.loads else []
    piles, caps, findings = finished(_piles(found), caps, owners, (name for cap in caps for name in cap.names))
    findings += _doubts(model, recogniser, keys)
    top = max((cap.bottom + cap.thickness for cap in found_caps), default=0.0)
    return Plan(
        piles,
        caps,
        walls=walls_of(model, bodies, list(walls), top) if walls else (),
        boreholes={
            entity.Name: bodies.frame(entity).origin[:2] for entity in model.of_type("IfcBorehole") if entity.Name
        },
        loads=loads,
        findings=[*model.findings, *findings],
        decisions=_decisions(recogniser, found_caps, templates),
        source=Source(path, "ifc", sha256, unit, keys, model),
    )


def _require_keys_fit(elements: list[Element], keys: PlanKeys) -> None:
    for key, patterns in (("pile_names", keys.pile_names), ("cap_names", keys.cap_names)):
        names = sorted({name for element in elements for name in element.names}) if patterns else []
        if patterns and not any(matches(name, patterns) for name in names):
            raise RostverkError(f"plan.{key}: no element is named '{patterns[0]}'. {suggestion(patterns[0], names)}")


def _piles(found: list[FoundPile]) -> list[Pile]:
    counts, seen = Counter(pile.element.global_id for pile in found), Counter[str]()
    piles = []
    for (element, bar, _), mark in zip(found, marks_of([pile.element for pile in found]), strict=True):
        (x, y, head), (tip_x, tip_y, tip), name = bar.top, bar.bottom, element.global_id
        if counts[name] > 1:
            seen[name] += 1
            name, mark = f"{name}#{seen[name]}", ""
        stance = _stance(head, tip, tip_x - x, tip_y - y, bar.side, bool(bar.section and not bar.section.breadth))
        piles.append(
            Pile(name, mark, x, y, bar.width, bar.section, *stance, None, element.global_id, None, element.names)
        )
    return piles


@lru_cache(maxsize=1024)
def _stance(
    head: float, tip: float, dx: float, dy: float, side: XYZ, is_square: bool
) -> tuple[float, float, tuple[float, float], float]:
    """A pile's levels, lean and angle, without the noise of placing it."""
    lean = (round(dx / (head - tip), 6) + 0.0, round(dy / (head - tip), 6) + 0.0)
    angle = round(math.degrees(math.atan2(side[1], side[0])), 4) % (90 if is_square else 180)
    return round(head, 6) + 0.0, round(tip, 6) + 0.0, lean, angle


def _cap(found: FoundCap) -> Cap:
    names = tuple(dict.fromkeys(name for element in found.elements for name in element.names))
    (mark, count), ids = mark_of_cap(found), tuple(element.global_id for element in found.elements)
    return Cap(mark, found.outline, round(found.bottom, 6), found.thickness, (), ids, None, names, count)


def _loads(
    model: Model,
    bodies: Bodies,
    found: list[FoundCap],
    caps: list[Cap],
    columns: list[FoundColumn],
    keys: PlanKeys,
    path: Path,
) -> list[Load]:
    loads = list(reactions(model, bodies))
    places = {column.element: column.foot.centroid for column in columns}
    for each, cap in zip(found, caps, strict=True):
        for element in each.elements:
            whole = cap.columns[0] if len(cap.columns) == 1 else cap.outline
            own = whole if len(each.elements) == 1 else shapely.union_all([slab.outline for slab in element.slabs])
            places.setdefault(element, own.centroid)
    for element, point in places.items():
        loads += property_loads(model, element, (point.x, point.y), keys)
    if not loads:
        raise RostverkError(
            f"plan.loads: {path} has no support reactions, and no cap or column with a property N, MX or MY"
        )
    return loads


def _doubts(model: Model, recogniser: Recogniser, keys: PlanKeys) -> list[Finding]:
    findings = []
    if unread := [
        element
        for element in recogniser.elements
        if element.unreadable
        or (element.kind == "IfcPile" and not (element.is_all_piles or element.solids or element.entity.IsDecomposedBy))
    ]:
        names = ", ".join(f"{element.kind} {element.global_id}" for element in unread[:5])
        message = Text(
            f"{len(unread)} elements have no body that can be read: {names}",
            f"Не прочитана геометрия ({len(unread)} шт.): {names}",
        )
        # A pile that cannot be read is a pile that is not checked.
        findings.append(
            Finding("unread-element", "error" if any(e.kind == "IfcPile" for e in unread) else "warning", message)
        )
    if count := sum(why is BY_NAME for _, why in recogniser.verdicts.values()):
        message = Text(
            f"{count} elements under no cap are taken as piles by their names; settle "
            "it with `pile_names` under [plan]",
            f"Элементы вне ростверков ({count} шт.) приняты за сваи по названию; уточните `pile_names` в [plan]",
        )
        findings.append(Finding("in-doubt", "warning", message, key="plan.pile_names"))
    if not keys.loads and model.of_type("IfcStructuralPointReaction"):
        findings.append(UNUSED_LOADS)
    if model.of_type("IfcMapConversion"):
        message = Text(
            "The model has a map conversion; coordinates and levels are the model's own, before it",
            "В модели задана геопривязка; координаты и отметки — собственные координаты модели, без неё",
        )
        findings.append(Finding("map-conversion", "note", message))
    return findings


def _stem(name: str) -> str:
    """A pattern for the name without its running number."""
    found = _RUNNING_NUMBER.search(name)
    return name if found is None else (stem := name[: found.start()] + (found[1] or "")) and f"{stem}*"


def _decisions(recogniser: Recogniser, caps: list[FoundCap], templates: int) -> list[Decision]:
    groups: dict[tuple[str, str, str, Text], int] = defaultdict(int)
    for element, (taken, why) in recogniser.verdicts.items():
        groups["piles" if taken else "passed over", element.kind, _stem(element.name), why] += 1
    for element in dict.fromkeys(element for cap in caps for element in cap.elements):
        groups["caps", element.kind, _stem(element.name), Text("they rest on the piles", "опираются на сваи")] += 1
    keys = {"piles": "ignore_names", "caps": "cap_names", "passed over": "pile_names"}
    decisions = [
        Decision(
            role,
            Text(what, what),
            count,
            why,
            f"{keys[role]} = {json.dumps([stem], ensure_ascii=False)}" if stem else "",
        )
        for (role, kind, stem, why), count in groups.items()
        for what in [f"{kind} {stem}".strip()]
    ]
    if templates:
        why = Text("they are templates inside a type", "это шаблоны внутри типа")
        decisions.append(Decision("passed over", Text("elements", "элементы"), templates, why))
    return sorted(decisions, key=lambda decision: list(keys).index(decision.role))
