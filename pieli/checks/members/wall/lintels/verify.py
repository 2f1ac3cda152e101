"""The checks of one span with one cage of bars."""

import numpy as np
from msgspec import Struct, field
from msgspec.structs import replace

from pieli.checks.codes import (
    BeamRules,
    BeamSection,
    Limit,
    Links,
    LoadedArea,
    MeshRules,
    Working,
    check_bearing,
    check_bending,
    check_shear,
)
from pieli.checks.members.shared import Notation, bar_area
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.lateral import LateralLoad, check_sideways_shear
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.lintels import deep
from pieli.checks.members.wall.lintels.anchorage import AnchoredForce, ChordAnchorage, ChordEnd
from pieli.checks.members.wall.lintels.beam import LintelBeam, PeakForce, peak_of
from pieli.checks.members.wall.lintels.cage import Chord, LintelCage, link_width
from pieli.checks.members.wall.mesh import per_length
from pieli.checks.members.wall.trial import Trial
from pieli.model.checks import Check
from pieli.model.errors import NotCheckedError
from pieli.text.messages import message_of, say


class SpanTrial(Trial, kw_only=True):
    beam: LintelBeam
    cage: LintelCage
    on_plain: bool
    fits: bool = True
    main_ends: list[ChordEnd] = field(default_factory=list)
    other_ends: list[ChordEnd] = field(default_factory=list)
    """Left and right."""


class ReinforcedLintel(Struct, frozen=True, eq=False):
    """A lintel, cantilever or deep beam, whose resistances and rules can be asked for any bars."""

    basis: WallBasis
    layers: Layers
    beam: LintelBeam
    lateral: LateralLoad | None
    mesh: Notation | None
    """The horizontal bars that run through the whole storey."""
    on_plain: bool
    """A pier that it bears on may be plain concrete."""
    verdict_only: bool = False
    """Only whether it holds is wanted, so the checks stop once one fails."""

    def section(self, chord: Chord, slab: float = 0.0) -> BeamSection:
        """The section with this chord in tension, and this depth of slab on top."""
        materials, width, height = self.basis.materials, self.basis.thickness, self.beam.height + slab
        depth = max(height - chord.centroid, 1.0)
        cover, spacing = chord.inset - chord.bar / 2, chord.spacing or width
        return BeamSection(
            materials.concrete, materials.steel, width, height, depth, chord.area, chord.bar, cover, spacing
        )

    def tie(self, chord: Chord) -> tuple[float, float]:
        """The moment that a chord resists as the tie of a deep beam, and its lever arm."""
        return deep.tie_resistance(self.basis, self.beam, chord)

    def tie_section(self, chord: Chord) -> BeamSection:
        """The section for cracks and the least steel. A deep beam counts as deep as its lever arm."""
        section = self.section(chord, self.beam.slab)
        if not self.beam.deep:
            return section
        arm = max(self.tie(chord)[1], 1.0)
        return replace(section, height=arm + chord.centroid, effective_depth=arm)

    def resistance(self, chord: Chord, slab: float = 0.0) -> float:
        if self.beam.deep:
            return self.tie(chord)[0]
        return self.basis.code.concrete.bending_resistance(self.section(chord, slab))

    def rules(self, chord: Chord) -> BeamRules:
        section = self.tie_section(chord) if self.beam.deep else self.section(chord)
        return self.basis.code.concrete.beam_rules(section.bare())

    def may_omit_links(self, chord: Chord) -> Limit | None:
        """The rule that excuses a short lintel from having links, if the code has one."""
        rule = self.rules(chord).max_unlinked_span
        return rule if rule.allows(self.beam.clear) else None

    def web_rules(self) -> MeshRules:
        materials = self.basis.materials
        return self.basis.code.concrete.deep_beam_rules(
            materials.concrete, materials.steel, self.basis.thickness
        )

    def reverse(self, rules: BeamRules) -> PeakForce:
        """What the other chord takes: partial fixity at the supports, or load that acts upwards."""
        beam = self.beam
        fixity = 0.0 if beam.cantilever else rules.fixity * beam.moment.value
        return max(beam.reverse, PeakForce(fixity, beam.moment.combination))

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


