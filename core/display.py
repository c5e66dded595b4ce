"""Numbers, units and words as a project wants them shown. Every writer formats through this."""

import math
import re
from dataclasses import dataclass
from typing import NamedTuple

from rostverk.core.findings import Finding, Status
from rostverk.core.norms.base import is_movement
from rostverk.core.plan import Decision, Pile
from rostverk.core.project.project import Project
from rostverk.core.results import Check, PileResult, Results, is_over
from rostverk.core.text import Language, Text, as_ranges, clause_in
from rostverk.core.units import ForceUnit, shown
from rostverk.core.working import Step, Working


class Band(NamedTuple):
    """A range of utilisation and its colour, as RGB and as the nearest AutoCAD index."""

    name: Text
    rgb: str
    aci: int


BANDS = (
    Band(Text("up to 50 %", "до 50 %"), "#1f77c4", 150),
    Band(Text("50 to 85 %", "от 50 до 85 %"), "#1a9850", 92),
    Band(Text("85 to 100 %", "от 85 до 100 %"), "#e69500", 30),
    Band(Text("fails", "не проходит"), "#d7191c", 1),
    Band(Text("unchecked", "не проверена"), "#9b30c9", 200),
)
STATUS_NAMES: dict[str, Text] = {
    "pass": Text("pass", "проходит"),
    "fail": Text("fail", "не проходит"),
    "unchecked": Text("unchecked", "не проверена"),
}
SEVERITY_NAMES = {
    "error": Text("error", "ошибка"),
    "warning": Text("warning", "внимание"),
    "note": Text("note", "примечание"),
}
_PRINTED_UNITS = {"deg": "°", "m2": "m²", "kN/m3": "kN/m³", "kN/m4": "kN/m⁴"}
SHAPE_NAMES = {
    "square": Text("square", "квадратная"),
    "round": Text("round", "круглая"),
    "rectangle": Text("rectangular", "прямоугольная"),
    "tube": Text("tubular", "полая круглая"),
    "pyramid": Text("pyramidal", "пирамидальная"),
}


def band_of(status: Status, utilisation: float | None) -> int:
    if status != "pass" or utilisation is None:
        return 3 if status == "fail" else 4
    return 0 if utilisation <= 0.5 else 1 if utilisation <= 0.85 else 2


