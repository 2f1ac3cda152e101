"""Piles as springs."""

import numpy as np

from pieli.checks.idealisation import tolerances
from pieli.model.actions import Array
from pieli.model.structure import Footing, Pile


def axial_stiffness(pile: Pile) -> float:
    shortest, longest = tolerances.PILE_LENGTHS
    area = pile.size**2 * (np.pi / 4 if pile.round else 1.0)
    return tolerances.PILE_MODULUS * area / min(max(pile.length, shortest), longest)


def pile_places(footing: Footing) -> Array:
    """Piles by x and z, from the footing's centre. Those that stray less than half a pile are in line."""
    points = [footing.run.to_local(*pile.at, 0.0)[::2] for pile in footing.piles]
    places = np.reshape(points, (-1, 2)).round(1) - (footing.length / 2, 0.0)
    for axis in (0, 1) if footing.piles else ():
        if np.ptp(places[:, axis]) < min(pile.size for pile in footing.piles) / 2:
            places[:, axis] = places[:, axis].mean()
    return np.asarray(places)