def verify_span(lintel: ReinforcedLintel, cage: LintelCage) -> SpanTrial:
    basis, beam = lintel.basis, lintel.beam
    trial = SpanTrial(beam=beam, cage=cage, on_plain=lintel.on_plain, horizontal=lintel.mesh)
    trial.outer = cage.side.diameter if cage.side else 0.0
    trial.vertical_bar = cage.links.diameter if cage.links else 0.0
    trial.forces = {
        "M_Ed_kNm": beam.moment.value / 1e6,
        "V_Ed_kN": beam.shear.value / 1e3,
        "span_mm": beam.length,
    }
    misfits = [check for pair in lintel.room_needed(cage) for check in basis.check_fit(*pair)]
    trial.fits = not misfits
    strength = (_check_bending, _check_shear, _check_bearing)
    rest = (_check_service, _check_across, _check_ends, _check_chords, _check_web) if trial.fits else ()
    for step in (*strength, *rest):
        if lintel.verdict_only and step in rest and not trial.holds:
            break
        try:
            trial.checks += step(lintel, trial)
        except NotCheckedError as error:
            trial.unchecked.append(message_of(error))
    trial.checks += misfits[:1]
    return trial


def _check_bending(lintel: ReinforcedLintel, trial: SpanTrial) -> list[Check]:
    basis, beam, cage = lintel.basis, lintel.beam, trial.cage
    reverse, checks = lintel.reverse(lintel.rules(cage.main)), []
    other = "sagging" if beam.cantilever else "hogging"
    for id, chord, peak, slab in (
        ("bending", cage.main, beam.moment, beam.slab),
        (other, cage.other, reverse, 0.0),
    ):
        if id != "bending" and peak.value <= 0:
            continue
        if beam.deep:
            checks.append(deep.check_tie(basis, beam, chord, id, *peak))
        else:
            checks.append(replace(check_bending(basis.code, lintel.section(chord, slab), *peak), id=id))
    return checks


def _check_shear(lintel: ReinforcedLintel, trial: SpanTrial) -> list[Check]:
    basis, beam, cage = lintel.basis, lintel.beam, trial.cage
    spare = lintel.spare(cage.links)
    if beam.deep:
        arm, web = lintel.tie(cage.main)[1], spare.area_per_length if spare else 0.0
        struts = (deep.check_strut(basis, support, cage.main, arm, web) for support in beam.supports)
        checks = [max(struts, key=lambda check: check.utilisation)]
    else:
        checks = [check_shear(basis.code, lintel.section(cage.main), spare, *beam.shear)]
    if beam.hung.value:
        work = Working()
        f_yd = work("f_yd", basis.code.concrete.tie_strength(basis.materials.steel, work), "MPa")
        work.note(say("The links hang this load up first, and only the rest of them counts in shear."))
        a_sw = work("a_sw", cage.links.area_per_length if cage.links else 0.0, "mm²/m")
        q_rd = work("q_Rd", a_sw * f_yd, "kN/m", "a_sw·f_yd")
        checks.append(work.check("suspension", beam.hung.value, q_rd, "kN/m", beam.hung.combination))
    return checks


def _check_bearing(lintel: ReinforcedLintel, trial: SpanTrial) -> list[Check]:
    basis = lintel.basis
    support = max(lintel.beam.supports, key=lambda support: support.reaction.value / support.bearing)
    size = support.bearing, basis.thickness
    area = LoadedArea(basis.plain_concrete() if lintel.on_plain else basis.materials.concrete, size, size)
    if lintel.beam.deep:
        node = basis.code.concrete.node_strength(basis.materials.concrete, 1) * size[0] * size[1]
        if node <= basis.code.concrete.bearing_resistance(area):
            return [deep.check_node(basis, support)]
    return [check_bearing(basis.code, area, *support.reaction)]


