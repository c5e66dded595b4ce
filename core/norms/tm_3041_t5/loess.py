"""Collapsible loess: the conditions of 30, 31 and 36, and the factor of table 8."""

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import require
from rostverk.core.ground import Stratum
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.tm_3041_t5.installation import pilot_margin
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_DRY, _WET = 0.18, 0.25
_TESTS = Text(
    "otherwise state `allowed` and `allowed_uplift` from static tests in wetted soil",
    "иначе задайте `allowed` и `allowed_uplift` по статическим испытаниям с замачиванием",
)


def applies(piles: Batch) -> bool:
    return "collapsible" in piles.hazards


def _reached(piles: Batch) -> tuple[Stratum, ...]:
    strata = piles.ground.strata
    return strata[: strata.index(piles.bearing) + 1]


def _demand(condition: bool, en: str, ru: str) -> None:
    require(condition, Text(f"{en}; {_TESTS.en}", f"{ru}; {_TESTS.ru}"), "30 and 31")


def require_conditions(piles: Batch, sheet: Sheet) -> None:
    reached = _reached(piles)
    loess = [stratum for stratum in reached if stratum.layer.collapsible]
    _demand(bool(loess), "the pile must reach the collapsible soil", "свая должна доходить до просадочного грунта")
    _demand(
        all(s.layer.is_clayey and s.layer.soil != "fill" for s in piles.ground.strata if s.layer.collapsible)
        and not any(stratum.layer.kind == "peat" for stratum in reached),
        "the collapsible soil must be natural loess, with no peat",
        "просадочный грунт должен быть лёссовидным, природного сложения, без торфа",
    )
    _demand(
        piles.installation == "predrilled" and abs(pilot_margin(piles) - 0.1) <= 0.005 and piles.spec.pilot_soaked,
        "in loess the pile must be `predrilled`, with a `pilot_diameter` 0.1 m less than its width and `pilot_soaked`",
        "в лёссе нужна лидерная скважина (`predrilled`) на 0,1 м уже сваи (`pilot_diameter`), "
        "замоченная перед погружением (`pilot_soaked`)",
    )
    _demand(not piles.spec.pilot_punched, "the pilot hole must be drilled", "лидерная скважина должна быть пробурена")
    _demand(
        all(stratum.need("void_ratio") <= 1.2 + TOLERANCE for stratum in loess),
        "the void ratio of loess must not exceed 1.2",
        "коэффициент пористости лёсса должен быть не более 1,2",
    )
    message = Text(
        "The pilot hole stops 0.7 m above the tip, and takes its pile within an hour of soaking",
        "Лидерная скважина на 0,7 м короче сваи; сваю погружают не позднее часа после замачивания",
    )
    sheet.assume(message, "30")
    if len(loess) < len(reached):
        message = Text(
            "Soil that is not collapsible takes the lesser of its own R and f and those of loess",
            "Для непросадочных слоёв приняты меньшие из их собственных R и f и значений для лёсса",
        )
        sheet.assume(message, "32")
    rule = Text("Loess may not be cut within 10 m of the tower", "Срезка лёсса ближе 10 м от опоры запрещена")
    sheet.violation("loess-cut", rule, "36", piles.ground.surface < piles.ground.natural - TOLERANCE)


def factor(piles: Batch, sheet: Sheet) -> Floats:
    """mп, at the moisture of the wettest loess that the pile reaches."""
    count = piles.count or 1
    reason = Text(
        f"in loess a leg may stand on one pile or two; {_TESTS.en}",
        f"в лёссе предусмотрены одна или две сваи под ногу опоры; {_TESTS.ru}",
    )
    require(count <= 2, reason, "table 8")
    message = Text("The pile is taken as alone under its leg", "Свая принята одиночной под ногой опоры")
    sheet.assume(message, "table 8", piles.count is None)
    moisture = np.full(len(piles), _DRY)
    for stratum in (stratum for stratum in _reached(piles) if stratum.layer.collapsible):
        stated = stratum.layer.peak_moisture
        message = Text(
            "Loess with no `peak_moisture` is taken as wetter than 25 %",
            "Влажность лёсса без ключа `peak_moisture` принята выше 25 %",
        )
        sheet.assume(message, "table 8", stated is None)
        flooded = piles.ground.submerged(stratum.top, np.maximum(stratum.bottom, piles.tip)) > TOLERANCE
        moisture = np.maximum(moisture, np.where(flooded, _WET, min(stated or _WET, _WET)))
    sheet.step("w", moisture, "", Text("Moisture for the table", "Влажность для таблицы"), "table 8, notes")
    value = sheet.table(__package__, "loess").across(
        str(count), "apron" if piles.site.tower_apron else "bare", moisture
    )
    return sheet.step("mп", value, "", Text("Factor for loess", "Коэффициент условий работы в лёссе"), "table 8")
