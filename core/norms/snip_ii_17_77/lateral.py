"""Horizontal load, by the appendix to the chapter."""

from dataclasses import replace

from rostverk.core.arrays import TOLERANCE
from rostverk.core.errors import require
from rostverk.core.ground import Stratum
from rostverk.core.lateral.beam import Beam, HeadActions, Tip
from rostverk.core.lateral.subgrade import SOIL_PRESSURE, beam_of, mean_gradient, outcome, soil_pressure
from rostverk.core.norms.base import Lateral
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.snip_ii_17_77.kinds import is_shell
from rostverk.core.norms.subgrade_table import place_in_table
from rostverk.core.project.piles import DRIVEN
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_TABLE = "lateral appendix, table 1(1)"
_ROWS = {"fluid": "1", "soft": "2", "stiff": "3", "hard": "4", "gravel": "5"}
_SOFTEST_SANDY_LOAM = 1.0
_IN_ROW = "lateral appendix, formula (10)"


def beam(pile: Batch, sheet: Sheet) -> Beam:
    section = pile.section
    driven = pile.installation in DRIVEN and section.width <= 0.8 + TOLERANCE
    gradient = mean_gradient(pile, lambda stratum: _gradient(stratum, driven, sheet), sheet, "lateral appendix, 2")
    side = section.short_side
    wide = not driven and side >= 0.8 - TOLERANCE
    width = side + 1 if wide else 1.5 * side + 0.5
    if pile.site.structure == "bridge":
        width *= (0.9 if section.is_round else 1.0) * (_row_factor(pile, sheet) if wide else 1.0)
    tip: Tip = "free"
    if pile.bearing.layer.soil == "rock":
        socket = float(pile.entry[0])
        tip = "socketed" if pile.installation not in DRIVEN and socket >= 0.5 - TOLERANCE else "on_rock"
        if tip == "socketed":
            message = Text("The strength of the rock socket in bending", "Прочность заделки в скалу на изгиб")
            sheet.not_made(message, "lateral appendix, formulas (22) and (24)")
            # Formula (9): fixity lies half a diameter into the rock.
            fixity = pile.tip + socket - min(socket, section.width / 2)
            pile = replace(pile, tip=fixity)
    return beam_of(pile, gradient, width, sheet, "lateral appendix, 3 and 5", tip)


def respond(pile: Batch, model: Beam, actions: HeadActions, sheet: Sheet) -> Lateral:
    response, checks = model.respond(actions), []
    if _pressure_matters(pile):
        with sheet.optional(SOIL_PRESSURE):
            checks = soil_pressure(pile, response, actions, sheet, "lateral appendix, 6")
    return outcome(response, checks, sheet, "lateral appendix, 4 and 7")


def _row_factor(pile: Batch, sheet: Sheet) -> float:
    """Wide piles under a bridge shade one another. Only their number is known here, so the worst layout is taken."""
    if pile.count is None:
        sheet.not_made(Text("Piles in a row, with no drawing", "Взаимовлияние свай в ряду: нет чертежа"), _IN_ROW)
    if pile.count is None or pile.count == 1:
        return 1.0
    reason = Text(
        "moving ground loads stiffer piles more, so no spacing of a bridge's wide piles is on the safe side",
        "при подработке жёсткие сваи нагружены сильнее, и шаг свай опоры моста нельзя принять в запас",
    )
    require(pile.situation != "undermining", reason, _IN_ROW)
    lost = Text(
        "The formula is lost; its form is restored from memory, and k1 is as printed",
        "Формула утрачена; её вид восстановлен по памяти, значения k1 — по тексту",
    )
    sheet.reconstructed(lost, _IN_ROW)
    message = Text(
        "The cap's piles are taken as one row along the load, as close as 8.9 allows",
        "Сваи ростверка приняты стоящими в один ряд вдоль нагрузки с наименьшим просветом по п. 8.9",
    )
    sheet.assume(message, _IN_ROW)
    title = Text("Factor for the number of piles in a row", "Коэффициент числа свай в ряду")
    least = sheet.step("k1", {2: 0.6, 3: 0.5}.get(pile.count, 0.45), "", title, _IN_ROW)
    clear = sheet.step("Lp", _least_gap(pile), "m", Text("Clear distance", "Расстояние в свету"), "8.9")
    side = sheet.step("d", pile.section.short_side, "m", Text("Width of the pile", "Диаметр сваи"))
    factor = min(least + (1 - least) * clear / (2 * (side + 1)), 1.0)
    title = Text("Factor for piles in a row", "Коэффициент взаимовлияния свай в ряду")
    return sheet.step("k", factor, "", title, _IN_ROW, "min({k1} + (1 - {k1})·{Lp}/(2·({d} + 1)); 1)")


def _least_gap(pile: Batch) -> float:
    """Between shafts at the ground, in a layout that passes 8.9. A rule for tips lets raked heads meet."""
    width, bell = pile.section.width, pile.spec.bell_diameter
    if bell:
        return 0.0 if pile.rake else min(bell - width + 0.5, 1.0)
    if is_shell(pile) or (pile.installation not in DRIVEN and width > 0.8 + TOLERANCE):
        return 1.0
    return 0.0 if pile.rake else 0.5 * width


def _pressure_matters(pile: Batch) -> bool:
    """The note to clause 1 excuses a slender pile that is not in soft soil, once its displacement is limited."""
    width = pile.section.width
    layers = [stratum.layer for stratum, _ in pile.ground.parts(pile.shaft_top, pile.tip)]
    soft = any(layer.soil == "peat" or (layer.liquidity_index or 0) > 0.75 for layer in layers)
    slender = width <= 0.6 + TOLERANCE and pile.embedded[0] > 10 * width
    return soft or not slender or pile.project.limits.displacement is None


def _gradient(stratum: Stratum, driven: bool, sheet: Sheet) -> float:
    layer, table = stratum.layer, sheet.table(__package__, "subgrade")
    row, share = place_in_table(stratum, _SOFTEST_SANDY_LOAM)
    if row is None or layer.clay_filler:
        en, ru = layer.title
        sheet.assume(Text(f"No support is counted from {en}", f"Отпор грунта «{ru}» не учитывается"), _TABLE)
        return 0.0
    column = "driven" if driven and row != "gravel" else "cast"
    low, high = table.cell(_ROWS[row], f"{column}_low"), table.cell(_ROWS[row], f"{column}_high")
    if layer.is_sand and layer.density == "dense":
        return 1.3 * high
    # Soil that nothing places in its range takes the middle, as the guide has it for soil known only by name.
    return low + (0.5 if share is None else share) * (high - low)
