"""The `[plan]` keys, each of which overrides one choice of recognition."""

from typing import Literal

from pydantic import Field

from rostverk.core.schema import Length, Model, Name, Point


class PlanKeys(Model):
    units: Literal["mm", "cm", "dm", "m", "in", "ft"] | None = Field(None, description="The file's length unit")
    window: tuple[Point, Point] | None = Field(None, description="Two corners, in metres; the rest is passed over")
    pile_layers: tuple[Name, ...] = ()
    pile_blocks: tuple[Name, ...] = ()
    cap_layers: tuple[Name, ...] = ()
    column_layers: tuple[Name, ...] = ()
    ignore_layers: tuple[Name, ...] = ()
    pile_names: tuple[Name, ...] = ()
    cap_names: tuple[Name, ...] = ()
    ignore_names: tuple[Name, ...] = ()
    pile_widths: tuple[Length, ...] = Field((), description="Take only shapes of these widths as piles")
    loads: bool = Field(False, description="Take loads from block attributes, property sets and reactions")
    load_unit: Literal["kN", "tf"] | None = Field(None, description="Of those loads, where they state none")
    encoding: Name | None = Field(None, description="Of a DXF older than 2007 whose code page is wrong")
    text_height: Length | None = Field(None, gt=0, description="Of the labels, in metres of the plan")
