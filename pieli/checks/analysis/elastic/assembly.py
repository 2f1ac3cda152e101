"""The stiffness of the members, and that of the springs that join them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
from scipy import sparse

from pieli.checks.analysis.elastic.mesh import Indices, Mesh, Meshes
from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import Body, Joint
from pieli.model.actions import Array

_SAMPLES = (np.arange(4) + 0.5) / 4
"""Along each piece of a joint: where the motion of each side is read and averaged."""


def member_stiffness(meshes: Meshes) -> sparse.bsr_array:
    """In world axes, with six unknowns to a node."""
    rows, columns, blocks = [], [], []
    for body, mesh in meshes.of.items():
        pairs, summed = _node_blocks(mesh)
        turn = np.kron(np.eye(2), body.axes)
        first, second = np.divmod(pairs, len(mesh.points))
        rows.append(first + meshes.nodes[body].start)
        columns.append(second + meshes.nodes[body].start)
        blocks.append(turn.T @ summed @ turn)
    count = len(meshes.points)
    starts = np.searchsorted(np.concatenate(rows), np.arange(count + 1))
    return sparse.bsr_array((np.concatenate(blocks), np.concatenate(columns), starts), shape=(6 * count,) * 2)


def _node_blocks(mesh: Mesh) -> tuple[Indices, Array]:
    """Each pair of nodes that share an element, as one number and in order, and their stiffness."""
    count, corners = mesh.elements.shape
    blocks = mesh.stiffness().reshape(count, corners, 6, corners, 6).swapaxes(2, 3).reshape(-1, 36)
    keys = mesh.elements[:, :, None] * len(mesh.points) + mesh.elements[:, None, :]
    pairs, pair_of = np.unique(keys.ravel(), return_inverse=True)
    summing = sparse.csc_array((np.ones(keys.size), pair_of, np.arange(keys.size + 1)))
    return pairs, np.asarray(summing @ blocks).reshape(-1, 6, 6)


def motion_at(
    meshes: Meshes, bodies: Sequence[Body | None], samples: Array, centres: Array
) -> sparse.csr_array:
    """The matrix from the unknowns to the six motions of each centre, in world axes.

    A centre follows its body by a rigid offset from the mean of its samples. With no body it stays still.
    """
    by_body: dict[Body, list[int]] = defaultdict(list)
    for index, body in enumerate(bodies):
        if body is not None:
            by_body[body].append(index)
    count, per_centre = samples.shape[:2]
    offsets = np.zeros((count, 3))
    rows, columns, weights = [np.zeros(0, int)], [np.zeros(0, int)], [np.zeros(0)]
    for body, indices in by_body.items():
        mesh = meshes.of[body]
        found = mesh.locate(samples[indices].reshape(-1, 3))
        offsets[indices] = centres[indices] - found.points.reshape(-1, per_centre, 3).mean(axis=1)
        rows.append(np.repeat(indices, per_centre * mesh.elements.shape[1]))
        columns.append(mesh.elements[found.elements].ravel() + meshes.nodes[body].start)
        weights.append(found.weights.ravel() / per_centre)
    places = np.concatenate(rows), np.concatenate(columns)
    means = sparse.csr_array((np.concatenate(weights), places), shape=(count, len(meshes.points)))
    means.data[means.data < 1e-12] = 0.0
    means.eliminate_zeros()
    levers = np.tile(np.eye(6), (count, 1, 1))
    levers[:, :3, 3:] = np.cross(np.eye(3), offsets[:, None]).swapaxes(1, 2)
    return sparse.csr_array(_diagonal(levers) @ sparse.kron(means, sparse.identity(6), format="csr"))


def _diagonal(blocks: Array) -> sparse.csr_array:
    count = len(blocks)
    matrix = sparse.bsr_array(
        (blocks, np.arange(count), np.arange(count + 1)), shape=(6 * count,) * 2
    ).tocsr()
    matrix.eliminate_zeros()
    return matrix


class Springs:
    """The joints of a building, as one spring with six ways to each of their pieces."""

    def __init__(self, joints: Sequence[Joint], meshes: Meshes) -> None:
        self.joints = joints
        counts = np.array([joint.pieces for joint in joints])
        self.owner = np.repeat(np.arange(len(joints)), counts)
        firsts = (counts.cumsum() - counts).tolist()
        self.pieces = {joint: slice(at, at + joint.pieces) for joint, at in zip(joints, firsts, strict=True)}
        starts, ends = (np.array([(joint.start, joint.end) for joint in joints])[self.owner]).swapaxes(0, 1)
        steps = (ends - starts) / counts[self.owner, None]
        ranks = np.arange(len(self.owner)) - np.array(firsts)[self.owner]
        samples = starts[:, None] + (ranks[:, None] + _SAMPLES)[..., None] * steps[:, None]
        self.centres = samples.mean(axis=1)
        owners = [joints[index] for index in self.owner.tolist()]
        first = motion_at(meshes, [joint.first for joint in owners], samples, self.centres)
        second = motion_at(meshes, [joint.second for joint in owners], samples, self.centres)
        self._turns = np.array([np.kron(np.eye(2), joint.axes) for joint in joints])[self.owner]
        self._opening = sparse.csr_array(_diagonal(self._turns) @ (first - second))

    def rigidities(self, released: Mapping[Joint, frozenset[int]], stiffening: float = 1.0) -> Array:
        """Pieces by ways. A way that is released keeps a trace of stiffness, times `stiffening`."""
        traces = stiffening * np.repeat((tolerances.SLIDING_STIFFNESS, tolerances.HINGE_STIFFNESS), 3)
        whole = np.array([joint.stiffness for joint in self.joints])
        for row, joint in zip(whole, self.joints, strict=True):
            ways = list(released[joint])
            row[ways] = traces[ways] * (joint.length if joint.pieces > 1 else tolerances.POINT_JOINT_LENGTH)
            row /= joint.pieces
        return np.asarray(whole[self.owner])

    def stiffness(self, rigidities: Array) -> sparse.csr_array:
        return sparse.csr_array(self._opening.T @ self._opening.multiply(rigidities.reshape(-1, 1)).tocsr())

    def openings(self, displacements: Array) -> Array:
        """Pieces by ways by cases: how the first body moves against the second."""
        return np.asarray(self._opening @ displacements).reshape(len(self.owner), 6, -1)

    def forces(self, rigidities: Array, displacements: Array) -> Array:
        """Pieces by six by cases: what the first body puts on the second at each centre, in world axes."""
        return np.asarray(self._turns.swapaxes(1, 2) @ (rigidities[..., None] * self.openings(displacements)))
