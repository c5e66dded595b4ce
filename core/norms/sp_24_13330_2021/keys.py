"""Project-file keys that only СП 24.13330.2021 reads."""

from typing import Literal

from pydantic import Field

from rostverk.core.schema import Force, Length, Model, Pressure, Ratio

ADVERSE = ("importance_factor", "tower_uplift_factor", "rock_quality", "rock_mass_strength")
"""Site and layer keys that can only make a pile worse off, so that another norm must say it passes over them."""


class PileKeys(Model):
    bored_technique: Literal["stiff_mix", "grouted", "electric_discharge"] | None = Field(
        None, description="Of a bored pile: rows 3в, 7 and 8 of table 7.6 of СП 24.13330"
    )
    base_inspected: bool = Field(False, description="Each reamed bell is inspected and found free of spoil")
    alternating_load: bool | None = Field(
        None, description="A screw pile is pressed in some cases and pulled in others"
    )
    under_partitions: bool = Field(
        False, description="A driven pile of up to 0.15 m under partitions of a one-storey industrial building"
    )
    numerical_capacity: Force | None = Field(
        None, gt=0, description="Fd from a numerical model of a pile of the stated length, in place of the tables"
    )
    lateral_group_factor: Ratio | None = Field(
        None, gt=0, le=1.2, description="The factor on K for piles in a group, by formula (Б.6) of СП 24.13330"
    )
    group_pitch: Length | None = Field(
        None, gt=0, le=50, description="Between the axes of driven piles in a group, for table Б.2 of СП 24.13330"
    )


class LayerKeys(Model):
    rock_quality: Ratio | None = Field(None, ge=0, le=100, description="RQD in per cent: 75, not 0.75")
    rock_mass_strength: Pressure | None = Field(
        None, gt=0, description="Normative uniaxial strength of the saturated rock mass, from field tests"
    )


class SiteKeys(Model):
    importance_factor: Ratio | None = Field(
        None, ge=0.8, le=2, description="γn by ГОСТ 27751: 1.1 or more for class КС-3. Left out or below 1, it is 1"
    )
    settling_depth: Length | None = Field(
        None, ge=0, le=100, description="Below natural ground: to where soil settles over half the structure's limit"
    )
    tower_uplift_factor: Ratio | None = Field(
        None, ge=0.6, le=1.2, description="γc of a tower's piles in uplift, by note 1 to 7.2.7 of СП 24.13330"
    )
    tower_shear_ratio: Ratio | None = Field(
        None, ge=0, le=0.6, description="The greatest H/N on a tower's lone pile in uplift"
    )
    irregular_layout: bool = Field(
        False, description="The piles are unevenly spread, and interact by formula (7.50) of СП 24.13330"
    )
