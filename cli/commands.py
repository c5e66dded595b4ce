"""What each command does. Each returns its exit status, and imports only what it needs."""

import json
from collections.abc import Mapping, Sequence
from importlib.resources import files
from pathlib import Path

from rostverk.cli import documents, outputs
from rostverk.cli.inputs import project_for, read_part, read_plan, read_project
from rostverk.cli.running import NOT_PASSED, PASSED
from rostverk.cli.terminal import Terminal, progress
from rostverk.core.display import Display
from rostverk.core.errors import RostverkError
from rostverk.core.output import Content, refuse_inputs, write_files
from rostverk.core.project.project import Project


def _if_present(plan: Path, project: Path | None) -> Path | None:
    return project or (plan.with_suffix(".toml") if plan.with_suffix(".toml").exists() else None)


def _save(contents: Mapping[Path, Content], *inputs: Path | None) -> None:
    refuse_inputs(contents, filter(None, inputs))
    write_files(contents)


def check(
    plans: Sequence[Path],
    project: Path | None,
    targets: Sequence[Path],
    as_json: bool,
    overlay: bool,
    colour: bool,
    working: Sequence[str],
    watch: bool,
) -> int:
    from rostverk.cli.batch import Checks

    checks = Checks(plans, project, targets, as_json, working, outputs.Options(overlay, colour))
    return checks.watch() if watch else checks.run()


def inspect(plan: Path, project: Path | None, targets: Sequence[Path], as_json: bool, language: str | None) -> int:
    keys = read_part(project := _if_present(plan, project), ())
    keys = keys.model_copy(update={"language": language or keys.language})
    with progress(plan.name):
        found = read_plan(plan, keys)
        _save(outputs.of_inspection(found, keys, targets), plan, project)
    terminal = Terminal(Display.of(keys), as_json)
    terminal.plan(found)
    terminal.wrote(targets)
    if as_json:
        documents.show(documents.of_plan(found, keys.language))
    return PASSED


def init(plan: Path, language: str) -> int:
    from rostverk.cli.template import starter_files

    say = Display("ru" if language == "ru" else "en")
    with progress(plan.name):
        found = read_plan(plan)
    contents = starter_files(found, plan, say)
    for path in filter(Path.exists, contents):
        raise RostverkError(f"{path}: it is there already and is not overwritten; rename or delete it first")
    _save(contents)
    terminal = Terminal(say)
    terminal.plan(found)
    terminal.wrote(contents)
    terminal.line(
        say(
            f'Fill in every "?" and the loads, then run: rostverk check {plan}',
            f'Заполните все "?" и нагрузки, затем: rostverk check {plan}',
        )
    )
    return PASSED


def capacity(project: Path, targets: Sequence[Path], as_json: bool, compare: bool, working: bool) -> int:
    from rostverk.core import capacities

    stated = read_project(project, loads=False)
    rows = capacities.compare(stated) if compare else capacities.capacity(stated)
    terminal, document = Terminal(Display.of(stated), as_json), documents.of_capacities(rows, stated.language)
    contents = {}
    for target in targets:
        if (kind := outputs.kind_of(target, ("json", *outputs.PICTURES))) == "json":
            contents[target] = documents.encoded(document)
        else:
            from rostverk.cli.chart import capacity_chart

            contents[target] = capacity_chart(stated, rows, terminal.say, kind)
    _save(contents, *outputs.input_paths(None, stated))
    terminal.capacities(rows)
    for row in rows if working else ():
        terminal.workings(", ".join(filter(None, (row.pile_type, row.borehole))), row.working())
    terminal.wrote(targets)
    if as_json:
        documents.show(document)
    return PASSED if all(row.allowed is not None for row in rows) else NOT_PASSED


def convert(plan: Path, output: Path, project: Path | None) -> int:
    from rostverk.core.assignment import as_stated

    kind = outputs.kind_of(output, outputs.OF_PLAN)
    stated = read_part(project := _if_present(plan, project), ("pile_types", "cap_types"))
    with progress(plan.name):
        found = as_stated(read_plan(plan, stated), stated)
        redrawn = (
            found.source is None or found.source.format not in ("dxf", "dwg") or kind not in ("dxf", *outputs.PICTURES)
        )
        if redrawn and not found.piles:
            raise RostverkError(
                f"{plan}: no piles are found; `rostverk inspect` tells what was passed over and which keys to set"
            )
        _save({output: outputs.of_plan(found, stated, output)}, plan, project)
    terminal = Terminal(Display.of(stated))
    findings = [finding for finding in found.findings if redrawn or finding.code == "dwg"]
    terminal.findings(findings, {pile.id: pile.mark for pile in found.piles}, ["error", "warning", "note"])
    if redrawn and not (found.source and found.source.format == "ifc" and kind.startswith("ifc")):
        counts = len(found.piles), len(found.caps)
        terminal.line(
            terminal.say(
                "Only the foundation is carried over: {} piles, {} caps",
                "Перенесён только фундамент: свай {}, ростверков {}",
            ).format(*counts)
        )
    terminal.wrote([output])
    return PASSED


def design(plan: Path, project: Path | None, output: Path | None, as_json: bool) -> int:
    from rostverk.cli.template import designed_project
    from rostverk.core import lengths

    source = project_for(plan, project)
    output = output or source.with_suffix(".designed.toml")
    outputs.kind_of(output, ("toml",))
    with progress(plan.name) as report:
        stated = read_project(source)
        found = lengths.design(read_plan(plan, stated), stated, report)
    _save({output: designed_project(found, source, output)}, plan, *outputs.input_paths(None, stated))
    terminal = Terminal(Display.of(stated), as_json)
    terminal.design(found)
    terminal.wrote([output])
    if as_json:
        documents.show(documents.of_design(found))
    return PASSED if found.results.passed else NOT_PASSED


def export(output: Path) -> int:
    kind = outputs.kind_of(output, ("json", "ids", "py"))
    if kind == "json":
        data = json.dumps(Project.model_json_schema(), ensure_ascii=False, indent=1).encode()
    else:
        data = files("rostverk.cli").joinpath("rostverk.ids" if kind == "ids" else "recipe.py").read_bytes()
    _save({output: data})
    Terminal(Display()).wrote([output])
    return PASSED
