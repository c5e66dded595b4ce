"""Undermined ground (section 11): the factor on capacity, and which piles are allowed there."""

from rostverk.core.arrays import TOLERANCE, Number
from rostverk.core.errors import NotCovered
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.snip_ii_17_77.kinds import is_logged
from rostverk.core.project.soil import missing_key
from rostverk.core.text import Text
from rostverk.core.working import Sheet


def site_value(piles: Batch, key: str, clause: str) -> float:
    value = getattr(piles.site, key)
    if value is None:
        raise NotCovered(missing_key(key, Text("[site]", "[site]")).reason, clause)
    return float(value)


def capacity(piles: Batch, ordinary: Number, end_bearing: bool, sheet: Sheet) -> Number:
    """It follows `Ф` on the sheet."""
    site, clause = piles.site, "11.6, formula 81(32)"
    # With no borehole a pile may be end-bearing.
    row = "1" if end_bearing or not is_logged(piles) else "2б" if site.rigid_building else "2а"
    factor = sheet.table(__package__, "undermining-factor").cell(
        row, "during" if site.surveyed_while_mined else "before"
    )
    sheet.step("mподр", factor, "", Text("Factor for undermining", "Коэффициент при подработке"), "table 30(16)")
    title = Text("Capacity on undermined ground", "Несущая способность при подработке")
    return sheet.step("Ф", factor * ordinary, "kN", title, clause, "{mподр}·{Ф}")


def check_founding(piles: Batch, end_bearing: bool, sheet: Sheet) -> None:
    """11.11."""
    site = piles.site
    if not site.undermined:
        return
    on_rock = is_logged(piles) and piles.bearing.layer.soil == "rock"
    rule = Text(
        "On undermined ground the pile is less than 4 m in the soil",
        "На подрабатываемой территории свая заглублена менее чем на 4 м",
    )
    sheet.violation("undermined-depth", rule, "11.11, note 3", (piles.embedded < 3.999) & (not on_rock))
    rule = Text(
        "On undermined ground a pile above 0.6 m across needs a sliding joint",
        "На подрабатываемой территории сваям шире 0,6 м нужен шов скольжения",
    )
    sheet.violation(
        "undermined-stiff",
        rule,
        "11.11, note 2",
        piles.section.width > 0.6 + TOLERANCE and not piles.spec.sliding_friction,
    )
    if site.mining_group is None:
        sheet.not_made(
            Text("Whether piles suit the ground: state `mining_group`", "Применимость свай: задайте `mining_group`"),
            "11.11",
        )
        return
    worst = 2 if not end_bearing else 3 if site.rigid_building is False else 4
    rule = Text(
        "These piles need a special study on ground of this `mining_group`",
        "На территории этой группы (`mining_group`) такие сваи требуют специального обоснования",
    )
    sheet.violation("undermined-group", rule, "11.11", site.mining_group < worst)
