"""The marks of caps, such as Рм1, in the text and names of a plan. Loads are put by them, so none is guessed."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import shapely

from rostverk.core.plan import Cap
from rostverk.core.recognition.marks import CAP_PREFIXES, COLUMN_PREFIXES, matched, prefix_of
from rostverk.core.recognition.shapes import Label
from rostverk.core.spatial import Geometries, points_of
from rostverk.core.text import fold

_CANDIDATE = re.compile(r"(?<![^\W_])([^\W\d_]{1,3}) ?([.-]?) ?(\d{1,4}[^\W\d_]?(?:[./-]\d{1,4})?\*{0,2})(?![^\W_])")
_CAP_WORDS = re.compile(
    r"(?:(?:ростверк|фундамент|монолитный|свайный|ленточный|столбчатый|pile|cap|footing)\W*)+", re.IGNORECASE
)
_PLAIN, _IN_A_PHRASE, _ON_CAP_LAYER, _ANY_MARK = 0.0, 0.5, 1.0, 2.0


def _found_in(text: str) -> Iterator[tuple[str, bool]]:
    """Each mark, and whether the text is about it: only words for a cap come before."""
    for found in _CANDIDATE.finditer(text):
        before = text[: found.start()]
        named = bool(_CAP_WORDS.fullmatch(before))
        # Ф12 is a bar, F150 a grade of concrete, Ст3 one of steel, P1 a pile, and Cap-600 a size.
        distinct = len(found[1]) > 1 and found[1] != "Ст"
        if fold(found[1]) in CAP_PREFIXES and (distinct or named) and not re.search("[05]0$", found[3][1:]):
            yield "".join(found.groups()), named or not before


def cap_mark_of(text: str) -> str | None:
    """«Ростверк монолитный Рм1 (2 шт.)» gives Рм1."""
    found = list(_found_in(text))
    return found[0][0] if len(found) == 1 and found[0][1] else None


def names_of(cap: Cap) -> list[str]:
    """Its mark, and a model's whole name for it: «Ростверк Рм1» is marked Рм1."""
    whole = cap.names if cap.global_ids else ()
    return [cap.mark, *(name for name in whole if cap_mark_of(name) in (cap.mark, cap.mark.rpartition("/")[0]))]


def cap_marks_in(texts: Iterable[str]) -> list[str]:
    """Every one that is mentioned at all, once."""
    return list({fold(mark): mark for text in dict.fromkeys(texts) for mark, _ in _found_in(text)}.values())


def _rated(label: Label) -> tuple[Label, str, float] | None:
    """With the mark that it gives, and the doubt that it is a cap's."""
    text = re.sub(r"(?i)^(ростверк|pile cap)\s+(?=\S+$)", "", label.text)
    if (prefix := prefix_of(text)) in CAP_PREFIXES:
        return label, text, _PLAIN
    if mark := cap_mark_of(text):
        return label, mark, _IN_A_PHRASE
    if label.origin.role == "cap" and len(text) <= 16 and not text[:1].isdigit():
        return label, text, _ON_CAP_LAYER
    return (label, text, _ANY_MARK) if prefix and prefix not in COLUMN_PREFIXES else None


def cap_labels(labels: Sequence[Label], outlines: Geometries, unit: float) -> dict[int, list[str]]:
    """For each cap that has one, its mark; then any more of that kind that stand by it and by no other."""
    rated = [found for label in labels if (found := _rated(label))]
    if not rated or not len(outlines):
        return {}
    spots = points_of([(label.x, label.y) for label, _, _ in rated])
    reach = np.array([label.half_width + max(1.5 / unit, 4 * label.height) for label, _, _ in rated])
    label, cap = shapely.STRtree(outlines).query(spots, predicate="dwithin", distance=reach)
    gaps, doubts = shapely.distance(spots[label], outlines[cap]), np.array([doubt for _, _, doubt in rated])
    pairs = dict(matched(label, cap, ((gaps / reach[label]) ** 2 + doubts[label]) / 4))
    own = defaultdict(list, {place: [index] for index, place in pairs.items()})
    order = np.argsort(-gaps, kind="stable")
    for index, place in dict(zip(label[order].tolist(), cap[order].tolist(), strict=True)).items():
        others = own.get(place)
        if others and index not in pairs and doubts[index] <= _IN_A_PHRASE:
            alike = prefix_of(rated[index][1]) == prefix_of(rated[others[0]][1])
            if alike and shapely.distance(spots[index], spots[others]).min() > 1 / unit:
                others.append(index)
    return {place: [rated[index][1] for index in indices] for place, indices in own.items()}
