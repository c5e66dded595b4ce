"""Giving each pile of a plan its type, sizes, levels, borehole and sounding."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import TypeVar

import numpy as np

from rostverk.core.arrays import Floats
from rostverk.core.errors import RostverkError
from rostverk.core.findings import Finding
from rostverk.core.ground import Ground
from rostverk.core.plan import Cap, Pile, Plan
from rostverk.core.project.field_tests import Sounding
from rostverk.core.project.piles import CapType, PileType, Selector
from rostverk.core.project.project import Project
from rostverk.core.project.soil import Borehole
from rostverk.core.recognition.cap_marks import names_of
from rostverk.core.section import Section
from rostverk.core.text import Text, as_ranges, fold, matches
from rostverk.core.unit_notes import unit_notes
from rostverk.core.variant import Variant, section_of

_S = TypeVar("_S", bound=Selector)
_FAR = 100.0
_SAME = 0.005


def _claims(name: str, spec: Selector, element: Pile | Cap) -> bool:
    tests = []
    if spec.marks:
        called = names_of(element) if isinstance(element, Cap) else [element.mark]
        tests.append(any(matches(mark, spec.marks) for mark in called))
    if spec.layers:
        tests.append(matches(element.layer, spec.layers))
    if spec.names:
        tests.append(any(matches(own, spec.names) for own in element.names))
    if isinstance(spec, PileType) and isinstance(element, Pile):
        if spec.caps:
            tests.append(matches(element.cap, spec.caps))
        if spec.drawn_width:
            tests.append(abs((element.width or 0.0) - spec.drawn_width) < _SAME)
    if tests:
        return all(tests)
    # A type with no selector claims by its own name.
    return any(fold(own) == fold(name) for own in (*element.names, element.layer or "", element.mark))


def _type_name(types: Mapping[str, _S], element: Pile | Cap) -> str | None:
    claimed = (name for name, spec in types.items() if name != "default" and _claims(name, spec, element))
    return next(claimed, "default" if "default" in types else None)


def cap_type_of(project: Project, cap: Cap | None) -> CapType:
    name = _type_name(project.cap_types, cap) if cap else None
    return project.cap_types[name] if name else _PLAIN_CAP


_PLAIN_CAP = CapType()


def pile_type_names(plan: Plan, project: Project) -> list[str | None]:
    if list(project.pile_types) == ["default"]:
        return ["default"] * len(plan.piles)
    return [_type_name(project.pile_types, pile) for pile in plan.piles]


def as_stated(plan: Plan, project: Project) -> Plan:
    """The plan with the sizes and levels that the project's types state in place of those drawn."""
    differing: dict[tuple[str, str], list[str]] = defaultdict(list)
    # Most piles differ only in where they stand.
    sized = cache(partial(_sized, project))
    piles = []
    for pile, name in zip(plan.piles, pile_type_names(plan, project), strict=True):
        drawn = (pile.width, pile.section, pile.head_level, pile.tip_level)
        sizes, overridden = (drawn, ()) if name is None else sized(name, *drawn, pile.lean)
        width, section, head, tip = sizes
        if name is not None and head is not None and tip is not None and tip >= head:
            raise RostverkError(f"pile_types.{name}.head_level: {head:g} is not above the tip of pile {pile.mark}")
        for what in overridden:
            differing[str(name), what].append(pile.id)
        if sizes != drawn:
            # Spelled out because dataclasses.replace is the slowest line on a large plan.
            rest = (pile.lean, pile.angle, pile.cap, pile.global_id, pile.layer, pile.names)
            pile = Pile(pile.id, pile.mark, pile.x, pile.y, width, section, head, tip, *rest)
        piles.append(pile)
    findings = [_overridden(name, what, ids) for (name, what), ids in differing.items()]
    caps = [replace(cap, thickness=cap_type_of(project, cap).thickness or cap.thickness) for cap in plan.caps]
    return replace(plan, piles=piles, caps=caps, findings=(*plan.findings, *findings))


def _sized(
    project: Project,
    name: str,
    width: float | None,
    section: Section | None,
    head: float | None,
    tip: float | None,
    lean: tuple[float, float],
) -> tuple[tuple[float | None, Section | None, float | None, float | None], tuple[str, ...]]:
    """The width, section, head and tip that a type makes of those drawn; and which of them it overrides."""
    spec, drawn = project.pile_types[name], {"width": width, "tip": tip}
    section = found if isinstance(found := section_of(spec, section, width), Section) else None
    head = head if spec.head_level is None else spec.head_level
    if spec.length is not None:
        tip = None if head is None else round(head - spec.length / math.hypot(1.0, math.hypot(*lean)), 9)
    width = section.width if section else spec.width or width
    overridden = tuple(
        what
        for (what, before), after in zip(drawn.items(), (width, tip), strict=True)
        if before is not None and after is not None and abs(before - after) > _SAME
    )
    return (width, section, head, tip), overridden


