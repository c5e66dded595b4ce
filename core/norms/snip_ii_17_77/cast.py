"""Cast, bored and belled friction piles, shells and pillars (5.9 to 5.12)."""

import math

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import require
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import TIP_RESISTANCE, Slice, tip_plus_shaft
from rostverk.core.norms.snip_ii_17_77 import driven
from rostverk.core.norms.snip_ii_17_77.shaft import shaft
from rostverk.core.norms.soil_tables import TIP_DEPTH, check_entry
from rostverk.core.project.piles import DRIVEN
from rostverk.core.text import Text
from rostverk.core.units import WATER
from rostverk.core.working import Sheet

_CLAUSE = "5.9, formula 14(10)"
_SHAFT_ROWS = {
    "cast_driven": "1",
    "cast_vibrostamped": "2",
    "bored_dry": "3а",
    "bored_dry_cased": "3а",
    "bored_wet_cased": "3б",
    "bored_wet": "3б",
    "pillar": "5",
}
_SHELL_ROW = "4"


def is_shell(piles: Batch) -> bool:
    """A tube above 0.8 m, whether it is dug out or sunk with its soil core."""
    wide_tube = piles.section.shape == "tube" and piles.section.width > 0.8 + TOLERANCE
    return piles.spec.installation == "shell_excavated" or (wide_tube and piles.spec.installation in DRIVEN)


def capacity(piles: Batch, sheet: Sheet) -> Floats:
    spec, section, method = piles.spec, piles.section, piles.installation
    area = math.pi * spec.bell_diameter**2 / 4 if spec.bell_diameter else section.area
    tip_factor = 1.0
    if spec.bell_diameter:
        tip_factor = 1.3 if spec.bell == "blasted" else 0.9 if "wet" in method else 1.0
    if method in DRIVEN:
        reason = Text("a shell with its core is covered when vibrated", "оболочка с ядром — только при вибропогружении")
        require(method == "vibrated" and not spec.bell_diameter, reason, "5.11")
        tip, area = driven.tip_resistance(piles, sheet), section.net_area
        tip_factor = driven.vibration_factor(piles.bearing, "tip", sheet)
    elif method in ("cast_driven", "cast_vibrostamped"):
        tip = driven.tip_resistance(piles, sheet)
    else:
        tip = _bored_tip(piles, sheet)
    return tip_plus_shaft(
        sheet,
        _CLAUSE,
        tip=tip,
        shaft=cast_shaft(piles, sheet),
        working=_working_factor(piles, sheet),
        tip_factor=tip_factor,
        area=area,
    )


def cast_shaft(piles: Batch, sheet: Sheet, *, uplift: bool = False) -> Floats:
    table = sheet.table(__package__, "cast-shaft-factor")
    row = _SHAFT_ROWS.get(piles.installation, _SHELL_ROW)
    cone = _cone_top(piles, sheet)

    def factor(part: Slice) -> Number:
        layer = part.stratum.layer
        if layer.is_clayey:
            return table.cell(row, layer.kind)
        return np.where(cone is None or part.middle > cone, table.cell(row, "sand"), 0.0)

    clause = "5.12, formula 17(13)" if uplift else _CLAUSE
    return shaft(piles, factor, sheet, clause, uplift=uplift, breaks=[] if cone is None else [cone])


def _cone_top(piles: Batch, sheet: Sheet) -> Floats | None:
    """The level below which sand gives a belled pile no friction: a cone at φ/2 from the bell's rim."""
    bell, ground = piles.spec.bell_diameter, piles.ground
    if bell is None or all(s.layer.is_clayey for s, _ in ground.parts(piles.shaft_top, piles.tip)):
        return None
    ledge = (bell - piles.section.width) / 2
    height = np.minimum(np.full(len(piles), ledge), piles.embedded)
    for _ in range(8):
        angle = np.maximum(ground.mean("friction_angle", piles.tip + height, piles.tip), 1.0)
        height = np.minimum(ledge / np.tan(np.radians(angle) / 2), piles.embedded)
    title = Text("Height above the bell without friction in sand", "Участок над уширением без трения в песке")
    return np.asarray(piles.tip + sheet.step("hc", height, "m", title, "5.9, note"))


