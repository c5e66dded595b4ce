"""Piles, caps, cases and findings as CSV or XLSX, with numbers as numbers and text as text."""

import csv
import io
import re
from collections.abc import Sequence
from typing import NamedTuple

from rostverk.core.display import SEVERITY_NAMES, SHAPE_NAMES, STATUS_NAMES, Display
from rostverk.core.plan import Pile, Plan
from rostverk.core.results import Results
from rostverk.core.text import Text

Value = str | float | None
_MOST_CELL = 32_000
_MODELS = {
    "rigid": Text("rigid", "жёсткий"),
    "frame": Text("frame", "рама"),
    "tributary": Text("tributary", "по грузовым площадям"),
    "elastic": Text("elastic", "упругий"),
}


class Table(NamedTuple):
    title: str
    header: list[str]
    rows: list[Sequence[Value]]


def _header(say: Display, columns: str) -> list[str]:
    """Columns are separated by |, each as `english/русское` or `english/русское:unit`."""
    cells = (column.partition(":") for column in columns.split("|"))
    return [say(*names.split("/")) + (f", {say.unit(unit)}" if unit else "") for names, _, unit in cells]


def _force(say: Display, value: float | None, unit: str = "kN") -> float | None:
    return None if value is None else say.convert(value, unit)


def _place(pile: Pile, say: Display) -> list[Value]:
    shape = pile.shape and say(pile.shape, SHAPE_NAMES[pile.shape].ru)
    return [pile.mark, pile.cap, pile.x, pile.y, shape, pile.width, pile.head_level, pile.tip_level]


_PLACE = (
    "mark/Свая|cap/Ростверк|x/x:m|y/y:m|shape/Форма|width/Размер:m|head_level/Отметка "
    "головы:m|tip_level/Отметка острия:m"
)


def coordinates(plan: Plan, say: Display) -> list[Table]:
    more = (
        "breadth/Вторая сторона:m|cavity/Полость:m|tip_width/Размер у острия:m|angle/Угол|lean_x/Уклон x|lean_y/Уклон y"
    )
    rows: list[Sequence[Value]] = [
        [
            *_place(p, say),
            *((s.breadth, s.cavity or None, s.tip_width) if (s := p.section) else [None] * 3),
            p.angle,
            *p.lean,
        ]
        for p in plan.piles
    ]
    return [Table(say("Piles", "Сваи"), _header(say, f"{_PLACE}|{more}"), rows)]


def pile_table(results: Results, say: Display) -> Table:
    columns = (
        f"{_PLACE}|type/Тип|borehole/Скважина|capacity/Несущая способность:kN|allowed/Допускаемая нагрузка:kN"
        "|allowed_uplift/Допускаемое выдёргивание:kN|max_load/N max:kN|min_load/N min:kN|settlement/Осадка:m"
        "|utilisation/Использование|check/Проверка|case/Сочетание|status/Итог|reason/Причина"
    )
    rows: list[Sequence[Value]] = [
        [
            *_place(p.pile, say),
            p.pile_type,
            p.borehole,
            *(_force(say, value) for value in (p.capacity, p.allowed, p.allowed_uplift, p.max_load, p.min_load)),
            p.settlement,
            p.utilisation,
            *((say.say(p.governing.title), p.governing.case) if p.governing else (None, None)),
            say.say(STATUS_NAMES[p.status]),
            say.reason(p),
        ]
        for p in results.piles
    ]
    return Table(say("Piles", "Сваи"), _header(say, columns), rows)


