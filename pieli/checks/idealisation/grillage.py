"""Footings that meet: where they are cast together, and which of two has the ground under a crossing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import ABOUT_UPWARD, ACROSS, ALONG, Joint, level_axes
from pieli.checks.idealisation.bearings import Bodies
from pieli.checks.idealisation.contacts import BaseNode, Node
from pieli.checks.idealisation.contacts.plan import grown, near_pairs
from pieli.checks.idealisation.fixity import Fixity, construction_of
from pieli.checks.idealisation.springs import joint_between
from pieli.model.structure import Footing


class FootingContact(NamedTuple):
    """Two footings that are one piece of concrete. The second is a strip."""

    first: BaseNode
    second: BaseNode
    area: BaseGeometry
    """In plan: where they overlap, or a narrow band along where they touch."""


def footing_of(node: Node) -> Footing:
    assert isinstance(node.member, Footing)
    return node.member


def in_axes_of(footing: Footing, shape: BaseGeometry) -> BaseGeometry:
    """From the world's plan to the footing's x and z."""
    (dx, dy), origin = footing.run.direction, footing.run.to_world(0.0)[:2]
    return shapely.transform(shape, lambda points: (points - origin) @ np.array(((dx, dy), (dy, -dx))))


def footing_contacts(nodes: Iterable[Node]) -> Iterator[FootingContact]:
    for first, second in _near_each_other(nodes):
        own, other = footing_of(first), footing_of(second)
        shared_depth = min(first.top, second.top) - max(first.bottom, second.bottom)
        is_level = shared_depth >= tolerances.LEAST_SHARED_DEPTH * min(own.height, other.height)
        is_open = "open" in (first.settings.analysis.side_joints, second.settings.analysis.side_joints)
        is_one = own.key == other.key
        if shared_depth <= 0 or not (
            is_one or (is_level and not is_open and construction_of(first, second) == "cast")
        ):
            continue
        gap = tolerances.TOUCHING_GAP
        area = grown(first.shape, gap).intersection(grown(second.shape, gap))
        breadth = 2 * float(shapely.minimum_bounding_radius(area))
        narrower, wider = sorted((own.width, other.width))
        if narrower / 2 <= breadth <= tolerances.LONGEST_FOOTING_JOINT * wider or (
            is_one and breadth > 4 * gap
        ):
            yield FootingContact(first, second, area)


def ceded_ground(nodes: Iterable[Node]) -> dict[Node, list[tuple[float, float, float]]]:
    """For each strip: the ranges of x where another footing has the ground, and that share of its width."""
    ceded = defaultdict(list)
    for owner, strip in _near_each_other(nodes):
        overlap = in_axes_of(footing_of(strip), owner.shape.intersection(strip.shape))
        if abs(owner.bottom - strip.bottom) <= tolerances.LEAST_STEP and overlap.area > 1.0:
            x0, _, x1, _ = overlap.bounds
            ceded[strip].append((x0, x1, overlap.area / (x1 - x0) / footing_of(strip).width))
    return dict(ceded)


def footing_joints(bodies: Bodies) -> Iterator[Joint]:
    """They pass what bends and twists a footing. Horizontal forces stay on the footing that they reach."""
    for first, second, area in footing_contacts(bodies):
        level = (min(first.top, second.top) + max(first.bottom, second.bottom)) / 2
        point, pair = np.array((*area.centroid.coords[0], level)), (bodies[first][0], bodies[second][0])
        axes, sliding = level_axes(footing_of(second).run.direction), (ALONG, ACROSS, ABOUT_UPWARD)
        yield joint_between("side", pair, (point, point), axes, Fixity(True, "stated"), sliding)


def _near_each_other(nodes: Iterable[Node]) -> Iterator[tuple[BaseNode, BaseNode]]:
    """Pairs on the ground of which the second is a strip. Pads come first, and then the larger strips."""
    bases = sorted(
        (node for node in nodes if isinstance(node, BaseNode) and _is_spread(node)),
        key=lambda base: (footing_of(base).form == "strip", -round(base.shape.area, -3), base.member.key),
    )
    gap = tolerances.TOUCHING_GAP
    boxes = [(*np.subtract(base.bounds[:3], gap), *np.add(base.bounds[3:], gap)) for base in bases]
    for i, j in near_pairs(boxes, [base.bounds for base in bases]):
        if i < j and footing_of(bases[j]).form == "strip" and bases[i].shape.dwithin(bases[j].shape, gap):
            yield bases[i], bases[j]


def _is_spread(base: BaseNode) -> bool:
    member = base.member
    if not isinstance(member, Footing) or member.blocked or base.under is not None:
        return False
    return member.form in ("pad", "strip") and min(member.length, member.width, member.height) >= 1
