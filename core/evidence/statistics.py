"""From several results to one design value, by ГОСТ 20522."""

from collections.abc import Sequence

import numpy as np

from rostverk.core.arrays import Floats
from rostverk.core.text import Text
from rostverk.core.working import Sheet

NORMATIVE = Text("Normative limit resistance", "Нормативное предельное сопротивление")
SAFETY = Text("Safety factor for the soil", "Коэффициент безопасности по грунту")


def mean_and_error(values: Floats, confidence: float = 0.95) -> tuple[Floats, Floats]:
    """Down the first axis, passing over NaN: the mean, and ρ = t·V/√n, which is 0 for a lone value.

    The safety factor is 1/(1 − ρ).
    """
    from scipy.special import stdtrit  # slow to import, and few projects need it

    count = np.sum(~np.isnan(values), axis=0)
    mean, freedom = np.nansum(values, axis=0) / count, np.maximum(count - 1, 1)
    deviation = np.sqrt(np.nansum((values - mean) ** 2, axis=0) / freedom)
    return np.asarray(mean), np.asarray(stdtrit(freedom, confidence) * deviation / np.maximum(mean, 1e-9) / count**0.5)


def of_tests(
    results: Sequence[float],
    sheet: Sheet,
    clause: str,
    *,
    symbols: tuple[str, str],
    enough: int = 6,
    spread: float = 0.25,
) -> float:
    """The normative value over the safety factor; `symbols` name their steps.

    It is the least result where there are fewer than `enough`, or where one strays from the mean by over `spread`.
    """
    values = np.array(results)
    normative, factor = float(values.min()), 1.0
    if len(values) >= enough:
        mean, error = map(float, mean_and_error(values))
        if np.abs(values - mean).max() <= spread * mean:
            normative, factor = mean, 1 / (1 - error)
        else:
            message = Text(
                f"A test differs from the mean by over {100 * spread:g} %, so the least is taken; "
                "divide the site by giving each test its `borehole`",
                f"Результат испытания отличается от среднего более чем на {100 * spread:g} %, принят наименьший; "
                "разделите площадку, задав испытаниям `borehole`",
            )
            sheet.remark("test-scatter", "warning", message, clause)
    sheet.step(symbols[0], normative, "kN", NORMATIVE, clause)
    sheet.step(symbols[1], factor, "", SAFETY, clause)
    return normative / factor
