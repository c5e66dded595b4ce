"""Capacity from cone soundings (6.8, 6.9)."""

import math

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import require
from rostverk.core.evidence.cone import Profile, others_in_zone
from rostverk.core.evidence.statistics import SAFETY, mean_and_error
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import CAPACITY, TIP_RESISTANCE
from rostverk.core.norms.snip_ii_17_77 import end_bearing
from rostverk.core.norms.snip_ii_17_77.driven import STRONGEST_TIP
from rostverk.core.norms.snip_ii_17_77.kinds import is_logged, is_plain
from rostverk.core.project.field_tests import Sounding
from rostverk.core.tables import Table
from rostverk.core.text import Text
from rostverk.core.units import TF
from rostverk.core.working import Sheet, SliceRow

_CLAUSE = "6.8, formula 33(20)"
_SLEEVE_TIP = 0.5


def serves(piles: Batch, sheet: Sheet) -> bool:
    """Whether the nearest sounding gives these piles their capacity. One that is passed over is reported."""
    if piles.sounding is None or (is_logged(piles) and end_bearing.applies(piles)):
        return False
    spec, section = piles.spec, piles.section
    closed = spec.closed_tip or section.cavity <= 0.4 + TOLERANCE
    fits = piles.installation == "hammer" and is_plain(piles) and closed and section.width <= 0.8 + TOLERANCE
    if fits and not piles.hazards & {"collapsible", "swelling"}:
        return True
    message = Text(
        "The sounding is not used: it serves prismatic hammered piles, outside collapsible and swelling soil",
        "Зондирование не учтено: оно применимо к призматическим забивным сваям вне просадочных и набухающих грунтов",
    )
    sheet.remark("sounding-unused", "warning", message, "6.8 and 9.8")
    return False


def capacity(piles: Batch, nearest: Sounding, sheet: Sheet) -> Floats:
    """The design value over the zone's soundings, and no more than the nearest one gives. Its last step is `Ф`."""
    own = _at_point(piles, nearest, sheet)
    values = [own]
    for other in others_in_zone(piles):
        profile, value = Profile.of(other), np.full(len(piles), np.nan)
        top = profile.shaft_top(piles, Sheet(), "")
        usable = profile.covers(top, piles.tip - 4 * piles.section.width) & (top >= piles.tip + piles.section.width)
        if usable.any():
            value[usable] = _at_point(piles.take(usable), other, Sheet())
        message = Text(
            f"Sounding {other.name} has a gap or ends too soon, and is left out of the mean",
            f"Зондирование {other.name} имеет пропуск или недостаточную глубину и не входит в среднее",
        )
        sheet.remark("sounding-gap", "warning", message, "6.8", ~usable)
        values.append(value)
    mean, error = mean_and_error(np.array(values))
    reason = Text(
        "the soundings differ too much to be averaged; divide them by `zone`",
        "разброс точек зондирования слишком велик; разделите их ключом `zone`",
    )
    require(error < 1 - TOLERANCE, reason, _CLAUSE)
    message = Text(
        "A lone sounding shows no scatter, so kг is 1", "По одной точке зондирования разброс неизвестен: kг = 1"
    )
    sheet.remark("assumption", "warning", message, "6.8", np.sum(~np.isnan(values), axis=0) == 1)
    sheet.step("Фср", mean, "kN", Text("Mean over the zone's soundings", "Среднее по точкам зондирования"), _CLAUSE)
    factor = sheet.step("kг", 1 / (1 - error), "", SAFETY, _CLAUSE)
    return sheet.step("Ф", np.minimum(own, mean / factor), "kN", CAPACITY, _CLAUSE, "min({Фз}; {Фср}/{kг})")


