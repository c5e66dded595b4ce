"""Files in and out, as the `rostverk` command does it: `read_project`, `read_plan` and `write_results`."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rostverk.cli.inputs import read_plan, read_project
    from rostverk.cli.outputs import write_results

__all__ = ["read_plan", "read_project", "write_results"]


def __getattr__(name: str) -> object:
    """Loaded on first use, so that `rostverk --help` costs no more than click does."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from importlib import import_module

    return getattr(import_module(f"{__name__}.{'outputs' if name == 'write_results' else 'inputs'}"), name)
