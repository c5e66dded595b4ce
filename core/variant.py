"""A pile reduced to what its calculation depends on, so that equal piles are calculated once."""

from typing import NamedTuple

import numpy as np

from rostverk.core.errors import RostverkError
from rostverk.core.ground import Ground
from rostverk.core.norms.base import Norm
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.registry import norm_for
from rostverk.core.project.field_tests import Sounding
from rostverk.core.project.loads import CaseKind
from rostverk.core.project.piles import PileType
from rostverk.core.project.project import Project
from rostverk.core.project.soil import missing_key
from rostverk.core.section import Section, Shape
from rostverk.core.text import Text
from rostverk.core.working import Sheet


class Variant(NamedTuple):
    head: float | None
    tip: float | None
    type_name: str
    section: Section | str
    """Or the name of the key that is missing from it."""
    ground: Ground | None
    rake: float = 0.0
    in_cap: int | None = None
    """How many piles its cap has."""
    sounding: int | None = None

    def batch(self, project: Project, situation: CaseKind = "basic") -> Batch:
        """A batch of one. Raises NotCovered where neither the plan nor the type gives a size or level."""
        place = Text(f"pile type {self.type_name}", f"тип свай {self.type_name}")
        if isinstance(self.section, str):
            raise missing_key(self.section, place)
        if self.head is None or self.tip is None:
            raise missing_key("head_level" if self.head is None else "length", place)
        ground = self.ground or Ground(None, self.head, self.head, None, ())
        sounding: Sounding | None = None if self.sounding is None else project.soundings[self.sounding]
        spec, head, tip = project.pile_types[self.type_name], np.array([self.head]), np.array([self.tip])
        return Batch(
            project, self.type_name, spec, self.section, ground, head, tip, self.rake, self.in_cap, situation, sounding
        )


def code_of(project: Project, type_name: str) -> str:
    code = project.pile_types[type_name].code or project.code
    if code is None:
        raise RostverkError('code: name the norm, such as code = "sp-24-13330-2021"; there is no default')
    return code


def norm_of(project: Project, type_name: str) -> Norm:
    return norm_for(code_of(project, type_name))


def sheet_for(project: Project, type_name: str, recording: bool = False) -> Sheet:
    return Sheet(norm_of(project, type_name).designation, recording)


def section_of(spec: PileType, drawn: Section | None = None, width: float | None = None) -> Section | str:
    """What the type states over what is drawn; or the name of a key that neither gives.

    `width` is the drawn width of a pile whose shape was not recognised.
    """
    shape: Shape | None = spec.shape or (drawn.shape if drawn else None)
    width = spec.width or (drawn.width if drawn else width)
    if shape is None or width is None:
        return "shape" if shape is None else "width"
    same = drawn if drawn and drawn.shape == shape and abs(drawn.width - width) < 0.001 else Section(shape, width)
    if spec.wall and shape == "round":
        shape = "tube"
    breadth = (spec.breadth or same.breadth) if shape in ("rectangle", "pyramid") else None
    cavity = width - 2 * spec.wall if spec.wall and shape == "tube" else spec.cavity or same.cavity
    tip_width = spec.tip_width or same.tip_width
    if spec.tip_width and spec.shape is None and shape in ("square", "rectangle"):
        shape = "pyramid"
    if shape == "rectangle" and breadth is None:
        return "breadth"
    if shape == "tube" and not 0 < cavity < width:
        return "wall"
    if shape == "pyramid" and tip_width is None:
        return "tip_width"
    if breadth is not None and breadth > width:
        width, breadth = breadth, width
    return Section(shape, width, breadth, cavity, tip_width)
