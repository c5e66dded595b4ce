"""Project-file keys that only ВСН 26-84 reads."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from rostverk.core.schema import Angle, Force, Length, Model, Name, Pressure, Ratio, UnitWeight, require_flag
from rostverk.core.tables import load_table
from rostverk.core.text import fold, suggestion
from rostverk.core.units import parse_quantity


class PileKeys(Model):
    catalogue_mark: Name | None = Field(
        None, description="A pile of appendix 2 of ВСН 26-84, such as СП-30-2; it gives the shape and sizes"
    )
    tip_breadth: Length | None = Field(
        None, gt=0, le=10, description="The other side of a pyramid's tip. Left out, the tip is similar to the head"
    )
    driven_block: bool | None = Field(
        None, description="A driven block of ВСН 26-84 rather than a pile. Left out, it is one if shorter than 2 m"
    )
    sand_spatial_factor: Ratio | None = Field(
        None, ge=1, le=2.5, description="Kп for sand in formula (4) of ВСН 26-84. Left out, it is 1"
    )
    pyramid_seismic_factor: Ratio | None = Field(None, gt=0, le=1, description="mc from table 9 of ВСН 26-84")
    seismic_idle_depth: Length | None = Field(
        None, ge=0, le=4, description="Below the surface: the height without friction by 6.11 of ВСН 26-84"
    )
    seismic_test_factor: Ratio | None = Field(
        None, gt=0, le=1, description="Kc in formula (53) of ВСН 26-84, from tests under simulated shaking"
    )
    allowed_seismic_shear: Force | None = Field(
        None, gt=0, description="The horizontal load allowed in a seismic case, by 6.9 or 7.10 of ВСН 26-84"
    )
    pyramid_test_ratio: Ratio | None = Field(
        None, gt=0, le=0.4, description="ξ in formula (52) of ВСН 26-84, where its table 10 does not apply"
    )
    dry_test_factor: Ratio | None = Field(
        None, gt=0, le=1, description="m1 from table 11 or 12 of ВСН 26-84, for tests without soaking"
    )
    load_duration_factor: Ratio | None = Field(
        None, ge=0.5, le=1, description="By formula (40) of ВСН 26-84, as a factor on C. Left out, it is 0.5"
    )
    nonlinearity_factor: Ratio | None = Field(
        None, ge=1, le=10, description="η by formula (43) of ВСН 26-84, at the greatest horizontal load"
    )

    @model_validator(mode="before")
    @classmethod
    def _sizes_from_catalogue(cls, data: Any) -> Any:
        if not isinstance(data, dict) or not isinstance(name := data.get("catalogue_mark"), str):
            return data
        table = load_table(str(__package__), "catalogue")
        mark = {fold(row): row for row in table.rows}.get(fold(name))
        if mark is None:
            raise ValueError(f"catalogue_mark '{name}' is not in {table.source}. {suggestion(name, table.rows)}")
        if data.get("shape") not in (None, "pyramid"):
            raise ValueError(f"{mark} is a pyramid, and shape is '{data['shape']}'")
        sizes = {key: round(table.cell(mark, key), 6) for key in table.columns}
        for key, size in (sizes | {"breadth": sizes["width"], "tip_breadth": sizes["tip_width"]}).items():
            stated = data.get(key)
            metres = parse_quantity(stated, "m") if isinstance(stated, str) else stated
            if stated is not None and not (isinstance(metres, int | float) and abs(metres - size) < 0.001):
                raise ValueError(f"{key} of {mark} is {size:g} m, not {stated}; leave out {key} or catalogue_mark")
        return {"designation": mark, **data, **sizes, "shape": "pyramid", "catalogue_mark": mark}


class LayerKeys(Model):
    compacted_fill: bool = Field(False, description="Fill compacted in layers to a dry density of 1.6 t/m³ or more")
    passive_coefficient: Ratio | None = Field(
        None, ge=1, le=40, description="λ from figure 4 or 5 of ВСН 26-84, for the least taper. Left out, it is derived"
    )
    block_tip_resistance: Pressure | None = Field(
        None, ge=0, le=1e4, description="R under a block 2 m deep, from figure 2 or 3 of ВСН 26-84"
    )
    pyramid_tip_resistance: Pressure | None = Field(
        None, ge=0, le=1e4, description="R under a pyramidal pile, in place of table 3 of ВСН 26-84"
    )
    wetted_tip_resistance: Pressure | None = Field(
        None, ge=0, le=1e4, description="R at 2 m in saturated collapsible soil, from figure 3 of ВСН 26-84"
    )
    wetted_passive_coefficient: Ratio | None = Field(None, ge=1, le=40, description="λ of the saturated soil")
    wetted_friction_angle: Angle | None = Field(None, ge=0, le=50, description="Of collapsible soil, saturated")
    wetted_cohesion: Pressure | None = Field(None, ge=0, description="Of collapsible soil, saturated")
    wetted_unit_weight: UnitWeight | None = Field(None, ge=5, le=35, description="Of collapsible soil, saturated")
    wetted_liquidity_index: Ratio | None = Field(None, ge=-3, le=5, description="Of collapsible soil, saturated")

    @model_validator(mode="after")
    def _wetted_is_collapsible(self) -> Self:
        require_flag(self, "collapsible", [key for key in LayerKeys.model_fields if key.startswith("wetted_")])
        return self


class SiteKeys(Model):
    wetting_case: Literal["none", "accidental", "rising_water"] | None = Field(
        None, description="How collapsible soil can be wetted: 3.10, 3.11 or 3.12 of ВСН 26-84"
    )
    wetting_factor: Ratio | None = Field(None, ge=0.5, le=2.2, description="m from table 1 of ВСН 26-84")
    self_weight_collapse: Length | None = Field(
        None, ge=0, le=5, description="Settlement of wetted collapsible ground under its own weight"
    )
