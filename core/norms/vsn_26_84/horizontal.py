"""Rotation, sway and bending under horizontal load: sections 4 and 5."""

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats
from rostverk.core.errors import require
from rostverk.core.lateral.beam import HeadActions
from rostverk.core.norms.base import Demand, Lateral
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import WORKING_FACTOR
from rostverk.core.norms.vsn_26_84.axial import below_idle_depth
from rostverk.core.norms.vsn_26_84.rigid import RigidBody
from rostverk.core.norms.vsn_26_84.scope import is_block, tip_sides
from rostverk.core.norms.vsn_26_84.sliding import check_sliding
from rostverk.core.norms.vsn_26_84.soil import Soil
from rostverk.core.norms.vsn_26_84.subgrade import block_gradient, pile_subgrade
from rostverk.core.text import Text
from rostverk.core.working import Diagram, Sheet

_PILE_POWER = 0.1
_LINEAR_UP_TO = 0.005
_GREATEST_TILT = 0.015
_GREATEST_SWAY = 0.02
_GREATEST_THRUST = 130.0
# The constant term of formula (40), which is all of it that can be read.
_LEAST_DURATION_FACTOR = 0.5
_SWAY = Text("Displacement at the design surface", "Перемещение в уровне расчётной поверхности грунта")
_TILT = Text("Rotation", "Угол поворота")
_MODEL = Text(
    "The formulas for rotation are lost, so the norm's stated model is solved: a rigid body on a subgrade, "
    "bearing on its narrower face, with no help from its base",
    "Формулы угла поворота утрачены: решена описанная в норме модель жёсткого тела на упругом основании, "
    "по узкой грани и без учёта отпора по подошве",
)


def respond(pile: Batch, actions: HeadActions, sheet: Sheet) -> Lateral:
    soil, block, checks = Soil.of(pile, sheet), bool(is_block(pile)[0]), []
    clause = "5.11" if not block else "5.7" if pile.site.thrust else "4.1"
    shear = sheet.step("T", _size(actions.shear), "kN", Text("Horizontal force", "Горизонтальная сила"), clause)
    if pile.situation == "seismic":
        checks.append(_seismic_shear(pile, shear))
        soil = below_idle_depth(soil, sheet)
        reason = Text("`seismic_idle_depth` reaches the tip", "зона снятия трения `seismic_idle_depth` доходит до пяты")
        require(soil.depth > TOLERANCE, reason, "6.11")
    sheet.derived(_MODEL, clause)
    # Table 1 may weaken the soil here, but its gain is proved only for vertical load.
    wetting = sheet.step("m", min(float(np.min(soil.working_factor(sheet))), 1.0), "", WORKING_FACTOR, "table 1")
    body = _body(soil, block, wetting, sheet, clause)
    title = Text("Height of the head above the design surface", "Высота головы над расчётной поверхностью")
    lever = sheet.step("l0", float(pile.head[0] - soil.top[0]), "m", title, clause)
    moment = body.fixing_moment(actions.shear) if actions.fixed else actions.moment + lever * actions.shear
    sheet.step("M", _size(moment), "kN·m", Text("Moment at the design surface", "Момент в уровне поверхности"), clause)
    sway, turn = body.move(actions.shear, moment)
    scale = np.ones(len(shear)) if block else _pile_scale(pile, shear, actions.axial, _size(turn), sheet)
    rotation = sheet.step("θ", scale * _size(turn), "rad", _TILT, clause)
    at_surface = sheet.step("y0", scale * _size(sway), "m", _SWAY, clause)
    title = Text("Displacement of the head", "Перемещение головы")
    at_head = sheet.step("yг", scale * _size(sway + lever * turn), "m", title, clause)
    head_moment = _size(moment - lever * actions.shear)
    greatest, reduced = _bending(pile, body, actions.shear, moment, lever, sheet)
    if block:
        _ask_for_limit(pile, sheet)
        if pile.site.thrust:
            checks.append(check_sliding(soil, shear, actions.axial, wetting, sheet))
    else:
        checks += [Demand("pyramid-sway", _SWAY, "5.19", at_surface, _GREATEST_SWAY, "m"), _tilt(pile, rotation, sheet)]
        message = Text(
            "The norm advises pyramidal piles for a thrust of no more than 130 kN",
            "Пирамидальные сваи рекомендуются при распоре не более 130 кН",
        )
        sheet.remark("large-thrust", "warning", message, "1.6", bool(np.any(shear > _GREATEST_THRUST)))
    if pile.spec.moment_limit is not None:
        title = Text("Bending of the most stressed section", "Изгиб в наиболее опасном сечении")
        checks.append(Demand("pyramid-bending", title, "5.24", reduced, pile.spec.moment_limit, "kN·m"))
    # A moment against the force can leave the head behind the surface.
    return Lateral(head_moment, greatest, np.maximum(at_head, at_surface), rotation, checks)


