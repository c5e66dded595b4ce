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

_COMPRESSION = Text("Compression against the soil", "Сжатие по грунту")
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


def check_axial(run: Run, instances: Instances) -> None:
    variant = run.variant_of[instances.pile]
    situations = np.array([case.situation for case in run.cases.checked])[instances.case]
    counted = run.is_strength[instances.case]
    pulled = counted & (instances.axial < -_LEAST_PULL)
    for situation, strengths in run.strengths.items():
        here = situations == situation
        rows = np.flatnonzero(here & counted & ~pulled)
        _against_soil(run, instances, rows, [each.compression for each in strengths], uplift=False)
        piles = np.arange(len(run.plan.piles)) if situation == "basic" else np.unique(instances.pile[here & counted])
        _report(run, piles, strengths, uplift=False)
        rows = np.flatnonzero(here & pulled)
        _against_soil(run, instances, rows, [each.uplift for each in strengths], uplift=True)
        _report(run, np.unique(instances.pile[rows]), strengths, uplift=True)

    specs = [run.project.pile_types[each.type_name] for each in run.variants]
    material = np.array([each.material for each in run.strengths["basic"]], dtype=float)[variant]
    tension = np.array([spec.tension_limit for spec in specs], dtype=float)[variant]
    for code, title, limit, acting in (
        ("material", _MATERIAL, material, counted & ~pulled),
        ("tension", _TENSION, tension, pulled),
    ):
        rows = np.flatnonzero(acting & ~np.isnan(limit))
        demand = Demand(code, title, "", np.abs(instances.axial[rows]), limit[rows], "kN")
        run.record(demand, instances.pile[rows], instances.case[rows])
    unstated = np.array([not (spec.material_limit or spec.concrete_strength or spec.allowed) for spec in specs])
    unstated &= [not norm_of(run.project, each.type_name).includes_material for each in run.variants]
    for finding, piles in (
        (_NO_MATERIAL, np.flatnonzero(unstated[run.variant_of])),
        (_NO_TENSION, np.unique(instances.pile[pulled & np.isnan(tension)])),
    ):
        if len(piles):
            run.report(finding, piles)


def _against_soil(run: Run, instances: Instances, rows: Ints, allowances: list[Allowance | None], uplift: bool) -> None:
    clauses: dict[str, int] = {}
    table: Floats = np.array(
        [(a.allowed, a.added, clauses.setdefault(a.clause, len(clauses))) if a else (0.0, 0.0, -1) for a in allowances]
    )[run.variant_of[instances.pile[rows]]]
    for clause, index in clauses.items():
        chosen = rows[table[:, 2] == index]
        allowed, added, _ = table[table[:, 2] == index].T
        if uplift:
            demand = Demand("uplift", _UPLIFT, clause, np.maximum(added - instances.axial[chosen], 0.0), allowed, "kN")
        else:
            limit = allowed * instances.overload[chosen]
            demand = Demand("compression", _COMPRESSION, clause, instances.axial[chosen] + added, limit, "kN")
        run.record(demand, instances.pile[chosen], instances.case[chosen])


def _report(run: Run, piles: Ints, strengths: list[Strength], uplift: bool) -> None:
    by_variant: dict[int, list[int]] = {}
    for pile, index in zip(piles.tolist(), run.variant_of[piles].tolist(), strict=True):
        by_variant.setdefault(index, []).append(pile)
    for index, members in by_variant.items():
        for finding in strengths[index].uplift_findings if uplift else strengths[index].findings:
            run.report(finding, members)
