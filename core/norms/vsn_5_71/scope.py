"""What the norm covers: plain piles bored dry to 3 m under low rural buildings, on ordinary ground."""

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import require
from rostverk.core.norms.batch import Batch
from rostverk.core.text import Text
from rostverk.core.working import Sheet

_DEEPEST = 3.0
_SURVEYED = 3.0
"""How far below the tips the soil has to be known, m."""
_SPECIAL = "1.1, note 1"


def depth(piles: Batch) -> Floats:
    """Of the tips below the finished surface."""
    return piles.ground.surface - piles.tip


def require_scope(piles: Batch) -> None:
    _require_pile(piles)
    site = piles.site
    reason = Text(
        "the norm covers low rural buildings, not bridges, hydraulic structures or power-line towers",
        "норма распространяется на малоэтажные сельские здания, но не на мосты, гидросооружения и опоры ЛЭП",
    )
    require(site.structure == "building" and site.tower is None, reason, "1.1")
    reason = Text(
        "the norm has no rule for undermined, collapsible or swelling ground",
        "норма не распространяется на подрабатываемые территории, просадочные и набухающие грунты",
    )
    require(piles.hazards <= {"seismic"}, reason, _SPECIAL)
    reason = Text(
        "in a seismic zone the norm covers only agricultural production buildings; see `farm_production`",
        "в сейсмических районах норма действует только для с/х производственных зданий; см. `farm_production`",
    )
    require(not piles.hazards or site.farm_production, reason, _SPECIAL)
    _require_ground(piles)


def _require_pile(piles: Batch) -> None:
    section = piles.section
    reason = Text(
        'the norm covers piles concreted in a dry bored hole: installation = "bored_dry"',
        'норма распространяется на буронабивные сваи, бетонируемые насухо: installation = "bored_dry"',
    )
    require(piles.installation in ("bored_dry", "bored_dry_cased"), reason, "1.1, 5.4 and 5.7")
    reason = Text(
        "the norm covers upright solid round piles with no bell",
        "норма распространяется на вертикальные сваи сплошного круглого сечения без уширения",
    )
    plain = section.shape == "round" and not section.cavity and piles.spec.bell_diameter is None
    # 7.3 lets a hole lean by 10 mm in a metre.
    require(plain and piles.rake <= 0.01 + TOLERANCE, reason, "5.3 and 7.3")
    reason = Text(
        "the diameter is outside the 0.15…2 m that the norm's rigs bore",
        "диаметр вне пределов 0,15…2 м, предусмотренных для бурильных агрегатов",
    )
    require(0.15 - TOLERANCE <= section.width <= 2.0 + TOLERANCE, reason, "5.3, table 1")


def _require_ground(piles: Batch) -> None:
    bearing = piles.bearing
    reason = Text("the tip is more than 3 m deep; use another norm", "глубина свай более 3 м; выберите другую норму")
    require(depth(piles) <= _DEEPEST + TOLERANCE, reason, "1.1, note 2")
    for stratum in piles.ground.strata:
        soil = stratum.layer.soil
        if soil == "peat" or (soil == "fill" and stratum.top <= bearing.top):
            reason = Text(
                "the norm does not cover piles that stand on fill, or in or over peat",
                "норма не распространяется на сваи, опирающиеся на насыпной грунт, и на заторфованные основания",
            )
            require(piles.tip - stratum.top >= _SURVEYED - TOLERANCE, reason, _SPECIAL)


def check_site(piles: Batch, sheet: Sheet) -> None:
    """The rules and advice that do not enter the capacity."""
    ground = piles.ground
    message = Text(
        "The borehole must reach 3 m below the tips, and ends sooner",
        "Разведочная выработка должна быть на 3 м ниже подошвы свай, а заканчивается выше",
    )
    sheet.remark("shallow-borehole", "warning", message, "4.2", piles.tip - ground.bottom < _SURVEYED - 0.001)
    if not 0.35 - TOLERANCE <= piles.section.width <= 0.8 + TOLERANCE:
        message = Text(
            "The norm gives tolerances only for diameters of 0.35 to 0.8 m",
            "Допуски в норме даны только для диаметров от 0,35 до 0,8 м",
        )
        sheet.remark("unusual-diameter", "warning", message, "7.3")
    layer = piles.bearing.layer
    if layer.is_clayey and ((layer.liquidity_index or 0) > 0.4 + TOLERANCE or (layer.void_ratio or 0) > 1 + TOLERANCE):
        message = Text(
            "Short bored piles are meant for clayey soil with IL up to 0.4 and e up to 1",
            "Рациональная область применения коротких свай — глинистые грунты с IL ≤ 0,4 и e ≤ 1",
        )
        sheet.remark("unsuitable-soil", "warning", message, "2.4")
    check_frost(piles, sheet)


def check_frost(piles: Batch, sheet: Sheet) -> None:
    site = piles.site
    if site.founding_depth is not None:
        rule = Text("The tip is shallower than `founding_depth`", "Глубина заложения сваи меньше `founding_depth`")
        sheet.violation("founding-depth", rule, "appendix 1, 2", depth(piles) < site.founding_depth - 0.001)
    if site.heaving_soil:
        message = Text(
            "Stability and tension under frost heave: the norm leaves them to other instructions",
            "Устойчивость и прочность на разрыв при морозном пучении: норма отсылает к другим указаниям",
        )
        sheet.not_made(message, "appendix 1, 9 and 10")
