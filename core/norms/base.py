"""What a norm has to answer. One subclass of `Norm` per norm; only the two capacities are compulsory."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
from shapely import Polygon

from rostverk.core.arrays import Floats, Ints, Mask, Number
from rostverk.core.errors import NotCovered
from rostverk.core.lateral.beam import Beam, HeadActions
from rostverk.core.norms.batch import Batch
from rostverk.core.project.loads import CaseKind
from rostverk.core.project.project import Project
from rostverk.core.project.site import Site
from rostverk.core.text import Text
from rostverk.core.working import Sheet

BY_TABLES = Text("calculation from the tables", "расчёт по таблицам")


def is_movement(code: str) -> bool:
    return any(word in code for word in ("displacement", "sway", "rotation", "settlement", "heave"))


@dataclass(frozen=True)
class Resistance:
    """What the soil allows, kN. The check is: load at the head + `added` ≤ `allowed`."""

    capacity: Number
    """Ф or Fd."""
    allowed: Number
    """After the norm's reliability factors."""
    clause: str
    """Of the condition."""
    added: Number = 0.0
    """What the norm adds to the load, such as the pile's weight. In uplift, weight makes it negative."""
    evidence: Text = BY_TABLES
    end_bearing: bool = False
    required_set: Number | None = None
    """The set per blow, m, that proves this capacity under the stated hammer."""
    evidence_by_pile: Sequence[Text] = ()
    """In place of `evidence`, where the piles differ in it."""


@dataclass(frozen=True)
class Spacing:
    """The least distance between two piles, m. Of two different piles the larger demand holds."""

    clause: str
    axes_at_tip: float = 0.0
    clear_shafts: float = 0.0
    clear_bases: float = 0.0
    """Between bells or blades."""


@dataclass(frozen=True)
class Demand:
    """A check in the form value ≤ limit, for every pile or load instance at hand. The limit is positive."""

    code: str
    title: Text
    clause: str
    value: Number
    limit: Number
    unit: str

    @property
    def is_movement(self) -> bool:
        """A limit of the second group, which service cases are held to."""
        return is_movement(self.code)


@dataclass(frozen=True)
class Lateral:
    """A pile's answer to each instance in `HeadActions`, as magnitudes; None where the norm gives none.

    The caller holds these against `[limits]` and the pile's `moment_limit`; `checks` are the norm's own.
    """

    head_moment: Floats
    max_moment: Floats | None
    displacement: Floats | None
    rotation: Floats | None
    checks: Sequence[Demand] = ()


@dataclass(frozen=True)
class Group:
    """The piles of one cap in one load case. Arrays run over the piles; x and y are from the group's centre."""

    piles: Sequence[Batch]
    """A batch of one for each pile. Equal piles share one object."""
    heads: Floats
    tips: Floats
    axial: Floats
    shear: Floats
    """(piles, 2)"""
    kind: CaseKind
    outline: Polygon | None
    origin: tuple[float, float]
    """The centre, in the plan's coordinates."""
    cap_weight: float = 0.0
    """Already in `axial`."""
    end_bearing: bool = False
    strip: bool = False
    """The cap is a strip grillage."""
    moment: Floats | None = None
    """(piles, 2): what bends the heads, across each pile's own axis."""

    def kinds(self) -> Iterator[tuple[Batch, Mask]]:
        """Each distinct pile, with the mask of those equal to it."""
        for pile in dict.fromkeys(self.piles):
            yield pile, np.array([each is pile for each in self.piles])

    def part(self, places: Ints) -> "Group":
        return replace(
            self,
            piles=[self.piles[place] for place in places.tolist()],
            heads=self.heads[places],
            tips=self.tips[places],
            axial=self.axial[places],
            shear=self.shear[places],
            moment=None if self.moment is None else self.moment[places],
        )


@dataclass(frozen=True)
class Settlement:
    """The caller holds these against `[limits]`; `checks` are the norm's own."""

    piles: Number
    """m, downward."""
    tilt: float | None = None
    checks: Sequence[Demand] = ()


class Norm(ABC):
    """Each method records its steps on the sheet, and raises NotCovered for piles outside the norm."""

    designation: ClassVar[str]
    hazards: ClassVar[frozenset[str]] = frozenset()
    """The difficult ground of `Batch.hazards` that the norm has rules for. In any other, piles are unchecked."""
    includes_material: ClassVar[bool] = False
    """`compression` holds the section to its strength too, where the type states none."""
    rigid_cap_clause: ClassVar[str] = ""
    """Where it shares the load of a rigid cap, if not by reference to СНиП II-17-77."""
    borrowed_keys: ClassVar[frozenset[str]] = frozenset()
    """Keys that another norm's `keys.py` declares and this one reads too."""

    @abstractmethod
    def compression(self, piles: Batch, sheet: Sheet) -> Resistance: ...

    @abstractmethod
    def uplift(self, piles: Batch, sheet: Sheet) -> Resistance: ...

    def material(self, piles: Batch, sheet: Sheet) -> Number:
        """Design compression of the section, for a type that states `concrete_strength` and no `material_limit`."""
        raise NotCovered(
            Text(
                "this norm has no rule for the concrete; state `material_limit`",
                "норма не даёт расчёта по бетону; задайте `material_limit`",
            )
        )

    def drag(self, piles: Batch) -> Number:
        """The negative friction that the section carries besides the load on the head, kN."""
        return 0.0

    def check_siting(self, piles: Batch, sheet: Sheet) -> None:
        """Rules on where a tip may stand, for a type whose stated `allowed` takes the place of `compression`."""
        return

    def spacing(self, pile: Batch, end_bearing: bool) -> Spacing | None:
        """It must not raise: the soil may be unknown."""
        return None

    def overload(self, site: Site, kind: CaseKind, piles_in_row: int) -> float:
        """The factor on the allowed compression of a group's edge piles in a case of this kind."""
        return 1.0

    def beam(self, pile: Batch, sheet: Sheet) -> Beam:
        """The pile as a beam on a subgrade, for horizontal load and for caps on raked piles."""
        raise NotCovered(Text("this norm has no model of a pile in bending", "в норме нет расчёта сваи на изгиб"))

    def lateral(self, pile: Batch, actions: HeadActions, sheet: Sheet) -> Lateral:
        raise NotCovered(
            Text("this norm has no rule for horizontal load", "в норме нет расчёта на горизонтальную нагрузку")
        )

    def axial_stiffness(self, pile: Batch, sheet: Sheet) -> float:
        """kN/m at the head of a lone pile, for a type that states none."""
        raise NotCovered(
            Text(
                "this norm gives no pile stiffness; state `axial_stiffness`",
                "норма не даёт жёсткости сваи; задайте `axial_stiffness`",
            )
        )

    def settlement(self, group: Group, sheet: Sheet) -> Settlement:
        raise NotCovered(Text("this norm has no rule for settlement", "в норме нет расчёта осадки"))

    def imposed_forces(self, group: Group, sheet: Sheet) -> tuple[Floats, Floats] | None:
        """Axial forces and shears that the moving ground adds to the piles in an undermining case."""
        return None

    def group_checks(self, group: Group, sheet: Sheet) -> Sequence[Demand]:
        """The norm's further checks and layout rules on a loaded cap, in a strength case."""
        return ()

    def has_group_checks(self, project: Project) -> bool:
        """False spares a large plan from building a `Group` for every cap and case."""
        return type(self).group_checks is not Norm.group_checks
