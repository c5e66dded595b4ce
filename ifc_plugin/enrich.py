"""Adding results to a model's own bytes, in place of those of an earlier run."""

import re
from collections import defaultdict
from typing import TypeVar

from rostverk.core.assignment import cap_type_of
from rostverk.core.display import BANDS, Display, band_of
from rostverk.core.errors import RostverkError
from rostverk.core.results import CapResult, PileResult, Results
from rostverk.ifc_plugin.attach import OURS, Attacher
from rostverk.ifc_plugin.model import Entity, Model
from rostverk.ifc_plugin.properties import (
    CAP_SET,
    PILE_SET,
    cap_properties,
    cap_quantities,
    pile_properties,
    pile_quantities,
)
from rostverk.ifc_plugin.step import Lines, listed, quoted, real

_R = TypeVar("_R", PileResult, CapResult)

# Strings and comments are matched whole, since they may hold anything.
_STATEMENT = re.compile(rb"/\*.*?\*/|#(\d+)\s*=(?:[^;']++|'[^']*+')*+;\r?\n?|'[^']*+'", re.DOTALL)
_NUMBER = re.compile(rb"#(\d+)\s*=")
_BADNESS = {"pass": 0, "unchecked": 1, "fail": 2}


def enrich(
    model: Model, results: Results, piles: dict[str, str], caps: dict[str, tuple[str, ...]], colour: bool
) -> tuple[bytes, int]:
    """The new file, and how many piles could not be coloured. The two maps give GlobalIds by pile id and cap mark."""
    stale = _ours(model)
    kept = _without(model.data, stale) if stale else model.data
    last = max((int(found[1]) for found in _NUMBER.finditer(kept)), default=0)
    lines, old_schema = Lines(last, "\r\n" if b"\r\n" in kept[:200] else "\n"), model.file.schema == "IFC2X3"
    histories = model.of_type("IfcOwnerHistory")
    scales = {kind: 1 / model.scale(f"{kind}UNIT") for kind in ("LENGTH", "AREA", "VOLUME")}
    if results.plan.source and results.plan.source.document is model:
        scales["LENGTH"] = 1 / results.plan.source.unit
    scales |= {"FORCE": 1000 / model.scale("FORCEUNIT"), "TORQUE": 1000 / model.torque_scale()}
    attacher = Attacher(lines, scales, f"#{histories[0].id()}" if histories and old_schema else "$", not old_schema)
    measured = _with_quantities(model, stale)
    say, plain = Display.of(results.project), 0
    for guid, own in _by_element([(piles[result.pile.id], result) for result in results.piles]).items():
        element, worst = model.file.by_guid(guid), own[0]
        extra = [("PileCount", "INTEGER", len(own))] if len(own) > 1 else []
        attacher.properties(f"#{element.id()}", guid, PILE_SET, [*pile_properties(worst, say), *extra])
        if len(own) == 1 and element.id() not in measured and element.is_a() == "IfcPile" and _as_modelled(worst):
            attacher.quantities(
                f"#{element.id()}",
                guid,
                "BaseQuantities" if old_schema else "Qto_PileBaseQuantities",
                pile_quantities(worst.pile),
            )
        if colour:
            plain += not _paint(model, element, worst, lines, stale)
    for guid, own_caps in _by_element([(guid, cap) for cap in results.caps for guid in caps[cap.cap.mark]]).items():
        element, cap = model.file.by_guid(guid), own_caps[0]
        attacher.properties(f"#{element.id()}", guid, CAP_SET, cap_properties(cap))
        alone = (
            len(own_caps) == len(caps[cap.cap.mark]) == 1 and cap_type_of(results.project, cap.cap).thickness is None
        )
        if alone and element.id() not in measured and element.is_a() == "IfcFooting":
            attacher.quantities(
                f"#{element.id()}",
                guid,
                "BaseQuantities" if old_schema else "Qto_FootingBaseQuantities",
                cap_quantities(cap.cap),
            )
    end, view = kept.rindex(b"ENDSEC"), memoryview(kept)
    if stale and set(map(int, _NUMBER.findall(model.data))) - set(map(int, _NUMBER.findall(kept))) != stale:
        raise RostverkError("the results of an earlier run cannot be taken out of the model safely; check the original")
    return b"".join([view[:end], lines.data, view[end:]]), plain


def _as_modelled(result: PileResult) -> bool:
    """Quantities describe the model, so none are given where the project overrides its sizes."""
    return all(finding.code != "differs-from-plan" for finding in result.findings)


def _by_element(pairs: list[tuple[str, _R]]) -> dict[str, list[_R]]:
    """Where an element holds several, the worst comes first."""
    groups: dict[str, list[_R]] = defaultdict(list)
    for guid, result in pairs:
        groups[guid].append(result)
    for group in groups.values():
        if len(group) > 1:
            group.sort(key=lambda result: (_BADNESS[result.status], result.utilisation or 0.0), reverse=True)
    return groups


def _ours(model: Model) -> set[int]:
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


def _without(data: bytes, stale: set[int]) -> bytes:
    return _STATEMENT.sub(lambda found: b"" if found[1] and int(found[1]) in stale else found[0], data)


def _with_quantities(model: Model, stale: set[int]) -> set[int]:
    sets = {
        each.id() for each in model.of_type("IfcElementQuantity") if (each[2] or "").endswith("BaseQuantities")
    } - stale
    links = model.of_type("IfcRelDefinesByProperties") if sets else []
    return {
        element.id() for link in links if not isinstance(link[5], tuple) and link[5].id() in sets for element in link[4]
    }


def _paint(model: Model, element: Entity, result: PileResult, lines: Lines, stale: set[int]) -> bool:
    """Only a body that is this pile's alone and has no style of the user's can be coloured without changing theirs."""
    shape = element.Representation
    bodies = [each for each in shape.Representations if each.RepresentationIdentifier in ("Body", None)]
    items = [item for body in bodies for item in body.Items]
    users = [
        [
            user
            for user in model.file.get_inverse(each)
            if user.id() not in stale and not user.is_a("IfcPresentationLayerAssignment")
        ]
        for each in (shape, *bodies, *items)
    ]
    if not items or any(len(own) > 1 for own in users):
        return False
    band = BANDS[band_of(result.status, result.utilisation)]
    rgb = lines.shared("IFCCOLOURRGB", "$", *(real(round(channel / 255, 4)) for channel in bytes.fromhex(band.rgb[1:])))
    old_schema = model.file.schema == "IFC2X3"
    shading = lines.shared("IFCSURFACESTYLESHADING", rgb, *([] if old_schema else ["0."]))
    style = lines.shared("IFCSURFACESTYLE", quoted(f"Rostverk: {band.name.en}"), ".BOTH.", listed([shading]))
    if old_schema:
        style = lines.shared("IFCPRESENTATIONSTYLEASSIGNMENT", listed([style]))
    for item in items:
        lines.add("IFCSTYLEDITEM", f"#{item.id()}", listed([style]), f"'{OURS}'")
    return True
