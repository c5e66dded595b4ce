"""Numbers and units as engineers write them, to and from the internal m, kN and kPa."""

import math
import re
from functools import lru_cache
from typing import Literal

from rostverk.core.text import Language

TF = 9.80665
"""kN in one tonne-force."""
WATER = TF
"""Unit weight of water, kN/m³."""

ForceUnit = Literal["kN", "tf"]

LENGTH_UNITS = {"mm": 0.001, "cm": 0.01, "dm": 0.1, "m": 1.0, "in": 0.0254, "ft": 0.3048}
_LENGTHS = LENGTH_UNITS | {"мм": 0.001, "см": 0.01, "дм": 0.1, "м": 1.0}
_FORCES = {
    **dict.fromkeys(["n", "н"], 0.001),
    **dict.fromkeys(["kn", "кн"], 1.0),
    **dict.fromkeys(["mn", "мн"], 1000.0),
    **dict.fromkeys(["tf", "t", "тс", "т", "тc"], TF),
    **dict.fromkeys(["kgf", "kg", "кгс", "кг"], TF / 1000),
    **dict.fromkeys(["gf", "g", "гс", "г"], TF / 1e6),
    "lbf": 0.0044482216152605,
    "kip": 4.4482216152605,
}
# Each named unit as (size, power of force, power of length).
_NAMED = {
    **dict.fromkeys(["pa", "па"], (0.001, 1, -2)),
    **dict.fromkeys(["kpa", "кпа"], (1.0, 1, -2)),
    **dict.fromkeys(["mpa", "мпа"], (1e3, 1, -2)),
    **dict.fromkeys(["gpa", "гпа"], (1e6, 1, -2)),
    **dict.fromkeys(["j", "дж"], (0.001, 1, 1)),
    **dict.fromkeys(["kj", "кдж"], (1.0, 1, 1)),
    **dict.fromkeys(["", "deg", "°", "град", "д.е", "д.ед"], (1.0, 0, 0)),
}
_DIGITS = str.maketrans("²³⁴−–‒", "234---", "^")
_NUMBER = re.compile(r"\s*([-+]?\s?(?:\d[\d\s'’.,]*|[.,]\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*")


@lru_cache(maxsize=512)
def _parse_unit(unit: str) -> tuple[float, int, int] | None:
    text = unit.casefold().translate(_DIGITS).strip().rstrip(".")
    if text in _NAMED:
        return _NAMED[text]
    force, length = "|".join(_FORCES), "|".join(_LENGTHS)
    if found := re.fullmatch(rf"({length})([234]?)", text):
        power = int(found[2] or 1)
        return _LENGTHS[found[1]] ** power, 0, power
    if found := re.fullmatch(rf"({force})(?:\s*([/·*×⋅∙.x-]?)\s*({length})([234]?))?", text):
        power = int(found[4] or 1) * (-1 if found[2] == "/" else 1) if found[3] else 0
        return _FORCES[found[1]] * _LENGTHS.get(found[3], 1.0) ** power, 1, power
    return None


def is_unit(text: str) -> bool:
    return _parse_unit(text) is not None


def is_force_unit(text: str) -> bool:
    """Of a force, or of a moment, a pressure or the like."""
    return (_parse_unit(text) or (0, 0, 0))[1] == 1


def factor(unit: str, target: str) -> float:
    """What one `unit` is in `target`."""
    have, want = _parse_unit(unit), _parse_unit(target)
    if have is None or want is None or have[1:] != want[1:]:
        raise ValueError(f"'{unit}' is not a unit of the same kind as {target or 'a plain number'}")
    return have[0] / want[0]


def parse_number(text: str) -> float:
    """A number with a decimal comma or point, and with spaces, commas or points between thousands."""
    digits = re.sub(r"[\s'’]", "", text.translate(_DIGITS))
    marks = re.findall("[.,]", digits)
    if len(marks) > 1:
        group = re.escape(marks[0])
        if not re.fullmatch(rf"[-+]?\d{{1,3}}({group}\d{{3}})+((?!{group})[.,]\d*)?", digits):
            raise ValueError(f"'{text}' is not a number")
        digits = digits.replace(marks[0], "")
    elif re.search(r"\d\s+\d", text) and not re.fullmatch(r"\D*\d{1,3}(\s\d{3})+([.,][\d\s]*)?\s*", text):
        raise ValueError(f"'{text}' is not one number")
    try:
        value = float(digits.replace(",", "."))
    except ValueError:
        raise ValueError(f"'{text}' is not a number") from None
    if not math.isfinite(value):
        raise ValueError(f"'{text}' is not a finite number")
    return value


def is_bare(text: str) -> bool:
    """Whether this is a number with no unit after it."""
    found = _NUMBER.fullmatch(text.replace("−", "-").replace("–", "-"))
    return found is not None and not found[2]


def parse_quantity(text: str, target: str, unit: str = "") -> float:
    """A number with an optional unit, in `target`. A bare number is in `unit`, or else in `target` already."""
    found = _NUMBER.fullmatch(text.replace("−", "-").replace("–", "-"))
    if not found:
        raise ValueError(f"'{text}' is not a number" if text.strip() else "it is not filled in")
    unit = found[2] or unit
    return parse_number(found[1]) * (factor(unit, target) if unit else 1.0)


# Internal unit: its name in English and Russian, then the same in tonne-force.
_NAMES = {
    "kN": ("kN", "кН", "tf", "тс"),
    "kN·m": ("kN·m", "кН·м", "tf·m", "тс·м"),
    "kN·m²": ("kN·m²", "кН·м²", "tf·m²", "тс·м²"),
    "kN/m": ("kN/m", "кН/м", "tf/m", "тс/м"),
    "kPa": ("kPa", "кПа", "tf/m²", "тс/м²"),
    "kN/m³": ("kN/m³", "кН/м³", "tf/m³", "тс/м³"),
    "kN/m⁴": ("kN/m⁴", "кН/м⁴", "tf/m⁴", "тс/м⁴"),
}
_RUSSIAN = {"MPa": "МПа", "rad": "рад", "mm": "мм", "cm": "см", "m": "м", "s": "с", "min": "мин", "d": "сут"}


def shown(value: float, unit: str, force_unit: ForceUnit, language: Language) -> tuple[float, str]:
    """An internal value and its unit as the project wants them printed."""
    if unit in _NAMES:
        in_tf = force_unit == "tf"
        return value / TF if in_tf else value, _NAMES[unit][2 * in_tf + (language == "ru")]
    if language == "ru":
        return value, re.sub("[A-Za-z]+", lambda word: _RUSSIAN.get(word[0], word[0]), unit)
    return value, unit
