"""A pier or panel as a whole: the forces in its plane at its foot and its head."""

from functools import cached_property

import numpy as np
from msgspec.structs import replace

from pieli.checks.codes import PlainWall, Working
from pieli.checks.codes.working import Sweeping
from pieli.checks.idealisation.tolerances import NEGLIGIBLE_CROSS_MOMENT, NEGLIGIBLE_UPLIFT
from pieli.checks.members.shared.sums import first_greatest
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.resultant import Resultant, resultant_of, worst_point
from pieli.checks.members.wall.strips import whole_pier
from pieli.model.actions import Array
from pieli.model.analysis import ForceSum
from pieli.model.checks import Check
from pieli.model.forces import PierForces, WallPart
from pieli.text.messages import say

_LEVER_ARM = 0.8
"""Of the length of a wall whose vertical bars are spread along it."""


class InPlane:
    """The forces on the cuts of a pier that has them. Arrays hold the foot's points, then the head's."""

    def __init__(self, basis: WallBasis, part: WallPart, pier_forces: PierForces) -> None:
        self.basis, self.part, self.pier_forces = basis, part, pier_forces
        self.cuts = foot, head = pier_forces.cuts[0], pier_forces.cuts[-1]
        self.foot, self.head = resultant_of(basis, foot), _lifted_off(resultant_of(basis, head))
        self.length = min(max(float(pier_forces.widths.sum()), 1.0), self.foot.depth)
        """Of solid concrete."""
        self.shear = np.abs(np.concatenate([basis.ultimate.factors @ cut.shear for cut in self.cuts]))

    def sums(self) -> list[ForceSum]:
        """The greatest shear and moment."""
        factors, sums = self.basis.ultimate.factors, []
        for name, effects in (
            ("V_Ed,x_kN", [cut.shear / 1e3 for cut in self.cuts]),
            ("M_0Ed,x_kNm", [cut.moment / 1e6 for cut in self.cuts]),
        ):
            cut = first_greatest(np.abs(np.array(effects) @ factors.T).max(axis=1))
            sums.append(self.basis.force_sum(name, effects[cut]))
        return sums

    @cached_property
    def _cross_moments(self) -> Array:
        """Of the whole pier, at its base, middle and top."""
        moments = whole_pier(self.basis, self.part, self.pier_forces).levels()[1]
        moments[2, moments[2] <= NEGLIGIBLE_CROSS_MOMENT * self.length] = 0.0
        return moments

    @property
    def across_head(self) -> Resultant:
        """The head's resultant across the thickness."""
        return Resultant(self.part.thickness, np.maximum(self.head.axial, 0.0), self._cross_moments[2])

    def check_plain_bending(self, wall: PlainWall) -> Check:
        """The whole force and the whole cross moment on the block that is centred on the resultant.

        Where ties hold the head open, the concrete there has nothing to carry.
        """
        foot, head = self.foot, self.head
        weight = (foot.axial - head.axial) / 2 if self.pier_forces.held_top else 0.0
        middle = replace(foot, axial=foot.axial - weight, moment=(foot.moment + head.moment) / 2)
        levels = foot, middle, head
        compression = np.concatenate(
            [foot.compression, *(np.maximum(at.compression, 0) for at in levels[1:])]
        )
        sweep = Sweeping()
        sweep.note(say("The pier as a whole, on the length that is centred on its resultant."))
        n_c = sweep("N_c", compression, "kN")
        eccentricity = self._cross_moments.ravel() / np.maximum(n_c, 1.0)
        rules, wall = self.basis.code.concrete, replace(wall, length=self.length)
        n_rd = sweep(
            "N_pl", rules.plain_wall_resistance(wall, eccentricity, sweep), "kN", say("the resistance above")
        )
        sweep("L", np.repeat([at.depth for at in levels], len(foot.axial)), "mm")
        sweep("e_x", np.concatenate([at.eccentricity for at in levels]), "mm")
        share = np.concatenate([at.block_share for at in levels])
        resistance = sweep("N_Rd,x", np.where(n_c < -1.0, 0.0, n_rd * share), "kN", "N_pl·(1 − 2·e_x/L)")
        return worst_point(
            self.basis, "in_plane_bending", np.maximum(np.abs(n_c), 1.0), resistance, "kN", sweep
        )

    def check_plain_shear(self) -> Check:
        sweep = Sweeping()
        return worst_point(self.basis, "in_plane_shear", self.shear, self._plain_shear(sweep), "kN", sweep)

    def _plain_shear(self, work: Working) -> Array:
        """The resistance of the compressed length. A foot that is pulled open has none."""
        foot, head, basis = self.foot, self.head, self.basis
        share = np.concatenate([foot.compressed_share * (foot.compression >= 0), head.compressed_share])
        axial = np.maximum(np.concatenate([foot.compression, head.compression]), 0.0)
        area = share * self.length * self.part.thickness
        return basis.code.concrete.plain_shear_resistance(basis.materials.concrete, area, axial, work)

    @cached_property
    def cracked_shear(self) -> Array:
        """The shear where plain concrete cannot take it, and else zero."""
        return np.where(self.shear > self._plain_shear(Sweeping()), self.shear, 0.0)

    def horizontal_needed(self) -> float:
        """The area of horizontal bars per height, both faces together."""
        f_yd = self.basis.materials.steel.design_strength
        return float(self.cracked_shear.max()) / (_LEVER_ARM * self.length * f_yd)

    def check_mesh_shear(self, horizontal: float, vertical: float) -> Check:
        """Struts at 45°, held by these areas of bars per length. Plain concrete alone, if that is enough."""
        if not self.cracked_shear.any():
            return self.check_plain_shear()
        rules, materials, sweep = self.basis.code.concrete, self.basis.materials, Sweeping()
        sweep.note(say("Struts at 45°, held by the mesh and the axial force."))
        sigma = rules.strut_strength(materials.concrete, True, sweep)
        f_yd = rules.tie_strength(materials.steel, sweep)
        length = sweep("L", self.length, "mm")
        z = sweep("z", _LEVER_ARM * length, "mm", f"{_LEVER_ARM:g}·L")
        t = sweep("t", self.part.thickness, "mm")
        a_sh = sweep("a_sh", horizontal, "mm²/m")
        a_sv = sweep("a_sv", vertical, "mm²/m")
        n_ed = sweep("N_Ed", np.concatenate([self.foot.axial, self.head.axial]), "kN")
        sweep("σ_strut", sigma, "MPa")
        v_h = sweep("V_Rd,h", a_sh * f_yd * z, "kN", "a_sh·f_yd·z")
        v_v = sweep(
            "V_Rd,v", np.maximum(a_sv * f_yd * length + n_ed, 0.0), "kN", "max(a_sv·f_yd·L + N_Ed, 0)"
        )
        v_max = sweep("V_Rd,max", sigma * t * z / 2, "kN", "σ_strut·t·z/2")
        v_rd = sweep("V_Rd", np.minimum(v_v, min(v_h, v_max)), "kN", "min(V_Rd,h, V_Rd,v, V_Rd,max)")
        return worst_point(self.basis, "in_plane_shear", self.cracked_shear, v_rd, "kN", sweep)


def in_plane_of(basis: WallBasis, part: WallPart, pier_forces: PierForces) -> InPlane | None:
    return InPlane(basis, part, pier_forces) if pier_forces.cuts else None


def _lifted_off(head: Resultant) -> Resultant:
    """The head's resultant once a floor that barely pulls on it has let go."""
    lets_go = (head.tie > 0) & (head.tie <= NEGLIGIBLE_UPLIFT)
    axial = np.maximum(head.axial, 0.0)
    most = axial * head.toe * (1 - 1e-9)
    moment = np.clip(head.moment, -most, most)
    return Resultant(head.depth, np.where(lets_go, axial, head.axial), np.where(lets_go, moment, head.moment))
