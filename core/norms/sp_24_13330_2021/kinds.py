"""The kinds of pile that the norm tells apart (section 6), and the wording that its calculations share."""

from rostverk.core.arrays import TOLERANCE, Where
from rostverk.core.norms.batch import Batch
from rostverk.core.project.piles import DRIVEN
from rostverk.core.text import Text
from rostverk.core.working import Sheet

SYMBOLS = ("Fd", "γc", "γR,R", "A", "Ff")
STRONGEST_TIP = 20_000.0
_THINNEST_CONCRETE_WALL = 0.04
_STIFFEST_CONCRETE = 70_000.0


def is_shell(piles: Batch) -> bool:
    """A dug-out shell, or an open tube above 0.8 m that is sunk with its soil core."""
    wide = piles.section.shape == "tube" and piles.section.width > 0.8 + TOLERANCE and piles.is_open
    return piles.spec.installation == "shell_excavated" or (wide and piles.spec.installation in DRIVEN)


def is_steel(piles: Batch) -> bool:
    """A type does not name its material, so steel is known by a modulus or a wall that concrete cannot have."""
    section = piles.section
    thin = section.shape == "tube" and (section.width - section.cavity) / 2 < _THINNEST_CONCRETE_WALL - TOLERANCE
    return thin or (piles.spec.modulus or 0) > _STIFFEST_CONCRETE


def is_open_steel_tube(piles: Batch) -> bool:
    return piles.spec.installation in DRIVEN and piles.is_open and is_steel(piles)


def restored(sheet: Sheet, en: str, ru: str, clause: str, where: Where = True) -> None:
    """Report a formula or value that the available copy of the norm has lost."""
    message = Text(
        f"Taken from a related edition, to be checked against a print of the norm: {en}",
        f"Принято по родственной редакции, сверьте с печатным текстом норм: {ru}",
    )
    sheet.reconstructed(message, clause, where)
