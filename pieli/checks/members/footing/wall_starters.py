"""The tension in the starters of a wall, from the resultants at its foot."""

from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace

from pieli.checks.codes import Concrete, DesignCode, Joint, Steel, bar_area
from pieli.checks.idealisation.tolerances import AVERAGING_WIDTH, FARTHEST_RESULTANT, WALL_END_SHARE
from pieli.checks.members.footing.carried import StarterRow
from pieli.checks.members.footing.ground import combined
from pieli.checks.members.footing.loading import Stem
from pieli.model.actions import Array

_WALL_LEVER = 0.7
"""Of a wall's thickness: from the bars at one face to the compression at the other."""


def starter_tension(
    stem: Stem, rows: Sequence[StarterRow], factors: Array, code: DesignCode, concrete: Concrete, steel: Steel
) -> float:
    """The greatest stress in any combination: from bending both ways together, or from sliding.

    The end of a wall does not show what the whole wall asks of its ties, so they get their full strength.
    """
    along = int(stem.is_cross_wall)
    places = np.array([row.at(i)[along] - stem.centre[along] for row in rows for i in range(row.number)])
    areas = np.array([bar_area(row.bar) for row in rows for _ in range(row.number)])
    forces, length = stem.forces @ factors.T, stem.size[along]
    axial, moment = forces[0], forces[1 + along]
    at_face = _at_face(stem, factors) / (areas.sum() / 2 / length)
    if stem.is_end:
        pulled = float((at_face + np.maximum(-axial, 0.0) / areas.sum()).max())
        return steel.design_strength if any(row.is_tie for row in rows) else pulled
    at_end = np.maximum(*(_at_end(length, side * places, areas, axial, -side * moment) for side in (-1, 1)))
    joint = Joint(concrete, steel, stem.size[0] * stem.size[1], "smooth", float(areas.sum()))
    closed = np.clip(1.5 - 3 * np.abs(moment) / np.maximum(axial, 1.0) / length, 0.0, 1.0) * (at_face == 0)
    return max(float((at_face + at_end).max()), _in_sliding(code, joint, forces, closed * joint.area))


def _at_face(stem: Stem, factors: Array) -> Array:
    """The pull on the bars at one face, per length of wall, with peaks averaged."""
    along = int(stem.is_cross_wall)
    middles = np.array([(load.x, load.z)[along] for load in stem.footing_loads])
    lengths = np.array([(load.length, load.width)[along] for load in stem.footing_loads])
    reach = AVERAGING_WIDTH / 2 + lengths / 2
    inside = np.clip((reach - np.abs(middles[:, None] - middles)) / np.maximum(lengths, 1.0), 0.0, 1.0)
    means = inside / np.maximum(inside @ lengths, 1.0)[:, None]
    axial, moment = combined(means @ stem.by_load[[0, 2 - along]], factors)
    pull = np.abs(moment) / (_WALL_LEVER * stem.size[1 - along]) - np.maximum(axial, 0.0) / 2
    return np.asarray(np.maximum(pull, 0.0).max(axis=0))


def _at_end(length: float, places: Array, areas: Array, axial: Array, moment: Array) -> Array:
    """The stress in the bars at the end that `places` run towards, which a positive `moment` lifts."""
    in_tie, toe = places >= places.max() - WALL_END_SHARE * length, FARTHEST_RESULTANT * length
    lever = max(toe + float(np.average(places[in_tie], weights=areas[in_tie])), 1.0)
    return np.asarray(np.maximum(moment - axial * toe, 0.0) / lever / areas[in_tie].sum())


def _in_sliding(code: DesignCode, joint: Joint, forces: Array, closed: Array) -> float:
    """The stress with which the bars make up what cohesion and friction do not resist."""
    bare, with_bars = (
        code.concrete.joint_resistance(faces, forces[0], closed)
        for faces in (replace(joint, steel_area=0.0), joint)
    )
    share = (np.hypot(forces[3], forces[4]) - bare) / np.maximum(with_bars - bare, 1.0)
    return float(share.max()) * joint.steel.design_strength
