"""From a bar's centre line with its bends as chords, to the sharp corners that a bender is told."""

import math
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from pieli.model.actions import Array

_STRAIGHT = math.radians(0.3)
_WIDEST_CHORD = math.radians(46)
LONGEST_CHORD = 4.0
"""In bar diameters. A longer piece between two slight turns is a leg, as in a crank."""
_SHARPEST = math.radians(150)
"""A bend that turns more is given as two."""


class Corners(NamedTuple):
    points: Array
    radius: float
    """Of the bends, on the centre line."""
    is_ring: bool = False


def corners_of(line: Array, diameter: float) -> Corners:
    line = line[[True, *(_turns(line) > _STRAIGHT), True]]
    if len(line) == 2:
        return Corners(line, 0.0)
    turns, lengths = _turns(line), np.linalg.norm(np.diff(line, axis=0), axis=1)
    is_even = turns.max() < _WIDEST_CHORD and np.ptp(turns) < 0.05 and np.ptp(lengths) < 0.05 * lengths.max()
    if is_even and len(turns) > 3:
        return Corners(line, float(lengths.mean() / (2 * math.sin(turns.mean() / 2))), is_ring=True)
    is_slight = np.maximum(turns[1:], turns[:-1]) < _WIDEST_CHORD
    is_chord = [False, *(is_slight & (lengths[1:-1] <= LONGEST_CHORD * diameter)).tolist(), False]
    _split_hooks(is_chord, turns)
    legs = [number for number, chord in enumerate(is_chord) if not chord]
    points, radii = [line[0]], []
    for before, after in pairwise(legs):
        turn = float(turns[before:after].sum())
        chord = math.dist(line[before + 1], line[after])
        way = (line[before + 1] - line[before]) / lengths[before]
        # Half of a hook ends in a chord, and so is not symmetric about its corner.
        lead = math.acos(min(float(way @ (line[after] - line[before + 1])) / chord, 1.0)) if chord else 0.0
        reach = chord * math.sin(turn - lead) / math.sin(min(turn, _SHARPEST))
        points.append(line[before + 1] + way * reach)
        swept = 2 * min(lead, turn - lead)
        radii += [chord / (2 * math.sin(swept / 2))] if swept > 0 else []
    return Corners(np.array([*points, line[-1]]), min(radii, default=0.0))


def _split_hooks(is_chord: list[bool], turns: Array) -> None:
    """Makes a leg of the middle chord of each bend that turns too far for one corner."""
    while True:
        for in_bend, group in groupby(range(len(is_chord)), key=is_chord.__getitem__):
            chords = list(group)
            if in_bend and turns[chords[0] - 1 : chords[-1] + 1].sum() > _SHARPEST:
                turned = np.cumsum(turns[chords[0] - 1 : chords[-1] + 1])
                is_chord[chords[int(np.abs(turned[:-1] - turned[-1] / 2).argmin())]] = False
                break
        else:
            return


def _turns(line: Array) -> Array:
    steps = np.diff(line, axis=0)
    ways = steps / np.maximum(np.linalg.norm(steps, axis=1, keepdims=True), 1e-9)
    return np.asarray(np.arccos(np.einsum("ij,ij->i", ways[1:], ways[:-1]).clip(-1.0, 1.0)))