def _check_service(lintel: ReinforcedLintel, trial: SpanTrial) -> list[Check]:
    basis, beam = lintel.basis, lintel.beam
    section, (lasting, combination) = lintel.tie_section(trial.cage.main), beam.lasting
    checks = [
        *basis.code.concrete.crack_checks(
            section, basis.materials.exposure, lasting, beam.service, combination
        )
    ]
    if not beam.deep:
        work, moment = Working(), beam.moment
        limit = basis.code.concrete.span_depth_limit(
            section, beam.length, moment.value, beam.cantilever, work
        )
        checks.append(
            work.check("deflection", beam.length / section.effective_depth, limit, "", moment.combination)
        )
    return checks


def _check_across(lintel: ReinforcedLintel, trial: SpanTrial) -> list[Check]:
    """Wind or earth bends it sideways, on the outer bar of each chord. The two shares add."""
    basis, beam, cage, lateral = lintel.basis, lintel.beam, trial.cage, lintel.lateral
    if lateral is None:
        return []
    chords, t = (cage.main, cage.other), basis.thickness
    arm = min(chord.half if chord.rows[0] > 1 else -abs(chord.half) for chord in chords)
    area = sum(bar_area(chord.bar) * len(chord.rows) for chord in chords)
    section = BeamSection(basis.materials.concrete, basis.materials.steel, beam.height, t, t / 2 + arm, area)
    vertical = max(lintel.resistance(cage.main, beam.slab), 1e-9)
    sideways = max(basis.code.concrete.bending_resistance(section), 1e-9)
    shares = np.maximum(beam.moments, 0.0) / vertical + lateral.moments / sideways
    index, work = int(shares.argmax()), Working()
    work.cite(basis.code.concrete.section_clause)
    work("M_Ed", max(float(beam.moments[index]), 0.0), "kNm")
    work("M_Rd", vertical, "kNm")
    work("M_Ed,z", float(lateral.moments[index]), "kNm")
    work("M_Rd,z", sideways, "kNm")
    total, combination = peak_of(shares, basis.ultimate)
    work("Σ", total, "", "M_Ed/M_Rd + M_Ed,z/M_Rd,z")
    return [
        work.check("biaxial_bending", total, 1.0, "", combination),
        check_sideways_shear(basis, section, lateral),
    ]


def _check_ends(lintel: ReinforcedLintel, trial: SpanTrial) -> list[Check]:
    basis, beam, cage = lintel.basis, lintel.beam, trial.cage
    main = ChordAnchorage(basis, beam, cage.main, top=beam.cantilever)
    other = ChordAnchorage(basis, beam, cage.other, top=not beam.cantilever)
    trial.main_ends = main.ends(_main_pulls(lintel, cage), [0.0, 0.0])
    reverse = lintel.reverse(lintel.rules(cage.main))
    force = reverse.value / _lever_arm(lintel, cage.other)
    pulls = [
        replace(
            end.pull, force=force * bool(end.pull.support), combination=reverse.combination, back_span=None
        )
        for end in trial.main_ends
    ]
    hook = main.cover - basis.cover + cage.main.bar
    trial.other_ends = other.ends(pulls, [hook if end.leg else 0.0 for end in trial.main_ends])
    ends = [(main, end) for end in trial.main_ends] + [(other, end) for end in trial.other_ends]
    anchorage, end = max(ends, key=lambda pair: pair[1].ratio)
    check = anchorage.check(end)
    return [check] if check else []


def _lever_arm(lintel: ReinforcedLintel, chord: Chord) -> float:
    """The lever arm at the chord's full force, where it is least."""
    force = chord.area * lintel.basis.materials.steel.design_strength
    if lintel.beam.deep:
        return max(lintel.tie(chord)[1], 1.0)
    return max(lintel.resistance(chord) / force, 0.7 * lintel.section(chord).effective_depth)