def _at_point(piles: Batch, sounding: Sounding, sheet: Sheet) -> Floats:
    profile, section, probe = Profile.of(sounding), piles.section, sounding.probe
    top, above, below = profile.shaft_top(piles, sheet, "6.9"), piles.tip + section.width, piles.tip - 4 * section.width
    profile.require_cover(np.maximum(top, above), below, "6.9")
    require(top >= above, Text("the tip is above the sounded soil", "остриё выше зондированного грунта"), "6.9")
    title = Text(f"Cone resistance at the tip, {sounding.name}", f"Сопротивление конуса у острия, {sounding.name}")
    cone = sheet.step("qз", profile.mean("cone", above, below), "kPa", title, "6.9")
    table = sheet.table(__package__, "cone-tip-stabilised" if probe == "stabilised" else "cone-tip")
    beta: Number = table.along("β1", _within(table, cone))
    if probe is None:
        message = Text(
            "With no `probe`, the friction is a sleeve's, and β1 is the lesser of the two probes'",
            "`probe` не задан: трение принято по муфте, а β1 — меньший для двух установок",
        )
        sheet.assume(message, "6.9")
    beta = _SLEEVE_TIP if probe == "sleeve" else np.minimum(beta, _SLEEVE_TIP) if probe is None else beta
    sheet.step("β1", beta, "", Text("Factor from cone to tip", "Коэффициент перехода от qз к Rз"), table.source)
    sheet.step("Rmax", STRONGEST_TIP, "kPa", Text("R of an end-bearing pile", "R сваи-стойки"), "5.4 а")
    tip = sheet.step(
        "Rз",
        np.minimum(beta * cone, STRONGEST_TIP),
        "kPa",
        TIP_RESISTANCE,
        "6.9, formula 35(22)",
        "min({β1}·{qз}; {Rmax})",
    )
    friction = (
        _by_mantle(piles, profile, top, sheet) if probe == "mantle" else _by_sleeve(piles, profile, top, probe, sheet)
    )
    length = sheet.step("h", (top - piles.tip) * piles.slant, "m", Text("Length in the soil", "Длина в грунте"))
    sheet.step("u", section.perimeter, "m", Text("Perimeter", "Периметр"))
    sheet.step("F", section.area, "m²", Text("Bearing area", "Площадь опирания"))
    title = Text("Limit resistance at the sounding", "Предельное сопротивление в точке зондирования")
    value = tip * section.area + friction * length * section.perimeter
    return sheet.step("Фз", value, "kN", title, "6.9, formula 34(21)", "{Rз}·{F} + {f}·{h}·{u}")


def _within(table: Table, pressure: Floats) -> Floats:
    """In tf/m². The first and last rows are headed ≤ and ≥."""
    return np.asarray(np.clip(pressure / TF, table.knots[0], table.knots[-1]))


_FRICTION = Text("Mean friction on the shaft", "Среднее сопротивление на боковой поверхности")


def _by_mantle(piles: Batch, profile: Profile, top: Floats, sheet: Sheet) -> Floats:
    table = sheet.table(__package__, "cone-mantle")
    # The table ends at 10 tf/m², and stronger soil is taken as that.
    mean = np.minimum(profile.mean("sleeve", top, piles.tip), table.knots[-1] * TF)
    sheet.step("fз", mean, "kPa", Text("Mean friction on the probe", "Среднее трение по зонду"), "6.9")
    beta = sheet.step(
        "β2",
        table.along("β2", _within(table, mean)),
        "",
        Text("Factor from probe to shaft", "Коэффициент перехода от fз к f"),
        table.source,
    )
    return np.asarray(sheet.step("f", beta * mean, "kPa", _FRICTION, "6.9, formula 36(23)", "{β2}·{fз}"))


def _by_sleeve(piles: Batch, profile: Profile, top: Floats, probe: str | None, sheet: Sheet) -> Floats:
    """Σ βi·fзi·li/h, over slices of 1 m."""
    table = sheet.table(__package__, "cone-sleeve-stabilised" if probe == "stabilised" else "cone-sleeve")
    depth, total = top - piles.tip, np.zeros(len(piles))
    for start in range(math.ceil(depth.max() - TOLERANCE)):
        upper, lower = top - np.minimum(start, depth), top - np.minimum(start + 1, depth)
        sleeve, middle = profile.mean("sleeve", upper, lower), top - (upper + lower) / 2
        first, second, third, last = (table.along(column, _within(table, sleeve)) for column in table.columns)
        beta = first + (second - first) * np.clip(middle - 1, 0, 1) + (third - second) * np.clip(middle - 2, 0, 1)
        beta = beta + (last - third) * np.maximum(middle - 3, 0) / np.maximum(depth - 3, TOLERANCE)
        total += beta * sleeve * (upper - lower)
        if sheet.recording:
            length, perimeter = (upper - lower) * piles.slant, piles.section.perimeter
            row = (upper, lower, length, middle, sleeve, beta, perimeter, perimeter * beta * sleeve * length)
            sheet.lines.append(
                SliceRow(Text(profile.name, profile.name), table.source, *(float(np.ravel(x)[0]) for x in row))
            )
    return sheet.step("f", total / depth, "kPa", _FRICTION, "6.9, formula 37(24)")
