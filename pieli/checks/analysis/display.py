"""What the results show of a solution: its model, its deflected shapes and its first-order forces."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import shapely

from pieli.checks.analysis.elastic.cuts import WallCuts
from pieli.checks.analysis.elastic.shell import FX, FY, MX, MZ
from pieli.checks.analysis.elastic.solution import Solution
from pieli.checks.idealisation.analytical import ABOUT_UPWARD, Bar, Body, Joint, Shell
from pieli.checks.idealisation.contacts import Node, WallNode
from pieli.checks.idealisation.contacts.plan import footprint
from pieli.model.actions import Action, Array, label_of
from pieli.model.analysis import (
    BaseForce,
    DeflectedShape,
    JointType,
    MemberForm,
    ModelJoint,
    ModelMember,
    Resultant,
    WallDiagram,
)
from pieli.model.geometry import Point3

_DRAWN_STEP = 2000.0
"""mm. An outline has a point this often, so that it can be drawn bent."""
_DRAWN_ERROR = 50.0


def as_point(values: Array, digits: int = 0) -> Point3:
    x, y, z = _rounded(values, digits)
    return x, y, z


def as_resultant(forces: Array) -> Resultant:
    """From N and mm."""
    return Resultant(as_point(forces[:3] / 1e3, 3), as_point(forces[3:] / 1e6, 3))


def base_forces(nodes: Sequence[Node], solution: Solution) -> tuple[BaseForce, ...]:
    """Those of one member, about the middle of its base."""
    joints = [
        joint
        for node in nodes
        for joint in solution.bearings_of(node)
        if joint.second is None or joint.second.node.member is not node.member
    ]
    lowest = min(nodes, key=lambda node: node.bottom)
    at = np.array((*lowest.centre(), lowest.bottom)).round()
    forces = solution.joint_forces(joints, at, first_order=True)
    rows = ((label_of(case), as_resultant(forces[:, index])) for index, case in solution.loaded_cases)
    return tuple(BaseForce(*label, as_point(at), row.force_kN, row.moment_kNm) for label, row in rows)


def wall_diagrams(storeys: Sequence[WallNode], solution: Solution) -> tuple[WallDiagram, ...]:
    """Of the storeys that stand on each other, from the widest at the bottom up."""
    stack: list[WallNode] = []
    for wall in sorted(storeys, key=lambda wall: (round(wall.bottom), wall.x0 - wall.x1)):
        if not stack or wall.bottom >= stack[-1].top - 1:
            stack.append(wall)
    levels, sections, middle = [], [], stack[0].member.length / 2
    all_cuts = [WallCuts(solution, wall, first_order=True) for wall in stack]
    for wall, cuts in zip(stack, all_cuts, strict=True):
        top = max(cuts.line_at(wall.clear_top - wall.datum), 1)
        levels += cuts.ys[: top + 1].tolist()
        sections += [cuts.level(row, slice(None), middle) for row in (*cuts.bottom[:top], cuts.top[top - 1])]
    forces, base = np.array(sections), all_cuts[0]
    return tuple(
        WallDiagram(
            *label_of(case),
            levels_mm=_rounded(np.array(levels), 0),
            axial_kN=_rounded(-forces[:, FY, index] / 1e3, 1),
            shear_kN=_rounded(forces[:, FX, index] / 1e3, 1),
            moment_kNm=_rounded(-forces[:, MZ, index] / 1e6, 1),
            cross_moment_kNm=_rounded(forces[:, MX, index] / 1e6, 2),
            edges_mm=_rounded(base.xs, 0),
            base_kN_m=_rounded(-base.bottom[0, :, FY, index] / base.widths, 1),
        )
        for index, case in _shown_cases(solution)
    )


def drawn_model(solution: Solution) -> tuple[tuple[ModelMember, ...], tuple[DeflectedShape, ...]]:
    members, motions = [], []
    for body, mesh in solution.meshes.of.items():
        points = _outline(body)
        found = mesh.locate(points)
        nodal = solution.motion_of(body, first_order=True)[mesh.elements[found.elements]]
        motion = np.einsum("pn,pnwc->pwc", found.weights, nodal)
        motions.append(motion[:, :3] + np.cross(motion[:, 3:], (points - found.points)[..., None], axis=1))
        drawn = tuple(as_point(point) for point in points)
        members.append(ModelMember(body.node.member.key, _form(body), drawn))
    displacements = np.concatenate(motions)
    shapes = (
        DeflectedShape(*label_of(case), _rounded(displacements[..., index].ravel(), 3))
        for index, case in _shown_cases(solution)
    )
    return tuple(members), tuple(shapes)


def drawn_joints(solution: Solution) -> Iterator[ModelJoint]:
    for joint in solution.model.joints:
        if len(solution.released[joint]) < 6:
            keys = tuple(node.member.key for node in joint.nodes)
            yield ModelJoint(_joint_type(joint, solution), keys, as_point(joint.start), as_point(joint.end))


def _form(body: Body) -> MemberForm:
    return "shell" if isinstance(body, Shell) else "bar" if isinstance(body, Bar) else "block"


def _joint_type(joint: Joint, solution: Solution) -> JointType:
    released = solution.released[joint] - {ABOUT_UPWARD}
    if joint in solution.needed:
        return "needed"
    if joint.second is None:
        return "ground"
    return "sliding" if released & {0, 1, 2} else "hinged" if released else "fixed"


def _shown_cases(solution: Solution) -> Iterable[tuple[int, Action]]:
    return (
        (index, case) for index, case in solution.loaded_cases if case.type not in ("imperfection", "relief")
    )


def _outline(body: Body) -> Array:
    if isinstance(body, Bar):
        return body.to_world(np.linspace(0.0, body.length, 3 + int(body.length // _DRAWN_STEP))[:, None])
    if isinstance(body, Shell):
        ring = shapely.get_exterior_ring(body.shape)
        outline = shapely.segmentize(shapely.simplify(ring, _DRAWN_ERROR), _DRAWN_STEP + 1)
        return body.to_world(shapely.get_coordinates(outline)[:-1])
    corners = shapely.get_coordinates(footprint(body.node.member.plan).convex_hull.simplify(_DRAWN_ERROR))[
        :-1
    ]
    return np.column_stack((corners, np.full(len(corners), body.node.bottom)))


def _rounded(values: Array, digits: int) -> tuple[float, ...]:
    return tuple((values.round(digits) + 0.0).tolist())
