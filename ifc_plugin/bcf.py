"""A BCF 2.1 file with a topic for each cap, or lone pile, that does not pass.

The format is three small XML documents, so they are written here: the one library for it is GPL.
"""

import io
import math
import re
import uuid
import zipfile
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from xml.etree import ElementTree

import numpy as np

from rostverk.core.display import STATUS_NAMES, Display
from rostverk.core.findings import Status
from rostverk.core.results import PileResult, Results
from rostverk.ifc_plugin.writer import model_for

_VIEW = np.array([1.0, 1.0, -0.8]) / math.sqrt(2.64)


def issues_of(results: Results) -> bytes:
    """For a plan from a drawing, the GlobalIds are those of the model that the same check writes."""
    _, pile_ids, cap_ids = model_for(results.plan)
    say, stream = Display.of(results.project), io.BytesIO()
    source = results.plan.source.path.stem if results.plan.source else ""
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        version = ElementTree.Element("Version", VersionId="2.1")
        _child(version, "DetailedVersion", "2.1")
        archive.writestr("bcf.version", _xml(version))
        for name, mark, status, piles in _subjects(results, say):
            # The same on every run, so that a BCF manager updates the topic instead of doubling it.
            topic, view = (
                str(uuid.uuid5(uuid.NAMESPACE_OID, f"rostverk/{source}/{mark or piles[0].pile.id}/{part}"))
                for part in "tv"
            )
            lines = [f"{say('Pile', 'Свая')} {pile.pile.mark}: {say.reason(pile)}" for pile in piles[:50]]
            title = f"{name}: {say.say(STATUS_NAMES[status])}"
            archive.writestr(f"{topic}/markup.bcf", _xml(_markup(topic, view, title, "\n".join(lines), status)))
            selected = [*(pile_ids[pile.pile.id] for pile in piles), *cap_ids.get(mark or "", ())]
            archive.writestr(f"{topic}/viewpoint.bcfv", _xml(_viewpoint(view, selected, piles)))
    return stream.getvalue()


def _subjects(results: Results, say: Display) -> Iterator[tuple[str, str | None, Status, list[PileResult]]]:
    for cap in results.caps:
        if piles := [pile for pile in cap.piles if pile.status != "pass"]:
            yield f"{say('Cap', 'Ростверк')} {cap.cap.mark}", cap.cap.mark, cap.status, piles
    for pile in results.piles:
        if pile.pile.cap is None and pile.status != "pass":
            yield f"{say('Pile', 'Свая')} {pile.pile.mark}", None, pile.status, [pile]


def _child(parent: ElementTree.Element, tag: str, text: str | None = None, **attributes: str) -> ElementTree.Element:
    child = ElementTree.SubElement(parent, tag, attributes)
    child.text = text and re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", " ", text)
    return child


def _xml(root: ElementTree.Element) -> bytes:
    data: bytes = ElementTree.tostring(root, "UTF-8", xml_declaration=True)
    return data


def _markup(guid: str, view: str, title: str, description: str, status: Status) -> ElementTree.Element:
    markup = ElementTree.Element("Markup")
    topic = _child(markup, "Topic", Guid=guid, TopicType="Error" if status == "fail" else "Warning", TopicStatus="Open")
    _child(topic, "Title", title)
    _child(topic, "CreationDate", datetime.now(UTC).isoformat(timespec="seconds"))
    _child(topic, "CreationAuthor", "rostverk")
    _child(topic, "Description", description)
    _child(_child(markup, "Viewpoints", Guid=view), "Viewpoint", "viewpoint.bcfv")
    return markup


def _viewpoint(guid: str, selected: Sequence[str], piles: Sequence[PileResult]) -> ElementTree.Element:
    root = ElementTree.Element("VisualizationInfo", Guid=guid)
    components = _child(root, "Components")
    selection = _child(components, "Selection")
    for global_id in dict.fromkeys(selected):
        _child(selection, "Component", IfcGuid=global_id)
    _child(components, "Visibility", DefaultVisibility="true")
    ends = np.array(
        [(p.pile.x, p.pile.y, level or 0.0) for p in piles for level in (p.pile.head_level, p.pile.tip_level)]
    )
    distance = 1.3 * max(float(np.linalg.norm(np.ptp(ends, axis=0))), 4.0)
    up = np.array([0.0, 0.0, 1.0]) - _VIEW[2] * _VIEW
    camera = _child(root, "PerspectiveCamera")
    eye = (ends.min(axis=0) + ends.max(axis=0)) / 2 - distance * _VIEW
    for tag, vector in (
        ("CameraViewPoint", eye),
        ("CameraDirection", _VIEW),
        ("CameraUpVector", up / np.linalg.norm(up)),
    ):
        holder = _child(camera, tag)
        for axis, value in zip("XYZ", vector.tolist(), strict=True):
            _child(holder, axis, f"{value:.6f}")
    _child(camera, "FieldOfView", "60")
    return root
