"""An IfcPatch recipe that checks a model's piles. `rostverk export Rostverk.py` writes it into a folder of recipes.

Users keep their copy, so it may use the public names alone.
"""

import logging
import tempfile
from pathlib import Path

import ifcopenshell

from rostverk.cli import read_plan, read_project, write_results
from rostverk.core import check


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
            model, checked = Path(folder, "model.ifc"), Path(folder, "checked.ifc")
            self.file.write(model)
            results = check(read_plan(model, project), project)
            write_results(results, checked)
            self.file_patched = ifcopenshell.file.from_string(checked.read_text("utf-8"))
        passing = sum(pile.status == "pass" for pile in results.piles)
        self.logger.log(
            logging.INFO if results.passed else logging.WARNING, "%d of %d piles pass", passing, len(results.piles)
        )
        for finding in results.findings:
            if finding.severity != "note":
                self.logger.warning(finding.say(project.language))
