"""Where a soil stands in the table of K that СНиП II-17-77 and its successor lay out alike."""

import numpy as np

from rostverk.core.ground import Stratum

# A sand's row, and the void ratios at the row's highest and lowest K.
_SANDS = {
    "sand_silty": ("soft", 0.6, 0.8),
    "sand_fine": ("stiff", 0.6, 0.75),
    "sand_medium": ("stiff", 0.55, 0.7),
    "sand_coarse": ("hard", 0.55, 0.7),
    "sand_gravelly": ("gravel", 0.55, 0.7),
    "gravel": ("gravel", 0.55, 0.7),
}


def place_in_table(stratum: Stratum, softest_sandy_loam: float) -> tuple[str | None, float | None]:
    """The row (fluid, soft, stiff, hard or gravel), and how far up its range the soil stands, from 0 to 1.

    The row is None for soil that the table does not list. The place is None where nothing fixes it: in a sand with
    no void ratio, and in hard soil, which has a range of K and none of IL.
    """
    layer = stratum.layer
    if layer.kind in _SANDS and layer.density != "loose":
        row, densest, loosest = _SANDS[layer.kind]
        if layer.void_ratio is None:
            return row, None
        share = float(np.interp(layer.void_ratio, [densest, loosest], [1, 0]))
        return (row if layer.void_ratio <= loosest else None), share
    if not layer.is_clayey:
        return None, None
    index = stratum.need("liquidity_index")
    if layer.kind == "sandy_loam":
        if index < 0:
            return "stiff", None
        return ("soft" if index <= softest_sandy_loam else None), 1 - index / softest_sandy_loam
    if index < 0:
        return "hard", None
    if index <= 0.5:
        return "stiff", (0.5 - index) / 0.5
    if index <= 0.75:
        return "soft", (0.75 - index) / 0.25
    return ("fluid" if index <= 1 else None), (1 - index) / 0.25
