"""The lightest layer of bars that does its duties, or the one that the engineer gave."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum, auto
from heapq import merge

from msgspec.structs import replace

from pieli.checks.codes import Limit, bar_area
from pieli.checks.members.footing.basis import FootingBasis
from pieli.checks.members.footing.layers import FaceDemand, MatLayer
from pieli.checks.members.footing.loading import FootingBody
from pieli.checks.members.shared import Notation, all_hold, round_down, spaces_in

_SPACINGS = (400.0, 350.0, 300.0, 250.0, 200.0, 175.0, 150.0, 125.0, 100.0, 75.0)
_WIDE_MANDRELS = (10.0, 15.0, 20.0)
"""In diameters of the bar."""
FIXING = 30.0
"""What placing one more bar costs, as an area of steel."""


class _Demand(IntEnum):
    """What a layer must meet, the cheapest to test first."""

    DETAILING = auto()
    BENDING = auto()
    SHEAR = auto()
    ANCHORAGE = auto()
    CRACKS = auto()


@dataclass(frozen=True, kw_only=True, eq=False)
class LayerPosition:
    """Where a layer goes, and what it is for."""

    basis: FootingBasis
    body: FootingBody
    axis: int
    duties: Sequence[FaceDemand]
    top: bool = False
    outer: MatLayer | None = None
    """The layer between this one and the face."""
    by_spacing: bool = False
    """Across a strip, whose checks are per metre."""
    least_density: float = 0.0
    widest: float = _SPACINGS[0]
    link: float = 0.0
    """The diameter of the links round it."""
    crosses: bool = False
    """It runs into another strip, and so lies a bar further in, to pass that one's bars."""

    @property
    def breadth(self) -> float:
        return self.body.size[1 - self.axis]

    def room(self, bar: float) -> float:
        """Between the centres of the outermost bars, which keep clear of the outer layer's bends."""
        edge, outer = self.basis.cover(bar) + bar / 2, self.outer
        if self.link:
            edge = max(edge, self.basis.cover(self.link) + self.link + bar / 2)
        if outer and outer.leg:
            radius = outer.bender(self.basis.materials).radius(outer.bar)
            edge = max(edge, self.basis.cover(outer.bar) + outer.bar / 2 + radius)
        return max(self.breadth - 2 * edge, 0.0)

    def layer(self, bars: Notation) -> MatLayer:
        """With straight ends."""
        bar, room = bars.diameter, self.room(bars.diameter)
        cover = self.basis.cover(bar, underside=not self.top)
        cover = max(cover, self.outer.cover + self.outer.bar) if self.outer else cover
        if self.link:
            cover = max(cover, self.basis.cover(self.link, underside=not self.top) + self.link)
        cover += bar * self.crosses
        count = bars.count or math.floor(room / (bars.spacing or math.inf) + 1e-6) + 1
        fitted = room / (count - 1) if count > 1 else self.breadth
        spacing = min(bars.spacing or round_down(fitted, 5) or fitted, fitted)
        by_spacing = bool(bars.spacing) and not bars.count and count > 1
        density = bar_area(bar) * (1 / spacing if by_spacing and self.by_spacing else count / self.breadth)
        return MatLayer(
            bar=bar, count=count, spacing=spacing, cover=cover, density=density, by_spacing=by_spacing
        )

    def fits(self, layer: MatLayer) -> bool:
        cover = self.basis.cover(layer.bar)
        inside = min(self.body.size) > 2 * cover + 2 * layer.bar
        return inside and layer.cover + layer.bar + cover <= self.body.height

    def longest_leg(self, layer: MatLayer) -> float:
        return self.body.height - layer.inset - self.basis.cover(layer.bar, underside=self.top)

    def with_ends(self, layer: MatLayer) -> tuple[MatLayer, bool]:
        """Bent where anchorage needs it and there is room, and whether that anchors it.

        A bend that would crush the concrete is tried with a wider mandrel.
        """
        usual, anchored = self._bent(layer)
        for times in () if anchored or not usual.leg else _WIDE_MANDRELS:
            wide, holds = self._bent(replace(layer, mandrel=times * layer.bar))
            if holds:
                return wide, True
        return usual, anchored

    def _bent(self, layer: MatLayer) -> tuple[MatLayer, bool]:
        leg = max((duty.leg_needed(layer) for duty in self.duties), default=0.0)
        if not leg:
            return layer, True
        bender, longest = layer.bender(self.basis.materials), self.longest_leg(layer)
        between = self.body.size[self.axis] - 2 * self.basis.cover(layer.bar) - layer.bar
        if longest < bender.shortest_leg(layer.bar) or between < 2 * bender.radius(layer.bar):
            return layer, False
        bent, mandrel = replace(layer, leg=min(leg, longest)), bender.mandrel(layer.bar)
        return bent, leg <= longest and all(duty.bend_limit(bent).allows(mandrel) for duty in self.duties)

    def limits(self, layer: MatLayer) -> list[tuple[Limit, float]]:
        gap = self.basis.materials.clear_spacing(layer.bar, "top" if self.top else "bottom")
        rules = max(self.duties, key=lambda duty: duty.direction.breadth).limits(layer) if self.duties else []
        return [*rules, (gap, max(layer.spacing - layer.bar, 0.0))]


