"""What the norm covers: open reinforced concrete tubes, driven or vibrated into sand and clay."""

from rostverk.core.arrays import TOLERANCE
from rostverk.core.errors import require
from rostverk.core.norms.batch import Batch
from rostverk.core.text import Text
from rostverk.core.working import Sheet

NARROWEST = 0.8
# The norm gives no such bounds. They only tell a steel tube from a concrete one.
_THINNEST_WALL = 0.05
_STIFFEST_CONCRETE = 60_000.0
_HEAVIEST_CONCRETE = 35.0


def require_scope(piles: Batch, widest: float, sheet: Sheet, clause: str) -> None:
    _require_tube(piles, widest, clause)
    reason = Text(
        "the norm covers industrial and hydraulic structures, not bridges or power-line towers",
        "норма распространяется на промышленные и гидротехнические сооружения, но не на мосты и опоры ЛЭП",
    )
    require(piles.site.structure != "bridge" and piles.site.tower is None, reason, clause)
    reason = Text(
        "the norm has no rule for seismic, undermined, collapsible or swelling ground",
        "в норме нет правил для сейсмических районов, подрабатываемых территорий, просадочных и набухающих грунтов",
    )
    require(not piles.hazards, reason, clause)
    strata = piles.ground.strata
    reached = strata[: strata.index(piles.bearing) + 1]
    reason = Text(
        "the norm covers friction piles in sand and clay, not piles that reach rock",
        "норма распространяется на висячие сваи в песчаных и глинистых грунтах, а свая достигает скального грунта",
    )
    require(all(stratum.layer.soil != "rock" for stratum in reached), reason, clause)
    if piles.rake:
        message = Text(
            "The norm describes upright piles; a raked one is calculated along its own axis",
            "Норма рассматривает вертикальные сваи; наклонная свая рассчитана вдоль своей оси",
        )
        sheet.assume(message, clause)


def _require_tube(piles: Batch, widest: float, clause: str) -> None:
    spec, section = piles.spec, piles.section
    reason = Text(
        "the norm covers round tubes with an open lower end and no bell",
        "норма распространяется на трубчатые сваи с открытым нижним концом без уширения",
    )
    plain = not spec.closed_tip and spec.bell_diameter is None and section.tip_width is None
    require(section.shape == "tube" and plain, reason, clause)
    reason = Text(
        f"the diameter is outside {NARROWEST:g}…{widest:g} m",
        f"диаметр сваи вне пределов {NARROWEST:g}…{widest:g} м",
    )
    require(NARROWEST - TOLERANCE <= section.width <= widest + TOLERANCE, reason, clause)
    concrete = (
        (section.width - section.cavity) / 2 >= _THINNEST_WALL - TOLERANCE
        and (spec.modulus or 0.0) <= _STIFFEST_CONCRETE
        and spec.unit_weight <= _HEAVIEST_CONCRETE
    )
    reason = Text(
        "the norm covers reinforced concrete tubes, and `wall`, `modulus` or `unit_weight` is that of steel",
        "норма распространяется на железобетонные сваи, а `wall`, `modulus` или `unit_weight` заданы как для стали",
    )
    require(concrete, reason, clause)
    reason = Text(
        "the norm covers tubes that are hammered, vibrated or jetted, with the soil left in them or partly taken out",
        "норма распространяется на сваи, погружаемые молотом, вибратором или с подмывом, без выемки "
        "или с частичной выемкой грунта",
    )
    require(piles.installation in ("hammer", "vibrated", "jetted"), reason, clause)


def require_no_field_tests(piles: Batch) -> None:
    """A test may have come out below the tables, so it is never passed over."""
    reason = Text(
        "the norm has no rule for reading a load test; state the `allowed` that the test gives, or use another norm",
        "в норме нет правил обработки испытаний свай; задайте `allowed` по их результатам или выберите другую норму",
    )
    require(not piles.load_tests, reason, "1.4; appendix 2, 14")
    reason = Text(
        "the norm has no rule for soundings; state `allowed`, or use another norm",
        "в норме нет расчёта по данным зондирования; задайте `allowed` или выберите другую норму",
    )
    require(not piles.project.soundings, reason, "1.1")


def check_entry(piles: Batch, sheet: Sheet) -> None:
    """The norm sets no least entry, so a tube that only touches a strong layer takes its whole R."""
    layer = piles.bearing.layer
    firm = layer.soil in ("gravel", "sand_gravelly", "sand_coarse", "sand_medium")
    least = 0.5 if firm or (layer.is_clayey and piles.bearing.need("liquidity_index") <= 0.1 + TOLERANCE) else 1.0
    message = Text(
        f"The tube takes the R of a layer that it enters by less than the usual {least:g} m",
        f"R принято по слою, в который свая заглублена менее чем на обычные {least:g} м",
    )
    sheet.remark("bearing-entry", "warning", message, "СНиП II-17-77, 8.13", piles.entry < least - 0.001)
