"""Loads kept as named fields: a block's attributes, or an element's properties."""

import re
from collections.abc import Mapping

from pydantic import ValidationError

from rostverk.core.errors import RostverkError
from rostverk.core.findings import Finding
from rostverk.core.project.loads import COMPONENTS, Load, load_of
from rostverk.core.project.plan_keys import PlanKeys
from rostverk.core.project.project import explain
from rostverk.core.text import Text, fold
from rostverk.core.units import is_bare, is_force_unit

_FIELD = re.compile(r"([^\W\d_])(?:[ _]?([xyzху]))?(?:[ _.-]+(.+)|(\d+))?", re.IGNORECASE)
_UNIT = re.compile(r"(.+?)([ _,(\[]+)([^ _,(\[]+?)[)\]]?")
_EXTREME = re.compile(r"(n|[mq][xyz]?)(max|min|makc|mиh)")
"""Like the next, of folded names."""
_LIKE_A_LOAD = re.compile(r"([nmq]_?[xyz]?|[fh]_?[xyz])(max|min|makc|mиh|cootb|\d+)?([_,(\[].*)?")
_CASE_FIELDS = {fold(name) for name in ("case", "loadcase", "load_case", "сочетание", "загружение", "рсн", "рсу")}
_BY_NAME = {fold(name): name for name in COMPONENTS}

UNUSED_LOADS = Finding(
    "loads-on-plan",
    "warning",
    Text(
        "The plan seems to carry loads, which are not used; set loads = true under [plan] to use them",
        "На плане, похоже, заданы нагрузки; они не учтены. Чтобы учесть, задайте loads = true в [plan]",
    ),
    key="plan.loads",
)


def _read(name: str) -> tuple[str, str | None, str] | None:
    """The component, case and unit that a field's name gives, as in MY, M_Y, N_Wind, N1 and «N, тс»."""
    name, unit = name.strip(), ""
    # A lone letter after an underscore is a case's name sooner than a unit.
    if (found := _UNIT.fullmatch(name)) and is_force_unit(found[3]) and (len(found[3]) > 1 or found[2].strip(" _")):
        name, unit = found[1], found[3]
    if not (found := _FIELD.fullmatch(name)):
        return None
    letter, axis, case = found[1], found[2] or "", found[3] or found[4]
    if fold(letter) == "n" and name[1:2] in ("_", " "):
        axis, case = "", name[2:]
    component = _BY_NAME.get(fold(letter + axis))
    return (component, case, unit) if component else None


def has_loads(fields: Mapping[str, str]) -> bool:
    return any(text.strip() and (_read(name) or _EXTREME.fullmatch(fold(name))) for name, text in fields.items())


def loads_from_fields(
    fields: Mapping[str, str], at: tuple[float, float], level: float | None, keys: PlanKeys, source: str
) -> list[Load]:
    cases: dict[str | None, dict[str, str]] = {}
    for name, text in fields.items():
        text = re.sub(r"^\s*\w+\s*=", "", text).strip()
        if text and (found := _read(name)):
            component, case, unit = found
            if component in cases.setdefault(case, {}):
                raise RostverkError(f"{source}: two fields give {component.upper()} of one case; remove {name}")
            cases[case][component] = _with_unit(name, component, text, unit, keys, source)
        elif _LIKE_A_LOAD.fullmatch(fold(name)) and re.match(r"[-+−±]?[0.,]*[1-9]", text):
            raise RostverkError(
                f"{source}: {name} = {text} looks like a load and would be dropped; "
                "name it N, QX, QY, MX, MY or MZ, with any case after it, as in N_Wind"
            )
    if len(cases) > 1 and None in cases and "n" not in cases[None]:
        raise RostverkError(
            f"{source}: {', '.join(cases[None]).upper()} would make a case of its own, with no N; "
            f"add the case to its name, as in MY_{next(filter(None, cases))}"
        )
    default = next((text for name, text in fields.items() if fold(name) in _CASE_FIELDS and text), "plan")
    try:
        return [
            load_of({"case": case or default, "at": at, "level": level, "source": source, **forces})
            for case, forces in cases.items()
        ]
    except ValidationError as error:
        raise RostverkError(explain(error, source)) from None


def _with_unit(name: str, component: str, text: str, unit: str, keys: PlanKeys, source: str) -> str:
    if not is_bare(text):
        return text
    if not unit and keys.load_unit is None:
        raise RostverkError(f'{source}: {name} = {text} has no unit; set load_unit = "kN" or "tf" under [plan]')
    return f"{text} {unit}" if unit else f"{text} {keys.load_unit}{'·m' if component.startswith('m') else ''}"
