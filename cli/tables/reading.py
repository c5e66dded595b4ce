"""A table's rows as keys and values, however its header, units and numbers are written."""

import hashlib
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from rostverk.cli.tables.cells import (
    BLANKS,
    TOTAL,
    cells_in,
    decimal_marks_in,
    is_aside,
    number_of,
    numbers_columns,
    text_of,
)
from rostverk.cli.tables.grid import Cell, Grid, grids_of
from rostverk.core.errors import RostverkError
from rostverk.core.limits import TABLE_BYTES, read_input
from rostverk.core.project.project import InputFile
from rostverk.core.text import fold, suggestion
from rostverk.core.units import is_bare, is_force_unit, is_unit

_HEADER_DEPTH = 40
_IDLE = {
    fold(name)
    for name in (
        "№",
        "№пп",
        "пп",
        "no",
        "nr",
        "#",
        "row",
        "index",
        "id",
        "note",
        "notes",
        "comment",
        "remark",
        "примечание",
        "комментарий",
        "unnamed0",
    )
}
_TONNES = re.compile(r"(?i)(?<![^\W\d])(тс?м?|tf?m?|тонн\w*|tonnes?|кгс?|kgf|мн|mn)(?![^\W\d]|\. ?\w|-?\d)")
_NO_UNIT_OF_LOADS = re.compile(
    r"(?i)(?:кран|грузоподъ|crane)[^\d,;]{0,25}\d+ ?[тt]\b|\b\d+ ?t crane|(?<=[a-z]n)['’]t\b"
)
"""As in «кран 10 т» and "don't"."""
_AXIS = re.compile(r"(?i)\b(ос[ьи]|ряд|ax[ie]s|grid)")
_SMALL_LENGTHS = re.compile(r"(?i)(?:[,(\[] ?|\b(?:в|in) )(мм|см|mm|cm|миллиметрах|millimet\w+)\b")
_NUMERIC = re.compile(r"[-+−±]?[.,]?\d[\d\s.,]*(/\s?[-+−]?[\d.,]+)?(\s\S+)?")


@dataclass(frozen=True)
class Columns:
    """What one kind of table may hold."""

    names: Mapping[str, str]
    """For each key, its other headings, separated by commas."""
    units: Mapping[str, str]
    """Of the keys that are numbers."""
    needed: Sequence[Sequence[str]]
    """It must have a column from each of these groups."""
    strict: bool = False
    """Whether an unknown column of numbers is refused rather than passed over."""
    by_case: Mapping[str, str] = field(default_factory=dict)
    """Headings that differ only in letter case, as e and E do."""
    with_units: Sequence[str] = ()
    """Keys that are written in several units equally often, so that none can be presumed."""

    def key_of(self, heading: str) -> str | None:
        return self.by_case.get(heading.strip(" ,([")) or self._by_heading.get(_plain(heading))

    @cached_property
    def _by_heading(self) -> dict[str, str]:
        return {_plain(name): key for key, others in self.names.items() for name in (key, *others.split(",")) if name}


class Row(NamedTuple):
    place: str
    values: dict[str, Cell]
    """Numbers are in internal units; blank cells are left out."""
    blanks: tuple[str, ...]


def _plain(heading: str) -> str:
    return fold(re.sub(r"[_.,:/()\[\]*-]", "", heading))


def read_table(
    name: str, folder: Path, columns: Columns, unit_of: Callable[[str, Mapping[str, Cell]], str] | None = None
) -> tuple[list[Row], InputFile]:
    """`name` may end in #Sheet. `unit_of` gives a key's unit where that depends on the rest of the row."""
    file_name, _, sheet = name.partition("#") if re.search(r"(?i)\.xls[xm]#", name) else (name, "", "")
    path = folder / file_name.replace("\\", "/")
    data = read_input(path, TABLE_BYTES)
    headers = [_Header(grid, columns) for grid in grids_of(data, path, sheet or None)]
    whole = sorted((header for header in headers if not header.lacking), key=lambda header: -len(header.keys))
    if not whole:
        best = max(headers, key=lambda header: len(header.keys))
        key = best.lacking[0]
        hint = " or ".join(f"'{heading}'" for heading in (*key, *columns.names[key[0]].split(",")[:2]) if heading)
        raise RostverkError(f"{path}: no row is a header with the column {hint}; add it")
    if len({header.grid.name for header in whole}) > 1:
        raise RostverkError(f"{path}: several sheets fit; name one, as in '{whole[0].grid.name}'")
    rows = list(whole[0].rows(unit_of))
    if not rows:
        raise RostverkError(f"{path}: it has a header and no rows; fill it in")
    return rows, InputFile(name=str(path), sha256=hashlib.sha256(data).hexdigest())


