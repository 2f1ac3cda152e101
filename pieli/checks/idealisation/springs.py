"""Making a joint: its pieces and its stiffness, from where it lies and what it joins."""

import math
from collections.abc import Collection
from typing import Literal

import numpy as np

from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import ABOUT_ACROSS, ABOUT_UPWARD, ALONG, Bar, Body, Joint, Shell
from pieli.checks.idealisation.fixity import Fixity
from pieli.checks.idealisation.grading import graded_breaks
from pieli.model.actions import Array


def joint_between(
    role: Literal["bearing", "side"],
    bodies: tuple[Body, Body],
    ends: tuple[Array, Array],
    axes: Array,
    fixity: Fixity,
    released: Collection[int],
    *,
    shortest: float = tolerances.SHORTEST_LINE_JOINT,
) -> Joint:
    """`released` are the ways in which it moves freely. Along a line its pieces pass the other moments.

    It is a point if it is shorter than `shortest`.
    """
    length = float(np.linalg.norm(ends[1] - ends[0]))
    pieces = pieces_of(length, *bodies, shortest=shortest)
    passes_shear = role == "bearing" or ALONG not in released
    breaks = graded_breaks(bodies, ends, _coarsest(*bodies)) if pieces > 1 and passes_shear else ()
    stiffness = np.repeat((1.0, tolerances.JOINT_RADIUS**2), 3) * tolerances.JOINT_STIFFNESS
    if pieces > 1:
        stiffness[[ABOUT_UPWARD, ABOUT_ACROSS]] = 0.0
    return Joint(
        role=role,
        first=bodies[0],
        second=bodies[1],
        start=ends[0],
        end=ends[1],
        axes=axes,
        pieces=len(breaks) + 1 if breaks else pieces,
        breaks=breaks,
        stiffness=stiffness * (length if pieces > 1 else tolerances.POINT_JOINT_LENGTH),
        released=frozenset(way for way in released if stiffness[way]),
        construction=fixity.construction,
        needed=fixity.needed,
    )


def pieces_of(length: float, *bodies: Body, shortest: float = tolerances.SHORTEST_LINE_JOINT) -> int:
    """No more than the coarser mesh has cells, or it would be held straight; but two to take a moment."""
    if length < shortest:
        return 1
    return max(math.ceil(length / _coarsest(*bodies) - tolerances.PIECE_COUNT_SLACK), 2)


def _coarsest(*bodies: Body) -> float:
    return max((body.cell for body in bodies if isinstance(body, Shell | Bar)), default=tolerances.SLAB_CELL)


def line_axes(start: Array, end: Array, across: Array) -> Array:
    """Along a line, square to that and to `across`, and across."""
    along = (end - start) / np.linalg.norm(end - start)
    upward = np.cross(across, along)
    upward /= np.linalg.norm(upward)
    return np.array((along, upward, np.cross(along, upward)))
