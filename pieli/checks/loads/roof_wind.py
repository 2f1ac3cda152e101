"""Wind that lifts roofs and canopies, or presses them down."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import Shell
from pieli.checks.idealisation.bearings import Bodies, nearest_body
from pieli.checks.idealisation.bodies import in_plane_of, is_flight
from pieli.checks.idealisation.contacts import BuildingExtent, SlabNode
from pieli.checks.idealisation.contacts.plan import grown
from pieli.checks.loads.cases import DOWN, UPWARD, AreaLoad, LoadCases, PointLoads
from pieli.checks.loads.schedule import Schedule
from pieli.checks.loads.surroundings import Surroundings
from pieli.checks.loads.weather import peak_pressure, wind_source
from pieli.model.actions import ROOF_DOWN, ROOF_UP, Array
from pieli.model.checks import Input
from pieli.text.messages import say


class RoofWind(NamedTuple):
    """The greatest net pressures that wind from any direction gives on an area in plan."""

    area: BaseGeometry
    up: float
    down: float


def roof_winds(
    roofs: Mapping[SlabNode, BaseGeometry],
    buildings: Mapping[str, BuildingExtent],
    surroundings: Surroundings,
    schedule: Schedule,
) -> dict[SlabNode, list[RoofWind]]:
    """`roofs` are the parts of slabs that are open to the sky."""
    winds = {}
    for slab, roof in roofs.items():
        building = buildings[slab.member.key]
        area, pressure = roof.intersection(slab.suspended), peak_pressure(slab, building, schedule)
        if pressure and area.area > 1.0 and not is_flight(slab):
            zones = _zones(slab, area, building, surroundings, schedule)
            winds[slab] = [
                RoofWind(a, pressure * up, pressure * down) for a, up, down in zones if a.area > 1.0
            ]
            mean = sum(wind.area.area * wind.up for wind in winds[slab]) / area.area
            noted = Input(
                say("Mean uplift of the wind on the roof"), round(1000 * mean, 3), "kPa", wind_source(slab)
            )
            schedule.inputs[slab].append(noted)
    return winds


def _zones(
    slab: SlabNode,
    area: BaseGeometry,
    building: BuildingExtent,
    surroundings: Surroundings,
    schedule: Schedule,
) -> Iterator[RoofWind]:
    """With coefficients for pressures. What has no walls round it is a canopy, and so are eaves."""
    enclosure = surroundings.enclosure(building, slab.bottom - tolerances.RUNS_PAST_FLOOR)
    rooms, rules = enclosure.rooms, schedule.code.actions
    if not enclosure.is_closed and surroundings.is_upstairs(slab):
        rooms = enclosure.hull
    height = slab.top - building.ground_level(slab.settings)
    breadth = 2 * shapely.minimum_bounding_radius(rooms)
    inner = grown(rooms, -rules.roof_edge(height, breadth))
    form = "pitched" if slab.slope >= tolerances.LEAST_PITCH else "flat"
    zones = {
        f"{form}_roof": area.intersection(inner),
        "roof_edge": area.intersection(rooms).difference(inner),
        "canopy": area.difference(rooms),
    }
    for name, zone in zones.items():
        if zone.area > 1.0:
            yield RoofWind(zone, *rules.roof_coefficients(name, slab.slope, schedule.work))


def roof_loads(
    winds: Mapping[SlabNode, Sequence[RoofWind]], bodies: Bodies, cases: LoadCases
) -> Iterator[AreaLoad | PointLoads]:
    """A roof with no stiffness hands them to its supports."""
    for slab, zones in winds.items():
        for area, up, down in zones:
            for direction, pressure in (
                (UPWARD, up * cases.unit(ROOF_UP)),
                (DOWN, down * cases.unit(ROOF_DOWN)),
            ):
                if pressure.any():
                    place = _on_shells if slab in bodies else _on_supports
                    yield from place(slab, area, direction, pressure, bodies)


def _on_shells(
    slab: SlabNode, area: BaseGeometry, direction: Array, pressure: Array, bodies: Bodies
) -> Iterator[AreaLoad | PointLoads]:
    for shell in (body for body in bodies[slab] if isinstance(body, Shell)):
        part = shell.shape.intersection(in_plane_of(shell.origin, shell.axes, area))
        if part.area > 1.0:
            yield AreaLoad(shell, part, direction, pressure * shell.axes[2, 2])


def _on_supports(
    slab: SlabNode, area: BaseGeometry, direction: Array, pressure: Array, bodies: Bodies
) -> Iterator[AreaLoad | PointLoads]:
    supports = [support for support in slab.supports if support.node in bodies]
    for support in supports:
        point = np.array((*np.mean((support.start, support.end), axis=0), support.level))
        amounts = pressure[None] * area.area / len(supports)
        yield PointLoads(nearest_body(bodies[support.node], point), point[None], direction, amounts)
