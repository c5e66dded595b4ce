"""Project-file keys that only 3041тм-т5 reads."""

from typing import Literal

from pydantic import Field

from rostverk.core.schema import Length, Model, Pressure, Ratio


class PileKeys(Model):
    pilot_punched: bool = Field(False, description="The pilot hole is punched rather than drilled")
    pilot_soaked: bool = Field(False, description="In loess: the pilot hole is soaked for 2 to 3 hours before driving")
    trial_piles_passed: bool = Field(False, description="Trial piles in soft soil confirmed the calculated capacity")


class LayerKeys(Model):
    peak_moisture: Ratio | None = Field(
        None, gt=0, lt=1, description="Of loess under a tower: the highest water content in the year, 0.2, not 20"
    )
    crossing_tip_resistance: Pressure | None = Field(
        None, gt=0, le=2e4, description="Under a crossing tower: R from table 1 of СНиП II-Б.5-67 at the tip's depth"
    )
    crossing_friction: Pressure | None = Field(
        None, ge=0, le=150, description="Under a crossing tower: the layer's mean f from table 2 of СНиП II-Б.5-67"
    )


class SiteKeys(Model):
    tower_base: Length | None = Field(
        None, gt=0, le=100, description="Distance between the tower's legs along the horizontal force"
    )
    light_support: Literal["timber_tower", "equipment"] | None = Field(
        None, description="The piles carry a timber tower or switchyard equipment, and may be shorter than 4 m"
    )
    tower_apron: bool = Field(False, description="In loess: a puddled apron sheds water from the tower's piles")
    counterweighted: bool = Field(
        False, description="Under a crossing tower: piles and cap weigh at least 0.75 of the design pull"
    )
