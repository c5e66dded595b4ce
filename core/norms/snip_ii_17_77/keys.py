"""Project-file keys that only СНиП II-17-77 reads."""

from typing import Literal, Self

from pydantic import Field, model_validator

from rostverk.core.project.field_tests import Hammer
from rostverk.core.schema import Area, Force, Length, Model, Modulus, Point, Pressure, Ratio, UnitWeight, require_flag


class PileKeys(Model):
    hammer: Hammer | None = Field(None, description="The hammer or vibrator, for the required set and dynamic tests")
    reverse_taper_length: Length | None = Field(
        None, gt=0, le=50, description="Of a rhomboid pile: from the head down to its widest section, which is `width`"
    )
    club_width: Length | None = Field(None, gt=0, le=2, description="Side of the enlarged foot of a driven pile")
    base_height: Length | None = Field(None, gt=0, le=10, description="Height of a club foot or a bell")
    group_effect: bool = Field(False, description="Driven piles at three widths interact by formula (10) of the guide")
    splayed: bool = Field(False, description="A short pile raked by 7° to 20° bears on its lower face, by appendix 13")
    tamped_base: bool = Field(False, description="Rubble is rammed into the bottom of a short bored pile's hole")
    console_area: Area | None = Field(
        None, gt=0, le=2, description="In plan, of a pile-column's consoles, sunk 0.5 to 1 m into the soil"
    )
    console_resistance: Pressure | None = Field(
        None, gt=0, le=1500, description="Under the consoles: Rк from table 44(21) of the guide"
    )
    by_soil_strength: bool = Field(
        False, description="A bored pile in collapsible soil is calculated from φ and c, by formulas (60) to (65)"
    )
    least_load: Force | None = Field(
        None, ge=0, description="In swelling soil: the least lasting load on one pile, without load factors"
    )
    heave_gap: Length | None = Field(None, ge=0, le=2, description="In swelling soil: the void left under the cap")
    compartment_centre: Point | None = Field(
        None, description="On undermined ground: the centre of the building's compartment, or its braced bay"
    )
    sliding_friction: Ratio | None = Field(
        None, gt=0, le=1, description="On undermined ground: the friction of a sliding joint over the cap"
    )
    cushion_thickness: Length | None = Field(
        None, gt=0, le=2, description="In a seismic zone: of a granular cushion between the piles and the footing"
    )
    cushion_modulus: Modulus | None = Field(None, gt=0, le=200, description="Of that cushion, MPa")
    cushion_head_width: Length | None = Field(None, gt=0, le=3, description="Side of the pile's head under the cushion")

    @model_validator(mode="after")
    def _snip_companions(self) -> Self:
        if (self.console_area is None) != (self.console_resistance is None):
            raise ValueError("give both console_area and console_resistance, which is Rк from table 44(21)")
        if self.club_width and not self.base_height:
            raise ValueError("club_width needs base_height")
        if (self.cushion_modulus or self.cushion_head_width) and not self.cushion_thickness:
            raise ValueError("cushion_modulus and cushion_head_width need cushion_thickness")
        return self


class LayerKeys(Model):
    oedometer_modulus: Modulus | None = Field(None, gt=0, le=500, description="From compression tests, MPa")
    sand_fraction: Literal["sand_coarse", "sand_medium", "sand_fine", "sand_silty"] | None = Field(
        None, description="The sand in a sandy loam; with plasticity_index, R and f lie between sand and clay"
    )
    compressibility: Ratio | None = Field(
        None, gt=0, le=20, description="a0 of a layer that consolidates under fill, in 1/MPa: 0.06 cm²/kgf is 0.61"
    )
    consolidation_coefficient: Ratio | None = Field(None, gt=0, le=1e6, description="cv of that layer, in m² a year")
    liquid_limit: Ratio | None = Field(None, gt=0, lt=1, description="WL of collapsible soil: 0.28, not 28")
    plastic_limit: Ratio | None = Field(None, gt=0, lt=1, description="Wp of collapsible soil")
    particle_weight: UnitWeight | None = Field(None, ge=20, le=32, description="γs of collapsible soil, kN/m³")
    collapse_strain: Ratio | None = Field(None, ge=0, le=0.3, description="δпр of collapsible soil at 3 kgf/cm²")
    layer_collapse: Length | None = Field(
        None, ge=0, le=5, description="By how much this collapsible layer shortens when wetted under its overburden"
    )
    layer_heave: Length | None = Field(None, ge=0, le=2, description="By how much this swelling layer thickens")
    heave_decay: Ratio | None = Field(
        None, ge=0.2, le=0.6, description="α of swelling clay, 1/m: Sarmatian 0.31, Aral 0.36, Khvalynian 0.42"
    )

    @model_validator(mode="after")
    def _snip_layer(self) -> Self:
        wetting = ("liquid_limit", "plastic_limit", "particle_weight", "collapse_strain", "layer_collapse")
        require_flag(self, "collapsible", wetting)
        require_flag(self, "swelling", ("layer_heave", "heave_decay"))
        if (self.liquid_limit or 1) <= (self.plastic_limit or 0):
            raise ValueError("liquid_limit must exceed plastic_limit")
        if (self.compressibility is None) != (self.consolidation_coefficient is None):
            raise ValueError("give both compressibility and consolidation_coefficient")
        if self.sand_fraction and getattr(self, "soil", None) != "sandy_loam":
            raise ValueError("sand_fraction is for a sandy loam")
        return self


class SiteKeys(Model):
    farm_building: bool = Field(False, description="A one-storey farm building, for section 14 of СНиП II-17-77")
    fill_pressure: Pressure | None = Field(
        None, gt=0, le=1000, description="The load under which the ground consolidates"
    )
    consolidation_years: Ratio | None = Field(None, ge=0, le=200, description="From filling to the end of construction")
    allowed_heave: Length | None = Field(None, gt=0, le=0.5, description="Of the structure on swelling soil")
    mining_group: int | None = Field(None, ge=1, le=4, description="Of the undermined ground; 1 is the worst")
    ground_strain: Ratio | None = Field(
        None, ge=0, le=0.02, description="Design horizontal strain over mine workings, nε·mε·εг: 0.004, not 4"
    )
    curvature_radius: Length | None = Field(None, ge=500, description="Design radius Rж of the undermined surface")
    rigid_building: bool | None = Field(None, description="The building is stiff enough to span undermined ground")
    surveyed_while_mined: bool = Field(False, description="The soil was surveyed during the undermining")

    @model_validator(mode="after")
    def _snip_site(self) -> Self:
        mining = ("mining_group", "ground_strain", "curvature_radius", "rigid_building", "surveyed_while_mined")
        require_flag(self, "undermined", mining)
        return self
