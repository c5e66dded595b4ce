"""Pile types and cap types."""

from typing import Literal, Self

from pydantic import Field, model_validator

from rostverk.core.norms.registry import Code, NormPileKeys
from rostverk.core.schema import (
    Area,
    Force,
    ForcePerLength,
    Length,
    Model,
    Modulus,
    Moment,
    Name,
    Pressure,
    Ratio,
    UnitWeight,
)
from rostverk.core.section import Shape

Installation = Literal[
    "hammer",
    "predrilled",
    "jetted",
    "vibrated",
    "jacked",
    "cast_driven",
    "cast_vibrostamped",
    "bored_dry",
    "bored_dry_cased",
    "bored_wet_cased",
    "bored_wet",
    "shell_excavated",
    "pillar",
    "screw",
]
DRIVEN = frozenset({"hammer", "predrilled", "jetted", "vibrated", "jacked"})
BORED = frozenset({"bored_dry", "bored_dry_cased", "bored_wet_cased", "bored_wet"})
CAST = BORED | {"cast_driven", "cast_vibrostamped"}

CapModel = Literal["rigid", "frame", "tributary", "elastic"]


class Selector(Model):
    """Which elements of the plan a type claims. Every key that is given must fit."""

    marks: tuple[Name, ...] = Field((), description="Marks to claim; * and ? are wildcards")
    layers: tuple[Name, ...] = Field((), description="DXF layers to claim")
    names: tuple[Name, ...] = Field((), description="DXF block names or IFC element and type names to claim")


class PileType(Selector, NormPileKeys):
    caps: tuple[Name, ...] = Field((), description="Claim the piles of these caps")
    drawn_width: Length | None = Field(None, gt=0, description="Claim the piles drawn this wide")

    code: Code | None = Field(None, description="A norm other than the project's")
    shape: Shape | None = None
    width: Length | None = Field(None, gt=0, le=10, description="Side or outer diameter at the head, m")
    breadth: Length | None = Field(None, gt=0, le=10, description="The other side of a rectangle")
    wall: Length | None = Field(None, gt=0, description="Wall thickness of a tube")
    cavity: Length | None = Field(None, gt=0, description="Diameter of the round void in a square pile")
    tip_width: Length | None = Field(None, gt=0, description="Side of a pyramid at its tip")
    closed_tip: bool = Field(False, description="A hollow pile has a closed lower end")
    filled: bool = Field(False, description="A hollow pile is filled with concrete")
    soil_plug: bool = Field(False, description="A dug-out shell keeps 0.5 m or more of undisturbed soil inside")
    head_level: Length | None = Field(None, description="The cap's underside")
    length: Length | None = Field(None, gt=0, le=200, description="From head_level to the tip, along the pile")
    installation: Installation | None = None
    pilot_diameter: Length | None = Field(None, gt=0, description="Of the hole for a predrilled pile")
    bell_diameter: Length | None = Field(None, gt=0, le=10, description="Of an enlarged base")
    bell: Literal["reamed", "blasted"] = "reamed"
    blade_diameter: Length | None = Field(None, gt=0, le=10, description="Of a screw pile")

    modulus: Modulus | None = Field(None, ge=1000, le=3e5, description="Of the pile's material, MPa")
    unit_weight: UnitWeight = Field(25.0, ge=0, le=100, description="Of the pile's material")
    axial_stiffness: ForcePerLength | None = Field(None, gt=0)
    head: Literal["fixed", "pinned"] = "pinned"

    allowed: Force | None = Field(None, gt=0, description="A stated allowed load, in place of the soil calculation")
    allowed_uplift: Force | None = Field(None, ge=0)
    allowed_special: Force | None = Field(None, gt=0, description="Beside `allowed`: for seismic and undermining cases")
    material_limit: Force | None = Field(None, gt=0, description="Design compression that the section resists")
    tension_limit: Force | None = Field(None, ge=0, description="Design tension that the section and joint resist")
    moment_limit: Moment | None = Field(None, gt=0, description="Design moment that the section and joint resist")
    concrete_strength: Pressure | None = Field(None, ge=1000, le=1e5, description='Design strength: "14.5 MPa"')
    steel_area: Area | None = Field(None, gt=0, le=0.2, description='Of the longitudinal bars: "4.52 cm2"')
    steel_strength: Pressure | None = Field(None, ge=1e5, le=2e6, description='Design strength: "350 MPa"')

    designation: Name | None = Field(None, description="The product's name in the schedule, such as С80.30-6")
    document: Name | None = Field(None, description="The standard or series that defines it")
    embedment: Length = Field(0.0, ge=0, le=5, description="Length left in the cap, for the table of levels")
    cut_off: Length = Field(0.0, ge=0, le=10, description="Length broken off after driving, likewise")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.steel_area is None) != (self.steel_strength is None):
            raise ValueError("give both steel_area and steel_strength")
        if self.steel_area is not None and self.concrete_strength is None:
            raise ValueError("steel_area needs concrete_strength; or state material_limit")
        if self.pilot_diameter is not None and self.installation != "predrilled":
            raise ValueError('pilot_diameter needs installation = "predrilled"')
        if self.blade_diameter is not None and self.installation != "screw":
            raise ValueError('blade_diameter needs installation = "screw"')
        for key, shapes in _SHAPES_OF_KEY.items():
            if getattr(self, key) is not None and self.shape not in (None, *shapes):
                raise ValueError(f"{key} is for a {' or '.join(shapes)}, and shape is '{self.shape}'")
        if self.width is not None:
            if 2 * (self.wall or 0) >= self.width or (self.cavity or 0) >= self.width:
                raise ValueError("wall or cavity does not fit in width")
            if self.bell_diameter is not None and self.bell_diameter <= self.width:
                raise ValueError("bell_diameter must exceed width")
            if (self.tip_width or 0) > self.width:
                raise ValueError("tip_width must not exceed width")
        return self


