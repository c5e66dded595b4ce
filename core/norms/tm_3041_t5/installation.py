"""The factors of table 3, and the rules for pilot holes (9)."""

import numpy as np

from rostverk.core.arrays import TOLERANCE
from rostverk.core.errors import require
from rostverk.core.ground import Stratum
from rostverk.core.norms.batch import Batch
from rostverk.core.tables import Table
from rostverk.core.text import Text
from rostverk.core.working import Sheet


def pilot_margin(piles: Batch) -> float:
    """How much narrower than the pile its pilot hole is."""
    reason = Text(
        "an open-ended pile may not be driven into a pilot hole",
        "полые сваи с открытым концом в лидерные скважины не погружают",
    )
    require(not piles.is_open, reason, "9")
    return piles.section.short_side - piles.need("pilot_diameter")


def check_pilot(piles: Batch, sheet: Sheet, *, uplift: bool) -> None:
    if piles.installation != "predrilled":
        return
    margin, least = pilot_margin(piles) + TOLERANCE, 0.1 if piles.spec.pilot_punched else 0.15
    reason = Text(
        "a pilot hole is covered up to the side of a square pile, and by formulas (5) and (6) for a round one",
        "лидерная скважина предусмотрена не шире стороны квадратной сваи, а для круглой — по формулам (5) и (6)",
    )
    require(margin >= (least if piles.section.is_round else 0.0), reason, "9, note")
    message = Text(
        "The pilot hole stands unsupported, takes its pile at once and stops at least 1 m above the tip",
        "Стенки лидерной скважины устойчивы, сваю погружают сразу и не менее чем на 1 м ниже забоя",
    )
    sheet.assume(message, "9")
    rule = Text(
        f"The pilot hole of a pile in tension is not {least:g} m narrower than the pile",
        f"Лидерная скважина выдёргиваемой сваи должна быть уже сваи не менее чем на {least:g} м",
    )
    sheet.violation("pilot-hole", rule, "9, formulas (5) and (6)", uplift and margin < least)


def tip_factor(piles: Batch, sheet: Sheet) -> float:
    """mос. The factors of several rows multiply (note 1)."""
    value = factor(piles, piles.bearing, "tip", sheet)
    if not piles.is_open:
        return value
    cavity = piles.section.cavity
    message = Text(
        "A bore of exactly 0.4 m counts as narrow, as in table 3 of СНиП II-17-77",
        "Полость диаметром ровно 0,4 м отнесена к поз. 5а, как в табл. 3 СНиП II-17-77",
    )
    sheet.assume(message, "table 3, row 5", abs(cavity - 0.4) <= TOLERANCE)
    return value * sheet.table(__package__, "installation").cell("5б" if cavity > 0.4 + TOLERANCE else "5а", "tip")


def factor(piles: Batch, stratum: Stratum, part: str, sheet: Sheet) -> float:
    """Rows 1 to 4, for the tip or the shaft."""
    table = sheet.table(__package__, "installation")
    match piles.installation:
        case "vibrated":
            return _vibrated(table, stratum, part, sheet)
        case "predrilled":
            margin = pilot_margin(piles) + TOLERANCE
            return table.cell("2в" if margin >= 0.15 else "2б" if margin >= 0.05 else "2а", part)
        case "jetted":
            reason = Text("jetting is covered only in sand", "подмыв предусмотрен только в песках")
            require(not stratum.layer.is_clayey, reason, "table 3, row 3")
            message = Text("The last metre is driven without jetting", "Последний метр свая добивается без подмыва")
            sheet.assume(message, "table 3, row 3")
            return table.cell("3", part)
    return table.cell("1", part)


def _vibrated(table: Table, stratum: Stratum, part: str, sheet: Sheet) -> float:
    layer = stratum.layer
    if layer.is_clayey:
        values = [table.cell(row, part) for row in ("4г", f"4в {layer.kind}", f"4б {layer.kind}")]
        return float(np.interp(stratum.need("liquidity_index"), [0.0, 0.5, 1.0], values))
    row = f"4а {layer.kind}"
    if row in table.rows and layer.density == "medium":
        return table.cell(row, part)
    if layer.is_sand or layer.kind == "gravel":
        en, ru = layer.title
        message = Text(f"No gain from vibration is counted in {en}", f"Уплотнение вибрацией грунта «{ru}» не учтено")
        sheet.assume(message, "table 3, row 4")
    return table.cell("1", part)
