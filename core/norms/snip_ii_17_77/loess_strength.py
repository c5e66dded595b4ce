"""A bored pile in collapsible soil from the soil's φ and c: the guide's formulas (48) and (57) to (65)."""

import math

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import require
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import TIP_RESISTANCE, Friction, Slice, shaft_resistance, tip_plus_shaft
from rostverk.core.norms.snip_ii_17_77 import collapsible
from rostverk.core.project.piles import BORED
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_CLAUSE = "guide to 9.6, formulas (60) and (63)"
_AT_REST = 0.5
_SLACK = 1.0
"""The top of a cast shaft, on which the soil does not press."""


def capacity(piles: Batch, sheet: Sheet) -> Floats:
    spec, width, bell = piles.spec, piles.section.width, piles.spec.bell_diameter
    reason = Text(
        "`by_soil_strength` is for a round bored pile 0.5 to 1 m across in collapsible soil, outside seismic cases; "
        "a bell is 2 to 3.5 times as wide, under a shaft of less than 20 m",
        "`by_soil_strength` — для круглой буронабивной сваи диаметром 0,5–1 м в просадочном грунте, без сейсмики; "
        "уширение шире ствола в 2–3,5 раза, при стволе короче 20 м",
    )
    base = piles.tip + (piles.need("base_height") if bell else 0.0)
    fits = spec.installation in BORED and piles.section.shape == "round" and 0.5 <= width <= 1.0
    fits = fits and collapsible.is_present(piles) and piles.situation != "seismic"
    require(fits and (not bell or (2 <= bell / width <= 3.5) & (piles.shaft_top - base < 20)), reason, _CLAUSE)
    require(
        piles.shaft_top - base >= _SLACK + _rising(piles),
        Text("the pile is too short", "свая слишком коротка"),
        _CLAUSE,
    )
    for stratum, thickness in piles.ground.parts(piles.shaft_top, piles.tip - 3 * TOLERANCE):
        layer = stratum.layer
        reason = Text("the method is for loess-like clayey soil", "метод предназначен для лёссовых глинистых грунтов")
        require(
            (thickness <= TOLERANCE) | (layer.is_clayey and layer.soil != "fill" and not layer.swelling),
            reason,
            _CLAUSE,
        )
    side = sheet.step(
        "σ3", _side_pressure(piles), "kPa", Text("Side pressure", "Боковое давление"), "guide, formula (58)"
    )
    phi = sheet.step("φ", piles.bearing.need("friction_angle"), "°", Text("Friction angle", "Угол внутреннего трения"))
    cohesion = sheet.step("c", piles.bearing.need("cohesion"), "kPa", Text("Cohesion", "Сцепление"))
    root = math.tan(math.radians(45 + phi / 2))
    title, formula = (
        Text("Major stress", "Наибольшее главное напряжение"),
        "{σ3}·tan(45 + {φ}/2)^2 + 2·{c}·tan(45 + {φ}/2)",
    )
    major = sheet.step("σ1", side * root**2 + 2 * cohesion * root, "kPa", title, "guide, formula (57)", formula)
    k = 2 if bell else 3
    return tip_plus_shaft(
        sheet,
        _CLAUSE,
        tip=sheet.step("R", k * major, "kPa", TIP_RESISTANCE, "guide, formulas (62) and (65)", f"{k}·{{σ1}}"),
        shaft=friction(
            piles, piles.shaft_top - _SLACK, base, sheet, "Фf", Text("Resistance of the shaft", "Сопротивление ствола")
        ),
        working=1.0,
        tip_factor=collapsible.soil_factor(piles, piles.bearing),
        area=math.pi * (bell or width) ** 2 / 4,
    )


def friction(piles: Batch, top: Floats, bottom: Number, sheet: Sheet, symbol: str, title: Text) -> Floats:
    """Formula (48): the side pressure grows from `top` over 12 widths, at most 6 m, and then stays."""
    full, rising = _side_pressure(piles), _rising(piles)

    def rule(part: Slice) -> Friction:
        pressure = full * np.clip((top - part.middle) / rising, 0.0, 1.0)
        unit = pressure * math.tan(math.radians(part.stratum.need("friction_angle"))) + part.stratum.need("cohesion")
        factor = collapsible.soil_factor(piles, part.stratum)
        return Friction(piles.shaft_top - part.middle, unit, factor, "guide, formula (48)")

    return shaft_resistance(
        piles, rule, sheet, _CLAUSE, top=top, bottom=bottom, breaks=[top - rising], symbol=symbol, title=title
    )


def _rising(piles: Batch) -> float:
    return min(12 * piles.section.width, 6.0)


def _side_pressure(piles: Batch) -> Floats:
    return _AT_REST * piles.ground.overburden(piles.shaft_top - _rising(piles), piles.shaft_top)
