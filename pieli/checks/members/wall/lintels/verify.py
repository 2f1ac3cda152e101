"""The checks of one span with one cage of bars."""

from functools import lru_cache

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
from pieli.checks.members.shared import Materials, Notation, bar_area
from pieli.checks.members.wall.across import Across, check_across_shear
from pieli.checks.members.wall.job import Job, Trial
from pieli.checks.members.wall.layers import Layers
from pieli.checks.members.wall.lintels import deep
from pieli.checks.members.wall.lintels.cage import Cage, Chord, link_width
from pieli.checks.members.wall.lintels.ends import Anchorer, End, Pull
from pieli.checks.members.wall.lintels.frame import Frame, Peak, peak_of
from pieli.checks.members.wall.mesh import per_length
from pieli.model.checks import Check
from pieli.model.errors import NotCheckedError
from pieli.text.messages import say


class SpanTrial(Trial, kw_only=True):
    frame: Frame
    cage: Cage
    on_plain: bool
    fits: bool = True
    main_ends: list[End] = field(default_factory=list)
    other_ends: list[End] = field(default_factory=list)
    """Left and right."""


class Member(Struct, frozen=True, eq=False):
    """A span, before it has bars."""

    job: Job
    layers: Layers
    frame: Frame
    across: Across | None
    mesh: Notation | None
    """The horizontal bars that run through the whole storey."""
    on_plain: bool
    """A pier that it bears on may be plain concrete."""
    verdict_only: bool = False
    """Only whether it holds is wanted, so the checks stop once one fails."""
    _ties: dict[Chord, tuple[float, float]] = field(default_factory=dict)
    _rules: dict[Chord, BeamRules] = field(default_factory=dict)

    def section(self, chord: Chord, slab: float = 0.0) -> BeamSection:
        return _section(self.job.materials, self.job.thickness, self.frame.height + slab, chord)

    def tie(self, chord: Chord) -> tuple[float, float]:
        """The moment that it resists in a deep beam, and its lever arm."""
        if chord not in self._ties:
            self._ties[chord] = deep.tie_resistance(self.job, self.frame, chord)
        return self._ties[chord]

    def tie_section(self, chord: Chord) -> BeamSection:
        """For cracks and the least steel. A deep beam counts as a beam as deep as its lever arm."""
        section = self.section(chord, self.frame.slab)
        if not self.frame.deep:
            return section
        arm = max(self.tie(chord)[1], 1.0)
        return replace(section, height=arm + chord.centroid, effective_depth=arm)

    def resistance(self, chord: Chord, slab: float = 0.0) -> float:
        if self.frame.deep:
            return self.tie(chord)[0]
        return self.job.code.concrete.bending_resistance(self.section(chord, slab))

    def rules(self, chord: Chord) -> BeamRules:
        if chord not in self._rules:
            section = self.tie_section(chord) if self.frame.deep else self.section(chord)
            self._rules[chord] = self.job.code.concrete.beam_rules(section.bare())
        return self._rules[chord]

    def may_omit_links(self, chord: Chord) -> Limit | None:
        """The rule that excuses a short lintel from having links, if the code has one."""
        rule = self.rules(chord).max_unlinked_span
        return rule if rule.allows(self.frame.clear) else None

    def web_rules(self) -> MeshRules:
        materials = self.job.materials
        return self.job.code.concrete.deep_beam_rules(materials.concrete, materials.steel, self.job.thickness)

    def reverse(self, rules: BeamRules) -> Peak:
        """What the other chord takes: partial fixity at the supports, or load that acts upwards."""
        frame = self.frame
        fixity = 0.0 if frame.cantilever else rules.fixity * frame.moment.value
        return max(frame.reverse, Peak(fixity, frame.moment.combination))

    def spare(self, links: Links | None) -> Links | None:
        """The links that are left for shear once they have hung the load up."""
        if links is None or not self.frame.hung.value:
            return links
        left = 1 - self.frame.hung.value / (links.area_per_length * self.job.materials.steel.design_strength)
        return replace(links, diameter=links.diameter * left**0.5) if left > 1e-3 else None

    def room_needed(self, cage: Cage) -> list[tuple[float, float]]:
        """What the bars need and what there is, through the thickness and over the depth."""
        job, height, chords = self.job, self.frame.height, (cage.main, cage.other)
        gap = job.materials.clear_spacing(cage.main.bar, "top").value
        pairs = [(cage.main.extent + gap + cage.other.extent, height)]
        pairs += [
            (self.layers.thickness_for(chord.bar) + 2 * job.cover, job.thickness)
            for chord in chords
            if not self.layers.inner(chord.bar)
        ]
        if cage.links:
            pairs += self.link_room(cage.links)
        return pairs

    def link_room(self, links: Links) -> list[tuple[float, float]]:
        job, size = self.job, links.diameter
        bender, faces = job.materials.bender(), 2 * job.cover + size
        if links.legs == 1:
            return [
                (bender.tie_reach(size) + faces, job.thickness),
                (bender.shortest_tie(size) + faces, self.frame.height),
            ]
        narrowest = bender.narrowest_link(size)
        tall = narrowest if links.legs == 2 else bender.shortest_tie(size)
        beside = job.thickness - link_width(self.layers, size)
        wide = narrowest if links.legs == 2 else 2 * bender.tie_reach(size) - size
        return [(wide + beside, job.thickness), (tall + faces, self.frame.height)]


