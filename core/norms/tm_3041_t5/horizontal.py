"""Horizontal resistance and bending moments from tables 4 to 7 (15 to 18)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import NotCovered, require
from rostverk.core.ground import Stratum
from rostverk.core.lateral.beam import HeadActions
from rostverk.core.norms.base import Demand, Lateral
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.tm_3041_t5 import scope
from rostverk.core.tables import Table
from rostverk.core.text import Text
from rostverk.core.units import TF
from rostverk.core.working import Sheet

Head = Literal["fixed", "free"]

_RESISTANCE = Text("Horizontal resistance", "Сопротивление горизонтальной нагрузке")
_TABLES = "tables 4–7"
_SWAY = 0.01
_ROTATION = 0.006
_HEAD_HEIGHT = 0.2
_TOP_SOIL = 2.0
_MOMENT_RANGE = 1.25
_KGF_CM2 = 10 * TF
_CLAUSES = {"fixed": ("table 4", "17, table 6"), "free": ("table 5", "18, table 7")}


@dataclass(frozen=True)
class Entry:
    """A pile's place in the tables."""

    soil: str
    column: str

    @classmethod
    def of(cls, pile: Batch, head: Head, sheet: Sheet) -> "Entry":
        """The weakest listed soil that the layers near the head match. Tables 4 and 5 rank soils differently."""
        scope.require_pile(pile)
        column, top = _column(pile), float(pile.shaft_top[0])
        reason = Text("the tables are for vertical piles", "таблицы составлены для вертикальных свай")
        require(pile.rake <= 0.01, reason, _TABLES)
        reason = Text("the pile is less than 3 m in the soil", "заглубление сваи в грунт менее 3 м")
        require(pile.embedded >= 3 - scope.SLACK, reason, _TABLES)
        resistance = sheet.table(__package__, f"{head}-resistance")
        matched = [
            max(_matches(pile, stratum, top - _TOP_SOIL, sheet), key=lambda row: resistance.cell(row, column))
            for stratum, _ in pile.ground.parts(top, top - _TOP_SOIL)
        ]
        entry = cls(min(matched, key=lambda row: resistance.cell(row, column)), column)
        angle, cohesion, modulus, _ = (_listed(sheet).cell(entry.soil, key) for key in _listed(sheet).columns)
        sheet.step("φ", angle, "°", Text("Friction angle of the listed soil", "Угол трения табличного грунта"), _TABLES)
        sheet.step("c", cohesion * _KGF_CM2, "kPa", Text("Its cohesion", "Его сцепление"), _TABLES)
        sheet.step("E", modulus * _KGF_CM2 / 1000, "MPa", Text("Its modulus", "Его модуль деформации"), _TABLES)
        return entry

    def read(self, name: str, sheet: Sheet) -> float:
        table = sheet.table(__package__, name)
        if f"{self.soil}/{self.column}" in table.notes.get("corrected", "").split("; "):
            message = Text("The value read is a corrected misprint", "Принятое значение исправляет опечатку таблицы")
            sheet.reconstructed(message, table.source)
        return table.cell(self.soil, self.column)

    def for_moments(self, head: Head, sheet: Sheet) -> "Entry":
        """Where table 6 or 7 lacks the soil, the next weaker one serves: its moment per unit of load is greater."""
        table = sheet.table(__package__, f"{head}-moment")
        try:
            table.cell(self.soil, self.column)
        except NotCovered:
            message = Text(
                "The table has no moment for this soil; the next weaker one is taken",
                "В таблице нет момента для этого грунта; принят следующий, более слабый",
            )
            sheet.assume(message, table.source)
            return Entry(table.rows[table.rows.index(self.soil) + 1], self.column)
        return self


def _listed(sheet: Sheet) -> Table:
    return sheet.table(__package__, "lateral-soils")


def _column(pile: Batch) -> str:
    section, spec = pile.section, pile.spec
    concrete = spec.unit_weight >= 20 or spec.unit_weight == 0
    if not section.is_round and not section.cavity and concrete and (spec.modulus is None or spec.modulus >= 2e4):
        for side in (0.25, 0.3, 0.35):
            if max(abs(section.width - side), abs(section.short_side - side)) <= 2 * scope.SLACK:
                return f"width={side:g}"
    reason = Text(
        "the tables are for solid square concrete piles of 0.25, 0.3 and 0.35 m",
        "таблицы составлены для сплошных железобетонных свай 25×25, 30×30 и 35×35 см",
    )
    raise NotCovered(reason, _TABLES)


