"""Property sets and quantities as STEP lines, in a model's own units."""

from collections.abc import Iterable
from functools import lru_cache

from rostverk.ifc_plugin.properties import Property
from rostverk.ifc_plugin.step import Lines, global_id, quoted, real

OURS = "rostverk"
"""Marks the quantities and colours that are ours, which have standard names."""


class Attacher:
    def __init__(self, lines: Lines, scales: dict[str, float], history: str, old_schema: bool) -> None:
        """`scales` turn m and kN into the model's unit, by kind of measure. `old_schema` is IFC2X3."""
        self.lines, self.scales, self.history, self.old_schema = lines, scales, history, old_schema
        # Most values repeat from pile to pile.
        self._single, self._measured = lru_cache(4096)(self._single_text), lru_cache(4096)(self._quantity_texts)

    def properties(self, element: str, seed: str, name: str, properties: Iterable[Property]) -> None:
        """A set of its own for each element, since an edit to a shared one would change them all."""
        single = self._single
        self._define(element, seed, name, "IFCPROPERTYSET", "", [single(p) for p in properties if p[2] is not None])

    def quantities(self, element: str, seed: str, kind: str, quantities: tuple[Property, ...]) -> None:
        """`kind` is the element's class without its prefix."""
        if quantities:
            name = "BaseQuantities" if self.old_schema else f"Qto_{kind}BaseQuantities"
            self._define(element, seed, name, "IFCELEMENTQUANTITY", "'BaseQuantities',", self._measured(quantities))

    def _single_text(self, single: Property) -> str:
        key, measure, value = single
        if isinstance(value, str):
            typed = f"IFC{measure}({quoted(value)})"
        elif measure == "INTEGER":
            typed = f"IFCINTEGER({value})"
        else:
            typed = f"IFC{measure}MEASURE({real((value or 0) * self.scales.get(measure, 1.0))})"
        return f"IFCPROPERTYSINGLEVALUE('{key}',$,{typed},$)"

    def _quantity_texts(self, quantities: tuple[Property, ...]) -> list[str]:
        formula = "" if self.old_schema else ",$"
        return [
            f"IFCQUANTITY{measure}('{key}',$,$,{real(float(value or 0) * self.scales[measure])}{formula})"
            for key, measure, value in quantities
        ]

    def _define(self, element: str, seed: str, name: str, kind: str, method: str, members: list[str]) -> None:
        lines, history = self.lines, self.history
        head = f"'{global_id(seed, name)}',{history},'{name}','{OURS}'"
        definition = lines.add(kind, f"{head},{method}{lines.add_all(members)}")
        lines.add(
            "IFCRELDEFINESBYPROPERTIES", f"'{global_id(seed, name, 'link')}',{history},$,$,({element}),{definition}"
        )
