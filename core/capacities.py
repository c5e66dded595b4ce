"""Each pile type at each borehole, with no drawing."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import get_args

from rostverk.core.errors import RostverkError
from rostverk.core.findings import Finding
from rostverk.core.ground import Ground
from rostverk.core.norms.registry import Code, foreign_pile_keys
from rostverk.core.project.loads import CaseKind
from rostverk.core.project.piles import PileType
from rostverk.core.project.project import Project
from rostverk.core.strength import strength_working, strengths
from rostverk.core.text import Text
from rostverk.core.variant import Variant, code_of, section_of
from rostverk.core.working import Working


@dataclass(frozen=True, slots=True)
class Capacity:
    """Forces are in kN. None stands for what could not be calculated, and `findings` say why."""

    pile_type: str
    borehole: str | None
    sounding: str | None
    code: str
    length: float | None
    capacity: float | None
    allowed: float | None
    allowed_uplift: float | None
    capacity_seismic: float | None
    allowed_seismic: float | None
    allowed_uplift_seismic: float | None
    evidence: Text | None
    required_set: float | None
    findings: tuple[Finding, ...]
    _project: Project = field(repr=False, compare=False)
    _variant: Variant = field(repr=False, compare=False)

    def working(self) -> list[Working]:
        """The calculation, step by step."""
        situations = _situations(self._project)
        return [
            working for kind in situations for working in strength_working(self._project, self._variant, kind, True)
        ]


def capacity(project: Project, lengths: Sequence[float] | None = None) -> list[Capacity]:
    """A row for each pile type at each borehole: at the type's own length, or at each of `lengths`."""
    project.require_complete()
    if not project.pile_types:
        raise RostverkError("pile_types: there is none; add [pile_types.default]")
    variants = [
        Variant(
            spec.head_level,
            None if spec.head_level is None or length is None else round(spec.head_level - length, 9),
            name,
            section,
            ground,
            sounding=sounding,
        )
        for name, spec in project.pile_types.items()
        for section in [section_of(spec)]
        for ground, sounding in _sites(project)
        for length in (list[float | None](lengths) if lengths else [spec.length])
    ]
    by_situation = [strengths(project, variants, kind) for kind in _situations(project)]
    rows = []
    for variant, basic, *special in zip(variants, *by_situation, strict=True):
        seismic, compression = special[0] if special else None, basic.compression
        findings = basic.findings + (seismic.findings if seismic else ())
        if compression:
            findings += tuple(_as_warning(finding) for finding in basic.uplift_findings)
        rows.append(
            Capacity(
                variant.type_name,
                variant.ground and variant.ground.name,
                None if variant.sounding is None else project.soundings[variant.sounding].name,
                code_of(project, variant.type_name),
                None if variant.head is None or variant.tip is None else variant.head - variant.tip,
                compression and compression.capacity,
                basic.allowed,
                basic.uplift and basic.uplift.allowed,
                seismic and seismic.compression and seismic.compression.capacity,
                seismic and seismic.allowed,
                seismic and seismic.uplift and seismic.uplift.allowed,
                compression and compression.evidence,
                compression and compression.required_set,
                findings,
                project,
                variant,
            )
        )
    return rows


def under_norm(project: Project, type_name: str, code: str) -> Project:
    """The project with only this pile type, under this norm and without the keys that only other norms read."""
    kept = project.pile_types[type_name].model_dump(exclude_unset=True, exclude={"code", *foreign_pile_keys(code)})
    return project.model_copy(update={"pile_types": {type_name: PileType.model_validate(kept | {"code": code})}})


def compare(project: Project) -> list[Capacity]:
    """The rows of `capacity`, and the same piles under each other norm that covers them."""
    rows = capacity(project)
    for name in project.pile_types:
        for code in get_args(Code):
            if code != code_of(project, name) and project.pile_types[name].allowed is None:
                rows += [row for row in capacity(under_norm(project, name, code)) if row.allowed is not None]
    order = list(dict.fromkeys((row.pile_type, row.borehole, row.sounding) for row in rows))
    return sorted(rows, key=lambda row: order.index((row.pile_type, row.borehole, row.sounding)))


def _as_warning(finding: Finding) -> Finding:
    """With no loads it is not known whether a pile will be in tension."""
    return replace(finding, severity="warning", fails=False) if finding.severity == "error" else finding


def _situations(project: Project) -> list[CaseKind]:
    return ["basic", "seismic"] if (project.site.seismicity or 0) >= 7 else ["basic"]


def _sites(project: Project) -> list[tuple[Ground | None, int | None]]:
    grounds: list[Ground | None] = [Ground.of(borehole, project.site) for borehole in project.boreholes]
    soundings: list[int | None] = list(range(len(project.soundings)))
    return [(ground, sounding) for ground in grounds or [None] for sounding in soundings or [None]]
