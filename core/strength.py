"""The axial strength of many piles at once: batches them, asks their norms, and sorts out those that are refused."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from rostverk.core.arrays import Ints, Number
from rostverk.core.errors import NotCovered, require
from rostverk.core.findings import Finding
from rostverk.core.norms.base import Resistance
from rostverk.core.norms.batch import Batch, hazards_of
from rostverk.core.norms.unread import note_unread, require_known, require_rules
from rostverk.core.project.loads import CaseKind
from rostverk.core.project.piles import PileType
from rostverk.core.project.project import Project
from rostverk.core.text import Text
from rostverk.core.variant import Variant, norm_of, sheet_for
from rostverk.core.working import Sheet, Working

STATED = Text("stated in the project", "задана в проекте")
_TESTS_UNREAD = Text(
    "The load tests are not held against the stated `allowed`; leave it out to have them read",
    "Испытания не сопоставлены с заданной `allowed`; уберите её, чтобы они учитывались",
)
_DRAG_ON_SECTION = Finding(
    "assumption",
    "note",
    Text(
        "The section carries the negative friction too, so that is taken off `material_limit`",
        "Ствол несёт и отрицательное трение, поэтому оно вычтено из `material_limit`",
    ),
)


class Allowance(NamedTuple):
    """One pile's `Resistance`."""

    capacity: float | None
    allowed: float
    added: float
    clause: str
    evidence: Text
    end_bearing: bool = False
    required_set: float | None = None


@dataclass(slots=True)
class Strength:
    """None stands for what could not be calculated, and the findings say why."""

    compression: Allowance | None = None
    uplift: Allowance | None = None
    material: float | None = None
    findings: tuple[Finding, ...] = ()
    uplift_findings: tuple[Finding, ...] = ()
    """They matter only to a pile in tension."""

    @property
    def allowed(self) -> float | None:
        """The lesser of soil and material."""
        if self.compression is None or self.material is None:
            return self.compression and self.compression.allowed
        return min(self.compression.allowed, self.material)


def refusal_finding(refusal: NotCovered, sheet: Sheet, lead: Text, code: str = "not-covered") -> Finding:
    reason = refusal.reason
    message = Text(f"{lead.en}: {reason.en}", f"{lead.ru}: {reason.ru}")
    return Finding(code, "error", message, sheet.cite(refusal.clause))


def strengths(project: Project, variants: Sequence[Variant], situation: CaseKind = "basic") -> list[Strength]:
    results = [Strength() for _ in variants]
    families: dict[tuple[object, ...], list[int]] = defaultdict(list)
    for index, variant in enumerate(variants):
        loose = variant.head is None or variant.tip is None or variant.ground is None
        families[variant if loose else variant[2:]].append(index)
    for members in families.values():
        _Family(project, [variants[i] for i in members], [results[i] for i in members], situation).calculate()
    return results


def strength_working(project: Project, variant: Variant, situation: CaseKind, uplift: bool) -> list[Working]:
    """The steps behind `strengths`, from the same calculations."""
    spec = project.pile_types[variant.type_name]
    suffix = _SITUATIONS[situation]
    workings = []
    for part in _PARTS:
        if _stated(spec, part, situation) is None and _is_asked(spec, part) and (uplift or part != "uplift"):
            sheet = sheet_for(project, variant.type_name, recording=True)
            try:
                _ask(part, variant.batch(project, situation), sheet)
            except NotCovered:
                continue
            title = _PARTS[part]
            workings.append(sheet.working(Text(title.en + suffix.en, title.ru + suffix.ru)))
    return workings


_PARTS = {
    "compression": Text("Capacity in compression", "Несущая способность на сжатие"),
    "uplift": Text("Capacity in uplift", "Несущая способность на выдёргивание"),
    "material": Text("Strength of the section", "Прочность по материалу"),
}
_SITUATIONS = {
    "basic": Text("", ""),
    "seismic": Text(", seismic cases", ", при сейсмическом воздействии"),
    "undermining": Text(", undermining cases", ", при подработке"),
}


def _stated(spec: PileType, part: str, situation: CaseKind) -> float | None:
    if part == "material":
        return spec.material_limit
    if situation != "basic":
        return spec.allowed_special if part == "compression" else None
    return spec.allowed if part == "compression" else spec.allowed_uplift


def _is_asked(spec: PileType, part: str) -> bool:
    return part != "material" or spec.concrete_strength is not None


def _ask(part: str, piles: Batch, sheet: Sheet) -> Resistance:
    norm = norm_of(piles.project, piles.type_name)
    if part == "material":
        limit = norm.material(piles, sheet)
        return Resistance(limit, limit, "")
    require_known(norm, piles)
    if part == "compression":
        note_unread(norm, piles, sheet)
    if part == "compression" and piles.spec.allowed is not None:
        reason = Text("`allowed` does not hold for this case; state `allowed_special`", "задайте `allowed_special`")
        raise NotCovered(reason)
    answer = norm.compression(piles, sheet) if part == "compression" else norm.uplift(piles, sheet)
    total = answer.allowed + answer.capacity + answer.added
    require(
        np.isfinite(total), Text("the inputs give no finite result", "исходные данные не дают конечного результата")
    )
    return answer


