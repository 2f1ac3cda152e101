"""The torsion of a span where equilibrium needs it, as under a canopy, a balcony or a bracket."""

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.codes import Tube
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.lintels.forces import Bending
from pieli.checks.members.wall.twisting import (
    check_without_links,
    cracking_torsion,
    is_negligible,
    linked_tube,
    unlinked_shear,
)
from pieli.model.actions import Array
from pieli.model.forces import Span


class Torsion(Struct, frozen=True, eq=False):
    tube: Tube
    moments: Array
    """Their sizes: ultimate combinations by stations."""

    def pulling(self, bending: Bending, stations: slice | list[int] = slice(None)) -> Bending:
        """With the pull of the struts on the bars along the span, EN 1992-1-1 (6.28) at 45°."""
        pull = self.moments[:, stations] * self.tube.perimeter / (2 * self.tube.area)
        return replace(bending, axial=bending.axial - np.tile(pull, bending.axial.shape[1] // pull.shape[1]))


def torsion_of(basis: WallBasis, span: Span, height: float, shears: Array) -> Torsion | None:
    """None where it is negligible, or concrete alone carries it with the `shears`: EN 1992-1-1 (6.31)."""
    if span.across is None:
        return None
    moments = np.abs(basis.ultimate.factors @ span.across.torsion.T)
    if is_negligible(basis, height, moments):
        return None
    resistances = cracking_torsion(basis, height), unlinked_shear(basis, basis.thickness, height)
    if check_without_links(basis, moments, shears, resistances).holds:
        return None
    return Torsion(linked_tube(basis, height), moments)
