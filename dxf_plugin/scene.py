"""What is added to a drawing, as a few plain shapes in metres."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

WIDTH_FACTOR = 0.8
BY_LAYER = 256

# Each layer's name after ROSTVERK-, and its colour.
LAYERS = {
    "MARKS": 7,
    "LOAD": 7,
    "CAPACITY": 7,
    "UTILISATION": 7,
    "FAILURES": 1,
    "CAPS": 152,
    "LEGEND": 7,
    "TABLE": 7,
    "SCHEDULE": 7,
    "NOTES": 7,
    "INSPECT": 7,
}


class Caption(NamedTuple):
    layer: str
    colour: int
    x: float
    y: float
    """The left end of the base line."""
    height: float
    text: str


class Ring(NamedTuple):
    layer: str
    colour: int
    x: float
    y: float
    radius: float
    thickness: float = 0.0


class Line(NamedTuple):
    layer: str
    colour: int
    x: float
    y: float
    x2: float
    y2: float


@dataclass
class Scene:
    shapes: list[Caption | Ring | Line] = field(default_factory=list)
    bounds: tuple[float, float, float, float] = (0.0, 0.0, 1.0, 1.0)
    """Of the foundation and of all these shapes."""
    text_height: float = 1.0


@lru_cache(maxsize=4096)
def text_width(text: str) -> float:
    """In heights, a little more than Arial needs."""
    narrow = sum(map(text.count, " .,:;()-/il|'"))
    return WIDTH_FACTOR * (
        0.86 * (len(text) - narrow) + 0.45 * narrow + 0.2 * sum(map(str.isupper, text)) + 0.4 * text.count("%")
    )
