"""The exceptions that rostverk raises."""

import numpy as np

from rostverk.core.arrays import Where
from rostverk.core.text import Text


class RostverkError(Exception):
    """The input is refused. The message names the place and the fix."""


class NotCovered(RostverkError):
    """A calculation cannot be made for some piles. They become unchecked and the rest go on."""

    def __init__(self, reason: Text, clause: str = "", where: Where = True) -> None:
        super().__init__(f"{reason.en} ({clause})" if clause else reason.en)
        self.reason = reason
        self.clause = clause
        self.where = where


def require(condition: Where, reason: Text, clause: str = "") -> None:
    """Refuse the piles for which the condition does not hold."""
    if not np.all(condition):
        raise NotCovered(reason, clause, np.logical_not(condition))
