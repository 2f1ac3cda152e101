"""A wall whose core is several solids, behind or above one another: which of them carry."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from pieli.checks.recognition.makeup import Makeup
from pieli.checks.recognition.notes import Notes
from pieli.checks.recognition.outlines import points_of, volume_of
from pieli.geometry.projection import Projection
from pieli.model.building import Product
from pieli.model.solids import Solid
from pieli.text.messages import say

_GAP = 5.0
_SAME = 2.0
_BROAD = 0.5
"""A solid that covers less of the elevation than this is a corbel or a pilaster, not a layer."""
_LOWEST_COURSE = 100.0
"""mm. A lower solid on or under a wall is a coping, a wall plate or a bed of mortar."""
_BUILT_OF = ("concrete", "masonry", "timber", "unknown")


class _Leaf(NamedTuple):
    solids: list[Solid]
    back: float
    front: float

    @property
    def thickness(self) -> float:
        return self.front - self.back

    @property
    def volume(self) -> float:
        return round(volume_of(self.solids), -4)


def carrying_leaf(product: Product, makeup: Makeup, view: Projection, notes: Notes) -> Sequence[Solid]:
    if len(makeup.core) == 1:
        return makeup.core
    layers = _leaves(makeup.core, view, -_SAME)
    largest = max(layer.volume / max(layer.thickness, 1.0) for layer in layers)
    broad = [layer for layer in layers if layer.volume >= _BROAD * largest * layer.thickness]
    fitting = [layer for layer in broad if makeup.layers and abs(layer.thickness - makeup.layers[1]) < _SAME]
    if fitting and len(broad) > 1:
        return min(fitting, key=lambda layer: layer.volume).solids
    leaves = _leaves(makeup.core, view, _GAP)
    of_bodies = {body.material for body in product.bodies if any(body.solid is s for s in makeup.core)}
    if makeup.layers is None and (len(broad) > 2 or (len(broad) == 2 and len(of_bodies) > 1)):
        if len(broad) > len(leaves) and None in of_bodies and not product.materials.layers:
            notes.doubt(
                say(
                    "It is modelled as {count} layers, and the model does not say which are concrete.",
                    count=len(broad),
                )
            )
        leaves = broad
    if len(leaves) > 1:
        notes.decide(
            say("One leaf carries"),
            say("It has {count} separate leaves, and this is the largest.", count=len(leaves)),
        )
    return max(leaves, key=lambda leaf: leaf.volume).solids


def stacked_on(
    leaf: Sequence[Solid], product: Product, makeup: Makeup, view: Projection, notes: Notes
) -> list[Solid]:
    """The solids of other materials that go on above or below the leaf, and so hand on its loads."""
    stacked = []
    if len(makeup.core) < len(product.bodies):
        (x0, y0, back), (x1, y1, front) = view.bounds(points_of(leaf))
        for body, share in zip(product.bodies, makeup.shares, strict=True):
            (left, low, behind), (right, high, ahead) = view.bounds(body.solid.points)
            is_beyond = high - low > _LOWEST_COURSE and (low > y1 - _GAP or high < y0 + _GAP)
            is_in_line = behind < (back + front) / 2 < ahead and right - left > _BROAD * (x1 - x0)
            is_other = not any(body.solid is solid for solid in leaf)
            if is_beyond and is_in_line and is_other and share.substance.family in _BUILT_OF:
                stacked.append(body.solid)
    if product.materials.stacked:
        notes.decide(
            say("Its whole thickness is the core"), say("Its layers do not lie through its thickness.")
        )
    families = {share.substance.family for share in makeup.shares}
    if stacked or (product.materials.stacked and len(families) > 1):
        notes.doubt(say("Different materials are stacked in it. Model its concrete as a wall of its own."))
    return stacked


def _leaves(solids: Sequence[Solid], view: Projection, gap: float) -> list[_Leaf]:
    """From the back. A solid more than `gap` in front of the others starts a new leaf."""
    depths = [view.depths(solid.points) for solid in solids]
    spans = [_Leaf([solid], min(reach), max(reach)) for solid, reach in zip(solids, depths, strict=True)]
    leaves = [_Leaf([], -math.inf, -math.inf)]
    for span in sorted(spans, key=lambda span: span.back):
        last = leaves[-1]
        if span.back > last.front + gap:
            leaves.append(span)
        else:
            leaves[-1] = _Leaf(last.solids + span.solids, last.back, max(last.front, span.front))
    return leaves[1:]
