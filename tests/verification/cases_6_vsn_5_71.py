"""The example of appendix 1 to ВСН 5-71."""

from tests.support import TF, capacity_of, layer, slice_rows, step
from tests.verification.ledger import Entry

TITLE = "ВСН 5-71: short bored piles"
LAYERS = [
    layer("loam", 2, 0.3, void_ratio=0.78),
    layer("loam", 1, 0.14, void_ratio=0.69),
    layer("sand_coarse", 6.2, density="dense", void_ratio=0.47, saturation=0.64),
]
PILE = {"shape": "round", "width": 0.5, "length": 3.0, "installation": "bored_dry", "concrete_strength": "400 tf/m2"}


def row():
    return capacity_of(LAYERS, PILE, code="vsn-5-71", borehole={"water_level": -9.2})


def friction(index):
    return lambda: slice_rows(row().working()[0])[index].friction / TF


ENTRIES = [
    Entry("Appendix 1", "Pм by material, tf", 47.0, lambda: step(row().working(), "Pм") / TF),
    Entry("Appendix 1", "R, tf/m²", 70, lambda: step(row().working(), "R") / TF),
    Entry("Appendix 1", "f of layer 1, tf/m²", 2.3, friction(0)),
    Entry(
        "Appendix 1",
        "f of layer 2, tf/m²",
        3.85,
        friction(1),
        "The example puts the middle of the layer from 2 to 3 m at 1.5 m. At 2.5 m, f = (4.2 + 4.8)/2",
        by_hand=4.5,
    ),
    Entry(
        "Appendix 1",
        "P by soil, tf",
        17.0,
        lambda: row().allowed / TF,
        "The same slip: 0.7·[70·0.196 + 1.57·0.8·(2.3·2 + 4.5·1)] = 17.6",
        by_hand=17.6,
    ),
]
