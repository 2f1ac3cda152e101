"""Settlement by Janbu's tangent modulus, with the load spread at 2:1."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pieli.checks.codes import Working
from pieli.checks.members.footing.ground.base import Base, GroundCombinations
from pieli.checks.members.footing.ground.consolidation import Drainage, Stratum, course, strata
from pieli.checks.members.footing.ground.soil import (
    KN_M3,
    KPA,
    SAND_MODULUS_NUMBER,
    SAND_STRESS_EXPONENT,
    Ground,
)
from pieli.model.checks import Check
from pieli.model.errors import NotCheckedError
from pieli.model.settings import SoilLayer
from pieli.text.messages import arranged, say

REFERENCE_STRESS = 100 * KPA
_THICKEST = 0.4
"""Of a slice, in widths of the loaded area at its top. In a thicker one the middle would not be typical."""
_INFLUENCE = 0.2
"""The assumed sand counts down to where the load adds this share to the overburden: EN 1997-1 6.6.2(6)."""
_YEARS = (1, 10, 50)

ShownValue = tuple[str, float, str]
"""A symbol, its value in N and mm, and the unit to show it in."""


class SoilSlice(NamedTuple):
    """A thickness of one soil layer, with the stresses at its middle."""

    layer: SoilLayer
    thickness: float
    initial_stress: float
    added_stress: float

    @property
    def strain(self) -> float:
        m, beta = self.layer.modulus_number, self.layer.stress_exponent
        before, after = self.initial_stress, self.initial_stress + self.added_stress
        if abs(beta) < 1e-6:
            return min(math.log(after / before) / m, 1.0)
        growth = math.pow(after / REFERENCE_STRESS, beta) - math.pow(before / REFERENCE_STRESS, beta)
        return min(growth / (m * beta), 1.0)

    @property
    def settlement(self) -> float:
        return self.strain * self.thickness

    @property
    def formula(self) -> str:
        """With its numbers in: the thickness in mm, and the stresses before and after in kPa."""
        m, beta = self.layer.modulus_number, self.layer.stress_exponent
        if abs(beta) < 1e-6:
            layout = "{h:.0f}·ln(({before:.2f} + {added:.2f})/{before:.2f})/{m:g}"
        else:
            growth = "(({before:.2f} + {added:.2f})/100)^({beta:g}) − ({before:.2f}/100)^({beta:g})"
            layout = "{h:.0f}·(" + growth + ")/({m:g}·{beta:g})"
        before, added = self.initial_stress / KPA, self.added_stress / KPA
        return arranged(layout, h=self.thickness, before=before, added=added, m=m, beta=beta)


def layered(
    layers: Sequence[SoilLayer], depth: float, size: tuple[float, float], load: float, *, sliced: bool = True
) -> list[SoilSlice]:
    """The layers under a base `depth` down. What lies under the last one does not compress."""
    slices, top, stress = [], 0.0, 0.0
    for layer in layers:
        weight, bottom = layer.unit_weight_kN_m3 * KN_M3, top + layer.thickness_mm
        for middle, thickness in _cuts(
            max(top - depth, 0.0), bottom - depth, min(size) if sliced else math.inf
        ):
            initial = stress + weight * (middle + depth - top)
            slices.append(SoilSlice(layer, thickness, initial, _spread(load, size, middle)))
        top, stress = bottom, stress + weight * layer.thickness_mm
    return slices


def _assumed_sand(ground: Ground, depth: float, size: tuple[float, float], load: float) -> list[SoilSlice]:
    sand = SoilLayer(1.0, ground.unit_weight / KN_M3, SAND_MODULUS_NUMBER, SAND_STRESS_EXPONENT)
    slices = []
    for middle, thickness in _cuts(0.0, math.inf, min(size)):
        initial, added = ground.effective_stress(depth + middle), _spread(load, size, middle)
        slices.append(SoilSlice(sand, thickness, initial, added))
        if added < _INFLUENCE * initial:
            break
    return slices


def _cuts(top: float, bottom: float, width: float) -> Iterator[tuple[float, float]]:
    """The middle and the thickness of each slice between two depths under the base."""
    while top < bottom - 1e-6:
        thickness = min(bottom - top, _THICKEST * (width + top))
        yield top + thickness / 2, thickness
        top += thickness


def _spread(load: float, size: tuple[float, float], below_base: float) -> float:
    return max(load, 0.0) / ((size[0] + below_base) * (size[1] + below_base))


class Settlement:
    """The final settlement of one base, and the check that records it."""

    id = "settlement"

    def __init__(
        self, slices: Sequence[SoilSlice], limit: float, combination: str, inputs: Sequence[ShownValue]
    ) -> None:
        self.slices, self.limit, self.combination, self.inputs = slices, limit, combination, inputs
        self.total = sum(part.settlement for part in slices)
        self.utilisation = self.total / limit

    @property
    def strata(self) -> list[Stratum]:
        return strata(
            (part.thickness, part.layer.consolidation_m2_year, part.settlement) for part in self.slices
        )

    @property
    def takes_time(self) -> bool:
        return any(part.layer.consolidation_m2_year for part in self.slices)

    def check(self, drainage: Drainage = "both") -> Check:
        work = Working()
        work.cite("EN 1997-1 6.6.2")
        work.note(say("By Janbu's tangent modulus, slice by slice, with the load spread at 2:1."))
        for shown in self.inputs:
            work(*shown)
        for number, part in enumerate(self.slices, 1):
            work(f"s_{number}", part.settlement, "mm", part.formula)
        work("s", self.total, "mm", " + ".join(work.steps))
        for years in _YEARS if self.takes_time else ():
            work(
                f"s_{years}a",
                course(self.strata, years, drainage),
                "mm",
                say("by the end of year {years}", years=years),
            )
        return work.check(self.id, self.total, self.limit, "mm", self.combination)


def settlement(base: Base, ground: Ground, rules: GroundCombinations) -> Settlement:
    """Under the quasi-permanent load and the footing's weight. Backfill only replaces what was dug out."""
    if ground.undrained_strength is not None and not ground.layers:
        raise NotCheckedError(say("Settlement on clay needs its layers: give soil.layers in the settings."))
    combinations = rules.quasi_permanent
    loads = base.carried(combinations)[0].max(axis=0)
    size = (base.strip_length or base.length, base.width)
    load = (float(loads.max()) + base.footing_weight) * size[0] / base.length
    if ground.layers:
        slices = layered(ground.layers, base.depth, size, load)
    else:
        slices = _assumed_sand(ground, base.depth, size, load)
    if not slices:
        raise NotCheckedError(
            say(
                "The soil layers end above the footing's underside, which is {depth:.0f} mm down.",
                depth=base.depth,
            )
        )
    inputs = loaded_area(size, base.depth, load)
    return Settlement(slices, ground.settlement_limit, combinations.names[int(loads.argmax())], inputs)


def loaded_area(size: tuple[float, float], depth: float, load: float) -> list[ShownValue]:
    return [("V", load, "kN"), ("L_x", size[0], "mm"), ("L_z", size[1], "mm"), ("D", depth, "mm")]