_SHAPES_OF_KEY = {
    "wall": ("tube",),
    "cavity": ("square", "rectangle"),
    "tip_width": ("pyramid",),
    "breadth": ("rectangle", "pyramid"),
}


class CapType(Selector):
    model: CapModel | None = Field(None, description="How loads are shared. Left out, it is chosen and reported")
    thickness: Length | None = Field(None, gt=0, le=20)
    unit_weight: UnitWeight = Field(25.0, ge=0, le=100, description="Design value; 0 where the loads include the cap")
    modulus: Modulus | None = Field(None, gt=0, description="MPa")
    poisson: Ratio = Field(0.2, ge=0, lt=0.5)
    restrained: bool = Field(False, description="Tie beams keep the cap from rotating and take what the piles cannot")
    column: tuple[Length, Length] | None = Field(None, description="Its sides, where the plan shows no column")

    wall: Literal["masonry", "panel", "panel_on_heads"] | None = Field(None, description="What stands on a strip")
    wall_width: Length | None = Field(None, gt=0, le=3)
    wall_modulus: Modulus | None = Field(None, gt=0, le=5e4, description="Of the masonry, MPa")
    wall_unit_weight: UnitWeight | None = Field(None, gt=0, description="Of fresh masonry, for the building stage")
    panel_height: Length | None = Field(None, gt=0, le=10)
    mortar: Literal["strong", "weak"] = Field("weak", description="Under a panel: grade 100, or grades 4 to 10")
    direct_load: ForcePerLength = Field(0.0, ge=0, description="The part of the load that does not come by the panel")
    pile_head_width: Length | None = Field(None, gt=0, le=3, description="Of the precast heads on the piles")

    moment_limit: Moment | None = Field(None, gt=0, description="Design moment of the section; per metre in a raft")
    shear_limit: Force | None = Field(None, gt=0, description="Design shear of the section")
    punching_limit: Force | None = Field(None, gt=0, description="Design force of the column's punching cone")
