"""The final settlement of a lone pile, from how it crept in a static test."""

from collections.abc import Sequence

import numpy as np

from rostverk.core.errors import require
from rostverk.core.evidence.curves import Curve
from rostverk.core.project.field_tests import CreepStep, LoadTest
from rostverk.core.tables import Table
from rostverk.core.text import Text
from rostverk.core.working import Sheet

FINAL = Text("Final settlement by the test", "Стабилизированная осадка по испытанию")
_YEAR = 8760.0
_STILL = 0.001 / _YEAR
"""The rate, m/h, at which settlement has ended."""
_POWER = 0.33


def decay(steps: Sequence[CreepStep]) -> float:
    """m in rate ~ t^(−m): the mean slope of the steps' log-log plots."""
    plots = (np.log(step.rates) for step in steps)
    return float(np.mean([-np.polyfit(plot[:, 0], plot[:, 1], 1)[0] for plot in plots]))


def final_settlement(test: LoadTest, load: float, durations: Table, sheet: Sheet, clause: str) -> float:
    """`durations` gives the years to stabilisation by the creep of the first three hours in mm."""
    curve, steps = Curve.of(test), sorted(test.creep, key=lambda step: step.load)
    reason = Text("the load is above every step of `creep`", "нагрузка больше всех ступеней в `creep`")
    require(load <= steps[-1].load * (1 + 1e-9), reason, clause)
    sheet.step("P", load, "kN", Text("Load on the pile", "Нагрузка на сваю"))
    if not steps[0].rates:
        return _from_three_hours(curve, next(s for s in steps if s.load * (1 + 1e-9) >= load), durations, sheet, clause)
    m = decay(steps)
    require(m > 0.1, Text("the creep does not die away", "осадка во времени не затухает"), clause)
    # The integral has a removable singularity at 1.
    m = sheet.step(
        "m", m if abs(m - 1) > 1e-6 else 1 - 1e-6, "", Text("Decay of the rate", "Показатель затухания"), clause
    )
    hours, rate = (float(np.interp(load, [s.load for s in steps], [s.rates[-1][i] for s in steps])) for i in (0, 1))
    settled = sheet.step(
        "Sy", float(curve.movement_at(load, clause)), "m", Text("Settlement in the test", "Осадка при испытании")
    )
    sheet.step("ty", hours, "", Text("Hours that the step was held", "Время условной стабилизации, ч"))
    sheet.step("vy", rate, "m", Text("Settlement in its last hour", "Осадка за последний час"))
    end = sheet.step(
        "t",
        hours * max(rate / _STILL, 1.0) ** (1 / m),
        "",
        Text("Hours to 1 mm a year", "Время полной стабилизации, ч"),
        clause,
    )
    total = float(settled + rate * hours / (1 - m) * ((end / hours) ** (1 - m) - 1))
    return sheet.step("S∞", total, "m", FINAL, clause, "{Sy} + {vy}·{ty}/(1 - {m})·(({t}/{ty})^(1 - {m}) - 1)")


def _from_three_hours(curve: Curve, step: CreepStep, durations: Table, sheet: Sheet, clause: str) -> float:
    previous = float(curve.loads[curve.loads < step.load * (1 - 1e-9)][-1])
    before = float(curve.movement_at(previous, clause))
    sheet.step("Δ1", before, "m", Text("Settlement under the step before", "Осадка на предыдущей ступени"))
    early = sheet.step("Δ2", step.after_5_minutes or 0.0, "m", Text("In the first 5 minutes", "За первые 5 минут"))
    creep = sheet.step(
        "St1", (step.after_3_hours or 0.0) - early, "m", Text("From then to 3 hours", "Затем до 3 часов")
    )
    years = float(durations.along("years", 1000 * creep))
    end = sheet.step(
        "t2",
        max(years * _YEAR, 3.0),
        "",
        Text("Hours to 1 mm a year", "Время полной стабилизации, ч"),
        durations.source,
    )
    total = float(before + early + creep * (end / 3) ** _POWER)
    return sheet.step("S∞", total, "m", FINAL, clause, f"{{Δ1}} + {{Δ2}} + {{St1}}·({{t2}}/3)^{_POWER}")