@lru_cache(maxsize=1024)
def _section(materials: Materials, thickness: float, height: float, chord: Chord) -> BeamSection:
    sizes = thickness, height, max(height - chord.centroid, 1.0)
    bars = chord.area, chord.bar, chord.inset - chord.bar / 2, chord.spacing or thickness
    return BeamSection(materials.concrete, materials.steel, *sizes, *bars)


def verify_span(member: Member, cage: Cage) -> SpanTrial:
    job, frame = member.job, member.frame
    trial = SpanTrial(frame=frame, cage=cage, on_plain=member.on_plain, horizontal=member.mesh)
    trial.outer, trial.upright = (
        cage.side.diameter if cage.side else 0.0,
        cage.links.diameter if cage.links else 0.0,
    )
    trial.forces = {
        "M_Ed_kNm": frame.moment.value / 1e6,
        "V_Ed_kN": frame.shear.value / 1e3,
        "span_mm": frame.length,
    }
    misfits = [check for pair in member.room_needed(cage) for check in job.check_fit(*pair)]
    trial.fits = not misfits
    strength = (_check_bending, _check_shear, _check_bearing)
    rest = (_check_service, _check_across, _check_ends, _check_chords, _check_web) if trial.fits else ()
    for step in (*strength, *rest):
        if member.verdict_only and step in rest and not trial.holds:
            break
        try:
            trial.checks += step(member, trial)
        except NotCheckedError as error:
            trial.unchecked.append(str(error))
    trial.checks += misfits[:1]
    return trial


def _check_bending(member: Member, trial: SpanTrial) -> list[Check]:
    job, frame, cage = member.job, member.frame, trial.cage
    reverse, checks = member.reverse(member.rules(cage.main)), []
    other = "sagging" if frame.cantilever else "hogging"
    for id, chord, peak, slab in (
        ("bending", cage.main, frame.moment, frame.slab),
        (other, cage.other, reverse, 0.0),
    ):
        if id != "bending" and peak.value <= 0:
            continue
        if frame.deep:
            checks.append(deep.check_tie(job, frame, chord, id, *peak))
        else:
            checks.append(replace(check_bending(job.code, member.section(chord, slab), *peak), id=id))
    return checks


def _check_shear(member: Member, trial: SpanTrial) -> list[Check]:
    job, frame, cage = member.job, member.frame, trial.cage
    spare = member.spare(cage.links)
    if frame.deep:
        arm, web = member.tie(cage.main)[1], spare.area_per_length if spare else 0.0
        struts = (deep.check_strut(job, support, cage.main, arm, web) for support in frame.supports)
        checks = [max(struts, key=lambda check: check.utilisation)]
    else:
        checks = [check_shear(job.code, member.section(cage.main), spare, *frame.shear)]
    if frame.hung.value:
        work = Working()
        f_yd = work("f_yd", job.code.concrete.tie_strength(job.materials.steel, work), "MPa")
        work.note(say("The links hang this load up first, and only the rest of them counts in shear."))
        pull = work("a_sw", cage.links.area_per_length if cage.links else 0.0, "mm²/m") * f_yd
        work("q_Rd", pull, "kN/m", "a_sw·f_yd")
        checks.append(work.check("suspension", frame.hung.value, pull, "kN/m", frame.hung.combination))
    return checks


