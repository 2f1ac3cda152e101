"""A seeded estate of five-storey blocks, in which hardly any two walls are alike."""

import math
import random
from collections.abc import Iterator
from itertools import accumulate, pairwise
from pathlib import Path

from pieli.model.geometry import Point2, rectangle
from pieli.plugin.demo.builder import Builder, Layers, WallOpening

WALLS_PER_BAY = 25

_CONCRETE = "Concrete C30/37"
_EXTERNAL: Layers = ((_CONCRETE, 200), ("Mineral wool", 200), ("Render", 10))
_INTERNAL: Layers = ((_CONCRETE, 200),)
_WALL_TOP, _STOREY_HEIGHT = 2760, 3000
_PLOT = 50_000

Grid = tuple[list[float], list[float]]


def write_estate(path: Path, walls: int, bays: int = 5, storeys: int = 5, seed: int = 1) -> Path:
    """Whole blocks, with that many walls or more at five storeys. Only a lone one may have over six bays."""
    chance = random.Random(seed)
    blocks = math.ceil(walls / (WALLS_PER_BAY * bays))
    grids = [_grid(chance, bays, *divmod(block, math.isqrt(blocks))) for block in range(blocks)]
    model = Builder("Estate")
    for level in range(storeys):
        model.storey(f"Floor {level + 1}", level * _STOREY_HEIGHT)
        for xs, ys in grids:
            for start, end, external in _lines(xs, ys):
                voids = _voids(chance, math.dist(start, end), external)
                layers = _EXTERNAL if external else _INTERNAL
                model.wall("Wall", start, end, (0, _WALL_TOP), layers, voids, external=external)
            plan = rectangle(xs[0] - 100, ys[0] - 100, xs[-1] + 100, ys[-1] + 100)
            model.prism("IfcSlab", "FLOOR", "Slab", plan, (_WALL_TOP, _STOREY_HEIGHT), _CONCRETE)
            if level == 0:
                _strips(model, xs, ys)
    model.finish().write(str(path))
    return path


def write_gallery(path: Path, windows: int) -> Path:
    """One long room, with that many windows in one of its two walls."""
    model, length = Builder("Gallery"), 2000 * windows + 800
    model.storey("Floor 1", 0)
    voids = [WallOpening(800 + 2000 * index, 900, 1200, 1200) for index in range(windows)]
    model.wall("Front", (0, 0), (length, 0), (0, _WALL_TOP), _INTERNAL, voids)
    model.wall("Back", (0, 6000), (length, 6000), (0, _WALL_TOP), _INTERNAL)
    plan = rectangle(0, -100, length, 6100)
    model.prism("IfcSlab", "FLOOR", "Roof", plan, (_WALL_TOP, _STOREY_HEIGHT), _CONCRETE)
    model.finish().write(str(path))
    return path


def _grid(chance: random.Random, bays: int, column: int, row: int) -> Grid:
    xs = accumulate((chance.randrange(5000, 7500, 10) for _ in range(bays)), initial=float(column * _PLOT))
    ys = accumulate((chance.randrange(4500, 6500, 10) for _ in range(2)), initial=float(row * _PLOT))
    return list(xs), list(ys)


def _lines(xs: list[float], ys: list[float]) -> Iterator[tuple[Point2, Point2, bool]]:
    """Anticlockwise where external. One bay is left open, which makes five walls a bay."""
    for west, east in pairwise(xs):
        yield (west, ys[0]), (east, ys[0]), True
        yield (west, ys[1]), (east, ys[1]), False
        yield (east, ys[2]), (west, ys[2]), True
    for near, far in pairwise(ys):
        yield (xs[0], far - 100), (xs[0], near + 100), True
        yield (xs[-1], near + 100), (xs[-1], far - 100), True
        for x in xs[2:-1]:
            yield (x, near + 100), (x, far - 100), False


def _voids(chance: random.Random, length: float, external: bool) -> list[WallOpening]:
    """Windows outside and doors inside, one to each equal field of the wall."""
    count = chance.choice((0, 1, 2, 2, 2, 2, 2, 3, 3, 3) if external else (0, 1, 1, 1, 1, 1, 2, 2, 2, 2))
    field, voids = length / max(count, 1), []
    for index in range(count):
        width = chance.randrange(700, min(int(field) - 600, 2100 if external else 1200), 10)
        x = index * field + chance.randrange(300, int(field - width) - 290, 10)
        sill = chance.randrange(600, 1000, 50) if external else 0
        voids.append(WallOpening(round(x), sill, width, chance.randrange(2100, 2350, 50) - sill))
    return voids


def _strips(model: Builder, xs: list[float], ys: list[float]) -> None:
    half = 800
    plans = [rectangle(xs[0] - half, y - half, xs[-1] + half, y + half) for y in ys]
    plans += [
        rectangle(x - half, near + half, x + half, far - half)
        for x in (xs[0], *xs[2:])
        for near, far in pairwise(ys)
    ]
    for plan in plans:
        model.prism("IfcFooting", "STRIP_FOOTING", "Strip", plan, (-500, 0), _CONCRETE)
