"""The forces that the chords of a span must anchor."""

import numpy as np
from msgspec.structs import replace

from pieli.checks.members.wall.lintels.anchorage import AnchoredForce
from pieli.checks.members.wall.lintels.beam import LintelSupport
from pieli.checks.members.wall.lintels.cage import Chord, LintelCage
from pieli.checks.members.wall.lintels.forces import PeakForce, peak_of
from pieli.checks.members.wall.lintels.reinforced import ReinforcedLintel


def pulls_of(lintel: ReinforcedLintel, cage: LintelCage) -> tuple[list[AnchoredForce], list[AnchoredForce]]:
    """Those of the main chord and of the other one, each from left to right."""
    beam, arm = lintel.beam, lintel.lever_arm(cage.other)
    if beam.cantilever:
        main = _of_cantilever(lintel, cage)
        moment, combination = lintel.reverse(cage.main, cage.other)
        return main, [
            replace(pull, force=moment / arm * bool(pull.support), combination=combination, back_span=None)
            for pull in main
        ]
    fixity = lintel.partial_fixity(cage.main)
    least, bottom, top = PeakForce(fixity.value / arm, fixity.combination), [], []
    for support in beam.supports:
        sagging = _at_support(lintel, cage, cage.main, support, top=False)
        hogging = max(_at_support(lintel, cage, cage.other, support, top=True), least)
        bottom.append(AnchoredForce(support.face, support.outward, *sagging, support.length))
        top.append(AnchoredForce(support.face, support.outward, *hogging, support.length))
    return bottom, top


def _at_support(
    lintel: ReinforcedLintel, cage: LintelCage, chord: Chord, support: LintelSupport, *, top: bool
) -> PeakForce:
    """A tie is anchored in full. A beam's bars are anchored for the end moment and for what shear adds."""
    beam, arm = lintel.beam, lintel.lever_arm(chord)
    greatest = lintel.pulling_moments(beam.ultimate, chord, top=top).max(axis=1) / arm
    if beam.deep:
        return peak_of(greatest, lintel.basis.ultimate)
    shears = np.abs(beam.shears[:, support.end])
    shear = max(float(shears.max()), 1.0)
    from_shear = shears * (_from_shear(lintel, cage, chord, shear) / shear)
    at_face = lintel.pulling_moments(beam.at_faces, chord, top=top)[:, support.end] / arm
    return peak_of(np.minimum(at_face + from_shear, greatest), lintel.basis.ultimate)


def _from_shear(lintel: ReinforcedLintel, cage: LintelCage, chord: Chord, shear: float) -> float:
    return lintel.basis.code.concrete.support_tension(lintel.section(chord), lintel.spare(cage.links), shear)


def _of_cantilever(lintel: ReinforcedLintel, cage: LintelCage) -> list[AnchoredForce]:
    beam, arm = lintel.beam, lintel.lever_arm(cage.main)
    (root,), (moment, combination) = beam.supports, lintel.pull(cage.main, top=True)
    force = PeakForce(moment / arm, combination)
    at_root = AnchoredForce(root.face, root.outward, *force, root.length, min(arm, beam.length))
    # Towards the tip the bars are anchored from the last point load, or from the root without one.
    edges = [(root.face - bearing.x) * root.outward - bearing.length / 2 for bearing in beam.span.bearings]
    start = min(max([0.0, *edges]), beam.clear)
    if edges and not beam.deep:
        force = PeakForce(_from_shear(lintel, cage, cage.main, beam.shear.value), beam.shear.combination)
    to_tip = AnchoredForce(root.face - root.outward * start, -root.outward, *force, tip=beam.clear - start)
    return sorted((at_root, to_tip), key=lambda pull: pull.outward)
