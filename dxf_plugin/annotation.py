"""Results, and what recognition found, as shapes to put on a plan."""

from collections import Counter
from functools import cache

import numpy as np
import shapely

from rostverk.core.display import BANDS, STATUS_NAMES, Display, band_of
from rostverk.core.plan import Plan
from rostverk.core.results import CapResult, PileResult, Results, badness
from rostverk.core.schedules import TextTable, level_table, pile_schedule, plan_notes
from rostverk.dxf_plugin.labels import Labeller, Row
from rostverk.dxf_plugin.panel import Panel
from rostverk.dxf_plugin.scene import BY_LAYER, Line, Ring, Scene

_MOST_ROWS = 120


def annotate(results: Results) -> Scene:
    say, labeller = Display.of(results.project), Labeller(results.plan, results.project.plan.text_height)
    shapes, labels = labeller.scene.shapes, []
    # Few loads and fewer capacities differ once they are rounded.
    load_row = cache(lambda colour, text: ("LOAD", colour, f"N {text}"))
    capacity_row = cache(lambda allowed: ("CAPACITY", BY_LAYER, f"P {say.force(allowed)}"))
    for result, radius in zip(results.piles, labeller.radii.tolist(), strict=True):
        pile, colour = result.pile, _colour(result)
        shapes.append(Ring("UTILISATION", colour, pile.x, pile.y, radius * 0.92, radius * 0.16))
        if result.status != "pass":
            arm = radius * 0.65
            shapes.append(Ring("FAILURES", colour, pile.x, pile.y, radius * 1.1))
            for turn in (1, -1) if result.status == "fail" else (1,):
                shapes.append(
                    Line("FAILURES", colour, pile.x - arm, pile.y - turn * arm, pile.x + arm, pile.y + turn * arm)
                )
        labels.append(
            (
                ("MARKS", BY_LAYER, pile.mark),
                load_row(BY_LAYER if result.status == "pass" else colour, say.load(result)),
                capacity_row(result.allowed_for_load),
            )
        )
    labeller.piles(labels)
    labeller.caps_labels([_cap_label(cap, say) for cap in results.caps])
    _write_panel(labeller.panel(), results, say)
    return labeller.scene


def _colour(result: PileResult | CapResult) -> int:
    return BANDS[band_of(result.status, result.utilisation)].aci


def _cap_label(cap: CapResult, say: Display) -> list[Row]:
    colour = BY_LAYER if cap.status == "pass" else _colour(cap)
    state = (
        say.percent(cap.utilisation)
        if cap.status == "pass"
        else f"{say.percent(cap.utilisation)}, {say.say(STATUS_NAMES[cap.status])}"
    )
    lines = [f"{cap.cap.mark}: {state}", f"n = {len(cap.piles)}, Nmax = {say.force(cap.max_load)}"]
    if cap.settlement is not None:
        lines.append(f"S = {say.fixed(cap.settlement * 1000, 1)} {say.unit('mm')}")
    if moments := [force.value for force in cap.forces if force.unit == "kN·m"]:
        lines.append(f"M = {say.quantity(max(moments), 'kN·m')}")
    return [("CAPS", colour, line) for line in lines]


def _write_panel(panel: Panel, results: Results, say: Display) -> None:
    counts = Counter(band_of(pile.status, pile.utilisation) for pile in results.piles)
    panel.heading("LEGEND", say.verdict(results), BY_LAYER if results.passed else 1)
    panel.paragraph("LEGEND", say.load_legend())
    for index, band in enumerate(BANDS):
        panel.paragraph("LEGEND", f"{say.say(band.name)}: {counts[index]}", ring=band.aci)
    marks = {pile.id: pile.mark for pile in results.plan.piles}
    worst = sorted(
        (p for p in results.piles if p.status == "fail" and (p.utilisation or 0) > 1),
        key=lambda p: -(p.utilisation or 0),
    )
    reasons = [f"{say('Pile', 'Свая')} {pile.pile.mark}. {say.reason(pile)}" for pile in worst[:10]] + [
        say(f"… and {len(worst) - 10} more", f"… и ещё {len(worst) - 10}")
    ] * (len(worst) > 10)
    reasons += [
        f"{finding.say(say.language)}: {say.subjects(finding, marks)}"
        for finding in results.findings
        if finding.severity == "error"
    ][:20]
    if reasons:
        panel.heading("FAILURES", say("What does not pass", "Что не проходит"))
    for reason in reasons:
        panel.paragraph("FAILURES", reason)
    for table in (pile_schedule(results, say), level_table(results, say)):
        panel.table("SCHEDULE", table._replace(rows=[[_cut(cell) for cell in row] for row in table.rows]))
    panel.heading("NOTES", say("Notes", "Примечания"))
    for number, note in enumerate(plan_notes(results, say), 1):
        panel.paragraph("NOTES", f"{number}. {note}")
    panel.table("TABLE", *_results_table(results, say))


