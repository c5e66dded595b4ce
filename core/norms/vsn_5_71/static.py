"""Capacity from static tests: formulas (5) and (6) of appendix 1."""

from collections.abc import Sequence

from rostverk.core.arrays import TOLERANCE
from rostverk.core.errors import NotCovered
from rostverk.core.evidence.curves import Curve
from rostverk.core.norms.batch import Batch
from rostverk.core.project.field_tests import LoadTest
from rostverk.core.text import Text
from rostverk.core.working import Sheet

FORMULA = "appendix 1, formula (5)"
HOMOGENEITY = 0.8
EVIDENCE = Text("static load test", "статические испытания")
_TARGET = "appendix 1, formula (6)"


def capacity(piles: Batch, tests: Sequence[LoadTest], sheet: Sheet) -> float:
    """Formula (5) before its factor k. The norm has no statistics, so the least test governs."""
    limit = piles.project.limits.settlement
    if limit is None:
        reason = Text(
            "a static test is read at a share of the allowed settlement; state `settlement` under [limits]",
            "испытание оценивается по доле предельной осадки; задайте `settlement` в [limits]",
        )
        raise NotCovered(reason, _TARGET)
    sheet.step("Sпр", limit, "m", Text("Allowed mean settlement", "Предельная средняя осадка"), _TARGET)
    share = sheet.step("ζ", _share(piles, sheet), "", Text("Transition factor", "Коэффициент перехода"), _TARGET)
    title = Text("Settlement at which the test is read", "Осадка, при которой оценивается испытание")
    target = sheet.step("Δ", share * limit, "m", title, _TARGET, "{ζ}·{Sпр}")
    curves = [Curve.of(test) for test in tests]
    if not all(curve.reaches(target) for curve in curves):
        message = Text(
            "A test stopped short of the settlement Δ, so its greatest load is taken",
            "Испытание не доведено до осадки Δ, принята его наибольшая нагрузка",
        )
        sheet.assume(message, FORMULA)
    title = Text("Load at that settlement", "Нагрузка при этой осадке")
    loads = [sheet.step(f"Pн{n}", curve.load_at(target), "kN", title, FORMULA) for n, curve in enumerate(curves, 1)]
    names = "; ".join(f"{{Pн{n}}}" for n in range(1, len(loads) + 1))
    title = Text("Normative resistance of the pile", "Нормативное сопротивление сваи")
    return sheet.step("Ф", min(loads), "kN", title, FORMULA, f"min({names})" if len(loads) > 1 else names)


def _share(piles: Batch, sheet: Sheet) -> float:
    """ζ. Where the norm gives two values or none, the lower one."""
    stated = piles.spec.piles_interact
    if stated or (stated is None and (piles.count or 1) > 1):
        if stated is None:
            message = Text(
                "Piles that share a cap are taken to influence each other, so ζ = 0.1; see `piles_interact`",
                "Для свай общего ростверка принято взаимное влияние и ζ = 0,1; см. `piles_interact`",
            )
            sheet.assume(message, "appendix 1, 8, note 2")
        return 0.1
    strata = piles.ground.strata
    natural = [stratum for stratum in strata[: strata.index(piles.bearing) + 1] if stratum.layer.soil != "fill"]
    if not all(stratum.layer.is_clayey for stratum in natural):
        message = Text(
            "ζ is given only for clayey soil; its least value, 0.1, is taken",
            "ζ дан только для глинистых грунтов; принято наименьшее значение 0,1",
        )
        sheet.assume(message, _TARGET)
        return 0.1
    softest = max(stratum.need("liquidity_index") for stratum in natural)
    if softest > 0.2 + TOLERANCE:
        return 0.1
    if stated is None:
        message = Text(
            "ζ is that of a pile which its neighbours do not influence; see `piles_interact`",
            "ζ принят для сваи без влияния соседних свай; см. `piles_interact`",
        )
        sheet.assume(message, "appendix 1, 8, note 1")
    return 0.25 if softest < 0 else 0.2
