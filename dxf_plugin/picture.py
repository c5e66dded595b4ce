"""A drawing as PNG, SVG, or a PDF sheet to scale."""

import io
import logging
from pathlib import Path

import matplotlib
from ezdxf.addons.drawing import Frontend, RenderContext, config
from ezdxf.addons.drawing.matplotlib import MatplotlibBackend
from ezdxf.document import Drawing
from ezdxf.entities import MultiLeader
from ezdxf.fonts import fonts
from ezdxf.npshapes import to_matplotlib_path
from ezdxf.render.mleader import virtual_entities
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch, Rectangle

from rostverk.core.display import Display

Bounds = tuple[float, float, float, float]

_SHEETS = (("A3", 420, 297), ("A2", 594, 420), ("A1", 841, 594), ("A0", 1189, 841))
_SCALES = (10, 20, 25, 50, 75, 100, 150, 200, 250, 400, 500, 1000, 2000, 5000, 10_000, 100_000)
_MARGINS = (30, 25)
"""Of a sheet in all, mm: 20 for binding, 5 elsewhere, and a strip for the caption."""
_SMALLEST_TEXT = 1.8
_MM = 1 / 25.4


def sheet_for(width: float, depth: float, text_height: float) -> tuple[str, float, float, int]:
    """The smallest sheet on which text can be read, its size in mm, and the standard scale that fills it."""
    fits = []
    for name, long, short in _SHEETS:
        across, down = (long, short) if width >= depth else (short, long)
        needed = 1000 * max(width / (across - _MARGINS[0]), depth / (down - _MARGINS[1]))
        scale = next((scale for scale in _SCALES if scale >= needed), int(needed) + 1)
        fits.append((name, across, down, scale))
    return next((fit for fit in fits if 1000 * text_height / fit[3] >= _SMALLEST_TEXT), fits[-1])


def _with_surroundings(bounds: Bounds, drawn: list[float]) -> Bounds:
    """Grid bubbles and dimensions close by are shown whole; a far title block or another plan is not."""
    reach = max(bounds[2] - bounds[0], bounds[3] - bounds[1]) * 0.15
    left, bottom, right, top = (
        edge if 0 < outward * (edge - own) <= reach else own
        for own, edge, outward in zip(bounds, drawn, (-1, -1, 1, 1), strict=True)
    )
    return left, bottom, right, top


def render(
    drawing: Drawing, unit: float, bounds: Bounds | None, text_height: float, kind: str, say: Display, title: str
) -> bytes:
    """`bounds` are in metres, and None shows the whole drawing. `kind` is png, svg or pdf."""
    _find_fonts()
    figure = Figure()
    axes = figure.add_axes((0, 0, 1, 1))
    settings = config.Configuration(
        background_policy=config.BackgroundPolicy.WHITE,
        image_policy=config.ImagePolicy.RECT,
        hatching_timeout=2.0,
        min_lineweight=0.3,
        lineweight_scaling=1.4,
    )
    _Tolerant(RenderContext(drawing), _Backend(axes, adjust_figure=False), settings).draw_layout(drawing.modelspace())
    if bounds is None:
        (x0, y0), (x1, y1) = axes.dataLim.get_points() * unit if axes.has_data() else ((0, 0), (1, 1))
        bounds = (x0, y0, x1, y1)
    elif axes.has_data():
        bounds = _with_surroundings(bounds, (axes.dataLim.get_points() * unit).ravel().tolist())
    margin = max(bounds[2] - bounds[0], bounds[3] - bounds[1], 1e-6) * 0.03
    width, depth = bounds[2] - bounds[0] + 2 * margin, bounds[3] - bounds[1] + 2 * margin
    middle = ((bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2)
    if kind == "pdf":
        name, across, down, scale = sheet_for(width, depth, text_height)
        figure.set_size_inches(across * _MM, down * _MM)
        room = (across - _MARGINS[0], down - _MARGINS[1])
        axes.set_position((22.5 / across, 17.5 / down, room[0] / across, room[1] / down))
        width, depth = room[0] * scale / 1000, room[1] * scale / 1000
        figure.add_artist(Rectangle((20 / across, 5 / down), 1 - 25 / across, 1 - 10 / down, fill=False, linewidth=1.4))
        caption = f"{title}     {say('Scale', 'Масштаб')} 1:{scale}     {say('Sheet', 'Формат')} {name}"
        figure.text(1 - 9 / across, 9 / down, caption, ha="right", fontsize=11, parse_math=False)
    else:
        # Enough pixels for the smallest text to be read.
        inches = min(max(max(width, depth) / text_height * 8, 2000), 8000) / 150
        figure.set_size_inches(inches * width / max(width, depth), inches * depth / max(width, depth))
    axes.set_aspect("auto")
    axes.set_xlim((middle[0] - width / 2) / unit, (middle[0] + width / 2) / unit)
    axes.set_ylim((middle[1] - depth / 2) / unit, (middle[1] + depth / 2) / unit)
    stream = io.BytesIO()
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
    with matplotlib.rc_context({"svg.hashsalt": "rostverk"}):
        figure.savefig(stream, format=kind, dpi=150, facecolor="white", metadata=undated)
    return stream.getvalue()


class _Backend(MatplotlibBackend):
    in_text = False

    def draw_filled_paths(self, paths, properties) -> None:  # type: ignore[no-untyped-def]
        """Glyphs already wind the right way, and ezdxf's search for holes fills in one half of an Ø."""
        if not self.in_text:
            super().draw_filled_paths(paths, properties)
        elif glyphs := [path for path in paths if len(path)]:
            patch = PathPatch(to_matplotlib_path(glyphs), color=properties.color, linewidth=0, zorder=self._get_z())
            self.ax.add_patch(patch)


class _Tolerant(Frontend):
    def __init__(self, context: RenderContext, backend: _Backend, settings: config.Configuration) -> None:
        super().__init__(context, backend, settings)
        self._backend = backend

    def draw_entity(self, entity, properties) -> None:  # type: ignore[no-untyped-def]
        """One entity that ezdxf cannot draw must not cost the whole picture."""
        self._backend.in_text = entity.dxftype() in ("TEXT", "ATTRIB", "MTEXT")
        try:
            if isinstance(entity, MultiLeader) and entity.context.mtext and entity.context.mtext.has_bg_fill:
                # ezdxf would draw the text's mask in the stored image as a black box.
                self.draw_entities(virtual_entities(entity, proxy_graphic=False))
            else:
                super().draw_entity(entity, properties)
        except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
            logging.getLogger("rostverk").warning("%s is left out of the picture: %s", entity, error)


def _find_fonts() -> None:
    """A bare server has no fonts; matplotlib ships one with Cyrillic."""
    manager = fonts.font_manager
    if not any(manager.has_font(name) for name in ("arial.ttf", "LiberationSans-Regular.ttf", "DejaVuSans.ttf")):
        manager.scan_folder(Path(matplotlib.get_data_path(), "fonts", "ttf"))
