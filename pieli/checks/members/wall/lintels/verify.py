"""The checks of one span with one cage of bars."""

from collections.abc import Callable

import numpy as np
from msgspec import field

from pieli.checks.codes import Working
from pieli.checks.members.shared import all_hold, noting
from pieli.checks.members.shared.sums import force_sum
from pieli.checks.members.wall.basis import WallBasis
from pieli.checks.members.wall.lintels import strength
from pieli.checks.members.wall.lintels.anchorage import ChordAnchorage, ChordEnd
from pieli.checks.members.wall.lintels.beam import LintelBeam
from pieli.checks.members.wall.lintels.cage import Chord, LintelCage, link_width
from pieli.checks.members.wall.lintels.forces import peak_of
from pieli.checks.members.wall.lintels.pulls import pulls_of
from pieli.checks.members.wall.lintels.reinforced import ReinforcedLintel
from pieli.checks.members.wall.mesh import per_length
from pieli.checks.members.wall.trial import Trial
from pieli.checks.members.wall.twisting import check_link_spacing
from pieli.model.checks import Check


class SpanTrial(Trial, kw_only=True):
    beam: LintelBeam
    cage: LintelCage
    on_plain: bool
    fits: bool = True
    main_holds: bool = True
    other_holds: bool = True
    """Each chord keeps its cracks narrow, and is anchored."""
    main_ends: list[ChordEnd] = field(default_factory=list)
    other_ends: list[ChordEnd] = field(default_factory=list)
    """Left and right."""


def verify_span(
    lintel: ReinforcedLintel,
    cage: LintelCage,
    check_ends: Callable[[ReinforcedLintel, SpanTrial], list[Check]] | None = None,
) -> SpanTrial:
    """The ends of the chords are designed here, unless `check_ends` verifies those that there are."""
    trial = SpanTrial(beam=lintel.beam, cage=cage, on_plain=lintel.on_plain, horizontal=lintel.mesh)
    trial.outer = cage.side.diameter if cage.side else 0.0
    trial.vertical_bar = cage.links.diameter if cage.links else 0.0
    misfits = [check for pair in lintel.room_needed(cage) for check in lintel.basis.check_fit(*pair)]
    trial.fits = not misfits
    for check_strength in (strength.check_bending, strength.check_web):
        with noting(trial.unchecked):
            trial.checks += check_strength(lintel, cage)
    with noting(trial.unchecked):
        trial.checks += strength.check_bearing(lintel)
    for step in (_check_service, _check_across, check_ends or _check_ends, _check_chords, _check_web_bars):
        if misfits or (lintel.verdict_only and not trial.holds):
            break
        with noting(trial.unchecked):
            trial.checks += step(lintel, trial)
    trial.checks += misfits[:1]
    return trial


def record_forces(lintel: ReinforcedLintel, trial: SpanTrial) -> None:
    """Gives a trial the design forces of each chord and of the web, with the rows that add up to them."""
    basis, beam, (moment, axial) = lintel.basis, lintel.beam, lintel.beam.sections
    chords = [(trial.cage.main, beam.cantilever, "")]
    if lintel.reverses(trial.cage.other):
        chords.append((trial.cage.other, not beam.cantilever, "reverse_"))
    forces = []
    for chord, top, label in chords:
        pulls = lintel.pulling_moments(beam.ultimate, chord, top=top)
        row, section = divmod(int(pulls.argmax()), len(moment))
        forces.append((f"M_Ed_{label}kNm", moment[section] / (-1e6 if top else 1e6), row))
        if basis.ultimate.factors[row] @ axial[section]:
            forces.append((f"N_Ed_{label}kN", axial[section] / 1e3, row))
    row, station = divmod(int(np.abs(beam.shears).argmax()), len(beam.forces.stations))
    forces.append(("V_Ed_kN", beam.forces.shear[station] / np.copysign(1e3, beam.shears[row, station]), row))
    if beam.torsion and beam.span.across:
        row, station = divmod(int(beam.torsion.moments.argmax()), len(beam.forces.stations))
        effects = beam.span.across.torsion[station]
        forces.append(("T_Ed_kNm", effects / np.copysign(1e6, basis.ultimate.factors[row] @ effects), row))
    trial.state(force_sum(name, effects, basis.actions, basis.ultimate, row) for name, effects, row in forces)
    trial.forces["span_mm"] = beam.length


