"""The JSON documents of each command. Their fields are a promise: add to them, never rename or remove."""

import json
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import shapely

from rostverk.core.findings import Finding
from rostverk.core.plan import Cap, Pile, Plan
from rostverk.core.text import Language

if TYPE_CHECKING:
    from rostverk.core.capacities import Capacity
    from rostverk.core.lengths import Design
    from rostverk.core.results import PileResult, Results

Document = dict[str, Any]
FORMAT = 1


def encoded(document: Document) -> bytes:
    return (json.dumps(document, ensure_ascii=False, allow_nan=False) + "\n").encode("utf-8", "replace")


def _findings(findings: Iterable[Finding], language: Language) -> list[Document]:
    return [
        {
            "code": f.code,
            "severity": f.severity,
            "message": f.say(language),
            "piles": f.piles,
            "caps": f.caps,
            "key": f.key,
        }
        for f in findings
    ]


def _pile(pile: Pile) -> Document:
    return {
        "id": pile.id,
        "mark": pile.mark,
        "x": round(pile.x, 8),
        "y": round(pile.y, 8),
        "shape": pile.shape,
        "width": pile.width,
        "tip_width": pile.section.tip_width if pile.section else None,
        "head_level": pile.head_level,
        "tip_level": pile.tip_level,
        "lean": pile.lean,
        "cap": pile.cap,
        "global_id": pile.global_id,
    }


def _cap(cap: Cap, piles: Sequence[Pile]) -> Document:
    outline, *holes = (shapely.get_coordinates(ring)[:-1].round(8).tolist() for ring in shapely.get_rings(cap.outline))
    return {"mark": cap.mark, "outline": outline, "holes": holes, "piles": [pile.id for pile in piles]}


def of_plan(plan: Plan, language: Language) -> Document:
    members = plan.piles_by_cap()
    return {
        "format": FORMAT,
        "piles": [_pile(pile) for pile in plan.piles],
        "caps": [_cap(cap, [plan.piles[index] for index in members[cap.mark]]) for cap in plan.caps],
        "decisions": [
            {"role": d.role, "what": d.what.say(language), "count": d.count, "why": d.why.say(language), "keys": d.keys}
            for d in plan.decisions
        ],
        "findings": _findings(plan.findings, language),
    }


def _pile_result(result: "PileResult", language: Language) -> Document:
    return _pile(result.pile) | {
        "pile_type": result.pile_type,
        "code": result.code,
        "borehole": result.borehole,
        "capacity": result.capacity,
        "allowed": result.allowed,
        "allowed_uplift": result.allowed_uplift,
        "allowed_special": result.allowed_special,
        "evidence": result.evidence and result.evidence.say(language),
        "required_set": result.required_set,
        "loads": dict(result.loads),
        "max_load": result.max_load,
        "min_load": result.min_load,
        "lateral": {case: response._asdict() for case, response in result.lateral.items()},
        "settlement": result.settlement,
        "checks": [
            {
                "code": c.code,
                "case": c.case,
                "value": c.value,
                "limit": c.limit,
                "unit": c.unit,
                "utilisation": c.utilisation,
            }
            for c in result.checks
        ],
        "governing_case": result.checks[0].case if result.checks else None,
        "utilisation": result.utilisation,
        "status": result.status,
    }


def of_results(results: "Results") -> Document:
    language = results.project.language
    caps = [
        _cap(cap.cap, [pile.pile for pile in cap.piles])
        | {
            "model": cap.model,
            "forces": [{"code": f.code, "case": f.case, "value": f.value, "unit": f.unit} for f in cap.forces],
            "settlement": cap.settlement,
            "tilt": cap.tilt,
            "utilisation": cap.utilisation,
            "status": cap.status,
        }
        for cap in results.caps
    ]
    return {
        "format": FORMAT,
        "passed": results.passed,
        "cases": [{"name": case.name, "limit_state": case.limit_state, "kind": case.kind} for case in results.cases],
        "piles": [_pile_result(pile, language) for pile in results.piles],
        "caps": caps,
        "findings": _findings(results.findings, language),
    }


_CAPACITY_FIELDS = (
    "pile_type borehole sounding code length capacity allowed allowed_uplift "
    "capacity_seismic allowed_seismic allowed_uplift_seismic required_set"
)


def of_capacities(rows: Sequence["Capacity"], language: Language) -> Document:
    capacities = [
        {name: getattr(row, name) for name in _CAPACITY_FIELDS.split()}
        | {"evidence": row.evidence and row.evidence.say(language)}
        for row in rows
    ]
    findings = [
        found | {"pile_type": row.pile_type, "borehole": row.borehole}
        for row in rows
        for found in _findings(dict.fromkeys(row.findings), language)
    ]
    return {"format": FORMAT, "capacities": capacities, "findings": findings}


def of_design(design: "Design") -> Document:
    names = ("mark", "length", "drawn_length", "utilisation", "more_piles")
    return {
        "format": FORMAT,
        "caps": [{name: getattr(cap, name) for name in names} for cap in design.caps],
        "metres_saved": design.metres_saved,
        "concrete_saved": design.concrete_saved,
        "findings": _findings(design.findings, design.project.language),
    }


def show(document: Document) -> None:
    """On standard output, as UTF-8 whatever the console's code page."""
    sys.stdout.flush()
    sys.stdout.buffer.write(encoded(document))
    sys.stdout.buffer.flush()