def choose_layer(place: LayerPosition, given: Notation | None) -> MatLayer | None:
    """None where no bar fits. Where none passes, the one that comes nearest, if that is wanted."""
    if given:
        stated = place.layer(given)
        return place.with_ends(stated)[0] if place.fits(stated) else None
    layer, missed = _lightest(place, frozenset())
    if missed is not None and not place.basis.shows_failures:
        return None
    # What no bars can meet is set aside, so that the part fails for that alone.
    waived = frozenset[_Demand]()
    while missed is not None and missed >= _Demand.SHEAR:
        waived |= {missed}
        layer, missed = _lightest(place, waived)
    return layer


def _lightest(place: LayerPosition, waived: frozenset[_Demand]) -> tuple[MatLayer | None, _Demand | None]:
    """The first layer that meets every demand, or else that gets furthest, with the one that it misses."""
    sizes = place.basis.settings.bars.main_mm
    best: tuple[_Demand, MatLayer] | None = None
    for layer in merge(*(_candidates(place, bar) for bar in sorted(sizes)), key=_cost):
        missed, ended = _first_missed(place, layer, waived)
        if missed is None:
            return ended, None
        if best is None or missed > best[0]:
            best = missed, layer
    return (place.with_ends(best[1])[0], best[0]) if best else (None, None)


def _cost(layer: MatLayer) -> float:
    return layer.density + FIXING / layer.spacing


def _first_missed(
    place: LayerPosition, layer: MatLayer, waived: frozenset[_Demand]
) -> tuple[_Demand | None, MatLayer]:
    """With the layer, whose ends are bent once it comes to its anchorage."""
    duties, cap = place.duties, place.basis.settings.method.max_utilisation
    if not all(limit.allows(provided) for limit, provided in place.limits(layer)):
        return _Demand.DETAILING, layer
    if any(layer.density * cap < duty.needed(layer) for duty in duties):
        return _Demand.BENDING, layer
    if _Demand.SHEAR not in waived and not all(duty.holds_shear(layer) for duty in duties):
        return _Demand.SHEAR, layer
    layer, anchored = place.with_ends(layer)
    if _Demand.ANCHORAGE not in waived and not anchored:
        return _Demand.ANCHORAGE, layer
    if _Demand.CRACKS not in waived and not all(all_hold(duty.crack_checks(layer)) for duty in duties):
        return _Demand.CRACKS, layer
    return None, layer


def _candidates(place: LayerPosition, bar: float) -> Iterator[MatLayer]:
    """From the least steel that bending needs upwards, or the closest bars where even those are too few."""
    trial = place.layer(Notation(bar, 2))
    if not place.fits(trial):
        return
    needed = max([place.least_density, *(duty.needed(trial) for duty in place.duties)])
    widest = min([place.widest, *(duty.rules(trial).max_spacing.value for duty in place.duties[:1])])
    most = max(place.basis.most_steel * place.body.height, 1.5 * needed)
    for number, option in enumerate(_options(place, bar, needed, widest)):
        layer = place.layer(option)
        if number and (layer.density > most or not place.duties):
            return
        yield layer


def _options(place: LayerPosition, bar: float, needed: float, widest: float) -> Iterator[Notation]:
    room = place.room(bar)
    if place.by_spacing and room >= widest:
        usual = sorted(map(float, place.basis.settings.bars.spacings_mm or _SPACINGS), reverse=True)
        spacings = [spacing for spacing in usual if spacing <= widest and bar_area(bar) / spacing >= needed]
        yield from (Notation(bar, spacing=spacing) for spacing in spacings or _SPACINGS[-1:])
        return
    closest = max(math.floor(room / _SPACINGS[-1]) + 1, 2)
    count = max(
        math.ceil(min(needed * place.breadth / bar_area(bar), closest)), spaces_in(room, widest) + 1, 2
    )
    yield Notation(bar, count)
    while count < closest:
        count = min(count + 1 + count // 12, closest)
        yield Notation(bar, count)
