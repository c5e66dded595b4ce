"""3041тм-т5 has no worked example, so its formulas are held to hand calculations."""

from tests.support import TF, capacity_of, layer
from tests.verification.ledger import Entry

TITLE = "3041тм-т5: piles under power-line towers (the norm prints no example; these are hand calculations)"

LAYERED = [layer("loam", 4, 0.4), layer("sand_fine", 8)]
OVER_PEAT = [layer("fill", 3, behaves_as="sand_fine"), layer("peat", 1), layer("sand_medium", 10)]
LOESS = [layer("loam", 12, 0.1, collapsible=True, void_ratio=0.9, peak_moisture=0.215)]
SOAKED = {"length": 6, "installation": "predrilled", "pilot_diameter": 0.2, "pilot_soaked": True}


def entry(example, field, by_hand, note, layers, pile, tower="intermediate"):
    def compute():
        return getattr(capacity_of(layers, pile, "3041tm-t5", site={"tower": tower}), field) / TF

    quantity = "P, tf" if field == "allowed" else "Pв, tf"
    return Entry(example, quantity, None, compute, f"{note} = {by_hand:g}", by_hand)


# The pile is 0.3 m square at 25 kN/m³, so it weighs 1.377 tf at 6 m and 1.835 tf at 8 m.
ENTRIES = [
    entry(
        "Formula (3), intermediate tower",
        "allowed",
        35.19,
        "(255·0.09 + 1.2·2·(2.9 + 4.5 + 4.45))/1.4 − 1.1·1.377",
        LAYERED,
        {"length": 6},
    ),
    entry(
        "Formula (4), intermediate tower",
        "allowed_uplift",
        21.55,
        "1.2·2·(2.9 + 4.5 + 4.45)/1.4 + 0.9·1.377",
        LAYERED,
        {"length": 6},
    ),
    entry(
        "Formula (3), anchor tower",
        "allowed",
        27.91,
        "0.75·(1.1·255·0.09 + 1.2·2·(0.95·7.4 + 1.2·4.45))/1.4 − 1.1·1.377",
        LAYERED,
        {"length": 6},
        "anchor",
    ),
    entry(
        "Formula (4), anchor tower",
        "allowed_uplift",
        16.0,
        "0.75·1.2·2·(0.95·7.4 + 4.45)/1.4 + 0.9·1.377",
        LAYERED,
        {"length": 6},
        "anchor",
    ),
    entry(
        "Formula (3), vibrated",
        "allowed",
        35.82,
        "(1.1·255·0.09 + 1.2·2·(0.92·7.4 + 4.45))/1.4 − 1.1·1.377",
        LAYERED,
        {"length": 6, "installation": "vibrated"},
    ),
    entry(
        "Clause 11, 3 m of sand fill over peat",
        "allowed",
        43.23,
        "(410·0.09 + 1.2·(−0.4·(2·2.55 + 3.525) − 0.5 + 2·(6.2 + 6.8)))/1.4 − 1.1·1.835",
        OVER_PEAT,
        {"length": 8},
    ),
    entry(
        "Formula (14), loess at 21.5 %, no apron",
        "allowed",
        18.9,
        "0.68·(195·0.09 + 1.2·6·3.4)/1.4 − 1.1·1.377",
        LOESS,
        SOAKED,
    ),
    entry("Formula (15), the same", "allowed_uplift", 13.13, "0.68·1.2·6·3.4/1.4 + 0.9·1.377", LOESS, SOAKED),
]
