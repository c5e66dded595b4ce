"""Choosing the shortest pile length that passes, cap by cap."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import combinations

from rostverk.core.assignment import pile_type_names
from rostverk.core.case_notes import UNCOMBINED
from rostverk.core.checking import Progress, check
from rostverk.core.errors import RostverkError
from rostverk.core.findings import Finding
from rostverk.core.plan import Pile, Plan
from rostverk.core.project.piles import PileType
from rostverk.core.project.project import Project
from rostverk.core.results import CapResult, PileResult, Results
from rostverk.core.text import Text, literal

_SELECTORS = ("marks", "layers", "names", "caps", "drawn_width")
_BY_PILE_COUNT = ("compression", "uplift", "material", "tension")
_STATED = (
    "allowed",
    "allowed_uplift",
    "allowed_special",
    "allowed_seismic_shear",
    "numerical_capacity",
    "trial_piles_passed",
)
_STATED_AT_DEPTH = ("crossing_tip_resistance", "pyramid_tip_resistance")
_MOST_SUBSETS = 200_000


@dataclass(frozen=True, slots=True)
class CapDesign:
    mark: str
    length: float | None
    """None where no length will do."""
    drawn_length: float | None
    """The longest, as drawn."""
    utilisation: float | None
    more_piles: int | None = None
    """Where no length will do for want of capacity: about how many more it needs at the best one."""


@dataclass(frozen=True)
class Design:
    caps: tuple[CapDesign, ...]
    metres_saved: float | None
    concrete_saved: float | None
    """m³. Both are against the plan as drawn, and negative where it needs more."""
    project: Project
    """With a pile type for each length."""
    results: Results
    """Of the plan checked against `project`."""
    findings: tuple[Finding, ...]


def design(plan: Plan, project: Project, progress: Progress | None = None) -> Design:
    """For each cap, the shortest of `project.design.lengths` at which all its piles pass every check."""
    lengths = sorted(set(project.design.lengths))
    if not lengths:
        raise RostverkError(
            "design.lengths: list the lengths to choose from, such as lengths = [6, 7, 8] under [design]"
        )
    drawn = check(plan, project)
    for finding in drawn.findings:
        if finding.code == UNCOMBINED and finding.severity == "error":
            raise RostverkError(f"combinations: {finding.say()}")
    # A stated capacity holds for the length that it was stated for, and says nothing of any other.
    free = [cap for cap in drawn.caps if cap.piles and not any(_is_stated(pile, drawn) for pile in cap.piles)]
    trials: dict[float, dict[str, CapResult]] = {}
    for length in lengths:
        trial = check(plan, _with_lengths(plan, project, drawn, dict.fromkeys((cap.cap.mark for cap in free), length)))
        trials[length] = {cap.cap.mark: cap for cap in trial.caps}
        if progress:
            progress(len(trials), len(lengths))
    options = {cap.cap.mark: [each for each in lengths if _passes_alone(trials[each][cap.cap.mark])] for cap in free}
    sizes = {cap.cap.mark: len(cap.piles) for cap in free}
    options = _within_limit(options, sizes, lengths, project.design.max_lengths)
    chosen = {mark: own[0] for mark, own in options.items() if own}
    while True:
        designed = _with_lengths(plan, project, drawn, chosen)
        results = check(plan, designed)
        # Caps affect each other through differential settlement and spacing; the one that settles most grows first.
        failing = [cap for cap in results.caps if cap.cap.mark in chosen and cap.status != "pass"]
        growing = [cap for cap in failing if chosen[cap.cap.mark] < options[cap.cap.mark][-1]]
        if not growing:
            break
        deepest = max(cap.settlement or 0.0 for cap in growing)
        for mark in (cap.cap.mark for cap in growing if (cap.settlement or 0.0) >= 0.95 * deepest):
            chosen[mark] = next(length for length in options[mark] if length > chosen[mark])
    caps, findings = [], []
    for before, after in zip(drawn.caps, results.caps, strict=True):
        mark, as_drawn = before.cap.mark, max((_length(pile.pile) or 0.0 for pile in before.piles), default=0.0) or None
        if after.status == "pass" and (mark in chosen or mark not in options):
            caps.append(CapDesign(mark, chosen.get(mark, as_drawn), as_drawn, after.utilisation))
        elif before.piles:
            more = _more_piles([trial[mark] for trial in trials.values()]) if mark in options else None
            caps.append(CapDesign(mark, None, as_drawn, after.utilisation, more))
            findings.append(_no_length(mark, more))
    if fixed := tuple(cap.cap.mark for cap in drawn.caps if cap.piles and cap.cap.mark not in options):
        message = Text(
            "Piles with a stated or confirmed capacity keep their length",
            "Сваи с заданной или подтверждённой несущей способностью сохраняют длину",
        )
        findings.append(Finding("length-kept", "warning", message, caps=fixed))
    return Design(tuple(caps), *_savings(drawn, results), designed, results, (*findings, *results.findings))


def _is_stated(pile: PileResult, drawn: Results) -> bool:
    """Its capacity, or the resistance at the depth of its tip."""
    strata = drawn.grounds[pile.borehole].strata if pile.borehole else ()
    by_depth = any(getattr(stratum.layer, key) for stratum in strata for key in _STATED_AT_DEPTH)
    return by_depth or any(getattr(drawn.project.pile_types[pile.pile_type], key) for key in _STATED)


def _passes_alone(cap: CapResult) -> bool:
    """Differential settlement depends on the neighbours' lengths, and is left to the last step."""
    return all(
        pile.status == "pass"
        or (
            pile.status == "fail"
            and all(finding.severity != "error" for finding in pile.findings)
            and all(each.utilisation <= 1 or each.code == "differential-settlement" for each in pile.checks)
        )
        for pile in cap.piles
    )


