"""Wind on a whole building by EN 1991-1-4 7.2.2, along each of its axes both ways, and its twist."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache

import numpy as np
import shapely

from pieli.checks.codes import DesignCode
from pieli.checks.idealisation import tolerances
from pieli.checks.idealisation.analytical import Shell
from pieli.checks.idealisation.bearings import Bodies, nearest_body
from pieli.checks.idealisation.bodies import is_flight
from pieli.checks.idealisation.contacts import ColumnNode, Node, SlabNode, WallNode
from pieli.checks.loads import BuildingLoads
from pieli.checks.loads.cases import AreaLoad, LoadCases, PointLoads, push
from pieli.checks.loads.environment import Environment
from pieli.checks.loads.roof_wind import roof_loads
from pieli.checks.loads.silhouette import Hits, Silhouette
from pieli.checks.loads.weather import FREE_STANDING, is_free_standing
from pieli.model.actions import TWIST, Action, Array

_FRICTION = 0.02
"""Of a rough surface, EN 1991-1-4 table 7.10."""
_HIGHEST = 200_000.0


def building_wind(
    bodies: Bodies,
    walls: Sequence[WallNode],
    axes: Array,
    ground: float,
    loads: BuildingLoads,
    cases: LoadCases,
    code: DesignCode,
) -> Iterator[PointLoads | AreaLoad]:
    """`walls` are all the building's, cladding too. `axes` are its own X and Y in plan."""
    sheltered = ground + tolerances.SHELTERED_HEIGHT
    faces = [(wall, segment) for wall in walls if wall.top > sheltered for segment in wall.segments]
    floors = [
        node for node in bodies if isinstance(node, SlabNode) and node.top > sheltered and not is_flight(node)
    ]
    environment = loads.environment
    bare = {c: wind for c, wind in environment.column_winds.items() if c not in environment.clad_columns}
    yield from roof_loads(environment.roof_winds, bodies, cases)
    for name, axis in zip("XY", axes, strict=True):
        for sign, direction in (("+", axis), ("-", -axis)):
            case = cases.unit(Action("wind", case=sign + name))
            yield from _on_bare_columns(bodies, floors, direction, bare, case)
            if faces or floors:
                # The twist goes with either wind along its axis, so it is the mean of theirs.
                twist = cases.unit(Action("wind", TWIST, name)) / 2
                view = Silhouette(direction, faces, floors, ground)
                yield from _Gust(view, ground, bodies, environment, code).loads(case, twist)


def _on_bare_columns(
    bodies: Bodies,
    floors: Sequence[SlabNode],
    direction: Array,
    winds: Mapping[ColumnNode, tuple[float, float]],
    case: Array,
) -> Iterator[PointLoads]:
    """Those that stand in no room."""
    for column, drags in winds.items():
        place = shapely.Point(column.centre())
        over = (floor for floor in floors if floor.top > column.bottom + tolerances.RUNS_PAST_FLOOR)
        if column not in bodies or any(f.suspended.dwithin(place, tolerances.FACADE_DEPTH) for f in over):
            continue
        height, shares = column.top - column.bottom, (np.arange(8) + 0.5) / 8
        drag = float(abs(column.segments[0].axes() @ direction) @ drags)
        points = bodies[column][0].to_world(height * shares[:, None])
        amounts = np.outer(np.full(len(shares), drag * height / len(shares)), case)
        yield PointLoads(bodies[column][0], points, push(direction), amounts, on_face=True)