class _Family:
    """Variants that differ only in their levels."""

    def __init__(self, project: Project, variants: list[Variant], results: list[Strength], situation: CaseKind) -> None:
        self.project, self.variants, self.results, self.situation = project, variants, results, situation
        self.type_name = variants[0].type_name
        self.batches: list[tuple[Ints, Batch]] | None = None

    def calculate(self) -> None:
        spec = self.project.pile_types[self.type_name]
        everyone = np.arange(len(self.variants))
        for part in _PARTS:
            stated = _stated(spec, part, self.situation)
            try:
                if stated is not None:
                    if part == "compression":
                        hazards = hazards_of(self.project.site, self.variants[0].ground, self.situation)
                        require_rules(norm_of(self.project, self.type_name), hazards)
                    self._store(part, everyone, [Allowance(None, stated, 0.0, "", STATED)] * len(everyone))
                    # With no sizes or no soil there is nothing to hold a stated figure against.
                    with suppress(NotCovered):
                        for members, batch in self._batches() if part != "uplift" and self.variants[0].ground else ():
                            (self._less_drag if part == "material" else self._check_siting)(members, batch)
                elif _is_asked(spec, part):
                    for members, batch in self._batches():
                        self._calculate(part, members, batch)
            except NotCovered as refusal:
                self._refuse(part, everyone, refusal)
        if self.situation != "basic" and (most := spec.allowed_uplift) is not None:
            # No earthquake makes a pile hold more than it is stated to.
            for result in self.results:
                if result.uplift and result.uplift.allowed - result.uplift.added > most:
                    result.uplift = Allowance(None, most, 0.0, "", STATED)

    def _check_siting(self, members: Ints, batch: Batch) -> None:
        sheet = sheet_for(self.project, self.type_name)
        if any(test.kind in ("static", "dynamic") for test in batch.load_tests):
            sheet.not_made(_TESTS_UNREAD)
        with suppress(NotCovered):
            norm_of(self.project, self.type_name).check_siting(batch, sheet)
        self._report_sheet("compression", members, sheet)

    def _less_drag(self, members: Ints, batch: Batch) -> None:
        with suppress(NotCovered):
            drags = np.broadcast_to(norm_of(self.project, self.type_name).drag(batch), len(members))
            for index, drag in zip(members[drags > 0].tolist(), drags[drags > 0].tolist(), strict=True):
                self.results[index].material = max((batch.spec.material_limit or 0.0) - drag, 0.0)
            self._report("material", members[drags > 0], _DRAG_ON_SECTION)

    def _batches(self) -> list[tuple[Ints, Batch]]:
        if self.batches is None:
            first = self.variants[0].batch(self.project, self.situation)
            head, tip = np.array([variant[:2] for variant in self.variants], dtype=float).T
            whole = replace(first, head=head, tip=tip)
            # A tip above the ground shares no batch with those in the top stratum.
            bearing = np.where(whole.embedded > 1e-6, whole.ground.index_at(tip), -1)
            groups = [np.flatnonzero(bearing == index) for index in np.unique(bearing)]
            self.batches = [(members, whole.take(members)) for members in groups]
        return self.batches

    def _calculate(self, part: str, members: Ints, batch: Batch) -> None:
        while len(members):
            sheet = sheet_for(self.project, self.type_name)
            try:
                answer = _ask(part, batch, sheet)
            except NotCovered as refusal:
                refused = np.broadcast_to(refusal.where, len(members))
                refused = refused if refused.any() else ~refused
                self._refuse(part, members[refused], refusal)
                members, batch = members[~refused], batch.take(~refused)
                continue
            self._store(part, members, list(_each(answer, sheet.cite(answer.clause), len(members))))
            self._report_sheet(part, members, sheet)
            return

    def _report_sheet(self, part: str, members: Ints, sheet: Sheet) -> None:
        for finding, where in sheet.remarks.items():
            self._report(part, members[np.broadcast_to(where, len(members))], finding)

    def _store(self, part: str, members: Ints, allowances: list[Allowance]) -> None:
        for index, allowance in zip(members.tolist(), allowances, strict=True):
            setattr(self.results[index], part, allowance.allowed if part == "material" else allowance)

    def _refuse(self, part: str, members: Ints, refusal: NotCovered) -> None:
        self._report(part, members, refusal_finding(refusal, sheet_for(self.project, self.type_name), _PARTS[part]))

    def _report(self, part: str, members: Ints, finding: Finding) -> None:
        for index in members.tolist():
            result = self.results[index]
            if part == "uplift":
                result.uplift_findings += (finding,)
            else:
                result.findings += (finding,)


def _each(answer: Resistance, clause: str, count: int) -> Iterator[Allowance]:
    def column(value: Number) -> list[float]:
        values: list[float] = np.broadcast_to(value, count).astype(float).tolist()
        return values

    sets = [None] * count if answer.required_set is None else column(answer.required_set)
    rows = zip(column(answer.capacity), column(answer.allowed), column(answer.added), sets, strict=True)
    evidence = answer.evidence_by_pile or [answer.evidence] * count
    return (
        Allowance(*row[:3], clause, own, answer.end_bearing, row[3]) for row, own in zip(rows, evidence, strict=True)
    )
