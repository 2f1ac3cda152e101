"""A unit on the day that it is lifted: its concrete, its loads, and what its sections resist."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pieli.checks.codes import AnchoredBar, DesignCode, Working
from pieli.checks.codes.members import bar_area
from pieli.model.actions import Action, Array
from pieli.model.bars import BarSet
from pieli.model.checks import Check
from pieli.model.geometry import Point2
from pieli.model.results import Specification
from pieli.model.settings import Precast
from pieli.text.messages import say

CRACK_MARGIN = 1.5
"""On the tensile strength. A unit whose stress leaves less than this gets a tilting table or a strut."""
BEST_OVERHANG = (math.sqrt(2) - 1) / 2
"""Of the length. Supports this far from the ends make hogging and sagging equal."""
_LEVER = 0.9
"""Of the effective depth."""
MOST_COMPRESSED = 0.25
"""Of the effective depth, for which that lever arm is safe. The resistance is cut off there."""


class Verified(NamedTuple):
    check: Check
    at: Point2
    """Its section, in the elevation."""


class Crossing(NamedTuple):
    """The bars along one axis, and how much force each can take in each strip across that axis."""

    places: Array
    """x, y and z of the middle of each."""
    forces: Array
    """By strip and bar."""


class YoungUnit:
    def __init__(
        self, specification: Specification, bars: Sequence[BarSet], code: DesignCode, choices: Precast
    ) -> None:
        rules, self.choices, self.bars, self.code = code.concrete, choices, bars, code
        classes = (
            rules.map_concrete(choices.early_strength_class)[0],
            rules.map_concrete(specification.concrete)[0],
        )
        self.concrete = min(classes, key=lambda concrete: concrete.strength)
        self.steel, self._cover = rules.steel(specification.steel), specification.cover_mm
        self.load_factor = float(code.actions.combinations((Action("permanent"),), "ultimate").factors.max())
        self.plain_strength = rules.plain_tensile_strength(self.concrete)
        self.cracking_stress = self.concrete.tensile_strength / CRACK_MARGIN
        self.spread = math.radians(choices.sling_angle_deg)

    def crossing(self, axis: int, centres: Array) -> Crossing:
        """Near its end a bar counts only as far as the young concrete anchors it."""
        places, forces = [np.zeros((0, 3))], [np.zeros((len(centres), 0))]
        for bars in (bars for bars in self.bars if bars.role not in ("link", "tie")):
            for start, end in pairwise(np.array(bars.points_mm)):
                if np.abs(np.delete(end - start, axis)).max() < 1:
                    offsets = bars.offsets()
                    low, high = (at + offsets[:, axis] for at in sorted((start[axis], end[axis])))
                    reach = np.minimum(centres[:, None] - low, high - centres[:, None])
                    anchored = np.clip(reach / self._anchorage(bars.diameter_mm), 0, 1)
                    places.append((start + end) / 2 + offsets)
                    forces.append(anchored * bar_area(bars.diameter_mm) * self.steel.design_strength)
        return Crossing(np.vstack(places), np.hstack(forces))

    def _anchorage(self, bar: float) -> float:
        return self.code.concrete.anchorage(
            AnchoredBar(self.concrete, self.steel, bar, cover=self._cover)
        ).design

    def bars_resist(self, forces: Array, depths: Array, height: float, width: float) -> float:
        """The moment that bars at these depths from the compressed edge resist. Shallow ones do not count."""
        deep = (depths >= height / 2 - 1) & (depths < height) & (forces > 0)
        if not deep.any():
            return 0.0
        total = float(forces[deep].sum())
        depth = float(forces[deep] @ depths[deep]) / total
        return min(total, MOST_COMPRESSED * depth * width * self.concrete.design_strength) * _LEVER * depth

    def working(self, weight: float) -> Working:
        """With what every check of handling rests on."""
        work = Working()
        work.cite(self.code.concrete.section_clause)
        work("f_ck,t", self.concrete.strength, "MPa")
        work("G", weight, "kN")
        work("γ_G", self.load_factor)
        return work

    def bending_check(self, id: str, work: Working, moment: float, modulus: float, by_bars: float) -> Check:
        """A section holds as plain concrete or by its bars."""
        work("W", modulus / 1e9, "m³")
        plain = work("M_Rd,c", modulus * work("f_ctd,pl", self.plain_strength, "MPa"), "kNm", "W·f_ctd,pl")
        work("M_Rd,s", by_bars, "kNm", say("from the bars that cross the section"))
        demand = work("M_Ed", self.load_factor * work("M_k", moment, "kNm"), "kNm", "γ_G·M_k")
        return work.check(id, demand, max(plain, by_bars), "kNm")


def on_supports(
    edges: Array, weights: Array, supports: Sequence[float], reactions: Sequence[float]
) -> tuple[Array, Array]:
    """The shear and sagging moment in each strip of a beam: at its edges, and at any support in it."""
    centres, at = (edges[:-1] + edges[1:]) / 2, np.array(supports)
    points = np.column_stack([edges[:-1], edges[1:], np.clip(at, edges[:-1, None], edges[1:, None])])
    before, first_moment = (np.cumsum(sums) - sums for sums in (weights, weights * centres))
    into = points - edges[:-1, None]
    own = weights[:, None] * into / np.diff(edges)[:, None]
    arms = points[:, :, None] - at
    shear = (arms > 0) @ np.array(reactions) - before[:, None] - own
    weight_moment = before[:, None] * points - first_moment[:, None] + own * into / 2
    return shear, np.maximum(arms, 0) @ np.array(reactions) - weight_moment


def shares_of(supports: Sequence[float], centre: float) -> list[float]:
    """Two supports share by the lever rule. One takes all, and more hang from a beam that equalises them."""
    if len(supports) != 2:
        return [1 / len(supports)] * len(supports)
    right = (centre - supports[0]) / (supports[1] - supports[0])
    return [1 - right, right]