class _Gust:
    """The wind from one direction."""

    def __init__(
        self,
        view: Silhouette,
        ground: float,
        bodies: Bodies,
        environment: Environment,
        code: DesignCode,
    ) -> None:
        self._view, self._ground, self._bodies = view, ground, bodies
        self._cladding, exposure = environment.cladding, environment.exposure
        self._peak_pressure = cache(code.actions.peak_pressure)
        self._is_free = np.array([is_free_standing(wall, exposure[wall]) for wall, _ in view.faces], bool)
        h, b, d = view.height, view.breadth, view.depth
        external = code.actions.wind_zones(h, b, d).external
        correlation = float(np.interp(h / max(d, 1.0), (1.0, 5.0), (0.85, 1.0)))  # 7.2.2(3)
        rubbed = max(d - min(2 * b, 4 * h), 0.0) * (b + 2 * h)  # 7.5(3)
        self._windward = correlation * external["D"]
        self._leeward = -correlation * external["E"] + _FRICTION * rubbed / max(b * h, 1.0)
        self._rows: dict[Node, list[tuple[float, ...]]] = defaultdict(list)
        """By what takes them: a point, and the force there of the wind and of its twist."""

    def loads(self, case: Array, twist: Array) -> Iterator[PointLoads]:
        for level in self._view.levels.tolist():
            self._load_free_walls(level)
            self._load_envelope(level, leeward=False)
            self._load_envelope(level, leeward=True)
        for node, rows in self._rows.items():
            table = np.array(rows)
            amounts = np.outer(table[:, 3], case) + np.outer(table[:, 4], twist)
            yield from self._placed(node, table[:, :3], amounts)

    def _force(self, node: Node, height: float, coefficient: float) -> float:
        height = min(max(height, 1000.0), _HIGHEST)
        return self._peak_pressure(node.settings.wind, height) * coefficient * self._view.cell_area

    def _reference_height(self, level: float) -> float:
        """Of the windward face, by figure 7.4."""
        h, b, z = self._view.height, self._view.breadth, level - self._ground
        return h if h <= b or (z > b and z > h - b) else max(b, z)

    def _load_free_walls(self, level: float) -> None:
        """One that no room shelters takes the pressure on both its faces.

        Of those that are joined at corners only the first counts, but a lone wall has no shelter from others.
        """
        view = self._view
        shelter = np.fmin(view.wall_hits(level, ~self._is_free).depth, view.room_hits(level).depth)
        lone = np.array([not wall.corners for wall, _ in view.faces], bool) & self._is_free
        for free in (view.wall_hits(level, self._is_free & ~lone), *view.each_hit(level, lone)):
            points = view.points(view.places, free.depth).tolist()
            reached = (free.index >= 0) & ~(shelter + tolerances.FACADE_DEPTH < free.depth)
            for cell in np.flatnonzero(reached).tolist():
                wall = view.faces[free.index[cell]][0]
                node = self._held_by(int(free.index[cell]), points[cell], level) or wall
                self._rows[node].append(
                    (*points[cell], level, self._force(wall, view.height, FREE_STANDING), 0.0)
                )

    def _held_by(self, face: int, point: Sequence[float], level: float) -> Node | None:
        """The column or wall that holds this face there, if it is cladding."""
        segment = self._view.faces[face][1]
        holder = self._cladding.holder(segment, segment.local((point[0], point[1]))[0], level)
        return holder if holder in self._bodies else None

    def _load_envelope(self, level: float, *, leeward: bool) -> None:
        view = self._view
        walls, rooms = view.wall_hits(level, ~self._is_free, leeward), view.room_hits(level, leeward)
        cells = np.flatnonzero((walls.index >= 0) | (rooms.index >= 0))
        if not len(cells):
            return
        height = view.height if leeward else self._reference_height(level)
        coefficient = self._leeward if leeward else self._windward
        # 7.1.2: the pressure on the windward face may fall off linearly to nothing.
        skews = (view.places - view.places[cells].mean()) / view.breadth * (not leeward)
        behind = (walls.depth - rooms.depth) * (-1 if leeward else 1)
        on_wall, under = view.points(view.places, walls.depth).tolist(), view.floors_under(level, rooms.depth)
        for cell in cells.tolist():
            wall: Node | None = view.faces[walls.index[cell]][0] if walls.index[cell] >= 0 else None
            if wall is not None:
                wall = self._held_by(int(walls.index[cell]), on_wall[cell], level) or wall
            is_facade = wall in self._bodies and not behind[cell] > tolerances.FACADE_DEPTH
            shares: list[tuple[Node, tuple[float, ...], float]]
            if wall is not None and (is_facade or rooms.index[cell] < 0):
                shares = [(wall, (*on_wall[cell], level), 1.0)]
            else:
                shares = self._on_floors(level, cell, rooms, int(under[cell]))
            for node, point, share in shares:
                force = share * self._force(node, height, coefficient)
                self._rows[node].append((*point, force, force * skews[cell]))

    def _on_floors(
        self, level: float, cell: int, rooms: Hits, under: int
    ) -> list[tuple[Node, tuple[float, ...], float]]:
        """A façade that is no part of the structure spans between the floors, or from the ground."""
        upper = self._on_floor(int(rooms.index[cell]), cell, float(rooms.depth[cell]))
        if level > upper[1][2]:
            # The wind meets a sloping roof all the way up it.
            middle = float(self._view.floor_depths[rooms.index[cell], cell].mean())
            return [(*self._on_floor(int(rooms.index[cell]), cell, middle), 1.0)]
        lower = self._on_floor(under, cell, float(rooms.depth[cell])) if under >= 0 else None
        foot = min(lower[1][2] if lower else self._ground, level)
        share = (level - foot) / max(upper[1][2] - foot, 1.0)
        return [(*upper, share), *([(*lower, 1 - share)] if lower else [])]

    def _on_floor(self, index: int, cell: int, depth: float) -> tuple[Node, tuple[float, ...]]:
        view = self._view
        floor, (front, back) = view.floors[index], view.floor_depths[index, cell]
        point = view.places[cell] * view.across + min(max(depth, front), back) * view.direction
        return floor, (*point.tolist(), floor.underside(point) + floor.depth / 2)

    def _placed(self, node: Node, points: Array, amounts: Array) -> Iterator[PointLoads]:
        """On the nearest concrete, as a window hands its wind to the wall round it."""
        direction = push(self._view.direction)
        if node not in self._bodies:
            if holder := self._holder(node):
                body = nearest_body(self._bodies[holder], points.mean(axis=0))
                yield PointLoads(body, points, direction, amounts)
            return
        if isinstance(node, ColumnNode):
            bar = self._bodies[node][0]
            heights = points[:, 2:].clip(node.bottom, node.top) - node.bottom
            yield PointLoads(bar, bar.to_world(heights), direction, amounts, on_face=True)
            return
        shells = [body for body in self._bodies[node] if isinstance(body, Shell)]
        nearest = np.array([_nearest_on(shell, points) for shell in shells])
        owner = np.linalg.norm(nearest - points, axis=2).argmin(axis=0)
        for index, shell in enumerate(shells):
            if (own := owner == index).any():
                yield PointLoads(shell, nearest[index, own], direction, amounts[own], on_face=True)

    def _holder(self, node: Node) -> Node | None:
        """What cladding stands on, if not on the ground."""
        seen, waiting = {node}, [node]
        while waiting:
            for bearer in waiting.pop(0).bearers():
                if bearer in self._bodies:
                    return bearer
                if bearer not in seen:
                    seen.add(bearer)
                    waiting.append(bearer)
        return None


def _nearest_on(shell: Shell, points: Array) -> Array:
    local = shell.to_local(points)[:, :2]
    outside = ~shapely.intersects_xy(shell.shape, *local.T)
    lines = shapely.shortest_line(shell.shape, shapely.points(local[outside]))
    local[outside] = shapely.get_coordinates(lines)[::2]
    return shell.to_world(local)
