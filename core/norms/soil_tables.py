"""Reading R and f by soil and depth, and the rules around those tables that СНиП II-17-77 and its successor share.

The tables have a column per sand and a family of `IL=…` columns.
"""

from dataclasses import dataclass

import numpy as np

from rostverk.core.arrays import TOLERANCE, Floats, Number
from rostverk.core.errors import NotCovered, require
from rostverk.core.ground import Ground, Stratum
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.friction import Friction, Slice
from rostverk.core.tables import Table
from rostverk.core.text import Text
from rostverk.core.working import Sheet

TIP_DEPTH = Text("Depth of the tip for the table", "Глубина нижнего конца для таблицы")
LOESS_DEPTH = 5.0


def depth_datum(ground: Ground) -> float:
    """The level from which table depths count: natural ground, but within 3 m of the planned surface."""
    return min(max(ground.natural, ground.surface - 3.0), ground.surface + 3.0)


def table_depth(datum: float, stratum: Stratum, level: Floats) -> Floats:
    """In loess the tables are read at no more than 5 m."""
    return np.minimum(datum - level, LOESS_DEPTH) if stratum.layer.loess else datum - level


def tip_from_table(table: Table, stratum: Stratum, depth: Number, sheet: Sheet, clause: str) -> Floats:
    """R for a sand of medium density or a clayey soil. `clause` is the one that sends weak soil to a load test."""
    layer = stratum.layer
    if layer.soil in ("fill", "peat", "rock"):
        en, ru = layer.title
        raise NotCovered(Text(f"the table has no R for a tip in {en}", f"в таблице нет R для грунта: {ru}"), clause)
    if layer.is_clayey:
        index = stratum.need("liquidity_index")
        softest = table.family("IL")[0][-1]
        reason = Text(
            f"a tip in soil with IL above {softest:g} needs a static load test",
            f"при IL более {softest:g} под остриём нужны статические испытания",
        )
        require(index <= softest + TOLERANCE, reason, clause)
        return table.between("IL", max(index, 0.0), depth)
    reason = Text("a tip in loose sand needs a static load test", "в рыхлом песке нужны статические испытания")
    require(layer.density != "loose", reason, clause)
    if layer.soil == "gravel":
        sheet.assume(Text("Gravel takes the R of gravelly sand", "R крупнообломочного грунта — как гравелистого песка"))
        return table.along("sand_gravelly", depth)
    return table.along(layer.soil, depth)


def friction_from_table(table: Table, stratum: Stratum, depth: Floats, sheet: Sheet, *, to_zero: bool) -> Floats:
    """f for a sand of medium density or a clayey soil, and zero for soil that the table does not list.

    Above the first row, f either falls to zero at the surface or keeps that row's value.
    """
    layer = stratum.layer
    first = table.knots[0]
    share: Floats = np.clip(depth / first, 0.0, 1.0) if to_zero else (depth > 0).astype(float)
    depth = np.maximum(depth, first)
    en, ru = layer.title
    if layer.is_clayey:
        index, knots = stratum.need("liquidity_index"), table.family("IL")[0]
        if index <= knots[-1] + TOLERANCE:
            return np.asarray(share * table.between("IL", max(index, knots[0]), depth))
    elif (layer.is_sand or layer.kind == "gravel") and layer.density != "loose" and not layer.clay_filler:
        if layer.kind in table.columns:
            return np.asarray(share * table.along(layer.kind, depth))
        sheet.assume(Text(f"f in {en} is that of coarse sand", f"f грунта «{ru}» принято как для крупного песка"))
        return np.asarray(share * table.along("sand_coarse", depth))
    sheet.assume(Text(f"No friction is counted in {en}", f"Трение в грунте «{ru}» не учитывается"))
    return np.zeros(np.shape(depth))


@dataclass(frozen=True)
class PeatDrag:
    """Negative friction above the lowest peat that a pile passes through, where the ground is loaded with fill."""

    level: float
    fill: float

    @classmethod
    def of(cls, piles: Batch, sheet: Sheet, clause: str) -> "PeatDrag | None":
        ground, site = piles.ground, piles.site
        passed = ground.strata[: ground.strata.index(piles.bearing)]
        level, run = None, 0.0
        for stratum in passed:
            # Peat logged as several thin layers is still one bed.
            run = run + stratum.top - stratum.bottom if stratum.layer.soil == "peat" else 0.0
            if run > 0.3 + TOLERANCE:
                level = stratum.bottom
        if level is None or site.consolidated:
            return None
        fill = site.surcharge + sum(s.top - s.bottom for s in passed if s.layer.soil == "fill" and s.bottom >= level)
        if fill <= TOLERANCE:
            return None
        title = Text("Height of fill over the peat", "Высота подсыпки над торфом")
        return cls(level, sheet.step("hf", fill, "m", title, clause))

    def covers(self, part: Slice) -> bool:
        return part.stratum.bottom >= self.level - TOLERANCE

    def friction(self, part: Slice, depth: Floats, listed: Floats, in_peat: float, clause: str) -> Friction | None:
        """A slice that `covers` accepts, given its table value; None where it keeps its ordinary friction."""
        soil = part.stratum.layer.soil
        if self.fill < 2.0 - TOLERANCE:
            return Friction(depth, 0.0, 1.0, clause) if soil in ("fill", "peat") else None
        if soil == "peat":
            return Friction(depth, -in_peat, 1.0, clause)
        return Friction(depth, -listed, 0.4 if self.fill <= 5.0 + TOLERANCE else 1.0, clause)


