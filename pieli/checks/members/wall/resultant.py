"""The resultant on a section that takes no tension, and what it leaves to bars.

Compression acts no nearer to an edge than the toe. What overturns the section about its toe, bars must hold.
"""

from collections.abc import Sequence

import numpy as np
from msgspec import Struct

from pieli.checks.codes.working import Sweeping
from pieli.checks.idealisation.tolerances import FARTHEST_RESULTANT
from pieli.checks.members.wall.basis import WallBasis
from pieli.model.actions import Array
from pieli.model.checks import Check
from pieli.model.forces import WallCut

Bar = tuple[float, float]
"""Its distance from the middle of the section, and its area."""


class Resultant(Struct, frozen=True, eq=False):
    """The axial force and the moment about the middle of a section, in each ultimate combination."""

    depth: float
    axial: Array
    moment: Array

    @property
    def toe(self) -> float:
        """From the middle."""
        return FARTHEST_RESULTANT * self.depth

    @property
    def tie(self) -> Array:
        """The tension at one toe that holds the section from turning about the other."""
        return np.asarray(np.maximum(np.abs(self.moment) / (2 * self.toe) - self.axial / 2, 0.0))

    @property
    def compression(self) -> Array:
        """On the concrete. It is negative where the whole section is pulled open."""
        return self.axial + self.tie

    @property
    def eccentricity(self) -> Array:
        """Of that compression, as a magnitude."""
        return np.where(self.tie > 0, self.toe, np.abs(self.moment) / np.maximum(self.axial, 1e-9))

    @property
    def block_share(self) -> Array:
        """The share of the depth under a uniform stress that has this resultant."""
        return 1 - 2 * self.eccentricity / self.depth

    @property
    def compressed_share(self) -> Array:
        """The share of the depth under a linear stress that has it."""
        return np.asarray(np.minimum(1.5 * self.block_share, 1.0))

    def check_ties(self, basis: WallBasis, id: str, bars: Sequence[Bar]) -> Check:
        """The moment about the worse toe, against that of the bars. None counts beyond the other toe."""
        places, areas = np.array(bars).reshape(-1, 2).T
        senses, count = np.array([[1.0], [-1.0]]), len(self.axial)
        overturning = np.maximum(senses * self.moment - self.axial * self.toe, 0.0)
        levers = np.clip(self.toe - senses * places, 0.0, 2 * self.toe)
        f_yd = basis.materials.steel.design_strength
        sense, row = divmod(int((overturning / np.maximum(levers @ areas, 1e-9)[:, None]).argmax()), count)
        work = Sweeping()
        basis.code.concrete.tie_strength(basis.materials.steel, work)
        work("N_Ed", self.axial, "kN")
        work("M_Ed", senses[sense] * self.moment, "kNm")
        work("e_max", self.toe, "mm")
        work("M_t", overturning[sense], "kNm", "max(M_Ed − N_Ed·e_max, 0)")
        a_s = work("A_s", float(areas[levers[sense] > 0].sum()), "mm²")
        z = work("z", float(levers[sense] @ areas) / max(a_s, 1e-9), "mm")
        m_rd = work("M_Rd", a_s * f_yd * z, "kNm", "A_s·f_yd·z")
        return work.at(row).check(id, overturning.item(sense, row), m_rd, "kNm", basis.ultimate.names[row])


def resultant_of(basis: WallBasis, cut: WallCut) -> Resultant:
    """In the wall's plane."""
    factors = basis.ultimate.factors
    return Resultant(max(cut.x1 - cut.x0, 1.0), factors @ cut.axial, factors @ cut.moment)


def worst_point(
    basis: WallBasis, id: str, demand: Array, resistance: Array, unit: str, sweep: Sweeping
) -> Check:
    """The check where it is worst. The points repeat the ultimate combinations, as a strip's do."""
    point, names = int((demand / np.maximum(resistance, 1e-9)).argmax()), basis.ultimate.names
    return sweep.at(point).check(
        id, demand.item(point), resistance.item(point), unit, names[point % len(names)]
    )
