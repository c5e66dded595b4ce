"""The project as a whole."""

from collections import Counter
from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import Field, ValidationError, model_validator
from pydantic.json_schema import SkipJsonSchema

from rostverk.core.errors import RostverkError
from rostverk.core.norms.registry import Code
from rostverk.core.project.field_tests import LoadTest, Sounding
from rostverk.core.project.loads import Combination, Load
from rostverk.core.project.piles import CapType, PileType
from rostverk.core.project.plan_keys import PlanKeys
from rostverk.core.project.site import Limits, Site
from rostverk.core.project.soil import Borehole
from rostverk.core.schema import Length, Model, Name
from rostverk.core.text import Language, suggestion
from rostverk.core.units import ForceUnit


class DesignKeys(Model):
    lengths: tuple[Length, ...] = Field((), description="The pile lengths to choose from")
    max_lengths: int | None = Field(None, ge=1, description="At most this many distinct lengths on the site")

    @model_validator(mode="after")
    def _positive(self) -> Self:
        if any(not 0 < length <= 200 for length in self.lengths):
            raise ValueError("lengths are in metres, above 0 and up to 200")
        return self


class InputFile(Model):
    name: str
    sha256: str


class Project(Model):
    """Everything the engineer states. `Project.from_mapping` takes the keys of the project file."""

    format: Literal[1]
    title: Name | None = None
    code: Code | None = Field(None, description="The norm; there is no default")
    language: Language = "en"
    force_unit: ForceUnit = Field("kN", description="For labels and reports; bare numbers are always kN")
    load_table: Name | None = Field(None, description="A CSV or XLSX file of loads")
    borehole_table: Name | None = Field(None, description="A CSV or XLSX file of borehole logs")
    plan: PlanKeys = Field(default_factory=PlanKeys)
    site: Site = Field(default_factory=Site)
    limits: Limits = Field(default_factory=Limits)
    design: DesignKeys = Field(default_factory=DesignKeys)
    boreholes: tuple[Borehole, ...] = ()
    pile_types: dict[Name, PileType] = Field(default_factory=dict)
    cap_types: dict[Name, CapType] = Field(default_factory=dict)
    loads: tuple[Load, ...] = ()
    combinations: tuple[Combination, ...] = ()
    load_tests: tuple[LoadTest, ...] = ()
    soundings: tuple[Sounding, ...] = ()
    inputs: SkipJsonSchema[tuple[InputFile, ...]] = ()
    """No key of the file: the files that were read."""

    @model_validator(mode="after")
    def _references(self) -> Self:
        for key in ("boreholes", "combinations", "soundings"):
            for name, count in Counter(item.name for item in getattr(self, key)).items():
                if count > 1:
                    raise ValueError(f"{key}: the name '{name}' is used {count} times; give each its own")
        for number, test in enumerate(self.load_tests, 1):
            if test.pile_type not in self.pile_types:
                hint = suggestion(test.pile_type, self.pile_types)
                raise ValueError(f"load_tests[{number}].pile_type: there is no pile type '{test.pile_type}'. {hint}")
        return self

    def require_complete(self) -> None:
        """The core opens no files, so a table that is still only named would be dropped without a word."""
        unread = [self.load_table, self.borehole_table, *(sounding.file for sounding in self.soundings)]
        for name in filter(None, unread):
            raise RostverkError(f"'{name}' has not been read; open the project with rostverk.cli.read_project")

    @classmethod
    def from_mapping(cls, data: Mapping[str, Any], source: str = "project") -> Self:
        """Build a project, or raise RostverkError with a line for each fault."""
        try:
            return cls.model_validate(dict(data))
        except ValidationError as error:
            raise RostverkError(explain(error, source)) from None


_BOUNDS = {
    "greater_than": "above",
    "greater_than_equal": "at least",
    "less_than": "below",
    "less_than_equal": "at most",
}
_UNITS_HINT = '. Bare numbers are in m, kN and kPa, and moduli in MPa; write any other unit, as in "300 mm"'


def explain(error: ValidationError, source: str) -> str:
    """pydantic's errors as lines that name the key and the fix. List items count from 1."""
    lines = []
    faults = error.errors()
    for fault in faults:
        # pydantic also calls a list too short when all its items were refused.
        if fault["type"] == "too_short" and any(
            other["loc"][:-1][: len(fault["loc"])] == fault["loc"] for other in faults
        ):
            continue
        keys = (part for part in fault["loc"] if "[" not in str(part))
        place = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in keys).lstrip(".")
        value = fault["input"]
        if fault["type"] == "missing":
            reason = "this key is needed; add it"
        elif isinstance(value, str) and value.strip() in ("", "?"):
            reason = "it is not filled in"
        elif fault["type"] == "value_error":
            reason = fault["msg"].removeprefix("Value error, ")
        elif fault["type"] in _BOUNDS and isinstance(value, int | float):
            [bound] = fault["ctx"].values()
            reason = f"it must be {_BOUNDS[fault['type']]} {bound:g}, not {value:g}"
            reason += _UNITS_HINT if value > 0 and bound > 0 else ""
        elif fault["type"] == "literal_error":
            options = fault["ctx"]["expected"].replace(" or ", ", ").replace("'", "").split(", ")
            reason = f"'{value}' is not accepted. {suggestion(str(value), options)}"
        else:
            reason = f"{fault['msg'].replace('tuple', 'list').replace('Tuple', 'List')}, not {repr(value)[:60]}"
        lines.append(": ".join(part for part in (source, place, reason) if part))
    return "\n".join(lines[:20] + [f"… and {len(lines) - 20} more"] * (len(lines) > 20))
