"""The sheet on which a calculation records its steps and remarks."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

from rostverk.core.arrays import Number, Where
from rostverk.core.errors import NotCovered
from rostverk.core.findings import Finding, Severity
from rostverk.core.tables import Table, load_table
from rostverk.core.text import Text

_N = TypeVar("_N", bound=Number)


@dataclass(frozen=True, slots=True)
class Quantity:
    symbol: str
    value: float
    unit: str


@dataclass(frozen=True, slots=True)
class Step:
    """One line of a calculation. In `formula`, each {symbol} is one of `inputs`."""

    symbol: str
    value: float
    unit: str
    title: Text
    clause: str
    formula: str = ""
    inputs: tuple[Quantity, ...] = ()


@dataclass(frozen=True, slots=True)
class SliceRow:
    """One slice of a shaft: force = perimeter × factor × friction × length."""

    soil: Text
    clause: str
    top: float
    bottom: float
    length: float
    depth: float
    friction: float
    factor: float
    perimeter: float
    force: float


@dataclass(frozen=True, slots=True)
class Diagram:
    """A quantity against depth below the head."""

    title: Text
    unit: str
    depths: tuple[float, ...]
    values: tuple[float, ...]


@dataclass(frozen=True, slots=True)
class Working:
    """One calculation, in the order in which it was made."""

    title: Text
    source: str
    lines: tuple[Step | SliceRow | Diagram, ...]
    case: str | None = None
    """The load case, if it depends on one."""


def _first(value: Number) -> float:
    return float(np.ravel(value)[0])


@dataclass
class Sheet:
    """Collects remarks always, and steps only when `recording`, which is done for one pile at a time."""

    source: str = ""
    """The norm's designation, which is put before each remark's clause."""
    recording: bool = False
    lines: list[Step | SliceRow | Diagram] = field(default_factory=list)
    remarks: dict[Finding, Where] = field(default_factory=dict)
    _known: dict[str, Quantity] = field(default_factory=dict)

    def step(self, symbol: str, value: _N, unit: str, title: Text, clause: str = "", formula: str = "") -> _N:
        """Record a value and hand it back. Each {symbol} in the formula names an earlier step."""
        if self.recording:
            inputs = tuple(self._known[name] for name in dict.fromkeys(re.findall(r"\{(.+?)\}", formula)))
            self.lines.append(Step(symbol, _first(value), unit, title, clause, formula, inputs))
            self._known[symbol] = Quantity(symbol, _first(value), unit)
        return value

    def table(self, package: str | None, name: str) -> Table:
        """Open `tables/<name>.csv` of a package. A table that is not printed in its norm is reported."""
        table = load_table(str(package), name)
        if table.status != "printed":
            self.add(Finding(table.status, "note", table.caveat, table.source), True)
        return table

    def reconstructed(self, what: Text, clause: str, where: Where = True) -> None:
        """The result rests on a value or formula that was lost from the norm's text and rebuilt."""
        self.remark("reconstructed", "note", what, clause, where)

    def derived(self, what: Text, clause: str, where: Where = True) -> None:
        """The result rests on theory that stands in for a lost chart or table."""
        self.remark("derived", "note", what, clause, where)

    def assume(self, what: Text, clause: str = "", where: Where = True) -> None:
        """The norm or the project is silent, and this is what was taken."""
        self.remark("assumption", "note", what, clause, where)

    def not_made(self, why: Text, clause: str = "", where: Where = True) -> None:
        """A check was left out for want of data, without keeping the piles from passing."""
        self.remark("not-made", "warning", why, clause, where)

    def violation(self, code: str, rule: Text, clause: str, where: Where = True) -> None:
        """A rule of the norm is broken: the figures stand, and the piles fail."""
        self.add(Finding(code, "error", rule, self.cite(clause), fails=True), where)

    def remark(self, code: str, severity: Severity, message: Text, clause: str = "", where: Where = True) -> None:
        """Any other finding. An error leaves the piles unchecked."""
        self.add(Finding(code, severity, message, self.cite(clause)), where)

    @contextmanager
    def optional(self, check: Text) -> Iterator[None]:
        """List a check as not made if its calculation is refused."""
        try:
            yield
        except NotCovered as refusal:
            why = refusal.reason
            self.not_made(Text(f"{check.en}: {why.en}", f"{check.ru}: {why.ru}"), refusal.clause)

    def cite(self, clause: str) -> str:
        """A clause with its norm's designation, unless it starts with one."""
        if not clause or not self.source or re.match(r"(СНиП|СП|ВСН|МСН|ГОСТ|3041тм)", clause):
            return clause
        return f"{self.source}, {clause}"

    def working(self, title: Text, case: str | None = None) -> Working:
        return Working(title, self.source, tuple(self.lines), case)

    def aside(self) -> "Sheet":
        """A sheet that shares the remarks and keeps no steps."""
        return Sheet(self.source, remarks=self.remarks)

    def add(self, finding: Finding, where: Where) -> None:
        if where is True or np.any(where):
            self.remarks[finding] = self.remarks.get(finding, False) | where
