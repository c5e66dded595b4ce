"""Which norms there are. A norm's code is loaded only when a project uses it."""

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Literal

from rostverk.core.norms.msn_171_68 import keys as msn_171
from rostverk.core.norms.snip_ii_17_77 import keys as snip
from rostverk.core.norms.sp_24_13330_2021 import keys as sp_24
from rostverk.core.norms.tm_3041_t5 import keys as tm_3041
from rostverk.core.norms.vsn_5_71 import keys as vsn_5
from rostverk.core.norms.vsn_26_84 import keys as vsn_26

if TYPE_CHECKING:
    from rostverk.core.norms.base import Norm

Code = Literal["snip-ii-17-77", "sp-24-13330-2021", "vsn-5-71", "vsn-26-84", "msn-171-68", "3041tm-t5"]

_KEYS = {
    "snip-ii-17-77": snip,
    "sp-24-13330-2021": sp_24,
    "vsn-5-71": vsn_5,
    "vsn-26-84": vsn_26,
    "msn-171-68": msn_171,
    "3041tm-t5": tm_3041,
}


class NormPileKeys(snip.PileKeys, sp_24.PileKeys, vsn_5.PileKeys, vsn_26.PileKeys, msn_171.PileKeys, tm_3041.PileKeys):
    """The pile-type keys of every norm."""


class NormLayerKeys(
    snip.LayerKeys, sp_24.LayerKeys, vsn_5.LayerKeys, vsn_26.LayerKeys, msn_171.LayerKeys, tm_3041.LayerKeys
):
    """The soil-layer keys of every norm."""


class NormSiteKeys(snip.SiteKeys, sp_24.SiteKeys, vsn_5.SiteKeys, vsn_26.SiteKeys, msn_171.SiteKeys, tm_3041.SiteKeys):
    """The site keys of every norm."""


@cache
def norm_for(code: str) -> "Norm":
    norm: Norm = import_module(f"{_KEYS[code].__package__}.norm").NORM
    return norm


@cache
def unread_adverse_keys(code: str) -> tuple[str, ...]:
    """Site and layer keys that tell against a pile under other norms, and that this one does not read."""
    others = (key for other, keys in _KEYS.items() if other != code for key in getattr(keys, "ADVERSE", ()))
    return tuple(key for key in others if key not in norm_for(code).borrowed_keys)


@cache
def foreign_pile_keys(code: str) -> frozenset[str]:
    """Pile-type keys that other norms read and this one does not."""
    own = set(_KEYS[code].PileKeys.model_fields) | norm_for(code).borrowed_keys
    return frozenset(NormPileKeys.model_fields) - own
