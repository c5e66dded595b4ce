"""Finding what an earlier run added to a model, and taking it out of the model's bytes."""

import re

from rostverk.core.errors import RostverkError
from rostverk.ifc_plugin.attach import OURS
from rostverk.ifc_plugin.model import Entity, Model
from rostverk.ifc_plugin.properties import CAP_SET, PILE_SET
from rostverk.ifc_plugin.step import numbers_in

# Strings and comments are matched whole, since they may hold anything.
_STATEMENT = re.compile(rb"/\*.*?\*/|#(\d+)\s*=(?:[^;']++|'[^']*+')*+;\r?\n?|'[^']*+'", re.DOTALL)


def ours(model: Model) -> set[int]:
    """The instances of an earlier run that nothing else has come to use."""
    if b"Rostverk_" not in model.data:
        return set()
    file, stale = model.file, set[int]()
    for definition in model.of_type("IfcPropertySet", "IfcElementQuantity"):
        if definition[2] in (PILE_SET, CAP_SET) or definition[3] == OURS:
            users = list(file.get_inverse(definition))
            links = [
                user for user in users if user.is_a() == "IfcRelDefinesByProperties" and not isinstance(user[5], tuple)
            ]
            stale.update(link.id() for link in links)
            if len(links) == len(users):
                stale.add(definition.id())
                stale.update(
                    member.id() for member in definition[len(definition) - 1] if file.get_total_inverses(member) == 1
                )
    for styled in model.of_type("IfcStyledItem"):
        if styled[2] == OURS and not file.get_total_inverses(styled):
            stale.update(
                each.id() for each in _styling(styled) if all(_is_ours(user) for user in file.get_inverse(each))
            )
    return stale


def _styling(styled: Entity) -> list[Entity]:
    return [styled, *(part for style in styled[1] for part in styled.file.traverse(style))]


def _is_ours(user: Entity) -> bool:
    if user.is_a("IfcStyledItem"):
        return bool(user[2] == OURS)
    return user.is_a() in ("IfcPresentationStyleAssignment", "IfcSurfaceStyle", "IfcSurfaceStyleShading")


def without(data: bytes, stale: set[int]) -> bytes:
    if not stale:
        return data
    kept = _STATEMENT.sub(lambda found: b"" if found[1] and int(found[1]) in stale else found[0], data)
    if set(numbers_in(data)).difference(numbers_in(kept)) != stale:
        raise RostverkError("the results of an earlier run cannot be taken out of the model safely; check the original")
    return kept