def _within_limit(
    options: dict[str, list[float]], sizes: dict[str, int], lengths: list[float], most: int | None
) -> dict[str, list[float]]:
    """Keep the set of at most this many lengths that serves the most piles with the fewest metres."""
    if most is None:
        return options
    demand = Counter[tuple[float, ...]]()
    for mark, own in options.items():
        demand[tuple(own)] += sizes[mark]
    useful = [length for length in lengths if any(length in own for own in demand)]
    count = min(most, len(useful))
    if math.comb(len(useful), count) > _MOST_SUBSETS:
        raise RostverkError("design.max_lengths: there are too many ways to pick that many; shorten design.lengths")

    def cost(subset: tuple[float, ...]) -> tuple[int, float]:
        picks = [(next((length for length in own if length in subset), None), piles) for own, piles in demand.items()]
        return sum(piles for length, piles in picks if length is None), sum(
            (length or 0) * piles for length, piles in picks
        )

    best = min(combinations(useful, count), key=cost)
    return {mark: [length for length in own if length in best] for mark, own in options.items()}


def _with_lengths(plan: Plan, project: Project, drawn: Results, lengths: dict[str, float]) -> Project:
    """New types come first and claim their caps, so the old ones keep only what is left."""
    groups: dict[tuple[str, float], list[CapResult]] = defaultdict(list)
    for cap in drawn.caps:
        for name in dict.fromkeys(pile.pile_type for pile in cap.piles) if cap.cap.mark in lengths else ():
            groups[name, lengths[cap.cap.mark]].append(cap)
    types: dict[str, PileType] = {}
    derived = {}
    # They claim in the order of the types that they come from, and the default last.
    order = sorted(project.pile_types, key=lambda name: name == "default")
    for (name, length), caps in sorted(groups.items(), key=lambda group: order.index(group[0][0])):
        piles = [pile for cap in caps for pile in cap.piles]
        update: dict[str, object] = {"caps": tuple(literal(cap.cap.mark) for cap in caps), "length": length}
        if name != "default" and any(pile.pile_type != name for pile in piles):
            selectors = {key: value for key in _SELECTORS if (value := getattr(project.pile_types[name], key))}
            marks = tuple(literal(pile.pile.mark) for pile in piles if pile.pile_type == name)
            update = (selectors or {"marks": marks}) | update
        new = f"{name} L={length:g}"
        while new in project.pile_types:
            new += "'"
        kept = project.pile_types[name].model_dump(exclude_unset=True, exclude={*_SELECTORS, "designation"})
        types[new], derived[new] = PileType.model_validate(kept | update), name
    left = {pile.pile_type for pile in drawn.piles if pile.pile.cap not in lengths}
    types |= {name: spec for name, spec in project.pile_types.items() if name in left or name not in derived.values()}
    tests = [test for test in project.load_tests if test.pile_type in types]
    for new, name in derived.items():
        tested = max((_length(pile.pile) or 0.0 for pile in drawn.piles if pile.pile_type == name), default=0.0)
        # A test speaks for the pile that was tested, not for the new length.
        tests += [
            t.model_copy(update={"pile_type": new, "length": t.length or round(tested, 6)})
            for t in project.load_tests
            if t.pile_type == name
        ]
    designed = project.model_copy(update={"pile_types": types, "load_tests": tuple(tests)})
    for before, claimed in zip(drawn.piles, pile_type_names(plan, designed), strict=True):
        if derived.get(str(claimed), claimed) != before.pile_type:
            raise RostverkError(
                f"pile_types.{before.pile_type}: pile {before.pile.mark} of cap {before.pile.cap} cannot be told from "
                "those of another type; claim the type's piles by `layers`, `names` or `drawn_width`"
            )
    return designed


def _length(pile: Pile) -> float | None:
    if pile.length is None:
        return None
    return round(pile.length, 6)


def _more_piles(trials: list[CapResult]) -> int | None:
    """As if the same loads spread over more piles in proportion. Only a want of axial capacity is mended so."""
    needs = []
    for cap in trials:
        ratios = [each.utilisation for pile in cap.piles for each in pile.checks if each.code in _BY_PILE_COUNT]
        if ratios and 1 < max(ratios) < 100 and all(f.severity != "error" for pile in cap.piles for f in pile.findings):
            needs.append(math.ceil(len(cap.piles) * max(ratios) - 1e-9) - len(cap.piles))
    return min(needs, default=None)


def _no_length(mark: str, more: int | None) -> Finding:
    message = Text("No listed length passes", "Ни одна из заданных длин не проходит")
    if more:
        message = Text(
            f"{message.en}; it needs at least {more} more piles", f"{message.ru}; нужно добавить свай: не менее {more}"
        )
    return Finding("no-length", "error", message, caps=(mark,), fails=True)


def _savings(drawn: Results, designed: Results) -> tuple[float | None, float | None]:
    metres = concrete = 0.0
    for before, after in zip(drawn.plan.piles, designed.plan.piles, strict=True):
        old, new = _length(before), _length(after)
        if old is None or new is None or before.section is None:
            return None, None
        metres += old - new
        concrete += (old - new) * before.section.mean_net_area
    return metres, concrete