def _cut(cell: str) -> str:
    return cell if len(cell) <= 1500 else cell[:1500].rpartition(",")[0] + ", …"


def _results_table(results: Results, say: Display) -> tuple[TextTable, list[int]]:
    """Every pile of a small plan; of a large one the worst pile of each cap, and of a huge one only the worst caps."""
    title, piles = say("Results", "Результаты"), list(results.piles)
    if len(piles) > _MOST_ROWS // 2:
        title = say("Results: the worst pile of each cap", "Результаты: худшая свая каждого ростверка")
        piles = [max(cap.piles, key=badness) for cap in results.caps if cap.piles] + [
            p for p in piles if p.pile.cap is None
        ]
    if len(piles) > _MOST_ROWS:
        title = say(
            f"Results: the worst pile of the {_MOST_ROWS} worst caps", f"Результаты: {_MOST_ROWS} худших ростверков"
        )
        piles = sorted(piles, key=badness, reverse=True)[:_MOST_ROWS]
    unit = say.unit("kN")
    header = say(
        f"Pile|Cap|Case|N, {unit}|P, {unit}|Use|Status", f"Свая|Ростверк|Сочетание|N, {unit}|P, {unit}|Исп.|Итог"
    ).split("|")
    rows = [
        [
            p.pile.mark,
            p.pile.cap or "",
            p.governing.case if p.governing else "",
            say.load(p),
            say.force(p.allowed_for_load),
            say.percent(p.utilisation),
            say.say(STATUS_NAMES[p.status]),
        ]
        for p in piles
    ]
    return TextTable(title, header, rows), [BY_LAYER if pile.status == "pass" else _colour(pile) for pile in piles]


def outline_choice(plan: Plan, say: Display, height: float | None = None) -> Scene:
    """What `inspect` draws: piles and caps that were taken, and shapes that were passed over."""
    labeller = Labeller(plan, height)
    shapes, taken = labeller.scene.shapes, BANDS[1].aci
    colours = {"piles": taken, "caps": BANDS[0].aci, "columns": BANDS[2].aci, "passed over": BANDS[4].aci}
    for pile, radius in zip(plan.piles, labeller.radii.tolist(), strict=True):
        shapes.append(Ring("INSPECT", taken, pile.x, pile.y, radius * 0.92, radius * 0.16))
    for ring in (
        shapely.get_rings([polygon for cap in plan.caps for polygon in (cap.outline, *cap.columns)])
        if plan.caps
        else ()
    ):
        points = shapely.get_coordinates(ring)
        shapes += [Line("INSPECT", BANDS[0].aci, *ends) for ends in np.hstack([points[:-1], points[1:]]).tolist()]
    for decision in plan.decisions:
        shapes += [Ring("INSPECT", colours[decision.role], x, y, labeller.height) for x, y in decision.points[:2000]]
    labeller.piles([[("MARKS", taken, pile.mark)] for pile in plan.piles])
    labeller.caps_labels([[("MARKS", BANDS[0].aci, cap.mark)] for cap in plan.caps])
    panel = labeller.panel()
    panel.heading(
        "LEGEND",
        say(
            f"{len(plan.piles)} piles in {len(plan.caps)} caps",
            f"Свай: {len(plan.piles)}, ростверков: {len(plan.caps)}",
        ),
    )
    for decision in plan.decisions[:30]:
        panel.paragraph("LEGEND", say.decision(decision), ring=colours[decision.role])
    return labeller.scene