def _check_bearing(member: Member, trial: SpanTrial) -> list[Check]:
    job = member.job
    support = max(member.frame.supports, key=lambda each: each.reaction.value / each.bearing)
    size = support.bearing, job.thickness
    area = LoadedArea(job.plain_concrete() if member.on_plain else job.materials.concrete, size, size)
    if member.frame.deep:
        node = job.code.concrete.node_strength(job.materials.concrete, 1) * size[0] * size[1]
        if node <= job.code.concrete.bearing_resistance(area):
            return [deep.check_node(job, support)]
    return [check_bearing(job.code, area, *support.reaction)]


def _check_service(member: Member, trial: SpanTrial) -> list[Check]:
    job, frame = member.job, member.frame
    section, (lasting, combination) = member.tie_section(trial.cage.main), frame.lasting
    checks = [
        *job.code.concrete.crack_checks(section, job.materials.exposure, lasting, frame.service, combination)
    ]
    if not frame.deep:
        work, moment = Working(), frame.moment
        limit = job.code.concrete.span_depth_limit(
            section, frame.length, moment.value, frame.cantilever, work
        )
        checks.append(
            work.check("deflection", frame.length / section.effective_depth, limit, "", moment.combination)
        )
    return checks


def _check_across(member: Member, trial: SpanTrial) -> list[Check]:
    """Wind or earth bends it sideways, on the outer bar of each chord. The two shares add."""
    job, frame, cage, across = member.job, member.frame, trial.cage, member.across
    if across is None:
        return []
    chords, t = (cage.main, cage.other), job.thickness
    arm = min(chord.half if chord.rows[0] > 1 else -abs(chord.half) for chord in chords)
    area = sum(bar_area(chord.bar) * len(chord.rows) for chord in chords)
    section = BeamSection(job.materials.concrete, job.materials.steel, frame.height, t, t / 2 + arm, area)
    upright = max(member.resistance(cage.main, frame.slab), 1e-9)
    sideways = max(job.code.concrete.bending_resistance(section), 1e-9)
    shares = np.maximum(frame.moments, 0.0) / upright + across.moments / sideways
    index, work = int(shares.argmax()), Working()
    work.cite(job.code.concrete.section_clause)
    work("M_Ed", max(float(frame.moments[index]), 0.0), "kNm")
    work("M_Rd", upright, "kNm")
    work("M_Ed,z", float(across.moments[index]), "kNm")
    work("M_Rd,z", sideways, "kNm")
    total, combination = peak_of(shares, job.ultimate)
    work("Σ", total, "", "M_Ed/M_Rd + M_Ed,z/M_Rd,z")
    return [
        work.check("biaxial_bending", total, 1.0, "", combination),
        check_across_shear(job, section, across),
    ]


def _check_ends(member: Member, trial: SpanTrial) -> list[Check]:
    job, frame, cage = member.job, member.frame, trial.cage
    main = Anchorer(job, frame, cage.main, top=frame.cantilever)
    other = Anchorer(job, frame, cage.other, top=not frame.cantilever)
    trial.main_ends = main.ends(_main_pulls(member, cage), [0.0, 0.0])
    reverse = member.reverse(member.rules(cage.main))
    force = reverse.value / _lever_arm(member, cage.other)
    pulls = [
        replace(
            end.pull, force=force * bool(end.pull.support), combination=reverse.combination, back_span=None
        )
        for end in trial.main_ends
    ]
    hook = main.cover - job.cover + cage.main.bar
    trial.other_ends = other.ends(pulls, [hook if end.leg else 0.0 for end in trial.main_ends])
    ends = [(main, end) for end in trial.main_ends] + [(other, end) for end in trial.other_ends]
    anchorer, end = max(ends, key=lambda each: each[1].ratio)
    return [check] if (check := anchorer.check(end)) else []


