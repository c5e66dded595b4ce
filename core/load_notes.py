"""What was presumed in putting loads on caps by their marks."""

from collections.abc import Sequence
from dataclasses import replace

from rostverk.core.findings import Finding
from rostverk.core.plan import Plan
from rostverk.core.project.loads import Load
from rostverk.core.text import Text, fold, matches

_NUMBERED = Finding(
    "numbered-caps",
    "warning",
    Text(
        "Loads name caps that have no mark on the plan, and are numbered in rows from the top left; "
        "`rostverk inspect -o seen.png` shows which is which",
        "Нагрузки заданы на ростверки без марок на плане, пронумерованные рядами от левого верхнего; "
        "нумерацию покажет `rostverk inspect -o seen.png`",
    ),
)
_NO_COLUMN = Finding(
    "load-at-centroid",
    "note",
    Text(
        "No column is found, so a load given by the cap's mark acts at its centroid",
        "Колонна не найдена: нагрузка, заданная маркой ростверка, приложена в его центре тяжести",
    ),
)
_SEVERAL_COLUMNS = Finding(
    "load-at-centroid",
    "warning",
    Text(
        "There are several columns, so a load given by the cap's mark acts at its centroid; place each with `at`",
        "Колонн несколько: нагрузка, заданная маркой ростверка, приложена в его центре тяжести; задайте их через `at`",
    ),
)


def placing_notes(loads: Sequence[Load], plan: Plan) -> list[Finding]:
    named = {fold(load.cap) for load in loads if load.cap}
    centred = {load.cap for load in loads if load.cap and not (load.at or load.line or load.walls or load.area)}
    keys, patterns = set(map(fold, centred)), [mark for mark in centred if "*" in mark or "?" in mark]
    numbered = [cap.mark for cap in plan.caps if not cap.mark_count and fold(cap.mark) in named and len(plan.caps) > 1]
    aimed = [
        cap
        for cap in plan.caps
        if not keys.isdisjoint(map(fold, (cap.mark, cap.mark.rpartition("/")[0], *cap.names)))
        or matches(cap.mark, patterns)
    ]
    return [
        replace(finding, caps=tuple(marks))
        for finding, marks in (
            (_NUMBERED, numbered),
            (_NO_COLUMN, [cap.mark for cap in aimed if not cap.columns]),
            (_SEVERAL_COLUMNS, [cap.mark for cap in aimed if len(cap.columns) > 1]),
        )
        if marks
    ]