def _main_pulls(lintel: ReinforcedLintel, cage: LintelCage) -> list[AnchoredForce]:
    """A tie is anchored in full, and a beam's bars for the force that shear leaves in them."""
    basis, beam = lintel.basis, lintel.beam
    arm, (moment, combination) = _lever_arm(lintel, cage.main), beam.moment

    def at_end(shear: PeakForce) -> PeakForce:
        if beam.deep:
            return PeakForce(moment / arm, combination)
        section, links = lintel.section(cage.main), lintel.spare(cage.links)
        return PeakForce(basis.code.concrete.support_tension(section, links, shear.value), shear.combination)

    if not beam.cantilever:
        return [
            AnchoredForce(support.face, support.outward, *at_end(support.shear), support.length)
            for support in beam.supports
        ]
    (root,), span = beam.supports, beam.span
    pulls = [
        AnchoredForce(root.face, root.outward, moment / arm, combination, root.length, min(arm, beam.length))
    ]
    # Towards the tip the bars are anchored from the last point load, or from the root without one.
    edges = [(root.face - bearing.x) * root.outward - bearing.length / 2 for bearing in span.bearings]
    start = min(max([0.0, *edges]), beam.clear)
    force = at_end(beam.shear) if span.bearings else PeakForce(moment / arm, combination)
    pulls.append(
        AnchoredForce(root.face - root.outward * start, -root.outward, *force, tip=beam.clear - start)
    )
    return sorted(pulls, key=lambda pull: pull.outward)


def _check_chords(lintel: ReinforcedLintel, trial: SpanTrial) -> list[Check]:
    basis, beam, (main, other) = lintel.basis, lintel.beam, (trial.cage.main, trial.cage.other)
    rules, materials = lintel.rules(main), basis.materials
    in_tension = beam.reverse.value > 0 or not (beam.deep or beam.cantilever)
    links, side = trial.cage.links, trial.cage.side
    outermost = max(links.diameter if links else main.bar, side.diameter if side else 0.0)
    return [
        *rules.min_steel.checks(min(main.area, other.area) if in_tension else main.area),
        *rules.max_steel.checks(max(main.area, other.area)),
        *rules.min_bar.checks(main.bar),
        *rules.max_spacing.checks(main.spacing),
        *max(
            materials.least_cover(outermost).checks(basis.cover),
            *(materials.least_cover(chord.bar).checks(_least_cover(basis, chord)) for chord in (main, other)),
            key=lambda checks: checks[0].utilisation,
        ),
    ]


def _least_cover(basis: WallBasis, chord: Chord) -> float:
    return min(chord.inset, basis.thickness / 2 - abs(chord.half)) - chord.bar / 2


def _check_web(lintel: ReinforcedLintel, trial: SpanTrial) -> list[Check]:
    beam, links, side = lintel.beam, trial.cage.links, trial.cage.side
    rules = lintel.rules(trial.cage.main)
    if links is None:
        if excused := lintel.may_omit_links(trial.cage.main):
            return [*excused.checks(beam.clear)]
        return [*(lintel.web_rules().min_vertical if beam.deep else rules.min_links).checks(0.0)]
    checks = [*rules.min_link.checks(links.diameter)]
    if (clear := links.spacing - links.diameter) < 50:
        checks += lintel.basis.materials.clear_spacing(links.diameter, "vertical").checks(clear)
    if not beam.deep:
        apart = link_width(lintel.layers, links.diameter) / (links.legs - 1) if links.legs > 1 else 0.0
        checks += [
            *rules.min_links.checks(links.area_per_length),
            *rules.max_link_spacing.checks(links.spacing),
        ]
        return [*checks, *rules.max_leg_spacing.checks(apart)]
    web = lintel.web_rules()
    checks += [
        *web.min_vertical.checks(links.area_per_length / 2),
        *web.max_vertical_spacing.checks(links.spacing),
    ]
    if side:
        checks += web.min_horizontal.checks(per_length(side) * lintel.layers.share)
        checks += web.max_horizontal_spacing.checks(side.spacing or 0.0)
    return checks