class _Header:
    """The row of a grid that names the most columns."""

    def __init__(self, grid: Grid, columns: Columns) -> None:
        self.grid, self.columns = grid, columns
        tries = [[self._heading(cell) for cell in row] for _, row in grid.rows[:_HEADER_DEPTH]] or [[]]
        self.index = max(range(len(tries)), key=lambda index: len({key for key, _ in tries[index] if key}))
        self.keys = {place: key for place, (key, _) in enumerate(tries[self.index]) if key}
        self.units = {place: unit for place, (key, unit) in enumerate(tries[self.index]) if key}
        self.lacking = [group for group in columns.needed if set(group).isdisjoint(self.keys.values())]

    def _heading(self, cell: Cell) -> tuple[str | None, str]:
        """A heading's key and unit. «Вертикальная сила N, тс» is known by its symbol."""
        text, key_of = " ".join(str(cell).split()), self.columns.key_of
        if key := key_of(text):
            return key, ""
        options = [(text, "")]
        for found in re.finditer(r"[,(\[_ ]", text):
            name, unit = text[: found.start()], text[found.end() :].strip(" ()[],")
            if unit and (is_unit(unit) or unit == "%" or (found[0] in ",([" and key_of(name))):
                options.insert(0, (name, unit))
        for name, unit in options:
            if key := key_of(name):
                return key, unit
        for name, unit in options:
            words, _, symbol = name.strip(" ,([").rpartition(" ")
            # «Момент Mx» is Mx, but «Момент X» is not x.
            if (
                len(words) > 2
                and (key := key_of(symbol) or "") in self.columns.units
                and key not in ("x", "y", "level")
            ):
                return key, unit
        return None, ""

    def rows(self, unit_of: Callable[[str, Mapping[str, Cell]], str] | None) -> Iterator[Row]:
        name, (number, header), body = self.grid.name, self.grid.rows[self.index], self.grid.rows[self.index + 1 :]
        keys, units, numeric = self.keys, self.units, self.columns.units
        if twice := [key for key in keys.values() if list(keys.values()).count(key) > 1]:
            raise RostverkError(f"{name}, row {number}: two columns mean '{twice[0]}'; remove or rename one")
        if stray := [
            cell
            for place, cell in enumerate(header)
            if place - 1 in keys and place not in keys and cell and is_unit(str(cell)) and cell not in ("M", "М")
        ]:
            raise RostverkError(
                f"{name}, row {number}: the unit '{stray[0]}' stands in a cell of its own; write it as N ({stray[0]})"
            )
        if (
            body
            and (below := [str(cell).strip("()[] ") for cell in body[0][1]])
            and all(is_unit(c) or c in (*BLANKS, "%") for c in below)
        ):
            units = units | {place: below[place] for place in keys if place < len(below) and below[place] not in BLANKS}
            body = body[1:]
        if len(body) > 1 and numbers_columns(body[0][1]) and self.columns.strict:
            body = body[1:]
        rows, body, asides = body, [], [row for _, row in self.grid.rows[: self.index]]
        for number_and_row in rows:
            if (row := number_and_row[1]) != header:
                if is_aside(row) and not self._is_load(row):
                    asides.append(row)
                else:
                    body.append(number_and_row)
        self._require_units(units, body, [str(cell) for row in asides for cell in row])
        self._require_known(header, body)
        decimal_marks = decimal_marks_in(
            [row[p] for _, row in body for p in keys if keys[p] in numeric and p < len(row)]
        )
        if not decimal_marks and self.grid.delimiter == ";":
            # Semicolons come from places that write decimal commas, and where a point may mark thousands.
            decimal_marks = {",", "."}
        texts = [(place, key) for place, key in keys.items() if key not in numeric]
        numbers = [(place, key) for place, key in keys.items() if key in numeric]
        for number, row in body:
            where = f"{name}, row {number}"
            if any(cell != "" for cell in row[len(header) :]):
                raise RostverkError(
                    f"{where}: it has more cells than the header; a decimal comma needs quotes or semicolons"
                )
            row = row + [""] * (len(header) - len(row))
            values: dict[str, Cell] = {key: text_of(row[place]) for place, key in texts if row[place] not in BLANKS}
            for place, key in numbers:
                if row[place] not in BLANKS:
                    target = unit_of(key, values) if unit_of else numeric[key]
                    try:
                        values[key] = number_of(row[place], units[place], target, decimal_marks)
                    except ValueError as error:
                        raise RostverkError(f"{where}, column '{header[place]}': {error}") from None
            yield Row(where, values, tuple(key for place, key in numbers if row[place] == ""))

    def _is_load(self, row: list[Cell]) -> bool:
        """A case may be called Total. Unlike a total, it says where its load stands."""
        filled = {key: cell for place, cell in enumerate(row) if cell not in BLANKS and (key := self.keys.get(place))}
        named = TOTAL.fullmatch(str(filled.get("case", "")))
        return bool(named) and not any(filled.keys().isdisjoint(group) for group in self.columns.needed)

    def _require_units(self, units: dict[int, str], body: list[tuple[int, list[Cell]]], asides: list[str]) -> None:
        """A bare number is in kN or m, which is a guess if the table speaks of another unit anywhere else."""
        (number, header), name = self.grid.rows[self.index], self.grid.name
        for place, key in self.keys.items():
            if key in self.columns.with_units and not units[place]:
                raise RostverkError(f"{name}, row {number}: give the unit of '{header[place]}', as in 'qc, MPa'")
        kinds = {place: self.columns.units.get(key, "") for place, key in self.keys.items()}
        forces = [place for place, unit in kinds.items() if unit.startswith("kN")]
        # In a column of axes, Т is one of them.
        idle = [place for place, name in enumerate(header) if place not in kinds and not _AXIS.match(str(name))]
        stated = sorted(filter(is_force_unit, {cell for place in idle for cell in cells_in(body, place)}))
        told = ", ".join([*(_NO_UNIT_OF_LOADS.sub("", cell) for cell in asides), *(units[p] for p in forces), *stated])
        for places, other, example in (
            (forces, _TONNES.search(told), "N, тс"),
            ([place for place, unit in kinds.items() if unit == "m"], _SMALL_LENGTHS.search(" ".join(asides)), "x, мм"),
        ):
            for place in places:
                if other and not units[place] and any(is_bare(c) and c.strip("0.,") for c in cells_in(body, place)):
                    raise RostverkError(
                        f"{name}, row {number}: column '{header[place]}' has no unit, and the table mentions "
                        f"'{other[1]}' elsewhere; put the unit in each heading, as in '{example}'"
                    )

    def _require_known(self, header: list[Cell], body: list[tuple[int, list[Cell]]]) -> None:
        for place, heading in enumerate(map(str, header)) if self.columns.strict else ():
            if place in self.keys or _plain(heading) in _IDLE or (heading == "" and not place):
                continue
            cells, words = list(cells_in(body, place)), re.split(r"[,(\[\]) ]+", heading)
            numbers = sum(bool(_NUMERIC.fullmatch(cell)) for cell in cells)
            if numbers and (2 * numbers >= len(cells) or any(map(is_force_unit, words[1:]))):
                raise RostverkError(
                    f"{self.grid.name}, row {self.grid.rows[self.index][0]}: the column of "
                    f"numbers '{heading}' is unknown "
                    f"and would be dropped. {suggestion(heading.casefold(), self.columns.names)} Or head it 'note'"
                )
