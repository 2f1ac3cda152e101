"""How a stiff wall presses on ground that takes no tension. Arrays are cells along it by combinations."""

import numpy as np

from pieli.model.actions import Array

_ROUNDS = 40
_SLACK = 1e-12
"""The stiffness of a cell that has lifted, as a share of its own. It keeps the equations solvable."""


def without_tension(forces: Array, middles: Array, lengths: Array) -> Array:
    """The forces on the cells once the wall has settled and tilted so that none pulls.

    They keep their sum and their moment, and forces with no tension among them stay as they are. A linear
    profile becomes the usual triangle. A resultant beyond an end acts at that end, and one that pulls
    leaves no pressure: the checks of the wall as a whole fail both.
    """
    totals = forces.sum(axis=0)
    pressed = np.where(totals > 0, forces, 0.0)
    pulling = (pressed < 0).any(axis=0)
    if pulling.any():
        pressed[:, pulling] = _tilted(forces[:, pulling], middles, lengths)
    return pressed


def _tilted(forces: Array, middles: Array, lengths: Array) -> Array:
    """Each round restores equilibrium on the cells that press, as if on even springs, and finds them anew."""
    x, springs = middles[:, None], lengths[:, None]
    total = forces.sum(axis=0)
    resultant = np.clip(middles @ forces / total, *np.interp((0.1, len(x) - 1.1), range(len(x)), middles))
    pressing = np.ones(forces.shape, dtype=bool)
    for _ in range(_ROUNDS):
        stiffness, kept = springs * np.where(pressing, 1.0, _SLACK), forces * pressing
        centre = middles @ stiffness / stiffness.sum(axis=0)
        arms = x - centre
        settling = (total - kept.sum(axis=0)) / stiffness.sum(axis=0)
        tilt = (total * (resultant - centre) - (kept * arms).sum(axis=0)) / (stiffness * arms**2).sum(axis=0)
        moved = forces + springs * (settling + tilt * arms)
        if ((moved > 0) == pressing).all():
            break
        pressing = moved > 0
    return np.asarray(np.maximum(moved, 0.0))


def evened(forces: Array, middles: Array, lengths: Array, windows: Array) -> Array:
    """With the peaks averaged over `windows`. The sum and the moment stay, and so does a linear profile."""
    shapes = np.column_stack([np.ones(len(middles)), middles - middles.mean()])
    profiles = lengths[:, None] * shapes
    uneven = np.eye(len(middles)) - profiles @ np.linalg.pinv(shapes.T @ profiles) @ shapes.T
    peaks = uneven @ forces
    return np.asarray(
        forces - peaks + uneven @ ((lengths / (windows @ lengths))[:, None] * (windows @ peaks))
    )


def following(forces: Array, pressed: Array, windows: Array, least: Array) -> Array:
    """Horizontal forces or moments, shared out as the pressure is. They keep their sum.

    Each row of `windows` has the share of every cell in the length that acts as one with that row's cell.
    Where that length presses with less than `least`, the wall holds it up and passes some of them on.
    """
    shared = pressed * (windows @ forces) / np.maximum(windows @ pressed, np.maximum(least, 1.0))
    rest = (forces - shared).sum(axis=0) / np.maximum(pressed.sum(axis=0), 1.0)
    return np.asarray(shared + pressed * rest)


def longest_lift(pressed: Array, lengths: Array) -> float:
    """The longest unbroken length with no pressure, in any combination."""
    lifted = pressed <= 0
    if not lifted.any():
        return 0.0
    so_far = np.cumsum(lifted * lengths[:, None], axis=0)
    return float((so_far - np.maximum.accumulate(np.where(lifted, 0.0, so_far), axis=0)).max())
