"""The working of one pile, made on demand by running its calculations again with the sheet recording."""

from functools import cache

import numpy as np

from rostverk.core.checks.caps import LoadedCap
from rostverk.core.checks.groups import explain_group
from rostverk.core.checks.horizontal import Responses, explain_horizontal
from rostverk.core.checks.instances import Instances, instances_of
from rostverk.core.checks.run import Run
from rostverk.core.checks.settlement import Settlements, explain_settlement
from rostverk.core.project.loads import CaseKind
from rostverk.core.sharing.rigid import axes_of, explain_rigid
from rostverk.core.strength import strength_working
from rostverk.core.text import Text
from rostverk.core.working import Sheet, Working

_LOAD = Text("Load on the pile", "Нагрузка на сваю")
_CLAUSES = {"rigid": ("СНиП II-17-77", "8.10, formula 44(26)"), "frame": ("СНиП II-17-77", "appendix 15")}


class Explainer:
    def __init__(self, run: Run, caps: list[LoadedCap], responses: Responses, settled: Settlements) -> None:
        self.run, self.caps, self.responses, self.settled = run, caps, responses, settled
        self.places: dict[int, tuple[LoadedCap, int]] = {}
        # Many piles share these, and a report asks for every pile.
        self.strength = cache(self._strength)
        self.settlement = cache(explain_settlement)
        self.group = cache(explain_group)
        self.axes = cache(lambda cap: axes_of(cap.layout))
        self.instances = cache(lambda cap: instances_of([cap]))
        self.lateral: dict[tuple[object, ...], list[Working]] = {}

    def __call__(self, pile: int) -> list[Working]:
        run = self.run
        if not self.places:
            self.places = {p: (each, i) for each in self.caps for i, p in enumerate(each.piles.tolist())}
        variant = int(run.variant_of[pile])
        if pile not in self.places:
            return list(self.strength(variant, "basic", False))
        cap, place = self.places[pile]
        cases, axial = [run.cases.checked[index] for index in cap.cases.tolist()], cap.shares.axial[:, place]
        checks = run.checks(pile)
        governing = {check.code: check.case for check in checks if check.code in ("compression", "uplift")}
        rows = [row for row, case in enumerate(cases) if case.name in governing.values()] or [int(axial.argmax())]
        workings = [self._sharing(cap, place, row) for row in rows]
        for situation in dict.fromkeys(["basic", *(cases[row].situation for row in rows)]):
            workings += self.strength(variant, situation, "uplift" in governing)
        if cap in self.responses and not np.isnan(shears := self.responses[cap][place, :, 0]).all():
            moments = self.responses[cap][place, :, 2]
            names = [case.name for case in cases]
            decisive = [names.index(check.case) for check in checks if check.code in run.horizontal_codes]
            most_bent = int(np.nanargmax(shears if np.isnan(moments).all() else moments))
            for row in dict.fromkeys([*decisive, most_bent]):
                workings += self._horizontal(self.instances(cap), place * len(cases) + row)
        if cap in self.settled.worst:
            workings.append(self.settlement(cap, *self.settled.worst[cap]))
        return workings + self.group(cap, rows[0])

    def _strength(self, variant: int, situation: CaseKind, uplift: bool) -> list[Working]:
        return strength_working(self.run.project, self.run.variants[variant], situation, uplift)

    def _horizontal(self, rows: Instances, row: int) -> list[Working]:
        forces = np.round([rows.axial[row], *rows.shear[row], *rows.moment[row]], 6).tolist()
        flags = rows.held[row], rows.solved[row], rows.unmatched[row]
        key = (self.run.variant_of[rows.pile[row]], rows.case[row], *flags, *forces)
        if key not in self.lateral:
            self.lateral[key] = explain_horizontal(self.run, rows, row)
        return self.lateral[key]

    def _sharing(self, cap: LoadedCap, place: int, row: int) -> Working:
        case, load = self.run.cases.checked[cap.cases[row]], cap.shares.axial[row, place]
        norm, (source, clause) = self.run.norm(int(cap.piles[place])), _CLAUSES.get(cap.model, ("", ""))
        if cap.model == "rigid" and norm.rigid_cap_clause:
            source, clause = norm.designation, norm.rigid_cap_clause
        sheet, formula = Sheet(source, recording=True), ""
        if cap.weight:
            sheet.step("Gр", cap.weight, "kN", Text("Weight of the cap, in Nф", "Вес ростверка, входит в Nф"))
        if cap.buoyancy and load * len(cap.piles) < cap.buoyancy:
            title = Text(
                "The pile's share of the cap's buoyancy, in uplift", "Доля взвешивания ростверка при выдёргивании"
            )
            sheet.step("Nw", cap.buoyancy / len(cap.piles), "kN", title)
        if cap.model == "rigid":
            formula = explain_rigid(self.axes(cap), cap.resultant[row], place, sheet)
        else:
            sheet.step(
                "Nф", cap.resultant[row, 0], "kN", Text("Vertical force on the cap", "Вертикальная сила на ростверк")
            )
            sheet.step(
                "ΣN", cap.shares.axial[row].sum(), "kN", Text("Sum of the piles' forces", "Сумма усилий в сваях")
            )
        if case.kind == "undermining":
            formula = ""
        sheet.step("N", load, "kN", _LOAD, clause, formula)
        return sheet.working(_LOAD, case.name)
