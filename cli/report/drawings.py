"""The report's small pictures, as SVG."""

from markupsafe import Markup

from rostverk.core.display import Display
from rostverk.core.ground import Ground
from rostverk.core.working import Diagram

SOIL_COLOURS = {
    "sand_gravelly": "#e0b060",
    "sand_coarse": "#eac36f",
    "sand_medium": "#f1d582",
    "sand_fine": "#f6e49f",
    "sand_silty": "#f3ecbf",
    "sandy_loam": "#d9d2a0",
    "loam": "#c9ac86",
    "clay": "#b08f80",
    "gravel": "#b5b5a5",
    "rock": "#9aa3ad",
    "peat": "#7d6b55",
    "fill": "#d5d5d5",
}
_DEPTH = 260


def borehole_column(ground: Ground, head: float, tip: float, say: Display) -> Markup:
    """The layers, with the pile beside them at the same scale."""
    top, bottom = max(head, ground.surface, ground.water or head), min(tip - 0.5, max(ground.bottom, tip - 6))

    def y(level: float) -> float:
        return round(12 + (top - max(level, bottom)) / (top - bottom) * _DEPTH, 1)

    parts, last = [], -99.0
    for stratum in (each for each in ground.strata if each.top > bottom):
        upper, lower = y(stratum.top), y(stratum.bottom)
        parts.append(
            Markup(
                '<rect x="56" y="{}" width="190" height="{:.1f}" fill="{}" stroke="#666" stroke-width=".5"/>'
            ).format(upper, lower - upper, SOIL_COLOURS[stratum.layer.soil])
        )
        if lower - upper > 10:
            parts.append(
                Markup('<text x="60" y="{:.1f}">{}</text>').format(
                    (upper + lower) / 2 + 3.5, say.say(stratum.layer.title)
                )
            )
        if upper - last > 10:
            parts.append(
                Markup('<text x="52" y="{}" text-anchor="end">{}</text>').format(upper + 3, say.level(stratum.top))
            )
            last = upper
    if ground.water is not None and ground.water > bottom:
        parts.append(Markup('<path d="M56 {}h190m-14 0l-4-7h8z" stroke="#06c" fill="#06c"/>').format(y(ground.water)))
    parts.append(
        Markup('<rect x="254" y="{}" width="10" height="{:.1f}" fill="#555"/>').format(y(head), y(tip) - y(head))
    )
    parts += [Markup('<text x="268" y="{}">{}</text>').format(y(level) + 3, say.level(level)) for level in (head, tip)]
    return Markup('<svg class="log" viewBox="0 0 325 {}">{}</svg>').format(_DEPTH + 20, Markup().join(parts))


def diagram(curve: Diagram, say: Display) -> Markup:
    peak, deepest = max(curve.values), max(curve.depths) or 1.0
    points = " ".join(
        f"{30 + 90 * value / (peak or 1):.1f},{30 + 130 * depth / deepest:.1f}"
        for depth, value in zip(curve.depths, curve.values, strict=True)
    )
    value, unit = (peak * 1000, "mm") if curve.unit == "m" else (peak, curve.unit)
    where = say.quantity(curve.depths[curve.values.index(peak)], "m")
    return Markup(
        '<svg class="diagram" viewBox="0 0 150 170"><text x="0" y="10">{}</text><text '
        'x="0" y="22">max {}, z = {}</text>'
        '<polygon points="30,30 {} 30,160" fill="#cfe2f3" stroke="#1f77c4"/><path d="M30 30v130" stroke="#333"/>'
        '<text x="27" y="36" text-anchor="end">0</text><text x="27" y="160" text-anchor="end">{}</text></svg>'
    ).format(say.say(curve.title), say.quantity(value, unit), where, points, say.fixed(deepest, 1))
