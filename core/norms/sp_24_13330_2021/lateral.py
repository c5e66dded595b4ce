"""Horizontal load (appendix Б).

K of table Б.1 goes into α as it is. Editions that divide it there by γc = 3 print a K three times larger.
"""

from dataclasses import replace

from rostverk.core.arrays import TOLERANCE
from rostverk.core.errors import require
from rostverk.core.ground import Stratum
from rostverk.core.lateral.beam import Beam, HeadActions, Tip
from rostverk.core.lateral.subgrade import SOIL_PRESSURE, beam_of, mean_gradient, outcome, soil_pressure
from rostverk.core.norms.base import Lateral
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.sp_24_13330_2021 import towers
from rostverk.core.norms.sp_24_13330_2021.condition import importance
from rostverk.core.norms.sp_24_13330_2021.kinds import restored
from rostverk.core.norms.subgrade_table import place_in_table
from rostverk.core.project.piles import DRIVEN
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_TABLE = "table Б.1"
_SOFTEST_SANDY_LOAM = 0.75


def beam(pile: Batch, sheet: Sheet) -> Beam:
    reason = Text(
        "a screw pile under horizontal load or moment needs a load test or a nonlinear model",
        "винтовую сваю на горизонтальную силу и момент проверяют испытаниями или нелинейным расчётом",
    )
    require(pile.installation != "screw", reason, "7.2.16")
    bearing, side = pile.bearing, pile.section.short_side
    gradient = mean_gradient(pile, lambda stratum: _gradient(stratum, sheet), sheet, "Б.6")
    _review_layers(pile, sheet)
    message = Text(
        "γcz is lost and is taken as 1, which agrees with formula (Б.3)",
        "Значение γcz утрачено и принято равным 1, что согласуется с формулой (Б.3)",
    )
    sheet.reconstructed(message, "Б.6, formula (Б.4)")
    if (factor := _group_factor(pile, sheet)) is not None:
        sheet.step("αi", factor, "", Text("Factor for the group", "Коэффициент взаимовлияния свай"), "Б.7")
        gradient = sheet.step("K", factor * gradient, "kN/m⁴", Text("K in the group", "K в кусте"), "Б.7", "{αi}·{K}")
    tip: Tip = "free"
    if bearing.layer.soil == "rock" and not bearing.layer.weathered and pile.installation not in DRIVEN:
        tip = "socketed" if pile.entry[0] >= 0.5 - TOLERANCE else "free"
    if tip == "socketed":
        sheet.not_made(
            Text("The strength of the rock socket in bending", "Прочность заделки в скалу на изгиб"), "7.1.8"
        )
    model = beam_of(pile, gradient, side + 1 if side >= 0.8 - TOLERANCE else 1.5 * side + 0.5, sheet, "Б.5", tip)
    below = min(2 / model.alpha, model.embedded) if tip == "socketed" else 2 / model.alpha
    formula = "{l0} + min(2/{α}; {l})" if tip == "socketed" else "{l0} + 2/{α}"
    title = Text("Depth of fixity below the cap", "Глубина условной заделки от подошвы ростверка")
    sheet.step("l1", model.free_length + below, "m", title, "7.1.8, formula (7.1)", formula)
    return model


def respond(pile: Batch, model: Beam, actions: HeadActions, sheet: Sheet) -> Lateral:
    reason = Text(
        "tests under horizontal load are not read; find `subgrade_gradient` from them and leave them out",
        "испытания горизонтальной нагрузкой не учитываются; определите по ним `subgrade_gradient` и уберите их",
    )
    require(all(test.kind != "horizontal" for test in pile.load_tests), reason, "7.3.6, note")
    response, checks = model.respond(actions), []
    towers.check_depth(pile, sheet)
    with sheet.optional(SOIL_PRESSURE):
        found = soil_pressure(pile, response, actions, sheet, "Б.8")
        restored(sheet, "the depths of the check, ξ, η1 and n", "глубины проверки, ξ, η1 и n", "Б.8")
        factor = importance(pile.site, sheet)
        checks = [replace(check, value=factor * check.value) for check in found]
    return outcome(response, checks, sheet, "Б.3")


