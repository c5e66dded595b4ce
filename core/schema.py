"""The base of every project-file model, and the quantities that its keys take."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from types import UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, WithJsonSchema, model_validator

from rostverk.core.text import suggestion
from rostverk.core.units import parse_quantity

STRICT = ConfigDict(extra="forbid", allow_inf_nan=False, use_attribute_docstrings=False)


class Model(BaseModel):
    """Immutable, and refuses a key that it does not know."""

    model_config = ConfigDict(**STRICT, frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if isinstance(data, dict):
            require_known(data, cls)
        return data


def require_known(keys: Iterable[str], model: Any) -> None:
    """`model` is a pydantic model or dataclass."""
    known = model.__pydantic_fields__
    for key in keys:
        if key not in known:
            raise ValueError(f"unknown key '{key}'. {suggestion(str(key), known)}")


def require_flag(model: Model, flag: str, keys: Iterable[str]) -> None:
    """Other norms know difficult ground by its flag alone, and would pass over these keys."""
    for key in keys:
        value = getattr(model, key)
        if value is not None and value is not False and not getattr(model, flag, False):
            raise ValueError(f"{key} needs {flag} = true")


@dataclass(frozen=True)
class Unit:
    """Marks a key's unit, so that a table column with another unit can be converted."""

    name: str


def units_of(model: Any) -> dict[str, str]:
    """The unit of each key of a model that is one number."""
    units = {}
    for key, field in model.__pydantic_fields__.items():
        options = get_args(field.annotation) if get_origin(field.annotation) in (Union, UnionType) else ()
        marks = [*field.metadata, *(mark for option in options for mark in getattr(option, "__metadata__", ()))]
        for mark in marks:
            if isinstance(mark, Unit):
                units[key] = mark.name
    return units


def _number(unit: str, value: object) -> object:
    if type(value) is float:
        return value
    if isinstance(value, str):
        if unit.startswith("kN") and re.match(r"\s*[-+]?[1-9]\d{0,2},\d{3}(?![\d.,])", value):
            raise ValueError(
                f"in '{value}' the comma may mark decimals or thousands; write it with a point, or with none"
            )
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
