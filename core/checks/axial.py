"""Each pile's axial force against the soil and against its own section."""

import numpy as np

from rostverk.core.arrays import Floats, Ints
from rostverk.core.checks.instances import Instances
from rostverk.core.checks.run import Run
from rostverk.core.findings import Finding
from rostverk.core.norms.base import Demand
from rostverk.core.strength import Allowance, Strength
from rostverk.core.text import Text
from rostverk.core.variant import norm_of

_COMPRESSION = Text("Compression against the soil", "Несущая способность по грунту")
_UPLIFT = Text("Uplift against the soil", "Выдёргивание по грунту")
_MATERIAL = Text("Compression of the section", "Сжатие по материалу")
_TENSION = Text("Tension of the section", "Растяжение по материалу")
_NO_MATERIAL = Finding(
    "not-made",
    "warning",
    Text(
        "Strength of the pile's section: state `material_limit` or `concrete_strength`",
        "Прочность сваи по материалу: задайте `material_limit` или `concrete_strength`",
    ),
)
_NO_TENSION = Finding(
    "not-made",
    "warning",
    Text(
        "Tension in the bars and their anchorage in the cap: state `tension_limit`",
        "Растяжение арматуры и её анкеровка в ростверке: задайте `tension_limit`",
    ),
)
_LEAST_PULL = 1e-3


class AxialCheck:
    """What each variant allows, as arrays, so that one lot of instances after another can be held against it."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self._situations = np.array([list(run.strengths).index(case.situation) for case in run.cases.checked])
        self._soil = {
            situation: (_Allowances([s.compression for s in strengths]), _Allowances([s.uplift for s in strengths]))
            for situation, strengths in run.strengths.items()
        }
        specs = [run.project.pile_types[each.type_name] for each in run.variants]
        self._material = np.array([each.material for each in run.strengths["basic"]], dtype=float)
        self._tension = np.array([spec.tension_limit for spec in specs], dtype=float)
        self._unstated = np.array([not (s.material_limit or s.concrete_strength or s.allowed) for s in specs])
        self._unstated &= [not norm_of(run.project, each.type_name).includes_material for each in run.variants]

    def examine(self, instances: Instances) -> None:
        run, counted = self.run, self.run.is_strength[instances.case]
        piles, pressed = np.unique(instances.pile), counted & (instances.axial >= -_LEAST_PULL)
        pulled = counted & (instances.axial - instances.buoyancy < -_LEAST_PULL)
        for index, (situation, (compression, uplift)) in enumerate(self._soil.items()):
            here, strengths = self._situations[instances.case] == index, run.strengths[situation]
            compression.record(run, instances, np.flatnonzero(here & pressed), uplift=False)
            uplift.record(run, instances, np.flatnonzero(here & pulled), uplift=True)
            called = piles if situation == "basic" else np.unique(instances.pile[here & counted])
            _report(run, called, strengths, uplift=False)
            _report(run, np.unique(instances.pile[here & pulled]), strengths, uplift=True)
        material, tension = (limits[run.variant_of[instances.pile]] for limits in (self._material, self._tension))
        for code, title, force, limit, acting in (
            ("material", _MATERIAL, instances.axial, material, pressed),
            ("tension", _TENSION, instances.axial - instances.buoyancy, tension, pulled),
        ):
            rows = np.flatnonzero(acting & ~np.isnan(limit))
            demand = Demand(code, title, "", np.abs(force[rows]), limit[rows], "kN")
            run.record(demand, instances.pile[rows], instances.case[rows])
        self._report_material(piles)
        if len(unlimited := np.unique(instances.pile[pulled & np.isnan(tension)])):
            run.report(_NO_TENSION, unlimited)

    def describe(self, unloaded: Ints) -> None:
        """A pile with no load still shows its capacity, and so what is to be said of that."""
        _report(self.run, unloaded, self.run.strengths["basic"], uplift=False)
        self._report_material(unloaded)

    def _report_material(self, piles: Ints) -> None:
        if len(unstated := piles[self._unstated[self.run.variant_of[piles]]]):
            self.run.report(_NO_MATERIAL, unstated)


class _Allowances:
    def __init__(self, by_variant: list[Allowance | None]) -> None:
        self.clauses: dict[str, int] = {}
        rows = [
            (each.allowed, each.added, self.clauses.setdefault(each.clause, len(self.clauses))) if each else (0, 0, -1)
            for each in by_variant
        ]
        self.table: Floats = np.array(rows, dtype=float)

    def record(self, run: Run, instances: Instances, rows: Ints, uplift: bool) -> None:
        table = self.table[run.variant_of[instances.pile[rows]]]
        for clause, index in self.clauses.items():
            chosen = rows[table[:, 2] == index]
            (allowed, added, _), axial = table[table[:, 2] == index].T, instances.axial[chosen]
            if uplift:
                pull = np.maximum(added - axial + instances.buoyancy[chosen], 0.0)
                demand = Demand("uplift", _UPLIFT, clause, pull, allowed, "kN")
            else:
                limit = allowed * instances.overload[chosen]
                demand = Demand("compression", _COMPRESSION, clause, axial + added, limit, "kN")
            run.record(demand, instances.pile[chosen], instances.case[chosen])


def _report(run: Run, piles: Ints, strengths: list[Strength], uplift: bool) -> None:
    by_variant: dict[int, list[int]] = {}
    for pile, index in zip(piles.tolist(), run.variant_of[piles].tolist(), strict=True):
        by_variant.setdefault(index, []).append(pile)
    for index, members in by_variant.items():
        for finding in strengths[index].uplift_findings if uplift else strengths[index].findings:
            run.report(finding, members)
