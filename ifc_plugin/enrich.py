"""Adding results to a model's own bytes, in place of those of an earlier run."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TypeVar

from rostverk.core.assignment import cap_type_of
from rostverk.core.display import BANDS, Display, band_of
from rostverk.core.results import CapResult, PileResult, Results
from rostverk.ifc_plugin.attach import OURS, Attacher
from rostverk.ifc_plugin.earlier_run import ours, without
from rostverk.ifc_plugin.model import Entity, Model
from rostverk.ifc_plugin.properties import (
    CAP_SET,
    PILE_SET,
    cap_properties,
    cap_quantities,
    pile_properties,
    pile_quantities,
)
from rostverk.ifc_plugin.step import Lines, listed, numbers_in, quoted, real

_R = TypeVar("_R", PileResult, CapResult)

_BADNESS = {"pass": 0, "unchecked": 1, "fail": 2}

log = logging.getLogger("rostverk")


def enrich(
    model: Model, results: Results, piles: dict[str, str], caps: dict[str, tuple[str, ...]], colour: bool
) -> Iterator[bytes]:
    """The new file, in pieces. The two maps give GlobalIds by pile id and cap mark."""
    stale = ours(model)
    kept = without(model.data, stale)
    lines = Lines(max(numbers_in(kept), default=0), "\r\n" if b"\r\n" in kept[:200] else "\n")
    attacher, measured = _attacher(model, results, lines), _with_quantities(model, stale)
    say, plain, end = Display.of(results.project), 0, kept.rindex(b"ENDSEC")
    yield kept[:end]
    joined = {*model.segments, *(guid for lower in model.segments.values() for guid in lower)}
    tops = ((piles[result.pile.id], result) for result in results.piles)
    parts = ((guid, result) for top, result in tops for guid in (top, *model.segments.get(top, ())))
    for guid, own in _by_element(parts).items():
        element, worst = model.file.by_guid(guid), own[0]
        number, extra = element.id(), [("PileCount", "INTEGER", len(own))] if len(own) > 1 else []
        attacher.properties(f"#{number}", guid, PILE_SET, pile_properties(worst, say) + extra)
        whole = len(own) == 1 and guid not in joined and element.is_a() == "IfcPile"
        if whole and number not in measured and _as_modelled(worst):
            attacher.quantities(f"#{number}", guid, "Pile", pile_quantities(worst.pile))
        if colour:
            plain += not _paint(model, element, worst, lines, stale)
        yield lines.taken()
    for guid, own_caps in _by_element((guid, cap) for cap in results.caps for guid in caps[cap.cap.mark]).items():
        element, cap = model.file.by_guid(guid), own_caps[0]
        attacher.properties(f"#{element.id()}", guid, CAP_SET, cap_properties(cap))
        alone = len(own_caps) == len(caps[cap.cap.mark]) == 1 and element.is_a() == "IfcFooting"
        if alone and element.id() not in measured and cap_type_of(results.project, cap.cap).thickness is None:
            attacher.quantities(f"#{element.id()}", guid, "Footing", cap_quantities(cap.cap))
        yield lines.taken()
    yield kept[end:]
    if plain:
        log.warning("%d piles are not coloured, since their bodies are shared or have a colour of their own", plain)


def _attacher(model: Model, results: Results, lines: Lines) -> Attacher:
    scales = {kind: 1 / model.scale(f"{kind}UNIT") for kind in ("LENGTH", "AREA", "VOLUME")}
    if results.plan.source and results.plan.source.document is model:
        scales["LENGTH"] = 1 / results.plan.source.unit
    scales |= {"FORCE": 1000 / model.scale("FORCEUNIT"), "TORQUE": 1000 / model.torque_scale()}
    histories, old_schema = model.of_type("IfcOwnerHistory"), model.file.schema == "IFC2X3"
    return Attacher(lines, scales, f"#{histories[0].id()}" if histories and old_schema else "$", old_schema)


def _as_modelled(result: PileResult) -> bool:
    """Quantities describe the model, so none are given where the project overrides its sizes."""
    return "differs-from-plan" not in [finding.code for finding in result.findings]


def _by_element(pairs: Iterable[tuple[str, _R]]) -> dict[str, list[_R]]:
    """Where an element holds several, the worst comes first."""
    groups: dict[str, list[_R]] = defaultdict(list)
    for guid, result in pairs:
        groups[guid].append(result)
    for group in groups.values():
        if len(group) > 1:
            group.sort(key=lambda result: (_BADNESS[result.status], result.utilisation or 0.0), reverse=True)
    return groups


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
