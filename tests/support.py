"""Short ways to state a project and a plan in a test."""

import math
import re

import pytest

from rostverk.core.capacities import capacity
from rostverk.core.ground import Ground
from rostverk.core.project.project import Project
from rostverk.core.units import TF
from rostverk.core.variant import Variant, section_of
from rostverk.core.working import SliceRow, Step

__all__ = ["TF"]


def layer(soil, thickness, liquidity_index=None, **keys):
    if liquidity_index is not None:
        keys["liquidity_index"] = liquidity_index
    return {"soil": soil, "thickness": thickness, **keys}


def project_data(layers, pile, code="snip-ii-17-77", borehole=None, **top):
    """One borehole with ground at 0, and one type: a 0.3 m hammered square pile with its head at 0, unless stated."""
    pile = {"shape": "square", "width": 0.3, "head_level": 0.0, "installation": "hammer", **pile}
    return {
        "format": 1,
        "code": code,
        "boreholes": [{"name": "BH1", "x": 0.0, "y": 0.0, "ground_level": 0.0, "layers": layers, **(borehole or {})}],
        "pile_types": {"default": {key: value for key, value in pile.items() if value is not None}},
        **top,
    }


def project(*args, **keys):
    return Project.from_mapping(project_data(*args, **keys))


def capacity_of(*args, **keys):
    """The one row of `capacity`. Every formula in its working is checked against the value beside it."""
    [row] = capacity(project(*args, **keys))
    assert_formulas_hold(row.working())
    return row


def batch_of(project, type_name="default", situation="basic", **keys):
    """The pile of a project as its norm sees it."""
    spec = project.pile_types[type_name]
    ground = Ground.of(project.boreholes[0], project.site)
    variant = Variant(spec.head_level, spec.head_level - spec.length, type_name, section_of(spec), ground, **keys)
    return variant.batch(project, situation)


def step(workings, symbol):
    """The value of the first step with this symbol."""
    return next(s.value for w in workings for s in w.lines if isinstance(s, Step) and s.symbol == symbol)


def slice_rows(working):
    return [line for line in working.lines if isinstance(line, SliceRow)]


def reasons(row):
    """All findings of a capacity row or a pile's result, as one English text."""
    return "\n".join(f"{finding.code}: {finding.say('en')}" for finding in row.findings)


_FUNCTIONS = {"min": min, "max": max, "abs": abs, "sqrt": math.sqrt, "ln": math.log, "exp": math.exp, "π": math.pi}
_FUNCTIONS |= {f.__name__: lambda degrees, f=f: f(math.radians(degrees)) for f in (math.sin, math.cos, math.tan)}


def assert_formulas_hold(workings):
    """A printed formula, with its printed inputs, must give its printed value."""
    for line in (line for working in workings for line in working.lines):
        if isinstance(line, Step) and line.formula:
            values = {quantity.symbol: quantity.value for quantity in line.inputs}
            text = re.sub(r"\{(.+?)\}", lambda name, values=values: f"({values[name[1]]!r})", line.formula)
            code = text.replace("·", "*").replace("^", "**").replace(";", ",").replace("−", "-")
            assert eval(code, dict(_FUNCTIONS)) == pytest.approx(line.value, rel=1e-6, abs=1e-9), line
