"""Labels on a plan, sized to it and kept clear of all that is there."""

from collections.abc import Sequence

import numpy as np
import shapely

from rostverk.core.arrays import Floats
from rostverk.core.plan import Plan
from rostverk.core.spatial import gaps_to_neighbours
from rostverk.dxf_plugin.document import Document
from rostverk.dxf_plugin.panel import Panel
from rostverk.dxf_plugin.placing import ABOVE, AWAY, place
from rostverk.dxf_plugin.scene import Caption, Line, Scene, text_width

Row = tuple[str, int, str]
"""One line of a label: layer, colour, text."""
_LEADING = 1.35


class Labeller:
    def __init__(self, plan: Plan, height: float | None) -> None:
        self.centres = np.array([(pile.x, pile.y) for pile in plan.piles]).reshape(-1, 2)
        widths = np.array([pile.width or 0.3 for pile in plan.piles])
        is_round = np.array([pile.section is not None and pile.section.is_round for pile in plan.piles], dtype=bool)
        self.radii = widths * np.where(is_round, 0.62, 0.8)
        self.caps = shapely.bounds([cap.outline for cap in plan.caps]).reshape(-1, 4)
        self.members = list(plan.piles_by_cap().values())
        self.taken = np.hstack([self.centres - self.radii[:, None], self.centres + self.radii[:, None]])
        others = np.array([point * 2 for decision in plan.decisions for point in decision.points]).reshape(-1, 4)
        everything = (
            np.vstack([self.taken, self.caps])
            if plan.piles
            else others
            if len(others)
            else np.array([[0, 0, 10.0, 10]])
        )
        self.scene = Scene(bounds=(*everything[:, :2].min(axis=0).tolist(), *everything[:, 2:].max(axis=0).tolist()))
        left, bottom, right, top = self.scene.bounds
        self.extent = max(right - left, top - bottom, 6.0)
        self.scene.text_height = self.height = height or self._fitting_height()
        document = plan.source.document if plan.source else None
        self.users_text = np.array(document.text_boxes if isinstance(document, Document) else []).reshape(-1, 4)

    def _fitting_height(self) -> float:
        """Three lines must fit between the markers of close piles."""
        height = self.extent / 110
        if len(gaps := gaps_to_neighbours(self.centres)):
            radius = float(np.median(self.radii))
            height = min(height, max((float(np.quantile(gaps, 0.2)) - 1.5 * radius) / 4.5, radius / 4))
        return float(f"{height:.2g}")

    def piles(self, labels: Sequence[Sequence[Row]]) -> None:
        # A marker is round, so a label may come into the corner of its square.
        reach = np.repeat(self.radii[:, None], 2, axis=1)
        self.taken[: len(reach)] = np.hstack([self.centres - 0.78 * reach, self.centres + 0.78 * reach])
        # Away from the middle of its cap, where no other pile can be taken for the one that is meant.
        outward = np.ones_like(reach)
        for members, box in zip(self.members, self.caps, strict=True):
            outward[members] = np.where(self.centres[members] < (box[:2] + box[2:]) / 2 - 0.01, -1.0, 1.0)
        boxes = self._label(self.centres, 0.8 * reach, labels, self.height, AWAY[:, None] * outward)
        for members, box in zip(self.members, self.caps, strict=True):
            whole = np.vstack([box, boxes[members]])
            box[:] = *whole[:, :2].min(axis=0), *whole[:, 2:].max(axis=0)

    def caps_labels(self, labels: Sequence[Sequence[Row]]) -> None:
        middles, halves = (self.caps[:, :2] + self.caps[:, 2:]) / 2, (self.caps[:, 2:] - self.caps[:, :2]) / 2
        self._label(middles, halves + self.height / 2, labels, 1.2 * self.height, ABOVE[:, None] + 0 * middles)

    def _label(
        self, anchors: Floats, reach: Floats, labels: Sequence[Sequence[Row]], height: float, sides: Floats
    ) -> Floats:
        if not len(anchors):
            return np.zeros((0, 4))
        widths = (max([text_width(text) for _, _, text in rows]) + 0.2 for rows in labels)
        sizes = np.column_stack([np.fromiter(widths, float), [_LEADING * len(rows) for rows in labels]])
        boxes, far = place(anchors, reach, sizes * height, self.taken, self.users_text, sides)
        shapes = self.scene.shapes
        for left, top, rows in zip(boxes[:, 0].tolist(), boxes[:, 3].tolist(), labels, strict=True):
            shapes += [
                Caption(a, b, left, top - height * (_LEADING * n + 1.1), height, c) for n, (a, b, c) in enumerate(rows)
            ]
        for index in np.flatnonzero(far).tolist():
            end = np.clip(anchors[index], boxes[index, :2], boxes[index, 2:])
            start = np.clip(end, anchors[index] - reach[index], anchors[index] + reach[index])
            shapes.append(Line(labels[index][0][0], 8, *start.tolist(), *end.tolist()))
        self.taken = np.vstack([self.taken, boxes])
        corners = np.vstack([boxes, self.scene.bounds])
        self.scene.bounds = (*corners[:, :2].min(axis=0).tolist(), *corners[:, 2:].max(axis=0).tolist())
        return boxes

    def panel(self) -> Panel:
        _, bottom, right, top = self.scene.bounds
        height = max(self.height, self.extent / 130)
        # The drawing's own notes and dimensions often stand just right of the plan.
        boxes = self.users_text
        beside = boxes[(boxes[:, 3] > bottom) & (boxes[:, 1] < top) & (boxes[:, 0] < right + self.extent / 3), 2]
        left = max(right + self.extent / 12, float(beside.max(initial=right)) + 4 * height)
        return Panel(self.scene, left, top, max(top - bottom, 95 * height), height)
