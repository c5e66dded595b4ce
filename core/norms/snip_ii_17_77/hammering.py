"""Dynamic tests (6.7), the set that a pile must show, and whether the hammer can drive it (formula 45)."""

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import NotCovered, require
from rostverk.core.evidence.dynamic import Blow, DrivingFactors, blow_energy, driven_weight
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import slices
from rostverk.core.norms.snip_ii_17_77.kinds import is_logged
from rostverk.core.norms.snip_ii_17_77.shaft import datum
from rostverk.core.norms.soil_tables import dragging_friction
from rostverk.core.project.field_tests import Hammer
from rostverk.core.project.piles import DRIVEN
from rostverk.core.project.soil import missing_key
from rostverk.core.text import Text
from rostverk.core.units import TF
from rostverk.core.working import Sheet

FACTORS = DrivingFactors(150 * TF, 0.2, 0.0025 / TF, 0.25 / TF, "6.7, formula 29(17)", "6.7, formula 30(18)")
_SAND_ROWS = {
    "gravel": "1",
    "sand_gravelly": "2",
    "sand_coarse": "2",
    "sand_medium": "2",
    "sand_fine": "3",
    "sand_silty": "4",
}
_ENERGY = "guide to 8.13, formula (45)"


def is_allowed(piles: Batch) -> bool:
    """A set says nothing of soil that will be wetted (9.8, and the guide to 10.2)."""
    return not piles.hazards & {"collapsible", "swelling"}


def blow(piles: Batch, hammer: Hammer | None, sheet: Sheet) -> Blow:
    if hammer is None:
        raise missing_key("hammer", piles.place)
    reason = Text("a set is for a driven pile with no enlargement", "отказ определяется для забивной сваи без уширения")
    require(
        piles.installation in DRIVEN - {"jacked"} and not (piles.spec.bell_diameter or piles.spec.club_width),
        reason,
        "6.7",
    )
    if hammer.kind != "vibrator":
        return Blow(piles, hammer, FACTORS, blow_energy(hammer))
    energy = hammer.energy or float(
        sheet.table(__package__, "vibrator-energy").along("energy", (hammer.force or 0) / TF)
    )
    return Blow(piles, hammer, FACTORS, energy, _vibrated_soil(piles, sheet))


def _vibrated_soil(piles: Batch, sheet: Sheet) -> float:
    """M of table 16(11)."""
    table, layer, row = sheet.table(__package__, "vibrator-soil"), piles.bearing.layer, None
    if layer.is_clayey:
        index = piles.bearing.need("liquidity_index")
        if layer.soil == "sandy_loam":
            row = "2" if index < 0 else "5" if index <= 1 else None
        elif layer.soil != "fill":
            row = "5" if index < 0 else "6" if index <= 0.25 else "7" if index <= 0.5 else None
    elif layer.density != "loose" and not layer.clay_filler:
        row = _SAND_ROWS.get(layer.soil)
    if row is None:
        en, ru = layer.title
        raise NotCovered(
            Text(f"a vibrator has no M in {en}", f"для вибропогружателя нет M в грунте: {ru}"), table.source
        )
    dense = layer.is_sand and layer.density == "dense"
    return table.cell(row, "M") * (1.0 if not dense else 2.0 if layer.density_from_cpt else 1.6)


def required_set(piles: Batch, resistance: Number, sheet: Sheet) -> Floats | None:
    """For the type's hammer; None, with the reason reported, where no set can be given."""
    with sheet.optional(Text("Required set", "Расчётный отказ")):
        reason = Text(
            "a set proves nothing in collapsible or swelling soil",
            "в просадочных и набухающих грунтах отказ не показателен",
        )
        require(is_allowed(piles), reason, "9.8")
        strike = blow(piles, piles.spec.hammer, sheet)
        if is_logged(piles):
            message = Text(
                "The set is for piles driven after the soil above their heads is dug away or scoured",
                "Отказ дан для свай, забиваемых после удаления грунта выше их голов или уровня размыва",
            )
            sheet.assume(message, "guide to 6.7", piles.shaft_top < piles.ground.natural - TOLERANCE)
            if strike.hammer.kind != "vibrator" and piles.installation == "hammer":
                with sheet.optional(Text("Energy of the hammer", "Энергия молота")):
                    _check_energy(strike, sheet)
        return strike.required_set(np.maximum(resistance, TOLERANCE), sheet)
    return None


def _check_energy(strike: Blow, sheet: Sheet) -> None:
    piles, hammer = strike.piles, strike.hammer
    lost = Text(
        "The formula is lost, and is rebuilt from its symbols with no example to prove it",
        "Формула утрачена и восстановлена по обозначениям; примера для проверки нет",
    )
    work = sheet.step(
        "W", _driving_work(piles), "kN·m", Text("Σ Фi·hi over the driving", "Σ Фi·hi при погружении"), _ENERGY
    )
    sheet.reconstructed(lost, _ENERGY)
    weight = sheet.step("qс", driven_weight(piles), "kN", Text("Weight of the pile", "Вес сваи"))
    ram = sheet.step("Q", hammer.ram_weight or 0.0, "kN", Text("Weight of the ram", "Вес ударной части"))
    base = 5.5 if hammer.kind == "tubular_diesel" else 4.5
    title, formula = (
        Text("Least energy of a blow", "Наименьшая энергия удара"),
        f"{{W}}/{hammer.blows}·({base} + {{qс}}/{{Q}})",
    )
    needed = sheet.step("Эmin", work / hammer.blows * (base + weight / ram), "kN·m", title, _ENERGY, formula)
    message = Text(
        f"The hammer cannot drive the pile in {hammer.blows} blows; take a heavier one, pilot holes or jetting",
        f"Молот не погрузит сваю за {hammer.blows} ударов; нужен более тяжёлый молот, лидерные скважины или подмыв",
    )
    sheet.remark("hammer-energy", "warning", message, _ENERGY, needed > strike.energy)


def _driving_work(piles: Batch) -> Floats:
    """The pile's resistance summed over its way down. Every gap in the tables is closed on the high side."""
    quiet, section = Sheet(), piles.section
    tips, shafts = quiet.table(__package__, "driven-tip"), quiet.table(__package__, "shaft")
    work, friction = np.zeros(len(piles)), np.zeros(len(piles))
    for part in slices(piles, piles.shaft_top, piles.tip, step=1.0):
        layer, length = part.stratum.layer, (part.top - part.bottom) * piles.slant
        depth = np.clip(datum(piles) - part.middle, 0.0, tips.knots[-1])
        row = np.maximum(depth, tips.knots[0])
        if layer.soil == "peat":
            continue
        if layer.is_clayey:
            tip = tips.between("IL", min(max(part.stratum.need("liquidity_index"), 0.0), 0.6), row)
        else:
            tip = tips.along(layer.kind if layer.is_sand else "sand_gravelly", row) * (
                1.6 if layer.density == "dense" else 1
            )
        gained = section.perimeter * dragging_friction(shafts, piles, part, depth, quiet) * length
        work += (tip * section.area + friction + gained / 2) * length
        friction += gained
    return work
