"""Torsion that concrete carries alone, and the parts that have no links designed for more."""

import numpy as np

from pieli.checks.codes import BeamSection, Tube, Working
from pieli.checks.idealisation.tolerances import NEGLIGIBLE_TORSION, TO_CORNER_BAR
from pieli.checks.members.wall.basis import WallBasis
from pieli.model.actions import Array
from pieli.model.checks import Check
from pieli.model.errors import NotCheckedError
from pieli.model.forces import WallPart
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


def check_narrow_pier(basis: WallBasis, part: WallPart, *, plain: bool) -> list[Check]:
    """Its concrete must carry its torsion with its shear (6.31), which asks for the least links."""
    forces, factors = part.upright, basis.ultimate.factors
    if forces is None or forces.torsion is None:
        return []
    torsions, width = factors @ forces.torsion.T, max(float(forces.widths.sum()), 1.0)
    if is_negligible(basis, width, torsions):
        return []
    along, across = (
        (
            factors @ np.array([cut.shear for cut in forces.cuts]).T,
            unlinked_shear(basis, part.thickness, width),
        ),
        (factors @ forces.shear.sum(axis=0)[:, None], unlinked_shear(basis, width, part.thickness)),
    )
    shears = np.hypot(along[0], across[0] * along[1] / across[1])
    cracking = Tube.of(part.thickness, width).cracking_torsion(basis.materials.concrete)
    check = check_without_links(basis, torsions, shears, (cracking, along[1]))
    if plain or not check.holds:
        raise NotCheckedError(
            say(
                "It is twisted by {torsion:.1f} kNm, which Pieli does not design a pier for.",
                torsion=float(np.abs(torsions).max()) / 1e6,
            )
        )
    return [check]