def _lever_arm(member: Member, chord: Chord) -> float:
    """At the chord's full force, which is the least."""
    force = chord.area * member.job.materials.steel.design_strength
    if member.frame.deep:
        return max(member.tie(chord)[1], 1.0)
    return max(member.resistance(chord) / force, 0.7 * member.section(chord).effective_depth)


def _main_pulls(member: Member, cage: Cage) -> list[Pull]:
    """A tie is anchored in full, and a beam's bars for the force that shear leaves in them."""
    job, frame = member.job, member.frame
    arm, (moment, combination) = _lever_arm(member, cage.main), frame.moment

    def at_end(shear: Peak) -> Peak:
        if frame.deep:
            return Peak(moment / arm, combination)
        section, links = member.section(cage.main), member.spare(cage.links)
        return Peak(job.code.concrete.support_tension(section, links, shear.value), shear.combination)

    if not frame.cantilever:
        return [Pull(each.face, each.outward, *at_end(each.shear), each.length) for each in frame.supports]
    (root,), span = frame.supports, frame.span
    pulls = [Pull(root.face, root.outward, moment / arm, combination, root.length, min(arm, frame.length))]
    # Towards the tip the bars are anchored from the last point load, or from the root without one.
    edges = [(root.face - each.x) * root.outward - each.length / 2 for each in span.bearings]
    start = min(max([0.0, *edges]), frame.clear)
    force = at_end(frame.shear) if span.bearings else Peak(moment / arm, combination)
    pulls.append(Pull(root.face - root.outward * start, -root.outward, *force, tip=frame.clear - start))
    return sorted(pulls, key=lambda pull: pull.outward)


def _check_chords(member: Member, trial: SpanTrial) -> list[Check]:
    job, frame, (main, other) = member.job, member.frame, (trial.cage.main, trial.cage.other)
    rules, materials = member.rules(main), job.materials
    in_tension = frame.reverse.value > 0 or not (frame.deep or frame.cantilever)
    links, side = trial.cage.links, trial.cage.side
    outermost = max(links.diameter if links else main.bar, side.diameter if side else 0.0)
    return [
        *rules.min_steel.checks(min(main.area, other.area) if in_tension else main.area),
        *rules.max_steel.checks(max(main.area, other.area)),
        *rules.min_bar.checks(main.bar),
        *rules.max_spacing.checks(main.spacing),
        *max(
            materials.least_cover(outermost).checks(job.cover),
            *(materials.least_cover(each.bar).checks(_least_cover(job, each)) for each in (main, other)),
            key=lambda checks: checks[0].utilisation,
        ),
    ]


def _least_cover(job: Job, chord: Chord) -> float:
    return min(chord.inset, job.thickness / 2 - abs(chord.half)) - chord.bar / 2


def _check_web(member: Member, trial: SpanTrial) -> list[Check]:
    frame, links, side = member.frame, trial.cage.links, trial.cage.side
    rules = member.rules(trial.cage.main)
    if links is None:
        if excused := member.may_omit_links(trial.cage.main):
            return [*excused.checks(frame.clear)]
        return [*(member.web_rules().min_vertical if frame.deep else rules.min_links).checks(0.0)]
    checks = [*rules.min_link.checks(links.diameter)]
    if (clear := links.spacing - links.diameter) < 50:
        checks += member.job.materials.clear_spacing(links.diameter, "vertical").checks(clear)
    if not frame.deep:
        apart = link_width(member.layers, links.diameter) / (links.legs - 1) if links.legs > 1 else 0.0
        checks += [
            *rules.min_links.checks(links.area_per_length),
            *rules.max_link_spacing.checks(links.spacing),
        ]
        return [*checks, *rules.max_leg_spacing.checks(apart)]
    web = member.web_rules()
    checks += [
        *web.min_vertical.checks(links.area_per_length / 2),
        *web.max_vertical_spacing.checks(links.spacing),
    ]
    if side:
        checks += web.min_horizontal.checks(per_length(side) * member.layers.share)
        checks += web.max_horizontal_spacing.checks(side.spacing or 0.0)
    return checks
