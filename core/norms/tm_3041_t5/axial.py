"""Capacity in compression and uplift: formulas (3) and (4), and in loess (14) and (15)."""

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import NotCovered
from rostverk.core.ground import Stratum
from rostverk.core.norms.base import Resistance
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import (
    ALLOWED,
    RELIABILITY,
    TIP_RESISTANCE,
    UPLIFT_CAPACITY,
    WORKING_FACTOR,
    Friction,
    Slice,
    own_weight,
    shaft_resistance,
    tip_plus_shaft,
)
from rostverk.core.norms.soil_tables import TIP_DEPTH, PeatDrag
from rostverk.core.norms.tm_3041_t5 import installation, loess, scope, soils
from rostverk.core.text import Text
from rostverk.core.units import TF
from rostverk.core.working import Sheet

_RELIABILITY = 1.4
_PEAT = 0.5 * TF
_TOWER = Text("Working-condition factor of the tower", "Коэффициент условий работы опоры")
_CROSSING = "СНиП II-Б.5-67, tables 1 and 2"


def compression(piles: Batch, sheet: Sheet) -> Resistance:
    clause = "32, formula (14)" if loess.applies(piles) else "8, formula (3)"
    _prepare(piles, sheet, uplift=False)
    resistance = _tip_resistance(piles, sheet)
    capacity = tip_plus_shaft(
        sheet,
        clause,
        tip=resistance,
        shaft=_shaft(piles, sheet, clause, uplift=False),
        tip_factor=_tip_factor(piles, sheet),
        working=_working_factor(piles, sheet, uplift=False),
        area=piles.section.area,
    )
    scope.check_entry(piles, sheet)
    weight = own_weight(piles, sheet, clause, factor=1.1, buoyant=False)
    if not loess.applies(piles):
        message = Text(
            "The pile's weight enters as in formula (14): that term of formula (3) is illegible",
            "Вес сваи учтён как в формуле (14): этот член формулы (3) не читается",
        )
        sheet.reconstructed(message, clause)
    sheet.step("Kн", _RELIABILITY, "", RELIABILITY, "8")
    allowed = sheet.step("P", capacity / _RELIABILITY - weight, "kN", ALLOWED, clause, "{Ф}/{Kн} - {Gd}")
    rule = Text("The soil does not carry the pile's own weight", "Грунт не несёт собственного веса сваи")
    sheet.violation("no-capacity", rule, clause, allowed <= 0)
    return Resistance(capacity, allowed, "7, formula (1)")


def uplift(piles: Batch, sheet: Sheet) -> Resistance:
    """Pв, before the rules for a small group and for an inclined pull."""
    clause = "33, formula (15)" if loess.applies(piles) else "8, formula (4)"
    _prepare(piles, sheet, uplift=True)
    shaft = _shaft(piles, sheet, clause, uplift=True)
    factor = sheet.step("m", _working_factor(piles, sheet, uplift=True), "", WORKING_FACTOR, clause)
    capacity = sheet.step("Фв", factor * shaft, "kN", UPLIFT_CAPACITY, clause, "{m}·{Фf}")
    weight = own_weight(piles, sheet, "8, note 1", factor=0.9, buoyant=True)
    sheet.step("Kн", _RELIABILITY, "", RELIABILITY, "8")
    allowed = sheet.step("Pв", capacity / _RELIABILITY + weight, "kN", ALLOWED, clause, "{Фв}/{Kн} + {Gd}")
    return Resistance(capacity, allowed, "7, formula (2)")


def _prepare(piles: Batch, sheet: Sheet, *, uplift: bool) -> None:
    scope.require_axial(piles)
    if loess.applies(piles):
        loess.require_conditions(piles, sheet)
    else:
        installation.check_pilot(piles, sheet, uplift=uplift)
    length = scope.working_length(piles, sheet)
    scope.check_length(piles.site, length, sheet)
    scope.check_trial_piles(piles, length, sheet, uplift=uplift)
    scope.check_weaker_soil(piles, 1.0 if uplift else 1.5, sheet)
    message = Text(
        "Loess that is not marked `collapsible` is taken as ordinary clayey soil",
        "Лёсс без ключа `collapsible` принят как обычный глинистый грунт",
    )
    sheet.assume(message, "30", any(s.layer.loess and not s.layer.collapsible for s in piles.ground.strata))
    message = Text(
        "Table depths count from under fill that is not sand; `behaves_as` describes a fill",
        "Глубины отсчитаны от подошвы непесчаной подсыпки; её грунт задаёт ключ `behaves_as`",
    )
    sheet.assume(message, soils.NOTES, soils.datum(piles.ground) < piles.ground.surface - TOLERANCE)
    message = Text(
        "Under a crossing tower R and f are those stated in the project, and m1 = m2 = 1",
        "Для переходной опоры R и f заданы в проекте, а m1 = m2 = 1",
    )
    sheet.assume(message, "8", piles.site.tower == "crossing")


def _working_factor(piles: Batch, sheet: Sheet, *, uplift: bool) -> float | Floats:
    site = piles.site
    factor = 0.75 if site.tower == "anchor" else 1.0
    if site.tower == "crossing" and uplift:
        factor = 0.8 if site.counterweighted else 0.6
    if not loess.applies(piles):
        return factor
    return sheet.step("mо", factor, "", _TOWER, "8") * loess.factor(piles, sheet)


