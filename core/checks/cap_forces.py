"""Each cap's internal forces, against the limits that its type states."""

import numpy as np
import shapely

from rostverk.core.arrays import Floats
from rostverk.core.checks.caps import LoadedCap
from rostverk.core.errors import NotCovered, require
from rostverk.core.findings import Finding
from rostverk.core.grillage.forces import KINDS, along_strip, at_column
from rostverk.core.norms.base import Demand
from rostverk.core.results import CapForce
from rostverk.core.spatial import hull_of
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_TITLE = Text("Forces in the cap", "Усилия в ростверке")
_OVERHANGS = Text(
    'the column stands outside the piles, where the cap is a cantilever; use model = "elastic"',
    'колонна стоит за пределами свай, и ростверк работает как консоль; задайте model = "elastic"',
)
_NO_LIMITS = Finding(
    "not-made",
    "note",
    Text(
        "Strength of the caps: reinforcement is not designed; a cap type may state limits for its forces",
        "Прочность ростверков: армирование не подбирается; в типе ростверка можно задать предельные усилия",
    ),
)


def check_cap_forces(cap: LoadedCap) -> tuple[CapForce, ...]:
    run, spec, sheet = cap.run, cap.spec, Sheet("СНиП II-17-77, guide")
    rows = np.flatnonzero(run.is_strength[cap.cases])
    if cap.cap is None or not len(rows):
        return ()
    forces: dict[str, Floats] = {}
    clause = ""
    try:
        forces, clause = _forces(cap, sheet)
    except NotCovered as refusal:
        en, ru = refusal.reason
        sheet.not_made(Text(f"{_TITLE.en}: {en}", f"{_TITLE.ru}: {ru}"), refusal.clause)
    found, clause = [], sheet.cite(clause)
    unused = {key for key in ("moment_limit", "shear_limit", "punching_limit") if getattr(spec, key)}
    if not unused:
        run.report(_NO_LIMITS)
    for code, values in forces.items():
        kind, row = KINDS[code], rows[values[rows].argmax()]
        case, value = int(cap.cases[row]), float(values[row])
        found.append(CapForce(code, kind.title, clause, run.cases.checked[case].name, value, kind.unit))
        if kind.limit_key and (limit := getattr(spec, kind.limit_key)):
            run.record(Demand(f"cap-{code}", kind.title, clause, value, limit, kind.unit), cap.piles, case)
            unused.discard(kind.limit_key)
    for key in sorted(unused) if len(cap.piles) > 1 else ():
        message = Text(
            f"The cap's `{key}` has no force to be held against; a cap under a column needs `column`",
            f"`{key}` ростверка не с чем сравнить; для ростверка под колонну задайте `column`",
        )
        sheet.remark("cap-unchecked", "error", message)
    run.report_sheet(sheet, cap.piles)
    return tuple(found)


def _forces(cap: LoadedCap, sheet: Sheet) -> tuple[dict[str, Floats], str]:
    assert cap.cap is not None
    spec, columns = cap.spec, cap.cap.columns
    if cap.model == "elastic" and not spec.wall:
        return cap.shares.cap_forces, ""
    if cap.model in ("tributary", "elastic") and cap.is_strip:
        return along_strip(cap.centreline, cap.layout, cap.actions, spec, cap.thickness, sheet)
    if len(cap.piles) == 1 or not (len(columns) == 1 or (spec.column and not columns)):
        return {}, ""
    column = shapely.transform(columns[0], lambda xy: xy - cap.origin) if columns else _stated_column(cap)
    require(column.intersects(hull_of(cap.heads)), _OVERHANGS, "appendix 11")
    return at_column(column, cap.heads, cap.shares.axial), "appendix 11"


def _stated_column(cap: LoadedCap) -> shapely.Polygon:
    """Under the heaviest load, with its first side along whichever side of the cap is nearer to x."""
    corners = shapely.get_coordinates(shapely.oriented_envelope(cap.outline))
    sides = corners[[1, 3]] - corners[0]
    axes = sides / np.linalg.norm(sides, axis=1)[:, None]
    axes = axes[np.argsort(-np.abs(axes[:, 0]))]
    centre = cap.loads.xy[cap.loads.forces[:, 0].argmax()] - cap.origin
    box = np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]]) * np.array(cap.spec.column) / 2
    return shapely.Polygon(centre + box @ axes)