def _body(soil: Soil, block: bool, wetting: float, sheet: Sheet, clause: str) -> RigidBody:
    pile = soil.piles
    depth = sheet.step("h", float(soil.depth[0]), "m", Text("Depth in the soil", "Глубина погружения"), clause)
    # Neither side is narrower than this at any depth, whichever way the load acts.
    tip = min(tip_sides(pile))
    narrowing = (pile.section.short_side - tip) / float(pile.length[0])
    title = Text("Width at the design surface", "Ширина в уровне расчётной поверхности")
    width = sheet.step("b", tip + narrowing * depth, "m", title, clause)
    if block:
        return RigidBody(depth, width, narrowing, wetting * block_gradient(soil, sheet) * depth, 1.0)
    modulus, lone = pile_subgrade(soil, sheet)
    if pile.spec.load_duration_factor is None:
        what = Text(
            "Formula (40) is lost, so the subgrade is halved, as under a wholly permanent load; "
            "see `load_duration_factor`",
            "Формула (40) утрачена: коэффициент постели уменьшен вдвое, как при постоянной нагрузке; "
            "см. `load_duration_factor`",
        )
        sheet.assume(what, "5.16")
    title = Text("Factor for the permanent share of the load", "Коэффициент, учитывающий долю постоянной нагрузки")
    duration = sheet.step("mн", pile.spec.load_duration_factor or _LEAST_DURATION_FACTOR, "", title, "5.16")
    return RigidBody(depth, width, narrowing, wetting * duration * lone * modulus, _PILE_POWER)


def _pile_scale(pile: Batch, shear: Floats, axial: Floats, turn: Floats, sheet: Sheet) -> Floats:
    """η/mp, by which the movement of formula (39) differs from that of the bare model."""
    table = sheet.table(__package__, "surcharge-factor")
    angle = np.where(axial > 0, np.degrees(np.arctan2(shear, axial)), 90.0)
    title = Text("Angle of the resultant to the vertical", "Угол наклона равнодействующей к вертикали")
    sheet.step("ψ", angle, "°", title, "table 7")
    what = Text(
        "The load is within 7.5° of the vertical, where table 7 ends; its least mp is taken",
        "Равнодействующая отклонена от вертикали менее чем на 7,5°: принят наименьший mp из табл. 7",
    )
    sheet.assume(what, "table 7", bool(np.any(angle < table.knots[0])))
    title = Text("Factor for the vertical load", "Коэффициент, учитывающий вертикальный пригруз")
    surcharge = sheet.step("mp", table.along("mp", np.maximum(angle, table.knots[0])), "", title, "table 7")
    nonlinear = np.where(turn / surcharge > _LINEAR_UP_TO, pile.spec.nonlinearity_factor or 1.0, 1.0)
    return sheet.step("η", nonlinear, "", Text("Nonlinearity factor", "Коэффициент нелинейности"), "5.18") / surcharge


