"""What the norm covers, and the shape of its piles and blocks."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from rostverk.core.arrays import TOLERANCE, Mask, Where
from rostverk.core.errors import NotCovered, require
from rostverk.core.norms.batch import Batch
from rostverk.core.text import Text
from rostverk.core.working import Sheet

HAZARDS = frozenset({"seismic", "collapsible"})
_LONGEST = 4.0
_SHORTEST_PILE = 2.0
_GREATEST_COLLAPSE = 0.15
_SLACK = 0.001


@contextmanager
def only(concerned: Where) -> Iterator[None]:
    """Narrow a refusal to the piles that the enclosed look-up concerns."""
    try:
        yield
    except NotCovered as refusal:
        raise NotCovered(refusal.reason, refusal.clause, refusal.where & concerned) from None


def is_block(piles: Batch) -> Mask:
    stated = piles.spec.driven_block
    return piles.length < _SHORTEST_PILE - _SLACK if stated is None else np.full(len(piles), stated)


def tip_sides(piles: Batch) -> tuple[float, float]:
    """Under the head's width, and under its breadth."""
    section = piles.section
    side = section.tip_width or section.width
    return side, piles.spec.tip_breadth or side * section.short_side / section.width


def require_scope(piles: Batch, sheet: Sheet) -> None:
    _require_pyramid(piles, sheet)
    site = piles.site
    reason = Text(
        "the norm covers rural buildings of up to two storeys",
        "норма распространяется на сельские здания высотой до двух этажей",
    )
    require(site.structure == "building" and site.tower is None, reason, "1.1")
    reason = Text(
        "the norm has no rule for ground that is still consolidating under `fill_pressure`",
        "в норме нет расчёта для грунтов, консолидация которых под `fill_pressure` не завершена",
    )
    require(site.fill_pressure is None or site.consolidated, reason, "1.10")
    reason = Text(
        "the norm has no rule for undermined or swelling ground",
        "в норме нет расчёта для подрабатываемых территорий и набухающих грунтов",
    )
    require(piles.hazards <= HAZARDS, reason, "1.11, note")
    if "seismic" in piles.hazards:
        reason = Text("`seismicity` must be 7, 8 or 9", "сейсмичность `seismicity` должна быть 7, 8 или 9 баллов")
        require(site.seismicity in (7, 8, 9), reason, "1.1")
    if "collapsible" in piles.hazards:
        _require_wetting(piles)


def check_heave(piles: Batch, sheet: Sheet) -> None:
    if piles.site.heaving_soil:
        rule = Text(
            "In heaving soil the head must be 0.3 m or more below the planned surface",
            "В пучинистых грунтах верх сваи должен быть не менее чем на 0,3 м ниже планировочной отметки",
        )
        sheet.violation("frost-heave", rule, "1.11", piles.ground.surface - piles.head < 0.3 - _SLACK)
        why = Text(
            "Frost heave: the depth of frost, the degree of heaving and the deformation are not checked",
            "Морозное пучение: глубина промерзания, степень пучинистости и деформации не проверены",
        )
        sheet.not_made(why, "1.11")


def _require_pyramid(piles: Batch, sheet: Sheet) -> None:
    spec, section = piles.spec, piles.section
    reason = Text(
        'the norm covers solid pyramidal piles and blocks with no bell: shape = "pyramid", narrower at the tip',
        'норма распространяется на сплошные пирамидальные сваи и блоки без уширения: shape = "pyramid"',
    )
    wide, narrow = tip_sides(piles)
    tapers = section.width - wide, section.short_side - narrow
    plain = section.shape == "pyramid" and not section.cavity and spec.bell_diameter is None
    require(plain and min(tapers) > -TOLERANCE and max(tapers) > TOLERANCE, reason, "1.2 and 1.3")
    reason = Text(
        "the norm covers piles and blocks driven by a hammer", "норма распространяется на забивные сваи и блоки"
    )
    require(piles.installation == "hammer", reason, "1.1")
    require(not piles.rake, Text("the norm covers upright piles", "норма рассматривает вертикальные сваи"), "3.4")
    reason = Text("the norm covers piles up to 4 m long", "норма распространяется на сваи длиной до 4 м")
    require(piles.length <= _LONGEST + _SLACK, reason, "1.1")
    if mark := spec.catalogue_mark:
        reason = Text(f"the length is not that of {mark}", f"длина сваи не соответствует марке {mark}")
        require(np.abs(piles.length - piles.need("length")) < _SLACK, reason, "appendix 2")
    if spec.tip_breadth is None and section.short_side < section.width:
        what = Text(
            "The tip has the proportions of the head; otherwise state `tip_breadth`",
            "Пята принята подобной верхнему сечению; иначе задайте `tip_breadth`",
        )
        sheet.assume(what, "3.3")


def _require_wetting(piles: Batch) -> None:
    site = piles.site
    reason = Text(
        "in collapsible ground state `wetting_case` and `self_weight_collapse` under [site]",
        "для просадочных грунтов задайте `wetting_case` и `self_weight_collapse` в [site]",
    )
    require(site.wetting_case is not None and site.self_weight_collapse is not None, reason, "1.1 and 3.9")
    reason = Text(
        "the norm covers ground that collapses under its own weight by up to 0.15 m",
        "норма распространяется на грунты с просадкой от собственного веса до 15 см",
    )
    by_layers = sum(stratum.layer.layer_collapse or 0.0 for stratum in piles.ground.strata)
    require(max(site.self_weight_collapse or 0.0, by_layers) <= _GREATEST_COLLAPSE + TOLERANCE, reason, "1.1")
