"""Loads, and their combinations."""

from typing import Any, Literal, Self

from pydantic import Field, TypeAdapter, model_validator
from pydantic.dataclasses import dataclass
from pydantic.json_schema import SkipJsonSchema

from rostverk.core.schema import STRICT, Force, Length, Model, Moment, Name, Point, Ratio, require_known
from rostverk.core.units import parse_quantity

LimitState = Literal["strength", "service"]
CaseKind = Literal["basic", "wind", "crane", "braking", "seismic", "undermining"]

COMPONENTS = ("n", "qx", "qy", "mx", "my", "mz")
_SPREAD_UNITS = {"line": "kN/m", "walls": "kN/m", "area": "kPa"}


# No Model, which would take five times the memory for each row of a long table.
@dataclass(frozen=True, slots=True, kw_only=True, config=STRICT)
class Load:
    """Design values at the cap's underside, unless `level` is given."""

    case: Name
    cap: Name | None = Field(default=None, description='A cap\'s mark; "*" is every cap')
    at: Point | None = None
    line: tuple[Point, ...] | None = Field(default=None, min_length=2, description="Forces are then per metre")
    walls: Name | None = Field(default=None, description="A DXF layer or IFC wall name; forces are then per metre")
    area: tuple[Point, ...] | Literal["cap"] | None = Field(
        default=None, description='A polygon, or "cap" for the whole of `cap`; forces are then per square metre'
    )
    level: Length | None = None
    n: Force = Field(default=0.0, description="Presses down")
    qx: Force = 0.0
    qy: Force = 0.0
    mx: Moment = 0.0
    my: Moment = 0.0
    mz: Moment = 0.0
    limit_state: LimitState | None = Field(default=None, description="Of the whole case; strength unless stated")
    kind: CaseKind | None = Field(default=None, description="Of the whole case; basic unless stated")
    source: SkipJsonSchema[str | None] = None
    """No key of the file: where the load came from, for messages."""

    @model_validator(mode="before")
    @classmethod
    def _keys_and_spread_units(cls, data: Any) -> Any:
        if isinstance(data, dict):
            require_known(data, Load)
            if data.keys().isdisjoint(COMPONENTS):
                raise ValueError("no force is given: fill in n, qx, qy, mx, my or mz")
            for key, unit in _SPREAD_UNITS.items():
                if key in data:
                    texts = {k: v for k in ("n", "qx", "qy") if isinstance(v := data.get(k), str)}
                    return {**data, **{k: parse_quantity(v, unit) for k, v in texts.items()}}
        return data

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        places = [key for key in ("at", "line", "walls", "area") if getattr(self, key) is not None]
        if len(places) > 1:
            raise ValueError(f"give only one of {' and '.join(places)}")
        if self.cap is None and (not places or self.area == "cap"):
            raise ValueError("say where the load acts: give cap, at, line, walls or an area's corners")
        if isinstance(self.area, tuple) and len(self.area) < 3:
            raise ValueError("area needs at least three corners")
        if places not in ([], ["at"]) and (self.mx or self.my or self.mz):
            raise ValueError("a line or area load takes n, qx and qy; give moments as point loads")
        return self


_LOAD = TypeAdapter(Load)


def load_of(keys: dict[str, Any]) -> Load:
    """Raises pydantic's ValidationError."""
    return _LOAD.validate_python(keys)


class Combination(Model):
    """A case made of other cases. Those then count as load types, and are not checked by themselves."""

    name: Name
    factors: dict[Name, Ratio] = Field(min_length=1)
    limit_state: LimitState = "strength"
    kind: CaseKind | None = Field(None, description="Left out, it is seismic or undermining if a part is, else basic")
