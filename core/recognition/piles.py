"""Choosing the piles among a drawing's figures: equal compact shapes, repeated, inside outlines."""

import re
from collections import Counter

import numpy as np

from rostverk.core.project.plan_keys import PlanKeys
from rostverk.core.recognition.names import is_retired, role_of
from rostverk.core.recognition.shapes import Figure, Origin, Sketch
from rostverk.core.recognition.survey import Family, Survey
from rostverk.core.spatial import nearest, within
from rostverk.core.text import Text, fold, matches

NARROWEST, WIDEST = 0.05, 3.2
"""The widths that a pile can have, m."""

_BY_KEY = Text("named in [plan]", "указаны в [plan]")
_BY_NAME = Text("equal compact shapes with a pile's name", "одинаковые компактные фигуры с названием свай")
_BY_SHAPE = Text("equal compact shapes, repeated inside outlines", "одинаковые фигуры, повторяющиеся внутри контуров")
UNSURE = Text("equal compact shapes, though no outline groups them", "одинаковые фигуры, не объединённые контуром")
_SIZE = Text("no pile is of this size", "свай такого размера не бывает")
_NOT_KEYED = Text("not named in [plan]", "не указаны в [plan]")
_OTHER_NAME = Text("their name says they are something else", "по названию это не сваи")
_HIDDEN = Text("their layer is off, frozen or not plotted", "слой выключен, заморожен или не печатается")
NOT_WORKING = Text("their name says they are old or cancelled", "по названию это существующие или отменённые сваи")
_BUBBLES = Text(
    "text inside and no outline around, as grid bubbles have", "с текстом внутри и вне контуров: марки осей"
)
_HOLD_PILES = Text("they hold smaller shapes, as caps do", "содержат меньшие фигуры, как ростверки")
COLUMNS = Text("they stand between or on the piles, as columns do", "стоят между сваями или на них, как колонны")
_UNLIKE = Text("unlike the piles, and in no cap of their own", "не похожи на сваи и не имеют своего ростверка")
RIVAL = Text("they might be piles too", "возможно, это тоже сваи")


def is_keyed(origin: Origin, keys: PlanKeys) -> bool:
    on_layer = any(matches(layer, keys.pile_layers) for layer in origin.layers)
    return on_layer or any(matches(block, keys.pile_blocks) for block in origin.blocks)


