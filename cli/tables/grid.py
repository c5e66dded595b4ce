"""The cells of a CSV or XLSX file, before anything is known of its columns."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from rostverk.cli.decoding import decode
from rostverk.core.errors import RostverkError
from rostverk.core.limits import MEGABYTE, TABLE_BYTES

Cell = str | float
"""A float only where a workbook holds a true number."""

_MOST_ROWS = 2_000_000
_MOST_COLUMNS = 200


class Grid(NamedTuple):
    name: str
    """For messages."""
    rows: list[tuple[int, list[Cell]]]
    """The rows that are not empty, each with its number."""
    delimiter: str = ""


def grids_of(data: bytes, path: Path, sheet: str | None) -> Iterator[Grid]:
    """Each sheet of a workbook; or each way of splitting a text file."""
    if data.startswith(b"PK"):
        yield from _sheets(data, path, sheet)
        return
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise RostverkError(f"{path}: this is an old .xls or a protected workbook; save it as .xlsx or .csv")
    text = decode(data, path)
    declared = re.match(r'"?sep=(.)', text)
    for delimiter in [declared[1]] if declared else [each for each in ";\t,|" if each in text[:20_000]] or [";"]:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t", strict=False)
        try:
            rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
        except csv.Error as error:
            raise RostverkError(f"{path}, row {reader.line_num}: {error}; save the table again") from None
        yield Grid(path.name, [(number, list[Cell](row)) for number, row in rows if any(row)], delimiter)


def _sheets(data: bytes, path: Path, wanted: str | None) -> list[Grid]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > TABLE_BYTES:
                raise RostverkError(f"{path}: it unzips to more than {TABLE_BYTES // MEGABYTE} MB; keep only the table")
            has_formulas = any(b"</f>" in archive.read(name) for name in archive.namelist() if "worksheets/" in name)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            values, *formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=plain)
                for plain in (True, False)[: 1 + has_formulas]
            )
            names = [
                s.title
                for s in values.worksheets
                if (s.title.casefold() == wanted.casefold() if wanted else s.sheet_state == "visible")
            ]
            if not names:
                raise RostverkError(
                    f"{path}: it has no sheet '{wanted}'; its sheets are {', '.join(values.sheetnames)}"
                )
            return [
                Grid(f"{path.name}#{name}", list(_rows(values[name], formulas[0][name] if formulas else None)))
                for name in names
            ]
    except RostverkError:
        raise
    except Exception as error:  # openpyxl lets errors of any type out of a damaged file
        raise RostverkError(f"{path}: the workbook is damaged ({error}); save it again") from None


def _rows(values: Any, formulas: Any) -> Iterator[tuple[int, list[Cell]]]:
    # Some programs write a wrong size for the sheet, which would cut it short.
    values.reset_dimensions()
    written: list[tuple[object, ...]] = []
    if formulas is not None:
        formulas.reset_dimensions()
        written = list(formulas.iter_rows(max_col=_MOST_COLUMNS, values_only=True))
    for number, row in enumerate(values.iter_rows(values_only=True), 1):
        if number > _MOST_ROWS:
            raise ValueError(f"it has more than {_MOST_ROWS:,} rows")
        # A formula that was never calculated has no value. Its text is kept, so that it is refused and not taken for 0.
        own = written[number - 1] if number <= len(written) else ()
        cells = [
            _cell(own[column] if value is None and own else value) for column, value in enumerate(row[:_MOST_COLUMNS])
        ]
        if any(cell != "" for cell in cells):
            yield number, cells


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, datetime.date | datetime.time):
        return f"the date {value}"
    return "" if value is None else str(value).strip()
