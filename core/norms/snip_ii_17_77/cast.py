"""Cast, bored and belled friction piles, shells and pillars (5.9 to 5.12, appendix 4)."""

import math

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import require
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.bored_tip import SandTip, porosity_factor
from rostverk.core.norms.friction import CAPACITY, TIP_RESISTANCE, Slice, tip_plus_shaft
from rostverk.core.norms.snip_ii_17_77 import driven, farm
from rostverk.core.norms.snip_ii_17_77.shaft import firm_level, ground_tip_factor, shaft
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


def capacity(piles: Batch, sheet: Sheet) -> Floats:
    spec, section, method = piles.spec, piles.section, piles.installation
    area = math.pi * spec.bell_diameter**2 / 4 if spec.bell_diameter else section.area
    tip_factor = 1.0
    if spec.bell_diameter:
        tip_factor = 1.3 if spec.bell == "blasted" else 0.9 if "wet" in method else 1.0
    if method in DRIVEN:
        reason = Text("a shell with its core is covered when vibrated", "оболочка с ядром — только при вибропогружении")
        require(method == "vibrated" and not spec.bell_diameter, reason, "5.11")
        reason = Text("the shell's soil core is less than 0.5 m high", "высота грунтового ядра оболочки менее 0,5 м")
        require(spec.core_height is None or spec.core_height >= 0.5, reason, "5.11")
        tip: Number = driven.tip_resistance(piles, sheet)
        area, tip_factor = section.net_area, driven.installation_factor(piles, piles.bearing, "tip", sheet)
        if (spec.core_height or 0) >= 2 * section.width - TOLERANCE and section.cavity <= 1.5 and not spec.filled:
            return _with_core(piles, tip, tip_factor, sheet)
    elif method in ("cast_driven", "cast_vibrostamped"):
        tip = driven.tip_resistance(piles, sheet)
    elif spec.tamped_base:
        tip = farm.tamped_tip(piles, sheet)
    else:
        tip = _bored_tip(piles, sheet)
    return tip_plus_shaft(
        sheet,
        _CLAUSE,
        tip=tip,
        shaft=cast_shaft(piles, sheet),
        working=_working_factor(piles, sheet),
        tip_factor=tip_factor * ground_tip_factor(piles, sheet),
        area=area,
    )


def _with_core(piles: Batch, tip: Number, tip_factor: float, sheet: Sheet) -> Floats:
    """Friction inside the shell counts over two diameters, and the factors are those of a driven pile."""
    clause, section = "guide, appendix 4, formula (1)", piles.section
    outer = tip_plus_shaft(
        sheet,
        clause,
        tip=tip,
        shaft=driven.driven_shaft(piles, sheet),
        working=1.0,
        tip_factor=tip_factor * ground_tip_factor(piles, sheet),
        area=section.net_area,
    )

    def factor(part: Slice) -> float:
        layer = part.stratum.layer
        soft = layer.is_clayey and part.stratum.need("liquidity_index") > (0 if layer.kind == "sandy_loam" else 0.5)
        return 0.0 if soft else driven.installation_factor(piles, part.stratum, "shaft", sheet)

    inner = shaft(
        piles,
        factor,
        sheet,
        clause,
        top=np.minimum(piles.tip + 2 * section.width / piles.slant, firm_level(piles)),
        perimeter=lambda _: math.pi * section.cavity,
        symbol="Фя",
        title=Text("Resistance of the soil core", "Сопротивление грунтового ядра"),
    )
    return sheet.step("Ф", outer + inner, "kN", CAPACITY, clause, "{Ф} + {Фя}")


def cast_shaft(piles: Batch, sheet: Sheet, *, uplift: bool = False, top: float = math.inf) -> Floats:
    table = sheet.table(__package__, "cast-shaft-factor")
    row = _SHAFT_ROWS.get(piles.installation, _SHELL_ROW)
    cone = _cone_top(piles, sheet)

    def factor(part: Slice) -> Number:
        layer = part.stratum.layer
        if layer.is_clayey:
            return table.cell(row, layer.kind)
        return np.where(cone is None or part.middle > cone, table.cell(row, "sand"), 0.0)

    clause = "5.12, formula 17(13)" if uplift else _CLAUSE
    return shaft(piles, factor, sheet, clause, uplift=uplift, top=top, breaks=[] if cone is None else [cone])


