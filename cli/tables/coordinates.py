"""A table of pile coordinates as a plan."""

import math
from pathlib import Path
from typing import get_args

import numpy as np

from rostverk.cli.tables.reading import Columns, Row, read_table
from rostverk.core.display import SHAPE_NAMES
from rostverk.core.errors import RostverkError
from rostverk.core.findings import Finding
from rostverk.core.plan import Pile, Plan, Source
from rostverk.core.project.plan_keys import PlanKeys
from rostverk.core.recognition.membership import finished
from rostverk.core.section import Section, Shape
from rostverk.core.text import Text, fold, suggestion
from rostverk.core.units import LENGTH_UNITS

_SIZES = {
    "x": "easting,координата x",
    "y": "northing,координата y",
    "width": "ширина,размер,сечение,size",
    "side": "сторона",
    "diameter": "диаметр,d",
    "breadth": "вторая сторона",
    "cavity": "полость",
    "tip_width": "размер у острия",
    "head_level": "отметка головы,верх,отметка верха,head,z",
    "tip_level": "отметка острия,низ,отметка низа,tip",
    "length": "длина,l",
}
_COLUMNS = Columns(
    {
        "mark": "свая,pile,номер,№,№ сваи,номер сваи,no,number,name",
        "designation": "марка,марка сваи",
        "type": "тип,тип сваи,pile type",
        "shape": "форма",
        "angle": "угол,поворот",
        "lean_x": "уклон x",
        "lean_y": "уклон y",
        **_SIZES,
    },
    dict.fromkeys(_SIZES, "m") | {"angle": "deg", "lean_x": "", "lean_y": ""},
    [("x",), ("y",)],
)
_SHAPES: dict[str, Shape] = {fold(name): shape for shape in get_args(Shape) for name in (shape, *SHAPE_NAMES[shape])}
_SQUARE = Finding(
    "assumption",
    "warning",
    Text(
        "The table gives widths and no `shape`; the piles are taken as square",
        "В таблице нет формы сечения: сваи приняты квадратными",
    ),
)
_NO_HEAD = Finding(
    "differs-from-plan",
    "warning",
    Text(
        "The table's lengths are not used, since it has no `head_level` to measure them from; the pile types' are",
        "Длины из таблицы не учтены: в ней нет отметок голов (`head_level`); длины приняты по типам свай",
    ),
)


def read_coordinates(path: Path, keys: PlanKeys) -> Plan:
    if keys.units not in (None, "m"):
        raise RostverkError(f"plan.units: a table's units go in its headings, as in 'x, {keys.units}'; remove the key")
    rows, file = read_table(path.name, path.parent, _COLUMNS)
    piles, _, findings = finished(
        [_pile(row, number) for number, row in enumerate(rows, 1)], [], np.full(len(rows), -1)
    )
    findings += [_SQUARE] if any("width" in row.values and "shape" not in row.values for row in rows) else []
    findings += [_NO_HEAD] if any("length" in row.values and "head_level" not in row.values for row in rows) else []
    return Plan(piles, findings=findings, source=Source(path, "table", file.sha256, LENGTH_UNITS["m"], keys))


def _pile(row: Row, number: int) -> Pile:
    numbers = {key: value for key, value in row.values.items() if isinstance(value, float)}
    if "x" not in numbers or "y" not in numbers:
        raise RostverkError(f"{row.place}: give both x and y")
    width = numbers.get("width") or numbers.get("side") or numbers.get("diameter")
    name = str(row.values.get("shape", "round" if "diameter" in numbers else "square"))
    if fold(name) not in _SHAPES:
        raise RostverkError(f"{row.place}: unknown shape '{name}'. {suggestion(name, get_args(Shape))}")
    lean, head, tip = (
        (numbers.get("lean_x", 0.0), numbers.get("lean_y", 0.0)),
        numbers.get("head_level"),
        numbers.get("tip_level"),
    )
    if tip is None and head is not None and "length" in numbers:
        tip = head - numbers["length"] / math.hypot(1, *lean)
    if (width is not None and width <= 0) or (head is not None and tip is not None and tip >= head):
        raise RostverkError(f"{row.place}: the width must be above zero, and the tip below the head")
    section = (
        Section(
            _SHAPES[fold(name)], width, numbers.get("breadth"), numbers.get("cavity", 0.0), numbers.get("tip_width")
        )
        if width
        else None
    )
    mark, *kinds = [text for key in ("mark", "designation", "type") if (text := str(row.values.get(key, "")))] or [""]
    place = (numbers["x"], numbers["y"], width, section, head, tip, lean, numbers.get("angle", 0.0))
    return Pile(f"row {number}", mark, *place, names=tuple(kinds))
