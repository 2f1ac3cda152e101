"""Random buildings as an architect would describe them, in mm and N, for two programs to model apart.

Walls run along X or Y of the building's own axes. Those along X run through the corners, and those along Y
end against them. Walls and columns end under the slabs, and stand on pads and on strips. Those are
precast, so that only the walls join them.
"""

import random
from typing import NamedTuple

import shapely
from msgspec import Struct
from msgspec.structs import replace

STOREY_HEIGHT = 3000
FOOTING_HEIGHT, STRIP_WIDTH, PAD_WIDTH = 400, 800, 1600
FINISHES = 1.5e-3
"""MPa, on every slab."""
PUSH = 60e3
"""N at each floor."""
CASES = ("gravity", "push", "twist")
_MODULE, _OVERHANG = 600, 1500
_STOREYS = (2,), (2,), (3, 4, 5)
"""For each kind of building: fewer where it has more walls to mesh."""


class Opening(NamedTuple):
    start: float
    sill: float
    end: float
    head: float


class Wall(Struct, frozen=True):
    """One storey of it. Its ends and its openings are placed by the building's coordinate along `axis`."""

    name: str
    axis: int
    line: float
    """The other coordinate, of its middle plane."""
    start: float
    end: float
    openings: tuple[Opening, ...] = ()
    storey: int = 0

    @property
    def key(self):
        return f"{self.name}.{self.storey}"

    def point(self, along, across=0.0):
        return (along, self.line + across) if self.axis == 0 else (self.line + across, along)


class Building(Struct, frozen=True, kw_only=True):
    storeys: int
    walls: tuple[Wall, ...]
    columns: tuple[tuple[float, float], ...]
    column_width: float
    wall_thickness: float
    slab_thickness: float
    floor: tuple[float, float, float, float]
    shafts: tuple[tuple[float, float, float, float], ...]
    push_axis: int
    turn: float
    """Degrees from the world's axes."""

    @property
    def clear_height(self):
        return STOREY_HEIGHT - self.slab_thickness

    @property
    def plan(self):
        return shapely.Polygon(
            shapely.box(*self.floor).exterior, [shapely.box(*shaft).exterior for shaft in self.shafts]
        )

    @property
    def strips(self):
        """One under each wall of the lowest storey, meeting as the walls do."""
        reach = (STRIP_WIDTH - self.wall_thickness) / 2
        return [
            replace(wall, name=f"F{wall.name}", start=wall.start - grown, end=wall.end + grown, openings=())
            for wall in self.walls
            if wall.storey == 0
            for grown in [-reach if wall.axis else reach]
        ]

    def pushes(self, case):
        """The force along the top of each wall. The twist is a couple on the two outermost walls."""
        walls = [wall for wall in self.walls if wall.axis == self.push_axis]
        lines = sorted({wall.line for wall in walls})
        shares = {
            "gravity": {},
            "push": dict.fromkeys(lines, 1 / len(lines)),
            "twist": {lines[0]: 0.5, lines[-1]: -0.5},
        }[case]
        return {wall: shares[wall.line] * PUSH for wall in walls if wall.line in shares}


def random_building(seed):
    """In turn: walls all round, walls on three sides with columns on the fourth, and columns round a core."""
    rng = random.Random(seed)
    storeys, thickness = rng.choice(_STOREYS[seed % 3]), rng.choice([180, 200, 240])
    length, width = rng.randrange(7200, 9001, _MODULE), rng.randrange(5400, 6601, _MODULE)
    half, head, overhang = thickness / 2, rng.choice([2100, 2300]), rng.choice([0, _OVERHANG])
    walls, columns, shafts = (_walled, _open_ended, _cored)[seed % 3](rng, length, width, half)
    walls = [replace(wall, openings=_openings(rng, wall, head, walls)) for wall in walls]
    edge = 300 if columns else half
    east = length + edge + overhang
    stacked = [replace(wall, storey=storey) for storey in range(storeys) for wall in walls]
    if seed % 3 < 2 and overhang and rng.random() < 0.5:
        stacked = [replace(wall, end=east) if wall.storey and not wall.axis else wall for wall in stacked]
    if rng.random() < 0.3:
        stacked = [replace(wall, openings=()) if wall.key == "S.0" else wall for wall in stacked]
    margin = edge if shafts else half
    return Building(
        storeys=storeys,
        walls=tuple(stacked),
        columns=tuple(columns),
        column_width=rng.choice([300, 400]),
        wall_thickness=thickness,
        slab_thickness=rng.choice([200, 240]),
        floor=(-margin, -margin, east, width + margin),
        shafts=tuple(shafts),
        push_axis=0 if seed % 3 == 1 and len(walls) == 3 else rng.randrange(2),
        turn=rng.choice([0, rng.uniform(5, 85)]),
    )


def _box(x0, y0, x1, y1, half):
    return [
        Wall("S", 0, y0, x0 - half, x1 + half),
        Wall("N", 0, y1, x0 - half, x1 + half),
        Wall("W", 1, x0, y0 + half, y1 - half),
        Wall("E", 1, x1, y0 + half, y1 - half),
    ]


def _walled(rng, length, width, half):
    cross = Wall("M", 1, rng.randrange(3000, length - 2999, _MODULE), half, width - half)
    return [*_box(0, 0, length, width, half), cross], [], []


def _open_ended(rng, length, width, half):
    walls = _box(0, 0, length - rng.choice([3000, 3600]), width, half)
    return walls[: rng.choice([3, 4])], [(length, y) for y in (300, width - 300)], []


def _cored(rng, length, width, half):
    x0, y0 = rng.randrange(1800, length - 4799, _MODULE), rng.randrange(1200, width - 4199, _MODULE)
    x1, y1 = x0 + 3000, y0 + 3000
    columns = [(x, y) for x in (0, length) for y in (0, width)]
    return _box(x0, y0, x1, y1, half), columns, [(x0 + half, y0 + half, x1 - half, y1 - half)]


def _openings(rng, wall, head, walls):
    """Doors and windows with piers of at least 600 mm, clear of the walls that meet it."""
    found, start = [], round(wall.start / 300) * 300 + rng.choice([900, 1200, 1800])
    for _ in range(rng.choice([0, 1, 1, 2])):
        is_door = rng.random() < 0.5
        end = start + rng.choice([900, 1200] if is_door else [1200, 1500, 1800])
        is_clear = not any(start - 600 < other.line < end + 600 for other in walls if other.axis != wall.axis)
        if is_clear and end <= wall.end - 600:
            found.append(Opening(start, 0 if is_door else 900, end, head))
        start = end + rng.choice([600, 1200, 2400])
    return tuple(found)
