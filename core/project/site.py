"""The site, the structure on it and its limits."""

from typing import Literal

from pydantic import Field

from rostverk.core.norms.registry import NormSiteKeys
from rostverk.core.project.loads import CaseKind
from rostverk.core.schema import Length, Model, Pressure, Ratio


class Site(NormSiteKeys):
    structure: Literal["building", "bridge", "hydraulic"] = "building"
    tower: Literal["intermediate", "anchor", "crossing"] | None = Field(None, description="A power-line tower")
    borehole: Literal["nearest", "worst"] = Field("nearest", description="Which borehole a pile takes")
    planned_level: Length | None = Field(None, description="The surface after cut or fill, for every borehole")
    surcharge: Length = Field(0.0, ge=0, description="Loading of the surface, as a height of fill")
    consolidated: bool = Field(False, description="The ground has finished settling under its fill")
    seismicity: int | None = Field(None, ge=0, le=10, description="Design intensity; 7 and above is seismic")
    undermined: bool = Field(False, description="The ground will deform over mine workings")
    thrust: bool = Field(False, description="The structure thrusts on its foundations, as an arch does")
    permanent_share: Ratio = Field(1.0, ge=0, le=1, description="The permanent part of the overturning moment")
    critical: bool = Field(False, description="A structure of special importance, for the soil-pressure check")
    base_factor: Ratio = Field(1.0, ge=1, le=2, description="m1·m2 in the design pressure under the equivalent block")
    settlement_method: Literal["block", "strip", "field", "interaction"] | None = Field(
        None, description="Left out, it is chosen for each cap"
    )

    @property
    def special_cases(self) -> list[CaseKind]:
        """The kinds of load case that it calls for."""
        called: dict[CaseKind, bool] = {"seismic": (self.seismicity or 0) >= 7, "undermining": self.undermined}
        return [kind for kind, needed in called.items() if needed]


class Limits(Model):
    settlement: Length | None = Field(None, gt=0, le=1)
    differential_settlement: Ratio | None = Field(None, gt=0, le=0.1, description="Between caps, over their distance")
    tilt: Ratio | None = Field(None, gt=0, le=0.1)
    displacement: Length | None = Field(None, gt=0, le=1, description="Horizontal, at the pile head")
    rotation: Ratio | None = Field(None, gt=0, le=0.2, description="Of the pile head, radians")
    base_pressure: Pressure | None = Field(None, gt=0, description="Design pressure R under the equivalent block")
