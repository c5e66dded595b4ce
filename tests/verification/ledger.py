"""The verification ledger: worked examples, printed against computed.

Each module of this folder whose name starts with `cases_` has a TITLE and a list ENTRIES.
"""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs" / "verification.md"


@dataclass(frozen=True)
class Entry:
    """`compute` returns the product's value in the printed unit.

    Where the print is wrong or rounded past the tolerance, `by_hand` is the right value and `note` shows how it is
    found; the product must then match that. An entry with no `compute` has lost its inputs, and `note` says which.
    """

    example: str
    quantity: str
    printed: float | None = None
    compute: Callable[[], float] | None = None
    note: str = ""
    by_hand: float | None = None
    tolerance: float = 0.02
    by_hand_tolerance: float = 0.005


def sections():
    names = sorted(path.stem for path in Path(__file__).parent.glob("cases_*.py"))
    modules = [import_module(f"tests.verification.{name}") for name in names]
    return [(name, module.TITLE, module.ENTRIES) for name, module in zip(names, modules, strict=True)]


def _row(entry):
    printed = "" if entry.printed is None else f"{entry.printed:g}"
    computed = difference = ""
    if entry.compute:
        value = entry.compute()
        computed = f"{float(f'{value:.4g}'):g}"
        if entry.printed:
            difference = f"{round(100 * (value / entry.printed - 1), 1) + 0:+.1f} %"
    cells = (entry.example, entry.quantity, printed, computed or "not computed", difference, entry.note)
    return "| " + " | ".join(cell.replace("|", "/") for cell in cells) + " |"


def page():
    lines = [
        "# Verification",
        "",
        "Each row is a test: a worked example's printed value against what rostverk computes from the same inputs.",
        "Where they differ by more than the row's tolerance (1 % or 2 %), the note says why, and the test holds the",
        "computed value to a hand calculation instead. No table or factor is adjusted to meet a printed result.",
        "`python -m tests.verification.ledger` rewrites this page, and a test fails when it is out of date.",
    ]
    for _, title, entries in sections():
        lines += ["", f"## {title}", "", "| Example | Quantity | Printed | Computed | Difference | Note |"]
        lines += ["|---|---|--:|--:|--:|---|", *map(_row, entries)]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
