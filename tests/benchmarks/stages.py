"""The stages of one check, each measured alone, so that a steep one cannot hide in the whole."""

import gc
import timeit
import tracemalloc

from rostverk.cli import read_plan, read_project
from rostverk.cli.report.page import report_of
from rostverk.core import check
from rostverk.core.checking import paused_collector
from rostverk.dxf_plugin.annotation import annotate


def _stages(drawing):
    project = read_project(drawing.with_suffix(".toml"))
    plan = read_plan(drawing, project)
    results = check(plan, project)
    return {
        "reading and recognition": lambda: read_plan(drawing, project),
        "the check": lambda: check(plan, project),
        "label placing": lambda: annotate(results),
        "the report": lambda: report_of(results),
    }


def _seconds(work, number):
    """timeit turns the cycle collector off, as the command does."""
    gc.collect()
    return timeit.timeit(work, number=number) / number


def _megabytes(work):
    """The peak of what Python and numpy allocate. Tracing slows the work, so it has a run of its own."""
    with paused_collector():
        tracemalloc.start()
        work()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    return peak / 2**20


def costs(large_drawing, small_drawing):
    """By turns, one large run against ten small ones: the best of short runs alone would catch quieter moments."""
    small_stages = _stages(small_drawing)
    for name, large in _stages(large_drawing).items():
        small = small_stages[name]
        turns = [(_seconds(large, 1), _seconds(small, 10)) for _ in range(2)]
        large_time, small_time = map(min, zip(*turns, strict=True))
        yield name, (large_time, _megabytes(large)), (small_time, _megabytes(small))
