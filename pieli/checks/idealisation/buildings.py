"""From the contacts between members to the analytical model of each building."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from pieli.checks.codes import DesignCode
from pieli.checks.idealisation.analytical import AnalyticalModel, Joint
from pieli.checks.idealisation.bearings import Bodies, bearing_joints
from pieli.checks.idealisation.bodies import bodies_of, is_flight
from pieli.checks.idealisation.contacts import Graph, LumpNode, Node, SlabNode, UprightNode, WallNode
from pieli.checks.idealisation.grillage import footing_joints
from pieli.checks.idealisation.ground import floor_props, ground_joints, outside_bracing
from pieli.checks.idealisation.sides import loose_parts, side_joints
from pieli.checks.idealisation.stated_props import stated_props


def structural_nodes(graph: Graph) -> list[list[Node]]:
    """The members that carry and reach the ground, with whatever they bear on, building by building.

    The rest have no stiffness, and hand their weight to these.
    """
    chosen: set[Node] = set()
    waiting = [node for node in graph.nodes if node.member.carries and not isinstance(node, LumpNode)]
    while waiting:
        node = waiting.pop()
        is_bedded = isinstance(node, SlabNode) and (node.suspended.is_empty or not node.supports)
        if node not in chosen and node.standing and not is_bedded:
            chosen.add(node)
            waiting += node.bearers()
    return _by_building([node for node in graph.nodes if node in chosen], graph)


def _by_building(nodes: Sequence[Node], graph: Graph) -> list[list[Node]]:
    """Buildings that bear on each other are one."""
    places = [graph.buildings[node.member.key] for node in nodes]
    number = {building: index for index, building in enumerate(dict.fromkeys(places))}
    number_of = {node: number[building] for node, building in zip(nodes, places, strict=True)}
    links = [(index, index) for index in number.values()]
    links += [(number_of[node], number_of[b]) for node in nodes for b in node.bearers() if b in number_of]
    if not links:
        return []
    _, group = connected_components(
        coo_array((np.ones(len(links)), tuple(np.array(links).T))), directed=False
    )
    groups = defaultdict(list)
    for node in nodes:
        groups[group[number_of[node]]].append(node)
    return list(groups.values())


def idealise(
    nodes: Sequence[Node], graph: Graph, code: DesignCode, permanent_loads: Mapping[Node, float]
) -> AnalyticalModel:
    """`nodes` are those of one building. Their permanent loads size the footings that are not modelled."""
    bodies = {node: found for node in nodes if (found := bodies_of(node, code))}
    joints = [joint for node in bodies for joint in _joints_under(node, graph, bodies, permanent_loads[node])]
    joints += [*side_joints(graph, bodies), *loose_parts(bodies), *footing_joints(bodies)]
    return AnalyticalModel(tuple(body for parts in bodies.values() for body in parts), tuple(joints))


def _joints_under(node: Node, graph: Graph, bodies: Bodies, permanent_load: float) -> Iterator[Joint]:
    yield from bearing_joints(node, bodies)
    yield from ground_joints(node, bodies, permanent_load)
    if isinstance(node, UprightNode):
        yield from stated_props(node, bodies)
    if isinstance(node, WallNode):
        yield from floor_props(node, bodies, graph.buildings[node.member.key].ground_level(node.settings))
    if isinstance(node, SlabNode) and not is_flight(node) and node.settings.analysis.braced_by_others:
        yield from outside_bracing(node, bodies)
