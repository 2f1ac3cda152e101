"""One layer of bars in a footing, and its checks."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.codes import SILENT, AnchoredBar, BeamRules, BeamSection, Limit, Working
from pieli.checks.codes.working import NO_MINIMUM
from pieli.checks.members.footing.basis import FootingBasis
from pieli.checks.members.footing.statics import BendingDirection, PeakForce, StepSection, Tie
from pieli.checks.members.shared import Bender, Materials, Notation, noted, round_up
from pieli.model.actions import LimitState
from pieli.model.checks import Check
from pieli.model.errors import RuleMissingError
from pieli.text.messages import say

_TIE_LEVER = 0.9
"""Of the effective depth."""


class MatLayer(Struct, frozen=True, kw_only=True):
    """Parallel bars of one size at one face of a footing."""

    bar: float
    count: int
    spacing: float
    cover: float
    """From the face that the layer is at."""
    density: float
    """Area per breadth."""
    leg: float = 0.0
    """The length of the bent-up ends, on the centre line."""
    by_spacing: bool = False
    mandrel: float = 0.0
    """Of those ends, where the usual one would crush the concrete."""

    def bender(self, materials: Materials, part: str = "") -> Bender:
        usual = materials.bender(part)
        return replace(usual, mandrel=lambda _: self.mandrel) if self.mandrel else usual

    @property
    def inset(self) -> float:
        return self.cover + self.bar / 2

    @property
    def notation(self) -> Notation:
        return Notation(self.bar, spacing=self.spacing) if self.by_spacing else Notation(self.bar, self.count)


@dataclass(frozen=True, eq=False)
class FaceDemand:
    """What one face of a footing must resist in one direction."""

    basis: FootingBasis
    direction: BendingDirection
    top: bool = False
    _by_inset: dict[float, tuple[float, BeamRules]] = field(default_factory=dict)

    @cached_property
    def moments(self) -> list[tuple[StepSection, PeakForce]]:
        """Top bars lie in the lowest step, so it alone takes the hogging."""
        direction = self.direction
        if self.top:
            return [(direction.lowest, max(direction.hogging, default=PeakForce(0.0)))]
        return list(zip(direction.tiers, direction.sagging, strict=True))

    def section(self, layer: MatLayer, tier: StepSection) -> BeamSection:
        materials, area = self.basis.materials, layer.density * self.direction.breadth
        size = tier.breadth, tier.height, tier.height - layer.inset
        return BeamSection(
            materials.concrete, materials.steel, *size, area, layer.bar, layer.cover, layer.spacing
        )

    def needed(self, layer: MatLayer) -> float:
        """The density of steel that bending and the minimum ask for, at this layer's depth."""
        return self._asked(layer)[0]

    def rules(self, layer: MatLayer) -> BeamRules:
        return self._asked(layer)[1]

    def _asked(self, layer: MatLayer) -> tuple[float, BeamRules]:
        """The density of steel needed and the detailing rules, which depend only on the layer's depth."""
        inset = layer.inset
        if inset not in self._by_inset:
            code, direction = self.basis.code, self.direction
            areas = [
                code.concrete.required_steel(self.section(layer, tier), moment.value)
                for tier, moment in self.moments
            ]
            if direction.is_tie:
                steel = self.basis.materials.steel.design_strength
                areas += [
                    moment.value / (_TIE_LEVER * (tier.height - inset) * steel)
                    for tier, moment in self.moments
                ]
            rules = code.concrete.footing_rules(self.section(layer, direction.lowest))
            self._by_inset[inset] = max([rules.min_steel.value, *areas]) / direction.breadth, rules
        return self._by_inset[inset]

    def holds_shear(self, layer: MatLayer) -> bool:
        code = self.basis.code
        return all(
            found.value <= code.concrete.shear_resistance(section).total
            for section, found in self._shears(layer)
        )

    def _shears(self, layer: MatLayer) -> Iterator[tuple[BeamSection, PeakForce]]:
        """At one effective depth from each face. A step that ends before that has no such section."""
        for number, tier in enumerate(() if self.top or self.direction.is_beam else self.direction.tiers):
            found = self.direction.shear(tier, tier.height - layer.inset)
            if found.value or not number:
                yield self.section(layer, tier), found

    def strength_checks(self, layer: MatLayer) -> Iterator[Check]:
        code, direction = self.basis.code, self.direction
        names = direction.ultimate.names
        for tier, found in self.moments:
            work = Working()
            direction.record(work, found, "M_Ed", "kNm")
            work.note(say("Top bars.") if self.top else "")
            resistance = code.concrete.bending_resistance(self.section(layer, tier), work)
            if direction.is_tie:
                yield self._tie_check(self.section(layer, tier), found, resistance)
            else:
                yield work.check("bending", found.value, resistance, "kNm", names[found.combination])
        for section, found in self._shears(layer):
            work = Working()
            direction.record(work, found, "V_Ed", "kN")
            resistance = code.concrete.shear_resistance(section, work=work).total
            yield work.check("shear", found.value, resistance, "kN", names[found.combination])

    def _tie_check(self, section: BeamSection, found: PeakForce, bending_resistance: float) -> Check:
        work = Working()
        strength = self.basis.code.concrete.tie_strength(section.steel, work)
        self.direction.record(work, found, "M_Ed", "kNm")
        work.note(say("Top bars.") if self.top else "")
        resistance = work("F_Rd", work("A_s", section.area, "mm²") * strength, "kN", "A_s·f_yd")
        arms = (
            _TIE_LEVER * work("d", section.effective_depth, "mm"),
            work("M_Rd", bending_resistance, "kNm") / resistance,
        )
        force = work(
            "F_Ed", found.value / work("z", min(arms), "mm", "min(0.9·d, M_Rd/F_Rd)"), "kN", "M_Ed/z"
        )
        return work.check("tie", force, resistance, "kN", self.direction.ultimate.names[found.combination])

    def limits(self, layer: MatLayer) -> list[tuple[Limit, float]]:
        area, rules = layer.density * self.direction.breadth, self.rules(layer)
        return [
            (rules.min_steel, area),
            (rules.max_steel, area),
            (rules.min_bar, layer.bar),
            (rules.max_spacing, layer.spacing),
        ]

    @cached_property
    def _service(self) -> list[tuple[StepSection, float, float, str]]:
        """For each tier: the quasi-permanent and characteristic moments, and the former's combination."""
        direction = self.direction
        if not self.basis.has_service_loads:
            return []

        def worst(state: LimitState) -> list[tuple[float, str]]:
            combinations = self.basis.combinations(state)
            peaks = [direction.peak_moments(combinations, tier)[self.top] for tier in direction.tiers]
            return [(found.value, combinations.names[found.combination]) for found in peaks]

        found = zip(direction.tiers, worst("quasi_permanent"), worst("characteristic"), strict=True)
        return [
            (direction.lowest if self.top else tier, lasting, total, name)
            for tier, (lasting, name), (total, _) in found
        ]

    @property
    def long_term_moments(self) -> list[float]:
        return [lasting for _, lasting, _, _ in self._service]

    def _cracked(self, layer: MatLayer, tier: StepSection) -> BeamSection:
        """Cracks open where the bars are, so the section has the breadth of the underside."""
        return replace(self.section(layer, tier), width=self.direction.breadth)

    def crack_checks(self, layer: MatLayer) -> list[Check]:
        code, exposure = self.basis.code, self.basis.materials.exposure
        return [
            noted(check, self.direction.label)
            for tier, lasting, total, name in self._service
            for check in code.concrete.crack_checks(
                self._cracked(layer, tier), exposure, lasting, total, name
            )
        ]

    def table_checks(self, layer: MatLayer) -> Iterator[Check]:
        """The calculated width decides. The tables are shown too where the code has them and they are met."""
        code, exposure = self.basis.code, self.basis.materials.exposure
        for tier, lasting, _, name in self._service[:1]:
            try:
                check = code.concrete.crack_table_check(self._cracked(layer, tier), exposure, lasting, name)
            except RuleMissingError:
                return
            if check.holds:
                yield replace(noted(check, self.direction.label), detailing=True)

    @cached_property
    def _ties(self) -> list[Tie]:
        return self.direction.ties(self.top)

    @cached_property
    def _greatest_ties(self) -> list[Tie]:
        """Of the ties at one distance, that with the greatest moment needs the most length."""
        greatest: dict[float, Tie] = {}
        for tie in self._ties:
            if tie[1] > greatest.setdefault(tie[0], tie)[1]:
                greatest[tie[0]] = tie
        return list(greatest.values())

    def _anchored(self, layer: MatLayer, moment: float, bent: bool, work: Working = SILENT) -> AnchoredBar:
        materials, direction = self.basis.materials, self.direction
        depth = work("d", direction.body.height - layer.inset, "mm")
        area = work("A_s", layer.density * direction.breadth, "mm²")
        moment = work("M_R", moment, "kNm")
        force = work(
            "F_s", moment / (0.9 * depth), "kN", "M_R/(0.9·d)"
        )  # M_R is R·z_e of EN 1992-1-1 (9.13).
        side, level = self.basis.cover(layer.bar), depth if self.top else layer.inset
        return AnchoredBar(
            materials.concrete,
            materials.steel,
            layer.bar,
            stress=max(min(force / area, materials.steel.design_strength), 1.0),
            cover=side if bent else min(side, layer.cover),
            clear_spacing=max(layer.spacing - layer.bar, 1.0),
            good_bond=self.basis.code.concrete.has_good_bond(level, direction.body.height),
            end="bend" if bent else "straight",
            in_slab=True,
        )

    def _room(self, layer: MatLayer, distance: float, leg: float) -> float:
        """Along the centre line of the bar, from a section to the bar's end."""
        straight = max(distance - self.basis.cover(layer.bar), 0.0)
        if not leg:
            return straight
        radius = layer.bender(self.basis.materials).radius(layer.bar)
        return straight - layer.bar / 2 + leg - (2 - math.pi / 2) * radius

    def _shortfall(self, layer: MatLayer, leg: float) -> float:
        lengths = [
            self.basis.code.concrete.anchorage(self._anchored(layer, moment, leg > 0)).design
            - self._room(layer, x, leg)
            for x, moment, _ in self._greatest_ties
        ]
        return max(lengths, default=0.0)

    def leg_needed(self, layer: MatLayer) -> float:
        """Zero where straight ends are enough."""
        if self._shortfall(layer, 0.0) <= 0:
            return 0.0
        shortest = layer.bender(self.basis.materials).shortest_leg(layer.bar)
        return round_up(shortest + max(self._shortfall(layer, shortest), 0.0), 5)

    def anchorage_checks(self, layer: MatLayer) -> Iterator[Check]:
        code, bent = self.basis.code, layer.leg > 0
        if not self._ties:
            return

        def ratio(tie: Tie) -> float:
            needed = code.concrete.anchorage(self._anchored(layer, tie[1], bent)).design
            return needed / max(self._room(layer, tie[0], layer.leg), 1e-3)

        distance, moment, combination = max(self._ties, key=ratio)
        work = Working()
        work.note(self.direction.label)
        if not (self.top or self.direction.is_beam or self.direction.is_tie):
            work.note(say("The force is that of the strut and tie of EN 1992-1-1 9.8.2.2."))
        work("x", distance, "mm")
        needed = code.concrete.anchorage(self._anchored(layer, moment, bent, work), work).design
        room = work(
            "l_prov", self._room(layer, distance, layer.leg), "mm", say("from there to the bar's end")
        )
        name = self.direction.ultimate.names[combination]
        yield work.check("anchorage", needed, room, "mm", name, detailing=True)
        yield from self.bend_limit(layer).checks(layer.bender(self.basis.materials).mandrel(layer.bar))

    def bend_limit(self, layer: MatLayer) -> Limit:
        """A bend may crush the concrete if the bar needs more than five diameters beyond it."""
        code, bender = self.basis.code, layer.bender(self.basis.materials)
        if layer.leg <= round_up(bender.shortest_leg(layer.bar), 5) or not self._ties:
            return NO_MINIMUM
        bars = []
        for distance, moment, _ in self._ties:
            bar = self._anchored(layer, moment, True)
            straight = max(self._room(layer, distance, 0.0) - layer.bar / 2 - bender.radius(layer.bar), 0.0)
            left = max(1 - straight / code.concrete.anchorage(bar).design, 0.0)
            bars.append(replace(bar, stress=max((bar.stress or 0.0) * left, 1.0)))
        return code.concrete.bend_mandrel(max(bars, key=lambda bar: bar.stress or 0.0))