@dataclass(frozen=True)
class Display:
    language: Language = "en"
    force_unit: ForceUnit = "kN"

    @classmethod
    def of(cls, project: Project) -> "Display":
        return cls(project.language, project.force_unit)

    def __call__(self, en: str, ru: str) -> str:
        return ru if self.language == "ru" else en

    def say(self, text: Text) -> str:
        return text.say(self.language)

    def clause(self, clause: str) -> str:
        return clause_in(clause, self.language)

    def unit(self, unit: str) -> str:
        return shown(0.0, unit, self.force_unit, self.language)[1]

    def convert(self, value: float, unit: str) -> float:
        return shown(value, unit, self.force_unit, self.language)[0]

    def fixed(self, value: float | None, decimals: int, sign: str = "") -> str:
        if value is None:
            return "–"
        text = f"{round(value, decimals) + 0.0:{sign}.{decimals}f}"
        return text.replace(".", ",") if self.language == "ru" else text

    def force(self, value: float | None) -> str:
        return self.fixed(value and self.convert(value, "kN"), 1 if self.force_unit == "tf" else 0)

    def load(self, pile: PileResult) -> str:
        """With what the norm adds to it, as 450+22."""
        added = pile.added_load
        return self.force(pile.load) + (f"+{self.force(added)}" if added >= 0.5 else "")

    def load_legend(self) -> str:
        return self(
            "N: the governing load at the head, plus the pile's weight where the norm counts it. "
            f"P: the allowed load. Both in {self.unit('kN')}; uplift is negative.",
            "N — расчётная нагрузка на голову сваи плюс её вес, если его учитывает норма; "
            f"P — допускаемая нагрузка, {self.unit('kN')}. Выдёргивание — со знаком минус.",
        )

    def decision(self, decision: Decision) -> str:
        what, why = self.say(decision.what), self.say(decision.why)
        return self(f"{decision.count} × {what}: {why}", f"{what} ({decision.count} шт.): {why}")

    def level(self, value: float | None) -> str:
        return self.fixed(value, 3, "+")

    def percent(self, utilisation: float | None) -> str:
        """Rounded up, so that what fails never reads as 100 %."""
        return "–" if utilisation is None else f"{math.ceil(utilisation * 100 - 1e-7)}%"

    def number(self, value: float, unit: str = "") -> str:
        """To four figures, in the shown unit but without it."""
        value = self.convert(value, unit)
        decimals = 0 if abs(value) < 1e-9 else max(0, 3 - math.floor(math.log10(abs(value))))
        text = self.fixed(value, min(decimals, 8))
        return text.rstrip("0").rstrip(".,") if decimals else text

    def stated(self, value: float, unit: str) -> str:
        """An input of the project, with its digits kept, in a unit as the project's keys name it."""
        unit = _PRINTED_UNITS.get(unit, unit)
        # Only forces are stated in tonnes; strengths and unit weights would no longer be recognised.
        value, name = shown(value, unit, self.force_unit if unit in ("kN", "kN·m", "kN/m") else "kN", self.language)
        text = f"{value:.7g}"
        return f"{text.replace('.', ',') if self.language == 'ru' else text} {name}".strip()

    def quantity(self, value: float, unit: str) -> str:
        return f"{self.number(value, unit)}{'' if unit == '°' else ' '}{self.unit(unit)}".strip()

    def formula(self, step: Step) -> tuple[str, str]:
        """In symbols, and with the numbers put in."""
        numbers = {
            each.symbol: self.number(each.value, each.unit) + ("°" if each.unit == "°" else "") for each in step.inputs
        }
        text = step.formula.replace(" - ", " − ")
        if self.language == "ru":
            text = re.sub(r"(?<=\d)\.(?=\d)", ",", text).replace("tan(", "tg(")
        filled = re.sub(r"\{(.+?)\}", lambda name: f"({n})" if (n := numbers[name[1]]).startswith("-") else n, text)
        return re.sub(r"[{}]", "", text), filled

    def working(self, working: Working) -> str:
        return self.say(working.title) + (f", {working.case}" if working.case else "")

    def sides(self, check: Check) -> tuple[str, str]:
        """A check's value and limit. Movements read better in millimetres."""
        scale, unit = (1000, "mm") if check.unit == "m" and is_movement(check.code) else (1, check.unit)
        return self.quantity(check.value * scale, unit), self.quantity(check.limit * scale, unit)

    def check(self, check: Check) -> str:
        value, limit = self.sides(check)
        return f"{self.say(check.title)}, {check.case}: {value} {'>' if is_over(check.utilisation) else '≤'} {limit}"

    def reason(self, pile: PileResult) -> str:
        """Why a pile does not pass; nothing for one that does."""
        if pile.status == "pass":
            return ""
        if pile.checks and is_over(pile.checks[0].utilisation):
            return self.check(pile.checks[0])
        return next((finding.say(self.language) for finding in pile.findings if finding.severity == "error"), "")

    def verdict(self, results: Results) -> str:
        counts, total = results.counts, len(results.piles)
        if results.passed:
            return self(f"All {total} piles pass", f"Все сваи проходят ({total} шт.)")
        if counts["pass"] == total:
            return self(
                f"All {total} piles pass, but there are errors", f"Все сваи проходят ({total} шт.), но есть ошибки"
            )
        return self(
            f"Of {total} piles, {counts['fail']} fail, {counts['unchecked']} are unchecked and {counts['pass']} pass",
            f"Свай: {total}. Не проходят: {counts['fail']}, не проверены: "
            f"{counts['unchecked']}, проходят: {counts['pass']}",
        )

    def subjects(self, finding: Finding, marks: dict[str, str], most: int = 120) -> str:
        """Whom a finding concerns; `marks` are the piles' by id."""
        if finding.caps:
            text = self("caps ", "ростверки ") + as_ranges(finding.caps)
        elif len(finding.piles) == len(marks) > 1:
            text = self("all piles", "все сваи")
        else:
            text = self("piles ", "сваи ") + as_ranges(marks[pile] for pile in finding.piles) if finding.piles else ""
        return text if len(text) <= most else text[:most].rpartition(",")[0] + ", …"

    def section(self, pile: Pile) -> str:
        """In millimetres: 300×300, Ø600."""
        section = pile.section
        if section is None:
            return "–" if pile.width is None else f"{pile.width * 1000:.0f}"
        width = f"{section.width * 1000:.0f}"
        if section.is_round:
            return f"Ø{width}" + (f"×{(section.width - section.cavity) * 500:.0f}" if section.cavity else "")
        return f"{width}×{section.short_side * 1000:.0f}" + (
            f"/{section.tip_width * 1000:.0f}" if section.tip_width else ""
        )
