"""Load tests and soundings."""

from typing import Literal

from pydantic import Field

from rostverk.core.schema import Force, Length, Model, Name, Pressure


class LoadTest(Model):
    pile_type: Name
    kind: Literal["static"]
    curve: tuple[tuple[Force, Length], ...] = Field((), description="[load, settlement] pairs")


class Sounding(Model):
    name: Name
    x: Length | None = None
    y: Length | None = None
    ground_level: Length
    file: Name | None = Field(None, description="A CSV, XLSX or GEF file, in place of readings")
    readings: tuple[tuple[Length, Pressure, Pressure], ...] = Field(
        (), description="[depth, cone resistance, sleeve friction] rows; depth in m, the others in kPa"
    )
