"""Choosing how a cap shares its loads."""

import math
from contextlib import suppress

import numpy as np

from rostverk.core.arrays import TOLERANCE
from rostverk.core.checks.caps import STATED, LoadedCap
from rostverk.core.errors import NotCovered, require
from rostverk.core.text import Text

_RAKE = 0.005
"""Less lean than this is drawing error."""

_FEW = Text("statics alone settles it", "статически определимая схема")
_CLUSTER = Text("it is a compact cluster", "компактный куст свай")
_RESULTANT = Text("a load stands off the cap's body, so it is a resultant", "нагрузка вне тела ростверка")
_STIFF = Text("it is stiff against its piles (λ·L ≤ π/2)", "ростверк жёсткий относительно свай (λ·L ≤ π/2)")
_FLEXIBLE = Text("it bends on its piles (λ·L > π/2)", "ростверк гибкий относительно свай (λ·L > π/2)")
_STRIP = Text("it is a strip of unknown stiffness", "лента, жёсткость не задана")
_RAKED = Text("it has raked piles", "есть наклонные сваи")
_HIGH = Text("it stands above the ground under horizontal load", "высокий ростверк под горизонтальной нагрузкой")
_PARTLY_OFF = Text(
    'some loads stand off the body of a long cap; put them on it with at, line or area = "cap", or state '
    'model = "rigid" if it is one',
    'часть нагрузок приложена вне тела ростверка; задайте их через at, line или area = "cap" либо model = "rigid"',
)
_HIGH_AND_FLEXIBLE = Text(
    'a flexible cap above the ground, on fixed heads and under horizontal load, is not covered; state model = "rigid" '
    "if it is one",
    "гибкий высокий ростверк с заделкой свай при горизонтальной нагрузке не рассчитывается; для жёсткого задайте "
    'model = "rigid"',
)


def model_for(cap: LoadedCap) -> tuple[str, Text]:
    """With the reason for it."""
    raked = any(variant.rake > _RAKE for variant in cap.variants)
    if cap.cap is None or len(cap.piles) == 1:
        return ("frame", _RAKED) if raked else ("rigid", _FEW)
    model, reason = (str(cap.spec.model), STATED) if cap.spec.model else _by_shape(cap)
    if raked:
        need = Text(
            'a flexible cap on raked piles is not covered; state model = "rigid" if it is one',
            'гибкий ростверк на наклонных сваях не рассчитывается; для жёсткого задайте model = "rigid"',
        )
        require(model in ("rigid", "frame"), need)
        return "frame", _RAKED
    high = any(v.ground and v.head is not None and v.head > v.ground.surface + TOLERANCE for v in cap.variants)
    # Under pinned heads the frame gives exactly 44(26), and needs no stiffness to do so.
    if high and cap.is_pushed and "fixed" in cap.joints:
        require(model in ("rigid", "frame"), _HIGH_AND_FLEXIBLE)
        return "frame", _HIGH
    return model, reason


def _by_shape(cap: LoadedCap) -> tuple[str, Text]:
    if len(cap.piles) == 2:
        return "rigid", _FEW
    if not (cap.spec.wall or _is_line_loaded(cap)):
        if _fits_within(cap, 8 * (cap.thickness or 0.75)):
            return "rigid", _CLUSTER
        if _fits_within(cap, 4.0):
            # Thinner than is usual, so it is rigid only while nothing shows that it bends.
            with suppress(NotCovered):
                if _bends(cap) and not len(cap.stray_loads()):
                    return "elastic", _FLEXIBLE
            return "rigid", _CLUSTER
    if len(stray := cap.stray_loads()):
        vertical = cap.loads.part[cap.loads.forces[:, 0] != 0]
        if len(stray) == len(vertical) == len(set(vertical.tolist())):
            return "rigid", _RESULTANT
        raise NotCovered(_PARTLY_OFF)
    try:
        if (bends := _bends(cap)) is not None:
            return ("elastic", _FLEXIBLE) if bends else ("rigid", _STIFF)
    except NotCovered:
        if not cap.is_strip:
            raise
    reason = Text(
        "a wide cap needs `model`, or `thickness` and `modulus` to choose one by",
        "для широкого ростверка задайте `model` либо `thickness` и `modulus`",
    )
    require(cap.is_strip, reason)
    return "tributary", _STRIP


def _bends(cap: LoadedCap) -> bool | None:
    """λ·L > π/2; None where the cap's stiffness is not stated."""
    if not (cap.thickness and cap.spec.modulus):
        return None
    bed = cap.axial_stiffness().sum() / cap.outline.area
    return bool((3 * bed / (cap.spec.modulus * 1000 * cap.thickness**3)) ** 0.25 * cap.extent > math.pi / 2)


def _fits_within(cap: LoadedCap, diameter: float) -> bool:
    """Most clusters are settled by their farthest pile, with no need of `extent`."""
    return 2 * float(np.hypot(*cap.heads.T).max()) < 0.999 * diameter or cap.extent <= diameter


def _is_line_loaded(cap: LoadedCap) -> bool:
    """A short strip under a wall is still a strip."""
    return bool(cap.loads.spread.any()) and cap.is_strip
