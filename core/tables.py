"""The norms' tables: cited data files that interpolate and never extrapolate.

A file starts with `# key: value` lines, and the rest is CSV whose first column names the rows.

    source   the norm's designation and the table's number
    status   printed, reconstructed or derived
    caveat   for a table that is not printed: how it was obtained; caveat_ru says it in Russian
    unit     the cells' unit, if it is a force or pressure that needs converting
    down     rising or falling, if every column runs that way; across says the same of `name=number` columns
    except   cells that break the trend in the print itself, as row/column, separated by spaces
"""

import csv
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.resources import files

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import NotCovered, require
from rostverk.core.text import Text
from rostverk.core.units import factor

_INTERNAL_UNITS = ("kN", "kPa", "kN·m", "kN/m", "kN/m3", "kN/m4", "m")


@dataclass(frozen=True, eq=False)
class Table:
    notes: dict[str, str]
    axis: str
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    cells: Floats
    """In internal units. NaN stands for an empty cell and never leaves this class."""

    @property
    def source(self) -> str:
        return self.notes["source"]

    @property
    def status(self) -> str:
        return self.notes["status"]

    @property
    def caveat(self) -> Text:
        return Text(self.notes["caveat"], self.notes["caveat_ru"])

    @cached_property
    def knots(self) -> Floats:
        """The first column as numbers."""
        return np.array([float(row) for row in self.rows])

    def cell(self, row: str, column: str) -> float:
        value = float(self.cells[self.rows.index(row), self.columns.index(column)])
        if np.isnan(value):
            raise NotCovered(_EMPTY, self.source)
        return value

    def along(self, column: str, x: Number) -> Floats:
        """Interpolate down one column."""
        return self._interpolate(self.axis, x, self.knots, self.cells[:, self.columns.index(column)])

    def across(self, row: str, name: str, y: Number) -> Floats:
        """Interpolate along one row, between the columns headed `name=number`."""
        knots, indices = self.family(name)
        return self._interpolate(name, y, knots, self.cells[self.rows.index(row), indices])

    def between(self, name: str, y: float, x: Number) -> Floats:
        """Interpolate down the rows at x, and between the columns headed `name=number` at y."""
        knots, indices = self.family(name)
        place = float(self._interpolate(name, y, knots, np.arange(len(knots), dtype=float)))
        low = int(place + TOLERANCE)
        share = place - low
        column = self.cells[:, indices[low]]
        if share > TOLERANCE:
            column = column + share * (self.cells[:, indices[low + 1]] - column)
        return self._interpolate(self.axis, x, self.knots, column)

    def family(self, name: str) -> tuple[Floats, list[int]]:
        """The numbers and places of the columns headed `name=number`."""
        indices = [i for i, column in enumerate(self.columns) if column.startswith(f"{name}=")]
        return np.array([float(self.columns[i].partition("=")[2]) for i in indices]), indices

    def _interpolate(self, name: str, x: Number, knots: Floats, values: Floats) -> Floats:
        low, high = knots[0], knots[-1]
        inside = (x >= low - TOLERANCE) & (x <= high + TOLERANCE)
        if not np.all(inside):
            span = f"{low:g}…{high:g}"
            russian = _AXES.get(name, name)
            reason = Text(f"{name} is outside the table's range, {span}", f"{russian} вне пределов таблицы, {span}")
            raise NotCovered(reason, self.source, np.logical_not(inside))
        empty = np.isnan(values)
        if empty.any():
            require(np.interp(x, knots, empty.astype(float)) < TOLERANCE, _EMPTY, self.source)
            values = np.where(empty, 0.0, values)
        return np.asarray(np.interp(x, knots, values))


_EMPTY = Text("the table has no value for this case", "в таблице нет значения для этого случая")
_AXES = {"depth": "глубина", "length": "длина", "width": "размер сечения", "diameter": "диаметр", "count": "число свай"}


def _to_internal(unit: str) -> float:
    for target in _INTERNAL_UNITS:
        try:
            return factor(unit, target)
        except ValueError:
            continue
    raise ValueError(f"'{unit}' is not a unit that tables convert")


@cache
def load_table(package: str, name: str) -> Table:
    """Calculations go through `Sheet.table`, which also reports the table's status."""
    lines = files(package).joinpath("tables", f"{name}.csv").read_text(encoding="utf-8").splitlines()
    pairs = (line[1:].partition(":") for line in lines if line.startswith("#"))
    notes = {key.strip(): value.strip() for key, _, value in pairs}
    header, *body = csv.reader(line for line in lines if line and not line.startswith("#"))
    cells = np.array([[float(cell or "nan") for cell in row[1:]] for row in body])
    cells *= _to_internal(notes["unit"]) if "unit" in notes else 1.0
    cells.flags.writeable = False
    return Table(notes, header[0], tuple(row[0] for row in body), tuple(header[1:]), cells)
