"""A span with any bars in it: what they resist, what they must resist, and the rules that they keep."""

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from pieli.checks.codes import SILENT, BeamRules, BeamSection, Limit, Links, MeshRules, Working
from pieli.checks.idealisation.tolerances import SECONDARY_RESERVE
from pieli.checks.members.shared import Notation
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.lateral import LateralLoad
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.lintels import deep
from pieli.checks.members.wall.lintels.beam import LintelBeam
from pieli.checks.members.wall.lintels.cage import Chord, LintelCage, link_width
from pieli.checks.members.wall.lintels.forces import Bending, PeakForce, peak_of
from pieli.checks.members.wall.twisting import widest_torsion_links
from pieli.model.actions import Array


class ReinforcedLintel(Struct, frozen=True, eq=False):
    """A lintel, cantilever or deep beam. `top` tells which of its two chords is meant."""

    basis: WallBasis
    """With the room that the beam has."""
    layers: Layers
    beam: LintelBeam
    lateral: LateralLoad | None
    mesh: Notation | None
    """The horizontal bars that run through the whole storey."""
    on_plain: bool
    """A pier that it bears on may be plain concrete."""
    verdict_only: bool = False
    """Only whether it holds is wanted, so the checks stop once one fails."""

    def section(self, chord: Chord) -> BeamSection:
        """The section with this chord in tension."""
        materials, width, height = self.basis.materials, self.basis.thickness, self.beam.height
        depth = max(height - chord.centroid, 1.0)
        cover, spacing = chord.inset - chord.bar / 2, chord.spacing or width
        return BeamSection(
            materials.concrete, materials.steel, width, height, depth, chord.area, chord.bar, cover, spacing
        )

    def tie_section(self, chord: Chord) -> BeamSection:
        """The section for cracks and the least steel. A deep beam counts as deep as its lever arm."""
        section = self.section(chord)
        if not self.beam.deep:
            return section
        arm = self.lever_arm(chord)
        return replace(section, height=arm + chord.centroid, effective_depth=arm)

    def resistance(self, chord: Chord, work: Working = SILENT) -> float:
        """The moment that it resists with this chord in tension."""
        section = self.section(chord)
        if self.beam.deep:
            return deep.tie_resistance(self.basis, self.beam, section.effective_depth, chord.area, work)[0]
        return self.basis.code.concrete.bending_resistance(section, work)

    def lever_arm(self, chord: Chord) -> float:
        """The lever arm at the chord's full force, where it is least."""
        depth = max(self.beam.height - chord.centroid, 1.0)
        if self.beam.deep:
            return max(deep.tie_resistance(self.basis, self.beam, depth, chord.area)[1], 1.0)
        force = chord.area * self.basis.materials.steel.design_strength
        return max(self.resistance(chord) / force, 0.7 * depth)

    def tension_arm(self, chord: Chord) -> float:
        """The moment that pulls on a chord as hard as one unit of axial tension does."""
        z = self.lever_arm(chord)
        return max(z - (self.beam.height / 2 - chord.centroid), z / 2)

    def pulling_moments(self, bending: Bending, chord: Chord, *, top: bool) -> Array:
        """The force in a chord times its lever arm, at each section. Axial compression earns nothing."""
        moment = -bending.moment if top else bending.moment
        # A moment that relieves the chord acts between the two chords, on a longer arm.
        relieved = np.maximum(moment, moment * (self.lever_arm(chord) / self.beam.height))
        return np.asarray(relieved - np.minimum(bending.axial, 0.0) * self.tension_arm(chord))

    def pull(self, chord: Chord, *, top: bool) -> PeakForce:
        """The greatest of those in any ultimate combination."""
        return peak_of(self.pulling_moments(self.beam.ultimate, chord, top=top), self.basis.ultimate)

    def partial_fixity(self, main: Chord) -> PeakForce:
        """What the top chord takes at a support, however simple the analyses take that to be."""
        if self.beam.cantilever:
            return PeakForce(0.0, "")
        moment, combination = peak_of(self.beam.ultimate.moment, self.basis.ultimate)
        return PeakForce(self.rules(main).fixity * moment, combination)

    def reverse(self, main: Chord, other: Chord) -> PeakForce:
        """The moment that the other chord is designed for."""
        return max(self.pull(other, top=not self.beam.cantilever), self.partial_fixity(main))

    def reverses(self, other: Chord) -> bool:
        """Whether an analysis finds tension in the other chord."""
        return self.pull(other, top=not self.beam.cantilever).value > 0

    def needs_least_steel(self, other: Chord) -> bool:
        """Whether the other chord must have the least steel of a chord in tension."""
        if not (self.beam.deep or self.beam.cantilever):
            return True
        return SECONDARY_RESERVE * self.pull(other, top=not self.beam.cantilever).value > self.resistance(
            other
        )

    def rules(self, chord: Chord) -> BeamRules:
        """Those for the whole thickness, though a recess may leave less of it to the bars."""
        section = replace(self.tie_section(chord).bare(), width=self.basis.wall.thickness)
        return self.basis.code.concrete.beam_rules(section)

    def may_omit_links(self, chord: Chord) -> Limit | None:
        """The rule that excuses a short lintel from having links, if the code has one."""
        rule = self.rules(chord).max_unlinked_span
        return rule if rule.allows(self.beam.clear) else None

    @property
    def widest_torsion_links(self) -> float:
        return widest_torsion_links(self.basis.thickness, self.beam.height)

    def web_rules(self) -> MeshRules:
        materials = self.basis.materials
        return self.basis.code.concrete.deep_beam_rules(
            materials.concrete, materials.steel, self.basis.wall.thickness
        )

    def spare(self, links: Links | None) -> Links | None:
        """The links that are left for shear once they have hung the load up."""
        if links is None or not self.beam.hung.value:
            return links
        left = 1 - self.beam.hung.value / (links.area_per_length * self.basis.materials.steel.design_strength)
        return replace(links, diameter=links.diameter * left**0.5) if left > 1e-3 else None

    def room_needed(self, cage: LintelCage) -> list[tuple[float, float]]:
        """What the bars need and what there is, through the thickness and over the depth."""
        basis, height, chords = self.basis, self.beam.height, (cage.main, cage.other)
        gap = basis.materials.clear_spacing(cage.main.bar, "top").value
        pairs = [(cage.main.extent + gap + cage.other.extent, height)]
        pairs += [
            (self.layers.thickness_for(chord.bar) + 2 * basis.cover, basis.thickness)
            for chord in chords
            if not self.layers.inner(chord.bar)
        ]
        if cage.links:
            pairs += self.link_room(cage.links)
        return pairs

    def link_room(self, links: Links) -> list[tuple[float, float]]:
        basis, size = self.basis, links.diameter
        bender, faces = basis.materials.bender(), 2 * basis.cover + size
        if links.legs == 1:
            return [
                (bender.tie_reach(size) + faces, basis.thickness),
                (bender.shortest_tie(size) + faces, self.beam.height),
            ]
        narrowest = bender.narrowest_link(size)
        tall = narrowest if links.legs == 2 else bender.shortest_tie(size)
        beside = basis.thickness - link_width(self.layers, size)
        wide = narrowest if links.legs == 2 else 2 * bender.tie_reach(size) - size
        return [(wide + beside, basis.thickness), (tall + faces, self.beam.height)]
