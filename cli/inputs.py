"""Reading a project file with its tables, and a plan in any format."""

import hashlib
import re
import tomllib
from collections.abc import Collection
from pathlib import Path
from typing import Any

from rostverk.cli.decoding import decode
from rostverk.cli.tables.kinds import read_boreholes, read_loads, read_sounding
from rostverk.core.errors import RostverkError
from rostverk.core.limits import TABLE_BYTES, read_input
from rostverk.core.plan import Plan
from rostverk.core.project.loads import Load
from rostverk.core.project.plan_keys import PlanKeys
from rostverk.core.project.project import InputFile, Project

DRAWINGS = (".dxf", ".dwg")
MODELS = (".ifc", ".ifczip")
TABLES = (".csv", ".xlsx", ".txt", ".tsv")


def read_project(path: str | Path, *, loads: bool = True) -> Project:
    """Read a project file and the tables that it names. Without `loads`, those may still be unfilled."""
    path = Path(path)
    data, file = _read_toml(path)
    if not loads:
        data = {key: value for key, value in data.items() if key not in ("loads", "load_table", "combinations")}
    stated, files = Project.from_mapping(data, path.name), [file]
    whole = dict(stated) | {"load_table": None, "borehole_table": None}
    if stated.borehole_table:
        boreholes, file = read_boreholes(stated.borehole_table, path.parent)
        whole["boreholes"], files = (*stated.boreholes, *boreholes), [*files, file]
    soundings = []
    for sounding in stated.soundings:
        keys = sounding.model_dump(exclude_unset=True, exclude={"file"})
        if sounding.file:
            keys["readings"], file = read_sounding(sounding.file, path.parent)
            files.append(file)
        soundings.append(keys)
    project = Project.from_mapping(whole | {"soundings": soundings}, path.name)
    rows: list[Load] = []
    if stated.load_table:
        rows, file = read_loads(stated.load_table, path.parent)
        files.append(file)
    return project.model_copy(update={"loads": (*project.loads, *rows), "inputs": tuple(files)})


def read_part(path: Path | None, keys: Collection[str]) -> Project:
    """Only these keys of a project file, so that the rest may still be unfilled. With no file, an empty project."""
    data = _read_toml(path)[0] if path else {"format": 1}
    wanted = {"format", "language", "force_unit", "plan", *keys}
    part = {key: value for key, value in data.items() if key in wanted or key not in Project.model_fields}
    return Project.from_mapping(part, path.name if path else "project")


def read_text(path: Path) -> tuple[str, bytes]:
    raw = read_input(path, TABLE_BYTES)
    # Word and web pages put non-breaking spaces where TOML wants plain ones.
    return decode(raw, path).replace("\xa0", " "), raw


def _read_toml(path: Path) -> tuple[dict[str, Any], InputFile]:
    text, raw = read_text(path)
    try:
        data = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        number = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(number[1]) - 1].strip() if number else ""
        fix = "check the quotes and brackets"
        if re.search(r"=\s*-?\d+(,\d|\s*[^\W\d_])", line):
            fix = 'a bare number takes a point and no unit; otherwise quote it, as in "2,5 м"'
        elif "\\" in line:
            fix = "write a path with / or in single quotes"
        elif re.search("[“”«»]", line):
            fix = 'use straight quotes, "like these"'
        raise RostverkError(f"{path.name}: {error}: {line[:80]}\n{fix}") from None
    if isinstance(data.get("format"), int) and data["format"] > 1:
        raise RostverkError(f"{path.name}: format {data['format']} is from a later rostverk; upgrade to open it")
    return data, InputFile(name=str(path), sha256=hashlib.sha256(raw).hexdigest())


def read_plan(path: str | Path, project: Project | None = None) -> Plan:
    """Read a drawing, a model or a table of coordinates, by its extension and with the project's `[plan]` keys."""
    path = Path(path)
    suffix = path.suffix.lower()
    if suffix in DRAWINGS:
        from rostverk.dxf_plugin.reader import read as read_drawing

        return read_drawing(path, project)
    if suffix in MODELS:
        from rostverk.ifc_plugin.reader import read as read_model

        return read_model(path, project)
    if suffix in TABLES:
        from rostverk.cli.tables.coordinates import read_coordinates

        return read_coordinates(path, project.plan if project else PlanKeys())
    raise RostverkError(f"{path}: a plan is one of {', '.join((*DRAWINGS, *MODELS, *TABLES[:2]))}")


def project_for(plan: Path, project: Path | None) -> Path:
    """The project file that was named, or else the one beside the plan."""
    if not plan.exists():
        raise RostverkError(f"{plan}: there is no such file")
    beside = plan.with_suffix(".toml")
    if project is None and not beside.exists():
        raise RostverkError(f"{beside}: there is no such file; `rostverk init {plan}` writes one, or name one with -p")
    return project or beside
