"""End-bearing piles (7.2.1, 7.2.3)."""

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import NotCovered, require
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import CAPACITY, TIP_RESISTANCE
from rostverk.core.norms.soil_tables import TIP_DEPTH, bearing_area
from rostverk.core.norms.sp_24_13330_2021.cast import sand_tip
from rostverk.core.norms.sp_24_13330_2021.driven import require_table_depth
from rostverk.core.norms.sp_24_13330_2021.kinds import STRONGEST_TIP, is_open_steel_tube, is_shell, restored
from rostverk.core.norms.sp_24_13330_2021.shaft import datum
from rostverk.core.project.piles import DRIVEN
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_REFERENCE_MODULUS = 50.0
_RUBBLE_ANGLE = 32.0
_STRENGTH = Text("Uniaxial strength of the rock mass", "Прочность скального массива на одноосное сжатие")


def applies(piles: Batch) -> bool:
    """6.2: any pile on rock, and a driven one on soil of low deformability."""
    layer = piles.bearing.layer
    stiff_gravel = layer.soil == "gravel" and (layer.modulus or 0) >= _REFERENCE_MODULUS
    return layer.soil == "rock" or (piles.installation in DRIVEN and (stiff_gravel or layer.incompressible))


def capacity(piles: Batch, sheet: Sheet) -> Floats:
    """Without negative friction, which the caller takes off."""
    _require_sound(piles)
    layer = piles.bearing.layer
    if piles.installation in DRIVEN and not (layer.rock_strength or layer.rock_mass_strength):
        tip = _by_modulus(piles, sheet)
    else:
        tip = _by_strength(piles, sheet)
    if piles.spec.bell_diameter:
        sheet.assume(Text("The bell of an end-bearing pile is not counted", "Уширение сваи-стойки не учтено"), "7.2.1")
    area = piles.section.area if piles.installation == "shell_excavated" else bearing_area(piles)
    sheet.step("A", area, "m²", Text("Bearing area", "Площадь опирания"), "7.2.1")
    restored(sheet, "the formula Fd = γc·R·A", "формула Fd = γc·R·A", "7.2.1, formula (7.6)")
    message = Text(
        "For classes КС-2 and КС-3 this is an estimate: an end-bearing pile takes its capacity from static load tests",
        "Для классов КС-2 и КС-3 это оценка: несущую способность сваи-стойки принимают по статическим испытаниям",
    )
    sheet.remark("test-needed", "warning", message, "7.2.3")
    return sheet.step("Fd", tip * area, "kN", CAPACITY, "7.2.1, formula (7.6)", "{R}·{A}")


def _require_sound(piles: Batch) -> None:
    layer = piles.bearing.layer
    reason = Text(
        "weathered rock, and gravel that is loose or has a clay filler, need a static load test",
        "на выветрелой скале и на рыхлом или с глинистым заполнителем крупнообломочном грунте нужны испытания",
    )
    require(not (layer.weathered or layer.clay_filler or layer.density == "loose"), reason, "7.2.3")
    reason = Text(
        "an open steel tube or a screw pile on hard ground needs a static load test",
        "открытая стальная труба или винтовая свая на скальном или слабодеформируемом грунте требует испытаний",
    )
    require(not is_open_steel_tube(piles) and piles.installation != "screw", reason, "7.2.16 and 7.2.19")
    if layer.soil != "rock":
        hard = layer.soil == "gravel" or (layer.is_clayey and piles.bearing.need("liquidity_index") < 0)
        stiff = (layer.modulus or _REFERENCE_MODULUS) >= _REFERENCE_MODULUS
        reason = Text(
            "`incompressible` is for gravel or hard clay with E of 50 MPa or more, and not for loess or fill",
            "`incompressible` — для крупнообломочного грунта или твёрдой глины с E от 50 МПа, кроме лёсса и насыпи",
        )
        require(hard and stiff and not layer.loess and layer.soil != "fill", reason, "6.2")


def _by_modulus(piles: Batch, sheet: Sheet) -> Floats:
    clause, modulus = "7.2.1, note", piles.bearing.layer.modulus
    require_table_depth(piles)
    if modulus is None:
        message = Text(
            "With neither `rock_strength` nor `modulus`, hard ground takes the R of gravelly sand, on the safe side",
            "`rock_strength` и `modulus` не заданы: R принято как для гравелистого песка, в запас",
        )
        sheet.assume(message, clause)
    depth = sheet.step("h", np.minimum(datum(piles.ground) - piles.tip, 40.0), "m", TIP_DEPTH, "table 7.2, note 2")
    listed = sheet.table(__package__, "driven-tip").along("sand_gravelly", depth)
    sheet.step("R0", listed, "kPa", Text("R of gravelly sand", "R гравелистого песка"), "table 7.2")
    ratio = (modulus or _REFERENCE_MODULUS) / _REFERENCE_MODULUS
    sheet.step("kE", ratio, "", Text("The modulus over 50 MPa", "Отношение модуля деформации к 50 МПа"), clause)
    sheet.step("Rmax", STRONGEST_TIP, "kPa", Text("Upper bound of R", "Наибольшее R"), "7.2.1")
    raised = np.minimum(ratio * listed, STRONGEST_TIP)
    return sheet.step("R", raised, "kPa", TIP_RESISTANCE, clause, "min({kE}·{R0}; {Rmax})")


