"""The level links round a cap on one pile or one row, which keep it from splitting."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from pieli.checks.codes import LoadedArea, Working, bar_area
from pieli.checks.members.footing.ground import combined
from pieli.checks.members.footing.mat import Mat
from pieli.checks.members.footing.piled.analysis import PiledAnalysis
from pieli.checks.members.shared import Notation, in_row, spaces_in
from pieli.model.bars import BarSet
from pieli.model.checks import Check
from pieli.text.messages import say

_WIDEST = 300.0
_CLOSEST = 75.0
_THINNEST = 8.0


class Hoops:
    """They lie inside the bent ends of the mat."""

    def __init__(self, analysis: PiledAnalysis, mat: Mat) -> None:
        self._analysis, self._basis = analysis, analysis.basis
        self._bar = max(placed.layer.bar for placed in mat.layers)
        tops = [placed.layer.cover + placed.layer.bar for placed in mat.layers if placed.place.top]
        self._levels = mat.thickness, analysis.body.height - max(tops, default=self._basis.cover(self._bar))

    @cached_property
    def _splitting(self) -> tuple[float, str, Working]:
        """Across the row, from the narrowest of the piles and the loads."""
        analysis, work, group = self._analysis, Working(), self._analysis.group
        total = combined(group.on_heads[0].sum(axis=0), self._basis.ultimate.factors).max(axis=0)
        axis = int(np.ptp(group.places[:, 0]) >= np.ptp(group.places[:, 1]))
        narrowest = min([float(group.sizes.min()), *(stem.size[axis] for stem in analysis.stems)])
        room = max(min(analysis.body.size[axis], analysis.body.height), narrowest)
        area = LoadedArea(self._basis.materials.concrete, (narrowest, narrowest), (room, room))
        force = self._basis.code.concrete.splitting_force(area, max(float(total.max()), 0.0), work)[0]
        return force, self._basis.ultimate.names[int(total.argmax())], work

    @cached_property
    def links(self) -> Notation:
        """The thinnest that hold, or else the most that fit."""
        bars, height = self._basis.settings.bars, self._levels[1] - self._levels[0]
        needed = self._splitting[0] / self._basis.materials.steel.design_strength
        most = max(math.floor(height / _CLOSEST), 1)
        sizes = sorted({size for size in (*bars.link_mm, *bars.main_mm) if _THINNEST <= size <= 16}) or [
            _THINNEST
        ]
        for size in sizes:
            count = max(math.ceil(needed / (2 * bar_area(size))), spaces_in(height, _WIDEST), 1)
            if count <= (most if size == sizes[-1] else max(most // 2, 1)):
                return Notation(size, count)
        return Notation(sizes[-1], most)

    def check(self) -> Check:
        (force, name, found), links, work = self._splitting, self.links, Working()
        work.add(found)
        area = work("A_s", 2 * (links.count or 0) * bar_area(links.diameter), "mm²")
        strength = self._basis.code.concrete.tie_strength(self._basis.materials.steel, work)
        return work.check("splitting", force, work("F_Rd", area * strength, "kN", "A_s·f_yd"), "kN", name)

    @property
    def summary(self) -> str:
        return say("level links {links}", links=self.links)

    def bars(self, part: str) -> Iterator[BarSet]:
        (length, width), link, count = self._analysis.body.size, self.links.diameter, self.links.count or 1
        edge, step = self._basis.cover(self._bar) + self._bar + link / 2, np.ptp(self._levels).item() / count
        corners = (edge, edge - width / 2), (length - edge, width / 2 - edge)
        hoop = self._basis.materials.bender(part).link(link, "xz", self._levels[0] + step / 2, *corners)
        yield in_row(hoop, count, (0.0, step, 0.0))
