"""The subgrade of a block (tables 5 and 6) and of a pile (table 8)."""

from rostverk.core.arrays import TOLERANCE
from rostverk.core.ground import Stratum
from rostverk.core.norms.vsn_26_84.soil import Soil, is_loose, not_listed
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_SOFTEST = 0.75 + TOLERANCE
# The last void ratio of collapsible soil in tables 5 and 6.
_LOOSEST = 1.0


def block_gradient(soil: Soil, sheet: Sheet) -> float:
    """K, kN/m⁴: the least of the layers beside the block."""
    column, clause = ("frame", "table 6") if soil.piles.site.thrust else ("column", "table 5")
    values = []
    for stratum, _ in soil.parts():
        layer = stratum.layer
        if layer.subgrade_gradient is not None:
            values.append(layer.subgrade_gradient)
            if soil.is_soaked(stratum):
                what = Text(
                    "`subgrade_gradient` is for natural moisture; wetted soil takes no more than the table's K",
                    "`subgrade_gradient` отвечает природной влажности: при замачивании K принят не выше табличного",
                )
                sheet.assume(what, clause)
                values.append(_soaked_gradient(min(layer.void_ratio or _LOOSEST, _LOOSEST), column, sheet))
            continue
        what = Text(
            "K is the lower end of the table's range for the weakest layer; see `subgrade_gradient`",
            "K принят по нижней границе таблицы для самого слабого слоя; см. `subgrade_gradient`",
        )
        sheet.assume(what, clause)
        if soil.is_soaked(stratum):
            values.append(_soaked_gradient(stratum.need("void_ratio"), column, sheet))
        else:
            values.append(sheet.table(__package__, "block-subgrade").cell(_block_row(stratum, clause), column))
    return sheet.step("K", min(values), "kN/m⁴", Text("Subgrade gradient", "Коэффициент пропорциональности"), clause)


def _soaked_gradient(void_ratio: float, column: str, sheet: Sheet) -> float:
    table = sheet.table(__package__, "block-subgrade-collapsible")
    return float(table.along(column, max(void_ratio, table.knots[0])))


def _block_row(stratum: Stratum, clause: str) -> str:
    layer = stratum.layer
    if layer.is_sand and not is_loose(layer):
        # Fine sand of medium density reaches e = 0.75, past the end of its row.
        unknown = layer.kind == "sand_fine" and layer.void_ratio is None and layer.density != "dense"
        if layer.kind == "sand_silty" or unknown or (layer.void_ratio or 0.0) > 0.7 + TOLERANCE:
            return "soft"
        return "firm" if layer.kind in ("sand_fine", "sand_medium") else "hard"
    if layer.is_clayey:
        index = stratum.need("liquidity_index")
        if layer.kind == "sandy_loam" and index <= 1:
            return "firm" if index < 0 else "soft"
        if index <= _SOFTEST:
            return "hard" if index < 0 else "firm" if index <= 0.5 else "soft"
    raise not_listed(stratum, clause, "subgrade_gradient")


def pile_subgrade(soil: Soil, sheet: Sheet) -> tuple[float, float]:
    """C in kN/m³ and Kод, each averaged by thickness."""
    table = sheet.table(__package__, "pile-subgrade")
    shares = [(_pile_row(soil, stratum), float(part[0] / soil.depth[0])) for stratum, part in soil.parts()]
    modulus, lone = (sum(table.cell(row, column) * share for row, share in shares) for column in table.columns)
    sheet.step("C", modulus, "kN/m³", Text("Subgrade modulus", "Коэффициент постели"), "table 8")
    return modulus, sheet.step("Kод", lone, "", Text("Factor of a lone pile", "Коэффициент одиночности"), "table 8")


def _pile_row(soil: Soil, stratum: Stratum) -> str:
    layer, water = stratum.layer, soil.piles.ground.water
    if layer.is_sand and not is_loose(layer):
        flooded = water is not None and water > max(stratum.bottom, soil.piles.tip[0]) + TOLERANCE
        saturated = flooded or soil.wetted or (layer.saturation or 0.0) > 0.8
        row = {"sand_silty": "soft", "sand_fine": "soft" if saturated else "firm"}.get(layer.kind, "stiff")
    elif layer.is_clayey and (index := soil.need(stratum, "liquidity_index")) <= _SOFTEST:
        # A plastic sandy loam has no finer grade of consistency, so it takes the lowest row.
        plastic = index > 0.5 or (layer.kind == "sandy_loam" and index >= 0)
        row = "soft" if plastic else "firm" if index > 0.25 else "stiff"
    else:
        raise not_listed(stratum, "table 8")
    return "fill" if layer.soil == "fill" and row != "soft" else row
