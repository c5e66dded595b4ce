"""The `rostverk` command. It only declares the interface; the work is imported when a command runs."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import click

_F = TypeVar("_F", bound=Callable[..., None])

_FILE = click.Path(path_type=Path, dir_okay=False)
_plan = click.argument("plan", type=_FILE)
_project = click.option("-p", "--project", type=_FILE, help="The project file. By default, the plan's name with .toml.")
_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON document; messages go to standard error.")


def _outputs(kinds: str) -> Callable[[_F], _F]:
    return click.option(
        "-o", "--output", "targets", type=_FILE, multiple=True, help=f"A file to write: {kinds}. Repeats."
    )


def _run(name: str, arguments: dict[str, object]) -> None:
    from rostverk.cli.running import run

    sys.exit(run(name, arguments))


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="rostverk")
def main() -> None:
    """Check a pile foundation straight from its DXF, DWG or IFC file.

    Exit status: 0, every pile passes; 1, some pile fails or is unchecked; 2, refused, with nothing written.
    """


@main.command()
@click.argument("plans", metavar="PLAN...", type=_FILE, nargs=-1, required=True)
@_project
@_outputs(".dxf .ifc .json .csv .xlsx .html .svg .png .pdf .bcf; {plan} stands for the plan's name")
@_json
@click.option("--overlay", is_flag=True, help="Put only the result layers in a DXF, to attach as a reference.")
@click.option("--colour", is_flag=True, help="Colour the piles of an IFC by utilisation.")
@click.option("--working", metavar="MARK", multiple=True, help="Print this pile's calculation. Repeats.")
@click.option("--watch", is_flag=True, help="Run again whenever the plan, the project or a table is saved.")
def check(**arguments: object) -> None:
    """Give every pile its load, capacity and utilisation."""
    _run("check", arguments)


@main.command()
@_plan
@_project
@_outputs(".png .svg .pdf .dxf .json")
@_json
@click.option("--language", type=click.Choice(["en", "ru"]), help="By default, the project's.")
def inspect(**arguments: object) -> None:
    """Tell what was recognised in a plan, and why."""
    _run("inspect", arguments)


@main.command()
@_plan
@click.option("--language", type=click.Choice(["en", "ru"]), default="en", help="Of the comments and the results.")
def init(**arguments: object) -> None:
    """Write a project file and a load table to fill in."""
    _run("init", arguments)


@main.command()
@click.option("-p", "--project", type=_FILE, required=True, help="The project file.")
@_outputs(".png .svg .pdf for capacity against depth, or .json")
@_json
@click.option("--compare", is_flag=True, help="Set every norm that applies side by side.")
@click.option("--working", is_flag=True, help="Print each calculation.")
def capacity(**arguments: object) -> None:
    """Find the capacity of each pile type at each borehole."""
    _run("capacity", arguments)


@main.command()
@click.argument("plan", metavar="IN", type=_FILE)
@click.argument("output", metavar="OUT", type=_FILE)
@_project
def convert(**arguments: object) -> None:
    """Convert between DXF, DWG, IFC, pictures and tables."""
    _run("convert", arguments)


@main.command()
@_plan
@_project
@click.option("-o", "--output", type=_FILE, help="The project file to write. By default, NAME.designed.toml.")
@_json
def design(**arguments: object) -> None:
    """Find the shortest passing pile length for each cap."""
    _run("design", arguments)


@main.command()
@click.argument("output", type=_FILE)
def export(**arguments: object) -> None:
    """Write the project file's JSON Schema (.json), the IDS (.ids) or the IfcPatch recipe (.py)."""
    _run("export", arguments)
