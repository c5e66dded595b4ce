"""One pile's results by load case, as read-only views of its cap's arrays: a large plan has millions of them."""

import math
from collections.abc import Iterator, Mapping
from itertools import compress
from typing import NamedTuple, TypeVar

import numpy as np

from rostverk.core.arrays import Floats

_V = TypeVar("_V")


class HeadResponse(NamedTuple):
    """Magnitudes under horizontal load. None where they could not be calculated."""

    shear: float
    head_moment: float | None
    max_moment: float | None
    displacement: float | None
    rotation: float | None


class _ByCase(Mapping[str, _V]):
    __slots__ = ("_cap", "_pile", "_rows")

    def __init__(self, rows: Mapping[str, int], cap: Floats, pile: int) -> None:
        """`rows` and `pile` are the places of the cases and of this pile in the cap's array."""
        self._rows, self._cap, self._pile = rows, cap, pile

    def __repr__(self) -> str:
        return repr(dict(self))


class AxialForces(_ByCase[float]):
    """The array is (cases, piles)."""

    __slots__ = ()

    def __getitem__(self, case: str) -> float:
        return self._cap.item(self._rows[case], self._pile)

    def __iter__(self) -> Iterator[str]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)


class HeadResponses(_ByCase[HeadResponse]):
    """The array is (piles, cases, fields). NaN stands for None, and a case with no shear is left out."""

    __slots__ = ()

    def __getitem__(self, case: str) -> HeadResponse:
        fields = self._cap[self._pile, self._rows[case]].tolist()
        if math.isnan(fields[0]):
            raise KeyError(case)
        return _response(fields)

    def __iter__(self) -> Iterator[str]:
        return compress(self._rows, self._acting())

    def __len__(self) -> int:
        return sum(self._acting()) if self._rows else 0

    def _acting(self) -> list[bool]:
        return [not math.isnan(shear) for shear in self._cap[self._pile, :, 0].tolist()]

    @property
    def envelope(self) -> HeadResponse:
        """The greatest of each field, or None if any case lacks it. There must be a case."""
        rows, acting = self._cap[self._pile], self._acting()
        return _response(np.maximum.reduce(rows if all(acting) else rows[acting]).tolist())


def _response(fields: list[float]) -> HeadResponse:
    return HeadResponse._make([None if math.isnan(value) else value for value in fields])
