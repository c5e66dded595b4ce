"""A borehole as a pile meets it: by level, after cut and fill."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import require
from rostverk.core.project.site import Site
from rostverk.core.project.soil import Borehole, Layer, missing_key
from rostverk.core.text import Text
from rostverk.core.units import WATER


@dataclass(frozen=True, eq=False)
class Stratum:
    """A layer between two levels."""

    layer: Layer
    top: float
    bottom: float
    place: Text
    """Names the layer in messages."""

    def need(self, key: str) -> float:
        """A property of the layer without which the calculation cannot go on."""
        value = getattr(self.layer, key)
        if value is None:
            raise missing_key(key, self.place)
        return float(value)


@dataclass(frozen=True, eq=False)
class Ground:
    name: str | None
    """None where the project has no boreholes; there are then no strata."""
    natural: float
    surface: float
    """After cut or fill."""
    water: float | None
    strata: tuple[Stratum, ...]
    """From the surface down. Planned fill is an undescribed `fill` layer; soil that is cut away is gone."""

    @classmethod
    def of(cls, borehole: Borehole, site: Site) -> "Ground":
        natural = borehole.ground_level
        surface = next(level for level in (borehole.planned_level, site.planned_level, natural) if level is not None)
        strata = []
        if surface > natural + TOLERANCE:
            fill = Layer(soil="fill", thickness=surface - natural)
            strata.append(Stratum(fill, surface, natural, Text("the planned fill", "планировочная подсыпка")))
        top = natural
        for number, layer in enumerate(borehole.layers, 1):
            bottom = round(top - layer.thickness, 9)
            if bottom < surface - TOLERANCE:
                place = Text(f"layer {number} of borehole {borehole.name}", f"слой {number} скважины {borehole.name}")
                strata.append(Stratum(layer, min(top, surface), bottom, place))
            top = bottom
        return cls(borehole.name, natural, surface, borehole.water_level, tuple(strata))

    @property
    def bottom(self) -> float:
        return self.strata[-1].bottom if self.strata else self.surface

    @property
    def undisturbed(self) -> float:
        """The top of the natural soil that stays: natural ground, or the cut."""
        return min(self.natural, self.surface)

    def index_at(self, levels: Floats) -> np.ndarray:
        """The stratum just below each level; one past the last where the log has ended."""
        return np.searchsorted([-stratum.bottom for stratum in self.strata], TOLERANCE - levels)

    def parts(self, top: Number, bottom: Number) -> Iterator[tuple[Stratum, Floats]]:
        """Each stratum that has some thickness between two levels, with that thickness."""
        self.require_logged(bottom)
        for stratum in self.strata:
            thickness = np.maximum(np.minimum(top, stratum.top) - np.maximum(bottom, stratum.bottom), 0.0)
            if np.any(thickness > TOLERANCE):
                yield stratum, np.asarray(thickness)

    def require_logged(self, level: Number) -> None:
        if self.name is None:
            require(False, Text("the project has no boreholes", "в проекте нет скважин"))
        reason = Text(
            f"borehole {self.name} is not deep enough, ending at level {self.bottom:g}",
            f"скважина {self.name} недостаточно глубока: забой на отметке {self.bottom:g}",
        )
        require(level >= self.bottom - TOLERANCE, reason)

    def mean(self, key: str, top: Number, bottom: Number) -> Floats:
        """A property averaged by thickness between two levels."""
        total = sum(stratum.need(key) * thickness for stratum, thickness in self.parts(top, bottom))
        return np.asarray(total / np.maximum(np.minimum(top, self.surface) - bottom, TOLERANCE))

    def overburden(self, level: Number, top: Number | None = None) -> Floats:
        """Effective vertical stress at a level, kPa, from the soil below `top`; planned fill is left out."""
        top = self.undisturbed if top is None else np.minimum(top, self.undisturbed)
        stress = sum(stratum.need("unit_weight") * thickness for stratum, thickness in self.parts(top, level))
        return np.asarray(np.maximum(stress - WATER * self.submerged(top, level), 0.0))

    def submerged(self, top: Number, bottom: Number) -> Floats:
        """How much of the height between two levels is under water."""
        water = -np.inf if self.water is None else self.water
        return np.asarray(np.maximum(np.minimum(top, water) - bottom, 0.0))

    def effective_weight(self, stratum: Stratum, level: Number) -> Floats:
        """A stratum's unit weight at a level: buoyant from the water table down."""
        wet = self.water is not None and level <= self.water + TOLERANCE
        return np.asarray(np.maximum(stratum.need("unit_weight") - WATER * np.asarray(wet), 0.0))