def _working_factor(piles: Batch, sheet: Sheet) -> float:
    layer = piles.bearing.layer
    if layer.is_clayey and not layer.loess and layer.saturation is None:
        message = Text(
            "With no `saturation` stated, the bearing soil is not taken for a cover clay with G < 0.85",
            "`saturation` не задана: несущий слой не отнесён к покровным грунтам с G < 0,85",
        )
        sheet.assume(message, "5.9")
    dry_clay = layer.is_clayey and layer.saturation is not None and layer.saturation < 0.85
    return 0.8 if layer.loess or dry_clay else 1.0


def _bored_tip(piles: Batch, sheet: Sheet) -> Floats:
    layer, ground = piles.bearing.layer, piles.ground
    diameter = piles.spec.bell_diameter or piles.section.width
    check_entry(piles, max(diameter, 2.0), sheet, "5.10, note")
    depth = sheet.step("h", ground.undisturbed - piles.tip, "m", TIP_DEPTH, "5.10")
    en, ru = layer.title
    reason = Text(f"there is no R for a tip in {en}", f"нет R для грунта: {ru}")
    require(layer.soil not in ("fill", "peat") and not layer.clay_filler and layer.density != "loose", reason, "5.10")
    if not layer.is_clayey:
        return _tip_in_sand(piles, depth, diameter, sheet)
    index = max(piles.bearing.need("liquidity_index"), 0.0)
    listed = sheet.table(__package__, "bored-tip-clay").between("IL", index, depth)
    if piles.site.structure != "bridge":
        return sheet.step("R", listed, "kPa", TIP_RESISTANCE, "table 9(7)")
    clause, void_ratio = "table 9(7), note", piles.bearing.need("void_ratio")
    require(void_ratio <= 1.1, Text("the void ratio is above 1.1", "коэффициент пористости более 1,1"), clause)
    sheet.step("R0", listed, "kPa", Text("R from the table", "R по таблице"), "table 9(7)")
    porosity = float(np.interp(void_ratio, [0.6, 1.1], [1.0, 0.6]))
    sheet.step("me", porosity, "", Text("Factor for porosity", "Коэффициент, учитывающий пористость"), clause)
    water = 1.5 * WATER * float(ground.submerged(math.inf, ground.surface))
    sheet.step("Rw", water, "kPa", Text("Addition for the depth of water", "Добавка на глубину воды"), clause)
    return sheet.step("R", porosity * listed + water, "kPa", TIP_RESISTANCE, clause, "{me}·{R0} + {Rw}")


def _tip_in_sand(piles: Batch, depth: Floats, diameter: float, sheet: Sheet) -> Floats:
    ground, source = piles.ground, "table 8(6)"
    phi = sheet.step("φ", piles.bearing.need("friction_angle"), "°", Text("Friction angle", "Угол внутреннего трения"))
    sheet.step("d", diameter, "m", Text("Diameter of the base", "Диаметр основания"))
    bearing = sheet.table(__package__, "bored-tip-sand")
    alpha = sheet.table(__package__, "bored-tip-sand-alpha").between("φ", phi, np.minimum(depth / diameter, 25.0))
    beta = sheet.table(__package__, "bored-tip-sand-beta").between("φ", phi, max(diameter, 0.8))
    title = Text("Bearing factor", "Безразмерный коэффициент")
    a, b = (sheet.step(name, bearing.along(name, phi), "", title, source) for name in "AB")
    sheet.step("α", alpha, "", title, source)
    sheet.step("β", beta, "", title, source)
    # Water within a diameter under the base buoys the soil that fails there.
    below = ground.effective_weight(piles.bearing, piles.tip - diameter)
    sheet.step("γ′", below, "kN/m³", Text("Unit weight under the tip", "Объёмный вес грунта в основании"), "5.10")
    above = ground.overburden(piles.tip) / depth
    sheet.step("γ", above, "kN/m³", Text("Mean unit weight above it", "Средний объёмный вес выше острия"), "5.10")
    resistance = beta * (below * diameter * a + alpha * above * depth * b)
    formula = "{β}·({γ′}·{d}·{A} + {α}·{γ}·{h}·{B})"
    if piles.spec.soil_plug and piles.installation == "shell_excavated":
        lost = Text("The formula is lost and was rebuilt from memory", "Формула утрачена и восстановлена по памяти")
        sheet.reconstructed(lost, "formula 16(12)")
        return sheet.step("R", resistance, "kPa", TIP_RESISTANCE, "5.10, formula 16(12)", formula)
    return sheet.step("R", 0.65 * resistance, "kPa", TIP_RESISTANCE, "5.10, formula 15(11)", f"0.65·{formula}")
