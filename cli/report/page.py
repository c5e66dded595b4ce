"""Filling the report's template from one `Results`."""

from collections import defaultdict
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from rostverk.cli.report.fragments import Fragments
from rostverk.core.checking import paused_collector
from rostverk.core.checks.outcome import MODEL_NAMES
from rostverk.core.display import BANDS, STATUS_NAMES, Display, band_of
from rostverk.core.findings import Finding
from rostverk.core.norms.registry import norm_for
from rostverk.core.project.loads import Load
from rostverk.core.results import PileResult, Results, badness, is_over
from rostverk.core.schedules import level_table, pile_schedule, plan_notes
from rostverk.core.schema import Model, units_of
from rostverk.core.text import as_ranges

_MOST_PRINTED = 400
"""Rows or calculations in print; past it only the worst are printed, and the note says so."""
_LAYER_COLUMNS = {
    "soil",
    "name",
    "density",
    "liquidity_index",
    "thickness",
    "void_ratio",
    "unit_weight",
    "friction_angle",
    "cohesion",
    "modulus",
}
_SECTIONS = {
    "not-made": "left_out",
    "reconstructed": "rebuilt",
    "derived": "rebuilt",
    "assumption": "assumed",
    "model": "assumed",
}


def report_of(results: Results) -> str:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":"), "allow_nan": False}
    with paused_collector():
        return environment.get_template("page.html").render(_Page(results).context())


def _keys(model: Model, but: set[str], say: Display) -> str:
    stated, units = model.model_fields_set - but, units_of(type(model))
    return "; ".join(f"{key} = {_value(value, units.get(key, ''), say)[:300]}" for key, value in model if key in stated)


def _value(value: object, unit: str, say: Display) -> str:
    if isinstance(value, Model):
        return f"{{{_keys(value, set(), say)}}}"
    if isinstance(value, dict):
        return " + ".join(f"{_value(factor, '', say)} × {name}" for name, factor in value.items())
    if isinstance(value, tuple):
        return f"[{'; '.join(_value(each, unit, say) for each in value)}]"
    if isinstance(value, float):
        return say.stated(value, unit)
    return str(value).lower() if isinstance(value, bool) else str(value)


