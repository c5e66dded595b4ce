"""The driving formulas: the limit resistance from a set, and the set that proves a resistance."""

from dataclasses import dataclass

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import NotCovered, require
from rostverk.core.norms.batch import Batch
from rostverk.core.project.field_tests import Hammer, LoadTest
from rostverk.core.text import Text
from rostverk.core.working import Sheet

LEAST_SET = 0.002
"""Below it the elastic set must be known."""
LIMIT = Text("Limit resistance of the tested pile", "Частное значение предельного сопротивления")
REQUIRED_SET = Text("Required set", "Расчётный отказ")
_SHARE_OF_FALL = {"drop": 1.0, "tubular_diesel": 0.9, "rod_diesel": 0.4}
_DIESEL_REBOUND = 0.5
_GRAVITY = 9.81


@dataclass(frozen=True)
class DrivingFactors:
    """A norm's constants for a concrete pile with a helmet and a timber cushion."""

    material: float
    """n or η, kPa."""
    restitution: float
    """ε²"""
    tip_damping: float
    """s·m/kN"""
    shaft_damping: float
    clause: str
    """Of the formula without the elastic set."""
    elastic_clause: str


def is_elastic(test: LoadTest) -> bool:
    return (test.residual_set or 0.0) < LEAST_SET - TOLERANCE


def blow_energy(hammer: Hammer) -> float:
    """kN·m. A vibrator's comes from the norm's table, unless it is stated."""
    if hammer.energy is not None:
        return hammer.energy
    if hammer.ram_weight is None or hammer.drop is None:
        raise NotCovered(Text("the vibrator needs `energy`", "для вибропогружателя не задан ключ `energy`"))
    if hammer.rebound is not None:
        return hammer.ram_weight * (hammer.drop - hammer.rebound)
    return _SHARE_OF_FALL[hammer.kind] * hammer.ram_weight * hammer.drop


def driven_weight(piles: Batch) -> Floats:
    """Of the pile as it is driven, with what is later broken off or left in the cap."""
    spec = piles.spec
    return spec.unit_weight * piles.section.mean_net_area * (piles.length + spec.embedment + spec.cut_off)


