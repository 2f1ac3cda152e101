"""Torsion in a lintel, sill or narrow pier: what concrete carries alone, and what closed links must."""

import math

import numpy as np

from pieli.checks.codes import BeamSection, ColumnLoads, Links, Tube, Working
from pieli.checks.idealisation.tolerances import NEGLIGIBLE_TORSION, TO_CORNER_BAR
from pieli.checks.members.wall.basis import WallBasis
from pieli.model.actions import Array
from pieli.model.checks import Check
from pieli.model.forces import PierForces, WallPart
from pieli.text.messages import say


def cracking_torsion(basis: WallBasis, height: float) -> float:
    """Of a section of the wall that is this high, or this wide."""
    return Tube.of(basis.thickness, height).cracking_torsion(basis.materials.concrete)


def is_negligible(basis: WallBasis, height: float, torsions: Array) -> bool:
    return bool(np.abs(torsions).max() <= NEGLIGIBLE_TORSION * cracking_torsion(basis, height))


def unlinked_shear(basis: WallBasis, width: float, height: float) -> float:
    """What a section resists in the direction of its height, with no credit for its bars."""
    materials, depth = basis.materials, max(height - basis.cover - TO_CORNER_BAR, 1.0)
    bare = BeamSection(materials.concrete, materials.steel, width, height, depth)
    return max(basis.code.concrete.shear_resistance(bare).total, 1.0)


def check_without_links(
    basis: WallBasis, torsions: Array, shears: Array, resistances: tuple[float, float]
) -> Check:
    """The forces are ultimate combinations by sections, and the `resistances` those to each alone."""
    torsions, shears, work = np.abs(torsions), np.abs(shears), Working()
    index = int((torsions / resistances[0] + shears / resistances[1]).argmax())
    work.cite("EN 1992-1-1 6.3.2")
    t_ed, t_rd = work("T_Ed", torsions.item(index), "kNm"), work("T_Rd,c", resistances[0], "kNm")
    v_ed, v_rd = work("V_Ed", shears.item(index), "kN"), work("V_Rd,c", resistances[1], "kN")
    share = work("Σ", t_ed / t_rd + v_ed / v_rd, "", "T_Ed/T_Rd,c + V_Ed/V_Rd,c")
    return work.check("torsion", share, 1.0, "", basis.ultimate.names[index // torsions.shape[1]])


def linked_tube(basis: WallBasis, height: float) -> Tube:
    return Tube.of(basis.thickness, height, 2 * (basis.cover + TO_CORNER_BAR))


def widest_torsion_links(width: float, height: float) -> float:
    """An eighth of the perimeter, and the lesser side (EN 1992-1-1 9.2.3)."""
    return min((width + height) / 4, width, height)


def check_link_spacing(spacing: float, widest: float) -> Check:
    work = Working()
    work.cite("EN 1992-1-1 9.2.3")
    return work.check("link_spacing", spacing, widest, "mm", detailing=True)


def check_links(
    basis: WallBasis, section: BeamSection, tube: Tube, links: Links, forces: tuple[Array, Array]
) -> Check:
    """The `forces` are the greatest torsion and shear of each ultimate combination."""
    rule, (moments, shears), work = basis.code.concrete.torsion_share, forces, Working()
    by_torsion, by_shear = (rule(section, tube, links, unit) for unit in ((1.0, 0.0), (0.0, 1.0)))
    row = int((by_torsion * moments + by_shear * shears).argmax())
    share = rule(section, tube, links, (moments.item(row), shears.item(row)), work)
    return work.check("torsion", share, 1.0, "", basis.ultimate.names[row])


class PierTorsion:
    """That of a narrow pier which is this wide. Arrays are ultimate combinations by its foot and head."""

    def __init__(self, basis: WallBasis, forces: PierForces, torsion: Array, width: float) -> None:
        factors, thickness = basis.ultimate.factors, basis.thickness
        self._basis, self.moments = basis, np.abs(factors @ torsion.T)
        self._along = np.abs(factors @ np.array([cut.shear for cut in forces.cuts]).T)
        self._across = np.abs(factors @ forces.shear.sum(axis=0))[:, None]
        along, across = unlinked_shear(basis, thickness, width), unlinked_shear(basis, width, thickness)
        shears = np.hypot(self._along, self._across * along / across)
        self._unlinked = check_without_links(
            basis, self.moments, shears, (cracking_torsion(basis, width), along)
        )
        self._tube = linked_tube(basis, width)
        self.widest_links = math.inf if self._unlinked.holds else widest_torsion_links(thickness, width)

    def with_pull(self, loads: ColumnLoads) -> ColumnLoads:
        """The same load points, and then those with the pull of the struts, (6.28) at 45°."""
        if self._unlinked.holds:
            return loads
        pull = self.moments.max(axis=1) * self._tube.perimeter / (2 * self._tube.area)
        axial = np.concatenate((loads.axial, loads.axial - np.resize(pull, len(loads.axial))))
        return ColumnLoads(axial, *(np.tile(moment, 2) for moment in (loads.top, loads.bottom, loads.span)))

    def check(self, along: BeamSection, across: BeamSection, links: Links) -> Check:
        """The long legs of the links also carry the shear along the wall, and the short that across."""
        if self._unlinked.holds:
            return self._unlinked
        moments = self.moments.max(axis=1)
        pairs = (along, (self._along + self._across).max(axis=1)), (across, self._across[:, 0])
        checks = (check_links(self._basis, section, self._tube, links, (moments, v)) for section, v in pairs)
        return max(checks, key=lambda check: check.utilisation)


def torsion_of_pier(basis: WallBasis, forces: PierForces, width: float) -> PierTorsion | None:
    """None where nothing depends on it, or it is negligible."""
    if forces.torsion is None or is_negligible(basis, width, basis.ultimate.factors @ forces.torsion.T):
        return None
    return PierTorsion(basis, forces, forces.torsion, width)


def doubts_on_plain_pier(basis: WallBasis, part: WallPart) -> list[str]:
    """Even (6.31) asks for the least links."""
    if part.upright and (torsion := torsion_of_pier(basis, part.upright, part.bounds[2] - part.bounds[0])):
        reason = say(
            "It is twisted by {torsion:.1f} kNm, and has no links for that.",
            torsion=float(torsion.moments.max()) / 1e6,
        )
        return [reason]
    return []