class _Page:
    def __init__(self, results: Results) -> None:
        self.results, self.say = results, Display.of(results.project)
        self.fragments = Fragments(self.say)
        plan = results.plan
        self.centres = np.array([(pile.x, pile.y) for pile in plan.piles])
        # From the plan's own corner, and with y down: a browser draws in single precision.
        self.origin = self.centres.min(axis=0)
        self.workings = {
            pile.pile.id: [self.fragments.working(each) for each in results.working(pile.pile.id)]
            for pile in results.piles
        }

    def context(self) -> dict[str, Any]:
        results, say = self.results, self.say
        project, source = results.project, results.plan.source
        marks = {pile.id: pile.mark for pile in results.plan.piles}
        findings: dict[str, list[tuple[Finding, str]]] = {name: [] for name in ("errors", "other", *_SECTIONS.values())}
        for finding in results.findings:
            findings["errors" if finding.severity == "error" else _SECTIONS.get(finding.code, "other")].append(
                (finding, say.subjects(finding, marks, 400))
            )
        worst = sorted(results.piles, key=badness, reverse=True)
        files = [
            *([(source.path.name, source.sha256)] if source else []),
            *((Path(file.name).name, file.sha256) for file in project.inputs),
        ]
        return {
            "say": say,
            "results": results,
            "project": project,
            "title": project.title or (source.path.name if source else "rostverk"),
            "version": version("rostverk"),
            "norms": ", ".join(dict.fromkeys(norm_for(pile.code).designation for pile in results.piles)),
            "failing": [pile for pile in worst if is_over(pile.utilisation)],
            "findings": findings,
            "plan": self._plan(),
            "printed_piles": results.piles if len(worst) <= _MOST_PRINTED else worst[:_MOST_PRINTED],
            "most": _MOST_PRINTED,
            "calculations": self._calculations(),
            "schedules": [pile_schedule(results, say), level_table(results, say)],
            "notes": plan_notes(results, say),
            "loads": [*project.loads, *results.plan.loads],
            "files": files,
            "stated": self._stated(),
            "other_keys": lambda layer: _keys(layer, _LAYER_COLUMNS, self.say),
            "where": self._where,
            "data": self._data(),
            "bands": BANDS,
            "statuses": STATUS_NAMES,
            "models": MODEL_NAMES,
        }

    def _stated(self) -> list[tuple[str, str]]:
        """The rest of the project, in its own keys."""
        project = self.results.project
        models: dict[str, Model] = {"plan": project.plan, "site": project.site, "limits": project.limits}
        models |= {
            f"{key}.{name}": spec for key in ("pile_types", "cap_types") for name, spec in getattr(project, key).items()
        }
        models |= {
            f"{key}[{n}]": each
            for key in ("combinations", "load_tests", "soundings")
            for n, each in enumerate(getattr(project, key), 1)
        }
        return [(name, keys) for name, model in models.items() if (keys := _keys(model, {"readings"}, self.say))]

    def _where(self, load: Load) -> str:
        spread = (
            self.say(" (per m)", " (на 1 м)")
            if load.line or load.walls
            else self.say(" (per m²)", " (на 1 м²)")
            if load.area
            else ""
        )
        corners = [load.at] if load.at else load.line or (load.area if isinstance(load.area, tuple) else ())
        return " ".join(filter(None, (load.cap, load.walls, *(f"({x:.2f}; {y:.2f})" for x, y in corners[:6])))) + spread

    def _local(self, points: np.ndarray) -> list[list[float]]:
        local: list[list[float]] = ((points - self.origin) * [1, -1]).round(3).tolist()
        return local

    def _plan(self) -> dict[str, Any]:
        plan = self.results.plan
        paths = [
            " ".join(
                "M" + " ".join(f"{x:g},{y:g}" for x, y in self._local(shapely.get_coordinates(ring))) + "z"
                for ring in shapely.get_rings(cap.outline)
            )
            for cap in plan.caps
        ]
        corners = np.array(
            self._local(np.vstack([self.centres, shapely.bounds([cap.outline for cap in plan.caps]).reshape(-1, 2)]))
        )
        margin = max(float(np.ptp(corners, axis=0).max()) * 0.05, 1.5)
        return {
            "caps": paths,
            "box": [
                *(corners.min(axis=0) - margin).round(2).tolist(),
                *(np.ptp(corners, axis=0) + 2 * margin).round(2).tolist(),
            ],
        }

    def _column(self, result: PileResult) -> int | None:
        pile, ground = result.pile, self.results.grounds.get(result.borehole or "")
        if ground is None or pile.head_level is None or pile.tip_level is None:
            return None
        return self.fragments.column(ground, round(pile.head_level, 3), round(pile.tip_level, 3))

    def _calculations(self) -> list[dict[str, Any]]:
        """Each distinct calculation once: every capacity, and the rest for the pile that governs each cap."""
        results = self.results
        governing = {max(cap.piles, key=badness).pile.id for cap in results.caps if cap.piles}
        users: dict[int, list[PileResult]] = defaultdict(list)
        chosen: dict[int, PileResult] = {}
        for result in sorted(results.piles, key=badness, reverse=True):
            for number in self.workings[result.pile.id]:
                users[number].append(result)
                if result.pile.id in governing or result.pile.cap is None or number in self.fragments.of_capacity:
                    chosen.setdefault(number, result)
        shown: set[int | None] = {None}
        calculations = []
        for number, result in list(chosen.items())[:_MOST_PRINTED]:
            column = self._column(result) if number in self.fragments.of_capacity else None
            picture = "" if column in shown else Markup(self.fragments.html[column or 0])
            shown.add(column)
            piles = as_ranges(each.pile.mark for each in users[number])
            calculations.append(
                {
                    "number": number,
                    "piles": piles[:300],
                    "result": result,
                    "table": self.fragments.table(number),
                    "column": picture,
                    "capacity": number in self.fragments.of_capacity,
                }
            )
        return sorted(calculations, key=lambda each: (not each["capacity"], each["number"]))

    def _data(self) -> dict[str, Any]:
        """What the script needs. A pile is a list, whose fields `page.js` names."""
        results, say = self.results, self.say
        by_case = results.case_utilisations
        names = [case.name for case in results.cases][: by_case.shape[1]]
        ratios = np.where(np.isnan(by_case), -1, np.ceil(np.nan_to_num(by_case) * 100 - 1e-7)).astype(int).tolist()
        notes = {id(finding): number for number, finding in enumerate(results.findings)}
        texts = [finding.say(say.language) for finding in results.findings]
        scale, piles = say.convert(1.0, "kN"), []

        def force(value: float | None) -> float | None:
            return None if value is None else round(value * scale, 6)

        for result, (x, y), own in zip(results.piles, self._local(self.centres), ratios, strict=True):
            pile = result.pile
            for finding in result.findings:
                if id(finding) not in notes:
                    notes[id(finding)] = len(texts)
                    texts.append(finding.say(say.language))
            piles.append(
                [
                    *(
                        pile.mark,
                        pile.cap or "",
                        x,
                        y,
                        pile.width or 0.3,
                        bool(pile.section and not pile.section.is_round),
                        pile.angle,
                    ),
                    *(
                        say.section(pile),
                        result.borehole or "",
                        force(result.load),
                        force(result.added_load) if result.added_load >= 0.5 else 0,
                        force(result.allowed_for_load),
                    ),
                    None if result.utilisation is None else int(say.percent(result.utilisation)[:-1]),
                    *(band_of(result.status, result.utilisation), result.checks[0].case if result.checks else ""),
                    *(
                        [force(result.loads.get(name)) for name in names],
                        own,
                        [self.fragments.check(check) for check in result.checks],
                    ),
                    *(
                        [notes[id(f)] for f in result.findings if f.severity == "error"],
                        self._column(result),
                        self.workings[pile.id],
                    ),
                ]
            )
        spots = shapely.bounds([cap.cap.outline for cap in results.caps]).reshape(-1, 4)[:, [0, 3]]
        return {
            "piles": piles,
            "caps": [[cap.cap.mark, *spot] for cap, spot in zip(results.caps, self._local(spots), strict=True)],
            "html": self.fragments.html,
            "workings": self.fragments.workings,
            "findings": texts,
            "cases": names,
            "colours": [band.rgb for band in BANDS],
            "statuses": [say.say(STATUS_NAMES[status]) for status in ("pass", "pass", "pass", "fail", "unchecked")],
            "decimals": int(say.force_unit == "tf"),
            "comma": say.language == "ru",
        }
