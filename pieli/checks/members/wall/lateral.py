"""Wind and earth across a sill or lintel, which spans sideways between its piers."""

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.codes import BeamSection, check_shear
from pieli.checks.members.wall.basis import WallBasis
from pieli.model.actions import Array, Combinations
from pieli.model.checks import Check
from pieli.model.forces import Span, WallPart


class LateralLoad(Struct, frozen=True, eq=False):
    """The pressure of each action on a span, the moment that one unit of it causes, and its design forces."""

    pressure: Array
    moment_factor: float
    moments: Array
    shears: Array
    """Their magnitudes in each ultimate combination."""

    def greatest(self, combinations: Combinations) -> tuple[float, str]:
        """The greatest pressure, as a magnitude, and its combination."""
        pressures = np.abs(combinations.factors.dot(self.pressure))
        index = int(pressures.argmax())
        return pressures.item(index), combinations.names[index]

    def steel_needed(self, basis: WallBasis) -> float:
        """An estimate of the steel needed at each face, at half of its design strength."""
        return 2 * float(self.moments.max()) / (basis.materials.steel.design_strength * 0.6 * basis.thickness)


def lateral_load(
    basis: WallBasis, pressure: Array, clear: float, loaded_height: float, *, cantilever: bool
) -> LateralLoad:
    """Simply supported half a thickness past each face, or fixed at one."""
    length = clear + basis.wall.thickness / (2 if cantilever else 1)
    moment = loaded_height * length**2 / (2 if cantilever else 8)
    shear = loaded_height * clear / (1 if cantilever else 2)
    pressures = np.abs(basis.ultimate.factors.dot(pressure))
    return LateralLoad(pressure, moment, pressures * moment, pressures * shear)


def lateral_load_on_lintel(basis: WallBasis, part: WallPart, span: Span) -> LateralLoad | None:
    """A lintel takes its own height and half of the opening below, with no help from the slab.

    One whose wall needs its torsion takes the forces of the elastic analysis where those are more.
    """
    pressure = np.zeros(len(basis.actions)) if part.pressure is None else part.pressure
    if part.upright or not (pressure.any() or span.across):
        return None
    top = part.bounds[3]
    below = [high for _, high in basis.room.upright((span.x0 + span.x1) / 2) if high < span.y0 - 1]
    height = top - span.y0 + (span.y0 - max([part.storey_bottom, *below])) / 2
    cantilever = min(span.left_support, span.right_support) <= 0
    load = lateral_load(basis, pressure, span.x1 - span.x0, height, cantilever=cantilever)
    if span.across is None:
        return load
    moments, shears = (
        np.abs(basis.ultimate.factors @ forces.T).max(axis=1)
        for forces in (span.across.moment, span.across.shear)
    )
    return replace(load, moments=np.maximum(load.moments, moments), shears=np.maximum(load.shears, shears))


def check_sideways_shear(basis: WallBasis, section: BeamSection, lateral: LateralLoad) -> Check:
    row = int(lateral.shears.argmax())
    check = check_shear(basis.code, section, None, lateral.shears.item(row), basis.ultimate.names[row])
    return replace(check, id="lateral_shear")
