"""Caps on a seismic or undermined site that no case of that kind loads."""

import numpy as np

from rostverk.core.checks.caps import LoadedCap
from rostverk.core.checks.run import Run
from rostverk.core.findings import Finding
from rostverk.core.text import Text

_MISSING = {
    "seismic": Text(
        'The site is seismic, and no strength case with kind = "seismic" loads the cap',
        'Площадка сейсмическая, но на ростверк нет расчётных сочетаний с kind = "seismic"',
    ),
    "undermining": Text(
        'The site is undermined, and no strength case with kind = "undermining" loads the cap',
        'Территория подрабатываемая, но на ростверк нет расчётных сочетаний с kind = "undermining"',
    ),
}
_ALREADY_OVER = Text(
    "the ordinary load is already above what such a case allows",
    "уже основная нагрузка выше допускаемой в особом сочетании",
)


def check_special_cases(run: Run, caps: list[LoadedCap]) -> None:
    for kind in run.project.site.special_cases:
        of_kind = run.is_strength & [case.situation == kind for case in run.cases.checked]
        allowed = np.array([each.allowed for each in run.strengths[kind]], dtype=float)
        message = Text(*(f"{missing}: {over}" for missing, over in zip(_MISSING[kind], _ALREADY_OVER, strict=True)))
        for cap in caps:
            if not (of_kind & cap.is_loaded).any():
                cap.report(Finding("not-made", "warning", _MISSING[kind]))
                greatest = cap.shares.axial[run.is_strength[cap.cases]].max(axis=0, initial=0.0)
                if len(over := cap.piles[greatest > allowed[run.variant_of[cap.piles]]]):
                    run.report(Finding("special-case-needed", "error", message), over)