def _tip_factor(piles: Batch, sheet: Sheet) -> float:
    if loess.applies(piles):
        return 1.0
    title = Text("Factor of the tower under the tip", "Коэффициент типа опоры под нижним концом")
    by_tower = sheet.step("m1", 1.1 if piles.site.tower == "anchor" else 1.0, "", title, "8")
    title = Text("Factor of the installation under the tip", "Коэффициент способа погружения под нижним концом")
    return by_tower * sheet.step("mос", installation.tip_factor(piles, sheet), "", title, "table 3")


def _shaft_factor(piles: Batch, stratum: Stratum, *, uplift: bool) -> float:
    """m2."""
    if piles.site.tower != "anchor":
        return 1.0
    if stratum.layer.is_clayey:
        return 0.95 if stratum.need("liquidity_index") < 0.6 - TOLERANCE else 0.75
    return 1.2 if stratum.layer.is_sand and not uplift else 1.0


def _stated(stratum: Stratum, key: str) -> float:
    try:
        return stratum.need(key)
    except NotCovered as refusal:
        raise NotCovered(refusal.reason, _CROSSING) from None


def _tip_resistance(piles: Batch, sheet: Sheet) -> Floats:
    bearing, value = piles.bearing, None
    if bearing.layer.collapsible:
        return sheet.step("R", np.full(len(piles), soils.LOESS_TIP), "kPa", TIP_RESISTANCE, "32")
    if piles.site.tower != "crossing":
        clause = "table 1"
        depth = sheet.step("h", soils.datum(piles.ground) - piles.tip, "m", TIP_DEPTH, soils.NOTES)
        predrilled = piles.installation == "predrilled"
        value = soils.listed_tip(bearing, depth, sheet, predrilled=predrilled)
        if (density := soils.density_factor(bearing.layer, predrilled=predrilled)) != 1:
            sheet.step("kρ", density, "", Text("Factor for density, included in R", "Учёт плотности в R"), soils.NOTES)
    elif bearing.layer.soil not in ("fill", "peat"):
        clause, value = _CROSSING, np.full(len(piles), _stated(bearing, "crossing_tip_resistance"))
    if value is None:
        en, ru = bearing.layer.title
        raise NotCovered(Text(f"the table has no R for a tip in {en}", f"в таблице нет R для грунта: {ru}"), "table 1")
    if loess.applies(piles):
        clause, value = f"{clause}; 32", np.minimum(value, soils.LOESS_TIP)
    return sheet.step("R", value, "kPa", TIP_RESISTANCE, clause)


def _shaft(piles: Batch, sheet: Sheet, clause: str, *, uplift: bool) -> Floats:
    """u·Σ m2·mбп·f·l."""
    ground, in_loess = piles.ground, loess.applies(piles)
    level, drag = soils.datum(ground), PeatDrag.of(piles, sheet, "11")
    message = Text("The ground has settled, and peat causes no drag", "Осадка грунта завершена; торф не нагружает сваю")
    sheet.assume(message, "11", piles.site.consolidated and any(s.layer.soil == "peat" for s in ground.strata))

    def friction(part: Slice) -> Friction:
        stratum, depth = part.stratum, level - part.middle
        if drag and drag.covers(part):
            if not uplift and (dragged := _dragged(piles, part, drag, sheet)):
                return dragged
            if stratum.layer.soil == "fill":
                return Friction(depth, 0.0, 1.0, "11")
        unit, source = _holding(piles, stratum, depth, sheet)
        if stratum.layer.collapsible:
            return Friction(depth, unit, 1.0, "32")
        factor = _shaft_factor(piles, stratum, uplift=uplift) * installation.factor(piles, stratum, "shaft", sheet)
        if in_loess:
            return Friction(depth, np.minimum(factor * unit, soils.LOESS_SHAFT), 1.0, f"{source}; 32")
        return Friction(depth, unit, factor, source)

    return shaft_resistance(piles, friction, sheet, clause)


def _holding(piles: Batch, stratum: Stratum, depth: Floats, sheet: Sheet) -> tuple[float | Floats, str]:
    layer = stratum.layer
    if piles.site.tower == "crossing" and not layer.collapsible and layer.kind not in ("fill", "peat"):
        return _stated(stratum, "crossing_friction"), _CROSSING
    return soils.listed_friction(stratum, depth, sheet, predrilled=piles.installation == "predrilled"), "table 2"


def _dragged(piles: Batch, part: Slice, drag: PeatDrag, sheet: Sheet) -> Friction | None:
    """11. Of the factors m2 and mбп, only one that increases the drag is applied."""
    stratum, ground = part.stratum, piles.ground
    top = ground.surface if stratum.layer.soil == "fill" else soils.datum(ground, dragging=True)
    depth = top - part.middle
    listed = np.zeros(len(piles))
    if stratum.layer.soil != "peat" and drag.fill >= 2.0 - TOLERANCE:
        raised = max(_shaft_factor(piles, stratum, uplift=False), 1.0)
        listed = raised * soils.dragging_friction(stratum, depth, sheet)
    return drag.friction(part, depth, listed, _PEAT, "11")
