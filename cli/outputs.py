"""Each output file's bytes, picked by its extension. None takes its name until all of them are whole."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from rostverk.cli import documents
from rostverk.core.errors import RostverkError
from rostverk.core.output import Content, refuse_inputs, write_files
from rostverk.core.plan import Plan
from rostverk.core.project.project import Project

if TYPE_CHECKING:
    from rostverk.core.results import Results

PICTURES = ("png", "svg", "pdf")
OF_RESULTS = ("dxf", "ifc", "ifczip", "json", "csv", "xlsx", "html", *PICTURES, "bcf", "bcfzip")
OF_PLAN = ("dxf", "ifc", "ifczip", "csv", "xlsx", "json", *PICTURES)
OF_INSPECTION = ("dxf", "json", *PICTURES)

log = logging.getLogger("rostverk")


@dataclass(frozen=True)
class Options:
    overlay: bool = False
    colour: bool = False


def kind_of(path: Path, kinds: tuple[str, ...]) -> str:
    kind = path.suffix.lower().lstrip(".")
    if kind not in kinds:
        hint = (
            "DWG cannot be written faithfully; write a .dxf and attach it"
            if kind == "dwg"
            else f"use one of .{', .'.join(kinds)}"
        )
        raise RostverkError(f"{path}: this output is not offered; {hint}")
    return kind


def input_paths(plan: Plan | None, project: Project) -> list[Path]:
    return [*([plan.source.path] if plan and plan.source else []), *(Path(file.name) for file in project.inputs)]


def write_results(results: "Results", *paths: str | Path, overlay: bool = False, colour: bool = False) -> None:
    """Write results to each path, in the format of its extension: all of the files, or none.

    With `overlay`, a DXF holds only the result layers. With `colour`, the piles of an IFC are coloured by utilisation.
    """
    targets = [Path(path) for path in paths]
    refuse_inputs(targets, input_paths(results.plan, results.project))
    write_files({target: _of_results(results, target, Options(overlay, colour)) for target in targets})


def _of_results(results: "Results", path: Path, options: Options) -> Content:
    from rostverk.core.display import Display

    kind, say = kind_of(path, OF_RESULTS), Display.of(results.project)
    if kind == "json":
        return documents.encoded(documents.of_results(results))
    if kind == "dxf" or kind in PICTURES:
        from rostverk.dxf_plugin import writer as drawings

        if kind == "dxf" and results.plan.source and results.plan.source.format == "dwg":
            log.warning("%s holds only the result layers; attach it to the DWG as an external reference at 0,0", path)
        return drawings.annotated(results, options.overlay) if kind == "dxf" else drawings.pictured(results, kind)
    if kind in ("ifc", "ifczip"):
        from rostverk.ifc_plugin import writer as models

        data = models.enriched(results, options.colour)
        return data if kind == "ifc" else models.zipped(data, path)
    if kind in ("bcf", "bcfzip"):
        from rostverk.ifc_plugin.bcf import issues_of

        return issues_of(results)
    if kind == "html":
        from rostverk.cli.report.page import report_of

        return report_of(results).encode("utf-8", "replace")
    from rostverk.cli.tables import writing

    if kind == "csv":
        return writing.as_csv(writing.pile_table(results, say), say.language == "ru")
    return writing.as_xlsx(writing.result_tables(results, say))


def of_plan(plan: Plan, project: Project, path: Path) -> bytes:
    """For `convert`."""
    from rostverk.core.display import Display

    kind, say = kind_of(path, OF_PLAN), Display.of(project)
    if kind == "json":
        return documents.encoded(documents.of_plan(plan, say.language))
    if kind in ("ifc", "ifczip"):
        from rostverk.ifc_plugin import writer as models

        data = models.model_for(plan)[0].data
        return data if kind == "ifc" else models.zipped(data, path)
    if kind in ("csv", "xlsx"):
        from rostverk.cli.tables import writing

        tables = writing.coordinates(plan, say)
        return writing.as_csv(tables[0], say.language == "ru") if kind == "csv" else writing.as_xlsx(tables)
    from rostverk.dxf_plugin.writer import converted

    return converted(plan, say, kind)


def of_inspection(plan: Plan, project: Project, paths: Iterable[Path]) -> dict[Path, Content]:
    from rostverk.core.display import Display

    files: dict[Path, Content] = {}
    for path in paths:
        if (kind := kind_of(path, OF_INSPECTION)) == "json":
            files[path] = of_plan(plan, project, path)
        else:
            from rostverk.dxf_plugin.writer import inspected

            files[path] = inspected(plan, Display.of(project), kind)
    return files
