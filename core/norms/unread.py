"""What a project declares and a norm has no rule for, which must not be passed over in silence."""

from rostverk.core.errors import NotCovered, require
from rostverk.core.norms.base import Norm
from rostverk.core.norms.batch import Batch
from rostverk.core.norms.registry import foreign_pile_keys, unread_adverse_keys
from rostverk.core.text import Text
from rostverk.core.variant import code_of
from rostverk.core.working import Sheet

_HAZARDS = {
    "seismic": Text("seismic zones", "сейсмических районов"),
    "undermined": Text("undermined ground", "подрабатываемых территорий"),
    "collapsible": Text("collapsible soil", "просадочных грунтов"),
    "consolidating": Text(
        "ground that is consolidating (`fill_pressure`, `compressibility`)",
        "консолидирующихся грунтов (`fill_pressure`, `compressibility`)",
    ),
    "settling": Text("ground that settles to `settling_depth`", "грунтов, оседающих до `settling_depth`"),
    "swelling": Text("swelling soil", "набухающих грунтов"),
}


def require_rules(norm: Norm, hazards: frozenset[str]) -> None:
    for hazard in sorted(hazards - norm.hazards):
        en, ru = _HAZARDS[hazard]
        raise NotCovered(Text(f"{norm.designation} has no rule for {en}", f"{norm.designation}: нет правил для {ru}"))


def require_known(norm: Norm, piles: Batch) -> None:
    """Whatever the project declares and the norm would silently ignore leaves the pile unchecked."""
    require_rules(norm, piles.hazards)
    for key in sorted(piles.spec.model_fields_set & foreign_pile_keys(code_of(piles.project, piles.type_name))):
        raise NotCovered(Text(f"{norm.designation} does not read `{key}`", f"{norm.designation} не учитывает `{key}`"))
    site, boreholes = piles.site, piles.project.boreholes
    if site.self_weight_collapse or site.wetting_case not in (None, "none"):
        reason = Text(
            "the site tells of collapse on wetting, and no layer is `collapsible`",
            "на площадке задана просадка при замачивании, но ни один слой не отмечен как `collapsible`",
        )
        require(not boreholes or any(layer.collapsible for log in boreholes for layer in log.layers), reason)


def note_unread(norm: Norm, piles: Batch, sheet: Sheet) -> None:
    """A site may serve several norms, so these only warn."""
    site, holders = piles.site, (piles.site, *(stratum.layer for stratum in piles.ground.strata))
    adverse = unread_adverse_keys(code_of(piles.project, piles.type_name))
    unread = [key for key in adverse if any(vars(holder).get(key) for holder in holders)]
    # Over peat, a norm either counts the surcharge or refuses the pile.
    peaty = any(stratum.layer.soil == "peat" for stratum in piles.ground.strata)
    if site.surcharge and not (site.consolidated or peaty or "settling" in norm.hazards):
        unread.append("surcharge")
    for key in unread:
        name = norm.designation
        sheet.not_made(Text(f"{name} has no rule for the stated `{key}`", f"{name} не учитывает заданный `{key}`"))