def dragging_friction(table: Table, piles: Batch, part: Slice, depth: Floats, sheet: Sheet) -> Floats:
    """The table's f for soil that hangs on a pile. Every gap in the table is closed on the high side."""
    layer = part.stratum.layer
    if layer.soil == "fill":
        depth = piles.ground.surface - part.middle
    depth = np.maximum(depth, table.knots[0])
    if layer.is_clayey:
        knots = table.family("IL")[0]
        return table.between("IL", min(max(part.stratum.need("liquidity_index"), knots[0]), knots[-1]), depth)
    if layer.kind == "fill":
        sheet.assume(
            Text(
                "Undescribed fill drags on the pile as coarse sand does, the worst case",
                "Отрицательное трение неописанной подсыпки принято как для крупного песка, в запас",
            )
        )
    listed = table.along(layer.kind if layer.kind in table.columns else "sand_coarse", depth)
    return listed * (1.3 if layer.density == "dense" else 1.0)


def note_stub(piles: Batch, sheet: Sheet, clause: str) -> None:
    """The tables' least depth is counted from the ground, which a short pile in a deep pit meets too."""
    message = Text(
        "Less than 3 m of the pile itself is in the soil; the tables hold only if the ground around stays at its level",
        "В грунте менее 3 м самой сваи; таблицы применимы, лишь если грунт вокруг сохраняет свою отметку",
    )
    buried = piles.ground.undisturbed - piles.tip >= 3 - TOLERANCE
    sheet.remark("short-pile", "warning", message, clause, buried & (piles.embedded < 3 - TOLERANCE))


def check_entry(piles: Batch, least: float, sheet: Sheet, clause: str) -> None:
    """The tip must be this far into the layer that bears it."""
    title = Text("Entry into the bearing layer", "Заглубление в несущий слой")
    entry = sheet.step("hb", piles.entry, "m", title, clause)
    rule = Text(
        f"The tip enters its bearing layer by less than {least:g} m",
        f"Заглубление в несущий слой менее {least:g} м",
    )
    sheet.violation("bearing-entry", rule, clause, entry < least - 0.001)


def check_soil_below(piles: Batch, sheet: Sheet, clause: str, end_bearing: bool = False) -> None:
    """A tip must be 2 m below buried peat. Other soft soil close under it, which no formula sees, is pointed out.

    An end-bearing pile may stand right under peat, but a lens over soft soil or peat leaves it unchecked.
    """
    strata = piles.ground.strata
    for stratum in strata:
        layer = stratum.layer
        if layer.soil == "peat" and stratum is not strata[0] and not end_bearing:
            rule = Text(
                "The tip is not 2 m below the buried peat", "Остриё не заглублено на 2 м ниже погребённого торфа"
            )
            sheet.violation("buried-peat", rule, clause, piles.tip > stratum.bottom - 2.0 + 0.001)
        soft = (layer.liquidity_index or 0) > 0.6 if layer.is_clayey else layer.is_sand and layer.density == "loose"
        if (soft or (end_bearing and layer.soil == "peat")) and stratum.top <= piles.bearing.bottom:
            en, ru = layer.title
            message = Text(
                f"Soft soil ({en}) lies within 5 m under the tip; check it against punching",
                f"В пределах 5 м под остриём залегает слабый грунт ({ru}); проверьте подстилающий слой",
            )
            sheet.remark(
                "soft-soil-below", "error" if end_bearing else "warning", message, where=piles.tip - stratum.top < 5.0
            )


def bearing_area(piles: Batch) -> float:
    """The area on which an end-bearing pile or a shell stands: a hollow one's ring, unless it is filled or closed."""
    spec, section = piles.spec, piles.section
    if section.tip_width is not None:
        return section.area * (section.tip_width / section.width) ** 2
    return section.area if spec.filled or spec.closed_tip else section.net_area