def _check_service(lintel: ReinforcedLintel, trial: SpanTrial) -> list[Check]:
    """Cracks at the chord where they are worse, and the slenderness of a beam."""
    beam, cage = lintel.beam, trial.cage
    checks = _check_cracks(lintel, cage.main, top=beam.cantilever)
    trial.main_holds &= all_hold(checks)
    if lintel.reverses(cage.other):
        others = _check_cracks(lintel, cage.other, top=not beam.cantilever)
        trial.other_holds &= all_hold(others)
        checks = max(checks, others, key=lambda found: max((check.utilisation for check in found), default=0))
    if not beam.deep:
        work, section = Working(), lintel.section(cage.main)
        moment, combination = lintel.pull(cage.main, top=beam.cantilever)
        code = lintel.basis.code
        limit = code.concrete.span_depth_limit(section, beam.length, moment, beam.cantilever, work)
        checks.append(work.check("deflection", beam.length / section.effective_depth, limit, "", combination))
    return checks


def _check_cracks(lintel: ReinforcedLintel, chord: Chord, *, top: bool) -> list[Check]:
    basis, section = lintel.basis, lintel.tie_section(chord)
    (lasting, combination), (total, _) = (
        peak_of(lintel.pulling_moments(bending, chord, top=top), bending.combinations)
        for bending in (lintel.beam.lasting, lintel.beam.characteristic)
    )
    return [*basis.code.concrete.crack_checks(section, basis.materials.exposure, lasting, total, combination)]


def _check_across(lintel: ReinforcedLintel, trial: SpanTrial) -> list[Check]:
    return strength.check_across(lintel, trial.cage)


def _check_ends(lintel: ReinforcedLintel, trial: SpanTrial) -> list[Check]:
    basis, beam, cage = lintel.basis, lintel.beam, trial.cage
    main = ChordAnchorage(basis, beam, cage.main, top=beam.cantilever)
    other = ChordAnchorage(basis, beam, cage.other, top=not beam.cantilever)
    main_pulls, other_pulls = pulls_of(lintel, cage)
    trial.main_ends = main.ends(main_pulls, [0.0, 0.0])
    hook = main.cover - basis.cover + cage.main.bar
    trial.other_ends = other.ends(other_pulls, [hook if end.leg else 0.0 for end in trial.main_ends])
    trial.main_holds &= all(end.ratio <= 1 for end in trial.main_ends)
    trial.other_holds &= all(end.ratio <= 1 for end in trial.other_ends)
    ends = [(main, end) for end in trial.main_ends] + [(other, end) for end in trial.other_ends]
    anchorage, end = max(ends, key=lambda pair: pair[1].ratio)
    check = anchorage.check(end)
    return [check] if check else []


def _check_chords(lintel: ReinforcedLintel, trial: SpanTrial) -> list[Check]:
    basis, main, other = lintel.basis, trial.cage.main, trial.cage.other
    rules, materials = lintel.rules(main), basis.materials
    in_tension = lintel.needs_least_steel(other)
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


def _check_web_bars(lintel: ReinforcedLintel, trial: SpanTrial) -> list[Check]:
    beam, links, side = lintel.beam, trial.cage.links, trial.cage.side
    rules = lintel.rules(trial.cage.main)
    if links is None:
        if excused := lintel.may_omit_links(trial.cage.main):
            return [*excused.checks(beam.clear)]
        return [*(lintel.web_rules().min_vertical if beam.deep else rules.min_links).checks(0.0)]
    checks = [*rules.min_link.checks(links.diameter)]
    if (clear := links.spacing - links.diameter) < 50:
        checks += lintel.basis.materials.clear_spacing(links.diameter, "vertical").checks(clear)
    if beam.torsion:
        checks.append(check_link_spacing(links.spacing, lintel.widest_torsion_links))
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
