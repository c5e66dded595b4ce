"""Measures each row of docs/performance.md beside its baseline: python -m tests.benchmarks.run [ROW...]

The rows are help, dxf, ifc, shears, building, growth, stages, capacity, grid and raked.
It runs on Linux or macOS, and asserts nothing of time.
"""

import compileall
import os
import subprocess
import sys
import tempfile
import timeit
import venv
from functools import cache, cached_property
from pathlib import Path

import rostverk.cli
import rostverk.core
import rostverk.dxf_plugin
import rostverk.ifc_plugin
from tests.benchmarks import sites, solvers, stages

_PEERS = ["openpile==1.0.3", "pypile==1.1.1", "numpy<2", "pandas<3"]
_COMMAND = [sys.executable, "-m", "rostverk.cli"]
# A child's peak memory starts from its parent's, so a small process stands between this one and the work.
_MEASURE = """
import resource, subprocess, sys, time
start = time.perf_counter()
assert subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode in (0, 1)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
_RESAVE = {
    ".dxf": "import ezdxf, sys; ezdxf.readfile(sys.argv[1]).saveas(sys.argv[2])",
    ".ifc": "import ifcopenshell, sys; ifcopenshell.open(sys.argv[1]).write(sys.argv[2])",
}


def process(*command, repeat):
    """The least seconds and peak megabytes."""
    runs = [subprocess.check_output([sys.executable, "-c", _MEASURE, *command]).split() for _ in range(repeat)]
    seconds, memory = (min(map(float, column)) for column in zip(*runs, strict=True))
    return seconds, memory / (2**20 if sys.platform == "darwin" else 2**10)


def timed(prepare, repeat=4):
    return min(timeit.repeat(prepare(), number=1, repeat=repeat))


def beside(title, ours, base):
    print(
        f"{title}: {ours[0]:.3f} s, {ours[1]:.0f} MB against {base[0]:.3f} s, {base[1]:.0f} MB; "
        f"{ours[0] / base[0]:.2f}x time, {ours[1] / base[1]:.2f}x memory",
        flush=True,
    )


def faster(title, ours, theirs):
    print(f"{title}: {ours:.3g} s against {theirs:.3g} s; {theirs / ours:,.0f}x faster", flush=True)


def checking(plan, output):
    return process(*_COMMAND, "check", plan, "-p", plan.with_name("site.toml"), "-o", output, repeat=1)


def against_saving(title, plan, repeat=7):
    """By turns, so that a machine whose speed drifts treats both alike."""
    output = plan.with_stem("out")
    resave = (sys.executable, "-c", _RESAVE[plan.suffix], plan, output)
    turns = [(checking(plan, output), process(*resave, repeat=1)) for _ in range(repeat)]
    ours, base = ([min(column) for column in zip(*runs, strict=True)] for runs in zip(*turns, strict=True))
    beside(title, ours, base)


@cache
def site(folder, piles, shears=False):
    return sites.write_drawing(Path(tempfile.mkdtemp(dir=folder)), piles, shears)


class Rows:
    def __init__(self, folder):
        self.folder = folder

    @cached_property
    def _peers_python(self):
        """Some peers are GPL and need an old numpy. ROSTVERK_PEERS names a Python that already has them."""
        if python := os.environ.get("ROSTVERK_PEERS"):
            return python
        venv.create(self.folder / "peers", with_pip=True)
        python = self.folder / "peers" / "bin" / "python"
        subprocess.check_call([python, "-m", "pip", "install", "-q", *_PEERS])
        return python

    def _peer(self, name):
        return float(subprocess.check_output([self._peers_python, Path(__file__).with_name("peers.py"), name]))

    def help(self):
        beside(
            "--help", process(*_COMMAND, "--help", repeat=9), process(sys.executable, "-c", "import click", repeat=9)
        )

    def dxf(self):
        against_saving("DXF, 10,000 piles", site(self.folder, 10_000))

    def ifc(self):
        for model in sites.write_models(site(self.folder, 10_000)):
            against_saving(f"IFC, 10,000 piles, {model.stem}", model)

    def shears(self):
        drawing = site(self.folder, 10_000, shears=True)
        for plan in (drawing, *sites.write_models(drawing)):
            against_saving(f"10,000 piles with shears, {plan.name}", plan)

    def building(self):
        model = sites.write_building(sites.write_models(site(self.folder, 40))[0], 200)
        against_saving("IFC, 40 piles under 200 MB", model, repeat=1)

    def growth(self):
        drawings = [site(self.folder, piles) for piles in (100_000, 10_000)]
        models = [sites.write_models(drawing)[0] for drawing in drawings]
        for name, (many, few) in {"out.dxf": drawings, "out.ifc": models, "out.html": drawings}.items():
            large = checking(many, self.folder / name)
            small = min(checking(few, self.folder / name) for _ in range(3))
            beside(f"100,000 against 10,000 piles, {name}", large, small)

    def stages(self):
        for name, large, small in stages.costs(site(self.folder, 100_000), site(self.folder, 10_000)):
            beside(f"100,000 against 10,000 piles, {name}", large, small)

    def capacity(self):
        faster("Capacity, per pile", timed(solvers.capacities) / solvers.CAPACITIES, self._peer("one_capacity"))

    def grid(self):
        theirs = timed(solvers.elastic_grid_by_pynite, 1)
        faster("Elastic grillage, solver", timed(solvers.elastic_grid_alone), theirs)
        faster("Elastic grillage, whole check", timed(solvers.elastic_grid), theirs)

    def raked(self):
        theirs = self._peer("raked_cap")
        faster("Raked piles, solver", timed(solvers.raked_cap_alone, 20), theirs)
        faster("Raked piles, whole check", timed(solvers.raked_cap, 20), theirs)


if __name__ == "__main__":
    # pip compiles what it installs, the baselines among it, but not an editable checkout.
    for package in rostverk.core, rostverk.cli, rostverk.dxf_plugin, rostverk.ifc_plugin:
        compileall.compile_dir(package.__path__[0], quiet=1)
    with tempfile.TemporaryDirectory() as scratch:
        rows = Rows(Path(scratch))
        for row in sys.argv[1:] or [name for name in vars(Rows) if not name.startswith("_")]:
            getattr(rows, row)()
