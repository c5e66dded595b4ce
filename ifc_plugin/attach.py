"""Property sets and quantities as STEP lines, in a model's own units."""

from collections.abc import Iterable
from functools import lru_cache

from rostverk.ifc_plugin.properties import Property
from rostverk.ifc_plugin.step import Lines, global_id, listed, quoted, real

OURS = "rostverk"
"""Marks the quantities and colours that are ours, which have standard names."""

_quoted = lru_cache(maxsize=4096)(quoted)


class Attacher:
    def __init__(self, lines: Lines, scales: dict[str, float], history: str, has_formula: bool) -> None:
        """`scales` turn m and kN into the model's unit, by kind of measure. IFC2X3 quantities have no formula."""
        self.lines, self.scales, self.history, self.has_formula = lines, scales, history, has_formula

    def properties(self, element: str, seed: str, name: str, properties: Iterable[Property]) -> None:
        """A set of its own for each element, since an edit to a shared one would change them all."""
        add, members = self.lines.add, []
        for key, measure, value in properties:
            if value is None:
                continue
            if isinstance(value, str):
                typed = f"IFC{measure}({_quoted(value)})"
            else:
                typed = (
                    f"IFCINTEGER({value})"
                    if measure == "INTEGER"
                    else f"IFC{measure}MEASURE({real(value * self.scales.get(measure, 1.0))})"
                )
            members.append(add("IFCPROPERTYSINGLEVALUE", f"'{key}',$,{typed},$"))
        self._define(element, seed, name, "IFCPROPERTYSET", listed(members))

    def quantities(self, element: str, seed: str, name: str, quantities: list[Property]) -> None:
        members = [
            self.lines.add(
                f"IFCQUANTITY{measure}",
                f"'{key}',$,$",
                real(float(value or 0) * self.scales[measure]),
                *"$" * self.has_formula,
            )
            for key, measure, value in quantities
        ]
        if members:
            self._define(element, seed, name, "IFCELEMENTQUANTITY", "'BaseQuantities'", listed(members))

    def _define(self, element: str, seed: str, name: str, kind: str, *rest: str) -> None:
        definition = self.lines.add(kind, f"'{global_id(seed, name)}',{self.history},'{name}','{OURS}'", *rest)
        self.lines.add(
            "IFCRELDEFINESBYPROPERTIES",
            f"'{global_id(seed, name, 'link')}',{self.history},$,$,({element}),{definition}",
        )
