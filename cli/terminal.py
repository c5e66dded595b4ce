"""What the commands print for a person."""

import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from rich.console import Console
from rich.table import Table
from rich.text import Text as Styled

from rostverk.core.display import SEVERITY_NAMES, STATUS_NAMES, Display
from rostverk.core.findings import Finding
from rostverk.core.plan import Plan
from rostverk.core.results import PileResult, Results, is_over
from rostverk.core.text import as_ranges
from rostverk.core.working import SliceRow, Step, Working

if TYPE_CHECKING:
    from rostverk.core.capacities import Capacity
    from rostverk.core.lengths import Design

_STYLES = {"pass": "green", "fail": "red", "unchecked": "magenta", "error": "red", "warning": "yellow", "note": "dim"}
_MOST_LINES = 15


@contextmanager
def progress(label: str) -> Iterator[Callable[[int, int], None]]:
    """A spinner with a count, on a terminal only."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    with Console(stderr=True).status(Styled(label), spinner="line") as status:
        yield (
            lambda done, total: (
                status.update(Styled(f"{label} {done}/{total}")) if done % (total // 100 + 1) == 0 else None
            )
        )


class Terminal:
    def __init__(self, say: Display, to_stderr: bool = False) -> None:
        self.say = say
        # Markup is off, since marks and case names are the user's text.
        self.console = Console(stderr=to_stderr, markup=False, highlight=False, emoji=False)
        if not self.console.is_terminal:
            self.console.width = 160

    def line(self, text: str = "", style: str = "") -> None:
        self.console.print(_printable(text), style=style, soft_wrap=True)

    def table(self, header: Sequence[str], rows: Iterable[Sequence[str]], left: int = 1) -> None:
        """The first `left` columns are text, and the rest numbers."""
        table = Table(box=None, pad_edge=False)
        for place, name in enumerate(header):
            table.add_column(Styled(name), justify="left" if place < left else "right", overflow="fold")
        for row in rows:
            table.add_row(*(Styled(_printable(cell)) for cell in row))
        self.console.print(table)

    def findings(self, findings: Sequence[Finding], marks: dict[str, str], severities: Sequence[str]) -> None:
        for severity in severities:
            own = [finding for finding in findings if finding.severity == severity]
            for finding in own[: 2 * _MOST_LINES]:
                lead = (
                    self.say("not checked", "не проверено")
                    if finding.code == "not-made"
                    else self.say.say(SEVERITY_NAMES[severity])
                )
                subjects = self.say.subjects(finding, marks, 60)
                self.line(
                    f"{lead}: {finding.say(self.say.language)}" + (f" [{subjects}]" if subjects else ""),
                    _STYLES[severity],
                )
            self._more(len(own) - 2 * _MOST_LINES)

    def wrote(self, paths: Iterable[Path]) -> None:
        for path in paths:
            self.line(self.say(f"Wrote {path}", f"Записан {path}"))

    def _more(self, count: int) -> None:
        if count > 0:
            self.line(self.say(f"… and {count} more", f"… и ещё {count}"))

    def results(self, results: Results) -> None:
        say, marks = self.say, {pile.id: pile.mark for pile in results.plan.piles}
        self.line(say.verdict(results), "bold green" if results.passed else "bold red")
        over: dict[tuple[str | None, str], list[PileResult]] = defaultdict(list)
        for pile in sorted((p for p in results.piles if is_over(p.utilisation)), key=lambda p: -(p.utilisation or 0)):
            over[pile.pile.cap, pile.checks[0].code].append(pile)
        for (cap, _), piles in list(over.items())[:_MOST_LINES]:
            who = f"{cap + ', ' if cap else ''}{say('piles', 'сваи')} {as_ranges(p.pile.mark for p in piles)[:60]}"
            self.line(
                f"{say('FAIL', 'НЕ ПРОХОДИТ')} {say.percent(piles[0].utilisation)}: {who}. "
                f"{say.check(piles[0].checks[0])}",
                "red",
            )
        self._more(len(over) - _MOST_LINES)
        self.findings(results.findings, marks, ["error"])
        caps = results.caps
        if len(caps) > 2 * _MOST_LINES:
            caps = tuple(sorted(caps, key=lambda cap: (cap.status == "pass", -(cap.utilisation or 0)))[:_MOST_LINES])
        if caps:
            self.line()
            header = say("Cap|Status|Piles|N max, |Use", "Ростверк|Итог|Свай|N max, |Исп.").replace(
                ", ", f", {say.unit('kN')}"
            )
            rows = (
                [
                    c.cap.mark,
                    say.say(STATUS_NAMES[c.status]),
                    str(len(c.piles)),
                    say.force(c.max_load),
                    say.percent(c.utilisation),
                ]
                for c in caps
            )
            self.table(header.split("|"), rows, left=2)
            self._more(len(results.caps) - len(caps))
        self.line()
        self.findings(results.findings, marks, ["warning", "note"])

    def plan(self, plan: Plan) -> None:
        say, loose = self.say, sum(pile.cap is None for pile in plan.piles)
        counts = len(plan.piles), len(plan.caps)
        self.line(
            say("{} piles, {} caps, {} piles under no cap", "Свай: {}, ростверков: {}, свай вне ростверков: {}").format(
                *counts, loose
            ),
            "bold",
        )
        roles = {"piles": "сваи", "caps": "ростверки", "columns": "колонны", "passed over": "пропущено"}
        for decision in plan.decisions[: 3 * _MOST_LINES]:
            text = f"{say(decision.role, roles[decision.role])}: {say.decision(decision)}"
            if decision.keys.startswith("ignore"):
                purpose = say("to leave them out", "чтобы исключить их")
            elif decision.role in ("piles", "caps"):
                purpose = say("to take only these", "чтобы брать только их")
            else:
                purpose = say("if they are the piles", "если сваи — это они")
            self.line(
                text + (f"\n    {purpose}: [plan] {decision.keys}" if decision.keys else ""),
                "dim" if decision.role == "passed over" else "",
            )
        self._more(len(plan.decisions) - 3 * _MOST_LINES)
        if plan.caps:
            self.line()
            members = plan.piles_by_cap()
            rows = (
                [cap.mark, as_ranges(plan.piles[i].mark for i in members[cap.mark])[:70], str(len(members[cap.mark]))]
                for cap in plan.caps[: 3 * _MOST_LINES]
            )
            self.table(say("Cap|Pile numbers|Piles", "Ростверк|Номера свай|Свай").split("|"), rows, left=2)
            self._more(len(plan.caps) - 3 * _MOST_LINES)
        self.findings(plan.findings, {pile.id: pile.mark for pile in plan.piles}, ["error", "warning", "note"])

    def capacities(self, rows: Sequence["Capacity"]) -> None:
        say, unit = self.say, self.say.unit("kN")
        header = say("Pile type|Borehole|Norm|Found by|Length, m", "Тип сваи|Скважина|Норма|Метод|Длина, м").split("|")
        forces = {
            "capacity": say("Capacity", "Ф"),
            "allowed": say("Allowed", "P"),
            "allowed_uplift": say("Uplift", "P выдёрг."),
        }
        if any(row.allowed_seismic is not None for row in rows):
            forces |= {
                "allowed_seismic": say("Seismic", "P сейсм."),
                "allowed_uplift_seismic": say("Seismic uplift", "P выдёрг. сейсм."),
            }
        body = (
            [
                r.pile_type,
                " / ".join(filter(None, (r.borehole, r.sounding))),
                r.code,
                say.say(r.evidence) if r.evidence else "–",
                say.fixed(r.length, 2),
                *(say.force(getattr(r, name)) for name in forces),
            ]
            for r in rows
        )
        self.table([*header, *(f"{name}, {unit}" for name in forces.values())], body, left=4)
        for row in rows:
            who = ", ".join(filter(None, (row.pile_type, row.borehole, row.code)))
            if row.required_set:
                self.line(
                    f"{who}: {say('required set', 'расчётный отказ')} {say.quantity(row.required_set * 1000, 'mm')}"
                )
            for finding in dict.fromkeys(each for each in row.findings if each.severity == "error"):
                self.line(f"{who}: {finding.say(say.language)}", "red")
        self.findings(list(dict.fromkeys(finding for row in rows for finding in row.findings)), {}, ["warning", "note"])

    def design(self, design: "Design") -> None:
        say = self.say
        rows = (
            [
                c.mark,
                say.fixed(c.drawn_length, 2),
                say.fixed(c.length, 2),
                say.percent(c.utilisation),
                str(c.more_piles or ""),
            ]
            for c in design.caps
        )
        self.table(
            say(
                "Cap|Drawn, m|Shortest, m|Use|More piles", "Ростверк|На плане, м|Наименьшая, м|Исп.|Добавить свай"
            ).split("|"),
            rows,
        )
        metres, concrete = say.fixed(design.metres_saved, 1), say.fixed(design.concrete_saved, 2)
        self.line(
            say(
                f"Saved against the plan: {metres} m of pile, {concrete} m³ of concrete",
                f"Экономия против плана: {metres} м свай, {concrete} м³ бетона",
            ),
            "bold",
        )
        self.findings(design.findings, {pile.id: pile.mark for pile in design.results.plan.piles}, ["error"])
        self.findings([finding for finding in design.findings if finding.code == "length-kept"], {}, ["warning"])

    def workings(self, heading: str, workings: Sequence[Working]) -> None:
        say = self.say
        for working in workings:
            self.line(
                f"\n{heading}: {say.working(working)}" + (f" ({working.source})" if working.source else ""), "bold"
            )
            for line in working.lines:
                if isinstance(line, Step):
                    terms = [
                        line.symbol,
                        *(say.formula(line) if line.formula else ()),
                        say.quantity(line.value, line.unit),
                    ]
                    clause = f"  [{say.clause(line.clause)}]" if line.clause else ""
                    self.line(f"  {say.say(line.title)}: {' = '.join(terms)}{clause}")
                elif isinstance(line, SliceRow):
                    terms = [
                        say.number(line.perimeter),
                        say.number(line.factor),
                        say.number(line.friction, "kPa"),
                        say.number(line.length),
                    ]
                    place = (
                        f"{say.level(line.top)}…{say.level(line.bottom)} {say.say(line.soil)},"
                        f" h = {say.number(line.depth)}"
                    )
                    self.line(
                        f"    {place}: u·m·f·l = {'·'.join(terms)} = "
                        f"{say.quantity(line.force, 'kN')}  [{say.clause(line.clause)}]"
                    )


def _printable(text: str) -> str:
    """A mark must not be able to send escape codes to the terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() or c == "\n" else " " for c in text)
