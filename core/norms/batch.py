"""The piles that a norm is asked about."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Ints, Mask
from rostverk.core.errors import require
from rostverk.core.ground import Ground, Stratum
from rostverk.core.project.field_tests import LoadTest, Sounding
from rostverk.core.project.loads import CaseKind
from rostverk.core.project.piles import Installation, PileType
from rostverk.core.project.project import Project
from rostverk.core.project.site import Site
from rostverk.core.project.soil import missing_key
from rostverk.core.section import Section
from rostverk.core.text import Text


@dataclass(frozen=True, eq=False)
class Batch:
    """Piles that differ only in their head and tip levels, and whose tips are all in one stratum."""

    project: Project
    type_name: str
    spec: PileType
    section: Section
    ground: Ground
    head: Floats
    tip: Floats
    rake: float = 0.0
    """Horizontal run per metre of depth."""
    count: int | None = None
    """Piles in the cap. None where there is no drawing."""
    situation: CaseKind = "basic"
    """basic, seismic or undermining: the kind of load case that the answer is for."""
    sounding: Sounding | None = None
    """The nearest one."""

    def __len__(self) -> int:
        return len(self.tip)

    def take(self, which: Ints | Mask) -> Self:
        return replace(self, head=self.head[which], tip=self.tip[which])

    @property
    def site(self) -> Site:
        return self.project.site

    @property
    def load_tests(self) -> tuple[LoadTest, ...]:
        return tuple(test for test in self.project.load_tests if test.pile_type == self.type_name)

    @property
    def place(self) -> Text:
        return Text(f"pile type {self.type_name}", f"тип свай {self.type_name}")

    @property
    def installation(self) -> Installation:
        if self.spec.installation is None:
            raise missing_key("installation", self.place)
        return self.spec.installation

    def need(self, key: str) -> float:
        """A number of the pile type without which the calculation cannot go on."""
        value = getattr(self.spec, key)
        if value is None:
            raise missing_key(key, self.place)
        return float(value)

    @property
    def slant(self) -> float:
        """Length of pile per metre of depth."""
        return float(np.hypot(1.0, self.rake))

    @property
    def length(self) -> Floats:
        return (self.head - self.tip) * self.slant

    @property
    def shaft_top(self) -> Floats:
        """The level at which the pile enters the soil."""
        return np.minimum(self.head, self.ground.surface)

    @property
    def embedded(self) -> Floats:
        """The depth of soil that the pile itself passes through."""
        return self.shaft_top - self.tip

    @property
    def free_length(self) -> Floats:
        return self.head - self.shaft_top

    @cached_property
    def bearing(self) -> Stratum:
        """The stratum just below the tips."""
        ground = self.ground
        ground.require_logged(self.tip - 3 * TOLERANCE)
        require(self.embedded > TOLERANCE, Text("the tip is above the ground", "остриё сваи выше поверхности грунта"))
        return ground.strata[int(ground.index_at(self.tip)[0])]

    @property
    def entry(self) -> Floats:
        """How far the tips are in the bearing soil, with the layers just above that are the same soil and as good."""
        strata, bearing = self.ground.strata, self.bearing
        top, density = bearing.top, ("loose", "medium", "dense").index
        for stratum in reversed(strata[: strata.index(bearing)]):
            above, layer = stratum.layer, bearing.layer
            weaker = density(above.density) < density(layer.density) or (above.rock_strength or 0) < (
                layer.rock_strength or 0
            )
            softer = (above.liquidity_index or 0) > (layer.liquidity_index or 0)
            if above.soil != layer.soil or weaker or softer or above.weathered or above.collapsible:
                break
            top = stratum.top
        return np.minimum(top, self.shaft_top) - self.tip

    @property
    def is_open(self) -> bool:
        """Hollow, with an open lower end."""
        return bool(self.section.cavity) and not self.spec.closed_tip

    @property
    def hazards(self) -> frozenset[str]:
        """The kinds of difficult ground that the project declares here."""
        return hazards_of(self.site, self.ground, self.situation)


def hazards_of(site: Site, ground: Ground | None, situation: CaseKind) -> frozenset[str]:
    layers = [stratum.layer for stratum in ground.strata] if ground else []
    loaded = bool(site.fill_pressure) or any(layer.compressibility for layer in layers)
    declared = {
        "seismic": (site.seismicity or 0) >= 7 or situation == "seismic",
        "undermined": site.undermined or situation == "undermining",
        "collapsible": any(layer.collapsible for layer in layers),
        "consolidating": loaded and not site.consolidated,
        "settling": bool(site.settling_depth) and not site.consolidated,
        "swelling": any(layer.swelling for layer in layers),
    }
    return frozenset(name for name, present in declared.items() if present)
