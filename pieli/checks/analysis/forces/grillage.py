"""What footings that are cast together put on each other, as one grillage on the ground's springs."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
import shapely
from msgspec.structs import replace
from scipy import sparse
from scipy.sparse.linalg import splu
from shapely.geometry.base import BaseGeometry

from pieli.checks.analysis.bedding import Bedding
from pieli.checks.codes import DesignCode
from pieli.checks.idealisation.blocks import blocks_of, seats_on_blocks
from pieli.checks.idealisation.bodies import concrete_modulus
from pieli.checks.idealisation.contacts import BaseNode, Node
from pieli.checks.idealisation.grillage import (
    FootingContact,
    ceded_ground,
    footing_contacts,
    footing_of,
    in_axes_of,
)
from pieli.checks.idealisation.tolerances import LONGEST_BRACKET
from pieli.model.actions import Array
from pieli.model.forces import FootingJoint, FootingLoad, LoadedFooting
from pieli.model.structure import Footing

_JOINT_STIFFNESS = (1e9, 1e15, 1e15)
"""N/mm and Nmm: far stiffer than any footing, so that the two move as one."""


def acting_together(
    footings: Mapping[str, LoadedFooting], bases: Sequence[BaseNode], code: DesignCode
) -> dict[str, LoadedFooting]:
    """The same footings with their joints. Each action of each analysis is solved by itself."""
    blocks = {base: _blocks(base, footings[base.member.key]) for base in bases if base.member.key in footings}
    loaded = {node: loads for own in blocks.values() for node, loads in own.items()}
    ceded, contacts = ceded_ground(loaded), list(footing_contacts(loaded))
    beddings = {
        base: _bedding(base, code, ceded.get(base, ()))
        for contact in contacts
        for base in (contact.first, contact.second)
    }
    joints = _joints(contacts, beddings, loaded) if contacts else {}
    found = {}
    for base, own in blocks.items():
        parts = tuple(
            replace(loads, joints=tuple(joints.get(node, ())), ceded=tuple(ceded.get(node, ())))
            for node, loads in own.items()
        )
        found[base.member.key] = parts[0] if base in own else replace(footings[base.member.key], blocks=parts)
    return found


def _blocks(base: BaseNode, loaded: LoadedFooting) -> dict[BaseNode, LoadedFooting]:
    """The footing itself, or each of its blocks with what stands on that."""
    footing = footing_of(base)
    if base.under is not None and isinstance(base.under.member, Footing):
        return {base: replace(loaded, is_pedestal=True)}
    if not footing.blocks:
        return {base: loaded}
    return {
        BaseNode(block, base.settings): replace(
            loaded, seats=seats, depth=loaded.depth - (block.bottom - base.bottom)
        )
        for block, seats in zip(blocks_of(footing), seats_on_blocks(footing, loaded.seats), strict=True)
    }


def _bedding(base: BaseNode, code: DesignCode, ceded: Sequence[tuple[float, float, float]]) -> Bedding:
    footing = footing_of(base)
    size = footing.length, footing.width, footing.height
    return Bedding(size, concrete_modulus(base, code), base.settings, ceded, footing.form == "pad")


def _joints(
    contacts: Sequence[FootingContact],
    beddings: Mapping[BaseNode, Bedding],
    loaded: Mapping[BaseNode, LoadedFooting],
) -> dict[Node, list[FootingJoint]]:
    sizes = [3 * len(bedding.middles) for bedding in beddings.values()]
    starts = dict(zip(beddings, np.cumsum([0, *sizes]).tolist(), strict=False))
    opening = sparse.lil_array((3 * len(contacts), sum(sizes)))
    for number, (first, second, area) in enumerate(contacts):
        for base, sign in ((first, 1.0), (second, -1.0)):
            unknowns, lever = _motion_at(footing_of(base), beddings[base], area.centroid)
            opening[3 * number : 3 * number + 3, starts[base] + unknowns] = sign * lever
    forcing = sparse.diags(np.tile(_JOINT_STIFFNESS, len(contacts))) @ opening.tocsr()
    stiffness = sparse.block_diag([bedding.stiffness() for bedding in beddings.values()])
    loads = [_nodal_loads(footing_of(base), beddings[base], loaded[base]) for base in beddings]
    motion = splu(sparse.csc_matrix(stiffness + opening.T @ forcing)).solve(np.vstack(loads))
    joints: dict[Node, list[FootingJoint]] = defaultdict(list)
    for (first, second, area), on_second in zip(
        contacts, np.split(forcing @ motion, len(contacts)), strict=True
    ):
        is_bracket = first.member.key == second.member.key and footing_of(second).length <= LONGEST_BRACKET
        holds = is_bracket and not any(joint.holds for joint in joints[second])
        seats = loaded[second].seats if holds else ()
        pushing = _in_plan(footing_of(second), seats, area.centroid, np.zeros_like(on_second))
        joints[second].append(
            replace(_joint(footing_of(second), first, area, on_second, -pushing), holds=holds)
        )
        joints[first].append(_joint(footing_of(first), second, area, -on_second, pushing))
    return joints


def _turning(footing: Footing) -> Array:
    """Turns a load and its two moments from the world's axes into the footing's, and back."""
    dx, dy = footing.run.direction
    return np.array(((1.0, 0.0, 0.0), (0.0, dx, dy), (0.0, dy, -dx)))


def _motion_at(footing: Footing, bedding: Bedding, point: shapely.Point) -> tuple[Array, Array]:
    """The unknowns of the nearest node, and what turns them into a point's motion in the world's axes."""
    x, _, z = footing.run.to_local(point.x, point.y, 0.0)
    arms = x - footing.length / 2 - bedding.middles
    node = int(np.abs(arms).round(1).argmin())
    lever = np.array(((1.0, arms[node], z), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)))
    return np.array((2 * node, 2 * node + 1, 2 * len(arms) + node)), _turning(footing) @ lever


def _nodal_loads(footing: Footing, bedding: Bedding, loaded: LoadedFooting) -> Array:
    """Unknowns by actions. Its own weight settles it evenly, and is left out."""
    seats, actions = loaded.seats, len(loaded.reaction)
    if not seats:
        return np.zeros((3 * len(bedding.middles), actions))
    x, z, lengths = np.array([(seat.x - footing.length / 2, seat.z, seat.length) for seat in seats]).T
    shares, arms = bedding.lumping(x, lengths)
    height = footing.top - footing.run.origin_mm[2]
    axial = np.array([seat.axial for seat in seats])
    along, across = np.stack([seat.moment + height * seat.horizontal for seat in seats], axis=1)
    bending = np.stack([shares @ axial, shares @ along + arms @ axial], axis=1).reshape(-1, actions)
    return np.vstack([bending, shares @ (across + z[:, None] * axial)])


def _in_plan(footing: Footing, seats: Sequence[FootingLoad], about: shapely.Point, nothing: Array) -> Array:
    """The torsion of these loads about a point, and their horizontal force in the world's axes."""
    total, (x, _, z) = nothing.copy(), footing.run.to_local(about.x, about.y, 0.0)
    for seat in seats:
        total[0] += (seat.z - z, x - seat.x) @ seat.horizontal + (
            0.0 if seat.torsion is None else seat.torsion
        )
        total[1:] += seat.horizontal
    return np.asarray(_turning(footing) @ total)


def _joint(
    footing: Footing, other: BaseNode, area: BaseGeometry, forces: Array, in_plan: Array
) -> FootingJoint:
    """A short block passes its forces in plan too, at the level of the underside."""
    in_plan = _turning(footing) @ in_plan
    local, forces = in_axes_of(footing, area), _turning(footing) @ forces
    (x, z), (x0, z0, x1, z1) = local.centroid.coords[0], local.bounds
    load = FootingLoad(
        key=other.member.key,
        x=x,
        z=z,
        length=x1 - x0,
        width=z1 - z0,
        axial=forces[0],
        moment=forces[1:] - footing.height * in_plan[1:],
        horizontal=in_plan[1:],
        torsion=in_plan[0] if in_plan.any() else None,
    )
    end, outwards = (footing.length, 1.0) if x > footing.length / 2 else (0.0, -1.0)
    beyond = shapely.LineString([(end + outwards, 0.0), (end + outwards * 1e5, 0.0)])
    inside = shapely.get_coordinates(beyond.intersection(in_axes_of(footing, other.shape)))
    return FootingJoint(load, round(float(np.abs(inside[:, 0] - end).max(initial=0.0)), 1))
