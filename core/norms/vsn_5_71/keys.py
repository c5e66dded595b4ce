"""Project-file keys that only ВСН 5-71 reads."""

from typing import Literal

from pydantic import Field

from rostverk.core.schema import Length, Model, Pressure, Ratio

ADVERSE = ("heaving_soil", "founding_depth")
"""Site and layer keys that can only make a pile worse off, so that another norm must say it passes over them."""


class PileKeys(Model):
    rubble_concrete: bool = Field(False, description="A short bored pile is made of rubble concrete")
    tested_shaft_factor: Ratio | None = Field(
        None, gt=0, le=1.5, description="mf in formula (4) of ВСН 5-71, found by trial. Left out, it is 0.8"
    )
    piles_interact: bool | None = Field(
        None, description="For reading a static test by ВСН 5-71. Left out, piles that share a cap interact"
    )


class LayerKeys(Model):
    gravel_kind: Literal["cobble", "crystalline", "sedimentary"] | None = Field(
        None, description="The row of table 1 of ВСН 5-71: cobbles with sand, or gravel of either kind of rock"
    )
    short_pile_friction: Pressure | None = Field(
        None, ge=0, le=60, description="Normative f of a sand or gravel, which table 4 of ВСН 5-71 does not list"
    )


class SiteKeys(Model):
    farm_production: bool = Field(
        False, description="An agricultural production building, which ВСН 5-71 allows in a seismic zone"
    )
    heaving_soil: bool = Field(False, description="The soil heaves when it freezes")
    founding_depth: Length | None = Field(
        None, gt=0, le=10, description="Under ВСН 5-71: the least depth of the tips that frost allows"
    )
