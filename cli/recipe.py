"""An IfcPatch recipe that checks a model's piles. `rostverk export Rostverk.py` writes it into a folder of recipes."""

import logging
import tempfile
from pathlib import Path

import ifcopenshell

from rostverk.cli.inputs import read_plan, read_project
from rostverk.core.checking import check
from rostverk.core.display import Display
from rostverk.ifc_plugin.writer import enriched


class Patcher:
    def __init__(self, file: ifcopenshell.file, logger: logging.Logger, project: str = "") -> None:
        """Check the piles against a rostverk project, and add Rostverk_Pile and Rostverk_Cap.

        :param project: The path of the project file.
        :filter_glob project: *.toml
        """
        self.file, self.logger, self.project = file, logger, project

    def patch(self) -> None:
        project = read_project(self.project)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "model.ifc")
            self.file.write(path)
            results = check(read_plan(path, project), project)
        self.logger.log(logging.INFO if results.passed else logging.WARNING, Display.of(project).verdict(results))
        self.file_patched = ifcopenshell.file.from_string(b"".join(enriched(results)).decode("utf-8"))
