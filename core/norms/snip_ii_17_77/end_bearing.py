"""End-bearing piles (5.4)."""

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import require
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import TIP_RESISTANCE, tip_plus_shaft
from rostverk.core.norms.snip_ii_17_77 import drag, seismic
from rostverk.core.norms.snip_ii_17_77.driven import STRONGEST_TIP
from rostverk.core.norms.snip_ii_17_77.kinds import is_shell
from rostverk.core.norms.soil_tables import bearing_area
from rostverk.core.project.piles import DRIVEN
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_ROCK_SAFETY = 1.4


def applies(piles: Batch) -> bool:
    """Any pile on rock; a driven one also on gravel, or on hard clay declared incompressible (2.2, note)."""
    layer = piles.bearing.layer
    if layer.soil == "rock":
        return True
    if piles.spec.installation not in DRIVEN or is_shell(piles):
        return False
    if layer.is_clayey and layer.incompressible:
        hard = piles.bearing.need("liquidity_index") < 0 and not (layer.loess or layer.swelling or layer.collapsible)
        dry = layer.saturation is not None and layer.saturation < 0.85
        reason = Text(
            "only clay with IL below 0 is incompressible, and not fill, loess, swelling soil or a cover with G < 0.85",
            "несжимаема лишь твёрдая глина (IL < 0): не насыпная, не лёссовая, не набухающая, не покровная с G < 0,85",
        )
        require(hard and not dry and layer.soil != "fill", reason, "2.2, note")
        return True
    return layer.soil == "gravel"


def capacity(piles: Batch, sheet: Sheet) -> Floats:
    layer = piles.bearing.layer
    reason = Text(
        "weathered rock, and gravel that is loose or has a clay filler, need a static load test",
        "на выветрелой скале и на рыхлом или с глинистым заполнителем крупнообломочном грунте нужны испытания",
    )
    require(not (layer.weathered or layer.clay_filler or layer.density == "loose"), reason, "5.4, note")
    area = piles.spec.club_width**2 if piles.spec.club_width else bearing_area(piles)
    if piles.installation in DRIVEN and not is_shell(piles):
        tip: Number = sheet.step("R", STRONGEST_TIP, "kPa", TIP_RESISTANCE, "5.4 а")
    else:
        concreted = piles.spec.filled or piles.installation == "shell_excavated" or not piles.section.cavity
        tip, area = _on_rock(piles, concreted, sheet), piles.section.area if concreted else area
    shaft = drag.over_peat(piles, sheet)
    # Table 41(17), note 2, spares only rock and gravel.
    factor = seismic.tip_factor(piles, sheet) if layer.is_clayey and seismic.is_shaken(piles) else 1.0
    return tip_plus_shaft(sheet, "5.4, formula 4(4)", working=1.0, tip_factor=factor, tip=tip, area=area, shaft=shaft)


def _on_rock(piles: Batch, concreted: bool, sheet: Sheet) -> Floats:
    diameter = sheet.step("dз", piles.section.width, "m", Text("Diameter", "Диаметр"))
    title = Text("Uniaxial strength of the rock", "Прочность скалы на одноосное сжатие")
    strength = sheet.step("Rc", piles.bearing.need("rock_strength"), "kPa", title)
    sheet.step("kг", _ROCK_SAFETY, "", Text("Safety factor for the soil", "Коэффициент безопасности по грунту"), "5.4")
    socket = sheet.step("hз", piles.entry, "m", Text("Depth of the socket", "Глубина заделки в скалу"))
    socketed = (socket >= 0.5 - TOLERANCE) & concreted
    reason = Text(
        "a pile with less than 0.5 m of concreted socket needs three diameters of soil over the rock",
        "при заделке менее 0,5 м над скалой нужен слой грунта не менее трёх диаметров",
    )
    require(socketed | (piles.embedded - socket >= 3 * diameter - TOLERANCE), reason, "5.4 в")
    resistance = strength / _ROCK_SAFETY * (1 + socketed * (socket / diameter + 0.5))
    if socketed.all():
        return sheet.step("R", resistance, "kPa", TIP_RESISTANCE, "5.4, formula 5(5)", "{Rc}/{kг}·({hз}/{dз} + 1.5)")
    return sheet.step("R", resistance, "kPa", TIP_RESISTANCE, "5.4, formula 6(6)", "{Rc}/{kг}")
