"""Load cases, and how they are made of the cases that loads are given in."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rostverk.core.arrays import Floats
from rostverk.core.case_names import load_type_of
from rostverk.core.errors import RostverkError
from rostverk.core.project.loads import CaseKind, Combination, LimitState, Load
from rostverk.core.text import fold, suggestion

SPECIAL: tuple[CaseKind, ...] = ("seismic", "undermining")


@dataclass(frozen=True, slots=True)
class Case:
    name: str
    limit_state: LimitState = "strength"
    kind: CaseKind = "basic"

    @property
    def situation(self) -> CaseKind:
        """Which capacity it is held against."""
        return self.kind if self.kind in SPECIAL else "basic"


@dataclass(frozen=True)
class Cases:
    checked: tuple[Case, ...]
    parts: dict[str, int]
    """The column of `factors` for each folded name that loads use."""
    factors: Floats
    """(checked cases, parts)"""
    given: dict[str, Case]
    """The cases that loads are given in, by their folded names."""
    presumed_special: tuple[str, ...]
    """Those of them that state no `kind`, and are taken for the special action of their combination."""


def place_of(load: Load, number: int) -> str:
    return load.source or f"loads[{number}]"


def cases_of(loads: Sequence[Load], combinations: Sequence[Combination]) -> Cases:
    parts = _parts(loads)
    columns = {key: column for column, key in enumerate(parts)}
    combined, rows = [], []
    for number, combination in enumerate(combinations, 1):
        if fold(combination.name) in parts:
            raise RostverkError(f"combinations[{number}].name: '{combination.name}' is also a load's case; rename it")
        row = np.zeros(len(parts))
        for name, factor in combination.factors.items():
            if fold(name) not in parts:
                hint = suggestion(name, (case.name for case in parts.values()))
                raise RostverkError(f"combinations[{number}].factors: no load has the case '{name}'. {hint}")
            row[columns[fold(name)]] += factor
        special = [kind for name in combination.factors if (kind := parts[fold(name)].kind) in SPECIAL]
        if len({*special, *([combination.kind] if special and combination.kind else [])}) > 1:
            raise RostverkError(
                f"combinations[{number}]: it holds a case of kind '{special[0]}' and is also of another kind; "
                "leave out its `kind`, and keep special cases of different kinds in separate combinations"
            )
        combined.append(Case(combination.name, combination.limit_state, combination.kind or [*special, "basic"][0]))
        rows.append(row)
    used = _used(parts, combinations, combined)
    presumed = _presumed_special(parts, combinations, used, loads)
    used |= presumed
    _require_ordinary_sums(parts, combinations, used)
    alone = [key for key in parts if key not in used]
    factors = np.zeros((len(alone) + len(rows), len(parts)))
    factors[np.arange(len(alone)), [columns[key] for key in alone]] = 1.0
    factors[len(alone) :] = np.reshape(rows, (len(rows), len(parts)))
    special_names = tuple(case.name for key, case in parts.items() if key in presumed)
    return Cases((*(parts[key] for key in alone), *combined), columns, factors, parts, special_names)


def _used(parts: dict[str, Case], combinations: Sequence[Combination], combined: list[Case]) -> set[str]:
    """The cases that need no check of their own. An ordinary strength case needs one in an ordinary combination."""
    used = set[str]()
    for combination, case in zip(combinations, combined, strict=True):
        own = set(map(fold, combination.factors))
        if case.limit_state == "service":
            own = {key for key in own if parts[key].limit_state == "service"}
        used |= {key for key in own if _is_ordinary(case) or not _is_ordinary(parts[key])}
    return used


def _presumed_special(
    parts: dict[str, Case], combinations: Sequence[Combination], used: set[str], loads: Sequence[Load]
) -> set[str]:
    """Where a combination is special and none of its parts says so, those that may be its special action."""
    presumed = set[str]()
    for combination in combinations:
        own = set(map(fold, combination.factors))
        if combination.kind in SPECIAL and own & used and all(_is_ordinary(parts[key]) for key in own):
            presumed |= {key for key in own - used if _may_be_special(parts[key], loads)}
    return presumed


def _require_ordinary_sums(parts: dict[str, Case], combinations: Sequence[Combination], used: set[str]) -> None:
    for number, combination in enumerate(combinations, 1):
        added = [name for name in combination.factors if _is_ordinary(parts[fold(name)])]
        if len(added) > 1 and not used.issuperset(map(fold, added)):
            raise RostverkError(
                f"combinations[{number}]: it adds {' and '.join(added)}, which no ordinary strength combination does, "
                "so their sum would not be held against the ordinary capacity; add such a combination, "
                "and give the loads of an earthquake or of undermining their `kind`"
            )


def _may_be_special(case: Case, loads: Sequence[Load]) -> bool:
    """By its name, or else by having no weight, which snow or a live load left out of the others would have."""
    if kind := load_type_of(case.name):
        return kind == "special"
    return not any(load.n for load in loads if fold(load.case) == fold(case.name))


def _is_ordinary(case: Case) -> bool:
    return case.limit_state == "strength" and case.situation == "basic"


def _parts(loads: Sequence[Load]) -> dict[str, Case]:
    """One row may say the limit state or kind of its whole case, but no two may disagree."""
    names: dict[str, str] = {}
    stated: dict[str, dict[str, str]] = {"limit_state": {}, "kind": {}}
    for number, load in enumerate(loads, 1):
        key = fold(load.case)
        names.setdefault(key, load.case)
        for field, value in (("limit_state", load.limit_state), ("kind", load.kind)):
            if value is not None and stated[field].setdefault(key, value) != value:
                raise RostverkError(
                    f"{place_of(load, number)}: case '{load.case}' has {field} '{value}' here and "
                    f"'{stated[field][key]}' earlier; give the two cases different names"
                )
    return {
        key: Case(name, **{field: values[key] for field, values in stated.items() if key in values})  # type: ignore[arg-type]
        for key, name in names.items()
    }
