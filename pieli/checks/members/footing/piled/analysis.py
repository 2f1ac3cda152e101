"""A footing on piles: everything that does not depend on its bars."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
import shapely
from msgspec.structs import replace
from shapely.geometry.base import BaseGeometry

from pieli.checks.analysis.piling import PileBed, dead_loads
from pieli.checks.idealisation.grillage import in_axes_of
from pieli.checks.members.footing.analysis import FootingAnalysis
from pieli.checks.members.footing.basis import FootingBasis
from pieli.checks.members.footing.layers import MatLayer
from pieli.checks.members.footing.loading import FootingBody, LoadPatches, Stem, pad_loads
from pieli.checks.members.footing.piled.directions import CapDirection, GroundBeamDirection, working_breadth
from pieli.checks.members.footing.piled.group import PileGroup
from pieli.checks.members.footing.piled.struts import CapStruts
from pieli.checks.members.footing.statics import BendingDirection
from pieli.model.checks import Check
from pieli.model.forces import LoadedFooting
from pieli.model.geometry import area_of
from pieli.model.structure import Footing

_DEEPEST_HEAD = 100.0
"""mm. A pile that the model takes further into its cap shows its own bars, and is cut off here."""
_OVER_A_HEAD = 25.0


class PiledBasis(FootingBasis):
    """The bottom bars pass over the heads of the piles."""

    head = 0.0

    def cover(self, bar: float, underside: bool = False) -> float:
        return max(super().cover(bar, underside), (self.head + _OVER_A_HEAD) * underside)


def head_level(footing: Footing) -> float:
    """Of its piles, above its underside."""
    highest = max((pile.head - footing.run.origin_mm[2] for pile in footing.piles), default=0.0)
    return round(min(max(highest, 0.0), _DEEPEST_HEAD))


@dataclass(frozen=True, eq=False, kw_only=True)
class PiledAnalysis(FootingAnalysis):
    """`is_strip` tells a ground beam from a cap."""

    is_piled: ClassVar[bool] = True
    footing: Footing
    loaded: LoadedFooting

    @classmethod
    def of(
        cls, basis: FootingBasis, footing: Footing, loaded: LoadedFooting, stems: Sequence[Stem]
    ) -> "PiledAnalysis":
        body = FootingBody((footing.length, footing.width), footing.height, max(loaded.depth, 0.0))
        joints = [replace(j, load=replace(j.load, x=j.load.x - footing.length / 2)) for j in loaded.joints]
        return cls(basis, body, stems, footing.form == "ground_beam", joints, footing=footing, loaded=loaded)

    @cached_property
    def plan(self) -> BaseGeometry:
        """From its centre."""
        plan = in_axes_of(self.footing, area_of(self.footing.plan))
        return shapely.transform(plan, lambda points: (points - (self.footing.length / 2, 0.0)).round(1))

    @cached_property
    def group(self) -> PileGroup:
        basis, footing = self.basis, self.footing
        dead = dead_loads(footing, self.loaded, basis.settings.soil, basis.permanent)
        others = [*(replace(load, x=load.x - footing.length / 2) for load in dead), *self.passed]
        bed = PileBed.of(footing, basis.materials.concrete.modulus, basis.settings)
        loads = pad_loads(self.stems, others)
        if loads.forces.shape[1] > 1:
            cases = np.concatenate([loads.forces.mean(axis=1, keepdims=True), loads.forces], axis=1)
            loads = LoadPatches(loads.centres, loads.sizes, cases)
        return PileGroup(bed, loads, basis.settings.piles.tolerance_mm)

    @cached_property
    def pads(self) -> list[FootingAnalysis]:
        return []

    @cached_property
    def struts(self) -> CapStruts:
        return CapStruts(self.basis, self.body, self.plan, self.group, self.stems, head_level(self.footing))

    def over_piles(self, layers: Sequence[MatLayer]) -> list[Check]:
        return list(self.struts.punching(layers))

    @cached_property
    def directions(self) -> tuple[list[BendingDirection], list[BendingDirection]]:
        """A ground beam on one row of piles has only its links across it."""
        if self.lengthwise is None:
            return [self._tied(0)], [self._tied(1)]
        return [self.lengthwise], [] if self.group.is_in_line else [self._tied(1)]

    @cached_property
    def lengthwise(self) -> GroundBeamDirection | None:
        if not self.is_strip:
            return None
        return GroundBeamDirection(axis=0, breadth=self.body.size[1], joints=self.joints, **self._common)

    def _tied(self, axis: int) -> CapDirection:
        ultimate = self.basis.ultimate
        hung = max((float(np.abs(ultimate.factors @ load.axial).max()) for load in self.passed), default=0.0)
        breadth = working_breadth(self.group, self.plan, axis, ultimate)
        return CapDirection(axis=axis, breadth=breadth, plan=self.plan, hung=hung, **self._common)

    @property
    def _common(self) -> dict[str, Any]:
        return {
            "body": self.body,
            "loads": self.group.loads.under,
            "faces": (),
            "weight": 0.0,
            "permanent": self.basis.permanent,
            "ultimate": self.basis.ultimate,
            "group": self.group,
        }