def result_tables(results: Results, say: Display) -> list[Table]:
    marks = {pile.id: pile.mark for pile in results.plan.piles}
    caps: list[Sequence[Value]] = [
        [
            c.cap.mark,
            len(c.piles),
            c.model and say.say(_MODELS[c.model]),
            c.reason and say.say(c.reason),
            _force(say, c.max_load),
            c.settlement,
            c.tilt,
            c.utilisation,
            say.say(STATUS_NAMES[c.status]),
        ]
        for c in results.caps
    ]
    loads: list[Sequence[Value]] = [
        [
            p.pile.mark,
            p.pile.cap,
            case,
            _force(say, load),
            *(
                [_force(say, r.shear), _force(say, r.max_moment, "kN·m"), r.displacement]
                if (r := p.lateral.get(case))
                else []
            ),
        ]
        for p in results.piles
        for case, load in p.loads.items()
    ]
    forces: list[Sequence[Value]] = [
        [c.cap.mark, say.say(f.title), f.case, _force(say, f.value, f.unit), say.unit(f.unit), say.clause(f.clause)]
        for c in results.caps
        for f in c.forces
    ]
    findings: list[Sequence[Value]] = [
        [say.say(SEVERITY_NAMES[f.severity]), f.code, f.say(say.language), say.subjects(f, marks, _MOST_CELL)]
        for f in results.findings
    ]
    return [
        pile_table(results, say),
        Table(
            say("Caps", "Ростверки"),
            _header(
                say,
                "mark/Ростверк|piles/Свай|model/Схема|reason/Обоснование|max_load/N max:kN|settlement/Осадка:m|"
                "tilt/Крен|utilisation/Использование|status/Итог",
            ),
            caps,
        ),
        Table(
            say("Load cases", "Сочетания"),
            _header(
                say,
                "pile/Свая|cap/Ростверк|case/Сочетание|load/N:kN|shear/Q:kN|max_moment/M "
                "max:kN·m|displacement/Перемещение:m",
            ),
            loads,
        ),
        Table(
            say("Cap forces", "Усилия в ростверках"),
            _header(say, "cap/Ростверк|force/Усилие|case/Сочетание|value/Значение|unit/Единица|clause/Пункт"),
            forces,
        ),
        Table(
            say("Findings", "Замечания"),
            _header(say, "severity/Уровень|code/Код|message/Сообщение|concerns/Относится к"),
            findings,
        ),
    ]


def as_csv(table: Table, russian: bool) -> bytes:
    """With a byte-order mark, without which Excel takes UTF-8 for the system's code page."""
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=";" if russian else ",")

    def cell(value: Value) -> str:
        if value is None or isinstance(value, str):
            return f"'{value}" if value and value[0] in "=+-@\t\r" else value or ""
        text = f"{round(value, 6) + 0:.6f}".rstrip("0").rstrip(".")
        return text.replace(".", ",") if russian else text

    # Bracketed units keep the headings of a comma-separated file free of quotes.
    writer.writerow(table.header if russian else [re.sub(r", (.*)", r" (\1)", name) for name in table.header])
    writer.writerows([cell(value) for value in row] for row in table.rows)
    return stream.getvalue().encode("utf-8-sig")


def as_xlsx(tables: list[Table]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    for table in tables:
        sheet = book.create_sheet(table.title)
        for column, name in enumerate(table.header):
            longest = max(
                (len(cell) for row in table.rows[:200] if isinstance(cell := [*row, *[None] * column][column], str)),
                default=0,
            )
            sheet.column_dimensions[get_column_letter(column + 1)].width = min(max(len(name) + 4, longest + 2, 10), 90)
        sheet.freeze_panes = "B2"
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(table.header))}{len(table.rows) + 1}"
        for number, row in enumerate([table.header, *table.rows]):
            cells: list[object] = [round(value, 6) if isinstance(value, float) else value for value in row]
            for column, value in enumerate(row):
                if isinstance(value, str) and not (number and value.isalnum()):
                    cells[column] = text = WriteOnlyCell(sheet, re.sub(r"[\x00-\x08\x0b-\x1f]", " ", value))
                    # Set after the value, since openpyxl makes a formula of anything that starts with =.
                    text.data_type = "s"
                    if not number:
                        text.font = Font(bold=True)
            sheet.append(cells)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