@dataclass(frozen=True, eq=False)
class Blow:
    """A hammer on a batch of piles. `soil` is M, which is 1 for any hammer but a vibrator."""

    piles: Batch
    hammer: Hammer
    factors: DrivingFactors
    energy: float
    soil: float = 1.0

    def __post_init__(self) -> None:
        reason = Text(
            "the driving formulas are covered for a prismatic concrete pile",
            "формулы отказа предусмотрены для призматической железобетонной сваи",
        )
        concrete = 18 <= self.piles.spec.unit_weight <= 30
        require(concrete and self.piles.section.tip_width is None, reason, self.factors.clause)

    def resistance(self, residual: float, elastic: float | None, sheet: Sheet, symbol: str) -> Floats:
        """The limit resistance that a measured set shows."""
        sheet.step("e", residual, "m", Text("Residual set", "Остаточный отказ"))
        if residual >= LEAST_SET - TOLERANCE:
            base, work = self._plain(sheet)
            value = base * self.soil / 2 * (np.sqrt(1 + 4 * work / (base * residual)) - 1)
            formula = "{n}·{F}·{M}/2·(sqrt(1 + 4·{Э}·{r}/({n}·{F}·{e})) - 1)"
            return np.asarray(sheet.step(symbol, value, "kN", LIMIT, self.factors.clause, formula))
        if elastic is None or self.hammer.kind == "vibrator":
            reason = Text(
                "a set below 2 mm needs a heavier hammer, or the measured `elastic_set`",
                "при отказе менее 2 мм нужен более тяжёлый молот или измеренный `elastic_set`",
            )
            raise NotCovered(reason, self.factors.clause)
        theta, work = self._elastic(elastic, sheet)
        both, twice = residual + elastic, 2 * residual + elastic
        value = twice / both / (2 * theta) * (np.sqrt(1 + 8 * work * theta * both / twice**2) - 1)
        formula = "(2·{e} + {c})/({e} + {c})/(2·{θ})·(sqrt(1 + 8·{Э}·{rQ}·{θ}·({e} + {c})/(2·{e} + {c})^2) - 1)"
        return np.asarray(sheet.step(symbol, value, "kN", LIMIT, self.factors.elastic_clause, formula))

    def required_set(self, resistance: Number, sheet: Sheet) -> Floats:
        """The greatest set that proves a resistance. It is 0, with a warning, where this hammer can prove none."""
        clause = self.factors.clause
        sheet.step("Fu", resistance, "kN", Text("Resistance to be proved", "Подтверждаемое сопротивление"), clause)
        base, work = self._plain(sheet)
        load = resistance / self.soil
        value, formula = base * work / (load * (load + base)), "{n}·{F}·{Э}·{r}/({Fu}/{M}·({Fu}/{M} + {n}·{F}))"
        if np.any(small := value < LEAST_SET):
            fine: Number = 0.0
            formula, elastic = "", self.hammer.elastic_set
            if elastic is not None:
                theta, work = self._elastic(elastic, sheet)
                spent = elastic * resistance * (1 + theta * resistance)
                fine = np.clip((2 * work - spent) / (resistance * (2 + theta * resistance)), 0.0, LEAST_SET)
                clause = self.factors.elastic_clause
                formula = "min(max((2·{Э}·{rQ} - {c}·{Fu}·(1 + {θ}·{Fu}))/({Fu}·(2 + {θ}·{Fu})); 0); 0.002)"
            value = np.where(small, fine, value)
            message = Text(
                "No set of this hammer proves the capacity; take a heavier one, or state its `elastic_set`",
                "При этом молоте несущая способность не подтверждается ни при каком отказе; "
                "нужен более тяжёлый молот или его `elastic_set`",
            )
            sheet.remark("hammer-light", "warning", message, clause, value <= 0)
        return np.asarray(sheet.step("e", value, "m", REQUIRED_SET, clause, formula))

    def _common(self, sheet: Sheet) -> tuple[float, Floats]:
        """The area, and the weight that the hammer strikes."""
        hammer = self.hammer
        sheet.step("Э", self.energy, "kN·m", Text("Energy of a blow", "Расчётная энергия удара"))
        sheet.step("Qп", hammer.weight, "kN", Text("Weight of the hammer", "Полный вес молота"))
        struck = driven_weight(self.piles) + hammer.helmet_weight + hammer.follower_weight
        sheet.step("q", struck, "kN", Text("Pile, helmet and follower", "Вес сваи, наголовника и подбабка"))
        return sheet.step("F", self.piles.section.area, "m²", Text("Gross section", "Площадь сечения брутто")), struck

    def _plain(self, sheet: Sheet) -> tuple[float, Floats]:
        """n·F, and the energy that reaches the soil."""
        hammer, factors = self.hammer, self.factors
        area, struck = self._common(sheet)
        sheet.step("n", factors.material, "kPa", Text("Factor for the pile's material", "Коэффициент материала сваи"))
        sheet.step("M", self.soil, "", Text("Factor for the way of sinking", "Коэффициент способа погружения"))
        bounce = 0.0 if hammer.kind == "vibrator" else factors.restitution
        share = (hammer.weight + bounce * struck) / (hammer.weight + struck)
        sheet.step("r", share, "", _USEFUL, factors.clause, f"({{Qп}} + {bounce:g}·{{q}})/({{Qп}} + {{q}})")
        return factors.material * area, self.energy * share

    def _elastic(self, elastic: float, sheet: Sheet) -> tuple[Floats, Floats]:
        """θ, and the energy that reaches the soil. The hammer's standing part is struck along with the pile."""
        hammer, factors, piles = self.hammer, self.factors, self.piles
        area, struck = self._common(sheet)
        sheet.step("c", elastic, "m", Text("Elastic set", "Упругий отказ"))
        ram = sheet.step("Q", hammer.ram_weight or 0.0, "kN", Text("Weight of the ram", "Вес ударной части"))
        share = sheet.step(
            "rQ", ram / (hammer.weight + struck), "", _USEFUL, factors.elastic_clause, "{Q}/({Qп} + {q})"
        )
        rebound = _DIESEL_REBOUND * ("diesel" in hammer.kind) if hammer.rebound is None else hammer.rebound
        fall = sheet.step(
            "H", (hammer.drop or 0.0) - rebound, "m", Text("Fall less rebound", "Падение за вычетом отскока")
        )
        require(fall > 0, Text("the ram's fall is within its rebound", "высота падения не больше отскока"))
        side = piles.section.perimeter * piles.embedded * piles.slant
        sheet.step("Ω", side, "m²", Text("Side area in the soil", "Площадь боковой поверхности в грунте"))
        theta = (factors.tip_damping / area + factors.shaft_damping / side) / 4 * share * (2 * _GRAVITY * fall) ** 0.5
        formula = f"({factors.tip_damping:.7g}/{{F}} + {factors.shaft_damping:.7g}/{{Ω}})/4·{{rQ}}·sqrt(2·9.81·{{H}})"
        title = Text("Factor for viscous resistance, 1/kN", "Коэффициент вязкого сопротивления, 1/кН")
        return sheet.step("θ", theta, "", title, factors.elastic_clause, formula), self.energy * share


_USEFUL = Text("Share of the energy that drives the pile", "Доля энергии, идущая на погружение")
