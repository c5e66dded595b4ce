"""Horizontal load, by the appendix to the chapter."""

from dataclasses import replace

import numpy as np

from rostverk.core.arrays import TOLERANCE
from rostverk.core.ground import Stratum
from rostverk.core.lateral.beam import Beam, HeadActions, Tip
from rostverk.core.lateral.subgrade import SOIL_PRESSURE, beam_of, mean_gradient, outcome, soil_pressure
from rostverk.core.norms.base import Lateral
from rostverk.core.norms.batch import Batch
from rostverk.core.project.piles import DRIVEN
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_TABLE = "lateral appendix, table 1(1)"
# A sand's row of the table, and the void ratios at the row's highest and lowest K.
_SANDS = {
    "sand_silty": ("2", 0.6, 0.8),
    "sand_fine": ("3", 0.6, 0.75),
    "sand_medium": ("3", 0.55, 0.7),
    "sand_coarse": ("4", 0.55, 0.7),
    "sand_gravelly": ("5", 0.55, 0.7),
    "gravel": ("5", 0.55, 0.7),
}


def beam(pile: Batch, sheet: Sheet) -> Beam:
    section = pile.section
    driven = pile.installation in DRIVEN and section.width <= 0.8 + TOLERANCE
    gradient = mean_gradient(pile, lambda stratum: _gradient(stratum, driven, sheet), sheet, "lateral appendix, 2")
    side = section.short_side
    width = side + 1 if not driven and side >= 0.8 - TOLERANCE else 1.5 * side + 0.5
    if pile.site.structure == "bridge" and section.is_round:
        width *= 0.9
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


def _pressure_matters(pile: Batch) -> bool:
    """The note to clause 1 excuses a slender pile that is not in soft soil, once its displacement is limited."""
    width = pile.section.width
    layers = [stratum.layer for stratum, _ in pile.ground.parts(pile.shaft_top, pile.tip)]
    soft = any(layer.soil == "peat" or (layer.liquidity_index or 0) > 0.75 for layer in layers)
    slender = width <= 0.6 + TOLERANCE and pile.embedded[0] > 10 * width
    return soft or not slender or pile.project.limits.displacement is None


def _gradient(stratum: Stratum, driven: bool, sheet: Sheet) -> float:
    layer, table = stratum.layer, sheet.table(__package__, "subgrade")
    row, share = _place_in_table(stratum)
    if row is None:
        en, ru = layer.title
        sheet.assume(Text(f"No support is counted from {en}", f"Отпор грунта «{ru}» не учитывается"), _TABLE)
        return 0.0
    column = "driven" if driven and row != "5" else "cast"
    low, high = table.cell(row, f"{column}_low"), table.cell(row, f"{column}_high")
    return 1.3 * high if layer.is_sand and layer.density == "dense" else low + share * (high - low)


def _place_in_table(stratum: Stratum) -> tuple[str | None, float]:
    """The row, and how far up its range the soil stands."""
    layer = stratum.layer
    if layer.kind in _SANDS and layer.density != "loose":
        row, densest, loosest = _SANDS[layer.kind]
        if layer.void_ratio is None:
            return row, 0.5
        return (row if layer.void_ratio <= loosest else None), float(
            np.interp(layer.void_ratio, [densest, loosest], [1, 0])
        )
    if not layer.is_clayey or (index := stratum.need("liquidity_index")) > 1:
        return None, 0.0
    # Hard soil has a range of K and none of IL, so it takes the middle, as soil known only by name does.
    if layer.kind == "sandy_loam":
        return ("3", 0.5) if index < 0 else ("2", 1 - index)
    if index < 0:
        return "4", 0.5
    if index <= 0.5:
        return "3", (0.5 - index) / 0.5
    return ("2", (0.75 - index) / 0.25) if index <= 0.75 else ("1", (1 - index) / 0.25)