def _cone_top(piles: Batch, sheet: Sheet) -> Floats | None:
    """The level below which sand gives a belled pile no friction: a cone at φ/2 from the bell's rim."""
    bell, ground = piles.spec.bell_diameter, piles.ground
    if bell is None:
        return None
    sand = sum(part for stratum, part in ground.parts(piles.shaft_top, piles.tip) if not stratum.layer.is_clayey)
    # A shaft in clay alone has no cone, which would cut its slices.
    most = np.where(np.greater(sand, TOLERANCE), piles.embedded, 0.0)
    if not most.any():
        return None
    ledge = (bell - piles.section.width) / 2
    height = np.minimum(ledge, most)
    for _ in range(8):
        angle = np.maximum(ground.mean("friction_angle", piles.tip + height, piles.tip), 1.0)
        height = np.minimum(ledge / np.tan(np.radians(angle) / 2), most)
    title = Text("Height above the bell without friction in sand", "Участок над уширением без трения в песке")
    return np.asarray(piles.tip + sheet.step("hc", height, "m", title, "5.9, note"))


def _working_factor(piles: Batch, sheet: Sheet) -> float:
    layer = piles.bearing.layer
    loess = layer.loess or layer.collapsible
    if layer.is_clayey and not loess and layer.saturation is None:
        message = Text(
            "With no `saturation` stated, the bearing soil is not taken for a cover clay with G < 0.85",
            "`saturation` не задана: несущий слой не отнесён к покровным грунтам с G < 0,85",
        )
        sheet.assume(message, "5.9")
    dry_clay = layer.is_clayey and layer.saturation is not None and layer.saturation < 0.85
    return 0.8 if loess or dry_clay else 1.0


def _bored_tip(piles: Batch, sheet: Sheet) -> Floats:
    layer, ground = piles.bearing.layer, piles.ground
    diameter = piles.spec.bell_diameter or piles.section.width
    check_entry(piles, max(diameter, 2.0), sheet, "5.10, note")
    en, ru = layer.title
    reason = Text(f"there is no R for a tip in {en}", f"нет R для грунта: {ru}")
    require(layer.soil not in ("fill", "peat") and not layer.clay_filler and layer.density != "loose", reason, "5.10")
    if not layer.is_clayey:
        return _tip_in_sand(piles, diameter, sheet)
    depth = sheet.step("h", ground.undisturbed - piles.tip, "m", TIP_DEPTH, "5.10")
    index = max(piles.bearing.need("liquidity_index"), 0.0)
    listed = sheet.table(__package__, "bored-tip-clay").between("IL", index, depth)
    if piles.site.structure != "bridge":
        return sheet.step("R", listed, "kPa", TIP_RESISTANCE, "table 9(7)")
    clause = "table 9(7), note"
    sheet.step("R0", listed, "kPa", Text("R from the table", "R по таблице"), "table 9(7)")
    porosity = porosity_factor(piles, sheet, clause)
    water = 1.5 * WATER * float(ground.submerged(math.inf, ground.surface))
    sheet.step("Rw", water, "kPa", Text("Addition for the depth of water", "Добавка на глубину воды"), clause)
    return sheet.step("R", porosity * listed + water, "kPa", TIP_RESISTANCE, clause, "{me}·{R0} + {Rw}")


def _tip_in_sand(piles: Batch, diameter: float, sheet: Sheet) -> Floats:
    factors, by_depth, by_size = (sheet.table(__package__, f"bored-tip-sand{end}") for end in ("", "-alpha", "-beta"))
    base = SandTip(factors, by_depth, by_size, ("α", "β"))
    resistance, formula = (
        base.resistance(piles, piles.bearing.need("friction_angle"), diameter, sheet, "5.10"),
        base.formula,
    )
    if piles.spec.soil_plug and piles.installation == "shell_excavated":
        lost = Text("The formula is lost and was rebuilt from memory", "Формула утрачена и восстановлена по памяти")
        sheet.reconstructed(lost, "formula 16(12)")
        return sheet.step("R", resistance, "kPa", TIP_RESISTANCE, "5.10, formula 16(12)", formula)
    return sheet.step("R", 0.65 * resistance, "kPa", TIP_RESISTANCE, "5.10, formula 15(11)", f"0.65·{formula}")
