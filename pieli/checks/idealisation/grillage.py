"""Footings that meet: where they are cast together, and which of two has the ground under a crossing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import ABOUT_ACROSS, ABOUT_UPWARD, ACROSS, ALONG, Joint, level_axes
from pieli.checks.idealisation.bearings import Bodies
from pieli.checks.idealisation.contacts import BaseNode, Node
from pieli.checks.idealisation.contacts.plan import grown, near_pairs
from pieli.checks.idealisation.fixity import Fixity, construction_of
from pieli.checks.idealisation.springs import joint_between
from pieli.model.structure import Footing

_LONG = ("strip", "ground_beam")


class FootingContact(NamedTuple):
    """Two footings that are cast together, or a ground beam and what it rests on. The second is long."""

    first: BaseNode
    second: BaseNode
    area: BaseGeometry
    """In plan: where they overlap, or a narrow band along where they touch."""
    is_hinged: bool = False
    """The ground beam only rests on the other."""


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
        is_cast = shared_depth > 0 and (
            is_one or (is_level and not is_open and construction_of(first, second) == "cast")
        )
        if not (is_cast or (other.is_piled and not other.piles)):
            continue
        gap = (
            _gap(second)
            if not first.shape.dwithin(second.shape, tolerances.TOUCHING_GAP)
            else tolerances.TOUCHING_GAP
        )
        area = grown(first.shape, gap).intersection(grown(second.shape, gap))
        breadth = 2 * float(shapely.minimum_bounding_radius(area))
        narrower, wider = sorted((own.width, other.width))
        if narrower / 2 <= breadth <= tolerances.LONGEST_FOOTING_JOINT * wider or (
            is_one and breadth > 4 * gap
        ):
            yield FootingContact(first, second, area, not is_cast)


def ceded_ground(nodes: Iterable[Node]) -> dict[Node, list[tuple[float, float, float]]]:
    """For each strip: the ranges of x where another footing has the ground, and that share of its width."""
    ceded: dict[Node, list[tuple[float, float, float]]] = defaultdict(list)
    for owner, strip in _near_each_other(nodes):
        overlap = in_axes_of(footing_of(strip), owner.shape.intersection(strip.shape))
        is_level = abs(owner.bottom - strip.bottom) <= tolerances.LEAST_STEP
        if is_level and overlap.area > 1.0 and not footing_of(strip).is_piled:
            x0, _, x1, _ = overlap.bounds
            ceded[strip].append((x0, x1, overlap.area / (x1 - x0) / footing_of(strip).width))
    return dict(ceded)


def footing_joints(bodies: Bodies) -> Iterator[Joint]:
    """They pass what bends and twists a footing. Horizontal forces stay on the footing that they reach,
    unless it is on piles.
    """
    for first, second, area, is_hinged in footing_contacts(bodies):
        level = (min(first.top, second.top) + max(first.bottom, second.bottom)) / 2
        point, pair = np.array((*area.centroid.coords[0], level)), (bodies[first][0], bodies[second][0])
        released: tuple[int, ...] = (ALONG, ACROSS, ABOUT_UPWARD)
        if footing_of(second).is_piled:
            released = (ABOUT_UPWARD, ABOUT_ACROSS) if is_hinged else ()
        axes = level_axes(footing_of(second).run.direction)
        yield joint_between("side", pair, (point, point), axes, Fixity(True, "stated"), released)


def _near_each_other(nodes: Iterable[Node]) -> Iterator[tuple[BaseNode, BaseNode]]:
    """Pairs of which the second is long, both on the ground or both on piles.

    Pads and caps come first, and then the larger strips. Ground beams with no piles come last.
    """

    def order(base: BaseNode) -> tuple[bool, bool, float, str]:
        footing = footing_of(base)
        return footing.form in _LONG, not footing.piles, -round(base.shape.area, -3), footing.key

    bases = sorted((node for node in nodes if isinstance(node, BaseNode) and _may_meet(node)), key=order)
    boxes = [(*np.subtract(b.bounds[:3], _gap(b)), *np.add(b.bounds[3:], _gap(b))) for b in bases]
    for j, i in sorted(near_pairs(boxes, [base.bounds for base in bases]), key=lambda pair: pair[::-1]):
        first, second = footing_of(bases[i]), footing_of(bases[j])
        is_pair = i < j and second.form in _LONG and first.is_piled == second.is_piled
        if is_pair and bases[i].shape.dwithin(bases[j].shape, _gap(bases[j])):
            yield bases[i], bases[j]


def _gap(base: BaseNode) -> float:
    """A ground beam may stop as far short of its support as any beam."""
    return max(base.tolerance * footing_of(base).is_piled, tolerances.TOUCHING_GAP)


def _may_meet(base: BaseNode) -> bool:
    member = base.member
    if not isinstance(member, Footing) or member.blocked or base.under is not None:
        return False
    return member.form not in ("raft", "other") and min(member.length, member.width, member.height) >= 1
