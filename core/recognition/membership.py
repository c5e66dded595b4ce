"""The last step of every reader: marks for all, each pile under its cap, and doubts about the whole."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import Polygon, STRtree

from rostverk.core.arrays import Floats, Ints
from rostverk.core.findings import Finding
from rostverk.core.graphs import components, groups_of
from rostverk.core.plan import Cap, Pile
from rostverk.core.recognition.cap_marks import cap_marks_in
from rostverk.core.recognition.marks import CAP_PREFIX, completed, reading_order
from rostverk.core.spatial import gaps_to_neighbours, pairs_within, points_of
from rostverk.core.text import Text, as_ranges, fold, natural_key

_WIDEST = 5.0
_LONGEST = 150.0


def caps_over(centres: Floats, widths: Floats, outlines: Sequence[Polygon]) -> Ints:
    """For each pile the cap that holds its centre, or failing that the nearest that it touches; else −1."""
    owners = np.full(len(centres), -1)
    if len(outlines) and len(centres):
        points, polygons = points_of(centres), np.array(outlines, dtype=object)
        cap, pile = STRtree(points).query(polygons, predicate="contains")
        owners[pile] = cap
        loose = np.flatnonzero(owners < 0)
        (pile, cap), gaps = STRtree(polygons).query_nearest(points[loose], return_distance=True, all_matches=False)
        touching = gaps < widths[loose[pile]] / 2
        owners[loose[pile[touching]]] = cap[touching]
    return owners


def with_columns(caps: Sequence[Cap], *ranks: Sequence[Polygon]) -> list[Cap]:
    """`ranks` are columns from the surest down; one gives way to a surer and larger one on its cap.

    Of columns that stand one inside another, as a column in its pedestal, the innermost is kept.
    """
    shapes = np.array([column for rank in ranks for column in rank], dtype=object)
    if not caps or not len(shapes):
        return list(caps)
    rank, areas = np.repeat(np.arange(len(ranks)), [len(each) for each in ranks]), shapely.area(shapes)
    centres = shapely.centroid(shapes)
    owners = caps_over(shapely.get_coordinates(centres), np.zeros(len(shapes)), [cap.outline for cap in caps])
    largest, kept = np.zeros(len(caps) + 1), np.zeros(len(shapes), dtype=bool)
    for own in (rank == place for place in range(len(ranks))):
        kept[own] = areas[own] >= largest[owners[own]]
        np.maximum.at(largest, owners[own], areas[own])
    order = np.flatnonzero(kept)[np.argsort(areas[kept], kind="stable")]
    inner, outer = STRtree(shapes[order]).query(centres[order], predicate="within")
    order = np.delete(order, outer[inner < outer])
    found = {int(owners[order[places[0]]]): tuple(shapes[order[places]]) for places in groups_of(owners[order])}
    return [replace(cap, columns=found[index]) if index in found else cap for index, cap in enumerate(caps)]


def finished(
    piles: Sequence[Pile], caps: Sequence[Cap], owners: Ints, texts: Iterable[str] = ()
) -> tuple[list[Pile], list[Cap], list[Finding]]:
    """Marks come in empty where the source has none. Both lists come back in the order of their marks.

    `texts` are all that the plan says, in which it may mention marks that were tied to no cap.
    """
    named, findings = _marked_caps(caps, texts)
    centres = np.array([(pile.x, pile.y) for pile in piles]).reshape(-1, 2)
    marks: list[str | None] = [pile.mark or None for pile in piles]
    counts = Counter(fold(mark) for mark in marks if mark)
    # A few marks repeated all over name types of pile, and the piles still need numbers.
    are_types = len(counts) < 0.6 * counts.total()
    if not are_types and (repeated := [p for p in piles if p.mark and counts[fold(p.mark)] > 1]):
        names = as_ranges({pile.mark for pile in repeated})[:200]
        message = Text(f"Pile numbers are repeated: {names}", f"Номера свай повторяются: {names}")
        findings.append(Finding("repeated-marks", "warning", message, piles=tuple(pile.id for pile in repeated)))
    pile_marks = completed([None] * len(piles) if are_types else marks, reading_order(centres, 0.1), "", distinct=False)
    done = [
        Pile(
            p.id, mark, p.x, p.y, p.width, p.section, p.head_level, p.tip_level, p.lean, p.angle,
            named[owner].mark if owner >= 0 else None, p.global_id, p.layer,
            (*p.names, p.mark) if are_types and p.mark else p.names,
        )
        for p, mark, owner in zip(piles, pile_marks, owners.tolist(), strict=True)
    ]  # fmt: skip
    findings += _implausible(done)
    return sorted(done, key=lambda p: natural_key(p.mark)), sorted(named, key=lambda c: natural_key(c.mark)), findings


def _marked_caps(caps: Sequence[Cap], texts: Iterable[str]) -> tuple[list[Cap], list[Finding]]:
    """A cap is never numbered with a mark that the plan uses, or it would take the loads of another."""
    given, findings = [cap.mark or None for cap in caps], []
    mentioned = cap_marks_in(texts) if None in given else []
    if len(caps) == len(mentioned) == 1:
        given = [mentioned[0]]
    taken = {fold(mark) for mark in given if mark}
    if loose := [mark for mark in mentioned if fold(mark) not in taken]:
        names = as_ranges(loose)[:200]
        message = Text(
            f"The plan mentions {names}, and no cap is surely theirs alone; put each mark on or beside its own cap",
            f"На плане упомянуты {names}, но неясно, какие это ростверки; поставьте каждую марку у своего ростверка",
        )
        findings.append(Finding("loose-marks", "warning", message))
    spots = shapely.get_coordinates(shapely.centroid([cap.outline for cap in caps]))
    marks = completed(given, reading_order(spots, 0.5), CAP_PREFIX, distinct=True, reserved=mentioned)
    named = [
        replace(cap, mark=mark, names=(*cap.names, own or mark), mark_count=max(cap.mark_count, int(bool(own))))
        for cap, own, mark in zip(caps, given, marks, strict=True)
    ]
    return named, findings


def _implausible(piles: list[Pile]) -> list[Finding]:
    odd = [
        p
        for p in piles
        if not 0.04 < (p.width or 1.0) <= _WIDEST or (p.head_level or 0) - (p.tip_level or 0) > _LONGEST
    ]
    if not odd:
        return []
    message = Text(
        f"A pile is {odd[0].width:g} m wide, or of a length that no pile has; the file's unit is probably wrong. "
        "State `units` under [plan]",
        f"Свая шириной {odd[0].width:g} м или невозможной длины: вероятно, неверны "
        "единицы файла. Задайте `units` в [plan]",
    )
    return [Finding("implausible-size", "warning", message, piles=tuple(pile.id for pile in odd), key="plan.units")]


def several_plans(piles: Sequence[Pile], caps: Sequence[Cap]) -> list[Finding]:
    """Groups of piles that stand far apart may be other sheets, variants or details."""
    centres = np.array([(pile.x, pile.y) for pile in piles])
    if len(piles) < 2:
        return []
    spots, spot_of = np.unique((centres / 8).round(), axis=0, return_inverse=True)
    hubs = shapely.get_coordinates(shapely.centroid([cap.outline for cap in caps]))
    usual = float(np.median(gaps_to_neighbours(hubs))) if len(np.unique(hubs, axis=0)) > 3 else 0.0
    count, labels = components(pairs_within(8 * spots, min(max(23.0, 2.5 * usual), 100.0)), len(spots))
    if count == 1:
        return []
    parts = sorted(groups_of(labels[spot_of.ravel()]), key=len, reverse=True)
    corners = [
        (np.floor(centres[part].min(axis=0) - 3), np.ceil(centres[part].max(axis=0) + 3), len(part))
        for part in parts[:4]
    ]
    windows = "; ".join(f"window = [[{a[0]:.0f}, {a[1]:.0f}], [{b[0]:.0f}, {b[1]:.0f}]] ({n})" for a, b, n in corners)
    message = Text(
        f"The piles stand in {count} groups far apart. If they are separate plans, pick one under [plan]: {windows}",
        f"Сваи образуют удалённые группы ({count}). Если это разные планы, выберите один в [plan]: {windows}",
    )
    return [Finding("several-plans", "warning", message, key="plan.window")]
