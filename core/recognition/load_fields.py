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
from rostverk.core.units import is_bare

_FIELD = re.compile(r"([^\W\d_]{1,2})(?:[ _.-]+(.+)|(\d+))?")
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


def load_fields(fields: Mapping[str, str]) -> dict[str, dict[str, str]]:
    """By case: N, MX and so on, or N_C1 and N1 where there are several cases."""
    default = next((text for name, text in fields.items() if fold(name) in _CASE_FIELDS and text), "plan")
    cases: dict[str, dict[str, str]] = {}
    for name, text in fields.items():
        found = _FIELD.fullmatch(name.strip())
        if found and fold(found[1]) in _BY_NAME and text.strip():
            cases.setdefault(found[2] or found[3] or default, {})[_BY_NAME[fold(found[1])]] = text
    return cases


def loads_from_fields(
    fields: Mapping[str, str], at: tuple[float, float], level: float | None, keys: PlanKeys, source: str
) -> list[Load]:
    loads = []
    for case, texts in load_fields(fields).items():
        forces = {}
        for name, text in texts.items():
            text = re.sub(r"^\s*\w+\s*=", "", text)
            if is_bare(text):
                if keys.load_unit is None:
                    raise RostverkError(
                        f'{source}: {name} = {text} has no unit; set load_unit = "kN" or "tf" under [plan]'
                    )
                text = f"{text} {keys.load_unit}{'·m' if name.startswith('m') else ''}"
            forces[name] = text
        try:
            loads.append(load_of({"case": case, "at": at, "level": level, "source": source, **forces}))
        except ValidationError as error:
            raise RostverkError(explain(error, source)) from None
    return loads
