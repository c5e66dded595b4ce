"""What one cell or row of a table says: text, a number in whatever notation, or an aside."""

import re
import sys
from collections.abc import Iterator

from rostverk.cli.tables.grid import Cell
from rostverk.core.units import factor, is_bare, parse_quantity

BLANKS = {"", "-", "–", "—"}
TOTAL = re.compile(r"(?i)(итого|всего|сумма|total|sum)\b.*")
_UNAMBIGUOUS = re.compile(r"-?[0-9]{1,15}(\.([0-9]{1,2}|[0-9]{4,15}))?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(?:\s*[^\d.,\s].*)?")


def cells_in(body: list[tuple[int, list[Cell]]], place: int) -> Iterator[str]:
    return (str(row[place]) for _, row in body if place < len(row) and row[place] not in BLANKS)


def numbers_columns(row: list[Cell]) -> bool:
    """The row 1, 2, 3, 4 … that a Russian table has under its header."""
    cells = [text_of(cell) for cell in row if cell != ""]
    return len(cells) >= 4 and cells == [str(number) for number in range(1, len(cells) + 1)]


def is_aside(row: list[Cell]) -> bool:
    """A total, or a remark under the table."""
    filled = [str(cell) for cell in row if cell != ""]
    remark = (
        len(filled) == 1
        and len(filled[0].split()) > 1
        and not any(mark in filled[0] for mark in ";\t")
        and filled[0].count(",") < 2
    )
    return bool(TOTAL.fullmatch(filled[0])) or filled[0].startswith("# ") or remark


def text_of(cell: Cell) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else repr(cell)
    # An apostrophe keeps a spreadsheet from taking text for a formula.
    return sys.intern(cell[1:] if cell[:1] == "'" and cell[1:2] in "=+-@'" else cell)


def decimal_marks_in(cells: list[Cell]) -> set[str]:
    """The marks that some number beyond doubt uses for decimals."""
    marks = set()
    for cell in {cell for cell in cells if isinstance(cell, str) and ("," in cell or "." in cell)}:
        if not _GROUPED.fullmatch(cell) and (last := re.match(r"[^.,]*(?:[.,]\d+)*([.,])\d", cell)):
            marks.add(last[1] if cell.count(last[1]) == 1 else ".,".replace(last[1], ""))
    return marks


def number_of(cell: Cell, unit: str, target: str, decimal_marks: set[str]) -> float:
    scale = 0.01 if unit == "%" else factor(unit, target) if unit else 1.0
    if isinstance(cell, float):
        return cell * scale
    if _UNAMBIGUOUS.fullmatch(cell):
        return float(cell) * scale
    grouped = _GROUPED.fullmatch(cell)
    if (
        grouped
        and target.startswith("kN")
        and decimal_marks != {grouped[1]}
        and (grouped[1] == "," or "," in decimal_marks)
    ):
        raise ValueError(
            f"in '{cell}' the '{grouped[1]}' may mark decimals or thousands; write the number "
            "without it, or with four decimals"
        )
    return parse_quantity(cell, target) * (scale if is_bare(cell) else 1.0)
