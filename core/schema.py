"""The base of every project-file model, and the quantities that its keys take."""

from functools import partial
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, WithJsonSchema, model_validator

from rostverk.core.text import suggestion
from rostverk.core.units import parse_quantity


class Model(BaseModel):
    """Immutable, and refuses a key that it does not know."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, use_attribute_docstrings=False, defer_build=True
    )

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if isinstance(data, dict):
            known = cls.__pydantic_fields__
            for key in data:
                if key not in known:
                    raise ValueError(f"unknown key '{key}'. {suggestion(str(key), known)}")
        return data


class Unit:
    """Marks a key's unit, so that a table column with another unit can be converted."""

    def __init__(self, name: str) -> None:
        self.name = name


def _number(unit: str, value: object) -> object:
    if isinstance(value, str):
        return parse_quantity(value, unit)
    if isinstance(value, bool):
        raise ValueError("a number is needed, not true or false")
    return value


def _read(unit: str) -> BeforeValidator:
    return BeforeValidator(partial(_number, unit))


def _name(value: object) -> object:
    if isinstance(value, int) and not isinstance(value, bool):
        return str(value)
    return value.strip() if isinstance(value, str) else value


_EITHER = WithJsonSchema({"type": ["number", "string"]})
_SANE = Field(gt=-1e12, lt=1e12)

Name = Annotated[str, Field(min_length=1), BeforeValidator(_name)]
Ratio = Annotated[float, _SANE, _read(""), Unit(""), _EITHER]
Angle = Annotated[float, _SANE, _read("deg"), Unit("deg"), _EITHER]
Length = Annotated[float, _SANE, _read("m"), Unit("m"), _EITHER]
Area = Annotated[float, _SANE, _read("m2"), Unit("m2"), _EITHER]
Force = Annotated[float, _SANE, _read("kN"), Unit("kN"), _EITHER]
Moment = Annotated[float, _SANE, _read("kN·m"), Unit("kN·m"), _EITHER]
ForcePerLength = Annotated[float, _SANE, _read("kN/m"), Unit("kN/m"), _EITHER]
Pressure = Annotated[float, _SANE, _read("kPa"), Unit("kPa"), _EITHER]
Modulus = Annotated[float, _SANE, _read("MPa"), Unit("MPa"), _EITHER]
UnitWeight = Annotated[float, _SANE, _read("kN/m3"), Unit("kN/m3"), _EITHER]
Gradient = Annotated[float, _SANE, _read("kN/m4"), Unit("kN/m4"), _EITHER]
Point = tuple[Length, Length]
