"""The property sets and quantities that are added to piles and caps."""

from collections.abc import Iterator
from functools import lru_cache

from rostverk.core.by_case import HeadResponses
from rostverk.core.display import Display
from rostverk.core.norms.registry import norm_for
from rostverk.core.plan import Cap, Pile
from rostverk.core.results import CapResult, PileResult
from rostverk.core.section import Section

PILE_SET, CAP_SET = "Rostverk_Pile", "Rostverk_Cap"

Property = tuple[str, str, str | float | None]
"""Name, kind of measure, and a value in m and kN."""

_CAP_FORCES = {
    "MaxMoment": ("sagging", "hogging", "face-moment", "face-uplift", "building-sagging", "building-hogging"),
    "MaxMomentPerMetre": ("plate-sagging", "plate-hogging"),
    "MaxShear": ("shear",),
    "PunchingForce": ("punching",),
}


def pile_properties(result: PileResult, say: Display) -> list[Property]:
    check, pulled = result.governing, (result.min_load or 0) < 0
    return [
        ("Status", "LABEL", result.status),
        ("Utilisation", "RATIO", result.utilisation),
        ("Load", "FORCE", result.load),
        ("AllowedLoad", "FORCE", result.allowed),
        ("Capacity", "FORCE", result.capacity),
        ("Mark", "LABEL", result.pile.mark),
        ("Norm", "LABEL", norm_for(result.code).designation),
        ("Borehole", "LABEL", result.borehole),
        ("GoverningCheck", "LABEL", check.code if check else None),
        ("GoverningCase", "LABEL", check.case if check else None),
        ("MinLoad", "FORCE", result.min_load if pulled else None),
        ("AllowedUplift", "FORCE", result.allowed_uplift if pulled else None),
        *(_lateral(result.lateral) if result.lateral else ()),
        ("AllowedSpecialLoad", "FORCE", result.allowed_special),
        ("Settlement", "LENGTH", result.settlement),
        ("RequiredSet", "LENGTH", result.required_set or None),
        ("Reason", "TEXT", say.reason(result) or None),
    ]


def _lateral(responses: HeadResponses) -> list[Property]:
    greatest = responses.envelope
    return [
        ("Shear", "FORCE", greatest.shear),
        ("MaxMoment", "TORQUE", greatest.max_moment),
        ("Displacement", "LENGTH", greatest.displacement),
    ]


def cap_properties(result: CapResult) -> Iterator[Property]:
    yield "Status", "LABEL", result.status
    yield "Utilisation", "RATIO", result.utilisation
    yield "Mark", "LABEL", result.cap.mark
    yield "PileCount", "INTEGER", len(result.piles)
    yield "MaxPileLoad", "FORCE", result.max_load
    yield "Model", "LABEL", result.model
    yield "Settlement", "LENGTH", result.settlement
    yield "Tilt", "RATIO", result.tilt
    for name, codes in _CAP_FORCES.items():
        # A moment per metre has the dimension of a force.
        yield (
            name,
            "TORQUE" if name == "MaxMoment" else "FORCE",
            max((f.value for f in result.forces if f.code in codes), default=None),
        )


def pile_quantities(pile: Pile) -> tuple[Property, ...]:
    length = pile.length
    return () if pile.section is None or length is None else _prism_quantities(pile.section, length)


@lru_cache(maxsize=1024)
def _prism_quantities(section: Section, length: float) -> tuple[Property, ...]:
    volume = section.mean_net_area * length
    return (
        ("Length", "LENGTH", length),
        ("CrossSectionArea", "AREA", section.net_area),
        ("GrossVolume", "VOLUME", volume),
        ("NetVolume", "VOLUME", volume),
    )


def cap_quantities(cap: Cap) -> tuple[Property, ...]:
    if cap.thickness is None:
        return ()
    volume = cap.outline.area * cap.thickness
    return ("Height", "LENGTH", cap.thickness), ("GrossVolume", "VOLUME", volume), ("NetVolume", "VOLUME", volume)