def _tilt(pile: Batch, rotation: Floats, sheet: Sheet) -> Demand:
    if pile.spec.nonlinearity_factor is not None:
        return Demand("pyramid-rotation", _TILT, "5.19", rotation, _GREATEST_TILT, "rad")
    what = Text(
        "Formula (43) is lost, so rotation is held to the linear range, 0.005; state `nonlinearity_factor` "
        "to go on to 0.015",
        "Формула (43) утрачена: поворот ограничен линейной стадией, 0,005; для предела 0,015 задайте "
        "`nonlinearity_factor`",
    )
    sheet.assume(what, "5.18")
    title = Text("Rotation within the linear range", "Угол поворота в пределах линейной стадии")
    return Demand("pyramid-rotation", title, "5.11", rotation, _LINEAR_UP_TO, "rad")


def _bending(
    pile: Batch, body: RigidBody, shear: Floats, moment: Floats, lever: float, sheet: Sheet
) -> tuple[Floats, Floats]:
    """The greatest moment, and the moment that stresses the head's section as much as the worst one is stressed."""
    depths = np.linspace(0.0, body.depth, 81)
    shears, moments = body.forces(shear, moment, depths)
    above = np.linspace(-lever, 0.0, 8, endpoint=False) if lever > TOLERANCE else np.empty(0)
    moments = np.hstack([np.linalg.norm(moment[..., None] + shear[..., None] * above, axis=1), moments])
    below_head = lever + np.concatenate([above, depths])
    wide, narrow = (
        1 - (1 - tip / head) * below_head / pile.length[0]
        for head, tip in zip((pile.section.width, pile.section.short_side), tip_sides(pile), strict=True)
    )
    reduced = moments / (wide * narrow * np.minimum(wide, narrow))
    if sheet.recording:
        title = Text("Bending moment", "Изгибающий момент")
        sheet.lines.append(Diagram(title, "kN·m", tuple(below_head.tolist()), tuple(moments[0].tolist())))
        title = Text("Shear", "Поперечная сила")
        sheet.lines.append(Diagram(title, "kN", tuple((lever + depths).tolist()), tuple(shears[0].tolist())))
    greatest = sheet.step("Mmax", moments.max(axis=1), "kN·m", Text("Greatest moment", "Наибольший момент"), "5.22")
    title = Text("Greatest moment, scaled to the head's section", "Наибольший момент, приведённый к верхнему сечению")
    return greatest, sheet.step("Mпр", reduced.max(axis=1), "kN·m", title, "5.24")


def _seismic_shear(pile: Batch, shear: Floats) -> Demand:
    reason = Text(
        "the norm gives the seismic horizontal capacity only from tests; state `allowed_seismic_shear`",
        "несущую способность на горизонтальную сейсмическую нагрузку норма даёт только по испытаниям; "
        "задайте `allowed_seismic_shear`",
    )
    require(pile.spec.allowed_seismic_shear is not None, reason, "6.9 and 7.10")
    title = Text("Horizontal load in an earthquake", "Горизонтальная сейсмическая нагрузка")
    return Demand("seismic-shear", title, "6.9", shear, pile.need("allowed_seismic_shear"), "kN")


def _ask_for_limit(pile: Batch, sheet: Sheet) -> None:
    """Sliding or bending alone would let a block overturn. With neither, the caller asks for the limit."""
    other_checks = pile.site.thrust or pile.spec.moment_limit is not None
    if pile.project.limits.displacement is None and other_checks and pile.situation != "seismic":
        message = Text(
            "A block's sway must be limited too; state `displacement` under [limits]",
            "Для блока нужен и расчёт по перемещениям; задайте `displacement` в [limits]",
        )
        sheet.remark("horizontal-unchecked", "error", message, "4.6 and 5.1")


def _size(vectors: Floats) -> Floats:
    return np.asarray(np.linalg.norm(vectors, axis=1))
