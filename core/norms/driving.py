"""Installation factors of driven piles, from a table whose rows СНиП II-17-77 and its successor number alike.

`part` is the table's column: "tip" or "shaft".
"""

import numpy as np

from rostverk.core.arrays import TOLERANCE
from rostverk.core.errors import require
from rostverk.core.ground import Stratum
from rostverk.core.norms.batch import Batch
from rostverk.core.tables import Table
from rostverk.core.text import Text
from rostverk.core.working import Sheet


def jetting_factor(table: Table, piles: Batch, stratum: Stratum, part: str, sheet: Sheet) -> float:
    """Row 3. Jetting is taken to stop at the base of the lowest sand."""
    strata = piles.ground.strata
    sands = [s for s in strata[: strata.index(piles.bearing) + 1] if s.layer.is_sand]
    require(bool(sands), Text("jetting is covered only in sand", "подмыв предусмотрен только в песках"), table.source)
    if not stratum.layer.is_clayey:
        return table.cell("3", part)
    if stratum.top <= sands[-1].bottom:
        return table.cell("1", part)
    message = Text(
        "Clayey soil that is jetted through gives no friction", "Трение в размытом глинистом грунте не учтено"
    )
    sheet.assume(message, table.source)
    return 0.0


def vibration_factor(table: Table, stratum: Stratum, part: str) -> float:
    """Row 4. The shaft keeps the factor of IL = 0.5 in softer soil; nothing supports doing so under the tip."""
    layer = stratum.layer
    if layer.is_clayey:
        index = stratum.need("liquidity_index")
        reason = Text(
            "a vibrated pile has no factor for a tip in soil with IL above 0.5",
            "для вибропогружения нет коэффициента под нижним концом при IL более 0,5",
        )
        require(part == "shaft" or index <= 0.5 + TOLERANCE, reason, table.source)
        return float(np.interp(index, [0.0, 0.5], [table.cell("4в", part), table.cell(f"4б {layer.kind}", part)]))
    row = f"4а {layer.kind}"
    return table.cell(row if row in table.rows and layer.density == "medium" else "1", part)


def bulb_factor(table: Table, piles: Batch) -> float:
    """Row 6, under the tip."""
    spec, bearing = piles.spec, piles.bearing
    layer, diameter = bearing.layer, piles.need("bell_diameter")
    soil_fits = bearing.need("liquidity_index") <= 0.5 if layer.is_clayey else layer.density == "medium"
    pile_fits = piles.section.shape == "tube" and spec.closed_tip and spec.bell == "blasted" and diameter <= 1.5
    reason = Text(
        "a bulb on a driven pile is covered when blasted to at most 1.5 m under a closed tube, 10 m deep or more, "
        "in sand of medium density or at IL up to 0.5",
        "уширение забивной сваи предусмотрено камуфлетным, до 1,5 м, под полой сваей с закрытым концом, "
        "на глубине от 10 м, в песке средней плотности или при IL до 0,5",
    )
    require((piles.embedded >= 10 - TOLERANCE) & soil_fits & pile_fits, reason, f"{table.source}, row 6")
    return table.cell("6а" if diameter <= 1.0 else "6в" if layer.soil in ("loam", "clay") else "6б", "tip")
