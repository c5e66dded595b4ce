"""Swelling soil (section 10): anchorage, heave and the gap under the cap. Its factor on R and f is in `shaft`."""

import numpy as np

from rostverk.core.arrays import TOLERANCE
from rostverk.core.errors import NotCovered, require
from rostverk.core.ground import Stratum
from rostverk.core.norms.base import Demand, Group
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import Friction, Slice, own_weight, shaft_resistance
from rostverk.core.norms.snip_ii_17_77 import calculated, collapsible
from rostverk.core.norms.snip_ii_17_77.shaft import datum
from rostverk.core.norms.soil_tables import dragging_friction
from rostverk.core.project.soil import missing_key
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_ANCHORAGE = "10.6, formula 77(30)"
_HEAVE = "10.5, formula 76(29)"
_LIFT = Text("Lift of the swelling soil", "Сила подъёма набухающего грунта")
_RISE = Text("Heave of the pile", "Подъём сваи")


def checks(group: Group, sheet: Sheet) -> list[Demand]:
    """A pile that is anchored below the swelling soil stays down; any other must heave no more than allowed."""
    anchorage, heave = np.zeros((2, len(group.piles))), np.zeros(len(group.piles))
    anchorage[1] = 1.0
    for pile, own in group.kinds():
        strata = [stratum for stratum in pile.ground.strata if stratum.layer.swelling and stratum.bottom < pile.head[0]]
        if not strata:
            continue
        through = bool(pile.tip[0] < strata[-1].bottom - TOLERANCE)
        lift, hold = (
            _forces(pile, strata[-1].bottom, float(group.axial[own].min()), sheet) if through else (np.inf, 0.0)
        )
        described = all(stratum.layer.layer_heave is not None for stratum in strata)
        if through and (lift <= hold or not described):
            anchorage[:, own] = [[lift], [hold]]
        else:
            heave[own] = _heave(pile, strata, sheet)
        _check_gap(pile, strata, lift <= hold, sheet)
    demands = [Demand("anchorage", _LIFT, _ANCHORAGE, anchorage[0], anchorage[1], "kN")] if anchorage[0].any() else []
    if heave.any():
        allowed = group.piles[0].site.allowed_heave
        if allowed is None:
            raise NotCovered(missing_key("allowed_heave", Text("[site]", "[site]")).reason, "10.3")
        demands.append(Demand("heave", _RISE, _HEAVE, heave, allowed, "m"))
    return demands


def _forces(pile: Batch, base: float, axial: float, sheet: Sheet) -> tuple[float, float]:
    """T, and N + Ф/kн."""
    table, level = sheet.table(__package__, "shaft"), datum(pile)

    def friction(part: Slice) -> Friction:
        # Soil that lies on the swelling layers rises with them.
        depth = level - part.middle
        return Friction(depth, dragging_friction(table, pile, part, depth, sheet), 1.2, "table 2(2)")

    lift = shaft_resistance(
        pile, friction, sheet, _ANCHORAGE, bottom=np.minimum(base, pile.shaft_top), symbol="T", title=_LIFT
    )
    require(
        pile.section.tip_width is None and pile.installation != "screw",
        Text("this pile has no rule for anchorage", "для такой сваи нет расчёта анкеровки"),
        _ANCHORAGE,
    )
    below = calculated.friction(collapsible.wetted(pile, sheet), sheet, uplift=True, top=base)
    factor = 0.8 if base - pile.tip[0] > 4 + TOLERANCE else 0.6
    anchor = sheet.step(
        "Фв",
        factor * below,
        "kN",
        Text("Capacity in uplift below that soil", "Несущая способность на выдёргивание ниже набухающего грунта"),
        "5.8",
        f"{factor}·{{Фf}}",
    )
    if pile.spec.least_load is None:
        message = Text(
            "With no `least_load`, only its own weight holds the pile down",
            "`least_load` не задан: сваю пригружает лишь собственный вес",
        )
        sheet.assume(message, "10.6")
    load = sheet.step(
        "N",
        min(pile.spec.least_load or 0.0, axial),
        "kN",
        Text("Least load on the pile", "Наименьшая нагрузка на сваю"),
        "10.6",
    )
    weight = own_weight(pile, sheet, "10.6", factor=1.0, buoyant=True)
    hold = sheet.step(
        "Nh",
        load + weight + anchor / 1.4,
        "kN",
        Text("What holds the pile down", "Удерживающая сила"),
        _ANCHORAGE,
        "{N} + {Gd} + {Фв}/1.4",
    )
    return float(lift[0]), max(float(hold[0]), TOLERANCE)


def _heave(pile: Batch, strata: list[Stratum], sheet: Sheet) -> float:
    reason = Text(
        "a pile above 1 m across, or one with a bell or blade, heaves as a footing does, which is not covered",
        "подъём сваи диаметром более 1 м, с уширением или лопастью определяется как для фундамента и не рассчитывается",
    )
    require(
        pile.section.width <= 1 + TOLERANCE and not (pile.spec.bell_diameter or pile.spec.blade_diameter),
        reason,
        "10.7",
    )
    tip = float(pile.tip[0])
    surface = sum(stratum.need("layer_heave") for stratum in strata)
    below = sum(s.need("layer_heave") * min(max((tip - s.bottom) / (s.top - s.bottom), 0.0), 1.0) for s in strata)
    sheet.step("Δп", surface, "m", Text("Heave of the surface", "Подъём поверхности"))
    sheet.step("Δк", below, "m", Text("Heave of the soil at the tip", "Подъём грунта в уровне острия"))
    table = sheet.table(__package__, "heave")
    # Ω falls with depth, so the last row is safe for a deeper pile.
    share = table.between("α", min(s.need("heave_decay") for s in strata), np.minimum(pile.embedded, table.knots[-1]))
    sheet.step("Ω", share, "", Text("Share of the heave that the pile follows", "Коэффициент подъёма"), table.source)
    lost = Text(
        "The formula is lost and rebuilt from its symbols; the relief that the pile's load gives is left out",
        "Формула утрачена и восстановлена по обозначениям; снижение подъёма от нагрузки на сваю не учтено",
    )
    sheet.reconstructed(lost, _HEAVE)
    return sheet.step("Δс", (surface - below) * float(share[0]) + below, "m", _RISE, _HEAVE, "({Δп} - {Δк})·{Ω} + {Δк}")


def _check_gap(pile: Batch, strata: list[Stratum], anchored: bool, sheet: Sheet) -> None:
    if anchored and sum(stratum.top - stratum.bottom for stratum in strata) < 12:
        return
    gap = max(float(pile.free_length[0]), pile.spec.heave_gap or 0.0)
    rule = Text(
        "The gap under the cap, `heave_gap`, is less than the heave of the soil",
        "Зазор под ростверком, `heave_gap`, меньше подъёма грунта",
    )
    sheet.violation("heave-gap", rule, "10.8", gap <= 0 or gap < sum(s.need("layer_heave") for s in strata) - TOLERANCE)
