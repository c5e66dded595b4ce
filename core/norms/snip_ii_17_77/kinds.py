"""The kinds of pile that the norm tells apart."""

from rostverk.core.arrays import TOLERANCE
from rostverk.core.norms.batch import Batch
from rostverk.core.project.piles import DRIVEN


def is_shell(piles: Batch) -> bool:
    """A tube above 0.8 m, whether it is dug out or sunk with its soil core."""
    wide_tube = piles.section.shape == "tube" and piles.section.width > 0.8 + TOLERANCE
    return piles.spec.installation == "shell_excavated" or (wide_tube and piles.spec.installation in DRIVEN)


def is_driven(piles: Batch) -> bool:
    return piles.installation in DRIVEN and not is_shell(piles)


def is_plain(piles: Batch) -> bool:
    """Prismatic, with no bell, blade, foot or consoles."""
    spec = piles.spec
    return not (
        piles.section.tip_width or spec.bell_diameter or spec.blade_diameter or spec.club_width or spec.console_area
    )


def is_logged(piles: Batch) -> bool:
    """A tested pile may have no borehole."""
    return piles.ground.name is not None
