"""Hinged by default, fixed by need: finding the joints that a structure cannot stand without."""

import numpy as np
from msgspec import Struct
from scipy import sparse

from pieli.checks.analysis.elastic.assembly import Springs
from pieli.checks.analysis.elastic.mesh import Indices, Meshes
from pieli.checks.analysis.elastic.solver import Factor, MechanismError, elimination_groups, factorise
from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import UPWARD, Joint
from pieli.checks.idealisation.contacts import Node
from pieli.model.actions import Array

_MOST_ROUNDS = 8
_PROBES = 4
_STIFFENING = 100.0
"""On the hinges. A mechanism as large as a building needs stiffer ones, or rounding drowns them."""
_CAN_BE_FIXED = ("cast", "unchecked")


class Fixed(Struct, frozen=True, eq=False):
    """The structure once its mechanisms are fixed."""

    factor: Factor
    displacements: Array
    """Unknowns by cases, to the first order, and not yet refined."""
    rigidities: Array
    released: dict[Joint, frozenset[int]]
    needed: dict[Joint, None]
    """The joints that were hinges."""
    unheld: dict[Node, Joint]
    """The members that depend on a joint that cannot be fixed, each with the nearest such joint."""


def fix_mechanisms(
    members: sparse.bsr_array, springs: Springs, meshes: Meshes, weights: Array, loads: Array
) -> Fixed:
    """Let go of the bearings that lift, and fix the joints that give way to a push or to any load case.

    `weights` are those on the nodes, and `loads` are unknowns by cases.
    Raises `MechanismError` if something still moves when every hinge that turns has been fixed.
    """
    released = {joint: joint.released for joint in springs.joints}
    needed = dict.fromkeys(joint for joint in springs.joints if joint.needed)
    unheld: dict[Node, Joint] = {}
    probes = np.hstack((_probes(meshes.points, weights), loads))
    stiffness = _Stiffness(members, springs, meshes.points)
    for round_number in range(_MOST_ROUNDS):
        factor, rigidities = stiffness.factorised(released)
        motion = factor.solve(probes)
        loose = _loose_ways(springs, released, motion)
        lifting = _lifting(springs, released, rigidities, motion) if round_number == 0 else []
        if not loose and not lifting:
            return Fixed(factor, motion[:, _PROBES:], rigidities, released, needed, unheld)
        del factor
        for joint in lifting:
            released[joint] |= {UPWARD}
        if not (chosen := _first_choice(loose)):
            continue
        if any(joint.construction not in _CAN_BE_FIXED for joint in chosen):
            unheld = {node: _nearest(list(chosen), node) for node in _moving(meshes, motion)} | unheld
        for joint, ways in chosen.items():
            released[joint] -= ways
            needed[joint] = None
    raise MechanismError(int(abs(motion).max(axis=1).argmax()) // 6)


def _lifting(
    springs: Springs, released: dict[Joint, frozenset[int]], rigidities: Array, motion: Array
) -> list[Joint]:
    """The hinges under slabs and beams that their weight pulls open, as a support close behind another is."""
    pulls = np.bincount(springs.owner, (rigidities * springs.openings(motion[:, :1])[..., 0])[:, UPWARD])
    return [
        joint
        for joint, pull in zip(springs.joints, pulls.tolist(), strict=True)
        if joint.role == "bearing" and joint.first.node.kind in ("slab", "beam")
        if released[joint] and pull > tolerances.LIFTING_FORCE
    ]


def _first_choice(loose: dict[Joint, frozenset[int]]) -> dict[Joint, frozenset[int]]:
    """Joints that can be fixed come before those that cannot, and hinges before joints that lift."""
    fixable = {joint: ways for joint, ways in loose.items() if joint.construction in _CAN_BE_FIXED} or loose
    turning = {joint: ways - {UPWARD} if joint.role == "bearing" else ways for joint, ways in fixable.items()}
    return {joint: ways for joint, ways in turning.items() if ways} or fixable


class _Stiffness:
    """The factor of a structure whose joints change from round to round."""

    def __init__(self, members: sparse.bsr_array, springs: Springs, points: Array) -> None:
        self._members, self._springs, self._points = members, springs, points
        self._groups: list[Indices] = []
        self._last: tuple[Factor, Array] | None = None

    def factorised(self, released: dict[Joint, frozenset[int]]) -> tuple[Factor, Array]:
        """With the rigidities of the joints in it."""
        rigidities = self._springs.rigidities(released)
        self._last = self._amended(rigidities)
        try:
            self._last = self._last or self._anew(rigidities)
        except MechanismError:
            self._last = self._anew(self._springs.rigidities(released, _STIFFENING))
        return self._last

    def _amended(self, rigidities: Array) -> tuple[Factor, Array] | None:
        """From the last factor, if only a few joints have changed."""
        if self._last is None:
            return None
        factor, before = self._last
        ways = np.flatnonzero(rigidities != before)
        amended = factor.with_springs(self._springs.opening_of(ways), (rigidities - before).flat[ways])
        return (amended, rigidities) if amended else None

    def _anew(self, rigidities: Array) -> tuple[Factor, Array]:
        K = self._members + self._springs.stiffness(rigidities).tobsr((6, 6))
        self._groups = self._groups or elimination_groups(K, self._points)
        return factorise(K, self._groups), rigidities


def _probes(points: Array, weights: Array) -> Array:
    """The weight itself, and a share of it pushing along X, along Y and round the building."""
    arms = points[:, :2] - points[:, :2].mean(axis=0)
    pushes = tolerances.PROBE_GRAVITY * weights
    probes = np.zeros((len(points), 6, _PROBES))
    probes[:, 2, 0] = -weights
    probes[:, 0, 1] = probes[:, 1, 2] = pushes
    probes[:, :2, 3] = arms[:, ::-1] * (-1, 1) * (pushes / max(np.hypot(*arms.T).max(), 1.0))[:, None]
    return probes.reshape(-1, _PROBES)


def _loose_ways(
    springs: Springs, released: dict[Joint, frozenset[int]], motion: Array
) -> dict[Joint, frozenset[int]]:
    limits = np.repeat((tolerances.NEEDED_SLIP, tolerances.NEEDED_ROTATION), 3)
    openings = springs.openings(motion)
    # The pushes along X and Y together, so that it does not matter how the building is turned.
    sizes = np.maximum(abs(openings).max(axis=2), np.hypot(openings[..., 1], openings[..., 2]))
    loose = {}
    for index in np.unique(springs.owner[(sizes > limits).any(axis=1)]).tolist():
        joint = springs.joints[index]
        too_far = np.flatnonzero((sizes[springs.pieces[joint]] > limits).any(axis=0)).tolist()
        if ways := released[joint].intersection(too_far):
            loose[joint] = ways
    return loose


def _moving(meshes: Meshes, motion: Array) -> list[Node]:
    distances = np.linalg.norm(motion.reshape(len(meshes.points), 6, -1)[:, :3], axis=1).max(axis=1)
    far = distances > tolerances.MOVING_DISTANCE
    return [body.node for body, nodes in meshes.nodes.items() if far[nodes].any()]


def _nearest(joints: list[Joint], node: Node) -> Joint:
    """Its own bearing, if that is one of them."""
    base = np.array((*node.centre(), node.bottom))

    def distance(joint: Joint) -> tuple[bool, float]:
        return joint.first.node is not node, float(np.linalg.norm((joint.start + joint.end) / 2 - base))

    return min(joints, key=distance)
