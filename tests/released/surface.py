"""Lists all that programs and stored files may rely on. `python -m tests.released.surface` adds to surface.txt."""

import inspect
import json
import re
import tempfile
from importlib import import_module
from pathlib import Path

from rostverk.cli.main import main
from rostverk.core import Project
from tests.plans import ROOT, run_json

LIST = Path(__file__).with_name("surface.txt")
STORED = Path(__file__).with_name("format_1")


def _python():
    for package in ("core", "cli", "dxf_plugin", "ifc_plugin"):
        module = import_module(f"rostverk.{package}")
        for name in module.__all__:
            yield f"python {package}.{name}"
            value = getattr(module, name)
            if inspect.isfunction(value) or name in ("Plan", "Pile", "Cap", "Section"):
                for place, parameter in enumerate(inspect.signature(value).parameters.values()):
                    where = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else place
                    optional = " optional" * (parameter.default is not parameter.empty)
                    if inspect.isfunction(value) or (name, parameter.name) in attributes():
                        yield f"python {package}.{name}({parameter.name}) {where}{optional}"


def attributes():
    """Those that docs/python.md lists, as (class, attribute)."""
    rows = re.findall(r"^\| `([A-Z]\w+)` \| (.*) \|$", (ROOT / "docs" / "python.md").read_text("utf-8"), re.MULTILINE)
    return [(owner, name) for owner, cell in rows for name in re.findall(r"`(\w+)[`(]", cell)]


def _commands():
    for name, command in main.commands.items():
        yield f"command {name}"
        yield from (f"command {name} {flag}" for each in command.params for flag in each.opts if flag[0] == "-")


def _fields(value, path):
    if isinstance(value, list):
        for each in value:
            yield from _fields(each, path)
    elif isinstance(value, dict):
        by_case = path.endswith((".loads", ".lateral"))
        for key, each in value.items():
            yield (inner := f"{path}.{'CASE' if by_case else key}")
            yield from _fields(each, inner)


def _documents():
    plan, project = STORED / "checked.dxf", ("-p", STORED / "project.toml")
    with tempfile.TemporaryDirectory() as folder:
        designed = ("-o", Path(folder, "designed.toml"))
        for name, *rest in (("inspect", plan), ("check", plan), ("capacity",), ("design", plan, *designed)):
            yield from _fields(run_json(name, *rest, *project), f"json {name}")


def _project_keys():
    schema = Project.model_json_schema()
    for model, described in {"Project": schema, **schema["$defs"]}.items():
        for key, field in described["properties"].items():
            yield f"key {model}.{key}"
            for options in re.findall(r'"enum": (\[.*?\])', json.dumps(field)):
                yield from (f"key {model}.{key} = {option}" for option in json.loads(options))


def surface():
    documented = (f"python core.{owner}.{name}" for owner, name in attributes())
    return {*_python(), *documented, *_commands(), *_documents(), *_project_keys()}


def listed():
    return set(LIST.read_text("utf-8").splitlines())


if __name__ == "__main__":
    LIST.write_text("\n".join(sorted(listed() | surface())) + "\n", "utf-8")