class Choice:
    """The families that are piles if one unit of the drawing is `unit` metres."""

    def __init__(self, survey: Survey, keys: PlanKeys, unit: float) -> None:
        self.survey, self.keys, self.unit = survey, keys, unit
        self.keyed = bool(keys.pile_layers or keys.pile_blocks)
        self.verdicts: dict[Family, Text] = {}
        self.taken: list[Family] = []
        self.score = 0.0
        open_families = [family for family in survey.families if not self._ruled_out(family)]
        open_families = self._without_containers(self._working(open_families))
        for family in sorted(open_families, key=self._weight, reverse=True):
            verdict = self._judge(family)
            self.verdicts[family] = verdict
            if verdict in (_BY_KEY, _BY_NAME, _BY_SHAPE, UNSURE):
                self.taken.append(family)
                self.score += self._weight(family)

    def _ruled_out(self, family: Family) -> bool:
        origin, width, keys = family.origin, family.width * self.unit, self.keys
        if self.keyed and not is_keyed(origin, keys):
            verdict = COLUMNS if origin.role == "column" else _NOT_KEYED
        elif keys.pile_widths and not any(abs(width - stated) <= 0.02 * stated for stated in keys.pile_widths):
            verdict = _NOT_KEYED
        elif (
            not (NARROWEST if self.keyed or origin.role == "pile" else 0.1) <= width <= WIDEST and not keys.pile_widths
        ):
            verdict = _SIZE
        elif not {fold(layer) for layer in keys.pile_layers}.isdisjoint(map(fold, origin.layers)):
            return False
        elif not origin.is_printed:
            verdict = _HIDDEN
        elif self.keyed:
            return False
        elif origin.role == "column" or any(matches(layer, keys.column_layers) for layer in origin.layers):
            verdict = COLUMNS
        elif origin.role in ("annotation", "borehole"):
            verdict = _OTHER_NAME
        elif origin.role != "pile" and self._hosted(family) < 0.5 and self.survey.is_lettered(family):
            verdict = _BUBBLES
        else:
            return False
        self.verdicts[family] = verdict
        return True

    def _working(self, families: list[Family]) -> list[Family]:
        """Old and cancelled piles carry nothing, unless they are all the piles there are or a key names them."""
        keyed = {fold(name) for name in (*self.keys.pile_layers, *self.keys.pile_blocks)}
        retired = [
            family
            for family in families
            if any(
                is_retired(name) and fold(name) not in keyed for name in (*family.origin.layers, *family.origin.blocks)
            )
        ]
        others = [family for family in families if family not in retired]
        if not any(self.keyed or family.origin.role == "pile" for family in others):
            return families
        self.verdicts |= dict.fromkeys(retired, NOT_WORKING)
        return others

    def _hosted(self, family: Family) -> float:
        return float((self.survey.hosts(family) >= 0).mean())

    def _without_containers(self, families: list[Family]) -> list[Family]:
        """A square cap is a compact, repeated shape too; what gives it away is the piles inside."""
        if len(families) < 2:
            return families
        owner = np.repeat(np.arange(len(families)), [len(family.figures) for family in families])
        centres, widths = np.vstack([family.centres for family in families]), np.array([f.width for f in families])
        named = np.array([family.origin.role == "pile" for family in families])
        kept = []
        for family in families:
            sample = family.centres[:: max(1, len(family.centres) // 50)]
            smaller = (widths < 0.8 * family.width) & (named | (family.origin.role != "pile"))
            inside = np.bincount(within(centres[smaller[owner]], sample, 0.71 * family.width)[0], minlength=len(sample))
            # One shape on a round figure that stands in a cap of its own is a column on a pile.
            on_pile = inside.max() == 1 and self._shares_caps(family)
            if (inside > 0).mean() > 0.5 and not on_pile:
                self.verdicts[family] = _HOLD_PILES
            else:
                kept.append(family)
        return kept

    def _shares_caps(self, family: Family) -> bool:
        hosts = self.survey.hosts(family)
        return family.kind == "round" and (
            family.origin.role == "foundation" or 0 < len(set(hosts[hosts >= 0].tolist())) < (hosts >= 0).sum()
        )

    def _weight(self, family: Family) -> float:
        by_name = {"pile": 20.0, "foundation": 2.0, "cap": 0.3}.get(family.origin.role or "", 1.0)
        by_kind = {"cross": 0.5, "rectangle": 0.5}.get(family.kind, 1.0)
        return len(family.figures) * (1 + 4 * self._hosted(family)) * by_name * by_kind

    def _judge(self, family: Family) -> Text:
        hosts, role = self.survey.hosts(family), family.origin.role
        hosted = hosts >= 0
        vouched = _BY_KEY if self.keyed else _BY_NAME if role == "pile" else None
        if not self.taken:
            if vouched or (hosted.mean() >= 0.3 and (len(hosts) > 1 or role != "cap")):
                # One shape to an outline is as likely a column on its footing.
                return vouched or (_BY_SHAPE if len(set(hosts[hosted].tolist())) < hosted.sum() else UNSURE)
            return UNSURE if len(hosts) >= 3 and role != "cap" and family.kind != "rectangle" else _UNLIKE
        piles = np.vstack([taken.centres for taken in self.taken])
        widths = np.concatenate([np.full(len(taken.figures), taken.width) for taken in self.taken])
        gaps, near = nearest(piles, family.centres)
        at_home = any(taken.origin.layer == family.origin.layer for taken in self.taken)
        alike = any(taken.kind == family.kind and abs(taken.width / family.width - 1) < 0.02 for taken in self.taken)
        if (gaps < (widths[near] + family.width) / 2).mean() > 0.2 and not (alike and vouched):
            return COLUMNS
        occupied = {host for taken in self.taken for host in self.survey.hosts(taken).tolist()} - {-1}
        guests = Counter(host for host in hosts.tolist() if host in occupied)
        lone_guests = bool(guests) and max(guests.values()) == 1 and len(guests) >= len(hosts) / 2
        # A layer that holds piles and caps alike vouches for less than one that holds only piles.
        mixed = any(self.survey.shapes[host].origin.layer == family.origin.layer for host in guests)
        if lone_guests and not alike and (not vouched or mixed):
            return COLUMNS
        same_kind = any(taken.kind == family.kind and 0.4 <= taken.width / family.width <= 2.5 for taken in self.taken)
        if vouched:
            # An empty cap on such a layer is no pile.
            cap_sized = any(abs(self.survey.shapes[host].width / family.width - 1) < 0.02 for host in occupied)
            return (
                _HOLD_PILES
                if cap_sized and not hosted.any()
                else vouched
                if hosted.any() or same_kind or family.origin.blocks
                else RIVAL
            )
        if guests:
            # Columns on a raft, taken for piles, would relieve the real ones.
            return _BY_SHAPE if alike and (at_home or not lone_guests) else RIVAL
        cap_layers = {self.survey.shapes[host].origin.layer for host in occupied}
        in_own_caps = hosted.mean() >= 0.5 and any(
            self.survey.shapes[h].origin.layer in cap_layers for h in hosts[hosted]
        )
        if in_own_caps or (at_home and same_kind and len(hosts) > 1):
            return _BY_SHAPE if hosted.any() or occupied else UNSURE
        return RIVAL if self._weight(family) > self.score / 4 else _UNLIKE


def legend_symbols(piles: list[Figure], sketch: Sketch) -> set[Figure]:
    """Of piles in no cap, those with a caption on their right, as a legend or schedule has."""
    captions = [
        label
        for label in sketch.labels
        if not label.leader and (role_of(label.text) == "pile" or len(re.findall(r"[^\W\d_]", label.text)) >= 8)
    ]
    if not captions or not piles:
        return set()
    starts, symbols = [(label.x - label.half_width, label.y) for label in captions], set()
    for label, start, [index] in zip(
        captions, starts, nearest([(p.x, p.y) for p in piles], starts)[1].tolist(), strict=True
    ):
        pile = piles[index]
        size = max(pile.width, label.height)
        if 0 < start[0] - pile.x + label.height < 8 * size and abs(label.y - pile.y) < 1.2 * size:
            symbols.add(pile)
    return symbols
