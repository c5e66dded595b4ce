"""Marks of piles and boreholes: from attributes, from text nearby, or numbered as a draughtsman would."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from rostverk.core.arrays import Floats, Ints
from rostverk.core.recognition.names import role_of
from rostverk.core.recognition.shapes import XY, Label, Sketch
from rostverk.core.spatial import nearest
from rostverk.core.text import fold

CAP_PREFIX = "РМ"

_NUMBER_TAG = re.compile(r"(pile|cap|сва[яи])?[ _-]?(no?|nr|num|number|id|pos|tag|№|н|ном|номер|поз)[ _-]?(сваи)?\.?")
_MARK_TAG = re.compile(r".*(mark|марка|name|имя|label|обозн).*")
_MARK = re.compile(r"(?:№ ?)?([^\W\d_]{0,5})[ .-]?\d{1,6}[^\W\d_]?(?:[./-]\d{1,4})?")
CAP_PREFIXES = {
    fold(p) for p in ("р", "рм", "рс", "рл", "рсм", "ф", "фм", "фс", "кс", "пм", "cap", "pc", "rm", "f", "gb", "ct")
}
COLUMN_PREFIXES = {fold(p) for p in ("к", "км", "col")}
_BOREHOLE = re.compile(r"(?:скв(?:ажина)?|bh|borehole|тсз|cpt)[ .№-]*(\S{1,8})", re.IGNORECASE)


def from_attributes(attributes: Mapping[str, str] | None) -> str | None:
    if not attributes:
        return None
    filled = {tag.casefold(): text for tag, text in attributes.items() if text}
    for pattern in (_NUMBER_TAG, _MARK_TAG):
        for tag, text in filled.items():
            # Beside other load attributes, N is a force.
            if pattern.fullmatch(tag) and not (tag == "n" and len(filled) > 1):
                return text
    only = next(iter(filled.values())) if len(filled) == 1 else ""
    return only if _MARK.fullmatch(only) else None


def prefix_of(text: str) -> str | None:
    """The folded letters of a text that is a mark and nothing more."""
    found = _MARK.fullmatch(text)
    return fold(found[1]) if found and not _BOREHOLE.fullmatch(text) else None


def pile_labels(labels: Sequence[Label], centres: Floats, widths: Floats, caps: int) -> dict[int, Label]:
    """The label of each pile that has one. A style of label counts if most of its kind stand by a pile."""
    styles: dict[tuple[str, str], list[Label]] = defaultdict(list)
    for label in labels:
        if (prefix := prefix_of(label.text)) is not None and prefix not in COLUMN_PREFIXES:
            styles[label.origin.layer, prefix].append(label)
    options = []
    for (layer, prefix), own in styles.items():
        # Latin P1 is a pile and Cyrillic Р1 a cap, so only their number can tell.
        if (prefix in CAP_PREFIXES or role_of(layer) == "cap") and len(own) <= caps:
            continue
        if prefix in CAP_PREFIXES and len(prefix) > 1 and len(own) < len(centres) / 2:
            continue
        gaps, near = nearest(centres, [(t.x, t.y) for t in own], 4)
        reach = 1.5 * widths[near] + np.array([[t.half_width + 2.5 * t.height] for t in own])
        row, column = np.nonzero(gaps <= reach)
        pairs = matched(row, near[row, column], (gaps[row, column] / reach.max()) ** 2)
        many = len(pairs) > caps or len(pairs) >= len(centres) / 2 or role_of(layer) == "pile"
        if many and len(pairs) >= 0.5 * len(own):
            options.append({pile: own[index] for index, pile in pairs})
    found: dict[int, Label] = {}
    for option in sorted(options, key=lambda option: len({label.text for label in option.values()})):
        found |= option
    return found


def matched(rows: Ints, columns: Ints, costs: Floats) -> list[tuple[int, int]]:
    """One to one, at the least total cost. Costs are at most 1; a row may stay single."""
    if not len(rows):
        return []
    order = np.lexsort((costs, rows))
    best = order[np.flatnonzero(np.diff(rows[order], prepend=-1))]
    if len(np.unique(columns[best])) == len(best):
        return list(zip(rows[best].tolist(), columns[best].tolist(), strict=True))
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import min_weight_full_bipartite_matching

    count, real = int(rows.max()) + 1, int(columns.max()) + 1
    single = np.arange(count)
    entries = np.concatenate([np.round(costs * 1000) + 1, np.full(count, 3000.0)])
    graph = coo_array((entries, (np.concatenate([rows, single]), np.concatenate([columns, real + single])))).tocsr()
    found = min_weight_full_bipartite_matching(graph)
    return [(row, column) for row, column in zip(found[0].tolist(), found[1].tolist(), strict=True) if column < real]


def reading_order(points: Floats, slack: float) -> list[int]:
    """In rows from the top, each from the left."""
    down = np.argsort(-points[:, 1], kind="stable")
    rows, top, row = np.zeros(len(points)), np.inf, 0
    for index, y in zip(down.tolist(), points[down, 1].tolist(), strict=True):
        if top - y > slack:
            top, row = y, row + 1
        rows[index] = row
    order: list[int] = np.lexsort((points[:, 0], rows)).tolist()
    return order


def completed(
    marks: Sequence[str | None], order: Sequence[int], prefix: str, distinct: bool, reserved: Iterable[str] = ()
) -> list[str]:
    """Number what has no mark with numbers that are free. With `distinct`, a repeated mark becomes РМ1/1, РМ1/2."""
    counts = Counter(fold(mark) for mark in marks if mark)
    used = {*counts, *(fold(re.sub(r"[.*-]", "", mark)) for mark in reserved)}
    copies, number = Counter[str](), 0
    result = [mark or "" for mark in marks]
    for index in order:
        mark = marks[index]
        while not result[index] or (distinct and mark and counts[fold(mark)] > 1 and result[index] == mark):
            if mark:
                copies[fold(mark)] += 1
            else:
                number += 1
            name = f"{mark}/{copies[fold(mark)]}" if mark else f"{prefix}{number}"
            if fold(name) not in used:
                result[index] = name
    return result


def boreholes_of(sketch: Sketch) -> dict[str, XY]:
    """Each under its whole label and under its bare number, at its symbol if one is beside the label."""
    symbols = [f for f in sketch.figures if f.is_compact and f.origin.role not in ("pile", "cap", "column")]
    found: dict[str, XY] = {}
    named = [(text, t.x, t.y, 0.0, t.origin) for t in sketch.tagged for text in t.attributes.values()]
    named += [(t.text, t.x, t.y, t.half_width + 3 * t.height * (not t.leader), t.origin) for t in sketch.labels_once()]
    for text, x, y, reach, origin in named:
        match = _BOREHOLE.fullmatch(text)
        if match or (origin.role == "borehole" and _MARK.fullmatch(text)):
            near = [f for f in symbols if abs(f.x - x) <= reach and abs(f.y - y) <= reach] if reach else []
            symbol = min(
                near, key=lambda f: (f.origin.layer != origin.layer, (f.x - x) ** 2 + (f.y - y) ** 2), default=None
            )
            for name in (text, match[1] if match else text):
                found.setdefault(name, (symbol.x, symbol.y) if symbol else (x, y))
    return found
