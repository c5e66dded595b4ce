"""Allowed load against the level of the tip, beside the borehole's layers."""

import io
import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rostverk.cli.report.drawings import SOIL_COLOURS
from rostverk.core.capacities import Capacity, capacity, under_norm
from rostverk.core.display import Display
from rostverk.core.errors import RostverkError
from rostverk.core.ground import Ground
from rostverk.core.norms.registry import norm_for
from rostverk.core.project.project import Project

_STEP = 0.05


def capacity_chart(project: Project, rows: Sequence[Capacity], say: Display, kind: str) -> bytes:
    """A panel for each borehole and a curve for each row. A curve breaks where the norm gives no value."""
    if not project.boreholes:
        raise RostverkError("boreholes: a chart against depth needs one")
    across = min(len(project.boreholes), 3)
    down = math.ceil(len(project.boreholes) / across)
    figure = Figure(figsize=(5.5 * across + 1, 7.5 * down), layout="constrained")
    for place, borehole in enumerate(project.boreholes, 1):
        axes, ground = figure.add_subplot(down, across, place), Ground.of(borehole, project.site)
        for stratum in ground.strata:
            axes.axhspan(
                stratum.bottom,
                stratum.top,
                facecolor=SOIL_COLOURS[stratum.layer.soil],
                alpha=0.35,
                edgecolor="grey",
                linewidth=0.5,
            )
            axes.text(
                0.99,
                stratum.top - 0.1,
                say.say(stratum.layer.title),
                transform=axes.get_yaxis_transform(),
                ha="right",
                va="top",
                fontsize=8,
                parse_math=False,
            )
        for row in rows:
            if row.borehole == borehole.name:
                _curve(axes, project.model_copy(update={"boreholes": (borehole,)}), row, ground, say)
        axes.set_title(borehole.name, parse_math=False)
        axes.set_xlabel(f"{say('Allowed load', 'Допускаемая нагрузка')}, {say.unit('kN')}")
        axes.set_ylabel(say("Level of the tip, m", "Отметка острия, м"))
        axes.set_xlim(0, axes.get_xlim()[1] * 1.25)
        axes.set_ylim(ground.bottom, ground.surface)
        axes.grid(linewidth=0.3)
        if axes.get_legend_handles_labels()[0]:
            for text in axes.legend(loc="lower left", fontsize=8).get_texts():
                text.set_parse_math(False)
    figure.supxlabel(
        say(
            "Dotted: the tip breaks a rule there. Dashed: uplift.",
            "Точки — нарушено правило заглубления. Штрих — выдёргивание.",
        ),
        fontsize=8,
    )
    stream = io.BytesIO()
    figure.savefig(stream, format=kind, dpi=130)
    return stream.getvalue()


def _curve(axes: Axes, project: Project, row: Capacity, ground: Ground, say: Display) -> None:
    head = project.pile_types[row.pile_type].head_level
    if head is None or head - ground.bottom < 1:
        return
    lengths = np.arange(0.5, head - ground.bottom, _STEP)
    # A load test speaks for one length only.
    alone = under_norm(project, row.pile_type, row.code).model_copy(update={"load_tests": ()})
    points = [point for point in capacity(alone, lengths.tolist()) if point.sounding == row.sounding]
    scale, levels = say.convert(1.0, "kN"), head - lengths
    allowed, uplift = (
        np.array([(p.allowed if p.capacity else None, p.allowed_uplift) for p in points], dtype=float).T * scale
    )
    broken = np.array([any(finding.severity == "error" for finding in point.findings) for point in points])
    label = ", ".join(filter(None, (row.pile_type, norm_for(row.code).designation, row.sounding)))
    [line] = axes.plot(np.where(broken, np.nan, allowed), levels, label=label, linewidth=2)
    axes.plot(allowed, levels, ":", uplift, levels, "--", color=line.get_color(), linewidth=1)
    if row.allowed is not None and row.length is not None:
        axes.plot(row.allowed * scale, head - row.length, "o", color=line.get_color())
