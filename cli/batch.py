"""`check` over one or more plans, once or whenever they are saved."""

import gc
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from rostverk.cli import documents, outputs
from rostverk.cli.documents import Document
from rostverk.cli.inputs import project_for, read_plan, read_project
from rostverk.cli.running import NOT_PASSED, PASSED, REFUSED, guarded
from rostverk.cli.terminal import Terminal, progress
from rostverk.core.checking import check
from rostverk.core.display import Display
from rostverk.core.errors import RostverkError
from rostverk.core.output import refuse_inputs
from rostverk.core.text import fold, suggestion

_POLL = 0.5


class Checks:
    def __init__(
        self,
        plans: Sequence[Path],
        project: Path | None,
        targets: Sequence[Path],
        as_json: bool,
        working: Sequence[str],
        options: outputs.Options,
    ) -> None:
        # The Windows command line does not expand wildcards.
        self.plans = [
            found
            for plan in plans
            for found in (sorted(plan.parent.glob(plan.name)) if "*" in plan.name else []) or [plan]
        ]
        self.project, self.as_json, self.working, self.options = project, as_json, working, options
        self.targets = {
            plan: [Path(str(target).replace("{plan}", plan.stem)) for target in targets] for plan in self.plans
        }
        every = [target for own in self.targets.values() for target in own]
        for target in every:
            outputs.kind_of(target, outputs.OF_RESULTS)
        if len(self.targets) > 1 and len(set(every)) < len(every):
            raise RostverkError(
                "several plans would write one file; put {plan} in its name, as in -o "
                '"{plan}_checked.dxf", and give the plans different names'
            )
        refuse_inputs(every, self.plans)
        self.watched = {path for plan in self.plans for path in (plan, project or plan.with_suffix(".toml"))}
        self.documents: list[Document] = []

    def run(self) -> int:
        self.documents, statuses = [], []
        for plan in self.plans:
            if len(self.plans) > 1:
                print(f"\n{plan}", file=sys.stderr if self.as_json else sys.stdout, flush=True)
            statuses.append(guarded(partial(self._check, plan)))
            if statuses[-1] == REFUSED:
                self.documents.append({"plan": str(plan), "refused": True, "passed": False})
        if self.as_json and len(self.plans) > 1:
            documents.show({"format": documents.FORMAT, "plans": self.documents})
        return max(statuses)

    def _check(self, plan_path: Path) -> int:
        with progress(plan_path.name) as report:
            project = read_project(project_for(plan_path, self.project))
            self.watched.update(outputs.input_paths(None, project))
            results = check(read_plan(plan_path, project), project, report)
            by_mark = {fold(pile.mark): pile for pile in results.plan.piles} if self.working else {}
            for mark in self.working:
                if fold(mark) not in by_mark:
                    raise RostverkError(
                        f"--working: the plan has no pile '{mark}'. "
                        f"{suggestion(mark, (p.mark for p in results.plan.piles))}"
                    )
            outputs.write_results(
                results, *self.targets[plan_path], overlay=self.options.overlay, colour=self.options.colour
            )
        terminal = Terminal(Display.of(project), self.as_json)
        terminal.results(results)
        for pile in (by_mark[fold(mark)] for mark in self.working):
            terminal.workings(terminal.say(f"Pile {pile.mark}", f"Свая {pile.mark}"), results.working(pile.id))
        terminal.wrote(self.targets[plan_path])
        if self.as_json and len(self.plans) == 1:
            documents.show(documents.of_results(results))
        elif self.as_json:
            self.documents.append({"plan": str(plan_path), **documents.of_results(results)})
        return PASSED if results.passed else NOT_PASSED

    def stamps(self) -> dict[Path, tuple[int, int] | None]:
        """Tables beside the project are watched too, since one that could not be read has not been listed."""
        tables = {
            path
            for each in self.watched
            if each.suffix == ".toml"
            for kind in ("csv", "xlsx")
            for path in each.parent.glob(f"[!~.]*.{kind}")
        }
        written = {target.resolve() for own in self.targets.values() for target in own}
        stamps: dict[Path, tuple[int, int] | None] = dict.fromkeys(
            path for path in self.watched | tables if path.resolve() not in written
        )
        for path in stamps:
            with suppress(OSError):
                stamps[path] = (path.stat().st_mtime_ns, path.stat().st_size)
        return stamps

    def watch(self) -> int:
        status = REFUSED
        with suppress(KeyboardInterrupt):
            while True:
                before = self.stamps()
                status = self.run()
                gc.collect()
                print("Watching for changes; Ctrl+C stops.", file=sys.stderr, flush=True)
                seen = self.stamps() | before
                while (now := self.stamps()) == seen:
                    time.sleep(_POLL)
                # CAD saves in several steps; wait until the files are still.
                while now != seen:
                    time.sleep(_POLL)
                    seen, now = now, self.stamps()
        return status
