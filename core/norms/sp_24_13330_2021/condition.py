"""The condition γn·N ≤ Fd/γc,g (7.1.11)."""

from dataclasses import dataclass

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Mask, Number
from rostverk.core.norms.base import BY_TABLES
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import ALLOWED
from rostverk.core.project.piles import CAST, DRIVEN
from rostverk.core.project.site import Site
from rostverk.core.text import Text
from rostverk.core.working import Sheet

CONDITION = "7.1.11, formula (7.2)"
_GROUND_FACTOR = Text("Reliability factor for the ground", "Коэффициент надёжности по грунту")


@dataclass(frozen=True)
class Basis:
    """How Fd was found."""

    title: Text
    factor: float
    """γc,g where no special rule holds."""
    bracketed: bool = False
    """It earns the lower values of note 1."""
    lone_factor: float = 1.6


TABLES = Basis(BY_TABLES, 1.4)
NUMERICAL = Basis(Text("numerical modelling", "численное моделирование"), 1.5)
STATIC_TEST = Basis(Text("static load tests", "статические испытания"), 1.2, bracketed=True, lone_factor=1.4)
SOUNDING = Basis(Text("cone sounding", "статическое зондирование"), 1.25, bracketed=True)
DYNAMIC_TEST = Basis(Text("dynamic tests", "динамические испытания"), 1.4)
ELASTIC_DYNAMIC_TEST = Basis(
    Text("dynamic tests with the elastic set", "динамические испытания с упругим отказом"), 1.25
)


def importance(site: Site, sheet: Sheet) -> float:
    if site.importance_factor is None:
        message = Text(
            "With no `importance_factor`, γn = 1, which suits classes КС-1 and КС-2",
            "`importance_factor` не задан: принято γn = 1, как для классов КС-1 и КС-2",
        )
        sheet.assume(message, "7.1.11")
    title = Text("Reliability factor for importance", "Коэффициент надёжности по ответственности")
    return sheet.step("γn", max(site.importance_factor or 1.0, 1.0), "", title, "7.1.11")


def allowed_compression(piles: Batch, capacity: Floats, basis: Basis, end_bearing: bool, sheet: Sheet) -> Floats:
    """It follows `Fd` on the sheet."""
    structure = piles.site.structure
    factor: Number = basis.factor
    if structure == "bridge":
        factor = max(basis.factor, 1.25 if basis.bracketed else 1.4)
    if structure != "building" and not end_bearing:
        unsupported = _cap_is_unsupported(piles)
        if unsupported.any():
            factor = np.where(unsupported, _by_count(piles, basis, sheet), factor)
    allowed = _divide(piles, capacity, "Fd", factor, sheet)
    threshold = _lone_threshold(piles)
    if threshold is None:
        return allowed
    # Up to the threshold the ordinary factor holds and above it the stricter one, so this is the greatest load that
    # passes under the factor that belongs to it.
    title = Text(
        "Load above which a lone pile takes a higher factor", "Нагрузка, сверх которой γc,g одиночной сваи возрастает"
    )
    sheet.step("N1", threshold, "kN", title, "7.1.11")
    strict = np.maximum(factor, basis.lone_factor)
    sheet.step("γc,g1", strict, "", Text("That factor", "Повышенный коэффициент"), "7.1.11")
    lone = np.maximum(np.minimum(allowed, threshold), allowed * factor / strict)
    title = Text("Allowed load on a lone pile", "Допускаемая нагрузка на одиночную сваю")
    return sheet.step("P", lone, "kN", title, "7.1.11", "max(min({P}; {N1}); {Fd}/({γn}·{γc,g1}))")


def allowed_uplift(piles: Batch, capacity: Floats, basis: Basis, sheet: Sheet) -> Floats:
    """It follows `Fdu` on the sheet."""
    return _divide(piles, capacity, "Fdu", _by_count(piles, basis, sheet), sheet)


def _divide(piles: Batch, capacity: Floats, symbol: str, factor: Number, sheet: Sheet) -> Floats:
    total = importance(piles.site, sheet) * sheet.step("γc,g", factor, "", _GROUND_FACTOR, "7.1.11")
    return sheet.step("P", capacity / total, "kN", ALLOWED, CONDITION, f"{{{symbol}}}/({{γn}}·{{γc,g}})")


def _by_count(piles: Batch, basis: Basis, sheet: Sheet) -> float:
    if piles.count is None:
        message = Text(
            "With no plan, γc,g is that of a foundation of 1 to 5 piles, the highest",
            "Число свай неизвестно: γc,g принят как для фундамента из 1–5 свай, наибольший",
        )
        sheet.assume(message, "7.1.11")
    count = piles.count or 1
    pair = (1.75, 1.6) if count <= 5 else (1.65, 1.5) if count <= 10 else (1.55, 1.4) if count <= 20 else (1.4, 1.25)
    return max(pair[basis.bracketed], basis.factor)


def _cap_is_unsupported(piles: Batch) -> Mask:
    """The cap is high, or lies on soil with E up to 5 MPa. Where E is not stated, the soil's description decides."""
    soft = []
    for layer in (stratum.layer for stratum in piles.ground.strata):
        described = layer.soil in ("peat", "fill") or layer.density == "loose" or (layer.liquidity_index or 0) > 0.5
        soft.append(described if layer.modulus is None else layer.modulus <= 5)
    # With no log under the cap, nothing shows that it is supported.
    on_soft: Mask = np.array([*soft, True])[piles.ground.index_at(piles.shaft_top)]
    return (piles.free_length > TOLERANCE) | on_soft


def _lone_threshold(piles: Batch) -> float | None:
    if piles.count != 1:
        return None
    if piles.installation in DRIVEN:
        return None if piles.section.is_round else 600.0
    return 2500.0 if piles.installation in (*CAST, "pillar") else None