def _by_strength(piles: Batch, sheet: Sheet) -> Floats:
    title = Text("Design resistance of the rock mass", "Расчётное сопротивление скального массива")
    mass = sheet.step("Rm", _mass_strength(piles, sheet) / 1.4, "kPa", title, "7.2.1, formula (7.7)", "{Rc,m,n}/1.4")
    diameter = sheet.step("df", piles.section.width, "m", Text("Diameter", "Диаметр"))
    # A precast pile is not concreted into the rock, and less than 0.5 m is no socket.
    socketed = (piles.entry >= 0.5 - TOLERANCE) & (piles.installation not in DRIVEN)
    socket = sheet.step(
        "ld", socketed * piles.entry, "m", Text("Socket that counts", "Расчётная глубина заделки"), "7.2.1"
    )
    if is_shell(piles):
        reason = Text(
            "a shell without a socket needs three diameters of soil over the rock",
            "над скалой у оболочки без заделки нужен слой грунта не менее трёх диаметров",
        )
        require(socketed | (piles.embedded - piles.entry >= 3 * diameter - TOLERANCE), reason, "7.2.1")
    found = mass * np.minimum(1 + 0.4 * socket / diameter, 3.0)
    formula = "{Rm}·min(1 + 0.4·{ld}/{df}; 3)"
    sheet.step("R0", found, "kPa", Text("R of the rock", "R скального грунта"), "7.2.1, formula (7.8)", formula)
    least = sheet.step("Rmin", _as_rubble(piles), "kPa", Text("Lower bound of R", "Наименьшее R"), "7.2.1")
    restored(sheet, "the lower bound of R, at φ = 32°", "наименьшее R, при φ = 32°", "7.2.1", least > found)
    sheet.step("Rmax", STRONGEST_TIP, "kPa", Text("Upper bound of R", "Наибольшее R"), "7.2.1")
    bounded = np.minimum(np.maximum(found, least), STRONGEST_TIP)
    return sheet.step("R", bounded, "kPa", TIP_RESISTANCE, "7.2.1", "min(max({R0}; {Rmin}); {Rmax})")


def _mass_strength(piles: Batch, sheet: Sheet) -> float:
    layer = piles.bearing.layer
    if layer.rock_mass_strength:
        return sheet.step("Rc,m,n", layer.rock_mass_strength, "kPa", _STRENGTH)
    title = Text("Uniaxial strength of a specimen", "Прочность образца на одноосное сжатие")
    specimen = sheet.step("Rc,n", piles.bearing.need("rock_strength"), "kPa", title)
    if layer.rock_quality is None:
        message = Text(
            "With no `rock_quality`, the rock is taken as very heavily jointed",
            "`rock_quality` не задан: скальный грунт принят очень сильнотрещиноватым",
        )
        sheet.assume(message, "table 7.1")
    jointing = float(sheet.table(__package__, "rock-jointing").along("Ks", layer.rock_quality or 0.0))
    sheet.step("Ks", jointing, "", Text("Factor for jointing", "Коэффициент снижения прочности"), "table 7.1")
    return sheet.step("Rc,m,n", specimen * jointing, "kPa", _STRENGTH, "7.2.1", "{Rc,n}·{Ks}")


def _as_rubble(piles: Batch) -> Floats:
    """R of a bored pile in gravel, below which rock need not be taken. It is zero where 7.2.11 gives no value."""
    aside, least = Sheet(), np.zeros(len(piles))
    ground, diameter = piles.ground, piles.section.short_side
    depth = np.minimum(datum(ground) - piles.tip, 40.0)
    listed = (depth >= 3) & (ground.undisturbed - piles.tip >= 4 * diameter)
    if not listed.any():
        return least
    try:
        found = 0.75 * sand_tip(aside).resistance(piles.take(listed), _RUBBLE_ANGLE, diameter, aside, "")
    except NotCovered:
        return least
    least[listed] = np.minimum(found, aside.table(__package__, "driven-tip").along("sand_gravelly", depth[listed]))
    return least