def _matches(pile: Batch, stratum: Stratum, bottom: float, sheet: Sheet) -> list[str]:
    """The listed soils of the layer's own name that it is no worse than in any property."""
    layer, table = stratum.layer, _listed(sheet)
    en, ru = layer.title
    kind = "sand" if layer.is_sand and layer.density != "loose" else layer.kind
    index = stratum.need("liquidity_index") if kind in ("loam", "clay") else 0.0
    known = kind in ("sand", "loam", "clay") and index <= 1 and layer.soil != "fill" and not layer.collapsible
    state = Text("collapsible ", "просадочный ") if layer.collapsible else Text("", "")
    reason = Text(
        f"the tables do not list the {state.en}{en} near the head",
        f"в таблицах нет грунта у головы сваи: {state.ru}{ru}",
    )
    require(known, reason, _TABLES)
    flooded = pile.ground.submerged(stratum.top, max(stratum.bottom, bottom)) > TOLERANCE
    wet = flooded or index > 0.5 + TOLERANCE or (layer.saturation or 0) > 0.8
    cohesion = (layer.cohesion or 0.0) if kind == "sand" else stratum.need("cohesion")
    own = {
        "friction_angle": stratum.need("friction_angle"),
        "cohesion": cohesion / _KGF_CM2,
        "modulus": stratum.need("modulus") * 1000 / _KGF_CM2,
    }
    rows = [
        row
        for row in table.rows
        if row.startswith(f"{kind} wet" if wet else kind)
        and all(value >= table.cell(row, key) - TOLERANCE for key, value in own.items())
        and (layer.void_ratio or 0) <= table.cell(row, "void_ratio") + TOLERANCE
    ]
    reason = Text(
        f"the {en} near the head is weaker than any in the tables", f"грунт у головы сваи слабее табличных: {ru}"
    )
    require(bool(rows), reason, _TABLES)
    return rows


def zero_moment_depth(pile: Batch, sheet: Sheet) -> float:
    """h0 of formula (12)."""
    _require_low_cap(pile)
    depth = Entry.of(pile, "fixed", sheet).for_moments("fixed", sheet).read("fixed-depth", sheet)
    sheet.step("z0", depth, "m", Text("Depth of zero moment", "Глубина нулевых моментов"), "table 6")
    title = Text("Depth of the plane of zero moments", "Расстояние до условной плоскости нулевых моментов")
    return sheet.step("h0", 0.85 * depth, "m", title, "23, note 2", "0.85·{z0}")


def _require_low_cap(pile: Batch) -> None:
    reason = Text(
        'piles fixed in a cap above the ground are not covered; with `head = "pinned"` it may be 0.2 m up',
        'сваи, заделанные в высокий ростверк, не рассматриваются; при `head = "pinned"` допустим зазор до 0,2 м',
    )
    require(pile.free_length <= scope.SLACK, reason, "17")


def respond(pile: Batch, actions: HeadActions, sheet: Sheet) -> Lateral:
    # A stated `allowed` settles the axial tests only, and this one may have come out below the tables.
    reason = Text(
        "the norm has no rule for reading a horizontal load test; choose another `code` for these piles",
        "в норме нет правил обработки испытаний горизонтальной нагрузкой; выберите для этих свай другой `code`",
    )
    require(all(test.kind != "horizontal" for test in pile.load_tests), reason, "15 and 16")
    entry = Entry.of(pile, "fixed" if actions.fixed else "free", sheet)
    shear = sheet.step("Q", np.linalg.norm(actions.shear, axis=1), "kN", Text("Shear", "Поперечная сила"), "25")
    applied = np.linalg.norm(actions.moment, axis=1)
    spare = 0.0 if actions.fixed else _HEAD_HEIGHT - float(pile.free_length[0])
    reason = Text(
        "the tables cover a force up to 0.2 m above the ground, and no further moment on the head",
        "таблицы предусматривают силу не выше 0,2 м над грунтом и без дополнительного момента в голове",
    )
    require(bool(np.all(applied <= (spare + scope.SLACK) * shear + 1e-3)), reason, "table 7, note")
    return _fixed(pile, entry, shear, sheet) if actions.fixed else _free(pile, entry, shear, applied, sheet)


