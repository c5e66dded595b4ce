"""Workings as pieces of HTML, each made and stored once however many piles share it."""

from collections.abc import Callable, Hashable
from functools import partial
from itertools import groupby

from markupsafe import Markup

from rostverk.cli.report.drawings import borehole_column, diagram
from rostverk.core.display import Display
from rostverk.core.ground import Ground
from rostverk.core.results import Check, is_over
from rostverk.core.working import Diagram, SliceRow, Step, Working


class Fragments:
    """A working is a list of numbers into `html`, whose pieces are rows of one table."""

    def __init__(self, say: Display) -> None:
        self.say = say
        self.html: list[str] = []
        self.workings: list[list[int]] = []
        self.of_capacity: set[int] = set()
        """The workings that depend on the pile and the soil, and not on the loads."""
        self._pieces: dict[Hashable, int] = {}
        self._by_content: dict[tuple[int, ...], int] = {}
        self._by_identity: dict[int, tuple[Working, int]] = {}

    def _piece(self, key: Hashable, make: Callable[[], Markup]) -> int:
        if (number := self._pieces.get(key)) is None:
            html = str(make())
            number = self._pieces[key] = self._pieces.setdefault(html, len(self.html))
            self.html += [html] * (number == len(self.html))
        return number

    def working(self, working: Working) -> int:
        if id(working) not in self._by_identity:
            rows = [self._piece((working.title, working.source, working.case), lambda: self._heading(working))]
            for kind, run in groupby(working.lines, type):
                lines = tuple(run)
                if kind is Step:
                    rows += [self._piece(line, partial(self._step, line)) for line in lines if isinstance(line, Step)]
                else:
                    rows.append(self._piece(lines, partial(self._wide, lines)))
            number = self._by_content.setdefault(tuple(rows), len(self.workings))
            self.workings += [rows] * (number == len(self.workings))
            self.of_capacity |= set() if working.case else {number}
            # The working is kept so that its id is not given to another.
            self._by_identity[id(working)] = (working, number)
        return self._by_identity[id(working)][1]

    def table(self, number: int) -> Markup:
        return Markup('<table class="working">{}</table>').format(
            Markup("".join(self.html[row] for row in self.workings[number]))
        )

    def column(self, ground: Ground, head: float, tip: float) -> int:
        return self._piece((ground, head, tip), lambda: borehole_column(ground, head, tip, self.say))

    def check(self, check: Check) -> int:
        say = self.say
        row = Markup('<tr class="{}"><td>{}<td>{}<td class="n">{}<td class="n">{}<td class="n">{}<td class="clause">{}')
        state = "fail" if is_over(check.utilisation) else ""
        return self._piece(
            check,
            lambda: row.format(
                state,
                say.say(check.title),
                check.case,
                *say.sides(check),
                say.percent(check.utilisation),
                say.clause(check.clause),
            ),
        )

    def _heading(self, working: Working) -> Markup:
        return Markup('<tr><th colspan="2">{}<th class="clause">{}').format(self.say.working(working), working.source)

    def _step(self, step: Step) -> Markup:
        say = self.say
        terms = " = ".join([step.symbol, *(say.formula(step) if step.formula else ())])
        row = Markup('<tr><td>{}<td>{} = <b>{}</b><td class="clause">{}')
        return row.format(say.say(step.title), terms, say.quantity(step.value, step.unit), say.clause(step.clause))

    def _wide(self, lines: tuple[Step | SliceRow | Diagram, ...]) -> Markup:
        say = self.say
        if diagrams := [diagram(line, say) for line in lines if isinstance(line, Diagram)]:
            return Markup('<tr><td colspan="3">{}').format(Markup().join(diagrams))
        names = say(
            "Soil|From|To|l, m|Depth, m|f, {}|m|u, m|u·m·f·l, {}|",
            "Грунт|От|До|l, м|Глубина, м|f, {}|m|u, м|u·m·f·l, {}|",
        )
        rows = [
            Markup("<tr>")
            + Markup().join(
                Markup("<th>{}").format(name) for name in names.format(say.unit("kPa"), say.unit("kN")).split("|")
            )
        ]
        for row in (line for line in lines if isinstance(line, SliceRow)):
            numbers = (
                say.level(row.top),
                say.level(row.bottom),
                say.fixed(row.length, 2),
                say.fixed(row.depth, 2),
                say.number(row.friction, "kPa"),
                say.number(row.factor),
                say.number(row.perimeter),
                say.number(row.force, "kN"),
            )
            cells = Markup().join(Markup('<td class="n">{}').format(number) for number in numbers)
            rows.append(
                Markup('<tr><td>{}{}<td class="clause">{}').format(say.say(row.soil), cells, say.clause(row.clause))
            )
        return Markup('<tr><td colspan="3"><table class="slices">{}</table>').format(Markup().join(rows))
