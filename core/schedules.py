"""The schedule, the table of levels and the notes that a pile plan carries."""

from collections import defaultdict
from typing import NamedTuple

from rostverk.core.display import SHAPE_NAMES, Display
from rostverk.core.norms.registry import norm_for
from rostverk.core.results import PileResult, Results
from rostverk.core.text import as_ranges
from rostverk.core.units import TF


class TextTable(NamedTuple):
    title: str
    header: list[str]
    rows: list[list[str]]


def _kinds(results: Results) -> list[list[PileResult]]:
    """Piles that are the same product at the same levels."""
    kinds: dict[tuple[object, ...], list[PileResult]] = defaultdict(list)
    for result in results.piles:
        pile = result.pile
        levels = (None if level is None else round(level, 3) for level in (pile.head_level, pile.tip_level))
        kinds[result.pile_type, pile.section, *levels, round(pile.rake, 3)].append(result)
    return list(kinds.values())


def _numbers(piles: list[PileResult]) -> str:
    return as_ranges(result.pile.mark for result in piles)


def pile_schedule(results: Results, say: Display) -> TextTable:
    rows = []
    for position, piles in enumerate(_kinds(results), 1):
        pile, spec = piles[0].pile, results.project.pile_types[piles[0].pile_type]
        name, mass = say.section(pile), None
        if pile.section and pile.length is not None:
            length = pile.length + spec.embedment + spec.cut_off
            shape = say.say(SHAPE_NAMES[pile.section.shape])
            name = f"{say(f'{shape.capitalize()} pile', f'Свая {shape}')} {name}, L = {say.quantity(length, 'm')}"
            mass = pile.section.mean_net_area * length * spec.unit_weight / TF * 1000
        remark = say("rake", "наклон") + f" {say.fixed(1 / pile.rake, 1)}:1" if pile.rake > 0.005 else ""
        rows.append(
            [
                str(position),
                _numbers(piles),
                spec.document or "",
                spec.designation or name,
                str(len(piles)),
                say.fixed(mass, 0),
                remark,
            ]
        )
    header = say(
        "Item|Pile numbers|Document|Name|Qty|Unit mass, kg|Remark",
        "Поз.|Номера свай|Обозначение|Наименование|Кол.|Масса ед., кг|Примечание",
    )
    return TextTable(say("Pile schedule", "Спецификация свай"), header.split("|"), rows)


def level_table(results: Results, say: Display) -> TextTable:
    rows = []
    for position, piles in enumerate(_kinds(results), 1):
        pile, spec = piles[0].pile, results.project.pile_types[piles[0].pile_type]
        head = pile.head_level
        tops = (None, None) if head is None else (head + spec.embedment + spec.cut_off, head + spec.embedment)
        rows.append([str(position), _numbers(piles), *map(say.level, (*tops, head, pile.tip_level))])
    header = say(
        "Item|Pile numbers|Top as installed|Top after cut-off|Cap's underside|Tip",
        "Поз.|Номера свай|Верх после погружения|Верх после срубки|Низ ростверка|Остриё",
    )
    return TextTable(say("Pile levels, m", "Отметки свай, м"), header.split("|"), rows)


def plan_notes(results: Results, say: Display) -> list[str]:
    norms = ", ".join(dict.fromkeys(norm_for(result.code).designation for result in results.piles))
    notes, unit = [say(f"Piles are checked to {norms}.", f"Сваи проверены по {norms}.")], say.unit("kN")
    by_type: dict[str, list[PileResult]] = defaultdict(list)
    for result in results.piles:
        by_type[result.pile_type].append(result)
    for piles in by_type.values():
        lead = say("Piles ", "Сваи ") + _numbers(piles) + ": " if len(by_type) > 1 else ""
        allowed = _span([say.force(value) for value in sorted(p.allowed for p in piles if p.allowed is not None)])
        load = say.force(max((p.max_load for p in piles if p.max_load is not None), default=None))
        evidence = "; ".join(dict.fromkeys(say.say(p.evidence) for p in piles if p.evidence))
        notes.append(
            lead
            + say(
                f"Greatest design load {load} {unit}, allowed load {allowed} {unit}",
                f"Наибольшая расчётная нагрузка {load} {unit}, допускаемая {allowed} {unit}",
            )
            + (f" ({evidence})." if evidence else ".")
        )
        if bearing := "; ".join(dict.fromkeys(filter(None, (_bearing_soil(results, p, say) for p in piles)))):
            notes.append(lead + say(f"Bearing soil: {bearing}.", f"Несущий слой: {bearing}."))
        if sets := [p.required_set for p in piles if p.required_set]:
            least = say.quantity(min(sets) * 1000, "mm")
            notes.append(
                lead
                + say(f"Drive to a set of at most {least} a blow.", f"Расчётный отказ — не более {least} от удара.")
            )
    left_out = sum(finding.code == "not-made" for finding in results.findings)
    if left_out:
        notes.append(
            say(
                f"Checks not made: {left_out}; the report lists them.", f"Не выполнено проверок: {left_out}, см. отчёт."
            )
        )
    if any(finding.code in ("reconstructed", "derived") for finding in results.findings):
        notes.append(
            say(
                "Some values rest on rebuilt tables or formulas; see the report.",
                "Часть значений принята по восстановленным таблицам и формулам, см. отчёт.",
            )
        )
    return notes


def _span(values: list[str]) -> str:
    return "–" if not values else values[0] if values[0] == values[-1] else f"{values[0]}…{values[-1]}"


def _bearing_soil(results: Results, result: PileResult, say: Display) -> str | None:
    tip, ground = result.pile.tip_level, results.grounds.get(result.borehole or "")
    strata = (
        [] if ground is None or tip is None else [stratum for stratum in ground.strata if stratum.bottom < tip - 1e-6]
    )
    return say.say(strata[0].layer.title) if strata else None
