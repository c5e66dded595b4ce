"""The internal forces of one cap. Reinforcement is not designed; stated limits are checked."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from rostverk.core.arrays import Floats
from rostverk.core.grillage.under_walls import BY_WALL, Spans
from rostverk.core.project.piles import CapType
from rostverk.core.sharing.beam_grid import internal_forces
from rostverk.core.sharing.centreline import Centreline
from rostverk.core.sharing.model import Actions, Layout
from rostverk.core.sharing.tributary import NIB
from rostverk.core.text import Text
from rostverk.core.working import Sheet


class ForceKind(NamedTuple):
    title: Text
    unit: str
    limit_key: str | None


KINDS = {
    "sagging": ForceKind(Text("Moment in a span", "Момент в пролёте"), "kN·m", "moment_limit"),
    "hogging": ForceKind(Text("Moment over a pile", "Момент на опоре"), "kN·m", "moment_limit"),
    "shear": ForceKind(Text("Shear in the cap", "Поперечная сила в ростверке"), "kN", "shear_limit"),
    "torsion": ForceKind(Text("Torque in the strip", "Крутящий момент в ленте"), "kN·m", None),
    "tension": ForceKind(Text("Tension along the wall", "Растяжение вдоль стены"), "kN", None),
    "compression": ForceKind(Text("Compression over a pile", "Сжатие над опорой"), "kN", None),
    "building-hogging": ForceKind(Text("Over a pile, while building", "На опоре, при кладке"), "kN·m", "moment_limit"),
    "building-sagging": ForceKind(Text("In a span, while building", "В пролёте, при кладке"), "kN·m", "moment_limit"),
    "plate-sagging": ForceKind(Text("Sagging moment per metre", "Момент в пролёте на 1 м"), "kN·m", "moment_limit"),
    "plate-hogging": ForceKind(Text("Hogging moment per metre", "Момент на опоре на 1 м"), "kN·m", "moment_limit"),
    "face-moment": ForceKind(Text("Moment at the column's face", "Момент по грани колонны"), "kN·m", "moment_limit"),
    "face-uplift": ForceKind(
        Text("The same from piles in tension", "То же от выдёргиваемых свай"), "kN·m", "moment_limit"
    ),
    "punching": ForceKind(Text("Punching by the column", "Продавливание колонной"), "kN", "punching_limit"),
    "corner-punching": ForceKind(Text("Punching by a corner pile", "Продавливание угловой сваей"), "kN", None),
}


def at_column(column: Polygon, heads: Floats, axial: Floats) -> dict[str, Floats]:
    """Appendix 11, by case. The cap's weight on its overhang, which helps, is left out."""
    corners = shapely.get_coordinates(shapely.oriented_envelope(column))
    sides = corners[[1, 3]] - corners[0]
    sizes = np.linalg.norm(sides, axis=1)
    arms = (heads - corners[:4].mean(axis=0)) @ (sides / sizes[:, None]).T
    # One column for each of the four faces.
    arms, faces = np.hstack([arms, -arms]), np.tile(sizes / 2, 2)
    beyond = np.maximum(arms - faces, 0.0)
    outside = (beyond > 0.001).any(axis=1, keepdims=True)
    on_side = outside * (0.5 + 0.5 * np.sign(arms.round(3)))
    moments = axial @ beyond
    forces = {
        "punching": np.maximum(2 * (axial @ on_side).max(axis=1), 0.0),
        "corner-punching": np.maximum((axial * outside.T).max(axis=1), 0.0),
        "shear": np.abs(axial @ (beyond > 0.001)).max(axis=1),
        "face-moment": np.maximum(moments.max(axis=1), 0.0),
    }
    return forces | {"face-uplift": np.maximum(-moments.min(axis=1), 0.0)} if (moments < -1e-6).any() else forces


def along_strip(
    line: Centreline, layout: Layout, actions: Actions, spec: CapType, depth: float | None, sheet: Sheet
) -> tuple[dict[str, Floats], str]:
    """The hand method's forces by case, and their clause: by the wall's appendix, or else span by simple span."""
    member, along = line.locate(actions.xy)
    lengths, count = line.lengths, len(line.members)
    is_span = line.members[:, 1] < line.stations
    hangs = ~is_span[member] & ((lengths[member] > NIB + 0.01) | ~np.asarray(actions.spread)) & (actions.vertical != 0)
    if hangs.any() or actions.moment.any():
        message = Text(
            'Forces in the strip from cantilevers, unsupported corners and applied moments need model = "elastic"',
            'Усилия в ленте от консолей, неопёртых углов и моментов даёт model = "elastic"',
        )
        if spec.moment_limit or spec.shear_limit:
            sheet.remark("cap-unchecked", "error", message)
        else:
            sheet.not_made(message)
    if not is_span.any():
        return {}, ""
    if spec.wall is None:
        carried = actions.vertical * is_span[member]
        spans_only = replace(actions, vertical=carried)
        reaction = actions.on_nodes(member, carried * (1 - along), count)
        forces = internal_forces(line, spans_only, member, along, 0 * along, -reaction, 0 * reaction)
        return {"sagging": forces["sagging"], "shear": forces["shear"]}, ""
    longest = np.zeros(len(line.nodes))
    np.maximum.at(longest, line.members[is_span].ravel(), np.repeat(lengths[is_span], 2))
    spans = Spans(
        lengths[is_span],
        np.maximum(lengths[is_span] - float(layout.widths.min()), 0.01),
        line.widths[is_span],
        depth,
        (actions.on_nodes(member, actions.vertical, count).T / lengths)[:, is_span],
        longest[line.members[is_span]].max(axis=1) / lengths[is_span],
    )
    method, clause = BY_WALL[spec.wall]
    return {code: values.max(axis=1) for code, values in method(spans, spec, sheet).items()}, clause