def _gradient(stratum: Stratum, sheet: Sheet) -> float:
    layer, table = stratum.layer, sheet.table(__package__, "subgrade")
    en, ru = layer.title
    row, share = place_in_table(stratum, _SOFTEST_SANDY_LOAM)
    if row is None or layer.clay_filler:
        sheet.assume(Text(f"No support is counted from {en}", f"Отпор грунта «{ru}» не учитывается"), _TABLE)
        return 0.0
    if share is None and layer.is_sand and layer.density == "dense":
        share = 1.0
    if share is None:
        sheet.assume(Text(f"K of {en} is the lowest of its range", f"K грунта «{ru}» принят наименьшим"), _TABLE)
    low, high = table.cell(row, "low"), table.cell(row, "high")
    return low + (share or 0.0) * (high - low)


def _review_layers(pile: Batch, sheet: Sheet) -> None:
    """Point out a mean of several layers, and a stated K that looks like one from an edition with γc = 3."""
    top = float(pile.shaft_top[0])
    reach = min(3.5 * pile.section.width + 1.5, float(pile.embedded[0]))
    strata = [stratum for stratum, _ in pile.ground.parts(top, top - reach)]
    if len(strata) > 1:
        message = Text(
            "K is a weighted mean over the top 3.5·d + 1.5 m, as in the guide to СНиП II-17-77",
            "K осреднён по глубине 3,5·d + 1,5 м, как в Руководстве к СНиП II-17-77",
        )
        sheet.assume(message, "Б.6")
    for stratum in strata:
        layer = stratum.layer
        if layer.subgrade_gradient is None or (layer.is_clayey and layer.liquidity_index is None):
            continue
        row, _ = place_in_table(stratum, _SOFTEST_SANDY_LOAM)
        if row and layer.subgrade_gradient > sheet.table(__package__, "subgrade").cell(row, "high"):
            en, ru = layer.title
            message = Text(
                f"The stated K of {en} is above the table's range; one from an edition with γc = 3 needs dividing by 3",
                f"Заданный K грунта «{ru}» выше табличного. Значение из редакции с γc = 3 нужно разделить на 3",
            )
            sheet.remark("subgrade-high", "warning", message, _TABLE)


def _group_factor(pile: Batch, sheet: Sheet) -> float | None:
    spec, count = pile.spec, pile.count
    if count == 1:
        return None
    if spec.lateral_group_factor is not None:
        return spec.lateral_group_factor
    if count is None:
        return None
    if spec.group_pitch is not None:
        reason = Text(
            "the table is for up to 20 driven piles; state `lateral_group_factor`",
            "таблица дана для кустов до 20 забивных свай; задайте `lateral_group_factor`",
        )
        require(pile.installation in DRIVEN and count <= 20, reason, "table Б.2")
        # Two piles, and a pitch above 6d, take the table's edge, which is on the safe side.
        pitch = min(spec.group_pitch / pile.section.width, 6.0)
        return float(sheet.table(__package__, "subgrade-group").between("a/d", pitch, max(count, 3)))
    reason = Text(
        "class КС-3 needs the piles' interaction; state `group_pitch` or `lateral_group_factor`",
        "для класса КС-3 нужен учёт взаимовлияния свай; задайте `group_pitch` или `lateral_group_factor`",
    )
    require((pile.site.importance_factor or 1.0) < 1.1 - TOLERANCE, reason, "7.1.13")
    message = Text(
        "The recommended lowering of K in a group: state `group_pitch` or `lateral_group_factor`",
        "Рекомендуемое снижение K в кусте: задайте `group_pitch` или `lateral_group_factor`",
    )
    sheet.not_made(message, "Б.7")
    return None