def _listed_resistance(entry: Entry, head: Head, symbol: str, sheet: Sheet) -> float:
    title = Text("Horizontal resistance in the table", "Табличное сопротивление горизонтальной нагрузке")
    return sheet.step(symbol, entry.read(f"{head}-resistance", sheet), "kN", title, _CLAUSES[head][0])


def _fixed(pile: Batch, entry: Entry, shear: Floats, sheet: Sheet) -> Lateral:
    """Q ≤ Pг is checked as the displacement that it stands for, which makes it a check on service loads."""
    _require_low_cap(pile)
    clause, title = "15, formula (10)", Text("Allowed displacement", "Допускаемое перемещение")
    listed = _listed_resistance(entry, "fixed", "P4", sheet)
    limit = sheet.step("Δг", min(pile.project.limits.displacement or _SWAY, _SWAY), "m", title, "15")
    sheet.step("Pг", listed * limit / _SWAY, "kN", _RESISTANCE, clause, "{P4}·{Δг}/0.01")
    title = Text("Displacement of the head", "Перемещение головы сваи")
    sway = sheet.step("Δ", _SWAY * shear / listed, "m", title, "15", "0.01·{Q}/{P4}")
    moment, in_range = _moment(entry, "fixed", shear, sheet)
    checks = [Demand("tower-sway", title, clause, sway, limit, "m"), in_range]
    return Lateral(moment, moment, sway, np.zeros(len(shear)), checks)


def _free(pile: Batch, entry: Entry, shear: Floats, head_moment: Floats, sheet: Sheet) -> Lateral:
    """Likewise, Q ≤ Pг is checked as a rotation."""
    clause, tower = "16, formula (11)", scope.tower_of(pile.site)
    reason = Text(
        "under a crossing tower only piles fixed in a cap that cannot turn are covered",
        "для переходной опоры предусмотрены только сваи, заделанные в ростверк без поворота",
    )
    require(tower != "crossing", reason, "16")
    listed = _listed_resistance(entry, "free", "P5", sheet)
    title = Text("Factor of the tower", "Коэффициент типа опоры")
    factor = sheet.step("kо", 0.8 if tower == "anchor" else 1.0, "", title, "16")
    sheet.step("Pг", factor * listed, "kN", _RESISTANCE, clause, "{kо}·{P5}")
    title = Text("Rotation of the head", "Угол поворота головы сваи")
    rotation = sheet.step("ψ", _ROTATION * shear / listed, "rad", title, "table 5", "0.006·{Q}/{P5}")
    moment, in_range = _moment(entry, "free", shear, sheet)
    checks = [Demand("tower-rotation", title, clause, rotation, factor * _ROTATION, "rad"), in_range]
    return Lateral(head_moment, moment, None, rotation, checks)


def _moment(entry: Entry, head: Head, shear: Floats, sheet: Sheet) -> tuple[Floats, Demand]:
    """The moment in proportion to the load, and the check that the load is within the range of that rule."""
    entry, clause = entry.for_moments(head, sheet), _CLAUSES[head][1]
    load = _listed_resistance(entry, head, "Qт", sheet)
    listed = sheet.step("Mт", entry.read(f"{head}-moment", sheet), "kN·m", Text("Its moment", "Момент от него"), clause)
    if head == "fixed":
        symbol, title = "M", Text("Moment at the head", "Момент в заделке")
    else:
        symbol, title = "Mmax", Text("Greatest moment", "Наибольший момент")
        depth = entry.read("free-depth", sheet)
        sheet.step("zM", depth, "m", Text("Depth of the greatest moment", "Глубина наибольшего момента"), clause)
    moment = sheet.step(symbol, listed * shear / load, "kN·m", title, clause, "{Mт}·{Q}/{Qт}")
    title = Text("Horizontal load within the table of moments", "Горизонтальная нагрузка в пределах таблицы моментов")
    return moment, Demand("horizontal-range", title, clause, shear, _MOMENT_RANGE * load, "kN")
