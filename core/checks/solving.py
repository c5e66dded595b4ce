"""From a cap's loads to the forces on its piles, by the model that suits it."""

from dataclasses import replace

import numpy as np

from rostverk.core.checks.caps import WIDEST_STRIP, LoadedCap
from rostverk.core.checks.model_choice import model_for
from rostverk.core.errors import NotCovered, RostverkError
from rostverk.core.findings import Finding
from rostverk.core.project.soil import missing_key
from rostverk.core.sharing.beam_grid import share_beam_grid
from rostverk.core.sharing.centreline import mean_width
from rostverk.core.sharing.frame import share_frame
from rostverk.core.sharing.model import Shares, require_equilibrium, vertical_balance
from rostverk.core.sharing.plate import share_plate
from rostverk.core.sharing.rigid import axes_of, share_rigid
from rostverk.core.sharing.tributary import share_by_areas, share_by_spans
from rostverk.core.strength import refusal_finding
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_CAP_TYPE = Text("the cap type", "тип ростверка")


def shares_of(cap: LoadedCap) -> Shares:
    """It sets the cap's `model` and `reason`."""
    try:
        cap.model, cap.reason = model_for(cap)
        if cap.model == "frame":
            return _frame(cap)
        if cap.model != "rigid":
            return _flexible(cap)
        _weigh_piles(cap)
    except NotCovered as refusal:
        lead = Text("Pile loads are only those of a rigid cap", "Нагрузки на сваи даны лишь для жёсткого ростверка")
        cap.report(refusal_finding(refusal, Sheet(), lead, "load-sharing"))
        cap.model, cap.reason = "rigid", refusal.reason
    shares = share_rigid(axes_of(cap.layout), cap.resultant)
    require_equilibrium(cap.resultant[:, :3], vertical_balance(cap.heads, shares), 1.0, precision=1e-4)
    return shares


def _weigh_piles(cap: LoadedCap) -> None:
    if len(cap.variants) == 1:
        return
    stated = {cap.run.project.pile_types[variant.type_name].axial_stiffness for variant in cap.variants}
    # A pile on rock draws far more than its share from friction piles beside it.
    if stated != {None} or len({cap.run.is_end_bearing(pile) for pile in cap.piles.tolist()}) > 1:
        cap.layout = replace(cap.layout, stiffness=cap.axial_stiffness())
    elif len({variant.section for variant in cap.variants}) > 1:
        message = Text(
            "Piles of different sections share the load as equals; state `axial_stiffness` for each type",
            "Сваи разного сечения приняты равножёсткими; задайте `axial_stiffness` для каждого типа",
        )
        cap.report(Finding("mixed-piles", "warning", message))


def _frame(cap: LoadedCap) -> Shares:
    run, bending = cap.run, cap.bending_stiffness()
    heights = [(run.variant(pile).head or 0.0) - (cap.level or 0.0) for pile in cap.piles]
    if len(cap.piles) == 1:
        # A lone pile takes whatever is put on it, whatever its stiffness and joint.
        bending, axial = np.eye(2)[None], np.ones(1)
    else:
        axial = cap.axial_stiffness()
    return share_frame(np.column_stack([cap.heads, heights]), run.leans[cap.piles], axial, bending, cap.resultant)


def _flexible(cap: LoadedCap) -> Shares:
    if len(stray := cap.stray_loads()) and cap.cap:
        x, y = stray[0]
        raise RostverkError(
            f"loads: a load of cap {cap.cap.mark} stands at ({x:.3f}, {y:.3f}), off its body, which "
            f'model = "{cap.model}" cannot carry. Place it with at, line or area, or state model = "rigid"'
        )
    if cap.model == "tributary":
        if not cap.outline.buffer(-WIDEST_STRIP, join_style="mitre").is_empty or not _has_spans(cap):
            return share_by_areas(cap.layout, cap.actions)
        return share_by_spans(cap.layout, cap.centreline, cap.actions)
    if cap.thickness is None or cap.spec.modulus is None:
        raise missing_key("thickness" if cap.thickness is None else "modulus", _CAP_TYPE)
    layout = replace(cap.layout, stiffness=cap.axial_stiffness())
    material = (cap.spec.modulus * 1000, cap.spec.poisson, cap.thickness)
    if cap.is_strip and _has_spans(cap):
        return share_beam_grid(layout, cap.centreline, cap.actions, *material)
    return share_plate(layout, cap.outline, cap.actions, *material)


def _has_spans(cap: LoadedCap) -> bool:
    return 2 * mean_width(cap.outline) < cap.extent and len(cap.centreline.members) > 0
