"""The tension in the starters of a wall, from the resultants at its foot."""

from collections.abc import Sequence

import numpy as np

from pieli.checks.codes import bar_area
from pieli.checks.idealisation.tolerances import AVERAGING_WIDTH, WALL_END_SHARE
from pieli.checks.members.footing.carried import StarterRow
from pieli.checks.members.footing.ground import combined
from pieli.checks.members.footing.loading import Stem
from pieli.model.actions import Array

_WALL_LEVER = 0.7
"""Of a wall's thickness: from the bars at one face to the compression at the other."""


def starter_tension(stem: Stem, rows: Sequence[StarterRow], factors: Array, f_cd: float) -> float:
    """The greatest stress in any combination, from bending across the wall and in its plane together."""
    along = int(stem.is_cross_wall)
    places = np.array([row.at(i)[along] - stem.centre[along] for row in rows for i in range(row.number)])
    areas = np.array([bar_area(row.bar) for row in rows for _ in range(row.number)])
    forces = stem.forces @ factors.T
    in_plane = [
        _at_end(stem, side * places, areas, forces[0], -side * forces[1 + along], f_cd) for side in (-1, 1)
    ]
    per_length = areas.sum() / 2 / stem.size[along]
    return float((_at_face(stem, factors) / per_length + np.maximum(*in_plane)).max())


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


def _at_end(stem: Stem, places: Array, areas: Array, axial: Array, moment: Array, f_cd: float) -> Array:
    """The stress in the bars at the end that `places` run towards, which a positive `moment` lifts."""
    length, thickness = max(stem.size), min(stem.size)
    in_tie = places >= places.max() - WALL_END_SHARE * length
    offset = float(np.average(places[in_tie], weights=areas[in_tie]))
    d = max(length / 2 + offset, 1.0)
    about_tie = np.maximum(moment + axial * offset, 0.0)
    # The lever arm to a block of even stress at the other end.
    z = d / 2 * (1 + np.sqrt(np.maximum(1 - 2 * about_tie / (thickness * d**2 * f_cd), 0.0)))
    tie = (moment + axial * offset) / z - axial
    return np.asarray(np.maximum(tie, 0.0) / areas[in_tie].sum())
