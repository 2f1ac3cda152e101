"""The handling of a footing: it is cast upright and lifted by pairs of loops, of which one in each counts."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from msgspec.structs import replace

from pieli.checks.members.precast.handled import Handled, handling_of, loop_check, together
from pieli.checks.members.precast.loops import FOUR_AT
from pieli.checks.members.precast.prisms import STRIPS, lying_check, strip_moments
from pieli.checks.members.precast.young import BEST_OVERHANG, YoungUnit
from pieli.checks.members.shared import round_down
from pieli.model.errors import NotCheckedError
from pieli.model.forces import Loaded
from pieli.model.geometry import Point3, area_of
from pieli.model.precast import LiftingLoop, PrecastUnit
from pieli.model.structure import Footing, FootingBlock
from pieli.text.messages import say

_OVERHANGS = (BEST_OVERHANG, 0.16, 0.12, 0.08)
"""Of the length, in the order tried. Loops nearer the ends hog it less, and its bars are at the bottom."""
_MORE_PAIRS = (6, 8, 12)
"""Of loops, for a long strip. Each pair lifts an equal length by its middle."""
_INSET = 150.0
"""The least from an edge to a loop."""
_NARROW = 600.0
"""A narrower one, such as a ground beam, has single loops along its middle in place of pairs."""
_NEARLY_FULL = 0.9
"""Of the rectangle about a plan. Less than that is no block with its corners cut."""


def footing_unit(footing: Footing, loads: Loaded) -> PrecastUnit:
    bases = _bases(footing)
    area = sum((base.x1 - base.x0) * (base.z1 - base.z0) for base in bases) / 1e6
    centre = _centre([*bases, *_risers(footing)])
    return PrecastUnit(
        prefix="A", mass_kg=0.0, centre_of_gravity_mm=centre, gross_area_m2=area, net_area_m2=area
    )


def handle_footing(footing: Footing, young: YoungUnit) -> Handled:
    """Each block of one that is no rectangle hangs about its own centre of gravity."""
    if not footing.blocks and area_of(footing.plan).area < _NEARLY_FULL * footing.length * footing.width:
        raise NotCheckedError(
            say("Its plan is not made of rectangles, so its lifting needs a design of its own.")
        )
    bases, risers = _bases(footing), _risers(footing)
    stacks = [[base] for base in bases]
    for riser in risers:
        x, _, z = _centre([riser])
        min(stacks, key=lambda stack: _distance(stack[0], x, z)).append(riser)
    density = footing.weight / sum(map(_volume, [*bases, *risers]))
    return together([_Stack(stack, density, young).best() for stack in stacks])


def _bases(footing: Footing) -> Sequence[FootingBlock]:
    half = footing.width / 2
    return footing.blocks or [FootingBlock(0.0, footing.length, -half, half, 0.0, footing.height)]


def _risers(footing: Footing) -> list[FootingBlock]:
    """Its steps, pedestals and sockets."""
    risers, level, middle = (
        [upstand.block for upstand in footing.upstands],
        footing.height,
        footing.length / 2,
    )
    for length, width, height in footing.steps:
        risers.append(
            FootingBlock(
                middle - length / 2, middle + length / 2, -width / 2, width / 2, level, level + height
            )
        )
        level += height
    return risers


def _volume(block: FootingBlock) -> float:
    return (block.x1 - block.x0) * (block.z1 - block.z0) * (block.top - block.bottom)


def _centre(blocks: Sequence[FootingBlock]) -> Point3:
    sums = [(block.x0 + block.x1, block.bottom + block.top, block.z0 + block.z1) for block in blocks]
    x, y, z = (np.average(sums, axis=0, weights=list(map(_volume, blocks))) / 2).tolist()
    return x, y, z


def _distance(block: FootingBlock, x: float, z: float) -> float:
    return math.hypot(max(block.x0 - x, x - block.x1, 0.0), max(block.z0 - z, z - block.z1, 0.0))


class _Stack:
    """A block and what rises from it, as a beam along its longer side. Here that side is x."""

    def __init__(self, blocks: Sequence[FootingBlock], density: float, young: YoungUnit) -> None:
        self._is_turned = blocks[0].z1 - blocks[0].z0 > blocks[0].x1 - blocks[0].x0
        if self._is_turned:
            blocks = [replace(block, x0=block.z0, x1=block.z1, z0=block.x0, z1=block.x1) for block in blocks]
        self.blocks, self.base, self.young = blocks, blocks[0], young
        self.weight, self.centre = density * sum(map(_volume, blocks)), _centre(blocks)
        self.edges = np.linspace(self.base.x0, self.base.x1, STRIPS + 1)
        self.volumes = np.sum(
            [
                np.diff(self.edges.clip(block.x0, block.x1)) * _volume(block) / (block.x1 - block.x0)
                for block in blocks
            ],
            axis=0,
        )
        along, across = (2, 0) if self._is_turned else (0, 2)
        bars = young.crossing(along, (self.edges[:-1] + self.edges[1:]) / 2)
        self._levels, sideways = bars.places[:, 1] - self.base.bottom, bars.places[:, across]
        self._forces = bars.forces * (
            (self.base.z0 < sideways) & (sideways < self.base.z1) & (self._levels > 0)
        )

    def best(self) -> Handled:
        """The first arrangement of loops that holds, or else the best."""
        tried = []
        for xs in self._rows():
            tried.append(self._lifted(xs))
            if tried[-1].usage <= 1:
                break
        return min(tried, key=lambda handled: handled.usage)

    def _rows(self) -> Iterator[list[float]]:
        """The x of each pair of loops, at equal distances from the centre of gravity."""
        centre = self.centre[0]
        length = 2 * min(centre - self.base.x0, self.base.x1 - centre)
        arms = [[_arm(length, share)] for share in _OVERHANGS]
        arms.append([round_down(share * length, 50) for share in FOUR_AT])
        arms += [[length * (index + 0.5) / pairs for index in range(pairs // 2)] for pairs in _MORE_PAIRS]
        return (sorted(centre + side * arm for arm in row for side in (-1, 1)) for row in arms)

    def _lifted(self, xs: Sequence[float]) -> Handled:
        """More than two pairs hang from a lifting beam."""
        base, young, middle = self.base, self.young, self.centre[2]
        width, height = base.z1 - base.z0, base.top - base.bottom
        stuck = self.weight + young.choices.adhesion_kPa / 1000 * (base.x1 - base.x0) * width
        swung = self.weight * young.choices.dynamic_factor
        arm = _arm(2 * min(middle - base.z0, base.z1 - middle), BEST_OVERHANG)
        zs = [middle] if width < _NARROW else [middle - arm, middle + arm]
        force = max(stuck, swung) / len(xs) / math.cos(young.spread) / 1000
        places = [(x, self._top_at(x, z), z) for x in xs for z in zs]
        loops = [LiftingLoop((z, y, x) if self._is_turned else (x, y, z), force) for x, y, z in places]

        def by_bars(strip: int, is_sagging: bool) -> float:
            depths = height - self._levels if is_sagging else self._levels
            return young.bars_resist(self._forces[strip], depths, height, width)

        above_middle = max(y for _, y, _ in places) - base.bottom - height / 2
        squeeze = math.tan(young.spread) / 2 * above_middle * (len(xs) == 2)
        verified = [
            lying_check(
                id,
                young,
                self.weight,
                strip_moments(self.edges, load, xs, squeeze * load, self.volumes),
                width * height**2 / 6,
                by_bars,
            )
            for id, load in (("demoulding", stuck), ("lifting", swung))
        ]
        handling = handling_of(young, loops, spreader=len(xs) > 2)
        return Handled(handling, [*verified, *loop_check(young, loops, self.weight)])

    def _top_at(self, x: float, z: float) -> float:
        return max(block.top for block in self.blocks if block is self.base or not _distance(block, x, z))


def _arm(length: float, overhang: float) -> float:
    """From the middle of a length to a loop that has this share of it beyond."""
    return length / 2 - min(max(round_down(overhang * length, 50), _INSET), length / 3)