def _overridden(name: str, what: str, ids: list[str]) -> Finding:
    en, ru = ("width", "размер сечения") if what == "width" else ("tip level", "отметку острия")
    message = Text(
        f"Pile type {name} gives another {en} than the plan; the type's is used",
        f"Тип свай {name} задаёт {ru} иначе, чем на плане; принято по типу",
    )
    return Finding("differs-from-plan", "warning", message, piles=tuple(ids), key=f"pile_types.{name}")


def variants_of(drawn: Plan, plan: Plan, project: Project, borehole: int | None) -> tuple[list[Variant], list[Finding]]:
    """`plan` is `drawn` as stated. Every pile takes the given borehole, or with None the nearest."""
    names = pile_type_names(drawn, project)
    if untyped := [pile.mark for pile, name in zip(plan.piles, names, strict=True) if name is None]:
        raise RostverkError(f"pile_types: no type claims piles {as_ranges(untyped)[:200]}; add [pile_types.default]")
    findings = _idle_types(plan, project, set(names))
    xy = np.array([(pile.x, pile.y) for pile in plan.piles])
    grounds = [Ground.of(log, project.site) for log in project.boreholes]
    nearest = _nearest(xy, project.boreholes, "boreholes", plan, findings) if borehole is None else [borehole] * len(xy)
    soundings = _nearest(xy, project.soundings, "soundings", plan, findings)
    counts = {mark: len(members) for mark, members in plan.piles_by_cap().items()}
    undersides = {cap.mark: cap.level for cap in plan.caps if cap.level is not None}
    variants = []
    for before, pile, name, log, sounding in zip(
        drawn.piles, plan.piles, map(str, names), nearest, soundings, strict=True
    ):
        spec, head = project.pile_types[name], pile.head_level
        if head is not None and spec.head_level is None and pile.cap in undersides:
            # The part of a modelled pile that is cast into its cap is not in the soil.
            head = min(head, undersides[pile.cap])
        section = pile.section or section_of(spec, before.section, before.width)
        ground = None if log is None else grounds[log]
        count = counts.get(pile.cap or "", 1)
        variants.append(Variant(head, pile.tip_level, name, section, ground, round(pile.rake, 4), count, sounding))
    return variants, findings + unit_notes(plan, project, variants)


def _idle_types(plan: Plan, project: Project, used: set[str | None]) -> list[Finding]:
    used_caps = {_type_name(project.cap_types, cap) for cap in plan.caps}
    idle = [f"pile_types.{name}" for name in project.pile_types if name not in {*used, "default"}]
    idle += [f"cap_types.{name}" for name in project.cap_types if name not in {*used_caps, "default"}]
    return [
        Finding("unused-type", "warning", Text(f"{key} claims nothing on this plan", f"{key} не применён"), key=key)
        for key in idle
    ]


def _nearest(
    xy: Floats, places: Sequence[Borehole | Sounding], key: str, plan: Plan, findings: list[Finding]
) -> list[int | None]:
    marked = {fold(name): point for name, point in plan.boreholes.items()}
    points = [marked.get(fold(p.name)) if p.x is None or p.y is None else (p.x, p.y) for p in places]
    if not places or points == [None]:
        return [0 if places else None] * len(xy)
    for place, point in zip(places, points, strict=True):
        if point is None:
            raise RostverkError(f"{key}: '{place.name}' has no x and y and is not marked on the plan; give x and y")
    spots = np.array(points)
    # Rounded, so that a pile midway between two takes the same one however the plan is turned.
    distances = np.hypot(xy[:, :1] - spots[:, 0], xy[:, 1:] - spots[:, 1]).round(4)
    if far := [plan.piles[i].id for i in np.flatnonzero(distances.min(axis=1) > _FAR).tolist()]:
        message = Text(
            f"The nearest of the {key} is more than {_FAR:g} m away; check its x and y",
            f"Ближайшая выработка ({key}) дальше {_FAR:g} м; проверьте её x и y",
        )
        findings.append(Finding("far-borehole", "warning", message, piles=tuple(far), key=key))
    indices: list[int | None] = distances.argmin(axis=1).tolist()
    return indices
