"""The marks of a model's piles and caps, from their names, tags and properties."""

import re

from rostverk.core.recognition.cap_marks import cap_mark_of, cap_marks_in
from rostverk.core.text import fold
from rostverk.ifc_plugin.caps import FoundCap
from rostverk.ifc_plugin.elements import Element

# Revit and others put their own long element number, or a GUID, in Tag.
_INTERNAL_TAG = re.compile(r"\d{6,}|[0-9A-Fa-f-]{30,}")
_SIZE = re.compile(r"\d ?[xх×*] ?\d|\d ?(mm|мм)")
_MARK_PROPERTIES = {fold(name) for name in ("Mark", "Марка", "ADSK_Марка")}


def marks_of(elements: list[Element]) -> list[str]:
    """Names where each has its own and they are short, as marks are; otherwise tags."""
    tags = [str(element.entity.get_argument(7) or "") for element in elements]
    tags = ["" if _INTERNAL_TAG.fullmatch(tag) else tag for tag in tags]
    names = [element.name if _is_mark(element.name) else "" for element in elements]
    best, other = (names, tags) if len(set(names) - {""}) >= len(set(tags) - {""}) else (tags, names)
    return [first or second for first, second in zip(best, other, strict=True)]


def _is_mark(name: str) -> bool:
    return len(name) <= 16 and any(map(str.isdigit, name)) and not _SIZE.search(name)


def mark_of_cap(cap: FoundCap) -> tuple[str, int]:
    """Its mark, which may be empty, and how many marked pads it is made of."""
    pads = [mark for pad in cap.pads if (mark := _own_mark(pad))] if len(cap.pads) > 1 else []
    if len(set(pads)) == 1 and _is_one_footing(cap):
        pads = pads[:1]
    if len(cap.elements) == 1:
        [element] = cap.elements
        marks = {_own_mark(element) or (element.name if len(element.name) <= 16 and element.role is None else "")}
    else:
        marks = {_bare(mark) for mark in marks_of(cap.elements)}
        # Ties and pedestals have marks of their own, which do not name the cap.
        marks = marks if len(marks - {""}) == 1 else {_own_mark(pad) for pad in cap.pads or cap.elements}
    mark = marks.pop() if len(marks) == 1 else ""
    return mark, max(len(pads), int(bool(mark)))


def _is_one_footing(cap: FoundCap) -> bool:
    """Pads of different sizes with no tie between them are its parts, not copies of one type."""
    areas = {round(sum(slab.outline.area for slab in pad.slabs), 2) for pad in cap.pads}
    return len(areas) == len(cap.elements)


def _own_mark(element: Element) -> str:
    if mark := marks_of([element])[0] or _from_properties(element):
        return _bare(mark)
    # Revit names an element «family:type:number».
    mentioned = cap_marks_in(element.names)
    return mentioned[0] if len(mentioned) == 1 else ""


def _bare(mark: str) -> str:
    bare = " " in mark and cap_mark_of(mark)
    # In «Pile Cap 1» the word is part of the mark.
    return bare if bare and not bare.casefold().startswith("cap") else mark


def _from_properties(element: Element) -> str:
    for _, singles in element.property_sets():
        for single in singles:
            if fold(single.Name or "") in _MARK_PROPERTIES and _is_mark(text := str(single.NominalValue.wrappedValue)):
                return text.strip()
    return ""
