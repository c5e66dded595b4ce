"""Telling what was taken from a drawing and what was passed over, and which of that is in doubt."""

import json
from collections import Counter

from rostverk.core.findings import Finding
from rostverk.core.plan import Decision
from rostverk.core.recognition.caps import Outline
from rostverk.core.recognition.names import is_trial
from rostverk.core.recognition.piles import COLUMNS, NOT_WORKING, RIVAL, UNSURE, Choice
from rostverk.core.recognition.survey import Family
from rostverk.core.text import Text

_KINDS = {
    "round": Text("circles", "окружности"),
    "square": Text("squares", "квадраты"),
    "rectangle": Text("rectangles", "прямоугольники"),
    "cross": Text("crosses", "кресты"),
}


def _described(family: Family, unit: float) -> Text:
    (en, ru), (layer, block), size = _KINDS[family.kind], family.home, f"{family.width * unit:.3g}"
    return Text(
        f"{en} of {size} m " + (f"in block {block}" if block else f"on layer {layer}"),
        f"{ru} {size.replace('.', ',')} м " + (f"в блоке {block}" if block else f"на слое {layer}"),
    )


def decision_on(family: Family, choice: Choice) -> Decision:
    why, taken = choice.verdicts[family], family in choice.taken
    role = "piles" if taken else "columns" if why == COLUMNS else "passed over"
    shared = any(other.home == family.home and (other in choice.taken) != taken for other in choice.verdicts)
    keys = family.key + (f", pile_widths = [{family.width * choice.unit:.3g}]" if shared else "")
    points = () if taken else tuple((x, y) for x, y in (family.centres * choice.unit).tolist())
    return Decision(role, _described(family, choice.unit), len(family.figures), why, keys, points)


def doubts_of(choice: Choice) -> list[Finding]:
    findings = []
    for family, why in choice.verdicts.items():
        if why in (UNSURE, RIVAL, NOT_WORKING):
            (en, ru), count = _described(family, choice.unit), len(family.figures)
            done = ("are taken as piles", "приняты за сваи") if why == UNSURE else ("are passed over", "пропущены")
            message = Text(
                f"{count} {en} {done[0]}: {why.en}. Settle it under [plan], as with {family.key}",
                f"{ru} ({count} шт.) {done[1]}: {why.ru}. Уточните в [plan], например: {family.key}",
            )
            findings.append(Finding("in-doubt", "warning", message, key="plan"))
    for name in sorted(filter(is_trial, {name for family in choice.taken for name in family.origin.layers})):
        message = Text(
            f"The piles on layer {name} are taken as working ones; if they are not, list it in `ignore_layers`",
            f"Сваи на слое {name} приняты за рабочие; иначе укажите его в `ignore_layers`",
        )
        findings.append(Finding("in-doubt", "warning", message, key="plan.ignore_layers"))
    if any(figure.bore for family in choice.taken for figure in family.figures):
        message = Text(
            "Two circles about one centre are read as a tube; state `shape` and `width` if they are not",
            "Две концентрические окружности приняты за полую сваю; иначе задайте `shape` и `width`",
        )
        findings.append(Finding("assumption", "note", message))
    return findings


def cap_decisions(outlines: list[Outline]) -> list[Decision]:
    why = Text("outlines around the piles", "контуры вокруг свай")
    return [
        Decision(
            "caps",
            Text(f"layer {layer}", f"слой {layer}"),
            count,
            why,
            f"cap_layers = {json.dumps([layer], ensure_ascii=False)}",
        )
        for layer, count in Counter(outline.origin.layer for outline in outlines).items()
    ]
