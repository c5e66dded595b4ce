"""The check of a plan against a project, stage by stage."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from rostverk.core.assignment import as_stated, cap_type_of, variants_of
from rostverk.core.case_notes import case_notes
from rostverk.core.cases import Cases, cases_of
from rostverk.core.checks.axial import AxialCheck
from rostverk.core.checks.cap_forces import check_cap_forces
from rostverk.core.checks.caps import LoadedCap
from rostverk.core.checks.explain import Explainer
from rostverk.core.checks.groups import apply_group_rules
from rostverk.core.checks.horizontal import Responses, check_horizontal
from rostverk.core.checks.instances import instances_of, lots_of
from rostverk.core.checks.layout import check_layout
from rostverk.core.checks.outcome import merge_worst, results_of
from rostverk.core.checks.run import Run
from rostverk.core.checks.settlement import check_settlement
from rostverk.core.checks.solving import shares_of
from rostverk.core.checks.special_cases import check_special_cases
from rostverk.core.errors import NotCovered, RostverkError
from rostverk.core.findings import Finding
from rostverk.core.load_notes import placing_notes
from rostverk.core.loading import Body, PointLoads, bodies_of, place_loads
from rostverk.core.plan import Plan
from rostverk.core.project.project import Project
from rostverk.core.results import Results
from rostverk.core.soundness import require_read_with, require_sound
from rostverk.core.text import Text

Progress = Callable[[int, int], None]

_NO_PILES = Text("The cap has no piles", "Под ростверком нет свай")
_NO_CAP = Finding("pile-outside-cap", "error", Text("The pile is under no cap", "Свая вне ростверка"))
_NO_LOAD = Finding(
    "no-load", "error", Text("No strength case loads the cap", "На ростверк не задано ни одного расчётного сочетания")
)
_NO_WEIGHT = Finding(
    "cap-weight",
    "warning",
    Text(
        "The cap's weight is left out: state its `thickness`, or unit_weight = 0 if the loads include it",
        "Вес ростверка не учтён: задайте `thickness` или unit_weight = 0, если он входит в нагрузки",
    ),
)


def check(plan: Plan, project: Project, progress: Progress | None = None) -> Results:
    """Give every pile its loads, capacity and utilisation. `progress` is told how many caps of how many are done.

    Raises RostverkError for input that cannot be checked at all.
    """
    project.require_complete()
    require_sound(plan)
    require_read_with(plan, project.plan)
    if not plan.piles:
        raise RostverkError(
            "the plan has no piles; `rostverk inspect` tells what was passed over and which keys to set"
        )
    loads = (*project.loads, *plan.loads)
    if not loads:
        raise RostverkError("loads: there are none; add [[loads]] or a load_table")
    with paused_collector():
        stated = as_stated(plan, project)
        cases, bodies = cases_of(loads, project.combinations), bodies_of(stated)
        on_bodies = place_loads(loads, cases, stated, bodies)
        notes = [*placing_notes(loads, stated), *case_notes(cases, on_bodies, stated)]
        stated, placed = replace(stated, findings=(*stated.findings, *notes)), list(zip(bodies, on_bodies, strict=True))
        worst = project.site.borehole == "worst" and len(project.boreholes) > 1
        boreholes = list[int | None](range(len(project.boreholes))) if worst else [None]
        located = all(log.x is not None for log in project.boreholes) or bool(plan.boreholes)
        if worst and (project.limits.differential_settlement or (project.limits.tilt and located)):
            # One soil under every pile would hide the difference between neighbours.
            boreholes.append(None)
        return merge_worst([_check(plan, stated, project, cases, placed, each, progress) for each in boreholes])


@contextmanager
def paused_collector() -> Iterator[None]:
    """Python's cycle collector rescans every live object again and again while many are being made."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def _check(
    drawn: Plan,
    plan: Plan,
    project: Project,
    cases: Cases,
    placed: list[tuple[Body, PointLoads]],
    borehole: int | None,
    progress: Progress | None,
) -> Results:
    variants, findings = variants_of(drawn, plan, project, borehole)
    run = Run(replace(plan, findings=(*plan.findings, *findings)), project, cases, variants)
    check_layout(run)
    caps: list[LoadedCap] = []
    unloaded: list[int] = []
    stiffnesses: dict[int, float | NotCovered] = {}
    for done, (body, loads) in enumerate(placed):
        if _is_loaded(run, body, loads):
            cap = LoadedCap(run, body, loads, stiffnesses)
            cap.shares = shares_of(cap)
            apply_group_rules(cap)
            caps.append(cap)
        else:
            unloaded += body.piles
        if progress:
            progress(done + 1, len(placed))
    axial, responses = AxialCheck(run), Responses()
    for lot in lots_of(caps):
        instances = instances_of(lot)
        axial.examine(instances)
        responses |= check_horizontal(run, lot, instances)
    axial.describe(np.array(unloaded, dtype=np.intp))
    check_special_cases(run, caps)
    settled = check_settlement(run, caps)
    forces = {cap: check_cap_forces(cap) for cap in caps}
    return results_of(run, forces, responses, settled, Explainer(run, caps, responses, settled))


def _is_loaded(run: Run, body: Body, loads: PointLoads) -> bool:
    """Whether the body has piles and loads to share among them; what it lacks is reported."""
    mark, loaded = body.cap.mark if body.cap else None, bool(len(loads.part))
    if not body.piles:
        run.report(Finding("cap-without-piles", "error" if loaded else "warning", _NO_PILES), cap=mark)
        return False
    in_case = np.asarray(run.cases.factors[:, loads.part].any(axis=1))
    if not in_case[run.is_strength].any():
        run.report(_NO_LOAD if body.cap or loaded else _NO_CAP, body.piles, mark)
    if loaded and body.cap and body.cap.thickness is None and cap_type_of(run.project, body.cap).unit_weight:
        run.report(_NO_WEIGHT, cap=mark)
    return bool(in_case.any())
