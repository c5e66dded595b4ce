"""The calculation: `check` a plan against a project, find a `capacity`, or `design` the shortest piles.

Only the names listed here are public. They load on first use, so that importing one part costs only that part.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rostverk.core.capacities import Capacity, capacity
    from rostverk.core.checking import check
    from rostverk.core.errors import RostverkError
    from rostverk.core.findings import Finding
    from rostverk.core.lengths import Design, design
    from rostverk.core.plan import Cap, Pile, Plan
    from rostverk.core.project.project import Project
    from rostverk.core.results import CapResult, PileResult, Results
    from rostverk.core.section import Section

__all__ = [
    "Cap",
    "CapResult",
    "Capacity",
    "Design",
    "Finding",
    "Pile",
    "PileResult",
    "Plan",
    "Project",
    "Results",
    "RostverkError",
    "Section",
    "capacity",
    "check",
    "design",
]

_MODULES = ("errors", "findings", "section", "project.project", "capacities", "plan", "results", "checking", "lengths")


def __getattr__(name: str) -> object:
    if name in __all__:
        for module in (import_module(f"{__name__}.{each}") for each in _MODULES):
            if hasattr(module, name):
                return getattr(module, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
